"""Chooses the rulesets or the markets, and a tier for each."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

from ..base.arguments import as_date, require, require_each
from ..base.errors import InputError, Place, Problem, each, suggest
from ..judging.markets import Plan
from ..judging.rows import Job
from ..model.keys import Vocabulary
from ..model.market import MarketOption
from ..model.rulefile import id_in
from ..model.ruleset import Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.linking import base_keys
from ..rulebook.loading import all_keys, load_named, load_option
from ..rulebook.locations import Folders

ALL_TIERS = "all"
Rulesets = Ruleset | str | Sequence[Ruleset | str] | None
_EVERY_RULESET = ""  # stands for the id of a ruleset, where a tier is given without one


class _GivenTiers(NamedTuple):
    """The tiers that the caller or the device file gives."""

    by_ruleset: dict[str, str]  # by id, or by `_EVERY_RULESET`
    place: Place | None  # in the device file


@dataclass
class Request:
    """The rules and tiers that a caller asked for.

    They override those of the device file, which override the defaults. A market is loaded as a
    `Ruleset` too, so here "ruleset" may stand for either.
    """

    ruleset: Rulesets = None
    tier: str | None = None
    as_of: date | str | None = None
    rules: Folders = ()
    market: str | Sequence[str] | None = None
    default: str = "market"  # the entry of the defaults that applies where nothing is named
    runs_examples: bool = True  # those of a user's files, for the caution on one that fails
    only: str | None = None  # the id of the one market or ruleset, of those named, to plan for
    _loaded: dict[str, Ruleset] = field(default_factory=dict, init=False)
    _vocabularies: dict[tuple[Ruleset, ...], Vocabulary] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        require_each(self.ruleset, Ruleset | str, "ruleset", "give a name or a loaded ruleset")
        require_each(self.market, str, "market", "give its id, such as 'us'")
        require(self.tier, str | None, "tier", "give its name")
        if self.as_of is not None:
            self.as_of = as_date(self.as_of)
        if self.market is not None and self.ruleset is not None:
            raise InputError(Problem("both a market and a ruleset are named", "keep one"))

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog(self.rules)

    @property
    def names_rules(self) -> bool:
        return bool(self.ruleset or self.market)

    def among(self, catalog: Catalog) -> "Request":
        """Look names up in this catalog from now on, and return the request itself."""
        self.catalog = catalog
        return self

    def sharing_rules_with(self, other: "Request") -> "Request":
        """Use and add to the rules that another request has loaded. Return the request itself."""
        self._loaded = other._loaded
        return self.among(other.catalog)

    def stand_in(self, name: str, ruleset: Ruleset) -> None:
        """Use this ruleset wherever a market refers to `name`."""
        self._loaded[name] = ruleset

    def rulesets(self, stated: Sequence[str] = ()) -> list[Ruleset]:
        """Load the rulesets or markets that apply, given those that the device file states."""
        if self.market is not None:
            rulesets = each(self._load_market, _market_names(self.market))
        else:
            rulesets = each(self.load, self._wanted_rulesets(stated))
        by_hash = {ruleset.sha256: ruleset for ruleset in rulesets}
        return list(by_hash.values())

    def _wanted_rulesets(self, stated: Sequence[str]) -> list[Ruleset | str]:
        wanted = stated if self.ruleset is None else self.ruleset
        if isinstance(wanted, Ruleset | str):
            wanted = [wanted]
        elif not wanted:
            wanted = [self.catalog.defaults[self.default]]
        rulesets: list[Ruleset | str] = []
        for entry in wanted:
            if isinstance(entry, str):
                rulesets += _split_names(entry)
            else:
                rulesets.append(entry)
        return rulesets

    def load(self, ruleset: Ruleset | str) -> Ruleset:
        """Return a ruleset that is given by name or is already loaded, ready for use."""
        if not isinstance(ruleset, str):
            return self._with_examples_checked(ruleset)
        name = ruleset
        if name not in self._loaded:
            loaded = load_named(self.catalog, name, self.as_of)
            self._loaded[name] = self._with_examples_checked(loaded)
        return self._loaded[name]

    def _load_market(self, name: str) -> Ruleset:
        if not any(file.is_market for file in self.catalog.files(id_in(name))):
            market_ids = {file.id for file in self.catalog.files() if file.is_market}
            raise InputError(Problem(f"unknown market '{name}'", suggest(name, market_ids)))
        return self.load(name)

    def _load_option(self, market: Ruleset, option: MarketOption) -> Ruleset | None:
        """Return a ruleset that a market tries, or None if it is not in force."""
        name = option.ruleset
        if name not in self._loaded:
            loaded = load_option(self.catalog, name, self.as_of)
            if loaded is None:
                return None
            self._loaded[name] = self._with_examples_checked(loaded)
        return _with_headers_of(market, self._loaded[name])

    def _with_examples_checked(self, ruleset: Ruleset) -> Ruleset:
        return _with_example_caution(ruleset) if self.runs_examples else ruleset

    def vocabulary(self, stated: Sequence[str] = ()) -> Vocabulary:
        """Return the keys of the chosen rules, followed by those of all other rules."""
        chosen = self.rulesets(stated)
        market_rulesets = []
        # Only a user's rules can add keys to a market's, and loading the bundled takes time.
        if self.catalog.user_files:
            for market in chosen:
                for option in market.options:
                    if ruleset := self._load_option(market, option):
                        market_rulesets.append(ruleset)
        return self._vocabulary_of((*chosen, *market_rulesets))

    def likely_vocabulary(self, stated: Sequence[str] = ()) -> Vocabulary:
        """Return the keys to start reading a file with.

        The file may yet name other rules, so it is no error if these cannot be loaded.
        """
        try:
            return self.vocabulary(stated)
        except InputError:
            return self._vocabulary_of(())

    def every_key(self) -> Vocabulary:
        """Return the keys of all rules in the catalog, whichever were asked for."""
        return base_keys().vocabulary.knowing(all_keys(self.catalog))

    def _vocabulary_of(self, chosen: tuple[Ruleset, ...]) -> Vocabulary:
        if chosen not in self._vocabularies:
            vocabulary = joint_vocabulary(chosen)
            with suppress(InputError):
                vocabulary = vocabulary.knowing(all_keys(self.catalog))
            self._vocabularies[chosen] = vocabulary
        return self._vocabularies[chosen]

    def gives_every_tier(self, stated: Sequence[str] = ()) -> bool:
        """Tell whether it gives a tier for every ruleset, so that the file's tier is not used."""
        chosen = self.rulesets(stated)
        tiers = _parse_tiers(self.tier, None, len(chosen)).by_ruleset
        return _EVERY_RULESET in tiers or all(ruleset.id in tiers for ruleset in chosen)

    def plans(self, rulesets: Sequence[str] = (), tier: str | None = None) -> list[Plan]:
        """Return a plan for each ruleset and tier, given those that the device file states."""
        chosen = self.rulesets(rulesets)
        given_tiers = [_parse_tiers(self.tier, None, len(chosen))]
        if not self.gives_every_tier(rulesets):
            given_tiers.append(_parse_tiers(tier, getattr(tier, "place", None), len(chosen)))
        chosen_ids = {ruleset.id for ruleset in chosen}
        for tiers in given_tiers:
            for other_id in sorted(tiers.by_ruleset.keys() - chosen_ids - {_EVERY_RULESET}):
                self.catalog.versions(other_id, tiers.place)  # Refuses an id that is misspelt

        if self.only is not None:
            chosen = [ruleset for ruleset in chosen if ruleset.id == self.only]
        if not chosen:
            raise InputError(Problem(f"'{self.only}' was not asked for", "name it with the others"))
        plans = []
        for ruleset_plans in each(partial(self._plans_for, given_tiers), chosen):
            plans += ruleset_plans
        return plans

    def _plans_for(self, given_tiers: Sequence[_GivenTiers], ruleset: Ruleset) -> list[Plan]:
        chosen_tier, place = self._choose_tier(given_tiers, ruleset)
        tiers = [chosen_tier]
        if chosen_tier == ALL_TIERS and ruleset.tiers and ALL_TIERS not in ruleset.tiers:
            tiers = list(ruleset.tiers)
        plans = []
        for tier in tiers:
            job = full_job(ruleset, tier, place)
            if ruleset.file.is_market:
                plans.append(Plan(job, partial(self._job_of_option, ruleset, tier)))
            else:
                plans.append(Plan(job))
        return plans

    def _choose_tier(
        self, given_tiers: Sequence[_GivenTiers], ruleset: Ruleset
    ) -> tuple[str, Place | None]:
        """Return the first tier that is given for a ruleset, with its place, or the default."""
        # A tier for one of a market's rulesets is the whole market's.
        option_ids = [id_in(option.ruleset) for option in ruleset.options]
        for tiers in given_tiers:
            for ruleset_id in (ruleset.id, *option_ids, _EVERY_RULESET):
                if ruleset_id in tiers.by_ruleset:
                    return tiers.by_ruleset[ruleset_id], tiers.place
        return self.catalog.defaults["tier"], None

    def _job_of_option(self, market: Ruleset, tier: str, option: MarketOption) -> Job | None:
        if option.tiers and tier not in option.tiers:
            return None
        ruleset = self._load_option(market, option)
        if ruleset is None or tier not in ruleset.tiers:
            return None
        return full_job(ruleset, tier)


