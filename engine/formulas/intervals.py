"""Interval arithmetic: from bounds on two numbers, bounds on their sum, difference or product.

An interval is a pair of columns, the lower bound and the upper bound in each row. A bound that is
NaN makes the bounds that are computed from it NaN.
"""

from functools import reduce

import numpy as np

from ..base.array_types import Floats, Mask

Interval = tuple[Floats, Floats]


def negate(interval: Interval) -> Interval:
    low, high = interval
    return -high, -low


def add(one: Interval, other: Interval) -> Interval:
    low, high = one
    other_low, other_high = other
    return low + other_low, high + other_high


def subtract(one: Interval, other: Interval) -> Interval:
    low, high = one
    other_low, other_high = other
    return low - other_high, high - other_low


def multiply(one: Interval, other: Interval) -> Interval:
    """Return the least and the greatest product of two bounds. The bounds may be in any order."""
    products = []
    for bound in _distinct_bounds(one):
        for other_bound in _distinct_bounds(other):
            products.append(bound * other_bound)
    return reduce(np.minimum, products), reduce(np.maximum, products)


def where(mask: Mask, chosen: Interval, other: Interval) -> Interval:
    """Return `chosen` in the rows of the mask, and `other` in the remaining rows."""
    low, high = chosen
    other_low, other_high = other
    return np.where(mask, low, other_low), np.where(mask, high, other_high)


def _distinct_bounds(interval: Interval) -> tuple[Floats, ...]:
    """Return only one bound for an exact value, which has the same array as both its bounds."""
    low, high = interval
    return (low,) if low is high else interval
