"""Reads a Word file as it looks with every tracked change accepted."""

import zlib
from collections import Counter
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile

from ....base.files import file_error
from ...options import Progress
from ..content import Block, Content, Picture, has_quantity, numbered, text_of
from ..pixels import MOST_CHARACTERS_ON_SCAN
from .blocks import BLOCK_TAGS, BlockReader
from .package import PackagePart, WordPackage
from .tabbed import with_tabbed_tables

_COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"
# A damaged archive, a missing part, bad XML, or a word where a number belongs raises one of these.
_DAMAGE = (
    BadZipFile,
    EOFError,
    ExpatError,
    LookupError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
    zlib.error,
)


def read(path: Path, data: bytes, progress: Progress) -> Content:
    if data.startswith(_COMPOUND_FILE_SIGNATURE):
        message = "this Word file needs a password, or is of the old .doc kind"
        raise file_error(path, message, "save it from Word as .docx, without a password")
    try:
        return _read_package(WordPackage(path, data), progress)
    except _DAMAGE:
        remedy = "open it in Word, and save it again as .docx"
        raise file_error(path, "this Word file is damaged", remedy) from None


def _read_package(package: WordPackage, progress: Progress) -> Content:
    document = package.main_part()
    body = document.root.child("w:body")
    if body is None:
        raise ValueError("the main part has no body")
    reader = BlockReader(package, document)

    headers = _margin_blocks("w:headerReference", package, document, reader)
    elements = list(body.find(*BLOCK_TAGS))
    blocks: list[Block] = []
    for number, element in enumerate(elements, 1):
        blocks += reader.read(element, document)
        progress(number, len(elements))
    blocks = _with_scans_confirmed(with_tabbed_tables(blocks))
    footers = _margin_blocks("w:footerReference", package, document, reader)

    text = text_of(headers + blocks + footers)
    blocks = _without_running_text(headers) + blocks + _without_running_text(footers)
    return Content(numbered(blocks), text, reader.page)


def _margin_blocks(
    tag: str, package: WordPackage, document: PackagePart, reader: BlockReader
) -> list[Block]:
    """Read each header, or each footer, once."""
    names = []
    for reference in document.root.find(tag):
        relationship = document.relationships.get(reference.get("r:id"))
        if relationship:
            names.append(relationship.target)

    blocks = []
    for name in dict.fromkeys(names):
        part = package.part(name)
        blocks += with_tabbed_tables(reader.read_all(part.root, part))
    return blocks


def _without_running_text(margin_blocks: list[Block]) -> list[Block]:
    """Keep what has a number with a unit. A picture in a margin is a logo."""
    kept: list[Block] = []
    seen_texts = set()
    for block in margin_blocks:
        text = text_of([block])
        if isinstance(block, Picture):
            kept.append(block._replace(kind="logo"))
        elif has_quantity(text) and text not in seen_texts:
            seen_texts.add(text)
            kept.append(block)
    return kept


def _with_scans_confirmed(blocks: list[Block]) -> list[Block]:
    """A picture the size of a page is a scan only if its page has no text."""
    characters_on_page: Counter[int] = Counter()
    for block in blocks:
        characters_on_page[block.page] += len(text_of([block]))

    result = []
    for block in blocks:
        has_text = characters_on_page[block.page] > MOST_CHARACTERS_ON_SCAN
        if isinstance(block, Picture) and block.kind == "scan" and has_text:
            block = block._replace(kind="figure")
        result.append(block)
    return result
