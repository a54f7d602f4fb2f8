"""The tables and rows of transmitters are told from the others in a report."""

import pytest
from made_reports import (
    HEADER,
    HOT,
    LIMITS,
    LTE,
    NEW_PAGE,
    RESULTS,
    REVISIONS,
    TWIN,
    WLAN,
    evaluated,
    reviewed,
    write_pdf,
    wrong,
)
from reportlab.platypus import Table

from support import MPE


def test_the_results_are_found_among_other_tables(cli, ruled_report):
    slipped = [*LTE[:5], "0.0079", LTE[6]]
    path = ruled_report(REVISIONS, "Limits", LIMITS, NEW_PAGE, "Results", [HEADER, WLAN, slipped])
    found = reviewed(cli, path)
    assert (len(found["claims"]), wrong(found)) == (4, [("LTE Band 5", "power_density")])
    done = cli("review", path, "--format", "markdown")
    assert (done.code, "page 2" in done.out, "0.0079" in done.out) == (1, True, True)
    assert "read as power in dBm" in done.err


@pytest.mark.parametrize(
    "rest",
    [
        [NEW_PAGE, "Table 3: MPE results (continued)", [HOT]],
        [[HEADER, ["A", *TWIN]], "Simultaneous transmission", [HEADER, ["A", *TWIN], ["A", *TWIN]]],
        ["Note: see the next page.", NEW_PAGE, [HOT]],
        ["LTE results. Measurement uncertainty is not taken into account.", [HEADER, HOT]],
        ["More", [["LTE", "2600", "40", "0", "20", "2", "1"]]],
        ["More", [["Module", "777", "40", "6", "20", "2", "1"]]],
        [[HEADER, ["A", *TWIN]], "Simultaneous transmission", [HEADER, ["B", *TWIN]]],
    ],
    ids=["caption", "twins", "note", "uncertainty", "whole", "named-as-a-header", "twin"],
)
def test_no_later_row_is_dropped(cli, ruled_report, rest):
    assert cli("evaluate", ruled_report(RESULTS, *rest)).code == 1


def test_whole_numbers_with_a_verdict_are_a_row(cli, ruled_report):
    """46 dBm of EIRP at 20 cm is 7.92 mW/cm2."""
    header = ["Mode", "Gain (dBi)", "Distance (cm)", "Power (dBm)", "Frequency (MHz)", "Result"]
    first = [header, ["WLAN", "3", "20", "21", "2437", "Pass"]]
    path = ruled_report(first, "Continued", [["LTE", "6", "20", "40", "777", "Pass"]])
    assert cli("evaluate", path).code == 1


def test_a_row_of_channels_is_no_transmitter(cli, ruled_report):
    powers = [["Channel", *["1", "6", "11"] * 2], ["802.11b", *["19.5"] * 6]]
    assert cli("evaluate", ruled_report(RESULTS, "Conducted power (dBm)", powers)).code == 0


def test_a_table_of_thresholds_is_no_transmitter(cli, ruled_report):
    axis = [
        ["MHz", "5", "10", "15", "20", "25", "30"],
        ["150", "39", "77", "116", "155", "194", "232"],
    ]
    assert cli("evaluate", ruled_report(RESULTS, "Thresholds", axis)).code == 0


def test_a_sar_table_may_name_its_liquid(cli, ruled_report):
    header = ["Position", "Freq. (MHz)", "Liquid temp (C)", "Reported SAR 1g (W/kg)"]
    assert cli("evaluate", ruled_report([header, ["Body", "1880", "22", "1.92"]])).code == 1


def test_a_lower_header_may_start_with_a_figure(cli, tmp_path):
    rows = [
        ["Position", "Freq. (MHz)", "SAR (W/kg)", ""],
        ["", "", "1 g SAR", "10 g SAR"],
        ["Body", "1880", "1.92", "1.1"],
    ]
    spans = [("SPAN", (0, 0), (0, 1)), ("SPAN", (1, 0), (1, 1)), ("SPAN", (2, 0), (3, 0))]
    write_pdf(
        path := tmp_path / "a.pdf",
        [Table(rows, style=[("GRID", (0, 0), (-1, -1), 1, "black"), *spans])],
    )
    done = cli("evaluate", path, *MPE, "--format", "json")
    assert done.json["evaluations"][0]["ratio"] == pytest.approx(1.92 / 1.6)


def test_a_range_may_be_spread_over_three_columns(cli, any_report):
    header = ["Mode", "Frequency range\n(MHz)", "", "", *HEADER[2:]]
    rows = [header, ["802.11b", "2412", "~", "2462", *WLAN[2:]]]
    (transmitter,) = evaluated(cli, any_report(rows))["evaluations"][0]["transmitters"]
    assert transmitter["frequency_range"] == {"low": 2412, "high": 2462, "unit": "MHz"}
