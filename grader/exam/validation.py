"""Checking a file against the schema, with errors that a teacher can act on."""

import itertools
import re
import typing
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from grader.common.errors import GraderError, did_you_mean
from grader.common.language import Text
from grader.common.yamlfile import COMMA_HINT
from grader.exam.schema import Translations
from grader.exam.source import Document, Where

Model = TypeVar("Model", bound=BaseModel)

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")  # they would steer a terminal
_EXPECTED = {
    "string_type": "it should be text. If it starts with { or [, put it in quotes",
    "model_type": "it should be a block of keys",
    "dict_type": "it should be a block of keys",
    "list_type": "it should be a list, one item after each dash",
    "bool_parsing": "it should be true or false",
    "int_parsing": "it should be a whole number",
    "string_pattern_mismatch": "it holds characters that a name may not. Use letters, digits and _",
}


def text_of(words: Translations) -> Text:
    return Text(*(_CONTROLS.sub(" ", each).strip() for each in (words.en, words.fr, words.ar)))


def validate(document: Document, model: type[Model]) -> Model:
    try:
        return model.model_validate(document.data)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the spelling is the more useful news.
        first = min(error.errors(), key=lambda details: details["type"] != "extra_forbidden")
        raise _explain(document, model, first) from None


def _explain(document: Document, model: type[BaseModel], details: ErrorDetails) -> GraderError:
    where = [part for part in details["loc"] if part != "[key]"]
    # A short form, such as `points: 1`, has keys in the schema that are not in the file.
    written = where if details["type"] == "missing" else _written_part(document.data, where)
    key = next((part for part in reversed(written) if isinstance(part, str)), "file")
    if details["type"] == "extra_forbidden":
        known = _keys_at(model, where[:-1])
        remedy = did_you_mean(key, known) or f"The keys here are: {', '.join(known)}."
        if key.strip() in known:
            remedy = "Remove the no-break space beside it."
        elif details["input"] == "":
            remedy = COMMA_HINT
        elif block := _empty_block_before(document.data, where):
            remedy = f'If it belongs under "{block}", indent it further.'
        elif key == "unit" and "value" in known:
            remedy = 'Write the unit in the value, as in "value: 9.81 m/s²".'
        return document.error(where, f'unknown key "{key}".', remedy)
    if details["type"] == "missing":
        return document.error(where, f'"{key}" is missing.', f'Add "{key}:" to the block that starts here.')
    if details["type"] in ("dict_type", "model_type") and re.match(r"\w+:\S", str(details["input"])):
        return document.error(where, f'"{key}" is not a block of keys.', "Put a space after each colon.")
    message = details["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    return document.error(where, f'"{key}" is not valid: {_EXPECTED.get(details["type"], message)}.')


def _empty_block_before(data: Any, where: Where) -> str:
    """The nearest key above, in the same block, that has nothing under it."""
    for part in where[:-1]:
        data = data[part]
    above = itertools.takewhile(lambda key: key != where[-1], data)
    return next((key for key in reversed(list(above)) if data[key] == ""), "")


def _written_part(data: object, where: Where) -> Where:
    for depth, part in enumerate(where):
        if not isinstance(data, dict | list):
            return where[:depth]
        data = data.get(part) if isinstance(data, dict) else data[int(part)]
    return where


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, typing.get_args(annotation))), None)


def _keys_at(model: type[BaseModel], where: Where) -> list[str]:
    parts = iter(where)
    for part in parts:
        if isinstance(part, str) and part in model.model_fields:
            annotation = model.model_fields[part].annotation
            model = _model_in(annotation) or model
            while typing.get_origin(annotation) is dict:  # the author's own names, not keys of the schema
                next(parts, None)
                annotation = typing.get_args(annotation)[1]
    return list(model.model_fields)
