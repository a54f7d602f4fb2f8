"""A note or a column that was not applied stops a pass only if it could change the verdict."""

import pytest
from made_tables import HEAD, near_limit, one_row

from rfcomply.engine import evaluate


def test_an_unclear_note_is_a_question_and_no_test(evaluate_csv):
    text = f"{HEAD}\n802.11n,2437,27,6.51,20\nNote: MIMO is supported.\n"
    found = evaluate_csv(text)
    (question,) = found["questions"]
    assert (question["answer"], found["markets"][0]["owed"]) == ('--set "antennas=…"', [])
    assert evaluate_csv(text, "--set", "antennas=1")["verdict"] == "pass"


def test_a_note_that_derives_a_column_adds_nothing(evaluate_csv):
    table = f"{HEAD.replace('Gain', 'Directional gain')}\n802.11n,2437,27,6.51,20\n"
    note = "Note: Directional gain = Gant + 10 log(2) for 2TX MIMO"
    assert evaluate_csv(table + note)["cautions"] == []
    assert evaluate_csv(f"{table}{note} = 12 dBi")["verdict"] == "inconclusive"
    assert evaluate_csv(table.replace("Directional", "Antenna") + note)["verdict"] == "inconclusive"


def test_a_duty_of_one_percent_may_mean_all_the_time(evaluate_csv):
    text = f"{HEAD},Duty cycle (%)\nA,2412,36,3,20,1\n"
    assert [question["key"] for question in evaluate_csv(text)["questions"]] == ["duty_cycle"]
    assert evaluate_csv(text, "--set", "duty_cycle=1 %")["verdict"] == "pass"
    assert evaluate_csv(text, "--set", "duty_cycle=100 %")["verdict"] == "fail"


@pytest.mark.parametrize(("power", "verdict"), [(13, "inconclusive"), (-3, "pass")])
def test_a_nearer_distance_in_a_note_is_judged_by_the_rules_for_it(tmp_path, power, verdict):
    """At 5 mm and 2437 MHz the FCC exempts 2.75 mW, whatever the antenna's gain."""
    (path := tmp_path / "t.csv").write_text(
        "Mode,Frequency (MHz),Max Power (dBm),Gain (dBi),Distance (cm)\n"
        f"WLAN,2437,{power},-9,20\nNote: the device may also be worn at 5 mm from the body\n"
    )
    assert evaluate(path, market="us").verdict == verdict


