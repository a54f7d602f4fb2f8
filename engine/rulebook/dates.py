"""When each version of a ruleset applies."""

from collections.abc import Callable
from datetime import date

from ..base.arguments import as_date
from ..base.documents import Map
from ..base.errors import InputError, Place, Problem
from ..model.rulefile import RuleFile
from ..model.ruleset import Effective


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


def in_force(versions: list[RuleFile], day: date) -> list[RuleFile]:
    """The latest to have started, of those that have not ended. More than one is a clash."""
    dated = [(file, effective_of(file)) for file in versions]
    running = [(f, d.start) for f, d in dated if d and d.start <= day <= (d.until or date.max)]
    return [file for file, start in running if start == max(start for _, start in running)]


def choose_version(
    versions: list[RuleFile], day: date, place: Place | None, wins_a_tie: Callable[[RuleFile], bool]
) -> RuleFile:
    if all(file.is_library for file in versions):
        return versions[-1]
    found = in_force(versions, day)
    if len(found) > 1 and len(own := [file for file in found if not file.is_bundled]) == 1:
        found = list(filter(wins_a_tie, own)) or found
    if len(found) == 1:
        return found[0]
    if found:
        message = f"{' and '.join(file.ref for file in found)} start on the same day"
        remedy = "choose one with @, or change 'effective' in the newer file"
    else:
        message = f"no version of {versions[0].id} was in force on {day}"
        dated = (f"{f.ref} ({dates})" for f in versions if (dates := effective_of(f)))
        remedy = f"choose another date, or one of: {', '.join(dated)}"
    raise InputError(Problem(message, remedy, place, "date"))


def version_notes(chosen: RuleFile, versions: list[RuleFile], day: date) -> tuple[str, ...]:
    notes = []
    current = in_force(versions, day)
    for file in versions:
        if (dates := effective_of(file)) is None or file in current:
            continue
        if dates.accepted_until and dates.start <= day <= dates.accepted_until:
            notes.append(f"On {day}, {file.ref} was accepted too (until {dates.accepted_until}).")
        elif file.ref == chosen.ref:
            instead = f"; {current[0].ref} is" if current else ""
            notes.append(f"{file.ref} is not the version in force{instead}.")
    return tuple(notes)
