"""What a market file says: the rulesets to try, and the tests owed where none decides."""

from typing import Literal, NamedTuple

from ..formulas.syntax import Expression
from .device import name_at

Subject = Literal["transmitter", "sum", "measured-sum", "otherwise"]


class Condition(NamedTuple):
    test: Expression
    otherwise: str  # why a route or a ruleset does not apply


class MarketOption(NamedTuple):
    ruleset: str  # its name, which may know its place
    conditions: tuple[Condition, ...]  # for every transmitter
    some: Expression | None  # unless it holds for one, the ruleset is not even tried
    tiers: tuple[str, ...]  # empty for all that the ruleset has


class OwedRule(NamedTuple):
    test: str
    subject: Subject
    when: Expression | None
    message: str
    cite: str


class Owed(NamedTuple):
    transmitter: str
    test: str
    message: str
    cite: str
    position: str | None = None

    @property
    def label(self) -> str:
        return name_at(self.transmitter, self.position)


def option_line(option: MarketOption) -> str:
    parts = [
        *([f"for the {' or '.join(option.tiers)} tier"] if option.tiers else []),
        *([f"if for some transmitter {option.some.text}"] if option.some else []),
        *(f"if for each {condition.test.text}" for condition in option.conditions),
    ]
    return ", ".join([option.ruleset, *parts])


def owed_line(rule: OwedRule) -> str:
    when = f", if {rule.when.text}" if rule.when else ""
    return f"{rule.test} ({rule.subject}){when}: {rule.message} [{rule.cite}]"
