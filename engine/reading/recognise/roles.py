"""Gives each column of a header its role."""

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
from .headers import CLAIMED, Headers, Meaning
from .position_columns import as_measured_field, position_column, position_columns
from .positions import POSITION, split_header
from .vocabulary import lexicon, plain_words, says, technologies

_AT_THE_BODY = [
    CLAIMED + name for name in ("power_density", "ratio", "limit", "e_field", "h_field")
]
_BARE_LIMITS = [CLAIMED + name for name in ("limit", "threshold", "exclusion_limit")]


class ColumnRole(NamedTuple):
    column: int
    heading: Heading


class ColumnRoles:
    """From the labels of a header, and the distinct cells under each."""

    def __init__(self, known: Headers, place: Callable[[int], Place]) -> None:
        self.known, self.place = known, place
        self.roles: list[ColumnRole] = []
        self.constants: dict[Heading, Written] = {}  # given once, in a header
        self.doubts: list[SheetDoubt] = []
        self.problems: list[Problem] = []
        self._strange: dict[ColumnRole, str] = {}
        self._cells: Sequence[Sequence[str]] = ()

    def cast(self, labels: Sequence[str], cells: Sequence[Sequence[str]]) -> None:
        self._cells = cells
        for column, label in enumerate(labels):
            self._add_column(column, " ".join(label.split()), cells[column])
        self._settle_strange_words()
        self._settle_frequency()
        self._settle_bare_result()
        self._settle_edges()
        self._check_pairs()

    def with_key(self, *keys: str) -> list[ColumnRole]:
        return [role for role in self.roles if role.heading.key in keys]

    @property
    def has_source(self) -> bool:
        settling = self.known.vocabulary.with_role("source", "measurement")
        return bool(self.with_key(*(key.name for key in settling)))

    def unknown_columns(self) -> Iterator[Problem]:
        """For a table that lacks something which one of them may be."""
        for column, (label, _, unit, _) in self.with_key(UNKNOWN):
            if unit or says("suspicious", label):
                message = f"'{label}' is unknown, and may affect the result"
                yield Problem(message, remedy_for(label, unit), self.place(column))

    def _add_column(self, column: int, header: str, cells: Sequence[str]) -> None:
        label = header or column_letters(column)
        meaning = self.known.meaning(label) if header or self.known.is_chosen(label) else None
        if meaning is None:
            # Anything else without a header is refused in its row.
            self.roles += (
                [ColumnRole(column, Heading(label, "label"))] if column == 0 and cells else []
            )
        elif heading := self.heading(label, meaning, cells, self.place(column)):
            self.roles.append(role := ColumnRole(column, heading))
            self._strange |= {role: meaning.strange} if meaning.strange else {}
            self._add_distance(heading, meaning.at, self.place(column))
            if heading.key in self.known.inputs and not self.known.is_chosen(label):
                self.doubts += _two_meanings(heading, cells)

    def _add_distance(self, heading: Heading, at: str | None, place: Place) -> None:
        """`Pd at 20 cm` is where a person stands; `EIRP at 3 m` only where a probe did."""
        key = self.known.inputs.get(heading.key)
        needed = (self.known.quantities.get(name) for name in (key.needs if key else ()))
        if at and (own := next((k for k in needed if k and k.dimension == "distance"), None)):
            self.constants[Heading(heading.label, own.name)] = Written(at, place)
        elif at and (heading.key in _AT_THE_BODY or (key and key.role == "measurement")):
            self.constants[Heading(heading.label, "distance")] = Written(at, place)

    def heading(
        self, label: str, meaning: Meaning, cells: Sequence[str], place: Place
    ) -> Heading | None:
        key, unit, is_chosen = meaning.key or UNKNOWN, meaning.unit, self.known.is_chosen(label)
        try:
            if key == TARGET and not is_chosen:
                key, unit = _power_or_tolerance(label, cells, unit)
            if key in self.known.quantities and unit:
                heading = Heading(label, key, find_unit(unit), meaning.part)
                quantity = key_for(heading, self.known.vocabulary)
                return heading._replace(unit=quantity.read_unit(unit))
            if key in self.known.inputs:
                return Heading(label, key, None, meaning.part)
        except BadValueError as error:
            remedy = f"{error.remedy} in the header"
            self.problems.append(Problem(f"'{label}': {error.message}", remedy, place))
            return None
        unit = (
            find_unit(unit)
            if unit and (key.startswith(CLAIMED) or key in ("band", UNKNOWN))
            else None
        )
        if key == f"{CLAIMED}limit" and not is_chosen:
            key, unit = self._limit(label, unit)
        # A column of no use is still looked through, unless the user has set it aside.
        return Heading(label, REMARK if key == "ignore" and not is_chosen else key, unit)

    def _limit(self, label: str, unit: str | None) -> tuple[str, str | None]:
        """A bare "Limit" is that of the result before it."""
        results = [
            role.heading
            for role in self.roles
            if role.heading.key.startswith(CLAIMED)
            or (
                role.heading.key in self.known.inputs
                and self.known.inputs[role.heading.key].role == "measurement"
            )
        ]
        if (
            unit is None
            and results
            and plain_words(label) == "limit"
            and results[-1].key == f"{CLAIMED}exclusion_value"
        ):
            return CLAIMED + lexicon()["limits"]["number"], None
        if (
            unit is None
            and results
            and results[-1].key == f"{CLAIMED}ratio"
            and plain_words(label) == "limit"
        ):
            return "ignore", None
        limited = [
            h.unit for h in results if h.unit and UNITS[h.unit].dimension in lexicon()["limits"]
        ]
        unit = unit or next(
            (own for own in reversed(limited) if UNITS[own].dimension != "number"), None
        )
        name = lexicon()["limits"].get(UNITS[unit].dimension) if unit else "limit"
        return (CLAIMED + name, unit) if name and unit not in ("%", "dB") else ("ignore", None)

    def _settle_strange_words(self) -> None:
        """A header with unknown words is taken at the rest, if no other gives its quantity."""
        for role, words in self._strange.items():
            label, key, unit, _ = role.heading
            if key not in self.known.inputs:
                continue
            is_source = self.known.inputs[key].role == "source"
            rivals = [r for r in self.with_key(key) if r != role and self._strange.get(r) != words]
            if rivals and is_source:
                self.roles[self.roles.index(role)] = ColumnRole(
                    role.column, Heading(label, UNKNOWN, unit)
                )
            elif rivals:
                self.roles[self.roles.index(role)] = ColumnRole(
                    role.column, role.heading._replace(part=words)
                )
            elif not technologies(label):
                self.doubts.append(
                    SheetDoubt(
                        "header-words",
                        f"'{label}' is read as {key}, ignoring '{words}'. Confirm it "
                        f'with --column "{label}={key}".',
                    )
                )

    def _settle_frequency(self) -> None:
        """Without a column of frequencies, a band gives them."""
        has_frequency = bool(self.with_key("frequency"))
        for role in self.with_key("band"):
            self.roles.remove(role)
            self.roles.append(ColumnRole(role.column, Heading(role.heading.label, "label")))
            if not has_frequency:
                self.roles.append(
                    ColumnRole(role.column, role.heading._replace(key="frequency", part=BAND))
                )
        self.roles.sort(key=lambda role: role.column)

    def _settle_bare_result(self) -> None:
        """With distances in mm, a result and a limit with no unit are those of an exclusion."""
        bare = [
            role
            for role in self.roles
            if role.heading.unit is None
            and not self.known.is_chosen(role.heading.label)
            and all(map(is_number, self._cells[role.column] or [""]))
        ]
        results = [role for role in bare if says("bare_result", role.heading.label)]
        limits = [r for r in bare if r not in results and r.heading.key in _BARE_LIMITS]
        is_near = any(role.heading.unit == "mm" for role in self.with_key("distance"))
        limits = [
            r for r in limits if all(says("exclusion_limit", c) for c in self._cells[r.column])
        ]
        if is_near and len(results) == len(limits) == 1:
            for role, name in ((results[0], "exclusion_value"), (limits[0], "exclusion_limit")):
                heading = role.heading._replace(key=CLAIMED + name)
                self.roles[self.roles.index(role)] = ColumnRole(role.column, heading)

    def settle_distance(self) -> None:
        """A table's only distance is where it gives its densities, though it call that "safe"."""
        has_one = self.with_key("distance") or any(h.key == "distance" for h in self.constants)
        safe = self.with_key(f"{CLAIMED}min_distance")
        if has_one or len(safe) != 1:
            return
        column, heading = safe[0]
        has_results = self.with_key(f"{CLAIMED}power_density", f"{CLAIMED}ratio")
        # A separation from the body is given in whole millimetres, and a safe distance seldom is.
        is_separation = heading.unit == "mm" and all(map(str.isdigit, self._cells[column]))
        is_separation = is_separation and plain_words(heading.label).startswith("min distance")
        if is_separation or (has_results and len(self._cells[column]) == 1):
            self.roles[self.roles.index(safe[0])] = ColumnRole(
                column, heading._replace(key="distance")
            )

    def _recast(self, role: ColumnRole, heading: Heading) -> None:
        self.roles[self.roles.index(role)] = ColumnRole(role.column, heading)

    def _settle_edges(self) -> None:
        """Under a bare Top or Edge 1, the cells show that the column is a distance."""
        for role in self.with_key(UNKNOWN):
            position, rest = split_header(role.heading.label)
            cells = self._cells[role.column]
            if position and not rest and cells and all(re.search(r"\d ?[cm]m$", c) for c in cells):
                part = plain_words(position)
                self._recast(role, Heading(role.heading.label, "distance", None, part))
        for role in self.with_key("distance"):
            if split_header(role.heading.label)[0] and not self._cells[role.column]:
                self._recast(role, role.heading._replace(key=UNKNOWN, part=""))

    def settle_fields(self, has_power_line: bool) -> None:
        """With nothing to calculate them from, E and H are measurements.

        A charger's rated power may stand above the fields that were measured at each position.
        """
        vocabulary = self.known.vocabulary
        inputs = (*vocabulary.with_role("source"), vocabulary.with_form("gains"))
        if self.with_key(*(key.name for key in inputs)) or any(self.unknown_columns()):
            return
        measured = {}
        for role in self.roles:
            heading = as_measured_field(role.heading, vocabulary)
            if heading and not self.known.is_chosen(heading.label):
                measured[role] = heading
        has_both = len({heading.key for heading in measured.values()}) > 1
        has_positions = self.with_key(POSITION) or position_columns(measured.values(), vocabulary)
        if not has_power_line or (has_both and has_positions):
            for role, heading in measured.items():
                self._recast(role, heading)

    def settle_positions(self) -> None:
        """Any column but the one of the person's or the probe's position is a label."""
        cells = {heading: self._cells[column] for column, heading in self.roles}
        wide = position_columns(cells, self.known.vocabulary)
        chosen = position_column(cells, self.known)
        for role in self.with_key(POSITION):
            if role.heading != chosen:
                self._recast(role, role.heading._replace(key="label"))
        if wide is None or not any(heading.key == "distance" for heading in wide.inputs):
            return
        measurements = (key.name for key in self.known.vocabulary.with_role("measurement"))
        for _, heading in self.with_key(*measurements):
            if heading not in wide.of_heading:
                message = f"'{heading.label}' does not say at which position it was measured."
                self.doubts.append(SheetDoubt("header-words", message, UNBOUNDED))

    def take_frequency_from(self, role: ColumnRole) -> None:
        self.roles.append(
            ColumnRole(role.column, Heading(role.heading.label, "frequency", None, LABEL))
        )

    def _check_pairs(self) -> None:
        single = ("name", "radio", "device", SIMULTANEOUS, *self.known.of_device)
        for (_, one), (column, other) in combinations(
            self.with_key(*single, *self.known.inputs), 2
        ):
            if one.key != other.key:
                continue
            is_source = one.key in self.known.inputs and self.known.inputs[one.key].role == "source"
            is_forced = (
                is_source
                and one[1:] == other[1:]
                and self.known.is_chosen(one.label)
                and self.known.is_chosen(other.label)
            )
            if one.key in single:
                message, remedy = (
                    f"{one.label} and {other.label} are both the {one.key}",
                    "rename one",
                )
            elif one == other:
                message = f"two columns are headed '{one.label}'"
                remedy = "remove one, or head them Chain 1 and Chain 2"
            elif is_forced:
                message = (
                    f"--column makes both '{one.label}' and '{other.label}' the {one.key}, "
                    "and only one would count"
                )
                remedy = (
                    f"head them Chain 1 ({one.unit}) and Chain 2 ({one.unit}) to have them summed"
                )
            else:
                continue
            self.problems.append(Problem(message, remedy, self.place(column)))


