"""OpenDocument spreadsheets. The libraries for them drop superscripts, so the XML is read here."""

import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from ...base.files import unpacked
from ...base.units import find_unit
from .cell_grid import DATE, NO_VALUE, CellGrid, Run, Spot, Workbook, chosen_titles, shown_text
from .sheet import MAX_CELLS, too_large
from .sheet_pictures import SheetPicture

_SHOWN = re.compile(r"[^\d]*?([\d.,' \xa0\u202f]*\d)(E[-+]?\d+)?\s*(.*)", re.DOTALL)
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72}
_MAX_COLUMNS = 16_384
_MAX_STYLE_DEPTH = 20
_DRAWING = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"


def _tag(node: Element) -> str:
    return node.tag.rpartition("}")[2]


def _attributes(node: Element) -> dict[str, str]:
    """Return the attributes without their namespaces. Of two with one name, the first stays."""
    return {name.rpartition("}")[2]: value for name, value in reversed(node.attrib.items())}


class _OdsStyles:
    def __init__(self, roots: list[Element]) -> None:
        self._properties: dict[str, dict[str, str]] = {}
        for root in roots:
            for style in root.iterfind(".//{*}style"):
                properties = _attributes(style)
                for group in style:
                    properties |= _attributes(group)
                self._properties[properties.get("name", "")] = properties

    def find(self, style: str | None, name: str) -> str | None:
        """Return a property of a style, or of the nearest of its parents that has it."""
        for _ in range(_MAX_STYLE_DEPTH):
            if style not in self._properties:
                break
            if name in self._properties[style]:
                return self._properties[style][name]
            style = self._properties[style].get("parent-style-name")
        return None

    def applied(self, style: str | None, font: Run) -> Run:
        """Return a font as a style changes it."""
        position = self.find(style, "text-position")
        if position is not None:
            font = font._replace(is_raised=bool(re.match("super|[1-9]", position)))
        line = self.find(style, "text-line-through-style")
        if line is not None:
            font = font._replace(is_struck=line != "none")
        return font

    def runs(self, node: Element, font: Run) -> list[Run]:
        """Return the text of the paragraphs of a cell, a comment or a shape."""
        runs: list[Run] = []
        for child in node:
            if _tag(child) not in ("p", "h", "list", "list-item"):
                continue
            if runs:
                runs.append(Run("\n"))
            if _tag(child) in ("p", "h"):
                runs += self._inline_runs(child, font)
            else:
                runs += self.runs(child, font)
        return runs

    def _inline_runs(self, node: Element, font: Run) -> Iterator[Run]:
        font = self.applied(_attributes(node).get("style-name"), font)
        yield font._replace(text=_SPACES.get(_tag(node), node.text or ""))
        for child in node:
            yield from self._inline_runs(child, font)
            yield font._replace(text=child.tail or "")


def read(path: Path, data: bytes, wanted: str | None) -> Workbook:
    archive = unpacked(path, data)
    content = fromstring(archive.read("content.xml"))
    roots = [content]
    if "styles.xml" in archive.namelist():
        roots.insert(0, fromstring(archive.read("styles.xml")))
    styles = _OdsStyles(roots)

    tables = {}
    hidden_titles = []
    for table in content.iterfind("{*}body/{*}spreadsheet/{*}table"):
        attributes = _attributes(table)
        tables[attributes["name"]] = table
        if styles.find(attributes.get("style-name"), "display") == "false":
            hidden_titles.append(attributes["name"])

    worksheets = []
    for title in chosen_titles(path, list(tables), hidden_titles, wanted):
        grid = CellGrid(path, title)
        _read_cells(grid, tables[title], styles)
        _read_drawings(grid, tables[title], styles, archive)
        worksheets.append(grid.worksheet())
    return Workbook(worksheets, hidden_titles)


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("visibility", "visible") != "visible"


def _read_columns(grid: CellGrid, table: Element) -> dict[int, str | None]:
    """Note the hidden columns, and return the style that each column gives to its cells."""
    column_styles: dict[int, str | None] = {}
    for node in table.iterfind(".//{*}table-column"):
        attributes = _attributes(node)
        first = len(column_styles) + 1
        last = min(first + int(attributes.get("number-columns-repeated", 1)) - 1, _MAX_COLUMNS)
        for column in range(first, last + 1):
            column_styles[column] = attributes.get("default-cell-style-name")
            if _is_hidden(attributes):
                grid.hidden_columns.add(column)
    return column_styles


