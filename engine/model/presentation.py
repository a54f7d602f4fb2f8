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


class Caveat(NamedTuple):
    when: Expression
    text: str  # it follows the sentence for the user manual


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

    def __or__(self, later: "Presentation") -> "Presentation":
        return Presentation(**{name: own | vars(later)[name] for name, own in vars(self).items()})

    def class_inputs(self) -> Iterator[str]:
        return (b.quantity for item in self.classes.values() for b in item.when.bindings.values())
