"""Checks that need the whole linked ruleset: circles, kinds and references."""

import re
from collections.abc import Iterable
from functools import cache
from graphlib import CycleError, TopologicalSorter

from ..base.documents import Text
from ..base.errors import BadValueError, Place, suggest
from ..base.fields import read_cell
from ..base.typed_numbers import Notation
from ..base.units import UNITS
from ..formulas.syntax import Expression, Kind, KindChecker
from ..model.keys import DISTANCE, Key
from ..model.ruleset import Definition, Ruleset, expressions_of, sources_of
from .names import ROUTE_NAMES, LinkProblems

PLACEHOLDERS = ("device", "rules", "tier", "exposure", "distance")
_COMPLIES = re.compile(r"complies|(?<!non)(?<!non-)(?<!not )compliant", re.IGNORECASE)
MAX_CHAIN = 20
# The evaluator gives each of these a bit of one integer.
MAX_CAUTIONS, MAX_MEASUREMENTS, MAX_OWED = 50, 7, 32


def check_consistency(ruleset: Ruleset, findings: LinkProblems) -> None:
    if _check_order(ruleset, findings):
        _check_kinds(ruleset, findings)
        _check_caution_count(ruleset, findings)
        _check_own_slips(ruleset, findings)
    _check_references(ruleset, findings)
    for file in ruleset.files:
        _check_wording(file.root.get("wording", {}).items(), findings)
        conclusions = file.root.get("exhibit", {}).get("conclusions", {})
        _check_wording(
            ((f"the caution {name}", text) for name, text in conclusions.items()), findings
        )
    ways = {"tries": ruleset.options} if ruleset.file.is_market else {"routes": ruleset.routes}
    if len(ruleset.owed) > MAX_OWED:
        findings.add(
            f"over the limit of {MAX_OWED} required tests",
            "merge some",
            ruleset.file.root.place,
            "schema",
        )
    for section, entries in (
        {} if ruleset.file.is_library else {"tiers": ruleset.tiers} | ways
    ).items():
        if not entries:
            remedy = "add them, take them from 'uses', or write 'kind: library'"
            findings.add(
                f"{ruleset.ref} has no {section}", remedy, ruleset.file.root.place, "schema"
            )


def _check_wording(wording: Iterable[tuple[str, Text]], findings: LinkProblems) -> None:
    for key, text in wording:
        with findings.at(text.place, "wording"):
            if key == "least_separation":
                read_cell(DISTANCE, text, None, Notation())
            if key not in ("pass", "exempt", "evaluated") and (found := _COMPLIES.search(text)):
                raise BadValueError(
                    f"the wording for {key} says '{found[0]}'", "use that wording only for a pass"
                )
            for name in set(re.findall(r"\{(\w+)\}", text)) - set(PLACEHOLDERS):
                raise BadValueError(f"nothing fills in {{{name}}}", suggest(name, PLACEHOLDERS))


def _check_order(ruleset: Ruleset, findings: LinkProblems) -> bool:
    sources = {name: {b.quantity for b in sources_of(n)} for name, n in ruleset.nodes.items()}

    def place(name: str) -> Place:
        return next((e.place for e in expressions_of(ruleset.nodes[name])), ruleset.file.root.place)

    depth: dict[str, int] = {}
    try:
        for name in TopologicalSorter(sources).static_order():
            depth[name] = 1 + max((depth[source] for source in sources[name]), default=0)
            if depth[name] > MAX_CHAIN:
                message = f"'{name}' ends a chain of definitions over the limit of {MAX_CHAIN}"
                findings.add(message, "merge some of them", place(name), "expression")
                return False
    except CycleError as error:
        circle = error.args[1]
        message = f"definitions refer to each other in a loop: {' -> '.join(circle)}"
        findings.add(message, "define one without the others", place(circle[0]), "expression")
        return False
    return True


