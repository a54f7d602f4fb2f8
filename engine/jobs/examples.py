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
from ..judging.groups import judge_groups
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

# However few digits an example gives, it does not let a figure stray further than this.
LOOSEST = 0.045
_NO_FIGURE = "none"
Reached = LimitRow | BaseRoute | tuple[str, int]  # the last is a grid's row


class Expectation(NamedTuple):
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
    def __init__(self, ruleset: Ruleset) -> None:
        self.ruleset = ruleset
        self.reached: set[Reached] = set()

    def problems(self) -> Iterator[Problem]:
        for example in self.ruleset.file.root.get("examples", []):
            try:
                for given, expected in _cases(example):
                    yield from self._run(self._tier(example), given, expected)
            except InputError as error:
                yield from (problem._replace(code="example") for problem in error.problems)

    def worked_cases(self) -> Iterator[WorkedCase]:
        """Every case, whether it agrees or not. One that cannot be run is an error."""
        for example in self.ruleset.file.root.get("examples", []):
            tier, source = self._tier(example), example.get("source", "")
            for given, expected in _cases(example):
                case = _ExampleCase(self.ruleset, tier, _device(given, self.ruleset.vocabulary))
                expectations = []
                for name, wanted in expected.items():
                    try:
                        expectations.append(case.compare(name, wanted))
                    except BadValueError as error:
                        raise InputError(error.at(wanted.place, "example")) from None
                yield WorkedCase(tier, given, source, expectations)

    def _tier(self, example: Map) -> str:
        tiers = self.ruleset.tiers
        if "tier" in example:
            self.ruleset.check_tier(example["tier"], example.place_of("tier"))
            return str(example["tier"])
        return defaults()["tier"] if defaults()["tier"] in tiers else min(tiers, default="")

    def _run(self, tier: str, given: Map, expected: dict[str, Any]) -> Iterator[Problem]:
        case = _ExampleCase(self.ruleset, tier, _device(given, self.ruleset.vocabulary))
        for name, wanted in expected.items():
            try:
                _, shown, found, agrees = case.compare(name, wanted)
                if not agrees:
                    message = f"the example expects {name} {shown}, but the rules give {found}"
                    raise BadValueError(
                        message, "correct the rule, or the example if the regulation changed"
                    )
            except BadValueError as error:
                yield error.at(wanted.place, "example")
        self.reached |= case.reached


def failure_caution(files: list[RuleFile], ruleset: Ruleset) -> Caution | None:
    """For some of the files of a ruleset, each with what it uses there."""
    find, failures = among({file.ref: file for file in ruleset.files}), []
    for file in files:
        try:
            problem = next(Examples(link(gather(file, find))).problems(), None)
        except InputError as error:
            problem = error.problems[0]
        if problem:
            failures.append(f"{file.ref} fails its own examples: {problem.message}.")
    message = " ".join([*failures, "Run 'rfcomply rules check'."])
    return Caution("example-fails", message, ruleset.ref) if failures else None


def _placed(content: dict[str, Any], place: Place) -> Map:
    node = Map(content)
    node.place = place
    return node


def _cases(example: Map) -> Iterator[tuple[Map, dict[str, Any]]]:
    given, each, expected = example["given"], example.get("each"), example["expect"]
    if not each:
        yield given, expected
        return
    size = len(next(iter(each.values())))
    for listed in (*each.values(), *expected.values()):
        if not isinstance(listed, Seq) or len(listed) != size:
            message = f"with 'each', this must be a list of {size}"
            raise InputError(Problem(message, "give one for each case", listed.place))
    for index in range(size):
        keys = given | {key: values[index] for key, values in each.items()}
        yield _placed(keys, given.place), {name: v[index] for name, v in expected.items()}


def _device(given: Map, vocabulary: Vocabulary) -> Device:
    if "transmitters" not in given:
        transmitters = Seq([given])
        transmitters.place = given.place
        given = _placed({"transmitters": transmitters}, given.place)
    return build_device(given, "example", (), (), False, vocabulary)


