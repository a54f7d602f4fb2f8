"""Combines the keys of the two quantities that may each be given by several: power and gain.

A power may be a measurement, a target with its tolerance or a maximum. A gain may be a list, or
one gain and a count. Either may have a column for each chain.
This is the only module that names declared keys.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.array_types import Floats, Mask, Values
from ...base.fields import LARGEST, LISTED, LISTED_ROOT_SUM, LISTED_SUM, PLUS_MINUS, word_code
from ...base.typed_numbers import AGREEMENT
from ...base.units import to_base
from ...formulas.arrays import NAN, NO_ROW, is_absent
from ...model.columns import Columns
from ...model.doubts import UNBOUNDED
from ...model.keys import Key, Vocabulary
from ..recognise.vocabulary import mentions, says
from .cells import CHAIN, EACH, FACTOR, Cells, Heading, Parsed
from .draft import DraftColumns

TARGET = "target_power"
MAX_POWER = "max_power"
TUNE_UP = "tune_up"
DUTY_CYCLE = "duty_cycle"
# Inputs of the rules that are derived here.
MEASURED_AT = "power_when_measured"  # the power at which a measurement was made
UNTUNED = "untuned_power"  # the measured or target power, before the tolerance is added
NOMINAL = "nominal_power"
GAIN_SUM = "gain_sum"
GAIN_ROOT_SUM = "gain_root_sum"
_RADIATED = ("stated_eirp", "stated_erp", "field_strength")


def key_for(heading: Heading, vocabulary: Vocabulary) -> Key:
    """Return the key by which a column is read."""
    key = vocabulary.keys[heading.key]
    if (heading.key, heading.unit) == (DUTY_CYCLE, "dB"):
        # A duty factor in decibels may be over 100 %, where it corrects an average power.
        return replace(key, units=("dB",), high=LARGEST, bounds="a number of decibels")
    return key


def add_duty_correction(all_parsed: Sequence[Parsed]) -> None:
    """Raise an average power by a positive duty factor in dB, to the power during transmission."""
    powers = [parsed for parsed in all_parsed if parsed.key.form == "power"]
    for duty in all_parsed:
        heading = duty.cells.heading
        if (heading.key, heading.unit) != (DUTY_CYCLE, "dB") or DUTY_CYCLE not in duty.columns:
            continue
        factor = duty.columns[DUTY_CYCLE]
        duty.columns[DUTY_CYCLE] = np.where(factor > 1, NAN, factor)
        averages = [power for power in powers if says("averaged", power.label)]
        for power in averages or powers:
            name = power.key.name
            is_corrected = name in (TARGET, MAX_POWER) or mentions(power.label, "while_on_air")
            if name in power.columns and not is_corrected:
                power.columns[name] = power.columns[name] * np.fmax(factor, 1)


def has_antennas(draft: DraftColumns) -> Mask:
    """Return the rows that say how many antennas they have, or how those are used."""
    return draft.has("antennas", "mimo")


def merge_with_chains(all_parsed: Sequence[Parsed], draft: DraftColumns) -> None:
    """Put every column into the draft. The columns of chains are summed, and factors multiplied."""
    parts_by_key: dict[str, Columns] = {}
    for parsed in all_parsed:
        name, part = parsed.key.name, parsed.cells.heading.part
        columns = dict(parsed.columns)
        if _is_one_of_several(parsed.key, part):
            parts = parts_by_key.setdefault(name, {})
            values = columns.pop(name, np.full(draft.size, NAN))
            parts[part] = np.fmax(parts.get(part, NAN), values)
        for column_name, values in columns.items():
            draft.merge(column_name, values)

    gains = parts_by_key.pop("gain", {})
    if gains:
        _merge_gains_of_chains(np.array(list(gains.values())), draft)
    for name, parts in parts_by_key.items():
        if all(part.startswith(FACTOR) for part in parts):
            factors = np.array([*parts.values(), np.broadcast_to(draft.get(name), draft.size)])
            is_empty = np.isnan(factors).all(axis=0)
            draft.columns[name] = np.where(is_empty, NAN, np.nanprod(factors, axis=0))
        else:
            draft.merge(name, _total_power(name, parts, draft))


def _is_one_of_several(key: Key, part: str) -> bool:
    if part.startswith(CHAIN):
        return key.role == "source" or key.form == "gains"
    return part.startswith(FACTOR) or (part == EACH and key.role == "source")


def _count_known(lines: Floats) -> Values:
    """Return how many of several lines of values each row has."""
    counts: Values = np.count_nonzero(~np.isnan(lines), axis=0)
    return counts


def _merge_gains_of_chains(gains: Floats, draft: DraftColumns) -> None:
    """`gains` has a line for each chain. They are a list of gains, unless a total is given too."""
    count = _count_known(gains)
    highest, total = np.fmax.reduce(gains), np.nansum(gains, axis=0)
    stated = draft.get("gain")
    draft.doubt(
        (count > 1) & ~np.isnan(stated) & ~has_antennas(draft),
        "gains-beside-total",
        "gain",
        "the highest of these is used, though the antennas may add up to more.",
        factor=total / np.fmax(stated, highest),
        asks="gain",
    )
    is_list = (count > 1) & np.isnan(stated)
    draft.merge("gain", np.where(is_list, NAN, highest))
    draft.merge(LISTED, np.where(is_list, count, NAN))
    draft.merge(LISTED_SUM, np.where(is_list, total, NAN))
    draft.merge(LISTED_ROOT_SUM, np.where(is_list, np.nansum(np.sqrt(gains), axis=0), NAN))


def _total_power(name: str, parts: Columns, draft: DraftColumns) -> Floats:
    """Return the power of all chains, from a power for each of them or one for every chain."""
    antennas = np.fmax(draft.get(LISTED), draft.get("antennas"))
    has_no_total = np.isnan(draft.get(name))
    per_chain = parts.pop(EACH, NAN)
    draft.doubt(
        ~np.isnan(per_chain) & np.isnan(antennas) & has_no_total,
        "chains-unknown",
        name,
        "the number of chains is not given.",
        factor=UNBOUNDED,
        asks="antennas",
    )
    total: Floats = per_chain * np.nan_to_num(antennas, nan=1.0)
    if not parts:
        return total

    powers = np.array(list(parts.values()))
    count = _count_known(powers)
    _count_antennas_by_chains(name, count, antennas, draft)
    # Of four antennas, a table may give the power of only some.
    antennas_per_power = np.fmax(antennas / np.maximum(count, 1), 1)
    draft.doubt(
        (count > 0) & (antennas_per_power > 1) & has_no_total,
        "chains-unknown",
        name,
        "there are more antennas than chains with a power.",
        factor=antennas_per_power,
        asks=name,
    )
    return np.fmax(total, np.where(count > 0, np.nansum(powers, axis=0), NAN))


def _count_antennas_by_chains(
    name: str, chains: Values, antennas: Floats, draft: DraftColumns
) -> None:
    """Handle rows with several chains, one gain, and no number of antennas."""
    is_uncounted = (chains > 1) & np.isnan(antennas) & ~np.isnan(draft.get("gain"))
    has_mimo = draft.has("mimo")
    if (is_uncounted & has_mimo).any():
        draft.merge("antennas", np.where(is_uncounted & has_mimo, chains, NAN))
    gain_labels = [cells.heading.label.lower() for cells in draft.written_under("gain")]
    if not any("directional" in label for label in gain_labels):
        message = (
            "the chains are summed, and the single gain is taken as the total "
            "directional gain. It may be the gain of each antenna."
        )
        draft.doubt(is_uncounted & ~has_mimo, "gain-of-chains", name, message, chains, "mimo")


def combine_power(draft: DraftColumns, is_table: bool) -> None:
    """Leave one power and one tolerance. A maximum includes the tolerance, which counts once."""
    plus_minus = draft.columns.pop(PLUS_MINUS, NAN)
    if not is_absent(plus_minus):
        differs = np.abs(plus_minus / draft.get(TUNE_UP) - 1) > AGREEMENT
        message = "the tune-up tolerance differs from the ± in the power"
        draft.refuse(differs, TUNE_UP, message, "remove one")
        draft.merge(TUNE_UP, plus_minus)
    target = draft.columns.pop(TARGET, NAN)
    maximum = draft.columns.pop(MAX_POWER, NAN)
    if is_absent(target) and is_absent(maximum):
        return

    tolerance = np.nan_to_num(draft.get(TUNE_UP), nan=1.0)
    # With a ± in its cell, a "maximum" is really the target.
    maximum = np.where(np.isnan(plus_minus) | ~np.isnan(target), maximum, maximum * tolerance)
    message = "the target power with its tolerance is above the maximum power"
    draft.refuse(target * tolerance > maximum * (1 + AGREEMENT), MAX_POWER, message, "correct one")
    maximum = np.fmax(maximum, target * tolerance)
    measured = draft.get("power")
    message = "the measured power is above the maximum tune-up power"
    draft.refuse(measured > maximum * (1 + AGREEMENT), "power", message, "correct one")

    if not is_absent(target):
        draft.columns[NOMINAL] = target
    draft.columns[UNTUNED] = np.where(np.isnan(measured), target, measured)
    if draft.has_role("measurement").any():
        is_scaled = _has_scaled_measurement(draft) if is_table else NO_ROW
        draft.columns[MEASURED_AT] = np.where(is_scaled | np.isnan(maximum), NAN, measured)
    draft.columns["power"] = np.fmax(maximum, measured)
    draft.columns[TUNE_UP] = np.where(np.isnan(maximum), draft.get(TUNE_UP), 1.0)


def _has_scaled_measurement(draft: DraftColumns) -> Mask:
    names = [key.name for key in draft.vocabulary.with_role("measurement")]
    return draft.filled_in_any(_headed("scaled", draft.written_under(*names)))


def _headed(pattern: str, columns: list[Cells]) -> list[Cells]:
    """Return the columns whose header matches one of the vocabulary's patterns."""
    return [cells for cells in columns if says(pattern, cells.heading.label)]


