"""Values that the user gives with `--set`, over what the file says."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..base.arguments import require, require_each
from ..base.errors import InputError, Problem

CHECKED = "checked"  # in place of a key: the code of a warning that does not affect the result
DEVICE_NAME = "name"
_SETTING = re.compile(r"(?:(?P<name>.+):)?\s*(?P<key>\w+)\s*=(?P<text>.*)", re.DOTALL)


class Setting(NamedTuple):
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
        given = [f"{key}={value}" for key, value in given.items()]
    require_each(list(given or ()), str, "set", "give [NAME:]KEY=VALUE")
    settings = []
    for text in given or ():
        found = _SETTING.fullmatch(text)
        if found is None or not found["text"].strip():
            remedy = 'write --set "gain=2 dBi", or --set "Wi-Fi:gain=2 dBi" for one transmitter'
            raise InputError(Problem(f"--set '{text}' is not [NAME:]KEY=VALUE", remedy))
        name = found["name"] or ""
        settings.append(Setting(name.strip(), found["key"].lower(), found["text"].strip()))
    return tuple(settings)
