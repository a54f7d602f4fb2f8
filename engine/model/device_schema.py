"""The JSON Schema of a device file, with the keys that rules declare."""

import copy
from functools import lru_cache
from typing import Any

from ..base.validation import schema
from .keys import DISTANCE, Key, Vocabulary

_SCALAR = ["string", "number"]


@lru_cache(maxsize=16)
def device_schema(vocabulary: Vocabulary) -> dict[str, Any]:
    device = copy.deepcopy(schema("device"))
    transmitter = device["properties"]["transmitters"]["items"]
    for key in vocabulary.with_role("identifier"):
        device["properties"][key.name] = {"description": _description(key), "type": _SCALAR}
    for level, node in (("device", device), ("transmitter", transmitter)):
        keys = [key for key in vocabulary.typed.values() if key.level in (level, "both")]
        node["properties"] |= {key.name: _property(key) for key in keys}
        several = [key for key in keys if key.form == "gains" or key.name == DISTANCE.name]
        single = "|".join(key.name for key in keys if not key.words and key not in several)
        about = "A key with its unit, such as distance_cm."
        node["patternProperties"] = {
            f"^({single})_[A-Za-z0-9_]+$": {"description": about, "type": _SCALAR},
            **{f"^{key.name}_[A-Za-z]+$": _property(key) for key in several},
        }
    return device


def _description(key: Key) -> str:
    text = key.help or f"{key.meaning[:1].upper()}{key.meaning[1:].rstrip('.')}."
    has_default = key.words and key.default is not None
    return f"{text} The default is {key.spelt(key.default or 0)}." if has_default else text


def _property(key: Key) -> dict[str, Any]:
    if key.words:
        return {"description": _description(key), "enum": list(key.words)}
    found = {"description": _description(key), "type": _SCALAR, "examples": list(key.examples)}
    if key.form == "gains":
        one = {"description": "One antenna's gain.", "type": _SCALAR}
        return found | {"type": [*_SCALAR, "array"], "minItems": 1, "items": one}
    if key.name == DISTANCE.name:
        one = {"description": "The distance at the position of this name.", "type": _SCALAR}
        return found | {"type": [*_SCALAR, "object"], "additionalProperties": one}
    return found
