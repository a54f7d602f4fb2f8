"""All the rule files at hand, by name, version and revision."""

from collections.abc import Iterable
from datetime import date
from itertools import chain, islice
from pathlib import Path

from ..base.errors import InputError, Place, Problem, suggest
from ..model.rulefile import RuleFile, id_in, split_revision
from .approval_file import ApprovalFile, read_approvals
from .dates import choose_version, effective_of, in_force
from .locations import (
    MAX_FILES,
    Folders,
    bundled,
    bundled_paths,
    bundled_revision,
    defaults,
    read_rule_file,
    rule_folders,
    rule_paths,
)
from .lockfile import Locks


class Catalog:
    """The bundled rules, with those in `folders` and in RFCOMPLY_RULES."""

    def __init__(self, folders: Folders = (), findings: list[Problem] | None = None) -> None:
        """A file that cannot be read is an error, unless `findings` is there to take it."""
        self.user_files: list[RuleFile] = []
        self.locks = Locks()
        self.approvals: list[ApprovalFile] = []
        problems = [] if findings is None else findings
        self.defaults = defaults()
        self.keys: RuleFile | None = None  # in place of the bundled keys of a device
        for folder in rule_folders(folders):
            try:
                for path in rule_paths(folder):
                    self.adopt(path, problems)
                if approvals := read_approvals(folder):
                    self.approvals.append(approvals)
            except InputError as error:
                problems += error.problems
        if problems and findings is None:
            raise InputError(*problems)

    def adopt(self, path: Path, problems: list[Problem]) -> RuleFile | None:
        """Add a file, unless it is known already."""
        try:
            return self._adopt(file, path) if (file := read_rule_file(path)) else None
        except InputError as error:
            problems += error.problems
            return None

    def _adopt(self, file: RuleFile, path: Path) -> RuleFile:
        namesakes = [self.find(file.full_ref), self.find_bundled(file.full_ref)]
        for other in filter(None, namesakes):
            if other.path and other.path.samefile(path):
                return other
        # A name that the user had locked stays theirs when a release takes it up.
        if (taken := self.find_bundled(file.ref)) and not self.locks.pin(file):
            raise InputError(file.duplicate_of(taken))
        if namesakes[0] and not namesakes[0].is_bundled:
            raise InputError(file.duplicate_of(namesakes[0]))
        self.user_files.append(file)
        return file

    def adopt_readable(self, folder: Path) -> None:
        """Add the sound rule files in and just below a folder that may hold anything."""
        for path in islice(chain(folder.glob("*.y*ml"), folder.glob("*/*.y*ml")), MAX_FILES):
            self.adopt(path, [])

    def prefer(self, files: Iterable[RuleFile]) -> None:
        """Puts files before all their namesakes, the bundled ones too."""
        own = list(files)
        refs = {file.ref for file in own}
        self.user_files = [*own, *(file for file in self.user_files if file.ref not in refs)]

    def ids(self) -> list[str]:
        return sorted(
            {*(path.parent.name for path in bundled_paths()), *(f.id for f in self.user_files)}
        )

    def cite_of(self, name: str) -> str:
        """The regulation that a ruleset's id stands for. Any other name stays."""
        return next((str(file.root.get("cite", name)) for file in self.files(name)[-1:]), name)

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
        """The newest revision of each version: of one ruleset, or of all."""
        if ruleset_id is None:
            return [file for name in self.ids() for file in self.files(name)]
        own = sorted(
            (f for f in self.user_files if f.id == ruleset_id), key=lambda file: file.revision
        )
        # A market that a release adds does not displace a user's ruleset of that name.
        ours = [
            f for f in bundled(ruleset_id) if not (f.is_market and own and not own[0].is_market)
        ]
        return list({file.ref: file for file in [*ours, *own]}.values())

    def find(self, name: str) -> RuleFile | None:
        """`ID@VERSION#REVISION`, or without # the newest revision."""
        ref, revision = split_revision(name)
        if not (own := [file for file in self.user_files if file.ref == ref]):
            return self.find_bundled(name)
        fitting = (file for file in own if revision in (None, file.revision))
        return max(fitting, key=lambda file: file.revision, default=None)

    @staticmethod
    def find_bundled(name: str) -> RuleFile | None:
        ref, revision = split_revision(name)
        newest = next((f for f in bundled(ref.partition("@")[0]) if f.ref == ref), None)
        if newest and revision and revision != newest.revision:
            return bundled_revision(newest, revision)
        return newest

    def find_for(self, name: str, user: RuleFile) -> RuleFile | None:
        """No user's file can change what a bundled one rests on."""
        return self.find_bundled(name) if user.is_bundled else self.find(name)

    def newest(self, file: RuleFile) -> RuleFile:
        found = self.find_for(file.ref, file)
        return found if found and found.revision > file.revision else file

    def revisions(self, file: RuleFile) -> list[RuleFile]:
        """This one and the earlier ones that are at hand, newest first."""
        found = (self.find_for(f"{file.ref}#{n}", file) for n in range(file.revision, 0, -1))
        return list(filter(None, found))

    def choose(self, name: str, day: date, place: Place | None = None) -> RuleFile:
        """`ID@VERSION`, or the version of `ID` in force on `day`; either may add `#REVISION`."""
        ref, revision = split_revision(name)
        ruleset_id, is_pinned, version = ref.partition("@")
        versions = self.versions(ruleset_id, place)
        newest = (
            self.find(ref)
            if is_pinned
            else choose_version(versions, day, place, self._is_own_locked)
        )
        if newest is None:
            remedy = f"it has: {', '.join(item.version for item in versions)}"
            raise InputError(Problem(f"{ruleset_id} has no version '{version}'", remedy, place))
        if (file := self.find(f"{newest.ref}#{revision or newest.revision}")) is None:
            remedy = f"it has: {', '.join(str(item.revision) for item in self.revisions(newest))}"
            raise InputError(Problem(f"{newest.ref} has no revision {revision}", remedy, place))
        return file

    def option_file(self, name: str, day: date) -> RuleFile | None:
        """The file of a ruleset that a market names. None where it is not in force."""
        place = getattr(name, "place", None)
        versions = self.versions(id_in(name), place)
        if any(file.is_market or file.is_library for file in versions):
            remedy = "name one from 'rfcomply rules list'"
            raise InputError(Problem(f"{name} is not a ruleset", remedy, place))
        candidates = [self.choose(name, day, place)] if "@" in name else versions
        return self.choose(name, day, place) if in_force(candidates, day) else None

    def _is_own_locked(self, file: RuleFile) -> bool:
        return not file.is_bundled and self.locks.pin(file) is not None
