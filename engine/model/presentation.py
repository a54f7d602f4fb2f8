"""What a rule file says of exhibits: their columns, symbols, classes and conclusions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..formulas.syntax import Expression


class TableColumn(NamedTuple):
    """A column of the results table of an exhibit."""

    heading: str
    value: str  # a reported value, where there is no formula
    formula: Expression | None
    unit: str  # that of the formula
    shown_in: tuple[str, ...]  # it is printed once in each of these units
    neutral: float | None  # it is left out if every row has this value
    when: Expression | None  # it is left out unless this is true for some row
    covers: tuple[str, ...]  # the inputs that then need no column
    product_of: tuple[str, ...]  # the columns whose decibels add up to this one


class DeviceClass(NamedTuple):
    """A class such as portable or mobile, with its sentences for the user manual."""

    title: str
    when: Expression
    touching: str  # for where no distance is needed; empty unless it is used on the body
    worn: str = ""  # in place of a sentence that tells the user to keep away


class Caveat(NamedTuple):
    """A sentence that is printed if its condition is true for any transmitter."""

    when: Expression
    text: str


@dataclass(frozen=True)
class Presentation:
    """The `exhibit` section of a ruleset, with the entries that it inherits."""

    columns: Mapping[str, TableColumn] = field(default_factory=dict)
    symbols: Mapping[str, str] = field(default_factory=dict)
    inline: frozenset[str] = frozenset()  # definitions that are written out where they are used
    taken: frozenset[str] = frozenset()  # definitions that the table gives, without a formula
    classes: Mapping[str, DeviceClass] = field(default_factory=dict)
    conclusions: Mapping[str, str] = field(default_factory=dict)  # by caution
    caveats: Mapping[str, Caveat] = field(default_factory=dict)  # for the user manual
    tier_titles: Mapping[str, str] = field(default_factory=dict)
    tier_notes: Mapping[str, str] = field(default_factory=dict)
    table_notes: Mapping[str, Caveat] = field(default_factory=dict)
    standards: Mapping[str, str] = field(default_factory=dict)  # by a class, or any other name
    cites: Mapping[str, str] = field(default_factory=dict)  # by how a citation starts
    tests: Mapping[str, str] = field(default_factory=dict)  # the title of each required test
    # By caution: what the exhibit says in place of its message, or None to keep the message.
    notes: Mapping[str, str | None] = field(default_factory=dict)

    def __or__(self, later: "Presentation") -> "Presentation":
        """Merge two sections. An entry of the later one replaces an entry of the same name."""
        merged = {name: entries | getattr(later, name) for name, entries in vars(self).items()}
        return Presentation(**merged)

    def cited(self, cite: str) -> str:
        """Return a citation as this regulator's reviewer should see it. It may be empty."""
        prefixes = [prefix for prefix in self.cites if cite.startswith(prefix)]
        if not prefixes:
            return cite
        return self.cites[max(prefixes, key=len)]

    def class_inputs(self) -> Iterator[str]:
        """Yield the quantities that decide which class a device has."""
        for device_class in self.classes.values():
            for binding in device_class.when.bindings.values():
                yield binding.quantity
