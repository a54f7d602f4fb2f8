"""What the formulas are said to show of distance is true, and a search ends on its answer."""

import math
import random

import numpy as np
import pytest

from rfcomply.engine import evaluate_columns
from rfcomply.engine.base.documents import Text
from rfcomply.engine.base.errors import Place
from rfcomply.engine.formulas.syntax import Binding, Expression, names_in, parse
from rfcomply.engine.judging.rows import Job, judge_rows
from rfcomply.engine.judging.scope import Scope
from rfcomply.engine.judging.search import TrialResults, turning_points
from rfcomply.engine.judging.sweeps import Sweep, at_distance
from rfcomply.engine.judging.trends import MovedScope, Trends
from rfcomply.engine.judging.verdicts import PASS
from rfcomply.engine.model.columns import take_rows
from support import TIERED, TIERED_IDS, case, ruleset

BINDINGS = {"R": Binding("distance", "cm"), "f": Binding("frequency", "MHz")}
FREQUENCIES = np.array([0.5, 2.0, 7.0, 30.0])


def expression(text):
    tree = parse(Text(text))
    return Expression(text, tree, Place("test"), {name: BINDINGS[name] for name in names_in(tree)})


def trend_of(text, near, far):
    scope = Scope(ruleset("fcc-mpe"), "general", {"frequency": FREQUENCIES})
    return scope, Trends(MovedScope(scope, near), MovedScope(scope, far)).of(expression(text))


def number(chance, depth):
    if not depth:
        return chance.choice(["R", "R", "f", "3", "(f - 5)", "(R - 4)", "0.5", "none"])
    one, other = number(chance, depth - 1), number(chance, chance.randrange(depth))
    shapes = [f"({one} {sign} {other})" for sign in "+-**//"]
    shapes += [f"{name}({one}, {other})" for name in ("min", "max", "lowest", "highest")]
    shapes += [f"{name}({one})" for name in ("sqrt", "log10", "floor", "round", "abs", "cos", "-")]
    shapes += [f"({one})**{power}" for power in ("2", "-1", "0.5", "(f - 5)")]
    return chance.choice([*shapes, f"({one} if {condition(chance, depth - 1)} else {other})"])


def condition(chance, depth):
    one, other = number(chance, depth), number(chance, 0)
    shapes = [f"{one} {sign} {other}" for sign in ("<", ">=", "==")]
    shapes += [f"2 < {one} <= 9", f"given({one})"]
    if depth:
        first, second = condition(chance, depth - 1), condition(chance, depth - 1)
        shapes += [f"not ({first})", f"({first}) and ({second})", f"({first}) or ({second})"]
    return chance.choice(shapes)


@pytest.mark.parametrize(
    "size", [case(600, is_quick=True, name="some"), case(20_000, is_quick=False, name="many")]
)
def test_a_trend_that_is_shown_holds_at_every_distance(size):
    chance, shown = random.Random(25), 0
    for _ in range(size):
        text = chance.choice([number, condition])(chance, chance.randint(1, 3))
        near, far = chance.choice([(0.1, 3), (1, 10), (4, 8), (5, 100)])
        if len(text) > 400:
            continue
        scope, trend = trend_of(text, near, far)
        distances = np.union1d(np.linspace(near, far, 91), np.clip([2, 3, 4, 7, 9], near, far))
        columns = {"frequency": FREQUENCIES[:, None], "distance": distances}
        values = Scope(scope.ruleset, "general", columns).run(expression(text))
        values = np.broadcast_to(values, (len(FREQUENCIES), len(distances))).astype(float)
        slack = 1e-9 * np.abs(values[:, 1:])
        is_whole = np.isnan(values).all(axis=1) | ~np.isnan(values).any(axis=1)
        assert (is_whole | ~trend.is_monotone).all(), text
        assert not ((np.diff(values) < -slack).any(axis=1) & trend.never_falls).any(), text
        assert not ((np.diff(values) > slack).any(axis=1) & trend.never_rises).any(), text
        shown += int(np.any(trend.is_monotone & ~trend.is_level))
    assert shown > size / 10


