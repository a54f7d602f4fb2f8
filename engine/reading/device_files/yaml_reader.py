"""Device files in YAML or JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...base.documents import Document, Map, Seq, Text, parse_document
from ...base.errors import BadValueError, InputError, Problem, suggest
from ...base.numerals import Notation
from ...base.validation import check_format, schema_problems
from ...model.device import MAX_TRANSMITTERS, Claim, Device
from ...model.device_schema import device_schema
from ...model.doubts import UNBOUNDED, Doubt, Entry, with_doubts
from ...model.keys import Vocabulary
from ...model.settings import Setting
from ..assemble.settings import (
    SET,
    NamedCells,
    account_of,
    apply_settings,
    set_identifiers,
    with_checked_warnings,
)
from ..assemble.transmitters import (
    RawRow,
    Written,
    find_groups,
    left_out,
    read_rows,
    texts_of,
    too_many_transmitters,
    transmitter_of,
)
from ..columns.cells import Heading
from ..recognise.cell_syntax import read_loosely


def device_from(
    document: Document,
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


def document_of(content: Mapping[str, Any]) -> Document:
    """A caller's mapping, as the file that it stands for."""

    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if not hasattr(value, "tolist"):  # as NumPy's numbers and arrays have
            raise TypeError(f"it holds a {type(value).__name__}")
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
    entries = _items(root.get("transmitters"), Map)
    rows = [
        _row(entry, number, shared, vocabulary, problems) for number, entry in enumerate(entries, 1)
    ]
    if not rows:
        raise InputError(*problems)
    notation = Notation().including(texts_of(rows))
    _apply(settings, rows, vocabulary)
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
    groups = find_groups(rows, lists if "simultaneous" in root else None, problems)
    doubts += _stated_doubts(root, rows, problems)
    if problems:
        raise InputError(*problems)
    doubts += left_out(rows, groups)
    details = [*(key.name for key in vocabulary.with_role("identifier")), "notes"]
    device = Device(
        name=str(root.get("name", default_name)).strip(),
        transmitters=tuple(map(transmitter_of, rows)),
        columns=with_doubts(columns, doubts),
        groups=tuple(group for group in groups if len(group) > 1),
        vocabulary=vocabulary,
        read_again=partial(build_device, root, default_name, (), notes, needs_source),
        details={key: str(root[key]).strip() for key in details if root.get(key)}
        | set_identifiers(settings, vocabulary),
        rulesets=named_rulesets(root),
        tier=root.get("tier"),
        claims=tuple(_claims(root)),
        decimal_marks=notation.seen,
        reading=(*account_of(settings), *map(Entry, notes)),
        settings=tuple(settings),
        doubts=tuple(doubts),
    )
    return with_checked_warnings(device)


def _apply(settings: Sequence[Setting], rows: list[RawRow], vocabulary: Vocabulary) -> None:
    named = []
    for row in rows:
        names = [cell.text for cell in (row.name, row.radio) if cell]
        named.append(NamedCells(names, row.cells))
    apply_settings(settings, named, vocabulary)
    for row in rows:
        row.radio = row.cells.pop(Heading(SET, "radio"), row.radio)


def _stated_doubts(root: Map, rows: list[RawRow], problems: list[Problem]) -> Iterator[Doubt]:
    """Those of the table that the file was made from, until someone settles and removes them."""
    positions = {row.name.text: number for number, row in enumerate(rows)}
    for entry in _items(root.get("doubts"), Map) if not problems else ():
        names = entry.get("transmitters", positions)
        for name in (name for name in names if name not in positions):
            problems.append(
                Problem(f"no transmitter '{name}'", suggest(name, positions), name.place)
            )
        own = np.array([positions[name] for name in names if name in positions], int)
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


def _row(
    entry: Map,
    number: int,
    shared: dict[Heading, Written],
    vocabulary: Vocabulary,
    problems: list[Problem],
) -> RawRow:
    def label(key: str) -> Written | None:
        value = entry.get(key)
        return (
            Written(value.strip(), value.place)
            if isinstance(value, Text) and value.strip()
            else None
        )

    cells = _cells(entry, vocabulary, problems)
    own_keys = {heading.key for heading in cells}
    cells |= {heading: cell for heading, cell in shared.items() if heading.key not in own_keys}
    name = label("name") or Written(f"transmitter {number}", entry.place)
    return RawRow(name, entry.place, label("radio"), cells, list(_claims(entry)))


def _claims(entry: Map) -> Iterator[Claim]:
    if isinstance(claimed := entry.get("claimed"), Map):
        for name, text in claimed.items():
            if isinstance(text, Text):
                yield Claim(str(name), str(text), None, text.place)
