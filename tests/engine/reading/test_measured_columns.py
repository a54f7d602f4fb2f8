"""No column of measurements is passed over."""

import pytest


@pytest.mark.parametrize(
    ("header", "cell", "code"),
    [
        ("Hotspot 1g SAR (W/kg)", "1.75", 1),
        ("Body-worn 1g SAR (W/kg)", "1.13", 0),
        ("Lanyard SAR (W/kg)", "1.75", 3),
        ("Probe B (uT)", "900", 3),
    ],
)
def test_a_further_column_counts(cli, tmp_path, header, cell, code):
    (tmp_path / "t.csv").write_text(
        f"Frequency (MHz),Distance (mm),Head 1g SAR (W/kg),{header}\n1880,5,0.8,{cell}\n"
    )
    assert cli("evaluate", "t.csv").code == code


def test_a_measurement_is_not_taken_as_made_at_contact(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Frequency (MHz),Distance (mm),SAR (W/kg)\n1880,<15,0.8\n")
    done = cli("evaluate", "t.csv")
    assert (done.code, "at which it was made" in done.err) == (2, True)
