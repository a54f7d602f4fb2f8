"""Keeps the few rows of a long table that decide how all of it is read.

They are read as a short sheet is, so notes, totals and headers mean the same at any length.
"""

import re

import numpy as np
import polars as pl

from ...base.errors import BadValueError, InputError, Place
from ..account.hints import hints
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.table import TableLayout
from ..recognise.simultaneous_statements import statements_in
from ..recognise.vocabulary import mentions, says, technologies
from .column_rules import DISTINCT_CELLS, role_depends_on_cells
from .row_kinds import TextRow
from .series import row_texts
from .sources import TOO_LONG, TablePart, TableSource

MAX_TEXT_ROWS = 2000
_TOO_MANY_NOTES = BadValueError(
    f"over the limit of {MAX_TEXT_ROWS:,} notes and totals among the rows",
    "remove them, or put them in a column",
)
_ROLE_CHANGES = BadValueError(
    "the first rows and the later ones give this column different meanings",
    'say what it is with --column "Header=key"',
)


class Sample:
    def __init__(self, source: TableSource) -> None:
        self.text_lines: set[int] = set()
        self._source = source
        self._rows: dict[int, list[str]] = {}  # by line
        self._plain_notes: set[str] = set()
        self._technologies: set[tuple[int, frozenset[str]]] = set()  # after the column
        self._distinct: dict[int, set[object]] = {}  # by column
        for column, heading in source.layout.roles:
            if role_depends_on_cells(heading, source.layout.known):
                self._distinct[column] = set()

    @property
    def may_change_layout(self) -> bool:
        return bool(self.text_lines or self._distinct)

    def add(self, transmitters: TablePart, text_rows: list[TextRow]) -> None:
        """Keep a part's rows of text, and the transmitters that may change the layout."""
        for line, cells in text_rows:
            if self._is_repeated_plain_note(" ".join(cells)):
                continue
            if len(self.text_lines) >= MAX_TEXT_ROWS:
                raise InputError(_TOO_MANY_NOTES.at(Place(self._source.layout.sheet.name, line)))
            self.text_lines.add(line)
            self._rows[line] = cells
            # A total is that of the device above it.
            self._add_row(transmitters, int(np.searchsorted(transmitters.lines, line)) - 1)
        # A line with rows below it may be a caption or a setting, and one without is a note.
        self._add_row(transmitters, len(transmitters.lines) - 1)
        for column, seen in self._distinct.items():
            if len(seen) >= DISTINCT_CELLS:
                continue
            cells_of_column = transmitters.cells.to_series(column)
            for row in cells_of_column.arg_unique().head(DISTINCT_CELLS):
                if cells_of_column[row] not in seen:
                    seen.add(cells_of_column[row])
                    self._add_row(transmitters, row)

    def add_technologies(self, transmitters: TablePart) -> None:
        """Keep a transmitter of each technology that names, labels and radios mention."""
        for column, _ in self._source.layout.with_key("name", "label", "radio"):
            names = transmitters.cells.to_series(column).cast(pl.String)
            # Serial numbers would make every name distinct.
            for row in names.str.replace_all(r"\d{4,}", "0000").arg_unique():
                found = (column, technologies(names[row] or ""))
                if found not in self._technologies:
                    self._technologies.add(found)
                    self._add_row(transmitters, row)

    def layout(self) -> TableLayout:
        layout = self._source.lay_out(self._rows, bool(self.text_lines))
        refuse_if_rows_differ(layout)
        _refuse_if_changed(self._source.layout, layout)
        return layout

    def _add_row(self, part: TablePart, row: int) -> None:
        if row >= 0:
            self._rows[int(part.lines[row])] = row_texts(part.cells.row(row))

    def _is_repeated_plain_note(self, text: str) -> bool:
        if text in self._plain_notes:
            return True
        if says("note", text) and not re.search(r"\d", text) and not hints(text):
            self._plain_notes.add(text)
        return False


def depends_on_technologies(layout: TableLayout) -> bool:
    """Tell whether a line could be at odds with the kinds of radio that the rows have."""
    has_one_frequency = any(heading.key == "frequency" for heading in layout.constants)
    return has_one_frequency or any(map(technologies, layout.notes))


def refuse_if_rows_differ(layout: TableLayout) -> None:
    """Refuse sections, and lines that hold for only some rows: parts are all read in one way."""
    first, *later_blocks = layout.blocks
    for block in later_blocks:
        if block.header is not first.header or block in layout.captions:
            start = block.above[-1] if block.above else block.header.rows[0]
            raise InputError(TOO_LONG.at(layout.sheet.place(start)))

    columns = {role.heading for role in layout.roles}
    for row in layout.rows:
        for heading, cell in row.cells.items():
            if heading in columns:
                continue
            if heading.key in ("radio", SIMULTANEOUS) or cell != layout.constants.get(heading):
                raise InputError(TOO_LONG.at(cell.place))
        if not layout.constants.keys() <= row.cells.keys():
            raise InputError(TOO_LONG.at(row.place))

    for _, text, rows in layout.remarks:
        if len(rows) < len(layout.rows):
            raise InputError(TOO_LONG.at(_place_of(layout, text)))
    for text in layout.notes:
        if _states_groups(text, layout):
            raise InputError(TOO_LONG.at(_place_of(layout, text)))


def _states_groups(text: str, layout: TableLayout) -> bool:
    """Without radios or groups, every row is in the sum, whatever a note says of them."""
    kinds = {statement.kind for statement in statements_in(text)}
    if "list" in kinds:
        return True
    if "sentence" not in kinds or not layout.is_grouped:
        return False
    if technologies(text) or not text.isascii():
        return True
    return mentions(text, "names_radios") or mentions(text, "aggregation")


def _place_of(layout: TableLayout, text: str) -> Place:
    sheet = layout.sheet
    for row, cells in enumerate(sheet.rows):
        if text in " ".join(filter(None, cells)):
            return sheet.place(row)
    return Place(sheet.name)


def _refuse_if_changed(first: TableLayout, revised: TableLayout) -> None:
    """The rules were chosen for the keys that the first rows give, so those must stay."""
    if changed := set(first.roles) ^ set(revised.roles):
        column = min(role.column for role in changed)
        raise InputError(
            _ROLE_CHANGES.at(first.sheet.place(first.blocks[0].header.rows[0], column))
        )
    if first.constants.keys() != revised.constants.keys():
        raise InputError(TOO_LONG.at(revised.rows[0].place))
