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

_LETTER = re.compile("[A-Za-z]")
# All of "1.5 dBm" but its unit. A tolerance in dB or % has no unit that a power could take.
_NOT_A_POWER_UNIT = re.compile(r"[\d.,]|dB$|%")


class NamedCells(NamedTuple):
    """The cells of a row, with every name by which a setting may choose it."""

    names: Collection[str]  # those of the transmitter and of its radio
    cells: RowCells
    labels: Collection[str] = ()  # they count only where no row has the name
    name_with_position: str = ""  # as in "Main at top", for a row that has a position


def apply_settings(
    settings: Sequence[Setting], rows: Sequence[NamedCells], vocabulary: Vocabulary
) -> set[int]:
    """Change the rows in place. Return those in which a value of the file was replaced."""
    changed_rows = set()
    # A narrower setting holds over a wider one, in whatever order they are given.
    for setting in sorted(settings, key=lambda setting: _narrowness(setting, rows)):
        if setting.key in (CHECKED, DEVICE_NAME, *identifier_names(vocabulary)):
            if setting.name:
                message = f"{setting.key} applies to the whole device"
                raise _setting_error(setting, message, "leave out the name")
            continue
        heading, cell = _setting_as_cell(setting, vocabulary)
        for index in _rows_named(setting, rows):
            if _put_in_row(setting, heading, cell, rows[index].cells, vocabulary):
                changed_rows.add(index)
    return changed_rows


def _setting_error(setting: Setting, message: str, remedy: str) -> InputError:
    return InputError(Problem(message, remedy, Place(str(setting))))


def _narrowness(setting: Setting, rows: Sequence[NamedCells]) -> tuple[bool, bool]:
    """Return whether a setting names some rows, and whether it names a position too."""
    names = [row.name_with_position for row in rows if row.name_with_position]
    names_a_position = name_identity(setting.name) in map(name_identity, names)
    return bool(setting.name), names_a_position


def _setting_as_cell(setting: Setting, vocabulary: Vocabulary) -> tuple[Heading, Written]:
    """Check a setting, and return it as a cell under a heading."""
    place = Place(str(setting))
    if setting.key in ("radio", POSITION):
        return Heading(SET, setting.key), Written(setting.text, place)
    try:
        key, unit = _key_and_unit(setting, vocabulary)
        read_loosely(key, setting.text, unit, "", Notation())
    except BadValueError as error:
        raise InputError(error.at(place)) from None
    # The file's own decimal mark says nothing about what the user types.
    text = setting.text if "," in setting.text else StoredNumber(setting.text)
    return Heading(SET, key.name, unit), Written(text, place)


def _key_and_unit(setting: Setting, vocabulary: Vocabulary) -> tuple[Key, str | None]:
    key_and_unit = vocabulary.find(setting.key)
    if key_and_unit is None:
        names = [*vocabulary.typed, *identifier_names(vocabulary), "radio", POSITION, DEVICE_NAME]
        raise BadValueError(f"'{setting.key}' is not a device key", suggest(setting.key, names))
    key, _ = key_and_unit
    if key.level == "device" and setting.name:
        raise BadValueError(f"{key.name} applies to the whole device", "leave out the name")
    return key_and_unit


def _rows_named(setting: Setting, rows: Sequence[NamedCells]) -> list[int]:
    """Return the rows that a setting is for: by name, else by name and position, else by label."""
    if not setting.name:
        return list(range(len(rows)))
    names = [row.names for row in rows]
    names_with_position = [[row.name_with_position] for row in rows]
    labels = [row.labels for row in rows]
    for texts_by_row in (names, names_with_position, labels):
        if indices := _indices_with_name(texts_by_row, setting.name):
            return indices
    all_names: list[str] = []
    for row in rows:
        all_names += [*row.names, row.name_with_position]
    remedy = suggest(setting.name, filter(None, all_names))
    raise _setting_error(setting, f"no transmitter or radio '{setting.name}'", remedy)


def _indices_with_name(names_by_row: Sequence[Collection[str]], name: str) -> list[int]:
    identity = name_identity(name)
    indices = []
    for index, names in enumerate(names_by_row):
        if identity in map(name_identity, names):
            indices.append(index)
    return indices


def _put_in_row(
    setting: Setting, heading: Heading, cell: Written, cells: RowCells, vocabulary: Vocabulary
) -> bool:
    """Put a setting's cell among a row's cells, and tell whether it changes a value of theirs."""
    displaced = _displaced_headings(setting, heading.key, cells, vocabulary)
    is_changed = False
    if heading.key == vocabulary.with_form("tolerance").name:
        is_changed = _drop_inline_tolerances(cells)
    if heading.key == DISTANCE.name and displaced:
        _refuse_to_move_a_measurement(setting, cells, vocabulary)
    new_value = _comparable_value(heading, cell, vocabulary)
    for old_heading in displaced:
        old_cell = cells.pop(old_heading)
        if _comparable_value(old_heading, old_cell, vocabulary) != new_value:
            is_changed = True
    cells[heading] = cell
    return is_changed


