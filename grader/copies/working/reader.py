"""A copy from free-form working. This decides which statements answer which step, and no more."""

import re
from collections.abc import Iterable

from grader.copies.working.answers import write_quantities
from grader.copies.working.claims import Claim, gather
from grader.copies.working.identity import read_identity
from grader.copies.working.ledger import Ledger
from grader.copies.working.limits import MAX_IN_A_PROBLEM, check_content, check_count, check_size
from grader.copies.working.lines import Passage, read_passages
from grader.copies.working.own_names import free_the_letter_e, part_namesakes
from grader.copies.working.pieces import Piece, read_pieces
from grader.copies.working.quantities import attach_claims
from grader.copies.working.relations import Relations
from grader.copies.working.sections import Placed, place_passages
from grader.copies.working.sentences import Sentences
from grader.copies.working.strays import doubt_what_is_corrected, second_homes, stray_claims
from grader.copies.working.tally import Tally
from grader.exam.paper import Exam, Exercise
from grader.marking.mark import mark_exercise
from grader.marking.model import Copy, Doubt, Line


def read_working(exam: Exam, text: str, copy_id: str, source: str) -> Copy:
    """`copy_id` serves unless the text gives one. Refuses a text past a limit, or an unknown variant."""
    check_size(text, source)
    text = re.sub(r"[^\S\n\r\f\v]{5,}", "    ", text)  # any wide gap is as good as another
    identity = read_identity(exam, text, source)
    paper = exam.paper(identity.variant)
    passages = read_passages(text, identity.lines, source.lower().endswith(".tex"))
    check_content(passages, next(iter(paper.exercises.values())).scope(), source)
    placed = place_passages(paper, passages)
    answers: dict[str, str] = {}
    origins: dict[str, tuple[Line, ...]] = {}
    doubts: dict[str, Doubt] = {}
    loose: list[Line] = []
    for problem, exercise in paper.exercises.items():
        own = [each for each in placed if each.problem == problem]
        ledger = _read_problem(exercise, [each.passage for each in own], source)
        for name, step in exercise.steps.items():
            if entries := ledger.entries.get(name):
                answers[step.id] = ledger.answer(name)
                origins[step.id] = _lines((entry.passage for entry in entries), problem)
            if name in ledger.doubts:
                doubts[step.id] = ledger.doubts[name]
        unsure, astray = _second_thoughts(exercise, own, ledger, Copy(copy_id, answers, doubts=doubts))
        doubts |= dict.fromkeys(unsure, "uncertain-step")
        loose += astray
    return Copy(
        identity.id or copy_id,
        answers,
        identity.variant,
        identity.name,
        source,
        origins=origins,
        loose=tuple(sorted(dict.fromkeys(loose), key=lambda line: line.number)),
        doubts=doubts,
    )


def _second_thoughts(
    exercise: Exercise, placed: list[Placed], ledger: Ledger, copy: Copy
) -> tuple[list[str], list[Line]]:
    """The steps that may have lost points through our guess, and the loose lines.

    We guess when we rebuild a line, and when a line may belong to another problem.
    """
    guessed = {id(each.passage) for each in placed if each.rival or each.passage.rebuilt}
    marks = mark_exercise(exercise, copy, None) if guessed else {}
    unsure: list[str] = []
    earning: set[int] = set()
    for name, entries in ledger.entries.items():
        passages = {id(entry.passage) for entry in entries} & guessed
        mark = marks.get(exercise.steps[name].id) if passages else None
        if mark and mark.points:
            earning |= passages
        if mark and mark.verdict in ("wrong", "partial") and mark.reason != "formula.missing":
            unsure.append(exercise.steps[name].id)
    unplaced = {id(passage) for passage in ledger.loose}
    loose: list[Line] = []
    for each in placed:
        if id(each.passage) in unplaced:
            loose += _lines([each.passage], None if each.rival else each.problem)
        elif each.rival and id(each.passage) not in earning:
            loose += _lines([each.passage], each.rival)
    return unsure, loose


def _lines(passages: Iterable[Passage], problem: str | None) -> tuple[Line, ...]:
    lines = {line.number: line.text for passage in passages for line in passage.sources}
    return tuple(Line(number, text, problem) for number, text in sorted(lines.items()))


def _read_problem(exercise: Exercise, passages: list[Passage], source: str, again: bool = False) -> Ledger:
    ledger = Ledger()
    free_the_letter_e(passages, exercise.scope())
    pieces = read_pieces(exercise, passages)
    check_count(len(pieces), MAX_IN_A_PROBLEM, f"formulas and values for {exercise.problem.id}", source)
    relations = Relations(exercise, ledger)
    relations.check_count(pieces, source)
    relations.attach_right(pieces, {})
    tally = Tally(exercise, gather(exercise, [p for p in pieces if _may_be_a_result(p, relations)]))
    attach_claims(tally)
    if not again and part_namesakes(tally, passages):
        return _read_problem(exercise, passages, source, again=True)
    relations.attach_right(pieces, tally.meanings)
    attached = _pieces_of(claim for claims in tally.attached.values() for claim in claims)
    relations.attach_others(pieces, attached, tally.meanings)
    tally.loose = [c for c in tally.loose if any(id(part.piece) not in relations.taken for part in c.parts)]
    named = [claim for claim in tally.loose if claim.label and claim.quantity]
    guessed = _pieces_of(claim for name in tally.guessed for claim in tally.attached[name] if not claim.label)
    strays = stray_claims(tally, passages, pieces, (attached - guessed) | relations.taken | _pieces_of(named))
    doubt_what_is_corrected(pieces, strays)
    tally.loose += strays
    tally.suspects += second_homes(tally)
    write_quantities(tally, ledger)
    lacking = [
        guide
        for name, guide in tally.guides.items()
        if guide.step.formula_points and guide.reference is not None and not tally.has_formula(name)
    ]
    relations.attach_implicit(pieces, lacking)
    Sentences(exercise, passages, pieces, ledger).attach()
    in_words = {
        id(entry.passage)
        for name, entries in ledger.entries.items()
        if exercise.steps[name].kind == "prose"
        for entry in entries
    }
    with_values = {id(part.piece.passage) for claim in named + strays for part in claim.parts}
    with_values |= {id(piece.passage) for piece in pieces if piece.quantity and piece.quantity.unit}
    ledger.loose = [each for each in ledger.loose if id(each) not in in_words or id(each) in with_values]
    return ledger


def _pieces_of(claims: Iterable[Claim]) -> set[int]:
    return {id(part.piece) for claim in claims for part in claim.parts}


def _may_be_a_result(piece: Piece, relations: Relations) -> bool:
    """Not a comparison, nor an equation and no more."""
    if piece.statement.signs and piece.statement.signs[0] != "=":
        return False
    return id(piece) not in relations.taken or len(piece.members) > 2 or relations.is_solved(piece)
