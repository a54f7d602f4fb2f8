"""Makes a device from a device file in YAML or JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...base.documents import Map, Text, YamlDocument, parse_document
from ...base.errors import BadValueError, InputError, MissingError, Problem, suggest
from ...base.typed_numbers import Notation
from ...base.validation import check_format, schema_problems
from ...model.device import MAX_TRANSMITTERS, Device, Footnote
from ...model.device_schema import device_schema
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry, with_doubts
from ...model.keys import Vocabulary
from ...model.settings import Setting
from ..assemble.positions import membership_of, position_warnings, split_groups
from ..assemble.settings import (
    SET,
    NamedCells,
    apply_settings,
    identifier_names,
    identifiers_set_by,
    setting_entries,
    with_checked_warnings,
    with_name,
)
from ..assemble.transmitters import (
    RawRow,
    RowCells,
    column_of,
    respell_positions,
    row_index_of,
    too_many_transmitters,
    transmitter_of,
)
from ..columns.cells import Cells, Heading
from ..columns.combining import CheckedColumns, read_columns
from ..recognise.cell_syntax import read_loosely
from ..recognise.positions import POSITION
from .yaml_groups import find_groups, ungrouped_row_warnings
from .yaml_rows import YamlRowReader, claims_in, elements_of


def device_from(
    document: YamlDocument,
    vocabulary: Vocabulary,
    settings: Sequence[Setting] = (),
    needs_source: bool = True,
) -> Device:
    """Return the device of a file. Without `needs_source`, a transmitter may lack its power."""
    root = document.root
    check_format(root)
    _check_transmitter_count(root, len(_transmitter_entries(root)))
    file_name = Path(document.name).stem
    return build_device(
        root, file_name, document.problems, document.notes, needs_source, vocabulary, settings
    )


def document_of(content: Mapping[str, Any]) -> YamlDocument:
    """Return a caller's mapping as the device file that it stands for."""
    try:
        text = json.dumps(content, indent=1, ensure_ascii=False, default=_as_json_value)
    except (TypeError, ValueError, RecursionError) as error:
        message = f"the device cannot be read: {error}"
        remedy = "give texts, numbers, lists and mappings, as in a device file"
        raise InputError(Problem(message, remedy, code="argument")) from None
    return parse_document(text, "device")


def _as_json_value(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):  # as NumPy's numbers and arrays have
        return value.tolist()
    raise TypeError(f"it contains a {type(value).__name__}")


def named_rulesets(root: Map) -> tuple[str, ...]:
    """Return the rulesets or markets under which a file asks to be evaluated."""
    names = root.get("ruleset", root.get("market"))
    if isinstance(names, Text):
        return (names,)
    return tuple(elements_of(names, Text))


def build_device(
    root: Map,
    default_name: str,
    earlier: Sequence[Problem],
    notes: Sequence[str],
    needs_source: bool,
    vocabulary: Vocabulary,
    settings: Sequence[Setting] = (),
) -> Device:
    """Return the device that a mapping describes, or raise all of its errors at once.

    `earlier` and `notes` are the errors and the assumptions from parsing its file.
    """
    problems = [*earlier, *_structure_problems(root, vocabulary)]
    reader = YamlRowReader(root, vocabulary, problems)
    rows, entries = _rows_and_entries(root, reader)
    if not rows:
        raise InputError(*problems)
    notation = Notation().including(_texts_in(rows))
    respell_positions(rows)  # as the result names them, and so as `settings` do
    _apply_settings_to_rows(settings, rows, vocabulary)
    positions = respell_positions(rows)
    problems += _problems_in_cells(reader.shared_cells, vocabulary, notation)
    _mark_faulty_rows(rows, entries, problems)
    columns, _, doubts = _read_inputs(rows, notation, vocabulary, needs_source, problems)
    row_index, radio_names = row_index_of(rows, problems)
    groups = find_groups(root, rows, row_index, radio_names, problems)
    if not problems:
        doubts += _stated_doubts(root, rows, problems)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    doubts += ungrouped_row_warnings(rows, groups)
    doubts += position_warnings(row_index, membership_of(groups), positions)
    device = Device(
        name=str(root.get("name", default_name)).strip(),
        transmitters=tuple(map(transmitter_of, rows)),
        columns=with_doubts(columns, doubts),
        groups=split_groups(groups, positions),
        unsplit_groups=tuple(group for group in groups if len(group) > 1),
        vocabulary=vocabulary,
        read_again=partial(build_device, root, default_name, (), notes, needs_source),
        details=_details(root, vocabulary) | identifiers_set_by(settings, vocabulary),
        rulesets=named_rulesets(root),
        tier=root.get("tier"),
        claims=tuple(claims_in(root)),
        decimal_marks=notation.seen,
        reading=(*setting_entries(settings), *map(ReadingEntry, notes)),
        settings=tuple(settings),
        doubts=tuple(doubts),
        is_named="name" in root,
        footnotes=tuple(_notes_of_transmitters(root)),
    )
    return with_name(with_checked_warnings(device))


def _transmitter_entries(root: Map) -> list[Map]:
    return elements_of(root.get("transmitters"), Map)


