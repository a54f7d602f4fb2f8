"""Bundled files are spared their validation only while they are as they were shipped."""

import hashlib
import shutil

from rfcomply.engine import load_ruleset
from rfcomply.engine.base.documents import read_document
from rfcomply.engine.base.validation import schema, schema_problems
from rfcomply.engine.rulebook import locations
from support import edit, refusal


def listed_hashes():
    lines = (locations.BUNDLED / locations.VALIDATED).read_text().splitlines()
    return {name: sha256 for sha256, name in map(str.split, lines)}


def installed_copy(tmp_path, monkeypatch):
    folder = shutil.copytree(locations.BUNDLED, tmp_path / "installed")
    monkeypatch.setattr(locations, "BUNDLED", folder)
    return folder


def test_the_list_of_validated_files_is_current():
    folder = locations.BUNDLED
    paths = [folder / "rules.lock", *folder.glob("*/*.yaml"), *folder.glob("superseded/*/*.yaml")]
    hashes = {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in paths
    }
    assert listed_hashes() == hashes, "run 'make validated'"


def test_every_listed_file_passes_its_validation(tmp_path, monkeypatch):
    names = sorted(listed_hashes().keys() - {"rules.lock"})
    folder = installed_copy(tmp_path, monkeypatch)
    (folder / locations.VALIDATED).unlink()
    assert schema_problems(read_document(folder / "rules.lock").root, schema("lock")) == []
    for name in names:
        root = read_document(folder / name).root
        ruleset = load_ruleset(f"{root['id']}@{root['version']}#{root['revision']}")
        assert not any(file.is_validated for file in ruleset.files)


def test_a_bundled_file_that_was_edited_is_validated(tmp_path, monkeypatch):
    folder = installed_copy(tmp_path, monkeypatch)
    edit(folder / "fcc-mpe" / "2020.yaml", "\ntitle:", "\ntitel:")
    assert "unknown key 'titel'" in refusal(load_ruleset, "fcc-mpe@2020")


def test_beside_another_lock_every_file_is_validated(tmp_path, monkeypatch):
    assert load_ruleset("fcc-mpe").file.is_validated
    lock = installed_copy(tmp_path, monkeypatch) / "rules.lock"
    lock.write_bytes(lock.read_bytes() + b"\n")
    assert not load_ruleset("fcc-mpe").file.is_validated
