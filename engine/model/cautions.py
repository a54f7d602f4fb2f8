"""The cautions that a ruleset can give, each with a bit of one integer."""

from collections.abc import Iterable
from functools import lru_cache, reduce

import numpy as np

from ..base.array_types import Values
from ..formulas.arrays import EVERY_ROW
from .keys import Key
from .ruleset import UNCONFIRMED, BaseRoute, Caution, PowerCap, Provenance, Ruleset, provenance_of

_UNUSED_TEXT = "These rules have no limit for {} in this case, so that value was not evaluated."
_UNREAD_TEXT = "These rules do not use the following, so it does not affect this result: {}."
_DOUBT_TEXT = (
    "There is a warning about the input. If it could change the result, the row does not pass."
)
_OWN_TEXT = (
    "The reported value exceeds the limit, alone or in a sum, "
    "but the reported inputs give a value within the limit."
)
_UNSHOWN_TEXT = (
    "The limits change too often in this frequency range for the worst case to be found. "
    "Give narrower ranges, or single channels."
)
_MOST_TABULATED = 1 << 20
POWER_CAP = "power-cap"
REPORTED_RESULT = "own-result"
INPUT_WARNING = "reading-doubt"
KEY_UNUSED = "key-unused"
FOR_THE_ENGINEER = (UNCONFIRMED, INPUT_WARNING, KEY_UNUSED)  # and no note of an exhibit
READING = "the device file"  # what a caution about the reading cites
_HIGHER_TEXT = "A measured value has a higher ratio to its limit than the ratio that is shown."


def joined_ids(cautions: Iterable[Caution]) -> str:
    return ";".join(dict.fromkeys(caution.id for caution in cautions))


def unverified_caution(source: Provenance) -> Caution:
    message = f"Not verified against the official text: {source.title}."
    return Caution(UNCONFIRMED, message, source.cite)


def _over_cap(ruleset: Ruleset, tier: str, cap: PowerCap) -> Caution:
    power, source = (provenance_of(ruleset.nodes[n], tier) for n in (cap.power.quantity, cap.name))
    source = source or Provenance(cap.name, ruleset.cite, ruleset.evidence)
    what = power.title if power else "power"
    message = f"The {what} exceeds the cap for mobile stations: {source.title}."
    return Caution(
        POWER_CAP, f"{message} This does not change the result on exposure.", source.cite
    )


class CautionTable:
    """Every caution that a ruleset and tier can give, each with its bit."""

    def __init__(self, ruleset: Ruleset, tier: str, unread: tuple[Key, ...]) -> None:
        self.rules = ruleset.cautions
        self.stated = [Caution(rule.id, str(rule.message), rule.cite) for rule in self.rules]
        self.unconfirmed = {
            key: unverified_caution(source) for key, source in ruleset.unconfirmed(tier).items()
        }
        self.unused = {
            name: Caution("measurement-unused", _UNUSED_TEXT.format(name), ruleset.cite)
            for name in ruleset.measurements
        }
        self.over_cap = {cap.name: _over_cap(ruleset, tier, cap) for cap in ruleset.power_caps}
        self.higher = Caution("measurement-higher", _HIGHER_TEXT, ruleset.cite)
        self.unread_keys, names = unread, ", ".join(key.name for key in unread)
        self.unread = Caution(KEY_UNUSED, _UNREAD_TEXT.format(names), ruleset.cite)
        own = [*self.unconfirmed.values(), *self.unused.values(), self.higher, self.unread]
        self.doubt = Caution(INPUT_WARNING, _DOUBT_TEXT, READING)
        self.own_result = Caution(REPORTED_RESULT, _OWN_TEXT, READING)
        self.unshown = Caution("range-unshown", _UNSHOWN_TEXT, ruleset.cite)
        own += [self.doubt, self.own_result, self.unshown, *self.over_cap.values()]
        # Those about the files are given all or none, so the first one's bit serves them all.
        self.of_files, first = ruleset.file_cautions, ruleset.file_cautions[:1]
        self.all = list(dict.fromkeys([*self.stated, *first, *own]))
        self.none = np.min_scalar_type((1 << len(self.all)) - 1).type(0)
        self.always = reduce(np.bitwise_or, map(self.bit, first), self.of_source(None))

    def bit(self, caution: Caution, rows: Values = EVERY_ROW) -> Values:
        bit = self.none.dtype.type(1 << self.all.index(caution))
        return rows * bit if rows.any() else self.none

    def decode(self, bits: int) -> tuple[Caution, ...]:
        found = (caution for index, caution in enumerate(self.all) if int(bits) >> index & 1)
        return tuple(own for c in found for own in (self.of_files if c in self.of_files else [c]))

    def ids(self, bits: Values) -> tuple[list[str], Values]:
        """The distinct lists of caution ids in a column, and each row's position among them."""
        if int(bits.max()) >= _MOST_TABULATED:
            present, positions = np.unique(bits, return_inverse=True)
        else:
            is_present = np.zeros(int(bits.max()) + 1, bool)
            is_present[bits] = True
            present, positions = np.flatnonzero(is_present), (is_present.cumsum() - 1).take(bits)
        return [joined_ids(self.decode(item)) for item in present], positions

    def of_source(self, key: BaseRoute | None) -> Values:
        return self.bit(self.unconfirmed[key]) if key in self.unconfirmed else self.none


caution_table = lru_cache(maxsize=64)(CautionTable)
