"""Builds each part of a rule file, once the schema has accepted its shape."""

import ast
import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

from ..base.documents import Map, Text
from ..base.errors import BadValueError, suggest
from ..base.units import check_unit
from ..formulas.syntax import Binding, Expression
from ..model.limits import Axis, LimitGrid, LimitRow, LimitTable, parse_band
from ..model.market import Condition, MarketOption, OwedRule
from ..model.ruleset import (
    TIER,
    BaseRoute,
    CautionRule,
    CommonError,
    Definition,
    GroupRoute,
    NextStep,
    PowerCap,
    Region,
    Route,
    Sum,
)
from .names import STAND_IN, NameResolver

_NO_FIGURE = "-"


def build_definition(name: str, entry: Map, resolver: NameResolver) -> Definition:
    unit = resolver.units[name]
    expression = resolver.expression(entry["formula"], None, unit)
    cite, evidence = _cite_and_evidence(entry, resolver)
    return Definition(name, unit, expression, entry.get("meaning", ""), cite, evidence)


def _cite_and_evidence(entry: Map, resolver: NameResolver) -> tuple[str, str]:
    """Return the citation and its evidence level: those of the entry, or else of the file."""
    root = resolver.file.root
    return str(entry.get("cite", root["cite"])), str(entry.get("evidence", root["evidence"]))


def _bind(name: Text, resolver: NameResolver) -> Binding:
    with resolver.problems.at(name.place, "expression"):
        binding = resolver.bind(name)
        resolver.expression(name, "number", binding.unit)
        return binding
    return STAND_IN


def plain_number(text: Text, resolver: NameResolver) -> float:
    with resolver.problems.at(text.place, "table"):
        with suppress(ValueError):
            if math.isfinite(float(text)):
                return float(text)
        raise BadValueError(f"'{text}' is not a number", "write a plain number, as in 2.5")
    return math.nan


def _check_keys(entry: Map, known: list[str], what: str, resolver: NameResolver) -> None:
    for key in entry:
        if key not in known:
            place = entry.key_place(key)
            resolver.problems.add(f"unknown {what} '{key}'", suggest(key, known), place, "table")


def build_table(entry: Map, resolver: NameResolver, tiers: list[str]) -> LimitTable:
    columns = {str(name): str(unit) for name, unit in entry["columns"].items()}
    _check_keys(entry.get("column_evidence", Map()), list(columns), "column", resolver)
    _check_keys(entry["rows"], tiers, "tier", resolver)
    rows_by_tier = {}
    for tier, entries in entry["rows"].items():
        rows = [_row(row, entry["by"], columns, resolver) for row in entries]
        rows_by_tier[str(tier)] = tuple(row for row in rows if row)
    key = _bind(entry["by"], resolver)
    columns_differ = 0.0
    if "columns_differ" in entry:
        columns_differ = plain_number(entry["columns_differ"], resolver)
    cite, evidence = _cite_and_evidence(entry, resolver)
    return LimitTable(
        id=str(entry["id"]),
        title=str(entry.get("title", cite)),
        cite=cite,
        evidence=evidence,
        column_evidence=entry.get("column_evidence", {}),
        key_name=str(entry["by"]),
        key=key,
        edges=entry.get("edges", "stricter"),
        columns=columns,
        rows=rows_by_tier,
        place=entry.place,
        columns_differ=columns_differ,
    )


def _row(entry: Map, key: str, columns: dict[str, str], resolver: NameResolver) -> LimitRow | None:
    _check_keys(entry, [key, *columns, "mark", "jump"], "column", resolver)
    _check_keys(entry.get("jump", Map()), list(columns), "column", resolver)
    cells = {}
    for name, unit in columns.items():
        if entry.get(name, _NO_FIGURE) != _NO_FIGURE:
            cells[name] = resolver.expression(entry[name], "number", unit)
    jumps = {
        str(name): plain_number(step, resolver) for name, step in entry.get("jump", {}).items()
    }
    with resolver.problems.at(entry.place_of(key), "table"):
        if key not in entry:
            raise BadValueError("the row has no band", f"add '{key}: 30 to 300'")
        return LimitRow(parse_band(entry[key]), cells, "mark" in entry, jumps, entry.place)
    return None


