"""Every cell, table and quantity of a file is in the list of how it was read."""

import json
import math
import random
import tempfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_reports import HEADER, LIMITS, REVISIONS, account_text, evaluated
from made_tables import random_tables, written
from openpyxl.utils.cell import range_boundaries

from rfcomply.engine import evaluate, load_device

LINES = [
    "Note: tolerance 1.5 dB",
    "Tested at 25 C by the lab",
    "Antenna type: whip",
    "Limit: 1 mW/cm2",
]


@given(random_tables(), st.lists(st.sampled_from(LINES), unique=True), st.booleans())
def test_no_cell_is_missing_from_the_account(table, lines, is_above):
    body, notes = [list(table), *zip(*table.values(), strict=True)], [[line] for line in lines]
    rows = notes + body if is_above else body + notes
    with tempfile.TemporaryDirectory() as folder:
        account = evaluate(load_device(written(folder, rows))).to_dict()["reading"]
    spans = [range_boundaries(entry["cells"]) for entry in account if entry["cells"]]
    for line, cells in enumerate(rows, 1):
        for column in (column for column, cell in enumerate(cells, 1) if cell):
            assert any(
                top <= line <= bottom and left in (None, column) for left, top, _, bottom in spans
            )
    assert all(text in json.dumps(account, ensure_ascii=False) for text in [*lines, *table])


def _random_report(chance):
    """Return its parts, the quantities in its lines, and its number of tables."""
    gain, power = chance.randint(11, 59) / 10, chance.randint(101, 199) / 10
    density = 10 ** ((gain + power) / 10) / (4 * math.pi * 400)
    results = [HEADER, ["802.11b", "2437", f"{power}", f"{gain}", "20", f"{density:.5f}", "1"]]
    others = [
        LIMITS,
        REVISIONS,
        [["Item", "Alpha", "Beta"], ["X", "1.25", "77.5"], ["Y", "2.25", "78.5"]],
        [["Mode", "Frequency (MHz)", "Power (dBm)"], ["802.11g", "2462", "9.25"]],
    ]
    tables = [results, *chance.sample(others, chance.randint(0, len(others)))]
    sentences = [
        ("The adapter supplies {}.", "W"),
        ("Channel spacing: {}", "kHz"),
        ("The cable is {} long.", "m"),
        ("Receiver sensitivity: -{}", "dBm"),
        ("Spare antenna gain: {}", "dBi"),
        ("A value of {} was seen.", "mW"),
        ("The ripple is {} at most.", "dB"),
        ("Humidity: {}", "%"),
    ]
    parts, quantities = [[f"Table {n}", table] for n, table in enumerate(tables, 1)], []
    for sentence, unit in chance.choices(sentences, k=chance.randint(3, 20)):
        quantities.append(f"{chance.randint(1001, 9999) / 1000:.3f}")
        parts.append([sentence.format(f"{quantities[-1]} {unit}")])
    chance.shuffle(parts)
    return [part for group in parts for part in group], quantities, tables


@pytest.mark.parametrize("seed", range(8))
def test_every_table_and_quantity_is_in_the_list_of_what_was_read(cli, any_report, seed):
    parts, quantities, tables = _random_report(random.Random(seed))
    found = evaluated(cli, any_report(*parts))
    assert [quantity for quantity in quantities if quantity not in account_text(found)] == []
    of_tables = ("read: ", "read for ", "not read: ", "limits of ", "read as text: ")
    places = set()
    for entry in found["reading"]:
        is_of_a_value = entry["text"].startswith("read: ") and entry["text"].count(":") > 1
        if entry["text"].startswith(of_tables) and not is_of_a_value:
            places.add(entry["cells"])
    assert len(places) == len(tables)
