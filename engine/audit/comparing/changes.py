"""What a comparison of two rulesets finds, and how a change of figures is put into words."""

import ast
import copy
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from ...base.array_types import Values
from ...base.formatting import exact
from ...formulas.syntax import Expression, name_nodes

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
Item = TypeVar("Item")
ABSENT = "none"
_SAME = 1e-9


class Change(NamedTuple):
    section: Section
    where: str
    subject: str
    old: str
    new: str
    effect: str = ""
    files: Sequence[str] = ()  # where more than two rulesets are compared

    @property
    def is_difference(self) -> bool:
        return self.effect != SAME_VALUES

    @property
    def place(self) -> str:
        more = f" and {len(self.files) - 1} more" if self.files[1:] else ""
        return f"{self.files[0]}{more}, {self.where}" if self.files else self.where

    def to_dict(self) -> dict[str, object]:
        return self._asdict() | {"same_values": not self.is_difference}

    def text(self, arrow: str = "→") -> str:
        effect = f", {self.effect}" if self.effect else ""
        return f"{self.place}: {self.subject} {self.old} {arrow} {self.new}{effect}"


def paired(
    old: Mapping[str, Item], new: Mapping[str, Item]
) -> Iterator[tuple[str, Item | None, Item | None]]:
    return ((key, old.get(key), new.get(key)) for key in dict.fromkeys([*old, *new]))


def text_change(
    section: Section, where: str, subject: str, old: object, new: object
) -> Iterator[Change]:
    if section == "wording" and isinstance(old, list) and isinstance(new, list):
        old, new = ([item for item in a if item not in b] for a, b in ((old, new), (new, old)))
    before, after = (listed(item) for item in (old, new))
    if before != after:
        quote = '"{}"'.format if section == "wording" or subject == "message" else str
        yield Change(
            section, where, subject, *(t if t == ABSENT else quote(t) for t in (before, after))
        )


def listed(item: object) -> str:
    text = ", ".join(item) if isinstance(item, list | tuple) else str(item or "")
    return " ".join(text.split()) or ABSENT


def signature(expression: Expression, part: ast.expr | None = None) -> str:
    """The same for two expressions that differ only in spacing and in a file's own names."""
    tree = copy.deepcopy(part or expression.tree)
    for name in name_nodes(tree):
        name.id = " in ".join(expression.bindings.get(name.id, [name.id]))
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            node.value = float(node.value)
    return ast.dump(tree)


def effect_on(old: Values, new: Values, words: tuple[str, str] = ("stricter", "looser")) -> str:
    """Empty where the figures are the same. `words` are for lower and for higher."""
    has_old, has_new = ~np.isnan(old), ~np.isnan(new)
    old, new = old[has_old & has_new], new[has_old & has_new]
    differs = np.abs(new - old) > _SAME * np.abs(old)
    parts = []
    if differs.any():
        with np.errstate(all="ignore"):
            shares = np.where(differs, (new - old) / np.abs(old), 0)
        for word, side in zip(words, (-shares, shares), strict=True):
            if side.max() > 0:
                parts.append(
                    f"{word} by {_span(side.min(), side.max())}" if side.max() < 100 else word
                )
    for lacking, word in ((has_old & ~has_new, "removed"), (has_new & ~has_old, "added")):
        if lacking.any():
            parts.append(f"partly {word}" if len(old) else word)
    return " and ".join(parts)


def _span(least: float, most: float) -> str:
    low, high = (f"{exact(100 * float(share), 3)}%" for share in (least, most))
    return high if low == high else f"{low} to {high}" if least > 1e-6 else f"up to {high}"


def extent(values: Values, unit: str) -> str:
    if np.isnan(values).all():
        return ABSENT
    ends = dict.fromkeys(exact(float(end), 4) for end in (np.nanmin(values), np.nanmax(values)))
    return f"{' to '.join(ends)} {unit}"
