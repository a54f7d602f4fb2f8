"""The examples of a rule file, with their expected and computed results."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...jobs.examples import Expectation, WorkedCase
from ...model.rulefile import RuleFile
from ..exhibit.document import Block, Table
from ..exhibit.typesetting import spoken, with_signs
from .checklist import opening

_HEADINGS = ("Inputs", "Expected", "Computed", "Agrees")


def example_table(number: str, file: RuleFile, cases: list[WorkedCase]) -> Iterator[Block]:
    yield opening(number, f"Examples of {file.ref}: {file.root['title']}")
    rows, failing = [], []
    for index, case in enumerate(cases):
        expected = "; ".join(_result(item, item.expected) for item in case.expectations)
        computed = "; ".join(_result(item, item.computed) for item in case.expectations)
        if case.source:
            expected += f". Source: {case.source}"
        agrees = all(item.agrees for item in case.expectations)
        if not agrees:
            failing.append(index)
        rows.append([_inputs(case), expected, computed, "yes" if agrees else "NO"])
    yield Table(_HEADINGS, rows, marked=failing)


def _result(expectation: Expectation, value: str) -> str:
    if expectation.name == "cautions":
        return f"cautions: {value.strip('[]') or 'none'}"
    if expectation.name == "route":
        return f"method: {value}"
    return f"{spoken(expectation.name)}: {with_signs(value)}"


def _inputs(case: WorkedCase) -> str:
    keys = {"tier": case.tier} if case.tier else {}
    return _keys(keys | case.given)


def _keys(given: Mapping[str, Any]) -> str:
    return "; ".join(f"{spoken(key)}: {_value(value)}" for key, value in given.items())


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"({_keys(value)})"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return "none" if value is None else str(value)
