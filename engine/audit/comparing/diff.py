"""Compares two sides: two rulesets, two markets with all that they try, or two folders."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any, get_args

from ...base.bands import BANDS
from ...base.documents import Map
from ...base.errors import InputError, Problem
from ...model.ruleset import Ruleset
from ...rulebook.loading import load_file
from .changes import ABSENT, Change, Section, paired, text_change
from .rulesets import diff
from .sides import Side
from .tiers import Pair

Sides = tuple[Side, Side]
Namesakes = tuple[str, Ruleset | None, Ruleset | None]


def diff_sides(sides: Sides, tier: str | None = None) -> list[Change]:
    """A change that several files share is given once, and names them."""
    old, new = sides
    if old.folder and tier:
        raise InputError(Problem("folders are compared in every tier", "leave out --tier"))
    found = dict.fromkeys(
        _data_changes(sides) if old.folder else diff(old.ruleset, new.ruleset, tier), ()
    )
    shared: dict[Change, tuple[str, ...]] = {}
    for name, before, after in differing_files(sides):
        if before and after:
            changes = diff(
                before, after, tier if tier in before.tiers and tier in after.tiers else None
            )
        else:
            titles = (own.title if own else ABSENT for own in (before, after))
            changes = [Change("files", "whole", "file", *titles)]
        for change in (change for change in changes if change not in found):
            shared[change] = (*shared.get(change, ()), name)
    every = [change._replace(files=files) for change, files in (found | shared).items()]
    return sorted(every, key=lambda change: get_args(Section).index(change.section))


def differing_files(sides: Sides) -> list[Namesakes]:
    """Of two folders, or of what two markets try. Those that are used come before their users."""
    old, new = (side.rulesets if side.folder else _tried(side) for side in sides)
    released = [{own.file.full_ref: own for own in side.values()} for side in (old, new)]
    found: list[Namesakes] = []
    for name, before, after in paired(old, new):
        if "#" in name:
            before, after = (side.get(name) for side in released)
        if not (before and after) or differs(sides, (before, after)):
            found.append((name, before, after))
    return sorted(found, key=lambda item: len(next(filter(None, item[1:])).files))


def differs(sides: Sides, pair: Pair) -> bool:
    keys = {side.catalog.keys and side.catalog.keys.content_sha256 for side in sides}
    return pair[0].sha256 != pair[1].sha256 or len(keys) > 1


def _tried(side: Side) -> dict[str, Ruleset]:
    return tried_by(side, side.ruleset)


def tried_by(side: Side, market: Ruleset) -> dict[str, Ruleset]:
    """Every version that a market may take."""
    catalog, files = side.catalog, []
    for name in (option.ruleset for option in market.options):
        is_pinned = re.search("[@#]", name)
        files += [catalog.choose(name, date.today())] if is_pinned else catalog.versions(name)
    return {file.ref: load_file(catalog, file) for file in files}


def _data_changes(sides: Sides) -> Iterator[Change]:
    for name, old, new in paired(*(side.data for side in sides)):
        entries = (
            dict(_bands(root) if name == BANDS else root) for root in (old or Map(), new or Map())
        )
        for subject, before, after in paired(*entries):
            yield from text_change("files", name, subject, before, after)


def _bands(root: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for section, entries in root.items():
        try:
            for entry in entries:
                ends = f"{float(entry['low'])!r} to {float(entry['high'])!r} MHz"
                yield from ((f"{name} (in {section})", ends) for name in entry["names"])
        except (KeyError, TypeError, ValueError):
            yield section, f"unreadable: {entries}"
