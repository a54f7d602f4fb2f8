"""Writes a report in the format that its file name asks for."""

import datetime
import io
import os
from importlib import import_module
from pathlib import Path
from typing import cast, get_args

from ...base.arguments import as_date, as_path, require
from ...base.errors import InputError, Problem, printable, suggest
from ...base.files import (
    MEGABYTE,
    file_error,
    read_bytes,
    refuse_same_file,
    replacing,
    write_atomically,
)
from ...model.result import VERDICTS, Result
from ..text.markets import answer_words
from .building import CoverPage, build_document
from .conclusion import qualification, verdict_of
from .document import Document, Paper, with_texts

WRITERS = {".pdf": "pdf", ".docx": "word", ".html": "html", ".htm": "html", ".md": "markdown"}
MAX_LOGO_BYTES = 10 * MEGABYTE
MAX_LOGO_PIXELS = 40_000_000


def writer_for(path: Path, template: Path | None = None) -> str:
    if template and path.suffix.lower() != ".docx":
        raise file_error(
            path, "a template gives a Word file", "end the name in .docx, and print that to PDF"
        )
    if path.suffix.lower() not in WRITERS:
        raise file_error(
            path,
            "a report cannot be written in this format",
            "end the name in .pdf, .docx, .html or .md",
        )
    return WRITERS[path.suffix.lower()]


def write_report(
    result: Result,
    path: str | os.PathLike[str],
    *,
    template: str | os.PathLike[str] | None = None,
    working: bool = False,
    date: datetime.date | str | None = None,
    paper: str = "a4",
    logo: str | os.PathLike[str] | None = None,
    report_number: str | None = None,
) -> list[str]:
    """Write the exhibit as PDF, Word, HTML or Markdown, by the ending of `path`.

    `template` is the lab's own Word file. Gives notes, such as of a placeholder left empty.
    """
    require(result, Result, "result", "give what evaluate() returns")
    path, template = as_path(path), None if template is None else as_path(template, "template")
    writer = import_module(f".formats.{writer_for(path, template)}", __package__)
    if paper not in get_args(Paper):
        raise InputError(Problem(f"no paper '{paper}'", suggest(str(paper), get_args(Paper))))
    require(report_number, str | None, "report_number", "give it as text")
    picture = None if logo is None else read_logo(as_path(logo, "logo"))
    cover = CoverPage(report_date(date), cast(Paper, paper), picture, report_number)
    letterhead = []
    if template:
        from .formats.letterhead import fill_template

        refuse_same_file(path, template)
        letterhead.append(fill_template(template, _placeholders(result, cover)))
    document = build_document(result, cover, bool(working))._replace(stem=path.stem)
    # Typesetting uses scratch files too, so a full disk may strike before the report is whole.
    with replacing(path) as scratch:
        content, beside = writer.render(inert(document), *letterhead)
        for name, data in beside.items():
            write_atomically(path.with_name(name), data)
        scratch.write_bytes(content)
    notes = [
        f"The device gives no {name}, so its placeholder is left empty."
        for own in letterhead
        for name in own.empty
    ]
    return notes + ["The template has the letterhead, so the logo is not used."] * bool(
        template and logo
    )


def _placeholders(result: Result, cover: CoverPage) -> dict[str, str]:
    """A key of the transmitters has each value that they give."""
    device, keys = result.device, result.device.vocabulary.keys.values()
    values = {key.name: "" for key in keys if key.role == "identifier"} | {"notes": ""}
    for key in (key for key in keys if key.is_typed):
        given = (item.written[key.name] for item in device.transmitters if key.name in item.written)
        values[key.name] = ", ".join(dict.fromkeys(given))
    listed = {
        "market": [market.rules.title for market in result.markets],
        "ruleset": [item.ruleset.cite for item in result.shown],
        "tier": [item.ruleset.tier_title(item.tier) for item in result.shown],
    }
    values |= {name: ", ".join(dict.fromkeys(words)) for name, words in listed.items()}
    worst = max(result.shown, key=lambda item: VERDICTS.index(item.verdict))
    values["verdict"] = answer_words(result, worst, verdict_of(result, worst))
    if qualification(result, worst):
        values["verdict"] = "Under the limit"
    values |= {"name": device.name if device.is_named else "", "date": str(cover.day)}
    return values | cover.details(device)


def inert(document: Document) -> Document:
    """Control characters are spelt out, once for every format."""
    return cast(Document, with_texts(document, printable))


def report_date(text: datetime.date | str | None) -> datetime.date:
    if text is not None:
        return as_date(text)
    if not (seconds := os.environ.get("SOURCE_DATE_EPOCH")):
        return datetime.date.today()
    try:
        return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).date()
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
