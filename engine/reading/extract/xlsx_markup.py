"""The parts of an XLSX file that openpyxl's quick reader leaves out, read from its XML."""

import io
import posixpath
import re
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from .cell_grid import CellGrid, Run, Spot, shown_text
from .sheet import MAX_CELLS, MAX_ROWS, too_large
from .sheet_pictures import SheetPicture

_FILLED_CELL = re.compile(rb"</(?:\w+:)?c>")
_FILLED_ROW = re.compile(rb"</(?:\w+:)?c>\s*</(?:\w+:)?row>")
_TRUE = ("1", "true")
_MAX_COLUMNS = 16_384
_EMU_PER_MM = 36_000


class CellMarkup(NamedTuple):
    formulas: set[Spot]
    rich_texts: dict[Spot, Element]

    def runs(self, spot: Spot, is_cell_struck: bool) -> list[Run]:
        return _runs(self.rich_texts[spot], is_cell_struck)


class _Link(NamedTuple):
    kind: str  # the last word of its type, such as "drawing"
    part: str


class XlsxPackage:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = set(archive.namelist())
        self._book_part = (self._linked("", "officeDocument") or ["xl/workbook.xml"])[0]
        book = self._xml(self._book_part)
        links = self._links(self._book_part)
        self._sheet_parts: dict[str, str] = {}
        self.hidden_titles: set[str] = set()
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            title = sheet.attrib["name"]
            if link := links.get(_link_id(sheet, "id")):
                self._sheet_parts[title] = link.part
            if sheet.get("state", "visible") != "visible":
                self.hidden_titles.add(title)
        # Libraries that cannot calculate store 0 for a formula, and ask Excel to do it on opening.
        settings = book.find("{*}calcPr")
        self.is_uncalculated = settings is not None and settings.get("fullCalcOnLoad") in _TRUE

    def _xml(self, part: str) -> Element:
        return fromstring(self._archive.read(part))

    def _links(self, part: str) -> dict[str, _Link]:
        """Return the links from a part to other parts of the file, by their ids."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        if listing in self._parts:
            for link in self._xml(listing):
                target = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))
                if target[1:] in self._parts:
                    kind = link.attrib["Type"].rpartition("/")[2]
                    links[link.attrib["Id"]] = _Link(kind, target[1:])
        return links

    def _linked(self, part: str, kind: str) -> list[str]:
        return [link.part for link in self._links(part).values() if link.kind == kind]

    @cached_property
    def _shared_rich_texts(self) -> dict[int, Element]:
        texts = {}
        for declared in self._xml("[Content_Types].xml"):
            if not declared.get("ContentType", "").endswith("sharedStrings+xml"):
                continue
            part = declared.attrib["PartName"].lstrip("/")
            for number, text in enumerate(self._xml(part).iterfind("{*}si")):
                if text.find("{*}r") is not None:
                    texts[number] = text
        return texts

    def read_cell_markup(self, grid: CellGrid) -> CellMarkup:
        """Find a sheet's formulas and rich texts, and tell the grid what is merged or hidden."""
        content = self._archive.read(self._sheet_parts[grid.title])
        if len(_FILLED_ROW.findall(content)) > MAX_ROWS:
            raise too_large(grid.name)
        if len(_FILLED_CELL.findall(content)) > MAX_CELLS:
            raise too_large(grid.name)
        markup = CellMarkup(set(), {})
        row = 0
        for _, node in iterparse(io.BytesIO(content)):
            tag = node.tag.rpartition("}")[2]
            if tag == "row":
                row = int(float(node.get("r", row + 1)))
                if node.get("hidden") in _TRUE:
                    grid.hidden_rows.add(row)
                self._read_row(node, row, markup)
                node.clear()
            elif tag == "col" and node.get("hidden") in _TRUE:
                last = min(int(node.attrib["max"]), _MAX_COLUMNS)
                grid.hidden_columns.update(range(max(int(node.attrib["min"]), 1), last + 1))
            elif tag == "mergeCell":
                left, top, right, bottom = range_boundaries(node.attrib["ref"])
                if left and top and right and bottom:
                    grid.merges.append((top, left, bottom, right))
            elif tag == "oleObject" and not node.get("progId", "").startswith("Equation"):
                grid.pictures.append(SheetPicture(may_be_table=True))
        return markup

    def _read_row(self, cells: Element, row: int, markup: CellMarkup) -> None:
        column = 0
        for cell in cells:
            column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            if cell.find("{*}f") is not None:
                markup.formulas.add((row, column))
            if cell.get("t") == "s":
                text = self._shared_rich_texts.get(int(cell.findtext("{*}v") or -1))
            else:
                text = cell.find("{*}is")
            if text is not None and text.find("{*}r") is not None:
                markup.rich_texts[row, column] = text

    def read_attachments(self, grid: CellGrid) -> None:
        """Give the grid its sheet's comments, text boxes and pictures."""
        sheet_part = self._sheet_parts[grid.title]
        for part in self._linked(sheet_part, "comments"):
            for comment in self._xml(part).iterfind(".//{*}comment"):
                for text in comment.iterfind("{*}text"):
                    spot = coordinate_to_tuple(comment.attrib["ref"])
                    grid.comment(spot, shown_text(_runs(text, is_cell_struck=False)))
        for part in self._linked(sheet_part, "threadedComment"):
            for comment in self._xml(part).iterfind("{*}threadedComment"):
                spot = coordinate_to_tuple(comment.get("ref", "A1"))
                grid.comment(spot, comment.findtext("{*}text") or "")
        for part in self._linked(sheet_part, "drawing"):
            self._read_drawing(grid, part)

    def _read_drawing(self, grid: CellGrid, part: str) -> None:
        links = self._links(part)
        for anchor in self._xml(part):
            for body in anchor.iterfind(".//{*}txBody"):
                grid.text_boxes.append(_shape_text(body))
            for picture in anchor.iterfind(".//{*}pic"):
                image = picture.find(".//{*}blip")
                link = None if image is None else links.get(_link_id(image, "embed"))
                content = self._archive.read(link.part) if link else b""
                grid.pictures.append(SheetPicture.of(content, *_size_mm(picture, anchor)))


