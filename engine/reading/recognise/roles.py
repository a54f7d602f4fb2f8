"""Gives each column of a sheet its role, from its header, its cells and the other columns."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ...base.errors import BadValueError, Place, Problem
from ...base.typed_numbers import is_number, normalise
from ...base.units import UNITS, find_unit
from ...model.doubts import UNBOUNDED
from ..account.notes import REMARK, UNKNOWN, remedy_for
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.transmitters import Written
from ..columns.cells import Heading
from ..columns.power_and_gain import TARGET, TUNE_UP, key_for
from ..extract.sheet import SheetDoubt, column_letters
from .cell_syntax import BAND, LABEL
from .headers import CLAIMED, Headers, Meaning, limit_key
from .position_columns import (
    as_measured_field,
    calculation_inputs,
    is_measurement,
    position_column,
    position_columns,
)
from .positions import POSITION, position_in, split_header
from .shapes import is_bare_tolerance
from .vocabulary import lexicon, plain_words, says, technologies

_HEADER_WARNING = "header-words"
_MAX_CELLS_SAMPLED = 100
_RESULTS_AT_THE_BODY = [
    CLAIMED + name for name in ("power_density", "ratio", "limit", "e_field", "h_field")
]
_BARE_LIMITS = [CLAIMED + name for name in ("limit", "threshold", "exclusion_limit")]

_DISTANCE_WITH_UNIT = re.compile(r"\d ?[cm]m$")  # the end of "5 mm"
_POWER_WITH_SPREAD = re.compile(r"[^±]*\d[^±]*[±~]")  # "12±1" or "11~13"
_TARGET_WORD = re.compile("(?i)target|nominal")


class ColumnRole(NamedTuple):
    """What the column at an index holds. A column may have two roles, such as label and band."""

    column: int
    heading: Heading


class ColumnRoles:
    """The roles of the columns under one header, with the warnings and errors about them."""

    def __init__(self, headers: Headers, place: Callable[[int], Place]) -> None:
        """`place` gives the place of a column's header."""
        self.headers = headers
        self.place = place
        self.roles: list[ColumnRole] = []
        self.constants: dict[Heading, Written] = {}  # given once, in a header
        self.doubts: list[SheetDoubt] = []
        self.problems: list[Problem] = []
        self._unknown_words: dict[ColumnRole, str] = {}
        self._cells: Sequence[Sequence[str]] = ()

    def cast(self, labels: Sequence[str], cells: Sequence[Sequence[str]]) -> None:
        """Assign the roles, from the labels of a header and the distinct cells under each."""
        self._cells = cells
        for column, label in enumerate(labels):
            self._add_column(column, " ".join(label.split()))
        self._resolve_unknown_words()
        self._resolve_bands()
        self._resolve_bare_result()
        self._resolve_edge_distances()
        self._check_duplicates()

    def with_key(self, *keys: str) -> list[ColumnRole]:
        return [role for role in self.roles if role.heading.key in keys]

    @property
    def has_source(self) -> bool:
        """Tell whether some column gives a power or a measurement."""
        keys = [key.name for key in self.headers.vocabulary.with_role("source", "measurement")]
        return bool(self.with_key(*keys))

    def unknown_columns(self) -> Iterator[Problem]:
        """Yield an error for each unknown column that may hold what the table lacks."""
        for column, heading in self.with_key(UNKNOWN):
            if heading.unit or says("suspicious", heading.label):
                message = f"'{heading.label}' is unknown, and may affect the result"
                yield Problem(message, remedy_for(heading.label, heading.unit), self.place(column))

    def _change_heading(self, role: ColumnRole, heading: Heading) -> None:
        self.roles[self.roles.index(role)] = ColumnRole(role.column, heading)

    def _change_key(self, role: ColumnRole, key: str) -> None:
        self._change_heading(role, role.heading._replace(key=key))

    def _is_source(self, key: str) -> bool:
        return key in self.headers.inputs and self.headers.inputs[key].role == "source"

    def _add_column(self, column: int, header: str) -> None:
        cells = self._cells[column]
        label = header or column_letters(column)
        is_chosen = self.headers.is_chosen(label)
        if not header and not is_chosen:
            # The first column is a label. Anything else without a header is refused in its row.
            if column == 0 and cells:
                self.roles.append(ColumnRole(column, Heading(label, "label")))
            return
        meaning = self.headers.meaning(label)
        place = self.place(column)
        heading = self.heading(label, meaning, cells, place)
        if heading is None:
            return
        role = ColumnRole(column, heading)
        self.roles.append(role)
        if meaning.strange:
            self._unknown_words[role] = meaning.strange
        if meaning.at and (distance_key := self._key_of_distance_in(heading)):
            self.constants[Heading(heading.label, distance_key)] = Written(meaning.at, place)
        if heading.key in self.headers.inputs and not is_chosen:
            self.doubts += _ambiguity_warnings(heading, cells)

    def _key_of_distance_in(self, heading: Heading) -> str | None:
        """Return what a distance in a header is, if it is an input at all.

        "Pd at 20 cm" says where a person stands, but "EIRP at 3 m" only where a probe did.
        """
        if key := self.headers.inputs.get(heading.key):
            for name in key.needs:
                needed_key = self.headers.quantities.get(name)
                if needed_key and needed_key.dimension == "distance":
                    return needed_key.name
        if heading.key in _RESULTS_AT_THE_BODY or is_measurement(heading, self.headers.vocabulary):
            return "distance"
        return None

    def heading(
        self, label: str, meaning: Meaning, cells: Sequence[str], place: Place
    ) -> Heading | None:
        """Return the heading for a label and its cells, or note a problem and return None."""
        key = meaning.key or UNKNOWN
        is_chosen = self.headers.is_chosen(label)
        spelling = meaning.unit
        try:
            if key == TARGET and not is_chosen and _holds_tolerances(label, cells):
                key, spelling = TUNE_UP, "dB"
            if key in self.headers.inputs:
                return self._input_heading(label, key, spelling, meaning.part)
        except BadValueError as error:
            remedy = f"{error.remedy} in the header"
            self.problems.append(Problem(f"'{label}': {error.message}", remedy, place))
            return None
        unit = None
        if spelling and (key.startswith(CLAIMED) or key in ("band", UNKNOWN)):
            unit = find_unit(spelling)
        if is_chosen:
            return Heading(label, key, unit)
        if key == f"{CLAIMED}limit":
            return self._limit_heading(label, unit)
        # A column of no use is still searched for notes, unless the user has set it aside.
        return Heading(label, REMARK if key == "ignore" else key, unit)

    def _input_heading(self, label: str, key: str, spelling: str | None, part: str) -> Heading:
        """Return the heading of an input. Raise BadValueError if its unit does not fit."""
        if key not in self.headers.quantities or not spelling:
            return Heading(label, key, None, part)
        heading = Heading(label, key, find_unit(spelling), part)
        quantity = key_for(heading, self.headers.vocabulary)
        return heading._replace(unit=quantity.read_unit(spelling))

    def _limit_heading(self, label: str, unit: str | None) -> Heading:
        """Return the heading of a limit. A bare "Limit" is that of the result before it."""
        results = []
        for _, heading in self.roles:
            if heading.key.startswith(CLAIMED) or is_measurement(heading, self.headers.vocabulary):
                results.append(heading)
        if unit is None and results and plain_words(label) == "limit":
            if results[-1].key == f"{CLAIMED}exclusion_value":
                return Heading(label, CLAIMED + lexicon()["limits"]["number"])
            if results[-1].key == f"{CLAIMED}ratio":
                return Heading(label, REMARK)
        unit = unit or _last_unit_with_a_limit(results)
        if unit is None:
            return Heading(label, f"{CLAIMED}limit")
        key = limit_key(UNITS[unit].dimension)
        if key is None or unit in ("%", "dB"):
            return Heading(label, REMARK)
        return Heading(label, key, unit)

    def _resolve_unknown_words(self) -> None:
        """Read a header with unknown words by its other words, if no other gives its quantity."""
        for role, words in self._unknown_words.items():
            heading = role.heading
            if heading.key not in self.headers.inputs:
                continue
            same_key = self.with_key(heading.key)
            has_rival = any(self._unknown_words.get(other) != words for other in same_key)
            if has_rival and self._is_source(heading.key):
                self._change_heading(role, Heading(heading.label, UNKNOWN, heading.unit))
            elif has_rival:
                self._change_heading(role, heading._replace(part=words))
            elif not technologies(heading.label):
                message = (
                    f"'{heading.label}' is read as {heading.key}, ignoring '{words}'. Confirm it "
                    f'with --column "{heading.label}={heading.key}".'
                )
                self.doubts.append(SheetDoubt(_HEADER_WARNING, message))

    def _resolve_bands(self) -> None:
        """Make a label of each column of bands. It gives the frequencies too if no other does."""
        has_frequency = bool(self.with_key("frequency"))
        for role in self.with_key("band"):
            self._change_heading(role, Heading(role.heading.label, "label"))
            if not has_frequency:
                frequency = role.heading._replace(key="frequency", part=BAND)
                self.roles.append(ColumnRole(role.column, frequency))
        self.roles.sort(key=lambda role: role.column)

    def _resolve_bare_result(self) -> None:
        """With distances in mm, take a result and a limit without units as a SAR test exclusion."""
        results, limits = [], []
        for role in filter(self._holds_bare_numbers, self.roles):
            cells = self._cells[role.column]
            if says("bare_result", role.heading.label):
                results.append(role)
            elif role.heading.key in _BARE_LIMITS and _are_exclusion_limits(cells):
                limits.append(role)
        is_in_mm = any(role.heading.unit == "mm" for role in self.with_key("distance"))
        if is_in_mm and len(results) == 1 and len(limits) == 1:
            self._change_key(results[0], f"{CLAIMED}exclusion_value")
            self._change_key(limits[0], f"{CLAIMED}exclusion_limit")

    def _holds_bare_numbers(self, role: ColumnRole) -> bool:
        if role.heading.unit is not None or self.headers.is_chosen(role.heading.label):
            return False
        cells = self._cells[role.column]
        return bool(cells) and all(map(is_number, cells))

    def _resolve_edge_distances(self) -> None:
        """Under a header such as Top or Edge 1, let the cells show whether it is a distance."""
        for role in self.with_key(UNKNOWN):
            label = role.heading.label
            position, remainder = split_header(label)
            cells = self._cells[role.column]
            if position and not remainder and cells and all(map(_DISTANCE_WITH_UNIT.search, cells)):
                self._change_heading(role, Heading(label, "distance", None, plain_words(position)))
        for role in self.with_key("distance"):
            if position_in(role.heading.label) and not self._cells[role.column]:
                self._change_heading(role, role.heading._replace(key=UNKNOWN, part=""))

    def _check_duplicates(self) -> None:
        """Note a problem for each two columns that cannot both be used."""
        single_keys = ("name", "radio", "device", SIMULTANEOUS, *self.headers.of_device)
        roles = self.with_key(*single_keys, *self.headers.inputs)
        for (_, first), (column, second) in combinations(roles, 2):
            if first.key != second.key:
                continue
            if first.key in single_keys:
                message = f"{first.label} and {second.label} are both the {first.key}"
                remedy = "rename one"
            elif first == second:
                message = f"two columns are headed '{first.label}'"
                remedy = "remove one, or head them Chain 1 and Chain 2"
            elif self._are_chosen_as_one_power(first, second):
                message = (
                    f"--column makes both '{first.label}' and '{second.label}' the {first.key}, "
                    "and only one would count"
                )
                remedy = (
                    f"head them Chain 1 ({first.unit}) and Chain 2 ({first.unit}) "
                    "to have them summed"
                )
            else:
                continue
            self.problems.append(Problem(message, remedy, self.place(column)))

    def _are_chosen_as_one_power(self, first: Heading, second: Heading) -> bool:
        if not self._is_source(first.key) or first.unit != second.unit or first.part != second.part:
            return False
        return self.headers.is_chosen(first.label) and self.headers.is_chosen(second.label)

    def settle_distance(self) -> None:
        """Take a table's only distance as its separation distance, even if it is called "safe"."""
        if self.with_key("distance") or any(given.key == "distance" for given in self.constants):
            return
        safe_distances = self.with_key(f"{CLAIMED}min_distance")
        if len(safe_distances) != 1:
            return
        role = safe_distances[0]
        cells = self._cells[role.column]
        # A separation from the body is given in whole millimetres, and a safe distance seldom is.
        is_separation = (
            role.heading.unit == "mm"
            and all(map(str.isdigit, cells))
            and plain_words(role.heading.label).startswith("min distance")
        )
        # Power densities need a distance, and one that is the same in every row is theirs.
        has_results = self.with_key(f"{CLAIMED}power_density", f"{CLAIMED}ratio")
        if is_separation or (has_results and len(cells) == 1):
            self._change_key(role, "distance")

    def settle_fields(self, has_power_line: bool) -> None:
        """Take E and H as measurements where there is nothing to calculate them from."""
        vocabulary = self.headers.vocabulary
        if self.with_key(*calculation_inputs(vocabulary)) or any(self.unknown_columns()):
            return
        measured = {}
        for role in self.roles:
            heading = as_measured_field(role.heading, vocabulary)
            if heading and not self.headers.is_chosen(heading.label):
                measured[role] = heading
        has_e_and_h = len({heading.key for heading in measured.values()}) > 1
        has_positions = self.with_key(POSITION) or position_columns(measured.values(), vocabulary)
        # A charger's rated power may stand above the fields that were measured at each position.
        if not has_power_line or (has_e_and_h and has_positions):
            for role, heading in measured.items():
                self._change_heading(role, heading)

    def settle_positions(self) -> None:
        """Make a label of each column of positions but that of the person or the probe."""
        vocabulary = self.headers.vocabulary
        cells = {heading: self._cells[column] for column, heading in self.roles}
        by_position = position_columns(cells, vocabulary)
        test_positions = position_column(cells, self.headers)
        for role in self.with_key(POSITION):
            if role.heading != test_positions:
                self._change_key(role, "label")
        if by_position is None or all(given.key != "distance" for given in by_position.inputs):
            return
        for _, heading in self.roles:
            if is_measurement(heading, vocabulary) and heading not in by_position.of_heading:
                message = f"'{heading.label}' does not say at which position it was measured."
                self.doubts.append(SheetDoubt(_HEADER_WARNING, message, UNBOUNDED))

    def take_frequency_from(self, role: ColumnRole) -> None:
        """Let a column of labels give the frequencies too, by the bands or modes that it names."""
        heading = Heading(role.heading.label, "frequency", None, LABEL)
        self.roles.append(ColumnRole(role.column, heading))


