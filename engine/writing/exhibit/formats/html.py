"""One HTML file, with its pictures inside and its formulas in MathML."""

from base64 import b64encode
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
    Rendered,
    SectionHeading,
    Verdict,
)

_TAGS = {"name": "mi", "word": "mtext", "number": "mn", "sign": "mo"}
_TAGS |= {"row": "mrow", "fraction": "mfrac", "power": "msup", "index": "msub", "root": "msqrt"}


def data_address(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(content).decode()}"


def render(document: Document) -> Rendered:
    style = (resources.files(__package__) / "style.css").read_text(encoding="utf-8")
    logo = f'<img alt="Logo" src="{data_address(document.logo, "png")}">' if document.logo else ""
    footer = f'@bottom-left {{ content: "{document.footer}"; }}'
    size = f"{document.paper} landscape" if document.is_landscape else document.paper
    width = document.text_width
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(document.title)}</title>",
        f"<style>\n{style}@page {{ size: {size}; {footer} }}\n</style>",
        f"</head>\n<body>\n<header><h1>{escape(document.title)}</h1>{logo}</header>",
        *(_block(block, width) for block in document.blocks),
        f"<footer>{escape(document.footer)}</footer>\n</body>\n</html>\n",
    ]
    return Rendered("\n".join(lines).encode())


def _block(block: Block, width: float) -> str:
    if isinstance(block, SectionHeading):
        return f"<h{block.level + 1}>{escape(block.text)}</h{block.level + 1}>"
    if isinstance(block, Paragraph):
        parts = (
            escape(p) if isinstance(p, str) else f"<math>{_math(p)}</math>" for p in block.parts
        )
        mark = f'<span class="mark">{escape(block.mark)}</span> ' * bool(block.mark)
        style = "note" if block.is_note else "item" if block.mark else "text"
        return f'<p class="{style}">{mark}{"".join(parts)}</p>'
    if isinstance(block, Verdict):
        remarks = "".join(f"<p>{escape(remark)}</p>" for remark in block.remarks)
        lines = "".join(f"<p><strong>{escape(text)}</strong></p>" for text in block.sentences)
        return f'<section class="verdict">{lines}{remarks}</section>'
    if isinstance(block, Equation):
        formula = f'<math displaystyle="true">{_math(block.math)}</math>'
        return (
            f'<div class="equation">{formula}<span class="note">{escape(block.label)}</span></div>'
        )
    if isinstance(block, DocumentPicture):
        caption, address = escape(block.caption), data_address(block.draw("svg"), "svg+xml")
        image = f'<img alt="{caption}" src="{address}">'
        return f'<figure>{image}<figcaption class="note">{caption}</figcaption></figure>'
    if isinstance(block, DocumentTable):
        return _table(block, "listing" if block.headings else "facts", width)
    return _table(block.as_table(), "signature", width)


def _table(table: DocumentTable, style: str, width: float) -> str:
    def cells(row: tuple[str, ...] | list[str], tag: str) -> str:
        if len(row) == 1:
            return f'<th colspan="{len(table.headings)}">{escape(row[0])}</th>'
        classes = (' class="right"' * (column in table.right) for column in range(len(row)))
        return "".join(
            f"<{tag}{c}>{escape(cell)}</{tag}>" for c, cell in zip(classes, row, strict=True)
        )

    widths = (
        "".join(f'<col style="width:{share:.1%}">' for share in table.shares(width))
        if table.headings
        else ""
    )
    head = f"<thead><tr>{cells(list(table.headings), 'th')}</tr></thead>" if table.headings else ""
    marks = (' class="marked"' * (index in table.marked) for index in range(len(table.rows)))
    rows = "\n".join(
        f"<tr{m}>{cells(list(row), 'td')}</tr>" for m, row in zip(marks, table.rows, strict=True)
    )
    opening = f'<table class="{style}" style="font-size:{table.size(width) / 10:.2f}em">'
    return f"{opening}{widths}{head}<tbody>\n{rows}\n</tbody></table>"


def _math(node: Math) -> str:
    inside = "".join(map(_math, node.parts)) or escape(node.text).replace(" ", "&#160;")
    if node.kind == "brackets":
        return f"<mrow><mo>(</mo>{inside}<mo>)</mo></mrow>"
    return f"<{_TAGS[node.kind]}>{inside}</{_TAGS[node.kind]}>"
