"""The keys for power, tolerance, loss, duty cycle and gain combine into one EIRP."""

import pytest

from support import one, transmitter_with


@pytest.mark.parametrize(
    ("keys", "eirp"),
    [
        ({"power": "20dBm"}, 100),
        ({"power": "−10 dBW"}, 100),
        ({"power": "0,1 Watts"}, 100),
        ({"power": "1,0E+05 µW"}, 100),
        ({"power": "100 mw"}, 100),
        ({"power": "1 000 mW"}, 1000),
        ({"power": "1,000.0 mW"}, 1000),
        ({"power": None, "power_dbm": 20}, 100),
        ({"power_dbm": 20}, 100),
        ({"power": "19+/-1 dBm"}, 100),
        ({"power": "19 dBm ± 1 dB", "tune_up": "1 dB"}, 100),
        ({"power": "100 mW ± 20 %"}, 120),
        ({"power": "5±0.5 W"}, 5500),
        ({"power": "100 mW (20 dBm)"}, 100),
        ({"tune_up": "20 %"}, 120),
        ({"tune_up": "+/- 10dB"}, 1000),
        ({"cable_loss": "10 dB"}, 10),
        ({"duty_cycle": "25 %"}, 25),
        ({"duty_cycle": 0.25}, 25),
        ({"duty_cycle": "1/4"}, 25),
        ({"duty_cycle": "1:2"}, 50),
        ({"gain": "1.58 linear"}, 158),
        ({"gain": "1.995(3dBi)"}, 199.53),
        ({"gain": "0 dBd"}, 164.06),
        ({"gain": ["2 numeric"]}, 200),
        ({"gain": ["1 numeric", "9 numeric"], "mimo": "Correlated"}, 800),
        ({"gain": ["1 numeric", "9 numeric"], "mimo": "uncorrelated"}, 500),
        ({"antennas": 4, "mimo": "correlated"}, 400),
        ({"max_power": "200 mW", "tune_up": "1 dB"}, 200),
        ({"target_power": "100 mW", "power": "110 mW", "tune_up": "20 %"}, 120),
        ({"power": None, "eirp": "1 W", "gain": "10 dBi", "cable_loss": "3 dB"}, 1000),
        ({"power": None, "eirp": "1 W", "tune_up": "10 dB", "duty_cycle": "50 %"}, 5000),
        ({"power": None, "field_strength": "120 dBµV/m", "measured_at": "3 m"}, 300),
    ],
    ids=str,
)
def test_each_way_to_give_power_and_gain_yields_its_eirp(keys, eirp):
    assert one("fcc-mpe", **transmitter_with(**keys)).values["eirp"].value == pytest.approx(
        eirp, rel=1e-4
    )
