"""DOCX with Word's own styles, tables and equations, for a lab to finish."""

import io
import zipfile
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
    Rendered,
    SectionHeading,
    Verdict,
)
from .letterhead import Template

_PAPER_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_MARGIN_MM, _CELL_MARGINS_MM = 18, 4
_SIZES = {
    "Normal": 10,
    "Title": 17,
    "Heading 1": 12.5,
    "Heading 2": 10.5,
    "Footer": 8,
}
_FONT, _NOTE_SIZE = "Times New Roman", 8
_IN_TABLE = "Exhibit Table"
_OMML = {
    "index": "<m:sSub><m:e>{}</m:e><m:sub>{}</m:sub></m:sSub>",
    "fraction": "<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>",
    "power": "<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>",
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{}</m:e></m:rad>',
    "brackets": "<m:d><m:e>{}</m:e></m:d>",
}


def _element(markup: str) -> Any:
    """From markup whose first tag is written with a space after its name."""
    return parse_xml(markup.replace(" ", f" {nsdecls('w', 'm')} ", 1))


def render(document: Document, template: Template | None = None) -> Rendered:
    file = template.file if template else _own_file(document)
    anchor = template.anchor if template else file.add_paragraph()._p
    if kept := anchor.xpath("w:r[w:br or w:drawing or w:pict]"):  # as the break after a cover
        anchor.addprevious(paragraph := _element("<w:p />"))
        paragraph.extend(kept)
    writer = _Writer(file, anchor)
    for block in document.blocks:
        writer.add(block)
    # A cell must end in a paragraph, and a paragraph may hold the end of its section.
    if anchor.getparent() is file.element.body and not anchor.xpath(".//w:sectPr"):
        file.element.body.remove(anchor)
    file.save(saved := io.BytesIO())
    # A ZIP file stamps each entry with the time of day.
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(content := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return Rendered(content.getvalue())


def _own_file(document: Document) -> Any:
    file: Any = docx.Document()
    for name, size in _SIZES.items():
        style = file.styles[name]
        for fonts in style.element.xpath(".//w:rFonts"):
            fonts.getparent().remove(fonts)
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
        style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(3), 1
    for name, points in (("Heading 1", 9), ("Heading 2", 6)):
        file.styles[name].paragraph_format.space_before = Pt(points)
    section, (width, height) = file.sections[0], _PAPER_MM[document.paper]
    if document.is_landscape:
        section.orientation, width, height = WD_ORIENT.LANDSCAPE, height, width
    section.page_width, section.page_height = Mm(width), Mm(height)
    for side in ("left", "right", "top", "bottom"):
        setattr(section, f"{side}_margin", Mm(_MARGIN_MM))
    section.footer_distance = Mm(9)
    footer = section.footer.paragraphs[0]
    for text, field in ((f"{document.footer}; page ", "PAGE"), (" of ", "NUMPAGES")):
        footer.add_run(text)
        footer._p.append(
            _element(f'<w:fldSimple w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
        )
    about = file.core_properties
    about.title, about.author, about.comments = document.title[:255], "", ""
    about.created = about.modified = datetime.combine(document.day, time())
    if document.logo:
        logo = file.add_picture(io.BytesIO(document.logo))
        scale = min(Mm(14) / logo.height, Mm(45) / logo.width)
        logo.width, logo.height = int(logo.width * scale), int(logo.height * scale)
    file.add_heading(document.title, 0)
    return file


class _Writer:
    """Writes before a paragraph, in the file's own styles where it has them."""

    def __init__(self, file: Any, anchor: Any) -> None:
        self.file, self.anchor = file, anchor
        sections = anchor.xpath("(.//w:sectPr | following::w:sectPr)[1]")
        self.width: float = TEXT_WIDTH
        for section in sections:
            if section.page_width:
                margins = (section.left_margin or 0) + (section.right_margin or 0)
                columns = max(map(int, section.xpath("w:cols/@w:num")), default=1) or 1
                self.width = (section.page_width - margins) / Mm(1) / columns
        for twips in anchor.xpath("parent::w:tc/w:tcPr/w:tcW[@w:type='dxa']/@w:w"):
            self.width = min(self.width, max(Twips(int(float(twips))).mm - _CELL_MARGINS_MM, 20))
        self._add_headings()
        self.small = self._style("Exhibit Note", _NOTE_SIZE, 3).style_id
        if _IN_TABLE not in file.styles:  # the columns are measured for this font
            self._style(_IN_TABLE, 9, 0).font.name = _FONT
        self.in_table = file.styles[_IN_TABLE].style_id

    def _style(self, name: str, size: float, after: float) -> Any:
        if name not in (styles := self.file.styles):
            style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            style.base_style, style.font.size = styles.default(WD_STYLE_TYPE.PARAGRAPH), Pt(size)
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = 0, Pt(after), 1
            spacing.first_line_indent = spacing.left_indent = 0
            spacing.alignment = WD_ALIGN_PARAGRAPH.LEFT
        return styles[name]

    def _add_headings(self) -> None:
        """Word leaves a style out of a file until it is used."""
        for name in [name for name in ("Heading 1", "Heading 2") if name not in self.file.styles]:
            style = self._style(name, _SIZES[name], 3)
            style.font.bold = style.paragraph_format.keep_with_next = True
            style.paragraph_format.space_before = Pt(9)

    def _paragraph(self, style_id: str | None = None) -> Any:
        self.anchor.addprevious(element := _element("<w:p />"))
        element.style = style_id
        return WordParagraph(element, self.file)

    def _new_table(self, columns: int, has_rules: bool) -> Any:
        self.anchor.addprevious(element := CT_Tbl.new_tbl(0, columns, Mm(self.width)))
        sides = ("top", "left", "bottom", "right", "insideH", "insideV") if has_rules else ()
        rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="808080"/>' for side in sides)
        margins = "".join(f'<w:{side} w:w="50" w:type="dxa"/>' for side in ("left", "right"))
        for markup in (
            f"<w:tblBorders >{rules}</w:tblBorders>",
            '<w:tblLayout w:type="fixed"/>',
            f"<w:tblCellMar >{margins}</w:tblCellMar>",
        ):
            element.tblPr[-1].addprevious(_element(markup))
        # Word joins two tables that touch.
        spacing = self._paragraph(self.in_table).paragraph_format
        spacing.line_spacing = Pt(4)
        return WordTable(element, self.file)

    def add(self, block: Block) -> None:
        if isinstance(block, SectionHeading):
            self._paragraph(self.file.styles[f"Heading {block.level}"].style_id).add_run(block.text)
        elif isinstance(block, Paragraph):
            self._text(block)
        elif isinstance(block, Verdict):
            cell = self._new_table(1, has_rules=True).add_row().cells[0]
            cell.paragraphs[0].add_run(block.sentences[0]).bold = True
            for sentence in block.sentences[1:]:
                cell.add_paragraph().add_run(sentence).bold = True
            for remark in block.remarks:
                cell.add_paragraph(remark)
        elif isinstance(block, Equation):
            paragraph = self._text(Paragraph([block.math], False, block.keeps_with_next))
            paragraph.add_run(f"      {block.label}").font.size = Pt(_NOTE_SIZE)
        elif isinstance(block, DocumentPicture):
            paragraph = self._text(Paragraph("", keeps_with_next=True))
            paragraph.add_run().add_picture(
                io.BytesIO(block.draw("png")), Mm(min(self.width, TEXT_WIDTH))
            )
            self._text(Paragraph(block.caption, is_note=True))
        elif isinstance(block, DocumentTable):
            self._table(block)
        else:
            for row in self._table(block.as_table()).rows[1:]:
                row.height = Mm(10)

    def _text(self, block: Paragraph) -> Any:
        paragraph = self._paragraph(self.small if block.is_note else None)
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

    def _table(self, block: DocumentTable) -> Any:
        shares = block.shares(self.width) if block.headings else [0.18, 0.82]
        table, size = self._new_table(len(shares), bool(block.headings)), block.size(self.width)
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Mm(self.width * share)
        for index, texts in enumerate([block.headings, *block.rows], -1):
            if not texts:
                continue
            row = table.add_row()
            settings = row._tr.get_or_add_trPr()
            settings.extend(
                [_element("<w:cantSplit />"), *[_element("<w:tblHeader />")] * (index < 0)]
            )
            cells = [row.cells[0].merge(row.cells[-1])] if len(texts) == 1 else row.cells
            is_lead = index < 0 or len(texts) == 1
            for column, (cell, text) in enumerate(zip(cells, texts, strict=True)):
                paragraph = cell.paragraphs[0]
                # The public setter searches all the styles again for every cell.
                paragraph._p.style = self.in_table
                run = paragraph.add_run(text)
                run.bold = is_lead or index in block.marked or (not block.headings and not column)
                run.font.size = Pt(int(size * 2) / 2)
                paragraph.paragraph_format.keep_with_next = (
                    is_lead or index + 1 < len(block.rows) <= 8
                )
                if index < 0 or column in block.right:
                    paragraph.alignment = (
                        WD_ALIGN_PARAGRAPH.CENTER if index < 0 else WD_ALIGN_PARAGRAPH.RIGHT
                    )
                if index in block.marked:
                    cell._tc.get_or_add_tcPr().append(
                        _element('<w:shd w:val="clear" w:fill="E4E4E4"/>')
                    )
        return table


def _omml(node: Math, is_note: bool = False) -> str:
    parts = [_omml(part, is_note) for part in node.parts]
    if node.kind in _OMML:
        return _OMML[node.kind].format(*parts)
    style = "<m:rPr><m:nor/></m:rPr>" * (node.kind == "word")
    style += f'<w:rPr><w:sz w:val="{2 * _NOTE_SIZE}"/></w:rPr>' * is_note
    return (
        "".join(parts) or f'<m:r>{style}<m:t xml:space="preserve">{escape(node.text)}</m:t></m:r>'
    )
