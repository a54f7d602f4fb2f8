"""Joins a rule file and all that it uses into one ruleset."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import combinations
from typing import Any, TypeVar

from ..base.documents import Map, Text
from ..base.errors import InputError, Problem, suggest
from ..base.units import UNITS, check_unit
from ..formulas.syntax import Binding, Expression
from ..model.keys import Key
from ..model.market import MarketOption, OwedRule
from ..model.presentation import Presentation
from ..model.rulefile import KEYS_REF, RuleFile, combined_sha256, split_revision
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
from .consistency import check_consistency
from .dates import effective_of
from .keys import ENGINE_KEYS, declare_keys
from .locations import bundled
from .names import RESERVED, STAND_IN, LinkProblems, NameResolver
from .presentation import build_presentation

MAX_USES_DEPTH = 20
Finder = Callable[[str, RuleFile], RuleFile | None]  # from a name under `uses`, and its file
AnyWay = TypeVar("AnyWay", bound=BaseRoute)


def gather(file: RuleFile, find: Finder) -> list[RuleFile]:
    """A file's whole `uses`, each before those that use it, and last the file itself."""
    ordered: list[RuleFile] = []

    def visit(current: RuleFile, chain: list[str]) -> None:
        if current.problems:
            raise InputError(*current.problems)
        for name in current.uses:
            ref, place = split_revision(name)[0], getattr(name, "place", current.root.place)
            if ref in chain or len(chain) > MAX_USES_DEPTH:
                fault = "forms a loop" if ref in chain else f"is over {MAX_USES_DEPTH} deep"
                message = f"'uses' {fault}: {' -> '.join([*chain, ref])}"
                raise InputError(Problem(message, "remove one of these", place, "uses-cycle"))
            if (used := find(name, current)) is None:
                remedy = "write ID@VERSION from 'rfcomply rules list', or add --rules DIR"
                raise InputError(Problem(f"'{name}' is not found", remedy, place, "uses"))
            if used not in ordered:
                visit(used, [*chain, ref])
        ordered.append(current)

    visit(file, [file.ref])
    return ordered


def among(files: Mapping[str, RuleFile]) -> Finder:
    """For files that are already chosen, by ID@VERSION."""
    return lambda name, _: files.get(split_revision(name)[0])


def link(files: list[RuleFile], keys: RuleFile | None = None) -> Ruleset:
    """From what `gather` gives."""
    return _link(tuple(files), keys)


@lru_cache(maxsize=128)
def _link(files: tuple[RuleFile, ...], keys: RuleFile | None) -> Ruleset:
    file = files[-1]
    for one, other in combinations(files, 2):
        if one.ref == other.ref:
            message = f"{file.ref} depends on both {one.document.name} and {other.document.name}"
            remedy = f"use one revision of {one.ref} throughout"
            raise InputError(Problem(message, remedy, file.root.key_place("uses"), "uses"))
    linker = _Linker(files, keys)
    for item in files:
        linker.add(item)
    root = file.root
    ruleset = Ruleset(
        id=file.id,
        version=file.version,
        revision=file.revision,
        sha256=combined_sha256(files),
        title=str(root["title"]),
        cite=str(root["cite"]),
        evidence=str(root["evidence"]),
        effective=effective_of(file),
        tiers=linker.tiers,
        vocabulary=linker.vocabulary,
        nodes=linker.nodes,
        values=linker.values,
        report_units=linker.report_units,
        routes=linker.routes,
        group_routes=linker.group_routes,
        cautions=tuple(linker.cautions.values()),
        next_steps=linker.next_steps,
        wording=linker.wording,
        slips=linker.slips,
        files=files,
        unused_inputs=linker.unused_inputs,
        options=linker.options,
        owed=linker.owed,
        regions=linker.regions,
        power_caps=linker.power_caps,
        exhibit=linker.exhibit,
    )
    if keys or not all(item.is_validated for item in files):
        check_consistency(ruleset, linker.findings)
    if linker.findings.problems:
        raise InputError(*linker.findings.problems)
    return ruleset


@cache
def _linked_alone(file: RuleFile) -> Ruleset:
    return link(gather(file, among({})))


def base_keys() -> Ruleset:
    """The keys that every rule file may read without declaring them."""
    return _linked_alone(bundled(KEYS_REF.partition("@")[0])[0])


def _unset(name: str, words: tuple[str, ...] = ()) -> Key:
    return Key(name=name, input=name, meaning=name, words=words, optional=True)


