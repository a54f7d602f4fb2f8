"""Dishes, radars, amateur and broadcast stations agree with arithmetic on OET Bulletin 65."""

import csv
import math
from pathlib import Path

import pytest

from rfcomply.engine import evaluate
from support import MPE, TIERED, TIERED_IDS, caution_ids, device, one, refusal, tx

WAVELENGTH = 0.299792458 / 14.25  # m
GAIN = 10**4.32
EFFICIENCY = GAIN * (WAVELENGTH / (math.pi * 1.2)) ** 2
NEAR_END, FAR_START = 1.2**2 / 4 / WAVELENGTH, 0.6 * 1.2**2 / WAVELENGTH
ARRL = tx(
    "14.2 MHz",
    "100 W",
    "2 m",
    "8 dBi",
    reflection="ground",
    emission="ssb",
    transmit_time="5 min",
    receive_time="5 min",
)


def dish(watts, metres, **keys):
    return tx("14.25 GHz", f"{watts} W", f"{metres} m", "43.2 dBi", diameter="1.2 m") | keys


def near_field(watts, efficiency=EFFICIENCY):
    """In mW/cm2."""
    return 16 * efficiency * watts / (math.pi * 1.2**2) / 10


@pytest.mark.parametrize(
    ("metres", "density"),
    [
        (0.5, 4 * 20 / (math.pi * 0.6**2) / 10),
        (10, near_field(20)),
        (30, near_field(20) * NEAR_END / 30),
        (100, 20 * GAIN / (4 * math.pi * 100**2) / 10),
    ],
)
def test_each_region_has_its_formula(metres, density):
    assert one("fcc-mpe", **dish(20, metres)).ratio == pytest.approx(density)


@pytest.mark.parametrize(("rules", "tier"), TIERED, ids=TIERED_IDS)
def test_no_ruleset_passes_a_gain_that_the_dish_cannot_have(rules, tier):
    for gain in ("4.32 dBi", "36 dBi", "46 dBi"):
        assert one(rules, tier, **dish(0.001, 1000, gain=gain)).verdict != "pass"


def test_a_whip_is_no_dish():
    whip = tx("146 MHz", "50 W", "50 cm", "3 dBi", diameter="6 m")
    result = evaluate(device(whip))
    assert result.verdict == "fail"
    far_off = evaluate(device(whip | {"distance": "50 m"}))
    assert far_off.verdict == "inconclusive"
    assert "dish-gain" in far_off.evaluations[0].transmitters[0].reason


@pytest.mark.parametrize(("stated", "taken"), [("0.5", EFFICIENCY), ("80 %", 0.8)])
def test_the_larger_efficiency_is_taken(stated, taken):
    found = one("fcc-mpe", **dish(20, 10, efficiency=stated))
    assert found.ratio == pytest.approx(near_field(20, taken))


@pytest.mark.parametrize(
    ("watts", "metres"),
    [
        (10.25, math.sqrt(10.25 * GAIN / (4 * math.pi * 10))),  # over only just past the step
        (8, near_field(8) * NEAR_END),
        (4, 1.2),  # only the surface is over
        (2, 0),
    ],
)
def test_the_safe_distance_of_a_dish_lies_beyond_every_region_over_the_limit(watts, metres):
    found = one("fcc-mpe", **dish(watts, 100))
    assert found.values["min_distance"].to("m") == pytest.approx(metres)


def test_a_point_inside_the_step_passes_and_is_no_safe_distance():
    inside, outside = (one("fcc-mpe", **dish(10.25, FAR_START + step)) for step in (-0.01, 0.01))
    assert (inside.verdict, outside.verdict) == ("pass", "fail")
    assert inside.values["min_distance"].to("m") > FAR_START


@pytest.mark.parametrize(
    ("watts", "regions"),
    [
        (0.01, set()),
        (1, {"subreflector"}),
        (4, {"subreflector", "surface"}),
        (8, {"subreflector", "surface", "beam"}),
        (12, {"subreflector", "surface", "beam", "ground"}),
    ],
)
def test_a_nearer_region_over_its_limit_is_a_caution(watts, regions):
    found = one("fcc-mpe", **dish(watts, 100, subreflector_diameter="12 cm"))
    assert (found.verdict, caution_ids(found)) == ("pass", {f"dish-{name}" for name in regions})


