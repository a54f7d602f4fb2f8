"""Starts the next revision of locked rule files, and keeps the ones that it supersedes."""

import json
from collections.abc import Sequence
from pathlib import Path

from ..base.documents import parse_document
from ..base.errors import InputError, Problem, each, suggest
from ..base.files import file_error, make_folder, write_atomically
from ..model.rulefile import RuleFile
from ..rulebook.locations import Folders, superseded_path
from .copying import with_entries
from .locking import lock_in, statuses_of, survey


def revise(folder: Path, refs: Sequence[str], reason: str, rules: Folders = ()) -> list[RuleFile]:
    """The files named, and those of the folder that use them. Gives them as they now are."""
    current, locked = survey(folder, rules), lock_in(folder)
    states = {status.ref: status.state for status in statuses_of(locked, current)}
    newest = {name: item.ruleset for name, item in current.items() if name == item.ruleset.ref}
    if not reason.strip():
        raise InputError(Problem("--reason is empty", "say what is corrected"))
    for ref in (ref for ref in refs if ref not in newest):
        raise file_error(folder, f"does not contain '{ref}'", suggest(ref, newest))
    affected = [r.file for r in newest.values() if any(file.ref in refs for file in r.files)]

    def plan(file: RuleFile) -> tuple[RuleFile, RuleFile] | None:
        if file.ref not in locked or file.revision > locked[file.ref].revision:
            return None  # this revision is not locked yet, so it may still be edited
        if states[file.ref] != "unchanged":
            message = f"{file.ref} has changed since it was locked, so that revision cannot be kept"
            remedy = "restore it, revise it, and then edit it"
            raise InputError(Problem(message, remedy, file.root.place, "lock"))
        return file, _next_revision(file, reason)

    pairs = list(filter(None, each(plan, affected)))
    for old, new in pairs:
        assert new.path is not None
        make_folder((kept := superseded_path(folder, old, old.revision)).parent)
        write_atomically(kept, old.document.text)
        write_atomically(new.path, new.document.text)
    return [new for _, new in pairs]


def _next_revision(file: RuleFile, reason: str) -> RuleFile:
    text, number = file.document.text, file.revision + 1
    reasons = {**file.root.get("revisions", {}), str(number): reason}
    listed = [
        f"{key}: {json.dumps(' '.join(why.split()), ensure_ascii=False)}"
        for key, why in reasons.items()
    ]
    if file.root.place.source[file.root.place.column - 1] == "{":
        value = f"{number}, revisions: {{{', '.join(listed)}}}"
    else:
        line_end = "\r\n" if "\r\n" in text else "\n"
        value = line_end.join([str(number), "revisions:", *(f"  {line}" for line in listed)])
    text = with_entries(text, {"revision": value, "revisions": None})
    revised = RuleFile(parse_document(text, file.document.name), file.path)
    if revised.problems:
        raise InputError(*revised.problems)
    return revised
