"""Opens a table of many devices, and turns its rows into what the evaluator takes."""

from pathlib import Path

from ..judging.device_batch import DeviceBatch
from ..model.doubts import with_doubts
from ..reading.assemble.table import TableLayout
from ..reading.options import ReadOptions
from ..reading.streams.partitions import Partition
from ..reading.streams.parts import PartReader
from ..reading.streams.reader import BatchReader, inputs_of
from ..reading.streams.sources import open_source
from ..reading.streams.whole import WholeReader
from ..rulebook.locations import defaults
from .loading import peak_radiated_power
from .request import Request


def open_batch(
    path: Path, options: ReadOptions, request: Request, distance: float | None = None
) -> BatchReader:
    """Return a reader for a table of any length. `distance`, in cm, replaces that of every row.

    The table's ruleset and tier must be the same in every row, unless the request overrides them.
    """
    likely_vocabulary = request.likely_vocabulary()
    source = open_source(path, options, likely_vocabulary)
    layout = source if isinstance(source, TableLayout) else source.layout
    stated_rulesets = layout.stated("ruleset")[:1]
    vocabulary = request.vocabulary(stated_rulesets)
    if vocabulary is not likely_vocabulary:
        source = open_source(path, options, vocabulary)

    reader: BatchReader
    if isinstance(source, TableLayout):
        reader = WholeReader(source, distance, peak_radiated_power)
    else:
        reader = PartReader(source, distance, peak_radiated_power)
    if not request.names_rules:
        _require_same_in_every_row(reader, "ruleset")
    if not request.gives_every_tier(stated_rulesets):
        _require_same_in_every_row(reader, "tier")
    return reader


def _require_same_in_every_row(reader: BatchReader, key: str) -> None:
    if reader.layout.has(key):
        stated = reader.layout.stated(key)
        reader.required[key] = stated[0] if stated else defaults()[key]


def device_batch_of(partition: Partition) -> DeviceBatch:
    frame, row_index, groups = partition
    columns = with_doubts(inputs_of(frame), groups.doubts)
    return DeviceBatch(columns, groups.members, groups.owners, row_index.devices)
