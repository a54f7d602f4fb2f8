"""A ruleset, linked with all that it uses and ready to evaluate."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..base.errors import InputError, Place, Problem
from ..base.units import UNITS
from ..formulas.syntax import Binding, Expression
from .columns import Columns
from .keys import Key, Vocabulary
from .limits import LimitGrid, LimitTable
from .market import Condition, MarketOption, OwedRule
from .nodes import Definition as Definition
from .nodes import LimitColumn as LimitColumn
from .nodes import Node as Node
from .nodes import Provenance as Provenance
from .nodes import expressions_of as expressions_of
from .nodes import provenance_of as provenance_of
from .nodes import sources_of as sources_of
from .presentation import Presentation
from .rulefile import RuleFile

UNCONFIRMED = "unconfirmed"  # the evidence of what has not been seen in any source
APPROVALS_NAME = "rules.approved"
TIER = "tier"  # the input by which formulas read the tier
RouteKind = Literal["exemption", "evaluation", "measurement"]


@dataclass(frozen=True, eq=False)
class BaseRoute:
    """A method of showing compliance, for one transmitter or for a group."""

    id: str
    kind: RouteKind
    title: str
    cite: str
    evidence: str
    conditions: tuple[Condition, ...]
    passes: Expression
    bound: float  # the number in `passes`
    place: Place


@dataclass(frozen=True, eq=False)
class Route(BaseRoute):
    """An exemption, an evaluation or a measurement by which one transmitter may comply."""

    ratio: Expression
    values: Mapping[str, Binding]
    compares: tuple[str, ...]  # the value and the limit that a summary shows
    shows: tuple[str, ...]  # further values that a summary shows
    gives_way: Expression | None  # where this limit does not apply to its measurement


class Sum(NamedTuple):
    """A total exposure ratio: what a transmitter adds to it depends on its route."""

    name: str
    terms: Mapping[str, Expression]  # by route id


@dataclass(frozen=True, eq=False)
class GroupRoute(BaseRoute):
    """A method by which simultaneous transmission may comply."""

    sums: tuple[Sum, ...]  # all must be within the limit
    combine: Literal["sum", "largest"]
    if_over: Literal["fail", "inconclusive"]  # for a sum of measurements


class Caution(NamedTuple):
    """A warning that goes with a result."""

    id: str
    message: str
    cite: str


class CautionRule(NamedTuple):
    """A caution that a rule file declares, and when it is given."""

    id: str
    message: str
    cite: str
    when: Expression | None
    routes: tuple[str, ...]  # empty for every route
    place: Place
    stops: bool = False  # nothing passes where it is given


class PowerCap(NamedTuple):
    """A cap on power. It has no part in the verdict on exposure."""

    name: str  # of its definition, which has a value only where the cap applies
    power: Binding  # what it caps
    is_exceeded: Expression


class Region(NamedTuple):
    """A zone whose value is shown against a limit. All but the title name reported values."""

    title: str
    value: str
    limit: str
    start: str
    end: str


class NextStep(NamedTuple):
    """Advice on what would decide an inconclusive result."""

    subject: Literal["transmitter", "sum", "missing-term"]
    when: Expression | None
    text: str


class CommonError(NamedTuple):
    """A mistake that labs make, as the formulas that would give their wrong values."""

    cause: str
    instead: Mapping[str, Expression]  # by input or definition


class Effective(NamedTuple):
    """The dates between which a ruleset is in force."""

    start: date
    until: date | None
    accepted_until: date | None  # the end of a transition, past `until`

    def __str__(self) -> str:
        text = f"{self.start} to {self.until}" if self.until else f"from {self.start}"
        if self.accepted_until:
            text += f", accepted until {self.accepted_until}"
        return text


class Approval(NamedTuple):
    """Who checked a ruleset against the official text, and when."""

    by: str
    date: date

    def to_dict(self) -> dict[str, str]:
        return {"by": self.by, "date": str(self.date)}


@dataclass(frozen=True, eq=False, repr=False)
class Ruleset:
    """One version of a regulation or of a market's rules, as `load_ruleset` returns it.

    Only `id`, `version`, `revision`, `sha256` and `tiers` are stable.
    """

    id: str
    version: str
    revision: int
    sha256: str
    title: str
    cite: str
    evidence: str
    effective: Effective | None  # None for a library
    tiers: Mapping[str, str]
    vocabulary: Vocabulary
    nodes: Mapping[str, Node]
    values: Mapping[str, Binding]  # what results report under every route, by name
    report_units: tuple[str, ...]
    routes: tuple[Route, ...]
    group_routes: tuple[GroupRoute, ...]
    cautions: tuple[CautionRule, ...]
    next_steps: tuple[NextStep, ...]
    wording: Mapping[str, str]
    slips: tuple[CommonError, ...]
    files: tuple[RuleFile, ...]  # all that it uses, in order, and last the one that defines it
    unused_inputs: frozenset[str]  # of the file that defines it
    options: tuple[MarketOption, ...] = ()  # of a market
    owed: tuple[OwedRule, ...] = ()
    regions: tuple[Region, ...] = ()
    power_caps: tuple[PowerCap, ...] = ()
    exhibit: Presentation = field(default_factory=Presentation)
    notes: tuple[str, ...] = ()  # on how this version was chosen
    file_cautions: tuple[Caution, ...] = ()  # about the files, not the device
    is_superseded: bool = False
    signers: tuple[str, ...] = ()  # of all the files in it that are not bundled
    approval: Approval | None = None  # only while it applies to this very content

    def __repr__(self) -> str:
        return f"<Ruleset {self.ref}>"

    @property
    def ref(self) -> str:
        return f"{self.id}@{self.version}"

    @property
    def label(self) -> str:
        """The name that selects it."""
        return self.file.full_ref if self.is_superseded else self.ref

    @property
    def file(self) -> RuleFile:
        return self.files[-1]

    @property
    def approval_caution(self) -> Caution | None:
        """Why an approval that is on file does not apply."""
        for caution in self.file_cautions:
            if caution.cite == APPROVALS_NAME:
                return caution
        return None

    def tier_title(self, tier: str) -> str:
        """Return the regulation's name for a tier, where its file gives one."""
        return self.exhibit.tier_titles.get(tier, f"{tier} tier")

    def check_tier(self, tier: str, place: Place | None = None, how: str = "--tier NAME") -> None:
        """Refuse to evaluate in a tier that it lacks. `how` tells the user how to choose one."""
        if self.file.is_library:
            message = f"{self.ref} is a library, so it cannot evaluate a device"
            raise InputError(Problem(message, "choose a ruleset from 'rfcomply rules list'"))
        if tier not in self.tiers:
            remedy = f"choose with {how}; it has: {', '.join(self.tiers)}"
            raise InputError(Problem(f"{self.ref} has no tier '{tier}'", remedy, place))

    @cached_property
    def value_units(self) -> dict[str, str]:
        """Every value that a result may report, with the one unit it is reported in."""
        preferred_units = {UNITS[unit].dimension: unit for unit in self.report_units}
        units: dict[str, str] = {}
        for name, binding in self._reported_values():
            dimension = UNITS[binding.unit].dimension
            units.setdefault(name, preferred_units.get(dimension, binding.unit))
        return units

    def _reported_values(self) -> Iterator[tuple[str, Binding]]:
        yield from self.values.items()
        for route in self.routes:
            yield from route.values.items()

    def binding_of(self, route: Route, name: str) -> Binding:
        """Return what a route reports under this name, in the unit that it is reported in."""
        binding = route.values[name] if name in route.values else self.values[name]
        return Binding(binding.quantity, self.value_units[name])

    def deciding_expressions(self) -> Iterator[Expression]:
        """Yield the expressions that a verdict, a caution, advice or a required test depends on."""
        for method in (*self.routes, *self.group_routes):
            for condition in method.conditions:
                yield condition.test
        for route in self.routes:
            yield route.ratio
        for route in self.routes:
            if route.gives_way:
                yield route.gives_way
        for group_route in self.group_routes:
            for total in group_route.sums:
                yield from total.terms.values()
        yield from _conditions_of(self.cautions)
        for cap in self.power_caps:
            yield cap.is_exceeded
        yield from _conditions_of(self.next_steps)
        for option in self.options:
            if option.some:
                yield option.some
            for condition in option.conditions:
                yield condition.test
        yield from _conditions_of(self.owed)

    def behind(self, bindings: Iterable[Binding]) -> dict[str, Node]:
        """Return these quantities and all that they are computed from, sources first."""
        roots = tuple(bindings)
        if roots not in self._behind_cache:
            nodes: dict[str, Node] = {}
            self._add_with_sources(roots, nodes)
            self._behind_cache[roots] = nodes
        return self._behind_cache[roots]

    @cached_property
    def _behind_cache(self) -> dict[tuple[Binding, ...], dict[str, Node]]:
        return {}

    def _add_with_sources(self, bindings: Iterable[Binding], nodes: dict[str, Node]) -> None:
        for name, _ in bindings:
            if name not in nodes:
                self._add_with_sources(sources_of(self.nodes[name]), nodes)
                nodes[name] = self.nodes[name]

    @cached_property
    def used_nodes(self) -> dict[str, Node]:
        """The quantities that a verdict, a caution or a reported value can depend on."""
        roots = list(self.values.values())
        for expression in self.deciding_expressions():
            roots += expression.bindings.values()
        for route in self.routes:
            roots += route.values.values()
        return self.behind(roots)

    @cached_property
    def offered_nodes(self) -> dict[str, Node]:
        """`used_nodes`, and the quantities that only a file which uses this one may read."""
        names = self.nodes if self.file.is_library else dict(self.file.declarations())
        return self.used_nodes | self.behind(Binding(name, "") for name in names)

    @cached_property
    def measurements(self) -> list[str]:
        """The inputs that are measured values."""
        return [key.input for key in self.vocabulary.with_role("measurement")]

    @cached_property
    def measurement_kinds(self) -> dict[str, list[str]]:
        """The measured inputs by kind. Where one is given, one of its kind must be evaluated."""
        kinds: dict[str, list[str]] = {}
        for key in self.vocabulary.with_role("measurement"):
            if key.kind:
                kinds.setdefault(key.kind, []).append(key.input)
        return kinds

    def calculated(self, columns: Columns) -> Columns:
        """Drop the measurements, which are valid only at the distance and power of the test."""
        return {name: values for name, values in columns.items() if name not in self.measurements}

    @cached_property
    def required(self) -> list[str]:
        """The inputs without which nothing that reads them may pass."""
        keys = [node for node in self.used_nodes.values() if isinstance(node, Key)]
        return [key.input for key in keys if key.default is None and not key.optional]

    def reads(self, key: Key) -> bool:
        """Tell whether a key counts as read, so that it needs no caution for being unused."""
        if key.role == "band":
            return True
        if key.input in self.measurements:  # An unused measurement has a separate caution
            return True
        if isinstance(self.used_nodes.get(key.input), Key):
            return True
        return key.level == "device" and key.input in self.exhibit.class_inputs()

    def unconfirmed(self, tier: str) -> dict[str | BaseRoute | None, Provenance]:
        """Return what is marked unconfirmed: quantities by name, routes, and None for the ruleset.

        Nothing is, once a lab has approved the rules.
        """
        if self.approval:
            return {}
        sources: dict[str | BaseRoute | None, Provenance] = {
            None: Provenance(self.title, self.cite, self.evidence)
        }
        for method in (*self.routes, *self.group_routes):
            sources[method] = Provenance(method.title, method.cite, method.evidence)
        for name, node in self.used_nodes.items():
            if source := provenance_of(node, tier):
                sources[name] = source
        return {key: source for key, source in sources.items() if source.evidence == UNCONFIRMED}

    @cached_property
    def tables(self) -> list[LimitTable]:
        """The limit tables that it uses, by file and line."""
        tables: set[LimitTable] = set()
        for node in self.used_nodes.values():
            if isinstance(node, LimitColumn):
                tables.update(node.tables[tier] for tier in self.tiers if tier in node.tables)
        return sorted(tables, key=lambda table: table.place)

    @cached_property
    def grids(self) -> list[LimitGrid]:
        return [node for node in self.used_nodes.values() if isinstance(node, LimitGrid)]


def _conditions_of(rules: Iterable[CautionRule | NextStep | OwedRule]) -> list[Expression]:
    return [rule.when for rule in rules if rule.when]


def ruleset_json(ruleset: Ruleset) -> dict[str, Any]:
    """Return what identifies a ruleset in a result."""
    return {
        "id": ruleset.id,
        "version": ruleset.version,
        "revision": ruleset.revision,
        "sha256": ruleset.sha256,
        **vouching_json(ruleset),
    }


def vouching_json(ruleset: Ruleset) -> dict[str, Any]:
    """Return who signed a ruleset's files and who approved it, where anyone did."""
    content: dict[str, Any] = {}
    if ruleset.signers:
        content["signers"] = list(ruleset.signers)
    if ruleset.approval:
        content["approval"] = ruleset.approval.to_dict()
    return content
