"""Lists what the rules read from a device: its keys, and the names of frequency bands."""

from collections.abc import Iterator
from typing import NamedTuple

from ...base.documents import Map
from ...base.formatting import MISSING
from ...model.keys import Key
from ..exhibit.document import Block, DocumentTable, SectionHeading
from ..exhibit.typesetting import capitalised, spoken, with_signs
from ..text.rulesets import default_text
from .checklist import BOX, item_heading
from .items import ProofOutline

INPUTS_TITLE = "Device keys and band names"
_BAND_SECTIONS = {
    "bands": "Band names, and the frequency range that each stands for",
    "nominal": "Round frequencies that may name a band",
    "by_wavelength": "Bands that are named by their wavelength",
}


class _KeyRow(NamedTuple):
    name: str
    meaning: str
    unit: str
    default: str


def inputs_part(outlines: list[ProofOutline], bands: Map) -> Iterator[Block]:
    """Yield the part that follows those of the rulesets."""
    part = len(outlines) + 1
    yield SectionHeading(f"Part {part}. {INPUTS_TITLE}")
    yield item_heading(f"{part}.1", "Device keys that the rules read")
    yield _key_table(outlines)
    for index, (section, entries) in enumerate(bands.items(), 2):
        title = _BAND_SECTIONS.get(section, capitalised(spoken(section)))
        yield item_heading(f"{part}.{index}", title)
        rows = [[", ".join(entry["names"]), entry["low"], entry["high"], BOX] for entry in entries]
        yield DocumentTable(["Names", "From (MHz)", "To (MHz)", "Checked"], rows, right=(1, 2))


def _key_table(outlines: list[ProofOutline]) -> DocumentTable:
    """Return a row for each key, or several if the rulesets declare it differently."""
    parts_by_row: dict[_KeyRow, list[str]] = {}
    for outline in outlines:
        for key in outline.keys:
            parts_by_row.setdefault(_key_row(key), []).append(str(outline.number))
    names = [row.name for row in parts_by_row]
    rows = []
    for row, parts in parts_by_row.items():
        meaning = row.meaning
        if names.count(row.name) > 1:
            meaning += f" Applies in part {', '.join(parts)}."
        rows.append([row.name, meaning, row.unit, row.default, BOX])
    return DocumentTable(["Key", "Meaning", "Unit", "If not given", "Checked"], rows)


def _key_row(key: Key) -> _KeyRow:
    meaning = f"{capitalised(key.meaning)}."
    if key.input != key.name:
        meaning += f" Formulas call it “{spoken(key.input)}”."
    if key.also_from:
        meaning += f" Also given by “{spoken(key.also_from)}”; the worse of the two applies."
    if key.implied_by:
        implied = ", ".join(f"{band} means {word}" for band, word in key.implied_by)
        meaning += f" As a band name, {implied}."
    if key.words:
        meaning += f" One of: {', '.join(key.words)}."
    return _KeyRow(
        key.name.replace("_", " "),
        meaning,
        with_signs(key.stated_unit) or MISSING,
        default_text(key) or MISSING,
    )
