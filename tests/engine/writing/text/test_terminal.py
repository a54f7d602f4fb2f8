"""The user's names stay plain text, and are folded to the width of the terminal."""

import csv
import io

import pytest

from support import HOSTILE_NAME, tx, write_device


def test_long_names_fold_and_no_figure_is_cut(cli, tmp_path):
    path = write_device(tmp_path / "d.json", tx("2402-2480 MHz", "1 nW", "1 m", name="n" * 200))
    lines = cli("evaluate", path).out.splitlines()
    assert max(map(len, lines)) <= 80
    assert any(line.count("7.958e-12") == 2 for line in lines)


def test_names_stay_text_in_the_terminal_in_csv_and_in_json(cli, tmp_path):
    path = write_device(
        tmp_path / "d.json", tx("1 GHz", "1 W", "1 m", name=HOSTILE_NAME), name=HOSTILE_NAME
    )
    out = cli("evaluate", path).out
    assert "[red]x[/red] \\x1b[2J" in out
    assert "\x1b" not in out
    (row,) = csv.DictReader(io.StringIO(cli("evaluate", path, "--format", "csv").out))
    assert row["name"].startswith("'=1+1")
    assert float(row["limit (mW/cm2)"]) == pytest.approx(2 / 3)
    assert cli("evaluate", path, "--format", "json").json["device"] == HOSTILE_NAME
