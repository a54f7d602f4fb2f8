"""One self-contained file that holds an evaluation: device, rules, options and result."""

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
_READABLE = (str(FORMAT), f"{FORMAT}.0")


def section_digests(record: Mapping[str, Any]) -> dict[str, str]:
    """A result's figures are checked by recomputing them."""
    return {
        "device": digest(record["device"]),
        "options": digest([record["engine"], record["options"]]),
        "result": digest(record["result"], figures=False),
    }


def _without_working(node: Any) -> Any:
    """A replay could not vouch for it: a later engine may word its steps otherwise."""
    if isinstance(node, dict):
        return {
            k: _without_working(v)
            for k, v in node.items()
            if not (k in ("steps", "tried") and isinstance(v, list))
        }
    return list(map(_without_working, node)) if isinstance(node, list) else node


def _ruleset_options(ruleset: Ruleset, tier: str) -> dict[str, Any]:
    return {
        "ref": ruleset.ref,
        "tier": tier,
        "files": [file.content_sha256 for file in ruleset.files],
        "cautions": [caution._asdict() for caution in ruleset.file_cautions],
    } | vouching_json(ruleset)


def write_record(result: Result, path: str | os.PathLike[str]) -> None:
    """Write one self-contained file with the device, the rules and the result, for `replay`."""
    require(result, Result, "result", "give what evaluate() returns")
    if (path := as_path(path)).suffix.lower() in (".yaml", ".yml", ".lock"):
        raise file_error(
            path,
            "a record is a JSON file, and this name could be taken for a rule file",
            "end it in .json",
        )
    write_atomically(path, record_text(result))


def record_text(result: Result) -> str:
    rulesets = [*(e.ruleset for e in result.evaluations), *(m.rules for m in result.markets)]
    files = {file.content_sha256: file for ruleset in rulesets for file in ruleset.files}
    markets = [
        _ruleset_options(m.rules, m.tier) | {"start": m.start, "tried": list(m.tried)}
        for m in result.markets
    ]
    record = {
        "format": FORMAT,
        "engine": {"name": "rfcomply", "version": version()},
        "options": {
            "rulesets": [_ruleset_options(e.ruleset, e.tier) for e in result.evaluations],
            **({"markets": markets} if markets else {}),
            "tier": result.evaluations[0].tier,
            "as_of": str(result.as_of or date.today()),
            "distance": result.distance,
            "strict": result.strict,
        },
        "device": device_json(result.device),
        "rules": [
            {"ref": file.ref, "sha256": sha256, "text": file.document.text}
            for sha256, file in files.items()
        ],
        "result": _without_working(Result.to_dict(result)),
    }
    return (
        json.dumps(record | {"sha256": section_digests(record)}, indent=1, allow_nan=False) + "\n"
    )


def damaged(path: Path, cause: str) -> InputError:
    return file_error(path, f"damaged record: {cause[:300]}", "restore it from a copy")


def read_record(path: Path) -> dict[str, Any]:
    def refuse(text: str) -> NoReturn:
        raise ValueError(f"{text[:20]} is not a usable number")

    def number(text: str) -> float:
        return float(text) if math.isfinite(float(text)) else refuse(text)

    def whole_number(text: str) -> int:
        return int(text) if len(text) < 300 else refuse(text)

    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key is repeated")
        return dict(pairs)

    text, _ = decode(read_bytes(path, MAX_RECORD_BYTES), str(path))
    try:
        record: dict[str, Any] = json.loads(
            text,
            parse_constant=refuse,
            parse_float=number,
            parse_int=whole_number,
            object_pairs_hook=distinct,
        )
    except (ValueError, RecursionError) as error:
        raise damaged(path, str(error)) from None
    if isinstance(record, dict) and str(record.get("format", FORMAT)) not in _READABLE:
        message = f"format {record['format']} is not one that this rfcomply reads"
        raise file_error(path, message, "upgrade rfcomply")
    _validate(path, record, "record")
    _validate(path, record["result"], "result")
    size = len(record["device"]["transmitters"])
    if any(row >= size for g in record["device"]["groups"] for m in g for row in m["rows"]):
        raise damaged(path, "a group names a transmitter that is not there")
    return record


def _validate(path: Path, content: Any, name: str) -> None:
    if error := next(jsonschema.Draft202012Validator(schema(name)).iter_errors(content), None):
        raise damaged(path, f"at {name}{error.json_path[1:]}: {error.message[-200:]}")
