"""Some properties hold for any input and ruleset, such as that more power never helps."""

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rfcomply.engine import InputError, evaluate
from rfcomply.engine.base.fields import TOP_FREQUENCY, word_code
from rfcomply.engine.judging.rows import Job, judge_rows
from rfcomply.engine.judging.verdicts import PASS
from support import TIERED, TIERED_IDS, device, judge, one, ruleset, tx

every_ruleset = pytest.mark.parametrize(("rules", "tier"), TIERED, ids=TIERED_IDS)


def logarithmic(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


sources = st.tuples(logarithmic(0.3, 1e5), logarithmic(1e-3, 1e5), logarithmic(0.5, 1e3))


def random_columns(size):
    random = np.random.default_rng(1)
    return {
        "frequency": 10 ** random.uniform(-2, 5.6, size),
        "stated_power": 10 ** random.uniform(-2, 5, size),
        "stated_gain": 10 ** random.uniform(-1, 2, size),
        "distance": 10 ** random.uniform(-1, 3, size),
        "duty_cycle": random.choice([1, 0.3, 1e-4], size),
        "body_part": random.choice(
            [np.nan, *map(word_code, ["head-body", "extremity", "implant"])], size
        ),
    }


@every_ruleset
def test_more_power_never_helps(rules, tier):
    columns = random_columns(5000)
    less = judge_rows(Job(rules, tier), columns)
    more = judge_rows(Job(rules, tier), columns | {"stated_power": columns["stated_power"] * 1.5})
    assert (more.rank >= less.rank).all()
    # A source that outgrows one route is measured against the next one's limit.
    same_route = (more.route == less.route) & (less.route >= 0)
    assert same_route.sum() > 200
    assert (more.ratio >= less.ratio)[same_route].all()


@every_ruleset
def test_a_range_is_as_bad_as_any_point_in_it(rules, tier):
    columns = random_columns(60)
    whole = judge_rows(Job(rules, tier), columns | {TOP_FREQUENCY: columns["frequency"] * 3})
    for factor in np.geomspace(1, 3, 41):
        point = judge_rows(Job(rules, tier), columns | {"frequency": columns["frequency"] * factor})
        assert (whole.rank >= point.rank).all()
        assert not ((whole.rank == point.rank) & (point.ratio > whole.ratio * 1.001)).any()


@every_ruleset
@pytest.mark.parametrize("name", ["frequency", "stated_power"])
def test_nan_never_passes(rules, tier, name):
    columns = random_columns(500) | {name: np.full(500, np.nan)}
    assert not (judge_rows(Job(rules, tier), columns).rank == PASS).any()


@given(sources)
def test_units_change_nothing(source):
    f, p, d = source
    plain = one("fcc-mpe", **tx(f"{f!r} MHz", f"{p!r} mW", f"{d!r} cm", "2.15 dBi"))
    other = tx(f"{f / 1e3!r} GHz", f"{10 * math.log10(p) - 30!r} dBW", f"{d / 2.54!r} in", "0 dBd")
    assert one("fcc-mpe", **other).ratio == pytest.approx(plain.ratio, rel=1e-9)


@given(st.lists(sources, min_size=2, max_size=4), st.sampled_from(["fcc-mpe", "fcc-exemption"]))
def test_row_order_changes_nothing(rows, ref):
    rows = [tx(f"{f!r} MHz", f"{p!r} mW", f"{d!r} cm") for f, p, d in rows]
    forward, backward = judge(ref, *rows), judge(ref, *rows[::-1])
    assert (forward.verdict, forward.ratio) == (backward.verdict, pytest.approx(backward.ratio))


@given(st.lists(sources, min_size=1, max_size=3), st.sampled_from(["fcc-mpe", "icnirp@1998"]))
def test_the_ratio_at_the_minimum_distance_is_one(rows, ref):
    source = device(*(tx(f"{f!r} MHz", f"{p!r} mW", "1 m") for f, p, _ in rows))
    last = evaluate(source, ruleset(ref)).evaluations[0].entries[-1]
    distance = f"{last.values['min_distance'].value!r} cm"
    (found,) = evaluate(source, ruleset(ref), distance=distance).evaluations
    assert (found.verdict, found.ratio) == ("pass", pytest.approx(1, rel=1e-8))


@pytest.mark.parametrize("number", ["nan", "inf", "-inf", "1e308", "1e-320", "0", "-0", "1e29"])
@pytest.mark.parametrize("key", ["frequency", "power", "gain", "distance"])
def test_extreme_numbers_end_in_an_error_or_a_finite_result(number, key):
    unit = {"frequency": "MHz", "power": "mW", "gain": "numeric", "distance": "cm"}[key]
    source = tx("1 GHz", "1 kW", "1 cm") | {key: f"{number} {unit}"}
    try:
        result = evaluate(device(source, source), [ruleset("fcc-mpe"), ruleset("fcc-exemption")])
    except InputError as error:
        assert error.problems[0].place.line
    else:
        is_harmless = (key, number) in {
            ("distance", "1e29"),
            ("power", "1e-320"),
            ("gain", "1e-320"),
        }
        assert is_harmless or json.loads(result.to_json())["verdict"] != "pass"
