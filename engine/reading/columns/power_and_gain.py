"""The two quantities that are spelt over several keys.

A power may be a measurement, a target with its tolerance or a maximum. A gain may be a list, or
one gain and a count. Either may have a column for each chain.
This is the only module that names declared keys.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from ...base.array_types import Values
from ...base.fields import LARGEST, LISTED, LISTED_ROOT_SUM, LISTED_SUM, PLUS_MINUS, word_code
from ...base.typed_numbers import AGREEMENT
from ...base.units import to_base
from ...formulas.arrays import NAN, is_absent
from ...model.columns import Columns
from ...model.doubts import UNBOUNDED
from ...model.keys import Key, Vocabulary
from ..recognise.vocabulary import mentions, says
from .cells import CHAIN, EACH, FACTOR, Heading, Parsed
from .draft import DraftColumns

TARGET, TUNE_UP, MEASURED_AT = "target_power", "tune_up", "power_when_measured"
MAX_POWER, DUTY_CYCLE = "max_power", "duty_cycle"
GAIN_SUM, UNTUNED = "gain_sum", "untuned_power"
_RADIATED = ("stated_eirp", "stated_erp", "field_strength")


def key_for(heading: Heading, vocabulary: Vocabulary) -> Key:
    """A duty factor in decibels may be over 100 %, where it corrects an average power."""
    key = vocabulary.keys[heading.key]
    if (heading.key, heading.unit) == (DUTY_CYCLE, "dB"):
        return replace(key, units=("dB",), high=LARGEST, bounds="a number of decibels")
    return key


def add_duty_correction(parsed: Sequence[Parsed]) -> None:
    """A positive duty factor in dB raises an average power to the power while on air."""
    for duty in parsed:
        heading = duty.cells.heading
        if (heading.key, heading.unit) != (DUTY_CYCLE, "dB") or DUTY_CYCLE not in duty.columns:
            continue
        factor = duty.columns[DUTY_CYCLE]
        duty.columns[DUTY_CYCLE] = np.where(factor > 1, NAN, factor)
        powers = [item for item in parsed if item.key.form == "power"]
        averages = [item for item in powers if says("averaged", item.cells.heading.label)]
        for item in averages or powers:
            name = item.key.name
            is_on_air = mentions(item.cells.heading.label, "while_on_air")
            if name in item.columns and name not in (TARGET, MAX_POWER) and not is_on_air:
                item.columns[name] = item.columns[name] * np.fmax(factor, 1)


def has_antennas(draft: DraftColumns) -> Values:
    return draft.has("antennas", "mimo")


def join_parts(parsed: Sequence[Parsed], draft: DraftColumns) -> Iterator[Columns]:
    """The columns of each heading, with those of the chains put together."""
    chains: dict[str, dict[str, Values]] = {}
    for item in parsed:
        name, part, columns = item.key.name, item.cells.heading.part, dict(item.columns)
        adds_up = item.key.role == "source" or item.key.form == "gains"
        if (
            part.startswith(FACTOR)
            or (part.startswith(CHAIN) and adds_up)
            or (part == EACH and item.key.role == "source")
        ):
            own = chains.setdefault(name, {})
            own[part] = np.fmax(own.get(part, NAN), columns.pop(name, np.full(draft.size, NAN)))
        yield columns
    gains = chains.pop("gain", {})
    if gains:
        yield _listed(np.array(list(gains.values())), draft)
    for name, own in chains.items():
        if min(own).startswith(FACTOR):
            both = np.array([*own.values(), np.broadcast_to(draft.get(name), draft.size)])
            draft.columns[name] = np.where(np.isnan(both).all(0), NAN, np.nanprod(both, 0))
        else:
            yield {name: _total_power(name, own, draft)}


def _listed(gains: Values, draft: DraftColumns) -> Columns:
    count, highest = (~np.isnan(gains)).sum(0), np.fmax.reduce(gains)
    stated = draft.get("gain")
    message = "the highest of these is used, though the antennas may add up to more."
    beside = (count > 1) & ~np.isnan(stated) & ~has_antennas(draft)
    draft.doubt(
        beside,
        "gains-beside-total",
        "gain",
        message,
        np.nansum(gains, 0) / np.fmax(stated, highest),
        "gain",
    )
    is_list = (count > 1) & np.isnan(stated)
    parts = {
        LISTED: count,
        LISTED_SUM: np.nansum(gains, 0),
        LISTED_ROOT_SUM: np.nansum(np.sqrt(gains), 0),
    }
    single = {"gain": np.where(is_list, NAN, highest)}
    return single | {name: np.where(is_list, values, NAN) for name, values in parts.items()}


def _total_power(name: str, own: dict[str, Values], draft: DraftColumns) -> Values:
    antennas = np.fmax(draft.get(LISTED), draft.get("antennas"))
    each = own.pop(EACH, NAN)
    message = "the number of chains is not given."
    is_open = ~np.isnan(each) & np.isnan(antennas) & np.isnan(draft.get(name))
    draft.doubt(is_open, "chains-unknown", name, message, UNBOUNDED, "antennas")
    total = each * np.nan_to_num(antennas, nan=1.0)
    if not own:
        return total
    powers = np.array(list(own.values()))
    count = (~np.isnan(powers)).sum(0)
    uncounted = (count > 1) & np.isnan(antennas) & ~np.isnan(draft.get("gain"))
    if (counts := uncounted & draft.has("mimo")).any():
        draft.merge("antennas", np.where(counts, count, NAN))
    if not any(
        c.heading.key == "gain" and "directional" in c.heading.label.lower() for c in draft.written
    ):
        message = (
            "the chains are summed, and the single gain is taken as the total "
            "directional gain. It may be the gain of each antenna."
        )
        draft.doubt(uncounted & ~draft.has("mimo"), "gain-of-chains", name, message, count, "mimo")
    # Of four antennas, a table may give the power of only some.
    share = np.fmax(antennas / np.maximum(count, 1), 1)
    message = "there are more antennas than chains with a power."
    draft.doubt(
        (count > 0) & (share > 1) & np.isnan(draft.get(name)),
        "chains-unknown",
        name,
        message,
        share,
        name,
    )
    return np.fmax(total, np.where(count > 0, np.nansum(powers, 0), NAN))


def settle_power(draft: DraftColumns, is_table: bool) -> None:
    """A tune-up maximum stands for the measured power and the tolerance: it counts once."""
    own, tune_up = draft.columns.pop(PLUS_MINUS, NAN), draft.get(TUNE_UP)
    if not is_absent(own):
        message = "the tune-up tolerance differs from the ± in the power"
        draft.refuse(np.abs(own / tune_up - 1) > AGREEMENT, TUNE_UP, message, "remove one")
        draft.merge(TUNE_UP, own)
    target, maximum = (draft.columns.pop(name, NAN) for name in (TARGET, "max_power"))
    if is_absent(target) and is_absent(maximum):
        return
    factor = np.nan_to_num(draft.get(TUNE_UP), nan=1.0)
    # With a ± of its own, a "maximum" is really the target.
    maximum = np.where(np.isnan(own) | ~np.isnan(target), maximum, maximum * factor)
    message = "the target power with its tolerance is above the maximum power"
    draft.refuse(target * factor > maximum * (1 + AGREEMENT), "max_power", message, "correct one")
    ceiling = np.fmax(maximum, target * factor)
    message = "the measured power is above the maximum tune-up power"
    measured = draft.get("power")
    draft.refuse(measured > ceiling * (1 + AGREEMENT), "power", message, "correct one")
    if not is_absent(target):
        draft.columns["nominal_power"] = target
    draft.columns[UNTUNED] = np.where(np.isnan(measured), target, measured)
    labels = (
        (
            cells
            for cells in draft.filled
            if says("scaled", cells.heading.label)
            and draft.vocabulary.keys[cells.heading.key].role == "measurement"
        )
        if is_table
        else ()
    )
    is_scaled = reduce(np.logical_or, (draft.filled[cells] for cells in labels), np.False_)
    if draft.has(*(key.name for key in draft.vocabulary.with_role("measurement"))).any():
        draft.columns[MEASURED_AT] = np.where(is_scaled | np.isnan(ceiling), NAN, measured)
    draft.columns["power"] = np.fmax(ceiling, measured)
    draft.columns[TUNE_UP] = np.where(np.isnan(ceiling), draft.get(TUNE_UP), 1.0)


def scale_beside_reported(draft: DraftColumns, parsed: Sequence[Parsed]) -> None:
    """A lab's own scaled SAR stands only where it is no lower than the measured one, scaled."""
    every = [item for item in parsed if item.key.dimension == "SAR"]
    measured = [item for item in every if not says("scaled", item.cells.heading.label)]
    for item in measured if len(measured) < len(every) else ():
        factor = np.where(np.isnan(draft.get(MEASURED_AT)), _raised_by(draft), NAN)
        draft.merge(item.key.name, item.columns.get(item.key.name, NAN) * factor)


