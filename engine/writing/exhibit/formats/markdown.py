"""One Markdown file, with its formulas in TeX and its pictures as data at the end."""

from ...text.markdown import escaped, table
from ..document import Block, Document, Equation, Heading, Math, Paragraph, Picture, Table, Verdict
from .html import data_address

_TEX = {
    "fraction": r"\frac{{{}}}{{{}}}",
    "power": "{{{}}}^{{{}}}",
    "root": r"\sqrt{{{}}}",
    "brackets": r"\left({}\right)",
}
_SIGNS = {
    "⋅": r"\cdot",
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "<": r"\lt",
    ">": r"\gt",
    "π": r"\pi",
}


def render(document: Document) -> bytes:
    pictures: list[bytes] = []

    def picture(content: bytes, caption: str) -> str:
        pictures.append(content)
        return f"![{escaped(caption)}][picture-{len(pictures)}]"

    blocks = [picture(document.logo, "Logo")] if document.logo else []
    blocks.append(f"# {escaped(document.title)}")
    for block in document.blocks:
        if isinstance(block, Picture):
            blocks += [picture(block.draw("png"), block.caption), escaped(block.caption)]
        else:
            blocks.append(_block(block))
    blocks += ["---", escaped(document.footer)]
    blocks += [
        f"[picture-{n}]: {data_address(content, 'png')}" for n, content in enumerate(pictures, 1)
    ]
    return ("\n\n".join(blocks) + "\n").encode()


def _block(block: Block) -> str:
    assert not isinstance(block, Picture)
    if isinstance(block, Heading):
        return f"{'#' * (block.level + 1)} {escaped(block.text)}"
    if isinstance(block, Paragraph):
        return escaped(block.text.strip())
    if isinstance(block, Verdict):
        return "\n>\n".join(
            f"> {line}" for line in (f"**{block.text}**", *map(escaped, block.remarks))
        )
    if isinstance(block, Equation):
        return f"$$\n{_tex(block.math)}\n$$\n\n{escaped(block.label)}"
    return _table(block if isinstance(block, Table) else block.as_table())


def _table(block: Table) -> str:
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
