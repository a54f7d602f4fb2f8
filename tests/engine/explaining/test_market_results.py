"""A market's result has the rulesets that were tried, and the tests that agree with them."""

import pytest

from rfcomply.engine import evaluate, load_device
from support import WORN_RADIO, XKB, device, tx


def test_the_required_tests_agree_with_the_results_that_are_shown():
    """5 mW is over the threshold of 2021, and within the older exclusion."""
    result = evaluate(device(tx("2450 MHz", "5 mW", "5 mm"), WORN_RADIO), market="us")
    (shown,) = result.shown
    undecided = [entry.name for entry in shown.transmitters if entry.verdict != "pass"]
    assert undecided == [item.transmitter for item in result.markets[0].owed] == ["t1"]


def test_by_default_a_portable_keeps_its_mpe_figures_first():
    found = evaluate(load_device(XKB)).to_dict()
    first = found["evaluations"][0]
    assert (first["ruleset"]["id"], first["verdict"]) == ("fcc-mpe", "inconclusive")
    assert first["ratio"] == pytest.approx(0.5664, rel=1e-3)
    assert "within 20 cm" in first["reason"]
    assert (found["verdict"], found["markets"][0]["evaluation"]) == ("pass", 2)