def joint_vocabulary(rulesets: Iterable[Ruleset]) -> Vocabulary:
    """Return the keys of all these rulesets, or the base keys if there are none."""
    vocabularies = [ruleset.vocabulary for ruleset in rulesets]
    if not vocabularies:
        return base_keys().vocabulary
    joint = vocabularies[0]
    for vocabulary in vocabularies[1:]:
        joint = joint.joined(vocabulary)
    return joint


def full_job(ruleset: Ruleset, tier: str, place: Place | None = None) -> Job:
    """Return a job that computes all values and cautions. Refuse a tier that the rules lack."""
    ruleset.check_tier(tier, place, f"--tier NAME or --tier {ruleset.id}=NAME")
    return Job(ruleset, tier, tuple(ruleset.value_units), cautions=True)


@lru_cache(maxsize=64)
def _with_headers_of(market: Ruleset, ruleset: Ruleset) -> Ruleset:
    """Return a ruleset of a market, with the market's column headers for its keys of words."""
    # A table is read before its ruleset is chosen, so a key of the market keeps its headers.
    keys = dict(ruleset.vocabulary.keys)
    for name, market_key in market.vocabulary.keys.items():
        if name in keys and market_key.words:
            keys[name] = replace(keys[name], headers=market_key.headers)
    if keys == ruleset.vocabulary.keys:
        return ruleset
    return replace(ruleset, vocabulary=replace(ruleset.vocabulary, keys=keys))


