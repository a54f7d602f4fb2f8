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
    for key in vocabulary.with_role("identifier"):
        device["properties"][key.name] = {"description": _description(key), "type": _SCALAR}
    transmitter = device["properties"]["transmitters"]["items"]
    _add_keys(device, "device", vocabulary)
    _add_keys(transmitter, "transmitter", vocabulary)
    return device


def _add_keys(object_schema: dict[str, Any], level: str, vocabulary: Vocabulary) -> None:
    """Add the keys of one level to its schema, both bare and with a unit in their name."""
    keys = [key for key in vocabulary.typed.values() if key.level in (level, "both")]
    for key in keys:
        object_schema["properties"][key.name] = _key_schema(key)

    single_value_names = []
    patterns_for_several = {}
    for key in keys:
        if key.form == "gains" or key.name == DISTANCE.name:
            patterns_for_several[f"^{key.name}_[A-Za-z]+$"] = _key_schema(key)
        elif not key.words:
            single_value_names.append(key.name)
    single_value_pattern = f"^({'|'.join(single_value_names)})_[A-Za-z0-9_]+$"
    description = "A key with its unit, such as distance_cm."
    object_schema["patternProperties"] = {
        single_value_pattern: {"description": description, "type": _SCALAR},
        **patterns_for_several,
    }


def _description(key: Key) -> str:
    description = key.help or f"{key.meaning[:1].upper()}{key.meaning[1:].rstrip('.')}."
    if key.words and key.default is not None:
        description += f" The default is {key.spelt(key.default)}."
    return description


def _key_schema(key: Key) -> dict[str, Any]:
    if key.words:
        return {"description": _description(key), "enum": list(key.words)}
    key_schema: dict[str, Any] = {
        "description": _description(key),
        "type": _SCALAR,
        "examples": list(key.examples),
    }
    if key.form == "gains":
        key_schema["type"] = [*_SCALAR, "array"]
        key_schema["minItems"] = 1
        key_schema["items"] = {"description": "One antenna's gain.", "type": _SCALAR}
    elif key.name == DISTANCE.name:
        key_schema["type"] = [*_SCALAR, "object"]
        key_schema["additionalProperties"] = {
            "description": "The distance at the position of this name.",
            "type": _SCALAR,
        }
    return key_schema
