"""`--explain` prints each step with its formula, its numbers and its source."""

from support import MPE, XKB


def test_explain_shows_formula_numbers_result_clause_and_line(cli):
    words = cli("evaluate", XKB, *MPE, "--explain").words
    assert (
        "K**2 * EIRP / (4 * pi * R**2) = 1 * 1**2 * 1.77828 / (4 * pi * 0.5**2) = 0.566044 mW/cm2"
        in words
    )
    assert "equation 3 (secondary); rules/oet65/97-01.yaml:" in words
