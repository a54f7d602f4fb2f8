"""Checks a document against a JSON Schema, and reports each error at its place in the file."""

import json
import re
from collections.abc import Iterable, Iterator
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
    """Return one of the package's schemas. All callers share it, so copy it before changing it."""
    content: dict[str, Any] = json.loads(schema_text(name))
    return content


def check_format(root: Map) -> None:
    """Refuse a newer file at once: its other errors would only mislead."""
    if root.get("format") not in (None, str(FORMAT), f"{FORMAT}.0"):
        message = f"format {root['format']} is not one that this rfcomply reads"
        remedy = f"this release reads format {FORMAT}; for a newer file, upgrade rfcomply"
        raise InputError(Problem(message, remedy, root.place_of("format"), "format"))


def schema_problems(root: Map, rules: dict[str, Any]) -> list[Problem]:
    """Return what is wrong with a document under the schema `rules`."""
    problems: list[Problem] = []
    for error in jsonschema.Draft202012Validator(rules).iter_errors(root):
        if error.validator == "additionalProperties":
            problems += _unknown_keys(error)
        elif error.validator == "required":
            problems += _missing_keys(error, _locate(root, error.absolute_path))
        else:
            problems.append(_bad_value(error, _locate(root, error.absolute_path)))
        if len(problems) > _MAX_PROBLEMS:
            break
    return problems


def _locate(root: Map, path: Iterable[Any]) -> Place:
    """Return the place that a path of keys and indices leads to. A block is shown by its key."""
    node: Any = root
    place = root.place
    for step in path:
        parent = node
        node = parent[step]
        if not isinstance(parent, Map):
            place = getattr(node, "place", place)
        elif isinstance(node, Map | Seq):
            place = parent.key_place(step)
        else:
            place = parent.place_of(step)
    return place


def _unknown_keys(error: Any) -> Iterator[Problem]:
    mapping = error.instance
    declared_keys = error.schema.get("properties", {})
    patterns = error.schema.get("patternProperties", {})
    other_keys = [key for key in mapping if key not in declared_keys]
    for key in other_keys[:_MAX_PROBLEMS]:
        if any(re.search(pattern, key) for pattern in patterns):
            continue
        remedy = suggest(key, declared_keys)
        is_misspelt = remedy.startswith("did")
        # Inside { }, what follows a comma in a value is read as a key that has no value.
        if mapping[key] is None and not is_misspelt:
            remedy = _COMMA_REMEDY
        yield Problem(f"unknown key '{key}'", remedy, key.place, "schema")


def _missing_keys(error: Any, place: Place) -> Iterator[Problem]:
    properties = error.schema.get("properties", {})
    for key in error.validator_value:
        if key not in error.instance:
            description = properties.get(key, {}).get("description", "")
            yield Problem(f"'{key}' is missing", f"add it. {description}".strip(), place, "schema")


def _bad_value(error: Any, place: Place) -> Problem:
    value = error.instance
    subject = _subject(error)
    remedy = error.schema.get("description", "")
    if error.validator == "enum":
        options = [str(option) for option in error.validator_value]
        message = f"'{value}' is not a valid {subject}"
        return Problem(message, suggest(str(value), options), place, "choice")
    if error.validator == "type" and value is not None:
        return Problem(_wrong_type_message(error, subject), remedy, place, "schema")
    if value is None and subject.endswith(")"):
        return Problem(f"'{subject}' is cut off from its value", _COMMA_REMEDY, place, "schema")
    if error.validator in ("type", "minItems", "minProperties", "minLength") and not value:
        return Problem(f"{subject} is empty", f"fill it in. {remedy}".strip(), place, "schema")
    if error.validator in ("maxItems", "maxProperties", "maxLength"):
        message = f"{subject} is over the limit of {error.validator_value:,}"
        return Problem(message, "shorten it", place, "schema")
    if isinstance(value, str):
        place = getattr(value, "place", place)
        return Problem(f"'{value}' is not valid in {subject}", remedy, place, "schema")
    return Problem(f"this is not valid in {subject}", remedy, place, "schema")


def _subject(error: Any) -> str:
    """Return the innermost key that the wrong value is under."""
    for step in reversed(error.absolute_path):
        if isinstance(step, str):
            return step
    return "the file"


def _wrong_type_message(error: Any, subject: str) -> str:
    allowed_types = [words for name, words in _TYPE_WORDS.items() if name in error.validator_value]
    is_list_entry = bool(error.path) and isinstance(error.path[-1], int)
    if is_list_entry:
        subject = f"each entry of {subject}"
    return f"{subject} must be {' or '.join(allowed_types)}"
