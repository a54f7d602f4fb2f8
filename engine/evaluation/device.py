"""Evaluates one device under one or more rulesets."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from ..devices.model import Device
from ..errors import InputError, Problem
from ..inputs import TOP_FREQUENCY
from ..rulesets.catalog import Catalog, Folders, defaults
from ..rulesets.model import Ruleset
from ..units import Quantity
from .causes import tried_routes
from .cautions import caution_book
from .group_results import GroupReporter, number
from .reasons import point_scope, transmitter_reasons
from .result import Evaluation, Result, Step, TransmitterResult, Tried
from .routes import try_routes
from .rows import Job, Outcomes, judge_rows
from .steps import Working
from .verdicts import INCONCLUSIVE, PASS, VERDICTS

Rulesets = Ruleset | str | Sequence[Ruleset | str] | None


def evaluate(
    device: Device,
    ruleset: Rulesets = None,
    tier: str | None = None,
    *,
    as_of: date | str | None = None,
    rules: Folders = (),
    distance: str | None = None,
    explain: bool = False,
) -> Result:
    """Judge a device. An argument beats the device file, which beats the defaults.

    `ruleset` is a loaded ruleset, `ID`, `ID@VERSION` or a list of them; `as_of` and `rules` say
    how names are looked up. `distance`, such as "20 cm", replaces every transmitter's own.
    `explain` adds the working to the result.
    """
    if distance is not None:
        device = device.at_distance(distance)
    wanted = ruleset if ruleset is not None else device.rulesets
    jobs = choose_jobs(wanted, device.tier if tier is None else tier, as_of, rules)
    return Result(device, tuple(_evaluation(job, device, explain) for job in jobs))


def choose_jobs(
    ruleset: Rulesets, tier: str | None, as_of: date | str | None, rules: Folders
) -> list[Job]:
    """Load what is named, and check that each has the tier. Names may know their place."""
    wanted = [ruleset] if isinstance(ruleset, Ruleset | str) else list(ruleset or ())
    wanted = wanted or [defaults()["ruleset"]]
    tier = defaults()["tier"] if tier is None else tier
    catalog = Catalog(rules) if any(isinstance(item, str) for item in wanted) else None
    jobs: dict[str, Job] = {}
    problems: list[Problem] = []
    for item in wanted:
        try:
            if isinstance(item, str):
                assert catalog is not None
                item = catalog.load(item, as_of, getattr(item, "place", None))
            item.check_tier(tier, getattr(tier, "place", None))
            jobs[item.sha256] = Job(item, str(tier), tuple(item.value_units), cautions=True)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return list(jobs.values())


def _evaluation(job: Job, device: Device, explain: bool) -> Evaluation:
    job = Job(job.ruleset, job.tier, job.values, cautions=True, terms=bool(device.groups))
    outcomes = judge_rows(job, device.columns)
    transmitters = tuple(_transmitters(job, device, outcomes, explain))
    groups = GroupReporter(job, device, outcomes, explain).results() if device.groups else ()
    return Evaluation(job.ruleset, job.tier, transmitters, tuple(groups))


def _transmitters(
    job: Job, device: Device, outcomes: Outcomes, explain: bool
) -> Iterator[TransmitterResult]:
    ruleset, columns = job.ruleset, device.columns
    undecided = np.flatnonzero(outcomes.rank == INCONCLUSIVE).tolist()
    reasons = transmitter_reasons(job, columns, outcomes, undecided)
    book = caution_book(ruleset, job.tier)
    for row, transmitter in enumerate(device.transmitters):
        low = float(columns["frequency"][row])
        high = float(columns[TOP_FREQUENCY][row]) if TOP_FREQUENCY in columns else low
        values = {name: number(values[row]) for name, values in outcomes.values.items()}
        tried, steps = _working(job, device, outcomes, row) if explain else ((), ())
        yield TransmitterResult(
            name=transmitter.name,
            verdict=VERDICTS[outcomes.rank[row]],
            route=ruleset.routes[outcomes.route[row]].id if outcomes.route[row] >= 0 else None,
            ratio=number(outcomes.ratio[row]),
            values={
                name: Quantity(value, ruleset.value_units[name])
                for name, value in values.items()
                if value is not None
            },
            cautions=book.decode(outcomes.cautions[row]),
            reason=reasons.get(row),
            radio=transmitter.radio,
            frequency_range=(low, high) if high > low else None,
            tried=tried,
            steps=steps,
        )


def _working(
    job: Job, device: Device, outcomes: Outcomes, row: int
) -> tuple[tuple[Tried, ...], tuple[Step, ...]]:
    working = Working(point_scope(job, device.columns, row, outcomes.frequency[row]))
    trials, decided = try_routes(working.scope)[0], int(outcomes.route[row])
    tried = tuple(tried_routes(working, trials, decided, outcomes.rank[row] == PASS))
    offering = [
        t.route for i, t in enumerate(trials) if i == decided or (decided < 0 and t.is_open)
    ]
    reported = [job.ruleset.values, *(route.values for route in offering)]
    names = (binding.quantity for values in reported for binding in values.values())
    return tried, tuple(working.of_quantities(names))
