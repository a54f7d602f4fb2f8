"""Renders a document as Markdown, with its formulas in TeX and its pictures as files beside it."""

import re
from urllib.parse import quote

from ...text.markdown import escaped, table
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

_TEX_FORMATS = {
    "fraction": r"\frac{{{}}}{{{}}}",
    "power": "{{{}}}^{{{}}}",
    "index": "{{{}}}_{{{}}}",
    "root": r"\sqrt{{{}}}",
    "brackets": r"\left({}\right)",
}
_TEX_SIGNS = {
    "×": r"\times",
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "<": r"\lt",
    ">": r"\gt",
    "π": r"\pi",
}


def render(document: Document) -> RenderedDocument:
    texts = []
    picture_files = {}
    if document.logo:
        file_name = f"{document.stem}-logo.png"
        picture_files[file_name] = document.logo
        texts.append(_image(file_name, "Logo"))
    texts.append(f"# {escaped(document.title)}")
    plot_count = 0
    for block in document.blocks:
        if isinstance(block, DocumentPicture):
            plot_count += 1
            file_name = f"{document.stem}-plot-{plot_count}.png"
            picture_files[file_name] = block.draw("png")
            texts += [_image(file_name, block.caption), escaped(block.caption)]
        else:
            texts.append(_block(block))
    texts += ["---", escaped(document.footer)]
    content = "\n\n".join(texts) + "\n"
    return RenderedDocument(content.encode(), picture_files)


def _image(file_name: str, caption: str) -> str:
    return f"![{escaped(caption)}]({quote(file_name)})"


def _block(block: Block) -> str:
    assert not isinstance(block, DocumentPicture)
    if isinstance(block, SectionHeading):
        return f"{'#' * (block.level + 1)} {escaped(block.text)}"
    if isinstance(block, Paragraph):
        return _paragraph(block)
    if isinstance(block, VerdictBox):
        lines = [f"> **{escaped(sentence)}**" for sentence in block.sentences]
        lines += [f"> {escaped(remark)}" for remark in block.remarks]
        return "\n>\n".join(lines)
    if isinstance(block, Equation):
        return f"$$\n{_tex(block.math)}\n$$\n\n{escaped(block.label)}".strip()
    if isinstance(block, DocumentTable):
        return _table(block)
    return _table(block.as_table())


def _paragraph(paragraph: Paragraph) -> str:
    text = ""
    for part in paragraph.parts:
        text += escaped(part) if isinstance(part, str) else f"$`{_tex(part)}`$"
    is_list_number = re.fullmatch(r"\d+\.", paragraph.mark)
    mark = paragraph.mark if is_list_number else escaped(paragraph.mark)
    return f"{mark} {text.strip()}".strip()


def _table(block: DocumentTable) -> str:
    if not block.headings:
        return "\n".join(f"- **{escaped(label)}:** {escaped(fact)}" for label, fact in block.rows)
    rows = []
    for index, row in enumerate(block.rows):
        is_bold = index in block.marked or len(row) == 1
        cells = [f"**{escaped(cell)}**" if is_bold and cell else escaped(cell) for cell in row]
        padding = [""] * (len(block.headings) - len(row))
        rows.append(cells + padding)
    return table(list(map(escaped, block.headings)), rows)


def _tex(node: Math) -> str:
    if node.kind in _TEX_FORMATS:
        return _TEX_FORMATS[node.kind].format(*map(_tex, node.parts))
    if node.kind == "word":
        return rf"\text{{{node.text}}}".replace("_", r"\_")
    if node.kind == "row":
        return " ".join(map(_tex, node.parts))
    return _TEX_SIGNS.get(node.text, node.text)
