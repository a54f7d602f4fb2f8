"""The formatting of Word text, whether it is set directly or through styles."""

import re
from typing import NamedTuple

from .markup import Element

_LONGEST_CHAIN = 20  # of styles that are based on each other; a damaged file may have a loop
_HEADING_NAME = re.compile(r"(?i)heading|berschrift|titre|title")
_SWITCHES = ("w:vanish", "w:strike", "w:dstrike", "w:b")


class Formatting(NamedTuple):
    is_shown: bool
    is_bold: bool
    is_superscript: bool
    font: str


class _Properties(NamedTuple):
    """What one style or one run sets, with what it inherits."""

    switches: dict[str, bool]
    alignment: str = ""
    font: str = ""


def _properties(element: Element, inherited: _Properties) -> _Properties:
    """Apply the run properties of a run or a style to those that it inherits."""
    properties = element.child("w:rPr")
    if properties is None:
        return inherited
    switches = dict(inherited.switches)
    for tag in _SWITCHES:
        is_on = properties.switch(tag)
        if is_on is not None:
            switches[tag] = is_on
    fonts = properties.child("w:rFonts")
    font = fonts.get("w:ascii") if fonts else ""
    alignment = properties.setting("w:vertAlign")
    return _Properties(switches, alignment or inherited.alignment, font or inherited.font)


class WordStyles:
    def __init__(self, root: Element | None) -> None:
        styles = root.find("w:style") if root else ()
        self._elements = {style.get("w:styleId"): style for style in styles}
        self._resolved: dict[str, _Properties] = {}

    def is_heading(self, style_id: str) -> bool:
        style = self._elements.get(style_id)
        name = style.setting("w:name") if style else ""
        return bool(_HEADING_NAME.search(f"{style_id} {name}"))

    def formatting(self, run: Element, paragraph_style_id: str) -> Formatting:
        of_paragraph = self._style(paragraph_style_id)
        of_character = self._style(run.setting("w:rPr", "w:rStyle") or "")
        # A switch that both styles turn on is off, as Word has it.
        switches = {}
        for tag in _SWITCHES:
            in_paragraph = of_paragraph.switches.get(tag, False)
            switches[tag] = in_paragraph != of_character.switches.get(tag, False)
        alignment = of_character.alignment or of_paragraph.alignment
        inherited = _Properties(switches, alignment, of_character.font or of_paragraph.font)

        switches, alignment, font = _properties(run, inherited)
        is_gone = switches["w:vanish"] or switches["w:strike"] or switches["w:dstrike"]
        return Formatting(not is_gone, switches["w:b"], alignment == "superscript", font)

    def _style(self, style_id: str, depth: int = 0) -> _Properties:
        if style_id not in self._elements or depth > _LONGEST_CHAIN:
            return _Properties({})
        if style_id not in self._resolved:
            style = self._elements[style_id]
            inherited = self._style(style.setting("w:basedOn") or "", depth + 1)
            self._resolved[style_id] = _properties(style, inherited)
        return self._resolved[style_id]
