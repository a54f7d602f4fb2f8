"""Takes each input that a row lacks from the narrowest part of the report that has it.

A *scope* is the facts of one such part. `near` always has the scopes around a calculation, from
the narrowest on: for example its line, its section and its passage.
"""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from ...base.bands import Span
from ...base.errors import BadValueError
from ...base.fields import PLUS_MINUS
from ...base.typed_numbers import Notation
from ...model.keys import DISTANCE, FREQUENCY, Key, Vocabulary
from ..columns.cells import Heading
from ..recognise.cell_syntax import read_loosely
from ..recognise.column_units import bare_units
from ..recognise.facts import TERM, Fact, Form, Subject, span_text, stated_span
from ..recognise.headers import CLAIMED
from ..recognise.vocabulary import lexicon, says
from .choices import Calculation, InputChoice, ReadingOption
from .frequency_spans import covering_span, overlaps
from .transmitters import Written

Scope = Sequence[Fact]
_MAX_CANDIDATES = 8
_MAX_OPTIONAL_CANDIDATES = 3
# The labels of values that the report does not state.
MODE_BAND = "the band of its mode"
NO_GAIN = "assumed, since the report states none"


@lru_cache(maxsize=16384)
def value_of(fact: Fact, vocabulary: Vocabulary) -> float | None:
    """Return an input in its base unit, with its tolerance, or None if it cannot be read."""
    with suppress(BadValueError):
        key = vocabulary.typed[fact.key]
        values = read_loosely(key, fact.text, fact.unit, "", Notation()).cell.values
        if key.name in values:
            return values[key.name] * values.get(PLUS_MINUS, 1.0)
    return None


def in_each_unit(fact: Fact, vocabulary: Vocabulary) -> list[Fact]:
    """Return a fact in each unit that it may be in."""
    if fact.unit or fact.text[-1:].isalpha():
        return [fact]
    dimension: str | None
    if fact.key in vocabulary.typed:
        dimension = vocabulary.typed[fact.key].dimension
    else:
        dimension = vocabulary.dimension_of(fact.key.removeprefix(CLAIMED))
    readings = [replace(fact, unit=unit) for unit in bare_units(dimension)]
    return readings or [fact]


def source_names(vocabulary: Vocabulary) -> list[str]:
    """Return the keys that give a power, from the one that says most about its maximum."""
    names = [key.name for key in vocabulary.with_role("source")]
    preferred = [str(name) for name in lexicon()["preferred_powers"] if name in names]
    return preferred + [name for name in names if name not in preferred]


