"""The terminal says what would avoid a required test."""

from support import EXAMPLES


def test_a_required_test_says_what_would_avoid_it(cli):
    words = cli("evaluate", EXAMPLES / "products/earbuds.yaml").words
    assert "ca: SAR evaluation of Bluetooth" in words
    assert "exempt at 2.9 mW or less" in words  # the grid, between 3 mW and 2 mW
