"""Pins the rule files of a folder by their hashes, and tells when they have changed."""

import json
from pathlib import Path
from typing import Literal, NamedTuple

from ..base.errors import InputError, Place, Problem
from ..base.files import file_error, write_atomically
from ..model.rulefile import RuleFile
from ..model.ruleset import Caution, Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.finding import Folders, read_rule_file, rule_paths
from ..rulebook.loading import superseded
from ..rulebook.lockfile import FORMAT, LOCK_NAME, Lock, Pin, name_in, read_lock
from ..rulebook.pinning import link_pinned
from .check import missing_reason

State = Literal["unchanged", "changed", "missing", "not locked"]


class Status(NamedTuple):
    ref: str
    file: str
    state: State
    superseded: str | None = None  # what it rests on that has since been corrected


class Surveyed(NamedTuple):
    ruleset: Ruleset
    pin: Pin  # as it would be written now
    superseded: Caution | None


def survey(folder: Path, rules: Folders) -> dict[str, Surveyed]:
    """Each file of the folder as it is now, by its name in a lock. It may be a copy of ours."""
    files: dict[str, RuleFile] = {}
    for file in filter(None, map(read_rule_file, rule_paths(folder))):
        if file.full_ref in files:
            raise InputError(file.duplicate_of(files[file.full_ref]))
        files[file.full_ref] = file
    # The folder may be in RFCOMPLY_RULES as well; its own files come first in any case.
    catalog, refs = Catalog(rules, []), {file.ref for file in files.values()}
    catalog.own = [*files.values(), *(file for file in catalog.own if file.ref not in refs)]
    found = {}
    for file in files.values():
        assert file.path is not None
        ruleset, obstacle = link_pinned(catalog, file)
        uses = {used.ref: used.revision for used in ruleset.files[:-1]}
        pin = Pin(file.path.relative_to(folder).as_posix(), file.revision, ruleset.sha256, uses)
        if catalog.newest(file) is file:
            found[file.ref] = Surveyed(ruleset, pin, superseded(catalog, ruleset.files, obstacle))
        else:
            found[file.full_ref] = Surveyed(ruleset, pin, None)
    return dict(sorted(found.items()))


def statuses_of(locked: Lock, current: dict[str, Surveyed]) -> list[Status]:
    statuses, met = [], set()
    for name, (ruleset, pin, caution) in current.items():
        met.add(own := name_in(locked, ruleset.file))
        is_same = own and locked[own][1:3] == pin[1:3]
        state: State = "unchanged" if is_same else "changed" if own else "not locked"
        statuses.append(Status(name, pin.file, state, caution.message if caution else None))
    statuses += [Status(name, locked[name].file, "missing") for name in locked if name not in met]
    return sorted(statuses, key=lambda status: status.ref)


def lock_in(folder: Path) -> Lock:
    if not (folder / LOCK_NAME).exists():
        raise file_error(folder, f"no {LOCK_NAME} here", f"run 'rfcomply rules lock {folder}'")
    return read_lock(folder / LOCK_NAME)


def verify(folder: Path, rules: Folders = ()) -> list[Status]:
    current = survey(folder, rules)
    return statuses_of(lock_in(folder), current)


def lock(folder: Path, rules: Folders = (), prune: bool = False) -> list[Status]:
    """Write the lock, and give each file's state before it."""
    current, path = survey(folder, rules), folder / LOCK_NAME
    if not current:
        raise file_error(folder, "no rule file here", "give a folder of rule files")
    locked = read_lock(path) if path.exists() else {}
    statuses, problems = statuses_of(locked, current), []
    for name, _, state, _ in statuses:
        if state == "missing" and not prune:
            remedy = "restore it, or drop its pin with --prune"
            problems.append(
                Problem(f"{name} is locked but missing", remedy, Place(str(path)), "lock")
            )
        elif state == "changed" and (problem := _refusal(current[name].ruleset.file, locked)):
            problems.append(problem)
    if problems:
        raise InputError(*problems)
    content = {
        "format": FORMAT,
        "files": {name: item.pin.to_dict() for name, item in current.items()},
    }
    write_atomically(path, json.dumps(content, indent=2) + "\n")
    return statuses


def _refusal(file: RuleFile, locked: Lock) -> Problem | None:
    old = locked[name_in(locked, file) or file.ref].revision
    if file.revision > old:
        return missing_reason(file)
    message = f"{file.ref}, or a file it uses, has changed since revision {old} was locked"
    remedy = f"write 'revision: {old + 1}' and 'revisions: {{{old + 1}: why}}'"
    if file.full_ref in locked:
        remedy = "restore it: a superseded revision is never edited"
    return Problem(message, remedy, file.root.place_of("revision"), "lock")
