"""The two sides of a comparison: a name, a file or a folder, each among its own rules."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from ...base.documents import MAX_FILE_BYTES, Map, read_document
from ...base.errors import InputError, Problem
from ...base.files import decode, file_error, read_bytes
from ...model.rulefile import KEYS_REF, RuleFile, id_in
from ...model.ruleset import Ruleset, ruleset_json
from ...rulebook.catalog import Catalog
from ...rulebook.loading import load_file, load_named
from ...rulebook.locations import (
    MAX_FILES,
    SUPERSEDED,
    Folders,
    data_files,
    defaults_in,
    read_rule_file,
)
from ...rulebook.pinning import pinned_files
from ..locking import folder_catalog


class Side(NamedTuple):
    catalog: Catalog
    rulesets: dict[str, Ruleset]  # by their names in a lock; one, unless it is a folder
    folder: Path | None = None

    @property
    def ruleset(self) -> Ruleset:
        return next(iter(self.rulesets.values()))

    @property
    def data(self) -> dict[str, Map]:
        return data_files(self.folder) if self.folder else {}

    def to_dict(self) -> dict[str, Any]:
        return {"folder": str(self.folder)} if self.folder else ruleset_json(self.ruleset)


def load_sides(old: str, new: str, as_of: date | str | None, rules: Folders) -> tuple[Side, Side]:
    # A folder may be named as a ruleset is, and the name has always meant the ruleset.
    names = Catalog(rules, []).ids()
    is_folder = [Path(name).is_dir() and name not in names for name in (old, new)]
    if all(is_folder):
        return _folder(Path(old), rules), _folder(Path(new), rules)
    if any(is_folder):
        raise InputError(
            Problem("a folder is compared only with a folder", "name two, or two files")
        )
    return _one(old, as_of, rules), _one(new, as_of, rules)


def _one(name: str, as_of: date | str | None, rules: Folders) -> Side:
    if name.lower().endswith((".yaml", ".yml")):
        return _file(Path(name), rules)
    ruleset = load_named(catalog := Catalog(rules), name, as_of)
    return Side(catalog, {ruleset.ref: ruleset})


def _folder(folder: Path, rules: Folders) -> Side:
    catalog, files = folder_catalog(folder, rules)
    if not files:
        raise file_error(folder, "no rule file here", "give a folder of rule files")
    catalog.keys, catalog.defaults = catalog.find(KEYS_REF), defaults_in(folder)
    side = Side(catalog, {name: load_file(catalog, file) for name, file in files.items()}, folder)
    _refuse_part_of_tree(folder, side)
    return side


def _refuse_part_of_tree(folder: Path, side: Side) -> None:
    """The installed rules would stand in unseen for those beside it."""
    roots = {
        _root(r.file.path, r.file, side.catalog): r.file.path
        for r in side.rulesets.values()
        if r.file.path
    }
    needed = {file.id for ruleset in side.rulesets.values() for file in ruleset.files}
    needed |= {id_in(option.ruleset) for r in side.rulesets.values() for option in r.options}
    needed |= {id_in(KEYS_REF)}
    needed -= {ruleset.id for ruleset in side.rulesets.values()}
    for root, path in roots.items():
        is_above = root.resolve() in folder.resolve().parents
        if is_above and any(_may_be(other, needed) for other in _neighbours(root, path)):
            raise file_error(
                folder,
                "its rules use files outside this folder",
                f"compare two of its files, or all of {root}",
            )


def _file(path: Path, rules: Folders) -> Side:
    file, catalog = RuleFile(read_document(path), path), Catalog(rules)
    root, tree = _root(path, file, catalog), {file.full_ref: file}
    faults: list[tuple[Path, InputError]] = []
    for other in _neighbours(root, path):
        try:
            found = read_rule_file(other)
            first = found and tree.setdefault(found.full_ref, found)
            if (
                found
                and first
                and first is not file
                and first.content_sha256 != found.content_sha256
            ):
                raise InputError(found.duplicate_of(first))
        except InputError as error:
            faults.append((other, error))
    catalog.prefer(tree.values())
    catalog.keys = catalog.find(KEYS_REF)

    def refuse_faults(users: Iterable[RuleFile]) -> None:
        """Another tree's file must not stand in unseen for one that cannot be read."""
        used = {own.id for user in users for own in pinned_files(catalog, user)} - {file.id}
        for other, fault in faults:
            if _may_be(other, used | {KEYS_REF.partition("@")[0]}):
                raise fault

    refuse_faults([file])
    ruleset = load_file(catalog, file)
    names = (id_in(option.ruleset) for option in ruleset.options)
    refuse_faults(own for name in names for own in catalog.files(name))
    return Side(catalog, {ruleset.ref: ruleset})


def _root(path: Path, file: RuleFile, catalog: Catalog) -> Path:
    """The folder of its lock, or else the one that `rules new` would have been given."""
    if lock := catalog.locks.holding(file):
        return lock.path.parent
    folder = path.absolute().parent
    folder = folder.parent if folder.name == file.id else folder
    return folder.parent if folder.name == SUPERSEDED else folder


def _neighbours(root: Path, path: Path) -> Iterator[Path]:
    """The folder may hold anything, so only the places where rule files go are read."""
    patterns = ("*.y*ml", "*/*.y*ml", f"{SUPERSEDED}/*/*.y*ml")
    found = [own for pattern in patterns for own in sorted(root.glob(pattern)) if own.is_file()]
    if len(found) > MAX_FILES:
        message = f"over the limit of {MAX_FILES:,} YAML files"
        raise file_error(root, message, "keep rule files in a folder of their own")
    return (own for own in found if not own.samefile(path))


def _may_be(path: Path, ids: Iterable[str]) -> bool:
    text = ""
    with suppress(InputError):
        text = decode(read_bytes(path, MAX_FILE_BYTES), str(path))[0]
    named = re.findall(r"""^\W*id["']?:\s*["']?([\w.-]+)""", text, re.MULTILINE)[:1]
    return not {path.parent.name, path.stem, *named}.isdisjoint(ids)