def _raised_by(draft: DraftColumns) -> Values:
    """From the power that a measurement may have been made at, to the maximum."""
    raised = draft.get("power") / draft.get(UNTUNED)
    return np.nan_to_num(draft.get(TUNE_UP), nan=1) * np.nan_to_num(raised, nan=1)


def settle_gain(draft: DraftColumns, is_table: bool) -> None:
    listed, counted = draft.columns.pop(LISTED, NAN), draft.get("antennas")
    message = "the number of antennas differs from the list of gains"
    draft.refuse(np.abs(listed - counted) > 0, "antennas", message, "correct one")
    antennas, gain = np.fmax(listed, counted), draft.get("gain")
    remedy = "add a key or a column mimo, with correlated or uncorrelated"
    is_open = (antennas > 1) & ~draft.has("mimo")
    if not is_table:
        draft.refuse(is_open, "gain", "with several antennas, 'mimo' must be given", remedy)
    elif is_open.any():
        draft.merge("mimo", np.where(is_open, word_code("correlated"), NAN))
        message = (
            "the antennas are taken as correlated, which is the worse case. "
            'If they are not, give --set "mimo=uncorrelated".'
        )
        draft.doubt(
            is_open,
            "taken-as-correlated",
            "antennas" if draft.has("antennas").any() else "gain",
            message,
        )
    if draft.has("mimo").any():
        remedy = "list every antenna, as in [2 dBi, 3 dBi], give 'antennas', or remove mimo"
        alone = draft.has("mimo") & np.isnan(antennas) & ~np.isnan(gain)
        draft.refuse(alone, "mimo", "mimo is given with a single gain", remedy)
    if not is_absent(antennas):
        draft.columns["antennas"] = antennas
        draft.merge(GAIN_SUM, np.fmax(draft.columns.pop(LISTED_SUM, NAN), antennas * gain))
        draft.merge(
            "gain_root_sum",
            np.fmax(draft.columns.pop(LISTED_ROOT_SUM, NAN), antennas * np.sqrt(gain)),
        )