HELD = [
    (near_limit() + "Note: tune-up tolerance: 2 dB\n", "2 dB"),
    (near_limit() + "Power does not include the tune-up tolerance.\n", "does not include"),
    (near_limit() + "An optional antenna of 9 dBi is sold.\n", "9 dBi"),
    (near_limit() + "Note: it may be used at 10 cm.\n", "10 cm"),
    (near_limit() + "Note: powers are per chain.\n", "per chain"),
    (near_limit() + "Correction factor = 2\n", "factor = 2"),
    ("Beamforming gain 3 dB\n" + near_limit(), "3 dB"),
    ("Full reflection: yes\n" + near_limit(), "reflection"),
    (near_limit("PA boost (dB)", 2), "PA boost"),
    (near_limit("Extra", "3 dB"), "3 dB"),
    (near_limit("Power backoff", 1), "backoff"),
    (near_limit("Second carrier (dBm)", 30), "Second carrier"),
    (near_limit("Type", "ERP"), "ERP"),
    (near_limit("Remark", "2x2 MIMO"), "MIMO"),
    (near_limit("Result", "FAIL"), "FAIL"),
    (near_limit("Ratio", "1.8 (high)"), "1.8"),
    (near_limit("Ratio", ">1"), ">1"),
    (near_limit("MPE", "Fail"), "Fail"),
    (near_limit("Number of channels", 8), "channels"),
    (near_limit() + "Note: along a wall the user is at 2 cm\n", "along"),
    (near_limit() + "Note: boosted, it is limited to 20 W\n", "20 W"),
    (near_limit() + "B,2402,0,14,20\nNote: gain is 6 dBi; the panel has 14 dBi\n", "panel"),
    (near_limit() + "".join(f"Note: {n} cm\n" for n in range(21, 70)), "over the limit of 40"),
    (f"Radio,{HEAD},Remark\nW,a,2450,29,6,20,\nW,b,5500,29,6,20,Simultaneous with a\n", "with a"),
    (near_limit("Remark", "x2"), "x2"),
    (near_limit("Antenna", "1+2"), "1+2"),
    (near_limit("Type", "WLAN") + "LTE: see the module's report\n", "LTE"),
    (near_limit() + "WLAN + BT = 0.79 + 0.3\n", "0.3"),
    ("f (MHz),EIRP (dBm),Test Distance (m)\n2450,38,3\n", "test site"),
    (near_limit("Number of readers", 2), "readers"),
    (near_limit("Result", "SAR required"), "SAR required"),
    (near_limit("Compliant?", "No"), "Compliant?"),
    (near_limit("Amplifier", "Alpha"), "Alpha"),
    (near_limit() + "Note: when worn it touches the body.\n", "worn"),
    (near_limit() + "Note: array gain must be added.\n", "must be added"),
    (near_limit() + "Hinweis: Leistung je Antenne.\n", "je Antenne"),
    (near_limit() + "Total = 0.79 + 0.63\n", "0.63"),
    (
        "f (MHz),Power at antenna (dBm),Feedline loss (dB),G (dBi),R (cm)\n2450,32,3,6,20\n",
        "Feedline",
    ),
    ("f (MHz),Average power (dBm),Duty (%),G (dBi),R (cm)\n2450,32,50,6,20\n", "Duty"),
    ("f (MHz),Power (dBm),Tolerance (dB),SAR (W/kg),R (mm)\n2450,21,3,1.2,5\n", "SAR"),
    (
        f"Radio,{HEAD}\nL,a,1900,29,6,20\nL,b,1750,29,6,20\nNote: uplink CA_2A-66A is supported.\n",
        "CA_2A",
    ),
    (near_limit("Ratio", 1.2), "1.2"),
    (near_limit("Power density (mW/cm2)", 1.26), "1.26"),
    (near_limit("Limit (mW/cm2)", 0.6), "0.6"),
    (near_limit("Safe distance (cm)", 25), "25"),
    (near_limit("Ratio", 0.79) + "Total,,,,,1.3\n", "1.3"),
    (near_limit() + "0.79/1 + 0.3/0.6 = 0.9\n", "0.9"),
    (near_limit("Duty cycle (%)", 0.98, power=33), "0.98"),
    (one_row("30", "3,9"), "3,9"),
    (one_row("29/29", "6"), "29/29"),
    ("f (MHz),Chain 0 (dBm),Chain 1 (dBm),Gain (dBi),R (cm)\n2450,27,27,6,20\n", "Chain 0"),
    ("f (MHz),Power per chain (dBm),Gain (dBi),R (cm)\n2450,0,0,20\n", "per chain"),
    (
        f"Radio,{HEAD}\nW,a,2450,29,6,20\nW,b,5500,29,6,20\nBoth bands can transmit "
        "simultaneously.\n",
        "Both bands",
    ),
]


@pytest.mark.parametrize(("text", "quote"), HELD, ids=[quote for _, quote in HELD])
def test_a_warning_that_could_change_the_verdict_stops_a_pass(judge_csv, text, quote):
    result = judge_csv(text)
    assert result.verdict == "inconclusive"
    assert quote in " ".join(caution["message"] for caution in result.to_dict()["cautions"])


@pytest.mark.parametrize(
    ("text", "quote"),
    [
        (near_limit(power=20) + "Note: tune-up tolerance: 2 dB\n", "2 dB"),
        (near_limit("Fixture", 7), "Fixture"),
        (one_row(gain="(0.5)"), "(0.5)"),
        (near_limit("Nant", 2, power=20), "Nant"),
        (f"{HEAD},Simultaneous\nA,2450,20,3,20,1\nB,2450,20,3,20,1\nC,2450,20,3,20,\n", "C:"),
        (f"{HEAD},Simultaneous\nA,2450,20,3,20,Modem\nModem,2450,20,3,20,A\n", "Modem"),
    ],
)
def test_a_warning_that_could_not_change_the_verdict_is_a_caution(judge_csv, text, quote):
    result = judge_csv(text)
    assert (result.verdict, result.caution_count) == ("pass", 1)
    assert quote in result.cautions[0].message


def test_a_warning_is_weighed_in_the_sum(judge_csv):
    text = f"{HEAD}\nA,2450,27,6,20\nB,5500,27,6,20\n"
    assert [judge_csv(text + note).verdict for note in ("", "Tolerance: 2 dB")] == [
        "pass",
        "inconclusive",
    ]