def test_review_names_the_slips_of_dishes(cli):
    Path("dish.yaml").write_text(
        "transmitters:\n- {frequency: 14.25 GHz, power: 20 W, gain: 43.2 dBi, diameter: 1.2 m,\n"
        "   distance: 100 m, claimed: {far_field_start: 4.107 m, surface_density: 3.537 mW/cm2}}"
    )
    start, surface = cli("review", "dish.yaml", "--format", "json").json["claims"]
    assert "wavelength ten times too long" in start["cause"]
    assert (surface["cause"], surface["unsafe"]) == ("2P/A in place of 4P/A", True)


RADAR = tx("9375 MHz", "40 kW", "20 m", "30 dBi", pulse_width="1.5 us", pulse_rate="400 Hz")


def test_a_radar_is_averaged_over_its_pulses():
    found = one("fcc-mpe", **RADAR)
    assert found.ratio == pytest.approx(24e3 / (4 * math.pi * 20**2) / 10)
    assert caution_ids(found) == set()


def test_a_duty_cycle_beside_pulses_does_not_count_twice():
    assert one("fcc-mpe", **RADAR, duty_cycle="0.06 %").values["power"].to("W") == pytest.approx(24)


@pytest.mark.parametrize("ref", ["eu-1999-519", "icnirp@1998"])
def test_a_pulse_is_held_to_a_thousand_times_the_level(ref):
    assert one(ref, **RADAR).ratio == pytest.approx(40e6 / (4 * math.pi * 20**2) / 10_000)


def test_a_pulse_width_needs_its_rate():
    assert "needs pulse_rate" in refusal(device, tx("9 GHz", "1 kW", "9 m", pulse_width="1 us"))


def test_an_average_power_is_not_averaged_again(cli):
    Path("radar.csv").write_text(
        "Frequency (MHz),Average power (W),Gain (dBi),Distance (m),Pulse width (us),PRF (Hz)\n"
        "9375,24,30,5,1.5,400\n"
    )
    assert cli("evaluate", "radar.csv", *MPE).code == 3


def test_both_tiers_are_shown_side_by_side_in_the_unit_typed(cli):
    rows = "\n".join(f"  {key}: {text}" for key, text in ARRL.items())
    Path("ham.yaml").write_text(f"ruleset: fcc-amateur\ntransmitters:\n- name: a\n{rows}")
    both = ("evaluate", "ham.yaml", "--tier", "all")
    assert "min. distance 1.2 m 0.6928 m" in cli(*both, "--details").words
    assert "Minimum distance 1.2 m 0.6928 m" in cli(*both).words
    in_feet = cli("evaluate", "ham.yaml", "--tier", "all", "--distance", "3 ft", "--details")
    assert (in_feet.code, "min. distance 3.937 ft 2.273 ft" in in_feet.words) == (1, True)


def test_each_tier_of_a_market_gets_a_verdict():
    result = evaluate(device(tx("2450 MHz", "10 W", "20 cm")), tier="all")
    assert [(m.tier, m.verdict) for m in result.markets] == [
        ("general", "fail"),
        ("occupational", "pass"),
    ]


def test_only_an_amateur_gets_credit_for_how_it_is_used():
    found = one("fcc-mpe", **ARRL)
    assert found.values["power"].to("W") == pytest.approx(100)
    assert "key-unused" in caution_ids(found)
    assert one("fcc-amateur", **ARRL | {"frequency": "13.56 MHz"}).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("name", "span"),
    [("80 m", (3.5, 4)), ("20 meters", (14, 14.35)), ("70cm", (420, 450)), ("1.25 m", (219, 225))],
)
def test_an_amateur_band_may_be_given_by_its_wavelength(name, span):
    assert one("fcc-amateur", **ARRL | {"frequency": name}).frequency_range == span


def test_a_capital_m_is_no_wavelength():
    assert "not a unit of frequency" in refusal(device, ARRL | {"frequency": "10M"})


