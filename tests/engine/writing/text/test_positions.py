"""The printed result says at which positions a test is required."""

import csv
import io

from made_positions import LAPTOP


def test_the_laptop_requires_sar_at_one_edge(cli):
    # At 6 mm the threshold at 2462 MHz is 3060 (0.6 / 20)^1.9033 = 3.87 mW, and 13 dBm is 19.95 mW.
    owed = cli("evaluate", LAPTOP, "--format", "json").json["markets"][0]["owed"]
    found = [(item["transmitter"], item["position"], item["test"]) for item in owed]
    assert found == [("Wi-Fi 2.4 GHz", "top", "sar"), ("Wi-Fi 5 GHz", "top", "sar")]
    assert "required (5.160)" in cli("evaluate", LAPTOP).words
    table = csv.DictReader(io.StringIO(cli("evaluate", LAPTOP, "--format", "csv").out))
    assert [row["position"] for row in table if row["owed"]] == ["top", "top"]
