"""Applies a sheet's rules for one cell to a whole column, of a long file or of an array."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ...base.array_types import Indices, Mask
from ..account.notes import REMARK, UNKNOWN
from ..assemble.simultaneous import SIMULTANEOUS
from ..assemble.table import TableLayout
from ..columns.cells import Heading
from ..columns.table_columns import WEIGHED
from ..recognise.cell_syntax import BAND, LABEL
from ..recognise.headers import CLAIMED, Headers
from ..recognise.shapes import is_blank

DISTINCT_CELLS = 120  # a sheet settles the role of a column by fewer of its first distinct cells
MOST_WEIGHED = 1000  # distinct cells of a column that are weighed one by one
_INFERRED_RADIO = Heading("inferred", "radio")


def without_inferred_radios(layout: TableLayout) -> TableLayout:
    """Forget the radios that were inferred from a sample: they say nothing of the other rows.

    A row without a stated radio is then summed with all others, which is the safe side.
    """
    rows = []
    for row in layout.rows:
        cells = dict(row.cells)
        cells.pop(_INFERRED_RADIO, None)
        rows.append(replace(row, cells=cells))
    account = [entry for entry in layout.account if not entry.text.startswith("taken as one radio")]
    return replace(layout, rows=rows, account=account)


def empty_test(heading: Heading, known: Headers) -> Callable[[str], bool]:
    """Return what tells an empty cell in a column. Under Simultaneous, a dash means "alone"."""
    if heading.key == SIMULTANEOUS:
        return "".__eq__
    return partial(is_blank, key=known.inputs.get(heading.key))


def takes_plain_numbers(heading: Heading, known: Headers) -> bool:
    """Tell whether a number in a column is just that. Under "Band (GHz)", 2.4 names a band."""
    key = known.inputs.get(heading.key)
    if heading.key in WEIGHED or heading.part in (BAND, LABEL):
        return False
    return not (key and key.words)


def role_depends_on_cells(heading: Heading, known: Headers) -> bool:
    """Tell whether later cells could change how a header is read. A key's own name is certain."""
    is_quantity = heading.key in known.inputs or heading.key.startswith(CLAIMED)
    return is_quantity and not heading.label.lower().startswith(heading.key)


def ditto_sources(heading: Heading, is_ditto: Mask, is_empty: Mask) -> tuple[Indices, Indices]:
    """Return the row whose cell each row takes, and the faulty rows: marks with nothing above."""
    has_nothing_above = is_ditto & np.append(True, is_empty[:-1])
    rows = np.arange(len(is_ditto))
    sources = np.maximum.accumulate(np.where(is_ditto & ~has_nothing_above, 0, rows))
    if heading.key in (REMARK, UNKNOWN, "ignore"):
        return sources, rows[:0]
    return sources, rows[has_nothing_above]
