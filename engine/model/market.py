"""What a market file says: the rulesets to try, and the tests required if none decides."""

from typing import Literal, NamedTuple

from ..formulas.syntax import Expression
from .device import name_at

Subject = Literal["transmitter", "sum", "measured-sum", "otherwise"]


class Condition(NamedTuple):
    """A test that must be true for a route or a ruleset to apply."""

    test: Expression
    otherwise: str  # the reason that is given if it is not


class MarketOption(NamedTuple):
    """A ruleset that a market accepts, and when it may be used."""

    ruleset: str  # its name; if read from a file, a `Text` with its place
    conditions: tuple[Condition, ...]  # for every transmitter
    some: Expression | None  # unless this is true for some transmitter, it is not even tried
    tiers: tuple[str, ...]  # empty for all that the ruleset has


class OwedRule(NamedTuple):
    """A market's rule on when a test, such as SAR, is required."""

    test: str
    subject: Subject
    when: Expression | None
    message: str
    cite: str


class Owed(NamedTuple):
    """A test that one transmitter requires."""

    transmitter: str
    test: str
    message: str
    cite: str
    position: str | None = None

    @property
    def label(self) -> str:
        return name_at(self.transmitter, self.position)


def option_line(option: MarketOption) -> str:
    """Describe a market's option in one line."""
    parts = [option.ruleset]
    if option.tiers:
        parts.append(f"for the {' or '.join(option.tiers)} tier")
    if option.some:
        parts.append(f"if for some transmitter {option.some.text}")
    for condition in option.conditions:
        parts.append(f"if for each {condition.test.text}")
    return ", ".join(parts)


def owed_line(rule: OwedRule) -> str:
    """Describe the rule for a required test in one line."""
    condition = f", if {rule.when.text}" if rule.when else ""
    return f"{rule.test} ({rule.subject}){condition}: {rule.message} [{rule.cite}]"
