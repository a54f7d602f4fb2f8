"""No column of measurements is passed over, and no calculated result is taken for one."""

import pytest
from made_positions import CHARGER, NEAR, as_report, shown, sums
from pytest import approx


@pytest.mark.parametrize(
    ("header", "cell", "code"),
    [
        ("Hotspot 1g SAR (W/kg)", "1.75", 1),
        ("Body-worn 1g SAR (W/kg)", "1.13", 0),
        ("Lanyard SAR (W/kg)", "1.75", 3),
        ("Area scan (W/kg)", "0.7", 0),
        ("Probe B (uT)", "900", 3),
    ],
)
def test_a_further_column_of_measurements_counts(cli, tmp_path, header, cell, code):
    (tmp_path / "t.csv").write_text(
        f"Frequency (MHz),Distance (mm),Head 1g SAR (W/kg),{header}\n1880,5,0.8,{cell}\n"
    )
    assert cli("evaluate", "t.csv").code == code


def test_a_measurement_is_not_taken_as_made_at_contact(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Frequency (MHz),Distance (mm),SAR (W/kg)\n1880,<5,0.8\n")
    done = cli("evaluate", "t.csv")
    assert (done.code, "at which it was made" in done.err) == (2, True)


def test_one_reported_column_excuses_no_other_from_scaling(cli, tmp_path):
    """1.3 W/kg with 2 dB is 2.06."""
    header = "Frequency (MHz),Distance (mm),Power (dBm),Tolerance (dB),Head reported SAR (W/kg)"
    (tmp_path / "t.csv").write_text(f"{header},Body SAR (W/kg)\n1880,5,22,2,0.8,1.3\n")
    done = cli("evaluate", "t.csv", "--format", "json")
    assert done.json["evaluations"][0]["ratio"] == pytest.approx(2.06 / 1.6, rel=1e-3)


PROBE_ROWS = """Position,Frequency (kHz),Distance (cm),E-field (V/m),H-field (A/m)
Side A,127,20,2.0,0.30
Side B,127,20,1.5,0.60
Side E,127,20,1.0,0.50
"""
PROBE_COLUMNS = """Frequency (kHz),Distance (cm),E-field (V/m),,H-field (A/m),
,,Side A,Side B,Side A,Side B
127,20,2.0,1.5,0.30,0.60
"""


@pytest.mark.parametrize(
    ("table", "name"),
    [
        (PROBE_ROWS, "d.csv"),
        (PROBE_COLUMNS, "d.csv"),
        ("Output power: 10 W\n" + PROBE_ROWS, "d.csv"),
        (as_report(PROBE_ROWS), "r.md"),
    ],
)
def test_fields_without_a_power_are_measurements(evaluate_content, table, name):
    done = evaluate_content(table, *CHARGER, name=name)
    assert (done.code, sums(done)) == (0, {})
    assert shown(done)["ratio"] == approx((0.60 / 1.63) ** 2, rel=1e-3)


def test_fields_beside_a_power_are_results(evaluate_content):
    head = "Mode,Frequency (MHz),EIRP (mW),Distance (cm),E-field (V/m),H-field (A/m)"
    done = evaluate_content(f"{head}\nA,2450,3000,20,1,0.01\n")
    assert shown(done)["ratio"] == approx(NEAR, rel=1e-4)


def test_calculated_fields_are_no_measurements(evaluate_content):
    head = "Frequency (MHz),Distance (cm),Calculated E-field (V/m),Calculated H-field (A/m)"
    assert evaluate_content(f"{head}\n2450,20,1,0.01\n").code == 2
