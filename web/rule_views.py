"""Serves the pages that show and compare rules. They take rules by name, never by path."""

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
    rulesets_and_tiers = []
    for ruleset in rulesets:
        if not ruleset.file.is_library:
            rulesets_and_tiers += [(ruleset, tier) for tier in ruleset.tiers]
    picture = limits_picture(rulesets_and_tiers, None, "svg")
    return data_address(picture, "svg+xml") if picture else None


@views.get("/rules")
def listing() -> str:
    return render_template("rules.html", files=Catalog(current_app.config["RULES"]).files())


@views.get("/rules/<name>")
def show(name: str) -> str:
    catalog = Catalog(current_app.config["RULES"])
    ruleset = load_named(catalog, name)
    others = [*catalog.versions(ruleset.id), *catalog.revisions(ruleset.file)[1:]]
    names = [_name(catalog, file) for file in others if file is not ruleset.file]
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
    names = []
    for file in catalog.files():
        names += [_name(catalog, revision) for revision in catalog.revisions(file)]
    asked = {side: request.args.get(side, "") for side in ("old", "new")}
    comparison: dict[str, object] = {}
    try:
        if asked["old"] and asked["new"]:
            comparison = _comparison(catalog, asked["old"], asked["new"])
    except InputError as error:
        comparison = {"error": str(error)}
    return render_template("compare.html", names=names, asked=asked, **comparison)


def _comparison(catalog: Catalog, old_name: str, new_name: str) -> dict[str, object]:
    old, new = load_named(catalog, old_name), load_named(catalog, new_name)
    changes = diff_sides((Side(catalog, {old.ref: old}), Side(catalog, {new.ref: new})))
    sections = []
    for section, its_changes in groupby(changes, lambda change: change.section):
        sections.append((section, list(its_changes)))
    return {"summary": diff_summary(changes), "sections": sections, "plot": _plot(old, new)}
