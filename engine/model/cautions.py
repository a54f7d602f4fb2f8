"""The cautions that a ruleset can give. Each has a bit, so one integer holds those of a row."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ..base.array_types import Bits, Indices, Mask
from ..formulas.arrays import EVERY_ROW
from .keys import Key
from .nodes import Provenance, provenance_of
from .ruleset import UNCONFIRMED, BaseRoute, Caution, PowerCap, Ruleset

POWER_CAP = "power-cap"
REPORTED_RESULT = "own-result"
INPUT_WARNING = "reading-doubt"
KEY_UNUSED = "key-unused"
FOR_THE_ENGINEER = (UNCONFIRMED, INPUT_WARNING, KEY_UNUSED)  # an exhibit has no note for these
READING = "the device file"  # what a caution about the reading cites

_UNUSED_MEASUREMENT_TEXT = (
    "These rules have no limit for {} in this case, so that value was not evaluated."
)
_HIGHER_MEASUREMENT_TEXT = (
    "A measured value has a higher ratio to its limit than the ratio that is shown."
)
_UNUSED_KEYS_TEXT = "These rules do not use the following, so it does not affect this result: {}."
_INPUT_WARNING_TEXT = (
    "There is a warning about the input. If it could change the result, the row does not pass."
)
_REPORTED_RESULT_TEXT = (
    "The reported value exceeds the limit, alone or in a sum, "
    "but the reported inputs give a value within the limit."
)
_NO_WORST_CASE_TEXT = (
    "The limits change too often in this frequency range for the worst case to be found. "
    "Give narrower ranges, or single channels."
)
_MAX_LOOKUP_SIZE = 1 << 20


def joined_ids(cautions: Iterable[Caution]) -> str:
    """Return the distinct ids as one text, for a cell of a table."""
    return ";".join(dict.fromkeys(caution.id for caution in cautions))


def unverified_caution(source: Provenance) -> Caution:
    message = f"Not verified against the official text: {source.title}."
    return Caution(UNCONFIRMED, message, source.cite)


def _power_cap_caution(ruleset: Ruleset, tier: str, cap: PowerCap) -> Caution:
    power_source = provenance_of(ruleset.nodes[cap.power.quantity], tier)
    power_title = power_source.title if power_source else "power"
    cap_source = provenance_of(ruleset.nodes[cap.name], tier)
    if cap_source is None:
        cap_source = Provenance(cap.name, ruleset.cite, ruleset.evidence)
    message = (
        f"The {power_title} exceeds the cap for mobile stations: {cap_source.title}. "
        "This does not change the result on exposure."
    )
    return Caution(POWER_CAP, message, cap_source.cite)


class CautionTable:
    """Every caution that a ruleset can give in one tier, each with its bit.

    `unread` holds the keys that the device gives and the ruleset does not read.
    """

    def __init__(self, ruleset: Ruleset, tier: str, unread: tuple[Key, ...]) -> None:
        # The cautions that the rule files declare.
        self.rules = ruleset.cautions
        self.stated = [Caution(rule.id, str(rule.message), rule.cite) for rule in self.rules]

        # The cautions that the engine adds.
        self.of_files = ruleset.file_cautions
        self.unconfirmed = {}
        for subject, source in ruleset.unconfirmed(tier).items():
            self.unconfirmed[subject] = unverified_caution(source)
        self.unused = {}
        for name in ruleset.measurements:
            message = _UNUSED_MEASUREMENT_TEXT.format(name)
            self.unused[name] = Caution("measurement-unused", message, ruleset.cite)
        self.higher = Caution("measurement-higher", _HIGHER_MEASUREMENT_TEXT, ruleset.cite)
        self.unread_keys = unread
        unread_names = ", ".join(key.name for key in unread)
        self.unread = Caution(KEY_UNUSED, _UNUSED_KEYS_TEXT.format(unread_names), ruleset.cite)
        self.doubt = Caution(INPUT_WARNING, _INPUT_WARNING_TEXT, READING)
        self.own_result = Caution(REPORTED_RESULT, _REPORTED_RESULT_TEXT, READING)
        self.unshown = Caution("range-unshown", _NO_WORST_CASE_TEXT, ruleset.cite)
        self.over_cap = {}
        for cap in ruleset.power_caps:
            self.over_cap[cap.name] = _power_cap_caution(ruleset, tier, cap)

        self._by_bit = self._in_bit_order()
        # The empty set, in the smallest type that has a bit for every caution.
        self.none: Bits = np.min_scalar_type((1 << len(self._by_bit)) - 1).type(0)
        self.always = self.of_source(None)  # the bits that every row has
        if self.of_files:
            self.always = self.always | self.bit(self.of_files[0])

    def _in_bit_order(self) -> list[Caution]:
        cautions = [
            *self.stated,
            *self.of_files[:1],  # These are given all or none, so one bit serves them all
            *self.unconfirmed.values(),
            *self.unused.values(),
            self.higher,
            self.unread,
            self.doubt,
            self.own_result,
            self.unshown,
            *self.over_cap.values(),
        ]
        return list(dict.fromkeys(cautions))

    def bit(self, caution: Caution, rows: Mask = EVERY_ROW) -> Bits:
        """Return a column that has the bit of a caution in some rows, and no bit in the others."""
        bit = self.none.dtype.type(1 << self._by_bit.index(caution))
        if not rows.any():
            return self.none
        bits: Bits = rows * bit  # faster than `np.where`
        return bits

    def of_source(self, key: BaseRoute | None) -> Bits:
        """Return the bit that says that a route is unverified, or the whole ruleset for None."""
        if key in self.unconfirmed:
            return self.bit(self.unconfirmed[key])
        return self.none

    def decode(self, bits: int | np.integer) -> tuple[Caution, ...]:
        """Return the cautions of one row."""
        cautions: list[Caution] = []
        for position, caution in enumerate(self._by_bit):
            if not int(bits) & (1 << position):
                continue
            if caution in self.of_files:
                cautions += self.of_files
            else:
                cautions.append(caution)
        return tuple(cautions)

    def ids(self, bits: Bits) -> tuple[list[str], Indices]:
        """Return the distinct lists of caution ids in a column, and each row's position in them."""
        largest = int(bits.max())
        distinct_sets: Bits | Indices
        if largest >= _MAX_LOOKUP_SIZE:
            distinct_sets, positions = np.unique(bits, return_inverse=True)
        else:  # A lookup table spares the sorting that `np.unique` does
            is_present = np.zeros(largest + 1, bool)
            is_present[bits] = True
            distinct_sets = np.flatnonzero(is_present)
            positions = (is_present.cumsum() - 1).take(bits)
        return [joined_ids(self.decode(bit_set)) for bit_set in distinct_sets], positions


caution_table = lru_cache(maxsize=64)(CautionTable)
