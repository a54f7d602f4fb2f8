"""`init` writes a device file that can be evaluated, for the markets that are asked for."""

import pytest


@pytest.mark.parametrize("name", ["device.yaml", "device.json"])
def test_init_writes_a_device_that_passes_and_overwrites_nothing(cli, name):
    assert cli("init", name).code == 0
    assert cli("evaluate", name).code == 0
    assert "already exists" in cli("init", name).err
    assert cli("init", name, "--force").code == 0


@pytest.mark.parametrize("name", ["d.yaml", "d.csv", "d.xlsx"])
def test_init_starts_from_a_market(cli, name):
    cli("init", name, "--market", "ca,eu")
    assert [m["id"] for m in cli("evaluate", name, "--format", "json").json["markets"]] == [
        "ca",
        "eu",
    ]
