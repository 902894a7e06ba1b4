"""Attaching statements to the steps that ask for equations."""

from collections.abc import Iterable, Mapping
from itertools import takewhile

from msgspec.structs import replace

from grader.copies.working.evidence import is_lone, is_on_sheet, is_true
from grader.copies.working.labels import read_label
from grader.copies.working.ledger import Entry, Ledger
from grader.copies.working.limits import MAX_EQUATIONS, check_count
from grader.copies.working.pieces import Piece
from grader.copies.working.words import pointed, topics
from grader.exam.paper import Exercise
from grader.exam.values import ancestors
from grader.judge.equations import same_equation
from grader.marking.guide import Guide, guides_of
from grader.marking.work import read_work
from grader.marking.written_equations import Written, judge_statement
from grader.notation.answers import read_answer
from grader.notation.tree import (
    Derivative,
    Laplacian,
    Node,
    Number,
    Relation,
    Symbol,
    names_in,
    substitute,
    walk,
)

_ALIKE, _MUCH_ALIKE = 0.4, 0.7  # shares of the symbols that two equations have in common


def _trees(piece: Piece) -> list[Node]:
    return [member.formulas[0] for member in piece.members if member.formulas and not member.quantity]


def _features(trees: Iterable[Node]) -> set[str]:
    features = set()
    for node in (node for tree in trees for node in walk(tree)):
        if isinstance(node, Symbol):
            features.add(node.name)
        elif isinstance(node, Derivative):
            features |= {"d", f"d/d{node.variable}", node.variable}
        elif isinstance(node, Laplacian):
            features |= {"d", "∇"}
    return features


def _sides(relation: Relation) -> tuple[Node, Node]:
    return relation.left, relation.right


def is_asked_for(exercise: Exercise, piece: Piece) -> bool:
    """Whether it has just the symbols of some step's equation."""
    own = _features(_trees(piece))
    return any(
        own == _features(_sides(forms[0])) for step in exercise.problem.steps for forms in step.equations
    )


