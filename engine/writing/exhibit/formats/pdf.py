"""PDF through Typst. The document goes in as JSON, so that no text can become markup."""

import json
import tempfile
from datetime import UTC, datetime, time
from importlib import resources
from pathlib import Path
from typing import Any

import typst

from ..document import Block, Document, DocumentPicture, DocumentTable, Paragraph, Rendered
from ..fonts import fonts_for


def render(document: Document) -> Rendered:
    files = {"main.typ": (resources.files(__package__) / "template.typ").read_bytes()}
    files |= {"logo.png": document.logo} if document.logo else {}

    width = document.text_width

    def content(block: Block) -> dict[str, Any]:
        fields: dict[str, Any] = block._asdict() | {"kind": type(block).__name__}
        if isinstance(block, DocumentPicture):
            fields["draw"] = name = f"picture-{len(files)}.svg"
            files[name] = block.draw("svg")
        elif isinstance(block, DocumentTable):
            fields |= {"shares": block.shares(width), "size": block.size(width)}
        elif isinstance(block, Paragraph):
            fields["text"] = block.parts
        return fields

    blocks = [content(block) for block in document.blocks]
    head = {"title": document.title, "footer": document.footer, "paper": document.paper}
    layout = {"has_logo": bool(document.logo), "is_landscape": document.is_landscape}
    text = json.dumps(head | layout | {"blocks": blocks}, ensure_ascii=False)
    # This machine's fonts come in only where needed, so that the bytes are the same elsewhere.
    folders = list(dict.fromkeys(str(font.parent) for font in fonts_for(text)))
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        pdf = typst.compile(
            str(Path(folder, "main.typ")),
            format="pdf",
            font_paths=folders,
            ignore_system_fonts=True,
            sys_inputs={"document": text},
            timestamp=datetime.combine(document.day, time(), UTC),
        )
    return Rendered(pdf)
