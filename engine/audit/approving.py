"""Records a lab's approval of a ruleset, or of a market and the rulesets that it tries."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ..base.arguments import as_date
from ..base.errors import InputError, Problem, printable
from ..base.files import make_folder, write_atomically
from ..base.formatting import count
from ..model.ruleset import APPROVALS_NAME, Approval
from ..rulebook.approval_file import ApprovalEntry, approvals_text, read_approvals
from ..rulebook.catalog import Catalog
from ..rulebook.locations import FOLDERS_VARIABLE, Folders, rule_folders
from .proof import Proof, gather_proof

_LONGEST_NAME = 200
_SHORTEST_HASH = 8


class WrittenApproval(NamedTuple):
    """An approval, with the folder that now holds it and the proof that it is for."""

    folder: Path
    proof: Proof
    approval: Approval


def approve(
    name: str,
    by: str,
    rules: Folders = (),
    *,
    as_of: date | str | None = None,
    day: date | str | None = None,
    content_hash: str | None = None,
) -> WrittenApproval:
    """Add the approval to the first folder of rules, which need not exist yet.

    `content_hash` is that of the proof that was checked, or its first digits.
    """
    approval = Approval(_approver_name(by), _approval_day(day))
    folders = rule_folders(rules)
    if not folders:
        remedy = f"give --rules DIR, which may be a new folder, or set {FOLDERS_VARIABLE}"
        raise InputError(Problem("there is no folder to keep the approval in", remedy))
    folder = folders[0]
    with _provisional_folder(folder):
        proof = gather_proof(Catalog(rules), name, as_of)
        _refuse_other_content(proof, content_hash)
        _refuse_failing_examples(proof)
        _write_approval(folder, proof, approval)
    return WrittenApproval(folder, proof, approval)


def _approver_name(by: str) -> str:
    name = " ".join(by.split())
    if not name:
        raise InputError(Problem("--by is empty", "give the name of the person who approves"))
    if len(name) > _LONGEST_NAME or printable(name) != name:
        remedy = f"give plain text of up to {_LONGEST_NAME} characters"
        raise InputError(Problem("--by is too long, or has a control character", remedy))
    return name


def _approval_day(stated_day: date | str | None) -> date:
    day = date.today() if stated_day is None else as_date(stated_day)
    if day > date.today():
        raise InputError(Problem(f"{day} is in the future", "give the day of the check"))
    return day


@contextmanager
def _provisional_folder(folder: Path) -> Iterator[None]:
    """Make the folder if it is new, and remove it again if the approval is refused."""
    is_new = not folder.exists()
    if is_new:
        make_folder(folder)
    try:
        yield
    except InputError:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        raise


def _refuse_other_content(proof: Proof, content_hash: str | None) -> None:
    """Raise if the rules are not those of the proof that the lab checked."""
    if content_hash is None:
        return
    digits = content_hash.strip().lower()
    if len(digits) < _SHORTEST_HASH:
        remedy = f"give at least the first {_SHORTEST_HASH} characters of the proof's content hash"
        raise InputError(Problem("--hash is too short", remedy))
    if not proof.sha256.startswith(digits):
        message = f"{proof.subject.ref} is not the content of that proof"
        remedy = "check --hash, --as-of and --rules; if the rules have changed, check a new proof"
        raise InputError(Problem(message, remedy))


def _refuse_failing_examples(proof: Proof) -> None:
    if failures := proof.failures:
        examples = count(len(failures), "example")
        message = f"{proof.subject.ref} cannot be approved: the rules do not reproduce {examples}"
        remedy = "run 'rfcomply rules check', and correct the rule or the example"
        raise InputError(Problem(message, remedy, failures[0].given.place, "example"))


def _write_approval(folder: Path, proof: Proof, approval: Approval) -> None:
    """Add an entry for each part of the proof to the end of the folder's file of approvals."""
    # Earlier entries stay: they are the lab's history, and older revisions can still be named.
    approval_file = read_approvals(folder)
    entries = list(approval_file.entries) if approval_file else []
    for part in proof.parts:
        entry = ApprovalEntry(part.ruleset.file.full_ref, approval, part.content)
        if entry in entries:
            entries.remove(entry)
        entries.append(entry)
    write_atomically(folder / APPROVALS_NAME, approvals_text(entries))