def _spelt(quantity: Quantity, unit: str) -> str:
    if np.isnan(quantity.value):
        return _NO_FIGURE
    return f"{exact(quantity.to(unit), 6)} {unit}".strip()


class _ExampleCase:
    """One example. Its figures are the first transmitter's; its verdict is the last group's."""

    def __init__(self, ruleset: Ruleset, tier: str, device: Device) -> None:
        self.ruleset, self.reached = ruleset, set[Reached]()
        job = Job(ruleset, tier, tuple(ruleset.value_units), True, bool(device.groups))
        self.outcomes = rows = judge_rows(job, device.columns)
        self.scope = point_scope(job, device.columns, 0, rows.frequency[0])
        rank, way, self.ratio, bits = rows.rank[0], rows.route[0], rows.ratio[0], rows.cautions[0]
        ways: Sequence[BaseRoute] = ruleset.routes
        if device.groups:
            members = Membership.of(device.radios_by_group[-1:])
            rank, way, self.ratio, bits = (item[0] for item in judge_groups(job, rows, members)[:4])
            ways = ruleset.group_routes
        self.way = ways[way] if way >= 0 else None
        self.words = {"verdict": VERDICTS[rank], "route": ways[way].id if way >= 0 else _NO_FIGURE}
        self.cautions = {caution.id for caution in job.caution_table.decode(bits)}

    def compare(self, name: str, wanted: Text | Seq) -> Expectation:
        if name == "cautions":
            listed = set(wanted) if isinstance(wanted, Seq) else {wanted}
            agrees = listed <= self.cautions if listed else not self.cautions
            shown = wanted if isinstance(wanted, str) else f"[{', '.join(wanted)}]"
            return Expectation(name, shown, f"[{', '.join(sorted(self.cautions))}]", agrees)
        if isinstance(wanted, Seq):
            raise BadValueError(f"{name} has a list, but there is no 'each'", "give one value")
        if name in self.words:
            return Expectation(name, wanted, self.words[name], wanted == self.words[name])
        found = self._quantity(name)
        if wanted == _NO_FIGURE:
            is_absent = bool(np.isnan(found.value))
            return Expectation(name, wanted, _spelt(found, found.unit), is_absent)
        dimension = UNITS[found.unit].dimension
        figure = read_quantity(normalise(wanted), dimension, Notation())
        if figure.unit is None and found.unit:
            raise BadValueError(f"{name} needs a unit", f"write {wanted} {found.unit}")
        figure = figure._replace(unit=(unit := figure.unit or ""))
        value, centre = found.to(base_unit(dimension)), figure.at()
        is_close = abs(value - centre) <= LOOSEST * abs(centre) or centre == 0
        slack = abs(value) * TOLERANCE
        agrees = is_close and figure.at(-0.5) - slack <= value <= figure.at(0.5) + slack
        return Expectation(name, wanted, _spelt(found, unit), agrees)

    def _quantity(self, name: str) -> Quantity:
        ruleset = self.ruleset
        if name == "ratio":
            self.reached |= {self.way} if self.way else set()
            return Quantity(float(self.ratio), "")
        if name in ruleset.value_units:
            offered = (ruleset.values, *(route.values for route in ruleset.routes))
            sources = [values[name].quantity for values in offered if name in values]
            found = Quantity(float(self.outcomes.values[name][0]), ruleset.value_units[name])
            if np.isnan(found.value) and name in ruleset.nodes:
                found = self._node(name)
        elif name in ruleset.nodes:
            sources, found = [name], self._node(name)
        else:
            known = [*ruleset.nodes, *ruleset.value_units, *self.words, "ratio", "cautions"]
            raise BadValueError(f"unknown name '{name}'", suggest(name, known))
        for step in StepRecorder(self.scope).of_quantities(sources):
            self.reached |= {*step.rows, *((step.name, row) for row in step.grid_rows)}
        return found

    def _node(self, name: str) -> Quantity:
        value = self.scope.value(name)
        if not isinstance(value, np.floating | np.ndarray) or value.dtype.kind != "f":
            raise BadValueError(f"{name} is not a number", "expect a number, or the verdict")
        return Quantity(float(value), self.ruleset.nodes[name].unit)
