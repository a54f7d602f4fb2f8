"""Holds each printed value against the computed one, by the method that the lab used."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import BadValueError, InputError, Problem
from ..base.formatting import with_unit
from ..base.typed_numbers import Notation, with_heading_unit
from ..judging.route_values import RATIO
from ..model.device import Claim, Device
from ..model.doubts import DISAGREEING
from ..model.notebook import html_table
from ..model.result import Evaluation, Result, Verdict, evaluation_json
from ..model.settings import CHECKED
from ..reading.recognise.facts import printed_figure
from ..reading.recognise.vocabulary import lexicon
from .findings import Finding, Reviewer
from .methods import methods_of
from .remarks import Printed, Remark, gains_over_their_caps, outside_their_bands, swapped, unchecked
from .request import Request, full_job

RowClaim = tuple[int | None, Claim]  # with no row, it is a total of the device


@dataclass(frozen=True)
class Review:
    """`claims` has each printed value, and `remarks` what else a reviewer would point out."""

    result: Result = field(repr=False)
    claims: tuple[Finding, ...]
    remarks: tuple[Remark, ...]
    methods: tuple[Evaluation, ...] = field(default=(), repr=False)  # that the claims were held to

    @property
    def agrees(self) -> bool:
        return all(claim.agrees for claim in self.claims)

    @property
    def verdict(self) -> Verdict:
        """Fail if a value is wrong, and inconclusive if one is not checked."""
        if any(claim.is_wrong for claim in self.claims):
            return "fail"
        return "pass" if self.agrees and self.claims else "inconclusive"

    def to_dict(self) -> dict[str, Any]:
        content = self.result.to_dict()
        for method in self.methods:
            if not any(method is evaluation for evaluation in self.result.evaluations):
                content["evaluations"].append(evaluation_json(method))
        return content | {
            "claims": [claim.to_dict() for claim in self.claims],
            "remarks": [remark.to_dict() for remark in self.remarks],
        }

    def _repr_html_(self) -> str:
        rows = []
        for claim in self.claims:
            follows = "yes" if claim.agrees else "NO"
            head = [claim.transmitter or "total", claim.value, claim.claimed]
            rows.append(
                [*head, with_unit(claim.computed), follows if claim.checked else "not checked"]
            )
        headings = ["Transmitter", "Value", "Reported", "Computed", "Agrees"]
        return html_table(
            self.result.device.name, headings, rows, [r.message for r in self.remarks]
        )


def review_result(result: Result, request: Request | None = None) -> Review:
    """Hold each claim against the first ruleset that gives its value.

    Of a market's rulesets, the one that the values follow best comes first. With a `request`,
    those count too that the market had no need to try.
    """
    device = result.device
    claims: list[RowClaim] = []
    for position, transmitter in enumerate(device.transmitters):
        claims += [(position, claim) for claim in transmitter.claims]
    claims += [(None, claim) for claim in device.claims]
    if not claims and not (device.cited is not None and result.questions):
        raise InputError(_nothing_printed(device))
    check = _Check(result, _reviewers(result, request, claims))
    problems = []
    for row, claim in claims:
        try:
            check.add(row, claim)
        except BadValueError as error:
            if device.cited is None:
                problems.append(error.at(claim.place))
            check.add_unread(row, claim, error.message)
    if problems:
        raise InputError(*problems)
    findings = (*check.settled(claims), *_disagreements(device))
    remarks = (*outside_their_bands(device), *unchecked(device))
    if any(claim.value == "max_gain" for _, claim in claims):
        remarks += tuple(gains_over_their_caps(device, check.reviewers[0].evaluation))
    methods = tuple(reviewer.evaluation for reviewer in check.used or check.reviewers[:1])
    return Review(result, findings, remarks, methods)


def _nothing_printed(device: Device) -> Problem:
    remedy = "add 'claimed' to a transmitter, or result columns such as Power Density (mW/cm2)"
    if device.cited is not None:
        remedy = "use 'rfcomply evaluate' to evaluate its inputs"
    return Problem(f"{device.name} has no reported value to review", remedy)


def _reviewers(result: Result, request: Request | None, claims: list[RowClaim]) -> list[Reviewer]:
    device = result.device
    evaluated = {(item.ruleset.sha256, item.tier): item for item in result.evaluations}
    jobs = [full_job(item.ruleset, item.tier) for item in evaluated.values()]
    if request and (result.markets or device.cited):
        jobs = methods_of(request, device.rulesets, device.tier, device.cited or ())
    reviewers = []
    for job in jobs:
        evaluation = evaluated.get((job.ruleset.sha256, job.tier))
        reviewers.append(Reviewer(job, device.under(job.ruleset.vocabulary), evaluation))
    if result.markets or device.cited:
        reviewers.sort(key=lambda reviewer: -reviewer.agreements(claims))
    return reviewers


class _Check:
    """The findings of one review, in the order of its claims."""

    def __init__(self, result: Result, reviewers: list[Reviewer]) -> None:
        self.result, self.device, self.reviewers = result, result.device, reviewers
        self.findings: list[Finding] = []
        self.printed: dict[int, Printed] = {}  # by the position of its finding
        self.used: list[Reviewer] = []
        is_cited = self.device.cited is None or reviewers[0].job.ruleset.ref in self.device.cited
        self.knows_the_method = is_cited or not result.markets

    def add(self, row: int | None, claim: Claim) -> None:
        reviewer = self._reviewer_of(row, claim)
        claim = reviewer.as_meant(row, claim)
        finding, printed = reviewer.finding(row, claim), reviewer.printed(row, claim)
        if finding.checked and reviewer not in self.used:
            self.used.append(reviewer)
        self.printed[len(self.findings)] = printed
        self.findings.append(finding._replace(place=claim.place, position=self._position(row)))

    def _position(self, row: int | None) -> str | None:
        return None if row is None else self.device.transmitters[row].position

    def add_unread(self, row: int | None, claim: Claim, reason: str) -> None:
        name = None if row is None else self.device.transmitters[row].name
        typed = with_heading_unit(claim.text, claim.unit)
        finding = Finding(name, claim.value, typed, None, False, place=claim.place)
        self.findings.append(finding._replace(position=self._position(row)).unchecked(reason))

    def _reviewer_of(self, row: int | None, claim: Claim) -> Reviewer:
        """A report that cites several regulations may print the value of any of them."""
        first = self.reviewers[0]
        if row is not None and self.device.cited and not first.reproduced(row, claim):
            may_be_any = len(self.result.markets) > 1
            for other in self.reviewers[1:]:
                is_cited = other.job.ruleset.ref in self.device.cited
                if (is_cited or may_be_any) and other.reproduced(row, claim):
                    return other
        return next((reviewer for reviewer in self.reviewers if reviewer.gives(row, claim)), first)

    def settled(self, claims: Sequence[RowClaim]) -> list[Finding]:
        """Return the findings, with none called wrong that may be right."""
        findings = list(self.findings)
        positions = list(self.printed)
        for number, cause in swapped(self.device, list(self.printed.values())):
            findings[positions[number]] = findings[positions[number]]._replace(cause=cause)
        by_row: dict[int | None, list[Finding]] = {}
        for (row, _), finding in zip(claims, findings, strict=True):
            by_row.setdefault(row, []).append(finding)
        for position, (row, claim) in enumerate(claims):
            finding = findings[position]
            if finding.agrees:
                continue
            if self._adds_up(claim, by_row):
                findings[position] = finding._replace(
                    agrees=True, unsafe=None, verdict_changes=None, cause=None, checked=True
                )
            elif reason := self._why_unchecked(row, claim, finding, by_row[row]):
                findings[position] = finding.unchecked(reason)
        return findings

    def _adds_up(self, claim: Claim, by_row: dict[int | None, list[Finding]]) -> bool:
        """A sum of rounded terms is right if each term is, and they add up to it."""
        figure = printed_figure(claim.text, claim.unit, Notation(self.device.decimal_marks))
        if not claim.terms or figure is None:
            return False
        confirming = lexicon()["results"]["confirming"]
        for row, _ in claim.terms:
            if any(
                f.is_wrong or (f.value in confirming and not f.agrees) for f in by_row.get(row, ())
            ):
                return False
        return figure.reproduces(sum(ratio for _, ratio in claim.terms))

    def _why_unchecked(
        self, row: int | None, claim: Claim, finding: Finding, of_row: list[Finding]
    ) -> str:
        missing = []
        for question in self.result.questions:
            if row is None or finding.transmitter in question.transmitters:
                missing.append(question.key)
        # Each route has its own threshold, and a missing input hides which route the lab took.
        depends_on_route = claim.value == RATIO or claim.value in lexicon()["results"]["by_route"]
        if missing and (not finding.checked or depends_on_route):
            inputs = dict.fromkeys(key for key in missing if key != CHECKED)
            if not inputs:
                return "a warning about the input must be answered first"
            return f"the {' and the '.join(inputs)} must be given first"
        if not finding.checked:
            return ""
        if depends_on_route and claim.value != RATIO and not self.knows_the_method:
            return "the report cites no known rule that gives this value; name one with --ruleset"
        confirming = [f for f in of_row if f.value in lexicon()["results"]["confirming"]]
        is_a_step = (
            claim.value in self.reviewers[0].job.ruleset.values and self.device.cited is not None
        )
        if is_a_step and confirming and all(f.agrees for f in confirming):
            return (
                "the reported result was not calculated from this value, so it may refer to "
                "another power"
            )
        return claim.unchecked


def _disagreements(device: Device) -> Iterator[Finding]:
    for doubt in (doubt for doubt in device.doubts if doubt.id == DISAGREEING):
        for item in (device.transmitters[row] for row in doubt.rows):
            yield Finding(
                item.name,
                "input",
                "two values",
                None,
                False,
                cause=doubt.message,
                place=item.place,
                position=item.position,
            )
