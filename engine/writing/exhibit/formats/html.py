"""Renders a document as one HTML file, with its pictures inside and its formulas in MathML."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape
from importlib import resources

from ..document import (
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

_MATHML_TAGS = {
    "name": "mi",
    "word": "mtext",
    "number": "mn",
    "sign": "mo",
    "row": "mrow",
    "fraction": "mfrac",
    "power": "msup",
    "index": "msub",
    "root": "msqrt",
}
_BODY_TYPE_SIZE = 10  # points


def data_address(content: bytes, kind: str) -> str:
    """Return a data URL for a picture. `kind` is its media subtype, such as "png"."""
    return f"data:image/{kind};base64,{b64encode(content).decode()}"


def render(document: Document) -> RenderedDocument:
    style = (resources.files(__package__) / "style.css").read_text(encoding="utf-8")
    logo = f'<img alt="Logo" src="{data_address(document.logo, "png")}">' if document.logo else ""
    page_footer = f'@bottom-left {{ content: "{document.footer}"; }}'
    page_size = f"{document.paper} landscape" if document.is_landscape else document.paper
    width = document.text_width
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(document.title)}</title>",
        f"<style>\n{style}@page {{ size: {page_size}; {page_footer} }}\n</style>",
        f"</head>\n<body>\n<header><h1>{escape(document.title)}</h1>{logo}</header>",
    ]
    lines += [_block(block, width) for block in document.blocks]
    lines.append(f"<footer>{escape(document.footer)}</footer>\n</body>\n</html>\n")
    return RenderedDocument("\n".join(lines).encode())


def _block(block: Block, width: float) -> str:
    if isinstance(block, SectionHeading):
        return f"<h{block.level + 1}>{escape(block.text)}</h{block.level + 1}>"
    if isinstance(block, Paragraph):
        return _paragraph(block)
    if isinstance(block, VerdictBox):
        sentences = "".join(f"<p><strong>{escape(text)}</strong></p>" for text in block.sentences)
        remarks = "".join(f"<p>{escape(remark)}</p>" for remark in block.remarks)
        return f'<section class="verdict">{sentences}{remarks}</section>'
    if isinstance(block, Equation):
        formula = f'<math displaystyle="true">{_mathml(block.math)}</math>'
        label = f'<span class="note">{escape(block.label)}</span>'
        return f'<div class="equation">{formula}{label}</div>'
    if isinstance(block, DocumentPicture):
        caption, address = escape(block.caption), data_address(block.draw("svg"), "svg+xml")
        image = f'<img alt="{caption}" src="{address}">'
        return f'<figure>{image}<figcaption class="note">{caption}</figcaption></figure>'
    if isinstance(block, DocumentTable):
        return _table(block, "listing" if block.headings else "facts", width)
    return _table(block.as_table(), "signature", width)


def _paragraph(paragraph: Paragraph) -> str:
    css_class, content = "text", ""
    if paragraph.mark:
        css_class = "item"
        content = f'<span class="mark">{escape(paragraph.mark)}</span> '
    if paragraph.is_note:
        css_class = "note"
    for part in paragraph.parts:
        content += escape(part) if isinstance(part, str) else f"<math>{_mathml(part)}</math>"
    return f'<p class="{css_class}">{content}</p>'


def _table(table: DocumentTable, css_class: str, width: float) -> str:
    font_size = table.type_size(width) / _BODY_TYPE_SIZE
    opening = f'<table class="{css_class}" style="font-size:{font_size:.2f}em">'
    if table.headings:
        for fraction in table.column_fractions(width):
            opening += f'<col style="width:{fraction:.1%}">'
        opening += f"<thead><tr>{_cells(table, table.headings, 'th')}</tr></thead>"
    rows = []
    for index, row in enumerate(table.rows):
        attributes = ' class="marked"' if index in table.marked else ""
        rows.append(f"<tr{attributes}>{_cells(table, row, 'td')}</tr>")
    body = "\n".join(rows)
    return f"{opening}<tbody>\n{body}\n</tbody></table>"


def _cells(table: DocumentTable, row: Sequence[str], tag: str) -> str:
    if len(row) == 1:  # A subheading
        return f'<th colspan="{len(table.headings)}">{escape(row[0])}</th>'
    cells = []
    for column, text in enumerate(row):
        attributes = ' class="right"' if column in table.right else ""
        cells.append(f"<{tag}{attributes}>{escape(text)}</{tag}>")
    return "".join(cells)


def _mathml(node: Math) -> str:
    if node.parts:
        content = "".join(map(_mathml, node.parts))
    else:
        content = escape(node.text).replace(" ", "&#160;")
    if node.kind == "brackets":
        return f"<mrow><mo>(</mo>{content}<mo>)</mo></mrow>"
    tag = _MATHML_TAGS[node.kind]
    return f"<{tag}>{content}</{tag}>"
