"""Which revision of each used file a rule file gets: as locked, or else the newest."""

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
    """The ruleset, and what kept it from the newest revisions, if anything did."""
    files = pinned_files(catalog, file)
    try:
        return link(files, catalog.keys), None
    except InputError as error:
        # A file that no lock pins may have been written before a revision took one of its names.
        for revisions in () if _pins(catalog, file) else _earlier(catalog, files):
            with suppress(InputError):
                return link(pinned_files(catalog, file, revisions), catalog.keys), error.problems[0]
        raise


def pinned_files(
    catalog: Catalog, file: RuleFile, forced: Revisions | None = None
) -> list[RuleFile]:
    """The pins of a file beat those of the files that it uses."""
    revisions = _wishes(catalog, file) | (forced or {})
    while True:
        files = gather(file, partial(_find, catalog, revisions))
        wished = {ref: n for used in files for ref, n in _wishes(catalog, used).items()}
        if wished.keys() <= revisions.keys():
            return files
        revisions = wished | revisions


def _pins(catalog: Catalog, file: RuleFile) -> Revisions:
    """A file whose revision was raised has left its pins behind."""
    pin = catalog.locks.pin(file)
    return pin.uses if pin and pin.revision == file.revision else {}


def _wishes(catalog: Catalog, file: RuleFile) -> Revisions:
    named = () if file.problems else map(split_revision, file.uses)
    return _pins(catalog, file) | {ref: number for ref, number in named if number}


def _find(catalog: Catalog, revisions: Revisions, name: str, user: RuleFile) -> RuleFile | None:
    newest = catalog.find_for(name, user)
    if newest is None or name not in revisions:
        return newest
    if newest.is_bundled and revisions[name] > newest.revision:
        message = f"the lock pins {name}#{revisions[name]}, which this rfcomply does not have"
        raise InputError(Problem(message, "upgrade rfcomply", user.root.key_place("uses"), "lock"))
    # Where the pinned one is gone, the lock's hash tells.
    return catalog.find_for(f"{name}#{revisions[name]}", user) or newest


def _earlier(catalog: Catalog, files: list[RuleFile]) -> Iterator[Revisions]:
    """Revisions of the bundled files that the user's own name, which were released together."""
    named = {name for file in files if not file.is_bundled for name in file.uses}
    choices = [catalog.revisions(file) for file in files if file.is_bundled and file.ref in named]
    for chosen in islice(product(*choices), 1, _MOST_TRIES):
        pairs = {pair for f in chosen for pair in [(f.ref, f.revision), *_pins(catalog, f).items()]}
        if len(dict(pairs)) == len(pairs):
            yield dict(pairs)
