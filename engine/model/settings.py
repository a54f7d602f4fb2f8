"""Values that the user gives with `--set`, in place of what the file says."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..base.arguments import require, require_each
from ..base.errors import InputError, Problem

CHECKED = "checked"  # in place of a key: the code of a warning that does not affect the result
DEVICE_NAME = "name"
_SETTING = re.compile(r"(?:(?P<name>.+):)?\s*(?P<key>\w+)\s*=(?P<text>.*)", re.DOTALL)


class Setting(NamedTuple):
    """One `--set`. As text, it is the flag that a user can paste into a shell."""

    name: str  # of a transmitter or a radio; empty for every transmitter
    key: str
    text: str

    def __str__(self) -> str:
        scope = f"{self.name}:" if self.name else ""
        assignment = f"{scope}{self.key}={self.text}"
        # Double quotes serve in every shell, unless one would expand something in them.
        if re.search(r'["$`\\!]', assignment):
            return "--set '" + assignment.replace("'", "'\\''") + "'"
        return f'--set "{assignment}"'


def parse_settings(given: Mapping[str, str] | Sequence[str] | None) -> tuple[Setting, ...]:
    """Read `[NAME:]KEY=VALUE` texts, or a mapping of `[NAME:]KEY` to values."""
    require(given, Mapping | list | tuple | None, "set", 'map keys to values: {"gain": "2 dBi"}')
    if isinstance(given, Mapping):
        require_each(list(given.values()), str | int | float, "a value", "give it with its unit")
        texts = [f"{key}={value}" for key, value in given.items()]
    else:
        texts = list(given or ())
    require_each(texts, str, "set", "give [NAME:]KEY=VALUE")
    return tuple(_parse_setting(text) for text in texts)


def _parse_setting(text: str) -> Setting:
    match = _SETTING.fullmatch(text)
    if match is None or not match["text"].strip():
        remedy = 'write --set "gain=2 dBi", or --set "Wi-Fi:gain=2 dBi" for one transmitter'
        raise InputError(Problem(f"--set '{text}' is not [NAME:]KEY=VALUE", remedy))
    name = match["name"] or ""
    return Setting(name.strip(), match["key"].lower(), match["text"].strip())
