"""A workbook gives what a reader sees, in XLSX, XLS and ODS alike.

26 dBm with 6 dBi at 20 cm is 1585 mW / 5027 cm2 = 0.3153 mW/cm2.
"""

import io
import random
import struct
import zipfile
from dataclasses import dataclass, field
from html import escape

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image as WorkbookImage
from openpyxl.styles import Font
from PIL import Image, ImageDraw
from xlwt.CompoundDoc import XlsDoc

from rfcomply.engine import evaluate, load_device
from support import refusal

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


@pytest.fixture(params=[xlsx, xls, ods])
def workbook(request, tmp_path):
    def write(*pages):
        path = tmp_path / f"t.{request.param.__name__}"
        request.param(path, pages)
        return path

    return write


def judged(path, **options):
    return evaluate(load_device(path, **options), "fcc-mpe")


def ratios(result):
    return [transmitter.ratio for transmitter in result.evaluations[0].transmitters]


def account(result):
    return "\n".join(entry["text"] for entry in result.to_dict()["reading"])


def warnings(result):
    return [(caution.id, caution.message) for caution in result.cautions]


def test_a_struck_run_is_dropped_and_named(workbook):
    result = judged(workbook(Page([HEAD, ["A", 2412, 26, 6, (Struck("40"), "20")]])))
    assert (result.verdict, ratios(result)) == ("pass", [RATIO])
    assert "struck through and left out, cell E2: 40" in account(result)


def test_a_struck_row_is_left_out_and_named(workbook):
    old = [Struck(cell) for cell in ("Old", 2412, 40, 6, 20)]
    result = judged(workbook(Page([HEAD, old, ROW])))
    assert (result.verdict, ratios(result)) == ("pass", [RATIO])
    assert "left out, row 2: Old | 2412 | 40 | 6 | 20" in account(result)


def test_a_struck_row_leaves_its_merged_cell_to_the_next(workbook):
    old = [*map(Struck, ("Old", 2412, 40, 6)), 20]
    result = judged(workbook(Page([HEAD, old, ROW[:4]], merged_down=[(2, 5)])))
    assert ratios(result) == [RATIO]


def test_a_struck_column_is_left_out(workbook):
    result = judged(workbook(Page([[*HEAD, Struck("Gain (dBi)")], [*ROW, Struck(12)]])))
    assert (result.verdict, ratios(result)) == ("pass", [RATIO])


@pytest.mark.parametrize("is_transposed", [False, True])
@pytest.mark.parametrize("cell", [Struck(3), (Struck("3"), " ")])
def test_a_struck_input_does_not_take_the_default(workbook, cell, is_transposed):
    rows = [[*HEAD, "Tolerance (dB)"], [*ROW, cell], ["B", *ROW[1:], 1]]
    if is_transposed:
        rows = list(zip(*rows, strict=True))
    assert "struck through, and no other value replaces it" in refusal(
        load_device, workbook(Page(rows))
    )


@pytest.mark.parametrize("line", [["Tolerance:", Struck("6 dB")], [("Tolerance: ", Struck("6"))]])
def test_a_struck_setting_does_not_take_the_default(workbook, line):
    result = judged(workbook(Page([line, HEAD, ROW])))
    assert result.verdict == "inconclusive"
    assert "'Tolerance' in row 1 is struck through" in warnings(result)[0][1]


def test_a_struck_setting_may_be_replaced(workbook):
    result = judged(workbook(Page([["Distance:", Struck("40 cm"), "20 cm"], HEAD[:4], ROW[:4]])))
    assert (result.verdict, ratios(result)) == ("pass", [RATIO])


def test_a_ditto_does_not_reach_past_a_struck_row(workbook):
    old = [Struck(cell) for cell in ("Old", 2412, 40, 6, 20)]
    path = workbook(Page([HEAD, ROW, old, ["B", 2412, "〃", 6, 20]]))
    assert "repeats a row that is struck through" in refusal(load_device, path)


def test_a_formula_with_no_stored_value_is_refused(workbook):
    path = workbook(Page([[*HEAD, "Tolerance (dB)"], [*ROW, FORMULA]]))
    assert "(cell F2): this formula has no stored value" in refusal(load_device, path)


def test_an_empty_result_is_real_in_a_calculated_xls(tmp_path):
    rows = [[*HEAD, "Tolerance (dB)"], ["A", 2412, 26, FORMULA, 20, FORMULA]]
    xls(path := tmp_path / "t.xls", [Page(rows)])
    empty_result = bytes.fromhex("030000000000ffff")
    path.write_bytes(path.read_bytes().replace(empty_result, struct.pack("<d", 6), 1))
    assert ratios(judged(path)) == [RATIO]


