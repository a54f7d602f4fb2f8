"""Gives a table's rows their radios, and the groups in which they transmit simultaneously.

What the table states wins over what is inferred.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from ...base.bands import find_band
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry
from ..columns.cells import Heading
from ..extract.sheet import row_text
from ..recognise.cell_syntax import frequency_span, named_span
from ..recognise.facts import in_one_band
from ..recognise.positions import POSITION, names_a_test, position_words
from ..recognise.simultaneous_statements import (
    SimultaneousStatement,
    continued_lists,
    is_of_the_whole_device,
    statements_in,
)
from ..recognise.vocabulary import (
    has_any,
    lexicon,
    mentions,
    name_identity,
    pattern,
    plain_words,
    says,
    technologies,
    with_its_header,
    word_list,
)
from .radios import RadioClues, infer_radios, marks_in
from .simultaneous import SIMULTANEOUS, groups_in
from .table import TableLayout, TransmitterRow
from .transmitters import Written

_MOST_GROUPED = 500  # rows that a line may name
_MOST_STATEMENTS = 200
_MOST_GROUPS = 50
_MOST_LISTED = 12
Line = tuple[str, str]  # where it is, and what it says


def group_rows(table: TableLayout, lines: Sequence[Line], has_sum: bool = False) -> None:
    """A report's lines are about much else, so its lists cannot leave a radio out of every sum."""
    grouping = _Grouping(table, _members(table))
    texts = continued_lists([text for _, text in lines])
    lines = [(where, text) for (where, _), text in zip(lines, texts, strict=True)]
    stated = [(where, s) for where, text in dict.fromkeys(lines) for s in statements_in(text)]
    # A report may deny in one place what it affirms in another, and then the worse holds.
    affirmed = [s for _, s in stated if s.kind != "never" and (s.names[1:] or technologies(s.text))]
    if has_sum or table.totals or any(not mentions(s.text, "hypothetical") for s in affirmed):
        grouping.has_simultaneous = True
    grouping.apply(stated[:_MOST_STATEMENTS])
    if len(stated) > _MOST_STATEMENTS:
        grouping.doubt(*stated[_MOST_STATEMENTS], by_band=False)
    if not table.is_report:
        for where, text in lines:
            grouping.doubt_multiple(where, text)
    grouping.write()


def _texts(row: TransmitterRow, *keys: str) -> list[str]:
    return [cell.text for key in keys for cell in row.under(key)]


def _members(table: TableLayout) -> list[RadioClues]:
    members, is_report = [], table.is_report
    gain = table.known.vocabulary.with_form("gains").name
    notation = table.sheet.notation.including(
        t for row in table.rows for t in _texts(row, "frequency")
    )
    for row, name, device in zip(table.rows, table.names(), table.devices, strict=True):
        spans = []
        for heading, cell in row.cells.items():
            if heading.key == "frequency":
                spans.append(frequency_span(cell.text, heading.unit, heading.part, notation))
        known = [span for span in spans if span]
        span = (min(known)[0], max(high for _, high in known)) if known else None
        cells = row.labels
        label = " ".join(with_its_header(header, text) for header, text in cells)
        if not is_report and row.under("name"):
            label = " ".join(_texts(row, "name"))
        caption = row.caption
        if row.block is None:
            label, caption = caption, ""  # a worked result has its title for a label
        has_channel = any(mentions(heading.label, "channel") for heading in row.cells)
        radio = row.named("radio")
        members.append(
            RadioClues(
                name=name.text,
                label=label,
                caption=caption,
                radio=radio.text if radio else None,
                technologies=technologies(label)
                or _sole_technology(row.caption)
                or row.technologies,
                span=span,
                gain=" ".join(_texts(row, gain)),
                section=row.block,
                is_channel=has_channel or bool(row.caption) or is_report,
                device=device,
                power=None if row.block else _place_of_power(row, table),
                module=_module(cells),
                position=row.position or "",
                mounting=_mounting(row, table),
            )
        )
    return members