@pytest.mark.parametrize(
    "text", ["f / (4 * pi * R**2)", "3 / (f * (max(R, 0.5) / 20)**1.9)", "R < 30 / f", "1 - R"]
)
def test_the_formulas_of_regulations_are_shown_to_fall(text):
    assert trend_of(text, 1e-6, 1e8)[1].never_rises.all()


@pytest.mark.parametrize(("rules", "tier"), TIERED, ids=TIERED_IDS)
def test_a_verdict_that_is_shown_never_to_worsen_does_not(rules, tier):
    chance, size, steps = np.random.default_rng(25), 60, 80
    columns = {
        "frequency": 10 ** chance.uniform(-1, 5, size),
        "stated_power": 10 ** chance.uniform(-1, 5, size),
        "stated_gain": 10 ** chance.uniform(-1.5, 1.5, size),
    }
    scope, pairs = Scope(rules, tier, columns), np.arange(size).reshape(-1, 2)
    for near, far in ((0.1, 4.9), (0.1, 1000), (5, 20), (20, 40), (21, 1000)):
        trends = Trends(MovedScope(scope, near), MovedScope(scope, far))
        moved = take_rows(columns, np.tile(np.arange(size), steps))
        moved["distance"] = np.repeat(np.geomspace(near, far, steps), size)
        passes = judge_rows(Job(rules, tier), moved).rank.reshape(steps, size) == PASS
        is_lost = (passes[:-1] & ~passes[1:]).any(axis=0)
        assert not (is_lost & trends.verdict_never_worsens(with_sums=False)).any()
        is_shown = np.broadcast_to(trends.verdict_never_worsens(with_sums=True), size)
        sweep = Sweep(Job(rules, tier), columns, pairs.reshape(-1, 2, 1).tolist(), at_distance)
        distances = np.repeat(np.geomspace(near, far, steps), len(pairs))
        fails = sweep.judge(np.tile(np.arange(len(pairs)), steps), distances).fails.reshape(
            steps, -1
        )
        assert not ((~fails[:-1] & fails[1:]).any(axis=0) & is_shown[pairs].all(axis=1)).any()


@pytest.mark.parametrize("cases", [1, 1000])
@pytest.mark.parametrize(
    ("ratio", "expected"),
    [
        (lambda x: 2 / x**2, 1.4142135624),
        (lambda x: np.where(x < 20, np.nan, 0.5), 20),
        (lambda x: np.where(x <= 20, 3, 0.5), 20.000000001),
        (lambda x: np.where(x < math.pi, 1.5, 0.5), 3.1415926536),
        (lambda x: 0.5 + 0 * x, 1e-6),
        (lambda x: 2 + 0 * x, np.nan),
    ],
)
def test_a_search_ends_on_the_least_setting_that_passes(ratio, expected, cases):
    def judge(_, settings):
        return TrialResults(~(ratio(settings) <= 1), ratio(settings))

    found = turning_points(judge, np.outer([1e-6, 1e8], np.ones(cases)), edges=[5, 20])
    np.testing.assert_array_equal(found, np.full(cases, expected))


def test_a_row_has_the_same_distance_among_many_as_alone():
    """At 2450 MHz the SAR-based threshold is 3060 mW times (d / 20 cm) to the 1.902."""
    exponent = -math.log10(60 / (3060 * math.sqrt(2.45)))
    powers = np.linspace(50, 2000, 12_000)
    table = {"frequency_mhz": 2450, "gain_dbi": 0, "distance_cm": 30}
    among_many = evaluate_columns(table | {"power_mw": powers}, "fcc-exemption")["min_distance"]
    assert among_many == pytest.approx(20 * (powers / 3060) ** (1 / exponent))
    for row in (0, 777, 11_999):
        alone = evaluate_columns(table | {"power_mw": powers[row]}, "fcc-exemption")
        assert alone["min_distance"][0] == among_many[row]


def test_a_distance_is_of_the_arrays_as_they_were_given():
    table = {"frequency_mhz": np.array([2450.0]), "eirp_mw": np.array([1000.0]), "distance_cm": 30}
    result = evaluate_columns(table, "fcc-mpe")
    table["eirp_mw"][0] = 4000
    assert result["min_distance"][0] == pytest.approx(math.sqrt(1000 / (4 * math.pi)))
