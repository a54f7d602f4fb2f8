"""RF exposure compliance from versioned YAML rules. These names are the public interface."""

from .column_api import ColumnResult, evaluate_columns
from .device import Device
from .errors import InputError
from .evaluating import evaluate
from .evaluation.result import Result
from .loading import load_device
from .rulesets.catalog import load_ruleset
from .rulesets.model import Ruleset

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
