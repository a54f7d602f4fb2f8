"""From rows of written values, whatever file they came from, to transmitters and groups."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...base.documents import Text
from ...base.errors import MissingError, Place, Problem, suggest
from ...base.typed_numbers import Notation, with_heading_unit
from ...model.device import MAX_TRANSMITTERS, Claim, Group, Transmitter, name_at
from ...model.doubts import Doubt
from ...model.grouping import RowIndex, coded, index_rows, name_fault
from ...model.keys import Vocabulary
from ..columns.cells import CHAIN, EACH, Cells, Heading
from ..columns.combining import CheckedColumns, read_columns
from ..recognise.vocabulary import first_spellings, name_identity
from .positions import Positions, settle_positions

MAX_GROUP_ROWS = 20_000


class Written(NamedTuple):
    text: str
    place: Place


class MadeUpName(str):
    """A name with a part of our own, such as the number of a row."""

    given = ""  # the part that the file gives


def made_up(name: str, given: str = "") -> MadeUpName:
    text = MadeUpName(name)
    text.given = given
    return text


RowCells = dict[Heading, Written]


@dataclass
class RawRow:
    name: Written
    place: Place
    radio: Written | None = None
    cells: dict[Heading, Written] = field(default_factory=dict)
    claims: list[Claim] = field(default_factory=list)
    assumed: frozenset[str] = frozenset()
    is_faulty: bool = False  # a misspelt key is one error, not also a missing one
    position: str | None = None

    @property
    def label(self) -> str:
        return name_at(self.name.text, self.position)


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
    vocabulary: Vocabulary,
    needs_source: bool,
) -> CheckedColumns:
    headings = dict.fromkeys(heading for row in rows for heading in row.cells)
    written = [
        Cells.of_texts(h, [row.cells[h].text if h in row.cells else None for row in rows])
        for h in headings
    ]
    names = [Cells.of_texts(Heading("name", "name"), [row.name.text for row in rows])]
    body = read_columns(
        written, len(rows), notation, vocabulary, needs_source=needs_source, names=names
    )
    for indices, cells, error in body.faults:
        for row in (rows[index] for index in indices):
            if not (row.is_faulty and isinstance(error, MissingError)):
                problems.append(error.at(row.cells[cells.heading].place if cells else row.place))
    return body


def transmitter_of(row: RawRow) -> Transmitter:
    written: dict[str, str] = {}
    for (_, key, unit, part), (text, _) in row.cells.items():
        typed = with_heading_unit(text, unit)
        if part.startswith((CHAIN, EACH)):
            written[key] = ", ".join(filter(None, [written.get(key), f"{typed} ({part})"]))
        else:
            written[key] = f"{written[key]} ({typed})" if key in written else typed
    radio = row.radio.text if row.radio else None
    claims = tuple(row.claims)
    name = row.name.text
    given = name.given if isinstance(name, MadeUpName) else None
    name = name if given is None else str(name)
    return Transmitter(name, radio, written, claims, row.place, row.assumed, row.position, given)


def respell_positions(raw: Sequence[RawRow]) -> Positions:
    """For one device. Each row takes the first spelling of its position."""
    written = Positions(*coded(row.position for row in raw))
    names = coded(row.name.text for row in raw)[1]
    positions = settle_positions(written, np.zeros(len(raw), np.intp), names)
    for row, position in zip(raw, positions.by_row(), strict=True):
        row.position = position
    return positions


def row_index_of(raw: Sequence[RawRow], problems: list[Problem]) -> tuple[RowIndex, list[str]]:
    """For one device. Also gives each row's radio, as it is first spelt, or else its name."""
    names = [row.name.text for row in raw]
    first = first_spellings(row.radio.text for row in raw if row.radio)
    radios = [row.radio and first[row.radio.text] for row in raw]
    positions = coded(row.position for row in raw)[1]
    roster = index_rows(
        np.zeros(len(raw), np.intp), coded([*names, *radios])[1], np.True_, positions
    )
    for row in np.flatnonzero(roster.name_faults >= 0).tolist():
        problems.append(name_fault(roster.name_faults[row], raw[row].label).at(raw[row].name.place))
    return roster, [radio or name for radio, name in zip(radios, names, strict=True)]


def left_out(raw: Sequence[RawRow], groups: Sequence[Group]) -> Iterator[Doubt]:
    grouped = {row for group in groups for rows in group.values() for row in rows}
    if groups and (rows := [row for row in range(len(raw)) if row not in grouped]):
        names = ", ".join(
            raw[r].label + (f" (radio {radio.text})" if (radio := raw[r].radio) else "")
            for r in rows[:20]
        )
        message = (
            f"'simultaneous' puts {names} in no group, and so in no total exposure "
            "ratio. If a transmitter only transmits alone, list it as a group of its "
            "own."
        )
        yield Doubt("in-no-group", message, np.array(rows))


def find_groups(
    raw: Sequence[RawRow],
    lists: Sequence[Sequence[Text]] | None,
    roster: RowIndex,
    radio_names: list[str],
    problems: list[Problem],
) -> tuple[Group, ...]:
    """With no `lists`, all radios are on air together. A group may be one radio alone."""
    modes: dict[int, list[int]] = {}
    for row, slot in enumerate(roster.slots):
        modes.setdefault(slot, []).append(row)
    radios = {radio_names[rows[0]]: rows for rows in modes.values()}
    if lists is None:
        return (radios,)
    known: dict[str, list[int]] = {}
    for number, item in enumerate(raw):
        known.setdefault(item.name.text, []).append(number)
    known |= radios
    identities = Counter(map(name_identity, known))
    alike = {name_identity(name): name for name in known if identities[name_identity(name)] == 1}
    alike |= {
        name_identity(row.radio.text): name
        for row, name in zip(raw, radio_names, strict=True)
        if row.radio
    }
    groups, size = [], 0
    for members in lists:
        group: Group = {}
        listed: dict[str, list[str]] = {}  # by radio
        for position, member in enumerate(members):
            rows = known.get(member.strip()) or known.get(alike.get(name_identity(member), ""))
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
                f"these are modes of the radio '{next(iter(group))}', so they never "
                "transmit simultaneously"
            )
            problems.append(Problem(message, "remove the group, or their radio", members[0].place))
        # A member keeps the name it was listed by, unless several modes stand for their radio.
        groups.append({radio if own[1:] else own[0]: group[radio] for radio, own in listed.items()})
    return tuple(groups)
