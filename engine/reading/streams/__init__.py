"""Tables of any length, a part at a time, through Polars."""

from importlib.util import find_spec

from ...base.errors import InputError, Problem


def has_polars() -> bool:
    return find_spec("polars") is not None


def require_polars() -> None:
    if not has_polars():
        remedy = "install the extra rfcomply[batch]: in the checkout, pip install '.[batch]'"
        raise InputError(Problem("large tables need Polars, which is not installed", remedy))
