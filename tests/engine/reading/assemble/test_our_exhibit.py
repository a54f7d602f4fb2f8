"""An exhibit that `report` wrote reads back with the same results."""

import json

import pytest
from made_positions import radio, rows, sums
from made_reports import HOT, RESULTS, reviewed, text_of, wrong
from pytest import approx

from support import EXAMPLES, MPE, XKB, tx


@pytest.mark.parametrize("kind", ["pdf", "docx"])
@pytest.mark.parametrize(
    ("source", "options"),
    [
        (XKB, MPE),
        (EXAMPLES / "gateway.yaml", ()),
        (EXAMPLES / "vhf-mobile.yaml", ()),
        (EXAMPLES / "products/qi-pad.yaml", ("--market", "us")),
    ],
    ids=["xkb", "gateway", "vhf", "charger"],
)
def test_our_own_exhibit_reads_back(cli, kind, source, options):
    first = cli("report", source, "-o", f"own.{kind}", "--format", "json", *options)
    again = reviewed(cli, f"own.{kind}")
    assert (bool(again["claims"]), wrong(again)) == (True, [])
    results = first.json, json.loads(cli("evaluate", f"own.{kind}", "--format", "json").out)
    assert results[0]["verdict"] == results[1]["verdict"]
    ratios = [max(item["ratio"] or 0 for item in result["evaluations"]) for result in results]
    assert ratios[1] == pytest.approx(ratios[0], rel=2e-3)


def test_a_warning_in_our_exhibit_is_not_lost_when_it_is_read_back(cli, ruled_report):
    assert cli("report", ruled_report(RESULTS, " ".join(HOT)), "-o", "own.docx").code == 3
    assert cli("evaluate", "own.docx").code == 3


def test_a_measurement_in_our_exhibit_is_not_scaled_again(cli, tmp_path):
    (tmp_path / "d.yaml").write_text(
        "transmitters: [{frequency: 2437 MHz, power: 20 dBm, tune_up: 1 dB, gain: 0 dBi,"
        " distance: 10 mm, measured_sar: 1.4 W/kg}]"
    )
    cli("report", "d.yaml", "-o", "e.docx")
    found = reviewed(cli, "e.docx")
    assert (found["verdict"], found["evaluations"][0]["ratio"]) == (
        "pass",
        pytest.approx(1.4 / 1.6),
    )


@pytest.mark.parametrize("kind", ["md", "pdf"])
def test_what_all_rows_share_is_read_back(exhibit, cli, kind):
    """2.56 x 99.76 W over 4 pi 9 m2 is 0.2258 mW/cm2, against 450/1500."""
    source = {"reflection": "ground", "transmitters": [tx("450 MHz", "50 W", "3 m", "3 dBi")]}
    assert "0.7527" in cli("evaluate", exhibit(source, kind)).out


def test_a_solved_exhibit_reads_back_as_passing(exhibit, cli):
    path = exhibit(EXAMPLES / "cellular-module.yaml", "pdf", "--solve", "gain")
    assert "6.00 dBi for LTE B4" in text_of(path)
    assert cli("evaluate", path).code == 0


@pytest.mark.parametrize("suffix", ["pdf", "docx", "md"])
def test_our_exhibit_reads_back_with_its_positions(cli, evaluate_content, suffix):
    main = radio("Main", distance={"Edge 1": "20 cm", "Edge 2": "40 cm"})
    aux = radio("Aux", distance={"Edge 1": "40 cm", "Edge 2": "20 cm"})
    before = evaluate_content([main, aux, radio("Tag", eirp="100 mW", distance="20 cm")])
    cli("report", "d.json", *MPE, "-o", f"e.{suffix}")
    done = cli("review", f"e.{suffix}", "--format", "json")
    assert (done.code, rows(done), sums(done)) == (0, rows(before), approx(sums(before), rel=1e-3))
