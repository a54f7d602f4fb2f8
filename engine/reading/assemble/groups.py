"""Gives a table's rows their radios, and the groups in which they transmit simultaneously.

What the table states wins over what is inferred.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from ...model.doubts import ReadingEntry
from ..columns.cells import Heading
from ..recognise.simultaneous_statements import (
    SimultaneousStatement,
    continued_lists,
    is_of_the_whole_device,
    statements_in,
)
from ..recognise.vocabulary import mentions, technologies
from .group_warnings import GroupWarnings, LocatedStatement, LocatedText
from .row_radios import RowRadios
from .simultaneous import SIMULTANEOUS, groups_in
from .table import TableLayout, TransmitterRow, shortened_list
from .transmitters import Written

_MAX_ROWS = 500  # in a larger table, no statement is applied
_MAX_STATEMENTS = 200
_MAX_GROUPS = 50
_MAX_RADIOS_LISTED = 12


def group_rows(table: TableLayout, lines: Sequence[LocatedText], has_sum: bool = False) -> None:
    """Write each row's radio and groups into its cells, by its labels and the lines of the file.

    `has_sum` tells whether the file prints a sum besides those in `table.totals`.
    """
    radios = RowRadios(table)
    warnings = GroupWarnings(table, radios)
    lines = _with_lists_continued(lines)
    statements = _distinct_statements(lines)
    # A report may deny in one place what it affirms in another, and then the worse holds.
    is_affirmed = any(_affirms_simultaneous(statement) for _, statement in statements)
    grouping = _Grouping(table, radios, warnings, has_sum or bool(table.totals) or is_affirmed)
    grouping.apply(statements[:_MAX_STATEMENTS])
    if len(statements) > _MAX_STATEMENTS:
        warnings.warn_of_unclear_rows(statements[_MAX_STATEMENTS], by_band=False)
    if not table.is_report:
        for where, text in lines:
            warnings.check_count_in_title(where, text)
    grouping.write_cells()
    if radios.has_groups_column:
        warnings.check_modes_left_out()
    _account_for_inferred_radios(table, radios)


def _with_lists_continued(lines: Sequence[LocatedText]) -> list[LocatedText]:
    places = [where for where, _ in lines]
    texts = continued_lists([text for _, text in lines])
    return list(zip(places, texts, strict=True))


def _distinct_statements(lines: Sequence[LocatedText]) -> list[LocatedStatement]:
    statements = []
    for where, text in dict.fromkeys(lines):
        for statement in statements_in(text):
            statements.append(LocatedStatement(where, statement))
    return statements


def _affirms_simultaneous(statement: SimultaneousStatement) -> bool:
    names_radios = len(statement.names) > 1 or technologies(statement.text)
    if statement.kind == "never" or not names_radios:
        return False
    return not mentions(statement.text, "hypothetical")


def _account_for_inferred_radios(table: TableLayout, radios: RowRadios) -> None:
    row_counts: Counter[str] = Counter()
    for row in radios.rows:
        if name := radios.inferred_name(row):
            row_counts[name] += 1
    if row_counts:
        texts = [f"'{name}' ({count} rows)" for name, count in row_counts.most_common()]
        listing = shortened_list(texts, _MAX_RADIOS_LISTED)
        table.account.append(ReadingEntry(f"taken as one radio, at its worst row: {listing}"))


class _StatedCombination(NamedTuple):
    """A statement that some rows transmit simultaneously."""

    statement: SimultaneousStatement
    rows_by_name: list[list[int]]  # for those of its names that have rows


class _Grouping:
    """Makes the groups of a table from its statements about simultaneous transmission."""

    def __init__(
        self,
        table: TableLayout,
        radios: RowRadios,
        warnings: GroupWarnings,
        has_simultaneous: bool,
    ) -> None:
        """`has_simultaneous` tells whether the file shows that some radios transmit at once."""
        self.table = table
        self.radios = radios
        self.warnings = warnings
        self.has_simultaneous = has_simultaneous
        self.takes_statements = (
            not radios.has_groups_column
            and len(set(table.devices)) == 1
            and len(table.rows) <= _MAX_ROWS
        )
        self.combinations: list[_StatedCombination] = []
        self.is_understood = True  # no statement that may add exposure was left unapplied
        self.groups: list[set[int]] = []  # of rows; with none, all radios transmit simultaneously
        self.is_each_alone = False

    def apply(self, statements: Sequence[LocatedStatement]) -> None:
        """Apply what is affirmed. What is denied counts only where no list gives the groups."""
        denials = []
        for located in statements:
            if located.statement.kind == "never":
                denials.append(located)
            elif combination := self._combination_in(located.statement):
                self.combinations.append(combination)
            elif self.warnings.check_unapplied(located):
                self.is_understood = False
        has_list = any(statement.kind == "list" for statement, _ in self.combinations)
        if has_list and self.is_understood:
            self._make_stated_groups()
            self._add_unlisted_rows()
        elif self.takes_statements:
            for denial in denials:
                self._apply_denial(denial)

    def _combination_in(self, statement: SimultaneousStatement) -> _StatedCombination | None:
        """Return the rows that a statement names, after making them different radios."""
        if not self.takes_statements:
            return None
        rows_by_name = [self.radios.rows_named(name) for name in statement.names]
        matches = [rows for rows in rows_by_name if rows]
        if len(matches) < 2:
            return None
        if not self.radios.separate(statement.names, rows_by_name):
            return None
        if statement.kind == "list" and len(matches) < len(rows_by_name):
            return None
        return _StatedCombination(statement, matches)

    def _make_stated_groups(self) -> None:
        for statement, rows_by_name in self.combinations:
            self.groups.append(self.radios.with_other_modes(chain.from_iterable(rows_by_name)))
            names = " + ".join(statement.names)
            self._add_entry(f"simultaneous transmission, as stated: {names}")

    def _add_unlisted_rows(self) -> None:
        """Put each row that no list names into the groups that have its technology."""
        listed_rows = set(chain.from_iterable(self.groups))
        for row in self.radios.rows:
            if row in listed_rows:
                continue
            for group in self.groups:
                # A report's lines are about much else, so its lists leave no radio out of a sum.
                if self.table.is_report or self._has_technology_of(group, row):
                    group.add(row)

    def _has_technology_of(self, group: set[int], row: int) -> bool:
        clues = self.radios.clues
        wanted = clues[row].technologies
        return bool(wanted) and any(clues[member].technologies == wanted for member in group)

    def _apply_denial(self, denial: LocatedStatement) -> None:
        """Keep apart the radios that a line says never transmit simultaneously."""
        rows_by_name = []
        for name in denial.statement.names:
            rows_by_name.append(self.radios.with_other_modes(self.radios.rows_named(name)))
        all_rows = set(chain.from_iterable(rows_by_name))
        if not all_rows and not technologies(denial.statement.text):
            self._apply_general_denial(denial)
            return
        if len(rows_by_name) < 2 or not all(rows_by_name):
            return
        do_names_overlap = sum(map(len, rows_by_name)) > len(all_rows)
        if do_names_overlap or self._are_combined(all_rows) or len(self.groups) >= _MAX_GROUPS:
            return
        for one, other in combinations(rows_by_name, 2):
            self._split_groups(one, other)
        self._add_entry(f"never simultaneous, as stated, {denial.quoted()}")

    def _apply_general_denial(self, denial: LocatedStatement) -> None:
        """Let every radio transmit alone, if a line says so and nothing in the file opposes it."""
        if self.combinations or self.has_simultaneous or not self.is_understood:
            return
        if is_of_the_whole_device(denial.statement) and len(self.table.rows) > 1:
            self.is_each_alone = True
            self._add_entry(f"no simultaneous transmission, as stated, {denial.quoted()}")

    def _are_combined(self, rows: set[int]) -> bool:
        """Tell whether some statement lets two of these rows transmit simultaneously."""
        for _, rows_by_name in self.combinations:
            matches = [named_rows for named_rows in rows_by_name if rows.intersection(named_rows)]
            if len(matches) > 1:
                return True
        return False

    def _split_groups(self, one: set[int], other: set[int]) -> None:
        """Make two of each group that has both radios. Either may still transmit with a third."""
        old_groups = self.groups or [set(self.radios.rows)]
        new_groups = []
        for group in old_groups:
            if group & one and group & other:
                new_groups += [group - one, group - other]
            else:
                new_groups.append(group)
        self.groups = []
        for group in new_groups:
            is_part_of_another = any(group < larger for larger in new_groups)
            if group not in self.groups and not is_part_of_another:
                self.groups.append(group)

    def _add_entry(self, text: str) -> None:
        self.table.account.append(ReadingEntry(text))

    def write_cells(self) -> None:
        """Give each row its inferred radio and its groups, as if the table had those columns."""
        for index, row in enumerate(self.table.rows):
            if radio := self.radios.inferred_name(index):
                row.cells[Heading("inferred", "radio")] = Written(radio, row.place)
            if groups := self._groups_text(index):
                row.cells[Heading("the stated groups", SIMULTANEOUS)] = Written(groups, row.place)

    def _groups_text(self, row: int) -> str:
        if self.is_each_alone:
            return "alone"
        numbers = [str(number) for number, group in enumerate(self.groups, 1) if row in group]
        return ", ".join(numbers)


def regrouped(table: TableLayout, grouping: Mapping[tuple[int, str], str]) -> TableLayout:
    """Put the radios and groups that the user has set on the page in place of the table's.

    `grouping` has each text by the sheet's key for its row, and by "radio" or `SIMULTANEOUS`.
    """
    if not grouping:
        return table
    default_groups = _default_groups(table, grouping)
    for row in table.rows:
        row_key = table.sheet.key_of(row.index)
        _replace_cells(row, Heading("Radio", "radio"), grouping.get((row_key, "radio")))
        groups = grouping.get((row_key, SIMULTANEOUS))
        if default_groups and not (groups and groups.strip()):
            groups = default_groups
        _replace_cells(row, Heading("Groups", SIMULTANEOUS), groups)
    table.account.append(ReadingEntry("some radios or groups are as set on the page"))
    return table


def _default_groups(table: TableLayout, grouping: Mapping[tuple[int, str], str]) -> str:
    """Return the groups of a row that the user gave none, if the user's are the table's first.

    All rows transmitted simultaneously before, so a row stays in every group until it is taken out.
    """
    texts = [text for (_, key), text in grouping.items() if key == SIMULTANEOUS and text.strip()]
    if not texts or any(row.under(SIMULTANEOUS) for row in table.rows):
        return ""
    names = []
    for text in texts:
        names += groups_in(text) or []
    return ", ".join(dict.fromkeys(names)) or "1"


def _replace_cells(row: TransmitterRow, heading: Heading, text: str | None) -> None:
    """Replace a row's cells of the heading's key. None leaves them, and a blank removes them."""
    if text is None:
        return
    row.cells = {other: cell for other, cell in row.cells.items() if other.key != heading.key}
    if text.strip():
        row.cells[heading] = Written(text.strip(), row.place)
