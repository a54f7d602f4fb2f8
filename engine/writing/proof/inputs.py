"""What the rules read from a device: its keys, and the names of frequency bands."""

from collections.abc import Iterable, Iterator

from ...base.documents import Map
from ...base.formatting import MISSING
from ...model.keys import Key
from ..exhibit.document import Block, DocumentTable
from ..exhibit.typesetting import capitalised, spoken, with_signs
from ..text.rulesets import default_text
from .checklist import BOX, opening
from .items import ProofOutline

_BAND_SECTIONS = {
    "bands": "Band names, and the frequency range that each stands for",
    "nominal": "Round frequencies that may name a band",
    "by_wavelength": "Bands that are named by their wavelength",
}


def key_table(number: str, outlines: Iterable[ProofOutline]) -> Iterator[Block]:
    yield opening(number, "Device keys that the rules read")
    users: dict[tuple[str, ...], list[str]] = {}
    for outline in outlines:
        for key in outline.keys:
            users.setdefault(_key_row(key), []).append(str(outline.number))
    names = [row[0] for row in users]
    rows = []
    for (name, meaning, *rest), parts in users.items():
        if names.count(name) > 1:
            meaning += f" Applies in part {', '.join(parts)}."
        rows.append([name, meaning, *rest, BOX])
    yield DocumentTable(["Key", "Meaning", "Unit", "If not given", "Checked"], rows)


def _key_row(key: Key) -> tuple[str, ...]:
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
    return (
        key.name.replace("_", " "),
        meaning,
        with_signs(key.stated_unit) or MISSING,
        default_text(key) or MISSING,
    )


def band_tables(part: int, first: int, bands: Map) -> Iterator[Block]:
    for index, (section, entries) in enumerate(bands.items(), first):
        yield opening(f"{part}.{index}", _BAND_SECTIONS.get(section, capitalised(spoken(section))))
        rows = [[", ".join(entry["names"]), entry["low"], entry["high"], BOX] for entry in entries]
        yield DocumentTable(["Names", "From (MHz)", "To (MHz)", "Checked"], rows, right=(1, 2))
