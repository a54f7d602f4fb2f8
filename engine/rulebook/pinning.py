"""Chooses the revision of each file that a rule file uses: as locked, or else the newest."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, product

from ..base.errors import InputError, Problem
from ..model.rulefile import RuleFile, split_revision
from ..model.ruleset import Ruleset
from .catalog import Catalog
from .linking import gather, link
from .lockfile import Revisions

_MOST_TRIES = 500


def link_pinned(catalog: Catalog, file: RuleFile) -> tuple[Ruleset, Problem | None]:
    """Return the ruleset, and the problem that kept it from the newest revisions, if any did."""
    files = pinned_files(catalog, file)
    try:
        return link(files, catalog.keys), None
    except InputError as error:
        if _pinned_revisions(catalog, file):
            raise
        # A file that no lock pins may have been written before a revision took one of its names.
        for revisions in _earlier_releases(catalog, files):
            with suppress(InputError):
                return link(pinned_files(catalog, file, revisions), catalog.keys), error.problems[0]
        raise


def pinned_files(
    catalog: Catalog, file: RuleFile, forced: Revisions | None = None
) -> list[RuleFile]:
    """Return a file and all that it uses. Its pins overrule those of the files that it uses."""
    revisions = _wanted_revisions(catalog, file) | (forced or {})
    while True:
        files = gather(file, partial(_find_revision, catalog, revisions))
        wanted: Revisions = {}
        for used in files:
            wanted.update(_wanted_revisions(catalog, used))
        if wanted.keys() <= revisions.keys():
            return files
        revisions = wanted | revisions


def _pinned_revisions(catalog: Catalog, file: RuleFile) -> Revisions:
    """Return what the lock pins for a file. That lapses when the file's revision is raised."""
    pin = catalog.locks.pin(file)
    return pin.uses if pin and pin.revision == file.revision else {}


def _wanted_revisions(catalog: Catalog, file: RuleFile) -> Revisions:
    """Return the revisions that a file names under `uses`, and else those that its lock pins."""
    revisions = dict(_pinned_revisions(catalog, file))
    if not file.problems:
        for name in file.uses:
            ref, number = split_revision(name)
            if number:
                revisions[ref] = number
    return revisions


def _find_revision(
    catalog: Catalog, revisions: Revisions, name: str, user: RuleFile
) -> RuleFile | None:
    newest = catalog.find_for(name, user)
    if newest is None or name not in revisions:
        return newest
    if newest.is_bundled and revisions[name] > newest.revision:
        message = f"the lock pins {name}#{revisions[name]}, which this rfcomply does not have"
        raise InputError(Problem(message, "upgrade rfcomply", user.root.key_place("uses"), "lock"))
    # If the pinned revision is gone, the lock's hash will show that.
    return catalog.find_for(f"{name}#{revisions[name]}", user) or newest


def _earlier_releases(catalog: Catalog, files: list[RuleFile]) -> Iterator[Revisions]:
    """Yield earlier revisions of the bundled files that the user's files name, newest first.

    Only revisions that were released together are combined.
    """
    named_by_user: set[str] = set()
    for file in files:
        if not file.is_bundled:
            named_by_user.update(file.uses)
    choices = []
    for file in files:
        if file.is_bundled and file.ref in named_by_user:
            choices.append(catalog.revisions(file))
    # The first combination is the newest, which has been tried.
    for combination in islice(product(*choices), 1, _MOST_TRIES):
        pairs = set()
        for file in combination:
            pairs.add((file.ref, file.revision))
            pairs.update(_pinned_revisions(catalog, file).items())
        has_one_revision_of_each = len(dict(pairs)) == len(pairs)
        if has_one_revision_of_each:
            yield dict(pairs)
