"""What an evaluation returns.

A `Result` has an `Evaluation` for each ruleset and tier that was tried. Each of those has an entry
for every transmitter, and for every group of transmitters that transmit simultaneously.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from ..base.errors import Place
from ..base.formatting import ratio_figure
from ..base.typed_numbers import with_heading_unit
from ..base.units import Quantity
from ..formulas.syntax import Expression
from .cautions import READING, REPORTED_RESULT, joined_ids
from .device import Device, Transmitter, name_at
from .limits import LimitRow
from .market import Owed
from .notebook import html_table
from .ruleset import BaseRoute, Caution, Ruleset, ruleset_json
from .settings import Setting

FORMAT = 1
Verdict = Literal["pass", "inconclusive", "fail"]
VERDICTS: tuple[Verdict, ...] = ("pass", "inconclusive", "fail")  # by rank: the worst is last
# What a person is told in place of "inconclusive".
MORE_NEEDED = "More information needed"
EVALUATION_REQUIRED = "Evaluation required"
# The reason that is given where only a warning about the input prevents a pass.
HELD = "within the limit as the file was read, but a warning about the input may change this"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=VERDICTS.index)


def under_strict(verdict: str, has_cautions: bool, strict: bool) -> str:
    """Return the verdict after `--strict`, under which a pass with a caution is inconclusive."""
    if strict and has_cautions and verdict == "pass":
        return "inconclusive"
    return verdict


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
    """The outcome of trying one route, whether or not it decided the verdict."""

    route: str
    title: str
    cite: str
    outcome: Literal["within", "over", "not applicable"]
    detail: str
    place: Place
    steps: tuple[Step, ...] = ()


class Term(NamedTuple):
    """What one radio adds to a total exposure ratio."""

    member: str
    transmitter: str  # the member's worst row
    route: str | None
    ratio: float | None
    frequency: Quantity | None
    steps: tuple[Step, ...] = ()
    row: int = 0  # of that transmitter, whose name may be at several positions


class Total(NamedTuple):
    """A total exposure ratio of a group."""

    name: str
    ratio: float | None
    terms: tuple[Term, ...]


class RegionResult(NamedTuple):
    """The highest value in a zone around an antenna, and its limit. It decides nothing."""

    title: str
    value: Quantity
    limit: Quantity
    start: Quantity | None
    end: Quantity | None


@dataclass(frozen=True)
class TransmitterResult:
    """The result of one transmitter alone, at one position."""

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
    """The result of radios that transmit simultaneously."""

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
    """The results of a device under one ruleset, in one tier."""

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
        ratios = [entry.ratio for entry in self.entries if entry.ratio is not None]
        return max(ratios, default=None)

    @property
    def least_distance(self) -> float | None:
        """The distance in cm from which every row and sum passes, if each of them has one."""
        distances = []
        for entry in self.entries:
            if "min_distance" not in entry.values:
                return None
            distances.append(entry.values["min_distance"].to("cm"))
        return max(distances)

    @property
    def is_exempt(self) -> bool:
        """Whether it passes, with every transmitter under an exemption."""
        if self.verdict != "pass":
            return False
        routes = map(self.way_of, self.transmitters)
        return all(route and route.kind == "exemption" for route in routes)

    def way_of(self, entry: TransmitterResult | GroupResult) -> BaseRoute | None:
        """Return the route that an entry names, if it names one."""
        is_group = isinstance(entry, GroupResult)
        routes = self.ruleset.group_routes if is_group else self.ruleset.routes
        for route in routes:
            if route.id == entry.route:
                return route
        return None

    @property
    def cautions(self) -> dict[Caution, list[str]]:
        """Each distinct caution, with the transmitters and groups that carry it."""
        carriers: dict[Caution, list[str]] = {}
        for entry in self.entries:
            for caution in entry.cautions:
                carriers.setdefault(caution, []).append(label(entry))
        return carriers


def label(entry: TransmitterResult | GroupResult) -> str:
    """Return the name of an entry, with its position if it has one."""
    return name_at(plain_name(entry), entry.position)


def plain_name(entry: TransmitterResult | GroupResult) -> str:
    return entry.name if isinstance(entry, TransmitterResult) else " + ".join(entry.members)


@dataclass(frozen=True)
class MarketResult:
    """The verdict of one market in one tier. Its indices are into `Result.evaluations`."""

    rules: Ruleset
    tier: str
    verdict: Verdict
    evaluation: int  # the one that decided, or else the one that leaves fewest undecided
    owed: tuple[Owed, ...]
    start: int  # its first evaluation
    tried: tuple[int, ...]  # for each of its evaluations, the position in the market's file
    bars_row_distance: bool = False  # the ruleset may not be used at some row's minimum distance
    bars_device_distance: bool = False  # nor at the distance from which the whole device passes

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
        content = {
            "key": self.key,
            "transmitters": list(self.transmitters),
            "message": self.message,
            "answer": self.answer,
        }
        if self.as_read:
            content["if_as_read"] = self.if_as_read
        return content


@dataclass(frozen=True)
class Result:
    """The results of a device under all the rulesets and markets that were asked for."""

    device: Device = field(repr=False)
    evaluations: tuple[Evaluation, ...]
    markets: tuple[MarketResult, ...] = ()
    strict: bool = False
    questions: tuple[Question, ...] = ()
    as_of: date | None = None  # the day whose rules were taken
    distance: str | None = None  # as typed, if it replaced the distances in the file
    # Gives the citation of a ruleset from its id.
    cite_of: Callable[[str], str] = field(default=str, repr=False, compare=False)

    @property
    def shown(self) -> list[Evaluation]:
        """The evaluations that count: of those that a market tried, only the one that it chose."""
        hidden: set[int] = set()
        for market in self.markets:
            hidden.update(range(market.start, market.start + len(market.tried)))
        hidden -= {market.evaluation for market in self.markets}
        distinct = {}  # Two markets may have chosen the same one
        for index, evaluation in enumerate(self.evaluations):
            if index not in hidden:
                distinct[evaluation.ruleset.sha256, evaluation.tier, evaluation.reason] = evaluation
        return list(distinct.values())

    @property
    def across_tiers(self) -> list[list[Evaluation]]:
        """The evaluations of each ruleset that is shown in several tiers."""
        by_ruleset: dict[str, list[Evaluation]] = {}
        for evaluation in self.shown:
            by_ruleset.setdefault(evaluation.ruleset.sha256, []).append(evaluation)
        in_several_tiers = []
        for evaluations in by_ruleset.values():
            if len({evaluation.tier for evaluation in evaluations}) > 1:
                in_several_tiers.append(evaluations)
        return in_several_tiers

    def name_of(self, market: MarketResult) -> str:
        """Return the id of a market, with its tier if it was evaluated in several."""
        for other in self.markets:
            if other.id == market.id and other.tier != market.tier:
                return f"{market.id}, {market.tier}"
        return market.id

    @property
    def verdict(self) -> Verdict:
        return worst(evaluation.verdict for evaluation in self.shown)

    @property
    def strict_verdict(self) -> str:
        """The verdict that the exit status follows."""
        return under_strict(self.verdict, self.caution_count > 0, self.strict)

    @property
    def cautions(self) -> list[Caution]:
        """The warnings about the input, including any reported result that exceeds its limit."""
        cautions = [Caution(doubt.id, doubt.message, READING) for doubt in self.device.doubts]
        for evaluation in self.shown:
            rows = zip(self.device.transmitters, evaluation.transmitters, strict=True)
            for transmitter, entry in rows:
                for caution in entry.cautions:
                    if caution.id == REPORTED_RESULT and transmitter.claims:
                        cautions.append(caution._replace(message=_over_limit_message(transmitter)))
        return list(dict.fromkeys(cautions))

    @property
    def caution_count(self) -> int:
        about_market_files = sum(len(market.rules.file_cautions) for market in self.markets)
        return about_market_files + sum(len(evaluation.cautions) for evaluation in self.shown)

    def to_dict(self) -> dict[str, Any]:
        content = {
            "format": FORMAT,
            "device": self.device.name,
            "verdict": self.verdict,
            **strict_json(self.strict, self.strict_verdict),
            "evaluations": [evaluation_json(evaluation) for evaluation in self.evaluations],
            "cautions": [caution._asdict() for caution in self.cautions],
            "questions": [question.to_dict() for question in self.questions],
            "reading": [entry._asdict() for entry in self.device.reading],
        }
        if self.markets:
            content["markets"] = [market.to_dict() for market in self.markets]
        return content

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False)

    def _repr_html_(self) -> str:
        headings = ["Ruleset", "Tier", "Transmitter", "Method", "Ratio", "Verdict", "Cautions"]
        rows = []
        for evaluation in self.shown:
            rows += [_notebook_row(evaluation, entry) for entry in evaluation.entries]
        notes = [f"{market.id}: {market.verdict}" for market in self.markets]
        for market in self.markets:
            notes += [f"{market.id}, {test.label}: {test.message}" for test in market.owed]
        notes += [f"{question.message} {question.answer}" for question in self.questions]
        notes += [caution.message for caution in self.cautions]
        return html_table(f"{self.device.name}: {self.strict_verdict}", headings, rows, notes)


def _over_limit_message(transmitter: Transmitter) -> str:
    reported_values = []
    for claim in transmitter.claims:
        reported_values.append(f"{claim.value} {with_heading_unit(claim.text, claim.unit)}")
    return (
        f"For {transmitter.label} the file gives {', '.join(reported_values)}, which exceeds the "
        "limit, alone or in a sum. Run 'rfcomply review' to find the error."
    )


def _notebook_row(evaluation: Evaluation, entry: TransmitterResult | GroupResult) -> list[str]:
    return [
        evaluation.ruleset.label,
        evaluation.tier,
        label(entry),
        entry.route or "",
        ratio_figure(entry.ratio),
        entry.verdict,
        joined_ids(entry.cautions),
    ]


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    content = {
        "ruleset": ruleset_json(evaluation.ruleset),
        "tier": evaluation.tier,
        "verdict": evaluation.verdict,
        "ratio": evaluation.ratio,
        "notes": list(evaluation.ruleset.notes),
        "transmitters": [transmitter_json(entry) for entry in evaluation.transmitters],
        "groups": [group_json(entry) for entry in evaluation.groups],
    }
    if evaluation.reason:
        content["reason"] = evaluation.reason
    return content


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
