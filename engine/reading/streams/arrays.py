"""Reads a table that a program holds as arrays."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...base.array_types import Indices, Mask, Values
from ...base.errors import MAX_SHOWN, BadValueError, InputError, Place, Problem
from ...base.typed_numbers import Notation, StoredNumber
from ...model.columns import Columns
from ...model.doubts import Doubt, with_doubts
from ...model.grouping import RowIndex, coded, first_rows, index_rows, name_fault, paired
from ...model.keys import DISTANCE, Key
from ..account.notes import grows_with_its_figure
from ..assemble.devices import NO_DEVICE
from ..assemble.positions import Positions, settle_positions
from ..assemble.sheet_rows import NO_DITTO, NO_HEADER, layout_of_columns
from ..assemble.simultaneous import (
    SIMULTANEOUS,
    SimultaneousGroups,
    at_each_position,
    find_simultaneous_groups,
)
from ..assemble.table import TableLayout
from ..columns.cells import Cells
from ..columns.table_columns import WEIGHED, Radiated, is_read, read_table_columns
from ..recognise.headers import Headers
from ..recognise.position_columns import PositionColumns, position_columns
from ..recognise.positions import POSITION
from ..recognise.roles import ColumnRole
from ..recognise.shapes import dittos, is_blank, is_ditto, is_unnamed
from ..recognise.vocabulary import first_spellings
from .column_rules import (
    DISTINCT_CELLS,
    MOST_WEIGHED,
    ditto_sources,
    empty_test,
    role_depends_on_cells,
    takes_plain_numbers,
    without_inferred_radios,
)

_FIRST_ROWS = 50
_FIRST_SEARCH_ROWS = 2000


class ReadArrays(NamedTuple):
    columns: Columns
    keys: list[Key]  # that are given
    doubts: list[Doubt]
    problems: list[Problem]
    on_air: SimultaneousGroups | None = None  # where there is a device column
    devices: Indices | None = None  # by row
    # With a column for each position, a row is repeated: its row as given, and its position.
    origins: Indices | None = None
    positions: Positions | None = None


def read_arrays(
    arrays: Mapping[str, Values], size: int, known: Headers, radiated: Radiated
) -> ReadArrays:
    layout = _layout(arrays, size, known)
    if chosen := layout.with_key("ruleset", "tier"):
        remedy = "give it as an argument, and leave the column out"
        raise InputError(Problem(f"'{chosen[0].heading.label}' cannot be a column here", remedy))
    table = _ArrayTable(layout, list(arrays.values()), size)
    table.refuse_cells_without_header()
    of_positions = position_columns((role.heading for role in layout.roles), known.vocabulary)
    if of_positions:
        table.repeat_for_positions(of_positions)
        size = table.size

    written, table_doubts = layout.for_every_row(size)
    notation = Notation(commas=True)  # As in a CSV file, 3,6 may be a list
    for role in layout.roles:
        if is_read(role.heading.key, known.vocabulary):
            written.append(table.cells(role))
    for cells in written:
        if cells.heading.key not in WEIGHED:
            notation = notation.including(cells.texts)
    names = [table.cells(role) for role in layout.with_key("name")]
    columns, faults, cell_doubts = read_table_columns(
        written, size, notation, known.vocabulary, radiated, layout.is_grouped, names=names
    )
    for rows, faulty_cells, error in faults[: 10 * MAX_SHOWN]:
        table.refuse(rows, error, faulty_cells.heading.label if faulty_cells else "")

    on_air = devices = None
    if layout.with_key("device"):
        roster, positions = table.roster()
        devices = roster.devices
        on_air = at_each_position(
            find_simultaneous_groups(roster, table.groups()), roster, positions
        )
        table_doubts += on_air.doubts
    columns = with_doubts(columns, table_doubts)
    doubts = table_doubts + cell_doubts
    problems = list(dict.fromkeys(table.problems))
    read = ReadArrays(columns, layout.given, doubts, problems, on_air, devices)
    return read._replace(origins=table.origins, positions=table.positions)


def _layout(arrays: Mapping[str, Values], size: int, known: Headers) -> TableLayout:
    """Read the first rows as a sheet, with any later ones that could change a column's role."""
    first_rows = set(range(min(size, _FIRST_ROWS)))
    layout = _layout_of_rows(arrays, first_rows, known)
    rows = set(first_rows)
    for column, heading in layout.roles:
        if size > _FIRST_ROWS and role_depends_on_cells(heading, known):
            rows.update(_first_distinct_rows(list(arrays.values())[column]))
    return layout if rows == first_rows else _layout_of_rows(arrays, rows, known)


