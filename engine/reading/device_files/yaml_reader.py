"""Device files in YAML or JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...base.documents import Map, Seq, Text, YamlDocument, parse_document
from ...base.errors import BadValueError, InputError, Problem, suggest
from ...base.typed_numbers import Notation
from ...base.validation import check_format, schema_problems
from ...model.device import MAX_TRANSMITTERS, Claim, Device, Footnote
from ...model.device_schema import device_schema
from ...model.doubts import UNBOUNDED, Doubt, ReadingEntry, with_doubts
from ...model.grouping import Membership
from ...model.keys import DISTANCE, Vocabulary
from ...model.settings import Setting
from ..assemble.positions import doubt_positions, split_groups
from ..assemble.settings import (
    SET,
    NamedCells,
    account_of,
    apply_settings,
    set_identifiers,
    with_checked_warnings,
    with_name,
)
from ..assemble.transmitters import (
    RawRow,
    Written,
    find_groups,
    left_out,
    made_up,
    read_rows,
    respell_positions,
    row_index_of,
    texts_of,
    too_many_transmitters,
    transmitter_of,
)
from ..columns.cells import Heading
from ..recognise.cell_syntax import read_loosely
from ..recognise.positions import POSITION
from .distance_maps import DistanceMap, distance_map, rows_at_positions


def device_from(
    document: YamlDocument,
    vocabulary: Vocabulary,
    settings: Sequence[Setting] = (),
    needs_source: bool = True,
) -> Device:
    root = document.root
    check_format(root)
    if len(_items(root.get("transmitters"), Map)) > MAX_TRANSMITTERS:
        raise InputError(too_many_transmitters(root.key_place("transmitters")))
    return build_device(
        root,
        Path(document.name).stem,
        document.problems,
        document.notes,
        needs_source,
        vocabulary,
        settings,
    )


def document_of(content: Mapping[str, Any]) -> YamlDocument:
    """A caller's mapping, as the file that it stands for."""

    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if not hasattr(value, "tolist"):  # as NumPy's numbers and arrays have
            raise TypeError(f"it contains a {type(value).__name__}")
        return value.tolist()

    try:
        text = json.dumps(content, indent=1, ensure_ascii=False, default=plain)
    except (TypeError, ValueError, RecursionError) as error:
        remedy = "give texts, numbers, lists and mappings, as in a device file"
        raise InputError(
            Problem(f"the device cannot be read: {error}", remedy, code="argument")
        ) from None
    return parse_document(text, "device")


def device_from_mapping(content: Mapping[str, Any], vocabulary: Vocabulary) -> Device:
    return device_from(document_of(content), vocabulary)


def build_device(
    root: Map,
    default_name: str,
    earlier: Sequence[Problem],
    notes: Sequence[str],
    needs_source: bool,
    vocabulary: Vocabulary,
    settings: Sequence[Setting] = (),
) -> Device:
    """Reads whatever has the right shape, so that all errors come at once."""
    # Words are checked with the values, in any letter case.
    shape = schema_problems(root, device_schema(vocabulary))
    problems = [*earlier, *(problem for problem in shape if problem.code != "choice")]
    if "market" in root and "ruleset" in root:
        problems.append(
            Problem("both a market and a ruleset are named", "keep one", root.key_place("market"))
        )
    shared = _cells(root, vocabulary, problems)
    shared = {h: c for h, c in shared.items() if vocabulary.keys[h.key].level != "transmitter"}
    shared_distances = _distances(root, vocabulary, problems)
    rows: list[RawRow] = []
    entries = []  # by row
    for number, entry in enumerate(_items(root.get("transmitters"), Map), 1):
        found = _rows(entry, number, shared, shared_distances, vocabulary, problems)
        rows += found
        entries += [entry] * len(found)
        if len(rows) > MAX_TRANSMITTERS:
            raise InputError(too_many_transmitters(root.key_place("transmitters")))
    if not rows:
        raise InputError(*problems)
    notation = Notation().including(texts_of(rows))
    respell_positions(rows)  # as the result names them, and so as `settings` do
    _apply(settings, rows, vocabulary)
    positions = respell_positions(rows)
    for heading, cell in shared.items():
        try:
            read_loosely(vocabulary.keys[heading.key], cell.text, heading.unit, "", notation)
        except BadValueError as error:
            problems.append(error.at(cell.place))
    faulty = {problem.place for problem in problems}
    for entry, row in zip(entries, rows, strict=True):
        row.is_faulty = any(entry.key_place(key) in faulty for key in entry)
    columns, _, doubts = read_rows(rows, notation, problems, vocabulary, needs_source)
    lists = [_items(members, Text) for members in _items(root.get("simultaneous"), Seq)]
    roster, radios = row_index_of(rows, problems)
    groups = find_groups(rows, lists if "simultaneous" in root else None, roster, radios, problems)
    doubts += _stated_doubts(root, rows, problems)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    doubts += left_out(rows, groups)
    members = Membership.of([list(group.values()) for group in groups])
    doubts += doubt_positions(roster, members, positions)
    details = [*(key.name for key in vocabulary.with_role("identifier")), "notes"]
    device = Device(
        name=str(root.get("name", default_name)).strip(),
        transmitters=tuple(map(transmitter_of, rows)),
        columns=with_doubts(columns, doubts),
        groups=split_groups(groups, positions),
        unsplit_groups=tuple(group for group in groups if len(group) > 1),
        vocabulary=vocabulary,
        read_again=partial(build_device, root, default_name, (), notes, needs_source),
        details={key: str(root[key]).strip() for key in details if root.get(key)}
        | set_identifiers(settings, vocabulary),
        rulesets=named_rulesets(root),
        tier=root.get("tier"),
        claims=tuple(_claims(root)),
        decimal_marks=notation.seen,
        reading=(*account_of(settings), *map(ReadingEntry, notes)),
        settings=tuple(settings),
        doubts=tuple(doubts),
        is_named="name" in root,
        footnotes=tuple(_notes_of_transmitters(root)),
    )
    return with_name(with_checked_warnings(device))


