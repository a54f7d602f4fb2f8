from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..engine.base.errors import InputError, Problem
from ..engine.base.files import refuse_same_file, refuse_to_overwrite, write_atomically
from . import options
from .output import tell
from .settings import OneDevice, ReadingOptions, RuleOptions, evaluate_file, with_groups


@with_groups
def command(
    reading: ReadingOptions,
    path: Annotated[
        Path, Argument(metavar="[FILE]", help="Ending in .yaml, .json, .csv, .tsv or .xlsx.")
    ] = Path("device.yaml"),
    source: Annotated[
        Path | None,
        Option(
            "--from", metavar="FILE", help="Fill the new file with the values read from this file."
        ),
    ] = None,
    device: Annotated[
        str | None, Option(metavar="NAME", help="One device of a table that has several.")
    ] = None,
    settings: options.Settings = None,
    ruleset: options.Rulesets = None,
    market: options.Markets = None,
    force: options.Force = False,
    rules: options.RuleFolders = None,
) -> None:
    """Write a template device file, or convert a table or a report to a device file."""
    from ..engine.writing.templates import device_text, template_for

    if not force:
        refuse_to_overwrite(path)
    judging = RuleOptions(market, ruleset, rules=rules)
    if source:
        from ..engine.jobs.device_content import device_content

        refuse_same_file(path, source)
        result = evaluate_file(
            source, judging, reading, OneDevice(device, settings), checks_results=False
        )
        write_atomically(
            path, device_text(content := device_content(result, judging.request), path)
        )
        tell(
            *(
                f"Warning about the input, saved under 'doubts': {doubt['text']}"
                for doubt in content.get("doubts", ())
            )
        )
        tell(f"Wrote {path}. Check it against {source}, then: rfcomply evaluate {path}")
        return
    if ruleset or device or settings or reading != ReadingOptions():
        raise InputError(Problem("these options are for --from", "name the file to read"))
    request = judging.request
    markets = ",".join(item.id for item in request.rulesets()) if market else None
    declared = {
        name for file in request.catalog.user_files for name in file.root.get("device_keys") or ()
    }
    keys = request.every_key().typed.values()
    write_atomically(
        path, template_for(path, (key for key in keys if key.name in declared), markets)
    )
    tell(f"Wrote {path}. Enter your values, then: rfcomply evaluate {path}")
