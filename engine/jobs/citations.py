"""Finds the rules that a report cites, and gives the report's reader what it needs of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.typed_numbers import Notation, normalise
from ..judging.route_values import ValueAtEnds, route_values
from ..judging.rows import Job
from ..model.columns import Columns, take_rows
from ..model.device import Claim, Device
from ..model.doubts import Doubt, ReadingEntry, with_doubts
from ..model.rulefile import RuleFile, id_in
from ..reading.recognise.facts import printed_figure
from ..rulebook.locations import bundled_with
from .methods import possible_methods
from .request import Request

_SECTIONS_WITH_NUMBERS = ("definitions", "tables", "grids", "routes", "simultaneous")
_PROSE_KEYS = ("meaning", "cite", "title", "otherwise", "evidence", "id", "sources")
_NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?")
_ANY_VERSION = re.compile(r"[,(]?issue\d")
_CHARACTERS_TO_THE_VERSION = 12
_LIMITS_TO_COMPARE = 3  # of those that a report prints, to confirm its tier


class _CitedFile(NamedTuple):
    file: RuleFile
    first_position: int  # in the report's text
    following_texts: list[str]  # what comes after each citation, where a version may be named


@dataclass
class Citations:
    """The markets and rulesets of one report."""

    text: str
    request: Request
    stated: Sequence[str]  # the rules that it names, if it is an exhibit that rfcomply wrote

    @cached_property
    def _cited_files(self) -> list[_CitedFile]:
        """The rule files that are cited, in the order of the report."""
        if self.stated:
            return []
        text = _without_spacing(self.text)
        cited_files = []
        for file in (*self.request.catalog.user_files, *bundled_with("cited_as:")):
            if file.problems:
                continue
            ends = _ends_of_citations(file, text)
            if ends:
                following_texts = [text[end : end + _CHARACTERS_TO_THE_VERSION] for end in ends]
                cited_files.append(_CitedFile(file, min(ends), following_texts))
        return sorted(cited_files, key=lambda cited: cited.first_position)

    @cached_property
    def rulesets(self) -> tuple[str, ...]:
        """The cited rulesets, each as `ID@VERSION`."""
        refs = []
        for cited in self._cited_files:
            if not cited.file.is_market:
                refs += [version.ref for version in self._cited_versions(cited)]
        return tuple(dict.fromkeys(refs))

    def _cited_versions(self, cited: _CitedFile) -> list[RuleFile]:
        """Return the versions that the report names, or all if it names none. The newest leads."""
        versions = self.request.catalog.versions(cited.file.id)[::-1]
        named_versions = []
        for file in versions:
            if any(_names_version(text, file.version) for text in cited.following_texts):
                named_versions.append(file)
        if named_versions:
            return named_versions
        if any(_ANY_VERSION.match(text) for text in cited.following_texts):
            return []  # It names a version for which there is no rule file
        return versions

    @cached_property
    def markets(self) -> tuple[str, ...]:
        """The markets that are cited, or that try a cited ruleset."""
        rulesets_by_market = self._rulesets_by_market()
        markets: list[str] = []
        for cited in self._cited_files:
            candidates = _markets_with(cited.file.id, rulesets_by_market)
            if candidates and not any(candidate in markets for candidate in candidates):
                markets.append(candidates[0])
        return tuple(markets)

    def _rulesets_by_market(self) -> dict[str, list[str]]:
        ids_by_market = {}
        for file in (*self.request.catalog.user_files, *bundled_with("kind: market")):
            if file.is_market and not file.problems:
                options = file.root.get("tries", ())
                ids_by_market[file.id] = [id_in(option["ruleset"]) for option in options]
        return ids_by_market

    @property
    def names(self) -> tuple[str, ...]:
        """The markets or rulesets that the report is evaluated under, if the user names none."""
        if self.stated:
            return tuple(self.stated)
        if self.markets:
            return self.markets
        return tuple(dict.fromkeys(id_in(ref) for ref in self.rulesets))

    @cached_property
    def _methods(self) -> list[Job]:
        """The report's rulesets, and any that the user names, each in every tier."""
        request = self.request
        without_names = Request(as_of=request.as_of, rules=request.rules)
        without_names.sharing_rules_with(request)
        jobs = possible_methods(without_names, self.names, tier=None, cited=self.rulesets)
        if request.names_rules:
            jobs += possible_methods(request, stated=(), tier=None, cited=())
        ruleset_by_hash = {job.ruleset.sha256: job.ruleset for job in jobs}
        methods = []
        for ruleset in ruleset_by_hash.values():
            methods += [Job(ruleset, tier) for tier in ruleset.tiers]
        return methods

    @cached_property
    def figures(self) -> frozenset[float]:
        """The numbers of the rules, which a report may quote without their being inputs."""
        files: set[RuleFile] = set()
        for job in self._methods:
            files.update(job.ruleset.files)
        numbers: set[float] = set()
        for file in files:
            for section in _SECTIONS_WITH_NUMBERS:
                numbers.update(_numbers_in(file.root.get(section)))
        return frozenset(numbers)

    def possible_values(self, columns: Columns) -> dict[str, list[ValueAtEnds]]:
        """Return each value by its name, as every route of every method gives it for some rows."""
        by_name: dict[str, list[ValueAtEnds]] = {}
        for job in self._methods:
            for name, values in route_values(job, columns).items():
                by_name.setdefault(name, []).extend(values)
        return by_name

    def named_in(self, device: Device) -> Device:
        """Return the device with the rules and the tier of its report."""
        if self.stated:
            return replace(device, cited=())
        device = replace(device, rulesets=self.names, cited=self.rulesets)
        if self.names and not self.request.names_rules:
            device = replace(device, reading=(*device.reading, self._note_on_the_rules()))
        return self._with_tier_of_report(device)

    def _note_on_the_rules(self) -> ReadingEntry:
        refs = self.rulesets or self.markets
        regulations = dict.fromkeys(self.request.catalog.cite_of(id_in(ref)) for ref in refs)
        return ReadingEntry(
            f"the report cites {', '.join(regulations)}: evaluated for {', '.join(self.names)}"
        )

    def _with_tier_of_report(self, device: Device) -> Device:
        """Leave the default tier only if the report names another, and prints that one's limits."""
        default_tier = self.request.catalog.defaults["tier"]
        limits = _reported_limits(device)
        named_tiers = {claim.tier for _, claim in limits}
        if self.request.tier or len(named_tiers) != 1:
            return device
        (tier,) = named_tiers
        if tier in ("", default_tier):
            return device
        for row, claim in limits[:_LIMITS_TO_COMPARE]:
            matches = {job.tier for job in self._methods if _reproduces(job, device, row, claim)}
            if matches != {tier}:
                return device
        message = (
            f"The report uses the limits of the {tier} tier, and is evaluated in it. "
            f"For the public, give --tier {default_tier}."
        )
        doubt = Doubt("taken-from-text", message, np.arange(len(device.transmitters)))
        columns = with_doubts(device.columns, [doubt])
        return replace(device, tier=tier, columns=columns, doubts=(*device.doubts, doubt))


