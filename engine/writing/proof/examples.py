"""Prints the examples of a rule file, with their expected and computed results."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...jobs.examples import WorkedCase
from ...model.rulefile import RuleFile
from ..exhibit.document import Block, DocumentTable
from ..exhibit.typesetting import spoken, with_signs
from .checklist import item_heading
from .expressions import indented

_HEADINGS = ("Inputs", "Expected", "Computed", "Agrees")
_USED_FILE_NOTE = (
    "The ruleset builds on this file. These examples test that file by itself, so they may show a "
    "value that the ruleset replaces."
)


def example_table(
    number: str, file: RuleFile, cases: list[WorkedCase], is_used: bool
) -> Iterator[Block]:
    """Yield the examples of one file. `is_used` says that the ruleset only builds on that file."""
    yield item_heading(number, f"Examples of {file.ref}: {file.root['title']}")
    if is_used:
        yield indented(_USED_FILE_NOTE, is_note=True, keeps_with_next=True)
    rows: list[list[str]] = []
    failing_rows = []
    for tier in dict.fromkeys(case.tier for case in cases):
        if tier:
            rows.append([f"Tier “{tier}”"])
        for case in cases:
            if case.tier != tier:
                continue
            if not case.agrees:
                failing_rows.append(len(rows))
            rows.append(_row(case))
    yield DocumentTable(_HEADINGS, rows, marked=failing_rows)


def _row(case: WorkedCase) -> list[str]:
    inputs = _inputs_text(case.given)
    if case.source:
        inputs += f". Source: {case.source}"
    expected, computed = [], []
    for expectation in case.expectations:
        label = "method" if expectation.name == "route" else spoken(expectation.name)
        expected.append(f"{label}: {_result_text(expectation.expected)}")
        if len(case.expectations) == 1:
            computed.append(_result_text(expectation.computed))
        else:
            computed.append(f"{label}: {_result_text(expectation.computed)}")
    return [inputs, "; ".join(expected), "; ".join(computed), "yes" if case.agrees else "NO"]


def _result_text(value: str) -> str:
    return with_signs(value.strip("[]")) or "none"


def _inputs_text(given: Mapping[str, Any]) -> str:
    return "; ".join(f"{spoken(key)}: {_value_text(value)}" for key, value in given.items())


def _value_text(value: Any) -> str:
    if isinstance(value, dict):
        return f"({_inputs_text(value)})"
    if isinstance(value, list):
        return f"[{', '.join(map(_value_text, value))}]"
    return "none" if value is None else str(value)
