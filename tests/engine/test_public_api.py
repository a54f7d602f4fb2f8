"""Evaluating, reviewing, reporting and replaying all work from Python.

At 20 cm, 1 W of EIRP gives 1000 / (4 pi 400) = 0.1989 mW/cm2.
"""

import numpy as np
import pytest

from rfcomply.engine import evaluate, load_device, replay, review, write_record, write_report
from support import MARKUP_DEVICE, XKB, refusal


def test_a_mapping_a_path_and_a_device_are_all_evaluated():
    result = evaluate(MARKUP_DEVICE, market="us,eu")
    assert [(market.id, market.verdict) for market in result.markets] == [
        ("us", "pass"),
        ("eu", "pass"),
    ]
    assert result.evaluations[0].transmitters[0].ratio == pytest.approx(0.1989, abs=1e-4)
    for source in (XKB, str(XKB), load_device(XKB)):
        together = evaluate(source, "fcc-mpe").evaluations[0].groups[0]
        assert together.ratio == pytest.approx(0.5664, abs=1e-4)


def test_review_says_which_reported_values_agree():
    claimed = {"power_density": "0.0199 mW/cm2", "eirp": "1000 mW"}
    found = review({"transmitters": [MARKUP_DEVICE["transmitters"][0] | {"claimed": claimed}]})
    assert {claim.value: claim.agrees for claim in found.claims} == {
        "power_density": False,
        "eirp": True,
    }


def test_a_report_and_a_record_are_written_and_replayed(cli, tmp_path):
    result = evaluate(MARKUP_DEVICE, "fcc-mpe")
    write_report(result, "exhibit.html")
    assert "0.1989" in (tmp_path / "exhibit.html").read_text(encoding="utf-8")
    write_record(result, tmp_path / "record.json")
    assert replay("record.json").reproduced
    assert cli("replay", "record.json").code == 0
    assert "cannot write" in refusal(write_record, result, "x" * 300 + ".json")


ODD = [20, b"x", object(), [None], {1: 2}, np.zeros(2)]


@pytest.mark.parametrize("value", ODD, ids=lambda value: type(value).__name__)
def test_a_wrong_argument_is_an_input_error(value, tmp_path):
    result = evaluate(MARKUP_DEVICE, "fcc-mpe")
    for function in (evaluate, review):
        for name in ("ruleset", "tier", "market", "as_of", "rules", "distance"):
            assert refusal(function, MARKUP_DEVICE, **{name: value})
    for function in (evaluate, review, replay, load_device):
        assert refusal(function, value)
    for function in (write_report, write_record):
        assert refusal(function, result, value)
        assert refusal(function, value, tmp_path / "out.html")
    assert refusal(
        evaluate, {"transmitters": [MARKUP_DEVICE["transmitters"][0] | {"power": value}]}
    )
