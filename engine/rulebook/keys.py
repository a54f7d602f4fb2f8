"""Builds the device keys that a rule file declares."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ..base.bands import find_band
from ..base.documents import Map
from ..base.errors import BadValueError, Problem, suggest
from ..base.fields import TOP_FREQUENCY, fold_word, read_cell
from ..base.typed_numbers import Notation, TypedQuantity, normalise, read_quantity
from ..base.units import TOLERANCE, UNITS, check_unit
from ..model.keys import DISTANCE, FREQUENCY, Key, ValueName, Vocabulary
from ..model.rulefile import KEYS_REF, RuleFile
from .names import RESERVED, LinkProblems

# In a device file or a table's header, the engine itself gives these names their meaning.
_TAKEN = (
    *("format", "name", "radio", "notes", "claimed", "transmitters", "simultaneous", "doubts"),
    *("ruleset", "market", "device", "label", "band", "ignore", "position"),
    *("frequency", "distance", TOP_FREQUENCY, *RESERVED),
)
_FOR_QUANTITIES = ("unit", "units", "form", "min", "above", "max", "worse", "also_from")
_TEXTS = {"meaning", "help", "input", "form", "role", "level", "worse", "kind"}
_TEXTS |= {"also_from", "depends_on"}
_LISTS = {"words", "units", "examples", "needs", "headers"}
_UNITS_BY_FORM = {"count": ("",), "tolerance": ("dB", "%")}
ENGINE_KEYS = Vocabulary({key.name: key for key in (FREQUENCY, DISTANCE)})


def declare_keys(
    file: RuleFile, known: Vocabulary, base_names: Collection[str], problems: LinkProblems
) -> Vocabulary:
    """Return the vocabulary with a file's keys added. `base_names` are those of the base keys.

    A key that is known already is declared anew, and keeps what the entry does not say.
    """
    if "device_keys" not in file.root and "value_names" not in file.root:
        return known
    vocabulary, new_problems = _with_declarations(file, known, frozenset(base_names))
    problems.found += new_problems
    return vocabulary


# Most rulesets start with the same files, whose keys are then built once.
@lru_cache(maxsize=256)
def _with_declarations(
    file: RuleFile, known: Vocabulary, base_names: frozenset[str]
) -> tuple[Vocabulary, list[Problem]]:
    problems = LinkProblems()
    keys = dict(known.keys)
    entries = file.root.get("device_keys", {})
    for name, entry in entries.items():
        with problems.at(name.place, "key"):
            earlier = keys.get(name)
            if name in _TAKEN or (not earlier and Vocabulary(keys).takes(name)):
                raise BadValueError(f"'{name}' already means something else", "use another name")
            key = earlier or Key(name=str(name), input=str(name), meaning=str(name))
            if name not in base_names:
                # A used file may gain this name in a later release, and must not relax it then.
                key = replace(key, default=None, optional=False)
            key = _updated(key, entry)
            _check_words(key, entry)
            _check_form_and_default(key)
            _check_kind(key, earlier, file)
            keys[str(name)] = key

    typed = Vocabulary(keys).typed
    for entry in entries.values():
        for needed in entry.get("needs", []):
            if needed not in typed:
                problems.add(f"no key '{needed}'", suggest(needed, typed), needed.place, "key")

    values = dict(known.values)
    for name, entry in file.root.get("value_names", {}).items():
        with problems.at(name.place, "unit"):
            values[str(name)] = _value_name(entry, known.dimension_of(name), typed)
    return Vocabulary(keys, values), problems.found


def _value_name(entry: Map, dimension: str | None, keys: Collection[str]) -> ValueName:
    """Build an entry of `value_names`. `dimension` is what an earlier file declared for it."""
    if "like" in entry:
        check_unit(entry["like"], dimension)
        dimension = UNITS[entry["like"]].dimension
    needs = str(entry.get("needs", ""))
    if needs and needs not in keys:
        raise BadValueError(f"no key '{needs}'", suggest(needs, keys))
    return ValueName(
        dimension=dimension,
        effect=float(entry["effect"]) if "effect" in entry else None,
        needs=needs,
        heading=str(entry.get("heading", "")),
        over_a_range=str(entry.get("over_a_range", "")),
    )


def _updated(key: Key, entry: Map) -> Key:
    """Return a key with all that an entry says of it."""
    fields: dict[str, Any] = {}
    for name in entry.keys() & _TEXTS:
        fields[name] = " ".join(entry[name].split())
    for name in entry.keys() & _LISTS:
        fields[name] = tuple(map(str, entry[name]))
    if "implied_by" in entry:
        pairs = entry["implied_by"].items()
        fields["implied_by"] = tuple((str(band), str(word)) for band, word in pairs)
    if "optional" in entry:
        fields["optional"] = entry["optional"] == "true"
    unit = str(entry.get("unit", key.stated_unit))
    check_unit(unit)
    key = replace(key, **fields, stated_unit=unit)

    for allowed_unit in key.units:
        check_unit(allowed_unit, key.dimension)
    if not key.units and key.dimension == "number":
        # 3 may be a factor, decibels or a percentage, so only what was declared is taken.
        declared_units = (unit,) if unit else ("", "%")
        key = replace(key, units=_UNITS_BY_FORM.get(key.form, declared_units))
    key = _with_bounds(key, entry)
    if "default" in entry:
        is_bare_number = entry["default"].strip()[-1:].isdigit()
        default = read_cell(key, entry["default"], unit if is_bare_number else None, Notation())
        key = replace(key, default=default.values[key.name])
    return key


def _with_bounds(key: Key, entry: Map) -> Key:
    typed_bounds = {}
    for name in entry.keys() & {"min", "above", "max"}:
        bound = read_quantity(normalise(entry[name]), key.dimension, Notation())
        if bound.unit is None:
            bound = bound._replace(unit=key.stated_unit)
        typed_bounds[name] = bound
    if not typed_bounds:
        return key
    if "min" in typed_bounds and "above" in typed_bounds:
        raise BadValueError("both min and above are given", "keep one")

    bounds = {}
    for name, bound in typed_bounds.items():
        bounds[name] = float(key.to_base(float(bound.number), bound.unit or ""))
    low, high = bounds.get("min", key.low), bounds.get("max", key.high)
    if "above" in bounds:
        # The bound itself must stay outside, though comparisons allow for rounding.
        low = bounds["above"] + max(abs(bounds["above"]) * 3 * TOLERANCE, math.ulp(0))
    if not low <= high:
        raise BadValueError("no value lies within these bounds", "correct min or max")
    return replace(key, low=low, high=high, bounds=_in_words(typed_bounds, key.bounds))


def _in_words(bounds: Mapping[str, TypedQuantity], earlier_words: str) -> str:
    """Return bounds as an error message gives them, such as "above 0 and at most 100 %"."""
    zero = "0" if "max" in bounds else "zero"
    words = earlier_words
    for name, pattern in (("min", "{} or more"), ("above", "above {}")):
        if name in bounds:
            words = pattern.format(bounds[name] if bounds[name].number else zero)
    if "max" in bounds:
        words += f" and at most {bounds['max']}"
    return words


def _check_words(key: Key, entry: Map) -> None:
    for name in _FOR_QUANTITIES:
        if key.words and name in entry:
            raise BadValueError(f"a key of words has no {name}", "remove it, or the words")
    for band, word in key.implied_by:
        if word not in key.words:
            message = f"'{word}' is not an allowed word for {key.name}"
            raise BadValueError(message, suggest(word, key.words))
        if find_band(band) is None:
            raise BadValueError(f"no band '{band}'", "give a name from bands.yaml")
    if len(set(map(fold_word, key.words))) < len(key.words):
        raise BadValueError("two words read the same", "remove one")


def _check_form_and_default(key: Key) -> None:
    if key.form in ("count", "share", "tolerance") and key.stated_unit:
        raise BadValueError(f"a {key.form} has no unit", "remove it")
    if key.default is None:
        return
    if key.role in ("source", "measurement", "identifier"):
        raise BadValueError(f"a {key.role} cannot have a default", "remove it")
    fits = key.spelt(key.default) in key.words if key.words else key.allows(key.default)
    if not fits:
        raise BadValueError("the earlier default no longer fits", "give a default")


def _check_kind(key: Key, earlier: Key | None, file: RuleFile) -> None:
    if earlier and not key.is_same_kind(earlier):
        raise BadValueError(f"'{key.name}' is another kind of key elsewhere", "use another name")
    shares_input = key.input != key.name or key.form in ("power", "gains") or key.role == "derived"
    if shares_input and not (earlier or file.is_keys):
        message = f"only {KEYS_REF} spells one input over several keys"
        raise BadValueError(message, "declare a plain key")
