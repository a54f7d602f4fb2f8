"""The two quantities that are spelt over several keys.

A power may be a measurement, a target with its tolerance or a maximum. A gain may be a list, or
one gain and a count. This is the only module that names declared keys.
"""

import numpy as np

from ..base.quantities import LISTED, LISTED_ROOT_SUM, LISTED_SUM, PLUS_MINUS
from ..base.spelling import AGREEMENT
from ..formulas.arrays import NAN, is_absent
from .draft import Draft

TARGET, TUNE_UP = "target_power", "tune_up"


def settle_power(draft: Draft) -> None:
    """A tune-up maximum stands for the measured power and the tolerance: it counts once."""
    own, tune_up = draft.columns.pop(PLUS_MINUS, NAN), draft.get(TUNE_UP)
    if not is_absent(own):
        message = "the tune-up tolerance differs from the ± in the power"
        draft.refuse(np.abs(own / tune_up - 1) > AGREEMENT, TUNE_UP, message, "remove one")
        draft.merge(TUNE_UP, own)
    target, maximum = (draft.columns.pop(name, NAN) for name in (TARGET, "max_power"))
    if is_absent(target) and is_absent(maximum):
        return
    factor = np.nan_to_num(draft.get(TUNE_UP), nan=1.0)
    # With a ± of its own, a "maximum" is really the target.
    maximum = np.where(np.isnan(own) | ~np.isnan(target), maximum, maximum * factor)
    message = "the target power with its tolerance is above the maximum power"
    draft.refuse(target * factor > maximum * (1 + AGREEMENT), "max_power", message, "correct one")
    ceiling = np.fmax(maximum, target * factor)
    message = "the measured power is above the maximum tune-up power"
    measured = draft.get("power")
    draft.refuse(measured > ceiling * (1 + AGREEMENT), "power", message, "correct one")
    draft.columns["untuned_power"] = np.where(np.isnan(measured), target, measured)
    draft.columns["power"] = np.fmax(ceiling, measured)
    draft.columns[TUNE_UP] = np.where(np.isnan(ceiling), draft.get(TUNE_UP), 1.0)


def settle_gain(draft: Draft) -> None:
    listed, counted = draft.columns.pop(LISTED, NAN), draft.get("antennas")
    message = "the number of antennas differs from the list of gains"
    draft.refuse(np.abs(listed - counted) > 0, "antennas", message, "correct one")
    antennas, gain = np.fmax(listed, counted), draft.get("gain")
    remedy = "add a key or a column mimo, with correlated or uncorrelated"
    draft.refuse((antennas > 1) & ~draft.has("mimo"), "gain", "several antennas need mimo", remedy)
    if draft.has("mimo").any():
        remedy = "list every antenna, as in [2 dBi, 3 dBi], give 'antennas', or remove mimo"
        alone = draft.has("mimo") & np.isnan(antennas) & ~np.isnan(gain)
        draft.refuse(alone, "mimo", "mimo is given with a single gain", remedy)
    if not is_absent(antennas):
        draft.columns["antennas"] = antennas
        draft.merge("gain_sum", np.fmax(draft.columns.pop(LISTED_SUM, NAN), antennas * gain))
        draft.merge(
            "gain_root_sum",
            np.fmax(draft.columns.pop(LISTED_ROOT_SUM, NAN), antennas * np.sqrt(gain)),
        )