def doubt_what_is_counted(draft: DraftColumns) -> None:
    """A header may show that a loss, a duty cycle or the tune-up is, or is not, already in."""

    def headed(pattern: str, *keys: str) -> Values:
        """The rows in which every column of these keys is so headed."""
        own = [
            (says(pattern, c.heading.label), rows)
            for c, rows in draft.filled.items()
            if c.heading.key in keys
        ]
        others = reduce(np.logical_or, (rows for is_so, rows in own if not is_so), np.False_)
        return draft.has(*keys) & ~others

    loss, duty = draft.get("cable_loss"), draft.get("duty_cycle")
    sources = [key.name for key in draft.vocabulary.with_role("source")]
    message = "it is subtracted from a power whose header says that it is already at the antenna."
    at_antenna = headed("at_antenna", "power", TARGET, "max_power") & (loss > 1)
    draft.doubt(at_antenna, "counted-twice", "cable_loss", message, loss, "cable_loss")
    message = "it is applied to a power whose header says that it is already an average."
    is_reduced = headed("averaged", *sources) & (duty < 1)
    draft.doubt(is_reduced, "counted-twice", DUTY_CYCLE, message, 1 / duty, DUTY_CYCLE)
    for key in draft.vocabulary.with_role("reduction"):
        if key.name not in ("cable_loss", "duty_cycle", *draft.vocabulary.foreign):
            is_applied = headed("averaged", *sources) & draft.has(key.name)
            draft.doubt(is_applied, "counted-twice", key.name, message, UNBOUNDED)
    measured = draft.vocabulary.with_role("measurement")
    for key in (key for key in measured if draft.has(key.name).any()):
        scale, is_scaled = _raised_by(draft), np.False_
        for cells, rows in draft.filled.items():
            if cells.heading.key == key.name and says("scaled", cells.heading.label):
                is_scaled = is_scaled | rows | (key.dimension == "SAR")  # that is scaled here
        by_rules = ~np.isnan(draft.get(MEASURED_AT)) & (key.dimension == "SAR")
        message = "its header does not say that it is scaled to the maximum power."
        draft.doubt(
            draft.has(key.name) & (scale > 1) & ~by_rules & ~is_scaled,
            "not-scaled",
            key.name,
            message,
            scale,
        )


