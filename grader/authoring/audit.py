"""Auditing an exam: every problem, every case and every variant."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from msgspec.structs import replace as changed

from grader.authoring.cases import cases_in
from grader.authoring.findings import BLOCKS, Case, Finding
from grader.authoring.givens import audit_givens
from grader.authoring.printed import audit_printed
from grader.authoring.rules import Breach, Rules
from grader.authoring.slips import audit_slips
from grader.authoring.solutions import audit_solutions
from grader.authoring.trials import audit_alternatives, audit_key, audit_tests, audit_tolerances
from grader.authoring.units import audit_units
from grader.common.errors import GraderError
from grader.common.yamlfile import LineList, LineMap
from grader.exam.loading import solve_source
from grader.exam.paper import Exam, Exercise
from grader.exam.source import Document, ExamSource, read_source, shown_path
from grader.notation.tree import Symbol, names_in

_AUDITS = (
    audit_units,
    audit_slips,
    audit_solutions,
    audit_printed,
    audit_givens,
    audit_key,
    audit_alternatives,
    audit_tolerances,
    audit_tests,
)


@dataclass(frozen=True)
class Audit:
    findings: list[Finding]
    files: tuple[Path, ...]  # those whose next change could alter the findings


def audit_files(name: str | Path, progress: Callable[[str], None] | None = None) -> Audit:
    """A fault that stops the exam from loading is a finding. A missing exam raises GraderError."""
    source = None
    try:
        source = read_source(name)
        return Audit(audit_exam(source, solve_source(source, progress)), source.files)
    except GraderError as error:
        if not Path(error.file).is_file():
            raise
        step = _subject_of(error, source) if source else ""
        finding = Finding(step, "error", error.message, "load", error.file, error.line)
        return Audit([finding], source.files if source else (Path(error.file),))


def audit_exam(source: ExamSource, exam: Exam) -> list[Finding]:
    findings: list[Finding] = []
    for cases in cases_in(source, exam).values():
        findings += sorted(_problem(cases), key=lambda finding: finding.line or 0)
        findings += _variants(source.exam, exam, cases)
    if "policy" in source.exam.data and any(finding.code == "test" for finding in findings):
        failing = _failing_without_policy(source)
        findings = [f for f in findings if f.code != "test" or (f.step, f.line) in failing]
    return findings


def _problem(cases: dict[str, Case]) -> Iterator[Finding]:
    """What several cases inherit from one line is reported once."""
    seen = set()
    for name, case in cases.items():
        findings = [finding for audit in _AUDITS for finding in audit(case)]
        right = {(each.step, each.line) for each in findings if each.code == "mistake-right"}
        breaches = (
            _breach(case, case.exercise, each) for each in _breaches(Rules(case.exercise), case.exercise)
        )
        for finding in findings + [each for each in breaches if (each.step, each.line) not in right]:
            if (key := (finding.code, finding.step, finding.line)) not in seen:
                seen.add(key)
                yield changed(finding, message=f"in the case {name}, {finding.message}") if name else finding


def _variants(document: Document, exam: Exam, cases: dict[str, Case]) -> Iterator[Finding]:
    problem = cases[""].exercise.problem.id
    rules = {name: Rules(case.exercise) for name, case in cases.items()}
    reported = {name: set(_breaches(rules[name], case.exercise)) for name, case in cases.items()}
    for number in range(exam.variant_count):
        exercise = exam.paper(number).exercises[problem]
        name = exercise.problem.case
        for breach in _breaches(rules[name], exercise):
            if breach not in reported[name]:
                finding = _breach(cases[name], exercise, breach)
                yield changed(
                    finding,
                    message=f"in variant {number}, {finding.message}",
                    file=str(shown_path(document.file)),
                    line=document.line(("variants", str(number), problem)),
                )


def _breaches(rules: Rules, exercise: Exercise) -> Iterator[Breach]:
    for kind in (rules.regime, rules.answers, rules.steadiness, rules.mistakes):
        yield from kind(exercise.values)


def _breach(case: Case, exercise: Exercise, breach: Breach) -> Finding:
    shown = {name: exercise.show_value(name, "en") for name in sorted(names_in(*breach.about))}
    values = ", ".join(f"{name} = {value}" for name, value in list(shown.items())[:6] if value)
    if breach.code == "mistake-passes":
        mistake = exercise.steps[breach.name].mistakes[int(breach.where[-1])]
        wrong = exercise.show_value(
            breach.name, "en", exercise.values.of(mistake.formula or Symbol(breach.name))
        )
        message = (
            f'the mistake "{mistake.say.say("en")}" gives {wrong}, which passes for {values}. '
            "Change the givens, or tighten the tolerance."
        )
        return case.warning(breach.code, breach.name, breach.where, message)
    message = f"the givens break {breach.rule}{f': {values}' if values else ''}."
    return case.error(breach.code, breach.name, breach.where, message)


def _failing_without_policy(source: ExamSource) -> set[tuple[str, int | None]]:
    """A problem's tests cannot foresee the policy of each exam that borrows it."""
    data = LineMap()
    data.update({key: value for key, value in source.exam.data.items() if key != "policy"})
    plain = replace(source, exam=Document(source.exam.file, data))
    problems = cases_in(plain, solve_source(plain)).values()
    return {(f.step, f.line) for cases in problems for case in cases.values() for f in audit_tests(case)}


def _subject_of(error: GraderError, source: ExamSource) -> str:
    """The problem, and the step or quantity in it, that holds the line of a loading error."""
    starts: dict[int, str] = {}
    if str(shown_path(source.exam.file)) == error.file:
        starts |= dict.fromkeys(source.exam.data.lines.values(), "")
    for document in source.problems:
        if str(shown_path(document.file)) != error.file:
            continue
        data, problem = document.data, str(document.data.get("id", "problem"))
        starts |= dict.fromkeys(data.lines.values(), problem)
        for block in map(data.get, BLOCKS.values()):
            if isinstance(block, LineMap):
                starts |= {line: f"{problem}.{name}" for name, line in block.lines.items()}
        if isinstance(steps := data.get("steps"), LineList):
            named = (step for step in steps if isinstance(step, LineMap) and isinstance(step.get("id"), str))
            starts |= {step.line: f"{problem}.{step['id']}" for step in named}
    return starts.get(max((line for line in starts if line <= (error.line or 0)), default=0), "")
