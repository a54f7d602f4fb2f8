"""These fixtures give the audit tests rule files that they may edit."""

import shutil
from pathlib import Path

import pytest
from made_rules import MARKET_FILES

from rfcomply.engine.rulebook import locations
from support import edit


@pytest.fixture
def my_copy(cli, tmp_path, monkeypatch):
    """Copy fcc-mpe@2020 to mine@1, in a folder that every command reads, and return its file."""
    assert cli("rules", "new", "mine@1", "--from", "fcc-mpe@2020", "-o", "my").code == 0
    monkeypatch.setenv("RFCOMPLY_RULES", "my")
    return tmp_path / "my" / "mine" / "1.yaml"


@pytest.fixture
def checkouts(cli):
    """Copy some bundled rules to the folders a and b, and edit those in b."""

    def make(*edits, kept=MARKET_FILES):
        paths = set()
        for pattern in kept.split():
            paths.update(locations.BUNDLED.glob(pattern))
        for name in "ab":
            Path(name).mkdir()
            for path in paths:
                copy = shutil.copytree if path.is_dir() else shutil.copy
                copy(path, Path(name, path.name))
        for file, old, new in edits:
            edit(Path("b", file), old, new)

    return make
