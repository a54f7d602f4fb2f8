"""Chooses the rules and the tier for a device, and hands it to the evaluator."""

from collections.abc import Sequence
from datetime import date

from .device import Device
from .devices.fields import read_option
from .errors import InputError, Problem
from .evaluation.device_results import judge_device
from .evaluation.result import Result
from .evaluation.rows import Job
from .rulesets.catalog import Catalog, Folders, defaults
from .rulesets.model import Ruleset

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
        device = device.at_distance(read_distance(distance), distance)
    wanted = ruleset if ruleset is not None else device.rulesets
    jobs = choose_jobs(wanted, device.tier if tier is None else tier, as_of, rules)
    return Result(device, tuple(judge_device(job, device, explain) for job in jobs))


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


def read_distance(text: str) -> float:
    return read_option("--distance", "distance", text)["distance"]
