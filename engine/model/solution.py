"""What `solve` returns: for each transmitter, the limit on one of its inputs."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..base.array_types import Floats
from ..base.units import Quantity
from .notebook import html_table
from .result import Result, Verdict
from .ruleset import Ruleset

# What may limit an answer.
EXPOSURE = "exposure"
POWER_CAP = "power-cap"


class Sought(NamedTuple):
    """An input that can be solved for."""

    name: str
    quantity: str  # as a sentence names it
    title: str  # of the answer
    unit: str
    places: int  # the decimals of an answer
    is_upper_limit: bool

    @property
    def step(self) -> float:
        """The least change of an answer that takes it to the unsafe side."""
        last_digit = 10.0**-self.places
        return last_digit if self.is_upper_limit else -last_digit

    def one_step_beyond(self, values: Floats) -> Floats:
        """Move answers by one step to the unsafe side. A distance does not go below zero."""
        beyond = values + self.step
        return beyond if self.is_upper_limit else np.maximum(beyond, 0)

    def text(self, value: float) -> str:
        """Write an answer. NaN means that no value passes, and infinity that there is no limit."""
        if math.isnan(value):
            return "none"
        if math.isinf(value):
            return "no limit"
        return f"{_without_negative_zero(value):.{self.places}f}"

    def to_json(self, value: float) -> dict[str, Any] | None:
        if not math.isfinite(value):
            return None
        return Quantity(_without_negative_zero(value), self.unit)._asdict()


def _without_negative_zero(value: float) -> float:
    return value + 0.0


GAIN = Sought("gain", "antenna gain", "Highest antenna gain", "dBi", places=2, is_upper_limit=True)
POWER = Sought(
    "power", "maximum tune-up power", "Highest tune-up power", "dBm", places=2, is_upper_limit=True
)
DISTANCE = Sought(
    "distance", "separation distance", "Safe distance", "cm", places=1, is_upper_limit=False
)
SOUGHT = {sought.name: sought for sought in (GAIN, POWER, DISTANCE)}


class Cap(NamedTuple):
    """A cap on power that applies to a transmitter, and the answer that the cap allows."""

    title: str
    cite: str
    level: float  # in dBm, of the power that it caps
    allows: float  # in the unit of the answer
    is_verified: bool


class Solved(NamedTuple):
    """The answers for one transmitter in one market and tier, in the unit of what is sought."""

    market: str | None  # None under a ruleset that was named outright
    tier: str
    transmitter: str
    key: str  # the device key that takes the answer
    alone: float
    together: float  # in simultaneous transmission
    by_exposure: float  # alone, and without the cap
    cap: Cap | None
    ruleset: Ruleset  # under which it passes alone
    method: str
    method_cite: str
    ratio: float  # at `by_exposure`
    reason: str = ""  # why it has no answer

    @property
    def limited_by(self) -> str:
        if self.cap is None or math.isnan(self.by_exposure):
            return EXPOSURE
        return EXPOSURE if self.by_exposure <= self.cap.allows else POWER_CAP

    @property
    def cite(self) -> str:
        if self.cap and self.limited_by == POWER_CAP:
            return self.cap.cite
        return self.method_cite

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
        if self.reason:
            content["reason"] = self.reason
        return content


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
        return bool(self.questions) or any(math.isnan(row.together) for row in self.solved)

    @property
    def verdict(self) -> Verdict:
        verdict = super().verdict
        if self.lacks_an_answer and verdict == "pass":
            return "inconclusive"
        return verdict

    def to_dict(self) -> dict[str, Any]:
        content = super().to_dict()
        content["solved"] = [row.to_dict(self.sought) for row in self.solved]
        if self.in_all_markets:
            combined_rows = [row.to_dict(self.sought) for row in self.in_all_markets]
            content["solved_in_all_markets"] = combined_rows
        return content

    def _repr_html_(self) -> str:
        rows = []
        for answer in self.solved:
            market = answer.market or answer.ruleset.label
            alone = self.sought.text(answer.alone)
            together = self.sought.text(answer.together)
            rows.append([market, answer.tier, answer.transmitter, alone, together, answer.cite])
        headings = ["Market", "Tier", "Transmitter", "Alone", "Simultaneous", "Limited by"]
        caption = f"{self.device.name}: {self.sought.title}, in {self.sought.unit}"
        return html_table(caption, headings, rows, self.notes)
