"""The text under each key becomes a checked number, or is refused with the reason."""

import pytest

from support import device, one, refusal, transmitter_with


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("2412-2462MHz", (2412, 2462)),
        ("2412MHz~2462MHz", (2412, 2462)),
        ("2.412GHz ~ 2.462GHz", (2412, 2462)),
        ("2402 to 2480 MHz", (2402, 2480)),
        ("900 MHz – 2.4G", (900, 2400)),
        ("LTE B12", (699, 716)),
        ("lte band 12", (699, 716)),
        ("PCS 1900", (1850, 1910)),
        ("WiFi 2.4G", (2412, 2484)),
        ("5G NR n78", (3300, 3800)),
    ],
)
def test_a_frequency_may_be_a_range_or_the_name_of_a_band(text, span):
    assert one("fcc-mpe", **transmitter_with(frequency=text)).frequency_range == span


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"power": 20}, "write 20 dBm or 20 mW"),
        ({"gain": 20}, "gain needs a unit"),
        ({"tune_up": 1}, "tune_up needs a unit"),
        ({"power": "20 dB"}, "could be dBm or dBW"),
        ({"power": "1 MW"}, "milliwatts or megawatts"),
        ({"power": "20 MHz"}, "not a unit of power"),
        ({"power": "-5 W"}, "must be above zero"),
        ({"power": "nan mW"}, "not a number"),
        ({"power": "1e999 W"}, "not a usable number"),
        ({"power": "9999 dBm"}, "not a usable number"),
        ({"power": "10³ mW"}, "not a number"),
        ({"power": "100±1 mW ± 2"}, "not a number"),
        ({"power": None}, "power is missing"),
        ({"power_dbm": 30}, "they disagree"),
        ({"power": None, "power_dbm": "3 mW"}, "is in dBm, but this is in mW"),
        ({"power": "19±1 dBm", "tune_up": "2 dB"}, "differs from the ±"),
        ({"max_power": "50 mW"}, "above the maximum"),
        ({"eirp": "1 W"}, "with another power"),
        ({"power": None, "field_strength": "1 V/m"}, "needs measured_at"),
        ({"gain": "2.5(3dBi)", "gain_dbi": 9}, "they disagree"),
        ({"gain": "9.95(3dBi)"}, "not the same gain"),
        ({"gain": ["1 dBi", "2 dBi"]}, "'mimo' must be given"),
        ({"mimo": "correlated"}, "single gain"),
        ({"duty_cycle": "101 %"}, "at most 100 %"),
        ({"duty_cycle": 25}, "at most 100 %"),
        ({"duty_cycle": "1/0"}, "at most 100 %"),
        ({"duty_cycle": 0}, "above 0"),
        ({"tune_up": "-1 dB"}, "zero or more"),
        ({"cable_loss": "-1 dB"}, "zero or more"),
        ({"distance": "-1 cm"}, "zero or more"),
        ({"frequency": None}, "frequency is missing"),
        ({"frequency": "0 MHz"}, "from 1 Hz"),
        ({"frequency": "2480-2402 MHz"}, "runs backwards"),
        ({"frequency": "24,110 MHz"}, "could be 24110 or 24.110"),
        ({"frequency": "24,110 MHz"}, "could be"),
        ({"frequency": "5G"}, "mobile generation"),
        ({"frequency": "LTE B99"}, "not a frequency or a known band"),
        ({"body_part": "arm"}, "is not a valid body_part"),
        ({"dutycycle": 1}, "did you mean 'duty_cycle'"),
        ({"power": {"value": 1}}, "must be a single value"),
    ],
    ids=str,
)
def test_a_bad_or_contradictory_value_is_refused(keys, message):
    assert message in refusal(device, transmitter_with(**keys))


def test_the_other_numbers_of_a_file_decide_what_a_comma_means():
    for gain, megahertz in (("0.5 dBi", 24110), ("0,5 dBi", 24.11)):
        found = one("fcc-mpe", **transmitter_with(frequency="24,110 MHz", gain=gain))
        assert found.values["frequency"].value == megahertz
