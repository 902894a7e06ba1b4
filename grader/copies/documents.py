"""Answer files in YAML or JSON: one copy, or a list of them."""

import json
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from grader.common.errors import GraderError, did_you_mean
from grader.copies import limits
from grader.copies.batch import Batch, Finding
from grader.copies.draft import Draft
from grader.copies.headings import Field, field_of, rank_of, squeeze
from grader.copies.sources import Source
from grader.copies.step_names import StepNames
from grader.exam.paper import Exam

FORMAT = 1

_KEYS = ("format", "id", "name", "variant", "scan", "answers")
_SHAPE = 'Write "id:", then "answers:" with one indented "step: answer" a line.'
_SPACE = re.compile(r"\s*")
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


class _JsonObject(dict[str, Any]):
    repeated = ""  # a key that it had twice


def parse_yaml(text: str, file: str) -> list[object]:
    from grader.common.yamlfile import load_yaml_documents

    # Text pasted from a web page has no-break spaces, and editors indent with tabs; YAML takes neither.
    if "\xa0" in text:
        text = re.sub(r"(?m)^[ \xa0]+|\xa0?:\xa0", lambda match: match[0].replace("\xa0", " "), text)
    if "\t" in text and not re.search(r"(?m)^ +\S", text):
        text = re.sub(r"(?m)^\t+", lambda match: "  " * len(match[0]), text)
    return [document for document in load_yaml_documents(text, file, keep_lines=True) if document != ""]


def parse_json(text: str, file: str) -> list[object]:
    """Numbers keep their digits as written. Several values may follow each other, as in JSON Lines."""
    decoder = json.JSONDecoder(
        object_pairs_hook=_json_object, parse_float=str, parse_int=str, parse_constant=str, strict=False
    )
    documents = []
    position = 0
    try:
        while (position := _after_space(text, position)) < len(text):
            document, position = decoder.raw_decode(text, position)
            documents.append(document)
    except json.JSONDecodeError as error:
        remedy = "Look for a missing quotation mark, a comma too many, a comment or a lone backslash."
        raise GraderError(
            f"this is not valid JSON ({error.msg}).", remedy, file=file, line=error.lineno
        ) from error
    except RecursionError as error:
        raise GraderError("is nested too deeply.", _SHAPE, file=file) from error
    return documents


