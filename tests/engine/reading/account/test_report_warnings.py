"""Some of what a report says beside its results stops a pass, and the rest must not.

At 20 cm, 29 dBm into 6 dBi gives 0.629 mW/cm2, and 30 dBm into 9 dBi gives 1.580.
"""

import pytest
from made_reports import HEADER, WLAN, evaluated, reviewed, write_report, wrong

STRONG = ["802.11a", "5180", "29", "6", "20", "0.629", "1.000"]
BLE = ["BLE", "2402", *STRONG[2:]]
LTE = ["LTE Band 2", "1850", *STRONG[2:]]
FAR = ["802.11a", "5785", "30", "10", "50", "0.318", "1.000"]
EXCLUSION = ["Mode", "Frequency (MHz)", "Power (mW)", "Distance (mm)", "Result", "Limit"]


@pytest.fixture
def made(tmp_path):
    return lambda *parts: write_report(tmp_path, "md", parts)


def table(*labelled_cells):
    return [list(cells) for cells in zip(*labelled_cells, strict=True)]


def row(*more, density):
    start = [("Mode", "WLAN"), ("Frequency (MHz)", "2437"), ("Distance (cm)", "20")]
    return table(*start, *more, ("Power density (mW/cm2)", density))


FAILS = {
    "mistyped-eirp": [
        row(("Power (dBm)", "30"), ("Gain (dBi)", "9"), ("EIRP (dBm)", "29"), density="0.158")
    ],
    "hotspot": [
        [
            ["Position", "Frequency (MHz)", "Reported SAR 1g (W/kg)"],
            ["Head", "1880", "0.45"],
            ["Hotspot", "1880", "1.95"],
        ]
    ],
    "never-is-not-transitive": [
        [HEADER, STRONG, BLE, LTE],
        "WLAN and BLE cannot transmit simultaneously.",
        "BLE and LTE cannot transmit simultaneously.",
    ],
    "no-restriction": [
        [HEADER, STRONG, BLE],
        "There is no restriction on simultaneous transmission.",
    ],
    "other-devices": [
        [HEADER, STRONG, BLE],
        "It must not transmit simultaneously with any other transmitter.",
    ],
    "limit-as-formula": [
        [
            ["Mode", "Frequency (MHz)", "EIRP (dBm)", "Distance (cm)", "Limit (mW/cm2)"],
            ["LoRa", "915", "38", "20", "f/1500"],
        ]
    ],
    "thousands": ["Frequency: 915 MHz", "Output power: 5 100 mW", "Gain: 0 dBi", "Distance: 20 cm"],
    "numbered-headings": ["## Radio 1", [HEADER, STRONG], "## Radio 2", [HEADER, STRONG]],
    "numbered-cells": [[["Antenna", *HEADER], ["0", *STRONG], ["1", *STRONG]]],
    "round-result": [
        "## Bluetooth",
        "Frequency: 2402 MHz",
        "Power: 10 dBm",
        "Gain: 7 dBi",
        "Distance: 20 cm",
        "Power density: 0.0100 mW/cm2",
        "Limit: 1.0 mW/cm2",
        "## DTS",
        "Frequency: 2412 MHz",
        "Power: 30 dBm",
        "Gain: 7 dBi",
        "Distance: 20 cm",
        "Power density: 0.9971 mW/cm2",
        "Limit: 1.0 mW/cm2",
    ],
}
STOPS = {
    "tolerance-left-out": [
        row(
            ("Target power (dBm)", "30"),
            ("Tolerance (dB)", "2"),
            ("Gain (dBi)", "6"),
            density="0.792",
        )
    ],
    "directional-gain-left-out": [
        row(
            ("Power (dBm)", "30"),
            ("Antenna gain (dBi)", "3"),
            ("Directional gain (dBi)", "9"),
            density="0.397",
        )
    ],
    "more-radios": [
        [HEADER, ["Wi-Fi AP", *STRONG[1:]], ["Wi-Fi mesh", *STRONG[1:]]],
        "Both radios transmit simultaneously.",
    ],
    "many-modules": [[HEADER, STRONG], "Twelve identical modules all transmit at the same time."],
    "mhz-or-ghz": [
        [["Mode", "Frequency", "EIRP (W)", "Distance (cm)"], ["VHF", "72.5", "3", "20"]]
    ],
    "powers-by-channel": [
        "Conducted power (Unit: dBm)",
        [["Mode", "Low", "High"], ["802.11a", "33.1", "33.6"]],
        "Results",
        [HEADER, STRONG],
    ],
    "manual": [[HEADER, FAR], "The manual states that 20 cm shall be kept from all persons."],
    "nearer": [[HEADER, STRONG], "The user can be as close as 5 cm to the antenna."],
    "ticked-as-portable": ["Device category: ☒ Portable ☐ Mobile", [HEADER, STRONG]],
    "another-radio": [
        [HEADER, WLAN],
        "The LTE modem gives a power density of 0.44 mW/cm2 (limit 0.466).",
    ],
    "another-ratio": [[HEADER, WLAN], "For the LTE modem the MPE ratio is 0.98."],
    "adverse": [[HEADER, WLAN], "The device does not comply when the modem is active."],
    "test-required": [[HEADER, WLAN], "SAR measurement is required for the handset."],
    "wider-range": [
        "Frequency range: 450-960 MHz",
        [HEADER, ["UHF", "960", "30", "4", "20", "0.4997", "0.640"]],
    ],
    "long-paragraph": [[HEADER, WLAN], "This is a sentence. " * 300 + "LoRa output power: 40 dBm"],
}
PASSES = {
    "total-pages": ["Total pages: 12", [HEADER, WLAN]],
    "unticked": ["Device category: ☐ Portable ☒ Mobile", [HEADER, STRONG]],
    "revised": ["Antenna gain corrected from 15 dBi to 6 dBi.", [HEADER, STRONG]],
    "a-rule-requires": [[HEADER, WLAN], "If the threshold is exceeded, a SAR test is required."],
    "all-counted": [[HEADER, WLAN, ["BLE", *WLAN[1:]]], "Both radios transmit simultaneously."],
    "combinations": [
        [HEADER, STRONG, BLE],
        [["No.", "Configuration", "Supported"], ["1", "WLAN + BLE", "No"]],
    ],
    "limit-alone": [
        "Frequency: 915 MHz",
        "Power: 20 dBm",
        "Gain: 3 dBi",
        "Distance: 20 cm",
        "The limit is 0.61 mW/cm2.",
    ],
    "field-in-a-line": [
        "EN 62311",
        "Frequency: 2437 MHz",
        "Power: 20 dBm",
        "Gain: 3 dBi",
        "Distance: 0.2 m",
        "E = 12.23 V/m",
    ],
    "formula": ["With d = 20 cm: S = 0.000199 × P × G", [HEADER, WLAN]],
    "merged-total": [
        [
            [*HEADER, "Ratio"],
            [*WLAN, "0.0397"],
            ["BLE", *WLAN[1:], "0.0397"],
            ["Total"] * 7 + ["0.0794"],
        ]
    ],
    "time-slots": [[HEADER, ["GSM 850 (1 Tx slot)", "824", "33", "2", "20", "0.0786", "0.549"]]],
    "wrist": [
        "KDB 447498 D01",
        "The device is worn on the wrist.",
        [EXCLUSION, ["BLE", "2480", "15.85", "5", "4.99", "7.5"]],
    ],
    "bound": ["KDB 447498 D01", [EXCLUSION, ["BLE", "2480", "4", "≤8", "0.787", "3.0"]]],
}


