"""The two things that a cell's font adds to its meaning: an exponent, and text that is struck out."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from msgspec import Struct

from grader.notation.glyphs import TO_SUPERSCRIPT

_XLSX_MARKS = re.compile(rb"superscript|[<:]strike\b")


class Run(Struct, frozen=True):
    text: str = ""
    raised: bool = False
    struck: bool = False


def with_exponents(runs: list[Run]) -> str:
    """Empty unless some text is raised."""
    if not any(run.raised and re.search(r"[\d/-]", run.text) for run in runs):
        return ""
    return "".join(_exponent(run.text) if run.raised else run.text for run in runs).strip()


def _exponent(text: str) -> str:
    power = text.strip().replace("−", "-")
    raised = power.translate(TO_SUPERSCRIPT) if re.fullmatch(r"-?[0-9]*", power) else f"^({power})"
    return text.replace(text.strip(), raised)


def is_struck(runs: list[Run]) -> bool:
    return any(run.struck and run.text.strip() for run in runs)


def xlsx_shared_runs(xml: bytes) -> dict[str, list[Run]]:
    """By the index that cells give."""
    items = fromstring(xml) if _XLSX_MARKS.search(xml) else ()
    return {str(index): runs for index, item in enumerate(items) if (runs := xlsx_runs(item))}


def xlsx_runs(text: Element) -> list[Run]:
    return [
        Run(
            run.findtext("{*}t", ""),
            run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None,
            xlsx_strikes(run.find("{*}rPr")),
        )
        for run in text.iterfind("{*}r")
    ]


def xlsx_strikes(font: Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")


def ods_font(style: Element) -> Run:
    font = {
        name: value
        for each in style.iterfind("{*}text-properties")
        for name, value in attributes(each).items()
    }
    lines = {font.get(f"text-line-through-{each}", "none") for each in ("style", "type")}
    return Run("", bool(re.match("super|[1-9]", font.get("text-position", ""))), lines != {"none"})


def ods_runs(cell: Element, fonts: dict[str, Run]) -> list[Run]:
    font = fonts.get(attributes(cell).get("style-name", ""), Run())
    return [run for line in cell.iterfind("{*}p") for run in (*_spans(line, font, fonts), Run("\n"))]


def _spans(line: Element, font: Run, fonts: dict[str, Run]) -> Iterator[Run]:
    yield Run(line.text or "", False, font.struck)
    for span in line:
        own = fonts.get(attributes(span).get("style-name", ""), font)
        yield Run("".join(span.itertext()) or " ", own.raised, own.struck)  # an empty one is a kind of space
        yield Run(span.tail or "", False, font.struck)


def attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
