import datetime
import math
import zipfile

import openpyxl
import pytest

from rfcomply.engine import evaluate, load_device
from support import refusal, ruleset

# Both rows radiate 100 mW at 20 cm; the limits are 1 and 0.6 mW/cm2.
DENSITY = 100 / (4 * math.pi * 400)
RATIOS = [DENSITY, DENSITY / 0.6]
HEADER = "Name,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
CLEAN = f"{HEADER}\nA,2450,20.5,-0.5,20\nB,900,18,2,20\n"


@pytest.fixture
def table(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    def write(rows, merged=(), formats=None, second=None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        for cell, pattern in (formats or {}).items():
            book.active[cell].number_format = pattern
        for row in second or ():
            (book["Two"] if "Two" in book else book.create_sheet("Two")).append(row)
        book.save(path := tmp_path / "t.xlsx")
        return path

    return write


def ratios(path, **options):
    found = evaluate(load_device(path, **options), ruleset("fcc-mpe")).evaluations[0]
    return [item.ratio for item in found.transmitters]


FORMS = {
    "clean": CLEAN,
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=|\r\n" + CLEAN.replace(",", "|"),
    "tabs and capitals": CLEAN.replace(",", "\t").upper(),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "title, empty rows, notes": (
        f"RF exposure, by the lab\n\n{CLEAN},,,,\nNote: at 25 C, see annex\n"
    ),
    "a repeated header and a total": f"{CLEAN[:-14]}{HEADER}\n{CLEAN[-14:]}Total,,,,\n",
    "transposed": (
        "Parameter,A,B\n"
        "Frequency (MHz),2450,900\nPower (dBm),20.5,18\nGain (dBi),-0.5,2\nR (cm),20,20\n"
    ),
    "transposed, with a column of units": (
        "Title\nFrequency:,2450,900,(MHz)\nPower,20.5,18,dBm\nG,−0.5,2,dBi\nDistance,20,20,cm\n"
    ),
    "units in the cells": "f,P,G,R\n2.45GHz,100 mw,1 numeric,200mm\n900 MHz,0.1 Watts,0dBi,0.2 m\n",
    "a second header row": (
        "Freq,Output Power,,Gain,d\n"
        "(MHz),(dBm),(mW),(dBi),(cm)\n2450,20,100,0,20\n900,20,100,0,20\n"
    ),
    "units said twice": CLEAN.replace("\nA,", "\n,MHz,dBm,dBi,cm\nA,"),
    "a channel in its range": (
        "Frequency range (MHz),Channel Freq. (MHz),EIRP at 3m (mW),R (cm)\n"
        "2412-2462,2437,100,≥20\n900-928,915,100,>20\n"
    ),
    "label, value and unit above the table": (
        "Model:,X1,Tune-up tolerance:,10,dB\nAntenna gain: PCB\nFrequency range: 900-2500 MHz\n"
        "f (MHz),EIRP (mW),R (cm)\n2450,10,20\n900,10,20\nTested by:,the lab\n"
    ),
    "above a transposed table": "Distance = 20 cm\nf (MHz),2450,900\nEIRP (mW),100,100\n",
    "titles with numbers": f"Power table 2024\nPower density at 20 cm\nDevice 1\n{CLEAN}",
    "keys": "frequency_ghz,power_w,gain_numeric,distance_m\n2.45,0.1,1,0.2\n0.9,0.1,1,0.2\n",
    "a band as the frequency": (
        "Band,EIRP [mW],Distance / cm\nBluetooth,100,20\n900-930 MHz,100,20\n"
    ),
    "distance in a header": (
        "Freq. (MHz),EIRP (mW),Pd at 20cm (mW/cm²)\n2450,100,0.02\n900,100,0.02\n"
    ),
    "distance above the table": "Distance: 20 cm\nf (MHz),EIRP (mW)\n2450,100\n900,100\n",
    "two forms in a cell": (
        "f (MHz),P (mW),Gain,R (cm)\n2450,50.119,1.995(3dBi),20\n900,10,10(10dBi),20\n"
    ),
    "a tolerance in the cell": (
        "f (MHz),Measured power (dBm),Tune-up tolerance (dBm),G (dBi),R (cm)\n"
        "2450,19.2,19.0±1,0,20\n900,17,18+/-2,0,20\n"
    ),
    "maximum tune-up power counts once": (
        "f (MHz),Output Power (dBm),Tolerance (dB),Max tune-up power (dBm),G (dBi),R (cm)\n"
        "2450,19.5,1,20,0,20\n900,19,1,,0,20\n"
    ),
    "EIRP as a result, or as the input": (
        "f (MHz),P (mW),G (dBi),EIRP (mW),R (cm)\n2450,10,10,100,20\n900,,,100,20\n"
    ),
    "percent in the header": "f (MHz),EIRP (W),Duty Cycle %,R (cm)\n2450,10,1,20\n900,0.1,N/A,20\n",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_forms_of_one_table(table, text):
    assert ratios(table(text)) == pytest.approx(RATIOS, rel=1e-4)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(table, encoding):
    path = table("f (MHz),EIRP (µW),R (cm)\r\n2450,1e5,20\r\n900,1e5,20\r\n", encoding)
    assert ratios(path) == pytest.approx(RATIOS)


def test_another_code_page_is_named_or_noted(table):
    path = table(CLEAN.replace("A,", "Радио,"), "cp1251")
    assert "read as cp1251" in load_device(path).reading[0].text
    assert load_device(path, encoding="cp1251").transmitters[0].name == "Радио"
    assert "unknown encoding" in refusal(load_device, path, encoding="klingon")


def with_column(header, *cells):
    return "".join(
        f"{row},{cell}\n" for row, cell in zip(CLEAN.splitlines(), (header, *cells), strict=True)
    )


REFUSALS = [
    (with_column("Power (mW)", 112, 36), "'Power (dBm)' gives 18 but 'Power (mW)' gives 36"),
    (with_column("EIRP (dBm)", 20, 26), "the other inputs give a lower value"),
    (with_column("Tune-up tolerance (dBm)", 1, 1), "a power or a tolerance"),
    (with_column("Pd at 30 cm (W/m2)", 1, 1), "they disagree"),
    (with_column("Device", "x", ""), "the device is not named"),
    (with_column("Device", "x", "y"), "contains 2 devices"),
    (with_column("Tier", "general", "occupational"), "both 'general' and 'occupational'"),
    (CLEAN.replace("(dBm)", "(dB)"), "could be dBm or dBW"),
    (CLEAN.replace(" (dBm)", ""), "(cell C2): power needs a unit"),
    (CLEAN.replace("20.5", "20,5"), "(cell F2): this cell has no header"),
    (CLEAN.replace("A,", '"A,'), "cannot parse"),
    (CLEAN + "C,,,,\n", "t.csv:4 (cell A4): frequency is missing"),
    (CLEAN + "C;900;18;2;20\n", "frequency is missing"),
    (CLEAN.replace("B,", "A,"), "the name of two transmitters"),
    ('f (MHz),EIRP (mW)\n"24,110",1\n', "24,110 could be 24110 or 24.110"),
    ("f (MHz);EIRP (mW)\n2450;1.000\n", "1.000 could be 1000 or 1.000"),
    (CLEAN + "WLAN 802.11n HT20 MIMO,TBD,TBD,TBD,TBD\n", "'TBD' is not a number"),
    (CLEAN + "WLAN 802.11n HT20 MIMO,,,,\n", "--skip-row 4"),
    ("VHF,150,47,0,20\n" + CLEAN, "numbers above the header"),
    (with_column("Power (dBm)", 20.5, 18), "two columns are headed"),
    (CLEAN.replace("20.5", "20(21)"), "not the same power"),
    ("f (MHz);EIRP (mW)\n2450;5.000\n2.4G;1\n", "5.000 could be"),
    ("a,b\n1,2\n", "no frequency column"),
    (HEADER, "the table has no rows"),
    ("", "the file is empty"),
    (HEADER + "\nA,1,1,1,1" * 20_001, "over the limit of 20,000 rows"),
]


@pytest.mark.parametrize(("text", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_refusals(table, text, message):
    assert message in refusal(load_device, table(text))


def test_a_row_can_be_skipped_by_its_number(table):
    assert ratios(table(CLEAN + "PASS\n"), skip_rows=[4]) == pytest.approx(RATIOS)


def test_radios_without_a_name_are_not_one_radio(table):
    assert load_device(table(with_column("Radio", "#REF!", "#REF!"))).groups


def test_the_command_says_how_it_read_each_column(cli, table):
    path = table(with_column("PA boost (dB)", 10, 10).replace("Name", "Colour") + "Note: made up\n")
    done = cli("evaluate", path, "--column", "pa boost (db)=tune_up", "--format", "json")
    assert done.json["evaluations"][0]["transmitters"][0]["ratio"] == pytest.approx(10 * DENSITY)
    for told in (
        "'Colour': not applied",
        "'PA boost (dB)': read as tune_up in dB",
        "row 4: Note: made up",
    ):
        assert told in done.err
    assert cli("evaluate", path, "--column", "PA boost (dB)=ignore").code == 0
    assert "no header" in cli("evaluate", path, "--column", "Typo=ignore").err


@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.xlsx"])
def test_every_template_is_the_same_device(cli, name):
    for path in (name, "t.yaml"):
        cli("init", path)
    assert ratios(name) == pytest.approx(ratios("t.yaml"))


ROWS = [["Radio", "Mode", "f (MHz)", "EIRP (W)", "Duty cycle (%)", "R (cm)"]]


class TestWorkbooks:
    def test_merged_cells_percent_formats_and_a_title(self, workbook):
        rows = [
            ["Power table"],
            *ROWS,
            ["WLAN", "a", 2450, 0.4, 0.25, 20],
            [None, "b", 900, 0.4, 25],
        ]
        path = workbook(rows, ["A1:F1", "A3:A4", "F3:F4"], {"E3": "0%"})
        assert ratios(path) == pytest.approx(RATIOS)
        assert [(t.name, t.radio) for t in load_device(path).transmitters] == [
            ("a", "WLAN"),
            ("b", "WLAN"),
        ]

    def test_a_section_row_and_a_fraction(self, workbook):
        rows = [*ROWS, ["2.4 GHz WLAN"], ["WLAN", "a", 2450, 0.4, 0.25, 20]]
        assert ratios(workbook(rows, ["A2:F2"], {"E3": "# ?/?"})) == pytest.approx([DENSITY])

    def test_a_radio_that_cannot_be_read(self, workbook):
        assert "no stored value" in refusal(
            load_device, workbook([*ROWS, ["=Z1", "a", 2450, 1, 10, 20]])
        )

    def test_a_stored_number_is_no_thousands(self, workbook):
        path = workbook([["f (GHz)", "EIRP (W)", "R (cm)"], [2.412, "0,1", 20]])
        assert ratios(path) == pytest.approx([DENSITY])

    @pytest.mark.parametrize(
        ("cell", "message"),
        [
            ("=1/4", "no stored value"),
            (datetime.date(2024, 1, 4), "a date"),
            ("#DIV/0!", "not a number"),
        ],
    )
    def test_cells_that_hold_no_number(self, workbook, cell, message):
        text = refusal(load_device, workbook([*ROWS, ["r", "a", 2450, 1, cell, 20]]))
        assert "(cell E2)" in text
        assert message in text

    def test_sheets(self, workbook):
        path = workbook(
            [*ROWS, ["r", "a", 2450, 1, 10, 20]], second=[*ROWS, ["r", "a", 900, 1, 10, 20]]
        )
        assert "choose one with --sheet" in refusal(load_device, path)
        assert ratios(path, sheet="two") == pytest.approx(RATIOS[1:])
        assert "no sheet 'Three'" in refusal(load_device, path, sheet="Three")

    def test_damage_and_size(self, tmp_path, workbook):
        (path := tmp_path / "bad.xlsx").write_text(CLEAN)
        assert "not a readable workbook" in refusal(load_device, path)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/workbook.xml", " " * 50_000_001)
        assert "over the limit of 50 MB" in refusal(load_device, path)
        assert "20,000 rows" in refusal(load_device, workbook([[1]] * 20_001))
