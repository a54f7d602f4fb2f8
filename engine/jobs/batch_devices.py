"""Whole devices as columns, from a file of any kind and size."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from ..judging.device_batch import DeviceBatch
from ..model.device import name_at
from ..model.doubts import with_doubts
from ..model.grouping import Membership
from ..model.keys import Key
from ..reading.options import DELIMITED, ReadOptions
from ..reading.recognise.positions import POSITION
from ..reading.streams import has_polars, require_polars
from .loading import read_devices
from .request import Request

_LARGE_TABLE_BYTES = 100_000


class NamedDevices(NamedTuple):
    names: Sequence[str]  # by device
    row_names: Sequence[str]
    fleet: DeviceBatch
    keys: Sequence[Key]  # those that it gives
    rulesets: Sequence[str]
    tier: str | None
    notes: Sequence[str]


def read_device_batches(
    path: Path, options: ReadOptions, request: Request
) -> Iterator[NamedDevices]:
    suffix = path.suffix.lower()
    is_large = suffix in DELIMITED and path.is_file() and path.stat().st_size > _LARGE_TABLE_BYTES
    if suffix == ".parquet" or (is_large and has_polars()):
        yield from _streamed(path, options, request)
        return
    for device in read_devices(path, options, request):
        members = Membership.of(device.everything_on_air)
        owners = np.zeros(members.size, np.intp)
        notes = [*map(str, device.reading), *(doubt.message for doubt in device.doubts)]
        fleet = DeviceBatch(
            device.columns, members, owners, np.zeros(len(device.transmitters), np.intp)
        )
        names = [item.label for item in device.transmitters]
        keys = [key for name, key in device.vocabulary.inputs.items() if name in device.columns]
        yield NamedDevices([device.name], names, fleet, keys, device.rulesets, device.tier, notes)


def _streamed(path: Path, options: ReadOptions, request: Request) -> Iterator[NamedDevices]:
    require_polars()
    from ..base.spool import Spool, scratch_folder
    from ..reading.streams.partitions import Partitions
    from ..reading.streams.reader import Parts, inputs_of
    from .batch import open_batch

    reader = open_batch(path, options, request)
    with scratch_folder(None) as scratch:

        def store(parts: Parts) -> Partitions:
            partitions = Partitions(reader, Spool(scratch))
            for part, _ in parts:
                partitions.put(part)
            return partitions

        notes = [str(entry) for entry in reader.layout.account]
        partitions = reader.read(store)
        notes += reader.notes
        keys = reader.layout.given
        rulesets = reader.layout.stated("ruleset")[:1]
        tier = reader.required.get("tier")
        for frame, roster, (members, owners, doubts) in partitions.drain():
            fleet = DeviceBatch(
                with_doubts(inputs_of(frame), doubts), members, owners, roster.devices
            )
            names = frame["device"].unique(maintain_order=True).to_list()
            row_names = frame["name"].fill_null("").to_list()
            if POSITION in frame:
                row_names = list(map(name_at, row_names, frame[POSITION]))
            warnings = [message for _, message in reader.doubts]
            yield NamedDevices(names, row_names, fleet, keys, rulesets, tier, notes + warnings)
    if reader.problems:
        raise InputError(*reader.problems)