def _module(labels: list[tuple[str, str]]) -> str:
    """Return a label under Module or Modem, where another label gives the mode."""
    for header, text in labels if len(labels) > 1 else ():
        if mentions(header, "radio_words") and not technologies(text):
            return text
    return ""


def _mounting(row: TransmitterRow, table: TableLayout) -> str:
    """Return a cell under Position or Location that was not taken as that of a person."""
    measurements = table.known.vocabulary.with_role("measurement")
    for header, text in row.labels:
        may_be_mounting = table.known.meaning(header).key == POSITION and not names_a_test(header)
        if may_be_mounting and not has_any(plain_words(text), position_words("on_the_body")):
            return "" if any(row.under(key.name) for key in measurements) else text
    return ""


def _place_of_power(row: TransmitterRow, table: TableLayout) -> Written | None:
    sources = table.known.vocabulary.with_role("source")
    return next((cell for key in sources for cell in row.under(key.name)), None)


def _sole_technology(caption: str) -> frozenset[str]:
    kinds = technologies(caption)
    return (
        kinds
        if len(kinds) == 1 or kinds <= lexicon()["radio_bands"].keys() - {"WLAN"}
        else frozenset()
    )


class _Grouping:
    def __init__(self, table: TableLayout, members: list[RadioClues]) -> None:
        self.table, self.members, self.is_report = table, members, table.is_report
        self.has_column = any(row.under(SIMULTANEOUS) for row in table.rows)
        self.is_open = not self.has_column and len(set(table.devices)) == 1
        self.is_open = self.is_open and len(members) <= _MOST_GROUPED
        self.radios = (
            [member.radio for member in members] if self.has_column else infer_radios(members)
        )
        self.groups: list[set[int]] = []  # of rows; with none, all radios are on air together
        self.is_each_alone = self.has_simultaneous = False

    def apply(self, stated: Sequence[tuple[str, SimultaneousStatement]]) -> None:
        together: list[tuple[SimultaneousStatement, list[list[int]]]] = []
        is_understood = True
        for where, statement in (item for item in stated if item[1].kind != "never"):
            named = [self._rows_named(name) for name in statement.names] if self.is_open else []
            found = [rows for rows in named if rows]
            is_whole = len(found) == len(named) > 1
            if (
                len(found) > 1
                and self._part(statement.names, named)
                and (is_whole or statement.kind != "list")
            ):
                together.append((statement, found))
            elif (more := self._radios_beyond_ours(statement)) > 1:
                is_understood = False
                self._doubt_count(where, statement, more)
            elif not _stated_count(statement.text) and self._may_add_exposure(statement):
                is_understood = False
                self.doubt(where, statement, by_band=not mentions(statement.text, "aggregation"))
        lists = [(s, named) for s, named in together if s.kind == "list"]
        if lists and is_understood:
            self._make_groups(together)
        has_lists = bool(self.groups)
        for where, statement in stated:
            if statement.kind == "never" and self.is_open and not has_lists:
                self._keep_apart(where, statement, [named for _, named in together], is_understood)

    def _radios_beyond_ours(self, statement: SimultaneousStatement) -> float:
        """Return how many times more radios a sentence puts on air together than were found."""
        if mentions(statement.text, "conditional") or not mentions(statement.text, "radio_words"):
            return 1.0
        found = len(set(map(self._radio, range(len(self.members)))))
        stated = _stated_count(statement.text)
        if not stated and found == 1 and "all" in plain_words(statement.text).split():
            stated = len({member.label for member in self.members})
        return stated / found

    def _doubt_count(self, where: str, statement: SimultaneousStatement, factor: float) -> None:
        message = f"{where}: '{row_text([statement.text])}' names more radios than were found."
        rows = np.arange(len(self.members))
        # The radios that were missed may all be like the strongest.
        self.table.doubts.append(Doubt("groups-unread", message, rows, max(factor, 2.0)))

    def doubt_multiple(self, where: str, text: str) -> None:
        """A title such as "Tri-band router" may count rows that were taken as one radio."""
        found = pattern("multiple").search(text.lower())
        if not found or self.has_column:
            return
        kind = lexicon()["multiples_of"][found[2]]
        rows = [row for row, member in enumerate(self.members) if kind in member.technologies]
        radios = len(set(map(self._radio, rows)))
        stated = int(lexicon()["multiples"][found[1]])
        is_inferred = not any(self.members[row].radio for row in rows)
        if is_inferred and radios < min(stated, len(rows)):
            message = f"{where}: '{row_text([text])}' names more radios than were found."
            self.table.doubts.append(Doubt("groups-unread", message, np.array(rows), 2.0))

    def _may_add_exposure(self, statement: SimultaneousStatement) -> bool:
        """A heading or a formula names no radios."""
        text = statement.text
        if mentions(text, "aggregation") or statement.kind == "list":
            return not self.is_report or bool(technologies(text)) or mentions(text, "aggregation")
        if self.is_report:
            return mentions(text, "rows_of_a_radio") and not mentions(text, "hypothetical")
        return bool(technologies(text)) or mentions(text, "names_radios") or not text.isascii()

    def doubt(self, where: str, statement: SimultaneousStatement, by_band: bool) -> None:
        """At worst, all rows of a radio transmit at once, or all bands of an inferred one."""
        kinds: dict[object, set[object]] = {}
        for row, member in enumerate(self.members):
            is_by_band = by_band and not member.radio and not mentions(statement.text, "mode")
            span = member.span or (0, 0)
            kinds.setdefault(self._radio(row), set()).add(
                round(np.log(span[0] + 1) * 5) if is_by_band else row
            )
        sizes = [len(kinds[self._radio(row)]) for row in range(len(self.members))]
        factors = np.array([len(sizes)] * len(sizes) if self.has_column else sizes, float)
        if factors.max() > 1 or statement.kind == "list":
            quoted = f"{where}: '{row_text([statement.text])}'"
            message = f"{quoted} is not applied, since it is not clear which rows it means."
            if not self.is_report:
                message += " To state groups, give the columns Radio and Simultaneous alone."
            self.table.doubts.append(
                Doubt("groups-unread", message, np.arange(len(sizes)), factors)
            )

    def _radio(self, row: int) -> object:
        return name_identity(radio) if (radio := self.radios[row]) else row

    def _whole_radios(self, rows: Sequence[int]) -> set[int]:
        radios = set(map(self._radio, rows))
        return {row for row in range(len(self.members)) if self._radio(row) in radios}

    def _rows_named(self, name: str) -> list[int]:
        """Return the rows with this name, else with its words, else of its technology and band."""
        wanted, words = name_identity(name), set(plain_words(name).split())
        kinds, span, marks = technologies(name), _band_named(name), set(marks_in(name))
        exact, worded, alike = [], [], []
        for row, member in enumerate(self.members):
            texts = [member.name, member.label, member.caption, member.radio or ""]
            if wanted in map(name_identity, (*texts, f"{member.caption} {member.label}")):
                exact.append(row)
            if words and words <= set(plain_words(" ".join(texts)).split()):
                worded.append(row)
            is_kind = bool(kinds & member.technologies) if kinds else span is not None
            if not kinds and not member.technologies <= {"WLAN"}:
                is_kind = False  # a bare 2.4G or 5G is Wi-Fi
            is_in_band = not (span and member.span) or in_one_band(span, member.span)
            if (
                is_kind
                and is_in_band
                and marks <= set(marks_in(f"{member.caption} {member.label}"))
            ):
                alike.append(row)
        return (exact or worded or alike) if wanted else []

    def _part(self, names: Sequence[str], named: list[list[int]]) -> bool:
        """Make radios of rows that a line puts on air together. False if it cannot be so."""
        rows = [row for own_rows in named for row in own_rows]
        if len(set(rows)) < len(rows):
            return False
        uses = Counter(radio for own_rows in named for radio in set(map(self._radio, own_rows)))
        shared = [row for row in rows if uses[self._radio(row)] > 1]
        if any(self.members[row].radio for row in shared):
            return False
        for name, own_rows in zip(names, named, strict=True):
            parted = [row for row in own_rows if row in shared]
            for row in parted:
                self.radios[row] = f"{self.radios[row]}, {name}" if parted[1:] else None
        return True

    def _make_groups(self, together: list[tuple[SimultaneousStatement, list[list[int]]]]) -> None:
        for statement, named in together:
            self.groups.append(self._whole_radios([row for rows in named for row in rows]))
            names = " + ".join(statement.names)
            self.table.account.append(
                ReadingEntry(f"simultaneous transmission, as stated: {names}")
            )
        grouped = set().union(*self.groups)
        for row in (row for row in range(len(self.members)) if row not in grouped):
            kinds = self.members[row].technologies
            for group in self.groups:
                has_its_kind = any(
                    kinds and self.members[other].technologies == kinds for other in group
                )
                if self.is_report or has_its_kind:
                    group.add(row)

    def _keep_apart(
        self,
        where: str,
        statement: SimultaneousStatement,
        together: list[list[list[int]]],
        is_understood: bool,
    ) -> None:
        named = [self._whole_radios(self._rows_named(name)) for name in statement.names]
        rows = set().union(*named)
        said = f"{where}: '{row_text([statement.text])}'"
        if not rows and not technologies(statement.text):
            is_unopposed = is_understood and not together and not self.has_simultaneous
            if is_unopposed and is_of_the_whole_device(statement) and len(self.members) > 1:
                self.is_each_alone = True
                self.table.account.append(
                    ReadingEntry(f"no simultaneous transmission, as stated, {said}")
                )
            return
        is_contradicted = any(
            sum(1 for own_rows in group if rows.intersection(own_rows)) > 1 for group in together
        )
        is_distinct = sum(map(len, named)) == len(rows) and all(named) and len(named) > 1
        if is_distinct and not is_contradicted and len(self.groups) < _MOST_GROUPS:
            for one, other in combinations(named, 2):
                self._split_groups(one, other)
            self.table.account.append(ReadingEntry(f"never simultaneous, as stated, {said}"))

    def _split_groups(self, one: set[int], other: set[int]) -> None:
        """Each group that has both becomes two. Either may still transmit with a third radio."""
        split = []
        for group in self.groups or [set(range(len(self.members)))]:
            split += [group - one, group - other] if group & one and group & other else [group]
        self.groups = []
        for group in split:
            if group not in self.groups and not any(group < larger for larger in split):
                self.groups.append(group)

    def _doubt_modes_left_out(self) -> None:
        """An empty cell is no statement where another mode of the same radio is in a group."""
        cells = [_texts(row, SIMULTANEOUS) for row in self.table.rows]
        radios = infer_radios(self.members)
        summed = {r for r, own in zip(radios, cells, strict=True) if any(map(groups_in, own))}
        for row, member in enumerate(self.members):
            if radios[row] and radios[row] in summed and not cells[row] and not member.radio:
                message = f"{member.name} is in no group, though another mode of its radio is."
                self.table.doubts.append(Doubt("in-no-group", message, np.array([row]), UNBOUNDED))

    def write(self) -> None:
        table = self.table
        for position, (row, member) in enumerate(zip(table.rows, self.members, strict=True)):
            if (radio := self.radios[position]) and not member.radio:
                row.cells[Heading("inferred", "radio")] = Written(radio, row.place)
            numbers = [str(n) for n, group in enumerate(self.groups, 1) if position in group]
            if text := "alone" if self.is_each_alone else ", ".join(numbers):
                row.cells[Heading("the stated groups", SIMULTANEOUS)] = Written(text, row.place)
        if self.has_column:
            self._doubt_modes_left_out()
        inferred = Counter(
            r for r, m in zip(self.radios, self.members, strict=True) if r and not m.radio
        )
        listed = [f"'{radio}' ({size} rows)" for radio, size in inferred.most_common(_MOST_LISTED)]
        if listed:
            more = ", ..." if len(inferred) > _MOST_LISTED else ""
            table.account.append(
                ReadingEntry(f"taken as one radio, at its worst row: {', '.join(listed)}{more}")
            )


