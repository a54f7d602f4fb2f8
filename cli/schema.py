"""The command `rfcomply schema`, which prints the JSON Schema of a kind of file."""

from enum import StrEnum
from typing import Annotated

from typer import Argument

from ..engine.base.validation import schema_text
from ..engine.jobs.request import Request
from ..engine.model.device_schema import device_schema
from . import options
from .output import emit, emit_json


class FileKind(StrEnum):
    DEVICE = "device"
    RULESET = "ruleset"
    RESULT = "result"
    RECORD = "record"
    LOCK = "lock"
    APPROVALS = "approvals"


def command(
    kind: Annotated[FileKind, Argument(help="The kind of file.")],
    output_format: options.FormatOption = options.Format.JSON,
    rules: options.RuleFolders = None,
) -> None:
    """Print the JSON Schema of a kind of file. A device's has the keys that the rules declare."""
    if kind is FileKind.DEVICE:
        vocabulary = Request(rules=rules or ()).every_key()
        emit_json(device_schema(vocabulary))
    else:
        emit(schema_text(kind), "utf-8")
