"""Reads lock files, and cautions against rules that have left theirs."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..base.documents import read_document
from ..base.errors import InputError, Place, Problem
from ..base.validation import check_format, schema_problems
from ..model.rulefile import combined_sha256
from ..model.ruleset import CautionRule, Ruleset
from .linking import Finder, gather

FORMAT = 1
LOCK_NAME = "rules.lock"
_REMEDY = "restore the lock from version control, or delete it and lock again"


class Pin(NamedTuple):
    file: str
    revision: int
    sha256: str


def read_lock(path: Path) -> dict[str, Pin]:
    try:
        document = read_document(path)
    except InputError as error:
        raise _damaged(error.problems) from None
    check_format(document.root)
    if problems := document.problems + schema_problems(document.root, "lock"):
        raise _damaged(problems)
    return {
        str(ref): Pin(str(pin["file"]), int(pin["revision"]), str(pin["sha256"]))
        for ref, pin in document.root["files"].items()
    }


def _damaged(problems: list[Problem]) -> InputError:
    return InputError(
        *(Problem(f"damaged lock: {p.message}", _REMEDY, p.place, "lock") for p in problems)
    )


def lock_cautions(ruleset: Ruleset, find: Finder) -> Iterator[CautionRule]:
    """One caution for all the files that a lock in their folder, or above it, does not match."""
    locks: dict[Path, dict[str, Pin] | None] = {}
    strays = []
    for file in ruleset.files:
        paths = [folder / LOCK_NAME for folder in file.path.resolve().parents] if file.path else []
        for path in (path for path in paths if path not in locks):
            locks[path] = read_lock(path) if path.is_file() else None
        pins = (pin for path in paths if (pin := (locks[path] or {}).get(file.ref)))
        if pin := next(pins, None):
            strays += [file.ref] * (pin.sha256 != combined_sha256(gather(file, find)))
        # A lock further up than `rules new` nests a file may be for other rules.
        elif any(locks[path] is not None for path in paths[:2]):
            strays.append(file.ref)
    if strays:
        message = (
            f"Changed or added since locking: {', '.join(strays)}. Run 'rfcomply rules verify'."
        )
        yield file_caution("lock-mismatch", message, LOCK_NAME)


def file_caution(caution_id: str, message: str, cite: str) -> CautionRule:
    return CautionRule(caution_id, message, cite, None, (), Place(cite))