class Scopes:
    """All the facts of a report that are outside its rows of results."""

    def __init__(self, facts: Iterable[Fact], vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.radios: list[Subject] = []  # of every row of results
        self._facts_by_key: dict[str, list[Fact]] = {}
        for fact in facts:
            self._facts_by_key.setdefault(fact.key, []).append(fact)
        self._readings_by_fact: dict[Fact, list[Fact]] = {}

    def facts_with_keys(self, keys: Iterable[str]) -> list[Fact]:
        facts: list[Fact] = []
        for key in keys:
            facts += self._facts_by_key.get(key, ())
        return facts

    def add_missing_inputs(self, calculation: Calculation, near: Sequence[Scope]) -> None:
        """Add a choice for each input that the calculation does not have."""
        vocabulary = self.vocabulary
        present_keys = calculation.possible_keys()
        if FREQUENCY.name not in present_keys:
            calculation.inputs.append(InputChoice([self._frequency_option(calculation, near)]))
        if DISTANCE.name not in present_keys:
            calculation.inputs.append(self._input_choice(calculation, [DISTANCE.name], near))
        if any(key.name in present_keys for key in vocabulary.with_role("measurement")):
            return
        if not any(key.name in present_keys for key in vocabulary.with_role("source")):
            calculation.inputs.append(self._power_choice(calculation, near))
        gain = vocabulary.with_form("gains")
        if gain.name not in present_keys:
            calculation.inputs.append(self._gain_choice(calculation, gain, near))
        for key in (vocabulary.with_form("tolerance"), *vocabulary.with_role("reduction")):
            if key.name not in present_keys and key.name in self._facts_by_key:
                calculation.inputs.append(self._optional_choice(calculation, key, near))

    def _narrowest_first(
        self, keys: Collection[str], subject: Subject, near: Sequence[Scope]
    ) -> list[list[Fact]]:
        """Return the facts with these keys that may be about a radio, scope by scope.

        After the near scopes come the facts with the radio's label, those that name a radio like
        it, and those of the whole report.
        """
        scopes = [_facts_about(subject, keys, scope) for scope in near]
        in_report = _facts_about(subject, keys, self.facts_with_keys(keys))
        scopes.append([fact for fact in in_report if subject.has_label_of(fact.subject)])
        if subject.is_named:
            scopes.append([fact for fact in in_report if fact.subject.is_named])
        scopes.append(in_report)
        return scopes

    def _input_choice(
        self, calculation: Calculation, keys: Sequence[str], near: Sequence[Scope]
    ) -> InputChoice:
        """Return the values that an input may have. `keys` give it, the preferred one first."""
        name = keys[0] if len(keys) == 1 else "power"  # only a power has several keys
        scopes = self._narrowest_first(keys, calculation.subjects[0], near)
        candidates: list[Fact] = []
        likeliest: list[Fact] = []  # of the first scope that states the input
        labelled: list[Fact] = []
        for scope in scopes:
            stated = self._readings_of(fact for fact in scope if fact.form > Form.LOOSE)
            stated = self._worst_first(stated, keys)
            labelled = [fact for fact in stated if fact.form is Form.LABELLED]
            if not likeliest:
                likeliest = labelled or stated
            candidates += labelled + stated
            if labelled:
                break
        options = []
        if not candidates:
            options.append(calculation.empty_option())
        if not labelled:
            candidates += self._loose_candidates(self.vocabulary.typed[name], near, scopes)
        options += map(calculation.option_of, _distinct(candidates)[:_MAX_CANDIDATES])
        return InputChoice(options, _agree_with_first(likeliest), name)

    def _optional_choice(
        self, calculation: Calculation, key: Key, near: Sequence[Scope]
    ) -> InputChoice:
        """Offer a tolerance, a loss or a duty cycle. It applies only if a result shows it."""
        scopes = self._narrowest_first([key.name], calculation.subjects[0], near)
        candidates = _distinct(self._readings_of(chain.from_iterable(scopes)))
        options = [calculation.empty_option()]
        options += map(calculation.option_of, candidates[:_MAX_OPTIONAL_CANDIDATES])
        is_stated_near = any(scopes[: len(near)])
        return InputChoice(options, is_clear=not is_stated_near, subject=key.name)

    def _readings_of(self, facts: Iterable[Fact]) -> list[Fact]:
        """Return each fact in each unit in which it can be read."""
        readings = []
        for fact in facts:
            if fact not in self._readings_by_fact:
                in_units = in_each_unit(fact, self.vocabulary)
                self._readings_by_fact[fact] = list(filter(self._is_readable, in_units))
            readings += self._readings_by_fact[fact]
        return readings

    def _is_readable(self, fact: Fact) -> bool:
        return value_of(fact, self.vocabulary) is not None

    def _worst_first(self, facts: list[Fact], keys: Sequence[str]) -> list[Fact]:
        """Sort facts in the order of their keys, and then from the most exposure to the least."""

        def rank(fact: Fact) -> tuple[int, float]:
            value = value_of(fact, self.vocabulary) or 0.0
            is_lower_worse = self.vocabulary.typed[fact.key].worse == "lower"
            return keys.index(fact.key), value if is_lower_worse else -value

        return sorted(facts, key=rank)

    def _loose_candidates(
        self, key: Key, near: Sequence[Scope], scopes: Sequence[Scope]
    ) -> list[Fact]:
        """Return the numbers that only a reported result could show to be this input.

        They are the terms of the equations in `near`, and the loose facts in `scopes`.
        """
        facts = []
        for scope in near:
            terms = [fact for fact in scope if fact.key == TERM and not _is_exclusion_limit(fact)]
            if key.name == DISTANCE.name:
                terms.sort(key=lambda term: "." in term.text)  # it is most often a whole number
            for term in terms:
                facts.append(replace(term, key=key.name, label="a term", stands_for=term))
        for scope in scopes:
            facts += [fact for fact in scope if fact.form is Form.LOOSE]
        return [fact for fact in self._readings_of(facts) if not _is_term_in_unlikely_unit(fact)]

    def _frequency_option(self, calculation: Calculation, near: Sequence[Scope]) -> ReadingOption:
        """Return the whole range that the narrowest scope gives, or else the band of the mode."""
        subject = calculation.subjects[0]
        for index, scope in enumerate(self._narrowest_first([FREQUENCY.name], subject, near)):
            if spans := self._spans_in(scope, subject, is_near=index < len(near)):
                facts = list(spans)
                heading = Heading(facts[0].label or FREQUENCY.name, FREQUENCY.name, "MHz")
                cell = Written(span_text(covering_span(spans.values())), facts[0].place)
                return calculation.constant_option({heading: cell}, facts)
        if subject.span is None:
            return calculation.empty_option()
        cell = Written(span_text(subject.span), calculation.rows[0].place)
        return calculation.constant_option({Heading(MODE_BAND, FREQUENCY.name, "MHz"): cell})

    def _spans_in(self, scope: Scope, subject: Subject, is_near: bool) -> dict[Fact, Span]:
        """Return the frequencies that a scope gives a radio: the labelled ones, if it has any."""
        spans = {}
        for fact in scope:
            if fact.form is Form.LOOSE:
                continue
            span = stated_span(fact.text, fact.unit)
            if span and self._may_transmit_in(subject, span, is_near):
                spans[fact] = span
        labelled = {fact: span for fact, span in spans.items() if fact.form is Form.LABELLED}
        return labelled or spans

    def _may_transmit_in(self, subject: Subject, span: Span, is_near: bool) -> bool:
        """Tell whether a frequency may be this radio's. That of another must not be given to it."""
        if subject.span:
            return overlaps(subject.span, span)
        for other in self.radios:
            is_other_radio = other.technologies and other.technologies != subject.technologies
            if is_other_radio and other.span and overlaps(other.span, span):
                return is_near and not subject.technologies
        return True

    def _gain_choice(
        self, calculation: Calculation, gain: Key, near: Sequence[Scope]
    ) -> InputChoice:
        """Return the possible gains. With none anywhere, 0 dBi may give the reported result."""
        choice = self._input_choice(calculation, [gain.name], near)
        result_keys = {CLAIMED + name for name in ("threshold", *lexicon()["results"]["main"])}
        if gain.name in self._facts_by_key or result_keys.isdisjoint(calculation.possible_keys()):
            return choice
        cell = Written("0", calculation.rows[0].place)
        no_gain = calculation.constant_option({Heading(NO_GAIN, gain.name, "dBi"): cell})
        return choice._replace(options=[*choice.options, no_gain])

    def _power_choice(self, calculation: Calculation, near: Sequence[Scope]) -> InputChoice:
        """Return the possible powers, of any kind. A field strength comes with its distance."""
        choice = self._input_choice(calculation, source_names(self.vocabulary), near)
        options = []
        for option in choice.options:
            needed_facts = self._facts_needed_by(option, calculation.subjects[0], near)
            if needed_facts is not None:
                options.append(calculation.option_of(*option.facts, *needed_facts))
        return choice._replace(options=options or [calculation.empty_option()])

    def _facts_needed_by(
        self, option: ReadingOption, subject: Subject, near: Sequence[Scope]
    ) -> list[Fact] | None:
        """Return a fact for each key that must go with an option, or None if one is missing."""
        needed_facts = []
        for fact in option.facts:
            for key in self.vocabulary.typed[fact.key].needs:
                scopes = self._narrowest_first([key], subject, near)
                readings = self._readings_of(chain.from_iterable(scopes))
                if not readings:
                    return None
                needed_facts.append(readings[0])
        return needed_facts


def _facts_about(subject: Subject, keys: Collection[str], facts: Iterable[Fact]) -> list[Fact]:
    return [fact for fact in facts if fact.key in keys and subject.may_be(fact.subject)]


def _agree_with_first(facts: Sequence[Fact]) -> bool:
    """Tell whether all facts that have the key of the first one have its value too."""
    if not facts:
        return True
    first = facts[0]
    return all(first.restates(fact) for fact in facts if fact.key == first.key)


def _is_exclusion_limit(term: Fact) -> bool:
    """Tell whether a term is the limit of a SAR test exclusion, as in the threshold's formula."""
    return "." in term.text and says("exclusion_limit", term.text)


def _is_term_in_unlikely_unit(fact: Fact) -> bool:
    """Tell whether a term of an equation is read in a unit that such a formula does not take."""
    if fact.stands_for is None or fact.unit is None:
        return False
    # A formula takes no decibels, and a number that it squares may have lost its raised 2.
    return "dB" in fact.unit or fact.unit in ("W", "m")


def _distinct(facts: Iterable[Fact]) -> list[Fact]:
    """Return the first of the facts that have the same key, text and unit."""
    first_by_value: dict[object, Fact] = {}
    for fact in facts:
        first_by_value.setdefault((fact.key, fact.text, fact.unit), fact)
    return list(first_by_value.values())
