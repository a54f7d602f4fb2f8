from pathlib import Path
from typing import Annotated

from typer import Argument

from ..engine.base.files import refuse_to_overwrite, write_atomically
from ..engine.jobs.request import Request
from . import options
from .output import tell


def command(
    path: Annotated[
        Path, Argument(metavar="[FILE]", help="Ending in .yaml, .json, .csv, .tsv or .xlsx.")
    ] = Path("device.yaml"),
    market: options.Markets = None,
    force: options.Force = False,
    rules: options.RuleFolders = None,
) -> None:
    """Write a device file to start from."""
    from ..engine.writing.templates import template_for

    request = Request(rules=rules or (), market=market or None)
    markets = ",".join(item.id for item in request.rulesets()) if market else None
    declared = {name for file in request.catalog.own for name in file.root.get("device_keys") or ()}
    keys = request.every_key().typed.values()
    content = template_for(path, (key for key in keys if key.name in declared), markets)
    if not force:
        refuse_to_overwrite(path)
    write_atomically(path, content)
    tell(f"Wrote {path}. Put in your figures, then: rfcomply evaluate {path}")
