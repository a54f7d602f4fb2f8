"""Weighs text that was not applied: how much higher could it make a row's exposure?"""

import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np

from ...base.array_types import Values
from ...base.typed_numbers import AGREEMENT, normalise, with_heading_unit
from ...base.units import UNITS, base_unit, convert, find_unit
from ...formulas.arrays import NAN
from ...model.columns import Columns
from ...model.doubts import REPORTED, UNBOUNDED, Doubt
from ...model.keys import Vocabulary
from ..columns.cells import Cells, Heading
from ..recognise.vocabulary import affirms_together, lexicon, plain_words, says

REMARK, UNKNOWN = "remark", "unknown"  # in place of a key
LINE = "line"  # the part of a remark that is no column
_LONGEST, _QUOTED = 2000, 200
_MOST_QUOTES = 20  # of one column
_QUANTITY = re.compile(
    r"(?<![\w.])(-?\d{1,9}(?:[.,]\d{1,12})?(?:[eE][-+]?\d\d?)?) ?\(?([A-Za-z%][A-Za-z/]*2?)"
)
_NO_UNITS = ("in", "M", "x", "X", "num")  # 2 in 1, a bandwidth of 20M, and 2x2
_SMALLEST = 1e-9


class Hint(NamedTuple):
    """A quantity or a word that bears on exposure."""

    value: float  # a factor, or a quantity in its base unit
    dimension: str = ""  # of a quantity that can be held against the row's own
    against: tuple[str, ...] = ()  # the keys whose product it stands for, or that settle a word
    effect: float = 1.0


@lru_cache(maxsize=4096)
def hints(text: str) -> tuple[Hint, ...]:
    text = normalise(text[:_LONGEST])
    found = [
        Hint(float(entry.get("factor", UNBOUNDED)), against=tuple(entry.get("unless", ())))
        for entry in lexicon()["bearing"]
        if re.search(entry["words"], text.lower(), re.VERBOSE)
    ]
    for entry in lexicon()["stand_for"]:
        if re.search(entry["words"], text.lower(), re.VERBOSE) and not says("never", text):
            found += hints(entry["text"])
    for quantity in _QUANTITY.finditer(text):
        if quantity[2] not in _NO_UNITS and (unit := find_unit(quantity[2])):
            number = float(re.sub(r",(?=\d{3}$)", "", quantity[1]).replace(",", "."))
            # The words of its own clause say what it is.
            before = re.split(r"[;|]|[.,] ", text[: quantity.start()])[-1][-60:]
            after = re.split(r"[;|.,\d]", text[quantity.end() :])[0][:25]
            found += _of_quantity(number, unit, f"{before} {quantity[0]} {after}".lower())
    return tuple(found)


def without_derivations(text: str, labels: Iterable[str]) -> str:
    """A formula that only says how a column was derived adds nothing but the quantities in it."""
    if "=" not in text:
        return text
    columns = {_words_of_label(label) for label in labels} - {frozenset()}
    kept = []
    for sentence in re.split(r"(?<=[.;]) +(?=[A-Z])", text[:_LONGEST]):
        name, _, formula = sentence.rpartition(":")[2].partition("=")
        is_formula = re.search(r"(?i)\+|log", formula) and not says("never", formula)
        if is_formula and _words_of_label(name) in columns:
            quantities = (found[0] for found in _QUANTITY.finditer(formula) if find_unit(found[2]))
            sentence = ", ".join(f"{name.strip()} {quantity}" for quantity in quantities)
        kept.append(sentence)
    return " ".join(filter(None, kept))


def _words_of_label(label: str) -> frozenset[str]:
    words = plain_words(re.sub(r"[(\[].*?[)\]]", " ", label)).split()
    return frozenset(words).difference(lexicon()["neutral"].split())


