"""Describes rulesets, as text and as JSON: what they cover, and their tables and formulas."""

from collections.abc import Sequence
from typing import Any

from ...base.formatting import exact
from ...base.units import convert
from ...model.keys import Key
from ...model.limits import LimitGrid, LimitTable
from ...model.market import option_line, owed_line
from ...model.nodes import Definition, provenance_of
from ...model.ruleset import BaseRoute, CautionRule, Route, Ruleset, ruleset_json
from . import markdown
from .limit_tables import grid_layout, reading_notes, table_layout, tables_by_tier
from .terminal import Page


def _evidence_levels(ruleset: Ruleset) -> list[str]:
    """Return the evidence levels of all that the ruleset uses, best first."""
    levels = {ruleset.evidence}
    for route in (*ruleset.routes, *ruleset.group_routes):
        levels.add(route.evidence)
    for node in ruleset.used_nodes.values():
        for tier in ruleset.tiers:
            if source := provenance_of(node, tier):
                levels.add(source.evidence)
    return sorted(levels)  # The best is also the first in the alphabet


def _unconfirmed_titles(ruleset: Ruleset) -> list[str]:
    titles = []
    for tier in ruleset.tiers:
        for source in ruleset.unconfirmed(tier).values():
            titles.append(f"{source.title} ({source.cite})")
    return list(dict.fromkeys(titles))


def _keys_read(ruleset: Ruleset) -> list[Key]:
    keys = ruleset.vocabulary.typed.values()
    return [key for key in keys if ruleset.file.is_library or key.input in ruleset.used_nodes]


def _definitions(ruleset: Ruleset) -> list[Definition]:
    nodes = ruleset.nodes if ruleset.file.is_library else ruleset.used_nodes
    return [node for node in nodes.values() if isinstance(node, Definition)]


def default_text(key: Key) -> str | None:
    """Write the default of a key as a user would type it, or return None if it has none."""
    if key.default is None:
        return None
    if key.words:
        return str(key.spelt(key.default))
    return f"{exact(convert(key.default, key.unit, key.stated_unit))} {key.stated_unit}".strip()


def key_line(key: Key) -> str:
    """Describe a device key in one line."""
    kind = ", ".join(key.words) or key.stated_unit or "a number"
    line = f"{key.name} ({kind}): {key.meaning}"
    if default := default_text(key):
        line += f"; by default {default}"
    return line


def overview(ruleset: Ruleset) -> dict[str, Any]:
    """Return the JSON that `rules list` gives for a ruleset."""
    root, content = ruleset.file.root, ruleset_json(ruleset)
    if ruleset.approval_caution:
        content["approval_caution"] = ruleset.approval_caution._asdict()
    return content | {
        "kind": str(root.get("kind", "ruleset")),
        "title": ruleset.title,
        "cite": ruleset.cite,
        "effective": root.get("effective"),
        "summary": root.get("summary"),
        "tiers": dict(ruleset.tiers),
        "covers": root.get("covers"),
        "leaves_out": root.get("leaves_out", []),
        "evidence": _evidence_levels(ruleset),
        "unconfirmed": _unconfirmed_titles(ruleset),
        "uses": [file.ref for file in ruleset.files[:-1]],
        "file": ruleset.file.document.name,
    }


def description(ruleset: Ruleset) -> dict[str, Any]:
    """Return the JSON that `rules show` gives: the overview, with every table and formula."""
    return overview(ruleset) | {
        "tables": [_table_json(table, tier) for table, tier in tables_by_tier(ruleset)],
        "grids": list(map(_grid_json, ruleset.grids)),
        "device_keys": list(map(_key_json, _keys_read(ruleset))),
        "definitions": list(map(_definition_json, _definitions(ruleset))),
        "routes": list(map(_route_json, ruleset.routes)),
        "tries": list(map(option_line, ruleset.options)),
        "owed": list(map(owed_line, ruleset.owed)),
        "simultaneous": list(map(_route_json, ruleset.group_routes)),
        "cautions": list(map(_caution_json, ruleset.cautions)),
    }


def _table_json(table: LimitTable, tier: str) -> dict[str, Any]:
    return {
        "id": table.id,
        "title": table.title,
        "cite": table.cite,
        "evidence": table.evidence,
        "tier": tier,
        **table_layout(table, tier)._asdict(),
    }


def _grid_json(grid: LimitGrid) -> dict[str, Any]:
    return {
        "id": grid.name,
        "title": grid.title,
        "cite": grid.cite,
        "evidence": grid.evidence,
        "unit": grid.unit,
        **grid_layout(grid)._asdict(),
    }


def _key_json(key: Key) -> dict[str, Any]:
    return {
        "name": key.name,
        "meaning": key.meaning,
        "unit": key.stated_unit,
        "words": list(key.words),
        "default": default_text(key),
    }


def _definition_json(definition: Definition) -> dict[str, Any]:
    return {
        "name": definition.name,
        "formula": definition.expression.text,
        "unit": definition.unit,
        "cite": definition.cite,
    }


def _route_json(route: BaseRoute) -> dict[str, Any]:
    content: dict[str, Any] = {
        "id": route.id,
        "kind": route.kind,
        "title": route.title,
        "cite": route.cite,
        "evidence": route.evidence,
    }
    if isinstance(route, Route) and route.gives_way:
        content["gives_way"] = route.gives_way.text
    content["when"] = [condition.test.text for condition in route.conditions]
    content["passes"] = route.passes.text
    if isinstance(route, Route):
        content["ratio"] = route.ratio.text
    return content


def _caution_json(caution: CautionRule) -> dict[str, Any]:
    return {"id": caution.id, "message": caution.message, "cite": caution.cite}


