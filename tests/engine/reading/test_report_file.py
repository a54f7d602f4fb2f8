"""A report goes through all the stages of reading, even if it lacks an input."""

import pytest
from made_reports import HEADER, HOT, WLAN, account_text, evaluated, market_ratio

from rfcomply.engine import evaluate, replay, review


def test_a_missing_frequency_leaves_the_rest_checked(cli, any_report):
    path = any_report(
        "Output power: 20 dBm", "Antenna gain: 3 dBi", "Distance: 20 cm",
        "Power density: 0.0397 mW/cm2", "Limit: 1.0 mW/cm2",
    )  # fmt: skip
    done = cli("review", path, "--format", "json")
    checked = {claim["value"]: claim["checked"] for claim in done.json["claims"]}
    assert (done.code, checked) == (3, {"power_density": True, "limit": False})
    found = evaluated(cli, path)
    assert [question["answer"] for question in found["questions"]] == ['--set "frequency=… MHz"']
    assert found["markets"][0]["owed"] == []
    assert cli("review", path, "--set", "frequency=2437 MHz").code == 0
    answered = evaluated(cli, path, "--set", "frequency=2437 MHz")
    assert (answered["verdict"], "set by the user" in account_text(answered)) == ("pass", True)


def test_every_command_takes_a_report_that_lacks_an_input(cli, text_report):
    path = text_report("Output power: 20 dBm", "Antenna gain: 3 dBi", "Distance: 20 cm")
    assert [cli("report", path, "-o", name).code for name in ("e.md", "e.pdf")] == [3, 3]
    assert cli("evaluate", path, "--record", "r.json").code == 3
    assert replay("r.json").reproduced
    done = cli("init", "d.yaml", "--from", path)
    assert (done.code, 'frequency=… MHz"' in done.err) == (2, True)
    assert cli("init", "d.yaml", "--from", path, "--set", "frequency=2437 MHz").code == 0
    assert market_ratio(evaluated(cli, "d.yaml")) == pytest.approx(0.0397, abs=1e-4)
    assert evaluate(path, set={"frequency": "900 MHz"}).verdict == "pass"


def test_no_message_tells_the_holder_of_a_report_to_edit_it(cli, text_report):
    header = [*HEADER[:5], "Duty (%)", "Power (mW)"]
    path = text_report([header, [*HOT[:5], "1", "10"]], "Note: 2x2 MIMO is supported.")
    found = evaluated(cli, path)
    messages = " ".join(item["message"] for item in found["cautions"]).lower()
    assert len(found["questions"]) == 3
    assert not any(words in messages for words in ("column of", "add a", "write", "correct one"))


def test_the_python_functions_take_a_report(text_report):
    path = text_report([HEADER, WLAN])
    assert [(claim.checked, claim.agrees) for claim in review(path).claims] == [(True, True)] * 2
