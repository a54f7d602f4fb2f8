"""The radios that transmit simultaneously are summed, each with its worst mode."""

import math

import pytest

from rfcomply.engine import load_ruleset
from support import at_ratio, judge, tx


def test_a_ruleset_without_a_sum_does_not_pass_a_group(atlantis):
    text = atlantis.read_text()
    atlantis.write_text(text[: text.index("simultaneous:")])
    source = tx("2 GHz", "1 mW", "1 m")
    found = judge(load_ruleset("atlantis", rules=atlantis.parent), source, source, tier="divers")
    assert found.verdict == "inconclusive"
    assert "no rule for simultaneous transmission" in found.groups[0].reason


def test_a_radio_enters_a_sum_with_its_worst_mode():
    found = judge("fcc-mpe", at_ratio(0.2, radio="r"), at_ratio(0.6, radio="r"), at_ratio(0.3))
    (group,) = found.groups
    assert (group.members, group.ratio) == (("r", "t2"), pytest.approx(0.9))
    assert group.sums[0].terms[0].transmitter == "t1"
    assert group.values["min_distance"].value == pytest.approx(100 * math.sqrt(0.9))


@pytest.mark.parametrize(("share", "verdict"), [(0.3, "inconclusive"), (0.6, "fail")])
def test_a_sum_with_an_unknown_member_fails_only_if_the_rest_does(share, verdict):
    found = judge("fcc-mpe", at_ratio(share), at_ratio(share), tx("0.1 MHz", "1 mW", "1 m"))
    assert found.groups[0].verdict == found.verdict == verdict
