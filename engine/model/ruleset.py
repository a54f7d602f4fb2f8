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
from .presentation import Presentation
from .rulefile import RuleFile

UNCONFIRMED = "unconfirmed"
APPROVALS_NAME = "rules.approved"
TIER = "tier"
RouteKind = Literal["exemption", "evaluation", "measurement"]


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    unit: str
    expression: Expression
    meaning: str
    cite: str
    evidence: str


@dataclass(frozen=True, eq=False)
class LimitColumn:
    """A table column. Each tier takes it from one table, or has no figure."""

    name: str
    unit: str
    tables: dict[str, LimitTable]


Node = Key | Definition | LimitColumn | LimitGrid


class Provenance(NamedTuple):
    title: str
    cite: str
    evidence: str


def provenance_of(node: Node, tier: str) -> Provenance | None:
    if isinstance(node, Definition):
        return Provenance(node.meaning or node.name, node.cite, node.evidence)
    if isinstance(node, LimitGrid):
        return Provenance(node.title, node.cite, node.evidence)
    if isinstance(node, LimitColumn) and (table := node.tables.get(tier)):
        return Provenance(table.title, table.cite, table.evidence_for(node.name))
    return None


@dataclass(frozen=True, eq=False)
class BaseRoute:
    """A way to comply: what routes and sums share."""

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
    ratio: Expression
    values: Mapping[str, Binding]
    compares: tuple[str, ...]  # the value and the limit that a summary shows
    shows: tuple[str, ...]  # further values that a summary shows
    gives_way: Expression | None  # where its measurement is not held to this limit


class Sum(NamedTuple):
    name: str
    terms: Mapping[str, Expression]  # by route id


@dataclass(frozen=True, eq=False)
class GroupRoute(BaseRoute):
    sums: tuple[Sum, ...]  # all must hold
    combine: Literal["sum", "largest"]
    if_over: Literal["fail", "inconclusive"]  # for a sum of measurements


class Caution(NamedTuple):
    id: str
    message: str
    cite: str


class CautionRule(NamedTuple):
    id: str
    message: str
    cite: str
    when: Expression | None
    routes: tuple[str, ...]  # empty for every route
    place: Place
    stops: bool = False  # nothing passes where it is given


class PowerCap(NamedTuple):
    """A cap on power. It has no part in the verdict on exposure."""

    name: str  # of its definition, which has a value only where the cap holds
    power: Binding  # what it caps
    is_exceeded: Expression


class Region(NamedTuple):
    """A place whose figure is shown against a limit. All but the title name reported values."""

    title: str
    value: str
    limit: str
    start: str
    end: str


class NextStep(NamedTuple):
    subject: Literal["transmitter", "sum", "missing-term"]
    when: Expression | None
    text: str


class CommonError(NamedTuple):
    """A mistake that labs make, as the quantities that would give its figures."""

    cause: str
    instead: Mapping[str, Expression]  # by input or definition


class Effective(NamedTuple):
    start: date
    until: date | None
    accepted_until: date | None  # the end of a transition, past `until`

    def __str__(self) -> str:
        text = f"{self.start} to {self.until}" if self.until else f"from {self.start}"
        return f"{text}, accepted until {self.accepted_until}" if self.accepted_until else text


class Approval(NamedTuple):
    """Who checked a ruleset against the official text, and when."""

    by: str
    date: date

    def to_dict(self) -> dict[str, str]:
        return {"by": self.by, "date": str(self.date)}


