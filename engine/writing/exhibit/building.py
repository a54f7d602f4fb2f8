"""Builds the document from a result. It knows no ruleset: every word of law is the rule file's."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from ...base.figures import MISSING, round_up
from ...base.version import version
from ...explaining import curves
from ...explaining.separation import separation
from ...model.device import Device, device_json, digest
from ...model.keys import Key
from ...model.result import Evaluation, Result, label
from ...model.ruleset import UNCONFIRMED
from ..text import markets, rulesets, summary
from ..text.result import MARKET_HEADINGS, market_rows, verdict_table
from . import calculations, plots
from .conclusion import conclusion
from .document import USED_MARK, Block, Document, Heading, Paper, Paragraph, Picture, Table, Verdict
from .typesetting import inline, spoken, with_signs

_SHORT_HASH = 16
_MOST_SHARE_PLOTS = 4
_PLOT_SIZE = 6.9, 2.5  # inches


class Cover(NamedTuple):
    day: date
    paper: Paper = "a4"
    logo: bytes | None = None
    report_number: str | None = None
    strict: bool = False


def build_document(result: Result, cover: Cover) -> Document:
    """`result` must have been evaluated with `explain`."""
    device, input_hash = result.device, digest(device_json(result.device))
    blocks = [*_first_page(result, cover), Heading("Inputs"), *_inputs(device, input_hash)]
    separations = [separation(evaluation, device) for evaluation in result.shown]
    for evaluation, own in zip(result.shown, separations, strict=True):
        blocks += [
            *_section(evaluation, device),
            *_distance_and_shares(evaluation, device, own.least),
        ]
    blocks += conclusion(result, separations, cover.strict)
    hashes = ", ".join(evaluation.ruleset.sha256[:_SHORT_HASH] for evaluation in result.shown)
    footer = f"rfcomply {version()}; rules {hashes}; input {input_hash[:_SHORT_HASH]}"
    title = f"RF exposure evaluation: {device.name}"
    return Document(title, cover.day, cover.paper, cover.logo, blocks, footer)


def _label(key: Key) -> str:
    return key.meaning[:1].upper() + key.meaning[1:]


def _first_page(result: Result, cover: Cover) -> Iterator[Block]:
    details = {
        **result.device.details,
        **({"report_number": cover.report_number} if cover.report_number else {}),
    }
    facts = [
        [_label(result.device.vocabulary.keys[key]), " ".join(text.split())]
        for key, text in details.items()
        if key != "notes"
    ]
    applied = "; ".join(map(summary.heading, result.shown))
    yield Table(
        [], [["Device", result.device.name], *facts, ["Rules", applied], ["Date", str(cover.day)]]
    )
    remarks = [f"Doubt {doubt.id}: {doubt.message}" for doubt in result.cautions]
    for evaluation in result.shown:
        market = f"{evaluation.ruleset.label}, " * (len(result.shown) > 1)
        remarks += [
            f"Caution {c.id} ({market}{summary.some_names(names)}): {c.message} [{c.cite}]"
            for c, names in evaluation.cautions.items()
        ]
        remarks += evaluation.ruleset.notes
        reasons: dict[str, list[str]] = {}
        for entry in (
            entry for entry in evaluation.entries if entry.reason and entry.verdict != "fail"
        ):
            reasons.setdefault(entry.reason or "", []).append(label(entry))
        remarks += [
            f"Inconclusive ({market}{summary.some_names(n)}): {r}."
            for r, n in list(reasons.items())[:5]
        ]
    yield Verdict(summary.verdict_line(result), remarks)
    if result.markets:
        yield Table(markets.HEADINGS, markets.market_rows(result), right=[4, 5])
        yield from (Paragraph(note, is_note=True) for note in markets.market_notes(result))
        if owed := markets.owed_rows(result):
            yield from (Heading("Tests still owed"), Table(markets.OWED_HEADINGS, owed))
    elif len(result.shown) > 1:
        yield Table(MARKET_HEADINGS, market_rows(result), right=[2, 3, 4])


def _inputs(device: Device, input_hash: str) -> Iterator[Block]:
    rows, vocabulary = [], device.vocabulary
    sources = [key.name for key in vocabulary.with_role("source")]
    own_columns = ("frequency", vocabulary.with_form("gains").name, "distance")
    for number, item in enumerate(device.transmitters, 1):
        written = dict(item.written) | ({"radio": item.radio} if item.radio else {})
        # The last form of the first source: a maximum stands for the power beside it.
        given = [vocabulary.keys[name] for name in sources if name in written]
        source = next((key.name for key in reversed(given) if key.input == given[0].input), None)
        power = (
            written.pop(source) + f" ({spoken(source)})" * (source != sources[0])
            if source
            else MISSING
        )
        frequency, gain, distance = (written.pop(key, MISSING) for key in own_columns)
        other = ", ".join(f"{spoken(key)} {text}" for key, text in written.items())
        rows.append([f"({number}) {item.name}", frequency, power, gain, distance, other])
    columns = 6 if any(row[5] for row in rows) else 5
    headings = ["Transmitter", "Frequency", "Power", "Gain", "Distance", "Other"]
    yield Table(headings[:columns], [row[:columns] for row in rows])
    if len(device.transmitters) > 1 and not device.groups:
        yield Paragraph("No two of these transmitters are on air together.")
    yield from map(Paragraph, filter(str.strip, device.details.get("notes", "").splitlines()))
    if device.reading:
        account = "; ".join(
            entry.text + f" [{entry.cells}]" * bool(entry.cells) for entry in device.reading
        )
        yield Paragraph(f"How the file was read: {account}.", is_note=True)
    yield Paragraph(f"Input SHA-256: {input_hash}", is_note=True)


def _section(evaluation: Evaluation, device: Device) -> Iterator[Block]:
    ruleset = evaluation.ruleset
    yield Heading(f"{ruleset.title}: {ruleset.label}")
    yield from _results(evaluation)
    yield Heading("Rules applied", 2)
    yield from _rules(evaluation)
    limits, markers = curves.device_curves(evaluation, device)
    if panels := plots.limit_panels(limits, markers):
        caption = "The limit against frequency" + ", with the transmitters" * bool(markers)
        caption += " by their numbers" * (0 < len(markers) <= plots.MOST_LABELS)
        yield Picture(partial(plots.draw, panels, _PLOT_SIZE), f"{caption}.")
    if formulas := list(calculations.formulas(evaluation)):
        yield from (Heading("Formulas", 2), *formulas)
    yield from (Heading("Calculation", 2), calculations.calculation(evaluation))
    if evaluation.groups:
        yield from (Heading("Simultaneous transmission", 2), calculations.sums(evaluation))


def _results(evaluation: Evaluation) -> Iterator[Block]:
    headings, rows = verdict_table(evaluation)
    headings = list(map(with_signs, headings))
    for group in evaluation.groups:
        name, ratio = summary.group_name(evaluation, group), summary.ratio_text(evaluation, group)
        rows.append([name.capitalize(), group.route or MISSING, "", "", ratio, group.verdict])
    for number, row in enumerate(rows[: len(evaluation.transmitters)], 1):
        row[0], row[3] = f"({number}) {row[0]}", with_signs(row[3])
    yield Table(
        headings,
        rows,
        [2, 3, 4, 5],
        [i for i, e in enumerate(evaluation.entries) if e.verdict != "pass"],
    )
    for entry in evaluation.transmitters:
        headings, rows = summary.region_table(evaluation, entry, None)
        if rows:
            yield Table(
                [f"Regions of {entry.name}", *map(with_signs, headings[1:])], rows, [1, 2, 3, 4]
            )
    yield from (
        Paragraph(f"{name}: {remark}.", is_note=True)
        for name, remark in summary.remarks(evaluation)
    )


def _rules(evaluation: Evaluation) -> Iterator[Block]:
    ruleset, tier = evaluation.ruleset, evaluation.tier
    dates = ruleset.file.root["effective"]
    remarks = [dates.get("cite"), "date unconfirmed" * (dates.get("evidence") == UNCONFIRMED)]
    in_force = "; ".join(filter(None, [str(ruleset.effective), *remarks]))
    facts = [
        ["Regulation", f"{ruleset.cite}, version {ruleset.version}, in force {in_force}"],
        ["Tier", f"{tier}: {ruleset.tiers[tier]}"],
        [
            "Rule file",
            f"revision {ruleset.revision}, SHA-256 {ruleset.sha256} {' '.join(ruleset.signers)}",
        ],
    ]
    yield Table([], facts)
    steps = list(calculations.all_steps(evaluation))
    used = {row for step in steps for row in step.rows}
    tables = [table for table, own_tier in rulesets.tables_by_tier(ruleset) if own_tier == tier]
    grids = [grid for grid in ruleset.grids if any(step.name == grid.name for step in steps)]
    relevant = [table for table in tables if used & set(table.rows[tier])]
    if not relevant and not grids and any(e.route is None for e in evaluation.transmitters):
        relevant = tables[:1]  # none was reached, so show what the rules do cover
    for table in relevant:
        marked = [index for index, row in enumerate(table.rows[tier]) if row in used]
        yield _marked(rulesets.table_layout(table, tier), marked)
        notes = rulesets.table_notes(table, tier)
        yield Paragraph(
            f"{'. '.join(dict.fromkeys((table.title, table.cite)))}. {USED_MARK} row used. {notes}",
            is_note=True,
        )
    for grid in grids:
        marked = sorted(
            {index for step in steps if step.name == grid.name for index in step.grid_rows}
        )
        yield _marked(rulesets.grid_layout(grid), marked)
        yield Paragraph(
            f"{grid.title}, in {grid.unit}. {grid.cite}. {USED_MARK} row used.", is_note=True
        )


def _marked(layout: rulesets.Layout, marked: list[int]) -> Table:
    rows = [
        [f"{USED_MARK} {row[0]}" if index in marked else row[0], *map(inline, row[1:])]
        for index, row in enumerate(layout.rows)
    ]
    named = (heading.partition(" ") for heading in layout.headings)
    return Table([with_signs(f"{spoken(n)} {unit}") for n, _, unit in named], rows, marked=marked)


def _distance_and_shares(
    evaluation: Evaluation, device: Device, least: float | None
) -> Iterator[Block]:
    panels: list[tuple[plots.Panel, str]] = []
    if not device.is_measured.any():
        stated = {
            e.values["distance"].to("cm") for e in evaluation.transmitters if "distance" in e.values
        }
        curve = curves.ratio_curve(evaluation, device, [least or 0, *stated])
        if np.any(curve.y > 0):
            only = next(iter(stated)) if len(stated) == 1 else None
            panel = partial(plots.distance_panel, curve, least and round_up(least), only)
            panels.append(
                (panel, "the largest sum or single ratio, with all transmitters at one distance")
            )
    numbers = {entry.name: number for number, entry in enumerate(evaluation.transmitters, 1)}
    for group in sorted(evaluation.groups, key=lambda group: -(group.ratio or 0))[
        :_MOST_SHARE_PLOTS
    ]:
        if total := summary.largest_sum(group):
            shares = [(numbers[term.transmitter], term.member, term.ratio) for term in total.terms]
            name = summary.group_name(evaluation, group)
            caption = "each radio's share of the sum" + f" for {name}" * (
                len(evaluation.groups) > 1
            )
            panels.append((partial(plots.share_panel, shares), caption))
    for start in range(0, len(panels), 2):
        pair, captions = zip(*panels[start : start + 2], strict=True)
        caption = (
            f"Left: {captions[0]}. Right: {captions[1]}."
            if pair[1:]
            else f"{captions[0].capitalize()}."
        )
        yield Picture(partial(plots.draw, pair, _PLOT_SIZE), caption)
