"""Each region of a dish is given at its worst frequency in a range."""

import pytest

from support import one, ruleset, tx


def test_each_region_is_at_its_own_worst_frequency():
    """At 14 GHz, 43.2 dBi from 1.2 m is an efficiency of 0.674, and 4P/A is 1.4996 mW/cm2."""
    dish = tx("14.0-14.5 GHz", "4.24 W", "25 m") | {"gain": "43.2 dBi", "diameter": "1.2 m"}
    found = one(ruleset("fcc-mpe"), **dish, efficiency="0.66")
    (near,) = (region for region in found.regions if region.title == "Near field")
    assert near.value.to("mW/cm2") == pytest.approx(0.674 * 1.4996, rel=1e-3)
    assert near.end.to("m") == pytest.approx(1.2**2 / 4 / (0.29979 / 14.5), rel=1e-3)
