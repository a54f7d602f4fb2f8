"""Pins the rule files of a folder by their hashes, and tells when they have changed."""

import json
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..base.errors import InputError, Place, Problem
from ..base.files import file_error, write_atomically
from ..model.rulefile import RuleFile
from ..model.ruleset import APPROVALS_NAME, Caution, Ruleset
from ..rulebook import locations
from ..rulebook.approval_file import read_approvals
from ..rulebook.catalog import Catalog
from ..rulebook.loading import superseded
from ..rulebook.locations import LOCK_NAME, Folders, read_rule_file, rule_folders, rule_paths
from ..rulebook.lockfile import FORMAT, Lock, Pin, data_hashes, name_in, read_lock
from ..rulebook.pinning import link_pinned
from ..rulebook.signatures import Signature, check_signature, write_signature
from .check import missing_reason

State = Literal["unchanged", "changed", "missing", "not locked"]


class Status(NamedTuple):
    ref: str
    file: str
    state: State
    superseded: str | None = None  # what it rests on that has since been corrected


class FolderRuleset(NamedTuple):
    ruleset: Ruleset
    pin: Pin  # as it would be written now
    superseded: Caution | None


def folder_catalog(folder: Path, rules: Folders) -> tuple[Catalog, dict[str, RuleFile]]:
    """The folder's files come first, as they may be copies of ours. Names are as in a lock."""
    files: dict[str, RuleFile] = {}
    for file in filter(None, map(read_rule_file, rule_paths(folder))):
        if file.full_ref in files:
            raise InputError(file.duplicate_of(files[file.full_ref]))
        files[file.full_ref] = file
    catalog = Catalog(rules, [])
    catalog.prefer(files.values())
    named = {f.ref if catalog.newest(f) is f else f.full_ref: f for f in files.values()}
    return catalog, dict(sorted(named.items()))


def survey(folder: Path, rules: Folders) -> dict[str, FolderRuleset]:
    """Each file of the folder as it is now."""
    (catalog, files), found = folder_catalog(folder, rules), {}
    for name, file in files.items():
        assert file.path is not None
        ruleset, obstacle = link_pinned(catalog, file)
        uses = {used.ref: used.revision for used in ruleset.files[:-1]}
        pin = Pin(file.path.relative_to(folder).as_posix(), file.revision, ruleset.sha256, uses)
        caution = superseded(catalog, ruleset.files, obstacle) if name == file.ref else None
        found[name] = FolderRuleset(ruleset, pin, caution)
    return found


def statuses_of(locked: Lock, current: dict[str, FolderRuleset]) -> list[Status]:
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
    locked = lock_in(folder)
    return statuses_of(locked, current) + _data_statuses(folder, locked)


def _other_hashes(folder: Path) -> dict[str, str]:
    """Of the files that a lock pins beside the rule files."""
    hashes = data_hashes(folder)
    if approvals := read_approvals(folder):
        hashes[APPROVALS_NAME] = approvals.sha256
    return hashes


def _data_statuses(folder: Path, locked: Lock) -> list[Status]:
    then, now = locked.data or {}, _other_hashes(folder)
    if locked.data is None and folder != locations.BUNDLED:
        # Only the bundled defaults and bands are read, so a user's early lock need not pin them.
        now = {name: sha256 for name, sha256 in now.items() if name == APPROVALS_NAME}

    def state(name: str) -> State:
        if name in then and name in now:
            return "unchanged" if then[name] == now[name] else "changed"
        return "missing" if name in then else "not locked"

    return [Status(name, name, state(name)) for name in sorted(then | now)]


def lock(folder: Path, rules: Folders = (), prune: bool = False) -> list[Status]:
    """Write the lock, and give each file's state before it."""
    current, path = survey(folder, rules), folder / LOCK_NAME
    data = _other_hashes(folder)
    if not current and APPROVALS_NAME not in data:
        raise file_error(folder, "no rule file here", "give a folder of rule files or approvals")
    locked = read_lock(path) if path.exists() else Lock()
    statuses, problems = statuses_of(locked, current), []
    others = _data_statuses(folder, locked)
    lost = [item for item in others if item.ref == APPROVALS_NAME and item.state == "missing"]
    for name, _, state, _ in statuses + lost:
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
        **({"data": data} if data else {}),
        "files": {name: item.pin.to_dict() for name, item in current.items()},
    }
    write_atomically(path, json.dumps(content, indent=2) + "\n")
    return statuses + others


def _refusal(file: RuleFile, locked: Lock) -> Problem | None:
    old = locked[name_in(locked, file) or file.ref].revision
    if file.revision > old:
        return missing_reason(file)
    message = f"{file.ref}, or a file it uses, has changed since revision {old} was locked"
    remedy = f"write 'revision: {old + 1}' and 'revisions: {{{old + 1}: why}}'"
    if file.full_ref in locked:
        remedy = "restore it: a superseded revision is never edited"
    return Problem(message, remedy, file.root.place_of("revision"), "lock")


def sign(folder: Path, key: Path, rules: Folders = ()) -> Path:
    """Only a lock that holds, so that nobody vouches for files that they have not seen."""
    if stray := [status.ref for status in verify(folder, rules) if status.state != "unchanged"]:
        remedy = f"run 'rfcomply rules verify {folder}', and lock again"
        raise file_error(folder, f"not as locked: {', '.join(stray)}", remedy)
    return write_signature(folder / LOCK_NAME, key)


class Verification(NamedTuple):
    files: list[Status]
    signatures: dict[Path, Signature]  # by folder
    notes: list[str]

    @property
    def faults(self) -> list[Status | Signature]:
        strays = (status for status in self.files if status.state != "unchanged")
        return [*strays, *(item for item in self.signatures.values() if item.state != "good")]

    def to_dict(self) -> dict[str, Any]:
        signatures = [{"folder": str(at)} | item._asdict() for at, item in self.signatures.items()]
        found = {"format": 1, "files": [status._asdict() for status in self.files]}
        return found | ({"signatures": signatures} if signatures else {})


def verify_folders(folder: Path | None, rules: Folders, signers: Path | None) -> Verification:
    """Without a folder: the bundled rules, which nobody signs, and the user's own."""
    found = Verification([] if folder else verify(locations.BUNDLED, rules), {}, [])
    for own in [folder] if folder else rule_folders(rules):
        is_locked = (own / LOCK_NAME).exists()
        statuses = (
            verify(own, rules) if is_locked or (folder and not (signers and own.is_dir())) else []
        )
        found.files.extend(statuses)
        if not is_locked:
            found.notes.append(f"{own} has no {LOCK_NAME}, and is not verified.")
        if signers:
            signature = check_signature(own / LOCK_NAME, signers)
            if signature.signer and any(status.state != "unchanged" for status in statuses):
                signature = Signature(
                    "stale", f"the files have changed since {signature.signer} signed"
                )
            found.signatures[own] = signature
    if signers and not found.signatures:
        found.notes.append("No folder of your own is named, so no signature was checked.")
    return found
