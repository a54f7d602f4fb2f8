"""RF exposure compliance from versioned YAML rules. These names are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .base.errors import InputError
from .jobs.api import evaluate, review, solve
from .jobs.loading import load_device
from .model.device import Device
from .model.result import Result
from .model.ruleset import Ruleset
from .rulebook.loading import load_ruleset

if TYPE_CHECKING:
    from .audit.record import write_record
    from .audit.replay import replay
    from .jobs.columns import ColumnResult, evaluate_columns
    from .writing.exhibit.saving import write_report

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
    "replay",
    "review",
    "solve",
    "write_record",
    "write_report",
]
# These are imported on first use: they bring in modules that one device in YAML does not need.
_LAZY_MODULES = {
    "ColumnResult": "jobs.columns",
    "evaluate_columns": "jobs.columns",
    "replay": "audit.replay",
    "write_record": "audit.record",
    "write_report": "writing.exhibit.saving",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY_MODULES:
        raise AttributeError(name)
    module = import_module(f".{_LAZY_MODULES[name]}", __name__)
    return getattr(module, name)
