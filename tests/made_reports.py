"""These helpers build reports in every format from lines and tables, and read the results.

At 20 cm, 20 dBm into 3 dBi gives 199.5 / (4 pi 400) = 0.0397 mW/cm2, and 23 dBm gives 0.0792.
"""

import html
import re
import zipfile
from html import escape

import docx
import pypdf
from reportlab.lib import colors
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

HEADER = ["Mode", "Frequency\n(MHz)", "Power\n(dBm)", "Gain\n(dBi)", "Distance\n(cm)"]
HEADER += ["Power density\n(mW/cm2)", "Limit\n(mW/cm2)"]
WLAN = ["802.11b", "2437", "20", "3", "20", "0.0397", "1.000"]
LTE = ["LTE Band 5", "824", "23", "3", "20", "0.0792", "0.549"]
RESULTS = [HEADER, WLAN, LTE]
HOT = ["LTE Band 13", "777", "33", "6", "20", "1.580", "0.518"]  # 7943 mW of EIRP
TWIN = ["2437", "32", "3", "20", "0.629", "1.000"]
LIMITS = [
    ["Frequency range (MHz)", "Electric field (V/m)", "Power density (mW/cm2)", "Averaging time"],
    ["30-300", "27.5", "0.2", "30"],
    ["300-1500", "--", "f/1500", "30"],
]
REVISIONS = [["Revision", "Date", "Description"], ["00", "2024-03-01", "First issue"]]
EXCLUSION_RULE = "KDB 447498 D01 v06 gives the SAR test exclusion thresholds for 100 MHz to 6 GHz."
NEW_PAGE = object()


def watermark(canvas, _):
    canvas.saveState()
    canvas.setFont("Helvetica", 60)
    canvas.setFillGray(0.85)
    canvas.rotate(35)
    canvas.drawString(420, 400, "DRAFT 1990")
    canvas.restoreState()


def write_pdf(path, parts, behind=lambda *_: None):
    style = [
        ("GRID", (0, 0), (-1, -1), 0.5, colors.black),
        ("BACKGROUND", (0, 0), (-1, 0), colors.lightgrey),
        ("FONTSIZE", (0, 0), (-1, -1), 8),
    ]

    def flowing(part):
        if isinstance(part, str):
            return Paragraph(escape(part), getSampleStyleSheet()["BodyText"])
        if isinstance(part, list):
            return Table(part, style=style, repeatRows=1, spaceBefore=6, spaceAfter=6)
        return PageBreak() if part is NEW_PAGE else part

    SimpleDocTemplate(str(path)).build(list(map(flowing, parts)), behind, behind)


def write_docx(path, parts):
    document = docx.Document()
    for part in parts:
        if isinstance(part, list):
            table = document.add_table(len(part), len(part[0]))
            for row, texts in zip(table.rows, part, strict=True):
                for cell, text in zip(row.cells, texts, strict=True):
                    cell.text = text
        else:
            document.add_page_break() if part is NEW_PAGE else document.add_paragraph(part)
    document.save(path)


def _on_one_line(rows):
    return [[" ".join(cell.split()) for cell in row] for row in rows]


def _write_text(path, parts, table_lines):
    blocks = []
    for part in parts:
        if isinstance(part, list):
            blocks.append("\n".join(table_lines(_on_one_line(part))))
        else:
            blocks.append("\f" if part is NEW_PAGE else part)
    path.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")


def write_txt(path, parts):
    def aligned(rows):
        widths = [max(map(len, column)) + 4 for column in zip(*rows, strict=True)]
        return ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]

    _write_text(path, ["RF exposure report", "Issued by the test laboratory.", *parts], aligned)


def write_md(path, parts):
    def barred(rows):
        lines = [f"| {' | '.join(row)} |" for row in rows]
        return [lines[0], "|" + " --- |" * len(rows[0]), *lines[1:]]

    _write_text(path, parts, barred)


WRITERS = {"pdf": write_pdf, "docx": write_docx, "txt": write_txt, "md": write_md}


def write_report(folder, kind, parts):
    path = folder / f"exhibit.{kind}"
    WRITERS[kind](path, parts)
    return path


def reviewed(cli, path, *options):
    done = cli("review", path, "--format", "json", *options)
    assert done.code != 2, done.err
    return done.json


def evaluated(cli, path, *options):
    done = cli("evaluate", path, "--format", "json", *options)
    assert done.code != 2, done.err
    return done.json


def wrong(review):
    """Return each value that is wrong or not checked."""
    return [(c["transmitter"], c["value"]) for c in review["claims"] if not c["agrees"]]


def market_ratio(result):
    return result["evaluations"][result["markets"][0]["evaluation"]]["ratio"]


def account_text(result):
    return "\n".join(entry["text"] for entry in result["reading"])


def text_of(path):
    """Return what a reader sees in an exhibit, on one line."""
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    elif path.suffix == ".docx":
        with zipfile.ZipFile(path) as archive:
            markup = (archive.read("word/document.xml") + archive.read("word/footer1.xml")).decode()
        text = html.unescape(re.sub("<[^>]*>", " ", markup))
    elif path.suffix == ".html":
        text = html.unescape(re.sub("<[^>]*>", " ", path.read_text(encoding="utf-8")))
    else:
        text = html.unescape(re.sub(r"\\(\W)", r"\1", path.read_text(encoding="utf-8")))
    return " ".join(text.split())
