"""Chooses the rulesets, and a tier for each."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, partial

from ..base.errors import each
from ..judging.rows import Job
from ..model.ruleset import Ruleset
from ..rulebook.catalog import Catalog, Folders, defaults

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
            self.loaded[item] = self.catalog.load(item, self.as_of, getattr(item, "place", None))
        return self.loaded[item] if isinstance(item, str) else item

    def jobs(self, rulesets: Sequence[str] = (), tier: str | None = None) -> list[Job]:
        """The arguments are what the device file states."""
        wanted = tier if self.tier is None else self.tier
        return each(partial(_job, wanted), self.rulesets(rulesets))


def _job(wanted: str | None, ruleset: Ruleset) -> Job:
    tier = defaults()["tier"] if wanted is None else wanted
    ruleset.check_tier(tier, getattr(wanted, "place", None))
    return Job(ruleset, str(tier), tuple(ruleset.value_units), cautions=True)
