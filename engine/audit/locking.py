"""Pins the rule files of a folder by their hashes, and tells when they have changed."""

import json
from pathlib import Path
from typing import Literal, NamedTuple

from ..base.errors import InputError, Place, Problem
from ..base.files import file_error, write_atomically
from ..model.rulefile import RuleFile
from ..rulebook.catalog import Catalog, Folders, read_rule_file, rule_paths
from ..rulebook.linking import link
from ..rulebook.lockfile import FORMAT, LOCK_NAME, Pin, read_lock
from .check import missing_reason


class Status(NamedTuple):
    ref: str
    file: str
    state: Literal["unchanged", "changed", "missing", "not locked"]


def _survey(folder: Path, rules: Folders) -> dict[str, tuple[RuleFile, Pin]]:
    """Each file of the folder as it is now. Nothing is evaluated, so it may be a copy of ours."""
    files: dict[str, RuleFile] = {}
    for file in filter(None, map(read_rule_file, rule_paths(folder))):
        if file.ref in files:
            raise InputError(file.duplicate_of(files[file.ref]))
        files[file.ref] = file
    # The folder may be in RFCOMPLY_RULES as well; its own files come first in any case.
    catalog = Catalog(rules, [])
    survey = {}
    for ref, file in sorted(files.items()):
        ruleset = link(file, lambda used: files.get(used) or catalog.find(used))
        assert file.path is not None
        relative = file.path.relative_to(folder).as_posix()
        survey[ref] = file, Pin(relative, ruleset.revision, ruleset.sha256)
    return survey


def _statuses(locked: dict[str, Pin], current: dict[str, Pin]) -> list[Status]:
    statuses = []
    for ref in sorted(locked.keys() | current.keys()):
        if ref not in current:
            statuses.append(Status(ref, locked[ref].file, "missing"))
        elif ref not in locked:
            statuses.append(Status(ref, current[ref].file, "not locked"))
        else:
            is_same = locked[ref]._replace(file="") == current[ref]._replace(file="")
            statuses.append(Status(ref, current[ref].file, "unchanged" if is_same else "changed"))
    return statuses


def verify(folder: Path, rules: Folders = ()) -> list[Status]:
    current = {ref: pin for ref, (_, pin) in _survey(folder, rules).items()}
    if not (folder / LOCK_NAME).exists():
        raise file_error(folder, f"no {LOCK_NAME} here", f"run 'rfcomply rules lock {folder}'")
    return _statuses(read_lock(folder / LOCK_NAME), current)


def lock(folder: Path, rules: Folders = (), prune: bool = False) -> list[Status]:
    """Write the lock, and give each file's state before it."""
    survey, path = _survey(folder, rules), folder / LOCK_NAME
    if not survey:
        raise file_error(folder, "no rule file here", "give a folder of rule files")
    locked = read_lock(path) if path.exists() else {}
    current = {ref: pin for ref, (_, pin) in survey.items()}
    statuses, problems = _statuses(locked, current), []
    for ref, _, state in statuses:
        if state == "missing" and not prune:
            remedy = "restore it, or drop its pin with --prune"
            problems.append(
                Problem(f"{ref} is locked but missing", remedy, Place(str(path)), "lock")
            )
        elif state == "changed" and (
            problem := _refusal(survey[ref][0], locked[ref], current[ref])
        ):
            problems.append(problem)
    if problems:
        raise InputError(*problems)
    content = {"format": FORMAT, "files": {ref: pin._asdict() for ref, pin in current.items()}}
    write_atomically(path, json.dumps(content, indent=2) + "\n")
    return statuses


def _refusal(file: RuleFile, old: Pin, new: Pin) -> Problem | None:
    if new.revision > old.revision:
        return missing_reason(file)
    message = f"{file.ref}, or a file it uses, has changed since revision {old.revision} was locked"
    remedy = f"write 'revision: {old.revision + 1}' and 'revisions: {{{old.revision + 1}: why}}'"
    return Problem(message, remedy, file.root.place_of("revision"), "lock")
