"""A table means the same whether it is short, long, in Parquet or in arrays.

1000 mW at 20 cm and 2450 MHz is 1000 / 5027 = 0.1989 of the limit.
"""

import csv
import random
from contextlib import nullcontext
from unittest.mock import patch

import polars as pl
import pytest

from rfcomply.engine import InputError, evaluate_columns
from rfcomply.engine.reading.streams import sample, sources

HEAD = ["Device", "Mode", "Frequency (MHz)", "EIRP (mW)", "Distance (cm)"]
CELLS = {
    "Device": ["a", "a", "b", "c"],
    "Mode": ["802.11b", "BLE", "low", "", "2x2"],
    "Frequency (MHz)": ["2450", "903/915/927", "LTE B12", "5500*"],
    "Power (dBm)": ["20", "23", "-3", "21±1", " 22 "],
    "Gain (dBi)": ["3", "-1.5", "2 (PCB)", "0"],
    "Distance (cm)": ["20", "≥25", "30"],
}
OPTIONAL_CELLS = {
    "Radio": ["", "R", "r", "W", "#REF!"],
    "Simultaneous": ["1", "1, 2", "2", "", "alone", "-"],
    "Tolerance (dB)": ["", "1", "-", "2"],
    "Duty cycle (%)": ["100", "0.5", "", "50"],
    "Ant 2 Gain (dBi)": ["", "3", "n/a"],
    "Boost (dB)": ["", "1", "14"],
    "Ratio": ["0.1", "0.2", "", "1.4"],
    "Remarks": ["", "ERP", "checked"],
}
RARE_CELLS = ["〃", " same ", "", "-", "1,5", "1.500"]
NOTES = [
    ["Note: add 12 dB"],
    ["Note: checked"],
    ["Note: MIMO"],
    ["Note: LTE: see its own report"],
    ["Note: Bluetooth: see its own report"],
    ["Total ratio: 1.3"],
    ["Total ratio: 0.3"],
    ["Total", "", "", "", "", "", "1.3"],
    ["Sum of ratios = 0.7 + 0.6 = 1.3"],
    ["This table was typed by the lab."],
    ["", "", "", ""],
]
# These may hold for only some rows, and then a long table is refused.
SECTIONS = [
    ["Cable loss: 1 dB"],
    ["Body part:", "extremity"],
    ["Tier: occupational"],
    ["WLAN 2.4 GHz"],
    ["PASS"],
    ["Simultaneous transmission: WLAN + Bluetooth"],
]
COMPARED = ("verdict", "ratio", "device_verdict", "device_ratio")


@pytest.fixture
def batch(cli, tmp_path):
    """Returns the rows of the output, or the message of a refusal."""

    def run(rows, form):
        path = tmp_path / ("t.parquet" if form == "parquet" else "t.csv")
        if form == "parquet":
            pl.DataFrame(columns_of(rows)).write_parquet(path)
        else:
            with path.open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows(rows)
        output = tmp_path / "out.parquet"
        output.unlink(missing_ok=True)
        sizes = {"_HEAD_LINES": 4, "WHOLE_ROWS": 4, "PART_CHARACTERS": 120, "PART_ROWS": 4}
        with nullcontext() if form == "short" else patch.multiple(sources, **sizes):
            done = cli("batch", path, "-o", output, "--ruleset", "fcc-mpe")
        return pl.read_parquet(output).to_dicts() if output.exists() else done.err

    return run


def columns_of(rows):
    columns = {}
    for position, header in enumerate(rows[0]):
        columns[header] = [row[position] if position < len(row) else "" for row in rows[1:]]
    return columns


def random_table(pick):
    choices = CELLS | dict(pick.sample(sorted(OPTIONAL_CELLS.items()), pick.randint(0, 3)))
    headers = list(choices)[pick.choice([0, 0, 0, 1, 2]) :]
    rows = [headers]
    for _ in range(pick.randint(6, 10)):
        rows.append([pick.choice(choices[header]) for header in headers])
    for _ in range(pick.randint(0, 2)):
        pick.choice(rows[2:])[pick.randrange(len(headers))] = pick.choice(RARE_CELLS)
    return rows


def with_stated_radios(rows):
    """Only a short table infers radios, which a column of groups rules out."""
    if "Simultaneous" in rows[0]:
        rows[1][rows[0].index("Simultaneous")] = "1"
        return rows
    return [[*rows[0], "Simultaneous"], *([*row, "1"] for row in rows[1:])]


def assert_alike(found, expected, names):
    assert not isinstance(found, str), found
    assert len(found) == len(expected)
    for row, wanted in zip(found, expected, strict=True):
        assert [row[name] for name in names] == pytest.approx([wanted[name] for name in names])


@pytest.mark.parametrize("seed", range(60))
def test_a_long_table_reads_as_a_short_one(batch, seed):
    pick = random.Random(seed)
    rows = with_stated_radios(random_table(pick))
    lines = pick.sample([*NOTES, rows[0]], pick.randint(0, 2))
    has_section = pick.random() < 0.3
    if has_section:
        lines.append(pick.choice(SECTIONS))
    for line in lines:
        rows.insert(pick.choice([0, len(rows), pick.randrange(2, len(rows))]), line)
    short, long = batch(rows, "short"), batch(rows, "long")
    if isinstance(short, str):
        assert isinstance(long, str)
    elif not (has_section and "for only some rows" in long):
        assert_alike(long, short, ("line", "device", "name", "cautions", *COMPARED))


