"""Builds the typer application from the commands' modules."""

from typing import Annotated

import typer

from ..engine.base.version import version
from . import batch, evaluate, init, replay, report, review, schema, serve, solve
from .output import emit
from .rules import (
    approve,
    check,
    diff,
    history,
    impact,
    listing,
    lock,
    new,
    proof,
    revise,
    show,
    sign,
    verify,
)

rules = typer.Typer(
    help="List, change, approve and audit rule files.", no_args_is_help=True, rich_markup_mode=None
)
rules.command("list")(listing.command)
rules.command("show")(show.command)
rules.command("new")(new.command)
rules.command("check")(check.command)
rules.command("diff")(diff.command)
rules.command("impact")(impact.command)
rules.command("history")(history.command)
rules.command("revise")(revise.command)
rules.command("proof")(proof.command)
rules.command("approve")(approve.command)
rules.command("lock")(lock.command)
rules.command("sign")(sign.command)
rules.command("verify")(verify.command)

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)
app.command("evaluate")(evaluate.command)
app.command("review")(review.command)
app.command("report")(report.command)
app.command("solve")(solve.command)
app.command("batch")(batch.command)
app.command("replay")(replay.command)
app.command("serve")(serve.command)
app.command("init")(init.command)
app.command("schema")(schema.command)
app.add_typer(rules, name="rules")


def _print_version(is_requested: bool) -> None:
    if is_requested:
        emit(f"rfcomply {version()}\n")
        raise typer.Exit


@app.callback()
def main(
    _: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """RF exposure compliance from versioned YAML rules. Start with 'rfcomply init'."""
