"""The arguments and options that several commands share, as annotations that typer reads."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..engine.base.errors import InputError
from ..engine.rulebook.catalog import Catalog


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


class ResultFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"


class PageFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    MARKDOWN = "markdown"
    MD = "md"


class SoughtOption(StrEnum):
    GAIN = "gain"
    POWER = "power"
    DISTANCE = "distance"


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"


def complete_ref(incomplete: str) -> list[str]:
    """Return the names of rulesets that start with what was typed, for the shell's completion."""
    names: set[str] = set()
    try:
        catalog = Catalog()
        for ruleset_id in catalog.ids():
            for file in catalog.versions(ruleset_id):
                if not (file.is_library or file.is_market):
                    names.update((file.id, file.ref))
    except InputError:
        return []
    return sorted(name for name in names if name.startswith(incomplete))


DeviceFile = Annotated[
    Path,
    Argument(metavar="DEVICE", help="YAML, JSON, CSV, TSV, XLSX, XLS, ODS, PDF, DOCX, TXT or MD."),
]
DeviceName = Annotated[
    str | None, Option(metavar="NAME", help="One device of a table that has several.")
]
Ref = Annotated[
    str,
    Argument(
        metavar="REF", help="ID, ID@VERSION or ID@VERSION#REVISION.", autocompletion=complete_ref
    ),
]
Rulesets = Annotated[
    list[str] | None,
    Option(
        "--ruleset",
        metavar="ID[@VERSION[#N]]",
        help="The ruleset to apply instead of --market. Repeat the option for several.",
        autocompletion=complete_ref,
    ),
]
Markets = Annotated[
    list[str] | None,
    Option(
        "--market",
        metavar="ID[,ID]...",
        help="The markets where the device is sold, such as us,ca,eu.",
    ),
]
Tier = Annotated[str | None, Option(metavar="NAME", help="Show only this exposure tier.")]
TierList = Annotated[
    list[str] | None,
    Option(
        "--tier",
        metavar="NAME",
        help="The exposure tier, or all; 'rules show' lists them. ID=NAME sets it for one ruleset.",
    ),
]
Tiers = Annotated[
    str | None,
    Option("--tier", metavar="NAME", help="One tier, or OLD=NEW where their names differ."),
]
AsOf = Annotated[
    str | None,
    Option(metavar="DATE", help="Use the rules in force on this date, such as 2024-06-30."),
]
RuleFolders = Annotated[
    list[Path] | None,
    Option("--rules", metavar="DIR", help="A folder of your own rule files; also RFCOMPLY_RULES."),
]
Distance = Annotated[
    str | None, Option(metavar="LENGTH", help="A distance for every transmitter, as in '20 cm'.")
]
Settings = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="[NAME:]KEY=VALUE",
        help="Set or replace a value of the file, such as 'gain=2 dBi' or "
        "'LoRa:frequency=915 MHz'.",
    ),
]
Strict = Annotated[bool, Option("--strict", help="Exit with status 3 if a pass has a caution.")]
Details = Annotated[
    bool, Option("--details", help="Print every table, and the other rulesets that were tried.")
]
Explain = Annotated[
    bool, Option("--explain", help="Show each step, with its clause and rule line.")
]
Side = Annotated[
    str,
    Argument(
        metavar="REF",
        help="ID, ID@VERSION[#REVISION], a rule file or a folder.",
        autocompletion=complete_ref,
    ),
]
Plot = Annotated[
    Path | None, Option(metavar="FILE", help="Also draw the limits: .png, .svg or .pdf.")
]
DocumentOutput = Annotated[
    Path, Option("--output", "-o", metavar="FILE", help=".pdf, .docx, .html or .md")
]
PaperOption = Annotated[Paper, Option(case_sensitive=False, help="The size of a page.")]
Force = Annotated[bool, Option("--force", help="Overwrite an existing file.")]
FormatOption = Annotated[Format, Option("--format", help="How to print the result.")]
ResultFormatOption = Annotated[ResultFormat, Option("--format", help="How to print the result.")]
PageFormatOption = Annotated[PageFormat, Option("--format", help="How to print the result.")]
