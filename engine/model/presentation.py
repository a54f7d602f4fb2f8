"""What a rule file says of exhibits: their columns, symbols, classes and conclusions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..formulas.syntax import Expression


class TableColumn(NamedTuple):
    heading: str
    value: str  # a reported value, where there is no formula
    formula: Expression | None
    unit: str
    shown_in: tuple[str, ...]
    neutral: float | None
    when: Expression | None
    covers: tuple[str, ...]
    product_of: tuple[str, ...]


class DeviceClass(NamedTuple):
    title: str
    when: Expression
    touching: str  # empty unless it is used on the body
    worn: str = ""  # in place of a sentence that tells the user to keep away


class Caveat(NamedTuple):
    when: Expression
    text: str


@dataclass(frozen=True)
class Presentation:
    columns: Mapping[str, TableColumn] = field(default_factory=dict)
    symbols: Mapping[str, str] = field(default_factory=dict)
    inline: frozenset[str] = frozenset()
    taken: frozenset[str] = frozenset()
    classes: Mapping[str, DeviceClass] = field(default_factory=dict)
    conclusions: Mapping[str, str] = field(default_factory=dict)
    caveats: Mapping[str, Caveat] = field(default_factory=dict)
    tier_titles: Mapping[str, str] = field(default_factory=dict)
    tier_notes: Mapping[str, str] = field(default_factory=dict)
    table_notes: Mapping[str, Caveat] = field(default_factory=dict)
    standards: Mapping[str, str] = field(default_factory=dict)  # by a class, or any other name
    cites: Mapping[str, str] = field(default_factory=dict)  # by how a citation starts
    tests: Mapping[str, str] = field(default_factory=dict)
    notes: Mapping[str, str | None] = field(
        default_factory=dict
    )  # by caution; None for its message

    def __or__(self, later: "Presentation") -> "Presentation":
        return Presentation(**{name: own | vars(later)[name] for name, own in vars(self).items()})

    def cited(self, cite: str) -> str:
        """Return a citation as this regulator's reviewer should see it. It may be empty."""
        starts = [start for start in self.cites if cite.startswith(start)]
        return self.cites[max(starts, key=len)] if starts else cite

    def class_inputs(self) -> Iterator[str]:
        return (b.quantity for item in self.classes.values() for b in item.when.bindings.values())
