"""Puts the sections of rule files together. A later file adds to earlier ones, or replaces."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from ..base.documents import Map, Text
from ..base.errors import InputError, Problem, suggest
from ..base.units import UNITS, check_unit
from ..formulas.syntax import Binding, Expression
from ..model.keys import Key
from ..model.market import MarketOption, OwedRule
from ..model.presentation import Presentation
from ..model.rulefile import RuleFile
from ..model.ruleset import (
    TIER,
    BaseRoute,
    CautionRule,
    GroupRoute,
    LimitColumn,
    NextStep,
    Node,
    PowerCap,
    Region,
    Route,
    Ruleset,
)
from . import sections
from .keys import ENGINE_KEYS, declare_keys
from .names import RESERVED, STAND_IN, LinkProblems, NameResolver
from .presentation import build_presentation

AnyRoute = TypeVar("AnyRoute", bound=BaseRoute)


def _optional_input(name: str, words: tuple[str, ...] = ()) -> Key:
    return Key(name=name, input=name, meaning=name, words=words, optional=True)


class _ExpectedQuantity(Key):
    """Stands, in a library, for a quantity that the ruleset which uses it will define."""

    @property
    def unit(self) -> str:
        return self.stated_unit


class RulesetBuilder:
    """Gathers the parts of a ruleset, as `add` is called for each of its files in order."""

    def __init__(self, files: Sequence[RuleFile], base: Ruleset | None) -> None:
        """`base` has the keys of a device, unless one of the files declares those itself."""
        self.problems = LinkProblems()
        self.tiers: dict[str, str] = {}
        self.values: dict[str, Binding] = {}
        self.report_units: tuple[str, ...] = ()
        self.routes: tuple[Route, ...] = ()
        self.group_routes: tuple[GroupRoute, ...] = ()
        self.cautions: dict[str, CautionRule] = {}
        self.next_steps: tuple[NextStep, ...] = ()
        self.options: tuple[MarketOption, ...] = ()
        self.owed: tuple[OwedRule, ...] = ()
        self.regions: tuple[Region, ...] = ()
        self.power_caps: tuple[PowerCap, ...] = ()
        self.slips = base.slips if base else ()
        self.wording: dict[str, str] = {}
        self.unused_inputs: frozenset[str] = frozenset()
        self._known_routes: dict[str, Route] = {}
        self._known_group_routes: dict[str, GroupRoute] = {}
        self._defining_files: dict[tuple[str, str], RuleFile] = {}  # by name and tier

        self._all_tiers: list[str] = []
        for file in files:
            for tier in file.root.get("tiers", {}):
                if tier not in self._all_tiers:
                    self._all_tiers.append(str(tier))

        self.vocabulary = base.vocabulary if base else ENGINE_KEYS
        base_names = self.vocabulary.keys
        for file in files:
            self.vocabulary = declare_keys(file, self.vocabulary, base_names, self.problems)
        self._inputs = self.vocabulary.inputs
        self.nodes: dict[str, Node] = dict(self._inputs)
        self.nodes[TIER] = _optional_input(TIER, words=tuple(self._all_tiers))
        self._units = {name: node.unit for name, node in self.nodes.items()}
        self.nodes[STAND_IN.quantity] = _optional_input(STAND_IN.quantity)

        # A formula may read what a later file defines, so all names are declared first.
        for file in files:
            for name, unit in file.declarations():
                self._declare(name, unit)
        if files[-1].is_library:
            self._declare_expected(files)

        self.exhibit = Presentation()
        if base:
            # It may name what only the bundled power chain defines; such an entry stays empty.
            self.exhibit = build_presentation(self._forgiving_resolver(base.file))

    def _forgiving_resolver(self, file: RuleFile) -> NameResolver:
        return NameResolver(file, self._units, self.vocabulary, LinkProblems())

    def _declare(self, name: Text, unit: str) -> None:
        if name in RESERVED or name in self._inputs:
            message = f"'{name}' is a built-in name or a device key"
            self.problems.add(message, "use another", name.place, "name")
            return
        dimension = self.vocabulary.dimension_of(name)
        if name in self._units:
            dimension = UNITS[self._units[name]].dimension
        self._units.setdefault(str(name), "")
        with self.problems.at(getattr(unit, "place", name.place), "unit"):
            check_unit(unit, dimension)
            self._units[name] = str(unit)

    def _declare_expected(self, files: Sequence[RuleFile]) -> None:
        for file in files:
            for name, unit in file.root.get("expects", {}).items():
                if name in self._units:
                    continue
                self._declare(name, unit)
                self.nodes[name] = _ExpectedQuantity(
                    name=name,
                    input=name,
                    meaning="left to the ruleset",
                    stated_unit=self._units[name],
                    optional=True,
                )

    def add(self, file: RuleFile) -> None:
        self._check_units(file)
        resolver = NameResolver(file, self._units, self.vocabulary, self.problems)
        self._add_quantities(file.root, resolver)
        self._add_routes(file.root, resolver)
        self._add_advice(file.root, resolver)
        self._add_market_rules(file.root, resolver)
        self._add_reporting(file.root, resolver)
        exhibit_resolver = self._forgiving_resolver(file) if file.is_keys else resolver
        self.exhibit |= build_presentation(exhibit_resolver)
        self.unused_inputs = frozenset(resolver.unused & exhibit_resolver.unused)

    def _check_units(self, file: RuleFile) -> None:
        # A name keeps one unit, so that a replacement cannot change what other files read.
        for name, unit in file.declarations():
            if unit in UNITS and self._units.get(name, unit) != unit and name not in self._inputs:
                message = f"'{name}' is in {unit} here and in {self._units[name]} elsewhere"
                self.problems.add(message, "give both one unit", name.place, "unit")

    def _add_quantities(self, root: Map, resolver: NameResolver) -> None:
        for name, entry in root.get("device_keys", {}).items():
            if "also_from" in entry and name in self.vocabulary.keys:
                self._check_also_from(self.vocabulary.keys[name], entry["also_from"])
        for name, entry in root.get("definitions", {}).items():
            if self._take_name(name, self._all_tiers, entry, resolver.file):
                self.nodes[name] = sections.build_definition(str(name), entry, resolver)
        for name, entry in root.get("grids", {}).items():
            if self._take_name(name, self._all_tiers, entry, resolver.file):
                self.nodes[name] = sections.build_grid(str(name), entry, resolver)
        for entry in root.get("tables", []):
            self._add_table(entry, resolver)

    def _add_routes(self, root: Map, resolver: NameResolver) -> None:
        if "routes" in root:
            self.routes = self._listed_routes(
                root["routes"], self._known_routes, sections.build_route, resolver
            )
        if "simultaneous" in root:
            self.group_routes = self._listed_routes(
                root["simultaneous"], self._known_group_routes, sections.build_group_route, resolver
            )

    def _add_advice(self, root: Map, resolver: NameResolver) -> None:
        """Add what a result says beside its verdict."""
        for entry in self._checked_for_repeats(root.get("cautions", [])):
            self.cautions[entry["id"]] = sections.build_caution(entry, resolver)
        if "next_steps" in root:
            steps = [sections.build_next_step(entry, resolver) for entry in root["next_steps"]]
            self.next_steps = tuple(steps)
        if "regions" in root:
            self.regions = tuple(map(sections.build_region, root["regions"]))
        if "power_caps" in root:
            self.power_caps = ()
            for entry in root["power_caps"]:
                self.power_caps += tuple(sections.build_power_caps(entry, resolver))

    def _add_market_rules(self, root: Map, resolver: NameResolver) -> None:
        if "tries" in root:
            self.options = ()
            for entry in root["tries"]:
                self.options += (sections.build_option(entry, resolver, self._all_tiers),)
        for entry in root.get("owed", []):
            self.owed += (sections.build_owed(entry, resolver),)

    def _add_reporting(self, root: Map, resolver: NameResolver) -> None:
        for unit in root.get("report_units", []):
            with self.problems.at(unit.place, "unit"):
                check_unit(unit)
                self.report_units += (str(unit),)
        for entry in root.get("slips", []):
            self.slips += (sections.build_common_error(entry, resolver),)
        self.values |= sections.build_values(root, resolver)
        if "tiers" in root:
            self.tiers = {str(tier): text.strip() for tier, text in root["tiers"].items()}
        wording = root.get("wording", {})
        if "pass" in wording:  # it outdates the kinds of pass that came before
            self.wording.pop("exempt", None)
            self.wording.pop("evaluated", None)
        for key, text in wording.items():
            self.wording[str(key)] = text.strip()

    def _take_name(self, name: Text, tiers: list[str], entry: Map, file: RuleFile) -> bool:
        """Record that a file defines a name in some tiers, and tell whether it may be defined.

        A name has one meaning for each tier, unless a file says whose meaning it replaces.
        """
        if name in RESERVED or name in self._inputs:
            return False
        for tier in tiers or [""]:
            earlier = self._defining_files.get((name, tier))
            if earlier and (earlier is file or entry.get("replaces") != earlier.id):
                remedy = "use another name"
                if earlier is not file:
                    remedy += f", or add 'replaces: {earlier.id}'"
                message = f"{earlier.ref} already defines '{name}'"
                self.problems.add(message, remedy, name.place, "name")
            self._defining_files[name, tier] = file
        return True

    def _check_also_from(self, key: Key, source: Text) -> None:
        if source not in self._units or UNITS[self._units[source]].dimension != key.dimension:
            message = f"nothing defines '{source}' as a {key.dimension}"
            raise InputError(Problem(message, suggest(source, self._units), source.place, "key"))
        self.problems.unchecked.append((Expression.of(source, self._units[source]), "number"))

    def _add_table(self, entry: Map, resolver: NameResolver) -> None:
        table = sections.build_table(entry, resolver, self._all_tiers)
        for name in entry["columns"]:
            if not self._take_name(name, list(table.rows), entry, resolver.file):
                continue
            earlier = self.nodes.get(name)
            tables_by_tier = dict(earlier.tables) if isinstance(earlier, LimitColumn) else {}
            for tier in table.rows:
                tables_by_tier[tier] = table
            self.nodes[name] = LimitColumn(str(name), self._units[name], tables_by_tier)

    def _checked_for_repeats(self, entries: list[Any]) -> Iterator[Any]:
        seen = set()
        for entry in entries:
            name = entry["id"] if isinstance(entry, Map) else entry
            if name in seen:
                self.problems.add(f"'{name}' is listed twice", "rename one", name.place, "name")
            seen.add(name)
            yield entry

    def _listed_routes(
        self,
        entries: list[Any],
        known: dict[str, AnyRoute],
        build: Callable[[Map, NameResolver, AnyRoute | None], AnyRoute],
        resolver: NameResolver,
    ) -> tuple[AnyRoute, ...]:
        """Return the routes of a list, which replaces the inherited one. A bare id inherits."""
        routes = []
        for entry in self._checked_for_repeats(entries):
            inherited = entry.get("extends") if isinstance(entry, Map) else entry
            if inherited and inherited not in known:
                message = f"no file under 'uses' has '{inherited}'"
                self.problems.add(message, suggest(inherited, known), inherited.place, "name")
            elif isinstance(entry, Map):
                known[entry["id"]] = build(entry, resolver, known.get(inherited or ""))
                routes.append(known[entry["id"]])
            else:
                routes.append(known[entry])
        return tuple(routes)
