"""The FCC's MPE rules give the values of 47 CFR 1.1310 and of filed exhibits."""

import math

import pytest

from rfcomply.engine import evaluate, load_device
from support import EXAMPLES, XKB, caution_ids, judge, one, refusal, tx


def test_the_xkb_device_passes_with_its_power_densities_and_limit():
    (found,) = evaluate(load_device(XKB), "fcc-mpe").evaluations
    radio, nfc = found.transmitters
    assert radio.values["power_density"].value == pytest.approx(0.5660, abs=5e-5)
    assert nfc.values["power_density"].value == pytest.approx(0.000318, abs=5e-7)
    assert nfc.values["limit"].value == pytest.approx(0.9789, abs=5e-5)
    assert (found.verdict, found.ratio) == ("pass", pytest.approx(0.5664, abs=5e-5))
    assert caution_ids(nfc) == {"portable", "near-field"}


@pytest.mark.parametrize(
    ("name", "verdict"),
    [("gateway", "pass"), ("vhf-mobile", "fail"), ("wearable", "pass"), ("three-markets", "pass")],
)
def test_each_example_has_its_verdict(name, verdict):
    assert evaluate(load_device(EXAMPLES / f"{name}.yaml")).verdict == verdict


def test_a_filed_exhibit_is_reproduced():
    """FCC ID XXMJN5189M16, whose lab took pi as a rounded figure."""
    values = one("fcc-mpe", **tx("2405 MHz", "20.37 dBm", "20 cm", "2 dBi")).values
    assert values["power_density"].value == pytest.approx(0.034334, rel=1e-4)
    assert values["max_gain"] == (pytest.approx(16.6427, abs=1e-3), "dBi")
    assert values["margin"] == (pytest.approx(14.6427, abs=1e-3), "dB")


class TestFaultsOfOtherCalculators:
    def eirp(self, **keys):
        return one("fcc-mpe", frequency="1 GHz", **keys).values["eirp"].value

    def test_dbi_is_no_linear_factor(self):
        assert self.eirp(power="1 mW", gain="20 dBi") == pytest.approx(100)

    def test_the_dbd_offset_comes_before_conversion(self):
        assert self.eirp(power="1 mW", gain="7.85 dBd") == pytest.approx(10)

    def test_erp_is_not_eirp_and_takes_no_gain(self):
        assert self.eirp(erp="1 W", gain="10 dBi") == pytest.approx(1640, rel=1e-3)

    def test_the_public_limit_falls_from_1_34_mhz(self):
        assert one("fcc-mpe", **tx("2 MHz", "1 W", "1 m")).values["limit"].value == 45

    def test_the_table_includes_100_ghz_and_not_100_khz(self):
        assert one("fcc-mpe", **tx("100000 MHz", "1 W", "1 m")).verdict == "pass"
        assert "outside" in one("fcc-mpe", **tx("0.1 MHz", "1 W", "1 m")).reason

    def test_negative_watts_are_refused(self):
        assert "above zero" in refusal(one, "fcc-mpe", **tx("1 GHz", "-5 W", "1 m"))

    def test_the_near_field_is_named(self):
        edge = 299.792458 / 14 / (2 * math.pi)
        for factor, expected in ((0.99, {"near-field"}), (1.01, set())):
            assert (
                caution_ids(one("fcc-mpe", **tx("14 MHz", "1 W", f"{edge * factor} m"))) == expected
            )


@pytest.mark.parametrize(
    ("frequency", "distance", "is_portable"),
    [("6 GHz", "199 mm", True), ("6 GHz", "0.2 m", False), ("6.1 GHz", "10 cm", False)],
)
def test_the_portable_caution_applies_under_20_cm_and_up_to_6_ghz(frequency, distance, is_portable):
    found = one("fcc-mpe", **tx(frequency, "1 mW", distance))
    assert ("portable" in caution_ids(found)) == is_portable


class TestMeasurements:
    E, H = 824 / 13.56, 2.19 / 13.56

    def nfc(self, e=None, h=None, **keys):
        fields = {"measured_e_field": e and f"{e * self.E} V/m"}
        fields["measured_h_field"] = h and f"{h * self.H} A/m"
        given = {key: value for key, value in fields.items() if value}
        return {"frequency": "13.56 MHz", "distance": "20 cm", **given, **keys}

    def test_both_fields_show_compliance_where_the_calculation_fails(self):
        found = one("fcc-mpe", **self.nfc(0.2, 0.5, eirp="100 W"))
        assert (found.verdict, found.route) == ("pass", "measured-fields")
        assert found.ratio == pytest.approx(0.25)

    def test_one_field_in_the_near_field_shows_nothing_but_can_fail(self):
        assert "both E and H" in one("fcc-mpe", **self.nfc(h=0.5)).reason
        assert one("fcc-mpe", **self.nfc(h=1.1, eirp="1 nW")).verdict == "fail"
        assert one("fcc-mpe", **self.nfc(h=0.5, distance="10 m")).verdict == "pass"

    def test_a_sum_takes_the_measurement_and_not_the_kinder_calculation(self):
        found = judge("fcc-mpe", self.nfc(0.9, 0.9, eirp="1 nW"), tx("2 GHz", "2 W", "20 cm"))
        assert (found.verdict, found.ratio) == ("fail", pytest.approx(0.81 + 2000 / 1600 / math.pi))

    def test_single_fields_that_add_up_to_an_excess_fail(self):
        source = self.nfc(h=0.8, eirp="1 nW")
        assert judge("fcc-mpe", source, source).groups[0].verdict == "fail"

    def test_a_field_without_a_column_can_fail_but_not_pass(self):
        source = {"frequency": "2450 MHz", "distance": "1 m"}
        assert one("fcc-mpe", **source, measured_e_field="62 V/m").verdict == "fail"
        assert one("fcc-mpe", **source, measured_e_field="6 V/m").verdict == "inconclusive"

    def test_a_measurement_that_cannot_be_judged_is_named(self):
        found = one("fcc-mpe@1996", **tx("2 GHz", "1 mW", "1 m", measured_sar="9 W/kg"))
        assert caution_ids(found) == {"measurement-unused"}
        assert one("fcc-mpe", **tx("2 GHz", "1 mW", "1 m", measured_sar="9 W/kg")).verdict == "fail"
