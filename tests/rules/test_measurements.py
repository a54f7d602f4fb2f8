"""A measurement never makes a device look better than it shows it to be."""

import math

import pytest

from support import TIERED, TIERED_IDS, caution_ids, judge, one, tx

QUIET = tx("2450 MHz", "10 mW", "20 cm")
THREE_WATTS = 3000 / (1600 * math.pi)  # mW/cm2 at 20 cm


@pytest.mark.parametrize("ref", ["fcc-mpe", "icnirp@2020", "au-rps-s1"])
def test_a_reading_that_cannot_pass_alone_still_counts_in_a_sum(ref):
    found = judge(ref, QUIET | {"measured_e_field": "58 V/m"}, QUIET | {"power": "3 W"})
    assert (found.verdict, found.ratio) == ("fail", pytest.approx(58**2 / 3770 + THREE_WATTS))
    assert "measurement-higher" in caution_ids(found.transmitters[0])


def test_of_two_measurements_the_worse_enters_a_sum():
    both = QUIET | {"measured_power_density": "0.9 mW/cm2", "measured_sar": "0.1 W/kg"}
    found = judge("fcc-mpe", both, QUIET | {"power": "3 W"})
    assert found.ratio == pytest.approx(0.9 + THREE_WATTS)


@pytest.mark.parametrize("ref", ["fcc-mpe", "fcc-exemption", "ised-mpe", "ised-exemption"])
def test_a_local_sar_does_not_settle_a_distant_source(ref):
    assert one(ref, **tx("2450 MHz", "1 kW", "1 m", measured_sar="0.5 W/kg")).verdict != "pass"
    assert one(ref, **tx("2450 MHz", "1 mW", "1 m", measured_sar="5 W/kg")).verdict == "fail"


@pytest.mark.parametrize(
    ("ref", "power"), [("fcc-kdb447498", "9 mW"), ("ised-exemption@6", "3 mW")]
)
def test_an_estimated_sar_gives_way_to_a_measured_one(ref, power):
    measured = tx("2450 MHz", "2 mW", "5 mm", measured_sar="1.5 W/kg")
    assert judge(ref, measured, tx("2450 MHz", power, "5 mm")).verdict == "inconclusive"


def test_under_the_kdb_a_sum_with_sar_is_not_yet_a_failure():
    measured = tx("2450 MHz", "99 mW", "5 mm", measured_sar="1.5 W/kg")
    found = judge("fcc-kdb447498", measured, QUIET | {"power": "3 W"})
    assert (found.verdict, found.ratio) == ("inconclusive", pytest.approx(1.5 / 1.6 + THREE_WATTS))


def test_above_6_ghz_only_a_power_density_stands_alone_in_the_near_field():
    source = {"frequency": "6.5 GHz", "distance": "1 mm"}
    assert one("eu-1999-519", **source, measured_h_field="0.01 A/m").verdict == "inconclusive"
    assert one("eu-1999-519", **source, measured_power_density="1 W/m2").verdict == "pass"


def test_sar_is_scaled_where_both_powers_are_given_and_else_flagged():
    source = tx("2450 MHz", "18 dBm", "5 mm", measured_sar="1 W/kg")
    assert caution_ids(one("fcc-exemption", **source, tune_up="2 dB")) == {"measured-as-given"}
    found = one("fcc-exemption", **source, max_power="20 dBm")
    assert (found.ratio, found.cautions) == (pytest.approx(10**0.2 / 1.6), ())


@pytest.mark.parametrize(("rules", "tier"), TIERED, ids=TIERED_IDS)
def test_an_implant_never_passes_by_its_far_field(rules, tier):
    found = one(rules, tier, **tx("2450 MHz", "2 mW", "1 m", body_part="implant"))
    assert found.verdict == "inconclusive"


def test_the_low_power_exclusion_does_not_pass_over_a_workers_reading():
    found = one("eu-low-power", "occupational", **QUIET, measured_power_density="500 W/m2")
    assert (found.verdict, "eu-2013-35" in found.reason) == ("inconclusive", True)
