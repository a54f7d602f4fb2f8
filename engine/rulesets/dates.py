"""When each version of a ruleset applies."""

import re
from datetime import date

from ..documents import Map
from ..errors import InputError, Place, Problem
from .model import Effective
from .rulefile import RuleFile


def as_date(value: date | str) -> date:
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
            return date.fromisoformat(value)
    except ValueError:
        pass
    place = getattr(value, "place", None)
    raise InputError(Problem(f"'{value}' is not a date", "write it as 2024-06-30", place, "date"))


def effective_of(file: RuleFile) -> Effective | None:
    if file.is_library:
        return None
    dates = file.root.get("effective")
    if not isinstance(dates, Map) or "from" not in dates:
        remedy = "add 'effective: {from: 2024-06-30}', or 'kind: library'"
        place = file.root.key_place("effective")
        raise InputError(Problem(f"{file.ref} has no starting date", remedy, place, "date"))
    until, accepted = (
        as_date(dates[k]) if k in dates else None for k in ("until", "accepted_until")
    )
    return Effective(as_date(dates["from"]), until, accepted)


def _in_force(versions: list[RuleFile], day: date) -> list[RuleFile]:
    """The latest to have started, of those that have not ended. More than one is a clash."""
    dated = [(file, effective_of(file)) for file in versions]
    running = [(f, d.start) for f, d in dated if d and d.start <= day <= (d.until or date.max)]
    return [file for file, start in running if start == max(start for _, start in running)]


def choose_version(versions: list[RuleFile], day: date, place: Place | None) -> RuleFile:
    if all(file.is_library for file in versions):
        return versions[-1]
    found = _in_force(versions, day)
    if len(found) == 1:
        return found[0]
    if found:
        message = f"{' and '.join(file.ref for file in found)} start on the same day"
        remedy = "choose one with @, or change 'effective' in the newer file"
    else:
        message = f"no version of {versions[0].id} was in force on {day}"
        dated = (f"{f.ref} ({span(dates)})" for f in versions if (dates := effective_of(f)))
        remedy = f"choose another date, or one of: {', '.join(dated)}"
    raise InputError(Problem(message, remedy, place, "date"))


def version_notes(chosen: RuleFile, versions: list[RuleFile], day: date) -> tuple[str, ...]:
    notes = []
    current = _in_force(versions, day)
    for file in versions:
        if (dates := effective_of(file)) is None or file in current:
            continue
        if dates.accepted_until and dates.start <= day <= dates.accepted_until:
            notes.append(f"On {day}, {file.ref} was accepted too (until {dates.accepted_until}).")
        elif file is chosen:
            instead = f"; {current[0].ref} is" if current else ""
            notes.append(f"{file.ref} is not the version in force{instead}.")
    return tuple(notes)


def span(dates: Effective) -> str:
    text = f"{dates.start} to {dates.until}" if dates.until else f"from {dates.start}"
    return text + (f", accepted until {dates.accepted_until}" if dates.accepted_until else "")
