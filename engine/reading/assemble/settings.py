"""Puts the values of `--set` into the rows of any kind of file."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...base.errors import BadValueError, InputError, Place, Problem, suggest
from ...base.typed_numbers import Notation, StoredNumber, normalise
from ...model.device import Device
from ...model.doubts import ReadingEntry, with_doubts, without_doubts
from ...model.keys import DISTANCE, Key, Vocabulary
from ...model.settings import CHECKED, DEVICE_NAME, Setting
from ..columns.cells import Heading
from ..columns.table_columns import result_beside
from ..recognise.cell_syntax import read_loosely
from ..recognise.positions import POSITION
from ..recognise.vocabulary import name_identity
from .transmitters import RowCells, Written

SET = "--set"  # the label of a heading whose value the user gave


class NamedCells(NamedTuple):
    names: Collection[str]  # those of the transmitter and of its radio
    cells: RowCells
    labels: Collection[str] = ()  # they count only where no row has the name
    at_position: str = ""  # as in "Main at top", for a row that has a position


def apply_settings(
    settings: Sequence[Setting], rows: Sequence[NamedCells], vocabulary: Vocabulary
) -> set[int]:
    """Change the rows in place. Return those in which a value of the file was replaced."""
    replaced = set()
    # A narrower setting holds over a wider one, in whatever order they are given.
    for setting in sorted(settings, key=lambda setting: _narrowness(setting, rows)):
        if setting.key in (CHECKED, DEVICE_NAME, *identifier_names(vocabulary)):
            if setting.name:
                message = f"{setting.key} applies to the whole device"
                raise InputError(Problem(message, "leave out the name", Place(str(setting))))
            continue
        heading, cell = setting_cell(setting, vocabulary)
        for position in _rows_named(setting, rows):
            cells = rows[position].cells
            displaced = _displaced(setting, heading.key, cells, vocabulary)
            if heading.key == vocabulary.with_form("tolerance").name:
                replaced.update([position] if _drop_own_tolerances(cells) else [])
            if heading.key == DISTANCE.name and displaced:
                _refuse_to_move_a_measurement(setting, cells, vocabulary)
            value = _value(heading, cell, vocabulary)
            if any(_value(old, cells[old], vocabulary) != value for old in displaced):
                replaced.add(position)
            for old in displaced:
                del cells[old]
            cells[heading] = cell
    return replaced


def _narrowness(setting: Setting, rows: Sequence[NamedCells]) -> tuple[bool, bool]:
    wanted = name_identity(setting.name)
    is_of_a_position = any(r.at_position and name_identity(r.at_position) == wanted for r in rows)
    return bool(setting.name), is_of_a_position


def identifier_names(vocabulary: Vocabulary) -> list[str]:
    return [key.name for key in vocabulary.with_role("identifier")]


def set_identifiers(settings: Sequence[Setting], vocabulary: Vocabulary) -> dict[str, str]:
    names = identifier_names(vocabulary)
    return {setting.key: setting.text for setting in settings if setting.key in names}


def with_name(device: Device) -> Device:
    """Return the device under the name that the user has set, if there is one."""
    for setting in reversed(device.settings):
        if setting.key == DEVICE_NAME:
            return replace(device, name=setting.text, is_named=True)
    return device


def account_of(settings: Sequence[Setting]) -> list[ReadingEntry]:
    entries = []
    for name, key, text in settings:
        if key not in (CHECKED, DEVICE_NAME):
            whom = name or "every transmitter"
            entries.append(ReadingEntry(f"set by the user: {key} {text} for {whom}"))
    return entries


def with_checked_warnings(device: Device) -> Device:
    """Return the device, with each warning that the user has checked no longer holding it back."""
    codes = {setting.text.lower() for setting in device.settings if setting.key == CHECKED}
    if not codes:
        return device
    doubts, entries = [], []
    for doubt in device.doubts:
        if doubt.code not in codes:
            doubts.append(doubt)
            continue
        message = (
            f"{doubt.message} The engineer has confirmed that this does not affect the result."
        )
        doubts.append(doubt._replace(message=message, factor=1.0, is_checked=True))
        entries.append(ReadingEntry(f"checked by the user: {doubt.message}"))
    for code in sorted(codes - {doubt.code for doubt in device.doubts}):
        entries.append(ReadingEntry(f"not applied: no warning has the code {code}", use="weighed"))
    columns = without_doubts(device.columns)
    return replace(
        device,
        columns=with_doubts(columns, doubts),
        doubts=tuple(doubts),
        reading=(*entries, *device.reading),
    )


def setting_cell(setting: Setting, vocabulary: Vocabulary) -> tuple[Heading, Written]:
    """Check a setting, and return it as a cell under a heading."""
    place = Place(str(setting))
    if setting.key in ("radio", POSITION):
        return Heading(SET, setting.key), Written(setting.text, place)
    try:
        found = vocabulary.find(setting.key)
        if found is None:
            known = [
                *vocabulary.typed,
                *identifier_names(vocabulary),
                "radio",
                POSITION,
                DEVICE_NAME,
            ]
            raise BadValueError(f"'{setting.key}' is not a device key", suggest(setting.key, known))
        key, unit = found
        if key.level == "device" and setting.name:
            raise BadValueError(f"{key.name} applies to the whole device", "leave out the name")
        read_loosely(key, setting.text, unit, "", Notation())
    except BadValueError as error:
        raise InputError(error.at(place)) from None
    # The file's own decimal mark says nothing about what the user types.
    text = setting.text if "," in setting.text else StoredNumber(setting.text)
    return Heading(SET, key.name, unit), Written(text, place)


def _rows_named(setting: Setting, rows: Sequence[NamedCells]) -> list[int]:
    if not setting.name:
        return list(range(len(rows)))
    wanted = name_identity(setting.name)
    found = [n for n, row in enumerate(rows) if wanted in map(name_identity, row.names)]
    found = found or [n for n, row in enumerate(rows) if wanted == name_identity(row.at_position)]
    found = found or [n for n, row in enumerate(rows) if wanted in map(name_identity, row.labels)]
    if not found:
        names = (name for row in rows for name in (*row.names, row.at_position) if name)
        remedy = suggest(setting.name, dict.fromkeys(names))
        message = f"no transmitter or radio '{setting.name}'"
        raise InputError(Problem(message, remedy, Place(str(setting))))
    return found


def _value(heading: Heading, cell: Written, vocabulary: Vocabulary) -> object:
    """Return what a cell says, so that the same value in another unit is no change."""
    if heading.key not in vocabulary.typed:
        return None
    try:
        key = vocabulary.typed[heading.key]
        values = read_loosely(key, cell.text, heading.unit, heading.part, Notation()).cell.values
    except BadValueError:
        return cell.text
    return {name: f"{value:.6g}" for name, value in values.items()}


def _drop_own_tolerances(cells: RowCells) -> bool:
    """Take the ± out of each power. Return whether there was one."""
    with_tolerance = [
        h for h, cell in cells.items() if "±" in normalise(cell.text) and h.label != SET
    ]
    for heading in with_tolerance:
        cell = cells[heading]
        power, _, spread = normalise(cell.text).partition("±")
        if power.strip():
            unit = "" if re.search("[A-Za-z]", power) else re.sub(r"[\d.,]|dB$|%", "", spread)
            cells[heading] = cell._replace(text=f"{power.strip(' (')} {unit.strip()}".strip())
    return bool(with_tolerance)


def _displaced(
    setting: Setting, name: str, cells: RowCells, vocabulary: Vocabulary
) -> list[Heading]:
    """One power displaces every other that the file gives, but not a printed EIRP beside it."""
    key = vocabulary.typed.get(name)
    if key is None or key.role != "source":
        return [heading for heading in cells if heading.key == name]
    present = {heading.key for heading in cells}
    sources: list[Key] = []
    for source in vocabulary.with_role("source"):
        is_result = present.intersection(result_beside(vocabulary, source.name))
        stays_a_result = is_result and name in result_beside(vocabulary, source.name)
        if source.name in present and not stays_a_result:
            sources.append(source)
    gone = {source.name for source in sources}
    for source in sources:
        gone.update(set(source.needs) - set(key.needs))
    # Two settings for all rows may go together, as a measured and a maximum power do.
    return [h for h in cells if h.key in gone and (h.label != SET or h.key == name or setting.name)]


def _refuse_to_move_a_measurement(
    setting: Setting, cells: RowCells, vocabulary: Vocabulary
) -> None:
    measurements = {key.name for key in vocabulary.with_role("measurement")}
    if any(heading.key in measurements and heading.label != SET for heading in cells):
        message = "the file gives the distance at which its measurement was made"
        remedy = "leave this out, or name only transmitters that have no measurement"
        raise InputError(Problem(message, remedy, Place(str(setting))))
