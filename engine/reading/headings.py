"""Keys that carry their unit, such as `power_dbm`."""

from ..base.errors import BadValueError
from ..model.fields import FIELDS, WORD_KEYS
from .cells import Heading


def key_heading(label: str) -> Heading | None:
    """None for a key that is no quantity or word of a transmitter."""
    if label in FIELDS or label in WORD_KEYS:
        return Heading(label, str(label))
    for key in sorted(FIELDS, key=len, reverse=True):
        if label.startswith(f"{key}_"):
            try:
                return Heading(label, key, FIELDS[key].read_unit(label[len(key) + 1 :]))
            except BadValueError as error:
                remedy = f"write '{key}', or add a unit to it: {error.remedy}"
                raise BadValueError(f"unknown key '{label}': {error.message}", remedy) from None
    return None
