"""Writes an exhibit in the format that its file name asks for."""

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
from ...model.device import Device
from ...model.result import VERDICTS, Result
from .building import CoverPage, build_document
from .conclusion import stated_answer
from .document import Document, Paper, with_texts

_WRITERS = {".pdf": "pdf", ".docx": "word", ".html": "html", ".htm": "html", ".md": "markdown"}
_MAX_LOGO_BYTES = 10 * MEGABYTE
_MAX_LOGO_PIXELS = 40_000_000
_LOGO_SIZE = 1000, 300  # pixels; a larger logo is scaled down


def writer_for(path: Path, template: Path | None = None) -> str:
    """Return the name of the module in `formats/` that writes a file of this name."""
    suffix = path.suffix.lower()
    if template and suffix != ".docx":
        remedy = "end the name in .docx, and print that to PDF"
        raise file_error(path, "a template gives a Word file", remedy)
    if suffix not in _WRITERS:
        remedy = "end the name in .pdf, .docx, .html or .md"
        raise file_error(path, "a report cannot be written in this format", remedy)
    return _WRITERS[suffix]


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

    `template` is the lab's Word file. Return notes for the user, such as that a placeholder in the
    template was left empty.
    """
    require(result, Result, "result", "give what evaluate() returns")
    path = as_path(path)
    template_path = None if template is None else as_path(template, "template")
    writer = import_module(f".formats.{writer_for(path, template_path)}", __package__)
    if paper not in get_args(Paper):
        raise InputError(Problem(f"no paper '{paper}'", suggest(str(paper), get_args(Paper))))
    require(report_number, str | None, "report_number", "give it as text")
    logo_png = None if logo is None else _read_logo(as_path(logo, "logo"))
    cover = CoverPage(report_date(date), cast(Paper, paper), logo_png, report_number)

    notes = []
    writer_options = {}
    if template_path:
        from .formats.letterhead import fill_template

        refuse_same_file(path, template_path)
        filled_template = fill_template(template_path, _placeholder_values(result, cover))
        writer_options["template"] = filled_template
        for name in filled_template.empty_placeholders:
            notes.append(f"The device gives no {name}, so its placeholder is left empty.")
        if logo:
            notes.append("The template has the letterhead, so the logo is not used.")

    document = build_document(result, cover, bool(working))._replace(stem=path.stem)
    # Typesetting uses scratch files too, so the disk may fill up before the report is complete.
    with replacing(path) as unfinished:
        rendered = writer.render(with_printable_texts(document), **writer_options)
        for name, content in rendered.other_files.items():
            write_atomically(path.with_name(name), content)
        unfinished.write_bytes(rendered.content)
    return notes


def _placeholder_values(result: Result, cover: CoverPage) -> dict[str, str]:
    """Return the value of each placeholder that a lab's template may have."""
    device = result.device
    markets = [market.rules.title for market in result.markets]
    rulesets = [evaluation.ruleset.cite for evaluation in result.shown]
    tiers = [evaluation.ruleset.tier_title(evaluation.tier) for evaluation in result.shown]
    worst = max(result.shown, key=lambda evaluation: VERDICTS.index(evaluation.verdict))
    return {
        **_key_placeholder_values(device),
        "market": _distinct_list(markets),
        "ruleset": _distinct_list(rulesets),
        "tier": _distinct_list(tiers),
        "verdict": stated_answer(result, worst),
        "name": device.name if device.is_named else "",
        "date": str(cover.day),
        **cover.details(device),
    }


def _key_placeholder_values(device: Device) -> dict[str, str]:
    """Return a text for each device key. That of a transmitter's key lists the values given."""
    values = {"notes": ""}
    for key in device.vocabulary.keys.values():
        if key.is_typed:
            rows = [row for row in device.transmitters if key.name in row.written]
            values[key.name] = _distinct_list([row.written[key.name] for row in rows])
        elif key.role == "identifier":
            values[key.name] = ""
    return values


def _distinct_list(texts: list[str]) -> str:
    return ", ".join(dict.fromkeys(texts))


def with_printable_texts(document: Document) -> Document:
    """Spell out the control characters of a document, so that no format has to."""
    printable_document: Document = with_texts(document, printable)
    return printable_document


def report_date(given: datetime.date | str | None) -> datetime.date:
    """Return the date that was given, or else that of SOURCE_DATE_EPOCH, or else today's."""
    if given is not None:
        return as_date(given)
    seconds = os.environ.get("SOURCE_DATE_EPOCH")
    if not seconds:
        return datetime.date.today()
    try:
        return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).date()
    except (ValueError, OverflowError, OSError):
        problem = Problem(f"SOURCE_DATE_EPOCH is '{seconds}'", "set it to seconds since 1970")
        raise InputError(problem) from None


def _read_logo(path: Path) -> bytes:
    """Return a logo as a PNG of a modest size, which every format takes."""
    from PIL import Image, ImageOps

    data = read_bytes(path, _MAX_LOGO_BYTES)
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as original:
            if original.width * original.height > _MAX_LOGO_PIXELS:
                raise Image.DecompressionBombError
            image = ImageOps.exif_transpose(original).convert("RGBA")
    except Image.DecompressionBombError:
        message = f"over the limit of {_MAX_LOGO_PIXELS:,} pixels"
        raise file_error(path, message, "scale it down") from None
    except (OSError, ValueError, SyntaxError):
        raise file_error(path, "not a readable picture", "give the logo as PNG or JPEG") from None
    image.thumbnail(_LOGO_SIZE)
    png = io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()
