"""Reads the number in a reported value, and says how closely it must match the computed one."""

import math

import numpy as np

from ..base.errors import BadValueError, suggest
from ..base.typed_numbers import AGREEMENT, Notation, TypedQuantity, normalise, read_forms
from ..base.units import UNITS, Quantity, base_unit, to_base
from ..formulas.arrays import NAN
from ..judging.route_values import RATIO
from ..model.device import Claim, Device
from ..model.ruleset import Ruleset
from ..reading.columns.table_columns import FIELD_AGREEMENT
from ..reading.recognise.vocabulary import without_footnotes
from .bindings import value_bindings

RowClaim = tuple[int | None, Claim]  # with no row, it is a total of the device

_MAX_CLAIM_LENGTH = 200
_UNREADABLE_REMEDY = 'write one number, or leave the column out with --column "Header=ignore"'


def in_base_unit(quantity: Quantity) -> float:
    return float(to_base(quantity.value, quantity.unit))


def read_claim(ruleset: Ruleset, device: Device, claim: Claim) -> TypedQuantity:
    """Return the number and the unit of a reported value, or raise `BadValueError`."""
    dimension = _dimension_of(ruleset, claim)
    if claim.unit and UNITS[claim.unit].dimension != dimension:
        remedy = 'say what the column is, as in --column "Header=claimed.threshold"'
        raise BadValueError(f"{claim.unit} is not a unit of {claim.value}", remedy)
    notation = Notation(device.decimal_marks).of(claim.text)
    try:
        text = normalise(without_footnotes(claim.text[:_MAX_CLAIM_LENGTH]))
        reported = read_forms(text, dimension, claim.unit, notation)[0]
    except BadValueError as error:
        raise BadValueError(error.message, error.remedy or _UNREADABLE_REMEDY) from None

    unit = reported.unit or claim.unit or ""
    needs_unit = dimension != "number" or bool(ruleset.value_units.get(claim.value))
    if needs_unit and not unit:
        usual_unit = ruleset.value_units.get(claim.value, base_unit(dimension))
        raise BadValueError(f"{claim.value} needs a unit", f"write {reported} {usual_unit}")
    reported = reported._replace(unit=unit)
    if not math.isfinite(reported.at(1)):
        raise BadValueError("this is not a usable number", "write the value as it is reported")
    return reported


def _dimension_of(ruleset: Ruleset, claim: Claim) -> str:
    """Return the dimension of a reported value. Refuse a name that the rules do not know."""
    dimensions = {}
    for name, declared in ruleset.vocabulary.values.items():
        if declared.dimension:
            dimensions[name] = declared.dimension
    for name, unit in ruleset.value_units.items():
        dimensions[name] = UNITS[unit].dimension
    dimensions[RATIO] = "number"
    if claim.value in dimensions:
        return dimensions[claim.value]
    if claim.value in ruleset.vocabulary.values:  # It is declared, and may have any dimension
        return UNITS[claim.unit or ""].dimension
    message = f"'{claim.value}' is not the name of a value"
    raise BadValueError(message, suggest(claim.value, dimensions))


def tolerance_for(ruleset: Ruleset, device: Device, row: int | None, name: str) -> float:
    """Return the fraction by which a reported value may differ from the computed one.

    It is larger for a value that depends on a power which was given as a field strength.
    """
    dependencies = ruleset.behind(value_bindings(ruleset, name))
    for key in ruleset.vocabulary.with_role("source"):
        if key.dimension == "electric field" and (name == RATIO or key.input in dependencies):
            column = device.columns.get(key.input, NAN)
            fields = np.broadcast_to(column, len(device.transmitters))
            relevant_fields = fields if row is None else fields[row]
            if np.isfinite(relevant_fields).any():
                return FIELD_AGREEMENT
    return AGREEMENT
