"""Finds the facts in a line: labelled values, worked equations and phrases of a sentence."""

from dataclasses import dataclass
from typing import NamedTuple

from ...base.bands import find_nominal
from ...base.errors import Place
from ...base.units import UNITS
from . import prose_syntax as syntax
from .facts import MAX_LABEL_LENGTH, TERM, Fact, Form, Subject, span_text, stated_span, subject_of
from .headers import CLAIMED, limit_key
from .numbers import Number, clauses_of, numbers_in, tidy_line
from .prose_labels import key_by_rules, read_label, without_signs
from .report_headers import ReportHeaders, guess_key
from .rule_figures import RuleFigures, first_value
from .vocabulary import lexicon, mentions, plain_words, says, technologies

RESULT = f"{CLAIMED}exclusion_value"  # what a result without a unit most often is
_MAX_LABEL_WORDS = 28
# What a formula, which names every input and no result, seems to mean when it is read as a label.
_KEYS_IN_A_FORMULA = (None, f"{CLAIMED}limit", "power", "frequency", "distance")


class LineContext(NamedTuple):
    """Where a line stands in a report, and what the lines above say about it."""

    row: int
    place: Place
    subject: Subject  # of the caption or heading above it
    lead_in: str = ""  # the line that opens a list, as "The limit is:" does


class _UnfinishedEquation(NamedTuple):
    """An equation whose result is yet to come, in a later clause with the same label."""

    label_words: str
    has_root: bool


@dataclass
class ProseReader:
    """Reads the lines of one report, in their order."""

    headers: ReportHeaders
    rule_figures: RuleFigures
    decimal_mark: str
    unfinished_equation: _UnfinishedEquation | None = None

    def facts(self, text: str, context: LineContext) -> list[Fact]:
        """Return the facts in a line. A radio that one clause names is the subject of the next."""
        facts: list[Fact] = []
        for clause in clauses_of(tidy_line(text)):
            reader = _ClauseReader(self, clause, context)
            facts += reader.read()
            context = context._replace(subject=reader.subject)
        return facts


