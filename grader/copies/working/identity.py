"""Whose copy it is, and which variant, from the lines near its top."""

import re

from msgspec import Struct

from grader.common.errors import GraderError
from grader.copies.headings import Field, field_of, rank_of
from grader.copies.working.sections import is_heading
from grader.exam.paper import Exam

_TOP = 40  # lines that are not empty
_LONGEST = 200
_DECORATION = re.compile(
    r"\\(?:textbf|textit|emph|noindent|large|Large)\b|\\\\|[{}*#%`]|</?b>|<!--|-->|^\s*[->]\s"
)
_GAP = re.compile(
    r"\\(?:hfill|q?quad)|[|;]|(?:\t|\s{2,}|\s[-–—/]\s|,\s)(?=[^\W\d][^:,\t]{0,24}:|(?i:variant|sujet))"
)
_VARIANT = re.compile(
    r"(?:variante?|sujet|version)\s*[:=]?\s*(?:n\s?[°ºo]\.?\s*)?(\d{1,9})\b[^=]*", re.IGNORECASE
)
_AFTER_AN_ID = re.compile(r"(?<=\d)(?:(?:\t|\s{2,})\s*|[\s,(-]+(?=(?i:page|feuille|sheet)\b))[^\W\d]{2}.*")
_BARE_ID = re.compile(r"(\D{2,30}?)\s*[ =]\s*([A-Za-z]{0,4}-?\d[\w/-]*)")


class Identity(Struct):
    id: str = ""
    name: str = ""
    variant: int = 0
    lines: set[int] = set()  # those that say so, and hold no working


def read_identity(exam: Exam, text: str, source: str) -> Identity:
    identity = Identity()
    found: dict[Field, list[tuple[int, str]]] = {}
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    in_working = False
    for number, line in lines[:_TOP]:
        line = _DECORATION.sub(" ", re.sub(r"\\author\{(?![^}]*:)", "name: ", line))
        in_working = in_working or is_heading(line.strip())
        parts = [part.strip() for part in _GAP.split(line) if part.strip()]
        fields = [each for part in parts if (each := _field(part))]
        # Once the working has begun, "Note : …" and "Section : …" are part of it.
        fields = [each for each in fields if not in_working or each[0] in ("id", "variant", "name")]
        for field, rank, value in fields:
            found.setdefault(field, []).append((rank, value))
            if field == "variant":
                identity.variant = _variant(exam, value, source, number)
        if fields and not is_heading(line.strip()) and (len(fields) == len(parts) or "=" not in line):
            identity.lines.add(number)
        in_working = in_working or ("=" in line and not fields and "\\usepackage" not in line)
    if len({value.lstrip("0") for _, value in found.get("variant", [])}) > 1 and exam.variant_count > 1:
        raise GraderError("names two different variants.", "Keep one.", file=source)
    best = {field: min(values, key=lambda each: each[0])[1] for field, values in found.items()}
    identity.id = best.get("id", "")
    identity.name = f"{best.get('name', '')} {best.get('first_name', '')}".strip()
    return identity


def _field(part: str) -> tuple[Field, int, str] | None:
    if variant := _VARIANT.fullmatch(part) or re.search(rf"(?i)\b(?=variant){_VARIANT.pattern}$", part):
        return "variant", 0, variant[1]
    key, colon, value = (each.strip() for each in part.partition(":"))
    if not colon:
        bare = _BARE_ID.fullmatch(part)
        field = bare and (field_of(bare[1]) or field_of(re.sub(r"(?i)n\s?[°º]$", "", bare[1])))
        if bare and field in ("id", "name"):
            return field or "id", rank_of(bare[1]), bare[2] if field == "id" else part
        return None
    field = field_of(key)
    if field not in ("id", "name", "first_name", "variant", "login", "ignore") or "=" in value:
        return None
    if field in ("id", "login"):
        value = _AFTER_AN_ID.sub("", value)
    value = " ".join(value.strip("._…\"' ").split())
    if (
        not value
        or len(value) > _LONGEST
        or (field == "variant" and key.lower() == "sujet" and len(value) > 3)
    ):
        return "ignore", 0, ""
    return field, rank_of(key), value


def _variant(exam: Exam, printed: str, source: str, line: int) -> int:
    if exam.variant_count == 1:
        return 0
    if printed.isdecimal() and len(printed) < 10 and int(printed) < exam.variant_count:
        return int(printed)
    held = f"{exam.solved.id} has variants 0 to {exam.variant_count - 1}."
    raise GraderError(f'has the unknown variant "{printed[:20]}".', held, file=source, line=line)