def _check_transmitter_count(root: Map, count: int) -> None:
    if count > MAX_TRANSMITTERS:
        raise InputError(too_many_transmitters(root.key_place("transmitters")))


def _structure_problems(root: Map, vocabulary: Vocabulary) -> list[Problem]:
    problems = schema_problems(root, device_schema(vocabulary))
    # Words are checked with the values, in any letter case.
    problems = [problem for problem in problems if problem.code != "choice"]
    if "market" in root and "ruleset" in root:
        message = "both a market and a ruleset are named"
        problems.append(Problem(message, "keep one", root.key_place("market")))
    return problems


def _rows_and_entries(root: Map, reader: YamlRowReader) -> tuple[list[RawRow], list[Map]]:
    """Return the rows of all transmitters, and for each row the entry that it comes from."""
    rows: list[RawRow] = []
    entries = []
    for number, entry in enumerate(_transmitter_entries(root), 1):
        for row in reader.rows_of(entry, number):
            rows.append(row)
            entries.append(entry)
        _check_transmitter_count(root, len(rows))
    return rows, entries


def _texts_in(rows: Sequence[RawRow]) -> Iterator[str]:
    for row in rows:
        for cell in row.cells.values():
            yield cell.text
        for claim in row.claims:
            yield claim.text


def _apply_settings_to_rows(
    settings: Sequence[Setting], rows: list[RawRow], vocabulary: Vocabulary
) -> None:
    named_rows = []
    for row in rows:
        names = [row.name.text]
        if row.radio:
            names.append(row.radio.text)
        name_with_position = row.label if row.position else ""
        named_rows.append(NamedCells(names, row.cells, name_with_position=name_with_position))
    apply_settings(settings, named_rows, vocabulary)
    for row in rows:
        row.radio = row.cells.pop(Heading(SET, "radio"), row.radio)
        if position := row.cells.pop(Heading(SET, POSITION), None):
            row.position = position.text


def _problems_in_cells(
    cells: RowCells, vocabulary: Vocabulary, notation: Notation
) -> Iterator[Problem]:
    """Yield an error for each cell that cannot be read, even if no transmitter uses it."""
    for heading, cell in cells.items():
        try:
            read_loosely(vocabulary.keys[heading.key], cell.text, heading.unit, "", notation)
        except BadValueError as error:
            yield error.at(cell.place)


def _mark_faulty_rows(rows: list[RawRow], entries: list[Map], problems: list[Problem]) -> None:
    faulty_places = {problem.place for problem in problems}
    for row, entry in zip(rows, entries, strict=True):
        row.is_faulty = any(entry.key_place(key) in faulty_places for key in entry)


def _read_inputs(
    rows: Sequence[RawRow],
    notation: Notation,
    vocabulary: Vocabulary,
    needs_source: bool,
    problems: list[Problem],
) -> CheckedColumns:
    """Return the inputs of the rows as columns, and add their errors to `problems`."""
    cells_by_row = [row.cells for row in rows]
    headings: dict[Heading, None] = {}
    for row_cells in cells_by_row:
        headings |= dict.fromkeys(row_cells)
    written = [column_of(heading, cells_by_row) for heading in headings]
    names = Cells.of_texts(Heading("name", "name"), [row.name.text for row in rows])
    checked = read_columns(
        written, len(rows), notation, vocabulary, needs_source=needs_source, names=[names]
    )
    for indices, cells, error in checked.faults:
        for index in indices:
            row = rows[index]
            if row.is_faulty and isinstance(error, MissingError):
                continue  # a misspelt key is one error, and not also a missing one
            place = row.cells[cells.heading].place if cells else row.place
            problems.append(error.at(place))
    return checked


def _stated_doubts(root: Map, rows: list[RawRow], problems: list[Problem]) -> list[Doubt]:
    """Return the warnings that the file keeps from the table that it was made from.

    They stay until someone settles and removes them.
    """
    rows_by_name: dict[str, set[int]] = {}
    for index, row in enumerate(rows):
        for name in (row.name.text, row.label):
            rows_by_name.setdefault(name, set()).add(index)
    doubts = []
    for entry in elements_of(root.get("doubts"), Map):
        indices: set[int] = set()
        for transmitter in entry.get("transmitters", rows_by_name):
            if transmitter in rows_by_name:
                indices |= rows_by_name[transmitter]
            else:
                message = f"no transmitter '{transmitter}'"
                remedy = suggest(transmitter, rows_by_name)
                problems.append(Problem(message, remedy, transmitter.place))
        factor = float(entry.get("at_most", UNBOUNDED))
        affected_rows = np.array(sorted(indices), int)
        doubts.append(Doubt("unsettled", str(entry["text"]), affected_rows, factor))
    return doubts


def _details(root: Map, vocabulary: Vocabulary) -> dict[str, str]:
    """Return the identifiers and the notes of the device."""
    keys = [*identifier_names(vocabulary), "notes"]
    return {key: str(root[key]).strip() for key in keys if root.get(key)}


def _notes_of_transmitters(root: Map) -> Iterator[Footnote]:
    for entry in _transmitter_entries(root):
        note = str(entry.get("notes") or "").strip()
        if not note:
            continue
        if entry.get("name"):
            note = f"{entry['name']}: {note}"
        yield Footnote("", note)
