"""Reads what the browser sends with every request. The server keeps none of it on disk."""

import json
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import jsonschema
from flask import abort, current_app, request

from ..engine.base.errors import InputError, Problem
from ..engine.jobs.page_evaluation import PageEvaluation, evaluate_grid, evaluate_upload
from ..engine.jobs.request import Request
from ..engine.model.settings import CHECKED, Setting
from ..engine.model.solution import SOUGHT
from ..engine.reading.device_files.grids import DeviceGrid, blank_grid
from ..engine.reading.options import ReadOptions
from .documents import parsed_once

_FOLDER = Path(str(resources.files("rfcomply.examples")))
EXAMPLES = {path.stem: path for path in sorted(_FOLDER.rglob("*.yaml"), key=lambda path: path.stem)}
_TEXT: dict[str, Any] = {"type": "string", "maxLength": 20_000}
_TEXTS = {"type": "array", "items": _TEXT, "maxItems": 100}
_NUMBER = "[0-9]{1,7}"
_NOT_IN_FILE_NAMES = re.compile(r'[\x00-\x1f<>:"|?*]')
_WINDOWS_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_LONGEST_STEM, _LONGEST_SUFFIX = 60, 10


def _mapping(pattern: str, value: dict[str, Any], most: int = 20_000) -> dict[str, Any]:
    """Return the schema of an object whose keys match a pattern."""
    keys = {"pattern": f"^{pattern}$"}
    return {
        "type": "object",
        "propertyNames": keys,
        "additionalProperties": value,
        "maxProperties": most,
    }


_STATE = jsonschema.Draft202012Validator(
    {
        "type": "object",
        "properties": {
            **dict.fromkeys(("ruleset", "tier", "sheet", "device", "encoding"), _TEXT),
            "example": {"enum": ["", *EXAMPLES]},
            "page": {"type": "string", "pattern": f"^({_NUMBER})?$"},
            "markets": _TEXTS | {"type": ["array", "null"]},
            "columns": _mapping(".*", _TEXT, 500),
            "edits": _mapping(f"{_NUMBER},[0-9]{{1,3}}", _TEXT),
            "grouping": _mapping(f"{_NUMBER},(radio|simultaneous)", _TEXT),
            "names": _mapping(r"\w+", _TEXT, 100),
            "settings": _mapping(r"(?s:.*)\w", _TEXT, 500),
            "checked": _mapping("[0-9a-f]{1,64}", _TEXT, 500),
            "solve": {"enum": ["", *SOUGHT]},
            "skip": {"type": "array", "items": {"type": "integer"}, "maxItems": 1000},
            "grid": {
                "type": ["object", "null"],
                "required": ["facts", "columns", "rows"],
                "properties": {
                    "facts": {
                        "type": "object",
                        "propertyNames": {"not": {"enum": ["transmitters", "simultaneous"]}},
                    },
                    "columns": _TEXTS,
                    "units": _mapping(".*", _TEXT, 200),
                    "rows": {
                        "type": "array",
                        "items": _mapping(".*", _TEXT, 200),
                        "maxItems": 5000,
                    },
                },
                "additionalProperties": False,
            },
        },
        "additionalProperties": False,
    }
)


