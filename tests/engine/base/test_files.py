"""A file is written whole, or the old one is left as it was."""

import pytest

from rfcomply.engine.base.files import replacing, write_atomically
from support import refusal


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "out.txt").write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [item.read_text() for item in tmp_path.iterdir()] == ["old"]


def test_a_missing_folder_or_a_folder_in_the_way_is_refused(tmp_path):
    assert "cannot write" in refusal(write_atomically, tmp_path / "no" / "out.txt", "x")
    assert "not a regular file" in refusal(write_atomically, tmp_path, "x")


def test_a_file_that_is_open_in_word_is_kept_and_named(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    (path := tmp_path / "exhibit.docx").write_text("old")
    monkeypatch.setattr(type(path), "replace", refuse)
    assert "close it in Word" in refusal(write_atomically, path, "new")
    assert [item.read_text() for item in tmp_path.iterdir()] == ["old"]
