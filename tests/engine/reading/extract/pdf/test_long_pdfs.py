"""Passing over the pages of a long PDF changes nothing that is read from it."""

import io
from pathlib import Path

import pypdf
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw
from pypdf.annotations import Text
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table

from rfcomply.engine import evaluate, load_device
from rfcomply.engine.reading.extract.content import Line, Picture
from rfcomply.engine.reading.extract.pdf import pages
from rfcomply.engine.reading.recognise.page_cues import may_bear_on_reading

HEADER = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)"]
WLAN = ["WLAN", "2437", "20", "0", "20"]
WLAN_RATIO = 0.019894  # 100 mW / (4 pi 400 cm2), over 1 mW/cm2
FILLER = "Wipe the case with a dry cloth."


def write(text, height=500, font="Helvetica", colour="black"):
    def draw(canvas):
        canvas.setFont(font, 10)
        canvas.setFillColor(colour)
        canvas.drawString(60, height, text)

    return draw


def heading(text):
    return write(text, 690, "Helvetica-Bold")


def table(*rows):
    def draw(canvas):
        drawn = Table(rows, 95, 20, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])
        drawn.wrapOn(canvas, 500, 500)
        drawn.drawOn(canvas, 60, 400)

    return draw


def picture(image, *place):
    return lambda canvas: canvas.drawImage(ImageReader(image), *place, mask="auto")


def picture_of_a_table():
    image = Image.new("L", (900, 80), 255)
    ImageDraw.Draw(image).text((20, 30), "LTE   777   33   6   20", fill=0, font_size=24)
    return picture(image, 60, 300, 450, 40)


def document(special, count=40, on_each=(), headings=True):
    """Each page that is not special has a heading and a sentence of no concern."""
    canvas = Canvas(io.BytesIO(), pagesize=(600, 840))
    for number in range(1, count + 1):
        usual = [heading("Care"), write(FILLER)] if headings else [write(FILLER)]
        page_number = write(f"Page {number} of {count}", 30)
        for draw in (*on_each, *special.get(number, usual), page_number):
            canvas.saveState()
            draw(canvas)
            canvas.restoreState()
        canvas.showPage()
    return canvas.getpdfdata()


def read(data):
    return pages.read(Path("a.pdf"), data, lambda done, total: None, may_bear_on_reading)


def pages_read(data):
    return sorted({block.page for block in read(data).blocks})


@pytest.fixture
def judge(tmp_path):
    def judge(special, **options):
        results = {10: [heading("Results"), table(HEADER, WLAN)]}
        (path := tmp_path / "report.pdf").write_bytes(document(results | special, **options))
        return evaluate(load_device(path), "fcc-mpe")

    return judge


def test_a_short_document_is_read_whole():
    assert pages_read(document({}, count=30)) == list(range(1, 31))


def test_a_long_document_is_read_at_its_start_and_around_what_matters():
    data = document({20: [write("Keep 20 cm away.")]})
    assert pages_read(data) == [1, 2, 3, 4, 18, 19, 20, 21]
    assert read(data).text.count(FILLER) == 39


def test_pages_are_read_back_to_their_heading():
    data = document({14: [heading("Care")], 20: [write("Keep 20 cm away.")]}, headings=False)
    assert pages_read(data) == [1, 2, 3, 4, *range(14, 22)]


def test_a_table_is_followed_to_its_end():
    special = {number: [table(["a", "b"], ["c", "d"])] for number in (21, 22, 23)}
    special[20] = [table(HEADER, WLAN)]
    assert pages_read(document(special)) == [1, 2, 3, 4, *range(18, 25)]


@pytest.mark.parametrize(
    "draw",
    [
        write("Duty cycle: 50%"),
        write("Both can transmit at the same time."),
        write("The product is not exempt."),
        write("It also has Bluetooth."),
        write("G = 4"),
        write("Assessed to RSS-102."),
        table(["B", "777", "33"], ["C", "915", "30"]),
        picture_of_a_table(),
        lambda canvas: canvas.acroForm.textfield(value="6", x=100, y=400),
    ],
    ids=["input", "together", "adverse", "radio", "term", "citation", "rows", "picture", "field"],
)
def test_a_page_without_a_unit_may_matter(draw):
    assert 30 in pages_read(document({30: [draw]}))


