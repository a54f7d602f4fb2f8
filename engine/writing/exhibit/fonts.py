"""Finds a font for every character, since a typesetter would silently print a box instead."""

import unicodedata
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font

from ...base.errors import InputError, Problem

# It comes with matplotlib, and has Latin, Greek, Cyrillic, Hebrew and Arabic.
_BUNDLED_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "BOPOMOFO")
_MOST_CHARACTERS_QUOTED = 6


@cache
def _code_points(font_path: Path) -> frozenset[int]:
    try:
        font = FT2Font(str(font_path))
    except (OSError, RuntimeError):
        return frozenset()
    # A last-resort font has a box for everything.
    if "lastresort" in font.family_name.lower().replace(" ", ""):
        return frozenset()
    return frozenset(font.get_charmap())


def _missing_from(font_path: Path, characters: set[str]) -> set[str]:
    missing = set()
    for character in characters:
        is_invisible = unicodedata.category(character) == "Cf"
        if ord(character) not in _code_points(font_path) and not is_invisible:
            missing.add(character)
    return missing


def is_in_bundled_font(text: str) -> bool:
    return not _missing_from(_BUNDLED_FONT, set(text))


def fonts_for(text: str) -> list[Path]:
    """Return the bundled font, and then as few of this machine's as the text needs."""
    fonts = [_BUNDLED_FONT]
    missing = _missing_from(_BUNDLED_FONT, set(text))
    if not missing:
        return fonts
    for font_path in _installed_fonts():
        still_missing = _missing_from(font_path, missing)
        if still_missing != missing:
            fonts.append(font_path)
            missing = still_missing
        if not missing:
            return fonts
    raise _missing_font_error(missing)


def _installed_fonts() -> list[Path]:
    """Return this machine's fonts, with those of regular weight first."""
    paths = map(Path, findSystemFonts())
    return sorted(paths, key=lambda path: ("Regular" not in path.name, path))


def _missing_font_error(characters: set[str]) -> InputError:
    font_names = ", ".join(sorted(set(map(_font_to_install, characters))))
    quoted = sorted(characters)[:_MOST_CHARACTERS_QUOTED]
    sample = " ".join(f"{character} (U+{ord(character):04X})" for character in quoted)
    remedy = f"install the font {font_names}, or write the report as .docx or .html"
    return InputError(Problem(f"no font on this machine has {sample}", remedy))


def _font_to_install(character: str) -> str:
    script = unicodedata.name(character, "SYMBOLS").split()[0]
    if script.startswith(_EAST_ASIAN):
        return "Noto Sans CJK"
    is_letter_or_mark = unicodedata.category(character).startswith(("L", "M"))
    if is_letter_or_mark:
        return f"Noto Sans {script.title()}"
    return "Noto Emoji"