def _after_space(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _json_object(pairs: list[tuple[str, Any]]) -> _JsonObject:
    found = _JsonObject(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                found.repeated = key
            seen.add(key)
    return found


def is_graders_own(documents: list[object]) -> bool:
    """Marks written by `score`, or a column map."""
    first = documents[0] if documents else None
    return isinstance(first, dict) and (
        {"copies", "rejected"} <= first.keys() or first.keys() - {"format"} == {"columns"}
    )


def read_documents(exam: Exam, documents: list[object], source: Source, names: StepNames) -> Batch:
    batch = Batch()
    entries = [entry for document in documents for entry in _entries(document, source)]
    for number, entry in enumerate(entries, 1):
        place = source.name
        if len(entries) > 1:
            place += f":{entry.line}" if hasattr(entry, "line") else f"[{number}]"
        draft = Draft(place)
        try:
            _fill(draft, entry, exam, source, names, alone=len(entries) == 1)
        except GraderError as error:
            batch.rejected.append(
                Finding(place, f"{draft.id}: {error.message}" if draft.id else error.message)
            )
        else:
            draft.file(exam, source, batch)
    if not entries:
        batch.rejected.append(Finding(source.name, "holds no copies."))
    return batch


def _entries(document: object, source: Source) -> list[object]:
    if isinstance(document, dict) and isinstance(document.get("copies"), list):
        try:
            _check_keys(document)
            if extra := document.keys() - {"copies", "format", "exam"}:
                raise GraderError(f'"{_text(min(extra))}" stands beside "copies".', "Put it in each copy.")
        except GraderError as error:
            raise GraderError(error.cause, error.remedy, file=source.name) from error
        document = document["copies"]
    return document if isinstance(document, list) else [document]


def _check_keys(mapping: dict[str, Any]) -> None:
    if len(mapping) > limits.COLUMNS:
        raise GraderError(f"this has more keys than the limit of {limits.COLUMNS:,}.", _SHAPE)
    if repeated := getattr(mapping, "repeated", ""):
        raise GraderError(f'the key "{_text(repeated)}" is there twice.', "Keep one of the two.")
    if _text(mapping.get("format", "")) not in ("", str(FORMAT), f"{FORMAT}.0"):
        raise GraderError(
            f"this is not in format {FORMAT}, the only one that this grader reads.", "Upgrade grader."
        )


def _fill(draft: Draft, entry: object, exam: Exam, source: Source, names: StepNames, alone: bool) -> None:
    if not isinstance(entry, dict):
        raise GraderError("this is not a copy.", _SHAPE)
    fields: dict[Field, Any] = {}
    answers: list[tuple[str, object, int]] = []
    unknown: list[tuple[str, object, int]] = []
    for key in sorted(entry, key=rank_of):
        if field := field_of(key):
            fields.setdefault(field, entry[key])
        elif key not in ("format", "exam"):
            is_answer = names.problem(key) or names.match(key).steps or names.match(key).problem
            (answers if is_answer else unknown).append((_text(key), entry[key], _line(entry, key)))
    stated_id = next((_text(fields[field]) for field in ("id", "login", "row") if field in fields), "")
    draft.id = stated_id or (source.copy_id if alone else "")
    draft.name = f"{_text(fields.get('name'))} {_text(fields.get('first_name'))}".strip() or source.student
    draft.variant, draft.scan = _text(fields.get("variant")), _text(fields.get("scan"))
    _check_keys(entry)
    if "answers" not in fields and not answers:
        draft.id = stated_id
        near = next(filter(None, (did_you_mean(key, ["answers"]) for key, _, _ in unknown)), "")
        raise GraderError('there is no "answers" key.', near or _SHAPE)
    if squeeze(_text(entry.get("exam"))) not in ("", squeeze(exam.solved.id)):
        draft.warn(f'this copy is for the exam "{_text(entry["exam"])[:60]}", not for "{exam.solved.id}".')
    for key, _, _ in unknown:
        if near := did_you_mean(key, _KEYS):
            draft.warn(f'the key "{key[:60]}" is not known. {near}')
    answers += [each for each in unknown if not did_you_mean(each[0], _KEYS)]
    _add_answers(draft, [*_pairs(fields.get("answers")), *answers], source, names)
    if not (stated_id or draft.answers or draft.strays or source.own_folder):
        draft.id = ""
        raise GraderError("this copy has neither an id nor an answer.", "Fill it in, or remove it.")


def _pairs(answers: object) -> Iterator[tuple[str, object, int]]:
    if isinstance(answers, dict):
        _check_keys(answers)
        if answers.keys() == {"step", "answer"}:
            yield _text(answers["step"]), answers["answer"], _line(answers, "step")
        else:
            lines = getattr(answers, "lines", {})
            yield from [(_text(key), value, lines.get(key, 0)) for key, value in answers.items()]
    elif isinstance(answers, list) and all(isinstance(each, dict) for each in answers):
        for each in answers:
            yield from _pairs(each)
    elif answers:
        raise GraderError('"answers" does not pair steps with answers.', _SHAPE)


def _add_answers(
    draft: Draft, pairs: list[tuple[str, object, int]], source: Source, names: StepNames
) -> None:
    flat: list[tuple[str, object, int]] = []
    for key, value, line in pairs:
        grouped = not isinstance(value, str) or not value
        if grouped and (names.problem(key) or isinstance(value, dict)) and not names.match(key).steps:
            flat += [(f"{key}.{name}", answer, at) for name, answer, at in _pairs(value)]
        else:
            flat.append((key, value, line))
    previous = None
    for target, (key, value, line) in zip(names.targets(tuple(key for key, _, _ in flat)), flat, strict=True):
        if not target.step and previous and key[:1].isdigit() and not value:
            # Between braces, YAML ends an answer at its decimal comma.
            draft.answers[previous] = f"{draft.answers.get(previous, '')},{key}"
            draft.doubts[previous] = "uncertain-step"
            draft.warn(f"the answer to {previous} was cut at a comma. Put it in quotation marks.")
        elif not target.step and field_of(key) != "ignore":
            draft.warnings.append(Finding(f"{source.name}:{line}" if line else draft.place, target.complaint))
        if target.step or field_of(key) != "ignore":
            draft.add(target, _answer(value, key), line)
        previous = target.step


def _answer(value: object, key: str) -> str:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, list) and not any(isinstance(each, dict | list) for each in value):
        return "\n".join(filter(None, map(_text, value)))
    if isinstance(value, dict) and value.keys() <= {"formula", "value", "unit"}:
        _check_keys(value)
        number = _text(value.get("value")) and f"{_text(value['value'])} {_text(value.get('unit'))}".strip()
        return " = ".join(filter(None, (_text(value.get("formula")), number)))
    if isinstance(value, dict | list):
        raise GraderError(f'the answer to "{key[:60]}" is not text.', "Put it in quotation marks.")
    return _text(value)


def _text(value: object) -> str:
    if isinstance(value, str):
        text = value.strip()
        return text if text.isascii() else unicodedata.normalize("NFC", _LONE_SURROGATE.sub("\ufffd", text))
    if isinstance(value, dict | list):
        raise GraderError("there is a list or a mapping where text should be.", _SHAPE)
    return "" if value is None else str(value).lower()


def _line(mapping: dict[str, Any], key: str) -> int:
    return int(mapping.lines[key]) if hasattr(mapping, "lines") else 0
