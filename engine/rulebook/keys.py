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

# What a device file or a table's header means by these is the engine's own.
_TAKEN = (
    *("format", "name", "radio", "notes", "claimed", "transmitters", "simultaneous", "doubts"),
    *("ruleset", "market", "device", "label", "band", "ignore", "position"),
    *("frequency", "distance", TOP_FREQUENCY, *RESERVED),
)
_FIXED = ("input", "form", "role")  # with the dimension, what no later file may change
_FOR_QUANTITIES = ("unit", "units", "form", "min", "above", "max", "worse", "also_from")
_TEXTS = {"meaning", "help", "input", "form", "role", "level", "worse", "kind"}
_TEXTS |= {"also_from", "depends_on"}
_UNITS = {"count": ("",), "tolerance": ("dB", "%")}
ENGINE_KEYS = Vocabulary({key.name: key for key in (FREQUENCY, DISTANCE)})


def declare_keys(
    file: RuleFile, known: Vocabulary, lasting: Collection[str], findings: LinkProblems
) -> Vocabulary:
    """A key that is known already is declared anew, and keeps what the entry does not say."""
    if "device_keys" not in file.root and "value_names" not in file.root:
        return known
    vocabulary, problems = _declared(file, known, frozenset(lasting))
    findings.problems += problems
    return vocabulary


@lru_cache(maxsize=256)
def _declared(
    file: RuleFile, known: Vocabulary, lasting: frozenset[str]
) -> tuple[Vocabulary, list[Problem]]:
    """Most rulesets start with the same files, whose keys are then built once."""
    findings = LinkProblems()
    keys, values = dict(known.keys), dict(known.values)
    declared = file.root.get("device_keys", {})
    for name, entry in declared.items():
        with findings.at(name.place, "key"):
            earlier = keys.get(name)
            if name in _TAKEN or (not earlier and Vocabulary(keys).takes(name)):
                raise BadValueError(f"'{name}' already means something else", "use another name")
            start = earlier or Key(name=str(name), input=str(name), meaning=str(name))
            if name not in lasting:
                # A used file may gain this name in a later release, and must not relax it then.
                start = replace(start, default=None, optional=False)
            key = _key(start, entry)
            _check(key, earlier, entry, file)
            keys[str(name)] = key
    typed = Vocabulary(keys).typed
    for other in (other for entry in declared.values() for other in entry.get("needs", [])):
        if other not in typed:
            findings.add(f"no key '{other}'", suggest(other, typed), other.place, "key")
    for name, entry in file.root.get("value_names", {}).items():
        with findings.at(name.place, "unit"):
            check_unit(entry.get("like", ""), known.dimension_of(name) if "like" in entry else None)
            dimension = (
                UNITS[entry["like"]].dimension if "like" in entry else known.dimension_of(name)
            )
            effect = float(entry["effect"]) if "effect" in entry else None
            if (needs := str(entry.get("needs", ""))) not in ("", *typed):
                raise BadValueError(f"no key '{needs}'", suggest(needs, typed))
            values[str(name)] = ValueName(
                dimension,
                effect,
                needs,
                *(str(entry.get(k, "")) for k in ("heading", "over_a_range")),
            )
    return Vocabulary(keys, values), findings.problems


def _key(key: Key, entry: Map) -> Key:
    said: dict[str, Any] = {}
    for name in entry.keys() & _TEXTS:
        said[name] = " ".join(entry[name].split())
    for name in entry.keys() & {"words", "units", "examples", "needs", "headers"}:
        said[name] = tuple(map(str, entry[name]))
    if "implied_by" in entry:
        said["implied_by"] = tuple((str(b), str(word)) for b, word in entry["implied_by"].items())
    if "optional" in entry:
        said["optional"] = entry["optional"] == "true"
    check_unit(unit := str(entry.get("unit", key.stated_unit)))
    key = replace(key, **said, stated_unit=unit)
    for own in key.units:
        check_unit(own, key.dimension)
    if not key.units and key.dimension == "number":
        # 3 may be a factor, decibels or a percentage, so only what was declared is taken.
        key = replace(key, units=_UNITS.get(key.form, (unit,) if unit else ("", "%")))
    key = _bounded(key, entry)
    if "default" in entry:
        unit_if_bare = None if _has_unit(entry["default"]) else unit
        key = replace(
            key, default=read_cell(key, entry["default"], unit_if_bare, Notation()).values[key.name]
        )
    return key


def _has_unit(text: str) -> bool:
    return not text.strip()[-1:].isdigit()


def _bounded(key: Key, entry: Map) -> Key:
    ends = {}
    for end in entry.keys() & {"min", "above", "max"}:
        figure = read_quantity(normalise(entry[end]), key.dimension, Notation())
        ends[end] = figure._replace(unit=key.stated_unit if figure.unit is None else figure.unit)
    if not ends:
        return key
    if "min" in ends and "above" in ends:
        raise BadValueError("both min and above are given", "keep one")
    at = {end: float(key.to_base(float(f.number), f.unit or "")) for end, f in ends.items()}
    low, high = at.get("min", key.low), at.get("max", key.high)
    if "above" in at:
        low = at["above"] + (abs(at["above"]) * 3 * TOLERANCE or math.ulp(0))
    if not low <= high:
        raise BadValueError("no value lies within these bounds", "correct min or max")
    return replace(key, low=low, high=high, bounds=_in_words(ends, key.bounds))


def _in_words(ends: Mapping[str, TypedQuantity], otherwise: str) -> str:
    lower = otherwise
    for end, pattern in (("min", "{} or more"), ("above", "above {}")):
        if end in ends:
            zero = "0" if "max" in ends else "zero"
            lower = pattern.format(ends[end] if ends[end].number else zero)
    return f"{lower} and at most {ends['max']}" if "max" in ends else lower


def _check(key: Key, earlier: Key | None, entry: Map, file: RuleFile) -> None:
    if key.words and (said := [name for name in _FOR_QUANTITIES if name in entry]):
        raise BadValueError(f"a key of words has no {said[0]}", "remove it, or the words")
    for band, word in key.implied_by:
        if word not in key.words:
            raise BadValueError(
                f"'{word}' is not an allowed word for {key.name}", suggest(word, key.words)
            )
        if find_band(band) is None:
            raise BadValueError(f"no band '{band}'", "give a name from bands.yaml")
    if len(set(map(fold_word, key.words))) < len(key.words):
        raise BadValueError("two words read the same", "remove one")
    if key.form in ("count", "share", "tolerance") and key.stated_unit:
        raise BadValueError(f"a {key.form} has no unit", "remove it")
    if key.default is not None and key.role in ("source", "measurement", "identifier"):
        raise BadValueError(f"a {key.role} cannot have a default", "remove it")
    if key.default is not None and not (
        key.spelt(key.default) in key.words or (not key.words and key.allows(key.default))
    ):
        raise BadValueError("the earlier default no longer fits", "give a default")
    kinds = [
        (k.dimension, bool(k.words), *(getattr(k, n) for n in _FIXED))
        for k in (key, earlier or key)
    ]
    if kinds[0] != kinds[1]:
        raise BadValueError(f"'{key.name}' is another kind of key elsewhere", "use another name")
    is_chained = key.input != key.name or key.form in ("power", "gains") or key.role == "derived"
    if is_chained and not (earlier or file.is_keys):
        raise BadValueError(
            f"only {KEYS_REF} spells one input over several keys", "declare a plain key"
        )
