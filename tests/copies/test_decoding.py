import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.common.decoding import decode_text, read_text
from grader.common.errors import GraderError

FRENCH = "id;Prénom;T\nA1;Hélène Benaïssa;49,3 °C\nA2;François;à peu près\n"


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_usual_encoding_and_line_end(encoding, newline):
    assert decode_text(FRENCH.replace("\n", newline).encode(encoding), "f") == FRENCH


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(("49,3 °C", page) for page in ("cp1252", "cp1256", "mac_roman", "cp850")),
        *(("2,03 m²", page) for page in ("cp1252", "cp850")),
        ("3 µm", "cp1252"),
        ("Müller", "cp1252"),
        ("139\xa0320", "cp1252"),
        ("محمد بن علي", "cp1256"),
        ("فاطمة;Hélène;49 °C", "cp1256"),
    ],
)
def test_one_sign_or_name_is_enough(text, encoding):
    assert decode_text(f"id;a\nA1;{text}\n".encode(encoding), "f") == f"id;a\nA1;{text}\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("3 µm", "cp850"),
        ("Иванов", "cp1251"),
        ("Şahin", "cp1254"),
        ("Dvořák", "cp1250"),
        ("田中太郎", "shift_jis"),
    ],
)
def test_an_uncertain_code_page_is_refused_with_its_line(text, encoding):
    with pytest.raises(GraderError, match=r"f:2: its encoding is not certain.*UTF-8"):
        decode_text(f"id;a\nA1;{text}\n".encode(encoding), "f")


def test_utf8_that_a_spreadsheet_misread_is_mended():
    assert decode_text(FRENCH.encode().decode("cp1252").encode(), "f") == FRENCH


def test_mixed_encodings_are_refused():
    with pytest.raises(GraderError, match=r"f:4: .*mixes two encodings"):
        decode_text(FRENCH.encode() + "A3;Zoé\n".encode("cp1252"), "f")


def test_a_file_past_the_limit_is_refused(tmp_path):
    (tmp_path / "a").write_bytes(b"x" * 70_001)
    assert len(read_text(tmp_path / "a", 70_001)) == 70_001
    with pytest.raises(GraderError, match="larger than the limit"):
        read_text(tmp_path / "a", 70_000)


@given(st.binary(max_size=60))
def test_any_bytes_give_clean_text_or_a_message(content):
    try:
        text = decode_text(content, "f")
    except GraderError as error:
        assert error.remedy
    else:
        assert not {"\0", "\r"} & set(text)


@pytest.mark.parametrize("text", ["X;É.;3", "Ø = 6 mm"])
def test_a_lone_initial_or_diameter_sign_is_enough(text):
    assert decode_text(text.encode("cp1252"), "file") == text