class Relations:
    def __init__(self, exercise: Exercise, ledger: Ledger) -> None:
        self.exercise = exercise
        self.ledger = ledger
        self.guides = {n: guide for n, guide in guides_of(exercise).items() if guide.step.kind == "equation"}
        self.found: dict[str, set[int]] = {name: set() for name in self.guides}
        self.taken: set[int] = set()  # pieces, by identity
        self.perhaps: list[tuple[str, Piece]] = []  # for steps that get nothing better

    def attach_right(self, pieces: list[Piece], meanings: Mapping[str, Node]) -> None:
        """Those that are a step's equation. One solved for its unknown counts only where none other does."""
        drawn = {
            piece.place: self._drawn_from(piece, pieces) for piece in pieces if self._sets_a_derivative(piece)
        }
        for piece in sorted(pieces, key=lambda each: (self.is_solved(each), bool(drawn.get(each.place)))):
            if not piece.is_chain or id(piece) in self.taken:
                continue
            as_read = self._in_exam_symbols(piece, meanings) if meanings else piece
            if as_read is None:
                continue
            matches = {name: self._judge(name, as_read).matches for name in self.guides}
            names = [name for name in self.guides if matches[name]]
            fresh = [name for name in names if matches[name] - self.found[name]]
            if not names or (self.is_solved(piece) and not any(self._has_its_form(n, piece) for n in fresh)):
                continue
            self.taken.add(id(piece))
            if not any(self._is_on_topic(name, piece) for name in names):
                # Poisson's equation under Laplace's name is a wrong answer, or a right one astray.
                meant = self._most_alike(piece)[0]
                self.perhaps += [(name, piece) for name in (meant, names[0]) if name]
                continue
            asked: list[object] = []
            for name in fresh:
                equations = self.guides[name].step.equations
                if (
                    equations in asked
                    or not self._is_on_topic(name, piece)
                    or not self._has_its_form(name, piece)
                ):
                    self.perhaps.append((name, piece))
                    continue
                asked.append(equations)
                self.found[name] |= matches[name]
                # In `dT/dr = 0 donc A = 0`, the equation serves a step that comes before its own.
                earlier = takewhile(name.__ne__, self.exercise.steps)
                self._add(name, as_read, sure=drawn.get(piece.place, set()).isdisjoint(earlier))

    def _sets_a_derivative(self, piece: Piece) -> bool:
        """Such as `dT/dr = 0`."""
        return piece.quantity is not None and "d" in _features(_trees(piece))

    def _drawn_from(self, piece: Piece, pieces: list[Piece]) -> set[str]:
        """The steps that its line goes on to conclude."""
        drawn = [each for each in pieces if each.place == piece.place and each.implied and each is not piece]
        labels = (read_label(self.exercise, each.members[0]) for each in drawn)
        return {step for label in labels if label for step in label.steps}

    def _has_its_form(self, name: str, piece: Piece) -> bool:
        """What follows from a differential equation once it is solved is not that equation."""
        asked = _features(_sides(self.guides[name].step.equations[0][0]))
        return "d" not in asked or "d" in _features(_trees(piece))

    def attach_others(self, pieces: list[Piece], results: set[int], meanings: Mapping[str, Node]) -> None:
        """Those that look like an equation that is still missing. `results` answer some other step."""
        for piece in pieces:
            if not piece.is_chain or id(piece) in self.taken:
                continue
            name, likeness = self._most_alike(piece)
            if name is None and id(piece) not in results and not is_lone(piece.members[0]):
                # Its unknown may have the student's own name, which only a later result explains.
                own = {n: tree for n, tree in meanings.items() if n not in self.exercise.variables}
                held = names_in(*(own[n] for n in names_in(*_trees(piece)) & own.keys()))
                self.perhaps += [
                    (n, piece) for n, guide in self.guides.items() if held & {*guide.step.unknowns}
                ]
            if name is None or self._is_complete(name) or (id(piece) in results and self.is_solved(piece)):
                continue
            written = self._judge(name, piece)
            if self._only_defines(piece) and not written.mistake:
                continue
            is_unreadable = any(member.fault for member in piece.members)
            if written.mistake or likeness >= _ALIKE:
                # A dash before an equation may be a bullet or a minus sign.
                is_plain = written.mistake or written.doubt or likeness >= _MUCH_ALIKE or self.found[name]
                self._add(name, piece, sure=bool(is_plain) and not piece.text.startswith("- "))
                self.taken.add(id(piece))
            elif (
                likeness
                and id(piece) not in results
                and (is_unreadable or not is_true(self.exercise, piece.members))
            ):
                self.perhaps.append((name, piece))
            elif self.found[name] and self._ties_unknowns(name, piece):
                self._add(name, piece, sure=False)
        for name, piece in self.perhaps:
            if name not in self.ledger.entries or (
                not self._is_complete(name) and self._judge(name, piece).doubt
            ):
                self._add(name, piece, sure=False)

    def _ties_unknowns(self, name: str, piece: Piece) -> bool:
        """`B31 = B21`, by symmetry, may stand for the equation that a system lacks."""
        held = names_in(*_trees(piece))
        return not piece.quantity and len(held) > 1 and held <= set(self.guides[name].step.unknowns)

    def attach_implicit(self, pieces: list[Piece], lacking: list[Guide]) -> None:
        """`q = Ch (Th_in − Th_out)` is all the formula that some copies give for Th_out."""
        for guide in lacking:
            name = guide.step.name
            solved = Relation(Symbol(name), "=", guide.right_formulas[0])
            for piece in pieces:
                if id(piece) in self.taken or name not in names_in(*_trees(piece)):
                    continue
                if names_in(*_trees(piece)) & guide.not_yet_known != {name}:
                    continue
                if name not in self.ledger.entries and (
                    piece.quantity or is_on_sheet(self.exercise, piece.members)
                ):
                    continue
                relations = read_work(guide, piece.text).implicit
                if any(
                    same_equation(solved, each, guide.points, [name], {}) != "different" for each in relations
                ):
                    self._add(name, piece, sure=True)
                    break

    def _add(self, name: str, piece: Piece, sure: bool) -> None:
        entry = Entry(piece.place, piece.text, piece.passage)
        self.ledger.add(name, entry, "conflict" if piece.hedged else None if sure else "uncertain-step")

    def _is_complete(self, name: str) -> bool:
        return len(self.found[name]) == len(self.guides[name].step.equations)

    def is_solved(self, piece: Piece) -> bool:
        label = read_label(self.exercise, piece.members[0])
        return label is not None and bool(label.steps) and (is_lone(piece.members[0]) or not piece.quantity)

    def _is_on_topic(self, name: str, piece: Piece) -> bool:
        return not piece.topic or topics(self.exercise).get(name, piece.topic) == piece.topic

    def _only_defines(self, piece: Piece) -> bool:
        """A value, a line of the sheet, or the physics that the problem starts from."""
        if all(is_lone(member) or member.quantity for member in piece.members) and piece.quantity:
            return True
        physics = [
            _features(_sides(each)) for block in self.exercise.problem.derivations for each in block.equations
        ]
        is_physics = _features(_trees(piece)) in physics and not is_asked_for(self.exercise, piece)
        return is_physics or is_on_sheet(self.exercise, piece.members)

    def _subjects(self, guide: Guide) -> set[str]:
        variables = self.exercise.variables
        names = names_in(*(side for forms in guide.step.equations for side in _sides(forms[0])))
        free = {name for name in names if variables[name].role in ("symbol", "function")}
        return set(guide.step.unknowns) | free or names

    def _may_be(self, name: str, piece: Piece) -> bool:
        is_value = piece.quantity and len(piece.members) == 2 and is_lone(piece.members[0])
        if piece.quantity and piece.quantity.tree != Number(0) and not self._has_its_form(name, piece):
            return False
        held = names_in(*(tree for each in piece.members for tree in each.formulas))
        is_about_it = bool(self._subjects(self.guides[name]) & held) or self._is_accepted(name, piece)
        return piece.is_chain and not is_value and is_about_it

    def _is_accepted(self, name: str, piece: Piece) -> bool:
        """It has just the symbols of another form of the step's equation, which no step asks for itself."""
        own = _features(_trees(piece))
        others = (form for forms in self.guides[name].step.equations for form in forms[1:])
        return any(own == _features(_sides(form)) for form in others) and not is_asked_for(
            self.exercise, piece
        )

    def check_count(self, pieces: list[Piece], source: str) -> None:
        """Comparing equations is the slow part of reading."""
        count = sum(any(self._may_be(name, piece) for name in self.guides) for piece in pieces)
        check_count(count, MAX_EQUATIONS, f"equations for {self.exercise.problem.id}", source)

    def _judge(self, name: str, piece: Piece) -> Written:
        guide = self.guides[name]
        statements = read_answer(piece.text, guide.scope).statements if self._may_be(name, piece) else ()
        return judge_statement(guide, piece.text, statements[0]) if statements else Written()

    def _most_alike(self, piece: Piece) -> tuple[str | None, float]:
        own = _features(_trees(piece))
        scores = {}
        for name, guide in self.guides.items():
            if not self._is_on_topic(name, piece):
                continue
            likeness = 0.0
            for forms in guide.step.equations if self._subjects(guide) & own else ():
                theirs = _features(_sides(forms[0]))
                opened = theirs | ancestors(
                    {n: t for n, t in self.exercise.formulas.items() if n in theirs - self._subjects(guide)},
                    *_sides(forms[0]),
                )
                likeness = max(
                    likeness,
                    len(own & opened) / len(own | theirs) if ("d" in own) >= ("d" in theirs) else 0.01,
                )
            if any(member.fault for member in piece.members) and pointed(
                self.exercise, [name], piece.near | piece.above
            ):
                likeness = max(likeness, 0.02)
            scores[name] = likeness
        said = pointed(self.exercise, self.guides, piece.near, piece.above)
        best = max(
            scores, key=lambda name: scores[name] + 0.15 * (name in said and scores[name] > 0), default=None
        )
        return (best, scores[best]) if best and scores[best] else (None, 0.0)

    def _in_exam_symbols(self, piece: Piece, meanings: Mapping[str, Node]) -> Piece | None:
        own = {name: tree for name, tree in meanings.items() if name not in self.exercise.variables}
        if not own.keys() & names_in(*_trees(piece)):
            return None
        sides = [
            self.exercise.show_formula(substitute(member.formulas[0], own), "en")
            if member.formulas and not member.quantity and own.keys() & names_in(member.formulas[0])
            else member.text
            for member in piece.members
        ]
        return replace(piece, text=" = ".join(sides))
