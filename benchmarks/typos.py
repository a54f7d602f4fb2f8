"""Plants an editor's typos in every bundled table, and counts those that `rules check` catches.

Run alone, it plants them all and prints the shares. The tests plant a seeded sample.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rfcomply.engine import InputError, Ruleset
from rfcomply.engine.audit.check import ruleset_problems, severity
from rfcomply.engine.audit.samples import typical_inputs
from rfcomply.engine.base.documents import parse_document
from rfcomply.engine.judging.breakpoints import breakpoints
from rfcomply.engine.judging.limit_lookup import column_values
from rfcomply.engine.model.rulefile import RuleFile
from rfcomply.engine.rulebook.catalog import Catalog
from rfcomply.engine.rulebook.loading import load_all, load_file

NOTABLE = 0.05
_NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?")
_OPERATORS = {" / ": " * ", " * ": " / ", "**": "*"}


class Typo(NamedTuple):
    table: str
    line: int
    text: str  # the line as mistyped


def _mistyped(number: str) -> set[str]:
    digits = [i for i, character in enumerate(number) if character.isdigit()]
    first, last = next((i for i in digits if number[i] != "0"), 0), digits[-1]
    slips = {
        number[:first] + number[first] + number[first:],  # 33450 for 3450
        number[:last].rstrip(".") + number[last + 1 :],  # 150 for 1500
        number[:first] + str(int(number[first]) % 9 + 1) + number[first + 1 :],
        number[:first] + number[first : first + 2][::-1] + number[first + 2 :],
        f"{float(number) * 1.06:.6g}",
        "-" + number,
    }
    return slips - {number, ""}


def typos(ruleset: Ruleset) -> Iterator[Typo]:
    """In the rows of the file's own tables and grids: figures, band edges and operators."""
    rows = [(t.id, row.place) for t in ruleset.tables for rows in t.rows.values() for row in rows]
    rows += [(grid.name, place) for grid in ruleset.grids for place in grid.row_places]
    for table, place in dict.fromkeys(rows):
        if place.file != ruleset.file.document.name:
            continue
        line = place.source.partition("#")[0]
        slips = [
            (found, slip)
            for found in _NUMBER.finditer(line)
            for slip in sorted(_mistyped(found[0]))
        ]
        slips += [(found, _OPERATORS[found[0]]) for found in re.finditer(r" / | \* |\*\*", line)]
        for found, slip in slips:
            yield Typo(table, place.line, line[: found.start()] + slip + line[found.end() :])


def _is_notable(old: Ruleset, new: Ruleset) -> bool:
    """Whether any figure moves by 5% or more anywhere, or comes or goes."""
    edges = np.array([*breakpoints(old, "frequency"), *breakpoints(new, "frequency")])
    points = np.concatenate([edges * 0.999, edges, edges * 1.001])
    frequency, distance = (a.ravel() for a in np.meshgrid(points, [*np.arange(1, 11) / 2, 1000]))
    columns = {name: np.float64(value) for name, value in typical_inputs(old).items()}
    columns |= {"frequency": frequency, "distance": distance}
    names = [name for table in old.tables for name in table.columns] + [g.name for g in old.grids]
    return not all(
        np.allclose(*(column_values(r, tier, name, columns) for r in (new, old)), NOTABLE, 0, True)
        for name in names
        for tier in old.tiers
    )


def plant(ruleset: Ruleset, typo: Typo, catalog: Catalog) -> tuple[bool, bool]:
    """Whether the typo is notable, and whether it is caught as an error."""
    lines = ruleset.file.document.text.split("\n")
    lines[typo.line - 1] = typo.text
    try:
        changed = load_file(catalog, RuleFile(parse_document("\n".join(lines), "planted.yaml")))
    except InputError:
        return True, True
    is_caught = any(severity(problem) == "error" for problem in ruleset_problems(changed))
    return _is_notable(ruleset, changed), is_caught


def main() -> None:
    catalog, tally = Catalog(), Counter()
    for ruleset in load_all(catalog):
        for typo in typos(ruleset):
            tally[outcome := plant(ruleset, typo, catalog)] += 1
            if outcome == (True, False):
                print(f"missed in {ruleset.ref}: {typo.text.strip()}", flush=True)
    for notable, name in ((True, "5% or more"), (False, "under 5%")):
        caught, missed = tally[notable, True], tally[notable, False]
        print(f"typos that move a figure by {name}: {caught} of {caught + missed} caught")


if __name__ == "__main__":
    main()
