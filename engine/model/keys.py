"""The keys that a device may have. The rules declare all of them but frequency and distance."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from ..base.errors import BadValueError, InputError, Problem
from ..base.fields import Field, Form, read_option, word_code
from ..base.units import UNITS, units_of

Role = Literal["", "source", "reduction", "measurement", "identifier", "derived", "band"]


@dataclass(frozen=True, kw_only=True)
class Key(Field):
    """One key of a device: how its text is read, and what it means to the rules."""

    input: str  # the name that rules read it by, and that of its column
    meaning: str
    help: str = ""
    role: Role = ""
    default: float | None = None
    optional: bool = False  # the rules themselves say what follows from its absence
    level: Literal["transmitter", "device", "both"] = "both"
    needs: tuple[str, ...] = ()  # the keys that must be given with it
    headers: tuple[str, ...] = ()  # what tables call it, besides its name
    kind: str = ""  # of a measurement
    also_from: str = ""  # a quantity of the rules that gives it too
    implied_by: tuple[tuple[str, str], ...] = ()  # the name of a band, and the word that it implies
    depends_on: str = ""  # a quantity of the rules that says what it means

    @property
    def is_typed(self) -> bool:
        """Whether the user gives it, as a quantity or a word of a transmitter."""
        return self.role not in ("identifier", "derived")

    @property
    def usual_unit(self) -> str:
        """The unit that labs most often give it in."""
        units = [unit for unit in self.example_units if unit in units_of(self.dimension)]
        for unit in units:
            if UNITS[unit].decibels:
                return unit
        if units and not self.stated_unit:
            return units[0]
        return self.stated_unit

    def spelt(self, value: float) -> str | float:
        """Return the word that a value of its column stands for, or else the value itself."""
        for word in self.words:
            if word_code(word) == value:
                return word
        return value

    def narrowed(self, other: "Key") -> "Key":
        """Return a key that takes only what both of two declarations take."""
        if other == self:
            return self
        words = tuple(word for word in self.words if word in other.words)
        units = self.units or other.units  # No units at all means that any will do
        if self.units and other.units:
            units = tuple(unit for unit in self.units if unit in other.units)
        takes_nothing = (self.words and not words) or (self.units and not units)
        if takes_nothing or not self.is_same_kind(other):
            message = f"the chosen rulesets mean different things by '{self.name}'"
            raise InputError(Problem(message, "evaluate under one of them at a time"))
        single_levels = {self.level, other.level} - {"both"}
        return replace(
            self,
            words=words,
            units=units,
            low=max(self.low, other.low),
            high=min(self.high, other.high),
            bounds=" and ".join(dict.fromkeys((self.bounds, other.bounds))),
            needs=tuple(dict.fromkeys(self.needs + other.needs)),
            headers=tuple(dict.fromkeys(self.headers + other.headers)),
            level=single_levels.pop() if len(single_levels) == 1 else "both",
        )

    def is_same_kind(self, other: "Key") -> bool:
        return (
            self.dimension == other.dimension
            and bool(self.words) == bool(other.words)
            and self.form == other.form
            and self.role == other.role
            and self.input == other.input
        )


FREQUENCY = Key(
    name="frequency",
    input="frequency",
    meaning="frequency",
    help="One frequency, a range, or a band name. A range is evaluated at its worst-case "
    "frequency.",
    stated_unit="MHz",
    units=("MHz", "Hz", "kHz", "GHz"),
    form="range",
    low=1e-6,
    high=1e7,
    bounds="from 1 Hz to 10,000 GHz",
    examples=("2480 MHz", "2402-2480 MHz"),
    optional=True,
    level="transmitter",
    worse="lower",
)
DISTANCE = Key(
    name="distance",
    input="distance",
    meaning="distance from the antenna to the body",
    help="From the antenna to the body. 0 mm is touching.",
    stated_unit="cm",
    examples=("5 mm", "20 cm", "2 m"),
    optional=True,
    worse="lower",
)


def read_distance(text: str, flag: str = "--distance") -> float:
    """Read the distance that was given with a flag, in cm."""
    return read_option(flag, DISTANCE, text)["distance"]


class ValueName(NamedTuple):
    """What the rules declare about a name under which results report a value."""

    dimension: str | None  # so that no ruleset reports a distance as its limit
    effect: float | None  # the power of it that the ratio goes with; negative where more is safer
    needs: str = ""  # the key without which it has no value
    heading: str = ""
    over_a_range: str = ""  # "lowest", where it is not to be taken at the worst frequency


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The keys that a device may have under some rules, and the names of the reported values."""

    keys: Mapping[str, Key]
    values: Mapping[str, ValueName] = field(default_factory=dict)
    foreign: frozenset[str] = frozenset()  # keys that only rules which were not chosen declare

    @cached_property
    def typed(self) -> dict[str, Key]:
        """The keys that the user gives as a quantity or a word, by name."""
        return {name: key for name, key in self.keys.items() if key.is_typed}

    @cached_property
    def inputs(self) -> dict[str, Key]:
        """For each input of the rules, the first key that gives it."""
        inputs: dict[str, Key] = {}
        for key in self.keys.values():
            if key.role != "identifier":
                inputs.setdefault(key.input, key)
        return inputs

    def with_role(self, *roles: Role) -> list[Key]:
        return [key for key in self.keys.values() if key.role in roles]

    def with_form(self, form: Form) -> Key:
        """Return the first key of a form, which must exist."""
        return next(key for key in self.keys.values() if key.form == form)

    def dimension_of(self, value: str) -> str | None:
        """Return the dimension that is declared for the name of a reported value."""
        return self.values[value].dimension if value in self.values else None

    def find(self, label: str) -> tuple[Key, str | None] | None:
        """Return the key that a label names, and the unit that it carries, as `distance_cm` does.

        Raise `BadValueError` if what follows the key's name is not one of its units.
        """
        if label in self.typed:
            return self.typed[label], None
        if label in self.keys:
            return None
        names = [name for name in self.keys if label.startswith(f"{name}_")]
        for name in sorted(names, key=len, reverse=True):
            key = self.keys[name]
            if key.words or not key.is_typed:
                continue
            try:
                return key, key.read_unit(label.removeprefix(f"{name}_"))
            except BadValueError as error:
                remedy = f"write '{name}', or add a unit to it: {error.remedy}"
                raise BadValueError(f"unknown key '{label}': {error.message}", remedy) from None
        return None

    def takes(self, name: str) -> bool:
        """Tell whether a name already stands for a key, a key with its unit, or an input."""
        with suppress(BadValueError):
            if self.find(name):
                return True
        return name in self.keys or name in self.inputs

    def joined(self, other: "Vocabulary") -> "Vocabulary":
        """Return the vocabulary of a device that is evaluated under two rulesets."""
        keys = dict(self.keys)
        for name, key in other.keys.items():
            keys[name] = keys.get(name, key).narrowed(key)
        return Vocabulary(keys, {**other.values, **self.values})

    def knowing(self, others: Iterable[Key]) -> "Vocabulary":
        """Add the keys of rules that were not chosen, so that a result can name them."""
        new_keys = {}
        for key in reversed(list(others)):  # Of two keys with one name, the earlier one stays
            if not self.takes(key.name):
                new_keys[key.name] = key
        return Vocabulary({**self.keys, **new_keys}, self.values, self.foreign | new_keys.keys())

    def covers(self, other: "Vocabulary") -> bool:
        """Tell whether a device that was read with these keys would read the same with `other`."""
        for name, key in other.keys.items():
            if self.keys.get(name) != key or name in self.foreign:
                return False
        return True
