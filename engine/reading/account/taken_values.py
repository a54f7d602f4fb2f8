"""Lists the values that were taken from a report's text and those that were not."""

from collections.abc import Iterator

import numpy as np

from ...base.typed_numbers import with_heading_unit
from ...model.doubts import Doubt, ReadingEntry
from ..assemble.choices import Calculation
from ..assemble.scopes import MODE_BAND, NO_GAIN
from ..recognise.facts import TERM, Form
from ..recognise.headers import CLAIMED
from ..recognise.numbers import numbers_in, tidy_line
from .fact_account import FactAccount

TAKEN = "taken-from-text"
_MOST_NAMED = 4


def taken_entries(account: FactAccount) -> Iterator[ReadingEntry]:
    """Yield an entry for each value from the text, with the rows that use it."""
    users: dict[tuple[str, str], list[str]] = {}  # by the value and its place
    for calculation in account.calculations:
        first = calculation.rows[0]
        names = [row.under("name")[0].text for row in calculation.rows]
        for fact in calculation.used_facts:
            if not account.is_set(first, fact.key):
                text = f"{fact.place.cell}: {_in_words(fact.key)} {fact}"
                users.setdefault((text, fact.place.cell), []).extend(names)
        for heading, cell in first.cells.items():
            if heading.label in (MODE_BAND, NO_GAIN):
                text = f"{heading.key} {with_heading_unit(cell.text, heading.unit)}"
                users.setdefault((f"{text}, {heading.label}", ""), []).extend(names)
    for (text, cells), names in users.items():
        distinct = list(dict.fromkeys(names))
        if len(distinct) != len(account.rows):
            text += f", for {', '.join(distinct[:_MOST_NAMED])}"
        yield ReadingEntry(f"read: {text}", cells)


def unused_entries(account: FactAccount) -> Iterator[ReadingEntry]:
    by_page: dict[int, dict[str, None]] = {}
    for page, text in _unused_quantities(account):
        by_page.setdefault(page, {})[text] = None
    for page, texts in sorted(by_page.items()):
        yield ReadingEntry(f"not used: page {page}: {', '.join(texts)}", f"page {page}", "weighed")


def _unused_quantities(account: FactAccount) -> Iterator[tuple[int, str]]:
    """Yield each unused quantity with its page, even one that has no role in exposure."""
    report = account.report
    for fact in account.unused:
        if fact.key != TERM and fact.unit:
            yield fact.place.page, str(fact)
    known = {(fact.place.page, fact.text) for fact in report.facts}
    for line in report.lines:
        page = report.origin(line.row).page
        for number in numbers_in(tidy_line(line.text), report.decimal_mark):
            if number.unit and (page, number.text) not in known:
                yield page, with_heading_unit(number.text, number.unit)


def unconfirmed_values(account: FactAccount) -> Iterator[Doubt]:
    """Yield a warning for each assumed input, or one from afar, that no result confirms."""
    has_no_gain = []
    for row in account.rows:
        has_no_gain.append(any(heading.label == NO_GAIN for heading in row.cells))
    if any(has_no_gain):
        message = (
            "The report states no antenna gain and calculates without one, so its power is "
            'taken to include the gain. If it does not, give --set "gain=… dBi".'
        )
        yield Doubt(TAKEN, message, np.flatnonzero(has_no_gain))
    positions = {row: position for position, row in enumerate(account.rows)}
    for calculation in account.calculations:
        if calculation.is_confirmed:
            continue
        taken = _taken_from_elsewhere(account, calculation)
        if taken:
            name = calculation.rows[0].under("name")[0].text
            message = f"For {name}, no reported result confirms {' and '.join(taken)}."
            yield Doubt(TAKEN, message, np.array([positions[row] for row in calculation.rows]))


def _taken_from_elsewhere(account: FactAccount, calculation: Calculation) -> list[str]:
    """Return the inputs that are neither in the calculation's row, nor labelled in its working."""
    first = calculation.rows[0]
    taken = []
    for fact in calculation.used_facts:
        is_worked = calculation.table is None and fact in calculation.own_facts
        is_local = (is_worked and fact.form is Form.LABELLED) or fact.row == first.index
        is_input = fact.key in account.vocabulary.typed
        if is_input and not is_local and not account.is_set(first, fact.key):
            taken.append(f"the {_in_words(fact.key)} {fact} ({fact.place.cell})")
    for heading, cell in first.cells.items():
        if heading.label == MODE_BAND:
            taken.append(f"the frequency {cell.text} MHz ({MODE_BAND})")
    return list(dict.fromkeys(taken))


def _in_words(key: str) -> str:
    return key.replace(CLAIMED, "reported ").replace("_", " ")
