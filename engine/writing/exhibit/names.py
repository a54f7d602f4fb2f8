"""Replaces the names that a reader made up, such as "row 2", which mean nothing to a reviewer."""

import re
from collections import Counter
from collections.abc import Callable

from ...model.device import Device, Transmitter


def exhibit_names(device: Device) -> dict[str, str]:
    """Return a name for each transmitter that has none: its label, and what tells it apart."""
    made_up = {item.name: item for item in device.transmitters if item.given_name is not None}
    taken = {item.name for item in device.transmitters if item.given_name is None}
    names = {name: item.given_name or "" for name, item in made_up.items()}
    keys = ["frequency", *(key.name for key in device.vocabulary.typed.values())]
    for key in dict.fromkeys(keys):
        for name in _told_apart_by(key, names, made_up):
            names[name] = f"{names[name]} {made_up[name].written.get(key, '')}".strip()
    counts, seen = Counter([*taken, *names.values()]), Counter(taken)
    for name, wanted in names.items():
        seen[wanted] += 1
        names[name] = wanted or "Transmitter"
        if counts[wanted] > 1:
            names[name] += f" ({seen[wanted]})"
    return names


def _told_apart_by(key: str, names: dict[str, str], rows: dict[str, Transmitter]) -> list[str]:
    """Return the rows with no name yet, and those of one name that differ in a key."""
    namesakes: dict[str, list[str]] = {}
    for name, wanted in names.items():
        namesakes.setdefault(wanted, []).append(name)
    found = []
    for wanted, members in namesakes.items():
        if not wanted or len({rows[name].written.get(key) for name in members}) > 1:
            found += members
    return found


def renamer(device: Device) -> Callable[[str], str]:
    """Return a function that puts the exhibit's names into a text, messages included."""
    names = exhibit_names(device)
    if not names:
        return str
    # What the user wrote stays whole, though it may have the words of a made-up name in it.
    written = [device.name, *(note.text for note in device.footnotes)]
    written += (line for text in device.details.values() for line in text.splitlines())
    written += (item.name for item in device.transmitters if item.given_name is None)
    names = {text: text for text in written if text} | names
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    pattern = re.compile(rf"(?<![\w-])(?:{longest_first})(?![\w-]|\.\d| name\b)")
    return lambda text: pattern.sub(lambda found: names[found[0]], text)
