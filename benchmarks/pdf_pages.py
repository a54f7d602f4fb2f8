"""Times the reading of long PDFs beside PDFium's plain text: `pdf_pages.py [FILE.pdf]...`.

Without files it makes a report of 500 pages. Times are CPU time.
"""

import io
import math
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from timing import medians

from rfcomply.engine import InputError, evaluate, load_device
from rfcomply.engine.reading.extract.content import Content
from rfcomply.engine.reading.extract.pdf import pages
from rfcomply.engine.reading.recognise.page_cues import may_bear_on_reading

Line = tuple[str, str, str, str, str]

PAGES = 500
TARGET_MS = 20
REPEATS = 3
RESULTS_PAGE = 7
# As in a lab's test report, most pages have a unit and all have a letterhead.
MIX = (
    "method",
    "table",
    "plots",
    "table",
    "plots",
    "checklist",
    "method",
    "plots",
    "table",
    "photos",
)
RESULTS = (
    ("Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)", "S (mW/cm2)"),
    ("802.11b", "2437", "20", "3", "20", "0.0397"),
)
RATIO = 10**2.3 / (4 * math.pi * 20**2)  # 23 dBm at 20 cm, over 1 mW/cm2
METHOD = (
    "The sample stands on a turntable in the chamber, and is turned through a full circle while a",
    "receiver records the highest reading. The resolution bandwidth is 100 kHz and the video",
    "bandwidth is 300 kHz. The trace is held until it is stable, and the marker is put on a peak.",
    "Each cable is moved to the place that gives the highest reading, and is held there by tape.",
)


def write(canvas: Canvas, x: float, y: float, text: str, font: str = "Helvetica") -> None:
    """Draw each word as an object of its own, as word processors do."""
    canvas.setFont(font, 9)
    for word in text.split():
        canvas.drawString(x, y, f"{word} ")
        x += canvas.stringWidth(f"{word} ")


def draw_table(canvas: Canvas, rows: Sequence[Sequence[str]]) -> None:
    """Draw the sides of each cell as thin rectangles, as word processors do."""
    width = 480 / len(rows[0])
    for row_number, row in enumerate(rows):
        bottom = 660 - 18 * row_number
        for column, text in enumerate(row):
            left = 60 + width * column
            write(canvas, left + 3, bottom + 5, text)
            canvas.rect(left, bottom, width, 0.5, stroke=0, fill=1)
            canvas.rect(left, bottom, 0.5, 18, stroke=0, fill=1)
        canvas.rect(540, bottom, 0.5, 18, stroke=0, fill=1)
    canvas.rect(60, 678, 480, 0.5, stroke=0, fill=1)


def jpeg(image: Image.Image) -> ImageReader:
    image.save(data := io.BytesIO(), "JPEG")
    data.seek(0)
    return ImageReader(data)


def letterhead() -> ImageReader:
    image = Image.new("RGB", (2480, 3500), "white")
    draw = ImageDraw.Draw(image)
    draw.text((250, 80), "Example Laboratory", fill="navy", font_size=90)
    draw.ellipse((700, 1200, 1800, 2300), outline=(235, 235, 245), width=120)
    return jpeg(image)


def plot(random: np.random.Generator) -> ImageReader:
    image = Image.new("RGB", (600, 350), "white")
    trace = enumerate(random.normal(250, 15, 600).tolist())
    ImageDraw.Draw(image).line(list(trace), fill="blue")
    return jpeg(image)


def photo(random: np.random.Generator) -> ImageReader:
    tones = random.integers(20, 200, (12, 16, 3), dtype=np.uint8)
    return jpeg(Image.fromarray(tones).resize((800, 600), Image.Resampling.BICUBIC))


