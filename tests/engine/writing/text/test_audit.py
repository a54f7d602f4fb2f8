"""The differences between two rulesets can be printed as Markdown."""


def test_a_changed_cell_of_a_grid_is_a_row_of_the_markdown_diff(cli):
    out = cli("rules", "diff", "ised-exemption@5", "ised-exemption@6", "--format", "markdown").out
    assert "| 2450 MHz, 5 mm | sar_exemption | `4 mW` | `3 mW` | stricter by 25% |" in out
