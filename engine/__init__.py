"""RF exposure compliance from versioned YAML rules. These names are the public interface."""

from typing import TYPE_CHECKING, Any

from .device import Device
from .errors import InputError
from .evaluating import evaluate
from .evaluation.result import Result
from .loading import load_device
from .rulesets.catalog import load_ruleset
from .rulesets.model import Ruleset

if TYPE_CHECKING:
    from .column_api import ColumnResult, evaluate_columns

__all__ = [
    "ColumnResult",
    "Device",
    "InputError",
    "Result",
    "Ruleset",
    "evaluate",
    "evaluate_columns",
    "load_device",
    "load_ruleset",
]


def __getattr__(name: str) -> Any:
    """The column API brings in the table readers, which one device in YAML does not need."""
    if name not in __all__:
        raise AttributeError(name)
    from . import column_api

    return getattr(column_api, name)
