"""The examples of a rule file, with their expected and computed results."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...jobs.examples import WorkedCase
from ...model.rulefile import RuleFile
from ..exhibit.document import Block, DocumentTable
from ..exhibit.typesetting import spoken, with_signs
from .checklist import opening
from .expressions import indented

_HEADINGS = ("Inputs", "Expected", "Computed", "Agrees")
_USED_FILE_NOTE = (
    "The ruleset builds on this file. These examples test that file by itself, so they may show a "
    "value that the ruleset replaces."
)


def example_table(
    number: str, file: RuleFile, cases: list[WorkedCase], is_used: bool
) -> Iterator[Block]:
    """`is_used` marks a file that the ruleset builds on."""
    yield opening(number, f"Examples of {file.ref}: {file.root['title']}")
    if is_used:
        yield indented(_USED_FILE_NOTE, is_note=True, keeps_with_next=True)
    rows: list[list[str]] = []
    failing = []
    for tier in dict.fromkeys(case.tier for case in cases):
        if tier:
            rows.append([f"Tier “{tier}”"])
        for case in (case for case in cases if case.tier == tier):
            if not case.agrees:
                failing.append(len(rows))
            rows.append(_row(case))
    yield DocumentTable(_HEADINGS, rows, marked=failing)


def _row(case: WorkedCase) -> list[str]:
    inputs = _keys(case.given)
    if case.source:
        inputs += f". Source: {case.source}"
    expected, computed = [], []
    for name, wanted, found, _ in case.expectations:
        label = "method" if name == "route" else spoken(name)
        expected.append(f"{label}: {_result(wanted)}")
        is_alone = len(case.expectations) == 1
        computed.append(_result(found) if is_alone else f"{label}: {_result(found)}")
    return [inputs, "; ".join(expected), "; ".join(computed), "yes" if case.agrees else "NO"]


def _result(value: str) -> str:
    return with_signs(value.strip("[]")) or "none"


def _keys(given: Mapping[str, Any]) -> str:
    return "; ".join(f"{spoken(key)}: {_value(value)}" for key, value in given.items())


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"({_keys(value)})"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return "none" if value is None else str(value)
