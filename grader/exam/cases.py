"""A problem's cases: the problem as first written, with some keys changed."""

from grader.common.errors import did_you_mean
from grader.common.yamlfile import LineList, LineMap
from grader.exam.source import Document

_DECLARATIONS = ("givens", "unmarked", "symbols", "functions")


def cases_of(problem: Document) -> dict[str, Document]:
    """By name, starting with "" for the problem itself. Call it on a problem that has passed the schema."""
    changes = problem.data.get("cases", {})
    return {"": problem} | {name: Document(problem.file, _case(problem, name)) for name in changes}


def _merged(base: LineMap, changes: LineMap) -> LineMap:
    merged = LineMap(base.line)
    merged.update(base | changes)
    merged.lines = base.lines | changes.lines
    return merged


def _case(problem: Document, name: str) -> LineMap:
    base, changes = problem.data, problem.data["cases"][name]
    for key in ("id", "points", "cases"):
        if key in changes:
            raise problem.error(["cases", name, key], f'a case cannot change "{key}".', "Remove it here.")
    case = _merged(base, changes)
    del case["cases"]
    blocks = {key: changes[key] for key in (*_DECLARATIONS, "words") if isinstance(changes.get(key), LineMap)}
    redeclared = {each for key in _DECLARATIONS for each in blocks.get(key, ())}
    for key in (*_DECLARATIONS, "words"):
        if key in base and (key in blocks or key not in changes):
            case[key] = _merged(base[key], blocks.get(key, LineMap()))
            for moved in redeclared.difference(blocks.get(key, ())) if key != "words" else ():
                case[key].pop(moved, None)
    case["steps"] = _steps(problem, name)
    return case


def _steps(problem: Document, name: str) -> LineList:
    """Each step with the case's keys laid over it. Tests and printed figures belong to the original."""
    base = problem.data["steps"]
    ids = [step["id"] for step in base]
    changed = {}
    for index, step in enumerate(problem.data["cases"][name].get("steps", ())):
        step_id = step.get("id") if isinstance(step, LineMap) else None
        if step_id not in ids:
            remedy = did_you_mean(str(step_id), ids) or "A case may change steps, but not add any."
            raise problem.error(["cases", name, "steps", index], f'there is no step "{step_id}".', remedy)
        changed[step_id] = step
    steps = LineList(base.line)
    for step in base:
        original = _merged(step, LineMap())
        for key in ("tests", "printed", "erratum"):
            original.pop(key, None)
        steps.append(_merged(original, changed.get(step["id"], LineMap())))
        steps.lines.append(changed.get(step["id"], step).line)
    return steps
