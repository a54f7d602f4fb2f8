"""Loads a ruleset by its name, with what there is to say about its files."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import Any

from ..base.arguments import as_date, require
from ..base.errors import Problem
from ..model.keys import Key
from ..model.rulefile import RuleFile, combined_sha256
from ..model.ruleset import Caution, Ruleset
from . import locations
from .approvals import with_approval
from .catalog import Catalog
from .dates import version_notes
from .keys import declare_keys
from .linking import among, base_keys, gather
from .locations import LOCK_NAME, SIGNERS_VARIABLE, Folders, bundled_with, defaults, signers_file
from .lockfile import bundled_data_hashes
from .names import LinkProblems
from .pinning import link_pinned
from .rewording import are_only_reworded


def load_ruleset(
    ref: str | None = None, *, as_of: date | str | None = None, rules: Folders = ()
) -> Ruleset:
    """Load and check `ID` or `ID@VERSION`, with `#REVISION` for one that is superseded.

    `rules` names folders of your own rule files.
    """
    require(ref, str | None, "ref", "give a name from 'rfcomply rules list'")
    return load_named(Catalog(rules), defaults()["ruleset"] if ref is None else ref, as_of)


def load_named(catalog: Catalog, name: str, as_of: date | str | None = None) -> Ruleset:
    """Load a ruleset, with its notes and cautions. `name` may carry its place in a file."""
    day = date.today() if as_of is None else as_date(as_of)
    file = catalog.choose(name, day, getattr(name, "place", None))
    ruleset, obstacle = link_pinned(catalog, file)
    not_as_locked = _not_as_locked(catalog, ruleset)
    signers, unsigned = _signers(catalog, ruleset, not_as_locked)
    cautions = (
        _lock_mismatch(not_as_locked),
        unsigned,
        superseded(catalog, ruleset.files, obstacle),
        _replaces_bundled(catalog, ruleset),
    )
    ruleset = _with_file_facts(
        ruleset,
        notes=version_notes(file, catalog.versions(file.id), day),
        file_cautions=tuple(filter(None, cautions)),
        signers=signers,
        is_superseded=catalog.newest(file) is not file,
    )
    return with_approval(catalog, ruleset, day)


@lru_cache(maxsize=128)
def _with_file_facts(ruleset: Ruleset, **facts: Any) -> Ruleset:
    """Return the same object for the same facts, so that what is cached for it stays of use."""
    return replace(ruleset, **facts)


def load_file(catalog: Catalog, file: RuleFile) -> Ruleset:
    ruleset, _ = link_pinned(catalog, file)
    return ruleset


def load_all(catalog: Catalog) -> list[Ruleset]:
    """Return every version of every ruleset, each with its approval as of today."""
    rulesets = []
    for name in catalog.ids():
        for file in catalog.versions(name):
            rulesets.append(with_approval(catalog, load_file(catalog, file), date.today()))
    return rulesets


def all_keys(catalog: Catalog) -> Iterator[Key]:
    """Yield the keys that any valid file declares, those of the user's files first."""
    for file in (*catalog.user_files, *bundled_with("device_keys:")):
        if "device_keys" in file.root and not file.is_keys and not file.problems:
            yield from declare_keys(file, base_keys().vocabulary, (), LinkProblems()).keys.values()


def _not_as_locked(catalog: Catalog, ruleset: Ruleset) -> list[str]:
    """Return the names of the files, and the data, that have changed since they were locked."""
    linked = {file.ref: file for file in (base_keys().file, *ruleset.files)}
    names = [ref for ref, file in linked.items() if _differs_from_pin(catalog, file, linked)]
    locked_data = catalog.locks.holding(base_keys().file).data or {}
    for name, sha256 in bundled_data_hashes(locations.BUNDLED).items():
        if locked_data.get(name) != sha256:
            names.append(name)
    return names