def test_a_page_with_a_comment_matters():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(document({})))
    writer.add_annotation(29, Text(text="Should be 30", rect=(320, 560, 340, 580)))
    writer.write(output := io.BytesIO())
    assert Line("Should be 30", 30, is_comment=True) in read(output.getvalue()).blocks


def test_running_headers_that_alternate_are_dropped_from_a_page_that_is_read_alone():
    special = {}
    for number in range(1, 41):
        body = "Keep 20 cm away." if number == 20 else FILLER
        header = write("Acme" if number % 2 else "Handbook", 800, "Helvetica-Bold")
        special[number] = [header, heading("Care"), write(body)]
    texts = {block.text for block in read(document(special)).blocks}
    assert texts == {"Care", FILLER, "Keep 20 cm away."}


def test_the_results_are_found_among_other_pages(judge):
    result = judge({})
    assert result.verdict == "pass"
    assert result.evaluations[0].ratio == pytest.approx(WLAN_RATIO, rel=1e-4)


def test_a_conclusion_far_from_the_results_stops_a_pass(judge):
    assert judge({30: [write("The product does not comply.")]}).verdict == "inconclusive"


def test_a_picture_far_below_the_results_under_their_heading_stops_a_pass(judge):
    assert judge({30: [picture_of_a_table()]}, headings=False).verdict == "inconclusive"


def test_a_picture_under_a_later_heading_does_not_stop_a_pass(judge):
    special = {20: [heading("Care")], 30: [picture_of_a_table()]}
    assert judge(special, headings=False).verdict == "pass"


def test_hidden_text_chooses_a_page_and_is_not_read():
    hidden = write("Assessed to RSS-102.", 400, colour="white")
    assert "RSS" not in read(document({30: [write(FILLER), hidden]})).text


def test_hidden_text_at_both_ends_of_a_page_is_dropped():
    special = [
        write("40 cm", 810, colour="white"),
        write("20 cm"),
        write("50 cm", 60, colour="white"),
    ]
    assert read(document({1: special}, count=1)).text == "20 cm\nPage 1 of 1"


@pytest.fixture
def reductions(monkeypatch):
    sizes, set_bitmap = [], pdfium.PdfImage.set_bitmap

    def record(image, bitmap):
        sizes.append((bitmap.width, bitmap.height))
        set_bitmap(image, bitmap)

    monkeypatch.setattr(pdfium.PdfImage, "set_bitmap", record)
    return sizes


def test_a_letterhead_is_reduced_once_and_a_table_on_it_is_still_a_figure(reductions):
    paper = Image.new("L", (1200, 1680), 250)
    ImageDraw.Draw(paper).rectangle((80, 40, 400, 140), fill=0)
    special = {20: [write(FILLER), picture_of_a_table()]}
    content = read(document(special, count=31, on_each=[picture(paper, 0, 0, 600, 840)]))
    pictures = [block for block in content.blocks if isinstance(block, Picture)]
    assert [block for block in pictures if block.kind != "logo"] == [Picture(20, "figure")]
    assert reductions == [(900, 1260)]  # 1.5 pixels to a point


def test_a_reduced_watermark_hides_text_only_where_it_is_opaque(reductions):
    watermark = Image.new("RGBA", (1200, 1680), (0, 0, 0, 0))
    ImageDraw.Draw(watermark).rectangle((0, 840, 1200, 920), fill="white")  # heights 380 to 420
    drawn = [write("20 cm"), write("40 cm", 400), picture(watermark, 0, 0, 600, 840)]
    text = read(document(dict.fromkeys(range(1, 32), drawn), count=31)).text
    assert (text.count("20 cm"), text.count("40 cm"), len(reductions)) == (31, 0, 1)
