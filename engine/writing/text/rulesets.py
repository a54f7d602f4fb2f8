"""Rulesets for people and for JSON: what they cover, and their tables."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...base.formatting import MISSING, exact
from ...base.units import convert
from ...model.keys import Key
from ...model.limits import LimitGrid, LimitRow, LimitTable
from ...model.market import option_line, owed_line
from ...model.ruleset import BaseRoute, Definition, Route, Ruleset, provenance_of, ruleset_json
from . import markdown
from .terminal import Page

PLANE_WAVE_NOTE = "* plane-wave equivalent"
EDGE_NOTES = {
    "stricter": "Where two rows meet, the lower value applies.",
    "lower-included": "A row includes its lower edge.",
    "upper-included": "A row includes its upper edge.",
}


class PrintedTable(NamedTuple):
    headings: list[str]
    rows: list[list[str]]


def table_layout(table: LimitTable, tier: str) -> PrintedTable:
    rows = table.rows[tier]
    columns = [name for name in table.columns if any(name in row.cells for row in rows)]

    def cells(row: LimitRow) -> list[str]:
        figures = (row.cells[c].compact if c in row.cells else MISSING for c in columns)
        return [row.band.text + (" *" if row.plane_wave else ""), *figures]

    headings = [
        f"{name} ({table.columns[name]})" if table.columns[name] else name for name in columns
    ]
    return PrintedTable([f"{table.key_name} ({table.key.unit})", *headings], list(map(cells, rows)))


def reading_notes(table: LimitTable, tier: str) -> list[str]:
    """Return what a reader needs to know to use a table."""
    notes = [EDGE_NOTES[table.edges]] if len(table.rows[tier]) > 1 else []
    if any(row.plane_wave for row in table.rows[tier]):
        notes.append(PLANE_WAVE_NOTE)
    return notes


def table_notes(table: LimitTable, tier: str) -> str:
    evidence = [f"{name} is {level}." for name, level in table.column_evidence.items()]
    return " ".join([*reading_notes(table, tier), *evidence])


def grid_layout(grid: LimitGrid) -> PrintedTable:
    down, across = grid.axes
    rows = [[exact(p), *map(exact, row)] for p, row in zip(down.points, grid.figures, strict=True)]
    return PrintedTable([f"{down.key.unit} \\ {across.key.unit}", *map(exact, across.points)], rows)


def evidence_levels(ruleset: Ruleset) -> list[str]:
    """Of all that the ruleset rests on, best first."""
    sources = (
        provenance_of(node, tier) for node in ruleset.used_nodes.values() for tier in ruleset.tiers
    )
    levels = {way.evidence for way in (*ruleset.routes, *ruleset.group_routes)}
    return sorted(levels | {ruleset.evidence} | {source.evidence for source in sources if source})


def unconfirmed_titles(ruleset: Ruleset) -> list[str]:
    sources = (s for tier in ruleset.tiers for s in ruleset.unconfirmed(tier).values())
    return list(dict.fromkeys(f"{source.title} ({source.cite})" for source in sources))


def overview(ruleset: Ruleset) -> dict[str, Any]:
    root, about = ruleset.file.root, ruleset_json(ruleset)
    if ruleset.approval_caution:
        about["approval_caution"] = ruleset.approval_caution._asdict()
    return about | {
        "kind": str(root.get("kind", "ruleset")),
        "title": ruleset.title,
        "cite": ruleset.cite,
        "effective": root.get("effective"),
        "summary": root.get("summary"),
        "tiers": dict(ruleset.tiers),
        "covers": root.get("covers"),
        "leaves_out": root.get("leaves_out", []),
        "evidence": evidence_levels(ruleset),
        "unconfirmed": unconfirmed_titles(ruleset),
        "uses": [file.ref for file in ruleset.files[:-1]],
        "file": ruleset.file.document.name,
    }


def _way_json(way: BaseRoute) -> dict[str, Any]:
    plain = {key: getattr(way, key) for key in ("id", "kind", "title", "cite", "evidence")}
    if isinstance(way, Route) and way.gives_way:
        plain["gives_way"] = way.gives_way.text
    return plain | {"when": [item.test.text for item in way.conditions], "passes": way.passes.text}


def _keys_read(ruleset: Ruleset) -> list[Key]:
    keys = ruleset.vocabulary.typed.values()
    return [key for key in keys if ruleset.file.is_library or key.input in ruleset.used_nodes]


def default_text(key: Key) -> str | None:
    if key.default is None or key.words:
        return None if key.default is None else str(key.spelt(key.default))
    return f"{exact(convert(key.default, key.unit, key.stated_unit))} {key.stated_unit}".strip()


def _key_json(key: Key) -> dict[str, Any]:
    plain = {"name": key.name, "meaning": key.meaning, "unit": key.stated_unit}
    return plain | {"words": list(key.words), "default": default_text(key)}


def key_line(key: Key) -> str:
    kind = ", ".join(key.words) or key.stated_unit or "a number"
    return f"{key.name} ({kind}): {key.meaning}" + (
        f"; by default {default_text(key)}" if default_text(key) else ""
    )


def description(ruleset: Ruleset) -> dict[str, Any]:
    return overview(ruleset) | {
        "tables": [
            {"id": t.id, "title": t.title, "cite": t.cite, "evidence": t.evidence, "tier": tier}
            | table_layout(t, tier)._asdict()
            for t, tier in tables_by_tier(ruleset)
        ],
        "grids": [
            {"id": g.name, "title": g.title, "cite": g.cite, "evidence": g.evidence, "unit": g.unit}
            | grid_layout(g)._asdict()
            for g in ruleset.grids
        ],
        "device_keys": [_key_json(key) for key in _keys_read(ruleset)],
        "definitions": [
            {"name": d.name, "formula": d.expression.text, "unit": d.unit, "cite": d.cite}
            for d in _definitions(ruleset)
        ],
        "routes": [_way_json(route) | {"ratio": route.ratio.text} for route in ruleset.routes],
        "tries": list(map(option_line, ruleset.options)),
        "owed": list(map(owed_line, ruleset.owed)),
        "simultaneous": [_way_json(way) for way in ruleset.group_routes],
        "cautions": [{"id": c.id, "message": c.message, "cite": c.cite} for c in ruleset.cautions],
    }


def tables_by_tier(ruleset: Ruleset) -> Iterator[tuple[LimitTable, str]]:
    """Leaves out a tier's rows where a later file has replaced them."""
    for table in ruleset.tables:
        for tier in ruleset.tiers:
            owners = (
                getattr(ruleset.nodes[name], "tables", {}).get(tier) for name in table.columns
            )
            if table in owners:
                yield table, tier


