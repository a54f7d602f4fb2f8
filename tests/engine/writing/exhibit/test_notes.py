"""An exhibit states its conditions and assumptions, with the lab's footnotes."""

import pytest
from made_reports import text_of

from support import tx


def test_a_labs_footnote_keeps_its_mark(exhibit, tmp_path):
    table = "Mode,Frequency (MHz),Power (dBm),Gain (dBi)#2,Distance (cm)\nA,2450,20,2,20\n"
    (tmp_path / "lab.csv").write_text(f"{table}#2: The gain is provided by the applicant.\n")
    text = text_of(exhibit("lab.csv", "md"))
    assert "The gain is provided by the applicant." in text
    assert text.count("#2") >= 2


@pytest.mark.parametrize(
    ("simultaneous", "expected"),
    [
        ([["WLAN", "BLE", "LTE"]], "All 3 radios may transmit simultaneously."),
        ([], "No two radios transmit simultaneously."),
        ([["WLAN", "BLE"], ["BLE", "LTE"]], "simultaneously: WLAN + BLE; BLE + LTE."),
        ([["11b", "LTE"]], "Only the following transmit simultaneously: 11b + LTE."),
    ],
)
def test_the_grouping_is_a_condition_of_the_conclusion(exhibit, simultaneous, expected):
    transmitters = [
        tx("2412 MHz", "20 dBm", "20 cm", name="11b", radio="WLAN"),
        tx("2437 MHz", "20 dBm", "20 cm", name="11g", radio="WLAN"),
        tx("2402 MHz", "4 dBm", "20 cm", name="BLE"),
        tx("1900 MHz", "23 dBm", "20 cm", name="LTE"),
    ]
    device = {"name": "Hub", "transmitters": transmitters, "simultaneous": simultaneous}
    conclusion = text_of(exhibit(device, "md")).partition("## Conditions and assumptions")[2]
    assert "WLAN transmits in one mode at a time (11b, 11g)." in conclusion
    assert expected in conclusion
