"""Reads the groups that a device file lists under `simultaneous`."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...base.documents import Map, Seq, Text
from ...base.errors import MAX_SHOWN, Problem, suggest
from ...model.device import Group
from ...model.doubts import Doubt
from ...model.grouping import RowIndex
from ..assemble.simultaneous import IN_NO_GROUP, SIMULTANEOUS
from ..assemble.transmitters import RawRow
from ..recognise.vocabulary import name_identity
from .yaml_rows import elements_of

_MAX_GROUP_ROWS = 20_000  # in all groups together
_MAX_ROWS_LISTED = 20


def find_groups(
    root: Map,
    rows: Sequence[RawRow],
    row_index: RowIndex,
    radio_names: Sequence[str],
    problems: list[Problem],
) -> tuple[Group, ...]:
    """Return the groups of a device, and add their errors to `problems`.

    If the file lists none, all radios transmit simultaneously. A group may be one radio alone.
    `radio_names` has the radio of each row, or the row's name if it has none.
    """
    rows_by_slot: dict[int, list[int]] = {}
    for index, slot in enumerate(row_index.slots.tolist()):
        rows_by_slot.setdefault(slot, []).append(index)
    all_radios = {radio_names[modes[0]]: modes for modes in rows_by_slot.values()}
    if SIMULTANEOUS not in root:
        return (all_radios,)
    reader = _GroupListReader(rows, all_radios, radio_names, problems)
    groups = []
    for names in elements_of(root[SIMULTANEOUS], Seq):
        group = reader.read(elements_of(names, Text))
        if group is None:
            return ()
        groups.append(group)
    return tuple(groups)


class _GroupListReader:
    """Finds the rows of each list of names. A name is that of a transmitter or of a radio."""

    def __init__(
        self,
        rows: Sequence[RawRow],
        all_radios: Group,
        radio_names: Sequence[str],
        problems: list[Problem],
    ) -> None:
        self.radio_names = radio_names
        self.problems = problems
        self.row_count = 0  # in all the lists that have been read
        self.rows_by_name: dict[str, list[int]] = {}
        for index, row in enumerate(rows):
            self.rows_by_name.setdefault(row.name.text, []).append(index)
        self.rows_by_name |= all_radios
        # A name may be spelt in another way, unless that could mean two of them.
        self.name_by_identity: dict[str, str] = {}
        identity_counts = Counter(map(name_identity, self.rows_by_name))
        for name in self.rows_by_name:
            if identity_counts[name_identity(name)] == 1:
                self.name_by_identity[name_identity(name)] = name
        for row, radio_name in zip(rows, radio_names, strict=True):
            if row.radio:
                self.name_by_identity[name_identity(row.radio.text)] = radio_name

    def read(self, names: Sequence[Text]) -> Group | None:
        """Return the group of one list, or None if the lists have become too long."""
        rows_by_radio: dict[str, set[int]] = {}
        names_by_radio: dict[str, list[str]] = {}
        for index, name in enumerate(names):
            rows = self._rows_named(name)
            if rows is None:
                self._report_unknown(name)
                continue
            self.row_count += len(rows)
            if self.row_count > _MAX_GROUP_ROWS:
                message = f"the groups are over the limit of {_MAX_GROUP_ROWS:,} members in all"
                self.problems.append(Problem(message, "list fewer groups", name.place))
                return None
            if name in names[:index]:
                message = f"'{name}' is in this group twice"
                self.problems.append(Problem(message, "remove one", name.place))
                continue
            radio = self.radio_names[rows[0]]
            names_by_radio.setdefault(radio, []).append(name.strip())
            rows_by_radio.setdefault(radio, set()).update(rows)
        group = {}
        for radio, listed_names in names_by_radio.items():
            has_several_modes = len(listed_names) > 1
            if has_several_modes and len(names_by_radio) == 1:
                self._report_modes_of_one_radio(radio, names[0])
            # A member keeps the name it was listed by, unless several modes stand for their radio.
            member_name = radio if has_several_modes else listed_names[0]
            group[member_name] = sorted(rows_by_radio[radio])
        return group

    def _rows_named(self, name: str) -> list[int] | None:
        if name.strip() in self.rows_by_name:
            return self.rows_by_name[name.strip()]
        return self.rows_by_name.get(self.name_by_identity.get(name_identity(name), ""))

    def _report_unknown(self, name: Text) -> None:
        # A suggestion takes time to find, and only so many problems are shown.
        remedy = suggest(name, self.rows_by_name) if len(self.problems) < MAX_SHOWN else ""
        self.problems.append(Problem(f"no transmitter or radio '{name}'", remedy, name.place))

    def _report_modes_of_one_radio(self, radio: str, first_name: Text) -> None:
        message = f"these are modes of the radio '{radio}', so they never transmit simultaneously"
        self.problems.append(Problem(message, "remove the group, or their radio", first_name.place))


def ungrouped_row_warnings(rows: Sequence[RawRow], groups: Sequence[Group]) -> Iterator[Doubt]:
    """Yield a warning if the file lists groups, and leaves some rows out of all of them."""
    ungrouped = set(range(len(rows)))
    for group in groups:
        for modes in group.values():
            ungrouped.difference_update(modes)
    if not groups or not ungrouped:
        return
    indices = sorted(ungrouped)
    names = ", ".join(_label_with_radio(rows[index]) for index in indices[:_MAX_ROWS_LISTED])
    message = (
        f"'simultaneous' puts {names} in no group, and so in no total exposure "
        "ratio. If a transmitter only transmits alone, list it as a group of its own."
    )
    yield Doubt(IN_NO_GROUP, message, np.array(indices))


def _label_with_radio(row: RawRow) -> str:
    return f"{row.label} (radio {row.radio.text})" if row.radio else row.label
