import math

import jsonschema
import pytest

from rfcomply.engine import evaluate, load_device, load_ruleset
from rfcomply.engine.base.validation import schema
from support import EXAMPLES, XKB, case, caution_ids, device, edit, judge, one, refusal, tx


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


def test_a_narrow_gap_inside_a_range_is_found(atlantis):
    edit(atlantis, "0.1 to 1,", "0.1 to 0.99999,")
    rules = load_ruleset("atlantis", rules=atlantis.parent)
    assert one(rules, "swimmers", **tx("0.5-2 GHz", "1 mW", "1 m")).verdict == "inconclusive"


def test_a_ruleset_without_a_sum_does_not_pass_a_group(atlantis):
    text = atlantis.read_text()
    atlantis.write_text(text[: text.index("simultaneous:")])
    source = tx("2 GHz", "1 mW", "1 m")
    found = judge(load_ruleset("atlantis", rules=atlantis.parent), source, source, tier="divers")
    assert found.verdict == "inconclusive"
    assert "no rule for simultaneous transmission" in found.groups[0].reason


def test_a_range_is_judged_at_a_band_edge_inside_it():
    found = one("fcc-mpe", **tx("10-900 MHz", "1 W", "1 m"))
    assert found.values["limit"].value == pytest.approx(0.2)
    assert 30 <= found.values["frequency"].value <= 300


def test_what_is_missing_is_named_and_the_rest_is_given():
    found = one("fcc-mpe", frequency="407-470 MHz", power="30 W", gain="8 dBi")
    assert (found.verdict, found.reason) == ("inconclusive", "distance is missing")
    expected = math.sqrt(30_000 * 10**0.8 / (4 * math.pi * 407 / 1500))
    assert found.values["min_distance"].value == pytest.approx(expected)
    assert (
        one("fcc-mpe", frequency="1 GHz", power="1 W", distance="1 m").reason == "gain is missing"
    )


def test_touching_the_body_is_valid_but_no_far_field():
    found = one("fcc-mpe", **tx("2450 MHz", "1 nW", "0 mm"))
    assert (found.verdict, "portable" in caution_ids(found)) == ("inconclusive", True)


def at_ratio(ratio, **keys):
    return tx("2450 MHz", f"{ratio * 4 * math.pi * 100**2!r} mW", "1 m", **keys)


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


def test_a_range_partly_outside_the_table_never_passes():
    assert one("fcc-mpe", **tx("90-110 GHz", "1 mW", "1 m")).verdict == "inconclusive"
    assert one("fcc-mpe", **tx("90-110 GHz", "1 kW", "1 m")).verdict == "fail"


@pytest.mark.parametrize(
    ("version", "verdict"), [("1996", "fail"), ("2013", "fail"), ("2020", "pass")]
)
def test_exactly_at_the_limit(version, verdict):
    assert one(f"fcc-mpe@{version}", **at_ratio(1)).verdict == verdict
    found = judge(f"fcc-mpe@{version}", at_ratio(0.3), at_ratio(0.7))
    assert (found.verdict, found.ratio) == (verdict, 1)


def test_an_argument_beats_the_file_which_beats_the_defaults():
    own = device(at_ratio(1), ruleset="fcc-mpe@2013", tier="occupational")
    (found,) = evaluate(own).evaluations
    assert (found.ruleset.version, found.ratio) == ("2013", pytest.approx(0.2))
    (found,) = evaluate(own, "fcc-mpe", "general", distance="2 m").evaluations
    assert (found.ruleset.version, found.ratio) == ("2020", pytest.approx(0.25))


@pytest.mark.parametrize("distance", ["20 cm", "4 m"])
def test_a_measurement_cannot_be_moved(distance):
    measured = device({"frequency": "1 GHz", "measured_power_density": "1 W/m2", "distance": "1 m"})
    assert "another distance" in refusal(evaluate, measured, distance=distance)


@pytest.mark.parametrize(
    "path",
    [
        case(
            path, is_quick=path.stem in ("earth-station", "wearable", "xkb-imp4b2"), name=path.stem
        )
        for path in sorted(EXAMPLES.glob("*.yaml"))
    ],
)
def test_results_follow_their_schema(path):
    markets = ["fcc-mpe", "fcc-exemption", "fcc-kdb447498", "ised-exemption", "icnirp"]
    result = evaluate(path, markets, explain=True).to_dict()
    assert list(jsonschema.Draft202012Validator(schema("result")).iter_errors(result)) == []


def test_the_working_names_the_line_of_the_rule():
    (tried,) = evaluate(load_device(XKB), explain=True).evaluations[0].transmitters[1].tried
    step = next(step for step in tried.steps if step.name == "s_limit")
    assert (step.formula, step.numbers) == ("180 / f**2", "180 / 13.56**2")
    assert "1.34 to 30" in step.place.source
    assert step.cite == "47 CFR 1.1310(e)(1), Table 1"
