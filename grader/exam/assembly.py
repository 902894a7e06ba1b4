"""From an exam's files to the solved exam."""

from collections.abc import Callable

from grader.common.errors import did_you_mean
from grader.common.language import Text
from grader.exam import schema, solved
from grader.exam.cases import cases_of
from grader.exam.drafting import Draft, checked_total, draft_problem, given_values
from grader.exam.fields import Field
from grader.exam.solved import SOLVED_FORMAT, Draw, Policy, Problem, SolvedExam
from grader.exam.solver.running import solve_drafts
from grader.exam.source import Document, ExamSource
from grader.exam.steps import with_policy
from grader.exam.structure import check_draft, finish
from grader.exam.validation import text_of, validate
from grader.exam.values import Values

Problems = dict[str, dict[str, Problem]]


def assemble(source: ExamSource, progress: Callable[[str], None]) -> SolvedExam:
    variants = source.exam.data.get("variants")
    if isinstance(variants, dict) and len(variants.keys() - {"0"}) > schema.MAX_VARIANTS:
        cause = f"the exam has more than {schema.MAX_VARIANTS} variants."
        raise source.exam.error(["variants"], cause, "Let several students share one.")
    file = validate(source.exam, schema.ExamFile)
    top = Field(source.exam, subject="the exam")
    policy = with_policy(Policy(), file.policy, top.at("policy"))
    drafts: list[Draft] = []
    for index, document in enumerate(source.problems):
        cases = _drafts(document, policy)
        if any(draft.problem.id == cases[0].problem.id for draft in drafts):
            cause = f'has two problems named "{cases[0].problem.id}".'
            raise top.at("problems", index).error(cause, 'Give each its own "id".')
        drafts += cases
    originals = (draft.problem for draft in drafts if not draft.problem.case)
    total = checked_total(file.total, originals, top.at("total"), "problems")
    problems: Problems = {}
    for draft, problem in zip(drafts, solve_drafts(drafts, progress), strict=True):
        problems.setdefault(problem.id, {})[problem.case] = finish(problem, draft.fields)
    rounding = file.policy.round_total
    header = {key: text_of(v) if isinstance(v, schema.Translations) else v for key, v in file.header}
    return SolvedExam(
        format=SOLVED_FORMAT,
        id=file.id,
        title=text_of(file.title) or Text(file.id),
        language=file.language,
        total=total,
        problems=problems,
        variants=_variants(file, top.at("variants"), problems),
        header=solved.Header(**header),  # type: ignore[arg-type]
        rounding=solved.Rounding(rounding.to, rounding.direction) if rounding and rounding.to else None,
    )


def _drafts(document: Document, policy: Policy) -> list[Draft]:
    validate(document, schema.ProblemFile)
    drafts = [draft_problem(case, name, policy) for name, case in cases_of(document).items()]
    for draft in drafts:
        check_draft(draft)
        for step, original in zip(draft.problem.steps, drafts[0].problem.steps, strict=True):
            if step.points != original.points:
                cause = f"has other points in the case {draft.problem.case}."
                raise draft.fields[step.name].error(cause, "Every variant must have the same points.")
    return drafts


def _variants(file: schema.ExamFile, field: Field, problems: Problems) -> tuple[dict[str, Draw], ...]:
    numbered = {"0": {}, **file.variants}
    for number in numbered.keys() - map(str, range(len(numbered))):
        raise field.at(number).error(f'has a variant "{number}".', "Number the variants 1, 2, 3 with no gap.")
    return tuple(
        {
            name: _draw(name, keys, field.at(str(number), name, subject=f"variant {number}"), problems)
            for name, keys in numbered[str(number)].items()
        }
        for number in range(len(numbered))
    )


def _draw(name: str, keys: schema.Draw, field: Field, problems: Problems) -> Draw:
    if name not in problems:
        raise field.error(f'sets "{name}", which is not a problem here.', did_you_mean(name, problems))
    if keys.case not in problems[name]:
        cause = f'takes the case "{keys.case}", which {name} does not have.'
        raise field.at("case").error(cause, did_you_mean(keys.case, problems[name]))
    problem = problems[name][keys.case]
    givens = given_values(keys.givens, field.at("givens"), problem.variables)
    values = Values(problem.formulas, problem.givens | givens)
    for step in problem.steps:
        if step.value_points and values.known(step.name) is None:
            raise field.error(f"leaves {step.id} with no value.", "Change its givens.")
    return Draw(keys.case, givens, {word: text_of(words) for word, words in keys.words.items()})
