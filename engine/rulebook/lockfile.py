"""Reads lock files, and finds the pin of a rule file."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base.documents import MAX_FILE_BYTES, Map, parse_document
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
Revisions = dict[str, int]  # by ID@VERSION


class Pin(NamedTuple):
    file: str
    revision: int
    sha256: str
    uses: Revisions  # of all that it rests on

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"uses": [f"{ref}#{number}" for ref, number in self.uses.items()]}


class Lock(dict[str, Pin]):
    """By ID@VERSION, with #REVISION for a superseded one."""

    path: Path
    data: dict[str, str] | None = None  # hashes by file name; the first locks had none


@lru_cache(maxsize=16)
def _checked(content: bytes, name: str) -> Mapping[str, Any]:
    """Every catalog reads the bundled lock, and a server makes one for each request."""
    if is_validated(content):
        return dict(json.loads(content))
    try:
        document = parse_document(decode(content, name, None)[0], name)
    except InputError as error:
        raise _damaged(error.problems) from None
    check_format(document.root)
    if problems := document.problems + schema_problems(document.root, schema("lock")):
        raise _damaged(problems)
    return document.root


def read_lock(path: Path) -> Lock:
    content = _checked(read_bytes(path, MAX_FILE_BYTES), str(path))
    entries = content["files"]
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

    lock = Lock({str(name): pin(entry) for name, entry in entries.items()})
    lock.path, lock.data = path, content.get("data")
    return lock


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
    return next((name for name in (file.full_ref, file.ref) if name in lock), None)


class Locks:
    """Those in the folders of rule files and above them, each read once."""

    def __init__(self) -> None:
        self._read: dict[Path, Lock | None] = {}
        self._holding: dict[RuleFile, Lock] = {}
        self._signatures: dict[tuple[Path, Path], Signature] = {}

    def signature(self, lock: Lock, signers: Path) -> "Signature":
        """Checked once, because each check runs ssh-keygen."""
        from .signatures import check_signature

        if (lock.path, signers) not in self._signatures:
            self._signatures[lock.path, signers] = check_signature(lock.path, signers)
        return self._signatures[lock.path, signers]

    def in_folder(self, folder: Path) -> Lock | None:
        if folder not in self._read:
            path = folder / LOCK_NAME
            self._read[folder] = read_lock(path) if path.is_file() else None
        return self._read[folder]

    def holding(self, file: RuleFile) -> Lock:
        """The nearest lock that pins the file. Empty if there is none."""
        if file not in self._holding:
            near = _folders(file, 2)
            folders = (own for own in _folders(file) if own in near or _names(own, file))
            locks = (lock for lock in map(self.in_folder, folders) if lock and name_in(lock, file))
            self._holding[file] = next(locks, Lock())
        return self._holding[file]

    def pin(self, file: RuleFile) -> Pin | None:
        lock = self.holding(file)
        return lock.get(name_in(lock, file) or "")

    def is_beside_one(self, file: RuleFile) -> bool:
        """A lock further up than `rules new` nests a file may be for other rules."""
        return file.is_bundled or any(self.in_folder(own) is not None for own in _folders(file, 2))


def _folders(file: RuleFile, levels: int | None = None) -> list[Path]:
    """Above each link first, and then above what it leads to."""
    if file.is_bundled or file.path is None:
        return [locations.BUNDLED] * file.is_bundled
    path = file.path
    paths = [
        Path(os.path.normpath(path.absolute())),
        path.parent.resolve() / path.name,
        path.resolve(),
    ]
    return list(dict.fromkeys(folder for own in paths for folder in own.parents[:levels]))


def _names(folder: Path, file: RuleFile) -> bool:
    """Far above a file, a lock that does not name it may be another program's."""
    with suppress(InputError):
        return file.id in decode(read_bytes(folder / LOCK_NAME, MAX_FILE_BYTES), LOCK_NAME)[0]
    return False
