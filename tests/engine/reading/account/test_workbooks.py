"""The hidden parts, other sheets, comments and drawings of a workbook are accounted for.

The arithmetic is in made_workbooks.py.
"""

import random

import openpyxl
import pytest
from made_workbooks import HEAD, RATIO, ROW, Page, account, attach, judged, ratios, warnings, xlsx
from openpyxl.comments import Comment
from PIL import Image, ImageDraw

from rfcomply.engine import load_device
from support import refusal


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
