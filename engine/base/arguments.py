"""Checks of what a Python caller gives, so that a wrong argument is an `InputError`."""

import os
import re
from collections.abc import Collection, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from .errors import InputError, Problem


def require(value: object, kinds: Any, name: str, remedy: str) -> None:
    if not isinstance(value, kinds):
        raise InputError(
            Problem(f"{name} cannot be of type {type(value).__name__}", remedy, code="argument")
        )


def require_each(value: object, kinds: Any, name: str, remedy: str) -> None:
    """One of these kinds, a list of them, or None."""
    for item in (
        value
        if isinstance(value, Collection) and not isinstance(value, str | bytes | Mapping)
        else ()
        if value is None
        else [value]
    ):
        require(item, kinds, name, remedy)


def as_path(value: Any, name: str = "path") -> Path:
    require(value, str | os.PathLike, name, "give the name of a file")
    if not isinstance(text := os.fspath(value), str) or "\0" in text:
        raise InputError(
            Problem(f"{name} is not a valid file name", "give it as plain text", code="argument")
        )
    return Path(text)


def as_date(value: date | str) -> date:
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
            return date.fromisoformat(value)
    except ValueError:
        pass
    place = getattr(value, "place", None)
    raise InputError(Problem(f"'{value}' is not a date", "write it as 2024-06-30", place, "date"))
