"""Reads whole devices as columns, from a file of any kind and size."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from ..judging.device_batch import DeviceBatch
from ..model.device import Device, name_at
from ..model.grouping import Membership
from ..model.keys import Key
from ..reading.options import DELIMITED, ReadOptions
from ..reading.recognise.positions import POSITION
from ..reading.streams import has_polars, require_polars
from .loading import read_devices
from .request import Request

_LARGE_TABLE_BYTES = 100_000


class NamedDevices(NamedTuple):
    """A batch of devices with their names, and with what their file says about the rules."""

    names: Sequence[str]  # by device
    row_names: Sequence[str]
    fleet: DeviceBatch
    keys: Sequence[Key]  # those that the file gives
    rulesets: Sequence[str]
    tier: str | None
    notes: Sequence[str]  # how the file was read, and the warnings about it


def read_device_batches(
    path: Path, options: ReadOptions, request: Request
) -> Iterator[NamedDevices]:
    """Yield the devices of a file: many at a time from a large table, and otherwise one by one."""
    suffix = path.suffix.lower()
    is_large = suffix in DELIMITED and path.is_file() and path.stat().st_size > _LARGE_TABLE_BYTES
    if suffix == ".parquet" or (is_large and has_polars()):
        yield from _read_large_table(path, options, request)
        return
    for device in read_devices(path, options, request):
        yield _batch_of_one(device)


def _batch_of_one(device: Device) -> NamedDevices:
    members = Membership.of(device.everything_on_air)
    device_by_group = np.zeros(members.size, np.intp)
    device_by_row = np.zeros(len(device.transmitters), np.intp)
    notes = [str(entry) for entry in device.reading]
    notes += [doubt.message for doubt in device.doubts]
    return NamedDevices(
        names=[device.name],
        row_names=[transmitter.label for transmitter in device.transmitters],
        fleet=DeviceBatch(device.columns, members, device_by_group, device_by_row),
        keys=[key for name, key in device.vocabulary.inputs.items() if name in device.columns],
        rulesets=device.rulesets,
        tier=device.tier,
        notes=notes,
    )


def _read_large_table(path: Path, options: ReadOptions, request: Request) -> Iterator[NamedDevices]:
    require_polars()
    from ..base.spool import Spool, scratch_folder
    from ..reading.streams.partitions import Partitions
    from ..reading.streams.reader import Parts
    from .batch_input import device_batch_of, open_batch

    reader = open_batch(path, options, request)
    with scratch_folder(None) as scratch:

        def store_by_device(parts: Parts) -> Partitions:
            partitions = Partitions(reader, Spool(scratch))
            for part, _ in parts:
                partitions.put(part)
            return partitions

        notes = [str(entry) for entry in reader.layout.account]
        partitions = reader.read(store_by_device)
        notes += reader.notes
        keys = reader.layout.given
        rulesets = reader.layout.stated("ruleset")[:1]
        for partition in partitions.drain():
            frame = partition.frame
            row_names = frame["name"].fill_null("").to_list()
            if POSITION in frame:
                row_names = list(map(name_at, row_names, frame[POSITION]))
            warnings = [message for _, message in reader.doubts]
            yield NamedDevices(
                names=frame["device"].unique(maintain_order=True).to_list(),
                row_names=row_names,
                fleet=device_batch_of(partition),
                keys=keys,
                rulesets=rulesets,
                tier=reader.required.get("tier"),
                notes=notes + warnings,
            )
    if reader.problems:
        raise InputError(*reader.problems)
