"""The answer for a market warns of a minimum distance that the market does not allow."""


def test_a_minimum_distance_that_the_market_does_not_allow_is_marked(cli, tmp_path):
    """4 W reaches 1 mW/cm2 at 17.8 cm, and 8 W at 25.2 cm."""

    def printed(power):
        row = f"{{frequency: 2450 MHz, eirp: {power}, distance: 30 cm}}"
        (tmp_path / "d.yaml").write_text(f"transmitters: [{row}]")
        return cli("evaluate", "d.yaml").words

    assert ["cannot be used" in printed(power) for power in ("4 W", "8 W")] == [True, False]
