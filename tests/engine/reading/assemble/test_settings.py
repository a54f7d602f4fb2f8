"""What a file leaves open is asked for, and `--set` answers it.

At 20 cm, 20 dBm into 3 dBi gives 0.0397 mW/cm2.
"""

from pathlib import Path

import pytest
from made_positions import AUX, FAR, MAIN, NEAR, SUMMED, sums
from made_tables import HEAD, first_ratio
from pytest import approx

from support import MPE


def test_a_label_that_names_no_one_band_is_asked_for_its_frequency(evaluate_csv):
    text = "Type,EIRP (dBm),r (cm)\nLTE Band 2/12,23,20\n"
    assert [question["key"] for question in evaluate_csv(text)["questions"]] == ["frequency"]
    assert first_ratio(evaluate_csv(text, "--set", "frequency=699 MHz")) == pytest.approx(
        0.0852, abs=1e-4
    )


def test_a_setting_reaches_a_radio_and_holds_over_one_for_all(evaluate_csv):
    text = f"{HEAD}\n802.11b,2412,20,,20\n802.11g,2412,17,,20\nBLE,2402,10,,20\n"
    (question,) = [
        item for item in evaluate_csv(text)["questions"] if "BLE" in item["transmitters"]
    ]
    assert question["key"] == "gain"
    found = evaluate_csv(text, "--set", "WLAN 2.4 GHz:gain=3 dBi", "--set", "gain=0 dBi")
    assert first_ratio(found) == pytest.approx(0.0397 + 0.00199, abs=1e-4)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("gian=2 dBi", "not a device key"),
        ("gain=2", "unit"),
        ("Nobody:gain=2 dBi", "no transmitter or radio"),
        ("A:checked=000000", "leave out the name"),
        ("gain", "is not [NAME:]KEY=VALUE"),
    ],
)
def test_a_wrong_setting_is_refused(cli, setting, message):
    Path("a.csv").write_text(f"{HEAD}\nA,2412,20,3,20\n")
    done = cli("evaluate", "a.csv", "--set", setting)
    assert (done.code, message in done.err) == (2, True)


def test_a_name_is_a_transmitter_before_it_is_a_mode(evaluate_csv):
    rows = "Main,Link,2412,20,3,20\nBooster,Main,5500,30,9,20\n"
    assert evaluate_csv(f"Name,{HEAD}\n{rows}", "--set", "Main:gain=1 dBi")["verdict"] == "fail"


def test_a_set_tolerance_replaces_that_of_the_cell(evaluate_csv):
    found = evaluate_csv(f"{HEAD}\nA,2412,17±6,3,20\n", "--set", "tune_up=3 dB")
    assert first_ratio(found) == pytest.approx(0.0397, abs=1e-4)


def test_set_reaches_every_position_or_one(evaluate_content):
    done = evaluate_content([MAIN, AUX], *MPE, "--set", "Main:eirp=1500 mW")
    assert sums(done) == approx({"top": NEAR / 2 + FAR, "left": FAR / 2 + NEAR}, rel=1e-4)
    flags = ("--set", "Aux at top:distance=20 cm", "--set", "Aux:distance=40 cm")
    done = evaluate_content([MAIN, AUX], *MPE, *flags)
    assert sums(done) == {"top": SUMMED, "left": approx(2 * FAR, rel=1e-4)}
    done = evaluate_content([MAIN, AUX], *MPE, "--distance", "20 cm")
    assert sums(done) == {"top": SUMMED, "left": SUMMED}
