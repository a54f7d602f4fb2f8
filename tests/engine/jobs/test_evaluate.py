"""`evaluate` judges a device by the chosen rules, even by those of an invented country."""

import math

import pytest

from rfcomply.engine import evaluate, load_ruleset
from support import at_ratio, caution_ids, device, edit, judge, one, refusal, tx


def test_an_invented_jurisdiction_needs_no_python(atlantis):
    rules = load_ruleset("atlantis", rules=atlantis.parent)
    source = tx("2 GHz", "1 W", "24 in")
    found = judge(rules, source, source, tier="swimmers")
    flux = 1000 / (2 * math.pi * 4)
    assert found.transmitters[0].values["power_density"] == (pytest.approx(flux), "uW/cm2")
    assert found.transmitters[0].ratio == pytest.approx(flux / 100)
    assert caution_ids(found.transmitters[0]) == {"tide"}
    assert (found.verdict, found.ratio) == ("fail", pytest.approx(2 * math.sqrt(flux / 100)))
    assert found.groups[0].values["min_distance"].to("ft") == pytest.approx(2 * found.ratio)
    assert judge(rules, source, source, tier="divers").verdict == "pass"
    assert "it has: swimmers, divers" in refusal(judge, rules, source)


@pytest.mark.parametrize("limit", ["-50", "0", "1 / 0", "sqrt(-1)", "1e200 * 1e200", "none"])
def test_a_broken_limit_gives_no_pass(atlantis, limit):
    edit(atlantis, "ceiling: 400", f"ceiling: {limit}")
    rules = load_ruleset("atlantis", rules=atlantis.parent)
    found = one(rules, "divers", **tx("2 GHz", "1 mW", "1 m"))
    assert (found.verdict, found.ratio) == ("inconclusive", None)
    assert found.reason


def test_touching_the_body_is_valid_but_no_far_field():
    found = one("fcc-mpe", **tx("2450 MHz", "1 nW", "0 mm"))
    assert (found.verdict, "portable" in caution_ids(found)) == ("inconclusive", True)


@pytest.mark.parametrize(
    ("version", "verdict"), [("1996", "fail"), ("2013", "fail"), ("2020", "pass")]
)
def test_the_version_decides_whether_a_value_exactly_at_the_limit_passes(version, verdict):
    assert one(f"fcc-mpe@{version}", **at_ratio(1)).verdict == verdict
    found = judge(f"fcc-mpe@{version}", at_ratio(0.3), at_ratio(0.7))
    assert (found.verdict, found.ratio) == (verdict, 1)


def test_an_argument_beats_the_file_which_beats_the_defaults():
    stated = device(at_ratio(1), ruleset="fcc-mpe@2013", tier="occupational")
    (found,) = evaluate(stated).evaluations
    assert (found.ruleset.version, found.ratio) == ("2013", pytest.approx(0.2))
    (found,) = evaluate(stated, "fcc-mpe", "general", distance="2 m").evaluations
    assert (found.ruleset.version, found.ratio) == ("2020", pytest.approx(0.25))


@pytest.mark.parametrize("distance", ["20 cm", "4 m"])
def test_a_measurement_cannot_be_moved(distance):
    measured = device({"frequency": "1 GHz", "measured_power_density": "1 W/m2", "distance": "1 m"})
    assert "another distance" in refusal(evaluate, measured, distance=distance)
