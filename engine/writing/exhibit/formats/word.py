"""Renders a document as DOCX with Word's styles, tables and equations, for a lab to finish."""

import io
import zipfile
from collections.abc import Sequence
from datetime import datetime, time
from html import escape
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.table import CT_Tbl
from docx.shared import Mm, Pt, RGBColor, Twips
from docx.table import Table as WordTable
from docx.text.paragraph import Paragraph as WordParagraph

from ..document import (
    TEXT_WIDTH,
    Block,
    Document,
    DocumentPicture,
    DocumentTable,
    Equation,
    Math,
    Paragraph,
    RenderedDocument,
    SectionHeading,
    VerdictBox,
)
from .letterhead import FilledTemplate

_PAPER_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_MARGIN_MM, _CELL_MARGINS_MM = 18, 4
_LEAST_WIDTH_MM = 20  # of an exhibit within a cell of the lab's table
_LOGO_WIDTH_MM, _LOGO_HEIGHT_MM = 45, 14
_FONT = "Times New Roman"
_TYPE_SIZES = {"Normal": 10, "Title": 17, "Heading 1": 12.5, "Heading 2": 10.5, "Footer": 8}
_NOTE_SIZE = 8
_NOTE_STYLE, _TABLE_STYLE = "Exhibit Note", "Exhibit Table"
_FACTS_COLUMN_FRACTIONS = [0.18, 0.82]
_MOST_ROWS_ON_ONE_PAGE = 8  # a longer table may break between pages
_HEADING_ROW = -1  # its index among the rows of a table
_LONGEST_TITLE = 255  # that a file's properties can hold
_OMML_FORMATS = {
    "index": "<m:sSub><m:e>{}</m:e><m:sub>{}</m:sub></m:sSub>",
    "fraction": "<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>",
    "power": "<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>",
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{}</m:e></m:rad>',
    "brackets": "<m:d><m:e>{}</m:e></m:d>",
}


def render(document: Document, template: FilledTemplate | None = None) -> RenderedDocument:
    """Write a document into a lab's template, or else into a new file."""
    if template:
        file, anchor = template.file, template.anchor
    else:
        file = _new_file(document)
        anchor = file.add_paragraph()._p
    _move_breaks_and_pictures_before(anchor)
    writer = _WordBlockWriter(file, anchor)
    for block in document.blocks:
        writer.add(block)
    # A cell must end in a paragraph, and a paragraph may hold the end of its section.
    if anchor.getparent() is file.element.body and not anchor.xpath(".//w:sectPr"):
        file.element.body.remove(anchor)
    return RenderedDocument(_reproducible_bytes(file))


def _element(markup: str) -> Any:
    """Parse markup. Its first tag must have a space after its name, where the namespaces go."""
    return parse_xml(markup.replace(" ", f" {nsdecls('w', 'm')} ", 1))


def _move_breaks_and_pictures_before(anchor: Any) -> None:
    """Keep what else the placeholder's paragraph holds, such as the break after a cover page."""
    runs = anchor.xpath("w:r[w:br or w:drawing or w:pict]")
    if runs:
        paragraph = _element("<w:p />")
        anchor.addprevious(paragraph)
        paragraph.extend(runs)


