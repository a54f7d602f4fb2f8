"""The FCC's exemptions apply within their thresholds, to one source and to several."""

import pytest

from rfcomply.engine import evaluate, load_device
from support import XKB, caution_ids, judge, one, tx

EXEMPTION = "fcc-exemption"
NFC = tx("13.56 MHz", "0.5 mW", "5 mm")


def test_xkb_has_no_term_for_its_nfc():
    (found,) = evaluate(load_device(XKB), EXEMPTION, explain=True).evaluations
    radio, nfc = found.transmitters
    assert radio.values["threshold"].value == pytest.approx(2.717, abs=5e-4)
    assert [(t.route, t.outcome) for t in radio.tried] == [
        ("1-mw", "over"),
        ("sar-based", "within"),
    ]
    assert (nfc.verdict, nfc.route, found.verdict) == ("pass", "1-mw", "inconclusive")
    assert "no ratio for CLESS" in found.groups[0].reason
    assert "measured_sar" in found.groups[0].reason


def test_a_measured_sar_of_the_nfc_decides_the_sum():
    radio = tx("2480 MHz", "2 mW", "5 mm")
    (group,) = judge(EXEMPTION, radio, NFC | {"measured_sar": "0.16 W/kg"}).groups
    assert (group.verdict, group.ratio) == ("pass", pytest.approx(2 / 2.717 + 0.1, rel=1e-3))
    assert [term.route for term in group.sums[0].terms] == ["sar-based", "measured-sar"]


def test_over_a_threshold_gives_the_next_step():
    found = one(EXEMPTION, **tx("2480 MHz", "5 mW", "5 mm"))
    assert found.verdict == "inconclusive"
    assert found.reason.endswith(
        "SAR evaluation is required; exempt at 2.7 mW or less, or from 7 mm"
    )


def test_the_greater_of_power_and_erp_is_tested():
    assert one(EXEMPTION, **tx("2480 MHz", "2 mW", "5 mm", "3 dBd")).verdict == "inconclusive"
    assert one(EXEMPTION, **tx("2480 MHz", "3 mW", "5 mm", "-9 dBd")).verdict == "inconclusive"
    assert one(EXEMPTION, **tx("444 MHz", "5 W", "1 m", "20 dBi")).verdict == "fail"


def test_the_erp_threshold_has_3450_and_needs_the_far_field():
    found = one(EXEMPTION, **tx("10 MHz", "1 W", "10 m"))
    assert (found.route, found.values["threshold"].to("W")) == (
        "erp-based",
        pytest.approx(3450),
    )
    assert one(EXEMPTION, **tx("10 MHz", "1 W", "4 m")).route == "far-field"


def test_one_milliwatt_needs_neither_gain_nor_distance():
    assert one(EXEMPTION, frequency="900 MHz", power="0 dBm").verdict == "pass"


@pytest.mark.parametrize(
    ("keys", "cautions"),
    [
        ({}, set()),
        ({"distance": "0 mm"}, {"under-5-mm"}),
        ({"body_part": "extremity"}, {"unconfirmed"}),
    ],
)
def test_a_distance_under_5_mm_and_an_extremity_each_get_a_caution(keys, cautions):
    found = one(EXEMPTION, **tx("2480 MHz", "2 mW", "5 mm") | keys)
    assert (found.verdict, caution_ids(found)) == ("pass", cautions)


def test_mpe_is_used_only_where_the_law_allows_it():
    assert one(EXEMPTION, **tx("100 MHz", "2 mW", "19 cm")).verdict == "inconclusive"
    assert one(EXEMPTION, **tx("100 MHz", "2 mW", "20 cm")).route == "far-field"
    assert one(EXEMPTION, **tx("28 GHz", "12 mW", "1 cm")).verdict == "inconclusive"
    assert one(EXEMPTION, **tx("28 GHz", "200 mW", "5 cm")).route == "far-field-estimate"
    fields = {"measured_e_field": "1 V/m", "measured_h_field": "0.01 A/m", "power": "9 mW"}
    assert one(EXEMPTION, **NFC | fields).verdict == "inconclusive"


def test_a_measurement_over_its_limit_beats_an_exemption():
    assert one(EXEMPTION, **NFC, measured_sar="1.7 W/kg").verdict == "fail"
    assert one(EXEMPTION, **NFC, measured_h_field="1 A/m").verdict == "fail"
    assert one(EXEMPTION, **NFC, measured_sar="1.7 W/kg", body_part="extremity").verdict == "pass"
    source = NFC | {"power": "1 uW", "measured_sar": "0.9 W/kg"}
    assert judge(EXEMPTION, source, source).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("power", "keys", "route"),
    [
        ("0.49 mW", {}, "total-1-mw"),
        ("0.5 mW", {}, None),
        ("1 mW", {"antenna_spacing": "2 cm"}, "each-1-mw"),
        ("1 mW", {"antenna_spacing": "19 mm"}, None),
    ],
)
def test_several_small_sources_are_exempt_by_their_total_or_their_spacing(power, keys, route):
    (group,) = judge(EXEMPTION, *[NFC | {"power": power}] * 2, **keys).groups
    assert (group.route if group.verdict == "pass" else None) == route


def test_each_member_takes_its_most_favourable_exemption_first():
    # At 40 cm the ERP threshold is 3072 mW on ERP alone; the SAR-based one is 3060 mW on power.
    source = tx("2450 MHz", "2 W", "40 cm", "-3 dBd")
    (group,) = judge(EXEMPTION, source, source).groups
    assert (group.route, group.sums[0].terms[0].route) == ("exemption-sum", "erp-based")
    assert group.ratio == pytest.approx(2 * 2000 * 10**-0.3 / 3072)


@pytest.mark.parametrize(
    ("source", "verdict"),
    [
        (tx("2480 MHz", "2 mW", "5 mm"), "inconclusive"),
        (tx("2450 MHz", "2.4 W", "20 cm"), "pass"),
        (tx("2450 MHz", "2.9 W", "20 cm"), "fail"),
    ],
)
def test_only_a_sum_of_evaluations_fails(source, verdict):
    assert judge(EXEMPTION, source, source).verdict == verdict


def test_implants_have_only_the_milliwatt():
    source = tx("403 MHz", "0.6 mW", "5 mm", body_part="implant")
    assert judge(EXEMPTION, source, source).verdict == "inconclusive"


def test_a_range_passes_only_if_all_of_it_does():
    assert one(EXEMPTION, **tx("300-450 MHz", "10 mW", "5 mm")).verdict == "pass"
    assert one(EXEMPTION, **tx("299.9-450 MHz", "10 mW", "5 mm")).verdict == "inconclusive"


def test_the_exemptions_have_no_tier():
    assert one(EXEMPTION, "occupational", **NFC).route == "1-mw"
