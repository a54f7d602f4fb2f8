"""Joins a rule file and all that it uses into one ruleset."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from itertools import combinations

from ..base.errors import InputError, Problem
from ..model.rulefile import KEYS_REF, RuleFile, combined_sha256, id_in, split_revision
from ..model.ruleset import (
    Ruleset,
)
from .building import RulesetBuilder
from .consistency import check_consistency
from .dates import effective_of
from .locations import bundled

MAX_USES_DEPTH = 20
Finder = Callable[[str, RuleFile], RuleFile | None]  # from a name under `uses`, and its file


def gather(file: RuleFile, find: Finder) -> list[RuleFile]:
    """Return all that a file uses, each before those that use it, and last the file itself."""
    ordered: list[RuleFile] = []

    def visit(current: RuleFile, chain: list[str]) -> None:
        if current.problems:
            raise InputError(*current.problems)
        for name in current.uses:
            ref, _ = split_revision(name)
            place = getattr(name, "place", current.root.place)
            if ref in chain or len(chain) > MAX_USES_DEPTH:
                fault = "forms a loop" if ref in chain else f"is over {MAX_USES_DEPTH} deep"
                message = f"'uses' {fault}: {' -> '.join([*chain, ref])}"
                raise InputError(Problem(message, "remove one of these", place, "uses-cycle"))
            used = find(name, current)
            if used is None:
                remedy = "write ID@VERSION from 'rfcomply rules list', or add --rules DIR"
                raise InputError(Problem(f"'{name}' is not found", remedy, place, "uses"))
            if used not in ordered:
                visit(used, [*chain, ref])
        ordered.append(current)

    visit(file, [file.ref])
    return ordered


def among(files: Mapping[str, RuleFile]) -> Finder:
    """Return a finder of files that are already chosen, by ID@VERSION."""
    return lambda name, _: files.get(split_revision(name)[0])


def link(files: list[RuleFile], keys: RuleFile | None = None) -> Ruleset:
    """Return the ruleset of the files that `gather` gives. `keys` replaces the bundled keys."""
    return _link(tuple(files), keys)


@lru_cache(maxsize=128)
def _link(files: tuple[RuleFile, ...], keys: RuleFile | None) -> Ruleset:
    file = files[-1]
    for one, other in combinations(files, 2):
        if one.ref == other.ref:
            message = f"{file.ref} depends on both {one.document.name} and {other.document.name}"
            remedy = f"use one revision of {one.ref} throughout"
            raise InputError(Problem(message, remedy, file.root.key_place("uses"), "uses"))
    base = None
    if not any(used.is_keys for used in files):
        base = _linked_alone(keys or base_keys().file)
    builder = RulesetBuilder(files, base)
    for used in files:
        builder.add(used)
    root = file.root
    ruleset = Ruleset(
        id=file.id,
        version=file.version,
        revision=file.revision,
        sha256=combined_sha256(files),
        title=str(root["title"]),
        cite=str(root["cite"]),
        evidence=str(root["evidence"]),
        effective=effective_of(file),
        tiers=builder.tiers,
        vocabulary=builder.vocabulary,
        nodes=builder.nodes,
        values=builder.values,
        report_units=builder.report_units,
        routes=builder.routes,
        group_routes=builder.group_routes,
        cautions=tuple(builder.cautions.values()),
        next_steps=builder.next_steps,
        wording=builder.wording,
        slips=builder.slips,
        files=files,
        unused_inputs=builder.unused_inputs,
        options=builder.options,
        owed=builder.owed,
        regions=builder.regions,
        power_caps=builder.power_caps,
        exhibit=builder.exhibit,
    )
    if keys or not all(used.is_validated for used in files):
        check_consistency(ruleset, builder.problems)
    if builder.problems.found:
        raise InputError(*builder.problems.found)
    return ruleset


@cache
def _linked_alone(file: RuleFile) -> Ruleset:
    return link(gather(file, among({})))


def base_keys() -> Ruleset:
    """Return the keys that every rule file may read without declaring them."""
    return _linked_alone(bundled(id_in(KEYS_REF))[0])
