"""Lists the changes between two rulesets, two markets with all that they try, or two folders."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...base.bands import BANDS
from ...base.documents import Map
from ...base.errors import InputError, Problem
from ...model.ruleset import Ruleset
from .changes import ABSENT, Change, compare_text, sorted_by_section
from .pairing import differing_files, pair_by_name
from .rulesets import diff
from .sides import Side, Sides


def diff_sides(sides: Sides, tier: str | None = None) -> list[Change]:
    """Return all the changes. One that several files share is given once, and names them."""
    old, new = sides
    if old.folder:
        if tier:
            raise InputError(Problem("folders are compared in every tier", "leave out --tier"))
        top_changes = dict.fromkeys(_data_file_changes(old, new))
    else:
        top_changes = dict.fromkeys(diff(old.ruleset, new.ruleset, tier))
    files_by_change: dict[Change, list[str]] = {}
    for name, rulesets in differing_files(sides).items():
        for change in _file_changes(rulesets.old, rulesets.new, tier):
            if change not in top_changes:
                files_by_change.setdefault(change, []).append(name)
    changes = list(top_changes)
    for change, files in files_by_change.items():
        changes.append(change._replace(files=tuple(files)))
    return sorted_by_section(changes)


def _file_changes(old: Ruleset | None, new: Ruleset | None, tier: str | None) -> list[Change]:
    """Compare one file of a folder or of a market, which one side may lack."""
    if old is None or new is None:
        return [Change("files", "whole", "file", _title_of(old), _title_of(new))]
    if tier in old.tiers and tier in new.tiers:
        return diff(old, new, tier)
    return diff(old, new)


def _title_of(ruleset: Ruleset | None) -> str:
    return ruleset.title if ruleset else ABSENT


def _data_file_changes(old_side: Side, new_side: Side) -> Iterator[Change]:
    """Compare the files of two folders that are no rules: the defaults and the band table."""
    for name, roots in pair_by_name(old_side.data, new_side.data).items():
        old_entries = _data_entries(name, roots.old)
        new_entries = _data_entries(name, roots.new)
        for subject, (old, new) in pair_by_name(old_entries, new_entries).items():
            yield from compare_text("files", name, subject, old, new)


def _data_entries(file_name: str, root: Map | None) -> Mapping[str, object]:
    if root is None:
        return {}
    if file_name == BANDS:
        return _band_ranges(root)
    return root


def _band_ranges(root: dict[str, Any]) -> dict[str, str]:
    """Return the frequency range of each name in a band table, which has not been validated."""
    ranges = {}
    for section, bands in root.items():
        try:
            for band in bands:
                frequency_range = f"{float(band['low'])!r} to {float(band['high'])!r} MHz"
                for name in band["names"]:
                    ranges[f"{name} (in {section})"] = frequency_range
        except (KeyError, TypeError, ValueError):
            ranges[section] = f"unreadable: {bands}"
    return ranges
