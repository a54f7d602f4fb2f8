"""Builds the `exhibit` section of a rule file."""

from ..base.documents import Map
from ..base.errors import suggest
from ..base.units import UNITS, check_unit
from ..model.presentation import Caveat, DeviceClass, Presentation, TableColumn
from .names import NameResolver
from .sections import plain_number


def build_presentation(names: NameResolver) -> Presentation:
    section = names.file.root.get("exhibit", {})
    for name in (*section.get("inline", ()), *section.get("taken", ())):
        if name not in names.units:
            remedy = suggest(name, names.units)
            names.findings.add(f"nothing defines '{name}'", remedy, name.place, "name")
    columns, classes = section.get("columns", {}), section.get("classes", {})
    notes = {}
    for caution in names.file.root.get("cautions", []):
        notes[str(caution["id"])] = caution["note"].strip() if "note" in caution else None
    return Presentation(
        columns={str(name): _column(entry, names) for name, entry in columns.items()},
        symbols=_texts(section, "symbols"),
        inline=frozenset(section.get("inline", ())),
        taken=frozenset(section.get("taken", ())),
        classes={str(name): _class(entry, names) for name, entry in classes.items()},
        conclusions=_texts(section, "conclusions"),
        caveats=_caveats(section, "caveats", names),
        table_notes=_caveats(section, "table_notes", names),
        tier_titles=_texts(section, "tiers"),
        tier_notes=_texts(section, "tier_notes"),
        standards=_texts(section, "standards"),
        cites=_texts(section, "cites"),
        tests=_texts(section, "tests"),
        notes=notes,
    )


def _texts(section: Map, key: str) -> dict[str, str]:
    return {str(name): text.strip() for name, text in section.get(key, {}).items()}


def _caveats(section: Map, key: str, names: NameResolver) -> dict[str, Caveat]:
    found = {}
    for name, entry in section.get(key, {}).items():
        found[str(name)] = Caveat(
            names.expression(entry["when"], "condition"), entry["text"].strip()
        )
    return found


def _column(entry: Map, names: NameResolver) -> TableColumn:
    unit, shown_in = str(entry.get("unit", "")), tuple(map(str, entry.get("shown_in", ())))
    with names.findings.at(entry.place, "unit"):
        check_unit(unit)
        for own in shown_in:
            check_unit(own, UNITS[unit].dimension)
    return TableColumn(
        heading=str(entry.get("heading", "")),
        value=entry.get("value", ""),
        formula=names.expression(entry["formula"], "number", unit) if "formula" in entry else None,
        unit=unit,
        shown_in=shown_in or (unit,),
        neutral=plain_number(entry["neutral"], names) if "neutral" in entry else None,
        when=names.expression(entry["when"], "condition") if "when" in entry else None,
        covers=tuple(entry.get("covers", ())),
        product_of=tuple(entry.get("product_of", ())),
    )


def _class(entry: Map, names: NameResolver) -> DeviceClass:
    when = names.expression(entry["when"], "condition")
    return DeviceClass(
        str(entry["title"]), when, *(entry.get(key, "").strip() for key in ("touching", "worn"))
    )
