"""Finds the calculations that a report works out in its text: one for each printed result."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...model.keys import FREQUENCY
from ..recognise.facts import TERM, Fact, Form, Subject
from ..recognise.headers import CLAIMED
from ..recognise.prose import RESULT
from ..recognise.report import RecognisedReport
from ..recognise.report_columns import CLAIMED_LIMITS
from ..recognise.vocabulary import lexicon, mentions, says
from .choices import Calculation, InputChoice
from .scopes import Scope, Scopes, source_names, with_units
from .table import TransmitterRow

_LONGEST_NAME = 6  # words
_MOST_CANDIDATES = 4
_LINES_TO_THE_LIMIT = 2


def printed_results(
    report: RecognisedReport, facts: Sequence[Fact], names: Sequence[str]
) -> list[Fact]:
    """Return the facts that are results of these kinds, without the limits that look like one."""
    keys = [CLAIMED + name for name in names]
    found = [f for f in facts if f.key in keys and (f.form > Form.LOOSE or f.is_computed)]
    if "threshold" in names:
        return found
    limits = [fact for fact in facts if fact.key in CLAIMED_LIMITS]
    unlike_a_limit = []
    for fact in found:
        if fact.is_computed or not report.is_a_rule_figure(fact) or _has_a_limit(fact, limits):
            unlike_a_limit.append(fact)
    if any(fact.key == f"{CLAIMED}min_distance" and fact.is_computed for fact in facts):
        return unlike_a_limit  # a limit is an input of that distance, whatever it is called
    labelled = [fact for fact in found if fact.form is Form.LABELLED and "limit" not in fact.label]
    return unlike_a_limit or (labelled if "min_distance" not in names else [])


def _has_a_limit(result: Fact, limits: Sequence[Fact]) -> bool:
    """A labelled value with a higher limit right after it is a result, however round it is."""
    if result.form is not Form.LABELLED or not result.figure:
        return False
    for limit in limits:
        is_next = 0 <= limit.row - result.row <= _LINES_TO_THE_LIMIT and limit.unit == result.unit
        if is_next and limit.figure and limit.figure.at() > result.figure.at():
            return True
    return False


class ProseCalculations:
    def __init__(self, report: RecognisedReport, facts: Sequence[Fact], scopes: Scopes) -> None:
        self.report, self.facts, self.scopes = report, facts, scopes
        self.vocabulary = report.known.vocabulary
        self.sources = source_names(self.vocabulary)
        self.positions = {fact: position for position, fact in enumerate(facts)}

    def passages(self, results: Sequence[Fact]) -> dict[Fact, list[Fact]]:
        """Divide the facts among the results. One that only repeats another gets none."""
        distinct = self._without_repeats(results)
        if not distinct:
            return {}
        positions = [self.positions[result] for result in distinct]
        first_line = [fact for fact in self.facts if fact.row <= distinct[0].row]
        inputs_come_first = bool(self._powers(first_line))
        cuts = [0]
        for earlier, later in pairwise(positions):
            cuts.append(self._cut(earlier, later, inputs_come_first))
        cuts.append(len(self.facts))
        passages = {}
        for number, result in enumerate(distinct):
            passages[result] = list(self.facts[cuts[number] : cuts[number + 1]])
        return passages

    def _powers(self, facts: Sequence[Fact]) -> list[Fact]:
        return [fact for fact in facts if fact.key in self.sources and fact.form > Form.LOOSE]

    def _without_repeats(self, results: Sequence[Fact]) -> list[Fact]:
        """Two radios may have one result, so a repeat counts again if it has a power of its own."""
        kept: dict[Fact, list[Fact]] = {}  # each with the powers since the result before it
        start = 0
        for result in results:
            powers = self._powers(self.facts[start : self.positions[result]])
            start = self.positions[result]
            twin = next((other for other in reversed(kept) if other.restates(result)), None)
            if twin is not None and powers and not kept[twin] and twin is list(kept)[-1]:
                del kept[twin]  # it announced the calculation that follows
            elif twin is not None and not self._is_another_radio(twin, kept[twin], result, powers):
                continue
            kept[result] = powers
        return list(kept)

    def _is_another_radio(
        self, twin: Fact, twin_powers: list[Fact], result: Fact, powers: list[Fact]
    ) -> bool:
        if not powers:
            return False
        if not any(power.restates(other) for power in powers for other in twin_powers):
            return True
        titles = [self.report.section_of(fact.row).title for fact in (twin, result)]
        is_summary = mentions(titles[1], "summary")
        has_own_working = any(power.form is Form.LABELLED for power in powers)
        return not twin.subject.may_be(result.subject) or (has_own_working and not is_summary)

    def _cut(self, earlier: int, later: int, inputs_come_first: bool) -> int:
        """Return the position of the first fact that belongs to the later result."""
        first, second = self.facts[earlier], self.facts[later]
        for position in range(earlier + 1, later):
            fact = self.facts[position]
            if fact.row == first.row != second.row:
                continue
            section = self.report.section_of(fact.row)
            is_new_radio = section.start > first.row and (
                section.subject.is_named or section.is_heading
            )
            is_input = not fact.key.startswith(CLAIMED)
            if (
                is_new_radio
                or (is_input and inputs_come_first)
                or fact.row == second.row != first.row
            ):
                return position
        return later

    def calculation(self, anchor: Fact, passage: Sequence[Fact]) -> Calculation:
        """`anchor` is a printed result, or a power where the report prints none."""
        subject = self._subject(anchor, passage)
        row = TransmitterRow(
            anchor.row, None, anchor.place, {}, caption=self._name(anchor, subject, passage)
        )
        calculation = Calculation([row], [subject], own_facts=passage)
        if anchor.key.startswith(CLAIMED):
            calculation.results.append(self._result_choice(calculation, [anchor], is_anchor=True))
            calculation.is_of_a_worked_result = True
        else:
            calculation.inputs.append(InputChoice([calculation.option_of(anchor)]))
        return calculation

    def complete(self, calculation: Calculation, anchor: Fact) -> None:
        near = self.near(anchor, calculation.own_facts)
        self.scopes.complete(calculation, near)
        by_key: dict[str, list[Fact]] = {}
        for fact in near[-1]:
            if fact.key != anchor.key and calculation.subjects[0].may_be(fact.subject):
                by_key.setdefault(self._as_result(fact, anchor), []).append(fact)
        for key, facts in by_key.items():
            if key:
                claims = [replace(fact, key=key, stands_for=fact) for fact in facts]
                calculation.results.append(self._result_choice(calculation, claims))

    def _as_result(self, fact: Fact, anchor: Fact) -> str:
        """Return the key under which a fact may be a further result of its passage."""
        is_beside_a_distance = anchor.key == f"{CLAIMED}min_distance"
        if fact.key == f"{CLAIMED}power_density" and is_beside_a_distance:
            return f"{CLAIMED}limit"  # it is the density at which that distance ends
        if fact.key.startswith(CLAIMED):
            return fact.key
        if fact.key in self.sources and fact.key in self.vocabulary.values and fact.key != "power":
            return CLAIMED + fact.key
        return ""

    def near(self, anchor: Fact, passage: Sequence[Fact]) -> list[Scope]:
        """Return the result's own line, then its section, then its passage. Nearest comes first."""
        position = self.positions.get(anchor, 0)
        ordered = sorted(passage, key=lambda fact: abs(self.positions.get(fact, 0) - position))
        section = self.report.section_of(anchor.row)
        line = [fact for fact in passage if fact.row == anchor.row]
        in_section = [fact for fact in ordered if self.report.section_of(fact.row) is section]
        return [line, in_section, ordered]

    def _result_choice(
        self, calculation: Calculation, facts: Sequence[Fact], is_anchor: bool = False
    ) -> InputChoice:
        """A result that its label does not make plain counts only if it is reproduced."""
        labelled = [fact for fact in facts if fact.form is Form.LABELLED]
        is_plain = bool(labelled) and all(labelled[0].restates(fact) for fact in labelled)
        is_plain = is_plain or (is_anchor and facts[0].form > Form.LOOSE)
        name = facts[0].key.removeprefix(CLAIMED)
        # Beside the result of one method, that of another is most often something else.
        is_plain = is_plain and (is_anchor or name not in lexicon()["results"]["main"])
        if not is_anchor and name in self.sources:
            powers = [
                fact for fact in calculation.own_facts if fact.key not in (facts[0].key, name)
            ]
            is_plain = is_plain and not any(facts[0].restates(f) for f in self._powers(powers))
        options = [] if is_plain or is_anchor else [calculation.nothing()]
        for fact in (labelled if is_plain and labelled else facts)[:_MOST_CANDIDATES]:
            options += map(calculation.option_of, with_units(fact, self.vocabulary))
        if facts[0].key == RESULT and not self._is_an_exclusion(facts[0], calculation.own_facts):
            density = replace(facts[0], key=f"{CLAIMED}power_density", stands_for=facts[0])
            options += map(calculation.option_of, with_units(density, self.vocabulary))
            is_plain = False
        limit_name = lexicon()["limits"].get(self.vocabulary.dimension_of(name))
        if is_anchor and limit_name and facts[0].unit:
            limit = replace(facts[0], key=CLAIMED + limit_name, stands_for=facts[0])
            options.append(calculation.option_of(limit))
        return InputChoice(options, is_plain or not is_anchor, f"the result {facts[0]}")

    @staticmethod
    def _is_an_exclusion(result: Fact, passage: Sequence[Fact]) -> bool:
        """A number without a unit is one if it ends that formula, or is held to that limit."""
        limits = [fact for fact in passage if fact.key == f"{CLAIMED}exclusion_limit"]
        return result.is_computed or any(says("exclusion_limit", fact.text) for fact in limits)

    def _subject(self, anchor: Fact, passage: Sequence[Fact]) -> Subject:
        """Return the radio that the result's line names, or the only one that its powers name."""
        if anchor.subject.is_named:
            return anchor.subject
        named = [power.subject for power in self._powers(passage) if power.subject.is_named]
        named = [subject for subject in named if subject.technologies] or named
        if named and all(named[0].may_be(other) for other in named):
            spans = {subject.span for subject in named}
            return named[0] if len(spans) == 1 else named[0]._replace(span=None)
        return anchor.subject

    def _name(self, anchor: Fact, subject: Subject, passage: Sequence[Fact]) -> str:
        inputs = [f for f in passage if f.row <= anchor.row and f.key not in (TERM, FREQUENCY.name)]
        for fact in (anchor, *reversed(inputs)):
            title = self.report.section_of(fact.row).title.strip(" :")
            words = re.split(r"(?:^For| for) ", title)[-1].split()
            is_a_name = (
                mentions(title, "mode_label")
                or says("numbered", title)
                or self.report.section_of(fact.row).subject.is_named
            )
            if is_a_name and not mentions(title, "exposure") and 0 < len(words) <= _LONGEST_NAME:
                return " ".join(words)
        names = lexicon()["radio_names"]
        return " + ".join(str(names.get(name, name)) for name in sorted(subject.technologies))
