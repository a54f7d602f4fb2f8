"""The detailed result prints each value in a unit that fits its size."""

from pathlib import Path

from support import EXAMPLES


def test_values_are_printed_in_a_fitting_unit(cli):
    assert "363.9 kW" in cli("evaluate", EXAMPLES / "earth-station.yaml", "--details").out
    Path("big.yaml").write_text(
        "transmitters: [{frequency: 14 GHz, eirp: 92.6 dBm, distance: 1 km}]"
    )
    assert "1.820 MW" in cli("evaluate", "big.yaml", "--details").out
