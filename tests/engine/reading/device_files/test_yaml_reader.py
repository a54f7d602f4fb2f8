"""A bad device file is refused with all of its errors, each at its place."""

import pytest

from rfcomply.engine import InputError
from support import PLAIN_TRANSMITTER, device, device_of, refusal


def test_an_error_quotes_and_underlines_its_source():
    assert refusal(device_of, "transmitters:\n  - frequency: 1 GHz\n    power: 20\n") == (
        "device.yaml:3:12: power needs a unit\n"
        "  3 |     power: 20\n"
        "    |            ^^ write 20 dBm or 20 mW"
    )


def test_all_errors_come_at_once_and_none_twice():
    text = """\
distance: 5
simultaneous: [[a, c]]
transmitters:
  - {name: a, frequency: 1 GHz, power: 1 W, power: 2 W}
  - {name: a, frequncy: 1 GHz, power: -1 W}
"""
    with pytest.raises(InputError) as caught:
        device_of(text)
    assert [problem.place.line for problem in caught.value.problems] == [1, 2, 4, 5, 5, 5]


def test_too_many_transmitters_none_or_a_newer_format_are_refused():
    assert "limit of 5,000 transmitters" in refusal(device, *[{}] * 5001)
    assert "transmitters is empty" in refusal(device)
    assert "upgrade rfcomply" in refusal(device, PLAIN_TRANSMITTER, format=2)