def _definitions(ruleset: Ruleset) -> list[Definition]:
    nodes = ruleset.nodes if ruleset.file.is_library else ruleset.used_nodes
    return [node for node in nodes.values() if isinstance(node, Definition)]


def write_list(page: Page, rulesets: list[Ruleset]) -> None:
    rows = [
        [item.ref, str(item.effective.start), ", ".join(item.tiers), item.title]
        for item in rulesets
        if item.effective and not item.file.is_market
    ]
    markets = [
        [item.ref, item.title, ", ".join(dict.fromkeys(option.ruleset for option in item.options))]
        for item in rulesets
        if item.file.is_market
    ]
    page.table(["Market", "Title", "Rulesets tried, in order"], markets)
    page.line()
    page.table(["Ruleset", "From", "Tiers", "Title"], rows)
    page.line()
    libraries = ", ".join(item.ref for item in rulesets if item.file.is_library)
    page.line(f"Libraries, for 'uses': {libraries}")
    _write_section(page, "Approvals", _approval_lines(rulesets))


def _approval_lines(rulesets: list[Ruleset]) -> list[str]:
    """The approvals that apply, and why any other does not."""
    lines = []
    for ruleset in rulesets:
        if approval := ruleset.approval:
            lines.append(f"{ruleset.ref} was approved by {approval.by} on {approval.date}.")
        elif ruleset.approval_caution:
            lines.append(ruleset.approval_caution.message)
    return lines


