"""An input that a row lacks is taken from the nearest caption or description that has it."""

import pytest
from made_reports import (
    HEADER,
    LTE,
    NEW_PAGE,
    REVISIONS,
    WLAN,
    account_text,
    evaluated,
    market_ratio,
    reviewed,
    wrong,
)


def test_captions_and_the_distance_come_from_the_lines_around_a_table(cli, ruled_report):
    def short(*rows):
        return [row[:4] + row[5:] for row in (HEADER, *rows)]

    path = ruled_report(
        "The separation distance is 20 cm.", "WLAN", short(WLAN), "WWAN", short(LTE)
    )
    found = reviewed(cli, path)
    assert (len(found["claims"]), wrong(found)) == (4, [])


def test_the_frequency_may_stand_in_the_caption_alone(cli, ruled_report):
    wlan, lte = ([row[:1] + row[2:] for row in (HEADER, mode)] for mode in (WLAN, LTE))
    found = reviewed(cli, ruled_report("WLAN 2437 MHz", wlan, "LTE 824 MHz", lte))
    assert (len(found["claims"]), wrong(found)) == (4, [])


def test_a_radio_that_only_the_description_has_is_evaluated_too(cli, ruled_report):
    """14 dBm into 0 dBi at 20 cm is 0.004997 mW/cm2, against 915 / 1500."""
    path = ruled_report("LoRa: 915 MHz, 14 dBm", NEW_PAGE, REVISIONS, [HEADER, WLAN])
    asked = evaluated(cli, path)["questions"]
    assert {name for question in asked for name in question["transmitters"]} == {"LoRa"}
    found = evaluated(cli, path, "--set", "LoRa:gain=0 dBi", "--distance", "20 cm")
    assert found["evaluations"][0]["ratio"] == pytest.approx(0.0397 + 0.004997 / 0.61, abs=1e-4)


def test_one_frequency_stands_for_radios_of_one_band_alone(cli, ruled_report):
    def code(name):
        rows = [[row[0], *row[2:]] for row in (HEADER, WLAN, [name, *WLAN[1:]])]
        return cli("evaluate", ruled_report("Frequency: 2412-2462 MHz. See below.", rows)).code

    assert (code("BLE"), code("LoRa")) == (0, 3)


SHORT_HEADER = ["Mode", "Power\n(dBm)", "Power density\n(mW/cm2)"]


def test_inputs_come_from_the_description_and_the_method(cli, any_report):
    path = any_report(
        "Operating frequency: 2412-2462 MHz",
        "Antenna gain: 3 dBi",
        NEW_PAGE,
        "The antenna is at least 20 cm away from the body of the user.",
        [SHORT_HEADER, ["802.11b", "20", "0.0397"], ["802.11g", "17", "0.0199"]],
    )
    found = evaluated(cli, path)
    assert (found["verdict"], found["cautions"], found["questions"]) == ("pass", [], [])
    assert market_ratio(found) == pytest.approx(0.0397, abs=1e-4)
    assert all(value in account_text(found) for value in ("gain 3 dBi", "distance 20 cm"))
    assert (len(reviewed(cli, path)["claims"]), wrong(reviewed(cli, path))) == (2, [])


def test_each_radio_takes_its_own_description(cli, any_report):
    """BLE: 10 mW into 0 dBi is 0.00199 mW/cm2. LoRa: 0.0397 against 902 / 1500."""
    path = any_report(
        "BLE frequency: 2402-2480 MHz",
        "BLE antenna gain: 0 dBi",
        "LoRa frequency: 902-928 MHz",
        "LoRa antenna gain: 3 dBi",
        "Separation distance: 20 cm",
        [SHORT_HEADER, ["BLE", "10", "0.00199"], ["LoRa", "20", "0.0397"]],
    )
    assert market_ratio(evaluated(cli, path)) == pytest.approx(0.00199 + 0.0397 / 0.6013, abs=1e-4)
