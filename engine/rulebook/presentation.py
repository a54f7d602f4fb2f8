"""Builds the `exhibit` section of a rule file."""

from ..base.documents import Map
from ..base.errors import suggest
from ..base.units import UNITS, check_unit
from ..model.presentation import Caveat, DeviceClass, Presentation, TableColumn
from .names import Names
from .sections import plain_number


def build_presentation(names: Names) -> Presentation:
    section = names.file.root.get("exhibit", {})
    for name in (*section.get("inline", ()), *section.get("taken", ())):
        if name not in names.units:
            remedy = suggest(name, names.units)
            names.findings.add(f"nothing defines '{name}'", remedy, name.place, "name")
    return Presentation(
        {str(name): _column(entry, names) for name, entry in section.get("columns", {}).items()},
        {str(name): str(symbol) for name, symbol in section.get("symbols", {}).items()},
        frozenset(section.get("inline", ())),
        frozenset(section.get("taken", ())),
        {str(name): _class(entry, names) for name, entry in section.get("classes", {}).items()},
        {str(name): text.strip() for name, text in section.get("conclusions", {}).items()},
        {
            str(name): Caveat(names.expression(entry["when"], "condition"), entry["text"].strip())
            for name, entry in section.get("caveats", {}).items()
        },
    )


def _column(entry: Map, names: Names) -> TableColumn:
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


def _class(entry: Map, names: Names) -> DeviceClass:
    when = names.expression(entry["when"], "condition")
    return DeviceClass(str(entry["title"]), when, entry.get("touching", "").strip())
