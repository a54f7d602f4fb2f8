"""What a review says about each reported value, and about the report as a whole."""

from typing import Any, NamedTuple

from ..base.errors import Place
from ..base.units import Quantity


class Finding(NamedTuple):
    """The comparison of one reported value with the computed one."""

    transmitter: str | None  # None for the device's total
    value: str  # the value's name
    claimed: str
    computed: Quantity | None  # in the claim's unit
    agrees: bool
    unsafe: bool | None = None  # whether the reported value understates the exposure
    verdict_changes: bool | None = None  # whether it would give another verdict
    cause: str | None = None  # the likely error, or why the value is not checked
    place: Place | None = None
    checked: bool = True
    position: str | None = None

    @property
    def is_wrong(self) -> bool:
        return self.checked and not self.agrees

    def unchecked(self, reason: str) -> "Finding":
        """Return the finding as one that calls the value neither right nor wrong."""
        return self._replace(
            computed=None,
            agrees=False,
            unsafe=None,
            verdict_changes=None,
            cause=reason,
            checked=False,
        )

    def to_dict(self) -> dict[str, Any]:
        content = self._asdict()
        del content["place"]
        if self.position is None:
            del content["position"]
        if self.computed is not None:
            content["computed"] = self.computed._asdict()
        return content | _place_json(self.place)


class Remark(NamedTuple):
    """Something other than a wrong value that a reviewer would point out."""

    id: str
    transmitter: str
    message: str
    place: Place | None

    def to_dict(self) -> dict[str, Any]:
        content = {"id": self.id, "transmitter": self.transmitter, "message": self.message}
        return content | _place_json(self.place)


def _place_json(place: Place | None) -> dict[str, Any]:
    """Return the JSON fields for a place on a page of a document. Other places have none."""
    if place is None or not place.page:
        return {}
    # A line of text is in no row.
    return {"page": place.page, "row": place.row or None, "place": place.cell}
