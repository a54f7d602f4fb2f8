"""No window in a range or beyond a distance is missed, however it is written."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from rfcomply.engine import evaluate, evaluate_columns, load_ruleset
from rfcomply.engine.base.fields import TOP_FREQUENCY
from rfcomply.engine.explaining.separation import separation
from rfcomply.engine.judging.distances import with_verified_distance
from rfcomply.engine.judging.rows import Job, judge_rows
from rfcomply.engine.judging.verdicts import PASS
from rfcomply.engine.model.columns import take_rows
from support import TIERED, TIERED_IDS, caution_ids, device, edit, judge, one, ruleset, tx

every_ruleset = pytest.mark.parametrize(("rules", "tier"), TIERED, ids=TIERED_IDS)
AT_20_CM = 1000 / (4 * math.pi * 20**2)  # of 1 W


@pytest.fixture
def with_limit(tmp_path):
    def load(formula, **sections):
        definitions = {"limit": {"formula": formula, "unit": "mW/cm2"}}
        named = {"f_low": ("406.0", "MHz"), "f_high": ("406.1", "MHz"), "r_low": ("60", "cm")}
        definitions |= {
            name: {"formula": text, "unit": unit} for name, (text, unit) in named.items()
        }
        content = {
            "format": 1,
            "id": "notch",
            "version": "1",
            "revision": 1,
            "title": "t",
            "cite": "c",
        }
        content |= {
            "evidence": "primary",
            "effective": {"from": "2000-01-01"},
            "uses": ["oet65@97-01"],
        }
        content |= {"tiers": {"general": "all"}, "definitions": definitions}
        content["inputs"] = {"f": "frequency in MHz", "R": "distance in cm"}
        (tmp_path / "notch.yaml").write_text(json.dumps(content | sections))
        return load_ruleset("notch", rules=tmp_path)

    return load


@pytest.mark.parametrize(
    "window",
    [
        "f_low <= f <= f_high",
        "f == f_low",
        "f - f_low == 0",
        "abs(f - 406.0537) < 1e-7",
        "(f - f_low) * (f - f_high) < 0",
        "0.738 < 299.792458 / f < 0.738001",
        "floor(f * 1000) == 440001",
        "cos(f / 70) > 0.999999999",
        "given(sqrt(1e-9 - (f - 433.92)**2))",
        "2.64 < log10(f) and ln(f) < 6.07883",
        "min(f - 420.001, 420.0011 - f) > 0",
        "given(lowest(1 if f > 900 else none, 1 if f_low <= f <= f_high else none))",
        "f < 475 and (-1)**floor(f / 5) < 0",
        "abs((f - 600)**(2 + floor(f / 1000)) - 28900) < 10",
        "not given(1 / (f - 406.0537))",
    ],
)
def test_a_narrow_window_fails_the_range(with_limit, window):
    rules = with_limit(f"0.01 if {window} else 1")
    found = one(rules, **tx("403-470 MHz", "1 W", "20 cm"))
    assert (found.verdict, found.ratio) == ("fail", pytest.approx(AT_20_CM / 0.01))
    assert found.values["min_distance"].to("cm") == pytest.approx(20 * math.sqrt(AT_20_CM / 0.01))
    assert one(rules, **tx("480-500 MHz", "1 W", "20 cm")).verdict == "pass"


def test_a_smooth_dip_is_found_at_its_bottom(with_limit):
    rules = with_limit("1 - 0.9 * exp(-((f - 433.92) / 0.0001)**2)")
    assert one(rules, **tx("403-470 MHz", "1 W", "20 cm")).ratio == pytest.approx(AT_20_CM / 0.1)


def test_a_range_whose_worst_case_cannot_be_found_does_not_pass(with_limit):
    found = one(with_limit("2 if cos(f * 1e5) > 0 else 1"), **tx("403-470 MHz", "1 mW", "20 cm"))
    assert (found.verdict, caution_ids(found)) == ("inconclusive", {"range-unshown"})
    assert "min_distance" not in found.values


@pytest.mark.parametrize(
    ("window", "frequency"),
    [
        ("r_low <= R <= r_low + 10.5", "406 MHz"),
        ("abs(R - 70.4) <= 0.1", "406 MHz"),
        ("f_low <= f <= f_high and abs(R - 70.4) <= 0.1", "403-470 MHz"),
    ],
)
def test_a_distance_lies_beyond_every_window(with_limit, window, frequency):
    rules, source = with_limit(f"0.01 if {window} else 1"), tx(frequency, "1 W", "20 cm")
    found = judge(rules, source, source)
    assert [e.values["min_distance"].to("cm") for e in found.entries] == pytest.approx([70.5] * 3)
    assert separation(found, device(source, source)).for_manual == 71


def bands(size):
    random = np.random.default_rng(14)
    low = 10 ** random.uniform(-1, 5, size)
    return {
        "frequency": low,
        TOP_FREQUENCY: low * random.choice([1, 1.03, 1.5, 8], size),
        "stated_power": 10 ** random.uniform(-1, 5, size),
        "stated_gain": 10 ** random.uniform(-0.5, 1.5, size),
        "distance": 10 ** random.uniform(-0.5, 2.5, size),
    }


@every_ruleset
def test_no_point_of_a_far_denser_scan_is_worse(rules, tier):
    columns, job, steps = bands(40), Job(rules, tier, terms=True), 3000
    whole = judge_rows(job, columns)
    dense = np.geomspace(columns["frequency"], columns.pop(TOP_FREQUENCY), steps).ravel()
    points = judge_rows(
        job, take_rows(columns, np.tile(np.arange(40), steps)) | {"frequency": dense}
    )
    rank, ratio = (part.reshape(steps, 40) for part in (points.rank, points.ratio))
    assert (whole.rank >= rank).all()
    assert not ((whole.rank == rank) & (ratio > whole.ratio * (1 + 1e-6))).any()
    for ours, theirs in zip(whole.terms, points.terms, strict=True):
        assert not (theirs.ratio.reshape(steps, 40) > ours.ratio * (1 + 1e-6)).any()


@pytest.mark.parametrize(
    "ref", ["fcc-mpe", "fcc-exemption", "eu-1999-519", "icnirp", "jp-radio-act"]
)
def test_every_distance_passes_and_all_beyond_it(ref):
    rules, tier = ruleset(ref), "general"
    columns, job = bands(24), Job(rules, tier, tuple(rules.value_units))
    rows = judge_rows(job, columns)
    found = with_verified_distance(job, columns, rows.rank, rows.values)["min_distance"]
    given = np.flatnonzero(~np.isnan(found))
    assert len(given) > 2
    beyond = np.outer(1 + np.append(0, np.geomspace(1e-6, 1e3, 40)), np.maximum(found[given], 1e-6))
    moved = take_rows(columns, np.tile(given, len(beyond))) | {"distance": beyond.ravel()}
    assert rules.value_units["min_distance"] == "cm"
    assert (judge_rows(Job(rules, tier), moved).rank == PASS).all()


def test_mpe_is_no_distance_where_mpe_is_not_accepted():
    """At 2450 MHz the SAR-based threshold is 3060 mW times (d / 20 cm) to the 1.902."""
    exponent = -math.log10(60 / (3060 * math.sqrt(2.45)))
    expected = pytest.approx(20 * (100 / 3060) ** (1 / exponent))
    found = one("fcc-exemption", **tx("2450 MHz", "100 mW", "30 cm"))
    assert found.values["min_distance"].to("cm") == expected
    table = {"frequency_mhz": [2450], "power_mw": [100], "gain_dbi": [0], "distance_cm": [30]}
    assert evaluate_columns(table, "fcc-exemption")["min_distance"][0] == expected


def test_a_band_has_the_distance_of_its_farthest_frequency():
    keys = {"diameter": "2.4 m", "efficiency": "0.69"}
    source = device(tx("5850-6725 MHz", "20 W", "10 m", "41.8 dBi", **keys))
    found = evaluate(source, ruleset("fcc-mpe")).shown[0].transmitters[0]
    near_field, extent = (
        16 * 0.69 * 20 / (math.pi * 2.4**2) / 10,
        2.4**2 / 4 / (0.299792458 / 6.725),
    )
    assert found.values["min_distance"].to("m") == pytest.approx(near_field * extent)


def test_a_measurement_speaks_of_no_other_distance(cli):
    phone = tx("1900 MHz", "23 dBm", "0 mm", measured_sar="1.1 W/kg")
    Path("d.json").write_text(json.dumps({"transmitters": [phone]}))
    assert cli("report", "d.json", "-o", "r.md").code == 0
    assert "every distance" not in Path("r.md").read_text(encoding="utf-8")


def test_a_sum_may_peak_between_two_cuts(with_limit):
    """Each ratio is 0.8 times a root, and the two come to 1 where those roots come to 1.25."""
    share = "0.8 * sqrt((R - 109 if f < 500 else 201 - R) / 91)"
    rules = with_limit(f"1 if R < 110 or R > 200 else 1000 / (4 * pi * R**2) / ({share})")
    found = judge(rules, tx("400 MHz", "1 W", "20 cm"), tx("900 MHz", "1 W", "20 cm"))
    product = ((1.25**2 * 91 - 92) / 2) ** 2
    expected = 155 + math.sqrt(46**2 - product)
    assert found.groups[0].values["min_distance"].to("cm") == pytest.approx(expected)


def test_a_distance_passes_when_it_is_typed_in():
    source = tx("13.56 MHz", "650.9 mW", "30 cm", "2 dBi")
    least = one("fcc-kdb447498", **source).values["min_distance"].to("cm")
    assert one("fcc-kdb447498", **source | {"distance": f"{least!r} cm"}).verdict == "pass"


def exemption(name, ratio):
    return {"id": name, "kind": "exemption", "cite": "c", "ratio": ratio, "passes": "ratio <= 1"}


@pytest.mark.parametrize(
    "sections",
    [
        {
            "routes": [exemption("a", "70 / R"), exemption("b", "60 / R"), "far-field"],
            "cautions": [
                {"id": "no", "routes": ["b"], "stops": "true", "cite": "c", "message": "No."}
            ],
        },
        {
            "routes": [
                exemption("a", "(60 - R) / 50"),
                exemption("b", "70 / R"),
                {
                    "id": "far-field",
                    "extends": "far-field",
                    "when": [{"test": "R < 30", "otherwise": "no"}],
                },
            ]
        },
    ],
    ids=["stopped", "negative"],
)
def test_a_gap_between_two_routes_lies_within_the_distance(with_limit, sections):
    found = one(with_limit("1", **sections), **tx("403-470 MHz", "1 W", "20 cm"))
    assert found.values["min_distance"].to("cm") == pytest.approx(70)


def test_the_worst_point_may_be_where_a_measurement_stops_failing():
    """50 V/m is 0.663 mW/cm2, the limit at 994.7 MHz. From there the calculation speaks."""
    found = one("fcc-mpe", **tx("900-1400 MHz", "600 mW", "1.5 cm", measured_e_field="50 V/m"))
    assert found.ratio == pytest.approx(600 / (4 * math.pi * 1.5**2) / (50**2 / 3770))


@pytest.mark.parametrize("ref", ["fcc-exemption", "fcc-kdb447498", "ised-exemption", "icnirp"])
def test_rows_that_share_their_bands_lose_no_point(ref):
    random, size, steps = np.random.default_rng(18), 600, 200
    low = random.choice([90.0, 699, 1427, 2402, 5150], size)
    columns = {
        "frequency": low,
        "stated_power": 10 ** random.uniform(-1, 4, size),
        "stated_gain": 10 ** random.uniform(-0.3, 1, size),
        "distance": random.choice([0.5, 1.5, 20, 30], size),
    }
    job = Job(ruleset(ref), "general")
    whole = judge_rows(job, columns | {TOP_FREQUENCY: low * 1.3})
    dense = {"frequency": np.geomspace(low, low * 1.3, steps).ravel()}
    points = judge_rows(job, take_rows(columns, np.tile(np.arange(size), steps)) | dense)
    rank, ratio = (part.reshape(steps, size) for part in (points.rank, points.ratio))
    assert (whole.rank >= rank).all()
    assert not ((whole.rank == rank) & (ratio > whole.ratio * (1 + 1e-6))).any()


def test_a_narrow_gap_inside_a_range_is_found(atlantis):
    edit(atlantis, "0.1 to 1,", "0.1 to 0.99999,")
    rules = load_ruleset("atlantis", rules=atlantis.parent)
    assert one(rules, "swimmers", **tx("0.5-2 GHz", "1 mW", "1 m")).verdict == "inconclusive"


def test_a_range_is_judged_at_a_band_edge_inside_it():
    found = one("fcc-mpe", **tx("10-900 MHz", "1 W", "1 m"))
    assert found.values["limit"].value == pytest.approx(0.2)
    assert 30 <= found.values["frequency"].value <= 300


def test_a_range_partly_outside_the_table_never_passes():
    assert one("fcc-mpe", **tx("90-110 GHz", "1 mW", "1 m")).verdict == "inconclusive"
    assert one("fcc-mpe", **tx("90-110 GHz", "1 kW", "1 m")).verdict == "fail"