def _of_quantity(number: float, unit: str, clause: str) -> Iterator[Hint]:
    dimension = UNITS[unit].dimension
    for entry in lexicon()["quantities"]:
        if {unit, dimension} & set(entry["of"]) and re.search(entry.get("words", ""), clause):
            number = abs(number) if dimension == "number" else number
            value = float(
                convert(
                    min(number, 300) if UNITS[unit].decibels else number, unit, base_unit(dimension)
                )
            )
            value += "adds" in entry and unit == "%"
            if "against" in entry:
                yield Hint(value, dimension, tuple(entry["against"]), float(entry.get("effect", 1)))
            elif "harmless" not in entry:
                yield Hint(value if dimension == "number" else UNBOUNDED)
            return


def weigh(
    cells: Cells, columns: Columns, vocabulary: Vocabulary, is_grouped: bool
) -> Iterator[Doubt]:
    """For a remark, a label or an unknown column. `is_grouped`: not every row is in the sum."""
    label, kind, unit, part = cells.heading
    if kind == UNKNOWN:
        found = [_of_unknown(label, with_heading_unit(t, unit), vocabulary) for t in cells.texts]
    else:
        is_band = "band" in label.lower()  # 40 m is then no distance
        texts = (
            f"{label}: {t}" if is_band or says("no", t) or says("yes", t) else t
            for t in cells.texts
        )
        found = list(map(hints, texts))
    if is_grouped and part != LINE:
        found = [
            own + (Hint(UNBOUNDED),) * affirms_together(t)
            for own, t in zip(found, cells.texts, strict=True)
        ]
    scales = _Scales(columns, vocabulary, is_extra=kind == UNKNOWN)
    doubts = []
    for code, rows in cells.rows_of(code for code, own in enumerate(found) if own):
        factor = scales.factor(found[code], rows)
        if (unsettled := ~np.isnan(factor)).any():
            text = " ".join(cells.texts[code][:_QUOTED].split())
            key = scales.settling_key(found[code], rows[unsettled])
            nearest = nearest_distance(found[code])
            doubts.append(
                Doubt("not-applied", text, rows[unsettled], factor[unsettled], key, nearest)
            )
    if kind == UNKNOWN and doubts:
        quoted = ", ".join(doubt.message for doubt in doubts[:3]) + ", ..." * (len(doubts) > 3)
        message = (
            f"'{label}' is unknown, and its cells ({quoted}) are not applied. "
            f"{remedy_for(label, unit)}."
        )
        yield _joined("unknown-column", message, doubts)
        return
    for doubt in doubts[:_MOST_QUOTES]:
        message = f"{label}: '{doubt.message}' may affect the result, and is not applied."
        yield doubt._replace(message=message)
    if rest := doubts[_MOST_QUOTES:]:
        yield _joined(
            "not-applied",
            f"{label}: more cells, such as '{rest[0].message}', are not applied.",
            rest,
        )


def nearest_distance(found: Iterable[Hint]) -> float:
    distances = [hint.value for hint in found if hint.dimension == "distance"]
    return min(distances, default=math.nan)


def grows_with_its_figure(heading: Heading) -> bool:
    """Whether, of many cells of an unknown column, the highest figure is the worst."""
    return UNITS[heading.unit or ""].dimension != "distance" and not says("factor", heading.label)


def remedy_for(label: str, unit: str | None) -> str:
    """No key is proposed: a wrong one, once pasted, would be a misreading."""
    kept = f", which keeps its unit of {unit}" if unit else ""
    return f'Say what it is with --column "{label}=KEY"{kept}; use the key ignore to leave it out'


def _joined(name: str, message: str, doubts: list[Doubt]) -> Doubt:
    rows, factors = (np.concatenate([getattr(d, n) for d in doubts]) for n in ("rows", "factor"))
    nearest = float(np.fmin.reduce([doubt.distance for doubt in doubts]))
    return Doubt(name, message, rows, factors, distance=nearest)