def _layout_of_rows(arrays: Mapping[str, Values], rows: set[int], known: Headers) -> TableLayout:
    sample = {}
    for name, array in arrays.items():
        sample[name] = [_text(cell) for cell in array[sorted(rows)].tolist()]
    return without_inferred_radios(layout_of_columns("columns", sample, known))


def _first_distinct_rows(array: Values) -> list[int]:
    # Most columns have enough distinct cells near their top.
    for cells in (array[:_FIRST_SEARCH_ROWS], array):
        if not _is_numeric(cells):
            cells = coded(_texts(cells))[1]
        distinct = np.unique(cells)
        if len(distinct) >= DISTINCT_CELLS:
            break
    if len(distinct) == len(np.unique(cells[:_FIRST_ROWS])):
        return []
    rows: list[int] = np.sort(np.unique(cells, return_index=True)[1])[:DISTINCT_CELLS].tolist()
    return rows


def _is_numeric(array: Values) -> bool:
    return array.dtype.kind in "fiu"


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return "" if np.isnan(cell) else StoredNumber(str(cell).removesuffix(".0"))
    text = "" if cell is None else str(cell).strip()
    return "" if text == "<NA>" else text


def _texts(array: Values) -> list[str]:
    cells = array.tolist()
    try:
        texts = {cell: _text(cell) for cell in set(cells)}
    except TypeError:  # a cell is a list, which no set can hold
        return [_text(cell) for cell in cells]
    return [texts[cell] for cell in cells]


def _without(texts: list[str], is_empty: Callable[[str], bool]) -> list[str | None]:
    empty_texts = set(filter(is_empty, set(texts)))
    return [None if text in empty_texts else text for text in texts]


