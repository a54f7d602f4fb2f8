"""Chooses the rulesets, and a tier for each."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, reduce

from ..base.errors import InputError, Place, Problem, each
from ..judging.rows import Job
from ..model.keys import Vocabulary
from ..model.ruleset import Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.finding import Folders, defaults
from ..rulebook.linking import base_keys
from ..rulebook.loading import all_keys, load_named

Rulesets = Ruleset | str | Sequence[Ruleset | str] | None


@dataclass
class Request:
    """What a caller asked for. It beats the device file, which beats the defaults."""

    ruleset: Rulesets = None
    tier: str | None = None
    as_of: date | str | None = None
    rules: Folders = ()
    _loaded: dict[str, Ruleset] = field(default_factory=dict, init=False)
    _vocabularies: dict[tuple[Ruleset, ...], Vocabulary] = field(default_factory=dict, init=False)

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog(self.rules)

    def rulesets(self, stated: Sequence[str] = ()) -> list[Ruleset]:
        """Names may know their place."""
        wanted = stated if self.ruleset is None else self.ruleset
        items = [wanted] if isinstance(wanted, Ruleset | str) else wanted or [defaults()["ruleset"]]
        return list({item.sha256: item for item in each(self._load, items)}.values())

    def _load(self, item: Ruleset | str) -> Ruleset:
        if isinstance(item, str) and item not in self._loaded:
            self._loaded[item] = load_named(self.catalog, item, self.as_of)
        return self._loaded[item] if isinstance(item, str) else item

    def vocabulary(self, stated: Sequence[str] = ()) -> Vocabulary:
        """The keys of the chosen rules, and then those of all other rules."""
        return self._vocabulary(tuple(self.rulesets(stated)))

    def likely_vocabulary(self, stated: Sequence[str] = ()) -> Vocabulary:
        """For when the rules may yet be others, so that a fault of theirs is no error."""
        try:
            return self.vocabulary(stated)
        except InputError:
            return self._vocabulary(())

    def every_key(self) -> Vocabulary:
        return base_keys().vocabulary.knowing(all_keys(self.catalog))

    def _vocabulary(self, chosen: tuple[Ruleset, ...]) -> Vocabulary:
        if chosen not in self._vocabularies:
            found = joint_vocabulary(chosen)
            with suppress(InputError):
                found = found.knowing(all_keys(self.catalog))
            self._vocabularies[chosen] = found
        return self._vocabularies[chosen]

    def settles_tier(self, rulesets: Sequence[str] = ()) -> bool:
        """Whether it gives a tier for every ruleset, so that the file's own has no part."""
        chosen = self.rulesets(rulesets)
        asked = _split_tiers(self.tier, None, len(chosen))
        return "" in asked or all(item.id in asked for item in chosen)

    def jobs(self, rulesets: Sequence[str] = (), tier: str | None = None) -> list[Job]:
        """The arguments are what the device file states."""
        chosen, place = self.rulesets(rulesets), getattr(tier, "place", None)
        asked = _split_tiers(self.tier, None, len(chosen))
        stated = {} if self.settles_tier(rulesets) else _split_tiers(tier, place, len(chosen))
        for tiers, where in ((asked, None), (stated, place)):
            for ruleset_id in tiers.keys() - {"", *(ruleset.id for ruleset in chosen)}:
                self.catalog.versions(ruleset_id, where)  # refuses a misspelt one

        def job(item: Ruleset) -> Job:
            if (own := asked.get(item.id, asked.get(""))) is not None:
                return full_job(item, own)
            return full_job(item, stated.get(item.id, stated.get("", defaults()["tier"])), place)

        return each(job, chosen)


def joint_vocabulary(rulesets: Iterable[Ruleset]) -> Vocabulary:
    return reduce(
        Vocabulary.joined, [item.vocabulary for item in rulesets] or [base_keys().vocabulary]
    )


def full_job(ruleset: Ruleset, tier: str, place: Place | None = None) -> Job:
    ruleset.check_tier(tier, place, f"--tier NAME or --tier {ruleset.id}=NAME")
    return Job(ruleset, tier, tuple(ruleset.value_units), cautions=True)


def _split_tiers(text: str | None, place: Place | None, rulesets: int) -> dict[str, str]:
    """`NAME` for all rulesets, `ID=NAME` for one, or a list of those. By id, or "" for all.

    Repeated flags come a line each. For a lone ruleset, the last of them holds.
    """
    tiers: dict[str, str] = {}
    for line in [] if text is None else text.split("\n"):
        earlier = tiers if rulesets > 1 else {}
        for ruleset_id, _, tier in (map(str.strip, p.rpartition("=")) for p in line.split(",")):
            if earlier.setdefault(ruleset_id, tier) != tier:
                message = f"'{earlier[ruleset_id]}' and '{tier}' are two tiers for one ruleset"
                remedy = "give one tier for all, and ID=NAME for each ruleset that differs"
                raise InputError(Problem(message, remedy, place))
            tiers[ruleset_id] = tier
    return tiers
