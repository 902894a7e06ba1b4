import pytest

from grader.copies.files import read_copies


@pytest.fixture
def read_files(concours, tmp_path):
    """Write files into a folder, and read the folder."""

    def read(files, exam=None, **options):
        folder = tmp_path / "class"
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_copies(exam or concours, [folder], **options)

    return read