def _without_spacing(text: str) -> str:
    """Return text in lower case, without spaces or hyphens, which labs place as they like."""
    return re.sub(r"[\s-]", "", normalise(text)).lower()


def _ends_of_citations(file: RuleFile, text: str) -> list[int]:
    """Return where each citation of a rule file ends, in a text without spacing."""
    ends = []
    for name in file.root.get("cited_as", ()):
        pattern = re.escape(_without_spacing(name))
        if name[0].isdigit() and "." in name:
            # A clause's number must not be found within a longer number.
            pattern = rf"(?<![\d.]){pattern}"
        ends += [match.end() for match in re.finditer(pattern, text)]
    return ends


def _names_version(following_text: str, version: str) -> bool:
    """Tell whether the text after a citation names this version, as in "RSS-102 Issue 5"."""
    # A word must come first: a year after a standard is its own edition, and names no version.
    pattern = rf"[,(]?[a-z]{{3,8}}\.?{re.escape(version)}(?!\d{{1,3}}(?!\d))"
    return bool(re.match(pattern, following_text))


def _markets_with(file_id: str, rulesets_by_market: dict[str, list[str]]) -> list[str]:
    """Return the markets that are this rule file or try it. One that it is named after leads."""
    markets = []
    for market, ruleset_ids in rulesets_by_market.items():
        if file_id == market or file_id in ruleset_ids:
            markets.append(market)
    return sorted(markets, key=lambda market: (not file_id.startswith(market), market))


def _reported_limits(device: Device) -> list[tuple[int, Claim]]:
    """Return each limit that the report prints, with its row."""
    limits = []
    for row, transmitter in enumerate(device.transmitters):
        for claim in transmitter.claims:
            if claim.value.endswith("limit"):
                limits.append((row, claim))
    return limits


def _reproduces(job: Job, device: Device, row: int, claim: Claim) -> bool:
    """Tell whether some route gives a reported value, at any frequency of its row."""
    reported = printed_figure(claim.text, claim.unit, Notation(device.decimal_marks))
    if reported is None:
        return False
    values = route_values(job, take_rows(device.columns, np.array([row]))).get(claim.value, ())
    return any(reported.lies_between(value.at_bottom[0], value.at_top[0]) for value in values)


def _numbers_in(node: object) -> Iterator[float]:
    """Yield the numbers in a part of a rule file, apart from those in its prose."""
    if isinstance(node, dict):
        if str(node.get("meaning", "")).startswith("whether"):
            return  # Such a definition sorts devices, by numbers that no report quotes
        for key, child in node.items():
            if key not in _PROSE_KEYS:
                yield from _numbers_in(child)
    elif isinstance(node, list):
        for child in node:
            yield from _numbers_in(child)
    elif isinstance(node, str):
        for digits in _NUMBER.findall(node):
            yield float(digits)