def _are_exclusion_limits(cells: Sequence[str]) -> bool:
    return all(says("exclusion_limit", cell) for cell in cells)


def _last_unit_with_a_limit(results: Sequence[Heading]) -> str | None:
    for result in reversed(results):
        dimension = UNITS[result.unit or ""].dimension
        if dimension != "number" and limit_key(dimension):
            return result.unit
    return None


def _holds_tolerances(label: str, cells: Sequence[str]) -> bool:
    """Tell whether a column such as "Tune-up tolerance (dBm)" has ±1, and not 12±1.

    Raise BadValueError if neither the header nor the cells tell.
    """
    if cells and all(map(is_bare_tolerance, cells)):
        return True
    says_tolerance = "toler" in label.lower() and not _TARGET_WORD.search(label)
    if says_tolerance and not all(_POWER_WITH_SPREAD.match(normalise(cell)) for cell in cells):
        remedy = "write Tolerance (dB) or Max tune-up power (dBm)"
        raise BadValueError("it could be a power or a tolerance", remedy)
    return False


def _ambiguity_warnings(heading: Heading, cells: Sequence[str]) -> Iterator[SheetDoubt]:
    """Yield a warning if the column is one that labs use for two things."""
    label, key = heading.label, heading.key
    texts = [f"{normalise(label)}: {cell}".lower() for cell in cells[:_MAX_CELLS_SAMPLED]]
    for entry in lexicon()["two_meanings"]:
        if any(re.search(entry["words"], text) for text in texts):
            message = (
                f"'{label}' is read as {key}, and may be {entry['or']}. "
                f'Confirm it with --column "{label}={key}".'
            )
            yield SheetDoubt(_HEADER_WARNING, message, float(entry.get("factor", UNBOUNDED)))
