"""Finds the facts in a line: labelled values, worked equations and phrases of a sentence."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from ...base.bands import find_nominal
from ...base.errors import Place
from ...base.units import UNITS, convert, find_unit, units_of
from .facts import TERM, Fact, Form, Subject, span_text, stated_span, subject_of
from .headers import CLAIMED, header_readings
from .numbers import GAP, Number, clauses_of, numbers_in, tidy_line
from .report_headers import ReportHeaders
from .vocabulary import lexicon, mentions, plain_words, says, technologies, word_list

RESULT = f"{CLAIMED}exclusion_value"  # what a result without a unit most often is
_WORDS_BEFORE, _WORDS_AFTER = 8, 4
_LONGEST_LABEL = 14  # words
_WIDEST_BAND = 20  # times its lower end
_SIGN = r"[-+*/x×·∙•ꞏ÷^]"
_ROOT = r"(?:√|(?i:sqrt|sqr|log\w*))"
_OPERATOR_BEFORE = re.compile(rf"(?:(?:^|[\d)\]π²]|\b[A-Za-z]{{1,2}}) *{_SIGN}|{_ROOT})[ (\[]*$")
_OPERATOR_AFTER = re.compile(
    rf"[ )\]²π]*(?:{_SIGN}[ (\[]*(?:[-\d.π]|{_ROOT}|pi\b|(?<=[*x×] )[A-Z]\b)|{_ROOT})"
    r"|[)\]]*π|[-+]\d|\^"
)
_ROOT_BEFORE = re.compile(r"(?:√|(?i:sqrt|sqr))[ (\[]*$")


class LineContext(NamedTuple):
    row: int
    place: Place
    subject: Subject  # of the caption or heading above it
    lead_in: str = ""  # the line that opens a list, as "The limit is:" does


@dataclass
class ProseReader:
    known: ReportHeaders
    rule_figures: Collection[float]  # every number in the rules that the report cites
    decimal_mark: str
    # An equation that has no value yet: its label, and whether it has a root.
    unfinished: tuple[str, bool] = ("", False)

    def facts(self, text: str, context: LineContext) -> list[Fact]:
        facts: list[Fact] = []
        subject = context.subject
        for clause in clauses_of(tidy_line(text)):
            reader = _ClauseReader(self, clause, context._replace(subject=subject))
            facts += reader.read()
            subject = reader.subject
        return facts

    def is_in_the_rules(self, number: Number) -> bool:
        """Whether the cited rules have this number, or both ends of this range, in some unit."""
        units = [
            unit for unit in units_of(number.dimension or "number") if not UNITS[unit].decibels
        ]
        for end in numbers_in(number.text.replace("~", " ; ")):
            unit = end.unit or number.unit or ""
            if not re.fullmatch(r"[\d.]+", end.text) or end.text.count(".") > 1:
                return False
            values = (float(f"{convert(float(end.text), unit, other):.6g}") for other in units)
            if not any(value in self.rule_figures for value in values):
                return False
        return True


class _ClauseReader:
    def __init__(self, prose: ProseReader, clause: str, context: LineContext) -> None:
        self.prose, self.known, self.clause, self.context = prose, prose.known, clause, context
        self.subject = context.subject
        self.found: list[Fact] = []
        self.last: Fact | None = None  # the latest value, which the next may restate or limit
        self.equation_label: str | None = None  # while the terms of an equation are being read
        self.read_to = 0  # the end of the last number that was taken
        self.label_start = 0

    def read(self) -> list[Fact]:
        numbers = numbers_in(self.clause, self.prose.decimal_mark)
        for number, following in zip(numbers, [*numbers[1:], None], strict=False):
            before = self.clause[self.read_to : number.start]
            after = self.clause[number.end : following.start if following else None]
            if technologies(before) or re.search(r"\d ?G\b", before):
                self.subject = subject_of(_without_signs(before)).within(self.context.subject)
            if self._is_term(number, before):
                self._read_term(number, before)
            elif not self._read_value(number, before, after):
                continue
            self.read_to = number.end
        if self.equation_label is not None:
            self.prose.unfinished = plain_words(self.equation_label), self._has_root
        return self.found

    @property
    def _has_root(self) -> bool:
        return bool(re.search("√|(?i:sqr)", self.clause))

    def _is_term(self, number: Number, before: str) -> bool:
        if "=" not in self.clause and not _ROOT_BEFORE.search(self.clause[: number.start]):
            return False
        if self.last and before.strip() == "/" and self._dimension(self.last) == number.dimension:
            return False  # the same value in another unit
        is_after_operator = _OPERATOR_BEFORE.search(before) and (self.read_to or before.strip("- "))
        is_subtracted = not before and self.equation_label is not None
        return bool(
            is_after_operator or is_subtracted or _OPERATOR_AFTER.match(self.clause, number.end)
        )

    def _read_term(self, number: Number, before: str) -> None:
        if self.equation_label is None:
            self.equation_label = self.clause[self.label_start : number.start].partition("=")[0]
            if self.last and not self.equation_label.strip():
                self.equation_label = self.last.label  # as in G = 3 dBi = 10^(3/10) = 2
        self.last = None
        is_alone_under_root = _ROOT_BEFORE.search(before) and not re.match(
            r" ?[*x×]", self.clause[number.end :]
        )
        if is_alone_under_root and not number.unit:
            self._add("frequency", number, "a root", Form.PHRASE)
        elif not number.unit:
            self._add(TERM, number, self.equation_label, Form.LOOSE)
        elif (key := self.known.guess("", number.unit)[0]) and not key.startswith(CLAIMED):
            self._add(key, number, "a term", Form.PHRASE)

    def _read_value(self, number: Number, before: str, after: str) -> bool:
        """Return whether the number was taken as a quantity."""
        if self.equation_label is not None and re.search(r"[=≈][ (\[]*$", before):
            left_side, self.equation_label = self.equation_label, None
            self.last = self._result_of_equation(number, left_side, after, self._has_root)
            if self.last and not self.last.key.startswith(CLAIMED):
                # These terms derive an input, and are none themselves.
                self.found = [fact for fact in self.found if fact.key != TERM]
        elif self.last and self._restates(self.last, number, before):
            last = self.last
            self.last = self._add(last.key, number, last.label, last.form, last.is_computed)
        elif self.last and _is_upper_bound(before) and self._add_limit(self.last, number):
            # The limit may be given again in another unit.
            self.last = self.found[-1] if number.unit else None
        elif self.last and self._needs_a_distance(self.last) and number.dimension == "distance":
            self._add(self.known.inputs[self.last.key].needs[0], number, "at", Form.LABELLED)
        elif label := self._label(number, before):
            unfinished, has_root = self.prose.unfinished
            if plain_words(label) == unfinished:
                self.prose.unfinished = "", False
                fact = self._result_of_equation(number, label, after, has_root)
            else:
                fact = self._labelled(number, label, after)
            if fact is None and not number.unit:
                return False
            self.last = fact
        elif _is_a_ratio(number, before, after):
            self.last = self._add(f"{CLAIMED}ratio", number, "ratio", Form.PHRASE)
        elif number.unit:
            self.last = self._phrase(number, before, after)
            return True
        else:
            return False
        self.label_start = number.end
        return True

    def _add(
        self, key: str, number: Number, label: str, form: Form, is_computed: bool = False
    ) -> Fact:
        unit = number.unit
        if unit == "dB" and key in self.known.quantities:
            # A bare dB beside a gain is dBi, and beside a power dBm.
            dimension = self.known.quantities[key].dimension
            unit = lexicon()["bare_units"].get(dimension, [unit])[0]
        row, place = self.context.row, self.context.place
        label = _without_signs(label)[-100:]
        subject = self.subject
        if key == "frequency":
            subject = subject._replace(span=stated_span(number.text, unit))
            if form > Form.LOOSE and not self.context.subject.span:
                self.subject = subject  # what follows in the clause is about this frequency
        fact = Fact(key, number.text, unit, label, form, subject, row, place, is_computed)
        self.found.append(fact)
        return fact

    @staticmethod
    def _dimension(fact: Fact) -> str | None:
        return UNITS[fact.unit].dimension if fact.unit else None

    def _needs_a_distance(self, fact: Fact) -> bool:
        return fact.key in self.known.inputs and bool(self.known.inputs[fact.key].needs)

    def _restates(self, last: Fact, number: Number, before: str) -> bool:
        """As in 2.88 dBm (1.94 mW), or as the next of a list."""
        words = plain_words(before)
        if re.search("[<>≤≥:]", before) or (words and words not in word_list("same_value")):
            return False
        return bool(number.unit) and self._dimension(last) == number.dimension

    def _add_limit(self, value: Fact, number: Number) -> bool:
        dimension = number.dimension or "number"
        if dimension != (self._dimension(value) or "number"):
            return False
        if (name := lexicon()["limits"].get(dimension)) is None:
            return False
        if not number.unit and not says("exclusion_limit", number.text):
            return True  # it is the limit of a ratio, or one that has lost its unit
        form = Form.LABELLED if self.prose.is_in_the_rules(number) else Form.PHRASE
        self._add(
            CLAIMED + name, number, "limit", max(form, value.form) if number.unit else Form.PHRASE
        )
        return True

    def _result_of_equation(
        self, number: Number, label: str, after: str, has_root: bool
    ) -> Fact | None:
        expression = self.clause[self.label_start : number.start]
        if "+" in expression and not number.unit and not re.search(_ROOT, expression):
            return None  # a sum, which is read with the other sums
        rest = self.clause[number.end :]
        limits = numbers_in(rest)
        has_bare_limit = bool(limits) and not limits[0].unit and _is_upper_bound(after)
        if has_bare_limit and has_root:
            return self._add(RESULT, number._replace(unit=None), label, Form.LABELLED, True)
        key, unit = self._role(label, number.unit)
        if unit is None and key in (None, f"{CLAIMED}limit", "power", "frequency", "distance"):
            # Its label is the formula, which names every input and no result.
            is_plain = has_root or (has_bare_limit and self.prose.is_in_the_rules(limits[0]))
            return self._add(RESULT, number, label, Form.LABELLED if is_plain else Form.LOOSE, True)
        if key == "gain" and unit is None and re.search(r"\^|anti", expression):
            unit = "numeric"  # it was worked out from decibels
        if key == "distance":
            key = f"{CLAIMED}min_distance"
        if key == "power" and has_root:
            key = f"{CLAIMED}threshold"
        return (
            self._add(key, number._replace(unit=unit), label, Form.LABELLED, True) if key else None
        )

    def _label(self, number: Number, before: str) -> str | None:
        """Return the words that label the number, if a sign, a gap or their unit follows them."""
        has_sign = re.search(r"[:=≈][ (\[]*[≥>]? *$", before) or before.endswith(GAP)
        bracketed = re.search(r"\(([^()]+)\) $", before)
        if not (has_sign or (bracketed and find_unit(bracketed[1]) and not number.unit)):
            return None
        label = before if plain_words(before) else self.clause[self.label_start : number.start]
        if not plain_words(label) and self.last:
            label = self.last.label
        return label if len(label.split()) <= 2 * _LONGEST_LABEL and plain_words(label) else None

    def _labelled(self, number: Number, label: str, after: str) -> Fact | None:
        key, unit = self._role(label, number.unit)
        if key is None:
            return None
        suggested = self.known.guess(self.known.words_of(label), unit)[0]
        if suggested == f"{CLAIMED}min_distance" and not self.prose.is_in_the_rules(number):
            key = suggested
        if suggested == f"{CLAIMED}threshold" and self.prose.is_in_the_rules(number):
            key = suggested  # Pmax is a power in one report, and the limit in another
        words = self.known.words_of(f"{self.context.lead_in} {label}")
        is_borne_out = not unit or self.known.guess(words, unit)[1]
        is_about_a_radio = bool(technologies(label))
        if key == "distance" and self._is_reach_of_a_rule(number, label):
            return self._add(key, number._replace(unit=unit), label, Form.LOOSE)
        if not is_borne_out and not is_about_a_radio and not self._by_rules(label, unit):
            return self._phrase(number._replace(unit=unit), label, after)
        if key == "frequency" and unit and self._is_range_of_a_rule(number._replace(unit=unit)):
            return None
        return self._add(key, number._replace(unit=unit), label, Form.LABELLED)

    def _by_rules(self, label: str, unit: str | None) -> str | None:
        words = label if unit is None or f"({unit})" in label else f"{label} ({unit})"
        meaning = self.known.by_rules(words)
        key = meaning.key or ""
        if key == f"{CLAIMED}limit" and unit:
            name = lexicon()["limits"].get(UNITS[unit].dimension)
            return CLAIMED + name if name else None
        if key in self.known.quantities and unit not in (None, "dB"):
            return key if self.known.quantities[key].dimension == UNITS[unit].dimension else None
        dimension = self.known.vocabulary.dimension_of(key.removeprefix(CLAIMED))
        if key.startswith(CLAIMED) and unit and dimension not in (None, UNITS[unit].dimension):
            return None
        return key if key in self.known.quantities or key.startswith(CLAIMED) else None

    def _role(self, label: str, unit: str | None) -> tuple[str | None, str | None]:
        """Return the key and the unit of a labelled number. The nearest label is asked first."""
        sides = [side for side in re.split(r"[=≈]", label) if plain_words(side)]
        parts = [part for part in (sides or [""])[0].split(":") if plain_words(part)]
        nearest = _without_signs(parts[-1] if parts else "")
        if self.context.lead_in and unit and not mentions(label, "quantity_names"):
            listed = self.known.guess(self.known.words_of(self.context.lead_in), unit)
            if listed[1] and listed[0]:
                return listed[0], unit
        words, spelling = next(header_readings(nearest), (nearest, None))
        stated = find_unit(spelling) if spelling and spelling not in "SsGgM" else None
        if stated is None or (unit and UNITS[stated].dimension != UNITS[unit].dimension):
            words = nearest
        unit = unit or stated
        if unit is None and "numeric" in self.known.words_of(nearest).split():
            unit = "numeric"
        if unit and self._is_something_else(words, unit):
            return None, unit
        if key := self._by_rules(words.strip(), unit):
            return key, unit
        if unit is None and len(words.split()) > _WORDS_BEFORE:
            return None, None
        key, is_borne_out = self.known.guess(self.known.words_of(words), unit)
        if not is_borne_out and unit:
            key = self.known.guess(self.known.words_of(label), unit)[0]
        return key, unit

    def _is_something_else(self, words: str, unit: str) -> bool:
        return self.known.guess(self.known.words_of(words), unit) == (None, True)

    def _phrase(self, number: Number, before: str, after: str) -> Fact | None:
        words = plain_words(before.rpartition(":")[2] or before).split()[-_WORDS_BEFORE:]
        trailing = []
        for word in plain_words(re.split(r"[,.;:=<≤(]", after)[0]).split()[:_WORDS_AFTER]:
            if word in word_list("end_of_label") or re.search("[:=]", after):
                break
            trailing.append(word)
        label = " ".join([*words, *trailing])
        key, is_borne_out = self.known.guess(label, number.unit)
        if key is None or mentions(before, "revised"):
            return None
        form = Form.PHRASE if is_borne_out else Form.LOOSE
        is_bound = _is_upper_bound(before) or _is_lower_bound(before)
        if key == "frequency":
            if is_bound or self._is_range_of_a_rule(number):
                return None
            is_of_a_rule = self.prose.is_in_the_rules(number) and not self.subject.is_named
            is_a_name = number.unit == "GHz" or re.match(r"(?i) *(:|band)", after)
            if (
                is_a_name
                and not is_of_a_rule
                and (band := find_nominal(f"{number.text} {number.unit}"))
            ):
                number = number._replace(text=span_text(band), unit="MHz")
            is_carrier = _in_base_unit(number) > float(lexicon()["widest_channel_mhz"])
            form = Form.PHRASE if (is_carrier or is_borne_out) and not is_of_a_rule else Form.LOOSE
        elif number.dimension == "distance":
            is_of_a_rule = self._is_reach_of_a_rule(number, before)
            form = Form.LOOSE if _is_upper_bound(before) or is_of_a_rule else form
        elif is_bound and self.prose.is_in_the_rules(number):
            name = lexicon()["limits"].get(number.dimension)
            return self._add(CLAIMED + name, number, label, Form.LOOSE) if name else None
        elif number.unit in ("dBm", "mW"):
            form = Form.PHRASE
        return self._add(key, number, label, form)

    def _is_reach_of_a_rule(self, distance: Number, before: str) -> bool:
        """As in "at distances 50 mm", where a font has lost the sign for "at most"."""
        return self.prose.is_in_the_rules(distance) and mentions(before, "scope_of_a_rule")

    def _is_range_of_a_rule(self, number: Number) -> bool:
        ends = numbers_in(number.text.replace("~", " ; "))
        if len(ends) < 2:
            return False
        low, high = (_in_base_unit(end._replace(unit=end.unit or number.unit)) for end in ends[:2])
        return high > _WIDEST_BAND * low or self.prose.is_in_the_rules(number)


def _is_a_ratio(number: Number, before: str, after: str) -> bool:
    """As in "its ratio is 0.93", or "93 % of the limit"."""
    if number.unit == "%":
        return bool(re.match(r" of (\w+ ){0,2}limit", after))
    return not number.unit and bool(re.search(r"(?i)\bratio (is|of) $", before))


def _in_base_unit(number: Number) -> float:
    first = re.match(r"\d*\.?\d*", number.text)
    unit = number.unit or ""
    value = float(first[0] or 0) if first and first[0] != "." else 0.0
    return float(convert(value, unit, units_of(UNITS[unit].dimension)[0]))


def _without_signs(label: str) -> str:
    return " ".join(label.split()).strip(" :=≈,.*-")


def _last_words(text: str) -> str:
    return " ".join(plain_words(text).split()[-7:])


def _is_upper_bound(before: str) -> bool:
    return bool(re.search(r"[<≤≦][^\d=]{0,30}=? *$", before)) or mentions(
        _last_words(before), "upper_bound"
    )


def _is_lower_bound(before: str) -> bool:
    return bool(re.search(r"[>≥≧]=? *$", before)) or mentions(_last_words(before), "lower_bound")
