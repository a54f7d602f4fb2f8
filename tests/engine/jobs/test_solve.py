"""`solve` finds the highest gain or power, or the safe distance. Each passes when put back."""

import math
import random
from pathlib import Path

import pytest

from rfcomply.engine import evaluate, solve
from support import EXAMPLES, case, refusal

AREA = 4 * math.pi * 20**2  # cm2
WIFI = {"name": "Wi-Fi", "frequency": "2412-2462 MHz", "power": "20 dBm"}


def decibels(factor):
    return 10 * math.log10(factor)


def floor(value):
    return math.floor(value * 100) / 100


def answers(*rows, sought="gain", options=None, **keys):
    found = solve({"transmitters": list(rows), **keys}, sought, **options or {})
    return {item.transmitter: (item.alone, item.together) for item in found.solved}


def test_a_known_radio_takes_its_share_first():
    lora = {"name": "LoRa", "frequency": "902-928 MHz", "power": "27 dBm"}
    alone = decibels(AREA * 902 / 1500) - 27
    left = 1 - 10**2.5 / AREA
    assert answers(lora, WIFI | {"gain": "5 dBi"}, distance="20 cm") == {
        "LoRa": (floor(alone), floor(alone + decibels(left)))
    }


def test_radios_that_are_all_unknown_share_what_is_left_equally():
    known = {"name": "Known", "frequency": "5800 MHz", "eirp": f"{AREA / 4} mW"}
    alone = decibels(AREA) - 20
    expected = (floor(alone), floor(alone + decibels(0.75 / 2)))
    other = WIFI | {"name": "Other"}
    assert answers(WIFI, other, known, distance="20 cm") == {"Wi-Fi": expected, "Other": expected}


def test_radios_that_never_transmit_together_share_nothing():
    found = answers(WIFI, WIFI | {"name": "B"}, distance="20 cm", simultaneous=[["Wi-Fi"], ["B"]])
    assert set(found.values()) == {(floor(decibels(AREA) - 20),) * 2}


def test_each_antenna_of_an_array_gets_its_gain():
    row = WIFI | {"antennas": 4, "mimo": "correlated", "gain": "3 dBi", "cable_loss": "1 dB"}
    assert answers(row, distance="20 cm")["Wi-Fi"][0] == floor(decibels(AREA / 4) - 19)


def test_each_antenna_and_tier_gets_its_safe_distance():
    """54 W, half the time, less 0.5 dB, into 2.15 dBi; against 0.2 and 1 mW/cm2."""
    eirp = 54_000 / 2 * 10 ** ((2.15 - 0.5) / 10)
    found = solve(EXAMPLES / "land-mobile-radio.yaml", "distance").solved
    whip = {item.tier: item.alone for item in found if item.transmitter == "VHF quarter-wave"}
    assert whip == {
        tier: math.ceil(10 * math.sqrt(eirp / (4 * math.pi * limit))) / 10
        for tier, limit in (("general", 0.2), ("occupational", 1))
    }


def test_a_safe_distance_lies_beyond_every_gap_between_rulesets():
    """1.0 W at 150 MHz: the formula gives 19.95 cm, where the market allows no MPE."""
    row = {"name": "VHF", "frequency": "150 MHz", "eirp": "1 W"}
    assert answers(row, sought="distance", options={"ruleset": "fcc-mpe"})["VHF"][0] == 20
    weaker = row | {"eirp": "0.9 W"}
    assert answers(weaker, sought="distance", options={"ruleset": "fcc-mpe"})["VHF"][0] == 19
    least = answers(weaker, sought="distance")["VHF"][0]
    for tenths in range(round(least * 10), 420, 7):
        assert evaluate({"transmitters": [weaker]}, distance=f"{tenths} mm").verdict == "pass"


def test_the_highest_power_that_needs_no_sar_test_is_found():
    """At 2480 MHz and 5 mm the SAR-based threshold is 3060 mW times (0.5 / 20) to the x."""
    threshold = 3060 * (0.5 / 20) ** -math.log10(60 / (3060 * math.sqrt(2.48)))
    row = {"name": "BLE", "frequency": "BLE", "gain": "0 dBi", "distance": "5 mm"}
    options = {"ruleset": "fcc-exemption"}
    expected = {"BLE": (floor(decibels(threshold)),) * 2}
    assert answers(row, sought="power", options=options) == expected
    measured = row | {"power": "10 dBm", "tune_up": "2 dB", "measured_sar": "0.2 W/kg"}
    assert answers(measured, sought="power", options=options) == expected


def test_a_table_needs_no_power_column_to_be_solved_for_power(cli):
    Path("t.csv").write_text("Mode,Frequency (MHz),Gain (dBi),Distance (cm)\nLink,2450,6,20\n")
    done = cli("solve", "t.csv", "--for", "power", "--format", "json")
    assert done.json["solved"][0]["alone"] == {"value": floor(decibels(AREA) - 6), "unit": "dBm"}


def test_several_markets_give_the_value_that_satisfies_all():
    """Canada allows 0.02619 f**0.6834 W/m2."""
    found = solve({"distance": "20 cm", "transmitters": [WIFI]}, "gain", market="us,ca").to_dict()
    in_canada = floor(decibels(AREA * 0.002619 * 2412**0.6834) - 20)
    assert [(s["market"], s["alone"]["value"]) for s in found["solved"]] == [
        ("us", floor(decibels(AREA) - 20)),
        ("ca", in_canada),
    ]
    assert [s["together"]["value"] for s in found["solved_in_all_markets"]] == [in_canada]


