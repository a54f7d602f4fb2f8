"""Turns the sums of a device's groups into results, with their terms, reasons and routes tried."""

from collections.abc import Iterator

import numpy as np

from ..base.units import Quantity, convert
from ..formulas.arrays import number
from ..judging.distances import MIN_DISTANCE, least_distances
from ..judging.groups import judge_groups
from ..judging.outcomes import Outcomes
from ..judging.routes import measurement_trials, try_routes
from ..judging.rows import Job
from ..judging.scope import Scope
from ..judging.terms import Terms
from ..judging.verdicts import PASS, within
from ..model.device import Device, Group
from ..model.grouping import Membership
from ..model.result import VERDICTS, GroupResult, Step, Term, Total, TriedRoute
from ..model.ruleset import GroupRoute, Provenance, Sum
from .causes import next_step, obstacles, pass_test, unmet_conditions
from .reasons import point_scope, sentence
from .steps import StepRecorder


def _rows_of(group: Group) -> list[int]:
    rows = []
    for modes in group.values():
        rows += modes
    return rows


class GroupReporter:
    """Judges the groups of one device, whose rows have been judged. `index` is that of a group."""

    def __init__(self, job: Job, device: Device, outcomes: Outcomes, explain: bool) -> None:
        self._job = job
        self._device = device
        self._row_outcomes = outcomes
        self._explain = explain
        self._routes = job.ruleset.group_routes
        self._radios_by_group = device.radios_by_group
        self._group_outcomes = judge_groups(job, outcomes, Membership.of(self._radios_by_group))

    def results(self) -> tuple[GroupResult, ...]:
        distances = least_distances(self._job, self._device.columns, self._radios_by_group)
        is_measured = self._device.is_measured
        results = []
        for index, group in enumerate(self._device.groups):
            values = {}
            if np.isfinite(distances[index]) and not is_measured[_rows_of(group)].any():
                unit = self._job.ruleset.value_units.get(MIN_DISTANCE, "cm")
                values[MIN_DISTANCE] = Quantity(convert(float(distances[index]), "cm", unit), unit)
            results.append(self._result(index, group, values))
        return tuple(results)

    def _result(self, index: int, group: Group, values: dict[str, Quantity]) -> GroupResult:
        outcomes, rows = self._group_outcomes, _rows_of(group)
        deciding = self._routes[outcomes.route[index]] if outcomes.route[index] >= 0 else None
        shown_route = deciding or self._most_complete_route(group)
        verdict = VERDICTS[outcomes.rank[index]]
        reason = self._reason(index, group, shown_route) if verdict == "inconclusive" else ""
        if verdict != "pass" and (self._row_outcomes.rank[rows] == PASS).all():
            reason = sentence(reason, self._device.if_sum_fails or "")
        cautions_of_rows = np.bitwise_or.reduce(self._row_outcomes.cautions[rows])
        return GroupResult(
            members=tuple(group),
            rows=tuple(rows),
            position=self._device.position_of(group),
            verdict=verdict,
            route=deciding.id if deciding else None,
            ratio=number(outcomes.ratio[index]),
            sums=tuple(self._totals(index, group, shown_route)) if shown_route else (),
            values=values,
            cautions=self._job.caution_table.decode(outcomes.cautions[index] & ~cautions_of_rows),
            reason=reason or None,
            tried=tuple(self._tried_routes(index, group)) if self._explain else (),
        )

    def _sums_of(self, route: GroupRoute) -> Iterator[tuple[int, Sum]]:
        """Yield each sum of a route, with its position in `Outcomes.terms`."""
        earlier_routes = self._routes[: self._routes.index(route)]
        start = sum(len(earlier.sums) for earlier in earlier_routes)
        yield from enumerate(route.sums, start)

    def _rows_without_term(self, group: Group, route: GroupRoute) -> list[int]:
        all_terms = [self._row_outcomes.terms[position] for position, _ in self._sums_of(route)]
        rows = []
        for row in _rows_of(group):
            if not all(terms.is_whole[row] for terms in all_terms):
                rows.append(row)
        return rows

    def _most_complete_route(self, group: Group) -> GroupRoute | None:
        """Return the route to show when none is complete: the last that lacks fewest terms."""
        routes = [route for route in reversed(self._routes) if route.kind != "measurement"]
        return min(routes, key=lambda r: len(self._rows_without_term(group, r)), default=None)

    def _totals(self, index: int, group: Group, route: GroupRoute) -> Iterator[Total]:
        for position, total in self._sums_of(route):
            row_terms = self._row_outcomes.terms[position]
            terms = []
            for radio, rows in group.items():
                terms.append(self._worst_term(radio, rows, route, total, row_terms))
            ratio = number(self._group_outcomes.totals[position][index])
            yield Total(total.name, ratio, tuple(terms))

    def _worst_term(
        self, radio: str, rows: list[int], group_route: GroupRoute, total: Sum, terms: Terms
    ) -> Term:
        row = rows[int(np.nan_to_num(terms.ratio[rows], nan=-1).argmax())]
        name = self._device.transmitters[row].name
        if terms.route[row] < 0:
            return Term(radio, name, route=None, ratio=None, frequency=None, row=row)
        return Term(
            member=radio,
            transmitter=name,
            route=self._job.ruleset.routes[terms.route[row]].id,
            ratio=float(terms.ratio[row]),
            frequency=Quantity(float(terms.frequency[row]), "MHz"),
            steps=self._steps_of_term(row, group_route, total, terms) if self._explain else (),
            row=row,
        )

    def _steps_of_term(
        self, row: int, group_route: GroupRoute, total: Sum, terms: Terms
    ) -> tuple[Step, ...]:
        scope = point_scope(self._job, self._device.columns, row, terms.frequency[row])
        trials, _ = try_routes(scope)
        trial = trials[terms.route[row]]
        recorder = StepRecorder(scope)
        route_alone = self._row_outcomes.route[row]
        if terms.frequency[row] == self._row_outcomes.frequency[row] and route_alone >= 0:
            # The transmitter's result has shown these steps, so they are recorded and dropped.
            list(recorder.behind(trials[route_alone].route.ratio))
        expression = total.terms[trial.route.id]
        if expression.text == "ratio":
            expression = trial.route.ratio
        provenance = Provenance(total.name, group_route.cite, group_route.evidence)
        last_step = recorder.step("term", expression, "", provenance, trial.term_names())
        return (*recorder.behind(expression, trial.term_names()), last_step)

    def _labels(self, rows: list[int]) -> str:
        return ", ".join(self._device.transmitters[row].label for row in rows)

    def _scope_at_worst(self, row: int) -> Scope:
        return point_scope(self._job, self._device.columns, row, self._row_outcomes.frequency[row])

    def _reason(self, index: int, group: Group, route: GroupRoute | None) -> str:
        """Say why a group is inconclusive."""
        rows = _rows_of(group)
        undecided = [row for row in rows if self._row_outcomes.rank[row] != PASS]
        if undecided:
            return f"compliance must first be shown for {self._labels(undecided)}"
        if route is None:
            return f"{self._job.ruleset.ref} has no rule for simultaneous transmission"
        without_term = self._rows_without_term(group, route)
        if not without_term:
            test = pass_test(route, self._group_outcomes.ratio[index])
            advice = next_step(self._scope_at_worst(rows[0]), "sum")
            return sentence(f"not exempt for simultaneous transmission: {test}", advice)

        scope = self._scope_at_worst(without_term[0])
        causes = unmet_conditions(scope, route)
        trials, _ = try_routes(scope)
        for trial in measurement_trials(trials):
            if trial.attempt.binds:
                causes += obstacles(scope, trial)
        lead = (
            "the total exposure ratio cannot be calculated: there is no ratio for "
            f"{self._labels(without_term)}"
        )
        return sentence(lead, *causes, next_step(scope, "missing-term"))

    def _tried_routes(self, index: int, group: Group) -> Iterator[TriedRoute]:
        deciding = self._group_outcomes.route[index]
        passed = self._group_outcomes.rank[index] == PASS
        for position, route in enumerate(self._routes):
            is_not_needed = route.kind == "measurement" or (passed and position > deciding)
            if position != deciding and is_not_needed:
                continue
            ratio = self._group_outcomes.attempts[position].ratio[index]
            without_term = self._rows_without_term(group, route)
            if np.isfinite(ratio) and (position == deciding or not without_term):
                yield TriedRoute(
                    route=route.id,
                    title=route.title,
                    cite=route.cite,
                    outcome="within" if within(route, ratio) else "over",
                    detail=pass_test(route, ratio),
                    place=route.passes.place,
                )
                continue
            scope = self._scope_at_worst(without_term[0] if without_term else 0)
            causes = unmet_conditions(scope, route)
            detail = sentence(f"no ratio for {self._labels(without_term)}", *causes)
            yield TriedRoute(
                route.id, route.title, route.cite, "not applicable", detail, route.place
            )
