"""Makes transmitters from rows of written values, whatever kind of file they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...base.array_types import same_in_every_row
from ...base.errors import Place, Problem
from ...base.typed_numbers import with_heading_unit
from ...model.device import MAX_TRANSMITTERS, Claim, Transmitter, name_at
from ...model.grouping import RowIndex, coded, index_rows, name_fault
from ..columns.cells import CHAIN, EACH, Cells, Heading
from ..recognise.vocabulary import first_spellings
from .positions import Positions, settle_positions


class Written(NamedTuple):
    """A text as the file has it, with its place."""

    text: str
    place: Place


RowCells = dict[Heading, Written]


class MadeUpName(str):
    """A name with a part that rfcomply added, such as the number of a row."""

    given = ""  # the part that the file gives


def made_up(name: str, given: str = "") -> MadeUpName:
    """Mark a name as made up. `given` is the part of it that the file gives."""
    text = MadeUpName(name)
    text.given = given
    return text


@dataclass
class RawRow:
    """One transmitter at one position, with its inputs and reported results still as text."""

    name: Written
    place: Place
    radio: Written | None = None
    cells: RowCells = field(default_factory=dict)
    claims: list[Claim] = field(default_factory=list)
    assumed: frozenset[str] = frozenset()  # the keys that a report gives elsewhere than in its row
    is_faulty: bool = False  # it has a key with an error, which may be why another seems missing
    position: str | None = None

    @property
    def label(self) -> str:
        return name_at(self.name.text, self.position)


def too_many_transmitters(place: Place) -> Problem:
    message = f"over the limit of {MAX_TRANSMITTERS:,} transmitters in a device"
    return Problem(message, "put them in a table and use 'rfcomply batch'", place)


def column_of(heading: Heading, rows: Sequence[RowCells]) -> Cells:
    """Return the cells that some rows have under a heading, as one column."""
    texts = []
    for cells in rows:
        cell = cells.get(heading)
        texts.append(cell.text if cell else None)
    return Cells.of_texts(heading, texts)


def transmitter_of(row: RawRow) -> Transmitter:
    name = row.name.text
    given_name = None
    if isinstance(name, MadeUpName):
        given_name = name.given
        name = str(name)
    return Transmitter(
        name=name,
        radio=row.radio.text if row.radio else None,
        written=_texts_by_key(row.cells),
        claims=tuple(row.claims),
        place=row.place,
        assumed=row.assumed,
        position=row.position,
        given_name=given_name,
    )


def _texts_by_key(cells: RowCells) -> dict[str, str]:
    """Return each input as one text. Chains are listed, and a second form follows in brackets."""
    texts: dict[str, str] = {}
    for heading, cell in cells.items():
        text = with_heading_unit(cell.text, heading.unit)
        earlier_text = texts.get(heading.key)
        if heading.part.startswith((CHAIN, EACH)):
            text = f"{text} ({heading.part})"
            if earlier_text:
                text = f"{earlier_text}, {text}"
        elif earlier_text is not None:
            text = f"{earlier_text} ({text})"
        texts[heading.key] = text
    return texts


def respell_positions(rows: Sequence[RawRow]) -> Positions:
    """Give each row of one device the first spelling of its position, and return the positions."""
    texts, codes = coded(row.position for row in rows)
    _, names = coded(row.name.text for row in rows)
    devices = np.zeros(len(rows), np.intp)
    positions = settle_positions(Positions(texts, codes), devices, names)
    for row, position in zip(rows, positions.by_row(), strict=True):
        row.position = position
    return positions


def row_index_of(rows: Sequence[RawRow], problems: list[Problem]) -> tuple[RowIndex, list[str]]:
    """Index the rows of one device, and add any errors in their names to `problems`.

    Also return each row's radio as it is first spelt, or the row's name if it has no radio.
    """
    names = [row.name.text for row in rows]
    spellings = first_spellings(row.radio.text for row in rows if row.radio)
    radios = [spellings[row.radio.text] if row.radio else None for row in rows]
    _, labels = coded([*names, *radios])
    _, positions = coded(row.position for row in rows)
    devices = np.zeros(len(rows), np.intp)
    row_index = index_rows(devices, labels, same_in_every_row(np.True_), positions)
    for index in np.flatnonzero(row_index.name_faults >= 0).tolist():
        error = name_fault(row_index.name_faults[index], rows[index].label)
        problems.append(error.at(rows[index].name.place))
    return row_index, [radio or name for radio, name in zip(radios, names, strict=True)]
