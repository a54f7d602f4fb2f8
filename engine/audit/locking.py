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
from .check import missing_revision_reason

State = Literal["unchanged", "changed", "missing", "not locked"]


class Status(NamedTuple):
    """How one file compares with its pin in the lock."""

    ref: str
    file: str
    state: State
    superseded: str | None = None  # names what it uses that has since been corrected


class FolderRuleset(NamedTuple):
    """One rule file of a folder, as it is now."""

    ruleset: Ruleset
    pin: Pin  # as it would be written now
    superseded: Caution | None


def folder_catalog(folder: Path, rules: Folders) -> tuple[Catalog, dict[str, RuleFile]]:
    """Return a catalog that has the folder's files, and those files by their names in a lock."""
    by_full_ref: dict[str, RuleFile] = {}
    for path in rule_paths(folder):
        file = read_rule_file(path)
        if file is None:
            continue
        if file.full_ref in by_full_ref:
            raise InputError(file.duplicate_of(by_full_ref[file.full_ref]))
        by_full_ref[file.full_ref] = file
    catalog = Catalog(rules, [])
    catalog.prefer(by_full_ref.values())  # they may be copies of bundled files
    by_lock_name = {}
    for file in by_full_ref.values():
        name = file.ref if catalog.newest(file) is file else file.full_ref
        by_lock_name[name] = file
    return catalog, dict(sorted(by_lock_name.items()))


def load_folder_rulesets(folder: Path, rules: Folders) -> dict[str, FolderRuleset]:
    """Link each rule file of a folder, and return them by their names in a lock."""
    catalog, files = folder_catalog(folder, rules)
    rulesets = {}
    for name, file in files.items():
        assert file.path is not None
        ruleset, obstacle = link_pinned(catalog, file)
        uses = {used.ref: used.revision for used in ruleset.files[:-1]}
        pin = Pin(file.path.relative_to(folder).as_posix(), file.revision, ruleset.sha256, uses)
        is_newest_revision = name == file.ref
        caution = superseded(catalog, ruleset.files, obstacle) if is_newest_revision else None
        rulesets[name] = FolderRuleset(ruleset, pin, caution)
    return rulesets


def require_lock(folder: Path) -> Lock:
    """Read a folder's lock, and raise if it has none."""
    if not (folder / LOCK_NAME).exists():
        raise file_error(folder, f"no {LOCK_NAME} here", f"run 'rfcomply rules lock {folder}'")
    return read_lock(folder / LOCK_NAME)


def rule_statuses(pins: Lock, current: dict[str, FolderRuleset]) -> list[Status]:
    """Return the status of each rule file that is in the folder or in the lock."""
    statuses = []
    matched_names = set()
    for name, (ruleset, pin, caution) in current.items():
        state: State = "not locked"
        if locked_name := name_in(pins, ruleset.file):
            matched_names.add(locked_name)
            locked_pin = pins[locked_name]
            is_same = locked_pin.revision == pin.revision and locked_pin.sha256 == pin.sha256
            state = "unchanged" if is_same else "changed"
        statuses.append(Status(name, pin.file, state, caution.message if caution else None))
    for name, pin in pins.items():
        if name not in matched_names:
            statuses.append(Status(name, pin.file, "missing"))
    return sorted(statuses, key=lambda status: status.ref)


def _data_file_hashes(folder: Path) -> dict[str, str]:
    """Return the hashes of the files that a lock pins beside the rule files."""
    hashes = data_hashes(folder)
    if approvals := read_approvals(folder):
        hashes[APPROVALS_NAME] = approvals.sha256
    return hashes


def _data_file_statuses(folder: Path, pins: Lock) -> list[Status]:
    """Return the status of the defaults, the band table and the approvals, where there are any."""
    locked = pins.data or {}
    current = _data_file_hashes(folder)
    if pins.data is None and folder != locations.BUNDLED:
        # Only the bundled defaults and bands are read, so a user's early lock need not pin them.
        current = {name: sha256 for name, sha256 in current.items() if name == APPROVALS_NAME}
    statuses = []
    for name in sorted(locked | current):
        state: State
        if name not in locked:
            state = "not locked"
        elif name not in current:
            state = "missing"
        elif locked[name] == current[name]:
            state = "unchanged"
        else:
            state = "changed"
        statuses.append(Status(name, name, state))
    return statuses


def _mismatches(statuses: list[Status]) -> list[Status]:
    return [status for status in statuses if status.state != "unchanged"]


