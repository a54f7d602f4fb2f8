"""Reads lock files, and finds the pin of a rule file."""

import json
import os
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base.documents import MAX_FILE_BYTES, parse_document
from ..base.errors import InputError, Problem
from ..base.files import decode, read_bytes
from ..base.validation import check_format, schema, schema_problems
from ..model.rulefile import RuleFile, data_sha256, split_revision
from . import locations
from .locations import LOCK_NAME, bundled_paths, data_files, is_validated

if TYPE_CHECKING:
    from .signatures import Signature

FORMAT = 1
_REMEDY = "restore the lock from version control, or delete it and lock again"
_NEAR_LEVELS = 2  # `rules new` puts a file this far below its lock; one higher may be for others
Revisions = dict[str, int]  # by ID@VERSION


class Pin(NamedTuple):
    """What a lock records of one rule file."""

    file: str
    revision: int
    sha256: str  # of the file with all that it uses
    uses: Revisions  # of all that it rests on

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"uses": [f"{ref}#{number}" for ref, number in self.uses.items()]}


class Lock(dict[str, Pin]):
    """The pins of one lock file, by ID@VERSION, with #REVISION for a superseded file."""

    path: Path
    data: dict[str, str] | None = None  # hashes by file name; the first locks had none


@lru_cache(maxsize=16)
def _parsed(content: bytes, name: str) -> Mapping[str, Any]:
    """Parse and check a lock. Every catalog asks for the bundled one, so it is cached."""
    if is_validated(content):
        return dict(json.loads(content))
    try:
        text, _ = decode(content, name, None)
        document = parse_document(text, name)
    except InputError as error:
        raise _damaged(error.problems) from None
    check_format(document.root)
    problems = document.problems + schema_problems(document.root, schema("lock"))
    if problems:
        raise _damaged(problems)
    return document.root


def read_lock(path: Path) -> Lock:
    content = _parsed(read_bytes(path, MAX_FILE_BYTES), str(path))
    entries = content["files"]
    # A pin without `uses` dates from when every bundled file was in its first revision.
    implied_uses = {f"{bundled.parent.name}@{bundled.stem}": 1 for bundled in bundled_paths()}
    for ref, entry in entries.items():
        implied_uses[str(ref)] = int(entry["revision"])

    lock = Lock()
    lock.path = path
    lock.data = content.get("data")
    for name, entry in entries.items():
        uses = _revisions(entry["uses"]) if "uses" in entry else implied_uses
        lock[str(name)] = Pin(
            str(entry["file"]), int(entry["revision"]), str(entry["sha256"]), uses
        )
    return lock


def _revisions(names: list[str]) -> Revisions:
    revisions = {}
    for name in names:
        ref, number = split_revision(name)
        revisions[ref] = number or 1
    return revisions


@cache
def bundled_data_hashes(folder: Path) -> dict[str, str]:
    return data_hashes(folder)


def data_hashes(folder: Path) -> dict[str, str]:
    return {name: data_sha256(root) for name, root in data_files(folder).items()}


def _damaged(problems: list[Problem]) -> InputError:
    return InputError(
        *(Problem(f"damaged lock: {p.message}", _REMEDY, p.place, "lock") for p in problems)
    )


def name_in(lock: Lock, file: RuleFile) -> str | None:
    """Return the name under which a lock pins a file, if it does."""
    for name in (file.full_ref, file.ref):
        if name in lock:
            return name
    return None


class Locks:
    """The locks in the folders of rule files and above them. Each is read once."""

    def __init__(self) -> None:
        self._by_folder: dict[Path, Lock | None] = {}
        self._by_file: dict[RuleFile, Lock] = {}
        self._signatures: dict[tuple[Path, Path], Signature] = {}

    def signature(self, lock: Lock, signers: Path) -> "Signature":
        """Return the state of a lock's signature. Each check runs ssh-keygen, so it is kept."""
        from .signatures import check_signature

        if (lock.path, signers) not in self._signatures:
            self._signatures[lock.path, signers] = check_signature(lock.path, signers)
        return self._signatures[lock.path, signers]

    def in_folder(self, folder: Path) -> Lock | None:
        if folder not in self._by_folder:
            path = folder / LOCK_NAME
            self._by_folder[folder] = read_lock(path) if path.is_file() else None
        return self._by_folder[folder]

    def holding(self, file: RuleFile) -> Lock:
        """Return the nearest lock that pins the file, or else an empty one."""
        if file not in self._by_file:
            self._by_file[file] = self._nearest_that_pins(file)
        return self._by_file[file]

    def _nearest_that_pins(self, file: RuleFile) -> Lock:
        near_folders = _folders_above(file, _NEAR_LEVELS)
        for folder in _folders_above(file):
            # Far above a file, a lock that does not name it may be another program's.
            if folder in near_folders or _lock_mentions(folder, file.id):
                lock = self.in_folder(folder)
                if lock and name_in(lock, file):
                    return lock
        return Lock()

    def pin(self, file: RuleFile) -> Pin | None:
        lock = self.holding(file)
        name = name_in(lock, file)
        return lock[name] if name else None

    def is_near_a_lock(self, file: RuleFile) -> bool:
        """Tell whether a file lies where a lock ought to pin it."""
        if file.is_bundled:
            return True
        folders = _folders_above(file, _NEAR_LEVELS)
        return any(self.in_folder(folder) is not None for folder in folders)


def _folders_above(file: RuleFile, levels: int | None = None) -> list[Path]:
    """Return the folders above a file, nearest first: above any link, then above its target."""
    if file.is_bundled:
        return [locations.BUNDLED]
    if file.path is None:
        return []
    as_named = Path(os.path.normpath(file.path.absolute()))
    folders: list[Path] = []
    for path in (as_named, file.path.parent.resolve() / file.path.name, file.path.resolve()):
        folders += path.parents[:levels]
    return list(dict.fromkeys(folders))


def _lock_mentions(folder: Path, ruleset_id: str) -> bool:
    try:
        text, _ = decode(read_bytes(folder / LOCK_NAME, MAX_FILE_BYTES), LOCK_NAME)
    except InputError:
        return False
    return ruleset_id in text
