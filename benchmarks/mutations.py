"""Changes each value of each bundled rule file in turn. If a result moves, the audit must say so.

python benchmarks/mutations.py
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from rfcomply.engine import InputError, Ruleset
from rfcomply.engine.audit.comparing.rulesets import diff
from rfcomply.engine.audit.samples import sample_columns
from rfcomply.engine.base.documents import Map, Seq, Text
from rfcomply.engine.judging.groups import group_verdicts
from rfcomply.engine.judging.markets import MarketConditions, RulesetChoice
from rfcomply.engine.judging.rows import Job, judge_rows
from rfcomply.engine.judging.verdicts import INCONCLUSIVE, PASS
from rfcomply.engine.model.grouping import Membership
from rfcomply.engine.model.rulefile import RuleFile
from rfcomply.engine.rulebook.catalog import Catalog
from rfcomply.engine.rulebook.linking import among, gather, link
from rfcomply.engine.rulebook.loading import load_all

Path = tuple[str | int, ...]

CATALOG = Catalog()
BUNDLED = load_all(CATALOG)
ROWS = 1500
PAIRS = Membership.of([[[row], [row + 1]] for row in range(0, ROWS, 2)])
NUMBER = re.compile(r"(?<![\w.@#])\d+(?:\.\d+)?(?![\w.])")
SWAPS = {" <= ": " < ", " >= ": " > ", " < ": " > ", " > ": " < ", " and ": " or ", " or ": " and "}
SWAPS |= {" * ": " / ", " / ": " * ", " == ": " != ", " != ": " == ", "not ": "", "true": "false"}
SWAPS |= {"MHz": "GHz", " cm": " mm", "mW": "W"}


def leaves(node: Any, path: Path = ()) -> Iterator[tuple[Path, Text]]:
    """But for the examples, which no evaluation reads, and the name that the file goes by."""
    if isinstance(node, Text):
        yield path, node
    elif isinstance(node, Map | Seq):
        for key, child in node.items() if isinstance(node, Map) else enumerate(node):
            if path or key not in ("examples", "id", "version"):
                yield from leaves(child, (*path, key))


def _key(path: Path) -> str:
    return next(step for step in reversed(path) if isinstance(step, str))


@cache
def _pools() -> dict[str, list[str]]:
    found = defaultdict(set)
    for path, text in (leaf for item in BUNDLED for leaf in leaves(item.file.root)):
        found[_key(path)].add(str(text))
    return {key: sorted(texts) for key, texts in found.items()}


def changed(path: Path, text: str, chance: random.Random) -> str:
    """Another number or operator in it, or else what stands under the same key elsewhere."""
    options = [
        f"{text[: n.start()]}{float(n[0]) * 0.9 or 1:.6g}{text[n.end() :]}"
        for n in NUMBER.finditer(text)
    ]
    options += [text.replace(old, new, 1) for old, new in SWAPS.items() if old in text]
    options = options or [other for other in _pools()[_key(path)] if other != text]
    return chance.choice(options or [f"{text}x"])


def _with(node: Any, path: Path, text: str) -> Any:
    if not path:
        new = Text(text)
        new.place = node.place
        return new
    node = copy(node)
    node[path[0]] = _with(node[path[0]], path[1:], text)
    return node


def _relinked(ruleset: Ruleset, file: RuleFile) -> Ruleset:
    if file.is_keys:
        return link([file]) if ruleset.file.is_keys else link(list(ruleset.files), file)
    files = {own.ref: own for own in (*ruleset.files, file)}
    return link(gather(files[ruleset.ref], lambda n, u: among(files)(n, u) or CATALOG.find(n)))


@cache
def _columns(ruleset: Ruleset) -> dict[str, Any]:
    """Half have only the usual keys, so that most routes get to decide."""
    columns = sample_columns([ruleset], ROWS)
    for name in columns.keys() - {"frequency", "distance", "stated_power", "stated_gain"}:
        columns[name][: ROWS // 2] = np.nan
    return columns


def market_results(job: Job, columns: dict[str, Any]) -> list[Any]:
    """Return the rulesets that each row may use, and the tests that it requires if none decides."""
    found: list[Any] = []
    conditions = MarketConditions(job, columns)
    for option in job.ruleset.options:
        allowed = conditions.somewhere(option.some) & (conditions.unmet(option) < 0)
        found.append((option.ruleset, option.tiers, allowed.tobytes()))
    undecided = np.full(ROWS, INCONCLUSIVE)
    # First each row is undecided alone, and then only in its sum.
    for row_rank, share in ((INCONCLUSIVE, np.nan), (PASS, 0.6)):
        choice = RulesetChoice(job, columns, np.arange(ROWS))
        choice.record(0, np.ones(ROWS, bool), np.full(ROWS, row_rank), undecided)
        for rule, rows in choice.required_tests(np.full(ROWS, share), PAIRS):
            found.append((rule.test, rule.message, rule.cite, rows.tobytes()))
    return found


def results(ruleset: Ruleset, columns: dict[str, Any]) -> list[Any]:
    found: list[Any] = []
    for tier in ruleset.tiers:
        job = Job(ruleset, tier, tuple(ruleset.value_units), cautions=True, terms=True)
        if ruleset.file.is_market:
            found += market_results(job, columns)
            continue
        alone = judge_rows(job, columns)
        together = group_verdicts(job, alone, PAIRS)
        figures = [*alone[:3], *alone.values.values(), *together[:2]]
        found += [np.char.mod("%.8g", column[::7]).tobytes() for column in figures[3:-2]]
        found += [
            np.nan_to_num(column).astype(np.float32).tobytes()
            for column in figures[:3] + figures[-2:]
        ]
        found += [job.caution_table.decode(bits) for bits in np.unique(together.cautions)]
        found += [
            np.unique(together.cautions, return_inverse=True)[1].tobytes(),
            ruleset.value_units,
        ]
    return found


@cache
def _before(ruleset: Ruleset) -> list[Any]:
    return results(ruleset, _columns(ruleset))


def outcome(own: Ruleset, path: Path, text: str, chance: random.Random) -> str:
    """A library is probed through a ruleset that uses it, and both must show the change."""
    root = _with(own.file.root, path, changed(path, text, chance))
    users = [
        r for r in BUNDLED if not r.file.is_library and (own.file in r.files or own.file.is_keys)
    ]
    probed = chance.choice(users) if own.file.is_library else own
    try:
        file = RuleFile(replace(own.file.document, root=root), own.file.path, is_bundled=True)
        pairs = {old: _relinked(old, file) for old in (own, probed)}
    except InputError:
        return "refused"
    if results(pairs[probed], _columns(probed)) == _before(probed):
        return "still"
    is_told = all(any(c.is_difference for c in diff(*pair)) for pair in pairs.items())
    is_unlocked = pairs[own].sha256 != CATALOG.locks.holding(own.file)[own.ref].sha256
    return "reported" if is_told and is_unlocked else "MISSED"


def main() -> None:
    tally: Counter[str] = Counter()
    for ruleset in BUNDLED:
        for path, text in leaves(ruleset.file.root):
            tally[
                found := outcome(ruleset, path, text, random.Random(f"{ruleset.ref} {path}"))
            ] += 1
            if found == "MISSED":
                print(found, ruleset.ref, path, flush=True)
    print(f"{tally.total():,} values:", ", ".join(f"{n:,} {name}" for name, n in tally.items()))


if __name__ == "__main__":
    main()
