"""A result as CSV, in which users' text cannot become a formula."""

import csv
import io
import re
from typing import TYPE_CHECKING, Any

from ...base.errors import printable
from ...base.formatting import value_heading
from ...model.cautions import joined_ids
from ...model.result import Result, TransmitterResult, label, plain_name

if TYPE_CHECKING:
    from ...jobs.review import Review

FORMULA_START = r"^\s*[=+\-@]"


def inert(text: str) -> str:
    return f"'{printable(text)}" if re.match(FORMULA_START, text) else printable(text)


def result_csv(result: Result) -> str:
    rows: list[dict[str, Any]] = []
    said = " ".join(f"{doubt.id}: {doubt.message}" for doubt in result.cautions)
    doubts = {"doubts": said} if said else {}
    for evaluation in result.shown:
        shared = {
            "device": result.device.name,
            "ruleset": evaluation.ruleset.label,
            "tier": evaluation.tier,
        }
        speaks_for = [
            m
            for m in result.markets
            if result.evaluations[m.evaluation].ruleset.sha256 == evaluation.ruleset.sha256
            and m.tier == evaluation.tier
        ]
        overall: dict[str, Any] = {
            "device_verdict": evaluation.verdict,
            "device_ratio": evaluation.ratio,
        }
        overall |= {"strict_verdict": result.strict_verdict} if result.strict else {}
        for entry in evaluation.entries:
            own = {
                "kind": "transmitter" if isinstance(entry, TransmitterResult) else "group",
                "name": plain_name(entry),
                "verdict": entry.verdict,
                "route": entry.route,
                "ratio": entry.ratio,
            }
            remarks = {
                "cautions": joined_ids(entry.cautions),
                "reason": entry.reason,
            }
            values = {
                value_heading(name, unit): value for name, (value, unit) in entry.values.items()
            }
            owed = (
                f"{m.id}: {o.test}" for m in speaks_for for o in m.owed if o.label == label(entry)
            )
            market = {"market": ";".join(m.id for m in speaks_for), "owed": ";".join(owed)}
            if result.device.positions:
                own["position"] = entry.position
            rows.append(
                shared | own | overall | remarks | values | doubts | (market if speaks_for else {})
            )
    return rows_csv(rows)


def review_csv(review: "Review") -> str:
    return rows_csv(
        [
            claim.to_dict()
            | dict(zip(("computed", "unit"), claim.computed or (None, None), strict=True))
            for claim in review.claims
        ]
    )


def rows_csv(rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list({k: None for row in rows for k in row}), lineterminator="\n")
    writer.writeheader()
    writer.writerows({k: inert(v) if isinstance(v, str) else v for k, v in r.items()} for r in rows)
    return text.getvalue()
