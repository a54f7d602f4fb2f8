"""Finds the calculations that a report works out in its text: one for each reported result.

A *passage* is the facts that belong to one calculation. Its *anchor* is the fact that it is built
around: a reported result, or a power where the report has no result.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...model.keys import FREQUENCY
from ..recognise.column_readings import CLAIMED_LIMITS
from ..recognise.facts import TERM, Fact, Form, Subject
from ..recognise.headers import CLAIMED
from ..recognise.prose import RESULT
from ..recognise.report import RecognisedReport, ReportSection
from ..recognise.vocabulary import lexicon, mentions, says
from .choices import Calculation, InputChoice, ReadingOption
from .radios import name_of_technologies
from .scopes import Scope, Scopes, in_each_unit, source_names
from .table import TransmitterRow

_MAX_NAME_WORDS = 6
_MAX_CANDIDATES = 4  # for one result
_MAX_LINES_TO_THE_LIMIT = 2
_BEFORE_A_NAME = re.compile(r"(?:^For| for) ")  # as in "For WLAN" or "Results for WLAN"


def printed_results(
    report: RecognisedReport, facts: Sequence[Fact], names: Sequence[str]
) -> list[Fact]:
    """Return the facts that are results of these names, without the limits that look like one."""
    keys = [CLAIMED + name for name in names]
    candidates = []
    for fact in facts:
        if fact.key in keys and (fact.form > Form.LOOSE or fact.is_computed):
            candidates.append(fact)
    if "threshold" in names:
        return candidates
    limits = [fact for fact in facts if fact.key in CLAIMED_LIMITS]
    results = []
    for fact in candidates:
        if fact.is_computed or not report.is_a_rule_figure(fact) or _has_a_limit(fact, limits):
            results.append(fact)
    if results or "min_distance" in names:
        return results
    if any(fact.key == f"{CLAIMED}min_distance" and fact.is_computed for fact in facts):
        return []  # a limit is an input of that distance, whatever it is called
    return [fact for fact in candidates if fact.form is Form.LABELLED and "limit" not in fact.label]


def _has_a_limit(result: Fact, limits: Sequence[Fact]) -> bool:
    """Tell whether a higher limit follows a labelled value, which is then a result."""
    if result.form is not Form.LABELLED or not result.figure:
        return False
    for limit in limits:
        is_near = 0 <= limit.row - result.row <= _MAX_LINES_TO_THE_LIMIT
        if not is_near or limit.unit != result.unit:
            continue
        if limit.figure and limit.figure.at() > result.figure.at():
            return True
    return False


class ProseCalculations:
    """Divides the facts of a report's text into passages, and makes a calculation of each."""

    def __init__(self, report: RecognisedReport, facts: Sequence[Fact], scopes: Scopes) -> None:
        self.report = report
        self.facts = facts
        self.scopes = scopes
        self.vocabulary = report.known.vocabulary
        self.power_keys = source_names(self.vocabulary)
        self.index_of = {fact: index for index, fact in enumerate(facts)}

    def stated_powers(self, facts: Sequence[Fact]) -> list[Fact]:
        """Return the facts that words, and not only their unit, show to be a power."""
        return [fact for fact in facts if fact.key in self.power_keys and fact.form > Form.LOOSE]

    def passages(self, results: Sequence[Fact]) -> dict[Fact, list[Fact]]:
        """Divide the facts among the results. One that only repeats another gets none."""
        results = self._without_repeats(results)
        if not results:
            return {}
        up_to_first_result = [fact for fact in self.facts if fact.row <= results[0].row]
        inputs_come_first = bool(self.stated_powers(up_to_first_result))
        boundaries = [0]
        for earlier, later in pairwise(results):
            boundaries.append(self._start_of_passage(earlier, later, inputs_come_first))
        boundaries.append(len(self.facts))
        passages = {}
        for result, (start, end) in zip(results, pairwise(boundaries), strict=True):
            passages[result] = list(self.facts[start:end])
        return passages

    def _without_repeats(self, results: Sequence[Fact]) -> list[Fact]:
        """Return each result once, or again if it has a new power: two radios may agree."""
        powers_by_result: dict[Fact, list[Fact]] = {}  # those since the result before it
        start = 0
        for result in results:
            end = self.index_of[result]
            powers = self.stated_powers(self.facts[start:end])
            start = end
            distinct_results = list(powers_by_result)
            earlier = _last_equal(distinct_results, result)
            if earlier is not None:
                earlier_powers = powers_by_result[earlier]
                if powers and not earlier_powers and earlier is distinct_results[-1]:
                    del powers_by_result[earlier]  # it announced the calculation that follows
                elif not self._is_another_radio(earlier, earlier_powers, result, powers):
                    continue
            powers_by_result[result] = powers
        return list(powers_by_result)

    def _is_another_radio(
        self, earlier: Fact, earlier_powers: list[Fact], result: Fact, powers: list[Fact]
    ) -> bool:
        """Tell whether a result with the value of an earlier one is that of another radio."""
        if not powers:
            return False
        if not _share_a_value(powers, earlier_powers) or not earlier.subject.may_be(result.subject):
            return True
        is_summary = mentions(self.report.section_of(result.row).title, "summary")
        is_worked_again = any(power.form is Form.LABELLED for power in powers)
        return is_worked_again and not is_summary

    def _start_of_passage(self, earlier: Fact, later: Fact, inputs_come_first: bool) -> int:
        """Return the index of the first fact that belongs to the later of two results."""
        are_in_one_line = earlier.row == later.row
        for index in range(self.index_of[earlier] + 1, self.index_of[later]):
            fact = self.facts[index]
            if not are_in_one_line and fact.row == earlier.row:
                continue
            if not are_in_one_line and fact.row == later.row:
                return index
            section = self.report.section_of(fact.row)
            if section.start > earlier.row and (section.subject.is_named or section.is_heading):
                return index  # this section is about a new radio
            if inputs_come_first and not fact.key.startswith(CLAIMED):
                return index
        return self.index_of[later]

    def start_calculation(self, anchor: Fact, passage: Sequence[Fact]) -> Calculation:
        """Return a calculation of one row, which so far has only the anchor."""
        subject = self._subject(anchor, passage)
        caption = self._name(anchor, subject, passage)
        row = TransmitterRow(anchor.row, block=None, place=anchor.place, cells={}, caption=caption)
        calculation = Calculation([row], [subject], own_facts=passage)
        if anchor.key.startswith(CLAIMED):
            calculation.results.append(self._anchor_choice(calculation, anchor))
            calculation.has_worked_result = True
        else:
            calculation.inputs.append(InputChoice([calculation.option_of(anchor)]))
        return calculation

    def complete(self, calculation: Calculation, anchor: Fact) -> None:
        """Add a calculation's other inputs, and the further results of its passage."""
        near = self.near_scopes(anchor, calculation.own_facts)
        self.scopes.add_missing_inputs(calculation, near)
        passage_nearest_first = near[-1]
        results_by_key: dict[str, list[Fact]] = {}
        for fact in passage_nearest_first:
            if fact.key == anchor.key or not calculation.subjects[0].may_be(fact.subject):
                continue
            if key := self._key_as_result(fact, anchor):
                result = replace(fact, key=key, stands_for=fact)
                results_by_key.setdefault(key, []).append(result)
        for results in results_by_key.values():
            calculation.results.append(self._further_result_choice(calculation, results))

    def near_scopes(self, anchor: Fact, passage: Sequence[Fact]) -> list[Scope]:
        """Return the facts of the anchor's line, then of its section, then of its whole passage.

        In the last two, the facts that are nearest to the anchor come first.
        """
        anchor_index = self.index_of.get(anchor, 0)
        ordered = sorted(passage, key=lambda fact: abs(self.index_of.get(fact, 0) - anchor_index))
        section = self.report.section_of(anchor.row)
        in_line = [fact for fact in passage if fact.row == anchor.row]
        in_section = [fact for fact in ordered if self.report.section_of(fact.row) is section]
        return [in_line, in_section, ordered]

    def _key_as_result(self, fact: Fact, anchor: Fact) -> str | None:
        """Return the key under which a fact may be a further result of its passage."""
        if fact.key == f"{CLAIMED}power_density" and anchor.key == f"{CLAIMED}min_distance":
            return f"{CLAIMED}limit"  # it is the density at which that distance ends
        if fact.key.startswith(CLAIMED):
            return fact.key
        is_calculated_power = fact.key in self.power_keys and fact.key in self.vocabulary.values
        if is_calculated_power and fact.key != "power":
            return CLAIMED + fact.key
        return None

    def _anchor_choice(self, calculation: Calculation, result: Fact) -> InputChoice:
        """Return the readings of a calculation's main result, which may yet prove to be a limit."""
        options = self._options_in_each_unit(calculation, result)
        is_clear = result.form > Form.LOOSE
        if as_density := self._options_as_density(calculation, result):
            options += as_density
            is_clear = False
        dimension = self.vocabulary.dimension_of(result.key.removeprefix(CLAIMED))
        limit_name = lexicon()["limits"].get(dimension)
        if limit_name and result.unit:
            limit = replace(result, key=CLAIMED + limit_name, stands_for=result)
            options.append(calculation.option_of(limit))
        return InputChoice(options, is_clear, f"the result {result}")

    def _further_result_choice(self, calculation: Calculation, results: list[Fact]) -> InputChoice:
        """Return the readings of another result, from its facts with the nearest first."""
        nearest = results[0]
        labelled = [fact for fact in results if fact.form is Form.LABELLED]
        options = []
        if self._is_plainly_a_result(nearest, labelled, calculation.own_facts):
            candidates = labelled
        else:
            candidates = results
            options.append(calculation.empty_option())  # it counts only if it is reproduced
        for fact in candidates[:_MAX_CANDIDATES]:
            options += self._options_in_each_unit(calculation, fact)
        options += self._options_as_density(calculation, nearest)
        return InputChoice(options, is_clear=True, subject=f"the result {nearest}")

    def _is_plainly_a_result(
        self, nearest: Fact, labelled: Sequence[Fact], passage: Sequence[Fact]
    ) -> bool:
        """Tell whether the labels of a passage give one clear value for a further result."""
        if not labelled or not all(labelled[0].restates(fact) for fact in labelled):
            return False
        name = nearest.key.removeprefix(CLAIMED)
        if name in lexicon()["results"]["main"]:
            # Beside the result of one method, that of another is most often something else.
            return False
        if name not in self.power_keys:
            return True
        other_powers = [power for power in self.stated_powers(passage) if power.key != name]
        return not any(nearest.restates(power) for power in other_powers)

    def _options_in_each_unit(self, calculation: Calculation, fact: Fact) -> list[ReadingOption]:
        return [calculation.option_of(reading) for reading in in_each_unit(fact, self.vocabulary)]

    def _options_as_density(self, calculation: Calculation, result: Fact) -> list[ReadingOption]:
        """Read a result without a unit as a power density too, unless it is a SAR exclusion."""
        if result.key != RESULT or _is_exclusion_value(result, calculation.own_facts):
            return []
        density = replace(result, key=f"{CLAIMED}power_density", stands_for=result)
        return self._options_in_each_unit(calculation, density)

    def _subject(self, anchor: Fact, passage: Sequence[Fact]) -> Subject:
        """Return the radio that the anchor's line names, or the only one that its powers name."""
        if anchor.subject.is_named:
            return anchor.subject
        powers = self.stated_powers(passage)
        subjects = [power.subject for power in powers if power.subject.technologies]
        if not subjects:
            subjects = [power.subject for power in powers if power.subject.is_named]
        if not subjects or not all(map(subjects[0].may_be, subjects)):
            return anchor.subject
        first = subjects[0]
        if all(subject.span == first.span for subject in subjects):
            return first
        return first._replace(span=None)

    def _name(self, anchor: Fact, subject: Subject, passage: Sequence[Fact]) -> str:
        """Name a calculation by the title over its anchor or its inputs, or else by its radio."""
        earlier_facts = []
        for fact in reversed(passage):
            if fact.row <= anchor.row and fact.key not in (TERM, FREQUENCY.name):
                earlier_facts.append(fact)
        for fact in (anchor, *earlier_facts):
            if name := _name_in_title(self.report.section_of(fact.row)):
                return name
        return name_of_technologies(subject.technologies)


def _last_equal(facts: Sequence[Fact], wanted: Fact) -> Fact | None:
    """Return the last of the facts that has the wanted one's value."""
    for fact in reversed(facts):
        if fact.restates(wanted):
            return fact
    return None


def _share_a_value(facts: Sequence[Fact], others: Sequence[Fact]) -> bool:
    return any(any(map(fact.restates, others)) for fact in facts)


def _is_exclusion_value(result: Fact, passage: Sequence[Fact]) -> bool:
    """Tell whether a number ends the formula of a SAR test exclusion, or has its limit."""
    limits = [fact for fact in passage if fact.key == f"{CLAIMED}exclusion_limit"]
    return result.is_computed or any(says("exclusion_limit", limit.text) for limit in limits)


def _name_in_title(section: ReportSection) -> str:
    """Return the radio or the mode that a section's title names, or nothing."""
    title = section.title.strip(" :")
    has_name = mentions(title, "mode_label") or says("numbered", title) or section.subject.is_named
    if not has_name or mentions(title, "exposure"):
        return ""
    words = _BEFORE_A_NAME.split(title)[-1].split()
    return " ".join(words) if len(words) <= _MAX_NAME_WORDS else ""
