"""The conclusion of an exhibit claims no more than the result shows."""

import pytest
from made_reports import text_of

from support import EXAMPLES, MPE, XKB, tx


@pytest.mark.parametrize(
    ("source", "options", "code"),
    [
        (EXAMPLES / "vhf-mobile.yaml", (), 1),
        (XKB, ("--ruleset", "fcc-exemption"), 3),
        (XKB, (*MPE, "--strict"), 3),
        (EXAMPLES / "products/earbuds.yaml", ("--market", "ca"), 3),
        ({"transmitters": [{"frequency": "1 kHz", "power": "1 W"}]}, (), 3),
        ({"transmitters": [{"frequency": "1 GHz", "measured_sar": "2 W/kg"}]}, (), 1),
    ],
)
def test_only_a_pass_complies(exhibit, source, options, code):
    assert "complies" not in text_of(exhibit(source, "html", *options, code=code))


def test_a_station_is_not_classed_as_mobile(exhibit):
    assert "Mobile" not in text_of(exhibit(EXAMPLES / "amateur-station.yaml", "md"))
    fixed = {"mounting": "fixed", "transmitters": [tx("900 MHz", "1 W", "3 m")]}
    assert "Mobile" not in text_of(exhibit(fixed, "md", "--market", "us,ca,eu"))


def test_distance_is_offered_only_where_it_is_the_remedy(exhibit):
    """10 W reaches 1 mW/cm2 at 28.21 cm. Within 20 cm, 24 dBm needs SAR whatever the formula."""
    over = {"transmitters": [tx("2450 MHz", "10 W", "20 cm")]}
    assert "met from a distance of 28.21 cm" in text_of(exhibit(over, "md", code=1))
    unplaced = {"transmitters": [{"frequency": "2450 MHz", "power": "24 dBm", "gain": "0 dBi"}]}
    assert "met from" not in text_of(exhibit(unplaced, "md", code=3))
    text = text_of(exhibit(unplaced, "md", "--distance", "20 cm"))
    assert "reached at 4.471 cm. This method applies only from 20 cm." in text


def test_a_sum_within_the_limit_is_not_called_a_failure(exhibit):
    text = text_of(exhibit(EXAMPLES / "amateur-station.yaml", "md", "--market", "eu", code=1))
    assert ("≤ 1. Fail" in text, "> 1. Fail" in text) == (False, True)
