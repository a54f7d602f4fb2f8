import math

import pytest

from rfcomply.engine import evaluate, load_device
from support import XKB, caution_ids, judge, one, tx

EXEMPTION, KDB = "fcc-exemption", "fcc-kdb447498"
NFC = tx("13.56 MHz", "0.5 mW", "5 mm")


class TestExemption:
    def test_xkb_has_no_term_for_its_nfc(self):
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

    def test_a_measurement_settles_it(self):
        radio = tx("2480 MHz", "2 mW", "5 mm")
        (group,) = judge(EXEMPTION, radio, NFC | {"measured_sar": "0.16 W/kg"}).groups
        assert (group.verdict, group.ratio) == ("pass", pytest.approx(2 / 2.717 + 0.1, rel=1e-3))
        assert [term.route for term in group.sums[0].terms] == ["sar-based", "measured-sar"]

    def test_over_a_threshold_gives_the_next_step(self):
        found = one(EXEMPTION, **tx("2480 MHz", "5 mW", "5 mm"))
        assert found.verdict == "inconclusive"
        assert found.reason.endswith(
            "SAR evaluation is required; exempt at 2.7 mW or less, or from 7 mm"
        )

    def test_the_greater_of_power_and_erp_is_tested(self):
        assert one(EXEMPTION, **tx("2480 MHz", "2 mW", "5 mm", "3 dBd")).verdict == "inconclusive"
        assert one(EXEMPTION, **tx("2480 MHz", "3 mW", "5 mm", "-9 dBd")).verdict == "inconclusive"
        assert one(EXEMPTION, **tx("444 MHz", "5 W", "1 m", "20 dBi")).verdict == "fail"

    def test_the_erp_threshold_has_3450_and_needs_the_far_field(self):
        found = one(EXEMPTION, **tx("10 MHz", "1 W", "10 m"))
        assert (found.route, found.values["threshold"].to("W")) == (
            "erp-based",
            pytest.approx(3450),
        )
        assert one(EXEMPTION, **tx("10 MHz", "1 W", "4 m")).route == "far-field"

    def test_one_milliwatt_needs_neither_gain_nor_distance(self):
        assert one(EXEMPTION, frequency="900 MHz", power="0 dBm").verdict == "pass"

    @pytest.mark.parametrize(
        ("keys", "cautions"),
        [
            ({}, set()),
            ({"distance": "0 mm"}, {"under-5-mm"}),
            ({"body_part": "extremity"}, {"unconfirmed"}),
        ],
    )
    def test_cautions(self, keys, cautions):
        found = one(EXEMPTION, **tx("2480 MHz", "2 mW", "5 mm") | keys)
        assert (found.verdict, caution_ids(found)) == ("pass", cautions)

    def test_mpe_only_where_the_law_allows_it(self):
        assert one(EXEMPTION, **tx("100 MHz", "2 mW", "19 cm")).verdict == "inconclusive"
        assert one(EXEMPTION, **tx("100 MHz", "2 mW", "20 cm")).route == "far-field"
        assert one(EXEMPTION, **tx("28 GHz", "12 mW", "1 cm")).verdict == "inconclusive"
        assert one(EXEMPTION, **tx("28 GHz", "200 mW", "5 cm")).route == "far-field-estimate"
        fields = {"measured_e_field": "1 V/m", "measured_h_field": "0.01 A/m", "power": "9 mW"}
        assert one(EXEMPTION, **NFC | fields).verdict == "inconclusive"

    def test_a_measurement_over_its_limit_beats_an_exemption(self):
        assert one(EXEMPTION, **NFC, measured_sar="1.7 W/kg").verdict == "fail"
        assert one(EXEMPTION, **NFC, measured_h_field="1 A/m").verdict == "fail"
        assert (
            one(EXEMPTION, **NFC, measured_sar="1.7 W/kg", body_part="extremity").verdict == "pass"
        )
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
    def test_several_small_sources(self, power, keys, route):
        (group,) = judge(EXEMPTION, *[NFC | {"power": power}] * 2, **keys).groups
        assert (group.route if group.verdict == "pass" else None) == route

    def test_each_member_takes_its_most_favourable_exemption_first(self):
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
    def test_only_a_sum_of_evaluations_fails(self, source, verdict):
        assert judge(EXEMPTION, source, source).verdict == verdict

    def test_implants_have_only_the_milliwatt(self):
        source = tx("403 MHz", "0.6 mW", "5 mm", body_part="implant")
        assert judge(EXEMPTION, source, source).verdict == "inconclusive"

    def test_a_range_passes_only_if_all_of_it_does(self):
        assert one(EXEMPTION, **tx("300-450 MHz", "10 mW", "5 mm")).verdict == "pass"
        assert one(EXEMPTION, **tx("299.9-450 MHz", "10 mW", "5 mm")).verdict == "inconclusive"

    def test_the_exemptions_have_no_tier(self):
        assert one(EXEMPTION, "occupational", **NFC).route == "1-mw"


class TestKdb:
    def test_xkb_passes(self):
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
    def test_the_rounded_value_decides(self, frequency, power, verdict):
        assert one(KDB, **tx(frequency, power, "5 mm")).verdict == verdict

    def test_the_advice_allows_for_rounding(self):
        assert (
            "exempt at 9.4 mW or less, or from 6 mm"
            in one(KDB, **tx("2450 MHz", "10 mW", "5 mm")).reason
        )

    def test_the_worst_frequency_can_be_in_the_middle_of_a_band(self):
        values = one(KDB, **tx("150-900 MHz", "100 mW", "100 mm")).values
        frequency = (225 * math.sqrt(1000)) ** (2 / 3)
        assert values["frequency"].value == pytest.approx(frequency, rel=1e-3)
        assert values["threshold"].value == pytest.approx(370, abs=0.1)

    def test_estimated_sar_is_summed(self):
        source = tx("1 GHz", "15 mW", "5 mm")
        assert judge(KDB, *[source] * 4).groups[0].ratio == pytest.approx(4 * 0.4 / 1.6)
        assert judge(KDB, *[source] * 5).verdict == "inconclusive"

    def test_a_mixed_sum_is_unconfirmed(self):
        (group,) = judge(KDB, tx("1 GHz", "15 mW", "5 mm"), tx("2 GHz", "1 W", "20 cm")).groups
        assert (group.route, caution_ids(group)) == ("mixed-sum", {"unconfirmed"})
        assert group.ratio == pytest.approx(0.25 + 1000 / 1600 / math.pi)

    def test_a_flat_estimate_is_unconfirmed_only_in_a_sum(self):
        source = tx("1 GHz", "15 mW", "60 mm")
        found = judge(KDB, source, source)
        assert [caution_ids(entry) for entry in found.entries] == [set(), set(), {"unconfirmed"}]