def lock(folder: Path, rules: Folders = (), prune: bool = False) -> list[Status]:
    """Write a folder's lock, and return the status that each file had before.

    A locked file may have changed only with a new revision, and be missing only with `prune`.
    """
    path = folder / LOCK_NAME
    current = load_folder_rulesets(folder, rules)
    data = _data_file_hashes(folder)
    if not current and APPROVALS_NAME not in data:
        raise file_error(folder, "no rule file here", "give a folder of rule files or approvals")
    pins = read_lock(path) if path.exists() else Lock()
    statuses = rule_statuses(pins, current)
    data_statuses = _data_file_statuses(folder, pins)
    problems = []
    for status in statuses:
        if status.state == "changed":
            problem = _revision_problem(current[status.ref].ruleset.file, pins)
            if problem:
                problems.append(problem)
    if not prune:
        approval_statuses = [status for status in data_statuses if status.ref == APPROVALS_NAME]
        problems += _missing_file_problems(statuses + approval_statuses, path)
    if problems:
        raise InputError(*problems)
    content: dict[str, object] = {"format": FORMAT}
    if data:
        content["data"] = data
    content["files"] = {name: entry.pin.to_dict() for name, entry in current.items()}
    write_atomically(path, json.dumps(content, indent=2) + "\n")
    return statuses + data_statuses


def _missing_file_problems(statuses: list[Status], lock_path: Path) -> list[Problem]:
    problems = []
    for status in statuses:
        if status.state == "missing":
            message = f"{status.ref} is locked but missing"
            remedy = "restore it, or drop its pin with --prune"
            problems.append(Problem(message, remedy, Place(str(lock_path)), "lock"))
    return problems


def _revision_problem(file: RuleFile, pins: Lock) -> Problem | None:
    """Return why a changed file cannot be locked, unless it has a new revision with a reason."""
    locked_revision = pins[name_in(pins, file) or file.ref].revision
    if file.revision > locked_revision:
        return missing_revision_reason(file)
    message = (
        f"{file.ref}, or a file it uses, has changed since revision {locked_revision} was locked"
    )
    if file.full_ref in pins:
        remedy = "restore it: a superseded revision is never edited"
    else:
        next_revision = locked_revision + 1
        remedy = f"write 'revision: {next_revision}' and 'revisions: {{{next_revision}: why}}'"
    return Problem(message, remedy, file.root.place_of("revision"), "lock")


def verify(folder: Path, rules: Folders = ()) -> list[Status]:
    """Return the status of each file of a locked folder."""
    current = load_folder_rulesets(folder, rules)
    pins = require_lock(folder)
    return rule_statuses(pins, current) + _data_file_statuses(folder, pins)


def sign(folder: Path, key: Path, rules: Folders = ()) -> Path:
    """Sign a folder's lock, and return the path of the signature."""
    # The lock must match the files, so that nobody vouches for files that they have not seen.
    if mismatches := _mismatches(verify(folder, rules)):
        names = ", ".join(status.ref for status in mismatches)
        remedy = f"run 'rfcomply rules verify {folder}', and lock again"
        raise file_error(folder, f"not as locked: {names}", remedy)
    return write_signature(folder / LOCK_NAME, key)


class Verification(NamedTuple):
    """What `rules verify` finds in one or more folders."""

    files: list[Status]
    signatures: dict[Path, Signature]  # by folder
    notes: list[str]

    @property
    def faults(self) -> list[Status | Signature]:
        """Return the files that are not as locked, and the signatures that are not good."""
        signatures = self.signatures.values()
        bad_signatures = [signature for signature in signatures if signature.state != "good"]
        return [*_mismatches(self.files), *bad_signatures]

    def to_dict(self) -> dict[str, Any]:
        content = {"format": 1, "files": [status._asdict() for status in self.files]}
        signatures = []
        for folder, signature in self.signatures.items():
            signatures.append({"folder": str(folder)} | signature._asdict())
        if signatures:
            content["signatures"] = signatures
        return content


def verify_folders(folder: Path | None, rules: Folders, signers: Path | None) -> Verification:
    """Verify one folder, or else the bundled rules and the user's folders.

    With `signers`, check the signatures too. Nobody signs the bundled rules.
    """
    verification = Verification([], {}, [])
    if folder:
        user_folders = [folder]
        # With signers, a folder that has no lock is reported through its signature.
        needs_lock = not (signers and folder.is_dir())
    else:
        verification.files.extend(verify(locations.BUNDLED, rules))
        user_folders = rule_folders(rules)
        needs_lock = False
    for user_folder in user_folders:
        has_lock = (user_folder / LOCK_NAME).exists()
        statuses = verify(user_folder, rules) if has_lock or needs_lock else []
        verification.files.extend(statuses)
        if not has_lock:
            verification.notes.append(f"{user_folder} has no {LOCK_NAME}, and is not verified.")
        if signers:
            verification.signatures[user_folder] = _signature_of(user_folder, statuses, signers)
    if signers and not verification.signatures:
        verification.notes.append("No folder of your own is named, so no signature was checked.")
    return verification


def _signature_of(folder: Path, statuses: list[Status], signers: Path) -> Signature:
    """Check the signature of a folder's lock. It is stale if the files no longer match the lock."""
    signature = check_signature(folder / LOCK_NAME, signers)
    if signature.signer and _mismatches(statuses):
        return Signature("stale", f"the files have changed since {signature.signer} signed")
    return signature
