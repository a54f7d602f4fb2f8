from pathlib import Path
from typing import Annotated

from typer import Argument

from ..engine.base.files import refuse_to_overwrite, write_atomically
from . import options
from .output import tell


def command(
    path: Annotated[
        Path, Argument(metavar="[FILE]", help="Ending in .yaml, .json, .csv, .tsv or .xlsx.")
    ] = Path("device.yaml"),
    force: options.Force = False,
    rules: options.RuleFolders = None,
) -> None:
    """Write a device file to start from."""
    from ..engine.writing.templates import template_for

    content = template_for(path)
    if not force:
        refuse_to_overwrite(path)
    write_atomically(path, content)
    tell(f"Wrote {path}. Put in your figures, then: rfcomply evaluate {path}")