def _power_or_tolerance(
    label: str, cells: Sequence[str], unit: str | None
) -> tuple[str, str | None]:
    """Under "Tune-up tolerance (dBm)" labs write 12±1, or ±1."""
    texts = list(map(normalise, cells))
    if texts and all(re.match(r"±|[-+][\d.,]+ ?/", text) for text in texts):
        return TUNE_UP, "dB"
    is_tolerance = "toler" in label.lower() and not re.search("(?i)target|nominal", label)
    if is_tolerance and not all(re.match(r"[^±]*\d[^±]*[±~]", text) for text in texts):
        raise BadValueError(
            "it could be a power or a tolerance", "write Tolerance (dB) or Max tune-up power (dBm)"
        )
    return TARGET, unit


def _two_meanings(heading: Heading, cells: Sequence[str]) -> Iterator[SheetDoubt]:
    for entry in lexicon()["two_meanings"]:
        label, key = heading.label, heading.key
        if any(
            re.search(entry["words"], f"{normalise(label)}: {cell}".lower()) for cell in cells[:100]
        ):
            message = (
                f"'{label}' is read as {key}, and may be {entry['or']}. "
                f'Confirm it with --column "{label}={key}".'
            )
            yield SheetDoubt("header-words", message, float(entry.get("factor", UNBOUNDED)))
