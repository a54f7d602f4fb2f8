"""The first page's facts and answers, and the last section's."""

from collections.abc import Iterator, Mapping

from ...base.version import version
from ...explaining.columns import class_of
from ...model.result import Evaluation, MarketResult, Result, under_strict
from ...model.ruleset import UNCONFIRMED, Ruleset
from ..text import markets, summary
from .conclusion import qualification
from .document import Block, Heading, Paragraph, Table, Verdict
from .notes import without_ids
from .typesetting import capitalised, spoken

_MOST_ENTRIES = 60


def markets_of(result: Result, evaluation: Evaluation) -> list[MarketResult]:
    def identity(item: Evaluation) -> tuple[str, str, str | None]:
        return item.ruleset.sha256, item.tier, item.reason

    return [
        m
        for m in result.markets
        if identity(result.evaluations[m.evaluation]) == identity(evaluation)
    ]


def titles(result: Result) -> list[str]:
    """For each evaluation that is shown: its markets, or else its regulation."""
    shown, found = result.shown, []
    for item in shown:
        title = " and ".join(m.rules.title for m in markets_of(result, item)) or item.ruleset.title
        namesakes = [other for other in shown if other.ruleset.id == item.ruleset.id]
        title += f" ({item.ruleset.version})" * any(
            o.ruleset.ref != item.ruleset.ref for o in namesakes
        )
        found.append(title + f", {item.tier} tier" * any(o.tier != item.tier for o in namesakes))
    return found


def first_page(result: Result, details: Mapping[str, str], day: str) -> Iterator[Block]:
    device, keys = result.device, result.device.vocabulary.keys
    facts = [
        [capitalised(keys[k].meaning), " ".join(t.split())] for k, t in details.items() if k in keys
    ]
    kinds = dict.fromkeys(kind.title for item in result.shown if (kind := class_of(item, device)))
    facts += [["Class", "; ".join(kinds) or "Not known: no distance is given"], ["Date", day]]
    yield Table([], [["Device", device.name], *facts])
    remarks = dict.fromkeys(qualification(result, item) for item in result.shown)
    yield Verdict(summary.verdict_line(result), list(filter(None, remarks)))
    rows = [
        row
        for pair in zip(result.shown, titles(result), strict=True)
        for row in answers(result, *pair)
    ]
    yield Table(
        ["Market" if result.markets else "Regulation", "Verdict", "Rule", "Ratio", "Margin"],
        rows,
        [3, 4],
    )
    if result.questions:
        yield Heading("More information needed", 2)
        yield from (Paragraph(question.message) for question in result.questions)
    if owed := owed_tests(result):
        yield Heading("Tests still owed", 2)
        yield Table(["Market", "Transmitter", "Test", "Why, and what would avoid it"], owed)


def answers(result: Result, evaluation: Evaluation, title: str) -> Iterator[list[str]]:
    way, ratio, margin = markets.closest(evaluation)
    rule = f"{way.title}, {way.cite}" if way else evaluation.ruleset.cite
    verdict = under_strict(evaluation.verdict, result.caution_count > 0, result.strict).capitalize()
    verdict = "Under the limit" if qualification(result, evaluation) else verdict
    own = markets_of(result, evaluation)
    for name in (
        [market.rules.title for market in own] if own[1:] and not result.across_tiers else [title]
    ):
        yield [name, verdict, rule, ratio, margin]


def owed_tests(result: Result) -> list[list[str]]:
    """Transmitters that owe one test for one reason share a row."""
    found: dict[tuple[str, str, str], list[str]] = {}
    for market in result.markets:
        for owed in market.owed:
            why = f"{without_ids(owed.message, result)} [{owed.cite}]"
            test = capitalised(spoken(owed.test.replace("-", "_")))
            found.setdefault((market.rules.title, test, why), []).append(owed.label)
    return [
        [market, ", ".join(dict.fromkeys(names)), test, why]
        for (market, test, why), names in found.items()
    ]


def traceability(result: Result, input_hash: str) -> Iterator[Block]:
    """Ruleset and Tier are written as the flags take them, so that the exhibit can be read back."""
    passed = {market.start + n for market in result.markets for n in range(len(market.tried))}
    asked = [(market.rules, market.tier) for market in result.markets]
    asked += [(e.ruleset, e.tier) for n, e in enumerate(result.evaluations) if n not in passed]
    tiers: dict[str, set[str]] = {}
    for ruleset, tier in asked:
        tiers.setdefault(ruleset.id, set()).add(tier)
    words = {name: "all" if len(own) > 1 else min(own) for name, own in tiers.items()}
    tier = (
        min(words.values())
        if len(set(words.values())) == 1
        else ", ".join(map("=".join, words.items()))
    )
    used = {
        item.sha256: item for item in (*(r for r, _ in asked), *(e.ruleset for e in result.shown))
    }
    rows = [
        ["Made with", f"rfcomply {version()}"],
        ["Ruleset", ", ".join(dict.fromkeys(ruleset.label for ruleset, _ in asked))],
        ["Tier", tier],
        *(["Rule file", _about(ruleset)] for ruleset in used.values()),
        ["Input", f"SHA-256 {input_hash}"],
    ]
    yield from (Heading("Traceability"), Table([], rows))
    if passed_over := markets.passed_over(result):
        yield Paragraph(f"Also tried: {' '.join(passed_over)}", is_note=True)
    if entries := [
        entry.text + f" [{entry.cells}]" * bool(entry.cells) for entry in result.device.reading
    ]:
        more = f"; and {len(entries) - _MOST_ENTRIES} more, as in a record" * (
            len(entries) > _MOST_ENTRIES
        )
        yield Paragraph(
            f"How the file was read: {'; '.join(entries[:_MOST_ENTRIES])}{more}.", is_note=True
        )


def _about(ruleset: Ruleset) -> str:
    dates = ruleset.file.root["effective"]
    remarks = [dates.get("cite"), "date unconfirmed" * (dates.get("evidence") == UNCONFIRMED)]
    in_force = "; ".join(filter(None, [str(ruleset.effective), *remarks]))
    signed = f", signed by {', '.join(ruleset.signers)}" if ruleset.signers else ""
    name = f"{ruleset.ref}, revision {ruleset.revision}"
    return f"{name}, in force {in_force}{signed}. SHA-256 {ruleset.sha256}"
