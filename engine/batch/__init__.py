"""Tables of any length, a part at a time. Only this package imports Polars."""

from importlib.util import find_spec

from ..errors import InputError, Problem


def is_available() -> bool:
    return find_spec("polars") is not None


def require_polars() -> None:
    if not is_available():
        remedy = "install the extra rfcomply[batch]: in the checkout, pip install '.[batch]'"
        raise InputError(Problem("large tables need Polars, which is not installed", remedy))
