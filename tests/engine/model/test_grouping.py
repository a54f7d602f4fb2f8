"""Rows are grouped by their radio, and each position has its own sums.

The arithmetic is in made_positions.py.
"""

from made_positions import APART, AUX, MAIN, SUMMED, radio, rows, sums, warnings

from support import PLAIN_TRANSMITTER, device, refusal


def test_each_position_has_its_own_sum(evaluate_content):
    done = evaluate_content([MAIN, AUX])
    assert rows(done) == [("Main", "top"), ("Main", "left"), ("Aux", "top"), ("Aux", "left")]
    assert (done.code, sums(done), warnings(done)) == (0, {"top": APART, "left": APART}, [])


def test_a_row_without_a_position_is_at_every_position(evaluate_content):
    done = evaluate_content([MAIN, radio("LTE", distance="20 cm")])
    assert (done.code, sums(done)) == (1, {"top": SUMMED, "left": APART})


def test_a_group_names_a_transmitter_at_all_its_positions(evaluate_content):
    third = radio("LTE", distance="20 cm")
    done = evaluate_content([MAIN, AUX, third], simultaneous=[["Main", "Aux"], ["LTE"]])
    assert sums(done) == {"top": APART, "left": APART}


def test_groups_follow_the_radios_and_the_simultaneous_key():
    rows = [
        PLAIN_TRANSMITTER | {"radio": "r"},
        PLAIN_TRANSMITTER | {"radio": "r"},
        PLAIN_TRANSMITTER,
    ]
    assert device(*rows).groups == ({"r": [0, 1], "t2": [2]},)
    assert device(*rows, simultaneous=[]).groups == ()
    assert device(*rows[:2]).groups == ()
    assert device(*rows, simultaneous=[["t1", "t2"]]).groups == ({"t1": [1], "t2": [2]},)
    assert device(*rows, simultaneous=[["t0", "t1", "t2"]]).groups == ({"r": [0, 1], "t2": [2]},)
    assert "modes of the radio" in refusal(device, *rows, simultaneous=[["t0", "t1"]])
    assert "twice" in refusal(device, *rows, simultaneous=[["t2", "t2"]])
    assert "must be a list" in refusal(device, *rows, simultaneous=["r", "t2"])
    assert "names a radio and a transmitter" in refusal(
        device, PLAIN_TRANSMITTER | {"radio": "t1"}, PLAIN_TRANSMITTER
    )
