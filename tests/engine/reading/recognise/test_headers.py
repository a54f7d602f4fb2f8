"""The header of a sheet's column gives its meaning and its unit.

At 20 cm, 20 dBm into 3 dBi gives 0.0397 mW/cm2.
"""

import pytest
from made_tables import HEAD, first_ratio


@pytest.mark.parametrize(("decibels", "expected"), [("3.01", 0.0794), ("-3.01", 0.01985)])
def test_a_duty_factor_may_be_in_decibels(evaluate_csv, decibels, expected):
    found = evaluate_csv(f"{HEAD},Duty Factor (dB)\nA,2412,20,3,20,{decibels}\n")
    assert first_ratio(found) == pytest.approx(expected, abs=1e-4)


def test_a_chosen_column_stays_a_power_for_each_chain(evaluate_csv):
    text = "Frequency (MHz),Pout per chain (dBm),Antennas,Gain (dBi),Distance (cm)\n2412,20,2,0,20"
    chosen = evaluate_csv(text, "--column", "Pout per chain (dBm)=power")
    assert first_ratio(chosen) == pytest.approx(2 * 2 * 0.0199, abs=1e-3)


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("Effective radiated power (W)", "erp"),
        ("Equivalent isotropically radiated power (dBm)", "eirp"),
        ("SAR Limitation (mW)", "claimed threshold"),
    ],
)
def test_headers_that_are_written_out_in_words_are_understood(evaluate_csv, header, key):
    found = evaluate_csv(
        f"Frequency (MHz),Distance (cm),Power (mW),Gain (dBi),{header}\n915,20,9000,3,1\n"
    )
    assert any(f"'{header}': read as {key}" in entry["text"] for entry in found["reading"])


def test_the_least_separation_in_millimetres_is_the_distance(evaluate_csv):
    text = "Mode,Frequency (MHz),Power (mW),Gain (dBi),Min. Distance (mm)\nA,2412,2,0,5\n"
    assert evaluate_csv(text)["verdict"] == "pass"