def _displaced_headings(
    setting: Setting, key_name: str, cells: RowCells, vocabulary: Vocabulary
) -> list[Heading]:
    """Return the headings of the cells that a setting of this key replaces."""
    key = vocabulary.typed.get(key_name)
    if key is None or key.role != "source":
        return [heading for heading in cells if heading.key == key_name]
    displaced_keys = _keys_displaced_by_power(key, cells, vocabulary)
    displaced = []
    for heading in cells:
        # Two settings for all rows may go together, as a measured and a maximum power do.
        goes_with_it = heading.label == SET and heading.key != key_name and not setting.name
        if heading.key in displaced_keys and not goes_with_it:
            displaced.append(heading)
    return displaced


def _keys_displaced_by_power(power: Key, cells: RowCells, vocabulary: Vocabulary) -> set[str]:
    """Return every power of a row and what only it needs, but not a reported EIRP beside it."""
    present_keys = {heading.key for heading in cells}
    displaced_keys = set()
    for source in vocabulary.with_role("source"):
        calculated_from = result_beside(vocabulary, source.name)
        is_result = present_keys.intersection(calculated_from)
        stays_a_result = is_result and power.name in calculated_from
        if source.name in present_keys and not stays_a_result:
            displaced_keys.add(source.name)
            displaced_keys |= set(source.needs) - set(power.needs)
    return displaced_keys


def _comparable_value(heading: Heading, cell: Written, vocabulary: Vocabulary) -> object:
    """Return what a cell says, so that the same value in another unit is no change."""
    key = vocabulary.typed.get(heading.key)
    if key is None:
        return None
    try:
        values = read_loosely(key, cell.text, heading.unit, heading.part, Notation()).cell.values
    except BadValueError:
        return cell.text
    return {name: f"{value:.6g}" for name, value in values.items()}


def _drop_inline_tolerances(cells: RowCells) -> bool:
    """Take the ± out of each power of the file, and tell whether there was one."""
    had_tolerance = False
    for heading, cell in cells.items():
        power, sign, tolerance = normalise(cell.text).partition("±")
        if not sign or heading.label == SET:
            continue
        had_tolerance = True
        if not power.strip():
            continue
        unit = ""
        if not _LETTER.search(power):
            unit = _NOT_A_POWER_UNIT.sub("", tolerance).strip()  # as in "20 ± 1 dBm"
        cells[heading] = cell._replace(text=f"{power.strip(' (')} {unit}".strip())
    return had_tolerance


def _refuse_to_move_a_measurement(
    setting: Setting, cells: RowCells, vocabulary: Vocabulary
) -> None:
    measurements = {key.name for key in vocabulary.with_role("measurement")}
    if any(heading.key in measurements and heading.label != SET for heading in cells):
        message = "the file gives the distance at which its measurement was made"
        remedy = "leave this out, or name only transmitters that have no measurement"
        raise _setting_error(setting, message, remedy)


def identifier_names(vocabulary: Vocabulary) -> list[str]:
    return [key.name for key in vocabulary.with_role("identifier")]


def identifiers_set_by(settings: Sequence[Setting], vocabulary: Vocabulary) -> dict[str, str]:
    """Return the identifiers of the device that the user has set, such as its FCC ID."""
    names = identifier_names(vocabulary)
    return {setting.key: setting.text for setting in settings if setting.key in names}


def setting_entries(settings: Sequence[Setting]) -> list[ReadingEntry]:
    """Return what the account of the reading says about the values that the user has set."""
    entries = []
    for name, key, text in settings:
        if key not in (CHECKED, DEVICE_NAME):
            target = name or "every transmitter"
            entries.append(ReadingEntry(f"set by the user: {key} {text} for {target}"))
    return entries


def with_name(device: Device) -> Device:
    """Return the device under the name that the user has set, if there is one."""
    for setting in reversed(device.settings):
        if setting.key == DEVICE_NAME:
            return replace(device, name=setting.text, is_named=True)
    return device


def with_checked_warnings(device: Device) -> Device:
    """Return the device, with each warning that the user has checked no longer stopping a pass."""
    checked_codes = {setting.text.lower() for setting in device.settings if setting.key == CHECKED}
    if not checked_codes:
        return device
    doubts = []
    entries = []
    for doubt in device.doubts:
        if doubt.code not in checked_codes:
            doubts.append(doubt)
            continue
        message = (
            f"{doubt.message} The engineer has confirmed that this does not affect the result."
        )
        doubts.append(doubt._replace(message=message, factor=1.0, is_checked=True))
        entries.append(ReadingEntry(f"checked by the user: {doubt.message}"))
    unknown_codes = checked_codes - {doubt.code for doubt in device.doubts}
    for code in sorted(unknown_codes):
        entries.append(ReadingEntry(f"not applied: no warning has the code {code}", use="weighed"))
    return replace(
        device,
        columns=with_doubts(without_doubts(device.columns), doubts),
        doubts=tuple(doubts),
        reading=(*entries, *device.reading),
    )