class _Expected(Key):
    """In a library, what the ruleset will define."""

    @property
    def unit(self) -> str:
        return self.stated_unit


class _Linker:
    """Takes files in order. Later ones add to earlier ones, or replace them by name."""

    def __init__(self, files: Sequence[RuleFile], keys: RuleFile | None) -> None:
        self.findings = LinkProblems()
        self.all_tiers = list(dict.fromkeys(str(t) for f in files for t in f.root.get("tiers", {})))
        base = (
            None if any(file.is_keys for file in files) else _linked_alone(keys or base_keys().file)
        )
        self.vocabulary, self.slips = (base.vocabulary, base.slips) if base else (ENGINE_KEYS, ())
        lasting = self.vocabulary.keys
        for file in files:
            self.vocabulary = declare_keys(file, self.vocabulary, lasting, self.findings)
        self.inputs = self.vocabulary.inputs
        self.nodes: dict[str, Node] = {
            **self.inputs,
            TIER: _unset(TIER, words=tuple(self.all_tiers)),
        }
        self.units = {name: node.unit for name, node in self.nodes.items()}
        self.nodes[STAND_IN.quantity] = _unset(STAND_IN.quantity)
        self.owners: dict[tuple[str, str], RuleFile] = {}
        self.tiers: dict[str, str] = {}
        self.values: dict[str, Binding] = {}
        self.report_units: tuple[str, ...] = ()
        self.known_routes: dict[str, Route] = {}
        self.known_group_routes: dict[str, GroupRoute] = {}
        self.routes: tuple[Route, ...] = ()
        self.group_routes: tuple[GroupRoute, ...] = ()
        self.cautions: dict[str, CautionRule] = {}
        self.next_steps: tuple[NextStep, ...] = ()
        self.options: tuple[MarketOption, ...] = ()
        self.owed: tuple[OwedRule, ...] = ()
        self.regions: tuple[Region, ...] = ()
        self.power_caps: tuple[PowerCap, ...] = ()
        self.wording: dict[str, str] = {}
        self.unused_inputs: frozenset[str] = frozenset()
        for file in files:
            for name, unit in file.declarations():
                self.declare(name, unit)
        if files[-1].is_library:
            for name, unit in (i for f in files for i in f.root.get("expects", {}).items()):
                if name not in self.units:
                    self.declare(name, unit)
                    self.nodes[name] = _Expected(
                        name=name,
                        input=name,
                        meaning="left to the ruleset",
                        stated_unit=self.units[name],
                        optional=True,
                    )
        self.exhibit = Presentation()
        if base:
            # It may name what only the bundled power chain defines; such an entry stays empty.
            names = NameResolver(base.file, self.units, self.vocabulary, LinkProblems())
            self.exhibit = build_presentation(names)

    def declare(self, name: Text, unit: str) -> None:
        if name in RESERVED or name in self.inputs:
            self.findings.add(
                f"'{name}' is a built-in name or a device key", "use another", name.place, "name"
            )
            return
        earlier = UNITS[self.units[name]].dimension if name in self.units else None
        self.units.setdefault(str(name), "")
        with self.findings.at(getattr(unit, "place", name.place), "unit"):
            check_unit(unit, earlier or self.vocabulary.dimension_of(name))
            self.units[name] = str(unit)

    def claim(self, name: Text, tiers: list[str], entry: Map, file: RuleFile) -> bool:
        """A name has one meaning for each tier, unless a file says whose it replaces."""
        if name in RESERVED or name in self.inputs:
            return False
        for tier in tiers or [""]:
            owner = self.owners.get((name, tier))
            if owner and (owner is file or entry.get("replaces") != owner.id):
                remedy = "use another name" + (
                    "" if owner is file else f", or add 'replaces: {owner.id}'"
                )
                self.findings.add(
                    f"{owner.ref} already defines '{name}'", remedy, name.place, "name"
                )
            self.owners[name, tier] = file
        return True

    def add(self, file: RuleFile) -> None:
        root = file.root
        # A name keeps one unit, so that a replacement cannot change what other files read.
        for name, unit in file.declarations():
            if unit in UNITS and self.units.get(name, unit) != unit and name not in self.inputs:
                message = f"'{name}' is in {unit} here and in {self.units[name]} elsewhere"
                self.findings.add(message, "give both one unit", name.place, "unit")
        names = NameResolver(file, self.units, self.vocabulary, self.findings)
        for name, entry in root.get("device_keys", {}).items():
            if "also_from" in entry and name in self.vocabulary.keys:
                self.check_source(self.vocabulary.keys[name], entry["also_from"])
        for name, entry in root.get("definitions", {}).items():
            if self.claim(name, self.all_tiers, entry, file):
                self.nodes[name] = sections.build_definition(str(name), entry, names)
        for name, entry in root.get("grids", {}).items():
            if self.claim(name, self.all_tiers, entry, file):
                self.nodes[name] = sections.build_grid(str(name), entry, names)
        for entry in root.get("tables", []):
            self.add_table(entry, names)
        if "routes" in root:
            self.routes = self.ways(root["routes"], self.known_routes, sections.build_route, names)
        if "simultaneous" in root:
            listed, build = root["simultaneous"], sections.build_group_route
            self.group_routes = self.ways(listed, self.known_group_routes, build, names)
        for entry in self.distinct(root.get("cautions", [])):
            self.cautions[entry["id"]] = sections.build_caution(entry, names)
        if "next_steps" in root:
            self.next_steps = tuple(sections.build_next_step(e, names) for e in root["next_steps"])
        if "regions" in root:
            self.regions = tuple(map(sections.build_region, root["regions"]))
        if "power_caps" in root:
            self.power_caps = ()
            for entry in root["power_caps"]:
                self.power_caps += tuple(sections.build_power_caps(entry, names))
        if "tries" in root:
            self.options = tuple(
                sections.build_option(e, names, self.all_tiers) for e in root["tries"]
            )
        self.owed += tuple(sections.build_owed(entry, names) for entry in root.get("owed", []))
        for unit in root.get("report_units", []):
            with self.findings.at(unit.place, "unit"):
                check_unit(unit)
                self.report_units += (str(unit),)
        self.slips += tuple(sections.build_slip(e, names) for e in root.get("slips", []))
        self.values |= sections.build_values(root, names)
        self.tiers = {str(k): v.strip() for k, v in root.get("tiers", self.tiers).items()}
        if "pass" in root.get("wording", {}):  # it outdates the kinds of pass that came before
            self.wording = {
                k: v for k, v in self.wording.items() if k not in ("exempt", "evaluated")
            }
        self.wording |= {str(key): text.strip() for key, text in root.get("wording", {}).items()}
        own = (
            NameResolver(file, self.units, self.vocabulary, LinkProblems())
            if file.is_keys
            else names
        )
        self.exhibit |= build_presentation(own)
        self.unused_inputs = frozenset(names.unused & own.unused)

    def check_source(self, key: Key, source: Text) -> None:
        if source not in self.units or UNITS[self.units[source]].dimension != key.dimension:
            message = f"nothing defines '{source}' as a {key.dimension}"
            raise InputError(Problem(message, suggest(source, self.units), source.place, "key"))
        self.findings.unchecked.append((Expression.of(source, self.units[source]), "number"))

    def add_table(self, entry: Map, names: NameResolver) -> None:
        table = sections.build_table(entry, names, self.all_tiers)
        for name in entry["columns"]:
            if self.claim(name, list(table.rows), entry, names.file):
                earlier = self.nodes.get(name)
                tables = earlier.tables if isinstance(earlier, LimitColumn) else {}
                merged = tables | dict.fromkeys(table.rows, table)
                self.nodes[name] = LimitColumn(str(name), self.units[name], merged)

    def distinct(self, entries: list[Any]) -> Iterator[Any]:
        seen = set()
        for entry in entries:
            name = entry["id"] if isinstance(entry, Map) else entry
            if name in seen:
                self.findings.add(f"'{name}' is listed twice", "rename one", name.place, "name")
            seen.add(name)
            yield entry

    def ways(
        self,
        entries: list[Any],
        known: dict[str, AnyWay],
        build: Callable[[Map, NameResolver, AnyWay | None], AnyWay],
        names: NameResolver,
    ) -> tuple[AnyWay, ...]:
        """A list replaces the inherited one; a bare id in it keeps that inherited entry."""
        listed = []
        for entry in self.distinct(entries):
            inherited = entry.get("extends") if isinstance(entry, Map) else entry
            if inherited and inherited not in known:
                message = f"no file under 'uses' has '{inherited}'"
                self.findings.add(message, suggest(inherited, known), inherited.place, "name")
            elif isinstance(entry, Map):
                known[entry["id"]] = build(entry, names, known.get(inherited or ""))
                listed.append(known[entry["id"]])
            else:
                listed.append(known[entry])
        return tuple(listed)
