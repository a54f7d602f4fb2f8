"""Runs the worked examples in a rule file."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..base.documents import Map, Seq, Text
from ..base.errors import BadValueError, InputError, Place, Problem, suggest
from ..base.formatting import exact
from ..base.typed_numbers import Notation, normalise, read_quantity
from ..base.units import TOLERANCE, UNITS, Quantity, base_unit
from ..explaining.reasons import point_scope
from ..explaining.steps import StepRecorder
from ..judging.groups import GroupOutcomes, judge_groups
from ..judging.outcomes import Outcomes
from ..judging.rows import Job, judge_rows
from ..model.device import Device
from ..model.grouping import Membership
from ..model.keys import Vocabulary
from ..model.limits import LimitRow
from ..model.result import VERDICTS
from ..model.rulefile import RuleFile
from ..model.ruleset import BaseRoute, Caution, Ruleset
from ..reading.device_files.yaml_reader import build_device
from ..rulebook.linking import among, gather, link
from ..rulebook.locations import defaults
from .bindings import value_bindings

# However few digits an example gives, the computed value may differ by at most this fraction.
_MAX_RELATIVE_DIFFERENCE = 0.045
_SHOWN_DIGITS = 6
_NO_VALUE = "none"
# A part of the rules that an example has tested. The pair is a grid's name and one of its rows.
Reached = LimitRow | BaseRoute | tuple[str, int]


class Expectation(NamedTuple):
    """One result that an example expects, beside the result that the rules give."""

    name: str
    expected: str
    computed: str
    agrees: bool


class WorkedCase(NamedTuple):
    """One case of an example, with what the rules make of it."""

    tier: str
    given: Map
    source: str
    expectations: list[Expectation]

    @property
    def agrees(self) -> bool:
        return all(expectation.agrees for expectation in self.expectations)


class Examples:
    """The examples in the file that defines a ruleset."""

    def __init__(self, ruleset: Ruleset) -> None:
        self.ruleset = ruleset
        self.reached: set[Reached] = set()  # `problems` fills it in

    def problems(self) -> Iterator[Problem]:
        """Run every example. Yield each result that differs, and each reason why one cannot run."""
        for example in self.ruleset.file.root.get("examples", []):
            try:
                for given, expected in _cases_of(example):
                    yield from self._problems_of_case(self._tier_of(example), given, expected)
            except InputError as error:
                for problem in error.problems:
                    yield problem._replace(code="example")

    def worked_cases(self) -> Iterator[WorkedCase]:
        """Yield every case, whether it agrees or not. One that cannot be run is an error."""
        for example in self.ruleset.file.root.get("examples", []):
            tier = self._tier_of(example)
            for given, expected in _cases_of(example):
                case = _JudgedCase(self.ruleset, tier, given)
                expectations = []
                for name, expected_value in expected.items():
                    try:
                        expectations.append(case.compare(name, expected_value))
                    except BadValueError as error:
                        raise InputError(error.at(expected_value.place, "example")) from None
                yield WorkedCase(tier, given, example.get("source", ""), expectations)

    def _tier_of(self, example: Map) -> str:
        if "tier" in example:
            self.ruleset.check_tier(example["tier"], example.place_of("tier"))
            return str(example["tier"])
        default_tier = defaults()["tier"]
        if default_tier in self.ruleset.tiers:
            return default_tier
        return min(self.ruleset.tiers, default="")

    def _problems_of_case(
        self, tier: str, given: Map, expected: dict[str, Any]
    ) -> Iterator[Problem]:
        case = _JudgedCase(self.ruleset, tier, given)
        for name, expected_value in expected.items():
            try:
                _require_agreement(case.compare(name, expected_value))
            except BadValueError as error:
                yield error.at(expected_value.place, "example")
        self.reached |= case.reached


def failure_caution(files: list[RuleFile], ruleset: Ruleset) -> Caution | None:
    """Return a caution if any of these files of a ruleset fails its examples.

    Each file is linked to the same files that it uses within that ruleset.
    """
    find_file = among({file.ref: file for file in ruleset.files})
    failures = []
    for file in files:
        try:
            examples = Examples(link(gather(file, find_file)))
            first_problem = next(examples.problems(), None)
        except InputError as error:
            first_problem = error.problems[0]
        if first_problem:
            failures.append(f"{file.ref} fails its own examples: {first_problem.message}.")
    if not failures:
        return None
    message = " ".join([*failures, "Run 'rfcomply rules check'."])
    return Caution("example-fails", message, ruleset.ref)


def _require_agreement(expectation: Expectation) -> None:
    if not expectation.agrees:
        raise BadValueError(
            f"the example expects {expectation.name} {expectation.expected}, "
            f"but the rules give {expectation.computed}",
            "correct the rule, or the example if the regulation changed",
        )


def _cases_of(example: Map) -> Iterator[tuple[Map, dict[str, Any]]]:
    """Yield the inputs and the expected results of each case. With `each`, there are several."""
    given, expected = example["given"], example["expect"]
    varied = example.get("each")
    if not varied:
        yield given, expected
        return
    varied_lists = list(varied.values())
    case_count = len(varied_lists[0])
    for values in (*varied_lists, *expected.values()):
        if not isinstance(values, Seq) or len(values) != case_count:
            message = f"with 'each', this must be a list of {case_count}"
            raise InputError(Problem(message, "give one for each case", values.place))
    for case in range(case_count):
        case_inputs = {key: values[case] for key, values in varied.items()}
        case_results = {name: values[case] for name, values in expected.items()}
        yield _map_at(given.place, given | case_inputs), case_results


def _map_at(place: Place, content: dict[str, Any]) -> Map:
    node = Map(content)
    node.place = place
    return node


def _example_device(given: Map, vocabulary: Vocabulary) -> Device:
    """Read the inputs of a case, which are those of a device or of its only transmitter."""
    if "transmitters" not in given:
        transmitters = Seq([given])
        transmitters.place = given.place
        given = _map_at(given.place, {"transmitters": transmitters})
    return build_device(given, "example", (), (), needs_source=False, vocabulary=vocabulary)


def _quantity_text(quantity: Quantity, unit: str) -> str:
    if np.isnan(quantity.value):
        return _NO_VALUE
    return f"{exact(quantity.to(unit), _SHOWN_DIGITS)} {unit}".strip()


class _JudgedCase:
    """The results of one case of an example.

    Its values are those of the first transmitter. Its verdict, route, ratio and cautions are those
    of the last group, if the device has groups.
    """

    def __init__(self, ruleset: Ruleset, tier: str, given: Map) -> None:
        self.reached: set[Reached] = set()
        self._ruleset = ruleset
        device = _example_device(given, ruleset.vocabulary)
        value_names = tuple(ruleset.value_units)
        job = Job(ruleset, tier, value_names, cautions=True, terms=bool(device.groups))
        self._rows = judge_rows(job, device.columns)
        self._scope = point_scope(job, device.columns, 0, self._rows.frequency[0])

        outcomes: Outcomes | GroupOutcomes = self._rows
        routes: Sequence[BaseRoute] = ruleset.routes
        if device.groups:
            last_group = Membership.of(device.radios_by_group[-1:])
            outcomes = judge_groups(job, self._rows, last_group)
            routes = ruleset.group_routes
        route_position = outcomes.route[0]
        self._route = routes[route_position] if route_position >= 0 else None
        self._ratio = float(outcomes.ratio[0])
        self._text_results = {
            "verdict": VERDICTS[outcomes.rank[0]],
            "route": self._route.id if self._route else _NO_VALUE,
        }
        cautions = job.caution_table.decode(outcomes.cautions[0])
        self._caution_ids = {caution.id for caution in cautions}

    def compare(self, name: str, expected: Text | Seq) -> Expectation:
        """Compare one expected result with the computed one, and note what that has tested."""
        if name == "cautions":
            return self._compare_cautions(expected)
        if isinstance(expected, Seq):
            raise BadValueError(f"{name} has a list, but there is no 'each'", "give one value")
        if name in self._text_results:
            computed = self._text_results[name]
            return Expectation(name, expected, computed, expected == computed)
        return self._compare_quantity(name, expected)

    def _compare_cautions(self, expected: Text | Seq) -> Expectation:
        if isinstance(expected, Seq):
            expected_ids, expected_text = set(expected), f"[{', '.join(expected)}]"
        else:
            expected_ids, expected_text = {expected}, expected
        # Further cautions are allowed, unless the example expects none at all.
        agrees = expected_ids <= self._caution_ids if expected_ids else not self._caution_ids
        computed_text = f"[{', '.join(sorted(self._caution_ids))}]"
        return Expectation("cautions", expected_text, computed_text, agrees)

    def _compare_quantity(self, name: str, expected: Text) -> Expectation:
        computed = self._quantity(name)
        if expected == _NO_VALUE:
            is_absent = bool(np.isnan(computed.value))
            return Expectation(name, expected, _quantity_text(computed, computed.unit), is_absent)
        dimension = UNITS[computed.unit].dimension
        typed = read_quantity(normalise(expected), dimension, Notation())
        if typed.unit is None and computed.unit:
            raise BadValueError(f"{name} needs a unit", f"write {expected} {computed.unit}")
        unit = typed.unit or ""
        typed = typed._replace(unit=unit)

        computed_value = computed.to(base_unit(dimension))
        expected_value = typed.at()
        allowed_difference = _MAX_RELATIVE_DIFFERENCE * abs(expected_value)
        is_close = expected_value == 0 or abs(computed_value - expected_value) <= allowed_difference
        # The computed value must also round to the digits that the example gives.
        slack = abs(computed_value) * TOLERANCE
        agrees = is_close and typed.at(-0.5) - slack <= computed_value <= typed.at(0.5) + slack
        return Expectation(name, expected, _quantity_text(computed, unit), agrees)

    def _quantity(self, name: str) -> Quantity:
        """Return the ratio, a value that results report, or any other number of the rules."""
        ruleset = self._ruleset
        if name == "ratio":
            if self._route:
                self.reached.add(self._route)
            return Quantity(self._ratio, "")
        if name in ruleset.value_units:
            quantity = Quantity(float(self._rows.values[name][0]), ruleset.value_units[name])
            if np.isnan(quantity.value) and name in ruleset.nodes:
                quantity = self._node_quantity(name)
            node_names = [binding.quantity for binding in value_bindings(ruleset, name)]
        elif name in ruleset.nodes:
            quantity = self._node_quantity(name)
            node_names = [name]
        else:
            names = [*ruleset.nodes, *ruleset.value_units, *self._text_results, "ratio", "cautions"]
            raise BadValueError(f"unknown name '{name}'", suggest(name, names))
        self._note_table_rows_behind(node_names)
        return quantity

    def _node_quantity(self, name: str) -> Quantity:
        value = self._scope.value(name)
        if not isinstance(value, np.floating | np.ndarray) or value.dtype.kind != "f":
            raise BadValueError(f"{name} is not a number", "expect a number, or the verdict")
        return Quantity(float(value), self._ruleset.nodes[name].unit)

    def _note_table_rows_behind(self, node_names: list[str]) -> None:
        for step in StepRecorder(self._scope).of_quantities(node_names):
            self.reached.update(step.rows)
            for grid_row in step.grid_rows:
                self.reached.add((step.name, grid_row))
