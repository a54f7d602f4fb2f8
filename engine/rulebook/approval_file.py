"""Reads and writes rules.approved, which says who checked which content, and when."""

import json
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..base.documents import MAX_FILE_BYTES, Map, parse_document
from ..base.errors import InputError, Problem
from ..base.files import decode, read_bytes
from ..base.validation import check_format, schema, schema_problems
from ..model.rulefile import json_sha256, split_revision
from ..model.ruleset import APPROVALS_NAME, Approval

FORMAT = 1
_REMEDY = "restore the file from a copy, or delete it and run 'rfcomply rules approve' again"


class ApprovedHashes(NamedTuple):
    """The hashes of all that one approval covers."""

    files: dict[str, str]  # each file alone, by ID@VERSION or by file name
    tries: dict[str, str]  # of a market: each ruleset with all that it uses

    @property
    def sha256(self) -> str:
        return json_sha256(self._asdict())

    def covers(self, present: "ApprovedHashes") -> bool:
        """Tell whether an approval of these hashes applies to the present ones."""
        # A market that tries only some of the approved rulesets on a day is still approved.
        return self.files == present.files and present.tries.items() <= self.tries.items()


class ApprovalEntry(NamedTuple):
    """One approval of a ruleset or a market."""

    full_ref: str
    approval: Approval
    content: ApprovedHashes

    @property
    def ref(self) -> str:
        return split_revision(self.full_ref)[0]

    def to_dict(self) -> dict[str, Any]:
        entry: dict[str, Any] = {"ruleset": self.full_ref, **self.approval.to_dict()}
        entry["content_sha256"] = self.content.sha256
        entry["files"] = self.content.files
        if self.content.tries:
            entry["tries"] = self.content.tries
        return entry


class ApprovalFile(NamedTuple):
    path: Path
    entries: tuple[ApprovalEntry, ...]

    @property
    def sha256(self) -> str:
        """The hash that a lock pins. Layout and line endings play no part in it."""
        return json_sha256([entry.to_dict() for entry in self.entries])


def read_approvals(folder: Path) -> ApprovalFile | None:
    """Return the folder's approvals, or None if it has no such file."""
    path = folder / APPROVALS_NAME
    if not path.exists():
        return None
    return ApprovalFile(path, _entries(read_bytes(path, MAX_FILE_BYTES), str(path)))


def approvals_text(entries: Iterable[ApprovalEntry]) -> str:
    content = {"format": FORMAT, "approvals": [entry.to_dict() for entry in entries]}
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


@lru_cache(maxsize=16)
def _entries(data: bytes, name: str) -> tuple[ApprovalEntry, ...]:
    """Parse a file's entries. A server asks for them again with each request."""
    try:
        document = parse_document(decode(data, name)[0], name)
    except InputError as error:
        raise _damaged(*error.problems) from None
    check_format(document.root)
    problems = document.problems + schema_problems(document.root, schema("approvals"))
    if problems:
        raise _damaged(*problems)
    return tuple(map(_entry, document.root["approvals"]))


def _entry(node: Map) -> ApprovalEntry:
    try:
        day = date.fromisoformat(node["date"])
    except ValueError:
        problem = Problem(f"'{node['date']}' is not a date", place=node.place_of("date"))
        raise _damaged(problem) from None
    content = ApprovedHashes(_hashes(node["files"]), _hashes(node.get("tries", {})))
    if content.sha256 != node["content_sha256"]:
        message = f"this is not the hash of the files listed for {node['ruleset']}"
        raise _damaged(Problem(message, place=node.place_of("content_sha256")))
    return ApprovalEntry(str(node["ruleset"]), Approval(str(node["by"]), day), content)


def _hashes(node: dict[str, Any]) -> dict[str, str]:
    return {str(name): str(sha256) for name, sha256 in node.items()}


def _damaged(*problems: Problem) -> InputError:
    return InputError(
        *(Problem(f"damaged approvals: {p.message}", _REMEDY, p.place, "file") for p in problems)
    )
