"""An inconclusive result says what is missing."""

import math

import pytest

from support import one


def test_a_missing_input_is_named_and_the_other_values_are_given():
    found = one("fcc-mpe", frequency="407-470 MHz", power="30 W", gain="8 dBi")
    assert (found.verdict, found.reason) == ("inconclusive", "distance is missing")
    expected = math.sqrt(30_000 * 10**0.8 / (4 * math.pi * 407 / 1500))
    assert found.values["min_distance"].value == pytest.approx(expected)
    assert (
        one("fcc-mpe", frequency="1 GHz", power="1 W", distance="1 m").reason == "gain is missing"
    )
