"""Made-up transmitters, for trying a rule's formulas whatever keys they read."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..base.fields import word_code
from ..formulas.arrays import NAN
from ..judging.breakpoints import breakpoints
from ..judging.ranges import points_around
from ..model.columns import Columns
from ..model.keys import Key
from ..model.ruleset import Ruleset

_DECADES = {"frequency": (-3, 6), "distance": (-2, 5)}
_TYPICAL = {"frequency": 1000.0, "distance": 100.0}


def _inputs(rulesets: Iterable[Ruleset]) -> dict[str, Key]:
    return {name: key for item in rulesets for name, key in item.vocabulary.inputs.items()}


def _is_usual(key: Key, keys: Iterable[Key]) -> bool:
    """Most transmitters give their power in the first way, and have no measurement."""
    first_source = next(other for other in keys if other.role == "source")
    return key is first_source or key.role not in ("source", "measurement")


def typical_inputs(*rulesets: Ruleset) -> dict[str, float]:
    """For each usual input without a default: 1 in its unit, or else some value in its bounds."""

    def typical(key: Key) -> float:
        if key.words:
            return word_code(key.words[0])
        inside = (key.to_base(1.0, key.stated_unit), 2 * key.low, (key.low + key.high) / 2)
        return float(next(filter(key.allows, inside), key.high))

    keys = _inputs(rulesets).values()
    wanted = (k for k in keys if k.default is None and k.role != "derived" and _is_usual(k, keys))
    return {key.input: typical(key) for key in wanted} | _TYPICAL


def sample_columns(rulesets: Sequence[Ruleset], size: int) -> Columns:
    """Seeded transmitters of every kind, some of them on each edge of the rulesets."""
    random, keys = np.random.default_rng(0), _inputs(rulesets)
    columns: Columns = {}
    for name, key in keys.items():
        values = 10 ** random.uniform(*_DECADES.get(name, (-3, 4)), size)
        if key.words:
            values = random.choice(list(map(word_code, key.words)), size)
        elif key.form == "count":
            values = np.clip(random.choice([1.0, 1.0, 2.0, 4.0], size), key.low, key.high)
        else:
            values *= key.to_base(1.0, key.stated_unit)
            if edges := [edge for ruleset in rulesets for edge in breakpoints(ruleset, name)]:
                values = np.where(
                    random.random(size) < 0.3, random.choice(points_around(edges), size), values
                )
            values = np.clip(values, key.low, key.high)
        missing = 0 if name == "frequency" else 0.1 if _is_usual(key, keys.values()) else 0.7
        columns[name] = np.where(random.random(size) < missing, NAN, values)
    return columns