def _differs_from_pin(catalog: Catalog, file: RuleFile, linked: dict[str, RuleFile]) -> bool:
    pin = catalog.locks.pin(file)
    if pin is None:
        return catalog.locks.is_near_a_lock(file)
    newest_pin = catalog.locks.holding(file).get(file.ref, pin)
    is_newest_gone = newest_pin.revision > catalog.newest(file).revision
    return is_newest_gone or pin.sha256 != combined_sha256(gather(file, among(linked)))


def _lock_mismatch(names: list[str]) -> Caution | None:
    if not names:
        return None
    message = f"Changed or added since locking: {', '.join(names)}. Run 'rfcomply rules verify'."
    return Caution("lock-mismatch", message, LOCK_NAME)


def _signers(
    catalog: Catalog, ruleset: Ruleset, not_as_locked: list[str]
) -> tuple[tuple[str, ...], Caution | None]:
    """Return who signed the user's files, or else a caution, if signatures are asked for."""
    user_files = [file for file in ruleset.files if not file.is_bundled]
    allowed = signers_file()
    if not user_files or allowed is None:
        return (), None
    signers: list[str] = []
    faults = []
    for file in user_files:
        lock = catalog.locks.holding(file)
        if not lock:
            faults.append(f"{file.ref} is in no lock, so its signature is missing")
            continue
        signature = catalog.locks.signature(lock, allowed)
        has_every_file = all((lock.path.parent / pin.file).exists() for pin in lock.values())
        if signature.signer is None:
            faults.append(f"the signature of {file.ref} is {signature.state}: {signature.message}")
        elif file.ref in not_as_locked or not has_every_file:
            faults.append(f"the signature of {file.ref} is stale: the files have changed since")
        elif signature.signer not in signers:
            signers.append(signature.signer)
    if faults:
        message = f"Not signed by an allowed signer: {'; '.join(faults)}."
        return (), Caution("unsigned", message, SIGNERS_VARIABLE)
    return tuple(signers), None


def superseded(
    catalog: Catalog, files: Iterable[RuleFile], obstacle: Problem | None = None
) -> Caution | None:
    """Return a caution if any file has been corrected. `obstacle` kept the newest from loading."""
    newest_of = {}
    for file in files:
        newest = catalog.newest(file)
        if newest is not file:
            newest_of[file] = newest
    if not newest_of or (obstacle is None and are_only_reworded(newest_of.items())):
        return None
    reasons = []
    for file, newest in newest_of.items():
        reasons += _reasons_since(file, newest)
    message = (
        f"This result uses {', '.join(file.full_ref for file in newest_of)}, which has since "
        f"been corrected: {' '.join(dict.fromkeys(reasons)) or 'no reason is given.'}"
    )
    if obstacle:
        message += f" With the newest, {obstacle.place}: {obstacle.message}."
    return Caution("superseded", message, ", ".join(file.full_ref for file in newest_of.values()))


def _reasons_since(old: RuleFile, newest: RuleFile) -> list[str]:
    """Return the reason for each later revision, as a sentence."""
    if newest.problems:
        return []
    reasons = []
    for number, reason in newest.root.get("revisions", {}).items():
        if int(number) > old.revision:
            reasons.append(" ".join(reason.split()).rstrip(".") + ".")
    return reasons


def _replaces_bundled(catalog: Catalog, ruleset: Ruleset) -> Caution | None:
    """Return a caution if a user's file has the name of a bundled one, and other content."""
    refs = []
    for file in ruleset.files:
        bundled = None if file.is_bundled else catalog.find_bundled(file.ref)
        if bundled and bundled.content_sha256 != file.content_sha256:
            refs.append(file.ref)
    if not refs:
        return None
    message = f"Your own locked file is used in place of the bundled one: {', '.join(refs)}."
    return Caution("own-rules", message, LOCK_NAME)


def load_option(catalog: Catalog, name: str, as_of: date | str | None) -> Ruleset | None:
    """Load a ruleset that a market names, or return None if it is not in force."""
    day = date.today() if as_of is None else as_date(as_of)
    return load_named(catalog, name, day) if catalog.option_file(name, day) else None
