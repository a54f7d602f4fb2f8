"""The command `rfcomply rules check`, which looks for errors in rule files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ...engine.base.formatting import count
from .. import options
from ..exit_status import BAD_INPUT
from ..options import Format
from ..output import emit, emit_json


def command(
    paths: Annotated[
        list[Path] | None,
        Argument(metavar="[PATH]...", help="Rule files or folders. Default: all rules."),
    ] = None,
    strict: Annotated[bool, Option("--strict", help="Exit 2 for a warning too.")] = False,
    rules: options.RuleFolders = None,
    output_format: options.FormatOption = Format.TEXT,
) -> None:
    """Run a rule file's examples and look for editing errors. Exits 2 on an error."""
    from ...engine.audit.check import check_paths, finding_json, severity

    report = check_paths(paths or [], rules or ())
    if output_format is Format.JSON:
        findings = [finding_json(finding) for finding in report.findings]
        emit_json({"format": 1, "files": report.files, "findings": findings})
    else:
        for finding in report.findings:
            message = f"{severity(finding)} [{finding.code}] {finding.message}"
            emit(f"{finding._replace(message=message)}\n")
        errors = count(len(report.errors), "error")
        warnings = count(len(report.findings) - len(report.errors), "warning")
        emit(f"{count(report.files, 'file')} checked: {errors}, {warnings}\n")
    if report.errors or (strict and report.findings):
        raise Exit(BAD_INPUT)
