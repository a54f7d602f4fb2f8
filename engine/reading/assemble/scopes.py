"""Takes each input that a row lacks from the narrowest part of the report that has it."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, reduce

from ...base.bands import Span
from ...base.errors import BadValueError
from ...base.fields import PLUS_MINUS
from ...base.typed_numbers import Notation
from ...model.keys import DISTANCE, FREQUENCY, Key, Vocabulary
from ..columns.cells import Heading
from ..recognise.cell_syntax import read_loosely
from ..recognise.facts import TERM, Fact, Form, Subject, span_text, stated_span
from ..recognise.headers import CLAIMED
from ..recognise.vocabulary import lexicon, says
from .choices import Calculation, InputChoice, ReadingOption
from .transmitters import Written

Scope = Sequence[Fact]
_MOST_CANDIDATES = 8
# The labels of values that the report does not state.
MODE_BAND = "the band of its mode"
NO_GAIN = "assumed, since the report states none"


@lru_cache(maxsize=16384)
def value_of(fact: Fact, vocabulary: Vocabulary) -> float | None:
    """Return an input in its base unit, with its tolerance. None if it cannot be read."""
    with suppress(BadValueError):
        key = vocabulary.typed[fact.key]
        values = read_loosely(key, fact.text, fact.unit, "", Notation()).cell.values
        if key.name in values:
            return values[key.name] * values.get(PLUS_MINUS, 1.0)
    return None


def with_units(fact: Fact, vocabulary: Vocabulary) -> list[Fact]:
    """Return a fact in each unit that it may be in."""
    name = fact.key.removeprefix(CLAIMED)
    is_input = fact.key in vocabulary.typed
    dimension = vocabulary.typed[name].dimension if is_input else vocabulary.dimension_of(name)
    units = (
        () if fact.unit or fact.text[-1:].isalpha() else lexicon()["bare_units"].get(dimension, ())
    )
    return [replace(fact, unit=str(unit)) for unit in units] or [fact]


class Scopes:
    """All the facts of a report that are outside its rows of results."""

    def __init__(self, facts: Iterable[Fact], vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.by_key: dict[str, list[Fact]] = {}
        for fact in facts:
            self.by_key.setdefault(fact.key, []).append(fact)
        self._readings: dict[Fact, list[Fact]] = {}
        self.radios: list[Subject] = []  # of every row of results

    def of_keys(self, keys: Iterable[str]) -> list[Fact]:
        return [fact for key in keys for fact in self.by_key.get(key, ())]

    def narrowest_first(
        self, keys: Collection[str], subject: Subject, near: Sequence[Scope]
    ) -> list[list[Fact]]:
        """Return the facts that may be about a radio: near its row, its own, the device's."""
        scopes = []
        for scope in near:
            scopes.append([f for f in scope if f.key in keys and subject.may_be(f.subject)])
        fitting = [fact for fact in self.of_keys(keys) if subject.may_be(fact.subject)]
        scopes.append([fact for fact in fitting if subject.has_label_of(fact.subject)])
        if subject.is_named:
            scopes.append([fact for fact in fitting if fact.subject.is_named])
        scopes.append(fitting)
        return scopes

    def choice(
        self, calculation: Calculation, keys: Sequence[str], near: Sequence[Scope]
    ) -> InputChoice:
        """Return the values that an input may have. `keys` give it, the preferred one first."""
        stated: list[Fact] = []
        first_scope: list[Fact] = []
        for scope in self.narrowest_first(keys, calculation.subjects[0], near):
            plain = self._readable(fact for fact in scope if fact.form > Form.LOOSE)
            labelled = [fact for fact in plain if fact.form is Form.LABELLED]
            first_scope = first_scope or self._worst_first(labelled or plain, keys)
            stated += self._worst_first(labelled, keys) + self._worst_first(plain, keys)
            if labelled:
                break
        first_scope = [fact for fact in first_scope if fact.key == first_scope[0].key]
        is_clear = bool(first_scope) and all(first_scope[0].restates(f) for f in first_scope)
        options = [] if stated else [calculation.nothing()]
        if not any(fact.form is Form.LABELLED for fact in stated):
            stated += self._loose(keys, calculation.subjects[0], near)
        for fact in _distinct(stated)[:_MOST_CANDIDATES]:
            options.append(calculation.option_of(fact))
        return InputChoice(
            options, is_clear or not first_scope, keys[0] if len(keys) == 1 else "power"
        )

    def optional_choice(
        self, calculation: Calculation, key: Key, near: Sequence[Scope]
    ) -> InputChoice:
        """A tolerance, a loss or a duty cycle is applied only where a printed result shows it."""
        scopes = self.narrowest_first([key.name], calculation.subjects[0], near)
        facts = _distinct(self._readable(fact for scope in scopes for fact in scope))
        options = [calculation.nothing(), *map(calculation.option_of, facts[:3])]
        return InputChoice(options, not any(scopes[: len(near)]), key.name)

    def _readable(self, facts: Iterable[Fact]) -> list[Fact]:
        readable = []
        for fact in facts:
            if fact not in self._readings:
                readings = with_units(fact, self.vocabulary)
                self._readings[fact] = [
                    f for f in readings if value_of(f, self.vocabulary) is not None
                ]
            readable += self._readings[fact]
        return readable

    def _worst_first(self, facts: list[Fact], keys: Sequence[str]) -> list[Fact]:
        def order(fact: Fact) -> tuple[int, float]:
            value = value_of(fact, self.vocabulary) or 0.0
            is_lower_worse = self.vocabulary.typed[fact.key].worse == "lower"
            return keys.index(fact.key), value if is_lower_worse else -value

        return sorted(facts, key=order)

    def _loose(self, keys: Sequence[str], subject: Subject, near: Sequence[Scope]) -> list[Fact]:
        """Return the numbers that only a printed result could show to be this input."""
        key = self.vocabulary.typed[keys[-1] if len(keys) == 1 else "power"]
        found = []
        for scope in near:
            terms = [f for f in scope if f.key == TERM and not _is_a_constant(f)]
            if key.name == DISTANCE.name:
                terms.sort(key=lambda term: "." in term.text)  # it is most often a whole number
            for term in terms:
                found.append(replace(term, key=key.name, label="a term", stands_for=term))
        for scope in self.narrowest_first(keys, subject, near):
            found += (fact for fact in scope if fact.form is Form.LOOSE)
        # A formula takes no decibels, and a number that it squares may have lost its raised 2.
        readings = [f for f in self._readable(found) if not (f.stands_for and "dB" in f"{f.unit}")]
        return [fact for fact in readings if fact.unit not in ("W", "m") or not fact.stands_for]

    def frequency(self, calculation: Calculation, near: Sequence[Scope]) -> InputChoice:
        """Return the whole range that the narrowest scope gives, or else the band of the mode."""
        subject = calculation.subjects[0]
        for number, scope in enumerate(self.narrowest_first([FREQUENCY.name], subject, near)):
            spans = {}
            for fact in (fact for fact in scope if fact.form > Form.LOOSE):
                span = stated_span(fact.text, fact.unit)
                if span and self._may_transmit_in(subject, span, is_near=number < len(near)):
                    spans[fact] = span
            labelled = {fact: spans[fact] for fact in spans if fact.form is Form.LABELLED}
            if spans := labelled or spans:
                return InputChoice([_frequency_option(calculation, spans)])
        if subject.span is None:
            return InputChoice([calculation.nothing()])
        cell = Written(span_text(subject.span), calculation.rows[0].place)
        cells = {Heading(MODE_BAND, FREQUENCY.name, "MHz"): cell}
        return InputChoice([ReadingOption([cells] * len(calculation.rows))])

    def _may_transmit_in(self, subject: Subject, span: Span, is_near: bool) -> bool:
        """The frequency of one radio must not be given to another, whose own is not stated."""
        if subject.span:
            return overlaps(subject.span, span)
        for other in self.radios:
            is_other_radio = other.technologies and other.technologies != subject.technologies
            if is_other_radio and other.span and overlaps(other.span, span):
                return is_near and not subject.technologies
        return True

    def complete(self, calculation: Calculation, near: Sequence[Scope]) -> None:
        """Add a choice for each input that the calculation does not have."""
        vocabulary, present = self.vocabulary, calculation.keys(0)
        sources = vocabulary.with_role("source")
        if FREQUENCY.name not in present:
            calculation.inputs.append(self.frequency(calculation, near))
        if DISTANCE.name not in present:
            calculation.inputs.append(self.choice(calculation, [DISTANCE.name], near))
        if not present.isdisjoint(key.name for key in vocabulary.with_role("measurement")):
            return
        if present.isdisjoint(key.name for key in sources):
            calculation.inputs.append(self.source_choice(calculation, near))
        if (gain := vocabulary.with_form("gains")).name not in present:
            calculation.inputs.append(self._gain_choice(calculation, gain, near))
        for key in (vocabulary.with_form("tolerance"), *vocabulary.with_role("reduction")):
            if key.name not in present and key.name in self.by_key:
                calculation.inputs.append(self.optional_choice(calculation, key, near))

    def _gain_choice(
        self, calculation: Calculation, gain: Key, near: Sequence[Scope]
    ) -> InputChoice:
        """With no gain anywhere, a power is taken as it stands if that gives the printed result."""
        choice = self.choice(calculation, [gain.name], near)
        results = {CLAIMED + name for name in ("threshold", *lexicon()["results"]["main"])}
        if gain.name in self.by_key or results.isdisjoint(calculation.keys(0)):
            return choice
        cells = {Heading(NO_GAIN, gain.name, "dBi"): Written("0", calculation.rows[0].place)}
        return choice._replace(
            options=[*choice.options, ReadingOption([cells] * len(calculation.rows))]
        )

    def source_choice(self, calculation: Calculation, near: Sequence[Scope]) -> InputChoice:
        """Any kind of power may be the source. A field strength comes with its distance."""
        choice = self.choice(calculation, source_names(self.vocabulary), near)
        options = []
        for option in choice.options:
            needs = [
                name for fact in option.facts for name in self.vocabulary.typed[fact.key].needs
            ]
            partners = [self._partner(name, calculation, near) for name in needs]
            if None not in partners:
                facts = (*option.facts, *filter(None, partners))
                options.append(calculation.option_of(*facts))
        return choice._replace(options=options or [calculation.nothing()])

    def _partner(self, name: str, calculation: Calculation, near: Sequence[Scope]) -> Fact | None:
        scopes = self.narrowest_first([name], calculation.subjects[0], near)
        return next(iter(self._readable(fact for scope in scopes for fact in scope)), None)


def source_names(vocabulary: Vocabulary) -> list[str]:
    """Return the keys that give a power, from the one that says most about its maximum."""
    names = [key.name for key in vocabulary.with_role("source")]
    preferred = [str(name) for name in lexicon()["preferred_powers"] if name in names]
    return preferred + [name for name in names if name not in preferred]


def overlaps(one: Span, other: Span) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def _frequency_option(calculation: Calculation, spans: dict[Fact, Span]) -> ReadingOption:
    hull = reduce(lambda one, other: (min(one[0], other[0]), max(one[1], other[1])), spans.values())
    first = next(iter(spans))
    heading = Heading(first.label or FREQUENCY.name, FREQUENCY.name, "MHz")
    cells = {heading: Written(span_text(hull), first.place)}
    return ReadingOption([cells] * len(calculation.rows), tuple(spans))


def _is_a_constant(term: Fact) -> bool:
    """The limit of an exclusion stands among the terms of its threshold."""
    return "." in term.text and says("exclusion_limit", term.text)


def _distinct(facts: Iterable[Fact]) -> list[Fact]:
    first: dict[tuple[str, str, str | None], Fact] = {}
    for fact in facts:
        first.setdefault((fact.key, fact.text, fact.unit), fact)
    return list(first.values())
