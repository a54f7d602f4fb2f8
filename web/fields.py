"""Describes the boxes to fill in: the device's name and identifiers, and the answers to questions.

A path says where the browser keeps what is typed, as in ["grid", "facts", "name"].
"""

from typing import NamedTuple

from ..engine.jobs.page_evaluation import PageEvaluation
from ..engine.model.keys import Vocabulary
from ..engine.model.result import Question
from ..engine.model.settings import CHECKED, DEVICE_NAME
from ..engine.reading.device_files.grids import DeviceGrid
from ..engine.reading.recognise.headers import CLAIMED
from ..engine.writing.exhibit.typesetting import capitalised
from .marks import grid_rows
from .sheet import column_title
from .state import State

Path = list[str | int]


class DeviceField(NamedTuple):
    key: str
    label: str
    path: Path
    text: str
    placeholder: str = ""
    identifies: bool = False  # it names the device, and changes no result


class QuestionField(NamedTuple):
    message: str
    label: str  # empty where the only answer is that the file was read correctly
    unit: str
    words: tuple[str, ...]
    paths: list[Path]
    checked: str  # the code of its warning, if it has one


class GivenAnswer(NamedTuple):
    text: str
    path: Path


def device_fields(state: State, keys: Vocabulary) -> list[DeviceField]:
    """Return the boxes above the table."""
    labels = {DEVICE_NAME: "Device name"}
    for key in keys.with_role("identifier"):
        labels[key.name] = capitalised(key.meaning)
    if state.evaluated.grid is None:
        return _fields_of_a_file(state, labels)
    return _fields_of_a_grid(state.evaluated.grid, keys, labels)


def _fields_of_a_file(state: State, labels: dict[str, str]) -> list[DeviceField]:
    """The name and identifiers in the file stand as placeholders, until others are typed."""
    device = state.evaluated.device
    stated = dict(device.details) if device else {}
    stated[DEVICE_NAME] = device.name if device and device.is_named else ""
    fields = []
    for key, label in labels.items():
        typed, placeholder = state.get("names", {}).get(key, ""), stated.get(key, "")
        fields.append(DeviceField(key, label, ["names", key], typed, placeholder, identifies=True))
    return fields


def _fields_of_a_grid(
    grid: DeviceGrid, keys: Vocabulary, labels: dict[str, str]
) -> list[DeviceField]:
    fields = []
    for name, label in labels.items():
        text = grid.facts.get(name, "")
        fields.append(DeviceField(name, label, ["grid", "facts", name], text, identifies=True))
    for name, key in keys.typed.items():
        if key.level == "device":
            text = grid.facts.get(name, "")
            example = key.words[0] if key.words else ""
            fields.append(
                DeviceField(name, column_title(name), ["grid", "facts", name], text, example)
            )
    totals = grid.facts.get("claimed", {})
    if isinstance(totals, dict) and any(name.startswith(CLAIMED) for name in grid.columns):
        for name in totals or ["ratio"]:
            path: Path = ["grid", "facts", "claimed", name]
            fields.append(
                DeviceField(f"total-{name}", "Reported total", path, totals.get(name, ""))
            )
    return fields


def question_fields(evaluated: PageEvaluation) -> list[QuestionField]:
    """Return a box for each question of the result."""
    if evaluated.result is None:
        return []
    fields = []
    for question in evaluated.result.questions:
        if question.key == CHECKED:
            code = question.blank.text
            fields.append(QuestionField(question.message, "", "", words=(), paths=[], checked=code))
            continue
        key = evaluated.result.device.vocabulary.typed[question.key]
        label = column_title(key.name)
        if question.blank.name:
            label += f" of {question.blank.name}"
        paths = _paths(evaluated, question, is_of_the_device=key.level == "device")
        code = question.as_read.text if question.as_read else ""
        fields.append(
            QuestionField(question.message, label, key.usual_unit, key.words, paths, code)
        )
    return fields


def _paths(evaluated: PageEvaluation, question: Question, is_of_the_device: bool) -> list[Path]:
    """Return where an answer goes: into the grid if there is one, so as not to overrule cells."""
    target = question.blank.name
    if evaluated.grid is None or evaluated.device is None:
        return [["settings", f"{target}:{question.key}" if target else question.key]]
    if is_of_the_device:
        return [["grid", "facts", question.key]]
    paths: list[Path] = []
    for transmitter, row in zip(evaluated.device.transmitters, grid_rows(evaluated), strict=True):
        if not target or target in (transmitter.name, transmitter.radio, transmitter.label):
            paths.append(["grid", "rows", row, question.key])
    return paths


def given_answers(state: State) -> list[GivenAnswer]:
    """Return the answers that no cell and no box shows, so that each can be taken back."""
    answers = []
    for name, text in state.get("settings", {}).items():
        target, _, key = name.rpartition(":")
        if text.strip():
            subject = f"{column_title(key)} of {target}" if target else column_title(key)
            answers.append(GivenAnswer(f"{subject}: {text}", ["settings", name]))
    for code, message in state.get("checked", {}).items():
        if message:
            answers.append(GivenAnswer(f"Checked: {message}", ["checked", code]))
    return answers
