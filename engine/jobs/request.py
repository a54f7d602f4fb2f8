"""Chooses the rulesets, and a tier for each."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from ..base.errors import InputError, Place, Problem, each
from ..judging.rows import Job
from ..model.ruleset import Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.finding import Folders, defaults
from ..rulebook.loading import load_named

Rulesets = Ruleset | str | Sequence[Ruleset | str] | None


@dataclass
class Request:
    """What a caller asked for. It beats the device file, which beats the defaults."""

    ruleset: Rulesets = None
    tier: str | None = None
    as_of: date | str | None = None
    rules: Folders = ()
    loaded: dict[str, Ruleset] = field(default_factory=dict)

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog(self.rules)

    def rulesets(self, stated: Sequence[str] = ()) -> list[Ruleset]:
        """Names may know their place."""
        wanted = stated if self.ruleset is None else self.ruleset
        items = [wanted] if isinstance(wanted, Ruleset | str) else wanted or [defaults()["ruleset"]]
        return list({item.sha256: item for item in each(self._load, items)}.values())

    def _load(self, item: Ruleset | str) -> Ruleset:
        if isinstance(item, str) and item not in self.loaded:
            self.loaded[item] = load_named(self.catalog, item, self.as_of)
        return self.loaded[item] if isinstance(item, str) else item

    def jobs(self, rulesets: Sequence[str] = (), tier: str | None = None) -> list[Job]:
        """The arguments are what the device file states."""
        wanted, chosen = tier if self.tier is None else self.tier, self.rulesets(rulesets)
        place = getattr(wanted, "place", None)
        tiers = {"": defaults()["tier"]} | ({} if wanted is None else _split_tiers(wanted, place))
        for ruleset_id in tiers.keys() - {"", *(ruleset.id for ruleset in chosen)}:
            self.catalog.versions(ruleset_id, place)  # refuses a misspelt one

        return each(lambda item: full_job(item, tiers.get(item.id, tiers[""]), place), chosen)


def full_job(ruleset: Ruleset, tier: str, place: Place | None = None) -> Job:
    ruleset.check_tier(tier, place)
    return Job(ruleset, tier, tuple(ruleset.value_units), cautions=True)


def _split_tiers(text: str, place: Place | None) -> dict[str, str]:
    """`NAME` for all rulesets, `ID=NAME` for one, or a list of those. By id, or "" for all."""
    parts = [part.rpartition("=") for part in text.split(",")]
    tiers = {ruleset_id.strip(): tier.strip() for ruleset_id, _, tier in parts}
    if len(tiers) < len(parts):
        remedy = "give one tier for all, and ID=NAME for each ruleset that differs"
        raise InputError(Problem(f"'{text}' gives one ruleset two tiers", remedy, place))
    return tiers
