"""Chooses the rulesets or the markets, and a tier for each."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, lru_cache, partial, reduce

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


@dataclass
class Request:
    """What a caller asked for. It beats the device file, which beats the defaults."""

    ruleset: Rulesets = None
    tier: str | None = None
    as_of: date | str | None = None
    rules: Folders = ()
    market: str | Sequence[str] | None = None
    default: str = "market"  # the entry of the defaults that holds where nothing is named
    runs_examples: bool = True  # those of a user's files, for the caution on one that fails
    only: str | None = None  # the id of the one market or ruleset, of those named, to plan for
    _loaded: dict[str, Ruleset] = field(default_factory=dict, init=False)
    _vocabularies: dict[tuple[Ruleset, ...], Vocabulary] = field(default_factory=dict, init=False)

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog(self.rules)

    def __post_init__(self) -> None:
        require_each(self.ruleset, Ruleset | str, "ruleset", "give a name or a loaded ruleset")
        require_each(self.market, str, "market", "give its id, such as 'us'")
        require(self.tier, str | None, "tier", "give its name")
        self.as_of = None if self.as_of is None else as_date(self.as_of)
        if self.market is not None and self.ruleset is not None:
            raise InputError(Problem("both a market and a ruleset are named", "keep one"))

    @property
    def names_rules(self) -> bool:
        return bool(self.ruleset or self.market)

    def rulesets(self, stated: Sequence[str] = ()) -> list[Ruleset]:
        """Or markets. Names may know their place."""
        if self.market is not None:
            return self._markets([self.market] if isinstance(self.market, str) else self.market)
        wanted = stated if self.ruleset is None else self.ruleset
        items = (
            [wanted]
            if isinstance(wanted, Ruleset | str)
            else wanted or [self.catalog.defaults[self.default]]
        )
        items = [
            own for item in items for own in (_listed(item) if isinstance(item, str) else [item])
        ]
        return list({item.sha256: item for item in each(self.load, items)}.values())

    def _markets(self, texts: Sequence[str]) -> list[Ruleset]:
        def load(name: str) -> Ruleset:
            if not any(file.is_market for file in self.catalog.files(id_in(name))):
                known = {file.id for file in self.catalog.files() if file.is_market}
                raise InputError(Problem(f"unknown market '{name}'", suggest(name, known)))
            return self.load(name)

        names = [name for text in texts or [""] for name in _listed(text)]
        return list({item.sha256: item for item in each(load, names)}.values())

    def among(self, catalog: Catalog) -> "Request":
        self.catalog = catalog
        return self

    def sharing(self, other: "Request") -> "Request":
        """Use the rules that another request has loaded, and add to them."""
        self._loaded = other._loaded
        return self.among(other.catalog)

    def stand_in(self, name: str, ruleset: Ruleset) -> None:
        """Wherever a market names that one."""
        self._loaded[name] = ruleset

    def load(self, item: Ruleset | str) -> Ruleset:
        if isinstance(item, str) and item not in self._loaded:
            self._loaded[item] = self._vetted(load_named(self.catalog, item, self.as_of))
        return self._loaded[item] if isinstance(item, str) else self._vetted(item)

    def _vetted(self, ruleset: Ruleset) -> Ruleset:
        return _with_example_caution(ruleset) if self.runs_examples else ruleset

    def vocabulary(self, stated: Sequence[str] = ()) -> Vocabulary:
        """The keys of the chosen rules, and then those of all other rules."""
        chosen = self.rulesets(stated)
        # Only a user's rules can add keys to a market's, and loading the bundled takes time.
        tried = []
        for market in chosen if self.catalog.user_files else ():
            tried += [self._option(option.ruleset, market) for option in market.options]
        return self._vocabulary((*chosen, *filter(None, tried)))

    def _option(self, name: str, market: Ruleset) -> Ruleset | None:
        if name not in self._loaded and (found := load_option(self.catalog, name, self.as_of)):
            self._loaded[name] = self._vetted(found)
        return _with_headers_of(market, self._loaded[name]) if name in self._loaded else None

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

    def plans(self, rulesets: Sequence[str] = (), tier: str | None = None) -> list[Plan]:
        """The arguments are what the device file states."""
        chosen, place = self.rulesets(rulesets), getattr(tier, "place", None)
        asked = _split_tiers(self.tier, None, len(chosen))
        stated = {} if self.settles_tier(rulesets) else _split_tiers(tier, place, len(chosen))
        for tiers, where in ((asked, None), (stated, place)):
            for ruleset_id in tiers.keys() - {"", *(ruleset.id for ruleset in chosen)}:
                self.catalog.versions(ruleset_id, where)  # refuses a misspelt one
        chosen = [ruleset for ruleset in chosen if self.only in (None, ruleset.id)]
        if not chosen:
            raise InputError(Problem(f"'{self.only}' was not asked for", "name it with the others"))

        def tier_of(item: Ruleset) -> tuple[str, Place | None]:
            # A tier for one of a market's rulesets is the whole market's.
            names = (item.id, *(id_in(option.ruleset) for option in item.options), "")
            for tiers, where in ((asked, None), (stated, place)):
                if own := [tiers[name] for name in names if name in tiers]:
                    return own[0], where
            return self.catalog.defaults["tier"], None

        def plans_of(item: Ruleset) -> list[Plan]:
            own, where = tier_of(item)
            tiers = item.tiers if own == ALL_TIERS and own not in item.tiers else ()
            return [
                Plan(
                    full_job(item, name, where),
                    partial(self._job_of, item, name) if item.file.is_market else None,
                )
                for name in tiers or [own]
            ]

        return [plan for plans in each(plans_of, chosen) for plan in plans]

    def _job_of(self, market: Ruleset, tier: str, option: MarketOption) -> Job | None:
        if option.tiers and tier not in option.tiers:
            return None
        ruleset = self._option(option.ruleset, market)
        return full_job(ruleset, tier) if ruleset and tier in ruleset.tiers else None


@lru_cache(maxsize=64)
def _with_headers_of(market: Ruleset, ruleset: Ruleset) -> Ruleset:
    """A table is read before its ruleset is chosen, so a key of the market keeps its headers."""
    keys = dict(ruleset.vocabulary.keys)
    for name, key in market.vocabulary.keys.items():
        if name in keys and key.words:
            keys[name] = replace(keys[name], headers=key.headers)
    if keys == ruleset.vocabulary.keys:
        return ruleset
    return replace(ruleset, vocabulary=replace(ruleset.vocabulary, keys=keys))


@lru_cache(maxsize=64)
def _with_example_caution(ruleset: Ruleset) -> Ruleset:
    """With a caution if a user's file in it fails its own examples."""
    if not (
        own := [file for file in ruleset.files if not file.is_bundled and "examples" in file.root]
    ):
        return ruleset
    from .examples import failure_caution

    caution = failure_caution(own, ruleset)
    if caution is None or caution in ruleset.file_cautions:
        return ruleset
    return replace(ruleset, file_cautions=(*ruleset.file_cautions, caution))


def _listed(text: str) -> list[str]:
    """From `us, CA`. A lone name is kept, with its place."""
    names = [
        re.sub("^[^@]*", lambda found: found[0].lower(), n.strip())
        for n in re.split(r"\s*,\s*|\s+", text.strip())
    ]
    return [text] if names == [text] else names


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