def _stated_count(text: str) -> int:
    """Return the number in "both radios" or "twelve identical modules", or else 0."""
    words, counts = plain_words(text).split(), lexicon()["counts"]
    for position, word in enumerate(words):
        following = words[position + 1 : position + 4]
        if word in counts and word_list("radio_words").intersection(following):
            return int(counts[word])
        if word.isdigit() and following[:1] and following[0] in ("radios", "modules", "identical"):
            return int(word)
    return 0


def _band_named(name: str) -> tuple[float, float] | None:
    """In a list of radios, 5G is the band of Wi-Fi unless a modem is named."""
    found = re.search(r"(?<![\d.])([256](?:\.4)?) ?G", name)
    if found and technologies(name) <= {"WLAN"}:
        return find_band(f"Wi-Fi {found[1]} GHz")
    return named_span(name) if re.search(r"\d", name) else None


def doubt_absent_radios(table: TableLayout, notes: Sequence[Line]) -> None:
    """A line such as "LTE: see its own report" stands for a transmitter that has no row."""
    texts = {
        text for row in table.rows for text in (row.caption, *_texts(row, "name", "label", "radio"))
    }
    present = frozenset().union(*map(technologies, texts))
    for where, text in notes:
        lead, colon, rest = re.sub(r"(?i)^notes? ?\d*:", "", text).partition(":")
        is_absent = present and technologies(lead) and not technologies(lead) & present
        if colon and is_absent and len(lead.split()) <= 4 and not says("silent", rest.strip()):
            message = f"{where}: '{row_text([text])}' names a radio that has no row."
            table.doubts.append(
                Doubt("not-applied", message, np.arange(len(table.rows)), UNBOUNDED)
            )