def _link_id(node: Element, name: str) -> str:
    for attribute, value in node.attrib.items():
        if attribute.endswith("}" + name):
            return value
    return ""


def _runs(text: Element, is_cell_struck: bool) -> list[Run]:
    """Return the runs of a text. One with no font of its own has that of its cell."""
    runs = [Run(text.findtext("{*}t") or "", is_struck=is_cell_struck)]
    for run in text.iterfind("{*}r"):
        characters = run.findtext("{*}t") or ""
        font = run.find("{*}rPr")
        if font is None:
            runs.append(Run(characters, is_struck=is_cell_struck))
            continue
        strike = font.find("{*}strike")
        is_struck = strike is not None and strike.get("val", "1") in _TRUE
        is_raised = font.find("{*}vertAlign[@val='superscript']") is not None
        runs.append(Run(characters, is_raised, is_struck))
    return runs


def _shape_text(body: Element) -> str:
    runs = []
    for paragraph in body.iterfind("{*}p"):
        for node in paragraph:
            font = node.find("{*}rPr")
            settings = {} if font is None else font.attrib
            characters = "".join(text.text or "" for text in node.iterfind(".//{*}t"))
            if node.tag.endswith("}br"):
                characters = "\n"
            is_raised = bool(re.match("[1-9]", settings.get("baseline", "0")))
            is_struck = settings.get("strike", "noStrike") != "noStrike"
            runs.append(Run(characters, is_raised, is_struck))
        runs.append(Run("\n"))
    return shown_text(runs).strip()


def _size_mm(picture: Element, anchor: Element) -> tuple[float | None, float | None]:
    for extent in (anchor.find("{*}ext"), picture.find(".//{*}xfrm/{*}ext")):
        if extent is not None:
            width = float(extent.get("cx", 0)) / _EMU_PER_MM
            height = float(extent.get("cy", 0)) / _EMU_PER_MM
            return width, height
    return None, None
