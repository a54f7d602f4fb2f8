import pytest

from rfcomply.engine import InputError
from support import device, device_of, one, refusal

BASE = {"frequency": "2450 MHz", "power": "100 mW", "gain": "0 dBi", "distance": "20 cm"}


def changed(**keys):
    return {key: value for key, value in (BASE | keys).items() if value is not None}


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
def test_ways_to_give_power(keys, eirp):
    assert one("fcc-mpe", **changed(**keys)).values["eirp"].value == pytest.approx(eirp, rel=1e-4)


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
def test_ranges_and_bands(text, span):
    assert one("fcc-mpe", **changed(frequency=text)).frequency_range == span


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
def test_refusals(keys, message):
    assert message in refusal(device, changed(**keys))


def test_the_file_settles_its_own_comma():
    for gain, megahertz in (("0.5 dBi", 24110), ("0,5 dBi", 24.11)):
        found = one("fcc-mpe", **changed(frequency="24,110 MHz", gain=gain))
        assert found.values["frequency"].value == megahertz


def test_an_error_quotes_and_underlines_its_source():
    assert refusal(device_of, "transmitters:\n  - frequency: 1 GHz\n    power: 20\n") == (
        "device.yaml:3:12: power needs a unit\n"
        "  3 |     power: 20\n"
        "    |            ^^ write 20 dBm or 20 mW"
    )


def test_all_errors_come_at_once_and_none_twice():
    text = """\
distance: 5
simultaneous: [[a, c]]
transmitters:
  - {name: a, frequency: 1 GHz, power: 1 W, power: 2 W}
  - {name: a, frequncy: 1 GHz, power: -1 W}
"""
    with pytest.raises(InputError) as caught:
        device_of(text)
    assert [problem.place.line for problem in caught.value.problems] == [1, 2, 4, 5, 5, 5]


def test_groups():
    rows = [BASE | {"radio": "r"}, BASE | {"radio": "r"}, BASE]
    assert device(*rows).groups == ({"r": [0, 1], "t2": [2]},)
    assert device(*rows, simultaneous=[]).groups == ()
    assert device(*rows[:2]).groups == ()
    assert device(*rows, simultaneous=[["t1", "t2"]]).groups == ({"t1": [1], "t2": [2]},)
    assert device(*rows, simultaneous=[["t0", "t1", "t2"]]).groups == ({"r": [0, 1], "t2": [2]},)
    assert "modes of the radio" in refusal(device, *rows, simultaneous=[["t0", "t1"]])
    assert "twice" in refusal(device, *rows, simultaneous=[["t2", "t2"]])
    assert "must be a list" in refusal(device, *rows, simultaneous=["r", "t2"])
    assert "names a radio and a transmitter" in refusal(device, BASE | {"radio": "t1"}, BASE)


def test_limits_and_formats():
    assert "limit of 5,000 transmitters" in refusal(device, *[{}] * 5001)
    assert "transmitters is empty" in refusal(device)
    assert "upgrade rfcomply" in refusal(device, BASE, format=2)
