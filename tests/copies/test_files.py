import io
import zipfile
from pathlib import Path

import pytest

from grader.common.errors import GraderError
from grader.copies import limits
from grader.copies.files import read_copies


def copy_file(copy_id="", length="0.3"):
    return f"id: {copy_id}\nanswers:\n  u-rod.Lf: {length}\n"


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def names(findings):
    return sorted(Path(finding.source).name for finding in findings)


HANDED_IN = {
    "A10.yaml": copy_file(),
    "A2.yaml": copy_file(),
    "scans/a2.PDF": "%PDF",
    "scans/A2-p2.jpg": "",
    "scans/A3.pdf": "%PDF",
    "broken.yaml": "id: [",
    "empty.json": "",
    "essay.docx": zipped({"[Content_Types].xml": "<a/>"}),
    "program.exe": b"MZ\0\0\x90\xff\x01",
    ".DS_Store": b"\0",
    "~$a.xlsx": b"\0",
    "__MACOSX/._A2.yaml": b"\0",
}


@pytest.mark.parametrize("files", [HANDED_IN, {"class.zip": zipped(HANDED_IN)}], ids=["folder", "zip"])
def test_every_file_is_accounted_for(read_files, files):
    batch = read_files(files)
    assert [(copy.id, Path(copy.scan).name) for copy in batch.copies] == [("A2", "a2.PDF"), ("A10", "")]
    assert names(batch.rejected) == ["A3.pdf", "broken.yaml", "empty.json", "essay.docx", "program.exe"]
    assert (len(batch.scans), len(batch.skipped)) == (2, 3)
    assert not any("fault in grader" in finding.message for finding in batch.rejected)


def test_a_missing_path_stops_the_run(concours, tmp_path):
    with pytest.raises(GraderError, match="no such file"):
        read_copies(concours, [tmp_path / "absent"])


def test_an_empty_folder_is_rejected(concours, tmp_path):
    assert read_copies(concours, [tmp_path]).rejected[0].message == "holds no answer files."


def test_a_file_given_twice_is_read_once(concours, tmp_path):
    (tmp_path / "a.yaml").write_text(copy_file("A"), "utf-8")
    batch = read_copies(concours, [tmp_path, tmp_path / "a.yaml"])
    assert (len(batch.copies), batch.rejected) == (1, [])


def test_neither_of_two_different_copies_is_chosen(read_files):
    batch = read_files({"a.yaml": copy_file("A"), "b.yaml": copy_file("A", "0.6"), "c.yaml": copy_file("C")})
    assert [copy.id for copy in batch.copies] == ["C"]
    assert names(batch.rejected) == ["a.yaml", "b.yaml"]
    assert "b.yaml" in batch.rejected[0].message


def test_the_same_copy_twice_counts_once(read_files):
    batch = read_files({"a.yaml": copy_file("A"), "b.csv": "id,Lf\nA,0.3\n"})
    assert (len(batch.copies), names(batch.rejected)) == (1, ["b.csv:2"])


def test_moodle_folders_give_ids_and_join_a_students_files(read_files):
    first, second = "Candidat Zoé_501_assignsubmission_file_", "Candidat 2_502_assignsubmission_file"
    files = {
        f"{first}/ex1.yaml": copy_file(),
        f"{first}/ex3.yaml": "answers:\n  NTU: 2\n",
        f"{first}/photo.jpg": "",
        f"{second}/work.zip": zipped({"ex1.txt": "Exercice 1\nLf = L/2 = 0,3 m\n"}),
    }
    batch = read_files({"class.zip": zipped(files)})
    found = {copy.id: (copy.name, len(copy.answers), bool(copy.scan)) for copy in batch.copies}
    assert found == {
        "Candidat Zoé_501": ("Candidat Zoé", 2, True),
        "Candidat 2_502": ("Candidat 2", 1, False),
    }
    assert not batch.rejected


def test_a_folder_for_each_student(read_files):
    batch = read_files(
        {"A1/answers.yaml": copy_file(), "A2/answers.yaml": copy_file(), "B/B7.yaml": copy_file()}
    )
    assert [copy.id for copy in batch.copies] == ["A1", "A2", "B7"]


