"""Compares each value of a report with the computed one, by the method that the lab used."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import BadValueError, InputError, Problem
from ..base.formatting import with_unit
from ..base.typed_numbers import Notation
from ..judging.route_values import RATIO
from ..model.device import Claim, Device
from ..model.doubts import DISAGREEING
from ..model.notebook import html_table
from ..model.result import Evaluation, Result, Verdict, evaluation_json
from ..model.settings import CHECKED
from ..reading.recognise.facts import printed_figure
from ..reading.recognise.vocabulary import lexicon
from .claims import RowClaim
from .findings import Finding, Remark
from .methods import possible_methods
from .remarks import remarks_on_bands, remarks_on_power_caps, remarks_on_unchecked_tables
from .request import Request, full_job
from .reviewer import Reviewer, blank_finding
from .swaps import ValueComparison, swap_causes


@dataclass(frozen=True)
class Review:
    """The check of the values that a device's file reports.

    `claims` has a finding for each value, and `remarks` what else a reviewer would point out.
    """

    result: Result = field(repr=False)
    claims: tuple[Finding, ...]
    remarks: tuple[Remark, ...]
    methods: tuple[Evaluation, ...] = field(default=(), repr=False)  # that gave the computed values

    @property
    def agrees(self) -> bool:
        return all(finding.agrees for finding in self.claims)

    @property
    def verdict(self) -> Verdict:
        """It is "fail" if a value is wrong, and "inconclusive" if one is not checked."""
        if any(finding.is_wrong for finding in self.claims):
            return "fail"
        return "pass" if self.agrees and self.claims else "inconclusive"

    def to_dict(self) -> dict[str, Any]:
        content = self.result.to_dict()
        for method in self.methods:
            if not any(method is evaluation for evaluation in self.result.evaluations):
                content["evaluations"].append(evaluation_json(method))
        return content | {
            "claims": [finding.to_dict() for finding in self.claims],
            "remarks": [remark.to_dict() for remark in self.remarks],
        }

    def _repr_html_(self) -> str:
        headings = ["Transmitter", "Value", "Reported", "Computed", "Agrees"]
        rows = [_notebook_row(finding) for finding in self.claims]
        notes = [remark.message for remark in self.remarks]
        return html_table(self.result.device.name, headings, rows, notes)


def _notebook_row(finding: Finding) -> list[str]:
    agreement = "yes" if finding.agrees else "NO"
    if not finding.checked:
        agreement = "not checked"
    transmitter = finding.transmitter or "total"
    return [transmitter, finding.value, finding.claimed, with_unit(finding.computed), agreement]


def review_result(result: Result, request: Request | None = None) -> Review:
    """Compare each claim with the first ruleset that gives its value.

    Of a market's rulesets, the one that the values follow best comes first. With a `request`,
    those count too that the market had no need to try.
    """
    device = result.device
    claims = _claims_of(device)
    is_report = device.cited is not None
    if not claims and not (is_report and result.questions):
        raise InputError(_nothing_to_review(device))
    reviewers = _reviewers_by_fit(result, request, claims)
    checker = _ClaimChecker(result, reviewers)
    findings = (*checker.check_all(claims), *_findings_on_conflicting_inputs(device))

    remarks = [*remarks_on_bands(device), *remarks_on_unchecked_tables(device)]
    if any(claim.value == "max_gain" for _, claim in claims):
        remarks += remarks_on_power_caps(device, reviewers[0].evaluation)
    used_reviewers = checker.used_reviewers or reviewers[:1]
    methods = tuple(reviewer.evaluation for reviewer in used_reviewers)
    return Review(result, findings, tuple(remarks), methods)


def _claims_of(device: Device) -> list[RowClaim]:
    claims: list[RowClaim] = []
    for row, transmitter in enumerate(device.transmitters):
        for claim in transmitter.claims:
            claims.append((row, claim))
    for claim in device.claims:
        claims.append((None, claim))
    return claims


def _nothing_to_review(device: Device) -> Problem:
    remedy = "add 'claimed' to a transmitter, or result columns such as Power Density (mW/cm2)"
    if device.cited is not None:
        remedy = "use 'rfcomply evaluate' to evaluate its inputs"
    return Problem(f"{device.name} has no reported value to review", remedy)


def _reviewers_by_fit(
    result: Result, request: Request | None, claims: list[RowClaim]
) -> list[Reviewer]:
    """Return a reviewer for each method. Where the lab had a choice, the best fit comes first."""
    device = result.device
    evaluations = {}
    for evaluation in result.evaluations:
        evaluations[evaluation.ruleset.sha256, evaluation.tier] = evaluation
    jobs = [full_job(evaluation.ruleset, evaluation.tier) for evaluation in evaluations.values()]
    lab_had_a_choice = bool(result.markets or device.cited)
    if request and lab_had_a_choice:
        jobs = possible_methods(request, device.rulesets, device.tier, device.cited or ())
    reviewers = []
    for job in jobs:
        job_evaluation = evaluations.get((job.ruleset.sha256, job.tier))
        reviewers.append(Reviewer(job, device.under(job.ruleset.vocabulary), job_evaluation))
    if lab_had_a_choice:
        reviewers.sort(key=lambda reviewer: -reviewer.count_agreements(claims))
    return reviewers


class _ClaimChecker:
    """Gives a finding for each claim of a device, and calls none wrong that may be right."""

    def __init__(self, result: Result, reviewers: list[Reviewer]) -> None:
        self.used_reviewers: list[Reviewer] = []
        self._result = result
        self._device = result.device
        self._reviewers = reviewers
        self._is_report = self._device.cited is not None
        self._cited = self._device.cited or ()
        cites_other_rules = self._is_report and reviewers[0].ruleset.ref not in self._cited
        self._method_is_unknown = cites_other_rules and bool(result.markets)

    def check_all(self, claims: Sequence[RowClaim]) -> list[Finding]:
        """Return the findings in the order of the claims."""
        findings = self._compare_each(claims)
        findings_by_row: dict[int | None, list[Finding]] = {}
        for (row, _), finding in zip(claims, findings, strict=True):
            findings_by_row.setdefault(row, []).append(finding)
        final_findings = []
        for (row, claim), finding in zip(claims, findings, strict=True):
            final_findings.append(self._reconsider(row, claim, finding, findings_by_row))
        return final_findings

    def _compare_each(self, claims: Sequence[RowClaim]) -> list[Finding]:
        """Compare each claim with its computed value, and name the swaps among the wrong ones."""
        findings = []
        comparisons: dict[int, ValueComparison] = {}  # by the index of the claim
        problems = []
        for index, (row, claim) in enumerate(claims):
            try:
                finding, comparison = self._compare(row, claim)
            except BadValueError as error:
                # In a report, a value that cannot be read is only left unchecked.
                if not self._is_report:
                    problems.append(error.at(claim.place))
                findings.append(blank_finding(self._device, row, claim).unchecked(error.message))
                continue
            findings.append(finding)
            if comparison is not None:
                comparisons[index] = comparison
        if problems:
            raise InputError(*problems)
        for index, cause in swap_causes(self._device, comparisons).items():
            findings[index] = findings[index]._replace(cause=cause)
        return findings

    def _compare(self, row: int | None, claim: Claim) -> tuple[Finding, ValueComparison | None]:
        """Return the finding on a claim, and for a claim of a row also the numbers behind it."""
        reviewer = self._choose_reviewer(row, claim)
        claim = reviewer.as_meant(row, claim)
        finding = reviewer.finding(row, claim)
        if finding.checked and reviewer not in self.used_reviewers:
            self.used_reviewers.append(reviewer)
        if row is None:
            return finding, None
        return finding, reviewer.comparison(row, claim)

    def _choose_reviewer(self, row: int | None, claim: Claim) -> Reviewer:
        best_fit = self._reviewers[0]
        if row is not None and self._cited and not best_fit.matching_value(row, claim):
            # A report that cites several regulations may print the value of any of them.
            has_several_markets = len(self._result.markets) > 1
            for reviewer in self._reviewers[1:]:
                may_apply = has_several_markets or reviewer.ruleset.ref in self._cited
                if may_apply and reviewer.matching_value(row, claim):
                    return reviewer
        for reviewer in self._reviewers:
            if reviewer.can_compute(row, claim):
                return reviewer
        return best_fit

    def _reconsider(
        self,
        row: int | None,
        claim: Claim,
        finding: Finding,
        findings_by_row: dict[int | None, list[Finding]],
    ) -> Finding:
        """Return a finding as right or as unchecked, if the other findings give cause for that."""
        if finding.agrees:
            return finding
        if self._is_sum_of_right_terms(claim, findings_by_row):
            return finding._replace(
                agrees=True, unsafe=None, verdict_changes=None, cause=None, checked=True
            )
        reason = self._reason_to_leave_unchecked(row, claim, finding, findings_by_row[row])
        return finding.unchecked(reason) if reason else finding

    def _is_sum_of_right_terms(
        self, claim: Claim, findings_by_row: dict[int | None, list[Finding]]
    ) -> bool:
        """Tell whether a claim is the sum of rounded terms that are each right."""
        if not claim.terms:
            return False
        reported = printed_figure(claim.text, claim.unit, Notation(self._device.decimal_marks))
        if reported is None:
            return False
        for row, _ in claim.terms:
            for finding in findings_by_row.get(row, ()):
                if finding.is_wrong or (_is_main_result(finding) and not finding.agrees):
                    return False
        return reported.reproduces(sum(ratio for _, ratio in claim.terms))

    def _reason_to_leave_unchecked(
        self, row: int | None, claim: Claim, finding: Finding, row_findings: list[Finding]
    ) -> str:
        """Return why a claim that does not agree cannot be called wrong, or "" if there is none."""
        # Each route has its own threshold, and a missing input hides which route the lab took.
        depends_on_route = claim.value == RATIO or claim.value in lexicon()["results"]["by_route"]
        if depends_on_route or not finding.checked:
            reason = self._what_must_be_answered(row, finding)
            if reason:
                return reason
        if not finding.checked:
            return ""  # It has its reason already
        if depends_on_route and claim.value != RATIO and self._method_is_unknown:
            return "the report cites no known rule that gives this value; name one with --ruleset"
        is_intermediate = self._is_report and claim.value in self._reviewers[0].ruleset.values
        main_results = [other for other in row_findings if _is_main_result(other)]
        if is_intermediate and main_results and all(other.agrees for other in main_results):
            return (
                "the reported result was not calculated from this value, so it may refer to "
                "another power"
            )
        return claim.unchecked

    def _what_must_be_answered(self, row: int | None, finding: Finding) -> str:
        """Describe the open questions about a finding's transmitter, or return "" for none."""
        keys = []
        for question in self._result.questions:
            if row is None or finding.transmitter in question.transmitters:
                keys.append(question.key)
        if not keys:
            return ""
        missing_inputs = dict.fromkeys(key for key in keys if key != CHECKED)
        if not missing_inputs:
            return "a warning about the input must be answered first"
        return f"the {' and the '.join(missing_inputs)} must be given first"


def _is_main_result(finding: Finding) -> bool:
    """Tell whether a finding is about the result of a calculation, and not a step on the way."""
    return finding.value in lexicon()["results"]["confirming"]


def _findings_on_conflicting_inputs(device: Device) -> Iterator[Finding]:
    """Yield a finding for each row for which the file gives two values of one input."""
    for doubt in device.doubts:
        if doubt.id != DISAGREEING:
            continue
        for row in doubt.rows:
            transmitter = device.transmitters[row]
            yield Finding(
                transmitter=transmitter.name,
                value="input",
                claimed="two values",
                computed=None,
                agrees=False,
                cause=doubt.message,
                place=transmitter.place,
                position=transmitter.position,
            )
