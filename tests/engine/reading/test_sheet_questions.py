"""What a sheet leaves open is asked for, and `--set` answers it.

At 20 cm, 20 dBm into 3 dBi gives 0.0397 mW/cm2.
"""

from pathlib import Path

import pytest
from made_reports import evaluated

from rfcomply.engine import evaluate

HEAD = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"


@pytest.fixture
def run(cli):
    def evaluate_text(text, *options):
        Path("a.csv").write_text(text, encoding="utf-8")
        return evaluated(cli, "a.csv", *options)

    return evaluate_text


def ratio(result):
    return result["evaluations"][0]["ratio"]


def test_a_label_that_names_no_one_band_is_asked_for_its_frequency(run):
    text = "Type,EIRP (dBm),r (cm)\nLTE Band 2/12,23,20\n"
    assert [question["key"] for question in run(text)["questions"]] == ["frequency"]
    assert ratio(run(text, "--set", "frequency=699 MHz")) == pytest.approx(0.0852, abs=1e-4)


def test_a_setting_reaches_a_radio_and_holds_over_one_for_all(run):
    text = f"{HEAD}\n802.11b,2412,20,,20\n802.11g,2412,17,,20\nBLE,2402,10,,20\n"
    (question,) = [item for item in run(text)["questions"] if "BLE" in item["transmitters"]]
    assert question["key"] == "gain"
    found = run(text, "--set", "WLAN 2.4 GHz:gain=3 dBi", "--set", "gain=0 dBi")
    assert ratio(found) == pytest.approx(0.0397 + 0.00199, abs=1e-4)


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


def test_an_unclear_note_is_a_question_and_no_test(run):
    text = f"{HEAD}\n802.11n,2437,27,6.51,20\nNote: MIMO is supported.\n"
    found = run(text)
    (question,) = found["questions"]
    assert (question["answer"], found["markets"][0]["owed"]) == ('--set "antennas=…"', [])
    assert run(text, "--set", "antennas=1")["verdict"] == "pass"


def test_a_note_that_derives_a_column_adds_nothing(run):
    table = f"{HEAD.replace('Gain', 'Directional gain')}\n802.11n,2437,27,6.51,20\n"
    note = "Note: Directional gain = Gant + 10 log(2) for 2TX MIMO"
    assert run(table + note)["cautions"] == []
    assert run(f"{table}{note} = 12 dBi")["verdict"] == "inconclusive"
    assert run(table.replace("Directional", "Antenna") + note)["verdict"] == "inconclusive"


def test_a_row_of_column_totals_is_no_transmitter(run):
    rows = "A,2412,20,3,20\nB,5500,20,3,20\n"
    assert ratio(run(f"{HEAD}\n{rows}Total,7912,40,6,40\n")) == pytest.approx(0.0794, abs=1e-4)
    chains = run(f"{HEAD}\n{rows}Total,5500,40,6,20\n")
    assert chains["verdict"] == "fail"


@pytest.mark.parametrize(("decibels", "expected"), [("3.01", 0.0794), ("-3.01", 0.01985)])
def test_a_duty_factor_in_decibels(run, decibels, expected):
    found = run(f"{HEAD},Duty Factor (dB)\nA,2412,20,3,20,{decibels}\n")
    assert ratio(found) == pytest.approx(expected, abs=1e-4)


def test_a_duty_of_one_percent_may_mean_all_the_time(run):
    text = f"{HEAD},Duty cycle (%)\nA,2412,36,3,20,1\n"
    assert [question["key"] for question in run(text)["questions"]] == ["duty_cycle"]
    assert run(text, "--set", "duty_cycle=1 %")["verdict"] == "pass"
    assert run(text, "--set", "duty_cycle=100 %")["verdict"] == "fail"


def test_a_chosen_column_stays_a_power_for_each_chain(run):
    text = "Frequency (MHz),Pout per chain (dBm),Antennas,Gain (dBi),Distance (cm)\n2412,20,2,0,20"
    chosen = run(text, "--column", "Pout per chain (dBm)=power")
    assert ratio(chosen) == pytest.approx(2 * 2 * 0.0199, abs=1e-3)


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("Effective radiated power (W)", "erp"),
        ("Equivalent isotropically radiated power (dBm)", "eirp"),
        ("SAR Limitation (mW)", "claimed threshold"),
    ],
)
def test_ordinary_wordings(run, header, key):
    found = run(f"Frequency (MHz),Distance (cm),Power (mW),Gain (dBi),{header}\n915,20,9000,3,1\n")
    assert any(f"'{header}': read as {key}" in entry["text"] for entry in found["reading"])


def test_a_name_is_a_transmitter_before_it_is_a_mode(run):
    rows = "Main,Link,2412,20,3,20\nBooster,Main,5500,30,9,20\n"
    assert run(f"Name,{HEAD}\n{rows}", "--set", "Main:gain=1 dBi")["verdict"] == "fail"


def test_a_set_tolerance_replaces_that_of_the_cell(run):
    found = run(f"{HEAD}\nA,2412,17±6,3,20\n", "--set", "tune_up=3 dB")
    assert ratio(found) == pytest.approx(0.0397, abs=1e-4)


def test_the_least_separation_in_millimetres_is_the_distance(run):
    text = "Mode,Frequency (MHz),Power (mW),Gain (dBi),Min. Distance (mm)\nA,2412,2,0,5\n"
    assert run(text)["verdict"] == "pass"


@pytest.mark.parametrize(("power", "verdict"), [(13, "inconclusive"), (-3, "pass")])
def test_a_nearer_distance_in_a_note_is_judged_by_the_rules_for_it(tmp_path, power, verdict):
    """At 5 mm and 2437 MHz the FCC exempts 2.75 mW, whatever the antenna's gain."""
    (path := tmp_path / "t.csv").write_text(
        "Mode,Frequency (MHz),Max Power (dBm),Gain (dBi),Distance (cm)\n"
        f"WLAN,2437,{power},-9,20\nNote: the device may also be worn at 5 mm from the body\n"
    )
    assert evaluate(path, market="us").verdict == verdict
