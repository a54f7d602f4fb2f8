"""Builds each part of a rule file, once the schema has accepted its shape."""

import ast
import math
from collections.abc import Iterator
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


def build_definition(name: str, entry: Map, names: NameResolver) -> Definition:
    unit = names.units[name]
    expression = names.expression(entry["formula"], None, unit)
    return Definition(name, unit, expression, entry.get("meaning", ""), *_source(entry, names))


def _source(entry: Map, names: NameResolver) -> tuple[str, str]:
    """The citation and its evidence level: the entry's own, or else the file's."""
    root = names.file.root
    return str(entry.get("cite", root["cite"])), str(entry.get("evidence", root["evidence"]))


def _bind(name: Text, names: NameResolver) -> Binding:
    with names.findings.at(name.place, "expression"):
        binding = names.bind(name)
        names.expression(name, "number", binding.unit)
        return binding
    return STAND_IN


def plain_number(text: Text, names: NameResolver) -> float:
    with names.findings.at(text.place, "table"):
        try:
            if math.isfinite(value := float(text)):
                return value
        except ValueError:
            pass
        raise BadValueError(f"'{text}' is not a number", "write a plain number, as in 2.5")
    return math.nan


def _check_keys(entry: Map, known: list[str], what: str, names: NameResolver) -> None:
    for key in (key for key in entry if key not in known):
        place = entry.key_place(key)
        names.findings.add(f"unknown {what} '{key}'", suggest(key, known), place, "table")


def build_table(entry: Map, names: NameResolver, tiers: list[str]) -> LimitTable:
    columns = {str(name): str(unit) for name, unit in entry["columns"].items()}
    _check_keys(entry.get("column_evidence", Map()), list(columns), "column", names)
    _check_keys(entry["rows"], tiers, "tier", names)
    rows = {
        str(tier): tuple(filter(None, (_row(row, entry["by"], columns, names) for row in listed)))
        for tier, listed in entry["rows"].items()
    }
    cite, evidence = _source(entry, names)
    return LimitTable(
        id=str(entry["id"]),
        title=str(entry.get("title", cite)),
        cite=cite,
        evidence=evidence,
        column_evidence=entry.get("column_evidence", {}),
        key_name=str(entry["by"]),
        key=_bind(entry["by"], names),
        edges=entry.get("edges", "stricter"),
        columns=columns,
        rows=rows,
        place=entry.place,
        columns_differ=plain_number(entry["columns_differ"], names)
        if "columns_differ" in entry
        else 0,
    )


def _row(entry: Map, key: str, columns: dict[str, str], names: NameResolver) -> LimitRow | None:
    _check_keys(entry, [key, *columns, "mark", "jump"], "column", names)
    _check_keys(entry.get("jump", Map()), list(columns), "column", names)
    cells = {
        name: names.expression(entry[name], "number", unit)
        for name, unit in columns.items()
        if entry.get(name, _NO_FIGURE) != _NO_FIGURE
    }
    jumps = {str(name): plain_number(step, names) for name, step in entry.get("jump", {}).items()}
    with names.findings.at(entry.place_of(key), "table"):
        if key not in entry:
            raise BadValueError("the row has no band", f"add '{key}: 30 to 300'")
        return LimitRow(parse_band(entry[key]), cells, "mark" in entry, jumps, entry.place)
    return None


def build_grid(name: str, entry: Map, names: NameResolver) -> LimitGrid:
    down, across = _axis(entry["down"], names), _axis(entry["across"], names)
    lines = entry["figures"]
    if len(lines) != len(down.points):
        remedy = f"give {len(down.points)}, one for each point of 'down'"
        names.findings.add(f"{len(lines)} rows of values", remedy, lines.place, "table")
    for line in (line for line in lines if len(line) != len(across.points)):
        remedy = f"give {len(across.points)}, one for each point of 'across'"
        names.findings.add(f"{len(line)} values in this row", remedy, line.place, "table")
    figures = tuple(tuple(plain_number(cell, names) for cell in line) for line in lines)
    cite, evidence = _source(entry, names)
    places = tuple(line.place for line in lines)
    title = str(entry.get("title", cite))
    return LimitGrid(
        name, names.units[name], title, cite, evidence, (down, across), figures, places, entry.place
    )


def _axis(entry: Map, names: NameResolver) -> Axis:
    points = tuple(plain_number(point, names) for point in entry["points"])
    if any(low >= high for low, high in pairwise(points)):
        place = entry.key_place("points")
        names.findings.add(
            "the points are not in rising order", "put them in rising order", place, "table"
        )
    beyond = entry.get("holds", [])
    key = _bind(entry["by"], names)
    return Axis(
        str(entry["by"]), key, points, entry["between"], "below" in beyond, "above" in beyond
    )


def build_values(entry: Map, names: NameResolver) -> dict[str, Binding]:
    """Reported values, from a list of names or of `{reported name: quantity}`."""
    values = {}
    for item in entry.get("values", []):
        for name, source in item.items() if isinstance(item, Map) else [(item, item)]:
            values[str(name)] = binding = _bind(source, names)
            with names.findings.at(source.place, "unit"):
                check_unit(binding.unit, names.vocabulary.dimension_of(name))
    return values


def _conditions(entry: Map, names: NameResolver) -> tuple[Condition, ...]:
    return tuple(
        Condition(names.expression(item["test"], "condition"), item["otherwise"].strip())
        for item in entry.get("when", [])
    )


