"""These fixtures and settings serve every test."""

import gc
import itertools
import json
import shutil
from functools import cache
from typing import NamedTuple

import pytest
import typer
from hypothesis import settings

from rfcomply.cli.main import run
from rfcomply.engine.audit import check
from rfcomply.engine.rulebook import locations
from support import SAMPLES, edit

gc.set_threshold(200_000)  # as the command has it
typer.main.get_command = cache(typer.main.get_command)  # it builds every command on each call
settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.register_profile("full", settings.get_profile("seeded"), max_examples=200)
settings.load_profile("seeded")


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def words(self):
        """The output without its line breaks and padding."""
        return " ".join(self.out.split())


@pytest.fixture(autouse=True)
def _clean_environment(monkeypatch):
    monkeypatch.delenv("RFCOMPLY_RULES", raising=False)
    monkeypatch.delenv("RFCOMPLY_SIGNERS", raising=False)
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    monkeypatch.setenv("RFCOMPLY_DEBUG", "1")


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        with pytest.raises(SystemExit) as stopped:
            run([str(argument) for argument in arguments])
        return Run(stopped.value.code or 0, *capsys.readouterr())

    return invoke


@pytest.fixture
def atlantis(tmp_path):
    """The file of an invented jurisdiction, alone in a folder."""
    folder = tmp_path / "atlantis"
    folder.mkdir()
    return shutil.copy(SAMPLES / "format-1" / "rules" / "atlantis.yaml", folder / "atlantis.yaml")


@pytest.fixture
def later_release(cli, tmp_path, monkeypatch):
    """Makes the bundled rules those of a release that has corrected one file."""

    def release(
        ref,
        reason,
        *edits,
        leaves_out=(
            "[aceijku]*-*",
            "de-*",
            "device-classes",
            "icnirp",
            "fcc-[!mp]*",
            "[a-z][a-z]",
            "portable",
        ),
    ):
        folder = tmp_path / "release"
        monkeypatch.setattr(
            check, "ruleset_problems", lambda *_, **__: []
        )  # slow, and beside the point
        if not folder.exists():
            shutil.copytree(locations.BUNDLED, folder, ignore=shutil.ignore_patterns(*leaves_out))
            assert cli("rules", "lock", folder, "--prune").code == 0
        assert cli("rules", "revise", folder, ref, "--reason", reason).code == 0
        for old, new in edits:
            edit(folder / f"{ref.replace('@', '/')}.yaml", old, new)
        assert cli("rules", "lock", folder).code == 0
        # Under a new name, since bundled files are read only once.
        installed = shutil.copytree(folder, tmp_path / f"installed-{next(numbers)}")
        monkeypatch.setattr(locations, "BUNDLED", installed)

    numbers = itertools.count()
    return release