def scale_beside_reported(draft: DraftColumns, all_parsed: Sequence[Parsed]) -> None:
    """Beside a lab's scaled SAR, scale its measured SAR too, and keep the higher of the two."""
    all_sar = [parsed for parsed in all_parsed if parsed.key.dimension == "SAR"]
    unscaled = [parsed for parsed in all_sar if not says("scaled", parsed.label)]
    if len(unscaled) == len(all_sar):
        return
    for parsed in unscaled:
        factor = np.where(np.isnan(draft.get(MEASURED_AT)), _scale_to_maximum(draft), NAN)
        draft.merge(parsed.key.name, parsed.columns.get(parsed.key.name, NAN) * factor)


def _scale_to_maximum(draft: DraftColumns) -> Floats:
    """Return the factor from the power that a measurement may have been made at to the maximum."""
    over_untuned = np.nan_to_num(draft.get("power") / draft.get(UNTUNED), nan=1)
    scale: Floats = np.nan_to_num(draft.get(TUNE_UP), nan=1) * over_untuned
    return scale


def combine_gain(draft: DraftColumns, is_table: bool) -> None:
    """Leave the number of antennas, and the sums from which the rules find a directional gain."""
    listed, counted = draft.columns.pop(LISTED, NAN), draft.get("antennas")
    message = "the number of antennas differs from the list of gains"
    draft.refuse(np.abs(listed - counted) > 0, "antennas", message, "correct one")
    antennas, gain = np.fmax(listed, counted), draft.get("gain")

    lacks_mimo = (antennas > 1) & ~draft.has("mimo")
    if not is_table:
        remedy = "add a key or a column mimo, with correlated or uncorrelated"
        draft.refuse(lacks_mimo, "gain", "with several antennas, 'mimo' must be given", remedy)
    elif lacks_mimo.any():
        draft.merge("mimo", np.where(lacks_mimo, word_code("correlated"), NAN))
        message = (
            "the antennas are taken as correlated, which is the worse case. "
            'If they are not, give --set "mimo=uncorrelated".'
        )
        quoted_key = "antennas" if draft.has("antennas").any() else "gain"
        draft.doubt(lacks_mimo, "taken-as-correlated", quoted_key, message)
    if draft.has("mimo").any():
        remedy = "list every antenna, as in [2 dBi, 3 dBi], give 'antennas', or remove mimo"
        has_one_gain = draft.has("mimo") & np.isnan(antennas) & ~np.isnan(gain)
        draft.refuse(has_one_gain, "mimo", "mimo is given with a single gain", remedy)

    if not is_absent(antennas):
        listed_sum = draft.columns.pop(LISTED_SUM, NAN)
        listed_root_sum = draft.columns.pop(LISTED_ROOT_SUM, NAN)
        draft.columns["antennas"] = antennas
        draft.merge(GAIN_SUM, np.fmax(listed_sum, antennas * gain))
        draft.merge(GAIN_ROOT_SUM, np.fmax(listed_root_sum, antennas * np.sqrt(gain)))


