"""Numbers are printed so that rounding never hides an excess over a limit."""

import pytest

from rfcomply.engine.base.formatting import beside, exact, figure, ratio_figure, safe_distance
from rfcomply.engine.base.units import Quantity


@pytest.mark.parametrize(
    ("ratio", "text"),
    [(1.00001, "1.00001"), (0.99999, "0.99999"), (1, "1.000"), (0.56604, "0.5660"), (None, "-")],
)
def test_a_ratio_never_rounds_onto_its_limit(ratio, text):
    assert ratio_figure(ratio) == text


def test_a_value_and_its_limit_show_which_is_larger():
    assert beside(0.97894, 0.97893) == ("0.97894", "0.97893")


def test_numbers_are_printed_in_plain_or_scientific_form():
    assert [figure(123456), figure(1.5e-9), exact(2480.0), exact(1e-9)] == [
        "123500",
        "1.500e-09",
        "2480",
        "1e-09",
    ]


def test_a_minimum_distance_rounds_up():
    assert safe_distance(Quantity(20.0001, "cm")) == "20.01 cm"
    assert safe_distance(Quantity(0.2, "m")) == "20 cm"
