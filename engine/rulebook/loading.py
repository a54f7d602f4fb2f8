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
    """`name` may know its place."""
    day = date.today() if as_of is None else as_date(as_of)
    file = catalog.choose(name, day, getattr(name, "place", None))
    ruleset, obstacle = link_pinned(catalog, file)
    strays = _strays(catalog, ruleset)
    signers, unsigned = _signers(catalog, ruleset, strays)
    cautions = (
        _lock_mismatch(strays),
        unsigned,
        superseded(catalog, ruleset.files, obstacle),
        _own_rules(catalog, ruleset),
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
    return link_pinned(catalog, file)[0]


def load_all(catalog: Catalog) -> list[Ruleset]:
    """Every version of every ruleset, each with its approval as of today."""
    rulesets = []
    for name in catalog.ids():
        for file in catalog.versions(name):
            rulesets.append(with_approval(catalog, load_file(catalog, file), date.today()))
    return rulesets


def all_keys(catalog: Catalog) -> Iterator[Key]:
    """Those that any sound file declares, the user's own first."""
    for file in (*catalog.user_files, *bundled_with("device_keys:")):
        if "device_keys" in file.root and not file.is_keys and not file.problems:
            yield from declare_keys(file, base_keys().vocabulary, (), LinkProblems()).keys.values()


def _strays(catalog: Catalog, ruleset: Ruleset) -> list[str]:
    """What it rests on that is not as locked."""
    linked = {file.ref: file for file in (base_keys().file, *ruleset.files)}

    def strays(file: RuleFile) -> bool:
        if (pin := catalog.locks.pin(file)) is None:
            return catalog.locks.is_beside_one(file)
        newest = catalog.locks.holding(file).get(file.ref, pin)
        is_newest_gone = newest.revision > catalog.newest(file).revision
        return is_newest_gone or pin.sha256 != combined_sha256(gather(file, among(linked)))

    locked = catalog.locks.holding(base_keys().file).data or {}
    hashes = bundled_data_hashes(locations.BUNDLED)
    data = (name for name, sha256 in hashes.items() if locked.get(name) != sha256)
    return [*(file.ref for file in linked.values() if strays(file)), *data]


def _lock_mismatch(strays: list[str]) -> Caution | None:
    message = f"Changed or added since locking: {', '.join(strays)}. Run 'rfcomply rules verify'."
    return Caution("lock-mismatch", message, LOCK_NAME) if strays else None


def _signers(
    catalog: Catalog, ruleset: Ruleset, strays: list[str]
) -> tuple[tuple[str, ...], Caution | None]:
    """Who vouches for all the user's files in it, where signatures are asked for."""
    own = [file for file in ruleset.files if not file.is_bundled]
    if not (own and (allowed := signers_file())):
        return (), None
    names: dict[str, None] = {}
    faults = []
    for file in own:
        if not (lock := catalog.locks.holding(file)):
            faults.append(f"{file.ref} is in no lock, so its signature is missing")
        elif (found := catalog.locks.signature(lock, allowed)).signer is None:
            faults.append(f"the signature of {file.ref} is {found.state}: {found.message}")
        elif file.ref in strays or not all(
            (lock.path.parent / p.file).exists() for p in lock.values()
        ):
            faults.append(f"the signature of {file.ref} is stale: the files have changed since")
        else:
            names[found.signer] = None
    message = f"Not signed by an allowed signer: {'; '.join(faults)}."
    return ((), Caution("unsigned", message, SIGNERS_VARIABLE)) if faults else (tuple(names), None)


def superseded(
    catalog: Catalog, files: Iterable[RuleFile], obstacle: Problem | None = None
) -> Caution | None:
    old = {file: newest for file in files if (newest := catalog.newest(file)) is not file}
    if not old or (obstacle is None and are_only_reworded(old.items())):
        return None
    reasons = (
        " ".join(reason.split()).rstrip(".") + "."
        for file, newest in old.items()
        for number, reason in ({} if newest.problems else newest.root.get("revisions", {})).items()
        if int(number) > file.revision
    )
    message = (
        f"This result uses {', '.join(file.full_ref for file in old)}, which has since "
        f"been corrected: {' '.join(dict.fromkeys(reasons)) or 'no reason is given.'}"
    )
    if obstacle:
        message += f" With the newest, {obstacle.place}: {obstacle.message}."
    return Caution("superseded", message, ", ".join(file.full_ref for file in old.values()))


def _own_rules(catalog: Catalog, ruleset: Ruleset) -> Caution | None:
    def shadows(file: RuleFile) -> bool:
        ours = catalog.find_bundled(file.ref)
        return ours is not None and ours.content_sha256 != file.content_sha256

    if not (refs := [file.ref for file in ruleset.files if not file.is_bundled and shadows(file)]):
        return None
    message = f"Your own locked file is used in place of the bundled one: {', '.join(refs)}."
    return Caution("own-rules", message, LOCK_NAME)


def load_option(catalog: Catalog, name: str, as_of: date | str | None) -> Ruleset | None:
    """A ruleset that a market names. None where it is not in force."""
    day = date.today() if as_of is None else as_date(as_of)
    return load_named(catalog, name, day) if catalog.option_file(name, day) else None
