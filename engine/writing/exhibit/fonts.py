"""Finds a font for every character, since a typesetter would print a silent box instead."""

import unicodedata
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font

from ...base.errors import InputError, Problem

# It comes with matplotlib, and has Latin, Greek, Cyrillic, Hebrew and Arabic.
BUNDLED_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "BOPOMOFO")


@cache
def _characters(path: Path) -> frozenset[int]:
    try:
        font = FT2Font(str(path))
    except (OSError, RuntimeError):
        return frozenset()
    # A last-resort font has a box for everything.
    is_boxes = "lastresort" in font.family_name.lower().replace(" ", "")
    return frozenset() if is_boxes else frozenset(font.get_charmap())


def _lacking(characters: set[str], path: Path) -> set[str]:
    return {
        c for c in characters if ord(c) not in _characters(path) and unicodedata.category(c) != "Cf"
    }


def is_covered(text: str) -> bool:
    return not _lacking(set(text), BUNDLED_FONT)


def fonts_for(text: str) -> list[Path]:
    """The bundled font, then as few of this machine's as the text needs."""
    fonts, lacking = [BUNDLED_FONT], _lacking(set(text), BUNDLED_FONT)
    installed = (
        sorted(map(Path, findSystemFonts()), key=lambda p: ("Regular" not in p.name, p))
        if lacking
        else []
    )
    for path in installed:
        if lacking and (rest := _lacking(lacking, path)) != lacking:
            fonts.append(path)
            lacking = rest
    if lacking:
        wanted = ", ".join(sorted(set(map(_font_name, lacking))))
        sample = " ".join(f"{c} (U+{ord(c):04X})" for c in sorted(lacking)[:6])
        remedy = f"install the font {wanted}, or write the report as .docx or .html"
        raise InputError(Problem(f"no font on this machine has {sample}", remedy))
    return fonts


def _font_name(character: str) -> str:
    script = unicodedata.name(character, "SYMBOLS").split()[0]
    if script.startswith(_EAST_ASIAN):
        return "Noto Sans CJK"
    return (
        f"Noto Sans {script.title()}"
        if unicodedata.category(character)[0] in "LM"
        else "Noto Emoji"
    )
