"""Test positions are recognised in headers and cells, however they are spelt.

The arithmetic is in made_positions.py.
"""

import openpyxl
import pytest
from made_positions import (
    APART,
    HEAD,
    SAR_CHANNELS,
    SAR_ROWS,
    SUMMED,
    as_report,
    column_of_positions,
    edges,
    radio,
    rows,
    sums,
    warnings,
)
from pytest import approx

from support import MPE


@pytest.mark.parametrize(
    ("one", "other"),
    [("top", "Top "), ("top", "Top Edge"), ("back", "Rear face"), ("Edge 1", "edge1"),
     ("bottom", "Botom"), ("Side A", "Position A"), ("Left cheek", "left touch")],
)  # fmt: skip
def test_two_spellings_are_one_position(evaluate_content, one, other):
    first = radio("A", distance={one: "20 cm", "right": "40 cm"})
    done = evaluate_content([first, radio("B", distance={other: "20 cm", "right": "40 cm"})])
    assert (done.code, sums(done)[one]) == (1, SUMMED)


def test_a_face_and_an_edge_of_one_transmitter_are_two_positions(evaluate_content):
    main = radio("Main", distance={"bottom face": "20 cm", "bottom edge": "40 cm"})
    aux = radio("Aux", distance={"Bottom Face": "40 cm", "Bottom Edge": "20 cm"})
    assert sums(evaluate_content([main, aux])) == {"bottom face": APART, "bottom edge": APART}


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Top (cm),Left (cm)", ["Top", "Left"]),
        ("Distance to top edge (cm),Distance to left edge (cm)", ["top edge", "left edge"]),
        ("To Edge1 (cm),To Edge2 (cm)", ["Edge1", "Edge2"]),
        ("Antenna to Rear Face (cm),Antenna to Edge 4 (cm)", ["Rear Face", "Edge 4"]),
        ("Side A separation (cm),Side D separation (cm)", ["Side A", "Side D"]),
        ("Bottom of laptop (cm),Keyboard (cm)", ["Bottom of laptop", "Keyboard"]),
        ("Distance to edge (cm),\n,,,Top,Lap", ["Top", "Lap"]),
        ("distance_top_cm,distance_left_cm", ["top", "left"]),
        ("Separation distance (cm),\n,,,Bottom Face,Bottom Edge", ["Bottom Face", "Bottom Edge"]),
        ("Distance from antenna to user (cm),\n,,,Edge 1,Edge 2", ["Edge 1", "Edge 2"]),
        ("Front,Back\n,,,(cm),(cm)", ["Front", "Back"]),
    ],
)
def test_a_table_may_have_a_distance_column_for_each_edge(evaluate_content, header, names):
    done = evaluate_content(f"{HEAD},{header}\nMain,2450,3000,20,40\nAux,2450,3000,40,20\n")
    assert (sums(done), warnings(done)) == (dict.fromkeys(names, APART), [])


def test_the_cells_under_an_edge_may_carry_the_unit(evaluate_content):
    done = evaluate_content(
        f"{HEAD},Top,Left\nMain,2450,3000,20 cm,40 cm\nAux,2450,3000,40 cm,20 cm\n"
    )
    assert sums(done) == {"Top": APART, "Left": APART}


def test_edges_may_run_down_the_side_of_a_workbook(cli):
    book = openpyxl.Workbook()
    for row in (
        ["Antenna", "Main", "Aux"],
        ["Frequency (MHz)", 2450, 2450],
        ["EIRP (mW)", 3000, 3000],
        ["Edge 1 separation distance (cm)", 20, 40],
        ["Edge 2 separation distance (cm)", 40, 20],
    ):
        book.active.append(row)
    book.save("d.xlsx")
    done = cli("evaluate", "d.xlsx", "--format", "json", *MPE)
    assert sums(done) == {"Edge 1": APART, "Edge 2": APART}


@pytest.mark.parametrize("header", ["Position", "Test Position", "Edge", "Location", "position"])
def test_a_table_may_have_a_column_of_positions(evaluate_content, header):
    done = evaluate_content(column_of_positions(header))
    assert rows(done) == [("Main", "Top"), ("Main", "Left"), ("Aux", "Top"), ("Aux", "Left")]
    assert (sums(done), warnings(done)) == ({"Top": APART, "Left": APART}, [])


# 0.9 + 0.5 = 1.4 W/kg and 0.3 + 1.0 = 1.3 W/kg of 1.6; the two highest would be 1.9.
SAR_SUMS = approx({"Back": 1.4 / 1.6, "Top": 1.3 / 1.6})
SAR_COLUMNS = """Mode,Frequency (MHz),Distance (mm),Reported SAR 1g (W/kg),
,,,Back,Top
LTE B4,1732,5,0.9,0.3
802.11b,2437,5,0.5,1.0
"""


@pytest.mark.parametrize("table", [SAR_ROWS, SAR_COLUMNS, SAR_CHANNELS])
def test_sar_is_summed_at_each_position(evaluate_content, table):
    done = evaluate_content(table, "--market", "us")
    assert (done.code, sums(done), warnings(done)) == (0, SAR_SUMS, [])


@pytest.mark.parametrize("table", [SAR_ROWS, SAR_CHANNELS])
def test_sar_is_summed_at_each_position_of_a_report(evaluate_content, table):
    done = evaluate_content(as_report(table), "--market", "us", name="r.md")
    assert (done.code, sums(done)) == (0, SAR_SUMS)


def test_a_report_may_have_a_distance_column_for_each_edge(evaluate_content):
    assert sums(evaluate_content(as_report(edges(40)), name="r.md")) == {
        "Top": APART,
        "Left": APART,
    }
