"""No column of measurements is passed over."""

import pytest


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
def test_a_further_column_counts(cli, tmp_path, header, cell, code):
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
