"""RF exposure compliance from versioned YAML rules. These names are the public interface."""

from typing import TYPE_CHECKING, Any

from .base.errors import InputError
from .jobs.evaluate import evaluate
from .jobs.loading import load_device
from .model.device import Device
from .model.result import Result
from .model.ruleset import Ruleset
from .rulebook.loading import load_ruleset

if TYPE_CHECKING:
    from .jobs.columns import ColumnResult, evaluate_columns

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
    from .jobs import columns

    return getattr(columns, name)