def _read_cells(grid: CellGrid, table: Element, styles: _OdsStyles) -> None:
    column_styles = _read_columns(grid, table)
    for spot, row_attributes, cell in _filled_cells(table, grid.name):
        row, column = spot
        attributes = _attributes(cell)
        if _is_hidden(row_attributes):
            grid.hidden_rows.add(row)
        bottom = row + int(attributes.get("number-rows-spanned", 1)) - 1
        right = column + int(attributes.get("number-columns-spanned", 1)) - 1
        if (bottom, right) != spot:
            grid.merges.append((row, column, bottom, right))
        style = (
            attributes.get("style-name")
            or row_attributes.get("default-cell-style-name")
            or column_styles.get(column)
        )
        font = Run("", is_struck=styles.applied(style, Run("")).is_struck)
        _put(grid, spot, attributes, styles.runs(cell, font) or [font])
        for annotation in cell.iterfind("{*}annotation"):
            grid.comment(spot, shown_text(styles.runs(annotation, Run(""))))


def _filled_cells(table: Element, name: str) -> Iterator[tuple[Spot, dict[str, str], Element]]:
    """Yield each cell that is not empty, after its place and the attributes of its row."""
    top = 1
    budget = MAX_CELLS
    for row in table.iterfind(".//{*}table-row"):
        row_attributes = _attributes(row)
        height = int(row_attributes.get("number-rows-repeated", 1))
        left = 1
        for cell in row:
            attributes = _attributes(cell)
            width = int(attributes.get("number-columns-repeated", 1))
            is_filled = len(cell) > 0 or "value-type" in attributes or "formula" in attributes
            if _tag(cell) == "table-cell" and is_filled:
                budget -= width * height
                if budget < 0:
                    raise too_large(name)
                for spot in product(range(top, top + height), range(left, left + width)):
                    yield spot, row_attributes, cell
            left += width
        top += height


def _read_drawings(grid: CellGrid, table: Element, styles: _OdsStyles, archive: ZipFile) -> None:
    parts = set(archive.namelist())
    for shape in table.iterfind(f".//{_DRAWING}*"):
        grid.text_boxes.append(shown_text(styles.runs(shape, Run(""))))
        image = shape.find(f"{_DRAWING}image")
        if image is None or _is_chart_or_equation(shape, archive):
            continue
        attributes = _attributes(shape)
        part = _attributes(image).get("href", "").removeprefix("./")
        grid.pictures.append(
            SheetPicture.of(
                archive.read(part) if part in parts else b"",
                _millimetres(attributes.get("width", "")),
                _millimetres(attributes.get("height", "")),
            )
        )


def _is_chart_or_equation(frame: Element, archive: ZipFile) -> bool:
    embedded = frame.find(f"{_DRAWING}object")
    if embedded is None:
        return False
    folder = _attributes(embedded).get("href", "").removeprefix("./").rstrip("/")
    part = f"{folder}/content.xml"
    if part not in archive.namelist():
        return False
    return bool(re.search(rb"<(office:chart|(math:)?math)\b", archive.read(part)))


def _millimetres(length: str) -> float | None:
    if length[-2:] not in _MILLIMETRES:
        return None
    return float(length[:-2]) * _MILLIMETRES[length[-2:]]


def _put(grid: CellGrid, spot: Spot, attributes: dict[str, str], runs: list[Run]) -> None:
    kind = attributes.get("value-type")
    shown = "".join(run.text for run in runs)
    is_number = kind in ("float", "percentage", "currency") and "value" in attributes
    if kind in ("date", "time"):
        grid.put_error(spot, DATE)
    elif kind == "boolean":
        grid.put(spot, attributes.get("boolean-value", shown))
    elif is_number and not shown.startswith(("#", "Err")):
        _put_number(grid, spot, float(attributes["value"]), kind == "percentage", shown)
    elif shown:
        grid.put_runs(spot, runs)
        return
    elif "formula" in attributes and kind != "string":
        grid.put_error(spot, NO_VALUE)
    else:
        grid.put(spot, attributes.get("string-value", ""))
    visible_runs = [run for run in runs if run.text.strip()] or runs
    if all(run.is_struck for run in visible_runs):
        grid.strike(spot)


def _put_number(grid: CellGrid, spot: Spot, value: float, is_percentage: bool, shown: str) -> None:
    """The file has each number as it is shown, which tells its format."""
    found = _SHOWN.fullmatch(shown)
    if is_percentage or re.search(r"\d/\d", shown) or not found:
        grid.put_number(spot, value, "0%" if is_percentage or found else "General")
        return
    digits, exponent, rest = found.groups("")
    whole = float(re.sub(r"\D", "", digits)[:30] + exponent)
    decimals = len(re.split("[.,]", digits)[-1]) if re.search("[.,]", digits) else 0
    scale = float(f"1{exponent}")
    fitting = [n for n in (decimals, 0) if abs(whole / 10**n - abs(value)) <= 0.51 * scale / 10**n]
    zeros = "." + "0" * fitting[0] if fitting and fitting[0] and not exponent else ""
    grid.put_number(spot, value, f'0{zeros}"{rest if find_unit(rest) or rest.isalnum() else ""}"')
    if not fitting:
        grid.doubt(spot, f"it is shown as {shown[:40]}")
