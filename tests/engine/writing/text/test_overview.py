"""The overview of a result fits on one screen, and `--details` has the rest."""

from support import EXAMPLES


def test_three_radios_in_three_markets_fit_in_a_screen(cli):
    command = ("evaluate", EXAMPLES / "three-markets.yaml", "--market", "us,ca,eu")
    summary, details = cli(*command).out, cli(*command, "--details").out
    assert len(summary.splitlines()) <= 40
    assert summary.count("Not verified against the official text") == 1
    assert ("Min. distance" in summary, "Min. distance" in details) == (False, True)
    assert summary.splitlines()[-1] == details.splitlines()[-1]


def test_details_name_the_rulesets_that_did_not_decide(cli):
    command = ("evaluate", EXAMPLES / "products/earbuds.yaml", "--market", "us")
    assert "fcc-exemption@2021" not in cli(*command).out
    assert "fcc-exemption@2021 does not show compliance" in cli(*command, "--details").out


def test_a_long_summary_keeps_the_worst_rows(cli, tmp_path):
    rows = [f"m{n},r,2450,{n % 37},0,20" for n in range(60)]
    header = "Name,Radio,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
    (tmp_path / "d.csv").write_text("\n".join([header, *rows]))
    words = cli("evaluate", "d.csv").words
    assert ("m36 " in words, "m1 " in words, "40 more rows" in words) == (True, False, True)