def _reproducible_bytes(file: Any) -> bytes:
    """Save a file without the time of day that a ZIP archive stamps on each entry."""
    stamped, unstamped = io.BytesIO(), io.BytesIO()
    file.save(stamped)
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(unstamped, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return unstamped.getvalue()


def _new_file(document: Document) -> Any:
    """Return a Word file with the document's styles, page, footer, logo and title."""
    file: Any = docx.Document()
    _set_styles(file)
    _set_page(file.sections[0], document)
    _add_footer(file.sections[0], document.footer)
    properties = file.core_properties
    properties.title = document.title[:_LONGEST_TITLE]
    properties.author = properties.comments = ""
    properties.created = properties.modified = datetime.combine(document.day, time())
    if document.logo:
        logo = file.add_picture(io.BytesIO(document.logo))
        scale = min(Mm(_LOGO_HEIGHT_MM) / logo.height, Mm(_LOGO_WIDTH_MM) / logo.width)
        logo.width, logo.height = int(logo.width * scale), int(logo.height * scale)
    file.add_heading(document.title, level=0)
    return file


def _set_styles(file: Any) -> None:
    for name, size in _TYPE_SIZES.items():
        style = file.styles[name]
        for fonts in style.element.xpath(".//w:rFonts"):
            fonts.getparent().remove(fonts)
        style.font.name = _FONT
        style.font.size = Pt(size)
        style.font.color.rgb = RGBColor(0, 0, 0)
        style.paragraph_format.space_after = Pt(3)
        style.paragraph_format.line_spacing = 1
    file.styles["Heading 1"].paragraph_format.space_before = Pt(9)
    file.styles["Heading 2"].paragraph_format.space_before = Pt(6)


def _set_page(section: Any, document: Document) -> None:
    width, height = _PAPER_MM[document.paper]
    if document.is_landscape:
        section.orientation = WD_ORIENT.LANDSCAPE
        width, height = height, width
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.left_margin = section.right_margin = Mm(_MARGIN_MM)
    section.top_margin = section.bottom_margin = Mm(_MARGIN_MM)
    section.footer_distance = Mm(9)


def _add_footer(section: Any, footer_text: str) -> None:
    paragraph = section.footer.paragraphs[0]
    for text, field in ((f"{footer_text}; page ", "PAGE"), (" of ", "NUMPAGES")):
        paragraph.add_run(text)
        markup = f'<w:fldSimple w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
        paragraph._p.append(_element(markup))


def _text_width_at(anchor: Any) -> float:
    """Return the width in mm of the column of text, or the table cell, that a paragraph is in."""
    width: float = TEXT_WIDTH
    # Each of these two searches finds at most one element.
    for section in anchor.xpath("(.//w:sectPr | following::w:sectPr)[1]"):
        if section.page_width:
            margins = (section.left_margin or 0) + (section.right_margin or 0)
            column_count = max(map(int, section.xpath("w:cols/@w:num")), default=1) or 1
            width = (section.page_width - margins) / Mm(1) / column_count
    for twips in anchor.xpath("parent::w:tc/w:tcPr/w:tcW[@w:type='dxa']/@w:w"):
        cell_width = Twips(int(float(twips))).mm - _CELL_MARGINS_MM
        width = min(width, max(cell_width, _LEAST_WIDTH_MM))
    return width


class _WordBlockWriter:
    """Writes blocks before an anchor paragraph, in the file's styles where it has them."""

    def __init__(self, file: Any, anchor: Any) -> None:
        self._file = file
        self._anchor = anchor
        self._width = _text_width_at(anchor)
        self._add_missing_styles()
        self._note_style_id = file.styles[_NOTE_STYLE].style_id
        self._table_style_id = file.styles[_TABLE_STYLE].style_id

    def _add_missing_styles(self) -> None:
        styles = self._file.styles
        # Word leaves even its standard styles out of a file until they are used.
        for name in ("Heading 1", "Heading 2"):
            if name not in styles:
                style = self._add_style(name, _TYPE_SIZES[name], space_after=3)
                style.font.bold = True
                style.paragraph_format.keep_with_next = True
                style.paragraph_format.space_before = Pt(9)
        if _NOTE_STYLE not in styles:
            self._add_style(_NOTE_STYLE, _NOTE_SIZE, space_after=3)
        if _TABLE_STYLE not in styles:
            style = self._add_style(_TABLE_STYLE, size=9, space_after=0)
            style.font.name = _FONT  # The columns are measured for this font

    def _add_style(self, name: str, size: float, space_after: float) -> Any:
        styles = self._file.styles
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = styles.default(WD_STYLE_TYPE.PARAGRAPH)
        style.font.size = Pt(size)
        layout = style.paragraph_format
        layout.space_before = 0
        layout.space_after = Pt(space_after)
        layout.line_spacing = 1
        layout.first_line_indent = layout.left_indent = 0
        layout.alignment = WD_ALIGN_PARAGRAPH.LEFT
        return style

    def add(self, block: Block) -> None:
        if isinstance(block, SectionHeading):
            style = self._file.styles[f"Heading {block.level}"]
            self._new_paragraph(style.style_id).add_run(block.text)
        elif isinstance(block, Paragraph):
            self._add_paragraph(block)
        elif isinstance(block, VerdictBox):
            self._add_verdict_box(block)
        elif isinstance(block, Equation):
            self._add_equation(block)
        elif isinstance(block, DocumentPicture):
            self._add_picture(block)
        elif isinstance(block, DocumentTable):
            self._add_table(block)
        else:
            table = self._add_table(block.as_table())
            for row in table.rows[1:]:
                row.height = Mm(10)  # Room to sign

    def _new_paragraph(self, style_id: str | None) -> Any:
        element = _element("<w:p />")
        self._anchor.addprevious(element)
        element.style = style_id
        return WordParagraph(element, self._file)

    def _new_table(self, column_count: int, has_borders: bool) -> Any:
        element = CT_Tbl.new_tbl(0, column_count, Mm(self._width))
        self._anchor.addprevious(element)
        borders = ""
        if has_borders:
            for side in ("top", "left", "bottom", "right", "insideH", "insideV"):
                borders += f'<w:{side} w:val="single" w:sz="4" w:color="808080"/>'
        margins = '<w:left w:w="50" w:type="dxa"/><w:right w:w="50" w:type="dxa"/>'
        for markup in (
            f"<w:tblBorders >{borders}</w:tblBorders>",
            '<w:tblLayout w:type="fixed"/>',
            f"<w:tblCellMar >{margins}</w:tblCellMar>",
        ):
            element.tblPr[-1].addprevious(_element(markup))
        # Word joins two tables that touch, so a thin paragraph follows each.
        spacer = self._new_paragraph(self._table_style_id)
        spacer.paragraph_format.line_spacing = Pt(4)
        return WordTable(element, self._file)

    def _add_paragraph(self, block: Paragraph) -> Any:
        paragraph = self._new_paragraph(self._note_style_id if block.is_note else None)
        layout = paragraph.paragraph_format
        layout.keep_with_next = block.keeps_with_next
        if block.mark:
            layout.left_indent, layout.first_line_indent = Mm(7), Mm(-7)
            paragraph.add_run(f"{block.mark}\t")
        for part in block.parts:
            if isinstance(part, str):
                paragraph.add_run(part)
            else:
                paragraph._p.append(_element(f"<m:oMath >{_omml(part, block.is_note)}</m:oMath>"))
        return paragraph

    def _add_verdict_box(self, block: VerdictBox) -> None:
        cell = self._new_table(1, has_borders=True).add_row().cells[0]
        first_sentence, *other_sentences = block.sentences
        cell.paragraphs[0].add_run(first_sentence).bold = True
        for sentence in other_sentences:
            cell.add_paragraph().add_run(sentence).bold = True
        for remark in block.remarks:
            cell.add_paragraph(remark)

    def _add_equation(self, block: Equation) -> None:
        formula = Paragraph([block.math], keeps_with_next=block.keeps_with_next)
        label = self._add_paragraph(formula).add_run(f"      {block.label}")
        label.font.size = Pt(_NOTE_SIZE)

    def _add_picture(self, block: DocumentPicture) -> None:
        paragraph = self._add_paragraph(Paragraph("", keeps_with_next=True))
        width = Mm(min(self._width, TEXT_WIDTH))
        paragraph.add_run().add_picture(io.BytesIO(block.draw("png")), width)
        self._add_paragraph(Paragraph(block.caption, is_note=True))

    def _add_table(self, block: DocumentTable) -> Any:
        fractions = _FACTS_COLUMN_FRACTIONS
        if block.headings:
            fractions = block.column_fractions(self._width)
        table = self._new_table(len(fractions), has_borders=bool(block.headings))
        for column, fraction in zip(table.columns, fractions, strict=True):
            column.width = Mm(self._width * fraction)
        type_size = int(block.type_size(self._width) * 2) / 2  # Word counts in half points
        for index, texts in enumerate([block.headings, *block.rows], start=_HEADING_ROW):
            if texts:
                self._fill_row(table.add_row(), texts, block, index, type_size)
        return table

    def _fill_row(
        self, row: Any, texts: Sequence[str], block: DocumentTable, index: int, type_size: float
    ) -> None:
        is_heading, is_subheading = index == _HEADING_ROW, len(texts) == 1
        is_marked = index in block.marked
        is_short_table = len(block.rows) <= _MOST_ROWS_ON_ONE_PAGE
        is_last_row = index == len(block.rows) - 1
        keeps_with_next = is_heading or is_subheading or (is_short_table and not is_last_row)

        row_properties = row._tr.get_or_add_trPr()
        row_properties.append(_element("<w:cantSplit />"))
        if is_heading:
            row_properties.append(_element("<w:tblHeader />"))
        cells = row.cells
        if is_subheading:
            cells = [cells[0].merge(cells[-1])]
        for column, (cell, text) in enumerate(zip(cells, texts, strict=True)):
            paragraph = cell.paragraphs[0]
            # The public setter searches all the styles again for every cell.
            paragraph._p.style = self._table_style_id
            is_label_of_fact = not block.headings and column == 0
            run = paragraph.add_run(text)
            run.bold = is_heading or is_subheading or is_marked or is_label_of_fact
            run.font.size = Pt(type_size)
            paragraph.paragraph_format.keep_with_next = keeps_with_next
            if is_heading:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
            elif column in block.right:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if is_marked:
                shading = _element('<w:shd w:val="clear" w:fill="E4E4E4"/>')
                cell._tc.get_or_add_tcPr().append(shading)


def _omml(node: Math, is_note: bool) -> str:
    """Write a formula in Office Math Markup Language."""
    parts = [_omml(part, is_note) for part in node.parts]
    if node.kind in _OMML_FORMATS:
        return _OMML_FORMATS[node.kind].format(*parts)
    if parts:
        return "".join(parts)
    properties = ""
    if node.kind == "word":
        properties += "<m:rPr><m:nor/></m:rPr>"
    if is_note:
        properties += f'<w:rPr><w:sz w:val="{2 * _NOTE_SIZE}"/></w:rPr>'
    return f'<m:r>{properties}<m:t xml:space="preserve">{escape(node.text)}</m:t></m:r>'
