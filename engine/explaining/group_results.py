"""Turns the sums of a device's groups into results: terms, reasons and routes tried."""

from collections.abc import Iterator

import numpy as np

from ..base.units import Quantity, convert
from ..formulas.arrays import number
from ..judging.distances import least_distances
from ..judging.groups import judge_groups
from ..judging.routes import try_routes
from ..judging.rows import Job, Outcomes
from ..judging.terms import Terms
from ..judging.verdicts import PASS, within
from ..model.device import Device, Group
from ..model.grouping import Membership
from ..model.result import VERDICTS, GroupResult, Step, Term, Total, TriedRoute
from ..model.ruleset import GroupRoute, Provenance, Sum
from .causes import next_step, obstacles, pass_test, unmet_conditions
from .reasons import point_scope, sentence
from .steps import StepRecorder


class GroupReporter:
    def __init__(self, job: Job, device: Device, outcomes: Outcomes, explain: bool) -> None:
        self.job, self.device, self.outcomes, self.explain = job, device, outcomes, explain
        self.ways = job.ruleset.group_routes
        self.radios = device.radios_by_group
        self.summed = judge_groups(job, outcomes, Membership.of(self.radios))
        self.sums = [(way, total) for way in self.ways for total in way.sums]

    def results(self) -> Iterator[GroupResult]:
        distances = least_distances(self.job, self.device.columns, self.radios)
        unit = self.job.ruleset.value_units.get("min_distance", "cm")
        measured = self.device.is_measured
        for index, group in enumerate(self.device.groups):
            rows = [row for rows in group.values() for row in rows]
            decided = int(self.summed.way[index])
            way = self.ways[decided] if decided >= 0 else self._fullest(group)
            values = {}
            if np.isfinite(distances[index]) and not measured[rows].any():
                values["min_distance"] = Quantity(
                    convert(float(distances[index]), "cm", unit), unit
                )
            carried = np.bitwise_or.reduce(self.outcomes.cautions[rows])
            verdict = VERDICTS[self.summed.rank[index]]
            reason = self._reason(index, group, way) if verdict == "inconclusive" else ""
            if verdict != "pass" and (self.outcomes.rank[rows] == PASS).all():
                reason = sentence(reason, self.device.if_sum_fails or "")
            yield GroupResult(
                members=tuple(group),
                rows=tuple(rows),
                position=self.device.position_of(group),
                verdict=verdict,
                route=way.id if way and decided >= 0 else None,
                ratio=number(self.summed.ratio[index]),
                sums=tuple(self._totals(index, group, way)),
                values=values,
                cautions=self.job.caution_table.decode(self.summed.cautions[index] & ~carried),
                reason=reason or None,
                tried=tuple(self._tried(index, group)) if self.explain else (),
            )

    def _terms_of(self, way: GroupRoute | None) -> Iterator[tuple[int, Sum, Terms]]:
        for position, (owner, total) in enumerate(self.sums):
            if owner is way:
                yield position, total, self.outcomes.terms[position]

    def _without_term(self, group: Group, way: GroupRoute | None) -> list[int]:
        all_terms = [terms for _, _, terms in self._terms_of(way)]
        rows = (row for rows in group.values() for row in rows)
        return [row for row in rows if not all(terms.is_whole[row] for terms in all_terms)]

    def _fullest(self, group: Group) -> GroupRoute | None:
        """The sum to show when none is whole: the last of those that lack fewest terms."""
        ways = [way for way in self.ways if way.kind != "measurement"]
        return min(ways[::-1], key=lambda w: len(self._without_term(group, w)), default=None)

    def _totals(self, index: int, group: Group, way: GroupRoute | None) -> Iterator[Total]:
        for position, total, terms in self._terms_of(way):
            assert way is not None
            found = tuple(self._term(name, rows, way, total, terms) for name, rows in group.items())
            yield Total(total.name, number(self.summed.totals[position][index]), found)

    def _term(
        self, member: str, rows: list[int], way: GroupRoute, total: Sum, terms: Terms
    ) -> Term:
        row = rows[int(np.nan_to_num(terms.ratio[rows], nan=-1).argmax())]
        name = self.device.transmitters[row].name
        if terms.route[row] < 0:
            return Term(member, name, None, None, None, row=row)
        route = self.job.ruleset.routes[terms.route[row]]
        steps: tuple[Step, ...] = ()
        expression = total.terms[route.id]
        if self.explain:
            scope = point_scope(self.job, self.device.columns, row, terms.frequency[row])
            local = try_routes(scope)[0][terms.route[row]].term_names()
            working, source = StepRecorder(scope), Provenance(total.name, way.cite, way.evidence)
            if (
                terms.frequency[row] == self.outcomes.frequency[row]
                and self.outcomes.route[row] >= 0
            ):
                # The transmitter's own working has shown these.
                list(working.behind(self.job.ruleset.routes[self.outcomes.route[row]].ratio))
            if expression.text == "ratio":
                expression = route.ratio
            own = working.step("term", expression, "", source, local)
            steps = (*working.behind(expression, local), own)
        frequency = Quantity(float(terms.frequency[row]), "MHz")
        return Term(member, name, route.id, float(terms.ratio[row]), frequency, steps, row)

    def _names(self, rows: list[int]) -> str:
        return ", ".join(self.device.transmitters[row].label for row in rows)

    def _reason(self, index: int, group: Group, way: GroupRoute | None) -> str:
        rows = [row for rows in group.values() for row in rows]
        if undecided := [row for row in rows if self.outcomes.rank[row] != PASS]:
            return f"compliance must first be shown for {self._names(undecided)}"
        if way is None:
            return f"{self.job.ruleset.ref} has no rule for simultaneous transmission"
        lacking = self._without_term(group, way)
        row = (lacking or rows)[0]
        scope = point_scope(self.job, self.device.columns, row, self.outcomes.frequency[row])
        if lacking:
            lead = (
                "the total exposure ratio cannot be calculated: there is no ratio for "
                f"{self._names(lacking)}"
            )
            read = (
                t for t in try_routes(scope)[0] if t.route.kind == "measurement" and t.attempt.binds
            )
            causes = unmet_conditions(scope, way) + [c for t in read for c in obstacles(scope, t)]
            return sentence(lead, *causes, next_step(scope, "missing-term"))
        lead = (
            f"not exempt for simultaneous transmission: {pass_test(way, self.summed.ratio[index])}"
        )
        return sentence(lead, next_step(scope, "sum"))

    def _tried(self, index: int, group: Group) -> Iterator[TriedRoute]:
        decided, passed = self.summed.way[index], self.summed.rank[index] == PASS
        for position, way in enumerate(self.ways):
            if position != decided and (
                way.kind == "measurement" or (passed and position > decided)
            ):
                continue
            head = (way.id, way.title, way.cite)
            ratio = self.summed.attempts[position].ratio[index]
            lacking = self._without_term(group, way)
            if np.isfinite(ratio) and (position == decided or not lacking):
                outcome = within(way, ratio)
                detail = pass_test(way, ratio)
                yield TriedRoute(*head, "within" if outcome else "over", detail, way.passes.place)
            else:
                row = (lacking or [0])[0]
                scope = point_scope(
                    self.job, self.device.columns, row, self.outcomes.frequency[row]
                )
                detail = sentence(
                    f"no ratio for {self._names(lacking)}", *unmet_conditions(scope, way)
                )
                yield TriedRoute(*head, "not applicable", detail, way.place)
