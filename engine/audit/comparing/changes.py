"""What a comparison finds, and how a difference between texts or values is put into words."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, get_args

import numpy as np

from ...base.array_types import Floats
from ...base.formatting import exact

# The sections of a diff, in the order in which they are shown.
Section = Literal[
    "files",
    "limits",
    "keys",
    "formulas",
    "routes",
    "sums",
    "cautions",
    "dates",
    "citations",
    "wording",
]
SAME_VALUES = "rewritten, with the same values"
ABSENT = "none"
RELATIVE_TOLERANCE = 1e-9  # values that are closer than this are the same
# These two are fractions of the old value. Outside them, a percentage would tell nothing.
_SMALLEST_QUOTED_CHANGE = 1e-6
_LARGEST_QUOTED_CHANGE = 100


class Change(NamedTuple):
    """One line of a diff."""

    section: Section
    where: str
    subject: str
    old: str
    new: str
    effect: str = ""
    files: Sequence[str] = ()  # those that have it, where more than two rulesets are compared

    @property
    def is_difference(self) -> bool:
        """Tell whether this is more than another way to write the same formula."""
        return self.effect != SAME_VALUES

    @property
    def place(self) -> str:
        """Return `where`, after the first file that has this change if there are any."""
        if not self.files:
            return self.where
        first_file, *other_files = self.files
        if other_files:
            return f"{first_file} and {len(other_files)} more, {self.where}"
        return f"{first_file}, {self.where}"

    def to_dict(self) -> dict[str, object]:
        return self._asdict() | {"same_values": not self.is_difference}

    def text(self, arrow: str = "→") -> str:
        line = f"{self.place}: {self.subject} {self.old} {arrow} {self.new}"
        return f"{line}, {self.effect}" if self.effect else line


def sorted_by_section(changes: Iterable[Change]) -> list[Change]:
    sections = get_args(Section)
    return sorted(changes, key=lambda change: sections.index(change.section))


def compare_text(
    section: Section, where: str, subject: str, old: object, new: object
) -> list[Change]:
    """Return one change if two values read differently as text, and otherwise none."""
    if section == "wording" and isinstance(old, list) and isinstance(new, list):
        # Lists of sentences are long, so only the entries that differ are shown.
        removed = [entry for entry in old if entry not in new]
        added = [entry for entry in new if entry not in old]
        old, new = removed, added
    old_text = as_text(old)
    new_text = as_text(new)
    if old_text == new_text:
        return []
    if section == "wording" or subject == "message":
        return [Change(section, where, subject, _quoted(old_text), _quoted(new_text))]
    return [Change(section, where, subject, old_text, new_text)]


def as_text(value: object) -> str:
    """Return a value or a list of texts on one line, or `ABSENT` if it is empty."""
    if not value:
        return ABSENT
    text = ", ".join(value) if isinstance(value, list | tuple) else str(value)
    return " ".join(text.split()) or ABSENT


def _quoted(text: str) -> str:
    return text if text == ABSENT else f'"{text}"'


class DirectionWords(NamedTuple):
    """What to call a value that has gone down, and one that has gone up."""

    down: str
    up: str


STRICTER_OR_LOOSER = DirectionWords("stricter", "looser")
SHORTER_OR_LONGER = DirectionWords("shorter", "longer")
LOWER_OR_HIGHER = DirectionWords("lower", "higher")


def describe_effect(old: Floats, new: Floats, words: DirectionWords = STRICTER_OR_LOOSER) -> str:
    """Say how the values at the same points differ, as in "stricter by 50% and partly removed".

    The text is empty if they are the same.
    """
    has_old = ~np.isnan(old)
    has_new = ~np.isnan(new)
    has_both = has_old & has_new
    phrases = _describe_shifts(old[has_both], new[has_both], words)
    prefix = "partly " if has_both.any() else ""
    if (has_old & ~has_new).any():
        phrases.append(f"{prefix}removed")
    if (has_new & ~has_old).any():
        phrases.append(f"{prefix}added")
    return " and ".join(phrases)


def _describe_shifts(old: Floats, new: Floats, words: DirectionWords) -> list[str]:
    """Return a phrase for the values that went down, and one for those that went up."""
    differs = np.abs(new - old) > RELATIVE_TOLERANCE * np.abs(old)
    if not differs.any():
        return []
    with np.errstate(all="ignore"):
        increases = np.where(differs, (new - old) / np.abs(old), 0)
    phrases = []
    for word, fractions in ((words.down, -increases), (words.up, increases)):
        if fractions.max() >= _LARGEST_QUOTED_CHANGE:
            phrases.append(word)
        elif fractions.max() > 0:
            phrases.append(f"{word} by {_percent_range(fractions.min(), fractions.max())}")
    return phrases


def _percent_range(smallest: float, largest: float) -> str:
    low = f"{exact(100 * float(smallest), 3)}%"
    high = f"{exact(100 * float(largest), 3)}%"
    if low == high:
        return high
    if smallest > _SMALLEST_QUOTED_CHANGE:
        return f"{low} to {high}"
    return f"up to {high}"


def describe_range(values: Floats, unit: str) -> str:
    """Return the lowest and the highest of the values, as in "0.2 to 1 mW/cm2"."""
    if np.isnan(values).all():
        return ABSENT
    low = exact(float(np.nanmin(values)), 4)
    high = exact(float(np.nanmax(values)), 4)
    if low == high:
        return f"{low} {unit}"
    return f"{low} to {high} {unit}"
