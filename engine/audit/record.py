"""Writes and reads a record: one file with an evaluation's device, rules, options and result."""

import json
import math
import os
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any, NoReturn

import jsonschema

from ..base.arguments import as_path, require
from ..base.errors import InputError
from ..base.files import MEGABYTE, decode, file_error, read_bytes, write_atomically
from ..base.validation import schema
from ..base.version import version
from ..model.device import device_json, digest
from ..model.result import Result
from ..model.ruleset import Ruleset, vouching_json

FORMAT = 1
MAX_RECORD_BYTES = 100 * MEGABYTE
_READABLE_FORMATS = (str(FORMAT), f"{FORMAT}.0")
_RULE_FILE_SUFFIXES = (".yaml", ".yml", ".lock")
_EXPLANATION_KEYS = ("steps", "tried")
_TOO_MANY_DIGITS = 300
# A message quotes no more characters of a damaged record than these.
_LONGEST_CAUSE = 300
_LONGEST_SCHEMA_MESSAGE = 200
_LONGEST_QUOTED_NUMBER = 20


def write_record(result: Result, path: str | os.PathLike[str]) -> None:
    """Write one self-contained file with the device, the rules and the result, for `replay`."""
    require(result, Result, "result", "give what evaluate() returns")
    path = as_path(path)
    if path.suffix.lower() in _RULE_FILE_SUFFIXES:
        message = "a record is a JSON file, and this name could be taken for a rule file"
        raise file_error(path, message, "end it in .json")
    record = {
        "format": FORMAT,
        "engine": {"name": "rfcomply", "version": version()},
        "options": _options_section(result),
        "device": device_json(result.device),
        "rules": _rules_section(result),
        # What a subclass adds to the JSON, such as a solution, is no part of a record.
        "result": _without_explanations(Result.to_dict(result)),
    }
    record["sha256"] = section_digests(record)
    write_atomically(path, json.dumps(record, indent=1, allow_nan=False) + "\n")


def section_digests(record: Mapping[str, Any]) -> dict[str, str]:
    """Return the hashes by which a replay finds an altered section."""
    return {
        "device": digest(record["device"]),
        "options": digest([record["engine"], record["options"]]),
        # The numbers of a result are checked by recomputing them.
        "result": digest(record["result"], figures=False),
    }


def _options_section(result: Result) -> dict[str, Any]:
    rulesets = []
    for evaluation in result.evaluations:
        rulesets.append(_ruleset_entry(evaluation.ruleset, evaluation.tier))
    markets = []
    for market in result.markets:
        entry = _ruleset_entry(market.rules, market.tier)
        markets.append(entry | {"start": market.start, "tried": list(market.tried)})
    options: dict[str, Any] = {"rulesets": rulesets}
    if markets:
        options["markets"] = markets
    return options | {
        "tier": result.evaluations[0].tier,
        "as_of": str(result.as_of or date.today()),
        "distance": result.distance,
        "strict": result.strict,
    }


def _ruleset_entry(ruleset: Ruleset, tier: str) -> dict[str, Any]:
    return {
        "ref": ruleset.ref,
        "tier": tier,
        "files": [file.content_sha256 for file in ruleset.files],
        "cautions": [caution._asdict() for caution in ruleset.file_cautions],
    } | vouching_json(ruleset)


def _rules_section(result: Result) -> list[dict[str, str]]:
    """Return the text of each rule file that the result used, once."""
    rulesets = [evaluation.ruleset for evaluation in result.evaluations]
    rulesets += [market.rules for market in result.markets]
    entries = {}
    for ruleset in rulesets:
        for file in ruleset.files:
            sha256 = file.content_sha256
            entries[sha256] = {"ref": file.ref, "sha256": sha256, "text": file.document.text}
    return list(entries.values())


def _without_explanations(node: Any) -> Any:
    """Return JSON without the lists of steps and of routes tried.

    A replay could not vouch for those, as a later engine may word them otherwise.
    """
    if isinstance(node, list):
        return [_without_explanations(child) for child in node]
    if not isinstance(node, dict):
        return node
    stripped = {}
    for key, child in node.items():
        is_explanation = key in _EXPLANATION_KEYS and isinstance(child, list)
        if not is_explanation:
            stripped[key] = _without_explanations(child)
    return stripped


def damaged_record_error(path: Path, cause: str) -> InputError:
    return file_error(path, f"damaged record: {cause[:_LONGEST_CAUSE]}", "restore it from a copy")


def read_record(path: Path) -> dict[str, Any]:
    """Read a record, and raise if it is damaged or of a later format."""
    text, _ = decode(read_bytes(path, MAX_RECORD_BYTES), str(path))
    try:
        record: dict[str, Any] = json.loads(
            text,
            parse_constant=_refuse_number,
            parse_float=_parse_float,
            parse_int=_parse_int,
            object_pairs_hook=_dict_without_repeats,
        )
    except (ValueError, RecursionError) as error:
        raise damaged_record_error(path, str(error)) from None
    if isinstance(record, dict) and str(record.get("format", FORMAT)) not in _READABLE_FORMATS:
        message = f"format {record['format']} is not one that this rfcomply reads"
        raise file_error(path, message, "upgrade rfcomply")
    _validate(path, record, "record")
    _validate(path, record["result"], "result")
    _validate_groups(path, record["device"])
    return record


def _refuse_number(text: str) -> NoReturn:
    raise ValueError(f"{text[:_LONGEST_QUOTED_NUMBER]} is not a usable number")


def _parse_float(text: str) -> float:
    value = float(text)
    if not math.isfinite(value):
        _refuse_number(text)
    return value


def _parse_int(text: str) -> int:
    if len(text) >= _TOO_MANY_DIGITS:
        _refuse_number(text)
    return int(text)


def _dict_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise ValueError("a key is repeated")
    return entries


def _validate(path: Path, content: Any, schema_name: str) -> None:
    """Raise for the first place at which some content does not fit its schema."""
    validator = jsonschema.Draft202012Validator(schema(schema_name))
    error = next(validator.iter_errors(content), None)
    if error is not None:
        where = schema_name + error.json_path.removeprefix("$")
        # A message starts with the value, which may be long, and ends with what is wrong.
        raise damaged_record_error(path, f"at {where}: {error.message[-_LONGEST_SCHEMA_MESSAGE:]}")


def _validate_groups(path: Path, device: dict[str, Any]) -> None:
    row_count = len(device["transmitters"])
    for group in device["groups"]:
        for member in group:
            if any(row >= row_count for row in member["rows"]):
                raise damaged_record_error(path, "a group names a transmitter that is not there")
