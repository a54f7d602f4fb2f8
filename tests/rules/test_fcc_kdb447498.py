"""The SAR test exclusion of KDB 447498 is rounded and summed as the KDB says."""

import math

import pytest

from rfcomply.engine import evaluate, load_device
from support import XKB, caution_ids, judge, one, tx

KDB = "fcc-kdb447498"


def test_the_xkb_device_is_excluded_from_sar_testing():
    (found,) = evaluate(load_device(XKB), KDB).evaluations
    radio, nfc = found.transmitters
    assert radio.values["exclusion_value"].value == pytest.approx(0.63, abs=0.005)
    assert radio.values["exclusion_value_rounded"].value == 0.6
    assert nfc.values["threshold"].value == pytest.approx(443, abs=0.5)
    assert (found.verdict, found.cautions) == ("pass", {})


@pytest.mark.parametrize(
    ("frequency", "power", "verdict"),
    [
        ("2450 MHz", "10 mW", "inconclusive"),
        ("2450 MHz", "9.5 mW", "inconclusive"),
        ("2450 MHz", "9.49 mW", "pass"),
        ("2310 MHz", "10.4 mW", "pass"),
    ],
)
def test_the_rounded_value_decides(frequency, power, verdict):
    assert one(KDB, **tx(frequency, power, "5 mm")).verdict == verdict


def test_the_advice_allows_for_rounding():
    assert (
        "exempt at 9.4 mW or less, or from 6 mm"
        in one(KDB, **tx("2450 MHz", "10 mW", "5 mm")).reason
    )


def test_the_worst_frequency_can_be_in_the_middle_of_a_band():
    values = one(KDB, **tx("150-900 MHz", "100 mW", "100 mm")).values
    frequency = (225 * math.sqrt(1000)) ** (2 / 3)
    assert values["frequency"].value == pytest.approx(frequency, rel=1e-3)
    assert values["threshold"].value == pytest.approx(370, abs=0.1)


def test_estimated_sar_is_summed():
    source = tx("1 GHz", "15 mW", "5 mm")
    assert judge(KDB, *[source] * 4).groups[0].ratio == pytest.approx(4 * 0.4 / 1.6)
    assert judge(KDB, *[source] * 5).verdict == "inconclusive"


def test_a_mixed_sum_is_unconfirmed():
    (group,) = judge(KDB, tx("1 GHz", "15 mW", "5 mm"), tx("2 GHz", "1 W", "20 cm")).groups
    assert (group.route, caution_ids(group)) == ("mixed-sum", {"unconfirmed"})
    assert group.ratio == pytest.approx(0.25 + 1000 / 1600 / math.pi)


def test_a_flat_estimate_is_unconfirmed_only_in_a_sum():
    source = tx("1 GHz", "15 mW", "60 mm")
    found = judge(KDB, source, source)
    assert [caution_ids(entry) for entry in found.entries] == [set(), set(), {"unconfirmed"}]
