"""A device file may give a distance for each position.

The arithmetic is in made_positions.py.
"""

import pytest
from made_positions import FAR, MAIN, radio, sums
from pytest import approx


def test_the_distances_of_the_device_hold_for_each_transmitter(evaluate_content):
    done = evaluate_content(
        [radio("A"), radio("B", position="Left edge")], distance=MAIN["distance"]
    )
    assert sums(done) == {"left": approx(2 * FAR, rel=1e-4)}


@pytest.mark.parametrize(
    ("transmitters", "message"),
    [
        ([MAIN, radio("Main", distance="20 cm")], "two transmitters"),
        ([MAIN, radio("Main", distance="20 cm", position="Top")], "two transmitters"),
        ([MAIN, radio("Main", distance="1 m", position="back", radio="R")], "another radio"),
        ([MAIN | {"position": "top"}], "keep one"),
        ([radio("A", distance={})], "no position is given"),
        ([radio("A", distance={"top": "5"})], "unit"),
        ([MAIN | {"measured_sar": "1 W/kg"}], "one position only"),
    ],
)
def test_conflicting_or_incomplete_positions_are_refused(evaluate_content, transmitters, message):
    done = evaluate_content(transmitters)
    assert done.code == 2
    assert message in " ".join(done.err.split())
