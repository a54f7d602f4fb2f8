"""Finds what is repeated from page to page: running headers and footers, and logos."""

import re
from collections import defaultdict
from collections.abc import Mapping

from ..content import Block, Line, Picture, Table, has_quantity, text_of
from .geometry import RUNNING_MARGIN, PlacedBlock
from .layout import PageLayout
from .pictures import PagePicture

_PAGE_NUMBER = re.compile(r"(?i)\bpage|seite|页|頁|^[-\d\s/]+$|\d ?(of|/) ?\d+$")
_UNIT_IN_HEADER = re.compile(r"(?i)dB[mWid]|\bmW|W/|[VA]/m|[(\[](W|[cm]?m|[kMG]Hz)[)\]]")
_NEIGHBOURS = (-2, -1, 1, 2)  # left and right pages may have different headers


def body_blocks(layouts: Mapping[int, PageLayout], pages: int) -> list[Block]:
    """Return the blocks of all pages in reading order, without running headers and footers."""
    margin_texts: dict[int, set[tuple[int, str]]] = defaultdict(set)
    for number, layout in layouts.items():
        for placed in layout.blocks:
            if may_be_running(placed, layout):
                margin_texts[number].add(_text_identity(placed))
    logos = _repeated_pictures(layouts, pages)

    blocks = []
    for number, layout in sorted(layouts.items()):
        running = set()
        for step in _NEIGHBOURS:
            running |= margin_texts[number] & margin_texts[number + step]
        kept = [placed for placed in layout.blocks if _text_identity(placed) not in running]
        for picture in layout.pictures:
            kind = "logo" if _picture_identity(picture) in logos else picture.kind
            kept.append(PlacedBlock(Picture(number, kind), picture.area))
        kept.sort(key=lambda placed: placed.area.top)
        blocks += [placed.block for placed in kept]
    return blocks


def may_be_running(placed: PlacedBlock, layout: PageLayout) -> bool:
    """Tell whether a block is in a margin, and holds nothing that could be data."""
    block = placed.block
    if not placed.area.is_in_margin(layout.area, RUNNING_MARGIN):
        return False
    if isinstance(block, Line) and block.is_comment:
        return False
    text = text_of([block])
    if has_quantity(text) or _UNIT_IN_HEADER.search(text):
        return False
    # The rows of a table that goes on from the page before have no units.
    return not (isinstance(block, Table) and _has_row_of_numbers(block))


def _has_row_of_numbers(table: Table) -> bool:
    for row in table.rows:
        numbers = {text for text in row.texts if re.fullmatch(r"-?[\d.,]+", text)}
        if len(numbers) >= 3:
            return True
    return False


def _text_identity(placed: PlacedBlock) -> tuple[int, str]:
    text = text_of([placed.block])
    if _PAGE_NUMBER.search(text):
        text = re.sub(r"\d+", "0", text)
    return round(placed.area.bottom), text


def _picture_identity(picture: PagePicture) -> tuple[int, int, int]:
    return round(picture.area.left), round(picture.area.top), picture.checksum


def _repeated_pictures(layouts: Mapping[int, PageLayout], count: int) -> set[tuple[int, int, int]]:
    """Return the pictures that have the same pixels at the same place on most pages."""
    pages = defaultdict(set)
    for number, layout in layouts.items():
        for picture in layout.pictures:
            if picture.checksum and picture.kind != "scan":
                pages[_picture_identity(picture)].add(number)
    least = max(2, count / 2)
    return {identity for identity, numbers in pages.items() if len(numbers) >= least}
