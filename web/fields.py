"""The boxes to fill in: the device's name and identifiers, and the answers to questions.

A path says where the browser keeps what is typed, as in ["grid", "facts", "name"].
"""

from typing import NamedTuple

from ..engine.jobs.page_evaluation import PageEvaluation
from ..engine.model.keys import Vocabulary
from ..engine.model.result import Question
from ..engine.model.settings import CHECKED, DEVICE_NAME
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


def facts(state: State, keys: Vocabulary) -> list[DeviceField]:
    """A file's own name and identifiers stand as placeholders, until others are typed."""
    grid, device = state.sitting.grid, state.sitting.device
    labels = {DEVICE_NAME: "Device name"}
    labels |= {key.name: capitalised(key.meaning) for key in keys.with_role("identifier")}
    found = []
    if grid is None:
        stated = dict(device.details) if device else {}
        stated[DEVICE_NAME] = device.name if device and device.is_named else ""
        for key, label in labels.items():
            typed = state.get("names", {}).get(key, "")
            found.append(DeviceField(key, label, ["names", key], typed, stated.get(key, ""), True))
        return found
    for key, label in labels.items():
        found.append(
            DeviceField(key, label, ["grid", "facts", key], grid.facts.get(key, ""), "", True)
        )
    for key, about in keys.typed.items():
        if about.level == "device":
            text, words = grid.facts.get(key, ""), next(iter(about.words), "")
            found.append(DeviceField(key, column_title(key), ["grid", "facts", key], text, words))
    totals = grid.facts.get("claimed", {})
    if isinstance(totals, dict) and any(key.startswith(CLAIMED) for key in grid.columns):
        for key in totals or ["ratio"]:
            path: Path = ["grid", "facts", "claimed", key]
            found.append(DeviceField(f"total-{key}", "Reported total", path, totals.get(key, "")))
    return found


def question_fields(sitting: PageEvaluation) -> list[QuestionField]:
    found = []
    result = sitting.result
    for question in result.questions if result else ():
        if question.key == CHECKED or result is None:
            found.append(QuestionField(question.message, "", "", (), [], question.blank.text))
            continue
        key = result.device.vocabulary.typed[question.key]
        label = column_title(key.name)
        if question.blank.name:
            label += f" of {question.blank.name}"
        paths = _paths(sitting, question, is_of_the_device=key.level == "device")
        code = question.as_read.text if question.as_read else ""
        found.append(QuestionField(question.message, label, key.usual_unit, key.words, paths, code))
    return found


def _paths(sitting: PageEvaluation, question: Question, is_of_the_device: bool) -> list[Path]:
    """An answer goes into the grid where there is one, so that nothing overrules its cells."""
    scope = question.blank.name
    if sitting.grid is None or sitting.device is None:
        return [["settings", f"{scope}:{question.key}" if scope else question.key]]
    if is_of_the_device:
        return [["grid", "facts", question.key]]
    paths: list[Path] = []
    for item, row in zip(sitting.device.transmitters, grid_rows(sitting), strict=True):
        if not scope or scope in (item.name, item.radio, item.label):
            paths.append(["grid", "rows", row, question.key])
    return paths


def given_answers(state: State) -> list[GivenAnswer]:
    """Return the answers that no cell and no box shows, so that each can be taken back."""
    found = []
    for name, text in state.get("settings", {}).items():
        scope, _, key = name.rpartition(":")
        if text.strip():
            subject = f"{column_title(key)} of {scope}" if scope else column_title(key)
            found.append(GivenAnswer(f"{subject}: {text}", ["settings", name]))
    for code, message in state.get("checked", {}).items():
        if message:
            found.append(GivenAnswer(f"Checked: {message}", ["checked", code]))
    return found