def _of_unknown(label: str, text: str, vocabulary: Vocabulary) -> tuple[Hint, ...]:
    if says("no", text):
        return (Hint(UNBOUNDED),) if says("verdict", label) else ()
    if any(
        key.word_for(text)
        for key in vocabulary.typed.values()
        if key.name not in lexicon()["words"]
    ):
        return (Hint(UNBOUNDED),)
    is_suspicious, found = says("suspicious", label), hints(f"{label}: {text}")
    number = re.fullmatch(
        r"[-+±<>≤≥~ ]*(\d+(?:[.,]\d+)?)[\d.,eE+-]*(.*)", normalise(text[:_QUOTED])
    )
    if number and is_suspicious and not find_unit(number[2].strip() or "?"):
        value = max(float(number[1].replace(",", ".")), _SMALLEST)
        is_factor = says("factor", label) and not number[2]
        return (Hint(max(value, 1 / value) if is_factor else UNBOUNDED),)
    if number and (measured := hints(f"cell {text}")) != hints(text):
        return measured
    return found or ((Hint(1.0),) if number or is_suspicious else ())


class _Scales(NamedTuple):
    columns: Columns
    vocabulary: Vocabulary
    is_extra: bool  # an unknown column may add to a quantity, where a note restates it

    def factor(self, found: tuple[Hint, ...], rows: Values) -> Values:
        """NaN where all of it is already in the row."""
        by_kind: dict[Any, Values] = {}
        for hint in found:
            agrees = self._agrees(hint, rows)
            kind = hint[1:] if hint.dimension else hint
            own = np.where(agrees, NAN, np.clip(self._factor(hint, rows), 1, UNBOUNDED))
            by_kind[kind] = np.fmax(by_kind.get(kind, NAN), own)
        factors = np.array(list(by_kind.values()))
        with np.errstate(over="ignore"):
            return np.where(np.isnan(factors).all(0), NAN, np.nanprod(factors, 0))

    def settling_key(self, found: tuple[Hint, ...], rows: Values) -> str:
        """Return the key whose value would settle every hint, if there is one."""
        keys = set()
        for hint in found:
            if not self._agrees(hint, rows).all() and (self._factor(hint, rows) > 1).any():
                keys.add(hint.against[0] if hint.against else "")
        return keys.pop() if len(keys) == 1 else ""

    def _column(self, name: str, rows: Values) -> Values:
        key = self.vocabulary.keys.get(name)
        values = self.columns.get(key.input if key else name)
        return np.full(len(rows), NAN) if values is None else values[rows]

    def _agrees(self, hint: Hint, rows: Values) -> Values:
        if not hint.dimension:
            given = (~np.isnan(self._column(name, rows)) for name in hint.against)
            return reduce(np.logical_or, given, np.zeros(len(rows), bool))
        names = [
            *(
                k.name
                for k in self.vocabulary.inputs.values()
                if k.dimension == hint.dimension != "number"
            ),
            *(
                REPORTED + name
                for name, v in self.vocabulary.values.items()
                if v.dimension == hint.dimension == "power"
            ),
        ]
        own = np.array([self._own(hint, rows), *(self._column(name, rows) for name in names)])
        return (np.abs(own - hint.value) <= AGREEMENT * hint.value).any(0) & (not self.is_extra)

    def _own(self, hint: Hint, rows: Values) -> Values:
        first, *others = (self.vocabulary.keys[name] for name in hint.against)
        own = self._column(first.name, rows)
        if first.role in ("source", "measurement"):
            sources = (
                k for k in self.vocabulary.with_role(first.role) if k.dimension == first.dimension
            )
            own = reduce(np.fmax, (self._column(key.name, rows) for key in sources))
        for key in others:
            own = own * np.nan_to_num(self._column(key.name, rows), nan=1.0)
        return np.nan_to_num(own, nan=NAN if first.default is None else first.default)

    def _factor(self, hint: Hint, rows: Values) -> Values:
        if not hint.dimension:
            return np.full(len(rows), hint.value)
        own = self._own(hint, rows)
        with np.errstate(all="ignore"):
            ratio = (max(hint.value, _SMALLEST) / own) ** hint.effect
        if self.is_extra and hint.dimension in ("power", "gain"):
            return np.nan_to_num(
                1 + ratio if hint.dimension == "power" else np.fmax(ratio, hint.value),
                nan=UNBOUNDED,
            )
        return np.nan_to_num(ratio, nan=UNBOUNDED if hint.dimension == "SAR" else 1.0)