class State:
    """One request: the user's file, edits and choices, and the evaluation of them."""

    def __init__(self, scratch: Path) -> None:
        try:
            self.sent: dict[str, Any] = json.loads(request.form.get("state", "{}"))
            _STATE.validate(self.sent)
        except (ValueError, RecursionError, jsonschema.ValidationError) as error:
            reason = str(getattr(error, "message", error))[-200:]
            abort(400, f"This request is not one that the page makes: {reason}")
        self.scratch = scratch
        self.get = self.sent.get
        self.file = self.upload("file") or EXAMPLES.get(self.get("example", ""))
        ruleset = self.get("ruleset") or None
        markets = self.get("markets") or None
        self.request = Request(
            ruleset=ruleset,
            tier=self.get("tier") or None,
            rules=current_app.config["RULES"],
            market=None if ruleset else markets,
            only=request.args.get("only"),
        )

    def upload(self, field: str) -> Path | None:
        """Save an uploaded file in the scratch folder, and return its path."""
        uploaded = request.files.get(field)
        if uploaded is None:
            return None
        path = self.scratch / field / _safe_file_name(uploaded.filename or "")
        path.parent.mkdir(exist_ok=True)
        uploaded.save(path)
        return path

    def without_paths(self, text: str) -> str:
        return re.sub(rf"{re.escape(str(self.scratch))}[/\\]\w+[/\\]", "", text)

    @cached_property
    def settings(self) -> list[Setting]:
        """The answers to questions, and the name and identifiers that were typed for a file."""
        settings = []
        for address, text in (self.get("names", {}) | self.get("settings", {})).items():
            scope, _, key = address.rpartition(":")
            if text.strip():
                settings.append(Setting(scope, key, text.strip()))
        for code, is_checked in self.get("checked", {}).items():
            if is_checked:
                settings.append(Setting("", CHECKED, code))
        return settings

    @cached_property
    def evaluated(self) -> PageEvaluation:
        sought = self.get("solve", "")
        if self.file and not self.get("grid"):
            device = self.get("device") or None
            evaluated = evaluate_upload(self.file, self._options(), device, self.request, sought)
        else:
            typed = self.get("grid")
            grid = DeviceGrid(**typed) if typed else blank_grid(self.request.every_key())
            evaluated = evaluate_grid(grid, self.settings, self.request, sought)
        if evaluated.pages and not evaluated.table:
            evaluated.grid = blank_grid(self.request.every_key(), with_result=True)  # as for a scan
        if self.get("markets") == [] and not self.get("ruleset"):
            evaluated.result = evaluated.review = None
            evaluated.problems.append(
                Problem("no market is ticked", "tick one, or choose a ruleset", code="empty")
            )
        return evaluated

    def _options(self) -> ReadOptions:
        edits, grouping = {}, {}
        for address, text in self.get("edits", {}).items():
            line, column = address.split(",")
            edits[int(line), int(column)] = text
        for address, text in self.get("grouping", {}).items():
            line, key = address.split(",")
            grouping[int(line), key] = text
        return ReadOptions(
            sheet=self.get("sheet") or None,
            columns=self.get("columns", {}),
            encoding=self.get("encoding") or None,
            skip_rows=self.get("skip", ()),
            page=int(self.sent["page"]) if self.get("page") else None,
            edits=edits,
            grouping=grouping,
            settings=self.settings,
            parsed_once=parsed_once,
        )

    @property
    def is_as_filed(self) -> bool:
        """Whether the file alone, with some flags, gives the result."""
        return "file" in request.files and not any(map(self.get, ("grid", "edits", "grouping")))

    def command(self, verb: str) -> str:
        """Return the command line that does what the page has done."""
        file_name = self.file.name if self.file and self.is_as_filed else "device.yaml"
        if file_name.startswith("-"):
            file_name = f"./{file_name}"
        words = ["rfcomply", verb, _quoted(file_name)]
        for flag, value in self._flags(verb):
            if value:
                words += [f"--{flag}", _quoted(value)]
        if self.is_as_filed:
            words += map(str, self.settings)
        return " ".join(words)

    def _flags(self, verb: str) -> Iterator[tuple[str, str | None]]:
        if verb == "solve":
            yield "for", self.get("solve")
        yield "ruleset", self.get("ruleset")
        yield "market", ",".join(self.request.market or ())
        yield "tier", self.get("tier")
        for folder in current_app.config["RULES"]:
            yield "rules", str(folder)
        if not self.is_as_filed:
            return
        for flag in ("sheet", "page", "encoding"):
            yield flag, self.get(flag)
        if len(self.evaluated.devices) > 1:
            yield "device", self.get("device") or self.evaluated.devices[0]
        for label, key in self.get("columns", {}).items():
            yield "column", f"{label}={key}"
        for line in self.get("skip", ()):
            yield "skip-row", str(line)


def _safe_file_name(sent_name: str) -> str:
    """Return a name that is valid on every system, and cannot say where the file goes."""
    last_part = re.split(r"[/\\]", sent_name)[-1]
    name = Path(_NOT_IN_FILE_NAMES.sub("_", last_part).strip(". "))
    stem = name.stem[:_LONGEST_STEM] or "upload"
    if _WINDOWS_DEVICE.fullmatch(stem):
        stem = f"_{stem}"
    return stem + name.suffix[:_LONGEST_SUFFIX]


def _quoted(word: str) -> str:
    """Quote a word for a shell. Double quotes serve in all, unless one would expand something."""
    needs_no_quotes = shlex.quote(word) == word
    if needs_no_quotes or re.search(r'["$`\\!%]', word):
        return shlex.quote(word)
    return f'"{word}"'


@contextmanager
def received() -> Iterator[State]:
    """Give the state of this request. Bad input in the block becomes a response of 400."""
    with TemporaryDirectory(prefix="rfcomply-") as scratch:
        state = State(Path(scratch))
        try:
            yield state
        except InputError as error:
            abort(400, state.without_paths(str(error)))
