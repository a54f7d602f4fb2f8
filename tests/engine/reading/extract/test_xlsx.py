"""The cells and sheets of an XLSX file are read as they are shown, or are refused."""

import datetime
import zipfile

import openpyxl
import pytest
from made_tables import CLEAN, CLEAN_DENSITY, CLEAN_RATIOS, mpe_ratios

from rfcomply.engine import load_device
from support import refusal


@pytest.fixture
def xlsx_file(tmp_path):
    def write(rows, merged=(), formats=None, second=None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        for cell, pattern in (formats or {}).items():
            book.active[cell].number_format = pattern
        for row in second or ():
            (book["Two"] if "Two" in book else book.create_sheet("Two")).append(row)
        book.save(path := tmp_path / "t.xlsx")
        return path

    return write


ROWS = [["Radio", "Mode", "f (MHz)", "EIRP (W)", "Duty cycle (%)", "R (cm)"]]


def test_merged_cells_percent_formats_and_a_title_are_read(xlsx_file):
    rows = [
        ["Power table"],
        *ROWS,
        ["WLAN", "a", 2450, 0.4, 0.25, 20],
        [None, "b", 900, 0.4, 25],
    ]
    path = xlsx_file(rows, ["A1:F1", "A3:A4", "F3:F4"], {"E3": "0%"})
    assert mpe_ratios(path) == pytest.approx(CLEAN_RATIOS)
    assert [(t.name, t.radio) for t in load_device(path).transmitters] == [
        ("a", "WLAN"),
        ("b", "WLAN"),
    ]


def test_a_section_row_and_a_fraction_format_are_read(xlsx_file):
    rows = [*ROWS, ["2.4 GHz WLAN"], ["WLAN", "a", 2450, 0.4, 0.25, 20]]
    assert mpe_ratios(xlsx_file(rows, ["A2:F2"], {"E3": "# ?/?"})) == pytest.approx([CLEAN_DENSITY])


def test_a_radio_that_cannot_be_read_is_refused(xlsx_file):
    assert "no stored value" in refusal(
        load_device, xlsx_file([*ROWS, ["=Z1", "a", 2450, 1, 10, 20]])
    )


def test_a_stored_number_has_no_thousands_separator(xlsx_file):
    path = xlsx_file([["f (GHz)", "EIRP (W)", "R (cm)"], [2.412, "0,1", 20]])
    assert mpe_ratios(path) == pytest.approx([CLEAN_DENSITY])


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=1/4", "no stored value"),
        (datetime.date(2024, 1, 4), "a date"),
        ("#DIV/0!", "not a number"),
    ],
)
def test_a_cell_that_holds_no_number_is_refused(xlsx_file, cell, message):
    text = refusal(load_device, xlsx_file([*ROWS, ["r", "a", 2450, 1, cell, 20]]))
    assert "(cell E2)" in text
    assert message in text


def test_one_of_several_sheets_must_be_chosen(xlsx_file):
    path = xlsx_file(
        [*ROWS, ["r", "a", 2450, 1, 10, 20]], second=[*ROWS, ["r", "a", 900, 1, 10, 20]]
    )
    assert "choose one with --sheet" in refusal(load_device, path)
    assert mpe_ratios(path, sheet="two") == pytest.approx(CLEAN_RATIOS[1:])
    assert "no sheet 'Three'" in refusal(load_device, path, sheet="Three")


def test_a_damaged_or_oversized_workbook_is_refused(tmp_path, xlsx_file):
    (path := tmp_path / "bad.xlsx").write_text(CLEAN)
    assert "not a readable workbook" in refusal(load_device, path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 50_000_001)
    assert "over the limit of 50 MB" in refusal(load_device, path)
    assert "20,000 rows" in refusal(load_device, xlsx_file([[1]] * 20_001))
