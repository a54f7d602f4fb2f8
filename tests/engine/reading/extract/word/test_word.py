"""What a reader sees in a Word file is what is extracted from it."""

import io
import zipfile
from pathlib import Path

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Pt

from rfcomply.engine.base.errors import InputError
from rfcomply.engine.reading.extract import word
from rfcomply.engine.reading.extract.content import Line
from rfcomply.engine.reading.extract.word import markup
from support import contents_of

HEADER = ["Mode", "Frequency (MHz)", "Power (dBm)"]
WLAN = ["WLAN", "2437", "20.5"]
LTE = ["LTE", "777", "33"]
SCHEMAS = "http://schemas.openxmlformats.org"
NAMESPACES = (
    f'xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" xmlns:m="{SCHEMAS}/officeDocument/2006/math" '
    f'xmlns:mc="{SCHEMAS}/markup-compatibility/2006" '
    'xmlns:o="urn:schemas-microsoft-com:office:office"'
)


def packed(body, prologue="", **parts):
    """Return a Word file with this XML in its body, and with further parts by their kind."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        document = f"{prologue}<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>"
        archive.writestr("word/document.xml", document)
        links = ""
        for kind, xml in parts.items():
            archive.writestr(f"word/{kind}.xml", f"<w:{kind} {NAMESPACES}>{xml}</w:{kind}>")
            links += f'<Relationship Id="{kind}" Type="{SCHEMAS}/{kind}" Target="{kind}.xml"/>'
        archive.writestr("word/_rels/document.xml.rels", f"<Relationships>{links}</Relationships>")
    return output.getvalue()


def read(source):
    if not isinstance(source, bytes):
        source.save(output := io.BytesIO())
        source = output.getvalue()
    return word.read(Path("a.docx"), source, lambda done, total: None)


def seen(source):
    return contents_of(read(source))


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(*contents):
    return f"<w:p>{''.join(contents)}</w:p>"


def math(tag, **parts):
    """Return an element of an equation. A part that is not XML is the text of a run."""
    xml = ""
    for name, content in parts.items():
        inner = content if content.startswith("<") else f"<m:r><m:t>{content}</m:t></m:r>"
        xml += f"<m:{name}>{inner}</m:{name}>"
    return f"<m:{tag}>{xml}</m:{tag}>"


def add_table(container, rows):
    table = container.add_table(len(rows), len(rows[0]))
    for row, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return table


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        (math("sSup", e="10", sup="4"), "10⁴"),
        (math("sSup", e="10", sup="-3"), "10⁻³"),
        (math("sSup", e="10", sup="2.5"), "10^2.5"),
        (math("sSup", e="10", sup=math("f", num="P", den="10")), "10^(P/10)"),
        (
            math("f", num="PG", den="<m:r><m:t>4π</m:t></m:r>" + math("sSup", e="R", sup="2")),
            "PG/(4πR²)",
        ),
        (math("f", num="1+2", den="5"), "(1+2)/5"),
        ("<m:r><m:t>1</m:t></m:r>" + math("f", num="1", den="2"), "1 1/2"),
        (math("rad", deg="", e="2.48"), "√2.48"),
        (math("rad", deg="3", e="8"), "8^(1/3)"),
        (math("sSub", e="P", sub="t"), "Pt"),
        (math("sSup", e=math("d", e="E×d"), sup="2"), "(E×d)²"),
        ("<m:r><w:del><m:t>4</m:t></w:del></m:r><m:r><w:ins><m:t>2</m:t></w:ins></m:r>", "2"),
    ],
)
def test_an_equation_becomes_one_line_of_text(equation, expected):
    assert seen(packed(paragraph(f"<m:oMath>{equation}</m:oMath>"))) == [expected]


@pytest.mark.parametrize(
    "raising", ['<w:vertAlign w:val="superscript"/>', '<w:position w:val="8"/>']
)
def test_a_raised_digit_does_not_join_its_number(raising):
    assert seen(packed(paragraph(run("10"), run("4", raising)))) == ["10⁴"]


@pytest.mark.parametrize(
    "gone",
    [
        run("40", "<w:strike/>"),
        run("40", "<w:dstrike/>"),
        run("40", "<w:vanish/>"),
        "<w:del><w:r><w:delText>40</w:delText></w:r></w:del>",
        f"<w:moveFrom>{run('40')}</w:moveFrom>",
        "<w:r><w:instrText>REF 40</w:instrText></w:r>",
    ],
)
def test_what_is_not_shown_is_dropped(gone):
    assert seen(packed(paragraph(gone, f"<w:ins>{run('20')}</w:ins>"))) == ["20"]


def test_text_that_a_style_hides_or_strikes_is_dropped():
    document = docx.Document()
    hidden = document.styles.add_style("Hidden", WD_STYLE_TYPE.PARAGRAPH)
    hidden.font.hidden = True
    document.styles.add_style("Derived", WD_STYLE_TYPE.PARAGRAPH).base_style = hidden
    document.styles.add_style("Struck", WD_STYLE_TYPE.CHARACTER).font.strike = True
    document.add_paragraph("40", "Derived").add_run("20").font.hidden = False
    document.add_paragraph("5").add_run("0", "Struck")
    assert seen(document) == ["20", "5"]


def test_a_nested_table_follows_the_table_that_holds_it():
    document = docx.Document()
    outer = add_table(document, [HEADER, WLAN])
    add_table(outer.cell(1, 0), [HEADER, LTE])
    assert seen(document) == [[HEADER, WLAN], [HEADER, LTE]]
    assert [table.number for table in read(document).blocks] == [1, 2]


def test_merged_cells_lists_in_cells_and_page_numbers_are_kept():
    document = docx.Document()
    document.add_heading("Results")
    document.add_page_break()
    table = add_table(document, [HEADER, ["Wi\nFi", "2412\n2437", "20"], ["", "5180", "18"]])
    table.cell(1, 0).merge(table.cell(2, 0))
    heading, found = read(document).blocks
    assert (heading, found.name) == (Line("Results", 1, is_heading=True), "page 2, table 1")
    assert found.rows[1].texts == ["Wi Fi", "2412\n2437", "20"]
    assert found.rows[2].cells[0][:2] == ("Wi Fi", (1, 0))


def test_fields_controls_and_symbols_are_read_as_shown():
    def field(settings):
        return f"<w:r><w:fldChar><w:ffData>{settings}</w:ffData></w:fldChar></w:r>"

    entries = '<w:listEntry w:val="5 mm"/><w:listEntry w:val="20 cm"/>'
    body = paragraph(field(f'<w:ddList><w:result w:val="1"/>{entries}</w:ddList>'))
    body += paragraph(field("<w:checkBox><w:checked/></w:checkBox>"), run(" Mobile"))
    body += f"<w:sdt><w:sdtContent>{paragraph(run('Gain: 3 dBi'))}</w:sdtContent></w:sdt>"
    body += paragraph('<w:r><w:sym w:font="Symbol" w:char="F0D6"/></w:r>', run("f"))
    body += paragraph(run("m", '<w:rFonts w:ascii="Symbol"/>'), run("W"))
    assert seen(packed(body)) == ["20 cm", "☒ Mobile", "Gain: 3 dBi", "√f", "µW"]


def test_notes_and_comments_follow_their_table():
    references = ""
    parts = {}
    for number, kind in enumerate(("footnote", "endnote", "comment"), 1):
        references += f'<w:r><w:{kind}Reference w:id="{number}"/></w:r>'
        parts[f"{kind}s"] = f'<w:{kind} w:id="{number}">{paragraph(run(kind))}</w:{kind}>'
    cell = paragraph(run("20"), references)
    body = f"<w:tbl><w:tr><w:tc>{cell}</w:tc></w:tr></w:tbl>{paragraph(run('End'))}"
    table, *lines = read(packed(body, **parts)).blocks
    assert table.rows[0].texts == ["20 #1 #2"]
    assert lines == [
        Line("#1 footnote", 1),
        Line("#2 endnote", 1),
        Line("comment", 1, is_comment=True),
        Line("End", 1),
    ]


def test_a_text_box_in_a_cell_is_read_once():
    box = f"<w:txbxContent>{paragraph(run('Gain: 9 dBi'))}</w:txbxContent>"
    copies = f"<mc:Choice><w:drawing>{box}</w:drawing></mc:Choice>"
    copies += f"<mc:Fallback><w:pict>{box}</w:pict></mc:Fallback>"
    cell = paragraph(run("A"), f"<w:r><mc:AlternateContent>{copies}</mc:AlternateContent></w:r>")
    body = f"<w:tbl><w:tr><w:tc>{cell}</w:tc></w:tr></w:tbl>"
    assert seen(packed(body)) == [[["A"]], "Gain: 9 dBi"]


def test_a_header_or_footer_counts_only_with_a_quantity():
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "Report 2024-17, page 1 of 2"
    document.sections[0].footer.paragraphs[0].text = "Valid at 20cm"
    document.add_paragraph("Text")
    assert seen(document) == ["Text", "Valid at 20cm"]


@pytest.mark.parametrize(
    "lines",
    [
        ["\t".join(row) for row in (HEADER, WLAN, LTE)],
        ["Mode\tFrequency (MHz)\tPower (dBm)", "WLAN\t2437\t\t20.5", "LTE\t\t777\t\t33"],
        ["".join(f"{text:20}" for text in row) for row in (HEADER, WLAN, LTE)],
    ],
    ids=["tabs", "uneven-tabs", "spaces"],
)
def test_paragraphs_in_columns_are_a_table(lines):
    document = docx.Document()
    for text in ["Gain:\t3\tdBi", "Loss:\t1\tdB", "", *lines, "End."]:
        document.add_paragraph(text)
    assert seen(document) == ["Gain:  3  dBi", "Loss:  1  dB", [HEADER, WLAN, LTE], "End."]


def test_figures_logos_photos_and_scans_are_told_apart(table_image, photo_image, scan_image):
    document = docx.Document()

    def add(image, width):
        image.save(output := io.BytesIO(), "PNG")
        document.add_picture(output, Pt(width))

    document.add_paragraph("Pictures of the device")
    add(table_image, 450)
    add(table_image, 100)
    add(photo_image, 300)
    add(scan_image, 450)
    document.add_page_break()
    add(scan_image, 450)
    assert seen(document)[1:] == ["figure", "logo", "photo", "figure", "scan"]


def test_an_embedded_sheet_or_document_is_a_figure_and_an_equation_is_not():
    body = ""
    for program in ("Excel.Sheet.12", "Equation.3"):
        body += paragraph(f'<w:r><w:object><o:OLEObject ProgID="{program}"/></w:object></w:r>')
    assert seen(packed(body + "<w:altChunk/>")) == ["figure", "logo", "figure"]


@pytest.mark.parametrize("things", markup.LIMITS)
def test_each_limit_refuses_with_a_remedy(monkeypatch, things):
    document = docx.Document()
    add_table(document, [HEADER, WLAN])
    monkeypatch.setitem(markup.LIMITS, things, 5)
    with pytest.raises(InputError, match=f"limit of 5 {things}\n.*new document"):
        read(document)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("<w:p/>" * 200_001, "200,000 paragraphs"),
        ("<w:sdt>" * 200 + "</w:sdt>" * 200, "120 levels"),
        (
            '<w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="999"/></w:tcPr></w:tc></w:tr></w:tbl>',
            "200 columns",
        ),
        (f'<w:p a="{"x" * 7_000_000}"/>', "one XML tag"),
        ("<w:p>", "damaged"),
    ],
    ids=["paragraphs", "depth", "columns", "tag", "unclosed"],
)
def test_an_oversized_or_damaged_file_is_refused(body, words):
    with pytest.raises(InputError, match=words):
        read(packed(body))


def test_no_entity_is_expanded():
    with pytest.raises(InputError, match="damaged"):
        read(packed(paragraph(run("&a;")), '<!DOCTYPE d [<!ENTITY a "text">]>'))
