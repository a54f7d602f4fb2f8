"""Tells a revision that only rewords a rule file from one that may change what it says."""

import re
from collections.abc import Iterable
from typing import Any

from ..base.units import find_unit
from ..model.rulefile import RuleFile, canonical

Location = tuple[str, ...]  # the keys that lead to a value; * stands for any key or list item

# Only what is listed below is wording, so a key that the format gains later is not.
# These describe something. A revision may add, drop or reword them.
_DESCRIPTIONS = (
    "title",
    "summary",
    "covers",
    "device_keys.*.meaning",
    "device_keys.*.help",
    "definitions.*.meaning",
    "tables.*.title",
    "grids.*.title",
    "routes.*.title",
    "simultaneous.*.title",
    "exhibit.tiers.*",
    "exhibit.tests.*",
)
# These may be reworded, but not added or dropped.
_EXPLANATIONS = (
    "leaves_out.*",
    "tiers.*",
    "regions.*.title",
    "slips.*.cause",
    "routes.*.when.*.otherwise",
    "simultaneous.*.when.*.otherwise",
    "tries.*.when.*.otherwise",
    "cautions.*.message",
    "exhibit.columns.*.heading",
    "exhibit.classes.*.title",
)
# People act on these or sign them, so each number in them must stay too.
_INSTRUCTIONS = (
    "owed.*.message",
    "next_steps.*.text",
    "exhibit.classes.*.touching",
    "exhibit.classes.*.worn",
    "exhibit.caveats.*.text",
    "exhibit.table_notes.*.text",
    "exhibit.tier_notes.*",
    "cautions.*.note",
    "exhibit.conclusions.*",
    "wording.pass",
    "wording.exempt",
    "wording.evaluated",
    "wording.fail",
    "wording.inconclusive",
    "wording.separation",
    "wording.separations",
)
_SECTIONS = ("exhibit", "exhibit.tiers", "exhibit.tests")  # absent is the same as empty
_BOOKKEEPING = ("revision", "revisions")
_ORDERED = ("exhibit.classes", "exhibit.conclusions")  # the first that holds is taken
# A number, and the word after it, which may be its unit: "20 cm"
_NUMBER = re.compile(r"(\d+(?:\.\d+)?)(?= ?([A-Za-z%][\w/]*)?)")


def are_only_reworded(revisions: Iterable[tuple[RuleFile, RuleFile]]) -> bool:
    """Tell whether pairs of an old and a new revision differ in wording, and in nothing else.

    Where nothing differs at all, the reason for the revision lies elsewhere, so it still counts.
    """
    is_reworded = False
    for old, new in revisions:
        if old.problems or new.problems:
            return False
        before, after = _content(old), _content(new)
        if not _says_the_same(before, after, ()):
            return False
        if canonical(before) != canonical(after):
            is_reworded = True
    return is_reworded


def _content(file: RuleFile) -> dict[str, Any]:
    return {key: value for key, value in file.root.items() if key not in _BOOKKEEPING}


def _says_the_same(old: Any, new: Any, location: Location) -> bool:
    if _is_among(location, _SECTIONS):
        old, new = old or {}, new or {}
    if isinstance(old, dict) and isinstance(new, dict):
        if _is_among(location, _ORDERED) and list(old) != list(new):
            return False
        keys = old.keys() | new.keys()
        return all(_says_the_same(old.get(key), new.get(key), (*location, key)) for key in keys)
    if isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            return False
        pairs = zip(old, new, strict=True)
        return all(_says_the_same(before, after, (*location, "*")) for before, after in pairs)
    if canonical(old) == canonical(new):
        return True
    if _is_among(location, _DESCRIPTIONS):
        return not _replaces_a_number(old or "", new or "")
    if not (old and new and isinstance(old, str) and isinstance(new, str)):
        return False
    if _is_among(location, _EXPLANATIONS):
        return not _replaces_a_number(old, new)
    return _is_among(location, _INSTRUCTIONS) and _numbers(old) == _numbers(new)


def _is_among(location: Location, patterns: tuple[str, ...]) -> bool:
    for pattern in patterns:
        steps = pattern.split(".")
        if len(steps) != len(location):
            continue
        if all(step in ("*", key) for step, key in zip(steps, location, strict=True)):
            return True
    return False


def _numbers(text: str) -> list[tuple[float, str | None]]:
    """Return each number with its unit, since 20 mm says something else than 20 cm."""
    numbers = []
    for number, next_word in _NUMBER.findall(text):
        numbers.append((float(number), find_unit(next_word) if next_word else None))
    return numbers


def _replaces_a_number(old: str, new: str) -> bool:
    before, after = set(_numbers(old)), set(_numbers(new))
    return bool(before - after and after - before)