@lru_cache(maxsize=64)
def _with_example_caution(ruleset: Ruleset) -> Ruleset:
    """Return the ruleset, with a caution if a user's file in it fails its examples."""
    user_files = [file for file in ruleset.files if not file.is_bundled and "examples" in file.root]
    if not user_files:
        return ruleset
    from .examples import failure_caution

    caution = failure_caution(user_files, ruleset)
    if caution is None or caution in ruleset.file_cautions:
        return ruleset
    return replace(ruleset, file_cautions=(*ruleset.file_cautions, caution))


def _market_names(markets: str | Sequence[str]) -> list[str]:
    if isinstance(markets, str):
        return _split_names(markets)
    if not markets:
        return [""]  # It is refused as an unknown market
    names = []
    for text in markets:
        names += _split_names(text)
    return names


def _split_names(text: str) -> list[str]:
    """Return the names in a list such as `us, CA`, with their ids in lower case."""
    names = []
    for name in re.split(r"\s*,\s*|\s+", text.strip()):
        ruleset_id, at_sign, version = name.partition("@")
        names.append(ruleset_id.lower() + at_sign + version)
    if names == [text]:
        return [text]  # The original text may know its place in a file
    return names


def _parse_tiers(text: str | None, place: Place | None, ruleset_count: int) -> _GivenTiers:
    """Read `NAME` for all rulesets, `ID=NAME` for one, or a list of those with commas.

    Repeated flags come as one line each.
    """
    tiers: dict[str, str] = {}
    if text is None:
        return _GivenTiers(tiers, place)
    for line in text.split("\n"):
        # With only one ruleset, a later flag overrides an earlier one, and does not conflict.
        earlier = tiers if ruleset_count > 1 else {}
        for entry in line.split(","):
            ruleset_id, _, tier = entry.rpartition("=")
            ruleset_id, tier = ruleset_id.strip(), tier.strip()
            earlier_tier = earlier.setdefault(ruleset_id, tier)
            if earlier_tier != tier:
                message = f"'{earlier_tier}' and '{tier}' are two tiers for one ruleset"
                remedy = "give one tier for all, and ID=NAME for each ruleset that differs"
                raise InputError(Problem(message, remedy, place))
            tiers[ruleset_id] = tier
    return _GivenTiers(tiers, place)
