"""PDFs through Typst: offline, reproducible, and with the same fonts on every machine."""

import re
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import fontpkg_amiri
import typst

from grader.common.codec import encode
from grader.common.errors import GraderError
from grader.common.language import Language, Text
from grader.exam.paper import Exam

TEMPLATES = Path(__file__).parent / "templates"
_IMPORTED = ("shared.typ", "written.typ")
_MAIN = "main.typ"
_PACKAGE = re.compile(r'\b(?:import|include)\s*"(@[^"\n]*)"')

_SPECIALITY = Text("Speciality", "Spécialité", "الاختصاص")
_SUBJECT = Text("Subject", "Épreuve", "الاختبار")
_VARIANT = Text("Variant", "Variante", "الخيار رقم")
_DATE = Text("Date", "Date", "التاريخ")
_TIME = Text("Time", "Heure", "التوقيت")
_DURATION = Text("Duration", "Durée", "المدة")
_COEFFICIENT = Text("Coefficient", "Coefficient", "المعامل")


def compile_pdf(template: str, data: object) -> bytes:
    """Typeset a file of templates/, which gets `data` from shared.typ's `read-data()`.

    Data is JSON, so its text is never read as markup.
    """
    beside = {name: template_text(name).encode() for name in _IMPORTED}
    return compile_source(template_text(template), beside, {"data": encode(data).decode()})


def compile_file(path: Path) -> bytes:
    """Typeset a source that a teacher has edited. It can read the files of its own folder."""
    source = path.resolve()
    text = source.read_text(encoding="utf-8", errors="replace")
    if package := _PACKAGE.search(text):
        cause = f"uses the package {package[1]}, which Typst would fetch from outside this folder."
        line = text.count("\n", 0, package.start()) + 1
        raise GraderError(cause, "Remove it, or compile the file with Typst itself.", file=path, line=line)
    try:
        return typst.compile(source, root=source.parent, font_paths=_fonts(), timestamp=0)
    except RuntimeError as error:
        place = re.search(rf"{re.escape(source.name)}:(\d+):", getattr(error, "diagnostic", ""))
        remedy = "Mend it, or delete it to have it written afresh."
        at = int(place[1]) if place else None
        raise GraderError(f"cannot be typeset: {_cause(error)}.", remedy, file=path, line=at) from error


def compile_source(source: str, files: Mapping[str, bytes] = {}, inputs: Mapping[str, str] = {}) -> bytes:
    """Typeset Typst text in a folder that holds `files` and nothing else."""
    with tempfile.TemporaryDirectory(prefix="grader-", ignore_cleanup_errors=True) as folder:
        root = Path(folder).resolve()
        for name, content in {**files, _MAIN: source.encode()}.items():
            path = (root / name).resolve()
            if path.parent != root:
                raise GraderError(f'"{name}" cannot name a file of a PDF.', "Use a name with no folder.")
            path.write_bytes(content)
        try:
            return typst.compile(
                root / _MAIN, root=root, font_paths=_fonts(), sys_inputs=dict(inputs), timestamp=0
            )
        except RuntimeError as error:
            cause = _cause(error).replace(str(root), "")
            remedy = "Check that each image opens in a viewer, and is an SVG, PNG or JPEG file."
            raise GraderError(f"the PDF cannot be typeset: {cause}.", remedy) from error


def _cause(error: RuntimeError) -> str:
    return str(getattr(error, "message", error)).rstrip(".")


@cache
def template_text(name: str) -> str:
    """`name` may leave out `.typ`."""
    return (TEMPLATES / name).with_suffix(".typ").read_text(encoding="utf-8")


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[fontpkg_amiri.ROOT / "files"])


def header_data(exam: Exam, language: Language, variant: int | None = None) -> dict[str, object]:
    """What shared.typ's `exam-header` takes. It names the variant where the exam has several."""
    header, title = exam.solved.header, exam.solved.title or Text(exam.solved.id)
    places = [text for text in (header.institution, header.faculty, header.department) if text]
    bilingual = any(text.ar for text in (*places, header.session, header.speciality, title))

    def both(text: Text) -> dict[str, str]:
        latin = text.say(language) if text.en or text.fr else ""
        return {"text": latin, "ar": text.ar if bilingual else ""}

    facts = [
        (_VARIANT, str(variant) if variant is not None and exam.variant_count > 1 else ""),
        (_DATE, header.date),
        (_TIME, header.time),
        (_DURATION, header.duration),
        (_COEFFICIENT, header.coefficient),
    ]
    subjects = [(_SPECIALITY, header.speciality), (_SUBJECT, title)]
    return {
        "language": language,
        "places": [both(text) for text in places],
        "session": both(header.session),
        "subjects": [{"name": both(name), "value": both(text)} for name, text in subjects if text],
        "facts": [{"name": both(name), "value": value} for name, value in facts if value],
    }
