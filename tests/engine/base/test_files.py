import pytest

from rfcomply.engine.base.files import replacing, write_atomically
from support import refusal


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "out.txt").write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [item.read_text() for item in tmp_path.iterdir()] == ["old"]


def test_a_missing_folder_or_a_folder_in_the_way(tmp_path):
    assert "cannot write" in refusal(write_atomically, tmp_path / "no" / "out.txt", "x")
    assert "not a regular file" in refusal(write_atomically, tmp_path, "x")