def test_an_amateurs_worksheet_is_read(cli):
    Path("ham.csv").write_text(
        'Band,Mode,PEP (W),"Feedline loss, negative dB",Transmit/receive duty cycle,'
        "Gain (dBi),Distance (ft)\n10 m,FT8,100,-3.0103,0.5,0,20\n"
    )
    done = cli("evaluate", "ham.csv", "--ruleset", "fcc-amateur", "--format", "json")
    (found,) = done.json["evaluations"][0]["transmitters"]
    assert found["values"]["power"]["value"] == pytest.approx(50_000)
    assert found["values"]["frequency"]["value"] == pytest.approx(29.7)


def test_the_relative_field_is_squared():
    keys = {"frequency": "98 MHz", "erp": "91 kW", "reflection": "ground", "relative_field": "0.1"}
    found = one("fcc-mpe", **keys, distance="112 m")
    assert found.ratio == pytest.approx(33.41 * 91e3 * 0.1**2 / 112**2 / 200, rel=1e-3)
    close = one("fcc-mpe", **tx("2450 MHz", "1 W", "5 cm", relative_field="0.01"))
    assert close.verdict == "inconclusive"


def test_only_a_batch_with_dishes_has_their_columns(cli):
    for more, cell in ((",Diameter (m)", ",1.2"), ("", "")):
        Path("in.csv").write_text(
            f"Frequency (GHz),Power (W),Gain (dBi),Distance (m){more}\n14.25,20,43.2,10{cell}\n"
        )
        cli("batch", "in.csv", "-o", "out.csv", *MPE)
        (row,) = csv.DictReader(Path("out.csv").read_text().splitlines())
        assert ("near_field_density (mW/cm2)" in row) == bool(more)


@pytest.mark.parametrize("market", ["us", "ca", "eu", "au", "jp", "kr", "cn", "in"])
def test_a_sar_without_a_distance_says_nothing_of_a_strong_source(market):
    keys = {"frequency": "2450 MHz", "gain": "0 dBi", "measured_sar": "0.1 W/kg"}
    assert evaluate(device(keys | {"power": "100 W"}), market=market).verdict == "inconclusive"
    weak = evaluate(device(keys | {"power": "1 W"}), market=market)
    assert "no-distance" in caution_ids(weak.shown[0].transmitters[0])


def test_a_distance_outlasts_reading_the_device_again():
    """It is read again once rules with more keys are chosen."""
    moved = device(ARRL).at_distance(500.0, "5 m")
    assert evaluate(moved, "fcc-amateur").shown[0].ratio == pytest.approx(1.2**2 / 25, rel=1e-3)


@pytest.mark.parametrize("text", ["1.2-1.8 m", "1.2/1.8 m", "< 1.8 m"])
def test_neither_of_two_diameters_is_the_safe_one(text):
    assert "diameter" in refusal(device, dish(10, 10, diameter=text))


def test_the_smaller_feed_is_the_worse():
    found = one("fcc-mpe", **dish(0.1, 1, subreflector_diameter="5-30 cm"))
    assert found.ratio == pytest.approx(16 * 100 / (math.pi * 5**2))


@pytest.mark.parametrize("rate", ["0.0001 Hz", "24 rpm"])
def test_slow_pulses_earn_no_average(rate):
    assert "1 Hz or more" in refusal(device, RADAR | {"pulse_rate": rate})


def test_a_duty_cycle_does_not_undercut_a_mode():
    keys = tx("28 MHz", "100 W", "2 m", emission="fm", duty_cycle="20 %")
    assert one("fcc-amateur", **keys).values["power"].to("W") == pytest.approx(100)


@pytest.mark.parametrize(
    "keys",
    [
        {"frequency": "146 MHz", "eirp": "50 W", "diameter": "1 m", "distance": "20 m"},
        dish(2, 100, subreflector_diameter="5 m"),
        dish(50, 100, gain="3 dBi"),
    ],
)
def test_what_is_no_dish_has_no_pass_and_no_safe_distance(keys):
    found = one("fcc-mpe", **keys)
    assert (found.verdict, "min_distance" in found.values) == ("inconclusive", False)


def test_what_was_not_evaluated_of_a_dish_is_said():
    bare = {"frequency": "14.25 GHz", "eirp": "40 dBW", "diameter": "1.2 m", "distance": "100 m"}
    assert "dish-power" in caution_ids(one("fcc-mpe", **bare))
    assert "dish-feed" in caution_ids(one("fcc-mpe", **dish(2, 0.01)))