def test_a_users_own_ruleset_is_solved_too(atlantis):
    device = {"distance": "1 m", "transmitters": [WIFI]}
    options = {"ruleset": "atlantis", "tier": "all", "rules": atlantis.parent}
    for item in solve(device, "gain", **options).solved:
        for step, passes in ((0, True), (0.01, False)):
            given = {"gain": f"{item.alone + step:.2f} dBi"}
            result = evaluate(device, **options | {"tier": item.tier}, set=given)
            assert (result.verdict == "pass") == passes


def test_a_missing_input_is_asked_for_and_nothing_passes():
    found = solve({"transmitters": [WIFI]}, "gain")
    assert (found.verdict, [q.key for q in found.questions]) == ("inconclusive", ["distance"])
    assert found.to_dict()["solved"][0]["alone"] is None


def test_another_radio_that_leaves_no_room_is_given_as_the_reason():
    strong = {"name": "Strong", "frequency": "5800 MHz", "eirp": "6 W"}
    found = solve({"distance": "20 cm", "transmitters": [WIFI, strong]}, "gain")
    (item,) = found.solved
    assert (item.alone, math.isnan(item.together)) == (floor(decibels(AREA) - 20), True)
    assert found.verdict == "fail"
    assert "already reach the limit" in item.reason


def test_what_cannot_be_solved_is_refused():
    device = {"transmitters": [{"name": "a", "frequency": "915 MHz", "eirp": "1 W"}]}
    assert "is a radiated power" in refusal(solve, device, "gain")
    assert "cannot solve for 'gian'" in refusal(solve, device, "gian")
    assert "leave it out" in refusal(solve, device, "distance", distance="1 m")


def random_device(chance, sought):
    bands = ["BLE", "Wi-Fi 5 GHz", "LTE B4", "LTE B12", "136-174 MHz", "ISM 433", "60 GHz"]
    distance = chance.choice(["5 mm", "15 mm", "10 cm", "20 cm", "35 cm", "2 m"])
    rows = []
    for number in range(chance.randint(1, 4)):
        row = {
            "name": f"t{number}",
            "radio": f"r{chance.randrange(3)}",
            "frequency": chance.choice(bands),
            "power": f"{chance.uniform(-15, 8 if distance.endswith('mm') else 28):.1f} dBm",
            "gain": f"{chance.uniform(-3, 6):.1f} dBi",
            "distance": distance,
            "duty_cycle": chance.choice(["100 %", "25 %"]),
        }
        if not number or chance.random() < 0.6:
            del row[sought]
        rows.append(row)
    return {"transmitters": rows}


@pytest.mark.parametrize("sought", ["gain", "power", "distance"])
@pytest.mark.parametrize(
    "size", [case(6, is_quick=True, name="some"), case(70, is_quick=False, name="many")]
)
def test_every_answer_passes_when_it_is_put_back(size, sought):
    chance, whole = random.Random(26), 0
    for _ in range(size):
        device, market = (
            random_device(chance, sought),
            chance.choice(["us", "us", "ca", "eu", "jp"]),
        )
        found = solve(device, sought, market=market)
        rows, unit = {row["name"]: row for row in device["transmitters"]}, found.sought.unit
        for item in (item for item in found.solved if math.isfinite(item.alone)):
            row = rows[item.transmitter] | {item.key: f"{item.alone} {unit}"}
            alone = evaluate({"transmitters": [row]}, market=market)
            assert alone.verdict == "pass", (row, market)
            is_capped = any(caution.id == "power-cap" for caution in alone.shown[0].cautions)
            assert sought == "distance" or not is_capped
            beyond = item.alone + found.sought.step
            if item.limited_by == "exposure" and (beyond >= 0 or sought != "distance"):
                row[item.key] = f"{beyond:.2f} {unit}"
                assert evaluate({"transmitters": [row]}, market=market).verdict != "pass"
        known = [row for row in rows.values() if sought in row]
        if all(math.isfinite(item.together) for item in found.solved) and (
            not known or evaluate({"transmitters": known}, market=market).verdict == "pass"
        ):
            for item in found.solved:
                rows[item.transmitter][item.key] = f"{item.together} {unit}"
            assert evaluate(device, market=market).verdict == "pass", (device, market)
            whole += 1
    assert whole > size / 3


@pytest.mark.parametrize("missing", ["gain", "distance"])
def test_an_exemption_of_1_mw_does_not_hide_a_missing_input(missing):
    row = {"name": "LoRa", "frequency": "915 MHz", "gain": "0 dBi", "distance": "20 cm"}
    del row[missing]
    found = solve({"transmitters": [row]}, "power")
    assert (found.verdict, [q.key for q in found.questions]) == ("inconclusive", [missing])


@pytest.mark.parametrize(
    ("note", "verdict"),
    [("the tune-up tolerance is +2 dB", "inconclusive"), ("a gain of 6 dBi may be used", "pass")],
)
def test_a_note_that_may_change_the_answer_is_asked_about(tmp_path, note, verdict):
    (path := tmp_path / "t.csv").write_text(
        f"Band,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\n"
        f"LTE B4,1710,23,2,20\nNote: {note}\n"
    )
    found = solve(path, "gain")
    assert (found.verdict, found.solved[0].alone, found.solved[0].by_exposure) == (
        verdict,
        7,
        14.01,
    )
