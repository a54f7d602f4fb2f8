"""One table is read alike from XLSX, XLS and ODS, with the formats of its cells.

32 dBm with 6 dBi at 20 cm is 1.255 mW/cm2.
"""

import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment

from rfcomply.engine import evaluate, load_device
from support import refusal

HEAD = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Duty cycle (%)", "Distance (cm)"]
OFFICE = "urn:oasis:names:tc:opendocument:xmlns"


def ratios(path):
    return [item.ratio for item in evaluate(load_device(path)).evaluations[0].transmitters]


def xlsx(path, change=None, head=HEAD):
    book = openpyxl.Workbook()
    for row in (head, ["A", 2412, 32, 6, 0.5, 20], ["B", 2412, 32, 6, 100]):
        book.active.append(row)
    book.active["E2"].number_format = "0%"
    book.active["F2"] = CellRichText("20", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    book.active.merge_cells("F2:F3")
    if change:
        change(book.active)
    book.save(path)


def xls(path):
    sheet = (book := xlwt.Workbook()).add_sheet("S")
    for number, row in enumerate((HEAD, ["A", 2412, 32, 6], ["B", 2412, 32, 6, 100])):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    sheet.write(1, 4, 0.5, xlwt.easyxf(num_format_str="0%"))
    sheet.write_rich_text(1, 5, ["20", ("1", xlwt.easyfont("escapement superscript"))])
    sheet.merged_ranges.append((1, 2, 5, 5))
    book.save(path)


def ods(path, more=""):
    def cell(text, attributes=""):
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    def number(value, shown=None, kind="float"):
        return cell(shown or value, f'office:value-type="{kind}" office:value="{value}"')

    inputs = number(2412, "2.412") + number(32) + number(6, "6,0")
    raised = cell(
        '20<text:span text:style-name="up">1</text:span>', 'table:number-rows-spanned="2"'
    )
    rows = [
        "".join(map(cell, HEAD)),
        cell("A") + inputs + number(0.5, "50%", "percentage") + raised,
        cell("B") + inputs + number(100) + "<table:covered-table-cell/>",
    ]
    spaces = " ".join(f'xmlns:{n}="{OFFICE}:{n}:1.0"' for n in ("office", "table", "text", "style"))
    content = (
        f'<office:document-content {spaces}><style:style style:name="up">'
        '<style:text-properties style:text-position="super 58%"/></style:style>'
        '<office:body><office:spreadsheet><table:table table:name="S">'
        + "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        + f"{more}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", content)


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_superscripts_percentages_and_merged_cells_are_read_in_each_format(tmp_path, write):
    write(path := tmp_path / f"t.{write.__name__}")
    assert ratios(path) == pytest.approx([1.2552 / 2, 1.2552], rel=1e-4)


@pytest.mark.parametrize("name", ["t.xls", "t.ods"])
def test_a_damaged_xls_or_ods_file_is_refused(tmp_path, name):
    (path := tmp_path / name).write_bytes(
        b"\xd0\xcf\x11\xe0 and no more" if "xls" in name else b"x"
    )
    assert "not a readable workbook" in refusal(load_device, path)


def test_repeated_cells_count_towards_the_limit(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="9000">'
    cell += "<text:p>1</text:p></table:table-cell>"
    ods(
        path := tmp_path / "t.ods",
        f'<table:table-row table:number-rows-repeated="9000">{cell}</table:table-row>',
    )
    assert "over the limit" in refusal(load_device, path)


def low(sheet):
    sheet["C2"] = sheet["C3"] = 26


@pytest.mark.parametrize(
    ("change", "quote"),
    [
        (lambda sheet: setattr(sheet["D3"], "number_format", "0.0,"), "0.0,"),
        (lambda sheet: setattr(sheet["D3"], "number_format", '[>9]0" dBd";0'), "[>9]"),
        (lambda sheet: setattr(sheet["C3"], "number_format", '0" each"'), "each"),
        (lambda sheet: sheet.merge_cells("C3:D3") or sheet.cell(3, 3, 9), "merged across"),
        (lambda sheet: setattr(sheet["C3"], "comment", Comment("add 6 dB", "")), "6 dB"),
        (lambda sheet: sheet.parent.create_sheet().append(["Tune-up", "6 dB"]), "6 dB"),
    ],
)
def test_a_format_a_comment_or_a_sheet_that_may_change_a_value_stops_a_pass(
    tmp_path, change, quote
):
    xlsx(path := tmp_path / "t.xlsx", low)
    assert evaluate(load_device(path)).verdict == "pass"
    xlsx(path, lambda sheet: low(sheet) or change(sheet))
    result = evaluate(load_device(path))
    assert (result.verdict, quote in result.cautions[0].message) == ("inconclusive", True)
