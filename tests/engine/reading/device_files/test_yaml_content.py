"""`init --from` writes a device file with the same results as the file that it read."""

import pytest
from made_positions import SAR_CHANNELS, edges, rows, sums
from made_reports import RESULTS, reviewed, wrong
from pytest import approx


def test_a_device_file_is_written_from_a_report(cli, ruled_report):
    assert cli("init", "d.yaml", "--from", ruled_report(RESULTS)).code == 0
    (found,) = cli("evaluate", "d.yaml", "--format", "json").json["evaluations"]
    assert found["ratio"] == pytest.approx(0.0397 + 0.0792 / (824 / 1500), abs=1e-4)
    assert wrong(reviewed(cli, "d.yaml")) == []


@pytest.mark.parametrize("table", [edges(40), edges("-"), SAR_CHANNELS])
def test_init_keeps_the_positions(cli, evaluate_content, table):
    before = evaluate_content(table, "--market", "us")
    assert cli("init", "new.yaml", "--from", "d.csv").code == 0
    after = cli("evaluate", "new.yaml", "--format", "json")
    assert (rows(after), sums(after)) == (rows(before), approx(sums(before)))
