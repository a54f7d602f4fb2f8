"""Warns of each result in a report's text that belongs to none of its rows."""

from collections.abc import Iterator

import numpy as np

from ...base.typed_numbers import TypedQuantity
from ...model.doubts import UNBOUNDED, Doubt
from ..assemble.report_rows import prints
from ..recognise.facts import Fact, Form
from ..recognise.headers import CLAIMED
from ..recognise.vocabulary import lexicon
from .fact_account import ROUNDING, TEXT_DIFFERS, FactAccount, place_of


def higher_results(account: FactAccount) -> Iterator[Doubt]:
    """Warn of a result that is higher than every row's. It may be of a further transmitter."""
    keys = [CLAIMED + name for name in lexicon()["results"]["worked"][0]]
    keys += [key.name for key in account.vocabulary.with_role("measurement")]
    for key in keys:
        highest = _highest_of_the_rows(account, key)
        higher: dict[Fact, float] = {}
        for fact, figure in _results(account, key):
            is_higher = figure.at() > highest * ROUNDING and not figure.reproduces(highest)
            if is_higher and not _repeats_a_row(account, fact):
                higher[fact] = figure.at()
        if higher:
            worst = max(higher, key=lambda fact: higher[fact])
            values = ", ".join(dict.fromkeys(map(str, (worst, *higher))))
            message = f"{place_of(worst)} gives a result that is higher than any row's: {values}."
            factor = min(higher[worst] / highest, UNBOUNDED) if highest > 0 else UNBOUNDED
            yield Doubt(TEXT_DIFFERS, message, account.every_row, factor)


def results_of_other_radios(account: FactAccount) -> Iterator[Doubt]:
    """Warn of a radio that has a result and no row, since it adds to the total exposure ratio."""
    density = f"{CLAIMED}power_density"
    facts = list(account.unused)
    for table in account.assembly.summaries:
        facts += table.facts()
    worst: dict[frozenset[str], tuple[float, Fact]] = {}
    for fact in facts:
        technologies = fact.subject.technologies
        is_result = fact.key in (density, f"{CLAIMED}ratio") and fact.form > Form.LOOSE
        if not (is_result and technologies and fact.figure) or len(account.rows_of(fact.subject)):
            continue
        is_worse = technologies not in worst or fact.figure.at() > worst[technologies][0]
        if is_worse and not _repeats_a_row(account, fact):
            worst[technologies] = fact.figure.at(), fact
    highest = max(account.printed(density), default=0.0) if worst else 0.0
    for technologies, (value, fact) in worst.items():
        added = float(lexicon()["lower_limit_factor"]) * value
        factor = min(1 + added / highest, UNBOUNDED) if highest else UNBOUNDED
        radio = " + ".join(sorted(technologies))
        message = f"{place_of(fact)} gives a result of {fact} for {radio}, which has no row."
        yield Doubt(TEXT_DIFFERS, message, account.every_row, factor)


def _results(account: FactAccount, key: str) -> Iterator[tuple[Fact, TypedQuantity]]:
    """Yield the unused results of one kind, without those that are limits."""
    assembly = account.assembly
    for fact in account.unused:
        if fact.key != key or fact.form is Form.LOOSE or fact.figure is None:
            continue
        is_limit = not fact.is_computed and account.report.is_a_rule_figure(fact)
        is_limit = is_limit or any(map(fact.restates, assembly.no_results))
        if not is_limit and assembly.page in (None, fact.place.page):
            yield fact, fact.figure


def _highest_of_the_rows(account: FactAccount, name: str) -> float:
    measurements = account.vocabulary.with_role("measurement")
    dimensions = [key.dimension for key in measurements if key.name == name]
    if not dimensions:
        return max(account.printed(name), default=0.0)
    values = [0.0]
    for key in measurements:
        if key.dimension in dimensions and key.input in account.columns:
            values += account.columns[key.input].tolist()
    return float(np.nanmax(values))


def _repeats_a_row(account: FactAccount, fact: Fact) -> bool:
    """Tell whether a row has the same digits. A conclusion may repeat a result with no unit."""
    return any(prints(row, fact.text, account.report) for row in account.rows)
