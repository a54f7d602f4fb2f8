"""A table once it is flat: each transmitter with all that is said of it, wherever that stood."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...base.array_types import Values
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
from .transmitters import Written, made_up

MAX_REMARKS = 40
UNNAMED = "Transmitter"
_TOO_MANY = "too-many-notes"


@dataclass(eq=False)
class TransmitterRow:
    index: int  # in the sheet
    block: object  # the rows of one block or table share it
    place: Place
    cells: dict[Heading, Written]
    faults: list[tuple[BadValueError, Place]] = field(default_factory=list)
    caption: str = ""
    is_overridden: bool = False  # the user has replaced an input, so its printed results are void
    position: str | None = None  # of the person or the probe
    empty_distances: set[Heading] = field(default_factory=set)  # they have not even a dash
    # Of a report's row:
    technologies: frozenset[str] = frozenset()  # that the text around it names
    assumed: frozenset[str] = frozenset()  # the keys that it takes from that text
    # For each of its results that cannot be called wrong, the reason.
    unchecked: dict[Heading, str] = field(default_factory=dict)
    tier: str = ""  # that the labels of its results name

    def under(self, key: str) -> list[Written]:
        """Its own cell comes before a line above the table."""
        return [cell for heading, cell in reversed(self.cells.items()) if heading.key == key]

    def named(self, key: str) -> Written | None:
        return next((cell for cell in self.under(key) if not is_unnamed(cell.text)), None)

    @property
    def labels(self) -> list[tuple[str, str]]:
        """Each with its header. Where an antenna is mounted is one too."""
        labels = []
        for heading, cell in self.cells.items():
            is_mounting = heading.key == POSITION and not self.position
            if heading.key == "label" or (is_mounting and not is_everywhere(cell.text)):
                labels.append((heading.label, cell.text))
        return labels

    @property
    def label(self) -> str:
        return " ".join(text for _, text in self.labels)


@dataclass(eq=False)
class TableLayout:
    sheet: Sheet
    known: Headers
    blocks: list[Block]
    account: list[ReadingEntry]
    roles: list[ColumnRole] = field(default_factory=list)  # of the first header
    rows: list[TransmitterRow] = field(default_factory=list)
    captions: dict[object, str] = field(default_factory=dict)
    remarks: list[tuple[str, str, Values]] = field(default_factory=list)  # where, what, its rows
    notes: list[str] = field(default_factory=list)  # the lines that are no settings
    doubts: list[Doubt] = field(default_factory=list)
    totals: list[tuple[int, Claim]] = field(default_factory=list)  # after the row above each
    is_report: bool = False
    lacks_frequency: bool = False  # and the result is to ask for it
    settings: tuple[Setting, ...] = ()
    states_positions: bool = True  # false where a lab's header was taken to mean them

    def with_settings(self, settings: Sequence[Setting], in_place: bool = False) -> "TableLayout":
        """Return the table with the values that the user has set."""
        if not settings:
            return self
        rows = self.rows if in_place else [replace(row, cells=dict(row.cells)) for row in self.rows]
        named = []
        for row, name in zip(rows, self.names(), strict=True):
            radios = [cell.text for cell in row.under("radio")]
            placed = name_at(name.text, row.position) if row.position else ""
            labels = [row.label, row.caption]
            named.append(NamedCells([name.text, *radios], row.cells, labels, placed))
        for position in apply_settings(settings, named, self.known.vocabulary):
            rows[position].is_overridden = True
        for row in rows:
            if cell := row.cells.pop(Heading(SET, POSITION), None):
                row.position = cell.text
        return replace(self, rows=rows, settings=tuple(settings))

    def remark(self, where: str, text: str, rows: Values) -> None:
        """Keep a note if it may affect the result."""
        text = without_derivations(text, (heading.label for heading in self._headings_so_far()))
        if not hints(text):
            return
        if len(self.remarks) < MAX_REMARKS:
            self.remarks.append((where, text, rows))
        elif not any(doubt.id == _TOO_MANY for doubt in self.doubts):
            message = (
                f"From {where} on, the notes are not checked: over the limit of "
                f"{MAX_REMARKS} notes that may affect the result."
            )
            self.doubts.append(Doubt(_TOO_MANY, message, np.arange(len(self.rows)), UNBOUNDED))

    def _headings_so_far(self) -> set[Heading]:
        return {heading for row in (*self.rows[:1], *self.rows[-1:]) for heading in row.cells}

    @property
    def is_grouped(self) -> bool:
        return self.has("radio") or self.has(SIMULTANEOUS)

    @cached_property
    def headings(self) -> list[Heading]:
        own = (heading for row in self.rows for heading in row.cells)
        return list(dict.fromkeys([*(role.heading for role in self.roles), *own]))

    def has(self, key: str) -> bool:
        return any(heading.key == key for heading in self.headings)

    def with_key(self, *keys: str) -> list[ColumnRole]:
        return [role for role in self.roles if role.heading.key in keys]

    @cached_property
    def constants(self) -> dict[Heading, Written]:
        """What the first row takes from lines and headers."""
        own = {role.heading for role in self.roles}
        return {h: cell for row in self.rows[:1] for h, cell in row.cells.items() if h not in own}

    @property
    def given(self) -> list[Key]:
        return [self.known.inputs[h.key] for h in self.headings if h.key in self.known.inputs]

    def for_every_row(self, size: int) -> tuple[list[Cells], list[Doubt]]:
        """What the lines and headers of a sample say, for the rows of its whole table."""
        texts = {h: cell.text for h, cell in self.constants.items() if h.key in self.known.inputs}
        notes = [(Heading(where, REMARK, part=LINE), text) for where, text, _ in self.remarks]
        cells = [Cells(h, [text], np.zeros(size, np.intp)) for h, text in (*texts.items(), *notes)]
        return cells, [
            d._replace(rows=np.arange(size), factor=np.max(d.factor)) for d in self.doubts
        ]

    def stated(self, key: str) -> list[str]:
        """What the table gives under a key of the whole device, each text once."""
        return list(dict.fromkeys(cell.text for row in self.rows if (cell := row.named(key))))

    @cached_property
    def devices(self) -> list[str]:
        """By row."""
        return [
            cell.text if (cell := row.named("device")) else self.sheet.stem for row in self.rows
        ]

    def rows_of_device(self, position: int) -> Values:
        return np.array(self.by_device[self.devices[position]])

    @cached_property
    def by_device(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for position, name in enumerate(self.devices):
            found.setdefault(name, []).append(position)
        return found

    def names(self) -> list[Written]:
        """Labels make a name, with the row's number where they do not tell it apart."""
        labels = [row.label or row.caption or self.captions.get(row.block, "") for row in self.rows]
        of_devices = list(zip(self.devices, labels, strict=True))
        repeated = self._repeated(of_devices)
        places = [self.sheet.row_name(row.index) for row in self.rows]
        # A document's page and table are named only where they tell its rows apart.
        if len(set(short := [place.rpartition(", ")[2] for place in places])) == len(set(places)):
            places = short
        names = []
        for row, place, (device, label) in zip(self.rows, places, of_devices, strict=True):
            if (device, label) in repeated or not (label or row.position):
                label = made_up(f"{label} {place}".strip(), label)
            names.append(row.named("name") or Written(label or UNNAMED, row.place))
        return names

    def _repeated(self, labels: list[tuple[str, str]]) -> set[tuple[str, str]]:
        """Return the labels, each after its device, that two rows have at one position."""
        if not labels:
            return set()
        namesakes = first_rows(coded(map(repr, labels))[1])
        positions = coded(row.position for row in self.rows)[1]
        return {labels[row] for row in np.flatnonzero(repeated_rows(namesakes, positions))}