def build_grid(name: str, entry: Map, resolver: NameResolver) -> LimitGrid:
    down, across = _axis(entry["down"], resolver), _axis(entry["across"], resolver)
    lines = entry["figures"]
    if len(lines) != len(down.points):
        remedy = f"give {len(down.points)}, one for each point of 'down'"
        resolver.problems.add(f"{len(lines)} rows of values", remedy, lines.place, "table")
    for line in lines:
        if len(line) != len(across.points):
            remedy = f"give {len(across.points)}, one for each point of 'across'"
            resolver.problems.add(f"{len(line)} values in this row", remedy, line.place, "table")
    figures = []
    for line in lines:
        figures.append(tuple(plain_number(cell, resolver) for cell in line))
    cite, evidence = _cite_and_evidence(entry, resolver)
    places = tuple(line.place for line in lines)
    title = str(entry.get("title", cite))
    return LimitGrid(
        name,
        resolver.units[name],
        title,
        cite,
        evidence,
        (down, across),
        tuple(figures),
        places,
        entry.place,
    )


def _axis(entry: Map, resolver: NameResolver) -> Axis:
    points = tuple(plain_number(point, resolver) for point in entry["points"])
    if any(low >= high for low, high in pairwise(points)):
        place = entry.key_place("points")
        resolver.problems.add(
            "the points are not in rising order", "put them in rising order", place, "table"
        )
    beyond = entry.get("holds", [])
    key = _bind(entry["by"], resolver)
    return Axis(
        str(entry["by"]), key, points, entry["between"], "below" in beyond, "above" in beyond
    )


def build_values(entry: Map, resolver: NameResolver) -> dict[str, Binding]:
    """Return the reported values, from a list of names or of `{reported name: quantity}`."""
    values = {}
    for listed in entry.get("values", []):
        quantities = listed if isinstance(listed, Map) else {listed: listed}
        for name, quantity in quantities.items():
            binding = _bind(quantity, resolver)
            values[str(name)] = binding
            with resolver.problems.at(quantity.place, "unit"):
                check_unit(binding.unit, resolver.vocabulary.dimension_of(name))
    return values


def _conditions(entry: Map, resolver: NameResolver) -> tuple[Condition, ...]:
    conditions = []
    for condition in entry.get("when", []):
        test = resolver.expression(condition["test"], "condition")
        conditions.append(Condition(test, condition["otherwise"].strip()))
    return tuple(conditions)


def _common_fields(entry: Map, resolver: NameResolver, base: BaseRoute | None) -> dict[str, Any]:
    """Return the fields of a route: what the entry says, over what it `extends`."""
    cite, evidence = _cite_and_evidence(entry, resolver)
    fields: dict[str, Any] = {"title": str(entry["id"]), "cite": cite, "evidence": evidence}
    fields["conditions"] = ()
    if base:
        fields.update(vars(base))
    for key in ("id", "kind", "title", "cite", "evidence"):
        if key in entry:
            fields[key] = str(entry[key])
    fields["conditions"] += _conditions(entry, resolver)  # these add up
    if "passes" in entry:
        fields["passes"] = resolver.expression(entry["passes"], "condition", in_route=True)
        fields["bound"] = _bound_of(fields["passes"], resolver)
    return fields | {"place": entry.place}


def _bound_of(passes: Expression, resolver: NameResolver) -> float:
    """Return the number in a pass test such as `ratio <= 1`."""
    match passes.tree:
        case ast.Compare(
            left=ast.Name(id="ratio"),
            ops=[ast.Lt() | ast.LtE()],
            comparators=[ast.Constant(value=int(bound) | float(bound))],
        ) if bound < 1e300:
            return float(bound)
    if passes.text:
        remedy = "write 'ratio <= 1' or 'ratio < 1', and put all else in the ratio"
        resolver.problems.add("this is not a pass test", remedy, passes.place, "expression")
    return math.nan


def build_route(entry: Map, resolver: NameResolver, base: Route | None) -> Route:
    fields: dict[str, Any] = {"values": {}, "compares": (), "shows": (), "gives_way": None}
    fields |= _common_fields(entry, resolver, base)
    fields["values"] = fields["values"] | build_values(entry, resolver)
    for key in ("compares", "shows"):
        if key in entry:
            fields[key] = tuple(entry[key])
    if "ratio" in entry:
        fields["ratio"] = resolver.expression(entry["ratio"], "number")
    if "gives_way" in entry:
        fields["gives_way"] = resolver.expression(entry["gives_way"], "condition")
        if fields["kind"] != "measurement":
            place = entry.key_place("gives_way")
            resolver.problems.add(
                "only a measurement can have 'gives_way'", "use 'when'", place, "schema"
            )
    return Route(**fields)


