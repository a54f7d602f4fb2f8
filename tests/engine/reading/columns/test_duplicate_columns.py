"""A quantity that is given twice must agree with itself."""

from made_reports import HEADER, WLAN, evaluated, reviewed, wrong


def test_two_columns_of_power_that_disagree_are_a_finding(cli, ruled_report):
    path = ruled_report([[*HEADER, "Power (mW)"], [*WLAN, "10.0"]])
    found = reviewed(cli, path)
    assert (wrong(found), found["verdict"]) == ([("802.11b", "input")], "inconclusive")
    (question,) = evaluated(cli, path)["questions"]
    assert question["answer"] == '--set "power=… dBm"'
    assert cli("evaluate", path, "--set", "power=20 dBm").code == 0
