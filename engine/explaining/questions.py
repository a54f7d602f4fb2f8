"""The inputs that a verdict waits on. The rules say which they are."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from ..judging.missing_inputs import TRIAL_VALUES
from ..judging.routes import try_routes
from ..judging.rows import Job, Outcomes, judge_rows
from ..judging.scope import Scope
from ..judging.verdicts import PASS
from ..model.columns import Columns, take_rows
from ..model.device import Device
from ..model.doubts import Doubt
from ..model.keys import DISTANCE, FREQUENCY, Key
from ..model.result import HELD, Evaluation, Question
from ..model.settings import CHECKED, Setting
from .causes import is_fed, missing_keys
from .reasons import point_scope

_MOST_TRIED_KEYS = 4
_MOST_NAMED = 6


def awaited_keys(
    job: Job, columns: Columns, outcomes: Outcomes, rows: Iterable[int]
) -> dict[int, tuple[str, ...]]:
    """Return, for each undecided row, the missing keys whose value could decide it."""
    awaited = {}
    for row in rows:
        keys = _missing(point_scope(job, columns, row, outcomes.frequency[row]))
        if keys and _could_pass(job, take_rows(columns, np.array([row])), keys):
            awaited[row] = tuple(key.name for key in keys)
    return awaited


def _missing(scope: Scope) -> list[Key]:
    found: list[Key] = []
    conditional: list[Key] = []  # those on which it depends whether a measurement suffices
    for trial in try_routes(scope)[0]:
        route = trial.route
        is_measurement = route.kind == "measurement"
        if is_fed(scope, route) if is_measurement else trial.is_open:
            for expression in (route.ratio, *(item.test for item in route.conditions)):
                found += missing_keys(scope, expression)
            for condition in route.conditions if is_measurement else ():
                conditional += missing_keys(scope, condition.test)
    keys = [key for key in dict.fromkeys(found) if key.is_typed and key.role != "measurement"]
    if any(map(scope.is_given, scope.ruleset.measurements)):
        # A measurement stands in place of a calculation, and of the inputs that only that needs.
        replaced = [key for key in keys if key.role == "source" or key.form == "gains"]
        return [key for key in keys if key in conditional or key not in replaced]
    sources = [key for key in scope.ruleset.vocabulary.with_role("source") if key.is_typed]
    others = [key for key in keys if key.role != "source" and not key.needs]
    if any(scope.is_given(key.input) for key in sources) or len(others) == len(keys):
        return others
    return [sources[0], *others]


def _could_pass(job: Job, row: Columns, keys: Sequence[Key]) -> bool:
    """A question is idle where a test is required whatever the answer."""
    is_open_ended = any(key.words or key.name == FREQUENCY.name for key in keys)
    if is_open_ended or len(keys) > _MOST_TRIED_KEYS:
        return True
    values = np.array(list(product(TRIAL_VALUES, repeat=len(keys))))
    trials = take_rows(row, np.zeros(len(values), np.intp))
    for position, key in enumerate(keys):
        trials[key.input] = values[:, position]
    outcomes = judge_rows(Job(job.ruleset, job.tier, depth="edges"), trials)
    return bool((outcomes.rank == PASS).any() or np.isnan(outcomes.ratio).all())


def questions_of(device: Device, evaluations: Sequence[Evaluation]) -> tuple[Question, ...]:
    """Return one question for each missing key, and one for each warning that holds back a pass."""
    waiting: dict[str, set[int]] = {}
    held: set[int] = set()
    for evaluation in evaluations:
        for row, entry in enumerate(evaluation.transmitters):
            for name in entry.awaits:
                waiting.setdefault(name, set()).add(row)
            if entry.reason == HELD:
                held.add(row)
    questions: list[Question] = []
    for name, rows in waiting.items():
        questions += _for_missing_key(device, device.vocabulary.keys[name], sorted(rows))
    for doubt in device.doubts:
        if doubt.key not in waiting:
            questions += _for_warning(device, doubt, held)
    return tuple(questions)


def _for_missing_key(device: Device, key: Key, rows: list[int]) -> Iterator[Question]:
    for scope, members in _scopes(device, key, rows):
        names = _names(device, members)
        subject = scope or (", ".join(names) if len(names) <= _MOST_NAMED else "the transmitters")
        message = f"What is the {_spoken(key)} of {subject}? The file does not give it."
        yield Question(key.name, names, message, Setting(scope, key.name, _blank(key)))


def _for_warning(device: Device, doubt: Doubt, held: set[int]) -> Iterator[Question]:
    factors = np.broadcast_to(doubt.factor, len(doubt.rows))
    rows = sorted(set(doubt.rows[factors > 1].tolist()))
    if held.isdisjoint(rows):
        return
    checked = Setting("", CHECKED, doubt.code)
    key = device.vocabulary.typed.get(doubt.key)
    if key is None:
        message = f"{doubt.message} Have you checked that this does not affect the result?"
        yield Question(CHECKED, _names(device, rows), message, checked)
        return
    for scope, members in _scopes(device, key, rows):
        subject = f" of {scope}" if scope else ""
        message = f"{doubt.message} What is the {_spoken(key)}{subject}?"
        answer = Setting(scope, key.name, _blank(key))
        yield Question(key.name, _names(device, members), message, answer, checked)


def _scopes(device: Device, key: Key, rows: list[int]) -> Iterator[tuple[str, list[int]]]:
    """Yield the fewest names for `--set` that reach these rows, where their answers may differ."""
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
    sizes = Counter(item.radio or item.name for item in device.transmitters)
    for radio, members in radios.items():
        if sizes[radio] == len(members):
            yield radio, members
            continue
        yield from _by_name(device, members)


def _by_name(device: Device, rows: list[int]) -> Iterator[tuple[str, list[int]]]:
    """A name reaches a transmitter at all its positions, and not all of them may be meant."""
    sizes = Counter(item.name for item in device.transmitters)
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


def _spoken(key: Key) -> str:
    name = key.name.replace("_", " ")
    return f"number of {name}" if key.form == "count" else name


def _blank(key: Key) -> str:
    return "|".join(key.words) or f"… {key.usual_unit}".strip()
