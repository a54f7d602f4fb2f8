"""A flat table, in which each row has all that a file says of one transmitter, wherever it stood.

Sheets and reports both end as such a table.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from ...base.array_types import Indices
from ...base.errors import BadValueError, Place
from ...model.device import Claim, name_at
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry
from ...model.grouping import coded, first_rows, repeated_rows
from ...model.keys import Key
from ...model.settings import Setting
from ..account.hints import hints, without_derivations
from ..account.notes import LINE, REMARK
from ..columns.cells import Cells, Heading
from ..extract.sheet import Sheet
from ..recognise.headers import Headers
from ..recognise.outline import Block
from ..recognise.positions import POSITION, is_everywhere
from ..recognise.roles import ColumnRole
from ..recognise.shapes import is_unnamed
from .settings import SET, NamedCells, apply_settings
from .simultaneous import SIMULTANEOUS
from .transmitters import RowCells, Written, made_up

UNNAMED = "Transmitter"
MADE_UP_NAME = Heading("its labels", "name")  # for a name that no column gives
_MAX_REMARKS = 40
_TOO_MANY_NOTES = "too-many-notes"

_Name = TypeVar("_Name", bound=Hashable)


@dataclass(eq=False)
class TransmitterRow:
    """One row of a flat table, with its cells as they were written."""

    index: int  # in the sheet
    block: object  # the rows of one block or table share it; None for a result worked in the text
    place: Place
    cells: RowCells
    faults: list[tuple[BadValueError, Place]] = field(default_factory=list)
    caption: str = ""
    is_overridden: bool = False  # the user has replaced an input, so its reported results are void
    position: str | None = None  # of the person or the probe
    empty_distances: set[Heading] = field(default_factory=set)  # they have not even a dash

    # Only the rows of a report have the rest.
    technologies: frozenset[str] = frozenset()  # that the text around it names
    assumed: frozenset[str] = frozenset()  # the keys that it takes from that text
    # For each of its results that cannot be called wrong, the reason.
    unchecked: dict[Heading, str] = field(default_factory=dict)
    tier: str = ""  # that the labels of its results name

    def under(self, key: str) -> list[Written]:
        """Return the cells of a key. One in the row itself comes before one from a line above."""
        return [cell for heading, cell in reversed(self.cells.items()) if heading.key == key]

    def texts_under(self, *keys: str) -> list[str]:
        texts = []
        for key in keys:
            for cell in self.under(key):
                texts.append(cell.text)
        return texts

    def named(self, key: str) -> Written | None:
        """Return the first cell of a key that holds a name, and not a blank or an error."""
        for cell in self.under(key):
            if not is_unnamed(cell.text):
                return cell
        return None

    @property
    def labels(self) -> list[tuple[str, str]]:
        """The header and the text of each label. Where an antenna is mounted is a label too."""
        labels = []
        for heading, cell in self.cells.items():
            is_mounting = heading.key == POSITION and not self.position
            if heading.key == "label" or (is_mounting and not is_everywhere(cell.text)):
                labels.append((heading.label, cell.text))
        return labels

    @property
    def label(self) -> str:
        return " ".join(text for _, text in self.labels)


class TableRemark(NamedTuple):
    """A note that may affect the result of some rows."""

    where: str
    text: str
    rows: Indices


@dataclass(eq=False)
class TableLayout:
    """The rows of a sheet or a report, with their notes and the account of how they were read."""

    sheet: Sheet
    known: Headers
    blocks: list[Block]
    account: list[ReadingEntry]
    roles: list[ColumnRole] = field(default_factory=list)  # of the first header
    rows: list[TransmitterRow] = field(default_factory=list)
    captions: dict[object, str] = field(default_factory=dict)  # by block
    remarks: list[TableRemark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # the lines that give no value for every row
    doubts: list[Doubt] = field(default_factory=list)
    totals: list[tuple[int, Claim]] = field(default_factory=list)  # each with the row above it
    is_report: bool = False
    lacks_frequency: bool = False  # and the result is to ask for it
    settings: tuple[Setting, ...] = ()
    states_positions: bool = True  # false where a lab's header was taken to mean them

    def every_row(self) -> Indices:
        return np.arange(len(self.rows))

    def with_settings(self, settings: Sequence[Setting], in_place: bool = False) -> "TableLayout":
        """Return the table with the values that the user has set. `in_place` changes its rows."""
        if not settings:
            return self
        rows = self.rows
        if not in_place:
            rows = [replace(row, cells=dict(row.cells)) for row in rows]
        named_rows = []
        for row, name in zip(rows, self.names(), strict=True):
            names = [name.text, *row.texts_under("radio")]
            labels = [row.label, row.caption]
            name_with_position = name_at(name.text, row.position) if row.position else ""
            named_rows.append(NamedCells(names, row.cells, labels, name_with_position))
        for index in apply_settings(settings, named_rows, self.known.vocabulary):
            rows[index].is_overridden = True
        for row in rows:
            if cell := row.cells.pop(Heading(SET, POSITION), None):
                row.position = cell.text
        return replace(self, rows=rows, settings=tuple(settings))

    def remark(self, where: str, text: str, rows: Indices) -> None:
        """Keep a note about some rows, if it may affect the result."""
        text = without_derivations(text, self._column_labels())
        if not hints(text):
            return
        if len(self.remarks) < _MAX_REMARKS:
            self.remarks.append(TableRemark(where, text, rows))
        elif not any(doubt.id == _TOO_MANY_NOTES for doubt in self.doubts):
            message = (
                f"From {where} on, the notes are not checked: over the limit of "
                f"{_MAX_REMARKS} notes that may affect the result."
            )
            self.doubts.append(Doubt(_TOO_MANY_NOTES, message, self.every_row(), UNBOUNDED))

    def _column_labels(self) -> list[str]:
        """Return the labels in the first and last rows. It is too early to cache `headings`."""
        headings: set[Heading] = set()
        for row in (*self.rows[:1], *self.rows[-1:]):
            headings.update(row.cells)
        return [heading.label for heading in headings]

    @property
    def is_grouped(self) -> bool:
        """Tell whether the rows have radios or groups."""
        return self.has("radio") or self.has(SIMULTANEOUS)

    @cached_property
    def headings(self) -> list[Heading]:
        """Those of the first header, and then all others that some row has."""
        headings = [role.heading for role in self.roles]
        for row in self.rows:
            headings += row.cells
        return list(dict.fromkeys(headings))

    def has(self, key: str) -> bool:
        return any(heading.key == key for heading in self.headings)

    def with_key(self, *keys: str) -> list[ColumnRole]:
        return [role for role in self.roles if role.heading.key in keys]

    @cached_property
    def constants(self) -> RowCells:
        """The cells that the first row takes from lines and headers, and not from its columns."""
        if not self.rows:
            return {}
        columns = {role.heading for role in self.roles}
        cells = self.rows[0].cells
        return {heading: cell for heading, cell in cells.items() if heading not in columns}

    @property
    def given(self) -> list[Key]:
        """The key of each heading that is an input."""
        inputs = self.known.inputs
        return [inputs[heading.key] for heading in self.headings if heading.key in inputs]

    def for_every_row(self, size: int) -> tuple[list[Cells], list[Doubt]]:
        """Return what the lines and headers of a sample say, for `size` rows of its whole table."""
        columns = []
        for heading, cell in self.constants.items():
            if heading.key in self.known.inputs:
                columns.append(_constant_column(heading, cell.text, size))
        for where, text, _ in self.remarks:
            columns.append(_constant_column(Heading(where, REMARK, part=LINE), text, size))
        doubts = []
        for doubt in self.doubts:
            doubts.append(doubt._replace(rows=np.arange(size), factor=np.max(doubt.factor)))
        return columns, doubts

    def stated(self, key: str) -> list[str]:
        """Return what the table gives under a key of the whole device, each text once."""
        texts = []
        for row in self.rows:
            if cell := row.named(key):
                texts.append(cell.text)
        return list(dict.fromkeys(texts))

    @cached_property
    def devices(self) -> list[str]:
        """The name of each row's device, which is that of the file if the row gives none."""
        file_name = self.sheet.stem
        names = []
        for row in self.rows:
            cell = row.named("device")
            names.append(cell.text if cell else file_name)
        return names

    @cached_property
    def rows_by_device(self) -> dict[str, list[int]]:
        rows_by_device: dict[str, list[int]] = {}
        for index, name in enumerate(self.devices):
            rows_by_device.setdefault(name, []).append(index)
        return rows_by_device

    def rows_of_same_device(self, index: int) -> Indices:
        return np.array(self.rows_by_device[self.devices[index]])

    def caption_of(self, row: TransmitterRow) -> str:
        """Return a row's caption, or else the title above its block."""
        return row.caption or self.captions.get(row.block, "")

    def names(self) -> list[Written]:
        """Return each row's name, or else its labels, with its number if they are not unique."""
        labels = [row.label or self.caption_of(row) for row in self.rows]
        devices_and_labels = list(zip(self.devices, labels, strict=True))
        repeated = repeated_at_a_position(devices_and_labels, self.rows)
        row_names = self._short_row_names()
        names = []
        for index, row in enumerate(self.rows):
            label = labels[index]
            if devices_and_labels[index] in repeated or not (label or row.position):
                label = made_up(f"{label} {row_names[index]}".strip(), given=label)
            names.append(row.named("name") or Written(label or UNNAMED, row.place))
        return names

    def _short_row_names(self) -> list[str]:
        """Return "row 3" and so on. A document's page and table are named only if need be."""
        full_names = [self.sheet.row_name(row.index) for row in self.rows]
        short_names = [name.split(", ")[-1] for name in full_names]
        if len(set(short_names)) == len(set(full_names)):
            return short_names
        return full_names


def _constant_column(heading: Heading, text: str, size: int) -> Cells:
    return Cells(heading, [text], np.zeros(size, np.intp))


def repeated_at_a_position(names: Sequence[_Name], rows: Sequence[TransmitterRow]) -> set[_Name]:
    """Return those of the rows' names that two rows have at one position."""
    if not names:
        return set()
    _, name_codes = coded(map(repr, names))
    _, position_codes = coded(row.position for row in rows)
    is_repeated = repeated_rows(first_rows(name_codes), position_codes)
    return {names[index] for index in np.flatnonzero(is_repeated).tolist()}


def shortened_list(texts: Sequence[str], max_count: int, separator: str = ", ") -> str:
    """Join the first of some texts for a message, and end with "..." if there are more."""
    listed = list(texts[:max_count])
    if len(texts) > max_count:
        listed.append("...")
    return separator.join(listed)
