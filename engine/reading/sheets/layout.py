"""Finds a table's header, and tells its transmitters from the other rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ...base.errors import InputError, Place, Problem
from ...model.keys import Key
from ..assembly import Written
from ..cells import Heading
from .headers import CLAIMED, Headers, header_identity
from .roles import Casting, Role, unread_statement
from .shapes import header_keys, is_blank, is_figure, is_note, is_total, is_unit_row, unit_in
from .sheet import Sheet
from .statements import statements

HEADER_SEARCH = 100  # rows


@dataclass(frozen=True)
class Layout:
    sheet: Sheet  # turned, if need be, so that a row is a transmitter
    header_rows: list[list[str]]  # by `_identities`
    first_row: int
    roles: list[Role]
    constants: dict[Heading, Written]  # given once, above the table or in a header
    known: Headers
    notes: list[str]

    def with_key(self, *keys: str) -> list[Role]:
        return [role for role in self.roles if role.heading.key in keys]

    def with_figures(self) -> list[Role]:
        return [
            r
            for r in self.roles
            if r.heading.key in self.known.quantities or r.heading.key.startswith(CLAIMED)
        ]

    @property
    def given(self) -> list[Key]:
        """The keys of transmitters that it has, as columns or for every row."""
        headings = [*(role.heading for role in self.roles), *self.constants]
        return [self.known.inputs[h.key] for h in headings if h.key in self.known.inputs]

    def constant(self, key: str) -> Written | None:
        return next((cell for heading, cell in self.constants.items() if heading.key == key), None)

    def stated(self, key: str) -> list[str]:
        """What the table gives under a key of the whole device, each text once."""
        rows = [row for row in self.sheet.rows[self.first_row :] if any(map(is_figure, row))]
        cells = [row[r.column] for r in self.with_key(key) for row in rows if r.column < len(row)]
        cells += [cell.text] if (cell := self.constant(key)) else []
        return [cell for cell in dict.fromkeys(cells) if not is_blank(cell)]

    def kind_of(
        self, cells: Sequence[str], place: Callable[[], Place]
    ) -> Literal["data", "header", "total", "note"]:
        """Of a row below the header. One that would change how the others read is refused."""
        filled = [cell for cell in cells if cell]
        inputs = [
            cells[role.column]
            for role in self.with_key(*self.known.inputs)
            if role.column < len(cells)
        ]
        if len(filled) > 1 and any(map(is_figure, inputs)):
            return "data"
        if not filled or _identities(cells) in self.header_rows:
            return "header"
        if is_unit_row(inputs) or len(header_keys(cells, self.known)) >= 2:
            remedy = "keep one table to a file or sheet, under one header"
            raise InputError(Problem("another header, unlike the first", remedy, place()))
        if is_total(filled[0]):
            return "total"
        if not (
            is_note(filled) or (not self.sheet.is_transposed and place().line in self.sheet.banners)
        ):
            return "data"
        for statement in statements(cells, self.known):
            key = statement.meaning.key
            if statement.may_bear_on_exposure(self.known) and not (key and self.with_key(key)):
                raise InputError(unread_statement(statement, place()))
        return "note"


def _identities(cells: Sequence[str]) -> list[str]:
    found = [header_identity(cell) for cell in cells]
    while found and not found[-1]:
        found.pop()
    return found


def _find_header(sheet: Sheet, known: Headers) -> tuple[int, int]:
    """How many keys the header has, and its row: the first whole one, or else the likeliest."""
    rows = sheet.rows[:HEADER_SEARCH]
    keys = [header_keys(row, known) for row in rows] or [set()]
    for index, (row, found) in enumerate(zip(rows, keys, strict=False)):
        if len(found) >= 2 and found & {"frequency", "band"} and not any(map(is_figure, row)):
            return len(found), index
    best = max(keys, key=len)
    return len(best), keys.index(best)


def has_table(sheet: Sheet, known: Headers) -> bool:
    return max(_find_header(way, known)[0] for way in (sheet, sheet.transposed())) >= 2


def find_layout(sheet: Sheet, known: Headers) -> Layout:
    if not sheet.rows:
        remedy = "'rfcomply init device.csv' writes a table to start from"
        raise InputError(Problem("the file is empty", remedy, Place(sheet.name, 1)))
    sheet = max(sheet, sheet.transposed(), key=lambda way: _find_header(way, known)[0])
    top = _find_header(sheet, known)[1]
    width = max(map(len, sheet.rows))
    headers = [sheet.cell(top, column) for column in range(width)]
    if (units := _row_of_units(sheet, top, headers, known)) is None:
        return _layout(sheet, [top], headers, known)
    words = ""
    for column, header in enumerate(headers):
        # A merged header, saved as CSV, stands over its first column alone.
        words = header or words
        if (unit := unit_in(sheet.cell(units, column))) and known.interpret(words).unit != unit:
            headers[column] = f"{words} ({unit})"
    return _layout(sheet, [top, units], headers, known)


def _row_of_units(sheet: Sheet, top: int, headers: list[str], known: Headers) -> int | None:
    """Just below the header or, in a transposed table, anywhere after it."""
    columns = [c for c, text in enumerate(headers) if known.interpret(text).key in known.quantities]
    for row in range(top + 1, len(sheet.rows))[: None if sheet.is_transposed else 1]:
        own = [cell for column in columns if (cell := sheet.cell(row, column)) != headers[column]]
        if is_unit_row(own) and not any(map(is_figure, sheet.rows[row])):
            return row
    return None


def layout_of_columns(name: str, sample: Mapping[str, Sequence[object]], known: Headers) -> Layout:
    """For a table whose columns have names of their own, from its first rows."""
    cells = zip(*sample.values(), strict=True)
    rows = [list(sample), *(["" if cell is None else str(cell) for cell in row] for row in cells)]
    return _layout(Sheet(name, rows, range(len(rows))), [0], list(sample), known)


def _layout(sheet: Sheet, header_rows: list[int], headers: list[str], known: Headers) -> Layout:
    top = header_rows[0]
    first_row = top + 2 if top + 1 in header_rows else top + 1
    casting = Casting(sheet, top, first_row, known)
    casting.cast(headers)
    if casting.problems:
        raise InputError(*casting.problems)
    identities = [_identities(sheet.rows[row]) for row in header_rows]
    return Layout(
        sheet, identities, first_row, casting.roles, casting.constants, known, casting.notes
    )
