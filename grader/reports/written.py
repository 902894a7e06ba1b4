"""PDFs whose templates hold what people typed, and so share templates/written.typ."""

from grader.reports.typesetting import compile_pdf, template_text

_SHARED = "written.typ"


def typeset(template: str, data: object) -> bytes:
    return compile_pdf(template, data, {_SHARED: template_text(_SHARED).encode()})
