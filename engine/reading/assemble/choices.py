"""A calculation of a report, with the few ways in which each of its values could be read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.keys import Vocabulary
from ..columns.cells import Heading
from ..columns.table_columns import result_beside
from ..recognise.facts import Fact, Form, Subject
from ..recognise.headers import CLAIMED
from ..recognise.report_tables import DataTable
from .table import TransmitterRow
from .transmitters import RowCells, Written


class ReadingOption(NamedTuple):
    """One way to read a column, or one value for an input."""

    cells: Sequence[RowCells]  # by row
    facts: tuple[Fact, ...] = ()  # that it takes from outside the rows


class InputChoice(NamedTuple):
    """The options for one input or result.

    The first is taken, unless another reproduces more of the reported results.
    """

    options: Sequence[ReadingOption]
    is_clear: bool = True  # the report says plainly that it is the first
    subject: str = ""  # what is being chosen, for a warning


@dataclass(eq=False)
class Calculation:
    """The rows of a table that are read alike, or one result that is worked out in the text."""

    rows: list[TransmitterRow]
    subjects: list[Subject]  # by row
    table: DataTable | None = None
    has_worked_result: bool = False  # which is then the first of `results`
    own_facts: Sequence[Fact] = ()  # of its passage, or of the lines around its table
    inputs: list[InputChoice] = field(default_factory=list)
    # The options of these hold only reported results.
    results: list[InputChoice] = field(default_factory=list)

    # The confirming stage sets the rest. It chooses an option for each input, then for each result.
    chosen: list[ReadingOption] = field(default_factory=list)
    # These are the unclear results that no row reproduces.
    unproven: list[ReadingOption] = field(default_factory=list)
    is_confirmed: bool = False

    @property
    def used_facts(self) -> list[Fact]:
        """The facts that the chosen reading takes from outside the rows."""
        facts: list[Fact] = []
        for option in self.chosen:
            facts += option.facts
        return facts

    @property
    def first_result_facts(self) -> tuple[Fact, ...]:
        """The facts of its first result, as the report labels them."""
        return self.results[0].options[0].facts

    @property
    def has_false_result(self) -> bool:
        """Tell whether what looked like a result in the text is a limit, or some other number."""
        if not self.has_worked_result:
            return False
        chosen_result = self.chosen[len(self.inputs)]
        fact = chosen_result.facts[0]
        if fact.key != self.first_result_facts[0].key:
            return fact.key.endswith("limit")
        return chosen_result in self.unproven and fact.form is Form.LOOSE

    @property
    def as_labelled(self) -> list[ReadingOption]:
        """The chosen inputs, but with each clearly labelled column read as its label says."""
        options = []
        for choice, chosen_option in zip(self.inputs, self.chosen, strict=False):
            is_column = not any(option.facts for option in choice.options)
            if is_column and choice.is_clear:
                options.append(choice.options[0])
            else:
                options.append(chosen_option)
        return options

    def empty_option(self) -> ReadingOption:
        """Return the option of leaving a value out."""
        return ReadingOption([{} for _ in self.rows])

    def constant_option(self, cells: RowCells, facts: Iterable[Fact] = ()) -> ReadingOption:
        """Return the option that gives the same cells to every row."""
        return ReadingOption([cells] * len(self.rows), tuple(facts))

    def option_of(self, *facts: Fact) -> ReadingOption:
        """Return the option that gives the values of these facts to every row."""
        cells = {}
        for fact in facts:
            heading = Heading(fact.label or fact.key, fact.key, fact.unit)
            cells[heading] = Written(fact.text, fact.place)
        return self.constant_option(cells, facts)

    def possible_keys(self) -> set[str]:
        """Return the keys that the first row has under some reading."""
        keys: set[str] = set()
        for choice in (*self.inputs, *self.results):
            for option in choice.options:
                keys.update(heading.key for heading in option.cells[0])
        return keys


def cells_of(options: Iterable[ReadingOption], row: int, vocabulary: Vocabulary) -> RowCells:
    """Return a row's cells under one reading. An EIRP beside another power is a reported result."""
    all_cells: RowCells = {}
    for option in options:
        all_cells |= option.cells[row]
    present_keys = {heading.key for heading in all_cells}
    cells = {}
    for heading, cell in all_cells.items():
        key = vocabulary.typed.get(heading.key)
        if key and not key.role and not present_keys.issuperset(key.needs):
            continue  # it belongs to a column that this reading leaves out
        if key and present_keys.intersection(result_beside(vocabulary, heading.key)):
            heading = heading._replace(key=CLAIMED + heading.key)
        cells[heading] = cell
    return cells
