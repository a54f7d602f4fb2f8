"""Checks what needs the whole linked ruleset: loops, kinds of value, references and limits."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from graphlib import CycleError, TopologicalSorter

from ..base.documents import Text
from ..base.errors import BadValueError, Place, suggest
from ..base.fields import read_cell
from ..base.typed_numbers import Notation
from ..base.units import UNITS
from ..formulas.syntax import Expression, Kind, KindChecker
from ..model.keys import DISTANCE, Key
from ..model.nodes import Definition, expressions_of, sources_of
from ..model.ruleset import Route, Ruleset
from .names import ROUTE_NAMES, LinkProblems

PLACEHOLDERS = ("device", "rules", "tier", "exposure", "distance")
_PASS_WORDINGS = ("pass", "exempt", "evaluated")
# "complies" and "compliant", but not "noncompliant" or "not compliant"
_COMPLIES = re.compile(r"complies|(?<!non)(?<!non-)(?<!not )compliant", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
MAX_CHAIN = 20
# The evaluator gives each of these a bit of one integer.
MAX_CAUTIONS = 50
MAX_MEASUREMENTS = 7
MAX_OWED = 32


def check_consistency(ruleset: Ruleset, problems: LinkProblems) -> None:
    """Add to `problems` whatever is wrong with the ruleset as a whole."""
    if _check_order(ruleset, problems):
        _check_kinds(ruleset, problems)
        _check_caution_count(ruleset, problems)
        _check_common_errors(ruleset, problems)
    _check_named_routes(ruleset, problems)
    _check_named_values(ruleset, problems)
    for route in ruleset.routes:
        _check_values_of_route(ruleset, route, problems)
    for file in ruleset.files:
        for key, text in file.root.get("wording", {}).items():
            _check_wording(key, text, problems)
        for name, text in file.root.get("exhibit", {}).get("conclusions", {}).items():
            _check_wording(f"the caution {name}", text, problems)
    if len(ruleset.owed) > MAX_OWED:
        message = f"over the limit of {MAX_OWED} required tests"
        problems.add(message, "merge some", ruleset.file.root.place, "schema")
    for section in _missing_sections(ruleset):
        remedy = "add them, take them from 'uses', or write 'kind: library'"
        problems.add(f"{ruleset.ref} has no {section}", remedy, ruleset.file.root.place, "schema")


def _missing_sections(ruleset: Ruleset) -> Iterator[str]:
    if ruleset.file.is_library:
        return
    if not ruleset.tiers:
        yield "tiers"
    if ruleset.file.is_market and not ruleset.options:
        yield "tries"
    if not ruleset.file.is_market and not ruleset.routes:
        yield "routes"


def _check_wording(key: str, text: Text, problems: LinkProblems) -> None:
    with problems.at(text.place, "wording"):
        if key == "least_separation":
            read_cell(DISTANCE, text, None, Notation())
        claims_compliance = _COMPLIES.search(text)
        if claims_compliance and key not in _PASS_WORDINGS:
            message = f"the wording for {key} says '{claims_compliance[0]}'"
            raise BadValueError(message, "use that wording only for a pass")
        for name in _PLACEHOLDER.findall(text):
            if name not in PLACEHOLDERS:
                raise BadValueError(f"nothing fills in {{{name}}}", suggest(name, PLACEHOLDERS))


def _check_order(ruleset: Ruleset, problems: LinkProblems) -> bool:
    """Tell whether every quantity can be computed, with no loop and no chain that is too long."""
    sources = {}
    for name, node in ruleset.nodes.items():
        sources[name] = {source.quantity for source in sources_of(node)}

    def place_of(name: str) -> Place:
        expressions = expressions_of(ruleset.nodes[name])
        return expressions[0].place if expressions else ruleset.file.root.place

    depth: dict[str, int] = {}
    try:
        for name in TopologicalSorter(sources).static_order():
            depth[name] = 1 + max((depth[source] for source in sources[name]), default=0)
            if depth[name] > MAX_CHAIN:
                message = f"'{name}' ends a chain of definitions over the limit of {MAX_CHAIN}"
                problems.add(message, "merge some of them", place_of(name), "expression")
                return False
    except CycleError as error:
        _, loop = error.args
        message = f"definitions refer to each other in a loop: {' -> '.join(loop)}"
        problems.add(message, "define one without the others", place_of(loop[0]), "expression")
        return False
    return True


def _check_kinds(ruleset: Ruleset, problems: LinkProblems) -> None:
    """Check that numbers, conditions and words are each used only where they belong."""

    def checker_for(expression: Expression) -> KindChecker:
        def kind_of(name: str) -> Kind:
            binding = expression.bindings.get(name)
            return kind_of_quantity(binding.quantity) if binding else ROUTE_NAMES[name]

        def words_of(name: str) -> tuple[str, ...]:
            node = ruleset.nodes[expression.bindings[name].quantity]
            return node.words if isinstance(node, Key) else ()

        return KindChecker(kind_of, words_of)

    @cache
    def kind_of_quantity(name: str) -> Kind:
        node = ruleset.nodes[name]
        if isinstance(node, Key) and node.words:
            return "word"
        if isinstance(node, Definition):
            with problems.at(node.expression.place, "expression"):
                checker = checker_for(node.expression)
                kind = checker.kind(node.expression.tree)
                if node.unit or kind == "word":
                    checker.require(node.expression.tree, "number")
                return kind
        return "number"

    for name in ruleset.nodes:
        kind_of_quantity(name)
    for expression, kind in problems.unchecked:
        with problems.at(expression.place, "expression"):
            checker_for(expression).require(expression.tree, kind)


def _check_common_errors(ruleset: Ruleset, problems: LinkProblems) -> None:
    """Check that no formula under this file's `slips` rests on the definition that it replaces."""
    for common_error in ruleset.slips:
        for name, formula in common_error.instead.items():
            is_in_this_file = formula.place.file == ruleset.file.document.name
            if not (is_in_this_file and isinstance(ruleset.nodes.get(name), Definition)):
                continue
            if name in ruleset.behind(formula.bindings.values()):
                message = f"this formula depends on the '{name}' that it replaces"
                problems.add(message, "write the whole formula", formula.place, "expression")