def write_list(page: Page, rulesets: list[Ruleset]) -> None:
    """Print the markets, the rulesets, the libraries and any approvals."""
    market_rows, ruleset_rows = [], []
    for ruleset in rulesets:
        if ruleset.file.is_market:
            options = dict.fromkeys(option.ruleset for option in ruleset.options)
            market_rows.append([ruleset.ref, ruleset.title, ", ".join(options)])
        elif ruleset.effective:
            start, tiers = str(ruleset.effective.start), ", ".join(ruleset.tiers)
            ruleset_rows.append([ruleset.ref, start, tiers, ruleset.title])
    page.table(["Market", "Title", "Rulesets tried, in order"], market_rows)
    page.line()
    page.table(["Ruleset", "From", "Tiers", "Title"], ruleset_rows)
    page.line()
    libraries = ", ".join(ruleset.ref for ruleset in rulesets if ruleset.file.is_library)
    page.line(f"Libraries, for 'uses': {libraries}")
    _write_section(page, "Approvals", _approval_lines(rulesets))


def _approval_lines(rulesets: list[Ruleset]) -> list[str]:
    """Return a line for each approval that applies, and why any other does not."""
    lines = []
    for ruleset in rulesets:
        if approval := ruleset.approval:
            lines.append(f"{ruleset.ref} was approved by {approval.by} on {approval.date}.")
        elif ruleset.approval_caution:
            lines.append(ruleset.approval_caution.message)
    return lines


def list_markdown(rulesets: list[Ruleset]) -> str:
    """Write a Markdown table of what each ruleset covers."""
    rows = []
    for ruleset in rulesets:
        if not ruleset.effective or ruleset.file.is_market:
            continue
        facts = overview(ruleset)
        cells = [
            str(ruleset.effective),
            ", ".join(ruleset.tiers),
            facts["covers"] or "",
            ", ".join(facts["evidence"]),
            " ".join(facts["leaves_out"]),
        ]
        rows.append([f"`{ruleset.ref}`", *map(markdown.escaped, cells)])
    headings = ["Ruleset", "In force", "Tiers", "Covers", "Evidence", "Leaves out"]
    return markdown.table(headings, rows) + "\n"


def write_heading(page: Page, ruleset: Ruleset) -> None:
    page.title(f"{ruleset.ref}, revision {ruleset.revision}: {ruleset.title}")
    page.line(f"{ruleset.cite}; {ruleset.effective}" if ruleset.effective else ruleset.cite)


def write_ruleset(page: Page, ruleset: Ruleset) -> None:
    """Print all that a ruleset says."""
    write_heading(page, ruleset)
    page.line(f"sha256 {ruleset.sha256}")
    _write_scope_and_evidence(page, ruleset)
    _write_limits(page, ruleset)
    _write_section(page, "Device keys", list(map(key_line, _keys_read(ruleset))))
    _write_section(page, "Formulas", list(map(_formula_line, _definitions(ruleset))))
    _write_section(page, "Rulesets tried, in order", list(map(option_line, ruleset.options)))
    _write_section(page, "Tests required", list(map(owed_line, ruleset.owed)))
    _write_section(page, "Methods, in order", list(map(_route_line, ruleset.routes)))
    _write_section(page, "Sums, in order", list(map(_route_line, ruleset.group_routes)))
    cautions = [f"{rule.id}: {rule.message} [{rule.cite}]" for rule in ruleset.cautions]
    _write_section(page, "Cautions", cautions)


def _write_scope_and_evidence(page: Page, ruleset: Ruleset) -> None:
    facts = overview(ruleset)
    tiers = [f"{tier}: {meaning}" for tier, meaning in ruleset.tiers.items()]
    unconfirmed = [f"unconfirmed: {title}" for title in facts["unconfirmed"]]
    approvals = _approval_lines([ruleset]) or ["None. See 'rfcomply rules proof --help'."]
    _write_section(page, "This version", [facts["summary"], *ruleset.notes])
    _write_section(page, "Covers", [facts["covers"]])
    _write_section(page, "Leaves out", facts["leaves_out"])
    _write_section(page, "Tiers", tiers)
    _write_section(page, "Evidence", [", ".join(facts["evidence"]), *unconfirmed])
    _write_section(page, "Approval", approvals)
    _write_section(page, "Files", [file.document.name for file in reversed(ruleset.files)])


def _write_limits(page: Page, ruleset: Ruleset) -> None:
    for table, tier in tables_by_tier(ruleset):
        _write_section(page, f"{table.title}: {tier}", [f"{table.cite} ({table.evidence})"])
        page.table(*table_layout(table, tier))
        notes = reading_notes(table, tier)
        notes += [f"{name} is {level}." for name, level in table.column_evidence.items()]
        if notes:
            page.line(" ".join(notes))
    for grid in ruleset.grids:
        _write_section(page, f"{grid.title}, in {grid.unit}", [f"{grid.cite} ({grid.evidence})"])
        page.table(*grid_layout(grid))


def _formula_line(definition: Definition) -> str:
    line = f"{definition.name} = {definition.expression.text}"
    if definition.unit:
        line += f"  [{definition.unit}]"
    return line


def _route_line(route: BaseRoute) -> str:
    line = f"{route.id} ({route.kind}): {route.title}"
    if isinstance(route, Route):
        line += f", ratio = {route.ratio.text}"
        if route.gives_way:
            line += f", not used if {route.gives_way.text}"
    return f"{line}; passes if {route.passes.text} [{route.cite}]"


def _write_section(page: Page, title: str, lines: Sequence[str | None]) -> None:
    """Print a title and the lines that are not empty, or nothing if all of them are."""
    if not any(lines):
        return
    page.line()
    page.title(title)
    for line in filter(None, lines):
        page.line(line, indent=2)
