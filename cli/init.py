"""The command `rfcomply init`, which writes a device file from a template or from another file."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..engine.base.errors import InputError, Problem
from ..engine.base.files import refuse_same_file, refuse_to_overwrite, write_atomically
from . import options
from .evaluation_steps import evaluate_file
from .option_groups import DeviceOptions, ReadingOptions, RuleOptions, with_option_groups
from .output import print_note


@with_option_groups
def command(
    reading_options: ReadingOptions,
    path: Annotated[
        Path, Argument(metavar="[FILE]", help="Ending in .yaml, .json, .csv, .tsv or .xlsx.")
    ] = Path("device.yaml"),
    source: Annotated[
        Path | None,
        Option(
            "--from", metavar="FILE", help="Fill the new file with the values read from this file."
        ),
    ] = None,
    device: options.DeviceName = None,
    settings: options.Settings = None,
    ruleset: options.Rulesets = None,
    market: options.Markets = None,
    force: options.Force = False,
    rules: options.RuleFolders = None,
) -> None:
    """Write a template device file, or convert a table or a report to a device file."""
    if not force:
        refuse_to_overwrite(path)
    rule_options = RuleOptions(market, ruleset, rules=rules)
    if source:
        _convert(source, path, rule_options, reading_options, DeviceOptions(device, settings))
        return
    if ruleset or device or settings or reading_options != ReadingOptions():
        raise InputError(Problem("these options are for --from", "name the file to read"))
    _write_template(path, rule_options)


def _convert(
    source: Path,
    path: Path,
    rule_options: RuleOptions,
    reading_options: ReadingOptions,
    device_options: DeviceOptions,
) -> None:
    """Write the device of `source` as a device file at `path`."""
    from ..engine.jobs.device_content import device_content
    from ..engine.writing.templates import device_text

    refuse_same_file(path, source)
    result = evaluate_file(
        source, rule_options, reading_options, device_options, checks_results=False
    )
    content = device_content(result, rule_options.request)
    write_atomically(path, device_text(content, path))
    for doubt in content.get("doubts", ()):
        print_note(f"Warning about the input, saved under 'doubts': {doubt['text']}")
    print_note(f"Wrote {path}. Check it against {source}, then: rfcomply evaluate {path}")


def _write_template(path: Path, rule_options: RuleOptions) -> None:
    """Write a template with the chosen markets, and the keys that the user's rules declare."""
    from ..engine.writing.templates import template_for

    request = rule_options.request
    markets = None
    if rule_options.market:
        markets = ",".join(market.id for market in request.rulesets())
    user_key_names: set[str] = set()
    for file in request.catalog.user_files:
        user_key_names.update(file.root.get("device_keys") or ())
    user_keys = [key for key in request.every_key().typed.values() if key.name in user_key_names]
    write_atomically(path, template_for(path, user_keys, markets))
    print_note(f"Wrote {path}. Enter your values, then: rfcomply evaluate {path}")