@pytest.mark.parametrize("seed", range(30))
def test_parquet_and_arrays_read_as_a_short_table(batch, seed):
    rows = with_stated_radios(random_table(random.Random(seed)))
    short = batch(rows, "short")
    assert_alike(batch(rows, "parquet"), short, COMPARED)
    columns = {"Device": "all"} | columns_of(rows)  # Arrays are summed only by a device
    if any(row["error"] for row in short):
        with pytest.raises(InputError):
            evaluate_columns(columns, "fcc-mpe")
        return
    found = evaluate_columns(columns, "fcc-mpe")
    frame = pl.DataFrame({name: found[name].tolist() for name in COMPARED})
    assert_alike(frame.fill_nan(None).to_dicts(), short, COMPARED)


@pytest.mark.parametrize("seed", range(15))
def test_without_stated_radios_a_long_table_is_never_more_lenient(batch, seed):
    rows = random_table(random.Random(seed))
    for short, long in zip(batch(rows, "short"), batch(rows, "long"), strict=True):
        assert long["ratio"] == pytest.approx(short["ratio"])
        assert (long["device_ratio"] or 0) >= (short["device_ratio"] or 0) * (1 - 1e-9)
        assert long["device_verdict"] != "pass" or short["device_verdict"] == "pass"


def test_a_radio_inferred_from_the_first_rows_is_not_given_to_the_others(batch):
    modes = ["802.11b", "802.11g", "802.11n", "LTE", "BLE", "Zigbee", "LoRa"]
    rows = [["d", mode, "2450", "1000", "20"] for mode in modes]
    assert batch([HEAD, *rows], "long")[0]["device_ratio"] == pytest.approx(7 * 0.1989, rel=1e-3)


def devices(count=8, mode="802.11b"):
    return [[f"d{number}", mode, "2450", "1000", "20"] for number in range(count)]


def verdicts(rows):
    return [row["device_verdict"] for row in rows]


@pytest.mark.parametrize("form", ["short", "long", "parquet"])
class TestEachForm:
    @pytest.mark.parametrize(
        ("note", "verdict"),
        [
            ("Tune-up: 3 dB", "pass"),  # 0.1989 times 2
            ("Tune-up: 9 dB", "inconclusive"),  # and times 7.9
            ("LTE: see its own report", "inconclusive"),
            ("WLAN: see the last page", "pass"),
        ],
    )
    def test_a_note_below_is_weighed_for_every_row(self, batch, form, note, verdict):
        assert verdicts(batch([HEAD, *devices(), [note]], form)) == [verdict] * 8

    def test_a_radio_far_down_answers_a_note(self, batch, form):
        rows = [*devices(mode="BLE"), ["x", "LTE", "2450", "1000", "20"], *devices(mode="BT")]
        assert set(verdicts(batch([HEAD, *rows, ["LTE: see its own report"]], form))) == {"pass"}

    def test_a_total_over_the_limit_stops_its_own_device(self, batch, form):
        rows = devices()
        rows.insert(6, ["Total ratio: 1.3"])
        assert (
            verdicts(batch([HEAD, *rows], form)) == ["pass"] * 5 + ["inconclusive"] + ["pass"] * 2
        )

    def test_a_ditto_under_a_dash_is_refused(self, batch, form):
        rows = [[*row, "1"] for row in devices()]
        rows[6][-1], rows[7][-1] = "-", "〃"
        found = batch([[*HEAD, "Tolerance (dB)"], *rows], form)
        assert "nothing above it" in found[-1]["error"]

    def test_a_decimal_comma_far_down_reaches_the_first_row(self, batch, form):
        rows = devices(20)
        rows[0][3], rows[-1][3] = "9.000", "0,5"
        assert "could be 9000 or 9.000" in batch([HEAD, *rows], form)[0]["error"]

    def test_a_cell_far_down_puts_its_header_in_doubt(self, batch, form):
        rows = [[*row[:4], "0.2"] for row in devices()]
        rows[5][-1] = "3"
        found = batch([[*HEAD[:4], "Test distance (m)"], *rows], form)
        assert verdicts(found) == ["inconclusive"] * 8

    def test_a_number_under_band_names_the_band(self, batch, form):
        """The 850 MHz band starts at 814 MHz, where the limit is 814 / 1500."""
        head = ["Device", "Mode", "Band (MHz)", "EIRP (mW)", "Distance (cm)"]
        rows = [[*row[:2], "850", *row[3:]] for row in devices()]
        assert batch([head, *rows], form)[0]["ratio"] == pytest.approx(0.3666, rel=1e-3)


@pytest.mark.parametrize("form", ["short", "long"])
def test_one_frequency_is_in_doubt_beside_another_kind_of_radio_far_down(batch, form):
    rows = [[*row[:2], *row[3:]] for row in [*devices(), *devices(1, "LTE"), *devices(9, "11g")]]
    found = batch([["Frequency: 2450 MHz"], [*HEAD[:2], *HEAD[3:]], *rows], form)
    assert set(verdicts(found)) == {"inconclusive"}


def test_a_number_in_an_array_under_band_names_the_band():
    table = {"Band (MHz)": [850], "eirp_mw": 1000, "distance_cm": 20}
    assert evaluate_columns(table, "fcc-mpe")["ratio"] == pytest.approx([0.3666], rel=1e-3)


def test_a_cell_far_down_an_array_puts_its_header_in_doubt():
    table = {"frequency_mhz": 2450, "eirp_mw": 1000, "Test distance (m)": [0.2] * 3000 + [3]}
    assert set(evaluate_columns(table)["verdict"]) == {"inconclusive"}


def test_notes_are_limited_but_a_repeated_plain_one_counts_once(batch, monkeypatch):
    monkeypatch.setattr(sample, "MAX_TEXT_ROWS", 3)
    assert verdicts(batch([HEAD, *devices(), *[["Note: checked"]] * 9], "long")) == ["pass"] * 8
    notes = [[f"Note {number}: checked"] for number in range(9)]
    assert "notes and totals among the rows" in batch([HEAD, *devices(), *notes], "long")
