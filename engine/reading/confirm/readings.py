"""Evaluates each reading of a calculation, and takes the one that gives the reported results.

Arithmetic only chooses among the readings that the labels leave open. It overrules no clear label.
All the readings of a report are evaluated at once, as the rows of one table of trials.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from ...base.array_types import Floats, Mask
from ...base.typed_numbers import AGREEMENT, Notation, TypedQuantity
from ...model.columns import Columns
from ...model.keys import Vocabulary
from ..assemble.choices import Calculation, InputChoice, ReadingOption, cells_of
from ..assemble.table import TransmitterRow
from ..assemble.transmitters import RowCells
from ..columns.cells import Cells, Heading
from ..columns.combining import CheckedColumns, read_columns
from ..columns.duplicate_columns import DisagreementError
from ..columns.table_columns import FIELD_AGREEMENT
from ..recognise.facts import printed_figure
from ..recognise.headers import CLAIMED
from ..recognise.vocabulary import lexicon

# What one method gives at the bottom and at the top of every row's frequency range, and where it
# has all of its inputs. Judging, which this layer cannot import, passes its `ValueAtEnds`.
_MethodValues = tuple[Floats, Floats, Mask]
# Evaluates rows under the cited rules, and returns what each method gives for each value's name.
PossibleValues = Callable[[Columns], Mapping[str, Sequence[_MethodValues]]]

_MIN_READINGS = 2  # of one calculation, however many calculations there are
_MAX_READINGS = 600  # of one calculation
_MAX_SAMPLED_ROWS = 6  # of one calculation
_MAX_TRIAL_ROWS = 60_000  # of a whole report
_MAX_ROUNDING_FACTOR = 2
_MAX_RESULTS_PER_MATCH = 3  # a reading is contradicted if it reproduces fewer than 1 in so many


class Score(NamedTuple):
    """How well a reading fits. Of two scores the higher is better, by the first field to differ."""

    is_readable: bool = True
    main_results: int = 0  # that are reproduced
    other_results: int = 0

    def plus(self, other: "Score") -> "Score":
        return Score(
            self.is_readable and other.is_readable,
            self.main_results + other.main_results,
            self.other_results + other.other_results,
        )


class _ReadingTrial(NamedTuple):
    """One way to read the inputs of a calculation."""

    options: Sequence[ReadingOption]
    trial_rows: dict[int, int]  # for each sampled row of the calculation, its row among the trials


class _ScoredTrial(NamedTuple):
    trial: _ReadingTrial
    result_options: list[ReadingOption]  # the readings of the results that fit it best
    score: Score


class _ComputedRange(NamedTuple):
    """What one method gives for one trial row, at the two ends of its frequency range."""

    at_bottom: float
    at_top: float
    has_all_inputs: bool


def read_cells(
    rows: Sequence[RowCells], notation: Notation, vocabulary: Vocabulary
) -> CheckedColumns:
    """Return the inputs of some rows as columns."""
    headings: dict[Heading, None] = {}  # a set that keeps its order
    for cells in rows:
        headings.update(dict.fromkeys(cells))
    columns = []
    for heading in headings:
        if heading.key in vocabulary.typed:
            texts = [cells[heading].text if heading in cells else None for cells in rows]
            columns.append(Cells.of_texts(heading, texts))
    return read_columns(
        columns,
        len(rows),
        notation,
        vocabulary,
        is_table=True,
        needs_source=False,
        needs_frequency=False,
    )


def confirm(
    calculations: Sequence[Calculation],
    possible_values: PossibleValues,
    notation: Notation,
    vocabulary: Vocabulary,
    given: Mapping[TransmitterRow, RowCells],
) -> None:
    """Choose each calculation's reading. `given` has what the user set, for what a row lacks."""
    affordable = _MAX_TRIAL_ROWS // (_MAX_SAMPLED_ROWS * len(calculations))
    max_readings = min(_MAX_READINGS, max(_MIN_READINGS, affordable))
    rows: list[RowCells] = []
    trials_by_calculation = []
    for calculation in calculations:
        sampled_rows = _sampled_rows(calculation)
        trials = []
        for options in islice(_readings(calculation.inputs), max_readings):
            trial_rows = {}
            for row in sampled_rows:
                trial_rows[row] = len(rows)
                cells = cells_of(options, row, vocabulary)
                rows.append(_with_defaults(cells, given.get(calculation.rows[row], {})))
            trials.append(_ReadingTrial(options, trial_rows))
        trials_by_calculation.append(trials)
    scorer = _TrialScorer(rows, possible_values, notation, vocabulary)
    for calculation, trials in zip(calculations, trials_by_calculation, strict=True):
        scorer.choose_reading(calculation, trials)


