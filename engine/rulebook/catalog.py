"""Finds rule files, bundled and the user's own, and picks a version."""

import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cache
from importlib import resources
from itertools import chain, islice
from pathlib import Path

from ..base.documents import read_document
from ..base.errors import InputError, Place, Problem, suggest
from ..base.files import file_error
from ..base.spelling import as_date
from ..model.rulefile import RuleFile
from ..model.ruleset import Ruleset
from .dates import choose_version, effective_of, version_notes
from .linking import link
from .lockfile import lock_cautions

FOLDERS_VARIABLE = "RFCOMPLY_RULES"
BUNDLED = Path(str(resources.files("rfcomply.rules")))
MAX_FILES = 1000
Folders = Iterable[str | os.PathLike[str]] | str | os.PathLike[str]


@cache
def defaults() -> dict[str, str]:
    """The `ruleset` and `tier` used when none is chosen."""
    return {key: str(word) for key, word in read_document(BUNDLED / "defaults.yaml").root.items()}


@cache
def _bundled_ids() -> list[str]:
    return sorted({path.parent.name for path in BUNDLED.glob("*/*.yaml")})


@cache
def _bundled(ruleset_id: str) -> list[RuleFile]:
    paths = sorted((BUNDLED / ruleset_id).glob("*.yaml")) if ruleset_id in _bundled_ids() else []
    return [RuleFile(read_document(p, f"rules/{ruleset_id}/{p.name}"), p) for p in paths]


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
    is_other = "transmitters" in document.root or document.root.keys() == defaults().keys()
    return None if is_other else RuleFile(document, path)


class Catalog:
    """The bundled rules, with those in `folders` and in RFCOMPLY_RULES."""

    def __init__(self, folders: Folders = (), findings: list[Problem] | None = None) -> None:
        """A file that cannot be read is an error, unless `findings` is there to take it."""
        self.own: list[RuleFile] = []
        problems = [] if findings is None else findings
        for path in (path for folder in rule_folders(folders) for path in rule_paths(folder)):
            self.adopt(path, problems)
        if problems and findings is None:
            raise InputError(*problems)

    def adopt(self, path: Path, problems: list[Problem]) -> RuleFile | None:
        """Add a file, unless it is known already."""
        try:
            file = read_rule_file(path)
        except InputError as error:
            problems += error.problems
            return None
        if file and (other := self.find(file.ref)):
            if other.path and other.path.samefile(path):
                return other
            problems.append(file.duplicate_of(other))
            return None
        self.own += [file] if file else []
        return file

    def adopt_readable(self, folder: Path) -> None:
        """Add the sound rule files in and just below a folder that may hold anything."""
        for path in islice(chain(folder.glob("*.y*ml"), folder.glob("*/*.y*ml")), MAX_FILES):
            self.adopt(path, [])

    def ids(self) -> list[str]:
        return sorted({*_bundled_ids(), *(file.id for file in self.own)})

    def versions(self, ruleset_id: str, place: Place | None = None) -> list[RuleFile]:
        """Oldest first."""
        if not (files := self.files(ruleset_id)):
            remedy = f"{suggest(ruleset_id, self.ids())} (see 'rfcomply rules list')"
            raise InputError(Problem(f"unknown ruleset '{ruleset_id}'", remedy, place))
        starts = {
            file: dates.start if (dates := effective_of(file)) else date.min for file in files
        }
        return sorted(files, key=lambda file: (starts[file], file.version))

    def files(self, ruleset_id: str | None = None) -> list[RuleFile]:
        """Of one ruleset, or of all."""
        if ruleset_id is None:
            return [file for name in self.ids() for file in self.files(name)]
        return _bundled(ruleset_id) + [file for file in self.own if file.id == ruleset_id]

    def find(self, ref: str) -> RuleFile | None:
        return next((f for f in self.files(ref.partition("@")[0]) if f.ref == ref), None)

    def load(
        self, ref: str, as_of: date | str | None = None, place: Place | None = None
    ) -> Ruleset:
        """`ID@VERSION`, or the version of `ID` in force on `as_of` (by default, today)."""
        ruleset_id, pinned, version = ref.partition("@")
        versions = self.versions(ruleset_id, place)
        day = as_date(as_of) if as_of is not None else date.today()
        file = self.find(ref) if pinned else choose_version(versions, day, place)
        if file is None:
            remedy = f"it has: {', '.join(item.version for item in versions)}"
            raise InputError(Problem(f"{ruleset_id} has no version '{version}'", remedy, place))
        ruleset = link(file, self.find)
        cautions = tuple(lock_cautions(ruleset, self.find))
        return replace(ruleset, notes=version_notes(file, versions, day), file_cautions=cautions)

    def load_ref_or_file(self, name: str, as_of: date | str | None = None) -> Ruleset:
        """For comparing: two revisions of one version can be told apart only by their files."""
        if not name.lower().endswith((".yaml", ".yml")):
            return self.load(name, as_of)
        return link(RuleFile(read_document(Path(name)), Path(name)), self.find)

    def load_all(self) -> list[Ruleset]:
        return [link(file, self.find) for name in self.ids() for file in self.versions(name)]


def load_ruleset(
    ref: str | None = None, *, as_of: date | str | None = None, rules: Folders = ()
) -> Ruleset:
    """Load and check `ID` or `ID@VERSION`. `rules` names folders of your own rule files."""
    return Catalog(rules).load(defaults()["ruleset"] if ref is None else ref, as_of)
