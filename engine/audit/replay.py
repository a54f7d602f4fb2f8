"""Recomputes a record from that file alone, and says what differs."""

import json
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, NamedTuple, NoReturn

import jsonschema

from ..base.documents import parse_document
from ..base.errors import InputError
from ..base.files import MEGABYTE, decode, file_error, read_bytes
from ..base.validation import schema
from ..jobs.evaluate import evaluate
from ..model.device import Device, device_from_json
from ..model.rulefile import RuleFile
from ..model.ruleset import Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.linking import link
from ..rulebook.lockfile import file_caution
from .record import FORMAT, section_digests

MAX_RECORD_BYTES = 100 * MEGABYTE
_READABLE = (str(FORMAT), f"{FORMAT}.0")
_LAST_DIGITS = 1e-9
_PARTS = {"device": "input", "options": "input", "result": "result"}


class Difference(NamedTuple):
    part: str  # input, rule or result
    message: str


class Installed(NamedTuple):
    """What rules that are installed now make of the recorded device."""

    recorded: str
    ruleset: str | None
    answer: Literal["same", "different", "unavailable"]
    verdict: str | None = None
    ratio: float | None = None


class Replay(NamedTuple):
    record: dict[str, Any]
    recomputed: dict[str, Any]
    differences: list[Difference]
    installed: list[Installed]


def _damaged(path: Path, cause: str) -> InputError:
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
        raise _damaged(path, str(error)) from None
    if isinstance(record, dict) and str(record.get("format", FORMAT)) not in _READABLE:
        message = f"format {record['format']} is not one that this rfcomply reads"
        raise file_error(path, message, "upgrade rfcomply")
    _validate(path, record, "record")
    _validate(path, record["result"], "result")
    size = len(record["device"]["transmitters"])
    if any(row >= size for g in record["device"]["groups"] for m in g for row in m["rows"]):
        raise _damaged(path, "a group names a transmitter that is not there")
    return record


def _validate(path: Path, content: Any, name: str) -> None:
    if error := next(jsonschema.Draft202012Validator(schema(name)).iter_errors(content), None):
        raise _damaged(path, f"at {name}{error.json_path[1:]}: {error.message[-200:]}")


def replay(path: Path, catalog: Catalog) -> Replay:
    record = read_record(path)
    differences = [
        Difference(_PARTS[section], f"the {section} section has been altered")
        for section, found in section_digests(record).items()
        if found != record["sha256"][section]
    ]
    rulesets = _recorded_rules(path, record, differences)
    device, tier = device_from_json(record["device"]), record["options"]["tier"]
    recomputed = evaluate(device, rulesets, tier).to_dict()
    stored = record["result"]["evaluations"]
    for ruleset, evaluation in zip(rulesets, stored, strict=False):
        if ruleset.sha256 != evaluation["ruleset"]["sha256"]:
            differences.append(Difference("rule", f"{ruleset.ref} does not have the result's hash"))
    found = _mismatches(_facts(record["result"]), _facts(recomputed))
    differences += [Difference("result", message) for message in found]
    installed = [
        answer
        for ruleset, evaluation in zip(rulesets, stored, strict=False)
        for answer in _installed(catalog, ruleset, device, tier, evaluation)
    ]
    return Replay(record, recomputed, differences, installed)


def _recorded_rules(
    path: Path, record: dict[str, Any], differences: list[Difference]
) -> list[Ruleset]:
    files = {}
    for entry in record["rules"]:
        files[entry["ref"]] = file = RuleFile(
            parse_document(entry["text"], f"{path}[{entry['ref']}]")
        )
        if file.content_sha256 != entry["sha256"]:
            differences.append(Difference("rule", f"{entry['ref']} has been altered"))
    rulesets = []
    for entry in record["options"]["rulesets"]:
        if entry["ref"] not in files:
            raise _damaged(path, f"it does not hold {entry['ref']}")
        cautions = tuple(file_caution(c["id"], c["message"], c["cite"]) for c in entry["cautions"])
        rulesets.append(replace(link(files[entry["ref"]], files.get), file_cautions=cautions))
    return rulesets


def _facts(result: dict[str, Any]) -> dict[str, Any]:
    """What a later engine must reproduce. Its prose may improve."""
    facts = {"verdict": result["verdict"]}
    for evaluation in result["evaluations"]:
        ref = "{id}@{version}".format(**evaluation["ruleset"])
        facts |= {f"{ref} {name}": fact for name, fact in _evaluation_facts(evaluation)}
    return facts


def _evaluation_facts(
    evaluation: dict[str, Any], in_full: bool = True
) -> Iterator[tuple[str, Any]]:
    yield from ((key, evaluation[key]) for key in ("tier", "verdict", "ratio"))
    if in_full:
        yield "revision", evaluation["ruleset"]["revision"]
    groups = {f"group {number}": group for number, group in enumerate(evaluation["groups"], 1)}
    for name, entry in ({f"'{t['name']}'": t for t in evaluation["transmitters"]} | groups).items():
        yield from ((f"{name} {key}", entry[key]) for key in ("verdict", "ratio"))
        if in_full:
            yield f"{name} route", entry["route"]
            yield f"{name} cautions", sorted({caution["id"] for caution in entry["cautions"]})
            for end in ("low", "high") if "frequency_range" in entry else ():
                yield f"{name} range, {end} end", entry["frequency_range"][end]
            for key, value in entry["values"].items():
                yield f"{name} {key} in {value['unit'] or 'numbers'}", value["value"]
            for total in entry.get("sums", []):
                yield f"{name} sum '{total['name']}'", total["ratio"]
                for term in total["terms"]:
                    subject = f"{name} term of '{term['member']}' in '{total['name']}'"
                    yield subject, term["ratio"]
                    yield f"{subject}, frequency", term.get("frequency", {}).get("value")


def _mismatches(stored: dict[str, Any], fresh: dict[str, Any]) -> Iterator[str]:
    for name in stored | fresh:
        old, new = stored.get(name), fresh.get(name)
        if isinstance(old, int | float) and isinstance(new, int | float):
            floor = _LAST_DIGITS if " in dB" in name else 0
            if math.isclose(old, new, rel_tol=_LAST_DIGITS, abs_tol=floor):
                continue
        if old != new:
            yield f"{name}: recorded {old}, recomputed {new}"


def _installed(
    catalog: Catalog, recorded: Ruleset, device: Device, tier: str, stored: dict[str, Any]
) -> Iterator[Installed]:
    """Under the same version as it now stands, and under the one in force today."""
    answers = {}
    for ref in (recorded.ref, recorded.id):
        try:
            ruleset = catalog.load(ref)
            fresh = evaluate(device, ruleset, tier).to_dict()["evaluations"][0]
        except InputError:
            continue
        moved = any(
            _mismatches(*(dict(_evaluation_facts(e, in_full=False)) for e in (stored, fresh)))
        )
        verdict, ratio = fresh["verdict"], fresh["ratio"]
        answers[ruleset.ref] = Installed(
            recorded.ref, ruleset.ref, "different" if moved else "same", verdict, ratio
        )
    yield from answers.values() or [Installed(recorded.ref, None, "unavailable")]
