"""Compares and joins ranges of frequencies."""

from collections.abc import Collection

from ...base.bands import Span


def overlaps(one: Span, other: Span) -> bool:
    low, high = one
    other_low, other_high = other
    return low <= other_high and other_low <= high


def covering_span(spans: Collection[Span]) -> Span:
    """Return the narrowest range that has all of the spans in it. There must be at least one."""
    lowest, _ = min(spans)
    highest = max(high for _, high in spans)
    return lowest, highest