def doubt_double_counting(draft: DraftColumns) -> None:
    """Doubt a loss or a duty cycle that the header of the power says is already included."""

    def only_headed(pattern: str, keys: Sequence[str]) -> Mask:
        """Return the rows that have a value under these keys, and only under such headers."""
        columns = draft.written_under(*keys)
        headed = _headed(pattern, columns)
        if not headed:
            return NO_ROW
        others = [cells for cells in columns if cells not in headed]
        return draft.filled_in_any(headed) & ~draft.filled_in_any(others)

    loss = draft.get("cable_loss")
    is_at_antenna = only_headed("at_antenna", ["power", TARGET, MAX_POWER])
    message = "it is subtracted from a power whose header says that it is already at the antenna."
    draft.doubt(
        is_at_antenna & (loss > 1), "counted-twice", "cable_loss", message, loss, "cable_loss"
    )

    duty = draft.get(DUTY_CYCLE)
    is_average = only_headed("averaged", [key.name for key in draft.vocabulary.with_role("source")])
    message = "it is applied to a power whose header says that it is already an average."
    draft.doubt(is_average & (duty < 1), "counted-twice", DUTY_CYCLE, message, 1 / duty, DUTY_CYCLE)
    for key in draft.vocabulary.with_role("reduction"):
        if key.name not in ("cable_loss", DUTY_CYCLE, *draft.vocabulary.foreign):
            is_applied = is_average & draft.has(key.name)
            draft.doubt(is_applied, "counted-twice", key.name, message, UNBOUNDED)


