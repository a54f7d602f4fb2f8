"""Takes one PDF page apart into its lines, tables and pictures."""

from statistics import median
from typing import NamedTuple

import pypdfium2 as pdfium

from ..content import Line
from .annotations import read_annotations, with_fields
from .drawing import PageObject, read_drawing
from .geometry import Area, PlacedBlock
from .glyphs import read_glyphs
from .grid import find_grids
from .pictures import PagePicture, find_pictures, kind_by_place
from .ruled import fill_table
from .text_flow import flow_blocks
from .visibility import apply_strikes, visible_glyphs

_DEFAULT_SIZE = 10  # points, for form fields on a page with no other text


class PageLayout(NamedTuple):
    area: Area
    blocks: list[PlacedBlock]  # lines and tables
    pictures: list[PagePicture]


def take_apart(page: pdfium.PdfPage, objects: list[PageObject], number: int) -> PageLayout:
    glyphs, view = read_glyphs(page)
    drawing = read_drawing(objects, view)
    annotations = read_annotations(page, view)
    glyphs, hidden = visible_glyphs(page, view, drawing, glyphs)

    pictures = find_pictures(page, view, drawing, glyphs, hidden)
    for area in annotations.stamps:
        pictures.append(PagePicture(kind_by_place(area, view.page), area))

    glyphs, rules = apply_strikes(glyphs, drawing, annotations.struck_areas)
    if annotations.fields:
        size = median(glyph.size for glyph in glyphs) if glyphs else _DEFAULT_SIZE
        glyphs = with_fields(glyphs, annotations.fields, size)

    blocks = []
    for cells in find_grids(rules):
        table, glyphs = fill_table(cells, glyphs, number)
        if table:
            blocks.append(table)

    dividers = [table.area.top for table in blocks]
    dividers += [picture.area.top for picture in pictures if picture.kind != "logo"]
    blocks += flow_blocks(glyphs, dividers, number)

    for text, area in annotations.comments:
        # Its icon or box usually starts a little above the line that it is about.
        lower_half = area._replace(top=(area.top + area.bottom) / 2)
        blocks.append(PlacedBlock(Line(text, number, is_comment=True), lower_half))
    return PageLayout(view.page, blocks, pictures)
