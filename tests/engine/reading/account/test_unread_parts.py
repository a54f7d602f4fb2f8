"""A table or a row of a report that was not read stops a pass."""

import pytest
from made_reports import HEADER, HOT, RESULTS, WLAN, account_text, evaluated


@pytest.mark.parametrize(
    "parts",
    [
        [RESULTS, " ".join(["BT+EDR", *HOT[1:]])],
        [[HEADER[:4], ["LTE B41", "2593", "38", "3"]], "Results", [HEADER, WLAN]],
        [RESULTS, "More", [HOT[:-1]]],
        [RESULTS, "More", [["HF", "7", "10", "12", "20", "30", "40"]]],
        [RESULTS, "Design validation unit", [HEADER[:5], HOT[:5]]],
        [
            RESULTS,
            "SAR after system check",
            [["Freq. (MHz)", "Target power (dBm)", "SAR 1g (W/kg)"], ["1880", "23", "2.1"]],
        ],
        [[HEADER[:4], ["A", "915", "40", "0"], ["B", "915", "10", "0"]], "Results", [HEADER, WLAN]],
        [
            RESULTS,
            "SAR after system check",
            [["Freq. (MHz)", "Measured SAR 1g (W/kg)"], ["1880", "2.1"]],
        ],
        [[HEADER[:4], WLAN[:4], HOT[:4]], "Results", [HEADER, WLAN]],
        ["The field was measured at 3 m.", [row[:4] + row[5:] for row in RESULTS]],
    ],
    ids=[
        "unruled",
        "stronger",
        "headless",
        "rising",
        "powers-of-a-check",
        "target-power",
        "first-of-two",
        "check",
        "power-alone",
        "test-site",
    ],
)
def test_what_is_not_read_stops_a_pass(cli, ruled_report, parts):
    assert cli("evaluate", ruled_report(*parts)).code == 3


def test_an_unknown_header_over_a_failing_table_stops_the_pass(cli, any_report):
    unknown = [["Item", "Alpha", "Beta", "Gamma"], ["X", "777", "33.1", "1.58"]]
    path = any_report([HEADER, WLAN], "Further results", unknown)
    found = evaluated(cli, path)
    (question,) = found["questions"]
    assert (found["verdict"], question["key"], found["markets"][0]["owed"]) == (
        "inconclusive",
        "checked",
        [],
    )
    flag, value = question["answer"].split()
    checked = evaluated(cli, path, flag, value.strip('"'))
    assert (checked["verdict"], "checked by the user" in account_text(checked)) == ("pass", True)
    assert evaluated(cli, path, "--set", "checked=000000")["verdict"] == "inconclusive"
