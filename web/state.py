"""What the browser sends with every request. The server keeps none of it on disk."""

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


def _by(pattern: str, value: dict[str, Any], most: int = 20_000) -> dict[str, Any]:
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
            "columns": _by(".*", _TEXT, 500),
            "edits": _by(f"{_NUMBER},[0-9]{{1,3}}", _TEXT),
            "grouping": _by(f"{_NUMBER},(radio|simultaneous)", _TEXT),
            "names": _by(r"\w+", _TEXT, 100),
            "settings": _by(r"(?s:.*)\w", _TEXT, 500),
            "checked": _by("[0-9a-f]{1,64}", _TEXT, 500),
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
                    "units": _by(".*", _TEXT, 200),
                    "rows": {"type": "array", "items": _by(".*", _TEXT, 200), "maxItems": 5000},
                },
                "additionalProperties": False,
            },
        },
        "additionalProperties": False,
    }
)


class State:
    def __init__(self, scratch: Path) -> None:
        try:
            self.said: dict[str, Any] = json.loads(request.form.get("state", "{}"))
            _STATE.validate(self.said)
        except (ValueError, RecursionError, jsonschema.ValidationError) as error:
            reason = str(getattr(error, "message", error))[-200:]
            abort(400, f"This request is not one that the page makes: {reason}")
        self.scratch, self.get = scratch, self.said.get
        self.file = self.upload("file") or EXAMPLES.get(self.get("example", ""))
        self.request = Request(
            self.get("ruleset") or None,
            self.get("tier") or None,
            None,
            current_app.config["RULES"],
            None if self.get("ruleset") else self.get("markets") or None,
            only=request.args.get("only"),
        )

    def upload(self, field: str) -> Path | None:
        """Its name only labels it: no part of it says where it goes."""
        if (sent := request.files.get(field)) is None:
            return None
        name = re.sub(
            r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", sent.filename or "")[-1]
        ).strip(". ")
        stem, suffix = Path(name).stem[:60] or "upload", Path(name).suffix[:10]
        stem = (
            f"_{stem}" if re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?", stem) else stem
        )
        (path := self.scratch / field / f"{stem}{suffix}").parent.mkdir(exist_ok=True)
        sent.save(path)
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
        settings += (Setting("", CHECKED, c) for c, on in self.get("checked", {}).items() if on)
        return settings

    @cached_property
    def sitting(self) -> PageEvaluation:
        sought = self.get("solve", "")
        if self.file and not self.get("grid"):
            device = self.get("device") or None
            found = evaluate_upload(self.file, self._options(), device, self.request, sought)
        else:
            typed = self.get("grid")
            grid = DeviceGrid(**typed) if typed else blank_grid(self.request.every_key())
            found = evaluate_grid(grid, self.settings, self.request, sought)
        if found.pages and not found.table:
            found.grid = blank_grid(self.request.every_key(), with_result=True)  # as for a scan
        if self.get("markets") == [] and not self.get("ruleset"):
            found.result = found.review = None
            found.problems.append(
                Problem("no market is ticked", "tick one, or choose a ruleset", code="empty")
            )
        return found

    def _options(self) -> ReadOptions:
        edits = {key.partition(","): text for key, text in self.get("edits", {}).items()}
        grouping = {key.partition(","): text for key, text in self.get("grouping", {}).items()}
        return ReadOptions(
            self.get("sheet") or None,
            self.get("columns", {}),
            self.get("encoding") or None,
            self.get("skip", ()),
            int(self.said["page"]) if self.get("page") else None,
            {(int(line), int(column)): text for (line, _, column), text in edits.items()},
            {(int(row), key): text for (row, _, key), text in grouping.items()},
            settings=self.settings,
            parsed_once=parsed_once,
        )

    @property
    def is_as_filed(self) -> bool:
        """Whether the file alone, with some flags, gives the result."""
        return "file" in request.files and not any(map(self.get, ("grid", "edits", "grouping")))

    def command(self, verb: str) -> str:
        words = [
            "rfcomply",
            verb,
            self.file.name if self.file and self.is_as_filed else "device.yaml",
        ]
        words[-1] = f"./{words[-1]}" if words[-1].startswith("-") else words[-1]
        flags = [
            ("ruleset", self.get("ruleset")),
            ("market", ",".join(self.request.market or ())),
            ("tier", self.get("tier")),
        ]
        flags += (("rules", str(folder)) for folder in current_app.config["RULES"])
        if self.is_as_filed:
            flags += ((name, self.get(name)) for name in ("sheet", "page", "encoding"))
            flags += (
                [("device", self.get("device") or self.sitting.devices[0])]
                if self.sitting.devices[1:]
                else []
            )
            flags += (
                ("column", f"{label}={key}") for label, key in self.get("columns", {}).items()
            )
            flags += (("skip-row", str(line)) for line in self.get("skip", ()))
        if verb == "solve":
            flags.insert(0, ("for", self.get("solve")))
        words += (word for name, value in flags if value for word in (f"--{name}", value))
        settings = self.settings if self.is_as_filed else []
        return " ".join([*map(_quoted, words), *map(str, settings)])


def _quoted(word: str) -> str:
    """Double quotes serve in every shell, unless one would expand something in them."""
    return (
        shlex.quote(word)
        if re.search(r'["$`\\!%]', word) or shlex.quote(word) == word
        else f'"{word}"'
    )


@contextmanager
def received() -> Iterator[State]:
    with TemporaryDirectory(prefix="rfcomply-") as scratch:
        state = State(Path(scratch))
        try:
            yield state
        except InputError as error:
            abort(400, state.without_paths(str(error)))
