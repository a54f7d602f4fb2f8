"""Builds the `exhibit` section of a rule file."""

from ..base.documents import Map
from ..base.errors import suggest
from ..base.units import UNITS, check_unit
from ..model.presentation import Caveat, DeviceClass, Presentation, TableColumn
from .names import NameResolver
from .sections import plain_number


def build_presentation(resolver: NameResolver) -> Presentation:
    section = resolver.file.root.get("exhibit", {})
    for name in (*section.get("inline", ()), *section.get("taken", ())):
        if name not in resolver.units:
            remedy = suggest(name, resolver.units)
            resolver.problems.add(f"nothing defines '{name}'", remedy, name.place, "name")
    columns, classes = section.get("columns", {}), section.get("classes", {})
    notes = {}
    for caution in resolver.file.root.get("cautions", []):
        notes[str(caution["id"])] = caution["note"].strip() if "note" in caution else None
    return Presentation(
        columns={str(name): _column(entry, resolver) for name, entry in columns.items()},
        symbols=_texts(section, "symbols"),
        inline=frozenset(section.get("inline", ())),
        taken=frozenset(section.get("taken", ())),
        classes={str(name): _device_class(entry, resolver) for name, entry in classes.items()},
        conclusions=_texts(section, "conclusions"),
        caveats=_caveats(section, "caveats", resolver),
        table_notes=_caveats(section, "table_notes", resolver),
        tier_titles=_texts(section, "tiers"),
        tier_notes=_texts(section, "tier_notes"),
        standards=_texts(section, "standards"),
        cites=_texts(section, "cites"),
        tests=_texts(section, "tests"),
        notes=notes,
    )


def _texts(section: Map, key: str) -> dict[str, str]:
    return {str(name): text.strip() for name, text in section.get(key, {}).items()}


def _caveats(section: Map, key: str, resolver: NameResolver) -> dict[str, Caveat]:
    caveats = {}
    for name, entry in section.get(key, {}).items():
        caveats[str(name)] = Caveat(
            resolver.expression(entry["when"], "condition"), entry["text"].strip()
        )
    return caveats


def _column(entry: Map, resolver: NameResolver) -> TableColumn:
    unit = str(entry.get("unit", ""))
    shown_in = tuple(map(str, entry.get("shown_in", ())))
    with resolver.problems.at(entry.place, "unit"):
        check_unit(unit)
        for shown_unit in shown_in:
            check_unit(shown_unit, UNITS[unit].dimension)
    return TableColumn(
        heading=str(entry.get("heading", "")),
        value=entry.get("value", ""),
        formula=resolver.expression(entry["formula"], "number", unit)
        if "formula" in entry
        else None,
        unit=unit,
        shown_in=shown_in or (unit,),
        neutral=plain_number(entry["neutral"], resolver) if "neutral" in entry else None,
        when=resolver.expression(entry["when"], "condition") if "when" in entry else None,
        covers=tuple(entry.get("covers", ())),
        product_of=tuple(entry.get("product_of", ())),
    )


def _device_class(entry: Map, resolver: NameResolver) -> DeviceClass:
    return DeviceClass(
        title=str(entry["title"]),
        when=resolver.expression(entry["when"], "condition"),
        touching=entry.get("touching", "").strip(),
        worn=entry.get("worn", "").strip(),
    )
