"""RF exposure compliance from versioned YAML rules. These names are the public interface."""

from .devices.loading import load_device
from .devices.model import Device
from .errors import InputError
from .evaluation.device import evaluate
from .evaluation.result import Result
from .rulesets.catalog import load_ruleset
from .rulesets.model import Ruleset

__all__ = ["Device", "InputError", "Result", "Ruleset", "evaluate", "load_device", "load_ruleset"]
