"""One self-contained file that holds an evaluation: device, rules, options and result."""

import hashlib
import json
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np

from ..device import Device, Transmitter
from ..evaluation.result import Result
from ..inputs import INPUTS, TOP_FREQUENCY, Columns
from ..rulesets.dates import as_date
from ..version import version

FORMAT = 1


def digest(content: Any, figures: bool = True) -> str:
    """Figures count to ten digits, or not at all, so that their last digits may differ."""

    def settled(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: settled(value) for key, value in node.items()}
        if isinstance(node, list):
            return [settled(item) for item in node]
        if isinstance(node, int | float) and not isinstance(node, bool):
            return f"{node:.10g}" if figures else 0
        return node

    return hashlib.sha256(json.dumps(settled(content), sort_keys=True).encode()).hexdigest()


def device_json(device: Device) -> dict[str, Any]:
    """`inputs` are what the rules read, so no later change to a reader can alter a replay."""

    def inputs(row: int) -> dict[str, float | str]:
        given = {n: float(v[row]) for n, v in device.columns.items() if not np.isnan(v[row])}
        return {
            name: INPUTS[name].words[int(value)] if name in INPUTS and INPUTS[name].words else value
            for name, value in sorted(given.items())
        }

    return {
        "name": device.name,
        "details": dict(device.details),
        "transmitters": [
            {
                "name": item.name,
                "radio": item.radio,
                "written": dict(item.written),
                "inputs": inputs(row),
            }
            for row, item in enumerate(device.transmitters)
        ],
        "groups": [
            [{"name": name, "rows": rows} for name, rows in g.items()] for g in device.groups
        ],
    }


def device_from_json(content: Mapping[str, Any]) -> Device:
    entries = content["transmitters"]
    columns: Columns = {}
    for name in {name for entry in entries for name in entry["inputs"]}:
        item = INPUTS["frequency" if name == TOP_FREQUENCY else name]
        given = (entry["inputs"].get(name, item.default) for entry in entries)
        columns[name] = np.array(
            [item.words.index(v) if isinstance(v, str) else v for v in given], float
        )
    if TOP_FREQUENCY in columns:
        columns[TOP_FREQUENCY] = np.fmax(columns[TOP_FREQUENCY], columns["frequency"])
    return Device(
        content["name"],
        tuple(Transmitter(entry["name"], entry["radio"], entry["written"]) for entry in entries),
        columns,
        tuple(
            {member["name"]: list(map(int, member["rows"])) for member in group}
            for group in content["groups"]
        ),
        content["details"],
    )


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


def record_text(
    result: Result, as_of: date | str | None, distance: str | None, strict: bool
) -> str:
    rulesets = [evaluation.ruleset for evaluation in result.evaluations]
    files = {file.ref: file for ruleset in rulesets for file in ruleset.files}
    record = {
        "format": FORMAT,
        "engine": {"name": "rfcomply", "version": version()},
        "options": {
            "rulesets": [
                {
                    "ref": ruleset.ref,
                    "cautions": [
                        {"id": c.id, "message": c.message, "cite": c.cite}
                        for c in ruleset.file_cautions
                    ],
                }
                for ruleset in rulesets
            ],
            "tier": result.evaluations[0].tier,
            "as_of": str(as_date(as_of or date.today())),
            "distance": distance,
            "strict": strict,
        },
        "device": device_json(result.device),
        "rules": [
            {"ref": ref, "sha256": file.content_sha256, "text": file.document.text}
            for ref, file in files.items()
        ],
        "result": _without_working(result.to_dict()),
    }
    return (
        json.dumps(record | {"sha256": section_digests(record)}, indent=1, allow_nan=False) + "\n"
    )
