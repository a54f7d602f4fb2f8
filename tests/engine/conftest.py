"""These fixtures serve the tests of several folders of the engine."""

import json
from pathlib import Path

import pytest
from made_reports import WRITERS, write_report

from rfcomply.engine.base import spool
from rfcomply.engine.judging import rows
from rfcomply.engine.reading.streams import partitions, sources
from support import MPE


@pytest.fixture
def small_parts(monkeypatch):
    """Make a short table go through several parts, partitions and scratch files."""
    monkeypatch.setattr(sources, "_HEAD_LINES", 4)
    monkeypatch.setattr(sources, "WHOLE_ROWS", 4)
    monkeypatch.setattr(sources, "PART_CHARACTERS", 900)
    monkeypatch.setattr(sources, "PART_ROWS", 15)
    monkeypatch.setattr(partitions, "PARTITION_ROWS", 20)
    monkeypatch.setattr(spool, "MEMORY_BYTES", 4000)
    monkeypatch.setattr(rows, "BLOCK", 5000)


@pytest.fixture(params=["pdf", "docx"])
def ruled_report(request, tmp_path):
    """Write a report with ruled tables, once as PDF and once as Word."""
    return lambda *parts: write_report(tmp_path, request.param, parts)


@pytest.fixture
def evaluate_content(cli):
    """Run `evaluate` on the text of a file, or on a list of transmitters."""

    def run(content, *flags, name="d.csv", **keys):
        if isinstance(content, list):
            name, content = "d.json", json.dumps({"transmitters": content, **keys})
        Path(name).write_text(content, encoding="utf-8")
        return cli("evaluate", name, "--format", "json", *(flags or MPE))

    return run


@pytest.fixture(params=WRITERS)
def any_report(request, tmp_path):
    """Write a report, once in each format."""
    return lambda *parts: write_report(tmp_path, request.param, parts)


@pytest.fixture
def text_report(tmp_path):
    return lambda *parts: write_report(tmp_path, "txt", parts)


@pytest.fixture
def copy_without_examples(cli, tmp_path, monkeypatch):
    """Copy fcc-mpe@2020 to mine@1, and return its file."""
    cli("rules", "new", "mine@1", "--from", "fcc-mpe@2020", "-o", "my")
    monkeypatch.setenv("RFCOMPLY_RULES", "my")
    path = tmp_path / "my/mine/1.yaml"
    path.write_text(path.read_text().partition("\nexamples:")[0] + "\n")  # a correction breaks them
    return path


@pytest.fixture
def exhibit(cli, tmp_path):
    """Write the exhibit of a device in one format, and return its path."""

    def write(source, kind, *options, code=0):
        if isinstance(source, dict):
            (tmp_path / "d.json").write_text(json.dumps(source))
            source = "d.json"
        done = cli("report", source, "-o", f"out.{kind}", *options)
        assert done.code == code, done.err
        return tmp_path / f"out.{kind}"

    return write