def _way(entry: Map, names: NameResolver, base: BaseRoute | None) -> dict[str, Any]:
    """What the entry says, over what it `extends`. Conditions add up."""
    cite, evidence = _source(entry, names)
    fields: dict[str, Any] = {"title": str(entry["id"]), "cite": cite, "evidence": evidence}
    fields |= vars(base) if base else {"conditions": ()}
    fields |= {k: str(entry[k]) for k in ("id", "kind", "title", "cite", "evidence") if k in entry}
    fields["conditions"] += _conditions(entry, names)
    if "passes" in entry:
        fields["passes"] = names.expression(entry["passes"], "condition", in_route=True)
        fields["bound"] = _bound(fields["passes"], names)
    return fields | {"place": entry.place}


def _bound(passes: Expression, names: NameResolver) -> float:
    match passes.tree:
        case ast.Compare(
            left=ast.Name(id="ratio"),
            ops=[ast.Lt() | ast.LtE()],
            comparators=[ast.Constant(value=int(bound) | float(bound))],
        ) if bound < 1e300:
            return float(bound)
    if passes.text:
        remedy = "write 'ratio <= 1' or 'ratio < 1', and put all else in the ratio"
        names.findings.add("this is not a pass test", remedy, passes.place, "expression")
    return math.nan


def build_route(entry: Map, names: NameResolver, base: Route | None) -> Route:
    fields: dict[str, Any] = {"values": {}, "compares": (), "shows": (), "gives_way": None}
    fields |= _way(entry, names, base)
    fields["values"] = fields["values"] | build_values(entry, names)
    fields |= {key: tuple(entry[key]) for key in ("compares", "shows") if key in entry}
    if "ratio" in entry:
        fields["ratio"] = names.expression(entry["ratio"], "number")
    if "gives_way" in entry:
        fields["gives_way"] = names.expression(entry["gives_way"], "condition")
        if fields["kind"] != "measurement":
            place = entry.key_place("gives_way")
            names.findings.add(
                "only a measurement can have 'gives_way'", "use 'when'", place, "schema"
            )
    return Route(**fields)


def build_group_route(entry: Map, names: NameResolver, base: GroupRoute | None) -> GroupRoute:
    fields = _way(entry, names, base)
    fields["combine"] = str(entry.get("combine", fields.get("combine", "sum")))
    fields["if_over"] = str(entry.get("if_over", fields.get("if_over", "fail")))
    if "sums" in entry:
        fields["sums"] = tuple(_sum(item, entry["id"], names) for item in entry["sums"])
    return GroupRoute(**fields)


def _sum(entry: Map, default_name: str, names: NameResolver) -> Sum:
    terms = entry["terms"].items()
    built = {route: names.expression(text, "number", in_route=True) for route, text in terms}
    return Sum(str(entry.get("name", default_name)), built)


def _optional_condition(entry: Map, names: NameResolver) -> Expression | None:
    return names.expression(entry["when"], "condition") if "when" in entry else None


def build_caution(entry: Map, names: NameResolver) -> CautionRule:
    when, routes = _optional_condition(entry, names), tuple(entry.get("routes", ()))
    cite = _source(entry, names)[0]
    message, stops = entry["message"].strip(), entry.get("stops") == "true"
    return CautionRule(str(entry["id"]), message, cite, when, routes, entry.place, stops)


def build_region(entry: Map) -> Region:
    value, limit = entry["compares"]
    return Region(entry["title"], value, limit, entry.get("from", ""), entry.get("to", ""))


def build_next_step(entry: Map, names: NameResolver) -> NextStep:
    when = _optional_condition(entry, names)
    return NextStep(entry.get("for", "transmitter"), when, entry["text"].strip())


def build_slip(entry: Map, names: NameResolver) -> CommonError:
    units = {name: names.units.get(name, "") for name in names.file.root.get("definitions", {})}
    units |= {name: key.stated_unit for name, key in names.keys.items() if not key.words}
    _check_keys(entry["instead"], list(units), "input", names)
    instead = {
        str(name): names.expression(text, "number", units[name])
        for name, text in entry["instead"].items()
        if name in units
    }
    return CommonError(entry["cause"].strip(), instead)


def build_option(entry: Map, names: NameResolver, tiers: list[str]) -> MarketOption:
    for tier in (tier for tier in entry.get("tiers", ()) if tier not in tiers):
        names.findings.add(f"unknown tier '{tier}'", suggest(tier, tiers), tier.place, "name")
    some = names.expression(entry["some"], "condition") if "some" in entry else None
    return MarketOption(
        entry["ruleset"], _conditions(entry, names), some, tuple(entry.get("tiers", ()))
    )


def build_owed(entry: Map, names: NameResolver) -> OwedRule:
    when, message = _optional_condition(entry, names), " ".join(entry["message"].split())
    return OwedRule(
        str(entry["test"]), entry.get("for", "transmitter"), when, message, _source(entry, names)[0]
    )


def build_power_caps(entry: Map, names: NameResolver) -> Iterator[PowerCap]:
    power = entry["power"]
    for name in entry["caps"]:
        if name not in names.units or name in (TIER, *names.keys):
            remedy = suggest(name, names.units.keys() - names.keys.keys())
            names.findings.add(f"nothing defines '{name}'", remedy, name.place, "name")
            continue
        test = Text(f"given({name}) and given({power}) and {power} > {name}")
        test.place = name.place
        yield PowerCap(str(name), _bind(power, names), names.expression(test, "condition"))