def _check_kinds(ruleset: Ruleset, findings: LinkProblems) -> None:
    def checker(expression: Expression) -> KindChecker:
        def kind_of(name: str) -> Kind:
            bound = expression.bindings.get(name)
            return quantity_kind(bound.quantity) if bound else ROUTE_NAMES[name]

        def words_of(name: str) -> tuple[str, ...]:
            return getattr(ruleset.nodes[expression.bindings[name].quantity], "words", ())

        return KindChecker(kind_of, words_of)

    @cache
    def quantity_kind(name: str) -> Kind:
        node = ruleset.nodes[name]
        if isinstance(node, Key) and node.words:
            return "word"
        if isinstance(node, Definition):
            with findings.at(node.expression.place, "expression"):
                check = checker(node.expression)
                kind = check.kind(node.expression.tree)
                if node.unit or kind == "word":
                    check.require(node.expression.tree, "number")
                return kind
        return "number"

    for name in ruleset.nodes:
        quantity_kind(name)
    for expression, kind in findings.unchecked:
        with findings.at(expression.place, "expression"):
            checker(expression).require(expression.tree, kind)


def _check_own_slips(ruleset: Ruleset, findings: LinkProblems) -> None:
    for name, formula in (item for slip in ruleset.slips for item in slip.instead.items()):
        is_own = formula.place.file == ruleset.file.document.name
        is_defined = is_own and isinstance(ruleset.nodes.get(name), Definition)
        if is_defined and name in ruleset.behind(formula.bindings.values()):
            message = f"this formula depends on the '{name}' that it replaces"
            findings.add(message, "write the whole formula", formula.place, "expression")


def _check_caution_count(ruleset: Ruleset, findings: LinkProblems) -> None:
    sources = (set(ruleset.unconfirmed(tier).values()) for tier in ruleset.tiers)
    count = len(ruleset.cautions) + len(ruleset.power_caps) + max(map(len, sources), default=0)
    if count > MAX_CAUTIONS:
        message = f"over the limit of {MAX_CAUTIONS} cautions, power caps and unconfirmed sources"
        findings.add(message, "merge some of them", ruleset.file.root.place, "schema")
    if len(ruleset.measurements) + count > MAX_MEASUREMENTS + MAX_CAUTIONS:
        message = f"over the limit of {MAX_MEASUREMENTS + MAX_CAUTIONS} cautions and measurements"
        findings.add(message, "declare fewer", ruleset.file.root.place, "schema")


def _check_references(ruleset: Ruleset, findings: LinkProblems) -> None:
    def require(name: str, known: list[str], what: str) -> None:
        if name not in known:
            place = getattr(name, "place", ruleset.file.root.place)
            findings.add(
                f"{ruleset.ref} has no {what} '{name}'", suggest(name, known), place, "name"
            )

    route_ids = [route.id for route in ruleset.routes]
    # An inherited sum or caution may name a route that this ruleset leaves out.
    for group in ruleset.file.root.get("simultaneous", []):
        for total in [] if isinstance(group, str) else group.get("sums", []):
            for route_id in total["terms"]:
                require(route_id, route_ids, "method")
    for group in ruleset.group_routes:
        if len({total.name for total in group.sums}) < len(group.sums):
            findings.add(
                f"two sums of {group.id} have one name",
                "give each its own 'name'",
                group.place,
                "name",
            )
    for caution in ruleset.file.root.get("cautions", []):
        for route_id in caution.get("routes", []):
            require(route_id, route_ids, "method")
    for region in ruleset.regions if "regions" in ruleset.file.root else ():
        for name in filter(None, region[1:]):
            require(name, list(ruleset.value_units), "value")
    for column in ruleset.file.root.get("exhibit", {}).get("columns", {}).values():
        if "value" in column and not ruleset.file.is_library:
            require(column["value"], list(ruleset.value_units), "value")
        for name in column.get("product_of", ()):
            require(name, list(ruleset.exhibit.columns), "column")
    for route in ruleset.routes:
        for name in (*route.compares, *route.shows):
            require(name, [*ruleset.values, *route.values], "value")
        units = ruleset.value_units
        pairs = [(name, binding.unit, units[name]) for name, binding in route.values.items()]
        if route.compares and all(name in units for name in route.compares):
            pairs.append(("compares", units[route.compares[0]], units[route.compares[1]]))
        for name, one, other in pairs:
            if UNITS[one].dimension != UNITS[other].dimension:
                message = f"'{name}' mixes {one or 'a number'} and {other or 'a number'}"
                findings.add(message, "keep to one dimension", route.place, "unit")
