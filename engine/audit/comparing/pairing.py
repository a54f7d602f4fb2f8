"""Pairs each part of the old side with its counterpart on the new side."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Generic, NamedTuple, TypeVar

from ...model.rulefile import RuleFile
from ...model.ruleset import TIER, Ruleset
from ...rulebook.loading import load_file
from .sides import Side, Sides

Part = TypeVar("Part", covariant=True)


class Pair(NamedTuple, Generic[Part]):
    """The same thing on the old side and on the new."""

    old: Part
    new: Part


def pair_by_name(old: Mapping[str, Part], new: Mapping[str, Part]) -> dict[str, Pair[Part | None]]:
    """Pair the entries that have the same name. A side that lacks a name has None for it."""
    return {name: Pair(old.get(name), new.get(name)) for name in [*old, *new]}


def pair_tiers(rulesets: Pair[Ruleset], option: str | None = None) -> list[Pair[str]]:
    """Return the tiers to compare: those that `--tier` gives, or else all that correspond."""
    if option is not None:
        tiers = parse_tier_option(option)
        rulesets.old.check_tier(tiers.old)
        rulesets.new.check_tier(tiers.new)
        return [tiers]
    old_tiers = _tier_names(rulesets.old)
    new_tiers = _tier_names(rulesets.new)
    if len(old_tiers) == len(new_tiers) == 1:
        return [Pair(old_tiers[0], new_tiers[0])]
    return [Pair(tier, tier) for tier in old_tiers if tier in new_tiers]


def parse_tier_option(option: str) -> Pair[str]:
    """Read `NAME`, or `OLD=NEW` where the two rulesets name the tier differently."""
    old, _, new = option.partition("=")
    if new:
        return Pair(old, new)
    return Pair(option, option)


def _tier_names(ruleset: Ruleset) -> list[str]:
    if ruleset.file.is_library:
        # A library may have rows for a tier that only the files under it name.
        return list(getattr(ruleset.nodes[TIER], "words", ()))
    return list(ruleset.tiers)


def pair_label(names: Pair[str], separator: str) -> str:
    """Return the one name that both sides have, or else both names."""
    if names.old == names.new:
        return names.old
    return f"{names.old}{separator}{names.new}"


def differing_files(sides: Sides) -> dict[str, Pair[Ruleset | None]]:
    """Pair the files of two folders, or those that two markets try, and drop the unchanged.

    A file comes before the files that use it.
    """
    old_side, new_side = sides
    old_rulesets = _member_rulesets(old_side)
    new_rulesets = _member_rulesets(new_side)
    by_revision = pair_by_name(_by_full_ref(old_rulesets), _by_full_ref(new_rulesets))
    keys_differ = _keys_hash(old_side) != _keys_hash(new_side)
    differing: dict[str, Pair[Ruleset | None]] = {}
    for name, (old, new) in pair_by_name(old_rulesets, new_rulesets).items():
        if is_superseded_name(name):
            # On the other side, this revision may still be the newest.
            old, new = by_revision[name]
        if old is None or new is None or old.sha256 != new.sha256 or keys_differ:
            differing[name] = Pair(old, new)
    names = sorted(differing, key=lambda name: _file_count(differing[name]))
    return {name: differing[name] for name in names}


def is_superseded_name(name: str) -> bool:
    """Tell whether a name in a lock is that of a superseded revision: `ID@VERSION#REVISION`."""
    return "#" in name


def rulesets_tried_by(market: Ruleset, side: Side) -> dict[str, Ruleset]:
    """Return every version of a ruleset that a market may choose, by `ID@VERSION`."""
    files: list[RuleFile] = []
    for option in market.options:
        is_pinned = re.search("[@#]", option.ruleset)
        if is_pinned:
            files.append(side.catalog.choose(option.ruleset, date.today()))
        else:
            files += side.catalog.versions(option.ruleset)
    return {file.ref: load_file(side.catalog, file) for file in files}


def _member_rulesets(side: Side) -> dict[str, Ruleset]:
    if side.folder:
        return side.rulesets
    return rulesets_tried_by(side.ruleset, side)


def _by_full_ref(rulesets: dict[str, Ruleset]) -> dict[str, Ruleset]:
    return {ruleset.file.full_ref: ruleset for ruleset in rulesets.values()}


def _keys_hash(side: Side) -> str | None:
    """Return the hash of the file of device keys that a side has in place of the bundled one."""
    keys_file = side.catalog.keys
    return keys_file.content_sha256 if keys_file else None


def _file_count(rulesets: Pair[Ruleset | None]) -> int:
    ruleset = rulesets.old or rulesets.new
    assert ruleset is not None
    return len(ruleset.files)
