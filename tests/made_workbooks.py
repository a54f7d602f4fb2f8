"""These helpers write the same sheets as XLSX, XLS and ODS, and read the results.

26 dBm with 6 dBi at 20 cm is 1585 mW / 5027 cm2 = 0.3153 mW/cm2.
"""

import io
import struct
import zipfile
from dataclasses import dataclass, field
from html import escape

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.drawing.image import Image as WorkbookImage
from openpyxl.styles import Font
from PIL import Image
from xlwt.CompoundDoc import XlsDoc

from rfcomply.engine import evaluate, load_device

HEAD = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)"]
ROW = ["A", 2412, 26, 6, 20]
RATIO = pytest.approx(0.3153, rel=1e-3)
FORMULA = object()  # with no stored value
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


@dataclass
class Struck:
    value: object


@dataclass
class Page:
    """One sheet. A cell that is a tuple has a run for each item."""

    rows: list
    title: str = "Now"
    is_hidden: bool = False
    hidden_row: int = 0
    hidden_column: int = 0
    text_box: str = ""
    picture: Image.Image | None = None
    merged_down: list = field(default_factory=list)  # the upper cell of each pair, from 1

    def cells(self):
        for row, cells in enumerate(self.rows, 1):
            for column, cell in enumerate(cells, 1):
                if cell is not None:
                    yield row, column, cell


def png(image):
    image.save(saved := io.BytesIO(), "PNG")
    return saved.getvalue()


