"""These fixtures write the tables and workbooks that the tests of reading open."""

from pathlib import Path

import pytest
from made_reports import evaluated
from made_workbooks import ods, xls, xlsx

from rfcomply.engine import evaluate, load_device
from support import ruleset


@pytest.fixture
def judge_csv(tmp_path):
    """Evaluate the text of a CSV file from Python, and return the result."""

    def result(text, rules="fcc-mpe", encoding="utf-8", **options):
        (path := tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return evaluate(load_device(path, **options), ruleset(rules))

    return result


@pytest.fixture
def evaluate_csv(cli):
    """Evaluate the text of a CSV file with the command, and return its JSON."""

    def evaluate_text(text, *options):
        Path("a.csv").write_text(text, encoding="utf-8")
        return evaluated(cli, "a.csv", *options)

    return evaluate_text


@pytest.fixture
def csv_file(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture(params=[xlsx, xls, ods])
def workbook(request, tmp_path):
    def write(*pages):
        path = tmp_path / f"t.{request.param.__name__}"
        request.param(path, pages)
        return path

    return write
