"""Lists the rulesets and tiers by which a lab may have calculated the values that it reports."""

from collections.abc import Sequence

from ..judging.rows import Job
from ..model.rulefile import id_in
from .request import Request, full_job


def possible_methods(
    request: Request, stated: Sequence[str], tier: str | None, cited: Sequence[str]
) -> list[Job]:
    """Return jobs for the `cited` rulesets, and then for the others that may apply.

    `stated` and `tier` come from the device file. Rules that the user names replace the cited ones.
    """
    plans = request.plans(stated, tier)
    if request.names_rules:
        cited = ()
    planned_tiers = dict.fromkeys(plan.named.tier for plan in plans)
    jobs = []
    for ref in cited:
        ruleset = request.load(ref)
        for planned_tier in planned_tiers:
            if planned_tier in ruleset.tiers:
                jobs.append(full_job(ruleset, planned_tier))
    cited_ids = {id_in(ref) for ref in cited}
    for plan in plans:
        jobs += [job for _, job in plan.jobs() if job.ruleset.id not in cited_ids]
    distinct_jobs = {(job.ruleset.sha256, job.tier): job for job in jobs}
    return list(distinct_jobs.values())
