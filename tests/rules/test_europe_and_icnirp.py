"""The European and ICNIRP levels apply to averages, peaks and sums as their texts say."""

import math

import pytest

from support import caution_ids, judge, one, tx

LEVELS = ["eu-1999-519", "icnirp@1998", "icnirp@2020", "au-rps-s1"]


def with_field(frequency, volts, **keys):
    """A source whose plane wave has this field at 1 km while it transmits."""
    return tx(frequency, f"{volts**2 / 377 * 4 * math.pi * 1e6} W", "1 km", **keys)


@pytest.mark.parametrize("ref", LEVELS)
def test_the_printed_power_density_governs_alone_and_in_a_sum(ref):
    source = tx("2450 MHz", f"{4 * math.pi * 4.95} W", "1 m")
    found = judge(ref, source, source)
    assert found.transmitters[0].ratio == pytest.approx(0.495)
    assert (found.verdict, found.ratio) == ("pass", pytest.approx(0.99))


@pytest.mark.parametrize(
    ("ref", "tier", "peak"),
    [
        ("eu-1999-519", "general", 87),
        ("eu-2013-35", "occupational", 170),
        ("icnirp@2020", "general", 83),
        ("icnirp@1998", "occupational", 610),
    ],
)
def test_a_duty_cycle_does_not_lower_a_peak(ref, tier, peak):
    found = one(ref, tier, **with_field("0.5 MHz", peak * 1.1, duty_cycle="1 %"))
    assert (found.verdict, found.ratio) == ("fail", pytest.approx(1.21))


def test_stimulation_adds_up_as_field_strength():
    source = with_field("0.5 MHz", 87 * 0.6)
    found = judge("eu-1999-519", source, source)
    assert (found.verdict, found.ratio) == ("fail", pytest.approx(1.2))
    totals = {total.name: total.ratio for total in found.groups[0].sums}
    assert totals["heating, E"] == pytest.approx(2 * 0.36 * 0.5)


def test_a_pulse_is_held_to_a_thousand_times_the_level():
    source = tx("3 GHz", f"{4 * math.pi * 20_000} W", "1 m", duty_cycle="0.01 %")
    assert one("eu-1999-519", **source).ratio == pytest.approx(2)


def test_icnirp_2020_keeps_whole_body_and_local_sums():
    source = tx("3 GHz", f"{4 * math.pi} W", "1 m")
    totals = {t.name: t.ratio for t in judge("icnirp@2020", source, source).groups[0].sums}
    assert (totals["whole body"], totals["local"]) == pytest.approx((2 / 10, 2 / 40))


def test_up_to_30_mhz_icnirp_2020_needs_both_fields():
    source = {"frequency": "27 MHz", "distance": "1 km", "measured_e_field": "1 V/m"}
    assert one("icnirp@2020", **source).verdict == "inconclusive"


def test_the_low_power_exclusion_ends_at_20_mw_and_starts_at_10_mhz():
    assert one("eu-low-power", **tx("2 GHz", "21 mW", "0 mm")).verdict == "inconclusive"
    found = one("eu-low-power", **tx("2 GHz", "20 mW", "0 mm", "3 dBi"))
    assert (found.verdict, caution_ids(found)) == ("pass", {"eirp-higher", "unconfirmed"})
    assert one("eu-low-power", **tx("9 MHz", "1 mW", "0 mm")).verdict == "inconclusive"
    assert judge("eu-low-power", *[tx("2 GHz", "11 mW", "0 mm")] * 2).verdict == "inconclusive"
