import io
import struct
import zlib

import pytest
import typst
from pypdf import PdfReader
from typer.testing import CliRunner

from grader.cli.app import app
from grader.common.errors import GraderError
from grader.exam.loading import load_exam
from grader.notation.tree import FUNCTIONS, Call, Negation, Number, Power, Product, Quotient, Sum, Symbol
from grader.reports.figures import filled_drawing, ticks
from grader.reports.papers import write_papers
from grader.reports.symbols import Symbols
from grader.reports.typesetting import compile_source
from grader.reports.typst_maths import Maths, content
from grader.reports.typst_sources import Sources

AWKWARD = '#import "x.typ" $a$ *b* <c> @d [e]] `f` // g /* h \\ ~ -- end'
CIRCUIT = f"""
title: 'Circuits {AWKWARD}'
header: {{institution: 'School {AWKWARD}'}}
problems:
  - id: rc
    statement: 'A {{part}} of R = {{R}}. {AWKWARD}'
    words: {{part: resistor <R & co>}}
    figure: FIGURE
    givens: {{R: 2 kΩ, C: 47 µF}}
    steps:
      - {{id: tau, ask: '= Time constant {AWKWARD}', formula: R C, unit: ms, points: {{formula: 1, value: 1}}}}
variants:
  1: {{rc: {{givens: {{R: 3}}}}}}
"""
DRAWING = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="40"><text y="20">{part} {R}</text><!-- ``` --></svg>'


def png():
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", 2, 1, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(b"\0\0\xff")) + chunk(b"IEND", b"")


def jpeg():
    """One grey block: each Huffman table has the single code 0."""

    def segment(marker, data):
        return bytes([0xFF, marker]) + struct.pack(">H", len(data) + 2) + data

    tables = b"".join(segment(0xC4, bytes([kind, 1]) + bytes(16)) for kind in (0x00, 0x10))
    frame = segment(0xC0, struct.pack(">BHHB", 8, 8, 8, 1) + b"\x01\x11\x00")
    scan = segment(0xDA, b"\x01\x01\x00\x00\x3f\x00") + b"\x3f"
    return b"\xff\xd8" + segment(0xDB, b"\0" + b"\x01" * 64) + frame + tables + scan + b"\xff\xd9"


def circuit(folder, name="rc.svg", figure=None):
    (folder / name).write_bytes(figure or DRAWING.encode())
    (folder / "exam.yaml").write_text(CIRCUIT.replace("FIGURE", name), encoding="utf-8")
    return load_exam(str(folder / "exam.yaml"))


def pages(pdf):
    return PdfReader(io.BytesIO(pdf) if isinstance(pdf, bytes) else pdf).pages


def words(pdf):
    return "".join("".join(page.extract_text().split()) for page in pages(pdf))


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    return circuit(tmp_path_factory.mktemp("circuit"))


def test_the_concours_prints_with_its_header_and_no_answer_on_the_paper(tmp_path):
    result = CliRunner().invoke(app, ["print", "concours-2021", "--out", str(tmp_path)])
    names = [
        f"variant-0-{kind}.{suffix}" for kind in ("paper", "correction", "grid") for suffix in ("pdf", "typ")
    ]
    assert result.stdout.splitlines() == [str(tmp_path / name) for name in names]
    paper, correction, grid = (words(tmp_path / name) for name in names[::2])
    assert all(fact in paper for fact in ("Facultédetechnologie", "27/03/2021", "Coefficient", "Formulaire"))
    fonts = {
        font.get_object()["/BaseFont"]
        for font in pages(tmp_path / names[0])[0]["/Resources"]["/Font"].values()
    }
    assert any("Amiri" in font for font in fonts)
    source = (tmp_path / names[1]).read_text(encoding="utf-8")
    for answer in ("7,566", "49,25", "68,44", "0,6335", "Reconstitué"):
        assert answer in correction and answer in grid and answer not in paper + source


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_longest_grid_is_one_page(thermal_modelling, language):
    pdf = compile_source(Sources(thermal_modelling, 0, language).grid().text)
    assert len(pages(pdf)) == 1
    text = words(pdf)
    assert all(step.name in text for step in thermal_modelling.steps.values())


def test_a_question_names_its_symbol_but_not_how_to_find_it(heat_transfer):
    source = Sources(heat_transfer, 0, "en").paper().text
    assert '([Highest temperature], $T_"max"$, [0.75])' in source  # T(0) would tell where the peak is


def test_each_variant_has_its_number_and_values_and_text_stays_text(exam, tmp_path):
    write_papers(exam, tmp_path, [0, 1], "en")
    for variant, resistance, result in ((0, "2k", "94ms"), (1, "3k", "141ms")):
        paper, correction, grid = (
            words(tmp_path / f"variant-{variant}-{k}.pdf") for k in ("paper", "correction", "grid")
        )
        assert all(f"Variant{variant}" in text for text in (paper, correction, grid))
        assert f"resistor<R&co>{resistance}" in paper
        assert "47" in paper  # a given that the statement leaves out
        assert result in correction and result in grid
        plain = paper.replace("“", '"').replace("”", '"')
        assert plain.count(AWKWARD.replace(" ", "")) == 5  # school, subject, statement, question, footer


@pytest.mark.parametrize(
    "text", ["- a", "+ a", "= a", "/ a: b", "1. a", "a\n- b\n\n2. c", "a/", "http://a.b", "a\\"]
)
def test_markup_is_never_read_in_text(text):
    assert words(compile_source(f"#{content(text)}")) == "".join(text.split())


def test_the_same_exam_gives_the_same_bytes_and_a_source_compiles_alone(exam, tmp_path):
    first, second = (write_papers(exam, tmp_path / name, [1], "fr") for name in "ab")
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in second]
    assert words(typst.compile(first[1].read_bytes(), ignore_system_fonts=True)) == words(first[0])


def test_an_edited_source_is_kept_and_typeset_until_the_exam_changes(exam, tmp_path):
    told = []
    pdf, source, *_ = write_papers(exam, tmp_path, [0], "en", told.append)
    original = source.read_bytes()
    source.write_bytes(original.replace(b"\n", b"\r\n"))  # as saved on Windows, which is no edit
    write_papers(exam, tmp_path, [0], "en", told.append)
    assert told == []

    edited = original.replace(b"Time constant", b"Delay")
    source.write_bytes(edited)
    write_papers(exam, tmp_path, [0], "en", told.append)
    assert source.read_bytes() == edited and "Delay" in words(pdf) and "kept" in told.pop()

    write_papers(exam, tmp_path, [0], "fr", told.append)
    assert (tmp_path / "variant-0-paper.edited-1.typ").read_bytes() == edited
    assert "Delay" not in words(pdf) and "edited-1.typ" in told.pop()


def test_a_broken_edit_is_reported_with_its_line(exam, tmp_path):
    _, source, *_ = write_papers(exam, tmp_path, [0], "en")
    source.write_bytes(source.read_bytes() + b"#nothing\n")
    with pytest.raises(GraderError, match="nothing") as caught:
        write_papers(exam, tmp_path, [0], "en")
    assert (caught.value.file, caught.value.line) == (str(source), source.read_bytes().count(b"\n"))


def test_an_unknown_variant_writes_nothing(exam, tmp_path):
    with pytest.raises(GraderError, match="no variant 2"):
        write_papers(exam, tmp_path, [0, 2], "en")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("name", "figure"), [("rc.png", png()), ("rc.JPEG", jpeg())], ids=["png", "jpeg"])
def test_a_picture_lies_beside_the_sources(tmp_path, name, figure):
    written = write_papers(circuit(tmp_path, name, figure), tmp_path / "out", [0], "en")
    assert written[2].read_bytes() == figure
    assert b"/Image" in written[0].read_bytes()


def test_a_damaged_figure_is_named(tmp_path):
    with pytest.raises(GraderError, match=r"problem rc, figure rc\.png"):
        write_papers(circuit(tmp_path, "rc.png", png()[:30]), tmp_path / "out", [0], "en")


def test_typst_reads_nothing_outside_its_folder(tmp_path):
    outside = tmp_path / "outside.png"
    outside.write_bytes(png())
    for path in (outside.as_posix(), "../" * 12 + outside.as_posix().lstrip("/")):
        drawing = DRAWING.replace("<text", f'<image href="{path}" width="9" height="9"/><text')
        with pytest.raises(GraderError, match="cannot be typeset"):
            compile_source('#image("a.svg")', {"a.svg": drawing.encode()})


def test_shipped_figures_are_filled(concours, thermal_modelling):
    exercises = concours.paper().exercises | thermal_modelling.paper().exercises
    for name, value in (("u-rod", "0,6 cm"), ("two-tanks", "174 °C"), ("gebhart-cavity", "150 mm")):
        drawing = filled_drawing(exercises[name], exercises[name].problem.figure, "fr")
        assert value in drawing and "{" not in drawing


def test_maths_keeps_the_trees_meaning_and_every_function_typesets(exam):
    maths = Maths(Symbols(exam.paper().exercises["rc"], "fr"), "fr")
    r, c = Symbol("R"), Symbol("C")
    assert maths.bare(Sum((r, Negation(Sum((c, r)))))) == "R - (C + R)"
    assert maths.bare(Power(Negation(r), Quotient(r, c))) == "(-R)^(R\\/C)"
    assert maths.bare(Product((Number(2), Quotient(Number(1), Number(0.5))))) == '2 times frac(1, "0,5")'
    assert maths.flattened().bare(Quotient(r, Product((r, c)))) == "R\\/(R by C)"
    calls = [Quotient(Call(name, (r,) * (count or 2)), c) for name, count in FUNCTIONS.items()]
    text = words(compile_source("".join(f"$ {maths.bare(call)} $" for call in calls)))
    assert all(name in text for name in ("erfc", "arctan", "sech", "max"))


@pytest.mark.parametrize(
    ("low", "high", "marks"),
    [(300, 400, [300, 320, 340, 360, 380, 400]), (-3, 9, [-4, -2, 0, 2, 4, 6, 8, 10])],
)
def test_ticks_are_round_and_cover_the_curve(low, high, marks):
    assert ticks(low, high) == marks
    assert ticks(low, low)[0] < low < ticks(low, low)[-1]
