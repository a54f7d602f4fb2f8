"""From rows of written values, whatever file they came from, to transmitters and groups."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..device import MAX_TRANSMITTERS, Claim, Group, Transmitter
from ..documents import Text
from ..errors import Place, Problem, suggest
from ..inputs import Columns
from .cells import Cells, Fault, Heading
from .combining import read_columns
from .numerals import Notation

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
    read: ColumnReader = read_columns,
) -> tuple[tuple[Transmitter, ...], Columns]:
    headings = dict.fromkeys(heading for row in rows for heading in row.cells)
    written = [
        Cells.of_texts(h, [row.cells[h].text if h in row.cells else None for row in rows])
        for h in headings
    ]
    columns, faults = read(written, len(rows), notation)
    for indices, cells, error in faults:
        for row in (rows[index] for index in indices):
            problems.append(error.at(row.cells[cells.heading].place if cells else row.place))
    problems += _name_problems(rows)
    return tuple(map(_transmitter, rows)), columns


def _transmitter(row: RawRow) -> Transmitter:
    written: dict[str, str] = {}
    for heading, (text, _) in row.cells.items():
        needs_unit = heading.unit and text[-1:].isdigit() and not set(text) & set("/:")
        typed = f"{text} {heading.unit}" if needs_unit else str(text)
        written[heading.key] = (
            f"{written[heading.key]} ({typed})" if heading.key in written else typed
        )
    radio = row.radio.text if row.radio else None
    return Transmitter(row.name.text, radio, written, tuple(row.claims), row.place)


REPEATED_NAME = "{} is the name of two transmitters", "give each transmitter its own name"
RADIO_AS_NAME = (
    "{} names a radio and a transmitter outside it",
    "rename one, or give it that radio",
)


def _name_problems(rows: Sequence[RawRow]) -> Iterator[Problem]:
    radios = {row.radio.text for row in rows if row.radio}
    seen = set()
    for row in rows:
        name, place = row.name
        if name in seen:
            yield Problem(REPEATED_NAME[0].format(f"'{name}'"), REPEATED_NAME[1], place)
        elif name in radios and (row.radio is None or row.radio.text != name):
            yield Problem(RADIO_AS_NAME[0].format(f"'{name}'"), RADIO_AS_NAME[1], place)
        seen.add(name)


def find_groups(
    transmitters: Sequence[Transmitter],
    lists: Sequence[Sequence[Text]] | None,
    problems: list[Problem],
) -> tuple[Group, ...]:
    """With no `lists`, all radios are on air together. One radio alone makes no group."""
    radios: Group = {}
    for row, transmitter in enumerate(transmitters):
        radios.setdefault(transmitter.radio or transmitter.name, []).append(row)
    if lists is None:
        return (radios,) if len(radios) > 1 else ()
    known = {transmitter.name: [row] for row, transmitter in enumerate(transmitters)} | radios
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
                radio = transmitters[rows[0]].radio or transmitters[rows[0]].name
                listed.setdefault(radio, []).append(member.strip())
                group[radio] = sorted({*group.get(radio, ()), *rows})
        if len(group) == 1 < sum(map(len, listed.values())):
            message = (
                f"these are modes of the radio '{next(iter(group))}', so never on air together"
            )
            problems.append(Problem(message, "remove the group, or their radio", members[0].place))
        # A member keeps the name it was listed by, unless several modes stand for their radio.
        groups.append(
            {radio if names[1:] else names[0]: group[radio] for radio, names in listed.items()}
        )
    return tuple(group for group in groups if len(group) > 1)
