"""The pages that show rules, and compare two versions. Rules go by name here, never by path."""

from itertools import groupby

from flask import Blueprint, current_app, render_template, request

from ..engine.audit.comparing.diff import diff_sides
from ..engine.audit.comparing.sides import Side
from ..engine.base.errors import InputError
from ..engine.model.rulefile import RuleFile
from ..engine.model.ruleset import Ruleset
from ..engine.rulebook.catalog import Catalog
from ..engine.rulebook.loading import load_named
from ..engine.writing.exhibit.formats.html import data_address
from ..engine.writing.exhibit.plots import limits_picture
from ..engine.writing.exhibit.typesetting import inline, with_signs
from ..engine.writing.text.audit import diff_summary
from ..engine.writing.text.rulesets import description

views = Blueprint("rules", __name__)


def _name(catalog: Catalog, file: RuleFile) -> str:
    return file.ref if catalog.newest(file) is file else file.full_ref


def _plot(*rulesets: Ruleset) -> str | None:
    sides = [(own, tier) for own in rulesets if not own.file.is_library for tier in own.tiers]
    picture = limits_picture(sides, None, "svg")
    return data_address(picture, "svg+xml") if picture else None


@views.get("/rules")
def listing() -> str:
    return render_template("rules.html", files=Catalog(current_app.config["RULES"]).files())


@views.get("/rules/<name>")
def show(name: str) -> str:
    ruleset = load_named(catalog := Catalog(current_app.config["RULES"]), name)
    others = [*catalog.versions(ruleset.id), *catalog.revisions(ruleset.file)[1:]]
    names = [_name(catalog, own) for own in others if own is not ruleset.file]
    return render_template(
        "ruleset.html",
        ruleset=ruleset,
        about=description(ruleset),
        plot=_plot(ruleset),
        others=names,
        inline=inline,
        with_signs=with_signs,
    )


@views.get("/compare")
def compare() -> str:
    catalog = Catalog(current_app.config["RULES"])
    files = [own for file in catalog.files() for own in catalog.revisions(file)]
    names = [_name(catalog, own) for own in files]
    asked = {side: request.args.get(side, "") for side in ("old", "new")}
    shown: dict[str, object] = {}
    try:
        if all(asked.values()):
            old, new = (load_named(catalog, name) for name in asked.values())
            changes = diff_sides((Side(catalog, {old.ref: old}), Side(catalog, {new.ref: new})))
            sections = [
                (name, list(own)) for name, own in groupby(changes, lambda change: change.section)
            ]
            shown = {
                "summary": diff_summary(changes),
                "sections": sections,
                "plot": _plot(old, new),
            }
    except InputError as error:
        shown = {"error": str(error)}
    return render_template("compare.html", names=names, asked=asked, **shown)
