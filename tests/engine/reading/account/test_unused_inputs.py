"""A description that means more exposure than a report's results stops a pass."""

import pytest
from made_reports import HEADER, NEW_PAGE, REVISIONS, WLAN


@pytest.mark.parametrize(
    "description",
    [
        ["2.2 Link", "Frequency: 915 MHz", "Maximum output power: 30 dBm"],
        ["The LoRa transmitter at 915 MHz has an output of 30 dBm."],
        [[["Frequency range", "LoRa: 902-928 MHz"], ["Max power", "LoRa: 30 dBm"]]],
        [[["Antenna type", "Dish"], ["Antenna gain", "20 dBi"]]],
        [[["Product", "Headset"], ["Separation distance", "5 mm"]]],
        ["Antenna gain: 24,5 dBi"],
        ["Output power: 5,000 mW"],
        ["Acme Limited's LoRa link at 915 MHz has an EIRP of 30 dBm/1 W."],
    ],
    ids=["lines", "sentence", "radios", "gain", "distance", "comma", "thousands", "radiated"],
)
def test_a_description_with_more_exposure_stops_a_pass(cli, ruled_report, description):
    report = ruled_report(*description, NEW_PAGE, REVISIONS, [HEADER, WLAN])
    done = cli("evaluate", report, "--format", "json")
    assert (done.code, "text-differs" in done.out) == (3, True)


def test_a_description_that_fits_raises_no_doubt(cli, ruled_report):
    rows = [["Rated power", "60 W"], ["Output power", "WLAN: 19,45 dBm"], ["Antenna gain", "3 dBi"]]
    rule = "LTE at 1.5 GHz is excluded below 1500 mW."
    path = ruled_report(rows, rule, NEW_PAGE, REVISIONS, [HEADER, WLAN])
    assert cli("evaluate", path, "--strict").code == 0
