"""Finds a rule file by its id, version and revision, among the bundled files and the user's."""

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
        self.defaults = defaults()
        self.keys: RuleFile | None = None  # in place of the bundled keys of a device
        problems = [] if findings is None else findings
        for folder in rule_folders(folders):
            try:
                self._add_folder(folder, problems)
            except InputError as error:
                problems += error.problems
        if problems and findings is None:
            raise InputError(*problems)

    def _add_folder(self, folder: Path, problems: list[Problem]) -> None:
        for path in rule_paths(folder):
            self.adopt(path, problems)
        approvals = read_approvals(folder)
        if approvals:
            self.approvals.append(approvals)

    def adopt(self, path: Path, problems: list[Problem]) -> RuleFile | None:
        """Add a file, unless it is known already. Return None if it is no usable rule file."""
        try:
            file = read_rule_file(path)
            return self._add_file(file, path) if file else None
        except InputError as error:
            problems += error.problems
            return None

    def _add_file(self, file: RuleFile, path: Path) -> RuleFile:
        same_revision = self.find(file.full_ref)
        for known in (same_revision, self.find_bundled(file.full_ref)):
            if known and known.path and known.path.samefile(path):
                return known
        # A name that the user had locked stays theirs when a release takes it up.
        bundled_version = self.find_bundled(file.ref)
        if bundled_version and not self.locks.pin(file):
            raise InputError(file.duplicate_of(bundled_version))
        if same_revision and not same_revision.is_bundled:
            raise InputError(file.duplicate_of(same_revision))
        self.user_files.append(file)
        return file

    def adopt_readable(self, folder: Path) -> None:
        """Add the valid rule files in and just below a folder that may hold anything."""
        for path in islice(chain(folder.glob("*.y*ml"), folder.glob("*/*.y*ml")), MAX_FILES):
            self.adopt(path, [])

    def prefer(self, files: Iterable[RuleFile]) -> None:
        """Use these files in place of all others with their id and version, even bundled ones."""
        preferred = list(files)
        refs = {file.ref for file in preferred}
        self.user_files = preferred + [file for file in self.user_files if file.ref not in refs]

    def ids(self) -> list[str]:
        ids = {path.parent.name for path in bundled_paths()}
        ids.update(file.id for file in self.user_files)
        return sorted(ids)

    def cite_of(self, name: str) -> str:
        """Return the regulation that a ruleset's id stands for. Any other name stays."""
        files = self.files(name)
        return str(files[-1].root.get("cite", name)) if files else name

    def versions(self, ruleset_id: str, place: Place | None = None) -> list[RuleFile]:
        """Return the versions of a ruleset, oldest first."""
        files = self.files(ruleset_id)
        if not files:
            remedy = f"{suggest(ruleset_id, self.ids())} (see 'rfcomply rules list')"
            raise InputError(Problem(f"unknown ruleset '{ruleset_id}'", remedy, place))
        return sorted(files, key=_start_and_version)

    def files(self, ruleset_id: str | None = None) -> list[RuleFile]:
        """Return the newest revision of each version: of one ruleset, or of all."""
        if ruleset_id is None:
            all_files = []
            for each_id in self.ids():
                all_files += self.files(each_id)
            return all_files
        user_files = [file for file in self.user_files if file.id == ruleset_id]
        user_files.sort(key=lambda file: file.revision)
        bundled_files = bundled(ruleset_id)
        if user_files and not user_files[0].is_market:
            # A market that a release adds does not displace a user's ruleset of that name.
            bundled_files = [file for file in bundled_files if not file.is_market]
        newest_by_ref = {file.ref: file for file in bundled_files + user_files}
        return list(newest_by_ref.values())

    def find(self, name: str) -> RuleFile | None:
        """Return the file `ID@VERSION#REVISION`, or without # the newest revision."""
        ref, revision = split_revision(name)
        user_files = [file for file in self.user_files if file.ref == ref]
        if not user_files:
            return self.find_bundled(name)
        matching = [file for file in user_files if revision in (None, file.revision)]
        return max(matching, key=lambda file: file.revision, default=None)

    @staticmethod
    def find_bundled(name: str) -> RuleFile | None:
        ref, revision = split_revision(name)
        ruleset_id, _, _ = ref.partition("@")
        for newest in bundled(ruleset_id):
            if newest.ref != ref:
                continue
            if revision and revision != newest.revision:
                return bundled_revision(newest, revision)
            return newest
        return None

    def find_for(self, name: str, user: RuleFile) -> RuleFile | None:
        """Return the file that `user` gets for a name. A bundled file gets only bundled ones."""
        return self.find_bundled(name) if user.is_bundled else self.find(name)

    def newest(self, file: RuleFile) -> RuleFile:
        """Return the newest revision of a file, which may be the file itself."""
        latest = self.find_for(file.ref, file)
        return latest if latest and latest.revision > file.revision else file

    def revisions(self, file: RuleFile) -> list[RuleFile]:
        """Return this revision and the earlier ones that are at hand, newest first."""
        revisions = []
        for number in range(file.revision, 0, -1):
            revision = self.find_for(f"{file.ref}#{number}", file)
            if revision:
                revisions.append(revision)
        return revisions

    def choose(self, name: str, day: date, place: Place | None = None) -> RuleFile:
        """Return `ID@VERSION`, or the version of `ID` in force on `day`. Either may add `#2`."""
        ref, revision = split_revision(name)
        ruleset_id, has_version, version = ref.partition("@")
        versions = self.versions(ruleset_id, place)
        if has_version:
            newest = self.find(ref)
        else:
            newest = choose_version(versions, day, place, self._is_locked_by_user)
        if newest is None:
            remedy = f"it has: {', '.join(file.version for file in versions)}"
            raise InputError(Problem(f"{ruleset_id} has no version '{version}'", remedy, place))
        chosen = self.find(f"{newest.ref}#{revision or newest.revision}")
        if chosen is None:
            remedy = f"it has: {', '.join(str(file.revision) for file in self.revisions(newest))}"
            raise InputError(Problem(f"{newest.ref} has no revision {revision}", remedy, place))
        return chosen

    def option_file(self, name: str, day: date) -> RuleFile | None:
        """Return the file of a ruleset that a market names, or None if it is not in force."""
        place = getattr(name, "place", None)
        versions = self.versions(id_in(name), place)
        if any(file.is_market or file.is_library for file in versions):
            remedy = "name one from 'rfcomply rules list'"
            raise InputError(Problem(f"{name} is not a ruleset", remedy, place))
        candidates = [self.choose(name, day, place)] if "@" in name else versions
        return self.choose(name, day, place) if in_force(candidates, day) else None

    def _is_locked_by_user(self, file: RuleFile) -> bool:
        return not file.is_bundled and self.locks.pin(file) is not None


def _start_and_version(file: RuleFile) -> tuple[date, str]:
    dates = effective_of(file)
    return (dates.start if dates else date.min), file.version
