"""Only the transmitters that keep a sum from passing are sent for a test."""

from rfcomply.engine import evaluate
from support import device, tx


def test_measurements_at_two_positions_are_not_added_to_choose_a_test(evaluate_content):
    # 1.55 / 1.6 + 2 / 2.717 is over 1 at each position, and only the second term can be lowered.
    lte = {"name": "LTE", "frequency": "1732 MHz", "measured_sar_1g": "1.55 W/kg"}
    tag = {"name": "BLE", "frequency": "2480 MHz", "power": "2 mW", "gain": "0 dBi"}
    transmitters = [lte | {"position": "back"}, lte | {"position": "top"}, tag]
    done = evaluate_content(transmitters, "--market", "us", distance="5 mm")
    assert [(o["transmitter"], o["test"]) for o in done.json["markets"][0]["owed"]] == [
        ("BLE", "sar")
    ]


def test_only_the_sources_that_keep_a_sum_from_passing_are_sent_for_a_test():
    """Against 20 mW they are 0.9, 0.15 and 0.005, so the first alone must be measured."""
    sources = [tx("2450 MHz", power, "5 mm") for power in ("18 mW", "3 mW", "0.1 mW")]
    (market,) = evaluate(device(*sources), market="eu").markets
    assert [(item.transmitter, item.test) for item in market.owed] == [("t0", "sar")]
    (market,) = evaluate(device(sources[0], sources[0]), market="eu").markets
    assert [item.transmitter for item in market.owed] == ["t0", "t1"]
