"""Renders a document as PDF through Typst. It goes in as JSON, so no text can become markup."""

import json
import tempfile
from datetime import UTC, datetime, time
from importlib import resources
from pathlib import Path
from typing import Any

import typst

from ..document import Block, Document, DocumentPicture, DocumentTable, Paragraph, RenderedDocument
from ..fonts import fonts_for


def render(document: Document) -> RenderedDocument:
    files = {"main.typ": (resources.files(__package__) / "template.typ").read_bytes()}
    if document.logo:
        files["logo.png"] = document.logo
    width = document.text_width
    content = {
        "title": document.title,
        "footer": document.footer,
        "paper": document.paper,
        "has_logo": bool(document.logo),
        "is_landscape": document.is_landscape,
        "blocks": [_block_json(block, width, files) for block in document.blocks],
    }
    document_json = json.dumps(content, ensure_ascii=False)
    # This machine's fonts come in only where needed, so that the bytes are the same elsewhere.
    font_folders = dict.fromkeys(str(font.parent) for font in fonts_for(document_json))
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        pdf = typst.compile(
            str(Path(folder, "main.typ")),
            format="pdf",
            font_paths=list(font_folders),
            ignore_system_fonts=True,
            sys_inputs={"document": document_json},
            timestamp=datetime.combine(document.day, time(), UTC),
        )
    return RenderedDocument(pdf)


def _block_json(block: Block, width: float, files: dict[str, bytes]) -> dict[str, Any]:
    """Return a block as template.typ reads it. A picture is drawn, and added to `files`."""
    fields: dict[str, Any] = block._asdict() | {"kind": type(block).__name__}
    if isinstance(block, DocumentPicture):
        del fields["draw"]
        fields["file"] = f"picture-{len(files)}.svg"
        files[fields["file"]] = block.draw("svg")
    elif isinstance(block, DocumentTable):
        fields["column_fractions"] = block.column_fractions(width)
        fields["type_size"] = block.type_size(width)
    elif isinstance(block, Paragraph):
        fields["text"] = block.parts
    return fields
