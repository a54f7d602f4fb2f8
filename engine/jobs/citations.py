"""Finds the rules that a report cites, and gives the reader what it needs of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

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
from .methods import methods_of
from .request import Request

_SECTIONS_WITH_FIGURES = ("definitions", "tables", "grids", "routes", "simultaneous")
_PROSE = ("meaning", "cite", "title", "otherwise", "evidence", "id", "sources")
_ANY_VERSION = re.compile(r"[,(]?issue\d")
_CHARACTERS_TO_THE_VERSION = 12


@dataclass
class Citations:
    """The markets and rulesets of a report. `stated` are those that our own exhibit names."""

    text: str
    request: Request
    stated: Sequence[str]

    @cached_property
    def _cited(self) -> list[tuple[RuleFile, list[str]]]:
        """Each file that is cited, in the order of the report, with what follows each citation."""
        text, found = _squeezed(self.text), []
        for file in (*self.request.catalog.user_files, *bundled_with("cited_as:")):
            ends = []
            for name in () if file.problems or self.stated else file.root.get("cited_as", ()):
                wanted = re.escape(_squeezed(name))
                # A clause's number must not be found within a longer number.
                wanted = rf"(?<![\d.]){wanted}" if name[0].isdigit() and "." in name else wanted
                ends += [match.end() for match in re.finditer(wanted, text)]
            if ends:
                following = [text[end : end + _CHARACTERS_TO_THE_VERSION] for end in ends]
                found.append((min(ends), file, following))
        return [(file, following) for _, file, following in sorted(found, key=lambda item: item[0])]

    @cached_property
    def rulesets(self) -> tuple[str, ...]:
        """The version that the report names of each, or else every version, the newest first."""
        refs: list[str] = []
        for file, following in self._cited:
            versions = [] if file.is_market else self.request.catalog.versions(file.id)[::-1]
            named = [
                v for v in versions if any(_names_version(text, v.version) for text in following)
            ]
            if named or not any(map(_ANY_VERSION.match, following)):
                refs += (version.ref for version in named or versions)
        return tuple(dict.fromkeys(refs))

    @cached_property
    def markets(self) -> tuple[str, ...]:
        """Of several markets that try a cited ruleset, the one that the ruleset is named after."""
        tries = {}
        for file in (*self.request.catalog.user_files, *bundled_with("kind: market")):
            if file.is_market and not file.problems:
                tries[file.id] = [id_in(option["ruleset"]) for option in file.root.get("tries", ())]
        markets: list[str] = []
        for file, _ in self._cited:
            fitting = sorted(name for name in tries if file.id in (name, *tries[name]))
            fitting.sort(key=lambda name: not file.id.startswith(name))
            if fitting and not set(fitting).intersection(markets):
                markets.append(fitting[0])
        return tuple(markets)

    @property
    def names(self) -> tuple[str, ...]:
        """What the report is evaluated under, where the user names nothing."""
        return tuple(self.stated) or self.markets or tuple(dict.fromkeys(map(id_in, self.rulesets)))

    @cached_property
    def _methods(self) -> list[Job]:
        """The report's own methods, and any that the user names, in every tier."""
        request = self.request
        unnamed = Request(None, None, request.as_of, request.rules).sharing(request)
        jobs = methods_of(unnamed, self.names, None, self.rulesets)
        jobs += methods_of(request, (), None, ()) if request.names_rules else ()
        rulesets = {job.ruleset.sha256: job.ruleset for job in jobs}.values()
        return [Job(ruleset, tier) for ruleset in rulesets for tier in ruleset.tiers]

    @cached_property
    def figures(self) -> frozenset[float]:
        files = {file for job in self._methods for file in job.ruleset.files}
        found: set[float] = set()
        for file in files:
            for section in _SECTIONS_WITH_FIGURES:
                found.update(_numbers_in(file.root.get(section)))
        return frozenset(found)

    def possible_values(self, columns: Columns) -> dict[str, list[ValueAtEnds]]:
        found: dict[str, list[ValueAtEnds]] = {}
        for job in self._methods:
            for name, spans in route_values(job, columns).items():
                found.setdefault(name, []).extend(spans)
        return found

    def named_in(self, device: Device) -> Device:
        """Return the device with the rules of its report."""
        if self.stated:
            return replace(device, cited=())
        device = replace(device, rulesets=self.names, cited=self.rulesets)
        if self.names and not self.request.names_rules:
            files = map(id_in, self.rulesets or self.markets)
            cited = ", ".join(dict.fromkeys(map(self.request.catalog.cite_of, files)))
            names = ", ".join(self.names)
            entry = ReadingEntry(f"the report cites {cited}: evaluated for {names}")
            device = replace(device, reading=(*device.reading, entry))
        return self._in_its_tier(device)

    def _in_its_tier(self, device: Device) -> Device:
        """A report is in another tier if it says so and prints only that tier's limits."""
        default = self.request.catalog.defaults["tier"]
        limits = []
        for row, transmitter in enumerate(device.transmitters):
            limits += [
                (row, claim) for claim in transmitter.claims if claim.value.endswith("limit")
            ]
        tiers = {claim.tier for _, claim in limits}
        if len(tiers) != 1 or (tier := tiers.pop()) in ("", default) or self.request.tier:
            return device
        fitting = [
            {job.tier for job in self._methods if _gives(job, device, *limit)}
            for limit in limits[:3]
        ]
        if any(found != {tier} for found in fitting):
            return device
        message = (
            f"The report uses the limits of the {tier} tier, and is evaluated in it. "
            f"For the public, give --tier {default}."
        )
        doubt = Doubt("taken-from-text", message, np.arange(len(device.transmitters)))
        columns = with_doubts(device.columns, [doubt])
        return replace(device, tier=tier, columns=columns, doubts=(*device.doubts, doubt))


def _gives(job: Job, device: Device, row: int, claim: Claim) -> bool:
    figure = printed_figure(claim.text, claim.unit, Notation(device.decimal_marks))
    spans = route_values(job, take_rows(device.columns, np.array([row]))).get(claim.value, ())
    return bool(figure and any(figure.lies_between(bottom[0], top[0]) for bottom, top, _ in spans))


def _squeezed(text: str) -> str:
    return re.sub(r"[\s-]", "", normalise(text)).lower()


def _names_version(following: str, version: str) -> bool:
    """As in "RSS-102 Issue 5". A year after a standard is its own edition, and names none."""
    return bool(
        re.match(rf"[,(]?[a-z]{{3,8}}\.?{re.escape(version)}(?!\d{{1,3}}(?!\d))", following)
    )


def _numbers_in(node: Any) -> Iterator[float]:
    if isinstance(node, dict) and str(node.get("meaning", "")).startswith("whether"):
        return  # it sorts devices, by figures that no report quotes
    if isinstance(node, dict):
        for key, value in node.items():
            yield from () if key in _PROSE else _numbers_in(value)
    elif isinstance(node, list):
        for item in node:
            yield from _numbers_in(item)
    elif isinstance(node, str):
        yield from map(float, re.findall(r"(?<![\w.])\d+(?:\.\d+)?", node))
