"""A review compares each reported value with the computed one, and names the likely error."""

import pytest
from made_reports import reviewed, wrong

from rfcomply.engine import evaluate
from rfcomply.engine.jobs.review import review_result
from support import XKB, device, refusal, ruleset, tx

# 30 dBm, 1 dB and 6 dBi are 5012 mW, or 0.4431 mW/cm2 at 30 cm.
SOURCE = tx("2450 MHz", "30 dBm", "30 cm", "6 dBi", tune_up="1 dB")


def review(result):
    return review_result(result).claims


def finding(source=SOURCE, **claimed):
    (found,) = review(evaluate(device(source | {"claimed": claimed}), ruleset("fcc-mpe")))
    return found


def test_the_wrong_total_of_the_xkb_exhibit_is_found(cli):
    done = cli("review", XKB, "--format", "json")
    *rows, total = done.json["claims"]
    assert (done.code, [claim["agrees"] for claim in rows]) == (1, [True] * 4)
    assert total == {
        "transmitter": None,
        "value": "ratio",
        "claimed": "0.0141",
        "computed": {"value": pytest.approx(0.5664, abs=5e-5), "unit": ""},
        "checked": True,
        "agrees": False,
        "unsafe": True,
        "verdict_changes": False,
        "cause": None,
    }
    assert (
        "0.0141 reported, 0.5664 computed the error is not conservative; the verdict does not"
        in cli("review", XKB).words
    )


@pytest.mark.parametrize(
    ("claim", "agrees"),
    [
        ("0.5 mW/cm2", True),
        ("0.50 mW/cm2", False),
        ("4.47 W/m2", True),
        ("4.48 W/m2", False),
        ("4,4E+02 µW/cm²", True),
    ],
)
def test_a_claim_agrees_by_its_last_digit_or_one_percent(claim, agrees):
    assert finding(power_density=claim).agrees == agrees


def test_a_claim_that_agrees_only_by_its_one_digit_says_so():
    found = finding(power_density="1 mW/cm2")
    assert (found.agrees, "few digits" in found.cause) == (True, True)
    assert finding(power_density="4.43×10-1 mW/cm2")[4:8] == (True, None, None, None)


def test_a_field_strength_is_allowed_a_tenth_of_a_decibel():
    source = {"frequency": "2450 MHz", "field_strength": "1 V/m", "measured_at": "3 m"}
    assert [finding(source, eirp=claim).agrees for claim in ("306.0 mW", "308.0 mW")] == [
        True,
        False,
    ]
    assert not finding(source, limit="1.020 mW/cm2").agrees


@pytest.mark.parametrize(
    ("name", "claim", "cause", "unsafe", "turns"),
    [
        ("power_density", "13.29 mW/cm2", "R not squared", False, True),
        ("power_density", "0.2701 mW/cm2", "ERP taken as EIRP", True, False),
        ("power_density", "0.6679 mW/cm2", "dBi as a factor", False, False),
        ("eirp", "150.4 mW", "dBm as mW", True, False),
        ("limit", "5.00 mW/cm2", "the other tier's limit", True, False),
        ("power_density", "0.3520 mW/cm2", "tune-up left out", True, False),
        ("power_density", "4.43 mW/cm2", "a power of ten", False, True),
        ("min_distance", "17.8 cm", "tune-up left out", True, False),
    ],
)
def test_a_common_error_is_named_as_the_cause(name, claim, cause, unsafe, turns):
    found = finding(**{name: claim})
    assert (found.agrees, found.unsafe, found.verdict_changes) == (False, unsafe, turns)
    assert cause in found.cause


def test_an_error_that_hides_a_failing_sum_changes_the_verdict():
    source = SOURCE | {"distance": "25 cm"}
    claimed = source | {"claimed": {"power_density": "0.0638 mW/cm2"}}
    (found,) = review(evaluate(device(source, claimed), ruleset("fcc-mpe")))
    assert (found.unsafe, found.verdict_changes) == (True, True)


def test_what_cannot_be_checked_does_not_agree():
    assert finding(threshold="9 mW")[3:5] == (None, False)
    assert "did you mean 'limit'" in refusal(finding, limt="1 mW/cm2")
    assert "needs a unit" in refusal(finding, limit="1")
    assert "no reported value" in refusal(review, evaluate(device(SOURCE)))


def test_the_result_columns_of_a_table_are_reviewed(cli, tmp_path):
    (tmp_path / "t.csv").write_text(
        "Mode;f (MHz);Output power (dBm);Max tune-up power (dBm);G (dBi);"
        "EIRP (mW);Pd at 30cm (mW/cm2);Limit;Ratio\n"
        "a;2450;30;31;6;5012;0,352;1,0;\n"
        "Total;;;;;;;;0,44\n"
    )
    claims = cli("review", "t.csv", "--format", "json").json["claims"]
    assert {c["value"]: c["cause"] or c["agrees"] for c in claims} == {
        "eirp": True,
        "power_density": "tune-up left out",
        "limit": True,
        "ratio": True,
    }


def test_a_reported_sar_is_held_against_the_measured_one(cli, ruled_report):
    """0.5 W/kg at 23 dBm is 0.629 at 24 dBm, and 1.3 W/kg at 22 dBm is 2.06."""
    header = ["Band", "Freq.\n(MHz)", "Measured power\n(dBm)", "Tune-up limit\n(dBm)"]
    header += ["Measured SAR 1g\n(W/kg)", "Reported SAR 1g\n(W/kg)"]
    rows = [["A", "836.5", "23", "24", "0.5", "0.629"], ["B", "1880", "22", "24", "1.3", "1.36"]]
    found = reviewed(cli, ruled_report("Test separation distance: 5 mm", [header, *rows]))
    assert (len(found["claims"]), wrong(found), found["verdict"]) == (2, [("B", "sar")], "fail")
