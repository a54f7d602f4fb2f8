"""Decides whether a lab's approval applies to a ruleset as it is now."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from ..base.bands import BANDS
from ..base.documents import MAX_FILE_BYTES
from ..base.files import read_bytes
from ..model.rulefile import combined_sha256
from ..model.ruleset import APPROVALS_NAME, Caution, Ruleset
from . import locations
from .approval_file import ApprovalEntry, ApprovalFile, ApprovedHashes
from .catalog import Catalog
from .linking import base_keys
from .locations import LOCK_NAME, signers_file
from .lockfile import data_hashes
from .pinning import pinned_files

VOID = "approval-void"
_MOST_NAMED = 6


def content_of(
    catalog: Catalog, ruleset: Ruleset, day: date, approved: ApprovedHashes | None = None
) -> ApprovedHashes:
    """Return what an approval must cover. `day` decides which versions a market tries.

    A ruleset that is still shipped as in `approved` is not parsed: most results never need it.
    """
    keys = catalog.keys or base_keys().file
    files = {file.ref: file.content_sha256 for file in (keys, *ruleset.files)}
    files[BANDS] = data_hashes(locations.BUNDLED)[BANDS]
    tries: dict[str, str] = {}
    for option in ruleset.options:
        shipped = _as_shipped(catalog, option.ruleset) if approved else None
        if approved and shipped and shipped.items() <= approved.tries.items():
            tries |= shipped
            continue
        file = catalog.option_file(option.ruleset, day)
        if file:
            # A market may try two revisions of one version.
            name = file.full_ref if "#" in option.ruleset else file.ref
            tries[name] = combined_sha256(pinned_files(catalog, file))
    return ApprovedHashes(files, tries)


def _as_shipped(catalog: Catalog, ruleset_id: str) -> dict[str, str] | None:
    """Return the locked hash of a ruleset with one version, if none of its files has changed."""
    paths = [path for path in locations.bundled_paths() if path.parent.name == ruleset_id]
    lock = catalog.locks.in_folder(locations.BUNDLED)
    if catalog.user_files or len(paths) != 1 or not lock:
        return None
    ref = f"{ruleset_id}@{paths[0].stem}"
    if ref not in lock:
        return None
    for used, revision in {**lock[ref].uses, ref: lock[ref].revision}.items():
        if used not in lock or lock[used].revision != revision:
            return None
        content = read_bytes(locations.BUNDLED / lock[used].file, MAX_FILE_BYTES)
        if not locations.is_validated(content):
            return None
    return {ref: lock[ref].sha256}


def with_approval(catalog: Catalog, ruleset: Ruleset, day: date) -> Ruleset:
    """Add its approval, or else a caution that says why the one on file does not apply."""
    listed = []
    for file in catalog.approvals:
        for entry in file.entries:
            if entry.ref == ruleset.ref:
                listed.append((entry, file))
    if not listed:
        return ruleset
    listed.sort(key=lambda pair: pair[0].approval.date)
    listed.reverse()  # of two on one day, the later entry comes first
    latest, _ = listed[0]
    content = content_of(catalog, ruleset, day, latest.content)
    refusals = []
    for entry, file in listed:
        if not entry.content.covers(content):
            continue
        refusal = _not_as_locked(catalog, entry, file) or _unsigned(catalog, entry, file)
        if refusal is None:
            return replace(ruleset, approval=entry.approval)
        refusals.append(refusal)
    caution = refusals[0] if refusals else _void(latest, content)
    return replace(ruleset, file_cautions=(*ruleset.file_cautions, caution))


def _subject(entry: ApprovalEntry) -> str:
    return f"The approval of {entry.ref} by {entry.approval.by} on {entry.approval.date}"


def _void(entry: ApprovalEntry, content: ApprovedHashes) -> Caution:
    approved = entry.content
    changed = []
    for name in content.files | approved.files:
        if approved.files.get(name) != content.files.get(name):
            changed.append(name)
    for name, sha256 in content.tries.items():
        if approved.tries.get(name) != sha256:
            changed.append(name)
    names = ", ".join(changed[:_MOST_NAMED])
    if len(changed) > _MOST_NAMED:
        names += f" and {len(changed) - _MOST_NAMED} more"
    message = (
        f"{_subject(entry)} is void. Not as approved: {names}. "
        "Check the rules with 'rfcomply rules proof', and approve them again."
    )
    return Caution(VOID, message, APPROVALS_NAME)


def _not_as_locked(catalog: Catalog, entry: ApprovalEntry, file: ApprovalFile) -> Caution | None:
    lock = catalog.locks.in_folder(file.path.parent)
    if lock is None or (lock.data or {}).get(APPROVALS_NAME) == file.sha256:
        return None
    message = (
        f"{_subject(entry)} is not applied: {APPROVALS_NAME} was changed or added after its "
        "folder was locked. Check that file, then run 'rfcomply rules lock' on the folder."
    )
    return Caution("lock-mismatch", message, APPROVALS_NAME)


def _unsigned(catalog: Catalog, entry: ApprovalEntry, file: ApprovalFile) -> Caution | None:
    allowed = signers_file()
    if allowed is None:
        return None
    fault = _signature_fault(catalog, file.path.parent, allowed)
    if fault is None:
        return None
    message = f"{_subject(entry)} is not applied: no allowed signer has signed it ({fault})."
    return Caution("unsigned", message, APPROVALS_NAME)


def _signature_fault(catalog: Catalog, folder: Path, allowed: Path) -> str | None:
    lock = catalog.locks.in_folder(folder)
    if lock is None:
        return f"its folder has no {LOCK_NAME} to sign"
    signature = catalog.locks.signature(lock, allowed)
    if signature.signer is None:
        return f"the signature is {signature.state}: {signature.message}"
    return None