@dataclass(frozen=True, eq=False, repr=False)
class Ruleset:
    """Made by `load_ruleset`. `id`, `version`, `revision`, `sha256` and `tiers` are stable."""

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
    values: Mapping[str, Binding]
    report_units: tuple[str, ...]
    routes: tuple[Route, ...]
    group_routes: tuple[GroupRoute, ...]
    cautions: tuple[CautionRule, ...]
    next_steps: tuple[NextStep, ...]
    wording: Mapping[str, str]
    slips: tuple[CommonError, ...]
    files: tuple[RuleFile, ...]  # all that it uses, in order, and last its own
    unused_inputs: frozenset[str]  # of its own file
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
        return next((item for item in self.file_cautions if item.cite == APPROVALS_NAME), None)

    def tier_title(self, tier: str) -> str:
        """The regulation's own name for a tier, where its file gives one."""
        return self.exhibit.tier_titles.get(tier, f"{tier} tier")

    def check_tier(self, tier: str, place: Place | None = None, how: str = "--tier NAME") -> None:
        if self.file.is_library:
            remedy = "choose a ruleset from 'rfcomply rules list'"
            raise InputError(
                Problem(f"{self.ref} is a library, so it cannot evaluate a device", remedy)
            )
        if tier not in self.tiers:
            remedy = f"choose with {how}; it has: {', '.join(self.tiers)}"
            raise InputError(Problem(f"{self.ref} has no tier '{tier}'", remedy, place))

    @cached_property
    def value_units(self) -> dict[str, str]:
        """Every value that a result may report, with the one unit it is reported in."""
        preferred = {UNITS[unit].dimension: unit for unit in self.report_units}
        units: dict[str, str] = {}
        for values in (self.values, *(route.values for route in self.routes)):
            for name, binding in values.items():
                units.setdefault(name, preferred.get(UNITS[binding.unit].dimension, binding.unit))
        return units

    def binding_of(self, route: Route, name: str) -> Binding:
        """What a route reports under this name, in the unit that it is reported in."""
        return Binding({**self.values, **route.values}[name].quantity, self.value_units[name])

    def deciding_expressions(self) -> Iterator[Expression]:
        for way in (*self.routes, *self.group_routes):
            yield from (condition.test for condition in way.conditions)
        yield from (route.ratio for route in self.routes)
        yield from (route.gives_way for route in self.routes if route.gives_way)
        for group_route in self.group_routes:
            yield from (term for total in group_route.sums for term in total.terms.values())
        yield from (item.when for item in self.cautions if item.when)
        yield from (cap.is_exceeded for cap in self.power_caps)
        yield from (item.when for item in self.next_steps if item.when)
        for option in self.options:
            yield from filter(None, (option.some, *(item.test for item in option.conditions)))
        yield from (item.when for item in self.owed if item.when)

    def behind(self, bindings: Iterable[Binding]) -> dict[str, Node]:
        """These quantities and all that they are computed from, sources first."""
        roots = tuple(bindings)
        if roots not in self._behind:
            self._behind[roots] = self._visit(roots, {})
        return self._behind[roots]

    @cached_property
    def _behind(self) -> dict[tuple[Binding, ...], dict[str, Node]]:
        return {}

    def _visit(self, bindings: Iterable[Binding], found: dict[str, Node]) -> dict[str, Node]:
        for name, _ in bindings:
            if name not in found:
                self._visit(sources_of(self.nodes[name]), found)
                found[name] = self.nodes[name]
        return found

    @cached_property
    def used_nodes(self) -> dict[str, Node]:
        """What a verdict, a caution or a reported value can depend on."""
        roots = [b for item in self.deciding_expressions() for b in item.bindings.values()]
        roots += [b for route in self.routes for b in route.values.values()]
        return self.behind([*self.values.values(), *roots])

    @cached_property
    def offered_nodes(self) -> dict[str, Node]:
        """With those that only a file which uses this one may come to read."""
        own = self.nodes if self.file.is_library else dict(self.file.declarations())
        return self.used_nodes | self.behind(Binding(name, "") for name in own)

    @cached_property
    def measurements(self) -> list[str]:
        return [key.input for key in self.vocabulary.with_role("measurement")]

    @cached_property
    def measurement_kinds(self) -> dict[str, list[str]]:
        """Where one of a kind is given, one of that kind must be judged."""
        kinds: dict[str, list[str]] = {}
        for key in (key for key in self.vocabulary.with_role("measurement") if key.kind):
            kinds.setdefault(key.kind, []).append(key.input)
        return kinds

    def calculated(self, columns: Columns) -> Columns:
        """Without the measurements, which hold only at their own distance and power."""
        return {name: values for name, values in columns.items() if name not in self.measurements}

    @cached_property
    def required(self) -> list[str]:
        """The inputs without which nothing that reads them may pass."""
        keys = (node for node in self.used_nodes.values() if isinstance(node, Key))
        return [key.input for key in keys if key.default is None and not key.optional]

    def reads(self, key: Key) -> bool:
        """A band's name counts as read, and a measurement: that has a caution of its own."""
        is_shown = key.level == "device" and key.input in self.exhibit.class_inputs()
        if key.role == "band":
            return True
        is_used = isinstance(self.used_nodes.get(key.input), Key)
        return is_used or is_shown or key.input in self.measurements

    def unconfirmed(self, tier: str) -> dict[str | BaseRoute | None, Provenance]:
        """What is marked unconfirmed: quantities by name, routes, and None for the whole.

        Nothing is, once a lab has approved the rules.
        """
        if self.approval:
            return {}
        marked: dict[str | BaseRoute | None, Provenance] = {
            None: Provenance(self.title, self.cite, self.evidence)
        }
        for way in (*self.routes, *self.group_routes):
            marked[way] = Provenance(way.title, way.cite, way.evidence)
        for name, node in self.used_nodes.items():
            if source := provenance_of(node, tier):
                marked[name] = source
        return {key: source for key, source in marked.items() if source.evidence == UNCONFIRMED}

    @cached_property
    def tables(self) -> list[LimitTable]:
        columns = [node for node in self.used_nodes.values() if isinstance(node, LimitColumn)]
        found = (c.tables[tier] for c in columns for tier in self.tiers if tier in c.tables)
        return sorted(set(found), key=lambda table: table.place)

    @cached_property
    def grids(self) -> list[LimitGrid]:
        return [node for node in self.used_nodes.values() if isinstance(node, LimitGrid)]


def expressions_of(node: Node) -> list[Expression]:
    if isinstance(node, Definition):
        return [node.expression]
    if isinstance(node, LimitColumn):
        rows = (row for tier, table in node.tables.items() for row in table.rows[tier])
        return [row.cells[node.name] for row in rows if node.name in row.cells]
    return []


def sources_of(node: Node) -> list[Binding]:
    """The quantities that a node reads directly."""
    if isinstance(node, Key):
        return [Binding(node.also_from, node.unit)] if node.also_from else []
    found = [binding for item in expressions_of(node) for binding in item.bindings.values()]
    if isinstance(node, LimitColumn):
        found += [table.key for table in node.tables.values()]
    return [axis.key for axis in node.axes] if isinstance(node, LimitGrid) else found


def ruleset_json(ruleset: Ruleset) -> dict[str, Any]:
    found = {key: getattr(ruleset, key) for key in ("id", "version", "revision", "sha256")}
    return found | vouching_json(ruleset)


def vouching_json(ruleset: Ruleset) -> dict[str, Any]:
    """Who signed its files and who approved it, where anyone did."""
    found: dict[str, Any] = {}
    if ruleset.signers:
        found["signers"] = list(ruleset.signers)
    if ruleset.approval:
        found["approval"] = ruleset.approval.to_dict()
    return found
