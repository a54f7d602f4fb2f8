"""DOCX with Word's own styles, tables and equations, for a lab to finish."""

import io
import zipfile
from datetime import datetime, time
from html import escape
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from ..document import Block, Document, Equation, Heading, Math, Paragraph, Picture, Table, Verdict

_PAPER_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_MARGIN_MM = 18
_SIZES = {
    "Normal": 10,
    "Title": 17,
    "Heading 1": 12.5,
    "Heading 2": 10.5,
    "Caption": 8,
    "Footer": 7.5,
}
_OMML = {
    "fraction": "<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>",
    "power": "<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>",
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{}</m:e></m:rad>',
    "brackets": "<m:d><m:e>{}</m:e></m:d>",
}


def _element(markup: str) -> Any:
    """From markup whose first tag is written with a space after its name."""
    return parse_xml(markup.replace(" ", f" {nsdecls('w', 'm')} ", 1))


def render(document: Document) -> bytes:
    writer = _Writer(document)
    for block in document.blocks:
        writer.add(block)
    writer.file.save(saved := io.BytesIO())
    # A ZIP file stamps each entry with the time of day.
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(content := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return content.getvalue()


class _Writer:
    def __init__(self, document: Document) -> None:
        self.file: Any = docx.Document()
        self._set_styles()
        section, (width, height) = self.file.sections[0], _PAPER_MM[document.paper]
        section.page_width, section.page_height = Mm(width), Mm(height)
        for side in ("left", "right", "top", "bottom"):
            setattr(section, f"{side}_margin", Mm(_MARGIN_MM))
        self.width = width - 2 * _MARGIN_MM
        footer = section.footer.paragraphs[0]
        for text, field in ((f"{document.footer}; page ", "PAGE"), (" of ", "NUMPAGES")):
            footer.add_run(text)
            footer._p.append(
                _element(f'<w:fldSimple w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
            )
        about = self.file.core_properties
        about.title, about.author, about.comments = document.title[:255], "", ""
        about.created = about.modified = datetime.combine(document.day, time())
        if document.logo:
            logo = self.file.add_picture(io.BytesIO(document.logo))
            scale = min(Mm(14) / logo.height, Mm(45) / logo.width)
            logo.width, logo.height = int(logo.width * scale), int(logo.height * scale)
        self.file.add_heading(document.title, 0)

    def _set_styles(self) -> None:
        styles = self.file.styles
        styles.add_style("Table Text", styles["Normal"].type).base_style = styles["Normal"]
        for name, size in (_SIZES | {"Table Text": 8.5}).items():
            font, spacing = styles[name].font, styles[name].paragraph_format
            font.size, font.color.rgb = Pt(size), RGBColor(0, 0, 0)
            spacing.space_after, spacing.line_spacing = Pt(1 if name == "Table Text" else 4), 1
        styles["Caption"].font.bold = False
        styles["Caption"].paragraph_format.space_before = Pt(3)
        styles["Heading 1"].paragraph_format.space_before = Pt(12)

    def add(self, block: Block) -> None:
        if isinstance(block, Heading):
            self.file.add_heading(block.text, block.level)
        elif isinstance(block, Paragraph):
            paragraph = self.file.add_paragraph(block.text, "Caption" if block.is_note else None)
            paragraph.paragraph_format.keep_with_next = block.keeps_with_next
        elif isinstance(block, Verdict):
            self._verdict(block)
        elif isinstance(block, Equation):
            paragraph = self.file.add_paragraph()
            paragraph._p.append(_element(f"<m:oMath >{_omml(block.math)}</m:oMath>"))
            paragraph.add_run(f"      {block.label}").font.size = Pt(_SIZES["Caption"])
        elif isinstance(block, Picture):
            self.file.add_picture(io.BytesIO(block.draw("png")), Mm(self.width))
            self.file.paragraphs[-1].paragraph_format.keep_with_next = True
            self.file.add_paragraph(block.caption, "Caption")
        elif isinstance(block, Table):
            self._table(block)
        else:
            for row in self._table(block.as_table()).rows[1:]:
                row.height = Mm(10)

    def _verdict(self, block: Verdict) -> None:
        cell = self.file.add_table(1, 1, "Table Grid").cell(0, 0)
        run = cell.paragraphs[0].add_run(block.text)
        run.bold, run.font.size = True, Pt(13)
        for remark in block.remarks:
            cell.add_paragraph(remark)
        self._gap()

    def _gap(self) -> None:
        """Word joins two tables that touch."""
        spacing = self.file.add_paragraph().paragraph_format
        spacing.space_after, spacing.line_spacing = 0, Pt(4)

    def _table(self, block: Table) -> Any:
        shares = block.shares if block.headings else [0.16, 0.84]
        table = self.file.add_table(0, len(shares), "Table Grid" if block.headings else None)
        table.autofit = False
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Mm(self.width * share)
        style = self.file.styles["Table Text"].style_id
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
                paragraph._p.style = style
                paragraph.add_run(text).bold = (
                    is_lead or index in block.marked or (not block.headings and not column)
                )
                paragraph.paragraph_format.keep_with_next = (
                    is_lead or index + 1 < len(block.rows) <= 8
                )
                if column in block.right:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if index in block.marked:
                    cell._tc.get_or_add_tcPr().append(
                        _element('<w:shd w:val="clear" w:fill="E4E4E4"/>')
                    )
        self._gap()
        return table


def _omml(node: Math) -> str:
    if node.kind in _OMML:
        return _OMML[node.kind].format(*map(_omml, node.parts))
    upright = "<m:rPr><m:nor/></m:rPr>" * (node.kind == "word")
    text = f'<m:r>{upright}<m:t xml:space="preserve">{escape(node.text)}</m:t></m:r>'
    return "".join(map(_omml, node.parts)) or text