def test_a_hidden_sheet_is_named_and_read_only_if_asked_for(workbook):
    old = Page([HEAD, ["A", 2412, 36, 6, 20]], "Old", is_hidden=True)
    path = workbook(old, Page([HEAD, ROW]))
    result = judged(path)
    assert (result.verdict, ratios(result)) == ("pass", [RATIO])
    assert "a hidden sheet, not read: [Old]" in account(result)
    result = judged(path, sheet="old")
    assert result.verdict == "fail"
    assert "a hidden sheet, read as --sheet asks: [Old]" in account(result)


def test_a_hidden_sheet_does_not_stand_in_for_a_visible_one(workbook):
    old = Page([HEAD, ROW], "Old", is_hidden=True)
    assert "[Now]" in refusal(load_device, workbook(old, Page([["Qq", "Zz"], [777, 33]])))
    assert "these are hidden: [Old]" in refusal(load_device, workbook(old, Page([])))


def test_hidden_rows_and_columns_are_read_and_named(workbook):
    page = Page([HEAD, ROW, ["B", *ROW[1:]]], hidden_row=3, hidden_column=4)
    result = judged(workbook(page))
    assert ratios(result) == [RATIO, RATIO]
    assert "hidden rows, read like the others: 3\n" in account(result)
    assert "hidden columns, read like the others: D\n" in account(result)


@pytest.mark.parametrize(("text", "verdict"), [("Add 6 dB", "inconclusive"), ("Draft", "pass")])
def test_a_text_box_is_weighed(workbook, text, verdict):
    result = judged(workbook(Page([HEAD, ROW], text_box=text)))
    assert result.verdict == verdict
    assert f"a text box on sheet [Now]: {text}" in account(result)


def table_picture(size):
    image = Image.new("RGB", size, "white")
    ImageDraw.Draw(image).text((4, 4), "Mode  MHz  dBm\nLTE  777  33", "black")
    return image


def photo(size):
    return Image.frombytes("RGB", size, random.Random(1).randbytes(3 * size[0] * size[1]))


@pytest.mark.parametrize(
    ("picture", "ids"),
    [
        (table_picture((500, 90)), ["table-unread"]),
        (table_picture((120, 50)), []),
        (photo((400, 300)), []),
    ],
    ids=["table", "logo", "photo"],
)
def test_a_picture_that_may_be_a_table_stops_a_pass(workbook, picture, ids):
    result = judged(workbook(Page([HEAD, ROW], picture=picture)))
    assert [name for name, _ in warnings(result)] == ids
    assert result.verdict == ("inconclusive" if ids else "pass")


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([["Qq", "Zz", "Yy"], [777, 33, 6]], "inconclusive"),
        ([["Qq (MHz)", 777], ["Zz (dBm)", 33], ["Yy (dBi)", 6]], "inconclusive"),
        ([["Revision", "Change"], [1, "First"], [2, "Second"], [3, "Third"]], "pass"),
    ],
)
def test_another_sheet_of_numbers_stops_a_pass_unless_one_is_chosen(workbook, rows, verdict):
    path = workbook(Page([HEAD, ROW]), Page(rows, "More"))
    result = judged(path)
    assert result.verdict == verdict
    assert ("table-unread" in dict(warnings(result))) == (verdict != "pass")
    assert judged(path, sheet="Now").verdict == "pass"


@pytest.mark.parametrize("cell", ["C2", "H9"])
def test_a_threaded_comment_is_weighed(tmp_path, cell):
    xlsx(path := tmp_path / "t.xlsx", [Page([HEAD, ROW])])
    thread = ""
    for text in ("Is this the maximum?", "No, add 6 dB"):
        thread += f'<threadedComment ref="{cell}"><text>{text}</text></threadedComment>'
    attach(path, "threadedComment", f'<ThreadedComments xmlns="t">{thread}</ThreadedComments>')
    result = judged(path)
    assert result.verdict == "inconclusive"
    assert f"the comment on cell {cell}: Is this the maximum? No, add 6 dB" in account(result)


def test_a_comment_on_a_title_is_weighed(tmp_path):
    xlsx(path := tmp_path / "t.xlsx", [Page([["Results"], HEAD, ROW])])
    book = openpyxl.load_workbook(path)
    book.active["A1"].comment = Comment("add 6 dB", "")
    book.save(path)
    assert judged(path).verdict == "inconclusive"


def test_a_shared_text_takes_the_strike_of_its_cell_where_it_has_no_font(tmp_path):
    """Excel saves a cell so when its first characters are struck."""
    xlsx(path := tmp_path / "t.xlsx", [Page([HEAD, [*ROW[:4], Struck(4020)]])])
    runs = '<r><t>40</t></r><r><rPr><sz val="11"/></rPr><t>20</t></r>'
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"

    def change(parts):
        name = "xl/worksheets/sheet1.xml"
        parts[name] = parts[name].replace(b't="n"><v>4020<', b't="s"><v>0<')
        parts["xl/sharedStrings.xml"] = f'<sst xmlns="{space}"><si>{runs}</si></sst>'
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
        declared = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
            b"</Types>", declared.encode()
        )

    change_parts(path, change)
    assert ratios(judged(path)) == [RATIO]
