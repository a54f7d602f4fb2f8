"""The inputs and results in a report's text are found, and told from the values of a rule."""

import pytest
from made_reports import EXCLUSION_RULE, evaluated, market_ratio, reviewed, wrong


@pytest.mark.parametrize(
    "lines",
    [
        ["Frequency: 2437 MHz", "Output power: 20 dBm", "Antenna gain: 3 dBi", "Distance: 20 cm",
         "Power density: 0.0397 mW/cm2", "Limit: 1.0 mW/cm2"],
        ["f = 2437 MHz, P = 100 mW, G = 3 dBi = 10^(3/10) = 1.995, R = 20 cm",
         "S = (100 * 1.995) / (4 * 3.14 * 20^2) = 0.0397 mW/cm2"],
        ["At 2437 MHz, an output power of 20 dBm into an antenna gain of 3 dBi gives a power "
         "density of 0.0397 mW/cm2 at 20 cm."],
    ],
    ids=["labels", "equation", "sentence"],
)  # fmt: skip
def test_a_result_is_read_from_text_without_a_table(cli, any_report, lines):
    found = reviewed(cli, any_report(*lines))
    assert "power_density" in [claim["value"] for claim in found["claims"]]
    assert (wrong(found), found["verdict"]) == ([], "pass")
    assert market_ratio(found) == pytest.approx(0.0397, abs=1e-4)
    slipped = any_report(*(line.replace("0.0397", "0.00397") for line in lines))
    assert cli("review", slipped).code == 1


def test_a_limit_that_looks_like_a_result_is_no_transmitter(cli, text_report):
    """500 mW into 4.5 dBi at 20 cm is 0.2803 mW/cm2, against 902.75 / 1500."""
    path = text_report(
        "The output power is 500 mW at 902.75 MHz, and the antenna gain is 4.5 dBi.",
        "There the rule allows: 0.6018 mW/cm2",
        "S = 0.6018 mW/cm2",
        "At a distance of 20 cm the power density is 0.2803 mW/cm2.",
    )
    found = evaluated(cli, path)
    assert (found["verdict"], market_ratio(found)) == ("pass", pytest.approx(0.4658, abs=1e-3))


def test_a_safe_distance_is_no_separation_distance(cli, text_report):
    path = text_report(
        "Frequency: 5800 MHz",
        "S = Power density (1 mW/cm2)",
        "P = Power input to antenna (1000 mW)",
        "G = Antenna gain (40 numeric)",
        "R = (1000 * 40 / 12.57)^0.5 = 56.42 cm",
    )
    found = reviewed(cli, path)
    assert ("min_distance", True) in [(c["value"], c["agrees"]) for c in found["claims"]]
    assert [question["key"] for question in evaluated(cli, path)["questions"]] == ["distance"]


def test_the_reach_of_a_rule_is_not_the_distance_of_the_device(cli, text_report):
    rule = "For test separation distances  50 mm, the thresholds follow from the formula."
    found = evaluated(
        cli, text_report(EXCLUSION_RULE, rule, "Frequency: 2412 MHz", "Output power: 30 mW")
    )
    assert "distance" in [question["key"] for question in found["questions"]]
