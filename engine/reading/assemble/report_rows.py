"""Makes the rows of one flat table from a report's calculations, once each has its reading."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence

from ...base.typed_numbers import with_heading_unit
from ...model.device import Claim
from ...model.keys import FREQUENCY
from ..account.notes import UNKNOWN
from ..recognise.facts import printed_figure
from ..recognise.headers import CLAIMED
from ..recognise.printed_sums import PrintedSum, SumTerm
from ..recognise.report import RecognisedReport
from ..recognise.report_headers import tier_named
from ..recognise.vocabulary import lexicon, mentions, name_identity
from .choices import Calculation, cells_of
from .scopes import MODE_BAND
from .table import MADE_UP_NAME, UNNAMED, TransmitterRow, repeated_at_a_position
from .transmitters import RowCells, Written, made_up

NAME = MADE_UP_NAME
_UNCLEAR_RESULT = "its label does not say which value it is, and it matches no calculated value"
_TIER_REACH = 6  # a line that is fewer rows than this from a result may name its tier
_MAX_NAME_LENGTH = 100


def fill_rows(calculation: Calculation, report: RecognisedReport) -> None:
    """Put the cells of the chosen reading into the calculation's rows."""
    reason_unchecked = _why_results_are_unchecked(calculation)
    keys_from_text = frozenset(fact.key for fact in calculation.used_facts)
    for index, row in enumerate(calculation.rows):
        row.cells = cells_of(calculation.chosen, index, report.known.vocabulary)
        row.technologies = calculation.subjects[index].technologies
        row.unchecked = {}
        if reason_unchecked:
            row.unchecked |= dict.fromkeys(row.cells, reason_unchecked)
        for option in calculation.unproven:
            row.unchecked |= dict.fromkeys(option.cells[index], _UNCLEAR_RESULT)
        row.tier = _tier_near(row, report)
        row.assumed = keys_from_text
        if any(heading.label == MODE_BAND for heading in row.cells):
            row.assumed |= {FREQUENCY.name}
        _drop_needless_cells(row.cells, calculation.is_confirmed)


def _drop_needless_cells(cells: RowCells, is_confirmed: bool) -> None:
    """Drop each result that is also an input, and a row's only unknown cell if it is harmless."""
    keys = [heading.key for heading in cells]
    for heading in list(cells):
        if heading.key.startswith(CLAIMED):
            if heading.key.removeprefix(CLAIMED) in keys:
                del cells[heading]  # it is the input itself, and checks nothing
        elif heading.key == UNKNOWN and keys.count(UNKNOWN) == 1:
            # Where the results are reproduced without it, only a power or a gain can matter.
            is_harmless = heading.unit is None and not mentions(heading.label, "changes_a_quantity")
            if is_confirmed and is_harmless:
                del cells[heading]


def _why_results_are_unchecked(calculation: Calculation) -> str:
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
    if tier := tier_named(" ".join(labels)):
        return tier
    lines = report.lines_between(row.index - _TIER_REACH, row.index + _TIER_REACH)
    return tier_named(" ".join(line.text for line in lines))


def name_rows(rows: Sequence[TransmitterRow]) -> None:
    """Name each row by its labels, and if need be by its caption, frequency, place or a number."""
    names = [row.label or row.caption for row in rows]
    for suffix_of in (_caption_beside_label, _frequency_text, _place_text):
        names = _with_suffix_if_repeated(names, rows, suffix_of)
    identities = [name_identity(name[:_MAX_NAME_LENGTH]) for name in names]
    repeated = repeated_at_a_position(identities, rows)
    counts: Counter[str] = Counter()
    for row, full_name, identity in zip(rows, names, identities, strict=True):
        given_part = full_name.removesuffix(_place_text(row)).strip()
        name = full_name if given_part else f"{UNNAMED} {full_name}".strip()
        name = name[:_MAX_NAME_LENGTH]
        counts[name_identity(name)] += 1
        count = counts[name_identity(name)]
        # The rows of one transmitter at its different positions share its name.
        if count > 1 and (identity in repeated or not row.position):
            name = f"{name} ({count})"
        if given_part != full_name or not (full_name or row.position):
            name = made_up(name, given_part[:_MAX_NAME_LENGTH])
        row.cells[NAME] = Written(name, row.place)


def _with_suffix_if_repeated(
    names: Sequence[str],
    rows: Sequence[TransmitterRow],
    suffix_of: Callable[[TransmitterRow], str],
) -> list[str]:
    """Add a suffix to each name that is repeated, if that tells some of its rows apart."""
    identities = [name_identity(name) for name in names]
    long_names = [f"{name} {suffix_of(row)}".strip() for name, row in zip(names, rows, strict=True)]
    long_names_by_identity: dict[str, set[str]] = {}
    for identity, long_name in zip(identities, long_names, strict=True):
        long_names_by_identity.setdefault(identity, set()).add(long_name)
    repeated = repeated_at_a_position(identities, rows)
    new_names = list(names)
    for index, identity in enumerate(identities):
        if identity in repeated and len(long_names_by_identity[identity]) > 1:
            new_names[index] = long_names[index]
    return new_names


def _caption_beside_label(row: TransmitterRow) -> str:
    return row.caption if row.label else ""


def _frequency_text(row: TransmitterRow) -> str:
    for heading, cell in row.cells.items():
        if heading.key == FREQUENCY.name:
            return with_heading_unit(" ".join(cell.text.split()), heading.unit)
    return ""


def _place_text(row: TransmitterRow) -> str:
    return f"({row.place.cell})"


def claim_of_sum(
    total: PrintedSum, rows: Sequence[TransmitterRow], report: RecognisedReport
) -> Claim:
    """Return a reported sum, with the rows whose reported results are its terms."""
    unit = "%" if total.unit == "%" else None
    claim = Claim("ratio", total.text, unit, total.place)
    if not total.terms and len(rows) == 2:
        return claim  # it can only be the sum of those two
    ratio_by_row: dict[int, float] = {}
    for term, ratio in zip(total.terms, total.term_ratios(), strict=True):
        index = _row_of_term(term, rows, ratio_by_row.keys(), report)
        if index is not None:
            ratio_by_row[index] = ratio
    if total.terms and len(ratio_by_row) == len(total.terms):
        return claim._replace(terms=tuple(ratio_by_row.items()))
    return claim._replace(unchecked="the report does not show which rows are in this sum")


def _row_of_term(
    term: SumTerm,
    rows: Sequence[TransmitterRow],
    used_indices: Collection[int],
    report: RecognisedReport,
) -> int | None:
    """Return the first unused row that reports a term's value, preferring one with its limit."""
    candidates = []
    for index, row in enumerate(rows):
        if index not in used_indices and prints(row, term.value, report):
            candidates.append(index)
    for index in candidates:
        if prints(rows[index], term.limit, report, "limit"):
            return index
    return candidates[0] if candidates else None


def prints(row: TransmitterRow, text: str, report: RecognisedReport, *names: str) -> bool:
    """Tell whether a row has this number under one of these results, or under any main result."""
    wanted = printed_figure(text, None, report.notation)
    if wanted is None:
        return False
    keys = [CLAIMED + name for name in names or lexicon()["results"]["main"]]
    for heading, cell in row.cells.items():
        if heading.key in keys:
            figure = printed_figure(cell.text, heading.unit, report.notation)
            if figure and figure._replace(unit="").agrees_with(wanted):
                return True
    return False