@pytest.mark.parametrize("parts", FAILS.values(), ids=FAILS)
def test_a_report_over_the_limit_fails_however_it_is_worded(cli, made, parts):
    assert evaluated(cli, made(*parts))["verdict"] == "fail"


@pytest.mark.parametrize("parts", STOPS.values(), ids=STOPS)
def test_text_that_may_mean_more_exposure_stops_a_pass_with_a_question(cli, made, parts):
    found = evaluated(cli, made(*parts))
    assert (found["verdict"], bool(found["questions"])) == ("inconclusive", True)


@pytest.mark.parametrize("parts", PASSES.values(), ids=PASSES)
def test_harmless_text_stops_no_pass_and_no_value_is_called_wrong(cli, made, parts):
    found = reviewed(cli, made(*parts))
    assert (found["verdict"], wrong(found)) == ("pass", [])


def test_a_limit_in_two_units_is_not_the_power(cli, made):
    line = "The EIRP is 1.35 dBm (1.36 mW), which is below the level of 20 mW (13 dBm)."
    found = evaluated(cli, made("EN 62479", "Frequency: 2440 MHz", line))
    assert found["evaluations"][-1]["ratio"] == pytest.approx(1.365 / 20, rel=1e-2)


def test_one_warning_quotes_every_value_that_it_stands_for(cli, made):
    path = made("Output power: 50 W", "Peak output power: 10 W", [HEADER, WLAN])
    (question,) = evaluated(cli, path)["questions"]
    assert all(value in question["message"] for value in ("50 W", "10 W"))


@pytest.mark.parametrize("flags", [("--set", "gain=3 dBi"), ("--distance", "200 mm")])
def test_a_setting_that_changes_nothing_keeps_the_reported_result(cli, made, flags):
    path = made([HEADER, [*WLAN[:5], "3.97", "1.0"]])
    assert evaluated(cli, path, *flags)["verdict"] == "inconclusive"
    assert evaluated(cli, path, "--set", "gain=0 dBi")["verdict"] == "pass"


def test_printed_results_that_fail_in_their_sum_stop_a_pass(cli, any_report):
    rows = [HEADER, [*WLAN[:5], "0.6", "1.0"], ["BLE", *WLAN[1:5], "0.6", "1.0"]]
    assert cli("evaluate", any_report(rows)).code == 3
