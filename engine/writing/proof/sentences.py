"""Lists the sentences and citations that a rule file puts into an exhibit."""

from collections.abc import Iterator
from typing import NamedTuple

from ...formulas.syntax import Expression
from ...model.ruleset import Ruleset

_PURPOSES = {
    "pass": "Conclusion for a pass",
    "exempt": "Conclusion for a pass by exemptions alone",
    "evaluated": "Conclusion for a pass with no exemption",
    "fail": "Conclusion for a fail",
    "inconclusive": "Conclusion where further evaluation is required",
    "separation": "Sentence for the user manual",
    "separations": "Sentence for the user manual, with several distances",
    "least_separation": "Least distance that the user manual may state",
}


class Sentence(NamedTuple):
    """A text of a rule file, with what it is for and any condition under which it is printed."""

    purpose: str
    text: str
    when: Expression | None = None


def sentences(ruleset: Ruleset) -> Iterator[Sentence]:
    exhibit = ruleset.exhibit
    for when, text in exhibit.caveats.values():
        yield Sentence("Further sentence for the user manual", text, when)
    for when, text in exhibit.table_notes.values():
        yield Sentence("Note under the results table", text, when)
    for tier, text in exhibit.tier_notes.items():
        if tier in ruleset.tiers:
            yield Sentence(f"Condition for the tier “{tier}”", text)
    for name, text in ruleset.wording.items():
        yield Sentence(_PURPOSES.get(name, name), text)
    for name, text in exhibit.conclusions.items():
        if text:
            yield Sentence(f"Conclusion for a pass with the caution “{name}”", text)
    for name, text in exhibit.standards.items():
        if text:
            scope = f" for the device class “{name}”" if name in exhibit.classes else ""
            yield Sentence(f"Cited beside the rules{scope}", text)
    for start, text in exhibit.cites.items():
        yield Sentence(f"Printed for a citation that starts “{start}”", text or "nothing")