def change_parts(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def attach(path, kind, content):
    source = "xl/worksheets/_rels/sheet1.xml.rels"
    link = f'<Relationship Id="added" Type="{LINKS}/{kind}" Target="/xl/{kind}.xml"/>'

    def change(parts):
        links = parts.get(source, b"<Relationships></Relationships>").decode()
        parts[source] = links.replace("</Relationships>", f"{link}</Relationships>")
        parts[f"xl/{kind}.xml"] = content

    change_parts(path, change)


def xlsx_run(run):
    return TextBlock(InlineFont(strike=True), run.value) if isinstance(run, Struck) else run


def xlsx(path, pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for page in pages:
        sheet = book.create_sheet(page.title)
        sheet.sheet_state = "veryHidden" if page.is_hidden else "visible"
        for row, column, cell in page.cells():
            if isinstance(cell, Struck):
                sheet.cell(row, column, cell.value).font = Font(strike=True)
            elif isinstance(cell, tuple):
                sheet.cell(row, column, CellRichText(*map(xlsx_run, cell)))
            else:
                sheet.cell(row, column, "=2+4" if cell is FORMULA else cell)
        for row, column in page.merged_down:
            sheet.merge_cells(None, row, column, row + 1, column)
        if page.hidden_row:
            sheet.row_dimensions[page.hidden_row].hidden = True
            sheet.column_dimensions["ABCDE"[page.hidden_column - 1]].hidden = True
        if page.picture:
            sheet.add_image(WorkbookImage(io.BytesIO(png(page.picture))), "A9")
    book.save(path)
    if text := pages[0].text_box:
        body = f'<p><r><rPr strike="sngStrike"/><t>old </t></r><r><t>{text}</t></r></p>'
        shape = f"<twoCellAnchor><sp><txBody>{body}</txBody></sp></twoCellAnchor>"
        attach(path, "drawing", f'<wsDr xmlns="drawing">{shape}</wsDr>')


def record(kind, data):
    return struct.pack("<HH", kind, len(data)) + data


def xls_object(kind):
    return record(0x5D, struct.pack("<5H12x4x", 0x15, 18, kind, 1, 0))


def xls_text_box(text):
    header = record(0x1B6, struct.pack("<10xHH4x", len(text), 16))
    runs = struct.pack("<HH4xHH4x", 0, 0, len(text), 0)
    characters = b"\1" + text.encode("utf-16-le")
    return xls_object(6) + header + record(0x3C, characters) + record(0x3C, runs)


def xls_run(run):
    return (run.value, xlwt.easyfont("struck_out on")) if isinstance(run, Struck) else run


def xls(path, pages):
    book = xlwt.Workbook()
    for page in pages:
        sheet = book.add_sheet(page.title)
        sheet.visibility = 2 if page.is_hidden else 0
        for row, column, cell in page.cells():
            if isinstance(cell, Struck):
                sheet.write(row - 1, column - 1, cell.value, xlwt.easyxf("font: struck_out on"))
            elif isinstance(cell, tuple):
                sheet.write_rich_text(row - 1, column - 1, list(map(xls_run, cell)))
            else:
                sheet.write(row - 1, column - 1, xlwt.Formula("2+4") if cell is FORMULA else cell)
        for row, column in page.merged_down:
            sheet.merged_ranges.append((row - 1, row, column - 1, column - 1))
        if page.hidden_row:
            sheet.row(page.hidden_row - 1).hidden = True
            sheet.col(page.hidden_column - 1).hidden = True
        if page.picture:
            page.picture.save(bitmap := path.with_suffix(".bmp"))
            sheet.insert_bitmap(str(bitmap), 8, 0)
    stream = book.get_biff_data()
    if text := pages[-1].text_box:
        stream = stream[:-4] + xls_text_box(text) + stream[-4:]  # before the sheet's last record
    XlsDoc().save(str(path), stream)


def ods_cell(cell, attributes):
    if cell is None:
        return "<table:table-cell/>"
    if cell is FORMULA:
        return '<table:table-cell table:formula="of:=2+4"/>'
    if isinstance(cell, Struck):
        return ods_cell(cell.value, f'{attributes} table:style-name="child"')
    if isinstance(cell, int | float):
        attributes += f' office:value-type="float" office:value="{cell}"'
    text = ""
    for run in cell if isinstance(cell, tuple) else [cell]:
        if isinstance(run, Struck):
            text += f'<text:span text:style-name="struck">{run.value}</text:span>'
        else:
            text += escape(str(run))
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def ods_table(page):
    content = ""
    if page.text_box:
        box = f"<draw:text-box><text:p>{page.text_box}</text:p></draw:text-box>"
        content += f"<table:shapes><draw:frame>{box}</draw:frame></table:shapes>"
    if page.picture:
        size = f'svg:width="{page.picture.width / 96}in" svg:height="{page.picture.height / 96}in"'
        image = '<draw:image xlink:href="picture.png"/>'
        content += f"<table:shapes><draw:frame {size}>{image}</draw:frame></table:shapes>"
    for column in range(1, 6):
        visibility = "collapse" if column == page.hidden_column else "visible"
        content += f'<table:table-column table:visibility="{visibility}"/>'
    for row, cells in enumerate(page.rows, 1):
        visibility = "filter" if row == page.hidden_row else "visible"
        content += f'<table:table-row table:visibility="{visibility}">'
        for column, cell in enumerate(cells, 1):
            height = 2 if (row, column) in page.merged_down else 1
            content += ods_cell(cell, f'table:number-rows-spanned="{height}"')
        content += "</table:table-row>"
    style = "hidden" if page.is_hidden else "plain"
    attributes = f'table:name="{page.title}" table:style-name="{style}"'
    return f"<table:table {attributes}>{content}</table:table>"


def ods(path, pages):
    spaces = 'xmlns:draw="urn:oasis:names:tc:opendocument:xmlns:drawing:1.0"'
    for name in ("office", "table", "text", "style", "svg", "xlink"):
        spaces += f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    content = f"""<office:document-content {spaces}>
        <style:style style:name="struck">
          <style:text-properties style:text-line-through-style="solid"/></style:style>
        <style:style style:name="child" style:parent-style-name="struck"/>
        <style:style style:name="hidden">
          <style:table-properties table:display="false"/></style:style>
        <office:body><office:spreadsheet>{"".join(map(ods_table, pages))}
        </office:spreadsheet></office:body></office:document-content>"""
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", content)
        for page in pages:
            if page.picture:
                archive.writestr("picture.png", png(page.picture))


def judged(path, **options):
    return evaluate(load_device(path, **options), "fcc-mpe")


def ratios(result):
    return [transmitter.ratio for transmitter in result.evaluations[0].transmitters]


def account(result):
    return "\n".join(entry["text"] for entry in result.to_dict()["reading"])


def warnings(result):
    return [(caution.id, caution.message) for caution in result.cautions]
