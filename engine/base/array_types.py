"""The types of the NumPy arrays that hold one value for each row.

A NumPy scalar may stand for a column that has the same value in every row. It has the methods of an
array with no dimensions, so it has the same type here; `same_in_every_row` makes one.
"""

from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]  # NaN where a value is not known
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]  # positions in another array, or numbers that identify something
Truths = NDArray[np.int8]  # FALSE, UNKNOWN or TRUE
Codes = NDArray[np.int8]  # a small number, such as a verdict's rank or the position of a route
Bits = NDArray[np.unsignedinteger[Any]]  # a set in each row, such as its cautions
Values = NDArray[Any]  # where the kind depends on a rule, as the result of a formula does

Scalar = TypeVar("Scalar", bound=np.generic)


def same_in_every_row(value: Scalar) -> NDArray[Scalar]:
    """Return a scalar with the type of a column."""
    return cast(NDArray[Scalar], value)
