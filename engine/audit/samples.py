"""Makes up transmitters on which to try a rule's formulas, whatever keys those read."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..base.array_types import Floats
from ..base.fields import word_code
from ..formulas.arrays import NAN
from ..judging.breakpoints import breakpoints
from ..judging.ranges import points_around
from ..model.columns import Columns
from ..model.keys import Key
from ..model.ruleset import Ruleset

_TYPICAL_VALUES = {"frequency": 1000.0, "distance": 100.0}  # MHz and cm
# A random value lies between these powers of ten, in the unit that its key states.
_EXPONENTS = {"frequency": (-3, 6), "distance": (-2, 5)}
_DEFAULT_EXPONENTS = (-3, 4)
_COUNTS = [1.0, 1.0, 2.0, 4.0]
# These are fractions of the rows of a sample.
_FRACTION_AT_EDGES = 0.3
_FRACTION_WITHOUT_USUAL_INPUT = 0.1
_FRACTION_WITHOUT_OTHER_INPUT = 0.7


def typical_inputs(*rulesets: Ruleset) -> dict[str, float]:
    """Return one transmitter, with a value for each usual input that has no default."""
    keys = _input_keys(rulesets).values()
    inputs = {}
    for key in keys:
        if key.default is None and key.role != "derived" and _is_usual(key, keys):
            inputs[key.input] = _typical_value(key)
    return inputs | _TYPICAL_VALUES


def _typical_value(key: Key) -> float:
    """Return the key's first word, or 1 in its unit, or else some value within its bounds."""
    if key.words:
        return word_code(key.words[0])
    for value in (key.to_base(1.0, key.stated_unit), 2 * key.low, (key.low + key.high) / 2):
        if key.allows(value):
            return float(value)
    return float(key.high)


def sample_columns(rulesets: Sequence[Ruleset], size: int) -> Columns:
    """Return random transmitters of every kind, some on each edge. Every call gives the same."""
    random = np.random.default_rng(0)
    keys = _input_keys(rulesets)
    columns: Columns = {}
    for name, key in keys.items():
        values = _random_values(random, name, key, rulesets, size)
        if name == "frequency":
            missing_fraction = 0.0
        elif _is_usual(key, keys.values()):
            missing_fraction = _FRACTION_WITHOUT_USUAL_INPUT
        else:
            missing_fraction = _FRACTION_WITHOUT_OTHER_INPUT
        columns[name] = np.where(random.random(size) < missing_fraction, NAN, values)
    return columns


def _random_values(
    random: np.random.Generator, name: str, key: Key, rulesets: Sequence[Ruleset], size: int
) -> Floats:
    # This is drawn for every key. One draw fewer would shift the whole sample, and with it the
    # percentages that a diff quotes.
    low_exponent, high_exponent = _EXPONENTS.get(name, _DEFAULT_EXPONENTS)
    values: Floats = 10 ** random.uniform(low_exponent, high_exponent, size)
    if key.words:
        codes = np.array([word_code(word) for word in key.words], np.float64)
        return random.choice(codes, size)
    if key.form == "count":
        counts: Floats = random.choice(_COUNTS, size)
        return np.clip(counts, key.low, key.high)
    values *= key.to_base(1.0, key.stated_unit)
    edges: list[float] = []
    for ruleset in rulesets:
        edges += breakpoints(ruleset, name)
    if edges:
        is_at_edge = random.random(size) < _FRACTION_AT_EDGES
        values = np.where(is_at_edge, random.choice(points_around(edges), size), values)
    return np.clip(values, key.low, key.high)


def _input_keys(rulesets: Iterable[Ruleset]) -> dict[str, Key]:
    keys: dict[str, Key] = {}
    for ruleset in rulesets:
        keys.update(ruleset.vocabulary.inputs)
    return keys


def _is_usual(key: Key, keys: Iterable[Key]) -> bool:
    """Tell whether most transmitters give this key.

    Most give their power in the first way that is declared, and have no measurement.
    """
    if key.role == "source":
        sources = [other for other in keys if other.role == "source"]
        return key is sources[0]
    return key.role != "measurement"
