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
from .locking import FolderRuleset, load_folder_rulesets, require_lock, rule_statuses


def revise(folder: Path, refs: Sequence[str], reason: str, rules: Folders = ()) -> list[RuleFile]:
    """Revise the named files and those of the folder that use them, and return the new files."""
    current = load_folder_rulesets(folder, rules)
    pins = require_lock(folder)
    states = {status.ref: status.state for status in rule_statuses(pins, current)}
    if not reason.strip():
        raise InputError(Problem("--reason is empty", "say what is corrected"))
    old_files = []
    for file in _affected_files(folder, current, refs):
        # A revision that is not locked yet may still be edited as it is.
        if file.ref in pins and file.revision <= pins[file.ref].revision:
            old_files.append(file)

    def checked_next_revision(file: RuleFile) -> RuleFile:
        if states[file.ref] != "unchanged":
            message = f"{file.ref} has changed since it was locked, so that revision cannot be kept"
            remedy = "restore it, revise it, and then edit it"
            raise InputError(Problem(message, remedy, file.root.place, "lock"))
        return _next_revision(file, reason)

    # Nothing is written until every file is known to be sound.
    new_files = each(checked_next_revision, old_files)
    for old, new in zip(old_files, new_files, strict=True):
        assert new.path is not None
        archive_path = superseded_path(folder, old, old.revision)
        make_folder(archive_path.parent)
        write_atomically(archive_path, old.document.text)
        write_atomically(new.path, new.document.text)
    return new_files


def _affected_files(
    folder: Path, current: dict[str, FolderRuleset], refs: Sequence[str]
) -> list[RuleFile]:
    """Return the newest revisions of the named files, and of the folder's files that use them."""
    newest = {name: entry.ruleset for name, entry in current.items() if name == entry.ruleset.ref}
    for ref in refs:
        if ref not in newest:
            raise file_error(folder, f"does not contain '{ref}'", suggest(ref, newest))
    affected = []
    for ruleset in newest.values():
        if any(file.ref in refs for file in ruleset.files):
            affected.append(ruleset.file)
    return affected


def _next_revision(file: RuleFile, reason: str) -> RuleFile:
    """Return the file with a higher revision number, and the reason added to `revisions`."""
    number = file.revision + 1
    reasons = {**file.root.get("revisions", {}), str(number): reason}
    entries = [f"{revision}: {_quoted_line(text)}" for revision, text in reasons.items()]
    # The file may have no `revisions` yet, so that key is written anew after the number.
    root_place = file.root.place
    is_flow_style = root_place.source[root_place.column - 1] == "{"
    if is_flow_style:
        value = f"{number}, revisions: {{{', '.join(entries)}}}"
    else:
        line_end = "\r\n" if "\r\n" in file.document.text else "\n"
        indented_entries = [f"  {entry}" for entry in entries]
        value = line_end.join([str(number), "revisions:", *indented_entries])
    text = with_entries(file.document.text, {"revision": value, "revisions": None})
    revised = RuleFile(parse_document(text, file.document.name), file.path)
    if revised.problems:
        raise InputError(*revised.problems)
    return revised


def _quoted_line(text: str) -> str:
    return json.dumps(" ".join(text.split()), ensure_ascii=False)
