"""Finds the version of a ruleset that is in force on a day."""

from collections.abc import Callable
from datetime import date

from ..base.arguments import as_date
from ..base.documents import Map
from ..base.errors import InputError, Place, Problem
from ..model.rulefile import RuleFile
from ..model.ruleset import Effective


def effective_of(file: RuleFile) -> Effective | None:
    """Return the dates on which a file applies. A library has none."""
    if file.is_library:
        return None
    dates = file.root.get("effective")
    if not isinstance(dates, Map) or "from" not in dates:
        remedy = "add 'effective: {from: 2024-06-30}', or 'kind: library'"
        place = file.root.key_place("effective")
        raise InputError(Problem(f"{file.ref} has no starting date", remedy, place, "date"))
    until = as_date(dates["until"]) if "until" in dates else None
    accepted_until = as_date(dates["accepted_until"]) if "accepted_until" in dates else None
    return Effective(as_date(dates["from"]), until, accepted_until)


def in_force(versions: list[RuleFile], day: date) -> list[RuleFile]:
    """Return the latest version to have started, of those that have not ended.

    There are several if they start on the same day.
    """
    by_start: dict[date, list[RuleFile]] = {}
    for file in versions:
        dates = effective_of(file)
        if dates and dates.start <= day <= (dates.until or date.max):
            by_start.setdefault(dates.start, []).append(file)
    return by_start[max(by_start)] if by_start else []


def choose_version(
    versions: list[RuleFile], day: date, place: Place | None, wins_a_tie: Callable[[RuleFile], bool]
) -> RuleFile:
    """Return the one version that is in force, or raise an error that lists the choices."""
    if all(file.is_library for file in versions):
        return versions[-1]
    current = in_force(versions, day)
    if len(current) == 1:
        return current[0]
    user_files = [file for file in current if not file.is_bundled]
    if len(user_files) == 1 and wins_a_tie(user_files[0]):
        return user_files[0]
    if current:
        message = f"{' and '.join(file.ref for file in current)} start on the same day"
        remedy = "choose one with @, or change 'effective' in the newer file"
    else:
        message = f"no version of {versions[0].id} was in force on {day}"
        choices = [f"{file.ref} ({effective_of(file)})" for file in versions if not file.is_library]
        remedy = f"choose another date, or one of: {', '.join(choices)}"
    raise InputError(Problem(message, remedy, place, "date"))


def version_notes(chosen: RuleFile, versions: list[RuleFile], day: date) -> tuple[str, ...]:
    """Return notes on a version that is still accepted, or on a choice that is not in force."""
    notes = []
    current = in_force(versions, day)
    for file in versions:
        dates = effective_of(file)
        if dates is None or file in current:
            continue
        if dates.accepted_until and dates.start <= day <= dates.accepted_until:
            notes.append(f"On {day}, {file.ref} was accepted too (until {dates.accepted_until}).")
        elif file.ref == chosen.ref:
            instead = f"; {current[0].ref} is" if current else ""
            notes.append(f"{file.ref} is not the version in force{instead}.")
    return tuple(notes)
