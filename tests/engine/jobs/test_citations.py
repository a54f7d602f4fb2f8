"""A report is judged by the rules that it cites, unless the user names others."""

import pytest
from made_reports import RESULTS, evaluated, market_ratio, reviewed, wrong

from support import MPE


def test_the_cited_rules_decide_unless_the_user_names_others(cli, ruled_report):
    path = ruled_report("Evaluated to RSS-102 Issue 6.", RESULTS)
    assert [market["id"] for market in evaluated(cli, path)["markets"]] == ["ca"]
    assert evaluated(cli, path, *MPE)["evaluations"][0]["ruleset"]["id"] == "fcc-mpe"
    path = ruled_report("Evaluated to KDB 447498 and RSS-102 Issue 6.", RESULTS)
    assert [market["id"] for market in evaluated(cli, path)["markets"]] == ["us", "ca"]


def test_a_european_report_is_held_to_its_own_rules(cli, any_report):
    """100 mW into 3 dBi at 0.2 m: sqrt(30 x 0.1995) / 0.2 = 12.23 V/m."""
    header = ["Mode", "Frequency\n(MHz)", "Power\n(dBm)", "Gain\n(dBi)", "E\n(V/m)", "Limit\n(V/m)"]
    rows = [header, ["802.11b", "2437", "20", "3", "12.23", "61"]]
    found = reviewed(cli, any_report("Standard: EN 62311", "Distance: 0.2 m", rows))
    assert (wrong(found), found["markets"][0]["id"], len(found["claims"])) == ([], "eu", 2)
    rows = [["Mode", "Frequency\n(MHz)", "EIRP\n(mW)", "Limit\n(mW)"], ["BLE", "2440", "12", "20"]]
    found = reviewed(cli, any_report("Standard: EN 62479", rows))
    assert (wrong(found), found["verdict"], market_ratio(found)) == ([], "pass", pytest.approx(0.6))
