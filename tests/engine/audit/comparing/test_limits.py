"""Tables of limits are compared by their values, whatever their units, rows and edges."""

from pathlib import Path

import pytest
from made_rules import save_rules


def test_a_table_that_no_formula_reads_yet_is_compared(cli):
    text = (
        "{format: 1, id: shelf, version: '1', revision: 1, kind: library, title: t, cite: c,\n"
        " evidence: primary, tiers: {general: all}, inputs: {f: frequency in MHz}, tables: [\n"
        " {id: t, cite: c, by: f, columns: {cap: mW}, rows: {general: [{f: 1 to 9, cap: 40}]}}]}"
    )
    Path("old.yaml").write_text(text)
    Path("new.yaml").write_text(text.replace("40", "10"))
    assert "stricter by 75%" in cli("rules", "diff", "old.yaml", "new.yaml").words


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("4 if body_part == 'head-body' else 4", "4 if body_part == 'head-body' else 400"),
        ("4 + 0 * R", "4"),
    ],
)
def test_a_row_of_one_frequency_is_compared_by_its_formula(cli, old, new):
    rows = '{{f: 1 to under 2, limit: 4}}, {{f: 2, limit: "{}"}}'
    assert diff_of_rows(cli, rows.format(old), rows.format(new)).code == 1


def test_a_row_split_in_two_is_no_difference(cli):
    split = "{f: 1 to 2, limit: 4}, {f: 2 to 3, limit: 4}"
    assert diff_of_rows(cli, "{f: 1 to 3, limit: 4}", split).code == 0


def test_an_edge_that_moves_is_reported_beside_a_rewritten_row(cli):
    old = "{f: 1 to 2, limit: 4}, {f: above 2 to 3, limit: 40}"
    new = '{f: 1 to under 2, limit: "min(4, 9*f)"}, {f: 2 to 3, limit: 40}'
    assert all(words in diff_of_rows(cli, old, new).words for words in ("at 2000 MHz", "900%"))


def diff_of_rows(cli, old, new):
    for name, rows in (("old", old), ("new", new)):
        table = f"id: t, cite: c, by: f, columns: {{limit: W/m2}}, rows: {{general: [{rows}]}}"
        save_rules(name, "GHz", f"tables: [{{{table}}}]")
    return cli("rules", "diff", "old.yaml", "new.yaml")


def test_limits_are_compared_across_units_and_band_edges(cli):
    words = cli("rules", "diff", "fcc-mpe", "eu-1999-519").words
    assert "general, 400-1500 MHz: s_limit f/1500 mW/cm2 → f/200 W/m2, stricter by 25%" in words
