"""Loads the two sides of a comparison, each from a name, a file or a folder.

A side takes the files that it uses from its tree: the folder of rules in which it lies. If an
installed file took the place of one of those unnoticed, a change in it would be missed.
"""

import re
from collections.abc import Iterable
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

# A tree may hold anything, so only the places where rule files go are read.
_RULE_FILE_PATTERNS = ("*.y*ml", "*/*.y*ml", f"{SUPERSEDED}/*/*.y*ml")
_ID_LINE = re.compile(r"""^\W*id["']?:\s*["']?([\w.-]+)""", re.MULTILINE)


class Side(NamedTuple):
    """The old rules or the new: one ruleset or a folder, with the catalog of all that it uses."""

    catalog: Catalog
    rulesets: dict[str, Ruleset]  # by their names in a lock; one, unless it is a folder
    folder: Path | None = None

    @property
    def ruleset(self) -> Ruleset:
        """Return the ruleset of a side that is not a folder."""
        return next(iter(self.rulesets.values()))

    @property
    def data(self) -> dict[str, Map]:
        """Return a folder's defaults and band table, by file name."""
        return data_files(self.folder) if self.folder else {}

    def to_dict(self) -> dict[str, Any]:
        if self.folder:
            return {"folder": str(self.folder)}
        return ruleset_json(self.ruleset)


Sides = tuple[Side, Side]  # the old and the new


def load_sides(old: str, new: str, as_of: date | str | None, rules: Folders) -> Sides:
    """Load two folders, or two rulesets that are each given by a name or by a file."""
    # A name that is both a folder and a ruleset means the ruleset.
    ruleset_ids = Catalog(rules, []).ids()
    old_is_folder = Path(old).is_dir() and old not in ruleset_ids
    new_is_folder = Path(new).is_dir() and new not in ruleset_ids
    if old_is_folder and new_is_folder:
        return _load_folder(Path(old), rules), _load_folder(Path(new), rules)
    if old_is_folder or new_is_folder:
        message = "a folder is compared only with a folder"
        raise InputError(Problem(message, "name two, or two files"))
    return _load_ruleset(old, as_of, rules), _load_ruleset(new, as_of, rules)


def _load_ruleset(name: str, as_of: date | str | None, rules: Folders) -> Side:
    if name.lower().endswith((".yaml", ".yml")):
        return _load_rule_file(Path(name), rules)
    catalog = Catalog(rules)
    ruleset = load_named(catalog, name, as_of)
    return Side(catalog, {ruleset.ref: ruleset})


def _load_folder(folder: Path, rules: Folders) -> Side:
    catalog, files = folder_catalog(folder, rules)
    if not files:
        raise file_error(folder, "no rule file here", "give a folder of rule files")
    catalog.keys = catalog.find(KEYS_REF)
    catalog.defaults = defaults_in(folder)
    rulesets = {name: load_file(catalog, file) for name, file in files.items()}
    _refuse_part_of_tree(folder, list(rulesets.values()), catalog)
    return Side(catalog, rulesets, folder)


def _refuse_part_of_tree(folder: Path, rulesets: list[Ruleset], catalog: Catalog) -> None:
    """Raise if the folder's rules use a file that lies elsewhere in a larger tree."""
    path_by_root = {}
    for ruleset in rulesets:
        if path := ruleset.file.path:
            path_by_root[_tree_root(path, ruleset.file, catalog)] = path
    outside_ids = _ids_used_by(rulesets) - {ruleset.id for ruleset in rulesets}
    for root, path in path_by_root.items():
        if root.resolve() not in folder.resolve().parents:
            continue
        if any(_may_define(other, outside_ids) for other in _other_paths(root, path)):
            remedy = f"compare two of its files, or all of {root}"
            raise file_error(folder, "its rules use files outside this folder", remedy)


def _ids_used_by(rulesets: list[Ruleset]) -> set[str]:
    ids = {id_in(KEYS_REF)}
    for ruleset in rulesets:
        ids.update(file.id for file in ruleset.files)
        ids.update(id_in(option.ruleset) for option in ruleset.options)
    return ids


def _load_rule_file(path: Path, rules: Folders) -> Side:
    file = RuleFile(read_document(path), path)
    catalog = Catalog(rules)
    tree_files, errors = _read_tree(_tree_root(path, file, catalog), path, file)
    catalog.prefer(tree_files)
    catalog.keys = catalog.find(KEYS_REF)

    def refuse_if_unreadable(users: list[RuleFile]) -> None:
        """Raise the error of an unreadable file that one of `users` may need."""
        needed_ids: set[str] = set()
        for user in users:
            needed_ids.update(used.id for used in pinned_files(catalog, user))
        needed_ids.discard(file.id)
        needed_ids.add(id_in(KEYS_REF))
        for unreadable_path, error in errors.items():
            if _may_define(unreadable_path, needed_ids):
                raise error

    refuse_if_unreadable([file])
    ruleset = load_file(catalog, file)
    tried_files = []
    for option in ruleset.options:
        tried_files += catalog.files(id_in(option.ruleset))
    refuse_if_unreadable(tried_files)
    return Side(catalog, {ruleset.ref: ruleset})


def _read_tree(
    root: Path, path: Path, named_file: RuleFile
) -> tuple[list[RuleFile], dict[Path, InputError]]:
    """Return the rule files of a tree, the named one first, and the error of each bad file."""
    files = {named_file.full_ref: named_file}
    errors = {}
    for other_path in _other_paths(root, path):
        try:
            file = read_rule_file(other_path)
            if file is None:
                continue
            first = files.setdefault(file.full_ref, file)
            # The named file may well be an edited copy of one beside it.
            if first is not named_file and first.content_sha256 != file.content_sha256:
                raise InputError(file.duplicate_of(first))
        except InputError as error:
            errors[other_path] = error
    return list(files.values()), errors


def _tree_root(path: Path, file: RuleFile, catalog: Catalog) -> Path:
    """Return the folder of a file's lock, or else the one that `rules new` was given for it."""
    if lock := catalog.locks.holding(file):
        return lock.path.parent
    folder = path.absolute().parent
    if folder.name == file.id:
        folder = folder.parent
    if folder.name == SUPERSEDED:
        folder = folder.parent
    return folder


def _other_paths(root: Path, path: Path) -> list[Path]:
    """Return the paths in a tree that may be rule files, other than `path`."""
    candidates = []
    for pattern in _RULE_FILE_PATTERNS:
        candidates += [match for match in sorted(root.glob(pattern)) if match.is_file()]
    if len(candidates) > MAX_FILES:
        message = f"over the limit of {MAX_FILES:,} YAML files"
        raise file_error(root, message, "keep rule files in a folder of their own")
    return [candidate for candidate in candidates if not candidate.samefile(path)]


def _may_define(path: Path, ids: Iterable[str]) -> bool:
    """Tell whether a file may be the rules with one of these ids. It need not be valid YAML."""
    possible_ids = {path.parent.name, path.stem}
    with suppress(InputError):
        text, _ = decode(read_bytes(path, MAX_FILE_BYTES), str(path))
        if id_line := _ID_LINE.search(text):
            possible_ids.add(id_line[1])
    return not possible_ids.isdisjoint(ids)
