"""What a device may say, as the rules declare it. Only frequency and distance are the engine's."""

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
    input: str  # the name that rules read it by, and that of its column
    meaning: str
    help: str = ""
    role: Role = ""
    default: float | None = None
    optional: bool = False  # the rules themselves say what follows from its absence
    level: Literal["transmitter", "device", "both"] = "both"
    needs: tuple[str, ...] = ()
    headers: tuple[str, ...] = ()
    kind: str = ""  # of a measurement
    also_from: str = ""  # a quantity of the rules that gives it too
    implied_by: tuple[tuple[str, str], ...] = ()  # the name of a band, and the word that it implies
    depends_on: str = ""  # a quantity of the rules that says what it means

    @property
    def is_typed(self) -> bool:
        """As a quantity or a word of a transmitter."""
        return self.role not in ("identifier", "derived")

    @property
    def usual_unit(self) -> str:
        """The one that labs most often give it in."""
        shown = [example.partition(" ")[2] for example in self.examples]
        units = [unit for unit in shown if unit in units_of(self.dimension)]
        for unit in units:
            if UNITS[unit].decibels:
                return unit
        return self.stated_unit or next(iter(units), "")

    def spelt(self, value: float) -> str | float:
        return next((word for word in self.words if word_code(word) == value), value)

    def narrowed(self, other: "Key") -> "Key":
        """So that it takes only what both declarations take."""
        if other == self:
            return self
        words = tuple(word for word in self.words if word in other.words)
        kinds = [(k.dimension, bool(k.words), k.form, k.role, k.input) for k in (self, other)]
        units = tuple(
            unit for unit in self.units or other.units if unit in (other.units or self.units)
        )
        if kinds[0] != kinds[1] or bool(words) != bool(self.words) or (self.units and not units):
            message = f"the chosen rulesets mean different things by '{self.name}'"
            raise InputError(Problem(message, "evaluate under one of them at a time"))
        bounds = " and ".join(dict.fromkeys((self.bounds, other.bounds)))
        needs, headers = (
            tuple(dict.fromkeys(getattr(self, n) + getattr(other, n))) for n in ("needs", "headers")
        )
        levels = {self.level, other.level} - {"both"}
        low, high = max(self.low, other.low), min(self.high, other.high)
        return replace(
            self,
            words=words,
            units=units,
            low=low,
            high=high,
            bounds=bounds,
            needs=needs,
            headers=headers,
            level=levels.pop() if len(levels) == 1 else "both",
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
    return read_option(flag, DISTANCE, text)["distance"]


class ValueName(NamedTuple):
    dimension: str | None  # so that no ruleset reports a distance as its limit
    effect: float | None  # the power of it that the ratio goes with; negative where more is safer
    needs: str = ""  # the key without which it has no value
    heading: str = ""
    over_a_range: str = ""  # "lowest", where it is not to be taken at the worst frequency


@dataclass(frozen=True, eq=False)
class Vocabulary:
    keys: Mapping[str, Key]
    values: Mapping[str, ValueName] = field(default_factory=dict)
    foreign: frozenset[str] = frozenset()  # keys that only rules which were not chosen declare

    @cached_property
    def typed(self) -> dict[str, Key]:
        return {name: key for name, key in self.keys.items() if key.is_typed}

    @cached_property
    def inputs(self) -> dict[str, Key]:
        """Each by the first key that gives it."""
        found: dict[str, Key] = {}
        for key in self.keys.values():
            if key.role != "identifier":
                found.setdefault(key.input, key)
        return found

    def with_role(self, *roles: Role) -> list[Key]:
        return [key for key in self.keys.values() if key.role in roles]

    def with_form(self, form: Form) -> Key:
        return next(key for key in self.keys.values() if key.form == form)

    def dimension_of(self, value: str) -> str | None:
        return self.values[value].dimension if value in self.values else None

    def find(self, label: str) -> tuple[Key, str | None] | None:
        """A key, or one that carries its unit, as in `distance_cm`. Raises for a wrong unit."""
        if label in self.keys:
            return (self.typed[label], None) if label in self.typed else None
        names = [name for name in self.keys if label.startswith(f"{name}_")]
        for name in sorted(names, key=len, reverse=True):
            key = self.keys[name]
            if key.is_typed and not key.words:
                try:
                    return key, key.read_unit(label[len(name) + 1 :])
                except BadValueError as error:
                    remedy = f"write '{name}', or add a unit to it: {error.remedy}"
                    raise BadValueError(f"unknown key '{label}': {error.message}", remedy) from None
        return None

    def takes(self, name: str) -> bool:
        """Whether this name already stands for something."""
        with suppress(BadValueError):
            if self.find(name):
                return True
        return name in self.keys or name in self.inputs

    def joined(self, other: "Vocabulary") -> "Vocabulary":
        """For two chosen rulesets."""
        keys = dict(self.keys)
        for name, key in other.keys.items():
            keys[name] = keys.get(name, key).narrowed(key)
        return Vocabulary(keys, {**other.values, **self.values})

    def knowing(self, others: Iterable[Key]) -> "Vocabulary":
        """With the keys of rules that were not chosen, so that a result can name them."""
        added = {key.name: key for key in reversed(list(others)) if not self.takes(key.name)}
        return Vocabulary({**self.keys, **added}, self.values, self.foreign | added.keys())

    def covers(self, other: "Vocabulary") -> bool:
        """Whether what was read with this would read the same with the other."""
        return all(
            self.keys.get(n) == key and n not in self.foreign for n, key in other.keys.items()
        )
