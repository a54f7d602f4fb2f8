"""`evaluate_columns` judges transmitters that a program holds as arrays."""

import numpy as np
import pytest

from rfcomply.engine import evaluate_columns
from support import UNIT_RATIO, refusal

pytestmark = pytest.mark.usefixtures("small_parts")


def test_columns_may_be_arrays_or_single_values():
    table = {
        "frequency_mhz": np.array([900, 2450, 0.1]),
        "EIRP (dBm)": [0, 50, 0],
        "distance": "20 cm",
    }
    found = evaluate_columns(table, "fcc-mpe", values=["limit"])
    assert found["verdict"].tolist() == ["pass", "fail", "inconclusive"]
    np.testing.assert_allclose(found["ratio"], [UNIT_RATIO / 0.6, UNIT_RATIO * 1e5, np.nan])
    assert (list(found), found.units) == (
        ["verdict", "route", "ratio", "limit"],
        {"limit": "mW/cm2"},
    )


def test_a_record_array_is_a_table_and_a_list_of_rows_is_not():
    fields = [(name, float) for name in ("frequency_mhz", "eirp_mw", "distance_cm")]
    records = np.array([(2450, 1, 20)], fields)
    assert evaluate_columns(records, values="limit")["limit"].tolist() == [1]
    assert "not a table of columns" in refusal(evaluate_columns, [{"frequency_mhz": 1}])


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"eirp_mw": [1, np.nan]}, "row 1: power is missing"),
        ({"eirp_mw": [1, -1]}, "row 1, 'eirp_mw': eirp must be above zero"),
        ({"eirp": [1, 1]}, "no unit"),
        ({"eirp_mw": 1, "device": "d", "name": "a"}, "row 1: 'a' is the name of two"),
        (
            {"eirp_mw": 1, "device": "d", "name": ["a", "b"], "radio": [None, "a"]},
            "row 0: 'a' names a radio",
        ),
        ({"eirp_mw": [1, 1, 1]}, "differ in shape"),
    ],
)
def test_bad_columns_are_refused(columns, message):
    assert message in refusal(evaluate_columns, {"frequency_mhz": [1, 2]} | columns)


def test_among_many_unknown_distances_the_lowest_is_weighed():
    clearance = np.append(np.linspace(20, 30, 2000), 2)
    table = {"frequency_mhz": 2450, "eirp_mw": 1000, "distance_cm": 20, "Wall (cm)": clearance}
    assert evaluate_columns(table)["verdict"][-2:].tolist() == ["pass", "inconclusive"]
