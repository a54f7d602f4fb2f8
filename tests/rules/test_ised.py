"""Canada's limits and exemptions follow Issues 5 and 6 of RSS-102."""

import pytest

from support import caution_ids, judge, one, tx


def test_only_what_rests_on_an_unconfirmed_figure_says_so():
    source = tx("900 MHz", "1 W", "1 m")
    assert caution_ids(one("ised-mpe@5", **source)) == set()
    assert caution_ids(one("ised-mpe@6", **source)) == {"unconfirmed"}
    (caution,) = one("ised-mpe@5", **source, measured_e_field="1 V/m").cautions
    assert "RSS-102 reference levels" in caution.message


def test_the_grid_interpolates_in_frequency_and_steps_down_in_distance():
    found = one("ised-exemption@5", **tx("2175 MHz", "1 mW", "14 mm"))
    assert found.values["threshold"].value == pytest.approx((10 + 7) / 2)
    assert found.cautions == ()
    held = one("ised-exemption@5", **tx("5850 MHz", "1 mW", "14 mm"))
    assert "held to 6000 MHz" in held.cautions[0].message


@pytest.mark.parametrize(
    ("source", "tier", "route"),
    [
        (tx("2450 MHz", "200 mW", "20 cm"), "general", "eirp"),
        (tx("2450 MHz", "2.7 W", "201 mm"), "general", "eirp"),
        (tx("2450 MHz", "2.8 W", "201 mm"), "general", None),
        (tx("2450 MHz", "2 mW", "5 mm", "3 dBi"), "general", None),
        (tx("5900 MHz", "1 uW", "5 mm"), "general", "sar-grid"),
        (tx("6.1 GHz", "1 mW", "5 mm"), "general", "6-30-ghz"),
        (tx("31 GHz", "1 uW", "5 mm"), "general", None),
        (tx("10 MHz", "1 uW", "1 m", measured_sar="0 W/kg"), "general", None),
        (tx("900 MHz", "1 uW", "5 mm", body_part="extremity"), "occupational", None),
    ],
)
def test_each_exemption_applies_within_its_bounds(source, tier, route):
    found = one("ised-exemption@6", tier, **source)
    assert found.verdict == ("pass" if route else "inconclusive")
    assert route in (None, found.route)


def test_both_issues_have_a_term_for_the_grid():
    source = tx("2450 MHz", "3 mW", "5 mm")
    assert judge("ised-exemption@6", source, source).groups[0].ratio == pytest.approx(0.5)
    assert judge("ised-exemption@5", source, source).groups[0].ratio == pytest.approx(0.375)
