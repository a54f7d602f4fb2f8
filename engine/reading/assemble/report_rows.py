"""Makes the rows of one flat table from a report's calculations, once each has its reading."""

from collections import Counter
from collections.abc import Sequence

from ...base.array_types import Values
from ...base.typed_numbers import with_heading_unit
from ...model.device import Claim
from ...model.grouping import coded, first_rows, repeated_rows
from ...model.keys import FREQUENCY
from ..account.notes import UNKNOWN
from ..columns.cells import Heading
from ..recognise.facts import printed_figure
from ..recognise.headers import CLAIMED
from ..recognise.printed_sums import PrintedSum
from ..recognise.report import RecognisedReport
from ..recognise.report_headers import tier_named
from ..recognise.vocabulary import lexicon, mentions, name_identity
from .choices import Calculation, cells_of
from .scopes import MODE_BAND
from .table import UNNAMED, TransmitterRow
from .transmitters import Written, made_up

NAME = Heading("its labels", "name")
_UNCLEAR_RESULT = "its label does not say which value it is, and it matches no calculated value"
_LINES_WITH_THE_TIER = 6


def fill_rows(calculation: Calculation, report: RecognisedReport) -> None:
    """Put the cells of the chosen reading into the calculation's rows."""
    vocabulary = report.known.vocabulary
    unsure = _why_unsure(calculation)
    taken = {fact.key for fact in calculation.used_facts}
    for position, row in enumerate(calculation.rows):
        row.cells = cells_of(calculation.chosen, position, vocabulary)
        row.technologies = calculation.subjects[position].technologies
        row.unchecked = dict.fromkeys(row.cells, unsure) if unsure else {}
        for option in calculation.unproven:
            row.unchecked |= dict.fromkeys(option.cells[position], _UNCLEAR_RESULT)
        row.tier = _tier_near(row, report)
        is_of_its_mode = any(heading.label == MODE_BAND for heading in row.cells)
        row.assumed = frozenset([*taken, FREQUENCY.name] if is_of_its_mode else taken)
        for heading in list(row.cells):
            if heading.key.removeprefix(CLAIMED) in {h.key for h in row.cells if h is not heading}:
                if heading.key.startswith(CLAIMED):
                    del row.cells[heading]  # it is the input itself, and checks nothing
            elif heading.key == UNKNOWN and calculation.is_confirmed and _is_idle(heading):
                del row.cells[heading]


def _is_idle(heading: Heading) -> bool:
    """Where the results are reproduced without it, only a power or a gain can matter."""
    return heading.unit is None and not mentions(heading.label, "changes_a_quantity")


def _why_unsure(calculation: Calculation) -> str:
    """Return why a result that is not reproduced may be our misreading, and not the lab's error."""
    if calculation.is_confirmed:
        return ""
    choices = calculation.inputs
    unclear = [choice.subject for choice in choices if not choice.is_clear and choice.subject]
    if not unclear:
        return ""
    return (
        f"the report does not make clear how to read {', '.join(unclear)}, and no "
        "reading gives this value"
    )


def _tier_near(row: TransmitterRow, report: RecognisedReport) -> str:
    """Return the tier that the labels of a row's results name, or else the lines around it."""
    labels = [heading.label for heading in row.cells if heading.key.startswith(CLAIMED)]
    lines = report.lines_between(row.index - _LINES_WITH_THE_TIER, row.index + _LINES_WITH_THE_TIER)
    return tier_named(" ".join(labels)) or tier_named(" ".join(line.text for line in lines))


def name_rows(rows: Sequence[TransmitterRow]) -> None:
    """Name each row by its labels, and if need be by its caption, frequency or place."""
    names = [row.label or row.caption for row in rows]
    positions = coded(row.position for row in rows)[1]
    for addition in (_caption_beside_label, _frequency_text, _place_text):
        longer = [f"{name} {addition(row)}".strip() for name, row in zip(names, rows, strict=True)]
        apart: dict[str, set[str]] = {}
        for name, long_name in zip(names, longer, strict=True):
            apart.setdefault(name_identity(name), set()).add(long_name)
        repeated = _repeated(names, positions)
        for position, name in enumerate(names):
            if len(apart[name_identity(name)]) > 1 and name_identity(name) in repeated:
                names[position] = longer[position]
    seen: Counter[str] = Counter()
    repeated = _repeated([name[:100] for name in names], positions)
    for row, name in zip(rows, names, strict=True):
        is_repeated = name_identity(name[:100]) in repeated
        given = name.removesuffix(_place_text(row)).strip()
        is_made_up = given != name or not (name or row.position)
        if not given:
            name = f"{UNNAMED} {name}".strip()
        name = name[:100]
        seen[name_identity(name)] += 1
        count = seen[name_identity(name)] if is_repeated or not row.position else 1
        name = name if count == 1 else f"{name} ({count})"
        row.cells[NAME] = Written(made_up(name, given[:100]) if is_made_up else name, row.place)


def _repeated(names: Sequence[str], positions: Values) -> set[str]:
    """Return the identity of each name that two rows have at one position."""
    identities = [name_identity(name) for name in names]
    is_repeated = repeated_rows(first_rows(coded(identities)[1]), positions)
    return {identity for identity, flag in zip(identities, is_repeated, strict=True) if flag}


def _frequency_text(row: TransmitterRow) -> str:
    for heading, cell in row.cells.items():
        if heading.key == FREQUENCY.name:
            return with_heading_unit(" ".join(cell.text.split()), heading.unit)
    return ""


def _caption_beside_label(row: TransmitterRow) -> str:
    return row.caption if row.label else ""


def _place_text(row: TransmitterRow) -> str:
    return f"({row.place.cell})"


def claim_of_sum(
    total: PrintedSum, rows: Sequence[TransmitterRow], report: RecognisedReport
) -> Claim:
    """Return a printed sum, with the rows whose printed results are its terms."""
    unit = "%" if total.unit == "%" else None
    claim = Claim("ratio", total.text, unit, total.place)
    terms: list[tuple[int, float]] = []
    for term, ratio in zip(total.terms, total.term_ratios(), strict=True):
        used = [row for row, _ in terms]
        fitting = [
            n for n, row in enumerate(rows) if n not in used and prints(row, term.value, report)
        ]
        with_limit = [n for n in fitting if prints(rows[n], term.limit, report, "limit")]
        if fitting:
            terms.append(((with_limit or fitting)[0], ratio))
    if terms and len(terms) == len(total.terms):
        return claim._replace(terms=tuple(terms))
    if len(rows) != 2 or total.terms:
        return claim._replace(unchecked="the report does not show which rows are in this sum")
    return claim


def prints(row: TransmitterRow, text: str, report: RecognisedReport, *names: str) -> bool:
    """Whether a row has this number under one of these results, or under any main result."""
    keys = [CLAIMED + name for name in names or lexicon()["results"]["main"]]
    wanted = printed_figure(text, None, report.notation)
    for heading, cell in row.cells.items():
        figure = (
            printed_figure(cell.text, heading.unit, report.notation)
            if heading.key in keys
            else None
        )
        if wanted and figure and figure._replace(unit="").agrees_with(wanted):
            return True
    return False