def draw_body(canvas: Canvas, kind: str, random: np.random.Generator) -> None:
    write(canvas, 60, 700, f"Annex: {kind}", "Helvetica-Bold")
    if kind == "method":
        for number in range(24):
            write(canvas, 60, 670 - 14 * number, METHOD[number % len(METHOD)])
    elif kind == "table":
        rows = [("Frequency (MHz)", "Reading (dBuV)", "Correction (dB)", "Margin (dB)", "Detector")]
        for values in random.uniform((30, 20, 5, 6), (999, 40, 25, 30), (20, 4)):
            rows.append((*(f"{value:.2f}" for value in values), "Quasi-peak"))
        draw_table(canvas, rows)
    elif kind == "checklist":
        draw_table(canvas, [("Markings are legible and durable", "Seen on the sample", "P")] * 28)
    else:
        for bottom in (400, 130):
            image = plot(random) if kind == "plots" else photo(random)
            canvas.drawImage(image, 100, bottom, 400, 240)
            caption = "Trace with a span of 20 MHz" if kind == "plots" else "View of the sample"
            write(canvas, 100, bottom + 250, caption)


def write_report(path: Path, count: int) -> None:
    canvas = Canvas(str(path), pagesize=(595, 842))
    canvas.beginForm("paper")
    canvas.drawImage(letterhead(), 0, 0, 595, 842)
    canvas.endForm()
    random = np.random.default_rng(1)
    for number in range(1, count + 1):
        canvas.doForm("paper")
        write(canvas, 60, 780, "Report No. EL-A-0001. It may be reproduced only in full.")
        write(canvas, 460, 30, f"Page {number} of {count}")
        if number == RESULTS_PAGE:
            write(canvas, 60, 700, "RF exposure under 47 CFR 1.1310", "Helvetica-Bold")
            draw_table(canvas, RESULTS)
        else:
            draw_body(canvas, MIX[number % len(MIX)], random)
        canvas.showPage()
    canvas.save()


def plain_text(path: Path) -> list[str]:
    texts = []
    with closing(pdfium.PdfDocument(path.read_bytes())) as document:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text_page:
                texts.append(text_page.get_text_range())
    return texts


def extract(path: Path, is_wanted: Callable[[str], bool] | None) -> Content:
    return pages.read(path, path.read_bytes(), lambda done, total: None, is_wanted)


def read_device(path: Path) -> None:
    with suppress(InputError):  # a PDF without a transmitter is read to its end all the same
        load_device(path)


def check_result(path: Path) -> None:
    result = evaluate(load_device(path), "fcc-mpe")
    np.testing.assert_equal((result.verdict, len(result.evaluations[0].transmitters)), ("pass", 1))
    np.testing.assert_allclose(result.evaluations[0].ratio, RATIO, 1e-6)


def check_chosen_pages(path: Path) -> None:
    """Each page that may matter must be read as it is when no page is passed over."""
    wanted = set()
    for number, text in enumerate(plain_text(path), 1):
        if may_bear_on_reading(text):
            wanted.add(number)
    readings = []
    for is_wanted in (may_bear_on_reading, None):
        blocks = extract(path, is_wanted).blocks
        readings.append([block for block in blocks if block.page in wanted])
    if readings[0] != readings[1]:
        sys.exit(f"{path}: passing over pages changes what is read")


cpu_medians = partial(medians, REPEATS, clock=time.process_time)


def timings(path: Path, name: str) -> Iterator[Line]:
    count = len(plain_text(path))
    plain, extracted, read = cpu_medians(
        partial(plain_text, path),
        partial(extract, path, may_bear_on_reading),
        partial(read_device, path),
    )
    works = {
        f"{name}, {count} pages, extracted / PDFium's plain text": extracted,
        "the same, read to a device": read,
    }
    for work, seconds in works.items():
        ours, theirs = 1000 * seconds / count, 1000 * plain / count
        verdict = "met" if ours <= TARGET_MS else "MISSED"
        times = f"{ours:.3g} ms a page", f"{theirs:.3g} ms a page"
        yield work, *times, f"{ours / theirs:.1f}x", f"{TARGET_MS} ms: {verdict}"


def long_pdf(folder: Path, paths: Sequence[Path] = ()) -> Iterator[Line]:
    """Yield the lines for the given PDFs, or else for a report that is made in the folder."""
    for path in paths:
        check_chosen_pages(path)
        yield from timings(path, path.name)
    if not paths:
        write_report(path := folder / "report.pdf", PAGES)
        check_result(path)
        yield from timings(path, "A made-up report")


def main(arguments: list[str]) -> None:
    print("| Work / against | rfcomply | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for line in long_pdf(Path(folder), [Path(argument) for argument in arguments]):
            print(f"| {' | '.join(line)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
