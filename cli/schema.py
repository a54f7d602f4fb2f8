from enum import StrEnum
from typing import Annotated

from typer import Argument

from ..engine.base.validation import schema_text
from . import options
from .output import emit


class Kind(StrEnum):
    DEVICE = "device"
    RULESET = "ruleset"
    RESULT = "result"
    RECORD = "record"
    LOCK = "lock"


def command(
    kind: Annotated[Kind, Argument(help="The kind of file.")],
    output_format: options.FormatOption = options.Format.JSON,
    rules: options.RuleFolders = None,
) -> None:
    """Print the JSON Schema of a kind of file."""
    emit(schema_text(kind), "utf-8")