def list_markdown(rulesets: list[Ruleset]) -> str:
    rows = []
    for item, facts in ((item, overview(item)) for item in rulesets):
        if item.effective and not item.file.is_market:
            cells = [
                str(item.effective),
                ", ".join(item.tiers),
                facts["covers"] or "",
                ", ".join(facts["evidence"]),
                " ".join(facts["leaves_out"]),
            ]
            rows.append([f"`{item.ref}`", *map(markdown.escaped, cells)])
    headings = ["Ruleset", "In force", "Tiers", "Covers", "Evidence", "Leaves out"]
    return markdown.table(headings, rows) + "\n"


def write_heading(page: Page, ruleset: Ruleset) -> None:
    page.title(f"{ruleset.ref}, revision {ruleset.revision}: {ruleset.title}")
    page.line(ruleset.cite + (f"; {ruleset.effective}" if ruleset.effective else ""))


def write_ruleset(page: Page, ruleset: Ruleset) -> None:
    facts = overview(ruleset)
    write_heading(page, ruleset)
    page.line(f"sha256 {ruleset.sha256}")
    sections = {
        "This version": [facts["summary"], *ruleset.notes],
        "Covers": [facts["covers"]],
        "Leaves out": facts["leaves_out"],
        "Tiers": [f"{tier}: {meaning}" for tier, meaning in ruleset.tiers.items()],
        "Evidence": [
            ", ".join(facts["evidence"]),
            *(f"unconfirmed: {t}" for t in facts["unconfirmed"]),
        ],
        "Approval": _approval_lines([ruleset]) or ["None. See 'rfcomply rules proof --help'."],
        "Files": [file.document.name for file in reversed(ruleset.files)],
    }
    for title, lines in sections.items():
        _write_section(page, title, lines)
    for table, tier in tables_by_tier(ruleset):
        _write_section(page, f"{table.title}: {tier}", [f"{table.cite} ({table.evidence})"])
        page.table(*table_layout(table, tier))
        if notes := table_notes(table, tier):
            page.line(notes)
    for grid in ruleset.grids:
        _write_section(page, f"{grid.title}, in {grid.unit}", [f"{grid.cite} ({grid.evidence})"])
        page.table(*grid_layout(grid))
    formulas = [
        f"{d.name} = {d.expression.text}" + (f"  [{d.unit}]" if d.unit else "")
        for d in _definitions(ruleset)
    ]
    _write_section(page, "Device keys", [key_line(key) for key in _keys_read(ruleset)])
    _write_section(page, "Formulas", formulas)
    _write_section(page, "Rulesets tried, in order", list(map(option_line, ruleset.options)))
    _write_section(page, "Tests required", list(map(owed_line, ruleset.owed)))
    _write_section(page, "Methods, in order", [_way_line(way) for way in ruleset.routes])
    _write_section(page, "Sums, in order", [_way_line(way) for way in ruleset.group_routes])
    _write_section(page, "Cautions", [f"{c.id}: {c.message} [{c.cite}]" for c in ruleset.cautions])


def _way_line(way: BaseRoute) -> str:
    ratio = f", ratio = {way.ratio.text}" if isinstance(way, Route) else ""
    if isinstance(way, Route) and way.gives_way:
        ratio += f", not used if {way.gives_way.text}"
    return f"{way.id} ({way.kind}): {way.title}{ratio}; passes if {way.passes.text} [{way.cite}]"


def _write_section(page: Page, title: str, lines: list[str | None] | list[str]) -> None:
    if any(lines):
        page.line()
        page.title(title)
        for line in filter(None, lines):
            page.line(line, 2)
