"""Finds a table's header, and gives each column its role."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..devices.assembly import Written
from ..devices.bands import find_band
from ..devices.cells import Heading
from ..devices.fields import FIELDS
from ..devices.numerals import tidy
from ..devices.spelling import find_unit
from ..errors import BadValueError, InputError, Place, Problem, suggest
from .headers import (
    CLAIMED,
    DEVICE_KEYS,
    INPUT_KEYS,
    Meaning,
    header_identity,
    interpret,
    is_suspicious,
    plain_words,
    vocabulary,
)
from .sheet import Sheet, column_letters

HEADER_SEARCH = 100  # rows
_SAMPLE = 200
_STARTS_AS_NUMBER = re.compile(r"[-+±<>~.,(\[ ]*\d")
_NOTE = re.compile(r"[*#(]|(notes?|remarks?|source)\b|[^:]*[^\W\d] ?:|(\S+\s+){3}\S", re.IGNORECASE)
Overrides = Mapping[str, Meaning]


class Role(NamedTuple):
    column: int
    heading: Heading


@dataclass(frozen=True)
class Layout:
    sheet: Sheet  # turned, if need be, so that a row is a transmitter
    header: Sequence[str]
    first_row: int
    roles: list[Role]
    constants: dict[Heading, Written]  # given once, above the table or in a header
    notes: list[str]

    def with_key(self, *keys: str) -> list[Role]:
        return [role for role in self.roles if role.heading.key in keys]

    def constant(self, key: str) -> Written | None:
        return next((cell for heading, cell in self.constants.items() if heading.key == key), None)

    def kind_of(self, cells: Sequence[str]) -> str:
        """What a row below the header is: "data", "header", "units", "total" or "note"."""
        filled = [cell for cell in cells if cell]
        inputs = [cells[r.column] for r in self.with_key(*INPUT_KEYS) if r.column < len(cells)]
        if not filled or [header_identity(c) for c in filled] == [
            header_identity(c) for c in self.header if c
        ]:
            return "header"
        if self.sheet.is_transposed and _is_unit_row(inputs):
            return "units"
        has_figures = any(is_figure(cell) for cell in inputs)
        if plain_words(filled[0]) in vocabulary()["totals"] and not has_figures:
            return "total"
        looks_like_rows = len(re.findall(r"[,;\t|] ?-?\d", filled[0])) >= 3
        return (
            "note" if _NOTE.match(filled[0]) and not has_figures and not looks_like_rows else "data"
        )


def is_figure(cell: str) -> bool:
    return bool(_STARTS_AS_NUMBER.match(tidy(cell[:40])) or find_band(tidy(cell[:40])))


def is_blank(cell: str) -> bool:
    return not cell or (len(cell) < 5 and tidy(cell).lower() in vocabulary()["blanks"])


def _unit_in(cell: str) -> str | None:
    bare = tidy(cell[:40]).strip("()[] ")
    return bare if bare and find_unit(bare) else None


def _is_unit_row(cells: Sequence[str]) -> bool:
    return any(map(_unit_in, cells)) and all(is_blank(cell) or _unit_in(cell) for cell in cells)


def _meaning(header: str, overrides: Overrides) -> Meaning:
    own = interpret(header)
    chosen = overrides.get(header_identity(header))
    return Meaning(chosen.key, chosen.unit or own.unit, own.at) if chosen else own


def header_score(cells: Sequence[str], overrides: Overrides) -> int:
    keys = {_meaning(cell, overrides).key for cell in cells[:500] if cell and not cell[0].isdigit()}
    return len(keys & {*INPUT_KEYS, "band", "name", "radio", "device"})


def _best_header(sheet: Sheet, overrides: Overrides) -> tuple[int, int]:
    scores = [header_score(row, overrides) for row in sheet.rows[:HEADER_SEARCH]] or [0]
    return max(scores), scores.index(max(scores))


def has_table(sheet: Sheet, overrides: Overrides) -> bool:
    return max(_best_header(way, overrides)[0] for way in (sheet, sheet.transposed())) >= 2


def find_layout(sheet: Sheet, overrides: Overrides) -> Layout:
    if not sheet.rows:
        remedy = "'rfcomply init device.csv' writes a table to start from"
        raise InputError(Problem("the file is empty", remedy, Place(sheet.name, 1)))
    sheet = max(sheet, sheet.transposed(), key=lambda way: _best_header(way, overrides)[0])
    top = _best_header(sheet, overrides)[1]
    return _layout(sheet, top, *_headers(sheet, top), overrides)


def layout_of_columns(
    name: str, sample: Mapping[str, Sequence[object]], overrides: Overrides
) -> Layout:
    """For a table whose columns have names of their own, from its first rows."""
    cells = zip(*sample.values(), strict=True)
    rows = [list(sample), *(["" if cell is None else str(cell) for cell in row] for row in cells)]
    return _layout(Sheet(name, rows, range(len(rows))), 0, list(sample), 1, overrides)


def _layout(
    sheet: Sheet, top: int, headers: list[str], first_row: int, overrides: Overrides
) -> Layout:
    builder = _Builder(sheet, top, first_row, overrides)
    for column, header in enumerate(headers):
        builder.add_column(column, header)
    for row in range(top):
        builder.add_preamble(row)
    builder.settle(headers)
    if builder.problems:
        raise InputError(*builder.problems)
    return Layout(
        sheet, sheet.rows[top], first_row, builder.roles, builder.constants, builder.notes
    )


def _headers(sheet: Sheet, top: int) -> tuple[list[str], int]:
    """The header row, joined with a row of units below it or, if transposed, anywhere after it."""
    width = max(map(len, sheet.rows))
    headers = [sheet.cell(top, column) for column in range(width)]
    known = [column for column, text in enumerate(headers) if interpret(text).key in FIELDS]
    for row in range(
        top + 1, len(sheet.rows) if sheet.is_transposed else min(top + 2, len(sheet.rows))
    ):
        below = [sheet.cell(row, column) for column in range(width)]
        own = [below[column] for column in known if below[column] != headers[column]]
        if _is_unit_row(own) and not any(map(is_figure, below)):
            for column, unit in enumerate(map(_unit_in, below)):
                # A merged header, saved as CSV, stands over its first column alone.
                words = next(
                    (sheet.cell(top, c) for c in range(column, -1, -1) if sheet.cell(top, c)), ""
                )
                if unit and interpret(words).unit != unit:
                    headers[column] = f"{words} ({unit})"
            return headers, row + 1 if row == top + 1 else top + 1
    return headers, top + 1


class _Builder:
    def __init__(self, sheet: Sheet, top: int, first_row: int, overrides: Overrides) -> None:
        self.sheet, self.top, self.first_row, self.overrides = sheet, top, first_row, overrides
        self.roles: list[Role] = []
        self.constants: dict[Heading, Written] = {}
        self.implied: list[tuple[Heading, Written]] = []
        self.problems: list[Problem] = []
        self.notes = [*sheet.notes]

    def add_column(self, column: int, header: str) -> None:
        rows = range(self.first_row, min(len(self.sheet.rows), self.first_row + _SAMPLE))
        cells = [cell for row in rows if not is_blank(cell := self.sheet.cell(row, column))]
        place = self.sheet.place(self.top, column)
        label = " ".join(header.split()) or column_letters(column)
        meaning = (
            _meaning(header, self.overrides)
            if header
            else self.overrides.get(label.lower(), Meaning(None))
        )
        if self.sheet.is_transposed and not cells:
            self.notes += [f"not read: {label}"] if header else []
        elif meaning.key is None and not header:
            # Anything else without a header is refused in its row.
            self.roles += [Role(column, Heading(label, "label"))] if column == 0 and cells else []
        elif meaning.key is None and is_suspicious(header, cells):
            remedy = (
                f'say what it is, as in --column "{label}=power_dbm", or --column "{label}=ignore"'
            )
            self.problems.append(
                Problem(f"'{label}' is unknown, and may bear on exposure", remedy, place)
            )
        elif heading := self.heading(label, meaning, cells, place):
            self.roles.append(Role(column, heading))
            if meaning.at and heading.key != "ignore":
                key = "measured_at" if heading.key == "field_strength" else "distance"
                self.implied.append((Heading(label, key), Written(meaning.at, place)))

    def heading(
        self, label: str, meaning: Meaning, cells: list[str], place: Place
    ) -> Heading | None:
        key = meaning.key or "ignore"
        try:
            if (
                key == "target_power"
                and "toler" in label.lower()
                and not all(re.match(r"[^±]*\d[^±]*±", tidy(cell)) for cell in cells)
                and header_identity(label) not in self.overrides
            ):
                raise BadValueError("it could be a power or a tolerance", "tune_up_db or max_power")
            if key in FIELDS and meaning.unit:
                return Heading(label, key, FIELDS[key].read_unit(meaning.unit))
        except BadValueError as error:
            remedy = f'{error.remedy}: in the header, or with --column "{label}={key}_UNIT"'
            self.problems.append(Problem(f"'{label}': {error.message}", remedy, place))
            return None
        keeps_unit = key.startswith(CLAIMED) or key == "band"
        return Heading(label, key, find_unit(meaning.unit) if meaning.unit and keeps_unit else None)

    def add_preamble(self, row: int) -> None:
        """Above the header: a title, or a label with the value that holds for every row."""
        filled = [(c, text) for c, text in enumerate(self.sheet.rows[row]) if text]
        texts = [text for _, text in filled]
        if len(texts) == 1 and ":" in texts[0]:
            texts = [part.strip() for part in texts[0].split(":", 1)]
        meaning = (
            _meaning(texts[0], self.overrides) if len(texts) == 2 and texts[1] else Meaning(None)
        )
        place = self.sheet.place(row, filled[-1][0] if filled else 0)
        if meaning.key in (*INPUT_KEYS, *DEVICE_KEYS, "device"):
            if heading := self.heading(texts[0], meaning, texts[1:], place):
                self.constants[heading] = Written(texts[1], place)
        elif (
            len(filled) > 2
            and sum(map(is_figure, texts)) >= 2
            and sum(map(is_figure, texts)) * 2 > len(texts)
        ):
            self.problems.append(
                Problem("figures stand above the header", "move them below it", place)
            )
        elif filled:
            self.notes.append(f"not read, {self.sheet.row_name(row)}: {' | '.join(texts)[:200]}")

    def settle(self, headers: list[str]) -> None:
        keys = {
            heading.key for heading in (*(role.heading for role in self.roles), *self.constants)
        }
        for role in [role for role in self.roles if role.heading.key == "band"]:
            self.roles.remove(role)
            self.roles.append(Role(role.column, Heading(role.heading.label, "label")))
            if "frequency" not in keys:
                self.roles.append(Role(role.column, role.heading._replace(key="frequency")))
        self.roles.sort(key=lambda role: role.column)
        # "Pd at 20 cm" is the distance if there is no other, and must agree with it if there is.
        self.constants.update(self.implied)
        place = self.sheet.place(self.top)
        if not keys & {"frequency", "band"} and not self.problems:
            remedy = 'head one "Frequency (MHz)", or name it with --column "Header=frequency_mhz"'
            self.problems.append(Problem("no frequency column is found", remedy, place))
        for key in ("name", "radio", "device", *DEVICE_KEYS):
            if (
                len(same := [role.heading.label for role in self.roles if role.heading.key == key])
                > 1
            ):
                remedy = f'keep one, with --column "{same[1]}=ignore"'
                self.problems.append(
                    Problem(f"{' and '.join(same)} are both the {key}", remedy, place)
                )
        spelt = [*headers, *(cell for row in self.sheet.rows[: self.top] for cell in row)]
        known = {
            *map(header_identity, spelt),
            *(column_letters(c).lower() for c in range(len(headers))),
        }
        for header in (header for header in self.overrides if header not in known):
            self.problems.append(
                Problem(
                    f"--column: no header '{header}'", suggest(header, filter(None, headers)), place
                )
            )
        self.notes += self._account()

    def _account(self) -> Iterator[str]:
        for _, (label, key, unit) in self.roles:
            role = key.replace(CLAIMED, "claimed ") + (f" in {unit}" if unit else "")
            yield f"'{label}': {'ignored' if key == 'ignore' else f'read as {role}'}"
        for (label, key, _), cell in self.constants.items():
            yield f"'{label}': {key} {cell.text} for every row"
