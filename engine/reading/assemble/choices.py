"""A report's calculations, each with the few ways in which it could be read."""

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
    """The first option holds, unless another gives more of the printed results."""

    options: Sequence[ReadingOption]
    is_clear: bool = True  # the report says plainly that it is the first
    subject: str = ""  # what is being chosen, for a warning


@dataclass(eq=False)
class Calculation:
    """The rows of a table that are read alike, or one worked result."""

    rows: list[TransmitterRow]
    subjects: list[Subject]  # by row
    table: DataTable | None = None
    is_of_a_worked_result: bool = False  # which is then the first of its results
    own_facts: Sequence[Fact] = ()  # of its passage, or of the lines around its table
    inputs: list[InputChoice] = field(default_factory=list)
    results: list[InputChoice] = field(
        default_factory=list
    )  # their options hold only printed results
    # What the stage that confirms a reading finds.
    chosen: list[ReadingOption] = field(
        default_factory=list
    )  # for the inputs, then for the results
    unproven: list[ReadingOption] = field(
        default_factory=list
    )  # unclear results that no row reproduces
    is_confirmed: bool = False

    @property
    def used_facts(self) -> list[Fact]:
        return [fact for option in self.chosen for fact in option.facts]

    @property
    def has_no_result(self) -> bool:
        """Whether what looked like a result in the text is a limit, or some other number."""
        if not self.is_of_a_worked_result:
            return False
        result = self.chosen[len(self.inputs)]
        if result.facts[0].key != self.results[0].options[0].facts[0].key:
            return result.facts[0].key.endswith("limit")
        return result in self.unproven and result.facts[0].form is Form.LOOSE

    @property
    def as_labelled(self) -> list[ReadingOption]:
        """The chosen inputs, but with each clearly labelled column read as its label says."""
        options = []
        for choice, chosen in zip(self.inputs, self.chosen, strict=False):
            is_column = choice.is_clear and not any(option.facts for option in choice.options)
            options.append(choice.options[0] if is_column else chosen)
        return options

    def nothing(self) -> ReadingOption:
        return ReadingOption([{} for _ in self.rows])

    def option_of(self, *facts: Fact) -> ReadingOption:
        cells = {}
        for fact in facts:
            heading = Heading(fact.label or fact.key, fact.key, fact.unit)
            cells[heading] = Written(fact.text, fact.place)
        return ReadingOption([cells] * len(self.rows), facts)

    def keys(self, row: int) -> set[str]:
        """Return the keys that a row has under some reading."""
        found: set[str] = set()
        for choice in (*self.inputs, *self.results):
            for option in choice.options:
                found.update(heading.key for heading in option.cells[row])
        return found


def cells_of(options: Iterable[ReadingOption], row: int, vocabulary: Vocabulary) -> RowCells:
    """Return a row under one reading. An EIRP beside another power is a printed result."""
    cells: RowCells = {}
    for option in options:
        cells |= option.cells[row]
    keys = {heading.key for heading in cells}
    read = {}
    for heading, cell in cells.items():
        key = vocabulary.typed.get(heading.key)
        if key and not key.role and not keys.issuperset(key.needs):
            continue  # it is of a column that this reading leaves out
        if heading.key in vocabulary.typed and keys & set(result_beside(vocabulary, heading.key)):
            heading = heading._replace(key=CLAIMED + heading.key)
        read[heading] = cell
    return read
