"""Reads lock files, and finds the pin of a rule file."""

from pathlib import Path
from typing import Any, NamedTuple

from ..base.documents import Map, read_document
from ..base.errors import InputError, Problem
from ..base.validation import check_format, schema, schema_problems
from ..model.rulefile import RuleFile, split_revision
from .finding import bundled_paths

FORMAT = 1
LOCK_NAME = "rules.lock"
_REMEDY = "restore the lock from version control, or delete it and lock again"
Revisions = dict[str, int]  # by ID@VERSION


class Pin(NamedTuple):
    file: str
    revision: int
    sha256: str
    uses: Revisions  # of all that it rests on

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"uses": [f"{ref}#{number}" for ref, number in self.uses.items()]}


Lock = dict[str, Pin]  # by ID@VERSION, with #REVISION for a superseded one


def read_lock(path: Path) -> Lock:
    try:
        document = read_document(path)
    except InputError as error:
        raise _damaged(error.problems) from None
    check_format(document.root)
    if problems := document.problems + schema_problems(document.root, schema("lock")):
        raise _damaged(problems)
    entries = document.root["files"]
    # A pin without `uses` dates from when every bundled file was in its first revision.
    first = {f"{own.parent.name}@{own.stem}": 1 for own in bundled_paths()}
    first |= {str(ref): int(entry["revision"]) for ref, entry in entries.items()}

    def pin(entry: Map) -> Pin:
        uses = {ref: number or 1 for ref, number in map(split_revision, entry.get("uses", []))}
        return Pin(
            str(entry["file"]),
            int(entry["revision"]),
            str(entry["sha256"]),
            uses if "uses" in entry else first,
        )

    return {str(name): pin(entry) for name, entry in entries.items()}


def _damaged(problems: list[Problem]) -> InputError:
    return InputError(
        *(Problem(f"damaged lock: {p.message}", _REMEDY, p.place, "lock") for p in problems)
    )


def name_in(lock: Lock, file: RuleFile) -> str | None:
    return next((name for name in (file.full_ref, file.ref) if name in lock), None)


class Locks:
    """Those in the folders of rule files and above them, each read once."""

    def __init__(self) -> None:
        self._read: dict[Path, Lock | None] = {}

    def _in(self, folder: Path) -> Lock | None:
        if folder not in self._read:
            path = folder / LOCK_NAME
            self._read[folder] = read_lock(path) if path.is_file() else None
        return self._read[folder]

    def holding(self, file: RuleFile) -> Lock:
        """The nearest lock that pins the file. Empty if there is none."""
        locks = (self._in(folder) or {} for folder in _folders(file))
        return next((lock for lock in locks if name_in(lock, file)), {})

    def pin(self, file: RuleFile) -> Pin | None:
        lock = self.holding(file)
        return lock.get(name_in(lock, file) or "")

    def is_beside_one(self, file: RuleFile) -> bool:
        """A lock further up than `rules new` nests a file may be for other rules."""
        return any(self._in(folder) is not None for folder in _folders(file, 2))


def _folders(file: RuleFile, levels: int | None = None) -> list[Path]:
    """Above a link first, and then above what it leads to."""
    paths = [file.path.parent.resolve() / file.path.name, file.path.resolve()] if file.path else []
    return [folder for path in dict.fromkeys(paths) for folder in path.parents[:levels]]