class _ArrayTable:
    """Gives the cells of each column, and gathers the problems in them."""

    def __init__(self, layout: TableLayout, arrays: list[Values], size: int) -> None:
        self.problems: list[Problem] = []
        self._layout = layout
        self._arrays = arrays
        self.size = size
        self.origins: Indices | None = None
        self.positions: Positions | None = None

    def repeat_for_positions(self, columns: PositionColumns) -> None:
        """Make a row for each position of each row. Its columns of other positions are empty."""
        is_given = {}
        for role in self._layout.roles:
            if any(is_ditto(text) for text in set(_texts(self._arrays[role.column]))):
                self._arrays[role.column] = np.array(self._filled_texts(role), object)
            if role.heading in columns.inputs:
                texts = _texts(self._arrays[role.column])
                # A dash leaves a position out. An empty distance is one that is missing.
                is_missing = (np.array(texts) == "") & (role.heading.key == DISTANCE.name)
                is_given[role.heading] = (coded(_without(texts, is_blank))[1] >= 0) | is_missing
        self.origins, indices = columns.spread(is_given)
        self.positions = Positions(columns.names, indices)
        self._arrays = [array[self.origins] for array in self._arrays]
        self.size = len(indices)
        for column, heading in self._layout.roles:
            if heading in columns.of_heading:
                array = self._arrays[column]
                array = array.astype(float if _is_numeric(array) else object)
                self._arrays[column] = np.where(
                    indices == columns.of_heading[heading], array, np.nan
                )

    def refuse(self, rows: Indices, error: BadValueError, label: str = "") -> None:
        given = rows if self.origins is None else self.origins[rows]
        for row in given[:MAX_SHOWN]:
            self.problems.append(
                error.at(Place(f"row {row}, '{label}'" if label else f"row {row}"))
            )

    def refuse_cells_without_header(self) -> None:
        headed = {role.column for role in self._layout.roles}
        for column, array in enumerate(self._arrays):
            if column not in headed:
                is_filled = [not is_blank(text) for text in _texts(array)]
                self.refuse(np.flatnonzero(is_filled), NO_HEADER)

    def cells(self, role: ColumnRole) -> Cells:
        column, heading = role
        array = self._arrays[column]
        if _is_numeric(array) and takes_plain_numbers(heading, self._layout.known):
            return Cells(heading, numbers=array.astype(float, copy=False))
        is_weighed = heading.key in WEIGHED and grows_with_its_figure(heading)
        if _is_numeric(array) and is_weighed and len(np.unique(array)) > MOST_WEIGHED:
            highest = f"{np.nanmax(np.abs(array)):.15g}"  # It stands for all
            return Cells(heading, [highest], np.where(np.isnan(array), -1, 0))
        is_empty = empty_test(heading, self._layout.known)
        return Cells.of_texts(heading, _without(self._filled_texts(role), is_empty))

    def groups(self) -> Cells | None:
        for role in self._layout.with_key(SIMULTANEOUS):
            return Cells.of_texts(role.heading, _without(self._filled_texts(role), "".__eq__))
        return None

    def roster(self) -> tuple[RowIndex, Positions]:
        devices = self._names("device")
        names = self._names("name")
        radios = self._names("radio")
        device_codes = coded(devices)[1]
        self.refuse(np.flatnonzero(device_codes < 0), NO_DEVICE)
        is_named = np.array([name is not None for name in names])
        if self._layout.with_key("label") and not is_named.all():
            names = [name or label for name, label in zip(names, self._labels(), strict=True)]
        spellings = first_spellings(filter(None, radios))
        radios = [radio and spellings[radio] for radio in radios]
        positions = self._settled_positions(device_codes, names, radios, is_named)
        codes = positions.codes if positions.texts else None
        roster = index_rows(device_codes, coded([*names, *radios])[1], is_named, codes)
        for row in np.flatnonzero(roster.name_faults >= 0)[:MAX_SHOWN]:
            self.refuse(np.array([row]), name_fault(roster.name_faults[row], names[row]))
        return roster, positions

    def _settled_positions(
        self, devices: Indices, names: list[str | None], radios: list[str | None], is_named: Mask
    ) -> Positions:
        if self.positions or not self._layout.with_key(POSITION):
            return self.positions or Positions([], np.full(self.size, -1))
        written = Positions(*coded(self._names(POSITION)), self._layout.states_positions)
        transmitters = paired(coded(names)[1], np.where(is_named, -1, coded(radios)[1]))
        return settle_positions(written, devices, first_rows(transmitters))

    def _names(self, key: str) -> list[str | None]:
        for role in self._layout.with_key(key):
            return _without(self._filled_texts(role), is_unnamed)
        return [None] * self.size

    def _labels(self) -> list[str | None]:
        columns = []
        for role in self._layout.with_key("label"):
            columns.append(_without(self._filled_texts(role), is_blank))
        return [" ".join(filter(None, words)) or None for words in zip(*columns, strict=True)]

    def _filled_texts(self, role: ColumnRole) -> list[str]:
        """Return a column's texts, with its ditto marks filled in."""
        texts = _texts(self._arrays[role.column])
        if dittos().isdisjoint(texts):
            return texts
        is_empty = empty_test(role.heading, self._layout.known)
        sources, faulty_rows = ditto_sources(
            role.heading,
            np.array([is_ditto(text) for text in texts]),
            np.array([is_empty(text) for text in texts]),
        )
        self.refuse(faulty_rows, NO_DITTO, role.heading.label)
        return [texts[row] for row in sources.tolist()]
