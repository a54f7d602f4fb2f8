"""Gives each column its role, and reads what stands above the header."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...base.errors import BadValueError, Place, Problem, suggest
from ...base.numerals import tidy
from ...base.spelling import find_unit
from ..assembly import Written
from ..cells import Heading
from ..chain import TARGET, TUNE_UP
from .headers import CLAIMED, Headers, Meaning, header_identity
from .shapes import is_blank, is_figure
from .sheet import Sheet, column_letters, row_text
from .statements import Statement, statements

_AT_THE_BODY = [CLAIMED + name for name in ("power_density", "ratio", "limit")]


class Role(NamedTuple):
    column: int
    heading: Heading


def unknown_column(label: str, place: Place) -> Problem:
    remedy = f'say what it is, as in --column "{label}=power_dbm", or --column "{label}=ignore"'
    return Problem(f"'{label}' is unknown, and may bear on exposure", remedy, place)


def unread_statement(statement: Statement, place: Place) -> Problem:
    message = f"'{statement.label}: {statement.text}' is not read, and may bear on exposure"
    return Problem(message, f"make it a column, or give --skip-row {place.line}", place)


class Casting:
    def __init__(self, sheet: Sheet, top: int, first_row: int, known: Headers) -> None:
        self.sheet, self.top, self.first_row, self.known = sheet, top, first_row, known
        self.roles: list[Role] = []
        self.constants: dict[Heading, Written] = {}
        self.problems: list[Problem] = []
        self.notes = [*sheet.notes]
        self.labels_seen: set[str] = set()

    def cast(self, headers: Sequence[str]) -> None:
        for column, header in enumerate(headers):
            self._add_column(column, header)
        self._settle_bands()
        for row in range(self.top):
            self._add_line(self.sheet.rows[row], self.sheet.place(row))
        self._check_whole(headers)
        self.notes += self._account()

    def _refuse(self, message: str, remedy: str, place: Place) -> None:
        self.problems.append(Problem(message, remedy, place))

    def _keys(self) -> set[str]:
        return {role.heading.key for role in self.roles}

    def _add_column(self, column: int, header: str) -> None:
        below = {
            self.sheet.cell(row, column) for row in range(self.first_row, len(self.sheet.rows))
        }
        cells = [cell for cell in below if not is_blank(cell)]
        place = self.sheet.place(self.top, column)
        label = " ".join(header.split()) or column_letters(column)
        self.labels_seen.add(header_identity(label))
        chosen = None if header else self.known.overrides.get(label.lower())
        meaning = chosen or (self.known.meaning(header) if header else Meaning(None))
        if self.sheet.is_transposed and not cells:
            self._add_line([header], place)
        elif meaning.key is None and not header:
            # Anything else without a header is refused in its row.
            self.roles += [Role(column, Heading(label, "label"))] if column == 0 and cells else []
        elif meaning.key is None and self.known.is_suspicious(header, cells):
            self.problems.append(unknown_column(label, place))
        elif heading := self._heading(label, meaning, cells, place):
            if heading.key in self.known.inputs and any(
                role.heading == heading for role in self.roles
            ):
                remedy = (
                    "remove one; for several antennas, give the total power and a list of gains"
                )
                self._refuse(f"two columns are headed '{label}'", remedy, place)
            self.roles.append(Role(column, heading))
            self._add_distance(heading, meaning.at, place)

    def _add_distance(self, heading: Heading, at: str | None, place: Place) -> None:
        """`Pd at 20 cm` is where a person stands; `EIRP at 3 m` only where a probe did."""
        key = self.known.inputs.get(heading.key)
        needed = (self.known.quantities.get(name) for name in (key.needs if key else ()))
        if at and (own := next((k for k in needed if k and k.dimension == "distance"), None)):
            self.constants[Heading(heading.label, own.name)] = Written(at, place)
        elif at and (heading.key in _AT_THE_BODY or (key and key.role == "measurement")):
            self.constants[Heading(heading.label, "distance")] = Written(at, place)

    def _heading(
        self, label: str, meaning: Meaning, cells: list[str], place: Place
    ) -> Heading | None:
        key, unit = meaning.key or "ignore", meaning.unit
        try:
            if key == TARGET and header_identity(label) not in self.known.overrides:
                key, unit = _power_or_tolerance(label, cells, unit)
            if key in self.known.quantities and unit:
                return Heading(label, key, self.known.quantities[key].read_unit(unit))
        except BadValueError as error:
            remedy = f'{error.remedy}: in the header, or with --column "{label}=KEY_UNIT"'
            self._refuse(f"'{label}': {error.message}", remedy, place)
            return None
        keeps_unit = key.startswith(CLAIMED) or key == "band"
        return Heading(label, key, find_unit(unit) if unit and keeps_unit else None)

    def _settle_bands(self) -> None:
        has_frequency = "frequency" in self._keys()
        for role in [role for role in self.roles if role.heading.key == "band"]:
            self.roles.remove(role)
            self.roles.append(Role(role.column, Heading(role.heading.label, "label")))
            if not has_frequency:
                self.roles.append(Role(role.column, role.heading._replace(key="frequency")))
        self.roles.sort(key=lambda role: role.column)

    def _add_line(self, cells: Sequence[str], place: Place) -> None:
        """A title, or labels with the values that hold for every row."""
        found = list(statements(cells, self.known))
        is_read = [self._add_statement(statement, place) for statement in found]
        if sum(map(is_figure, set(cells))) > max(1, len(found)):
            self._refuse(
                "figures stand above the header", "keep one table to a file or sheet", place
            )
        elif any(cells) and not (is_read and all(is_read)):
            self.notes.append(f"not read, row {place.line}: {row_text(cells)}")

    def _add_statement(self, statement: Statement, place: Place) -> bool:
        label, text, meaning = statement
        self.labels_seen.add(header_identity(label))
        is_value = meaning.key in (*self.known.inputs, *self.known.of_device, "device") and (
            meaning.key not in self.known.quantities or is_figure(text)
        )
        # "Frequency range: 2402-2480 MHz" only describes a table that has its own frequencies.
        if is_value and not (meaning.key == "frequency" and "frequency" in self._keys()):
            if heading := self._heading(label, meaning, [text], place):
                self.constants[heading] = Written(text, place)
            return True
        if meaning.key is None and statement.may_bear_on_exposure(self.known):
            self.problems.append(unread_statement(statement, place))
        return False

    def _check_whole(self, headers: Sequence[str]) -> None:
        place = self.sheet.place(self.top)
        if "frequency" not in self._keys() | {h.key for h in self.constants} and not self.problems:
            remedy = 'head one "Frequency (MHz)", or name it with --column "Header=frequency_mhz"'
            self._refuse("no frequency column is found", remedy, place)
        label_keys = ("name", "radio", "device", *self.known.of_device)
        for key in label_keys:
            same = [role.heading.label for role in self.roles if role.heading.key == key]
            if len(same) > 1:
                remedy = f'keep one, with --column "{same[1]}=ignore"'
                self._refuse(f"{' and '.join(same)} are both the {key}", remedy, place)
        for header in self.known.overrides.keys() - self.labels_seen:
            self._refuse(
                f"--column: no header '{header}'", suggest(header, filter(None, headers)), place
            )
        labelled = {role.column for role in self.roles if role.heading.key in label_keys}
        for (row, column), error in self.sheet.unreadable.items():
            if column in labelled and row >= self.first_row:
                self.problems.append(error.at(self.sheet.place(row, column)))

    def _account(self) -> Iterator[str]:
        for _, (label, key, unit) in self.roles:
            role = key.replace(CLAIMED, "claimed ") + (f" in {unit}" if unit else "")
            yield f"'{label}': {'ignored' if key == 'ignore' else f'read as {role}'}"
        for (label, key, _), cell in self.constants.items():
            yield f"'{label}': {key} {cell.text} for every row"


def _power_or_tolerance(label: str, cells: list[str], unit: str | None) -> tuple[str, str | None]:
    """Under "Tune-up tolerance (dBm)" labs write 12±1, or ±1."""
    texts = list(map(tidy, cells))
    if texts and all(text.startswith("±") for text in texts):
        return TUNE_UP, "dB"
    if "toler" in label.lower() and not all(re.match(r"[^±]*\d[^±]*±", text) for text in texts):
        raise BadValueError("it could be a power or a tolerance", "say tune_up_db or max_power_dbm")
    return TARGET, unit
