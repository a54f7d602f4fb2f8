"""What a reader sees in a PDF is what is extracted from it."""

import io
from pathlib import Path

import pypdf
import pytest
from matplotlib.textpath import TextPath
from PIL import Image, ImageDraw
from pypdf.annotations import FreeText, Highlight, Text
from pypdf.generic import ArrayObject, FloatObject, NameObject
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table as DrawnTable

from rfcomply.engine.base.errors import InputError
from rfcomply.engine.reading.extract.content import Line, Picture, sign_in_font
from rfcomply.engine.reading.extract.pdf import pages
from support import contents_of

HEADER = ["Mode", "Frequency (MHz)", "Power (dBm)", "Distance (cm)"]
WLAN = ["WLAN", "2437", "20.5", "20"]
LTE = ["LTE", "777", "33", "25"]
GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
SENTENCE = "The antenna is installed so that it is always far from the body of any person, at"


@pytest.fixture
def canvas():
    canvas = Canvas(io.BytesIO(), pagesize=(600, 840))
    canvas.setFont("Helvetica", 10)
    return canvas


def read(source):
    data = source if isinstance(source, bytes) else source.getpdfdata()
    return pages.read(Path("a.pdf"), data, lambda done, total: None)


def seen(source):
    return contents_of(read(source))


def draw_table(canvas, rows, style=GRID, width=100, height=20):
    """The top left corner of the table is at (100, 600)."""
    table = DrawnTable(rows, width, height, style=style)
    _, total_height = table.wrapOn(canvas, 500, 500)
    table.drawOn(canvas, 100, 600 - total_height)


def draw_text(canvas, x, y, text, mode):
    canvas.saveState()
    text_object = canvas.beginText(x, y)
    text_object.setTextRenderMode(mode)
    text_object.textOut(text)
    canvas.drawText(text_object)
    canvas.restoreState()


