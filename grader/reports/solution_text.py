"""The worked solution as plain text, for a terminal."""

import re
import textwrap
from collections.abc import Iterator

from grader.common.language import Language
from grader.common.points import show_points
from grader.notation.display import show, show_number
from grader.notation.tree import At, Call, Node, Symbol, rebuild
from grader.reports import solution_words as words
from grader.reports.calculations import Amount, Chain, Member, Numbers, applied_function, is_partial
from grader.reports.solution import Graph, Physics, Question, Remark, Section, Solution
from grader.reports.symbols import NO_BREAK, plain

WIDTH = 80
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # an exam's text must not drive the terminal
_DERIVATIVE = re.compile(r"\bd(\w+)/d")
_IN_NUMBER = re.compile(r"(?<=\d) (?=\d)")


def solution_text(solution: Solution) -> str:
    language = solution.language
    title = filter(None, (solution.title, solution.variant, words.points(solution.total, language)))
    lines = [*_wrap(" · ".join(title)), *_wrap(solution.policy)]
    for section in solution.sections:
        lines += _Typist(section, language).section()
    return _CONTROL.sub("", "\n".join(lines)).replace(NO_BREAK, " ")


def _wrap(text: str, indent: int = 0, hanging: int = 0, width: int = WIDTH) -> list[str]:
    first, later = " " * indent, " " * (indent + hanging)
    return [
        line
        for paragraph in text.splitlines()
        for line in textwrap.wrap(
            paragraph, width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
        )
    ]


def _with_points(text: str, points: str, indent: int, hanging: int) -> list[str]:
    first, *others = _wrap(text, indent, hanging, WIDTH - len(points) - 2) or [""]
    return [first.ljust(WIDTH - len(points)) + points, *others]


class _Typist:
    def __init__(self, section: Section, language: Language) -> None:
        self.it = section
        self.language: Language = language
        self.colon = words.colon(language)
        self.labels = dict(section.exercise.labels_in(language))

    def section(self) -> Iterator[str]:
        section, language = self.it, self.language
        problem = section.exercise.problem
        title = f"{section.heading}{self.colon}{plain(section.title)} [{problem.id}]"
        yield from ("", "=" * WIDTH, *_with_points(title, words.points(problem.points, language), 0, 2))
        yield "=" * WIDTH
        yield from _wrap(plain(section.statement))
        if section.givens:
            givens = (self.line(chain).replace(" ", NO_BREAK) for chain, _ in section.givens)
            yield from ("", *_wrap(words.GIVENS.say(language) + self.colon + "; ".join(givens), 0, 2))
        if section.reconstructed:
            yield from ("", *_wrap(section.reconstructed))
        for question in section.questions:
            yield from ("", *self.question(question))

    def question(self, question: Question) -> Iterator[str]:
        language, step = self.language, question.step
        ask = f"{question.number}.".ljust(3, NO_BREAK) + f" {plain(question.ask)} [{step.name}]"
        yield from _with_points(ask, words.points(step.points, language), 0, 4)
        for part in question.working:
            yield from self.physics(part) if isinstance(part, Physics) else self.chain(part, 4)
        yield from _wrap(plain(question.choice), 4)
        yield from _wrap(plain(question.model), 4)
        for say, points in question.checklist:
            yield from _wrap(f"[ ] {plain(say)} ({show_points(points, language)})", 4, 4)
        if question.graph:
            yield from self.graph(question.graph)
        if question.shares:
            yield f"({' + '.join(question.shares)})".rjust(WIDTH)
        for remark in question.remarks:
            yield from self.remark(remark)

    def physics(self, physics: Physics) -> Iterator[str]:
        yield from _wrap(plain(physics.say).rstrip(".") + self.colon.rstrip(" "), 4)
        for equation in physics.equations:
            yield from self.chain(equation, 6)
        conditions = [self.line(each) for each in physics.conditions]
        if physics.bounded:
            conditions.append(f"{words.BOUNDED.say(self.language)} {self.line(physics.bounded)}")
        if conditions:
            yield from _wrap(f"{words.WITH.say(self.language)} {'; '.join(conditions)}", 4, 2)
        for name, chains in ((words.THAT_IS, physics.numeric), (words.HENCE, physics.results)):
            if chains:
                yield from _wrap(name.say(self.language), 4)
            for chain in chains:
                yield from self.chain(chain, 6)

    def graph(self, graph: Graph) -> Iterator[str]:
        for label, points in graph.curves:
            ends = (
                f"{self.member(Amount(y, graph.unit))} "
                f"({self.line(Chain((Symbol(graph.variable), Amount(x, graph.variable_unit))))})"
                for x, y in (points[0], points[-1])
            )
            yield from _wrap(plain(label) + self.colon + " … ".join(ends), 4, 2)

    def remark(self, remark: Remark) -> Iterator[str]:
        earned = f" ({words.points(remark.points, self.language)})" if remark.points else ""
        said = f"{remark.name}{earned}{self.colon}{plain(remark.say)}".rstrip()
        if remark.maths and not remark.say and len(line := f"    {said} {self.line(remark.maths)}") <= WIDTH:
            yield line
            return
        yield from _wrap(said, 4, 2)
        if remark.maths:
            yield from self.chain(remark.maths, 6)

    def chain(self, chain: Chain, indent: int) -> Iterator[str]:
        """On one line if it fits, else one member a line, with the signs under each other."""
        if indent + len(line := self.line(chain)) <= WIDTH:
            yield " " * indent + line
            return
        first, *others = self.members(chain)
        others = [f"{_SIGNS.get(chain.sign, chain.sign)}{NO_BREAK}{member}" for member in others]
        step = len(first) + 1 if len(first) < 12 else 2
        if others and (len(first) < 12 or len(others[0]) < 4):  # no "= 0" on a line of its own
            first += NO_BREAK + others.pop(0)
        yield from _wrap(first, indent, step + 2)
        for member in others:
            yield from _wrap(member, indent + step, 2)

    def line(self, chain: Chain) -> str:
        return f" {_SIGNS.get(chain.sign, chain.sign)} ".join(self.members(chain))

    def members(self, chain: Chain) -> list[str]:
        members = [self.member(member) for member in chain.members]
        return [_DERIVATIVE.sub(r"∂\1/∂", each) for each in members] if is_partial(chain) else members

    def member(self, member: Member) -> str:
        if isinstance(member, Amount):
            text = f"{show_number(member.value, self.language, member.figures)} {member.unit}"
            return text.rstrip().replace(" ", NO_BREAK)
        text = self.formula(member.tree if isinstance(member, Numbers) else member)
        return _IN_NUMBER.sub(NO_BREAK, text.replace("·", " × ") if isinstance(member, Numbers) else text)

    def formula(self, tree: Node) -> str:
        return show(self.shortened(tree), self.labels, self.language)

    def shortened(self, node: Node) -> Node:
        """As people write them: `T′(R)` for `(dT/dr)_(r=R)`, and an integral with its sign."""
        if isinstance(node, At) and (applied := applied_function(self.it.exercise, node)):
            name, order = applied
            label = f"{self.labels[name]}{'′' * order}({self.formula(node.point)})"
        elif isinstance(node, Call) and node.function == "integral":
            body, variable, low, high = map(self.formula, node.arguments)
            label = f"∫[{low} → {high}] {body} d{variable}"
        else:
            return rebuild(node, self.shortened)
        self.labels[label] = label
        return Symbol(label)