def _notes_of_transmitters(root: Map) -> Iterator[Footnote]:
    for entry in _items(root.get("transmitters"), Map):
        if note := str(entry.get("notes") or "").strip():
            yield Footnote("", f"{entry['name']}: {note}" if entry.get("name") else note)


def _apply(settings: Sequence[Setting], rows: list[RawRow], vocabulary: Vocabulary) -> None:
    named = []
    for row in rows:
        names = [cell.text for cell in (row.name, row.radio) if cell]
        named.append(NamedCells(names, row.cells, at_position=row.label if row.position else ""))
    apply_settings(settings, named, vocabulary)
    for row in rows:
        row.radio = row.cells.pop(Heading(SET, "radio"), row.radio)
        if position := row.cells.pop(Heading(SET, POSITION), None):
            row.position = position.text


def _stated_doubts(root: Map, rows: list[RawRow], problems: list[Problem]) -> Iterator[Doubt]:
    """Those of the table that the file was made from, until someone settles and removes them."""
    known: dict[str, set[int]] = {}
    for number, row in enumerate(rows):
        for name in (row.name.text, row.label):
            known.setdefault(name, set()).add(number)
    for entry in _items(root.get("doubts"), Map) if not problems else ():
        names = entry.get("transmitters", known)
        for name in (name for name in names if name not in known):
            problems.append(Problem(f"no transmitter '{name}'", suggest(name, known), name.place))
        own = np.array(sorted({row for name in names for row in known.get(name, ())}), int)
        yield Doubt("unsettled", str(entry["text"]), own, float(entry.get("at_most", UNBOUNDED)))


def named_rulesets(root: Map) -> tuple[str, ...]:
    named = root.get("ruleset", root.get("market"))
    return (named,) if isinstance(named, Text) else tuple(_items(named, Text))


def _items(node: Any, kind: type) -> list[Any]:
    return [item for item in node if isinstance(item, kind)] if isinstance(node, Seq) else []


def _cells(entry: Map, vocabulary: Vocabulary, problems: list[Problem]) -> dict[Heading, Written]:
    cells = {}
    for label, value in entry.items():
        try:
            found = vocabulary.find(label)
        except BadValueError as error:
            problems.append(error.at(entry.key_place(label)))
            continue
        if found is None:
            continue
        key, unit = found
        if isinstance(value, Text):
            cells[Heading(label, key.name, unit)] = Written(value, value.place)
        elif key.form == "gains" and (gains := _items(value, Text)):
            cells[Heading(label, key.name, unit)] = Written("; ".join(gains), value.place)
    return cells


def _distances(entry: Map, vocabulary: Vocabulary, problems: list[Problem]) -> DistanceMap | None:
    maps = []
    for label, value in entry.items():
        with suppress(BadValueError):  # `_cells` reports it
            found = vocabulary.find(label) if isinstance(value, Map) else None
            if found and found[0].name == DISTANCE.name:
                maps.append(distance_map(Heading(label, DISTANCE.name, found[1]), value, problems))
    if len(maps) > 1:
        place = entry.key_place(maps[1].heading.label)
        problems.append(Problem("the distances are given twice", "keep one", place))
    return maps[0] if maps else None


def _rows(
    entry: Map,
    number: int,
    shared: dict[Heading, Written],
    shared_distances: DistanceMap | None,
    vocabulary: Vocabulary,
    problems: list[Problem],
) -> list[RawRow]:
    """Return a transmitter's row at each of its positions."""

    def label(key: str) -> Written | None:
        value = entry.get(key)
        return (
            Written(value.strip(), value.place)
            if isinstance(value, Text) and value.strip()
            else None
        )

    cells = _cells(entry, vocabulary, problems)
    own_keys = {heading.key for heading in cells}
    position = label(POSITION)
    if distances := _distances(entry, vocabulary, problems):
        own_keys.add(DISTANCE.name)
        if position and len(distances.cells) > 1:
            message = "both a position and a distance for each position are given"
            problems.append(Problem(message, "keep one", position.place))
    elif DISTANCE.name not in own_keys:
        distances = shared_distances
    cells |= {heading: cell for heading, cell in shared.items() if heading.key not in own_keys}
    name = label("name") or Written(made_up(f"transmitter {number}"), entry.place)
    row = RawRow(name, entry.place, label("radio"), cells, list(_claims(entry)))
    row.position = position.text if position else None
    return rows_at_positions(row, distances, vocabulary, problems) if distances else [row]


def _claims(entry: Map) -> Iterator[Claim]:
    if isinstance(claimed := entry.get("claimed"), Map):
        for name, text in claimed.items():
            if isinstance(text, Text):
                yield Claim(str(name), str(text), None, text.place)