class Levels(NamedTuple):
    """What rows state, to hold against a value that their report gives elsewhere."""

    power: Values  # conducted, with tune-up
    radiated: Values
    gain: Values
    tolerance: Values  # NaN where the power is known to include it


def stated_levels(columns: Columns) -> Levels:
    def column(name: str) -> Values:
        return columns.get(name, NAN)

    tolerance = np.nan_to_num(column(TUNE_UP), nan=1.0)
    power = column("stated_power") * tolerance
    gain = np.fmax(column("stated_gain"), column(GAIN_SUM))
    given = np.fmax(column("stated_eirp"), column("stated_erp") * to_base(0.0, "dBd"))
    radiated = np.fmax(given * tolerance, power * np.nan_to_num(gain, nan=1.0))
    return Levels(power, radiated, gain, np.where(np.isnan(column(TUNE_UP)), 1.0, NAN))


def spelt_out(
    inputs: Mapping[str, float], gains: Sequence[float]
) -> dict[str, float | list[float] | None]:
    """One row's power and gain by the keys that would give them. None is for a key to leave out.

    `gains` are the figures that were typed for several antennas, as factors.
    """
    power, untuned, target = (inputs.get(n) for n in ("stated_power", UNTUNED, "nominal_power"))
    found: dict[str, float | list[float] | None] = {"power": power, TARGET: None, "max_power": None}
    if power and (untuned or target or inputs.get(TUNE_UP) == 1):
        is_scaled = inputs.get(MEASURED_AT) is None and any(
            name.startswith("measured_") and name != "measured_at" for name in inputs
        )
        found["power"] = None if untuned == target or is_scaled else untuned
        found |= (
            {TARGET: target, TUNE_UP: power / target}
            if target
            else {"max_power": power, TUNE_UP: None}
        )
    if "stated_gain" not in inputs and GAIN_SUM in inputs:
        found |= {"gain": list(gains), "antennas": None}
    return found


def with_gain(columns: Columns, gains: Values) -> Columns:
    """Return the rows with this gain for each of their antennas, but for those where it is NaN."""
    antennas = columns.get("antennas", NAN)
    changed = {"stated_gain": gains, GAIN_SUM: antennas * gains}
    changed["gain_root_sum"] = antennas * np.sqrt(gains)
    return _with_values(columns, ~np.isnan(gains), changed)


def has_gain(columns: Columns) -> Values:
    gains = np.fmax(columns.get("stated_gain", NAN), columns.get(GAIN_SUM, NAN))
    return np.broadcast_to(~np.isnan(gains), len(columns["frequency"]))


def power_keys(columns: Columns) -> Values:
    """Return the key that takes each row's power. Without a gain, a radiated power stays one."""
    is_radiated = np.zeros(len(columns["frequency"]), bool)
    for name in _RADIATED:
        is_radiated |= ~np.isnan(columns.get(name, NAN))
    return np.where(is_radiated & ~has_gain(columns), "eirp", MAX_POWER)


def with_power(columns: Columns, powers: Values) -> Columns:
    """Return the rows with this maximum power, tune-up included, but for those where it is NaN."""
    replaced = (*_RADIATED, "measured_at", UNTUNED, "nominal_power", MEASURED_AT, TUNE_UP)
    changed: Columns = dict.fromkeys((name for name in replaced if name in columns), NAN)
    is_conducted = power_keys(columns) == MAX_POWER
    changed["stated_power"] = np.where(is_conducted, powers, NAN)
    if not is_conducted.all():
        changed["stated_eirp"] = np.where(is_conducted, NAN, powers)
    return _with_values(columns, ~np.isnan(powers), changed)


def _with_values(columns: Columns, rows: Values, changed: Columns) -> Columns:
    found = dict(columns)
    for name, values in changed.items():
        if name in columns or not np.isnan(values).all():
            found[name] = np.where(rows, values, columns.get(name, NAN))
    return found
