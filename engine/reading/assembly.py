"""From rows of written values, whatever file they came from, to transmitters and groups."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..base.documents import Text
from ..base.errors import MissingError, Place, Problem, suggest
from ..base.numerals import Notation
from ..base.spelling import with_heading_unit
from ..model.columns import Columns
from ..model.device import MAX_TRANSMITTERS, Claim, Group, Transmitter
from ..model.grouping import coded, enrol, name_fault
from .cells import Cells, Fault, Heading

MAX_GROUP_ROWS = 20_000
ColumnReader = Callable[[Sequence[Cells], int, Notation], tuple[Columns, list[Fault]]]


class Written(NamedTuple):
    text: str
    place: Place


@dataclass
class RawRow:
    name: Written
    place: Place
    radio: Written | None = None
    cells: dict[Heading, Written] = field(default_factory=dict)
    claims: list[Claim] = field(default_factory=list)
    # What to say when the row lacks a key, which depends on the kind of file.
    if_missing: Callable[[str, Problem], Problem | None] = lambda _, problem: problem


def too_many_transmitters(place: Place) -> Problem:
    message = f"over the limit of {MAX_TRANSMITTERS:,} transmitters in a device"
    return Problem(message, "put them in a table and use 'rfcomply batch'", place)


def texts_of(rows: Sequence[RawRow]) -> Iterator[str]:
    for row in rows:
        yield from (cell.text for cell in row.cells.values())
        yield from (claim.text for claim in row.claims)


def read_rows(
    rows: Sequence[RawRow],
    notation: Notation,
    problems: list[Problem],
    read: ColumnReader,
) -> Columns:
    headings = dict.fromkeys(heading for row in rows for heading in row.cells)
    written = [
        Cells.of_texts(h, [row.cells[h].text if h in row.cells else None for row in rows])
        for h in headings
    ]
    columns, faults = read(written, len(rows), notation)
    for indices, cells, error in faults:
        for row in (rows[index] for index in indices):
            problem = error.at(row.cells[cells.heading].place if cells else row.place)
            found = (
                row.if_missing(error.key, problem) if isinstance(error, MissingError) else problem
            )
            problems += [found] if found else []
    return columns


def transmitter_of(row: RawRow) -> Transmitter:
    written: dict[str, str] = {}
    for (_, key, unit), (text, _) in row.cells.items():
        typed = with_heading_unit(text, unit)
        written[key] = f"{written[key]} ({typed})" if key in written else typed
    radio = row.radio.text if row.radio else None
    return Transmitter(row.name.text, radio, written, tuple(row.claims), row.place)


def find_groups(
    raw: Sequence[RawRow],
    lists: Sequence[Sequence[Text]] | None,
    problems: list[Problem],
) -> tuple[Group, ...]:
    """With no `lists`, all radios are on air together. One radio alone makes no group."""
    names = [row.name.text for row in raw]
    labels = coded([*names, *(row.radio.text if row.radio else None for row in raw)])[1]
    roster = enrol(np.zeros(len(raw), np.intp), labels, np.True_)
    for row in np.flatnonzero(roster.name_faults >= 0).tolist():
        problems.append(name_fault(roster.name_faults[row], names[row]).at(raw[row].name.place))
    radio_names = [(row.radio or row.name).text for row in raw]
    modes: dict[int, list[int]] = {}
    for row, slot in enumerate(roster.slots):
        modes.setdefault(slot, []).append(row)
    radios = {radio_names[rows[0]]: rows for rows in modes.values()}
    if lists is None:
        return (radios,) if len(radios) > 1 else ()
    known = {name: [row] for row, name in enumerate(names)} | radios
    groups, size = [], 0
    for members in lists:
        group: Group = {}
        listed: dict[str, list[str]] = {}  # by radio
        for position, member in enumerate(members):
            rows = known.get(member.strip())
            if rows is None:
                remedy = suggest(member, known) if len(problems) < 100 else ""
                problems.append(
                    Problem(f"no transmitter or radio '{member}'", remedy, member.place)
                )
            elif (size := size + len(rows)) > MAX_GROUP_ROWS:
                message = f"the groups are over the limit of {MAX_GROUP_ROWS:,} members in all"
                problems.append(Problem(message, "list fewer groups", member.place))
                return ()
            elif member in members[:position]:
                problems.append(
                    Problem(f"'{member}' is in this group twice", "remove one", member.place)
                )
            else:
                radio = radio_names[rows[0]]
                listed.setdefault(radio, []).append(member.strip())
                group[radio] = sorted({*group.get(radio, ()), *rows})
        if len(group) == 1 < sum(map(len, listed.values())):
            message = (
                f"these are modes of the radio '{next(iter(group))}', so never on air together"
            )
            problems.append(Problem(message, "remove the group, or their radio", members[0].place))
        # A member keeps the name it was listed by, unless several modes stand for their radio.
        groups.append({radio if own[1:] else own[0]: group[radio] for radio, own in listed.items()})
    return tuple(group for group in groups if len(group) > 1)
