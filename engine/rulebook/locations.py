"""Finds and reads rule files: the bundled ones, and those in a user's folders."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import resources
from pathlib import Path

from ..base.arguments import as_path, require
from ..base.bands import BANDS
from ..base.documents import Map, read_document
from ..base.files import file_error
from ..model.rulefile import RuleFile

FOLDERS_VARIABLE = "RFCOMPLY_RULES"
SIGNERS_VARIABLE = "RFCOMPLY_SIGNERS"
BUNDLED = Path(str(resources.files("rfcomply.rules")))
SUPERSEDED = "superseded"  # the folder for earlier revisions
MAX_FILES = 1000
DEFAULTS = "defaults.yaml"
LOCK_NAME = "rules.lock"
VALIDATED = "validated.sha256"
_DEFAULT_KEYS = ("market", "ruleset", "tier")
Folders = Iterable[str | os.PathLike[str]] | str | os.PathLike[str]


def defaults() -> dict[str, str]:
    """Return the `market`, `ruleset` and `tier` that are used when none is chosen."""
    return defaults_in(BUNDLED)


def defaults_in(folder: Path) -> dict[str, str]:
    root = data_files(folder).get(DEFAULTS, Map())
    stated = {key: str(root[key]) for key in _DEFAULT_KEYS if isinstance(root.get(key), str)}
    if folder != BUNDLED:
        return defaults() | stated
    if len(stated) < len(_DEFAULT_KEYS):
        raise file_error(folder / DEFAULTS, "damaged", "install rfcomply again")
    return stated


def data_files(folder: Path) -> dict[str, Map]:
    """Return by name the files of a folder that are not rules, but may affect a result."""
    if folder == BUNDLED:
        return {name: _bundled_data(folder / name) for name in (BANDS, DEFAULTS)}
    roots = {}
    for name in (BANDS, DEFAULTS):
        if (folder / name).is_file():
            root = read_document(folder / name).root
            if "id" not in root:  # or else it is a rule file that happens to have this name
                roots[name] = root
    return roots


@cache
def _bundled_data(path: Path) -> Map:
    return read_document(path).root


def superseded_path(folder: Path, file: RuleFile, revision: int) -> Path:
    return folder / SUPERSEDED / file.id / f"{file.version}.r{revision}.yaml"


def bundled_paths() -> Sequence[Path]:
    """Return the path, ID/VERSION.yaml, of the newest revision of every bundled version."""
    return _listing(BUNDLED)


def bundled(ruleset_id: str) -> list[RuleFile]:
    return [_read_bundled(path) for path in _by_id(BUNDLED).get(ruleset_id, ())]


@cache
def _by_id(folder: Path) -> dict[str, list[Path]]:
    paths_by_id: dict[str, list[Path]] = {}
    for path in _listing(folder):
        paths_by_id.setdefault(path.parent.name, []).append(path)
    return paths_by_id


def bundled_with(text: str) -> list[RuleFile]:
    """Return the bundled files that contain a text, without parsing the others."""
    return [_read_bundled(path) for path in bundled_paths() if _contains(path, text)]


@cache
def _contains(path: Path, text: str) -> bool:
    return text.encode() in path.read_bytes()


def bundled_revision(newest: RuleFile, revision: int) -> RuleFile | None:
    path = superseded_path(BUNDLED, newest, revision)
    return _read_bundled(path) if path.is_file() else None


@cache
def _listing(folder: Path) -> list[Path]:
    return sorted(folder.glob("*/*.yaml"))


@cache
def _read_bundled(path: Path) -> RuleFile:
    name = f"rules/{path.relative_to(BUNDLED).as_posix()}"
    document = read_document(path, name)
    return RuleFile(
        document, path, is_bundled=True, is_validated=is_validated(document.text.encode())
    )


def is_validated(content: bytes) -> bool:
    """Tell whether these very bytes were validated before they were shipped."""
    return hashlib.sha256(content).hexdigest() in _validated_hashes(BUNDLED)


@cache
def _validated_hashes(folder: Path) -> frozenset[str]:
    """Return the hashes of the validated files.

    There are none if the lock has changed, since it may put the files together in another way.
    """
    try:
        lines = (folder / VALIDATED).read_bytes().decode(errors="replace").splitlines()
        lock = hashlib.sha256((folder / LOCK_NAME).read_bytes()).hexdigest()
    except OSError:
        return frozenset()
    hashes = frozenset(line.partition(" ")[0] for line in lines)
    return hashes if lock in hashes else frozenset()


def signers_file() -> Path | None:
    name = os.environ.get(SIGNERS_VARIABLE)
    return Path(name) if name else None


def rule_folders(folders: Folders) -> list[Path]:
    """Return the folders that a caller gave, and then those in the environment."""
    require(folders, os.PathLike | Iterable, "rules", "give a folder, or a list of them")
    given = [folders] if isinstance(folders, str | os.PathLike) else list(folders)
    given += filter(None, os.environ.get(FOLDERS_VARIABLE, "").split(os.pathsep))
    return [as_path(folder, "rules") for folder in given]


def rule_paths(folder: Path) -> list[Path]:
    """Return the YAML files in and below a folder, but for hidden ones."""
    if not folder.is_dir():
        raise file_error(
            folder, "no such folder of rules", "give a folder that contains rule files"
        )
    paths = []
    for parent, children, names in os.walk(folder):
        children[:] = [child for child in children if not child.startswith(".")]
        for name in names:
            if not name.startswith(".") and name.lower().endswith((".yaml", ".yml")):
                paths.append(Path(parent, name))
        if len(paths) > MAX_FILES:
            message = f"over the limit of {MAX_FILES:,} YAML files"
            raise file_error(folder, message, "give a folder that contains only rule files")
    return sorted(paths)


def read_rule_file(path: Path) -> RuleFile | None:
    """Return a rule file, or None for a device, the defaults or the bands, which may lie near."""
    document = read_document(path)
    keys = document.root.keys()
    is_data = path.name in (BANDS, DEFAULTS) and "id" not in keys
    is_device = "transmitters" in keys
    looks_like_defaults = "tier" in keys and len(keys) > 1 and keys <= set(_DEFAULT_KEYS)
    if is_data or is_device or looks_like_defaults:
        return None
    return RuleFile(document, path)
