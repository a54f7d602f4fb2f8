"""Evaluates each reading of a calculation, and takes the one that gives the printed results.

Arithmetic only chooses among the readings that the labels leave open. It overrules no clear label.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np

from ...base.array_types import Values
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

# By name, each value that a cited method gives, at the two ends of every row's frequency range.
# The third array tells where that method has all of its inputs.
PossibleValues = Callable[[Columns], Mapping[str, Sequence[tuple[Values, Values, Values]]]]
_MOST_READINGS = 600  # of one calculation
_MOST_TRIAL_ROWS = 60_000  # of a whole report
_MOST_ROWS_TRIED = 6  # of one calculation
_WIDEST_ROUNDING = 2  # as a factor


class Score(NamedTuple):
    """Of two scores the higher is better, by the first field that differs."""

    is_readable: bool = True
    main_results: int = 0  # that are reproduced
    other_results: int = 0

    def plus(self, other: "Score") -> "Score":
        main, others = (
            self.main_results + other.main_results,
            self.other_results + other.other_results,
        )
        return Score(self.is_readable and other.is_readable, main, others)


class _ReadingTrial(NamedTuple):
    options: Sequence[ReadingOption]  # for the inputs
    rows: dict[int, int]  # each row that is tried, with its position among all trial rows


def read_cells(
    rows: Sequence[RowCells], notation: Notation, vocabulary: Vocabulary
) -> CheckedColumns:
    """Return the inputs of some rows as columns."""
    headings = dict.fromkeys(h for cells in rows for h in cells if h.key in vocabulary.typed)
    written = []
    for heading in headings:
        texts = [cells[heading].text if heading in cells else None for cells in rows]
        written.append(Cells.of_texts(heading, texts))
    return read_columns(
        written,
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
    most = min(_MOST_READINGS, max(2, _MOST_TRIAL_ROWS // (_MOST_ROWS_TRIED * len(calculations))))
    trials = [_trials(calculation, most) for calculation in calculations]
    rows: list[RowCells] = []
    for calculation, own_trials in zip(calculations, trials, strict=True):
        for trial in own_trials:
            for row in _rows_tried(calculation):
                trial.rows[row] = len(rows)
                cells = cells_of(trial.options, row, vocabulary)
                keys = {heading.key for heading in cells}
                rows.append(
                    cells
                    | {
                        h: c
                        for h, c in given.get(calculation.rows[row], {}).items()
                        if h.key not in keys
                    }
                )
    judge = _Judge(rows, possible_values, notation, vocabulary)
    for calculation, own_trials in zip(calculations, trials, strict=True):
        judge.choose(calculation, own_trials)


def _rows_tried(calculation: Calculation) -> list[int]:
    size = len(calculation.rows)
    return sorted(
        set(np.linspace(0, size - 1, min(size, _MOST_ROWS_TRIED)).round().astype(int).tolist())
    )


def _trials(calculation: Calculation, most: int) -> list[_ReadingTrial]:
    return [_ReadingTrial(options, {}) for options in islice(_readings(calculation.inputs), most)]


def _readings(choices: Sequence[InputChoice]) -> Iterator[list[ReadingOption]]:
    """Yield the readings, from those that depart least from the first options."""
    open_choices = [number for number, choice in enumerate(choices) if len(choice.options) > 1]
    for count in range(len(open_choices) + 1):
        for changed in combinations(open_choices, count):
            for others in product(*(choices[number].options[1:] for number in changed)):
                options = [choice.options[0] for choice in choices]
                for number, option in zip(changed, others, strict=True):
                    options[number] = option
                yield options


class _Judge:
    def __init__(
        self,
        rows: Sequence[RowCells],
        possible_values: PossibleValues,
        notation: Notation,
        vocabulary: Vocabulary,
    ) -> None:
        self.rows, self.notation, self.vocabulary = rows, notation, vocabulary
        body = read_cells(rows, notation, vocabulary)
        self.is_faulty = np.zeros(len(rows), bool)
        for faulty, _, error in body.faults:
            if not isinstance(error, DisagreementError):  # that is the lab's error, and a finding
                self.is_faulty[faulty] = True
        self.values = possible_values(body.columns)
        self.main = [CLAIMED + name for name in lexicon()["results"]["confirming"]]

    def choose(self, calculation: Calculation, trials: Sequence[_ReadingTrial]) -> None:
        scored = [self._with_best_results(calculation, trial) for trial in trials]
        best = max(range(len(trials)), key=lambda number: scored[number][0])
        score, results = scored[best]
        calculation.chosen = [*trials[best].options, *results]
        calculation.unproven = []
        for choice, option in zip(calculation.results, results, strict=True):
            if not choice.is_clear and self._score_of(option, trials[best]) == Score():
                calculation.unproven.append(option)
        computed = self._count_computed(calculation, trials[best])
        is_contradicted = 3 * score.main_results < computed
        reproduced = score.main_results if computed else score.other_results
        calculation.is_confirmed = reproduced > 0 and not is_contradicted

    def _count_computed(self, calculation: Calculation, trial: _ReadingTrial) -> int:
        """Return how many of the printed main results the chosen reading gives a value for."""
        count = 0
        for row, position in trial.rows.items():
            for heading in cells_of(calculation.chosen, row, self.vocabulary):
                if heading.key in self.main and self._ends(heading, position):
                    count += 1
        return count

    def _with_best_results(
        self, calculation: Calculation, trial: _ReadingTrial
    ) -> tuple[Score, list[ReadingOption]]:
        total = Score(not self.is_faulty[list(trial.rows.values())].any())
        for position in trial.rows.values():
            total = total.plus(self._score(self.rows[position], position))
        chosen = []
        for choice in calculation.results:
            scores = [self._score_of(option, trial) for option in choice.options]
            best = scores.index(max(scores))
            chosen.append(choice.options[best])
            total = total.plus(scores[best])
        return total, chosen

    def _score_of(self, option: ReadingOption, trial: _ReadingTrial) -> Score:
        total = Score()
        for row, position in trial.rows.items():
            inputs = {heading.key for heading in self.rows[position]}
            # A value that is itself an input would be reproduced whatever it is.
            cells = {
                h: c
                for h, c in option.cells[row].items()
                if h.key.removeprefix(CLAIMED) not in inputs
            }
            total = total.plus(self._score(cells, position))
        return total

    def _score(self, cells: RowCells, position: int) -> Score:
        main, others = 0, 0
        has_field = any(h.unit == "dBuV/m" for h in self.rows[position])
        share = FIELD_AGREEMENT if has_field else AGREEMENT
        for heading, cell in cells.items():
            if not heading.key.startswith(CLAIMED):
                continue
            figure = printed_figure(cell.text, heading.unit, self.notation)
            ends = self._ends(heading, position)
            fitting = [end for end in ends if figure and _shows(figure, end[0], end[1], share)]
            if fitting and heading.key in self.main:
                main += 1
            elif fitting:
                others += 1
            # A threshold that is reproduced says more where the power can be held against it too.
            if heading.key == f"{CLAIMED}threshold" and any(end[2] for end in fitting):
                others += 1
        return Score(True, main, others)

    def _ends(self, heading: Heading, position: int) -> list[tuple[float, float, bool]]:
        name = heading.key.removeprefix(CLAIMED)
        found = []
        for other in (name, *lexicon()["other_values"].get(name, ())):
            for at_bottom, at_top, has_ratio in self.values.get(other, ()):
                if np.isfinite(at_bottom[position]):
                    found.append((at_bottom[position], at_top[position], has_ratio[position]))
        return found


def _shows(figure: TypedQuantity, one: float, other: float, share: float) -> bool:
    """A printed 1 is within its last digit of 0.003, and yet says nothing for that reading."""
    low, high = sorted((one, other))
    is_near = low / _WIDEST_ROUNDING <= figure.at() <= high * _WIDEST_ROUNDING
    return is_near and figure.lies_between(one, other, share)