def edited(canvas, edit):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(canvas.getpdfdata()))
    edit(writer)
    writer.write(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize(
    "style",
    [
        GRID,
        [*GRID, ("BACKGROUND", (0, 0), (-1, 0), "navy"), ("TEXTCOLOR", (0, 0), (-1, 0), "white")],
        [("INNERGRID", (0, 0), (-1, -1), 0.5, "black")],
        [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")],
        [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black"), ("BOX", (0, 0), (-1, -1), 1, "black")],
        [],
    ],
    ids=["grid", "shaded", "no-border", "level-rules", "boxed-level-rules", "no-rules"],
)
def test_a_table_is_read_however_it_is_ruled(canvas, style):
    canvas.drawString(100, 640, "Results of the calculation follow.")
    draw_table(canvas, [HEADER, WLAN, LTE], style)
    canvas.drawString(100, 500, "End.")
    assert seen(canvas) == ["Results of the calculation follow.", [HEADER, WLAN, LTE], "End."]


def test_shading_inside_a_cell_makes_no_column(canvas):
    canvas.setFillGray(0.8)
    for left in (100, 200, 300, 400):
        canvas.rect(left + 5, 582, 90, 16, stroke=0, fill=1)
    draw_table(canvas, [HEADER, WLAN])
    assert seen(canvas) == [[HEADER, WLAN]]


def test_a_merged_cell_is_in_each_row_that_it_covers(canvas):
    draw_table(canvas, [HEADER, WLAN, ["", *LTE[1:]]], [*GRID, ("SPAN", (0, 1), (0, 2))])
    (table,) = read(canvas).blocks
    assert (table.name, table.rows[2].cells[0][:2]) == ("page 1, table 1", ("WLAN", (1, 0)))


def test_the_lines_of_a_narrow_cell_are_joined_unless_they_are_two_values(canvas):
    cells = ["Maxi\nmum", "0.003\n97", "2412-\n2462", "20.5\n21.5", "(mW/c\nm2)"]
    draw_table(canvas, [cells], width=38, height=30)
    assert seen(canvas) == [[["Maxi mum", "0.00397", "2412-2462", "20.5\n21.5", "(mW/cm2)"]]]


def test_a_turned_page_is_read_upright(canvas, table_image):
    canvas.translate(700, 100)
    canvas.rotate(90)
    draw_table(canvas, [HEADER, WLAN])
    canvas.drawImage(ImageReader(table_image), 100, 450, 450, 40)
    assert seen(canvas) == [[HEADER, WLAN], "figure"]


@pytest.mark.parametrize(
    ("height", "expected"), [(3, "20"), (-1.5, "4020"), (9, "4020")], ids=["on", "under", "over"]
)
@pytest.mark.parametrize("is_filled", [False, True])
def test_only_a_line_through_the_letters_strikes_them(canvas, height, expected, is_filled):
    draw_table(canvas, [HEADER, [*WLAN[:3], ""]])
    canvas.drawString(410, 566, "4020")
    if is_filled:
        canvas.rect(410, 566 + height, 11.1, 0.5, stroke=0, fill=1)
    else:
        canvas.line(410, 566 + height, 421.1, 566 + height)
    assert seen(canvas) == [[HEADER, [*WLAN[:3], expected]]]


def test_a_table_rule_through_text_is_no_strike(canvas):
    draw_table(canvas, [HEADER, ["", *WLAN[1:]], ["", *LTE[1:]]])
    canvas.drawString(110, 557, "Module")
    assert "Module" in read(canvas).text


def test_text_under_a_strike_annotation_is_dropped(canvas):
    canvas.drawString(100, 500, "40")
    canvas.drawString(114, 500, "20 cm")
    corners = ArrayObject(map(FloatObject, (99, 510, 112, 510, 99, 498, 112, 498)))
    strike = Highlight(rect=(99, 498, 112, 510), quad_points=corners)
    strike[NameObject("/Subtype")] = NameObject("/StrikeOut")
    assert seen(edited(canvas, lambda writer: writer.add_annotation(0, strike))) == ["20 cm"]


def test_invisible_text_is_dropped(canvas):
    canvas.drawString(100, 600, "Seen")
    draw_text(canvas, 100, 580, "Not painted", mode=3)
    canvas.drawString(100, 30, "Cropped")
    canvas.setFillColor("white")
    canvas.drawString(100, 560, "White")
    canvas.setFillColor("black", alpha=0)
    canvas.drawString(100, 540, "Transparent")
    canvas.setCropBox((0, 100, 600, 840))
    assert read(canvas) == ([Line("Seen", 1)], "Seen", 1)


def test_text_that_is_painted_over_gives_way_to_its_correction(canvas):
    canvas.drawString(100, 600, "20 dBm")
    canvas.setFillColor("white")
    canvas.rect(95, 595, 60, 16, stroke=0, fill=1)
    canvas.setFillColor("black")
    canvas.drawString(100, 600, "25 dBm")
    assert seen(canvas) == ["25 dBm"]


def test_a_highlight_over_text_does_not_hide_it(canvas):
    canvas.drawString(100, 600, "-20.5 dBm")
    canvas.setFillColor("yellow", alpha=0.5)
    canvas.rect(95, 595, 60, 16, stroke=0, fill=1)
    assert seen(canvas) == ["-20.5 dBm"]


def test_doubled_letters_count_once(canvas):
    for shift in (0, 0.3):
        for number, letter in enumerate("1100.25"):
            canvas.drawString(100 + 5.6 * number + shift, 600, letter)
    assert [text.replace(" ", "") for text in seen(canvas)] == ["1100.25"]


def test_a_watermark_is_dropped_and_a_title_is_not(canvas):
    draw_table(canvas, [HEADER, WLAN])
    canvas.setFontSize(40)
    canvas.drawString(100, 680, "Report")
    canvas.drawString(200, 565, "DRAFT")
    assert seen(canvas) == ["Report", [HEADER, WLAN]]


def test_form_fields_are_read_at_their_place(canvas):
    draw_table(canvas, [HEADER, ["LTE", "", "", "25"]])
    canvas.acroForm.textfield(value="777", x=202, y=562, width=90, height=16)
    canvas.acroForm.choice(value="33", options=["20", "33"], x=302, y=562, width=90, height=16)
    canvas.drawString(100, 500, "Gain: ______ dBi")
    canvas.acroForm.textfield(value="6", x=126, y=497, width=34, height=18)
    canvas.acroForm.textfield(value="9", x=100, y=400, annotationFlags="hidden")
    table, line = seen(canvas)
    assert (table, line.split()) == ([HEADER, LTE], ["Gain:", "6", "dBi"])


def test_comments_stand_where_they_are(canvas):
    draw_table(canvas, [HEADER, WLAN])
    canvas.drawString(100, 400, "End.")

    def annotate(writer):
        writer.add_annotation(0, Text(text="Power is 30 dBm", rect=(320, 560, 340, 580)))
        writer.add_annotation(0, FreeText(text="Gain is 9 dBi", rect=(100, 300, 200, 320)))

    assert read(edited(canvas, annotate)).blocks[1:] == [
        Line("Power is 30 dBm", 1, is_comment=True),
        Line("End.", 1),
        Line("Gain is 9 dBi", 1, is_comment=True),
    ]


def test_raised_digits_and_the_symbol_font_become_unicode(canvas):
    canvas.drawString(100, 600, "10")
    canvas.setFontSize(6)
    canvas.drawString(111.2, 604, "4")
    assert seen(canvas) == ["10⁴"]
    signs = [sign_in_font(code, "SymbolMT") for code in (0xF0D6, 0xF0D7, 0xF0B4, 0xF06D, 0xF0A3)]
    assert signs == ["√", "·", "×", "µ", "≤"]


@pytest.mark.parametrize(
    ("second", "is_joined"),
    [("least 20 cm.", True), ("Antenna gain: 3 dBi", False), ("S = 0.04", False)],
)
def test_wrapped_lines_are_joined_and_statements_are_not(canvas, second, is_joined):
    canvas.drawString(100, 600, SENTENCE)
    canvas.drawString(100, 588, second)
    assert seen(canvas) == ([f"{SENTENCE} {second}"] if is_joined else [SENTENCE, second])


def test_a_wide_gap_is_two_spaces_and_ends_a_paragraph(canvas):
    canvas.drawString(100, 600, SENTENCE)
    canvas.drawString(100, 588, "antenna type")
    canvas.drawString(300, 588, "dipole")
    assert seen(canvas) == [SENTENCE, "antenna type  dipole"]


def test_logos_figures_and_photos_are_told_apart(canvas, table_image, photo_image):
    canvas.drawImage(ImageReader(table_image), 80, 790, 450, 40)
    canvas.drawImage(ImageReader(table_image), 80, 725, 450, 40)
    canvas.drawString(100, 600, SENTENCE)
    canvas.drawImage(ImageReader(photo_image), 100, 350, 280, 210)
    canvas.drawImage(ImageReader(table_image), 100, 200, 110, 40)
    assert seen(canvas) == ["logo", "figure", SENTENCE, "photo", "logo"]


def test_strips_in_a_form_are_one_picture(canvas, table_image):
    canvas.drawString(100, 600, SENTENCE)
    canvas.beginForm("strips")
    for number in range(8):
        strip = table_image.crop((0, 10 * number, 900, 10 * number + 10))
        canvas.drawImage(ImageReader(strip), 0, 35 - 5 * number, 450, 5)
    canvas.endForm()
    canvas.translate(80, 500)
    canvas.doForm("strips")
    assert seen(canvas) == [SENTENCE, "figure"]


def test_a_page_that_is_one_picture_is_a_scan_or_a_photo(canvas, scan_image, photo_image):
    canvas.drawImage(ImageReader(scan_image), 0, 0, 600, 840)
    draw_text(canvas, 70, 600, "LTE Band 13 777 33 6 20", mode=3)
    canvas.showPage()
    canvas.drawImage(ImageReader(photo_image), 0, 0, 600, 840)
    assert read(canvas).blocks == [Picture(1, "scan"), Picture(2, "photo")]


def test_a_letterhead_is_a_logo_but_a_table_on_it_is_not(canvas, table_image):
    paper = Image.new("L", (600, 840), 250)
    ImageDraw.Draw(paper).rectangle((40, 20, 200, 70), fill=0)
    canvas.drawImage(ImageReader(paper), 0, 0, 600, 840)
    canvas.drawString(100, 600, SENTENCE)
    canvas.drawImage(ImageReader(table_image), 80, 500, 450, 40)
    assert seen(canvas) == ["logo", SENTENCE, "figure"]


def test_a_note_typed_on_a_scan_does_not_make_it_a_background(canvas, scan_image):
    canvas.drawImage(ImageReader(scan_image), 0, 0, 600, 840)
    canvas.drawString(100, 300, SENTENCE)
    assert seen(canvas) == ["figure", SENTENCE]


def test_a_repeated_line_is_kept_only_with_a_quantity_and_a_repeated_picture_is_a_logo(
    canvas, table_image
):
    for number in (1, 2):
        canvas.drawString(100, 800, f"Page {number} of 2")
        canvas.drawImage(ImageReader(table_image), 80, 680, 450, 40)
        canvas.drawString(100, 600, "Text")
        canvas.drawString(100, 40, "Valid at 20 cm")
        canvas.showPage()
    assert seen(canvas) == ["logo", "Text", "Valid at 20 cm"] * 2


def test_text_drawn_as_outlines_is_a_figure(canvas):
    canvas.drawString(100, 600, SENTENCE)
    for base in (500, 485):
        letters = TextPath((100, base), "LTE Band 13    777 MHz    33 dBm    6 dBi    20 cm", 10)
        path = canvas.beginPath()
        for points, code in letters.iter_segments():
            if code == letters.MOVETO:
                path.moveTo(*points)
            elif code == letters.LINETO:
                path.lineTo(*points)
            elif code == letters.CURVE3:
                path.curveTo(*points[:2], *points)
        canvas.drawPath(path, stroke=0, fill=1)
    assert seen(canvas) == [SENTENCE, "figure"]


@pytest.mark.parametrize(
    ("limit", "words"),
    [("MAX_PAGES", "2 pages"), ("MAX_CHARACTERS", "1 characters"), ("MAX_OBJECTS", "1 shapes")],
)
def test_too_many_pages_characters_or_shapes_are_refused(canvas, monkeypatch, limit, words):
    for _ in range(2):
        draw_table(canvas, [HEADER, WLAN])
        canvas.showPage()
    monkeypatch.setattr(pages, limit, 1)
    with pytest.raises(InputError, match=words):
        read(canvas)


def test_a_damaged_or_locked_file_is_refused(canvas):
    canvas.drawString(100, 600, "Text")
    locked = edited(canvas, lambda writer: writer.encrypt("secret"))
    with pytest.raises(InputError, match="needs a password"):
        read(locked)
    with pytest.raises(InputError, match="damaged"):
        read(locked[:200])
