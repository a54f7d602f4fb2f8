"""One self-contained file that holds an evaluation: device, rules, options and result."""

import json
from collections.abc import Mapping
from datetime import date
from typing import Any

from ..base.spelling import as_date
from ..base.version import version
from ..model.device import device_json, digest
from ..model.result import Result

FORMAT = 1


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
