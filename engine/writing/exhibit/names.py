"""Replaces the names that a reader made up, such as "row 2", which mean nothing to a reviewer."""

import re
from collections import Counter
from collections.abc import Callable

from ...model.device import Device, Transmitter


def renamer(device: Device) -> Callable[[str], str]:
    """Return a function that puts the exhibit's names into a text, messages included."""
    new_names = _exhibit_names(device)
    if not new_names:
        return str
    # What the user wrote is replaced with itself, so that a made-up name within it is left alone.
    replacements = {text: text for text in _user_texts(device) if text} | new_names
    longest_first = "|".join(map(re.escape, sorted(replacements, key=len, reverse=True)))
    pattern = re.compile(rf"(?<![\w-])(?:{longest_first})(?![\w-]|\.\d| name\b)")
    return lambda text: pattern.sub(lambda match: replacements[match[0]], text)


def _user_texts(device: Device) -> list[str]:
    texts = [device.name]
    texts += [footnote.text for footnote in device.footnotes]
    for detail in device.details.values():
        texts += detail.splitlines()
    return texts + _real_names(device)


def _real_names(device: Device) -> list[str]:
    """Return the names of the transmitters that the file itself names."""
    return [row.name for row in device.transmitters if row.given_name is None]


def _exhibit_names(device: Device) -> dict[str, str]:
    """Return a new name for each made-up one: what the file gives, and what tells it apart."""
    unnamed_rows = {row.name: row for row in device.transmitters if row.given_name is not None}
    new_names = {name: row.given_name or "" for name, row in unnamed_rows.items()}
    keys = ["frequency", *(key.name for key in device.vocabulary.typed.values())]
    for key in dict.fromkeys(keys):
        for name in _names_to_extend(key, new_names, unnamed_rows):
            value = unnamed_rows[name].written.get(key, "")
            new_names[name] = f"{new_names[name]} {value}".strip()
    return _numbered_if_repeated(new_names, set(_real_names(device)))


def _names_to_extend(
    key: str, new_names: dict[str, str], rows: dict[str, Transmitter]
) -> list[str]:
    """Return the rows that have no new name yet, and those that share one but differ in a key."""
    by_new_name: dict[str, list[str]] = {}
    for name, new_name in new_names.items():
        by_new_name.setdefault(new_name, []).append(name)
    to_extend = []
    for new_name, names in by_new_name.items():
        values = {rows[name].written.get(key) for name in names}
        if not new_name or len(values) > 1:
            to_extend += names
    return to_extend


def _numbered_if_repeated(new_names: dict[str, str], real_names: set[str]) -> dict[str, str]:
    """Add a number to each new name that another transmitter has too."""
    total_counts = Counter([*real_names, *new_names.values()])
    counts_so_far = Counter(real_names)
    numbered_names = {}
    for name, new_name in new_names.items():
        counts_so_far[new_name] += 1
        numbered_names[name] = new_name or "Transmitter"
        if total_counts[new_name] > 1:
            numbered_names[name] += f" ({counts_so_far[new_name]})"
    return numbered_names