def doubt_unscaled_measurements(draft: DraftColumns) -> None:
    """Doubt a measurement that may have been made below the maximum power."""
    for key in draft.vocabulary.with_role("measurement"):
        if not draft.has(key.name).any():
            continue
        scaled_columns = _headed("scaled", draft.written_under(key.name))
        is_scaled = draft.filled_in_any(scaled_columns)
        if key.dimension == "SAR":
            if scaled_columns:
                continue  # `scale_beside_reported` has scaled it
            is_scaled = ~np.isnan(draft.get(MEASURED_AT))  # the rules scale it
        scale = _scale_to_maximum(draft)
        message = "its header does not say that it is scaled to the maximum power."
        rows = draft.has(key.name) & (scale > 1) & ~is_scaled
        draft.doubt(rows, "not-scaled", key.name, message, scale)


class Levels(NamedTuple):
    """The powers and gains of some rows, to compare with those that a report gives elsewhere."""

    power: Floats  # conducted, with tune-up
    radiated: Floats
    gain: Floats
    tolerance: Floats  # NaN where the power is known to include it


def stated_levels(columns: Columns) -> Levels:
    def column(name: str) -> Floats:
        return columns.get(name, NAN)

    tolerance = np.nan_to_num(column(TUNE_UP), nan=1.0)
    power = column("stated_power") * tolerance
    gain = np.fmax(column("stated_gain"), column(GAIN_SUM))
    stated_radiated = np.fmax(column("stated_eirp"), column("stated_erp") * to_base(0.0, "dBd"))
    radiated = np.fmax(stated_radiated * tolerance, power * np.nan_to_num(gain, nan=1.0))
    return Levels(power, radiated, gain, np.where(np.isnan(column(TUNE_UP)), 1.0, NAN))


