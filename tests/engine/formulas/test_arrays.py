"""Formulas run over arrays, and a missing or infinite value stays unknown."""

import math

import numpy as np
import pytest

from rfcomply.engine.formulas.arrays import FALSE, TRUE, UNKNOWN, run
from rfcomply.engine.formulas.syntax import parse

NAN = math.nan


def value(text, **names):
    return run(parse(text), lambda name: np.asarray(names[name], float)[()])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5000000.0**0.5", 2236.0679775),
        ("round(2.5) + round(0.5)", 4),
        ("round(3.05, 1)", 3.1),
        ("floor(2.9) + floor(0.3 / 0.1) + floor(-0.5)", 4),
        ("cos(pi / 3)", 0.5),
        ("min(3, 1, 2) + max(1, 2)", 3),
        ("lowest(none, 2, 3) + highest(none, 1)", 3),
        ("-log10(100) + ln(exp(1)) + abs(-1)", 0),
    ],
)
def test_operators_and_functions_give_their_values(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    ["1 / 0", "1 / (1 / 0)", "9**9**9", "log10(0)", "sqrt(-1)", "min(none, 1)", "x**0", "1**x"],
)
def test_what_has_no_finite_value_is_unknown(text):
    assert np.isnan(value(text, x=NAN))
    assert np.isnan(value(text, x=[NAN, NAN])).all()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x < 2", [TRUE, FALSE, UNKNOWN]),
        ("not x < 2", [FALSE, TRUE, UNKNOWN]),
        ("x != 1", [FALSE, TRUE, UNKNOWN]),
        ("0 < x < 2", [TRUE, FALSE, UNKNOWN]),
        ("x < 2 and 1 > 2", [FALSE, FALSE, FALSE]),
        ("x < 2 or 1 < 2", [TRUE, TRUE, TRUE]),
        ("given(x)", [TRUE, TRUE, FALSE]),
    ],
)
def test_a_missing_value_makes_a_condition_unknown(text, expected):
    assert np.broadcast_to(value(text, x=[1, 3, NAN]), 3).tolist() == expected


def test_an_unknown_condition_takes_neither_branch():
    np.testing.assert_equal(value("10 if x < 2 else 20", x=[1, 3, NAN]), [10, 20, NAN])


def test_conversion_noise_does_not_cross_an_edge():
    assert [value("0.1 + 0.2 <= 0.3"), value("0.3 < 0.1 + 0.2")] == [TRUE, FALSE]
    assert value("1.000000001 <= 1") == FALSE
