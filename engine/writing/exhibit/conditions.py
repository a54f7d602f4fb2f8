"""What the sums of an exhibit rest on: which rows are one radio, and which radios are summed."""

from ...model.device import Device
from ..text.summary import MOST_NAMES, listed


def conditions(device: Device) -> str:
    """Return the grouping as sentences, or nothing for a device of one transmitter."""
    if len({transmitter.name for transmitter in device.transmitters}) == 1:
        return ""
    modes: dict[str, list[str]] = {}
    for transmitter in device.transmitters:
        names = modes.setdefault(transmitter.radio or transmitter.name, [])
        if transmitter.name not in names:
            names.append(transmitter.name)
    sentences = []
    for radio, names in modes.items():
        if len(names) > 1:
            rows = ", ".join(names) if len(names) <= MOST_NAMES else f"{len(names)} rows"
            sentences.append(f"{radio} transmits in one mode at a time ({rows}).")
    if len(modes) > 1:
        sentences.append(_simultaneous(device, modes))
    if device.positions and device.simultaneous:
        sentences.append("Each position has its own total exposure ratio.")
    return " ".join(sentences)


def _simultaneous(device: Device, modes: dict[str, list[str]]) -> str:
    lines = []
    for group in device.simultaneous:
        if sum(map(len, group.values())) == len(device.transmitters):
            everyone = listed(list(group)) if len(group) == 2 else f"All {len(group)} radios"
            return f"{everyone} may transmit simultaneously."
        members = []
        for radio, rows in group.items():
            names = list(dict.fromkeys(device.transmitters[row].name for row in rows))
            members.append(radio if names == modes.get(radio) else " or ".join(names))
        lines.append(" + ".join(members))
    if not lines:
        return "No two radios transmit simultaneously."
    return f"Only the following transmit simultaneously: {'; '.join(lines)}."