def spelt_out(
    inputs: Mapping[str, float], gains: Sequence[float]
) -> dict[str, float | list[float] | None]:
    """Return one row's power and gain by the keys that would give them. None leaves a key out.

    `gains` are the values that were typed for several antennas, as factors.
    """
    power, untuned, target = inputs.get("stated_power"), inputs.get(UNTUNED), inputs.get(NOMINAL)
    keys: dict[str, float | list[float] | None] = {"power": power, TARGET: None, MAX_POWER: None}
    if power and (untuned or target or inputs.get(TUNE_UP) == 1):
        is_measured = any(name.startswith("measured_") and name != "measured_at" for name in inputs)
        is_scaled = is_measured and inputs.get(MEASURED_AT) is None
        keys["power"] = None if untuned == target or is_scaled else untuned
        if target:
            keys[TARGET] = target
            keys[TUNE_UP] = power / target
        else:
            keys[MAX_POWER] = power
            keys[TUNE_UP] = None
    if "stated_gain" not in inputs and GAIN_SUM in inputs:
        keys["gain"] = list(gains)
        keys["antennas"] = None
    return keys


def with_gain(columns: Columns, gains: Floats) -> Columns:
    """Return the rows with this gain for each of their antennas, but for those where it is NaN."""
    antennas = columns.get("antennas", NAN)
    changed = {"stated_gain": gains, GAIN_SUM: antennas * gains}
    changed[GAIN_ROOT_SUM] = antennas * np.sqrt(gains)
    return _with_values(columns, ~np.isnan(gains), changed)


def has_gain(columns: Columns) -> Mask:
    gains = np.fmax(columns.get("stated_gain", NAN), columns.get(GAIN_SUM, NAN))
    return np.broadcast_to(~np.isnan(gains), len(columns["frequency"]))


def power_keys(columns: Columns) -> Values:
    """Return the key that takes each row's power. Without a gain, a radiated power stays one."""
    is_radiated = np.zeros(len(columns["frequency"]), bool)
    for name in _RADIATED:
        is_radiated |= ~np.isnan(columns.get(name, NAN))
    return np.where(is_radiated & ~has_gain(columns), "eirp", MAX_POWER)


def with_power(columns: Columns, powers: Floats) -> Columns:
    """Return the rows with this maximum power, tune-up included, but for those where it is NaN."""
    replaced = (*_RADIATED, "measured_at", UNTUNED, NOMINAL, MEASURED_AT, TUNE_UP)
    changed: Columns = dict.fromkeys((name for name in replaced if name in columns), NAN)
    is_conducted = power_keys(columns) == MAX_POWER
    changed["stated_power"] = np.where(is_conducted, powers, NAN)
    if not is_conducted.all():
        changed["stated_eirp"] = np.where(is_conducted, NAN, powers)
    return _with_values(columns, ~np.isnan(powers), changed)


def _with_values(columns: Columns, rows: Mask, changed: Columns) -> Columns:
    result = dict(columns)
    for name, values in changed.items():
        if name in columns or not np.isnan(values).all():
            result[name] = np.where(rows, values, columns.get(name, NAN))
    return result
