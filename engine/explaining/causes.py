"""Why each route did or did not decide, for one transmitter at one frequency."""

from collections.abc import Collection, Iterator

from ..base.formatting import exact, ratio_figure
from ..formulas.arrays import FALSE, TRUE, UNKNOWN
from ..formulas.syntax import Binding, Expression
from ..judging.routes import RouteTrial
from ..judging.scope import Scope, is_known
from ..judging.verdicts import within
from ..model.keys import Key
from ..model.limits import LimitGrid
from ..model.result import TriedRoute
from ..model.ruleset import BaseRoute, LimitColumn, Provenance, Route, sources_of
from .steps import StepRecorder


class RepresentativeScope(Scope):
    """A row that speaks for others like it, so that its own figures are not quoted."""


def _unknown(scope: Scope, expression: Expression) -> list[str]:
    reached = scope.reach(expression, through=lambda values: ~is_known(values))
    return list(reached | scope.lacking(expression))


def missing_keys(scope: Scope, expression: Expression) -> list[Key]:
    """The keys for want of which the expression has no value."""
    if is_known(scope.run_whole(expression)):
        return []
    nodes = (scope.ruleset.nodes[name] for name in _unknown(scope, expression))
    return [node for node in nodes if isinstance(node, Key)]


def unknown_causes(scope: Scope, expression: Expression, minor: Collection[str] = ()) -> list[str]:
    """Where the expression's lack of a value begins. `minor` inputs are named only if alone."""
    unknown = _unknown(scope, expression)
    causes = []
    for name in (name for name in unknown if name not in minor):
        node = scope.ruleset.nodes[name]
        if isinstance(node, Key):
            causes.append(f"{node.name} is missing")
        elif not any(source.quantity in unknown for source in sources_of(node)):
            if isinstance(node, LimitColumn):
                causes.append(_outside_table(scope, node))
            elif isinstance(node, LimitGrid):
                causes.append(f"{_at(scope, node)} is outside {node.title}")
            else:
                causes.append(_no_value(scope, name, node.expression))
    if minor and not causes:
        return unknown_causes(scope, expression)
    return list(dict.fromkeys(causes)) or [_no_value(scope, "the ratio", expression)]


def _no_value(scope: Scope, name: str, expression: Expression) -> str:
    if isinstance(scope, RepresentativeScope):
        return f"{name} cannot be calculated here"
    working = StepRecorder(scope)
    numbers = working.with_numbers(working.branch_taken(expression))
    return f"{name} cannot be calculated here: {numbers}"


def _at(scope: Scope, grid: LimitGrid) -> str:
    return " at ".join(_figure(scope, axis.key) for axis in grid.axes)


def _figure(scope: Scope, binding: Binding) -> str:
    if isinstance(scope, RepresentativeScope):
        return f"this {binding.quantity}"
    return f"{exact(float(scope.read(binding)))} {binding.unit}"


def _outside_table(scope: Scope, column: LimitColumn) -> str:
    if (table := column.tables.get(scope.tier)) is None:
        return f"there is no {column.name} for the {scope.tier} tier"
    edges, rows = table.segments[scope.tier]
    unit = scope.ruleset.nodes[table.key.quantity].unit
    point = _figure(scope, Binding(table.key.quantity, unit))
    if rows[int(scope.segment(table))]:
        return f"{table.title} gives no {column.name} at {point}"
    span = f"{exact(edges[0])} to {exact(edges[-1])} {table.key.unit}"
    return f"{point} is outside {table.title} ({span})"


def unmet_conditions(scope: Scope, way: BaseRoute) -> list[str]:
    tests = [(condition, scope.run_whole(condition.test)) for condition in way.conditions]
    if refusals := [condition.otherwise for condition, test in tests if test == FALSE]:
        return refusals[:1]
    return [c for item, test in tests if test == UNKNOWN for c in unknown_causes(scope, item.test)]


def is_fed(scope: Scope, route: Route) -> bool:
    """Whether a measurement that the route reads is given."""
    read = scope.ruleset.behind(route.ratio.bindings.values())
    return any(is_known(scope.value(name)) for name in scope.ruleset.measurements if name in read)


def obstacles(scope: Scope, trial: RouteTrial) -> list[str]:
    """Why a route cannot show compliance here; empty if it can."""
    if trial.attempt.applies:
        return []
    route = trial.route
    if trial.has_given_way:
        return ["another measurement decides the result"]
    if route.kind == "measurement" and not trial.attempt.binds:
        if not is_fed(scope, route):
            return ["this measurement is not given"]
        return unknown_causes(scope, route.ratio, scope.ruleset.measurements)
    causes = unmet_conditions(scope, route)
    if (trial.is_open and not is_known(trial.attempt.ratio)) or (
        trial.attempt.binds and scope.lacking(route.ratio)
    ):
        causes += unknown_causes(scope, route.ratio)
    return list(dict.fromkeys(causes)) or ["a measurement is used instead"]


def pass_test(way: BaseRoute, ratio: float) -> str:
    test = way.passes.text.replace("ratio", ratio_figure(ratio, way.bound))
    return f"{test} {'is met' if within(way, ratio) else 'is not met'}"


def tried_routes(
    working: StepRecorder, trials: list[RouteTrial], decided: int, passed: bool
) -> Iterator[TriedRoute]:
    scope = working.scope
    for index, trial in enumerate(trials):
        route, (_, ratio, applies, binds) = trial.route, trial.attempt
        is_measured = route.kind == "measurement" and binds
        if passed and index > decided and not is_measured:
            continue
        if route.kind == "measurement" and not binds and decided >= 0:
            continue
        head = (route.id, route.title, route.cite)
        if not applies and (not binds or within(route, ratio)):
            yield TriedRoute(
                *head, "not applicable", "; ".join(obstacles(scope, trial)), route.place
            )
            continue
        source = Provenance("ratio to the limit", route.cite, route.evidence)
        steps = (*working.behind(route.ratio), working.step("ratio", route.ratio, "", source))
        outcome = within(route, ratio)
        detail = pass_test(route, ratio)
        yield TriedRoute(*head, "within" if outcome else "over", detail, route.passes.place, steps)


def next_step(scope: Scope, subject: str) -> str:
    steps = (step for step in scope.ruleset.next_steps if step.subject == subject)
    return next((str(s.text) for s in steps if not s.when or scope.run(s.when) == TRUE), "")