def build_group_route(entry: Map, resolver: NameResolver, base: GroupRoute | None) -> GroupRoute:
    fields = _common_fields(entry, resolver, base)
    fields["combine"] = str(entry.get("combine", fields.get("combine", "sum")))
    fields["if_over"] = str(entry.get("if_over", fields.get("if_over", "fail")))
    if "sums" in entry:
        fields["sums"] = tuple(_sum(item, entry["id"], resolver) for item in entry["sums"])
    return GroupRoute(**fields)


def _sum(entry: Map, default_name: str, resolver: NameResolver) -> Sum:
    terms = {}
    for route_id, text in entry["terms"].items():
        terms[route_id] = resolver.expression(text, "number", in_route=True)
    return Sum(str(entry.get("name", default_name)), terms)


def _optional_condition(entry: Map, resolver: NameResolver) -> Expression | None:
    return resolver.expression(entry["when"], "condition") if "when" in entry else None


def build_caution(entry: Map, resolver: NameResolver) -> CautionRule:
    cite, _ = _cite_and_evidence(entry, resolver)
    return CautionRule(
        id=str(entry["id"]),
        message=entry["message"].strip(),
        cite=cite,
        when=_optional_condition(entry, resolver),
        routes=tuple(entry.get("routes", ())),
        place=entry.place,
        stops=entry.get("stops") == "true",
    )


def build_region(entry: Map) -> Region:
    value, limit = entry["compares"]
    return Region(entry["title"], value, limit, entry.get("from", ""), entry.get("to", ""))


def build_next_step(entry: Map, resolver: NameResolver) -> NextStep:
    when = _optional_condition(entry, resolver)
    return NextStep(entry.get("for", "transmitter"), when, entry["text"].strip())


def build_common_error(entry: Map, resolver: NameResolver) -> CommonError:
    """Build an entry of `slips`. It may replace this file's definitions, or any numeric input."""
    units = {}
    for name in resolver.file.root.get("definitions", {}):
        units[name] = resolver.units.get(name, "")
    for name, key in resolver.keys.items():
        if not key.words:
            units[name] = key.stated_unit
    _check_keys(entry["instead"], list(units), "input", resolver)
    instead = {}
    for name, text in entry["instead"].items():
        if name in units:
            instead[str(name)] = resolver.expression(text, "number", units[name])
    return CommonError(entry["cause"].strip(), instead)


def build_option(entry: Map, resolver: NameResolver, tiers: list[str]) -> MarketOption:
    only_tiers = tuple(entry.get("tiers", ()))
    for tier in only_tiers:
        if tier not in tiers:
            message = f"unknown tier '{tier}'"
            resolver.problems.add(message, suggest(tier, tiers), tier.place, "name")
    some = resolver.expression(entry["some"], "condition") if "some" in entry else None
    return MarketOption(entry["ruleset"], _conditions(entry, resolver), some, only_tiers)


def build_owed(entry: Map, resolver: NameResolver) -> OwedRule:
    cite, _ = _cite_and_evidence(entry, resolver)
    return OwedRule(
        test=str(entry["test"]),
        subject=entry.get("for", "transmitter"),
        when=_optional_condition(entry, resolver),
        message=" ".join(entry["message"].split()),
        cite=cite,
    )


def build_power_caps(entry: Map, resolver: NameResolver) -> Iterator[PowerCap]:
    power = entry["power"]
    for name in entry["caps"]:
        if name not in resolver.units or name in (TIER, *resolver.keys):
            remedy = suggest(name, resolver.units.keys() - resolver.keys.keys())
            resolver.problems.add(f"nothing defines '{name}'", remedy, name.place, "name")
            continue
        test = Text(f"given({name}) and given({power}) and {power} > {name}")
        test.place = name.place
        yield PowerCap(str(name), _bind(power, resolver), resolver.expression(test, "condition"))
