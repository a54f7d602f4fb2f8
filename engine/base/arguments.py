"""Checks of what a Python caller gives, so that a wrong argument is an `InputError`."""

import os
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from .errors import InputError, Problem


def require(value: object, kinds: Any, name: str, remedy: str) -> None:
    """Refuse the argument called `name` unless it is an instance of `kinds`."""
    if not isinstance(value, kinds):
        message = f"{name} cannot be of type {type(value).__name__}"
        raise InputError(Problem(message, remedy, code="argument"))


def require_each(value: object, kinds: Any, name: str, remedy: str) -> None:
    """Refuse an argument unless it is an instance of `kinds`, a collection of them, or None."""
    if isinstance(value, Collection) and not isinstance(value, str | bytes | Mapping):
        for element in value:
            require(element, kinds, name, remedy)
    elif value is not None:
        require(value, kinds, name, remedy)


def as_path(value: Any, name: str = "path") -> Path:
    require(value, str | os.PathLike, name, "give the name of a file")
    text = os.fspath(value)
    if not isinstance(text, str) or "\0" in text:
        message = f"{name} is not a valid file name"
        raise InputError(Problem(message, "give it as plain text", code="argument"))
    return Path(text)


def as_date(value: date | str) -> date:
    """Return the day of a date, of a datetime, or of text such as 2024-06-30."""
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    with suppress(ValueError):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
            return date.fromisoformat(value)
    place = getattr(value, "place", None)  # text from a YAML file has one
    raise InputError(Problem(f"'{value}' is not a date", "write it as 2024-06-30", place, "date"))
