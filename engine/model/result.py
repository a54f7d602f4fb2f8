"""What an evaluation returns, and its JSON form."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from ..base.errors import Place
from ..base.formatting import ratio_figure
from ..base.typed_numbers import with_heading_unit
from ..base.units import Quantity
from ..formulas.syntax import Expression
from .cautions import READING, REPORTED_RESULT, joined_ids
from .device import Device, name_at
from .limits import LimitRow
from .market import Owed
from .notebook import html_table
from .ruleset import BaseRoute, Caution, Ruleset, ruleset_json
from .settings import Setting

FORMAT = 1
Verdict = Literal["pass", "inconclusive", "fail"]
VERDICTS: tuple[Verdict, ...] = ("pass", "inconclusive", "fail")  # by rank: the worst is last
# What a person is told in place of "inconclusive".
MORE_NEEDED, EVALUATION_REQUIRED = "More information needed", "Evaluation required"
HELD = "within the limit as the file was read, but a warning about the input may change this"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=VERDICTS.index)


def under_strict(verdict: str, has_cautions: bool, strict: bool) -> str:
    """`--strict` holds back a pass that has a caution."""
    return "inconclusive" if strict and has_cautions and verdict == "pass" else verdict


def strict_json(strict: bool, verdict: str) -> dict[str, Any]:
    return {"strict": True, "strict_verdict": verdict} if strict else {}


class Step(NamedTuple):
    """One line of a calculation."""

    name: str
    meaning: str
    formula: str  # only the branch that was taken
    numbers: str  # the same, with the numbers put in
    result: Quantity | bool
    where: dict[str, str]  # what the formula's names stand for
    cite: str
    evidence: str
    place: Place
    expression: Expression | None = None
    rows: tuple[LimitRow, ...] = ()  # of a table
    grid_rows: tuple[int, ...] = ()


class TriedRoute(NamedTuple):
    """What became of one route."""

    route: str
    title: str
    cite: str
    outcome: Literal["within", "over", "not applicable"]
    detail: str
    place: Place
    steps: tuple[Step, ...] = ()


class Term(NamedTuple):
    member: str
    transmitter: str  # the member's worst row
    route: str | None
    ratio: float | None
    frequency: Quantity | None
    steps: tuple[Step, ...] = ()
    row: int = 0  # of that transmitter, whose name may be at several positions


class Total(NamedTuple):
    name: str
    ratio: float | None
    terms: tuple[Term, ...]


class RegionResult(NamedTuple):
    title: str
    value: Quantity
    limit: Quantity
    start: Quantity | None
    end: Quantity | None


@dataclass(frozen=True)
class TransmitterResult:
    name: str
    verdict: Verdict
    route: str | None
    ratio: float | None
    values: dict[str, Quantity]
    cautions: tuple[Caution, ...]
    reason: str | None
    radio: str | None
    frequency_range: tuple[float, float] | None  # MHz
    tried: tuple[TriedRoute, ...] = ()
    steps: tuple[Step, ...] = ()  # for the values that the routes' steps leave out
    way_out: str | None = None  # the part of the reason that says what would make it pass
    regions: tuple[RegionResult, ...] = ()
    awaits: tuple[str, ...] = ()  # the missing keys that could decide it
    position: str | None = None

    @property
    def label(self) -> str:
        return name_at(self.name, self.position)

    @property
    def waits(self) -> bool:
        """Whether an answer of the user may yet let it pass."""
        return bool(self.awaits) or self.reason == HELD


@dataclass(frozen=True)
class GroupResult:
    members: tuple[str, ...]
    verdict: Verdict
    route: str | None
    ratio: float | None
    sums: tuple[Total, ...]
    values: dict[str, Quantity]
    cautions: tuple[Caution, ...]
    reason: str | None
    tried: tuple[TriedRoute, ...] = ()
    rows: tuple[int, ...] = ()
    position: str | None = None


@dataclass(frozen=True)
class Evaluation:
    """A device under one ruleset."""

    ruleset: Ruleset
    tier: str
    transmitters: tuple[TransmitterResult, ...]
    groups: tuple[GroupResult, ...]
    reason: str | None = None  # why its market does not let it decide

    @property
    def entries(self) -> tuple[TransmitterResult | GroupResult, ...]:
        return self.transmitters + self.groups

    @property
    def verdict(self) -> Verdict:
        return worst(entry.verdict for entry in self.entries)

    @property
    def ratio(self) -> float | None:
        return max((e.ratio for e in self.entries if e.ratio is not None), default=None)

    @property
    def least_distance(self) -> float | None:
        """In cm: from which every row and every sum passes, if each of them has such a distance."""
        distances = []
        for entry in self.entries:
            if "min_distance" not in entry.values:
                return None
            distances.append(entry.values["min_distance"].to("cm"))
        return max(distances)

    @property
    def is_exempt(self) -> bool:
        """Whether it passes, with every transmitter under an exemption."""
        ways = map(self.way_of, self.transmitters)
        return self.verdict == "pass" and all(way and way.kind == "exemption" for way in ways)

    def way_of(self, entry: TransmitterResult | GroupResult) -> BaseRoute | None:
        is_alone = isinstance(entry, TransmitterResult)
        ways = self.ruleset.routes if is_alone else self.ruleset.group_routes
        return next((way for way in ways if way.id == entry.route), None)

    @property
    def cautions(self) -> dict[Caution, list[str]]:
        """Each distinct caution, with the transmitters and groups that carry it."""
        carriers: dict[Caution, list[str]] = {}
        for entry in self.entries:
            for caution in entry.cautions:
                carriers.setdefault(caution, []).append(label(entry))
        return carriers


def label(entry: TransmitterResult | GroupResult) -> str:
    return name_at(plain_name(entry), entry.position)


def plain_name(entry: TransmitterResult | GroupResult) -> str:
    return entry.name if isinstance(entry, TransmitterResult) else " + ".join(entry.members)


@dataclass(frozen=True)
class MarketResult:
    rules: Ruleset
    tier: str
    verdict: Verdict
    evaluation: int  # the one that decided, or else the one that leaves fewest undecided
    owed: tuple[Owed, ...]
    start: int  # its first evaluation
    tried: tuple[int, ...]  # for each of its evaluations, the position in the market's file
    if_nearer: str = ""  # why the ruleset may not be used at a minimum distance that it gives
    if_at_least: str = ""  # the same, at the one distance from which the whole device passes

    @property
    def id(self) -> str:
        return self.rules.id

    def to_dict(self) -> dict[str, Any]:
        return ruleset_json(self.rules) | {
            "tier": self.tier,
            "verdict": self.verdict,
            "evaluation": self.evaluation,
            "owed": [owed._asdict() for owed in self.owed],
            "cautions": [caution._asdict() for caution in self.rules.file_cautions],
        }


class Question(NamedTuple):
    """An input that only the user can give, with the flag that gives it."""

    key: str
    transmitters: tuple[str, ...]
    message: str
    blank: Setting  # the answer, with its value left to fill in
    as_read: Setting | None = None  # the answer that the file was read correctly

    @property
    def answer(self) -> str:
        return str(self.blank)

    @property
    def if_as_read(self) -> str:
        return str(self.as_read or "")

    def to_dict(self) -> dict[str, Any]:
        content = {"key": self.key, "transmitters": list(self.transmitters)}
        content |= {"message": self.message, "answer": self.answer}
        return content | ({"if_as_read": self.if_as_read} if self.as_read else {})


@dataclass(frozen=True)
class Result:
    device: Device = field(repr=False)
    evaluations: tuple[Evaluation, ...]
    markets: tuple[MarketResult, ...] = ()
    strict: bool = False
    questions: tuple[Question, ...] = ()
    as_of: date | None = None  # the day whose rules were taken
    distance: str | None = None  # that replaced the device's own
    cite_of: Callable[[str], str] = field(default=str, repr=False, compare=False)  # a ruleset's id

    @property
    def shown(self) -> list[Evaluation]:
        """Of a market's evaluations, only the one that speaks for it. Two markets may share one."""
        passed_over = {m.start + n for m in self.markets for n in range(len(m.tried))}
        passed_over -= {market.evaluation for market in self.markets}
        kept = (item for index, item in enumerate(self.evaluations) if index not in passed_over)
        return list({(item.ruleset.sha256, item.tier, item.reason): item for item in kept}.values())

    @property
    def across_tiers(self) -> list[list[Evaluation]]:
        """For each ruleset that is shown in several tiers, those evaluations."""
        found: dict[str, list[Evaluation]] = {}
        for item in self.shown:
            found.setdefault(item.ruleset.sha256, []).append(item)
        return [own for own in found.values() if len({item.tier for item in own}) > 1]

    def name_of(self, market: MarketResult) -> str:
        """With its tier, where it was asked in several."""
        has_twin = any(m.id == market.id and m.tier != market.tier for m in self.markets)
        return f"{market.id}, {market.tier}" if has_twin else market.id

    @property
    def verdict(self) -> Verdict:
        return worst(evaluation.verdict for evaluation in self.shown)

    @property
    def strict_verdict(self) -> str:
        """The one that the exit status follows."""
        return under_strict(self.verdict, self.caution_count > 0, self.strict)

    @property
    def cautions(self) -> list[Caution]:
        """The doubts about the reading of the file."""
        found = [Caution(doubt.id, doubt.message, READING) for doubt in self.device.doubts]
        for evaluation in self.shown:
            for item, entry in zip(self.device.transmitters, evaluation.transmitters, strict=True):
                for caution in (
                    c for c in entry.cautions if c.id == REPORTED_RESULT and item.claims
                ):
                    said = ", ".join(
                        f"{c.value} {with_heading_unit(c.text, c.unit)}" for c in item.claims
                    )
                    message = (
                        f"For {item.label} the file gives {said}, which exceeds the limit, "
                        "alone or in a sum. Run 'rfcomply review' to find the error."
                    )
                    found.append(caution._replace(message=message))
        return list(dict.fromkeys(found))

    @property
    def caution_count(self) -> int:
        of_files = sum(len(market.rules.file_cautions) for market in self.markets)
        return of_files + sum(len(evaluation.cautions) for evaluation in self.shown)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "device": self.device.name,
            "verdict": self.verdict,
            **strict_json(self.strict, self.strict_verdict),
            "evaluations": [evaluation_json(evaluation) for evaluation in self.evaluations],
            "cautions": [caution._asdict() for caution in self.cautions],
            "questions": [question.to_dict() for question in self.questions],
            "reading": [entry._asdict() for entry in self.device.reading],
        } | ({"markets": [market.to_dict() for market in self.markets]} if self.markets else {})

    def _repr_html_(self) -> str:
        rows = (
            [
                item.ruleset.label,
                item.tier,
                label(e),
                e.route or "",
                ratio_figure(e.ratio),
                e.verdict,
                joined_ids(e.cautions),
            ]
            for item in self.shown
            for e in item.entries
        )
        headings = ["Ruleset", "Tier", "Transmitter", "Method", "Ratio", "Verdict", "Cautions"]
        notes = [f"{m.id}: {m.verdict}" for m in self.markets]
        notes += (f"{m.id}, {o.label}: {o.message}" for m in self.markets for o in m.owed)
        notes += (f"{question.message} {question.answer}" for question in self.questions)
        notes += (doubt.message for doubt in self.cautions)
        return html_table(f"{self.device.name}: {self.strict_verdict}", headings, rows, notes)

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False)


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    return {
        "ruleset": ruleset_json(evaluation.ruleset),
        "tier": evaluation.tier,
        "verdict": evaluation.verdict,
        "ratio": evaluation.ratio,
        "notes": list(evaluation.ruleset.notes),
        "transmitters": [dict(_entry_json(entry)) for entry in evaluation.transmitters],
        "groups": [dict(_entry_json(entry)) for entry in evaluation.groups],
    } | ({"reason": evaluation.reason} if evaluation.reason else {})