class _ClauseReader:
    """Reads the numbers of one clause from left to right.

    `before` is the text from the last number that was read up to the present one, and `after` the
    text from the present number up to the next.
    """

    def __init__(self, prose: ProseReader, clause: str, context: LineContext) -> None:
        self.prose = prose
        self.headers = prose.headers
        self.rule_figures = prose.rule_figures
        self.clause = clause
        self.context = context
        self.subject = context.subject
        self.facts: list[Fact] = []
        self.previous: Fact | None = None  # the latest value, which the next may restate or limit
        self.equation_label: str | None = None  # while the terms of an equation are being read
        self.read_to = 0  # the end of the last number that was read
        self.label_start = 0  # where the label of the next value may start

    def read(self) -> list[Fact]:
        numbers = numbers_in(self.clause, self.prose.decimal_mark)
        starts = [number.start for number in numbers] + [len(self.clause)]
        for number, next_start in zip(numbers, starts[1:], strict=True):
            before = self.clause[self.read_to : number.start]
            after = self.clause[number.end : next_start]
            if syntax.names_a_radio(before):
                self.subject = subject_of(without_signs(before)).within(self.context.subject)
            if self._is_term(number, before):
                self._read_term(number, before)
                self.read_to = number.end
            elif self._read_value(number, before, after):
                self.read_to = number.end
        if self.equation_label is not None:
            self.prose.unfinished_equation = _UnfinishedEquation(
                plain_words(self.equation_label), syntax.has_root(self.clause)
            )
        return self.facts

    def _add(
        self, key: str, number: Number, label: str, form: Form, is_computed: bool = False
    ) -> Fact:
        unit = number.unit
        if unit == "dB" and key in self.headers.quantities:
            # A bare dB beside a gain is dBi, and beside a power dBm.
            dimension = self.headers.quantities[key].dimension
            unit = lexicon()["bare_units"].get(dimension, [unit])[0]
        subject = self.subject
        if key == "frequency":
            subject = subject._replace(span=stated_span(number.text, unit))
            if form > Form.LOOSE and not self.context.subject.span:
                self.subject = subject  # what follows in the clause is about this frequency
        label = without_signs(label)[-MAX_LABEL_LENGTH:]
        row, place = self.context.row, self.context.place
        fact = Fact(key, number.text, unit, label, form, subject, row, place, is_computed)
        self.facts.append(fact)
        return fact

    def _is_term(self, number: Number, before: str) -> bool:
        """Tell whether a number is a term of an equation, and not a value by itself."""
        if not syntax.may_be_in_equation(self.clause, number):
            return False
        previous = self.previous
        if previous and before.strip() == "/" and _dimension_of(previous) == number.dimension:
            return False  # the same value in another unit
        if not before and self.equation_label is not None:
            return True  # it is subtracted, and the minus was read as its sign
        return syntax.is_operand(self.clause, number, before, is_first=self.read_to == 0)

    def _read_term(self, number: Number, before: str) -> None:
        if self.equation_label is None:
            left_side, _, _ = self.clause[self.label_start : number.start].partition("=")
            if self.previous and not left_side.strip():
                left_side = self.previous.label  # as in G = 3 dBi = 10^(3/10) = 2
            self.equation_label = left_side
        self.previous = None
        if number.unit:
            key = guess_key("", number.unit).key
            if key and not key.startswith(CLAIMED):
                self._add(key, number, "a term", Form.PHRASE)
        elif syntax.is_alone_under_root(self.clause, number, before):
            self._add("frequency", number, "a root", Form.PHRASE)
        else:
            self._add(TERM, number, self.equation_label, Form.LOOSE)

    def _read_value(self, number: Number, before: str, after: str) -> bool:
        """Read a number that is no term, and tell whether it was taken as a quantity."""
        previous = self.previous
        if self.equation_label is not None and syntax.follows_equals_sign(before):
            self._end_equation(number, self.equation_label, after)
        elif previous and _restates(previous, number, before):
            self.previous = self._add(
                previous.key, number, previous.label, previous.form, previous.is_computed
            )
        elif previous and (key := _key_as_limit_of(previous, number, before)):
            self._read_limit(key, number, previous)
        elif previous and (key := self._key_as_distance_of(previous, number)):
            self._add(key, number, "at", Form.LABELLED)
        elif label := self._label_of(number, before):
            fact = self._read_labelled(number, label, after)
            if fact is None and not number.unit:
                return False
            self.previous = fact
        elif syntax.is_ratio(number, before, after):
            self.previous = self._add(f"{CLAIMED}ratio", number, "ratio", Form.PHRASE)
        elif number.unit:
            self.previous = self._read_phrase(number, before, after)
            return True  # it had no label, so the same words may yet label a later number
        else:
            return False
        self.label_start = number.end
        return True

    def _end_equation(self, result: Number, label: str, after: str) -> None:
        self.equation_label = None
        self.previous = self._read_result(result, label, after, syntax.has_root(self.clause))
        if self.previous and not self.previous.key.startswith(CLAIMED):
            # These terms derive an input, and are none themselves.
            self.facts = [fact for fact in self.facts if fact.key != TERM]

    def _read_result(self, number: Number, label: str, after: str, has_root: bool) -> Fact | None:
        """Read the number that ends an equation."""
        expression = self.clause[self.label_start : number.start]
        if not number.unit and syntax.is_addition(expression):
            return None  # a sum, which is read with the other sums
        bare_limit = self._bare_limit_after(number, after)
        if bare_limit and has_root:
            number = number._replace(unit=None)
            return self._add(RESULT, number, label, Form.LABELLED, is_computed=True)
        key, unit = read_label(label, number.unit, self.context.lead_in, self.headers)
        if unit is None and key in _KEYS_IN_A_FORMULA:
            is_plain = has_root or (bare_limit and self.rule_figures.contains(bare_limit))
            form = Form.LABELLED if is_plain else Form.LOOSE
            return self._add(RESULT, number, label, form, is_computed=True)
        if not key:
            return None
        if key == "gain" and unit is None and syntax.converts_decibels(expression):
            unit = "numeric"
        elif key == "distance":
            key = f"{CLAIMED}min_distance"
        elif key == "power" and has_root:
            key = f"{CLAIMED}threshold"
        return self._add(key, number._replace(unit=unit), label, Form.LABELLED, is_computed=True)

    def _bare_limit_after(self, result: Number, after: str) -> Number | None:
        """Return the limit without a unit that follows a result, as in "= 0.6 < 3.0"."""
        later_numbers = numbers_in(self.clause[result.end :])
        if later_numbers and not later_numbers[0].unit and syntax.is_upper_bound(after):
            return later_numbers[0]
        return None

    def _read_limit(self, key: str, limit: Number, value: Fact) -> None:
        if limit.unit:
            form = Form.LABELLED if self.rule_figures.contains(limit) else Form.PHRASE
            # The limit may be given again in another unit.
            self.previous = self._add(key, limit, "limit", max(form, value.form))
            return
        self.previous = None
        # Any other is the limit of a ratio, or one that has lost its unit.
        if says("exclusion_limit", limit.text):
            self._add(key, limit, "limit", Form.PHRASE)

    def _key_as_distance_of(self, value: Fact, number: Number) -> str | None:
        """Return the key of a distance that belongs to the value, as in "95 dBuV/m at 3 m"."""
        key = self.headers.inputs.get(value.key)
        if key and key.needs and number.dimension == "distance":
            return key.needs[0]
        return None

    def _label_of(self, number: Number, before: str) -> str | None:
        """Return the words that label the number, if a sign, a gap or their unit follows them."""
        if not syntax.follows_label(number, before):
            return None
        label = before
        if not plain_words(label):
            label = self.clause[self.label_start : number.start]
        if not plain_words(label) and self.previous:
            label = self.previous.label
        if not plain_words(label) or len(label.split()) > _MAX_LABEL_WORDS:
            return None
        return label

    def _read_labelled(self, number: Number, label: str, after: str) -> Fact | None:
        equation = self.prose.unfinished_equation
        if equation and plain_words(label) == equation.label_words:
            self.prose.unfinished_equation = None
            return self._read_result(number, label, after, equation.has_root)
        key, unit = read_label(label, number.unit, self.context.lead_in, self.headers)
        if key is None:
            return None
        suggested_key = self.headers.guess(label, unit).key
        if suggested_key == f"{CLAIMED}min_distance" and not self.rule_figures.contains(number):
            key = suggested_key
        if suggested_key == f"{CLAIMED}threshold" and self.rule_figures.contains(number):
            key = suggested_key  # Pmax is a power in one report, and the limit in another
        quantity = number._replace(unit=unit)
        if key == "distance" and self._is_scope_of_a_rule(number, label):
            return self._add(key, quantity, label, Form.LOOSE)
        if unit and not self._says_what_it_labels(label, unit):
            return self._read_phrase(quantity, label, after)
        if key == "frequency" and unit and self.rule_figures.is_range_of_a_rule(quantity):
            return None
        return self._add(key, quantity, label, Form.LABELLED)

    def _says_what_it_labels(self, label: str, unit: str) -> bool:
        """Tell whether a label names a quantity of this unit, or a radio."""
        if self.headers.guess(f"{self.context.lead_in} {label}", unit).is_supported:
            return True
        return bool(technologies(label) or key_by_rules(label, unit, self.headers))

    def _read_phrase(self, number: Number, before: str, after: str) -> Fact | None:
        """Read a number in a sentence by its unit and the words around it."""
        label = syntax.words_around(before, after)
        key, is_supported = guess_key(label, number.unit)
        if key is None or mentions(before, "revised"):
            return None
        is_bound = syntax.is_upper_bound(before) or syntax.is_lower_bound(before)
        if key == "frequency":
            if is_bound or self.rule_figures.is_range_of_a_rule(number):
                return None
            return self._read_frequency(number, label, after, is_supported)
        form = Form.PHRASE if is_supported else Form.LOOSE
        if number.dimension == "distance":
            if self._is_scope_of_a_rule(number, before) or syntax.is_upper_bound(before):
                form = Form.LOOSE
        elif is_bound and self.rule_figures.contains(number):
            key = limit_key(number.dimension)
            return self._add(key, number, label, Form.LOOSE) if key else None
        elif number.unit in ("dBm", "mW"):
            form = Form.PHRASE
        return self._add(key, number, label, form)

    def _read_frequency(self, number: Number, label: str, after: str, is_supported: bool) -> Fact:
        """Read a frequency in a sentence. `is_supported` tells whether a word calls it one."""
        if self.rule_figures.contains(number) and not self.subject.is_named:
            return self._add("frequency", number, label, Form.LOOSE)
        if syntax.may_name_a_band(number, after):
            band = find_nominal(f"{number.text} {number.unit}")
            if band:
                number = number._replace(text=span_text(band), unit="MHz")
        is_carrier = first_value(number) > float(lexicon()["widest_channel_mhz"])
        form = Form.PHRASE if is_carrier or is_supported else Form.LOOSE
        return self._add("frequency", number, label, form)

    def _is_scope_of_a_rule(self, distance: Number, before: str) -> bool:
        """Tell whether a distance says where a rule applies.

        In "at distances 50 mm", a font has lost the sign for "at most".
        """
        return self.rule_figures.contains(distance) and mentions(before, "scope_of_a_rule")


def _dimension_of(fact: Fact) -> str | None:
    return UNITS[fact.unit].dimension if fact.unit else None


def _restates(value: Fact, number: Number, before: str) -> bool:
    """Tell whether a number repeats a value, as in "2.88 dBm (1.94 mW)", or is next in its list."""
    if not number.unit or number.dimension != _dimension_of(value):
        return False
    return syntax.joins_equal_values(before)


def _key_as_limit_of(value: Fact, number: Number, before: str) -> str | None:
    """Return the key of a number that is the limit of a value, as in "0.2 mW/cm2 < 1 mW/cm2"."""
    dimension = number.dimension or "number"
    value_dimension = _dimension_of(value) or "number"
    if dimension == value_dimension and syntax.is_upper_bound(before):
        return limit_key(dimension)
    return None
