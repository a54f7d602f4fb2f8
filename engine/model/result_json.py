"""The JSON form of the results of transmitters and groups. Its fields are released."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .result import GroupResult, Step, Term, Total, TransmitterResult, TriedRoute


def transmitter_json(transmitter: TransmitterResult) -> dict[str, Any]:
    content: dict[str, Any] = {"name": transmitter.name}
    if transmitter.radio:
        content["radio"] = transmitter.radio
    if transmitter.frequency_range:
        low, high = transmitter.frequency_range
        content["frequency_range"] = {"low": low, "high": high, "unit": "MHz"}
    content |= _common_json(transmitter)
    if transmitter.steps:
        content["steps"] = [_step_json(step) for step in transmitter.steps]
    if transmitter.tried:
        content["tried"] = [_tried_json(route) for route in transmitter.tried]
    return content


def group_json(group: GroupResult) -> dict[str, Any]:
    content: dict[str, Any] = {"members": list(group.members)}
    content |= _common_json(group)
    content["sums"] = [_total_json(total) for total in group.sums]
    if group.tried:
        content["tried"] = [_tried_json(route) for route in group.tried]
    return content


def _common_json(entry: TransmitterResult | GroupResult) -> dict[str, Any]:
    content: dict[str, Any] = {}
    if entry.position:
        content["position"] = entry.position
    content["verdict"] = entry.verdict
    content["route"] = entry.route
    content["ratio"] = entry.ratio
    if entry.reason:
        content["reason"] = entry.reason
    content["values"] = {name: value._asdict() for name, value in entry.values.items()}
    content["cautions"] = [caution._asdict() for caution in entry.cautions]
    return content


def _total_json(total: Total) -> dict[str, Any]:
    terms = [_term_json(term) for term in total.terms]
    return {"name": total.name, "ratio": total.ratio, "terms": terms}


def _term_json(term: Term) -> dict[str, Any]:
    content: dict[str, Any] = {
        "member": term.member,
        "transmitter": term.transmitter,
        "route": term.route,
        "ratio": term.ratio,
    }
    if term.frequency:
        content["frequency"] = term.frequency._asdict()
    if term.steps:
        content["steps"] = [_step_json(step) for step in term.steps]
    return content


def _tried_json(tried: TriedRoute) -> dict[str, Any]:
    return {
        "route": tried.route,
        "outcome": tried.outcome,
        "detail": tried.detail,
        "cite": tried.cite,
        "steps": [_step_json(step) for step in tried.steps],
    }


def _step_json(step: Step) -> dict[str, Any]:
    return {
        "name": step.name,
        "formula": step.formula,
        "numbers": step.numbers,
        "cite": step.cite,
        "evidence": step.evidence,
        "result": step.result if isinstance(step.result, bool) else step.result._asdict(),
        "file": step.place.file,
        "line": step.place.line,
    }