def _check_caution_count(ruleset: Ruleset, problems: LinkProblems) -> None:
    most_unconfirmed = 0
    for tier in ruleset.tiers:
        most_unconfirmed = max(most_unconfirmed, len(set(ruleset.unconfirmed(tier).values())))
    count = len(ruleset.cautions) + len(ruleset.power_caps) + most_unconfirmed
    if count > MAX_CAUTIONS:
        message = f"over the limit of {MAX_CAUTIONS} cautions, power caps and unconfirmed sources"
        problems.add(message, "merge some of them", ruleset.file.root.place, "schema")
    if len(ruleset.measurements) + count > MAX_MEASUREMENTS + MAX_CAUTIONS:
        message = f"over the limit of {MAX_MEASUREMENTS + MAX_CAUTIONS} cautions and measurements"
        problems.add(message, "declare fewer", ruleset.file.root.place, "schema")


def _require(
    ruleset: Ruleset, name: str, known: Collection[str], what: str, problems: LinkProblems
) -> None:
    if name not in known:
        place = getattr(name, "place", ruleset.file.root.place)
        problems.add(f"{ruleset.ref} has no {what} '{name}'", suggest(name, known), place, "name")


def _check_named_routes(ruleset: Ruleset, problems: LinkProblems) -> None:
    # Only this file is checked: an inherited sum or caution may name a route that it leaves out.
    root = ruleset.file.root
    route_ids = [route.id for route in ruleset.routes]
    for entry in root.get("simultaneous", []):
        if isinstance(entry, str):
            continue
        for total in entry.get("sums", []):
            for route_id in total["terms"]:
                _require(ruleset, route_id, route_ids, "method", problems)
    for route in ruleset.group_routes:
        if len({total.name for total in route.sums}) < len(route.sums):
            message = f"two sums of {route.id} have one name"
            problems.add(message, "give each its own 'name'", route.place, "name")
    for caution in root.get("cautions", []):
        for route_id in caution.get("routes", []):
            _require(ruleset, route_id, route_ids, "method", problems)


def _check_named_values(ruleset: Ruleset, problems: LinkProblems) -> None:
    root = ruleset.file.root
    if "regions" in root:
        for region in ruleset.regions:
            for name in (region.value, region.limit, region.start, region.end):
                if name:
                    _require(ruleset, name, ruleset.value_units, "value", problems)
    for column in root.get("exhibit", {}).get("columns", {}).values():
        if "value" in column and not ruleset.file.is_library:
            _require(ruleset, column["value"], ruleset.value_units, "value", problems)
        for name in column.get("product_of", ()):
            _require(ruleset, name, ruleset.exhibit.columns, "column", problems)


def _check_values_of_route(ruleset: Ruleset, route: Route, problems: LinkProblems) -> None:
    def require_one_dimension(name: str, one: str, other: str) -> None:
        if UNITS[one].dimension != UNITS[other].dimension:
            message = f"'{name}' mixes {one or 'a number'} and {other or 'a number'}"
            problems.add(message, "keep to one dimension", route.place, "unit")

    for name in (*route.compares, *route.shows):
        _require(ruleset, name, [*ruleset.values, *route.values], "value", problems)
    units = ruleset.value_units
    for name, binding in route.values.items():
        require_one_dimension(name, binding.unit, units[name])
    if route.compares and all(name in units for name in route.compares):
        require_one_dimension("compares", units[route.compares[0]], units[route.compares[1]])
