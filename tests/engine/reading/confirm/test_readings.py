"""Where labels leave a reading open, the reported results choose it or leave a warning."""

import pytest
from made_reports import EXCLUSION_RULE, evaluated, reviewed, wrong


def test_a_value_that_no_result_confirms_gets_a_warning(cli, text_report):
    table = [["Mode", "Frequency (MHz)", "Power (dBm)"], ["802.11b", "2437", "20"]]
    found = evaluated(cli, text_report("Antenna gain: 3 dBi", "Distance: 20 cm", table))
    assert [caution["id"] for caution in found["cautions"]] == ["taken-from-text"]


def test_an_exclusion_table_without_units_is_read_by_its_results(cli, any_report):
    """3 dBm is 1.995 mW; over 5 mm and times sqrt(2.48) that is 0.628."""
    header = ["Mode", "Frequency", "Tune-up power", "Max tune-up", "Result", "1-g SAR"]
    rows = [header, ["GFSK", "2480", "2±1", "3", "0.628", "3.0"]]
    found = reviewed(cli, any_report(EXCLUSION_RULE, "Separation distance: 5 mm", rows))
    assert (wrong(found), len(found["claims"]), found["verdict"]) == ([], 2, "pass")


def test_a_measured_maximum_is_told_from_the_top_of_the_tune_up_range(cli, text_report):
    """-4 dBm is 0.40 mW; over 5 mm and times sqrt(2.441) that is 0.125."""
    header = ["Mode", "Max Power (dBm)", "Tune-up Power (dBm)", "Max Power (mW)"]
    header += ["Frequency (MHz)", "Distance (mm)", "Result", "Limit"]
    rows = [header, ["EDR", "-5.1", "-5±1", "0.40", "2441", "5", "0.125", "3.0"]]
    assert wrong(reviewed(cli, text_report(EXCLUSION_RULE, rows))) == []


@pytest.mark.parametrize("header", ["Result", "Calculated value", "Calc. Thresholds"])
def test_a_bare_result_in_mm_is_an_exclusion_value(cli, ruled_report, header):
    """2.51 mW at the floor of 5 mm and 2.48 GHz: 0.502 x 1.575 = 0.791."""
    headers = ["Mode", "Frequency (MHz)", "Power (mW)", "Distance (mm)", header, "Limit"]
    rows = [["A", "2480", "2.51", "<5", "0.791", "3.0"], ["B", "2480", "2.51", "5", "0.391", "3.0"]]
    found = reviewed(cli, ruled_report([headers, *rows]))
    assert (len(found["claims"]), wrong(found)) == (4, [("B", "exclusion_value")])