def _with_defaults(cells: RowCells, defaults: RowCells) -> RowCells:
    """Return a row's cells, with the defaults for the keys that it lacks."""
    keys = {heading.key for heading in cells}
    completed = dict(cells)
    for heading, cell in defaults.items():
        if heading.key not in keys:
            completed[heading] = cell
    return completed


def _sampled_rows(calculation: Calculation) -> list[int]:
    """Return a few rows of a calculation, evenly spread from its first to its last."""
    row_count = len(calculation.rows)
    spread = np.linspace(0, row_count - 1, min(row_count, _MAX_SAMPLED_ROWS))
    return sorted(set(spread.round().astype(int).tolist()))


def _readings(choices: Sequence[InputChoice]) -> Iterator[list[ReadingOption]]:
    """Yield the readings, from those that depart least from the first options."""
    open_choices = [index for index, choice in enumerate(choices) if len(choice.options) > 1]
    for change_count in range(len(open_choices) + 1):
        for changed_choices in combinations(open_choices, change_count):
            alternatives = [choices[index].options[1:] for index in changed_choices]
            for replacements in product(*alternatives):
                options = [choice.options[0] for choice in choices]
                for index, replacement in zip(changed_choices, replacements, strict=True):
                    options[index] = replacement
                yield options


class _TrialScorer:
    """Evaluates the trial rows, and compares what they give with the reported results."""

    def __init__(
        self,
        rows: Sequence[RowCells],
        possible_values: PossibleValues,
        notation: Notation,
        vocabulary: Vocabulary,
    ) -> None:
        self.rows = rows
        self.notation = notation
        self.vocabulary = vocabulary
        checked = read_cells(rows, notation, vocabulary)
        self.is_unreadable: Mask = np.zeros(len(rows), bool)
        for faulty_rows, _, error in checked.faults:
            if not isinstance(error, DisagreementError):  # that is the lab's error, and a finding
                self.is_unreadable[faulty_rows] = True
        self.values = possible_values(checked.columns)
        self.main_keys = [CLAIMED + name for name in lexicon()["results"]["confirming"]]

    def choose_reading(self, calculation: Calculation, trials: Sequence[_ReadingTrial]) -> None:
        """Give a calculation its best reading, and note how far the results confirm it."""
        scored_trials = [self._score_trial(calculation, trial) for trial in trials]
        trial, result_options, score = max(scored_trials, key=lambda scored: scored.score)
        calculation.chosen = [*trial.options, *result_options]
        calculation.unproven = []
        for choice, option in zip(calculation.results, result_options, strict=True):
            if not choice.is_clear and self._score_option(option, trial) == Score():
                calculation.unproven.append(option)
        comparable_count = self._count_comparable_results(calculation, trial)
        is_contradicted = _MAX_RESULTS_PER_MATCH * score.main_results < comparable_count
        reproduced_count = score.main_results if comparable_count else score.other_results
        calculation.is_confirmed = reproduced_count > 0 and not is_contradicted

    def _count_comparable_results(self, calculation: Calculation, trial: _ReadingTrial) -> int:
        """Return how many of the reported main results the chosen reading gives a value for."""
        count = 0
        for row, trial_row in trial.trial_rows.items():
            for heading in cells_of(calculation.chosen, row, self.vocabulary):
                if heading.key in self.main_keys and self._computed_ranges(heading, trial_row):
                    count += 1
        return count

    def _score_trial(self, calculation: Calculation, trial: _ReadingTrial) -> _ScoredTrial:
        """Score a reading of the inputs, with each result read in the way that fits it best."""
        trial_rows = list(trial.trial_rows.values())
        total = Score(is_readable=not self.is_unreadable[trial_rows].any())
        for trial_row in trial_rows:
            total = total.plus(self._score_cells(self.rows[trial_row], trial_row))
        result_options = []
        for choice in calculation.results:
            scores = [self._score_option(option, trial) for option in choice.options]
            best_score = max(scores)
            result_options.append(choice.options[scores.index(best_score)])
            total = total.plus(best_score)
        return _ScoredTrial(trial, result_options, total)

    def _score_option(self, option: ReadingOption, trial: _ReadingTrial) -> Score:
        """Score one reading of a result against a reading of the inputs."""
        total = Score()
        for row, trial_row in trial.trial_rows.items():
            input_keys = {heading.key for heading in self.rows[trial_row]}
            cells = {}
            for heading, cell in option.cells[row].items():
                # A value that is itself an input would be reproduced whatever it is.
                if heading.key.removeprefix(CLAIMED) not in input_keys:
                    cells[heading] = cell
            total = total.plus(self._score_cells(cells, trial_row))
        return total

    def _score_cells(self, cells: RowCells, trial_row: int) -> Score:
        """Count the reported results among some cells that a trial row reproduces."""
        main_results = 0
        other_results = 0
        has_field_strength = any(heading.unit == "dBuV/m" for heading in self.rows[trial_row])
        tolerance = FIELD_AGREEMENT if has_field_strength else AGREEMENT
        for heading, cell in cells.items():
            if not heading.key.startswith(CLAIMED):
                continue
            reported = printed_figure(cell.text, heading.unit, self.notation)
            if reported is None:
                continue
            ranges = self._computed_ranges(heading, trial_row)
            matches = [computed for computed in ranges if _agrees(reported, computed, tolerance)]
            if not matches:
                continue
            if heading.key in self.main_keys:
                main_results += 1
            else:
                other_results += 1
            # A threshold that is reproduced says more where the power can be compared with it too.
            is_threshold = heading.key == f"{CLAIMED}threshold"
            if is_threshold and any(computed.has_all_inputs for computed in matches):
                other_results += 1
        return Score(main_results=main_results, other_results=other_results)

    def _computed_ranges(self, heading: Heading, trial_row: int) -> list[_ComputedRange]:
        """Return every value that some method gives for what a result's heading may mean."""
        name = heading.key.removeprefix(CLAIMED)
        ranges = []
        for possible_name in (name, *lexicon()["other_values"].get(name, ())):
            for at_bottom, at_top, has_all_inputs in self.values.get(possible_name, ()):
                if np.isfinite(at_bottom[trial_row]):
                    computed = _ComputedRange(
                        at_bottom[trial_row], at_top[trial_row], has_all_inputs[trial_row]
                    )
                    ranges.append(computed)
        return ranges


def _agrees(reported: TypedQuantity, computed: _ComputedRange, tolerance: float) -> bool:
    """Tell whether a reported value is one in the computed range, but for rounding."""
    low, high = sorted((computed.at_bottom, computed.at_top))
    # A reported 1 is within its last digit of 0.003, and yet says nothing for that reading.
    is_near = low / _MAX_ROUNDING_FACTOR <= reported.at() <= high * _MAX_ROUNDING_FACTOR
    return is_near and reported.lies_between(computed.at_bottom, computed.at_top, tolerance)
