"""Rows get their positions, and a sum is never split by a position that is unclear.

The arithmetic is in made_positions.py.
"""

import json

import pytest
from made_positions import (
    APART,
    CHARGER,
    MAIN,
    SUMMED,
    column_of_positions,
    edges,
    radio,
    sums,
    warnings,
)

from support import MPE


@pytest.mark.parametrize("other", ["tpo", "Edge 1", "lid"])
def test_what_may_be_a_second_name_for_a_position_stops_a_pass(evaluate_content, other):
    done = evaluate_content([MAIN, radio("B", distance={other: "20 cm", "left": "40 cm"})])
    assert (done.code, warnings(done)) == (3, ["position-unclear"])
    assert done.json["questions"]


def test_radios_that_share_no_position_are_named(evaluate_content):
    near = {"distance": "20 cm"}
    done = evaluate_content(
        [radio("A", position="top", **near), radio("B", position="left", **near)]
    )
    assert (done.code, sums(done), warnings(done)) == (0, {}, ["position-unclear"])


@pytest.mark.parametrize("cell", ["-", "N/A"])
def test_a_dash_leaves_the_position_out(evaluate_content, cell):
    done = evaluate_content(edges(cell))
    assert (done.code, sums(done)) == (0, {"Left": APART})
    assert "in no sum: Aux at Top" in json.dumps(done.json["reading"])


def test_a_bound_is_the_distance(evaluate_content):
    assert sums(evaluate_content(edges(">40"))) == {"Top": APART, "Left": APART}


def test_an_empty_distance_is_asked_for(evaluate_content):
    done = evaluate_content(edges(""))
    assert done.code == 3
    assert done.json["questions"][0]["answer"].startswith('--set "Aux at Top:distance=')
    done = evaluate_content(edges(""), *MPE, "--set", "Aux at Top:distance=20 cm")
    assert sums(done) == {"Top": SUMMED, "Left": APART}


@pytest.mark.parametrize("header", ["Position", "Location", "Antenna position", "Test position"])
def test_antennas_with_one_row_each_stay_in_one_sum(evaluate_content, header):
    cells = [("Main", "Left", 20), ("Aux", "Right", 20)]
    done = evaluate_content(column_of_positions(header, cells=cells))
    assert (done.code, sums(done)) == (1, {None: SUMMED})


@pytest.mark.parametrize("second", [20, 21])
def test_one_mode_from_two_places_stays_in_one_sum(evaluate_content, second):
    cells = [("Wi-Fi", "Front", 20), ("Wi-Fi", "Rear", second)]
    assert evaluate_content(column_of_positions("Position", "Mode", cells)).code == 1


def test_the_user_may_say_that_a_column_holds_positions(evaluate_content):
    table = column_of_positions("Position", cells=[("Main", "Left", 20), ("Aux", "Right", 20)])
    assert sums(evaluate_content(table, *MPE, "--column", "Position=position")) == {}


def test_the_battery_levels_of_a_charger_are_not_summed(evaluate_content):
    lines = ["Mode,Test position,Frequency (kHz),Distance (cm),E (V/m),H (A/m)"]
    for level in (1, 50, 99):
        lines += [f"{level}% battery,{side},127,20,2,0.6" for side in "AB"]
    done = evaluate_content("\n".join(lines), *CHARGER)
    assert (done.code, sums(done)) == (0, {})
