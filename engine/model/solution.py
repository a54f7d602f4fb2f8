"""What `solve` returns: for each transmitter, the limit on one of its inputs."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..base.array_types import Values
from ..base.units import Quantity
from .notebook import html_table
from .result import Result, Verdict
from .ruleset import Ruleset

EXPOSURE, POWER_CAP = "exposure", "power-cap"


class Sought(NamedTuple):
    """An input that can be solved for."""

    name: str
    quantity: str
    title: str
    unit: str
    places: int  # the decimals of an answer
    is_upper_limit: bool

    @property
    def step(self) -> float:
        """The least change of an answer that takes it to the unsafe side."""
        return 10.0**-self.places if self.is_upper_limit else -(10.0**-self.places)

    def one_step_beyond(self, values: Values) -> Values:
        beyond = values + self.step
        return beyond if self.is_upper_limit else np.maximum(beyond, 0)

    def text(self, value: float) -> str:
        """NaN is for no value that passes, and infinity for no limit."""
        if math.isfinite(value):
            return f"{value + 0.0:.{self.places}f}"
        return "none" if math.isnan(value) else "no limit"

    def to_json(self, value: float) -> dict[str, Any] | None:
        return Quantity(value + 0.0, self.unit)._asdict() if math.isfinite(value) else None


GAIN = Sought("gain", "antenna gain", "Highest antenna gain", "dBi", 2, True)
POWER = Sought("power", "maximum tune-up power", "Highest tune-up power", "dBm", 2, True)
DISTANCE = Sought("distance", "separation distance", "Safe distance", "cm", 1, False)
SOUGHT = {sought.name: sought for sought in (GAIN, POWER, DISTANCE)}


class Cap(NamedTuple):
    title: str
    cite: str
    level: float  # in dBm, of the power that it caps
    allows: float  # in the unit of the answer
    is_verified: bool


class Solved(NamedTuple):
    """One transmitter in one market and tier. The values are in the unit of what is sought."""

    market: str | None  # None under a ruleset that was named outright
    tier: str
    transmitter: str
    key: str  # the device key that takes the answer
    alone: float
    together: float
    by_exposure: float  # alone, and without the cap
    cap: Cap | None
    ruleset: Ruleset  # under which it passes alone
    method: str
    method_cite: str
    ratio: float  # at `by_exposure`
    reason: str = ""  # why it has no answer

    @property
    def limited_by(self) -> str:
        is_capped = self.cap is not None and not self.by_exposure <= self.cap.allows
        return POWER_CAP if is_capped and not math.isnan(self.by_exposure) else EXPOSURE

    @property
    def cite(self) -> str:
        return self.cap.cite if self.cap and self.limited_by == POWER_CAP else self.method_cite

    def to_dict(self, sought: Sought) -> dict[str, Any]:
        content = {
            "market": self.market,
            "ruleset": self.ruleset.label,
            "tier": self.tier,
            "transmitter": self.transmitter,
            "key": self.key,
            "limited_by": self.limited_by,
            "cite": self.cite,
            "alone": sought.to_json(self.alone),
            "together": sought.to_json(self.together),
            "by_exposure": sought.to_json(self.by_exposure),
            "by_power_cap": sought.to_json(self.cap.allows) if self.cap else None,
        }
        return content | ({"reason": self.reason} if self.reason else {})


class InAllMarkets(NamedTuple):
    """The values that satisfy every market, or every ruleset, in one tier."""

    tier: str
    transmitter: str
    key: str
    alone: float
    together: float

    def to_dict(self, sought: Sought) -> dict[str, Any]:
        values = {"alone": sought.to_json(self.alone), "together": sought.to_json(self.together)}
        return self._asdict() | values


@dataclass(frozen=True, kw_only=True)
class Solution(Result):
    """The answers, and the result of the device with the strictest of them put in."""

    sought: Sought
    solved: tuple[Solved, ...]
    in_all_markets: tuple[InAllMarkets, ...] = ()
    notes: tuple[str, ...] = ()  # such as on rows that cannot be solved

    @property
    def lacks_an_answer(self) -> bool:
        return bool(self.questions) or any(math.isnan(item.together) for item in self.solved)

    @property
    def verdict(self) -> Verdict:
        verdict = super().verdict
        return "inconclusive" if self.lacks_an_answer and verdict == "pass" else verdict

    def to_dict(self) -> dict[str, Any]:
        content = super().to_dict() | {"solved": [s.to_dict(self.sought) for s in self.solved]}
        if self.in_all_markets:
            content["solved_in_all_markets"] = [s.to_dict(self.sought) for s in self.in_all_markets]
        return content

    def _repr_html_(self) -> str:
        rows = []
        for item in self.solved:
            values = [self.sought.text(item.alone), self.sought.text(item.together)]
            where = item.market or item.ruleset.label
            rows.append([where, item.tier, item.transmitter, *values, item.cite])
        headings = ["Market", "Tier", "Transmitter", "Alone", "Simultaneous", "Limited by"]
        caption = f"{self.device.name}: {self.sought.title}, in {self.sought.unit}"
        return html_table(caption, headings, rows, self.notes)
