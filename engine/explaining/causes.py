"""Says why each route did or did not decide, for one transmitter at one frequency."""

from collections.abc import Collection, Iterator

from ..base.formatting import exact, ratio_figure
from ..formulas.arrays import FALSE, TRUE, UNKNOWN
from ..formulas.syntax import Binding, Expression
from ..judging.routes import RouteTrial, has_measurement_for
from ..judging.scope import Scope, is_known
from ..judging.verdicts import within
from ..model.keys import Key
from ..model.limits import LimitGrid
from ..model.result import TriedRoute
from ..model.ruleset import BaseRoute, LimitColumn, Provenance, sources_of
from .steps import StepRecorder


class RepresentativeScope(Scope):
    """A row that stands for others like it, so that its values are not quoted."""


def _unknown_quantities(scope: Scope, expression: Expression) -> list[str]:
    reached = scope.reach(expression, through=lambda values: ~is_known(values))
    return list(reached | scope.lacking(expression))


def missing_keys(scope: Scope, expression: Expression) -> list[Key]:
    """Return the keys for want of which the expression has no value."""
    if is_known(scope.run_whole(expression)):
        return []
    nodes = [scope.ruleset.nodes[name] for name in _unknown_quantities(scope, expression)]
    return [node for node in nodes if isinstance(node, Key)]


def unknown_causes(scope: Scope, expression: Expression, minor: Collection[str] = ()) -> list[str]:
    """Say why an expression has no value. `minor` inputs are named only if nothing else is."""
    unknown = _unknown_quantities(scope, expression)
    causes = []
    for name in unknown:
        node = scope.ruleset.nodes[name]
        if name in minor:
            continue
        if isinstance(node, Key):
            causes.append(f"{node.name} is missing")
        elif any(source.quantity in unknown for source in sources_of(node)):
            continue  # the cause lies further back
        elif isinstance(node, LimitColumn):
            causes.append(_outside_table(scope, node))
        elif isinstance(node, LimitGrid):
            point = " at ".join(_value_in_words(scope, axis.key) for axis in node.axes)
            causes.append(f"{point} is outside {node.title}")
        else:
            causes.append(_cannot_be_calculated(scope, name, node.expression))
    if causes:
        return list(dict.fromkeys(causes))
    if minor:
        return unknown_causes(scope, expression)
    return [_cannot_be_calculated(scope, "the ratio", expression)]


def _cannot_be_calculated(scope: Scope, name: str, expression: Expression) -> str:
    if isinstance(scope, RepresentativeScope):
        return f"{name} cannot be calculated here"
    recorder = StepRecorder(scope)
    numbers = recorder.with_numbers(recorder.branch_taken(expression))
    return f"{name} cannot be calculated here: {numbers}"


def _value_in_words(scope: Scope, binding: Binding) -> str:
    if isinstance(scope, RepresentativeScope):
        return f"this {binding.quantity}"
    return f"{exact(float(scope.read(binding)))} {binding.unit}"


def _outside_table(scope: Scope, column: LimitColumn) -> str:
    table = column.tables.get(scope.tier)
    if table is None:
        return f"there is no {column.name} for the {scope.tier} tier"
    edges, rows_by_segment = table.segments[scope.tier]
    unit = scope.ruleset.nodes[table.key.quantity].unit
    point = _value_in_words(scope, Binding(table.key.quantity, unit))
    if rows_by_segment[int(scope.segment(table))]:
        return f"{table.title} gives no {column.name} at {point}"
    span = f"{exact(edges[0])} to {exact(edges[-1])} {table.key.unit}"
    return f"{point} is outside {table.title} ({span})"


def unmet_conditions(scope: Scope, route: BaseRoute) -> list[str]:
    """Return the first condition that is false, or else why some cannot be tested."""
    untested = []
    for condition in route.conditions:
        value = scope.run_whole(condition.test)
        if value == FALSE:
            return [condition.otherwise]
        if value == UNKNOWN:
            untested.append(condition)
    causes = []
    for condition in untested:
        causes += unknown_causes(scope, condition.test)
    return causes


def obstacles(scope: Scope, trial: RouteTrial) -> list[str]:
    """Say why a route cannot show compliance here. The list is empty if it can."""
    route, attempt = trial.route, trial.attempt
    if attempt.applies:
        return []
    if trial.has_given_way:
        return ["another measurement decides the result"]
    if route.kind == "measurement" and not attempt.binds:
        if not has_measurement_for(route, scope):
            return ["this measurement is not given"]
        return unknown_causes(scope, route.ratio, scope.ruleset.measurements)
    causes = unmet_conditions(scope, route)
    has_no_ratio = trial.is_open and not is_known(attempt.ratio)
    if has_no_ratio or (attempt.binds and scope.lacking(route.ratio)):
        causes += unknown_causes(scope, route.ratio)
    return list(dict.fromkeys(causes)) or ["a measurement is used instead"]


def pass_test(route: BaseRoute, ratio: float) -> str:
    """Return a route's pass test with the ratio put in, as in "0.5 <= 1 is met"."""
    test = route.passes.text.replace("ratio", ratio_figure(ratio, route.bound))
    return f"{test} is met" if within(route, ratio) else f"{test} is not met"


def tried_routes(
    recorder: StepRecorder, trials: list[RouteTrial], deciding: int, passed: bool
) -> Iterator[TriedRoute]:
    """Yield what became of each route that matters. `deciding` is a position, or -1 for none."""
    for position, trial in enumerate(trials):
        is_measurement = trial.route.kind == "measurement"
        is_measured = is_measurement and trial.attempt.binds
        if passed and position > deciding and not is_measured:
            continue
        if is_measurement and not is_measured and deciding >= 0:
            continue
        yield _tried_route(recorder, trial)


def _tried_route(recorder: StepRecorder, trial: RouteTrial) -> TriedRoute:
    route, ratio = trial.route, float(trial.attempt.ratio)
    is_within = within(route, ratio)
    if not trial.attempt.applies and (is_within or not trial.attempt.binds):
        detail = "; ".join(obstacles(recorder.scope, trial))
        return TriedRoute(route.id, route.title, route.cite, "not applicable", detail, route.place)
    provenance = Provenance("ratio to the limit", route.cite, route.evidence)
    steps = (*recorder.behind(route.ratio), recorder.step("ratio", route.ratio, "", provenance))
    return TriedRoute(
        route=route.id,
        title=route.title,
        cite=route.cite,
        outcome="within" if is_within else "over",
        detail=pass_test(route, ratio),
        place=route.passes.place,
        steps=steps,
    )


def next_step(scope: Scope, subject: str) -> str:
    """Return the rules' first advice on this subject that applies here, if any does."""
    for step in scope.ruleset.next_steps:
        if step.subject == subject and (not step.when or scope.run(step.when) == TRUE):
            return str(step.text)
    return ""
