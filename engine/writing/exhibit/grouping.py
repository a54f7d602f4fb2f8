"""States what the sums of an exhibit assume: which rows are one radio, and which are summed."""

from ...model.device import Device, Group
from ..text.summary import MOST_NAMES, joined_with_and


def grouping_text(device: Device) -> str:
    """Return the grouping as sentences, or nothing for a device of one transmitter."""
    if len({transmitter.name for transmitter in device.transmitters}) == 1:
        return ""
    modes_by_radio = _modes_by_radio(device)
    sentences = []
    for radio, modes in modes_by_radio.items():
        if len(modes) > 1:
            names = ", ".join(modes) if len(modes) <= MOST_NAMES else f"{len(modes)} rows"
            sentences.append(f"{radio} transmits in one mode at a time ({names}).")
    if len(modes_by_radio) > 1:
        sentences.append(_simultaneous_sentence(device, modes_by_radio))
    if device.positions and device.simultaneous:
        sentences.append("Each position has its own total exposure ratio.")
    return " ".join(sentences)


def _modes_by_radio(device: Device) -> dict[str, list[str]]:
    modes_by_radio: dict[str, list[str]] = {}
    for transmitter in device.transmitters:
        modes = modes_by_radio.setdefault(transmitter.radio or transmitter.name, [])
        if transmitter.name not in modes:
            modes.append(transmitter.name)
    return modes_by_radio


def _simultaneous_sentence(device: Device, modes_by_radio: dict[str, list[str]]) -> str:
    if not device.simultaneous:
        return "No two radios transmit simultaneously."
    for group in device.simultaneous:
        has_every_row = sum(map(len, group.values())) == len(device.transmitters)
        if has_every_row:
            radios = joined_with_and(list(group)) if len(group) == 2 else f"All {len(group)} radios"
            return f"{radios} may transmit simultaneously."
    groups = [_group_text(device, group, modes_by_radio) for group in device.simultaneous]
    return f"Only the following transmit simultaneously: {'; '.join(groups)}."


def _group_text(device: Device, group: Group, modes_by_radio: dict[str, list[str]]) -> str:
    """Name each radio of a group, or its modes if only some of them are in the group."""
    members = []
    for radio, rows in group.items():
        modes = list(dict.fromkeys(device.transmitters[row].name for row in rows))
        members.append(radio if modes == modes_by_radio.get(radio) else " or ".join(modes))
    return " + ".join(members)
