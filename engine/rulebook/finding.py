"""Where rule files lie: the bundled ones, and those in a user's folders."""

import os
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import resources
from pathlib import Path

from ..base.documents import read_document
from ..base.files import file_error
from ..model.rulefile import RuleFile

FOLDERS_VARIABLE = "RFCOMPLY_RULES"
BUNDLED = Path(str(resources.files("rfcomply.rules")))
SUPERSEDED = "superseded"  # the folder for earlier revisions
MAX_FILES = 1000
Folders = Iterable[str | os.PathLike[str]] | str | os.PathLike[str]


@cache
def defaults() -> dict[str, str]:
    """The `market`, `ruleset` and `tier` used when none is chosen."""
    return {key: str(word) for key, word in read_document(BUNDLED / "defaults.yaml").root.items()}


def superseded_path(folder: Path, file: RuleFile, revision: int) -> Path:
    return folder / SUPERSEDED / file.id / f"{file.version}.r{revision}.yaml"


def bundled_paths() -> Sequence[Path]:
    """The newest revision of every version, as ID/VERSION.yaml."""
    return _listing(BUNDLED)


def bundled(ruleset_id: str) -> list[RuleFile]:
    return [_read_bundled(path) for path in bundled_paths() if path.parent.name == ruleset_id]


def bundled_with(text: str) -> list[RuleFile]:
    """Found without parsing the others."""
    return [_read_bundled(path) for path in bundled_paths() if _holds(path, text)]


@cache
def _holds(path: Path, text: str) -> bool:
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
    return RuleFile(read_document(path, name), path, is_bundled=True)


def rule_folders(folders: Folders) -> list[Path]:
    given = [folders] if isinstance(folders, str | os.PathLike) else list(folders)
    given += filter(None, os.environ.get(FOLDERS_VARIABLE, "").split(os.pathsep))
    return [Path(folder) for folder in given]


def rule_paths(folder: Path) -> list[Path]:
    """The YAML files in and below a folder, hidden ones aside."""
    if not folder.is_dir():
        raise file_error(folder, "no such folder of rules", "give a folder that holds rule files")
    found: list[Path] = []
    for parent, children, names in os.walk(folder):
        children[:] = [child for child in children if not child.startswith(".")]
        visible = (name for name in names if not name.startswith("."))
        found += [Path(parent, n) for n in visible if n.lower().endswith((".yaml", ".yml"))]
        if len(found) > MAX_FILES:
            message = f"over the limit of {MAX_FILES:,} YAML files"
            raise file_error(folder, message, "give a folder that holds only rule files")
    return sorted(found)


def read_rule_file(path: Path) -> RuleFile | None:
    """None for a device file or the defaults, which may lie beside rules."""
    document = read_document(path)
    is_other = (
        "transmitters" in document.root or {"tier"} < document.root.keys() <= defaults().keys()
    )
    return None if is_other else RuleFile(document, path)