def _entry_json(entry: TransmitterResult | GroupResult) -> Iterator[tuple[str, Any]]:
    if isinstance(entry, TransmitterResult):
        yield "name", entry.name
        if entry.radio:
            yield "radio", entry.radio
        if entry.frequency_range:
            low, high = entry.frequency_range
            yield "frequency_range", {"low": low, "high": high, "unit": "MHz"}
    else:
        yield "members", list(entry.members)
    if entry.position:
        yield "position", entry.position
    yield from (("verdict", entry.verdict), ("route", entry.route), ("ratio", entry.ratio))
    if entry.reason:
        yield "reason", entry.reason
    yield "values", {name: value._asdict() for name, value in entry.values.items()}
    yield "cautions", [caution._asdict() for caution in entry.cautions]
    if isinstance(entry, GroupResult):
        yield "sums", [_total_json(total) for total in entry.sums]
    elif entry.steps:
        yield "steps", _steps_json(entry.steps)
    if entry.tried:
        yield "tried", [_tried_json(tried) for tried in entry.tried]


def _total_json(total: Total) -> dict[str, Any]:
    terms = [
        {key: getattr(term, key) for key in ("member", "transmitter", "route", "ratio")}
        | ({"frequency": term.frequency._asdict()} if term.frequency else {})
        | ({"steps": _steps_json(term.steps)} if term.steps else {})
        for term in total.terms
    ]
    return {"name": total.name, "ratio": total.ratio, "terms": terms}


def _tried_json(tried: TriedRoute) -> dict[str, Any]:
    plain = {key: getattr(tried, key) for key in ("route", "outcome", "detail", "cite")}
    return plain | {"steps": _steps_json(tried.steps)}


def _steps_json(steps: tuple[Step, ...]) -> list[dict[str, Any]]:
    return [
        {key: getattr(step, key) for key in ("name", "formula", "numbers", "cite", "evidence")}
        | {"result": step.result if isinstance(step.result, bool) else step.result._asdict()}
        | {"file": step.place.file, "line": step.place.line}
        for step in steps
    ]
