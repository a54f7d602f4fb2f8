"""Markdown, with its formulas in TeX and its pictures as files beside it."""

import re
from itertools import count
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
    Rendered,
    SectionHeading,
    Verdict,
)

_TEX = {
    "fraction": r"\frac{{{}}}{{{}}}",
    "power": "{{{}}}^{{{}}}",
    "index": "{{{}}}_{{{}}}",
    "root": r"\sqrt{{{}}}",
    "brackets": r"\left({}\right)",
}
_SIGNS = {
    "×": r"\times",
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "<": r"\lt",
    ">": r"\gt",
    "π": r"\pi",
}


def render(document: Document) -> Rendered:
    pictures: dict[str, bytes] = {}

    def picture(content: bytes, caption: str, name: str) -> str:
        pictures[file := f"{document.stem}-{name}.png"] = content
        return f"![{escaped(caption)}]({quote(file)})"

    blocks = [picture(document.logo, "Logo", "logo")] if document.logo else []
    blocks.append(f"# {escaped(document.title)}")
    numbers = count(1)
    for block in document.blocks:
        if isinstance(block, DocumentPicture):
            name = f"plot-{next(numbers)}"
            blocks += [picture(block.draw("png"), block.caption, name), escaped(block.caption)]
        else:
            blocks.append(_block(block))
    blocks += ["---", escaped(document.footer)]
    return Rendered(("\n\n".join(blocks) + "\n").encode(), pictures)


def _block(block: Block) -> str:
    assert not isinstance(block, DocumentPicture)
    if isinstance(block, SectionHeading):
        return f"{'#' * (block.level + 1)} {escaped(block.text)}"
    if isinstance(block, Paragraph):
        parts = (escaped(p) if isinstance(p, str) else f"$`{_tex(p)}`$" for p in block.parts)
        is_number = re.fullmatch(r"\d+\.", block.mark)
        return (
            f"{block.mark if is_number else escaped(block.mark)} {''.join(parts).strip()}".strip()
        )
    if isinstance(block, Verdict):
        lines = [f"**{escaped(text)}**" for text in block.sentences]
        return "\n>\n".join(f"> {line}" for line in (*lines, *map(escaped, block.remarks)))
    if isinstance(block, Equation):
        return f"$$\n{_tex(block.math)}\n$$\n\n{escaped(block.label)}".strip()
    return _table(block if isinstance(block, DocumentTable) else block.as_table())


def _table(block: DocumentTable) -> str:
    if not block.headings:
        return "\n".join(f"- **{escaped(label)}:** {escaped(fact)}" for label, fact in block.rows)
    rows = []
    for index, row in enumerate(block.rows):
        is_bold = index in block.marked or len(row) == 1
        cells = [f"**{escaped(cell)}**" if is_bold and cell else escaped(cell) for cell in row]
        rows.append(cells + [""] * (len(block.headings) - len(row)))
    return table(list(map(escaped, block.headings)), rows)


def _tex(node: Math) -> str:
    if node.kind in _TEX:
        return _TEX[node.kind].format(*map(_tex, node.parts))
    if node.kind == "word":
        return rf"\text{{{node.text}}}".replace("_", r"\_")
    return " ".join(map(_tex, node.parts)) or _SIGNS.get(node.text, node.text)
