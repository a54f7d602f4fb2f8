"""Writes a report in the format that its file name asks for."""

import io
import os
from datetime import UTC, date, datetime
from importlib import import_module
from pathlib import Path
from typing import Any

from ...base.errors import InputError, Problem, printable
from ...base.files import MEGABYTE, file_error, read_bytes, replacing
from ...base.spelling import as_date
from .document import Document

WRITERS = {".pdf": "pdf", ".docx": "word", ".html": "html", ".htm": "html", ".md": "markdown"}
MAX_LOGO_BYTES = 10 * MEGABYTE
MAX_LOGO_PIXELS = 40_000_000


def writer_for(path: Path) -> str:
    if path.suffix.lower() not in WRITERS:
        raise file_error(
            path, "a report cannot be written as this", "end the name in .pdf, .docx, .html or .md"
        )
    return WRITERS[path.suffix.lower()]


def write_report(document: Document, path: Path) -> None:
    writer = import_module(f".formats.{writer_for(path)}", __package__)
    # Typesetting uses scratch files too, so a full disk may strike before the report is whole.
    with replacing(path) as scratch:
        scratch.write_bytes(writer.render(_inert(document)))


def _inert(node: Any) -> Any:
    """Control characters are spelt out, once for every format."""
    if isinstance(node, str):
        return printable(node)
    if isinstance(node, list | tuple):
        parts = [_inert(part) for part in node]
        return type(node)(*parts) if hasattr(node, "_fields") else tuple(parts)
    return node


def report_date(text: str | None) -> date:
    if text is not None:
        return as_date(text)
    if not (seconds := os.environ.get("SOURCE_DATE_EPOCH")):
        return date.today()
    try:
        return datetime.fromtimestamp(int(seconds), UTC).date()
    except (ValueError, OverflowError, OSError):
        raise InputError(
            Problem(f"SOURCE_DATE_EPOCH is '{seconds}'", "set it to seconds since 1970")
        ) from None


def read_logo(path: Path) -> bytes:
    """As a PNG of a modest size, which every format takes."""
    from PIL import Image, ImageOps

    data = read_bytes(path, MAX_LOGO_BYTES)
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as original:
            if original.width * original.height > MAX_LOGO_PIXELS:
                raise Image.DecompressionBombError
            image = ImageOps.exif_transpose(original).convert("RGBA")
    except Image.DecompressionBombError:
        raise file_error(
            path, f"over the limit of {MAX_LOGO_PIXELS:,} pixels", "scale it down"
        ) from None
    except (OSError, ValueError, SyntaxError):
        raise file_error(path, "not a readable picture", "give the logo as PNG or JPEG") from None
    image.thumbnail((1000, 300))
    image.save(content := io.BytesIO(), "PNG")
    return content.getvalue()
