"""A sheet is read whatever its layout, and is refused if it contradicts itself."""

import pytest
from made_tables import (
    CLEAN,
    CLEAN_DENSITY,
    CLEAN_HEADER,
    CLEAN_RATIOS,
    HEAD,
    first_ratio,
    mpe_ratios,
    with_column,
)

from rfcomply.engine import load_device
from support import refusal

FORMS = {
    "clean": CLEAN,
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=|\r\n" + CLEAN.replace(",", "|"),
    "tabs and capitals": CLEAN.replace(",", "\t").upper(),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "title, empty rows, notes": (
        f"RF exposure, by the lab\n\n{CLEAN},,,,\nNote: at 25 C, see annex\n"
    ),
    "a repeated header and a total": f"{CLEAN[:-14]}{CLEAN_HEADER}\n{CLEAN[-14:]}Total,,,,\n",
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
def test_every_layout_of_one_table_gives_the_same_ratios(csv_file, text):
    assert mpe_ratios(csv_file(text)) == pytest.approx(CLEAN_RATIOS, rel=1e-4)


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
    (CLEAN_HEADER, "the table has no rows"),
    ("", "the file is empty"),
    (CLEAN_HEADER + "\nA,1,1,1,1" * 20_001, "over the limit of 20,000 rows"),
]


@pytest.mark.parametrize(("text", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_a_contradictory_or_incomplete_table_is_refused(csv_file, text, message):
    assert message in refusal(load_device, csv_file(text))


def test_a_row_can_be_skipped_by_its_number(csv_file):
    assert mpe_ratios(csv_file(CLEAN + "PASS\n"), skip_rows=[4]) == pytest.approx(CLEAN_RATIOS)


def test_the_command_says_how_it_read_each_column(cli, csv_file):
    path = csv_file(
        with_column("PA boost (dB)", 10, 10).replace("Name", "Colour") + "Note: made up\n"
    )
    done = cli("evaluate", path, "--column", "pa boost (db)=tune_up", "--format", "json")
    assert done.json["evaluations"][0]["transmitters"][0]["ratio"] == pytest.approx(
        10 * CLEAN_DENSITY
    )
    for told in (
        "'Colour': not applied",
        "'PA boost (dB)': read as tune_up in dB",
        "row 4: Note: made up",
    ):
        assert told in done.err
    assert cli("evaluate", path, "--column", "PA boost (dB)=ignore").code == 0
    assert "no header" in cli("evaluate", path, "--column", "Typo=ignore").err


def test_a_row_of_column_totals_is_no_transmitter(evaluate_csv):
    rows = "A,2412,20,3,20\nB,5500,20,3,20\n"
    assert first_ratio(evaluate_csv(f"{HEAD}\n{rows}Total,7912,40,6,40\n")) == pytest.approx(
        0.0794, abs=1e-4
    )
    chains = evaluate_csv(f"{HEAD}\n{rows}Total,5500,40,6,20\n")
    assert chains["verdict"] == "fail"