def test_working_that_holds_a_table_of_results_is_working(read_files):
    (copy,) = read_files(
        {"A1.md": "Nom: Candidat 1\nExercice 1\nLf = 0,3 m\n\n| m | M |\n| 7,56 | 4,66 |\n"}
    ).copies
    assert copy.origins["u-rod.Lf"][0].number == 3


def test_a_zip_that_unpacks_past_the_limit_is_refused_unread(read_files):
    content = bytearray(zipped({"a.yaml": copy_file()}))
    size = content.rindex(b"PK\x01\x02") + 24
    content[size : size + 4] = (limits.UNPACKED_BYTES + 1).to_bytes(4, "little")
    assert "unpacks to more than the limit" in read_files({"a.zip": bytes(content)}).rejected[0].message


def test_a_damaged_zip_does_not_stop_the_rest(read_files):
    batch = read_files({"a.zip": zipped({"a.yaml": copy_file()})[:40], "b.yaml": copy_file()})
    assert (len(batch.copies), names(batch.rejected)) == (1, ["a.zip"])


@pytest.mark.parametrize(
    "files",
    [
        {"A1/ex1.txt": "Lf = 0,3 m", "A1/ex3.txt": "NUT = 2", "A2/ex1.txt": "Lf = 0,3 m"},
        {"A1/devoir.txt": "Lf = 0,3 m\nExercice 3\nNUT = 2", "A2/mes réponses.txt": "Lf = 0,3 m"},
        {"A1/ex1.txt": "Lf = 0,3 m", "A1/ex3.txt": "NUT = 2", "A2/copie.csv": "id;Lf\n;0,3"},
        {"x/ex1.txt": "Lf = 0,3 m", "x/ex3.txt": "Code : A1\nNUT = 2", "y/ex1.txt": "Code : A2\nLf = 0,3 m"},
    ],
)
def test_a_students_folder_is_one_copy(read_files, files):
    batch = read_files(files)
    assert ({copy.id: len(copy.answers) for copy in batch.copies}, batch.rejected) == ({"A1": 2, "A2": 1}, [])


def test_a_student_whose_folder_is_empty_is_named(read_files):
    batch = read_files(
        {"A1/.DS_Store": "", "b.zip": zipped({"A2/": "", "A3/": "", "A3/a.yaml": copy_file()})}
    )
    assert names(batch.skipped) == [".DS_Store", "A1", "A2"]


def test_two_files_with_one_number_on_the_disk_are_two_copies(concours, tmp_path):
    (tmp_path / "A1.yaml").write_text(copy_file(), "utf-8")
    (tmp_path / "A2.yaml").hardlink_to(tmp_path / "A1.yaml")
    assert [copy.id for copy in read_copies(concours, [tmp_path]).copies] == ["A1", "A2"]


def test_ids_that_differ_by_their_zeros_are_reported(read_files):
    (warning,) = read_files({"a.yaml": copy_file("17"), "b.yaml": copy_file("017")}).warnings
    assert "zeros" in warning.message


def test_a_formatted_document_is_not_read_as_working(read_files):
    batch = read_files({"a.txt": r"{\rtf1 Lf = 0,3 m}", "b.docx": zipped({"[Content_Types].xml": "<a/>"})})
    assert ["Save it as plain text" in each.message for each in batch.rejected] == [True, True]


def test_a_notice_is_no_copy_but_a_blank_copy_is_one(read_files):
    notice = "Déposez ici vos copies avant 17 h, une par personne, sous votre matricule."
    batch = read_files(
        {"README.txt": notice, "Lisez-moi.md": notice, "A1.txt": "Exercice 1", "notes.txt": "id: A2"}
    )
    assert [copy.id for copy in batch.copies] == ["A1", "A2"]
    assert (names(batch.skipped), names(batch.warnings)) == (["Lisez-moi.md", "README.txt"], ["A1.txt"])


def test_results_or_a_students_folder_make_a_notice_a_copy(read_files):
    batch = read_files({"consignes.txt": "NUT = 2", "A1/README.md": "Rien.", "A2/README.md": "Rien."})
    assert sorted(copy.id for copy in batch.copies) == ["A1", "A2", "consignes"]
    assert names(batch.warnings) == ["consignes.txt"]