def doubt_one_frequency(table: TableLayout) -> None:
    """A line above the table may give the frequency of only one of its radios."""
    by_line: dict[Written, list[int]] = {}
    for position, row in enumerate(table.rows):
        for cell in row.under("frequency"):
            by_line.setdefault(cell, []).append(position)
    for cell, rows in by_line.items():
        texts = (text for n in rows for text in _texts(table.rows[n], "name", "label", "radio"))
        kinds = set(filter(None, map(technologies, texts))) if rows[1:] else set()
        if len(kinds) > 1 and frozenset().union(*kinds).difference(lexicon()["share_a_band"]):
            message = f"'{cell.text}' is taken as the frequency of radios of several kinds."
            table.doubts.append(
                Doubt("one-frequency", message, np.array(rows), UNBOUNDED, "frequency")
            )


def regrouped(table: TableLayout, grouping: Mapping[tuple[int, str], str]) -> TableLayout:
    """With each radio and list of groups that the user has set, in place of the table's."""
    if not grouping:
        return table
    typed = [text for (_, key), text in grouping.items() if key == SIMULTANEOUS and text.strip()]
    # All were on air together, so a row stays in every group until it is taken out.
    is_first = bool(typed) and not any(row.under(SIMULTANEOUS) for row in table.rows)
    every = (
        ", ".join(dict.fromkeys(name for text in typed for name in groups_in(text) or ())) or "1"
    )
    for row in table.rows:
        for label, key in (("Radio", "radio"), ("Groups", SIMULTANEOUS)):
            text = grouping.get((table.sheet.key_of(row.index), key))
            if is_first and key == SIMULTANEOUS:
                text = (text or "").strip() or every
            if text is not None:
                row.cells = {h: cell for h, cell in row.cells.items() if h.key != key}
            if text and text.strip():
                row.cells[Heading(label, key)] = Written(text.strip(), row.place)
    table.account.append(ReadingEntry("some radios or groups are as set on the page"))
    return table
