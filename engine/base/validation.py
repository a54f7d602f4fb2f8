"""JSON Schema checks, reported at their place in the file."""

import json
import re
from collections.abc import Iterator
from functools import cache
from importlib import resources
from typing import Any

import jsonschema

from .documents import Map, Seq
from .errors import InputError, Place, Problem, suggest

FORMAT = 1
_MAX_PROBLEMS = 500
_COMMA_REMEDY = "inside { }, put quotes around a value that contains a comma"
_TYPE_WORDS = {"object": "a set of keys", "array": "a list", "string": "a single value"}


def schema_text(name: str) -> str:
    return (resources.files("rfcomply.schemas") / f"{name}.json").read_text(encoding="utf-8")


@cache
def schema(name: str) -> dict[str, Any]:
    loaded: dict[str, Any] = json.loads(schema_text(name))
    return loaded


def check_format(root: Map) -> None:
    """Refuse a newer file at once: its other errors would only mislead."""
    if root.get("format") not in (None, str(FORMAT), f"{FORMAT}.0"):
        message = f"format {root['format']} is not one that this rfcomply reads"
        remedy = f"this release reads format {FORMAT}; for a newer file, upgrade rfcomply"
        raise InputError(Problem(message, remedy, root.place_of("format"), "format"))


def schema_problems(root: Map, rules: dict[str, Any]) -> list[Problem]:
    problems: list[Problem] = []
    for error in jsonschema.Draft202012Validator(rules).iter_errors(root):
        problems.extend(_explain(error, _locate(root, list(error.absolute_path))))
        if len(problems) > _MAX_PROBLEMS:
            break
    return problems


def _locate(root: Map, path: list[Any]) -> Place:
    node: Any = root
    place = root.place
    for step in path:
        parent, node = node, node[step]
        if isinstance(parent, Map):
            is_block = isinstance(node, Map | Seq)
            place = parent.key_place(step) if is_block else parent.place_of(step)
        else:
            place = getattr(node, "place", place)
    return place


def _explain(error: Any, place: Place) -> Iterator[Problem]:
    rule, node = error.schema, error.instance
    subject = next((s for s in reversed(error.absolute_path) if isinstance(s, str)), "the file")
    remedy = rule.get("description", "")
    if error.validator == "additionalProperties":
        known = rule.get("properties", {})
        patterns = rule.get("patternProperties", {})
        for key in [k for k in node if k not in known][:_MAX_PROBLEMS]:
            if not any(re.search(pattern, key) for pattern in patterns):
                hint = suggest(key, known)
                if node[key] is None and not hint.startswith("did"):
                    hint = _COMMA_REMEDY
                yield Problem(f"unknown key '{key}'", hint, key.place, "schema")
    elif error.validator == "required":
        for key in (key for key in error.validator_value if key not in node):
            about = rule.get("properties", {}).get(key, {}).get("description", "")
            yield Problem(f"'{key}' is missing", f"add it. {about}".strip(), place, "schema")
    elif error.validator == "enum":
        options = map(str, error.validator_value)
        yield Problem(
            f"'{node}' is not a valid {subject}", suggest(str(node), options), place, "choice"
        )
    elif error.validator == "type" and node is not None:
        wanted = [words for kind, words in _TYPE_WORDS.items() if kind in error.validator_value]
        inside = "each entry of " if isinstance((error.path or [""])[-1], int) else ""
        yield Problem(f"{inside}{subject} must be {' or '.join(wanted)}", remedy, place, "schema")
    elif node is None and subject.endswith(")"):
        yield Problem(f"'{subject}' is cut off from its value", _COMMA_REMEDY, place, "schema")
    elif error.validator in ("type", "minItems", "minProperties", "minLength") and not node:
        yield Problem(f"{subject} is empty", f"fill it in. {remedy}".strip(), place, "schema")
    elif error.validator in ("maxItems", "maxProperties", "maxLength"):
        message = f"{subject} is over the limit of {error.validator_value:,}"
        yield Problem(message, "shorten it", place, "schema")
    else:
        shown = f"'{node}'" if isinstance(node, str) else "this"
        place = node.place if isinstance(node, str) and hasattr(node, "place") else place
        yield Problem(f"{shown} is not valid in {subject}", remedy, place, "schema")
