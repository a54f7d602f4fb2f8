"""Decides whether a lab's approval applies to a ruleset as it is now."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from ..base.bands import BANDS
from ..model.rulefile import combined_sha256
from ..model.ruleset import APPROVALS_NAME, Caution, Ruleset
from . import finding
from .approval_file import ApprovalFile, Content, Entry
from .catalog import Catalog
from .finding import LOCK_NAME, signers_file
from .linking import base_keys
from .lockfile import data_hashes
from .pinning import pinned_files

VOID = "approval-void"
_MOST_NAMED = 6


def content_of(catalog: Catalog, ruleset: Ruleset, day: date) -> Content:
    """Return what an approval must cover. `day` decides which versions a market tries."""
    keys = catalog.keys or base_keys().file
    files = {file.ref: file.content_sha256 for file in (keys, *ruleset.files)}
    files[BANDS] = data_hashes(finding.BUNDLED)[BANDS]
    tries = {}
    for option in ruleset.options:
        if file := catalog.option_file(option.ruleset, day):
            # A market may try two revisions of one version.
            name = file.full_ref if "#" in option.ruleset else file.ref
            tries[name] = combined_sha256(pinned_files(catalog, file))
    return Content(files, tries)


def with_approval(catalog: Catalog, ruleset: Ruleset, day: date) -> Ruleset:
    """Add its approval, or else a caution that says why the one on file does not apply."""
    listed = []
    for file in catalog.approvals:
        listed += [(entry, file) for entry in file.entries if entry.ref == ruleset.ref]
    if not listed:
        return ruleset
    listed.sort(key=lambda pair: pair[0].approval.date)
    listed.reverse()  # of two on one day, the later entry comes first
    content = content_of(catalog, ruleset, day)
    refusals = []
    for entry, file in listed:
        if entry.content != content:
            continue
        refusal = _not_as_locked(catalog, entry, file) or _unsigned(catalog, entry, file)
        if refusal is None:
            return replace(ruleset, approval=entry.approval)
        refusals.append(refusal)
    caution = refusals[0] if refusals else _void(listed[0][0], content)
    return replace(ruleset, file_cautions=(*ruleset.file_cautions, caution))


def _subject(entry: Entry) -> str:
    return f"The approval of {entry.ref} by {entry.approval.by} on {entry.approval.date}"


def _void(entry: Entry, content: Content) -> Caution:
    approved = entry.content
    changed = _differing(approved.files, content.files) + _differing(approved.tries, content.tries)
    names = ", ".join(changed[:_MOST_NAMED])
    if len(changed) > _MOST_NAMED:
        names += f" and {len(changed) - _MOST_NAMED} more"
    message = (
        f"{_subject(entry)} is void. Not as approved: {names}. "
        "Check the rules with 'rfcomply rules proof', and approve them again."
    )
    return Caution(VOID, message, APPROVALS_NAME)


def _differing(approved: dict[str, str], present: dict[str, str]) -> list[str]:
    return [name for name in present | approved if approved.get(name) != present.get(name)]


def _not_as_locked(catalog: Catalog, entry: Entry, file: ApprovalFile) -> Caution | None:
    lock = catalog.locks.in_folder(file.path.parent)
    if lock is None or (lock.data or {}).get(APPROVALS_NAME) == file.sha256:
        return None
    message = (
        f"{_subject(entry)} is not applied: {APPROVALS_NAME} was changed or added after its "
        "folder was locked. Check that file, then run 'rfcomply rules lock' on the folder."
    )
    return Caution("lock-mismatch", message, APPROVALS_NAME)


def _unsigned(catalog: Catalog, entry: Entry, file: ApprovalFile) -> Caution | None:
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
