"""Finds the inputs that a verdict waits on, and asks for them. The rules say which they are."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..judging.missing_inputs import could_pass_with
from ..judging.outcomes import Outcomes
from ..judging.routes import has_measurement_for, try_routes
from ..judging.rows import Job
from ..judging.scope import Scope
from ..model.columns import Columns, take_rows
from ..model.device import Device
from ..model.doubts import Doubt
from ..model.keys import DISTANCE, Key
from ..model.result import HELD, Evaluation, Question
from ..model.settings import CHECKED, Setting
from .causes import missing_keys
from .reasons import point_scope

_MOST_NAMED = 6


def awaited_keys(
    job: Job, columns: Columns, outcomes: Outcomes, rows: Iterable[int]
) -> dict[int, tuple[str, ...]]:
    """Return, for each undecided row, the missing keys whose value could decide it."""
    awaited = {}
    for row in rows:
        keys = _keys_to_ask_for(point_scope(job, columns, row, outcomes.frequency[row]))
        # A question is of no use where a test is required whatever the answer.
        if keys and could_pass_with(job, take_rows(columns, np.array([row])), keys):
            awaited[row] = tuple(key.name for key in keys)
    return awaited


def _keys_to_ask_for(scope: Scope) -> list[Key]:
    missing, for_measurements = _missing_in_open_routes(scope)
    keys = [key for key in missing if key.is_typed and key.role != "measurement"]
    if any(scope.is_given(name) for name in scope.ruleset.measurements):
        # A measurement stands in place of a calculation, and of the inputs that only that needs.
        return [key for key in keys if key in for_measurements or not _is_power_or_gain(key)]
    # The power may be given in several forms, so only the first form is asked for.
    power_forms = [key for key in scope.ruleset.vocabulary.with_role("source") if key.is_typed]
    other_keys = [key for key in keys if key.role != "source" and not key.needs]
    if any(scope.is_given(key.input) for key in power_forms) or len(other_keys) == len(keys):
        return other_keys
    return [power_forms[0], *other_keys]


def _is_power_or_gain(key: Key) -> bool:
    return key.role == "source" or key.form == "gains"


def _missing_in_open_routes(scope: Scope) -> tuple[list[Key], list[Key]]:
    """Return all the missing keys, and those that decide whether a measurement suffices."""
    missing: list[Key] = []
    for_measurements: list[Key] = []
    trials, _ = try_routes(scope)
    for trial in trials:
        route = trial.route
        is_measurement = route.kind == "measurement"
        is_open = has_measurement_for(route, scope) if is_measurement else trial.is_open
        if not is_open:
            continue
        missing += missing_keys(scope, route.ratio)
        for condition in route.conditions:
            of_condition = missing_keys(scope, condition.test)
            missing += of_condition
            if is_measurement:
                for_measurements += of_condition
    return list(dict.fromkeys(missing)), for_measurements


def questions_of(device: Device, evaluations: Sequence[Evaluation]) -> tuple[Question, ...]:
    """Return one question for each missing key, and one for each warning that holds back a pass."""
    waiting: dict[str, set[int]] = {}
    held_back: set[int] = set()
    for evaluation in evaluations:
        for row, transmitter in enumerate(evaluation.transmitters):
            for name in transmitter.awaits:
                waiting.setdefault(name, set()).add(row)
            if transmitter.reason == HELD:
                held_back.add(row)
    questions: list[Question] = []
    for name, rows in waiting.items():
        questions += _for_missing_key(device, device.vocabulary.keys[name], sorted(rows))
    for doubt in device.doubts:
        if doubt.key not in waiting:
            questions += _for_warning(device, doubt, held_back)
    return tuple(questions)


def _for_missing_key(device: Device, key: Key, rows: list[int]) -> Iterator[Question]:
    for target, members in _targets(device, key, rows):
        names = _names(device, members)
        subject = target
        if not subject:
            subject = ", ".join(names) if len(names) <= _MOST_NAMED else "the transmitters"
        message = f"What is the {_in_words(key)} of {subject}? The file does not give it."
        yield Question(key.name, names, message, Setting(target, key.name, _placeholder(key)))


def _for_warning(device: Device, doubt: Doubt, held_back: set[int]) -> Iterator[Question]:
    factors = np.broadcast_to(doubt.factor, len(doubt.rows))
    rows = sorted(set(doubt.rows[factors > 1].tolist()))
    if held_back.isdisjoint(rows):
        return
    checked = Setting("", CHECKED, doubt.code)
    key = device.vocabulary.typed.get(doubt.key)
    if key is None:
        message = f"{doubt.message} Have you checked that this does not affect the result?"
        yield Question(CHECKED, _names(device, rows), message, checked)
        return
    for target, members in _targets(device, key, rows):
        subject = f" of {target}" if target else ""
        message = f"{doubt.message} What is the {_in_words(key)}{subject}?"
        answer = Setting(target, key.name, _placeholder(key))
        yield Question(key.name, _names(device, members), message, answer, checked)


def _targets(device: Device, key: Key, rows: list[int]) -> Iterator[tuple[str, list[int]]]:
    """Yield the fewest names for `--set` that reach these rows, each with the rows that it reaches.

    Rows whose answers may differ get separate names. The empty name reaches every row.
    """
    if key.name == DISTANCE.name and any(device.transmitters[row].position for row in rows):
        for row in rows:
            yield device.transmitters[row].label, [row]
        return
    radios: dict[str, list[int]] = {}
    for row in rows:
        transmitter = device.transmitters[row]
        radios.setdefault(transmitter.radio or transmitter.name, []).append(row)
    is_for_all = len(rows) == len(device.transmitters)
    if key.level == "device" or (is_for_all and (len(radios) == 1 or key.level == "both")):
        yield "", rows
        return
    sizes = Counter(transmitter.radio or transmitter.name for transmitter in device.transmitters)
    for radio, members in radios.items():
        if sizes[radio] == len(members):
            yield radio, members
            continue
        yield from _by_name(device, members)


def _by_name(device: Device, rows: list[int]) -> Iterator[tuple[str, list[int]]]:
    """Yield the name of a transmitter if all its positions are meant, and else each label."""
    sizes = Counter(transmitter.name for transmitter in device.transmitters)
    by_name: dict[str, list[int]] = {}
    for row in rows:
        by_name.setdefault(device.transmitters[row].name, []).append(row)
    for name, members in by_name.items():
        if sizes[name] == len(members):
            yield name, members
            continue
        for row in members:
            yield device.transmitters[row].label, [row]


def _names(device: Device, rows: list[int]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(device.transmitters[row].name for row in rows))


def _in_words(key: Key) -> str:
    name = key.name.replace("_", " ")
    return f"number of {name}" if key.form == "count" else name


def _placeholder(key: Key) -> str:
    if key.words:
        return "|".join(key.words)
    return f"… {key.usual_unit}".strip()
