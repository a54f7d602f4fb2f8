"""Text that is struck through is left out and named, in XLSX, XLS and ODS alike.

The arithmetic is in made_workbooks.py.
"""

import pytest
from made_workbooks import HEAD, RATIO, ROW, Page, Struck, account, judged, ratios, warnings

from rfcomply.engine import load_device
from support import refusal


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
