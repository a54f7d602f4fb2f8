"""The results of an exhibit show how each value and each term of a sum comes about."""

import re

from made_reports import text_of

from support import tx


def test_the_table_shows_the_way_to_the_maximum_and_no_neutral_column(exhibit):
    source = tx("2450 MHz", "22 dBm", "20 cm", "2 dBi", tune_up="2 dB", duty_cycle="100 %")
    text = text_of(exhibit({"transmitters": [source]}, "md"))
    # 24 dBm is 251.2 mW, and 26 dBm over 4 pi 400 cm2 is 0.07920 mW/cm2.
    assert "| 2450 | 22.00 | 2.00 | 24.00 | 251.2 | 2.00 | 398.1 | 20 | 0.07920 | 1.000 |" in text
    assert [word for word in ("Duty", "loss", "× 1 ", "far-field:") if word in text] == []


def test_a_term_that_is_not_in_the_table_is_worked_out(exhibit):
    """9.4 mW at 5 mm and 2.45 GHz gives 2.943, which over 7.5 is 0.3924 W/kg."""
    sources = [tx("2450 MHz", power, "5 mm") for power in ("9.4 mW", "1 mW")]
    text = text_of(exhibit({"transmitters": sources}, "md", "--ruleset", "fcc-kdb447498"))
    assert re.search(r"In the sum, 2450 MHz 9\.4 mW.*0\.3923.*0\.2452", text)
