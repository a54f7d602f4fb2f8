"""Markets. Expected routes and tests follow the regulations that each market file cites."""

import csv
import json
import math
import random

import pytest

from rfcomply.engine import evaluate, load_device
from support import EXAMPLES, XKB, caution_ids, device, edit, one, refusal, tx

WORN = tx("2450 MHz", "100 mW", "5 mm")
PAD = {"frequency": "128 kHz", "source_type": "charger", "power": "15 W", "distance": "20 cm"}
FIELDS = {"measured_e_field": "2 V/m", "measured_h_field": "0.25 A/m"}
BUD = tx("2450 MHz", "1 mW", "5 mm")
STIMULATING = tx("1 MHz", "1 W", "30 cm", measured_e_field="55 V/m", measured_h_field="0.1 A/m")
WIFI_6E = tx("6105-7125 MHz", "12 dBm", "5 mm", measured_power_density="6 W/m2")
UWB = tx("6240-8240 MHz", "-14.3 dBm", "5 mm")
FOB = {
    "frequency": "433.92 MHz",
    "field_strength": "80 dBuV/m",
    "measured_at": "3 m",
    "distance": "5 mm",
}
NFC = FOB | {"frequency": "NFC", "field_strength": "60 dBuV/m", "distance": "25 cm"}
NEAR = {"us": "fcc-exemption", "ca": "ised-exemption", "eu": "eu-low-power", "jp": "jp-art-14-2"}
STRONG_FIELD = {"measured_e_field": "150 V/m"}
UNDECLARED_PAD = {"frequency": "128 kHz", "power": "15 W", "distance": "20 cm"} | FIELDS
NEAR_PAD = PAD | FIELDS | {"distance": "10 cm"}
CASES = [
    ("us", [tx("2450 MHz", "1 W", "20 cm")], "pass", "fcc-mpe", []),
    ("us", [tx("2450 MHz", "6 W", "20 cm")], "fail", "fcc-mpe", []),
    ("us", [BUD], "pass", "fcc-exemption", []),
    ("us", [tx("2450 MHz", "5 mW", "5 mm")], "pass", "fcc-kdb447498", []),
    ("us", [WORN | {"gain": "-15 dBi"}], "inconclusive", "fcc-exemption", ["sar"]),
    ("us", [WORN | {"measured_sar_1g": "1 W/kg"}], "pass", "fcc-mpe", []),
    ("us", [WORN | {"measured_sar_10g": "1 W/kg"}], "inconclusive", "fcc-exemption", ["sar"]),
    (
        "us",
        [WORN | {"measured_sar": "1 W/kg"}] * 2,
        "inconclusive",
        "fcc-mpe",
        ["sar-peak-separation"],
    ),
    (
        "us",
        [BUD | {"measured_sar": "1 W/kg"}] * 2,
        "inconclusive",
        "fcc-mpe",
        ["sar-peak-separation"],
    ),
    ("us", [tx("27 MHz", "4 W", "5 mm")], "inconclusive", "fcc-exemption", ["inquiry", "sar"]),
    ("us", [tx("28 GHz", "20 mW", "0 mm")], "inconclusive", "fcc-exemption", ["power-density"]),
    ("us", [PAD], "inconclusive", "fcc-kdb680106", ["fields"]),
    ("us", [PAD | FIELDS], "pass", "fcc-kdb680106", []),
    ("us", [PAD | FIELDS | {"power": "16 W"}], "inconclusive", "fcc-kdb680106", ["inquiry"]),
    (
        "us",
        [tx("6.78 MHz", "15 W", "20 cm", "-50 dBi", source_type="coil")],
        "inconclusive",
        "fcc-mpe",
        ["fields"],
    ),
    ("ca", [tx("2450 MHz", "10 W", "1 m")], "pass", "ised-mpe", []),
    ("ca", [tx("7 MHz", "1 mW", "1 m")], "inconclusive", "ised-exemption", ["nerve-stimulation"]),
    (
        "ca",
        [tx("6.5 GHz", "20 mW", "5 mm")],
        "inconclusive",
        "ised-exemption",
        ["power-density", "sar"],
    ),
    ("eu", [WORN], "inconclusive", "eu-low-power", ["sar"]),
    ("eu", [tx("8 GHz", "50 mW", "5 mm")], "inconclusive", "eu-low-power", ["sar"]),
    ("eu", [tx("28 GHz", "50 mW", "5 mm")], "inconclusive", "eu-low-power", ["power-density"]),
    ("eu", [BUD, tx("900 MHz", "10 mW", "1 m", "45 dBi")], "fail", "eu-low-power", []),
    ("eu", [BUD, tx("900 MHz", "1 W", "25 cm")], "pass", "eu-low-power", []),
    ("ca", [BUD, tx("2450 MHz", "4 W", "1 m")], "pass", "ised-total", []),
    ("ca", [BUD, tx("2450 MHz", "80 W", "1 m")], "fail", "ised-total", []),
    ("ca", [tx("2480 MHz", "5.3 mW", "8 mm")], "pass", "ised-exemption", []),
    ("ca", [tx("2480 MHz", "5.4 mW", "8 mm")], "inconclusive", "ised-exemption", ["sar"]),
    # Above 6 GHz the formula fails no portable source, and passes one only from 5 cm.
    ("us", [tx("7 GHz", "50 mW", "25 mm")], "inconclusive", "fcc-exemption", ["power-density"]),
    ("us", [tx("7 GHz", "50 mW", "5 mm")], "inconclusive", "fcc-exemption", ["power-density"]),
    ("us", [tx("7 GHz", "200 mW", "5 cm")], "pass", "fcc-exemption", []),
    ("us", [tx("60 GHz", "0.8 mW", "5 mm", "7 dBi")], "pass", "fcc-exemption", []),
    ("us", [WIFI_6E | {"measured_sar_1g": "0.6 W/kg"}], "pass", "fcc-exemption", []),
    ("us", [WIFI_6E | {"measured_sar_1g": "1.7 W/kg"}], "fail", "fcc-exemption", []),
    ("us", [tx("2450 MHz", "5 mW", "5 mm"), UWB], "pass", "fcc-kdb447498", []),
    *((market, [FOB], "pass", ruleset, []) for market, ruleset in NEAR.items()),
    ("us", [WORN | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD], "pass", "fcc-mpe", []),
    ("us", [WORN | {"measured_sar": "1.7 W/kg"} | STRONG_FIELD], "fail", "fcc-mpe", []),
    ("ca", [WORN | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD], "pass", "ised-exemption", []),
    ("eu", [WORN | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD], "pass", "eu-1999-519", []),
    ("jp", [WORN | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD], "pass", "jp-art-14-2", []),
    ("us", [NFC, tx("2450 MHz", "1 W", "20 cm")], "pass", "fcc-mpe", []),
    ("eu", [NFC, tx("2450 MHz", "1 W", "20 cm")], "pass", "eu-1999-519", []),
    ("ca", [NFC, tx("2450 MHz", "1 W", "20 cm")], "pass", "ised-exemption", []),
    ("us", [tx("NFC", "10 W", "21 cm", "-40 dBi")], "inconclusive", "fcc-mpe", ["fields"]),
    (
        "eu",
        [tx("13.56 MHz", "10 W", "21 cm", "-40 dBi")],
        "inconclusive",
        "eu-1999-519",
        ["fields"],
    ),
    (
        "us",
        [UNDECLARED_PAD | {"measured_h_field": "1.2 A/m"}],
        "inconclusive",
        "fcc-kdb680106",
        ["inquiry"],
    ),
    (
        "us",
        [UNDECLARED_PAD | {"frequency": "360 kHz", "measured_h_field": "1.2 A/m"}],
        "inconclusive",
        "fcc-kdb680106",
        ["inquiry"],
    ),
    ("us", [UNDECLARED_PAD], "pass", "fcc-kdb680106", []),
    ("ca", [NEAR_PAD], "pass", "ised-exemption", []),
    ("eu", [NEAR_PAD], "pass", "eu-1999-519", []),
    ("eu", [NEAR_PAD, BUD], "pass", "eu-low-power", []),
    ("uk", [NEAR_PAD], "pass", "icnirp", []),
    ("us", [tx("28.4 MHz", "100 W", "3 m", emission="ssb")], "pass", "fcc-amateur", []),
    ("us", [tx("156.8 MHz", "25 W", "3 m", emission="fm")], "pass", "fcc-mpe", []),
    (
        "eu",
        [
            WORN
            | FIELDS
            | {"frequency": "900 MHz", "measured_sar": "1.5 W/kg", "measured_h_field": "0.01 A/m"}
        ]
        * 2,
        "inconclusive",
        "eu-1999-519",
        ["sar"],
    ),
    (
        "eu",
        [STIMULATING | {"distance": "5 mm", "measured_sar": "0.1 W/kg"}] * 2,
        "fail",
        "eu-1999-519",
        [],
    ),
    ("jp", [BUD, STIMULATING, STIMULATING], "inconclusive", "jp-art-14-2", ["fields"]),
    ("uk", [tx("900 MHz", "1 W", "20 cm")], "pass", "icnirp", []),
    ("au", [tx("28 GHz", "10 mW", "5 mm")], "inconclusive", "au-low-power", ["power-density"]),
    ("au", [BUD, tx("900 MHz", "1 W", "1 m")], "pass", "au-low-power", []),
    ("jp", [BUD, tx("900 MHz", "15 mW", "25 cm", "35 dBi")], "fail", "jp-art-14-2", []),
    ("jp", [tx("1 MHz", "10 mW", "5 mm")], "inconclusive", "jp-art-14-2", ["fields", "sar"]),
    ("kr", [WORN | {"measured_sar": "1.7 W/kg"}], "fail", "kr-sar", []),
    ("cn", [tx("900 MHz", "10 W", "1 m")], "inconclusive", "cn-gb8702", []),
    ("cn", [BUD], "inconclusive", "cn-gb21288", ["sar"]),
    ("in", [tx("150 MHz", "1 W", "1 m")], "inconclusive", "in-dot", []),
]


def answer(result):
    (market,) = result.markets
    owed = sorted({item.test for item in market.owed})
    return market.verdict, result.evaluations[market.evaluation].ruleset.id, owed


@pytest.mark.parametrize(("market", "sources", "verdict", "ruleset", "owed"), CASES)
def test_the_lawful_route(market, sources, verdict, ruleset, owed):
    assert answer(evaluate(device(*sources), market=market)) == (verdict, ruleset, owed)


@pytest.mark.parametrize("market", ["us", "ca", "eu", "jp"])
def test_a_batch_answers_as_evaluate_does(cli, tmp_path, market):
    cases = [case for case in CASES if case[0] == market]
    rows = [{"device": n} | source for n, case in enumerate(cases) for source in case[1]]
    with (tmp_path / "in.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, {key: None for row in rows for key in row})
        writer.writeheader()
        writer.writerows(rows)
    cli("batch", "in.csv", "-o", "out.csv", "--market", market)
    out = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    for number, (_, _, verdict, ruleset, owed) in enumerate(cases):
        own = [row for row in out if row["device"] == str(number)]
        tests = sorted({test for row in own for test in row["owed"].split(";") if test})
        found = own[0]["device_verdict"], own[0]["ruleset"].partition("@")[0], tests
        assert (own[0]["market"], *found) == (market, verdict, ruleset, owed)


@pytest.mark.parametrize(
    ("market", "source", "expected"),
    [
        ("us", tx("5800 MHz", "500 mW", "10 cm", "16 dBi"), ("fail", "fcc-mpe", [])),
        ("us", tx("5800 MHz", "500 mW", "10 cm"), ("pass", "fcc-mpe", [])),
        ("us", tx("60 GHz", "0.8 mW", "5 mm", "7 dBi"), ("pass", "fcc-exemption", [])),
        ("cn", tx("900 MHz", "10 W", "1 m"), ("fail", "cn-gb8702", [])),
        ("in", tx("150 MHz", "1 W", "1 m"), ("inconclusive", "in-dot", ["inquiry"])),
    ],
)
def test_a_fixed_source(market, source, expected):
    assert answer(evaluate(device(source, mounting="fixed"), market=market)) == expected


def test_only_the_sources_that_keep_a_sum_from_passing_are_sent_for_a_test():
    """Against 20 mW they are 0.9, 0.15 and 0.005, so the first alone must be measured."""
    sources = [tx("2450 MHz", power, "5 mm") for power in ("18 mW", "3 mW", "0.1 mW")]
    (market,) = evaluate(device(*sources), market="eu").markets
    assert [(item.transmitter, item.test) for item in market.owed] == [("t0", "sar")]
    (market,) = evaluate(device(sources[0], sources[0]), market="eu").markets
    assert [item.transmitter for item in market.owed] == ["t0", "t1"]


def test_the_tests_agree_with_the_results_that_are_shown():
    """5 mW is over the threshold of 2021, and within the older exclusion."""
    result = evaluate(device(tx("2450 MHz", "5 mW", "5 mm"), WORN), market="us")
    (shown,) = result.shown
    undecided = [entry.name for entry in shown.transmitters if entry.verdict != "pass"]
    assert undecided == [item.transmitter for item in result.markets[0].owed] == ["t1"]


def test_a_missing_input_is_a_question_and_no_test():
    result = evaluate(device({"frequency": "2437 MHz", "power": "20 dBm", "distance": "20 cm"}))
    assert ([question.key for question in result.questions], result.markets[0].owed) == (
        ["gain"],
        (),
    )


@pytest.mark.parametrize(
    ("market", "source", "caution"),
    [
        ("us", tx("915 MHz", "700 mW", "15 cm", "7.5 dBi"), "strong-at-20-cm"),
        ("eu", tx("1750 MHz", "200 mW", "15 mm", measured_sar_10g="1.9 W/kg"), "sar-distance"),
        ("us", FOB, "gain-assumed"),
    ],
)
def test_a_pass_says_what_it_rests_on(market, source, caution):
    (shown,) = evaluate(device(source), market=market).shown
    assert (shown.verdict, caution in caution_ids(shown.transmitters[0])) == ("pass", True)


@pytest.mark.parametrize("market", ["us", "ca", "eu", "uk", "au", "jp", "kr"])
def test_more_power_or_less_distance_never_turns_a_fail_into_a_silent_pass(market):
    chance = random.Random(market)
    turned = failed = 0
    for _ in range(12):
        radios = []
        for _ in range(chance.randint(1, 3)):
            frequency = chance.choice([150, 433, 915, 2450, 5500, 6500, 24000])
            gain = chance.uniform(-3, 30)
            radios.append((frequency, chance.uniform(30, 39) - gain, gain))

        def judged(decibels, centimetres, radios=radios):
            sources = []
            for frequency, power, gain in radios:
                level = f"{power + decibels:.2f} dBm"
                sources.append(
                    tx(f"{frequency} MHz", level, f"{centimetres} cm", f"{gain:.2f} dBi")
                )
            return evaluate(device(*sources), market=market)

        if judged(0, 20).verdict != "fail":
            continue
        failed += 1
        for decibels, centimetres in ((1, 20), (0, 19.9), (0, 10), (1, 0.5)):
            result = judged(decibels, centimetres)
            if result.verdict == "pass":
                turned += 1
                assert "strong-at-20-cm" in {caution.id for caution in result.shown[0].cautions}
    assert failed > 3
    assert turned > 0 or market != "us"


def test_a_test_mode_is_no_amateur_emission(cli, tmp_path, atlantis):
    """4 W of EIRP at 20 cm is 1.3 times the limit at 915 MHz, and 0.4 of that would pass."""
    (tmp_path / "a.csv").write_text(
        "Mode,Frequency (MHz),EIRP (W),Distance (cm),Power density (mW/cm2)\nCW,915,4,20,0.796\n"
    )
    assert (
        cli("evaluate", "a.csv").code == cli("evaluate", "a.csv", "--rules", "atlantis").code == 1
    )
    assert cli("review", "a.csv").code == 0
    named = ("--ruleset", "fcc-amateur", "--column", "Power density (mW/cm2)=ignore")
    assert cli("evaluate", "a.csv", *named).code == 0


def test_by_default_a_portable_keeps_its_mpe_figures_first():
    found = evaluate(load_device(XKB)).to_dict()
    first = found["evaluations"][0]
    assert (first["ruleset"]["id"], first["verdict"]) == ("fcc-mpe", "inconclusive")
    assert first["ratio"] == pytest.approx(0.5664, rel=1e-3)
    assert "within 20 cm" in first["reason"]
    assert (found["verdict"], found["markets"][0]["evaluation"]) == ("pass", 2)


def test_a_ruleset_that_is_not_yet_in_force_is_passed_over():
    result = evaluate(device(BUD), as_of="2019-01-01")
    assert [item.ruleset.ref for item in result.evaluations] == [
        "fcc-mpe@2013",
        "fcc-kdb447498@v06",
    ]


def test_what_is_owed_says_what_would_avoid_it(cli):
    words = cli("evaluate", EXAMPLES / "products/earbuds.yaml").words
    assert "ca: SAR evaluation of Bluetooth" in words
    assert "exempt at 2.9 mW or less" in words  # the grid, between 3 mW and 2 mW


@pytest.mark.parametrize("path", sorted((EXAMPLES / "products").glob("*")), ids=lambda p: p.stem)
def test_each_product_ends_in_a_pass_or_a_named_test(cli, path):
    markets = cli("evaluate", path, "--format", "json").json["markets"]
    assert [market["id"] for market in markets] == ["us", "ca", "eu"]
    assert all((market["verdict"] == "pass") != bool(market["owed"]) for market in markets)


@pytest.mark.long
@pytest.mark.parametrize("path", sorted((EXAMPLES / "products").glob("*")), ids=lambda p: p.stem)
def test_each_product_replays(cli, path):
    markets = cli("evaluate", path, "--format", "json", "--record", "r.json").json["markets"]
    done = cli("replay", "r.json", "--format", "json")
    assert (done.code, done.json["result"]["markets"]) == (0, markets)


def test_a_markets_answer_replays_unless_it_is_altered(cli, tmp_path):
    path = EXAMPLES / "products/earbuds.yaml"
    markets = cli("evaluate", path, "--format", "json", "--record", "r.json").json["markets"]
    done = cli("replay", "r.json", "--format", "json")
    assert (done.code, done.json["result"]["markets"]) == (0, markets)
    edit(tmp_path / "r.json", '"evaluation": 2', '"evaluation": 1')
    assert cli("replay", "r.json").code == 1


def test_refusals():
    assert "measured_sar_1g" in refusal(
        evaluate, device(WORN | {"measured_sar": "1 W/kg"}), market="us,eu"
    )
    assert "keep one" in refusal(evaluate, device(BUD), "fcc-mpe", market="us")
    assert "keep one" in refusal(device, BUD, market="us", ruleset="fcc-mpe")
    assert "unknown market" in refusal(evaluate, device(BUD), market="fcc-mpe")


@pytest.mark.parametrize("ref", ["eu-1999-519", "icnirp", "au-rps-s1", "jp-radio-act"])
def test_a_sar_of_3_never_passes(ref):
    assert one(ref, **tx("2450 MHz", "1 W", "10 cm", measured_sar="3 W/kg")).verdict != "pass"


def test_a_workers_pulse_and_a_limb_at_20_cm():
    pulse = tx("9.4 GHz", "25 kW", "3 m", "30 dBi", duty_cycle="0.02 %")
    assert one("eu-2013-35", "occupational", **pulse).ratio == pytest.approx(
        25e6 / (36 * math.pi) / 5e4
    )
    assert (
        one(
            "fcc-exemption", **tx("2450 MHz", "7 W", "20 cm", "2.15 dBi", body_part="extremity")
        ).verdict
        == "fail"
    )


def test_an_invented_market(cli, tmp_path):
    (folder := tmp_path / "my").mkdir()
    (folder / "lilliput.yaml").write_text("""
format: 1
id: lilliput
version: "1"
revision: 1
kind: market
title: Lilliput
cite: Decree 6
evidence: primary
effective: {from: 2020-01-01}
tiers: {general: Everyone.}
inputs: {R: distance in cm}
tries:
  - {ruleset: ised-exemption}
  - {ruleset: cn-gb8702, when: [{test: R >= 50, otherwise: too close}]}
owed:
  - {test: tasting, message: Taste it., cite: Decree 7}
""")
    assert cli("rules", "check", "my", "--strict").code == cli("rules", "lock", "my").code == 0
    found = []
    for source in (BUD, tx("2 GHz", "4 W", "1 m"), tx("2 GHz", "4 W", "30 cm")):
        (tmp_path / "d.json").write_text(
            json.dumps({"market": "lilliput", "transmitters": [source]})
        )
        (market,) = cli("evaluate", "d.json", "--rules", "my", "--format", "json").json["markets"]
        found.append((market["verdict"], market["evaluation"], [o["test"] for o in market["owed"]]))
    assert found == [("pass", 0, []), ("pass", 1, []), ("inconclusive", 0, ["tasting"])]


def test_impact_within_a_market(cli, tmp_path):
    cli("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my")
    edit(tmp_path / "my/mine/1.yaml", "s_limit: f / 1500", "s_limit: f / 15000")
    for name, distance in (("far", "20 cm"), ("near", "5 cm")):
        (tmp_path / f"{name}.json").write_text(
            json.dumps({"transmitters": [tx("900 MHz", "100 mW", distance)]})
        )
    options = ("--rules", "my", "--market", "us", "--format", "json")
    found = cli("rules", "impact", "fcc-mpe", "mine", "far.json", "near.json", *options).json
    assert [move["device"] for move in found["moves"]] == ["far (us)"]


@pytest.mark.parametrize("name", ["d.yaml", "d.csv", "d.xlsx"])
def test_init_starts_from_a_market(cli, name):
    cli("init", name, "--market", "ca,eu")
    assert [m["id"] for m in cli("evaluate", name, "--format", "json").json["markets"]] == [
        "ca",
        "eu",
    ]


def test_a_minimum_distance_that_the_market_does_not_allow_is_marked(cli, tmp_path):
    """4 W reaches 1 mW/cm2 at 17.8 cm, and 8 W at 25.2 cm."""

    def printed(power):
        row = f"{{frequency: 2450 MHz, eirp: {power}, distance: 30 cm}}"
        (tmp_path / "d.yaml").write_text(f"transmitters: [{row}]")
        return cli("evaluate", "d.yaml").words

    assert ["cannot be used" in printed(power) for power in ("4 W", "8 W")] == [True, False]


def outcome(market, *transmitters, **options):
    result = evaluate({"transmitters": list(transmitters)}, market=market, **options).to_dict()
    tests = sorted({owed["test"] for owed in result["markets"][0]["owed"]})
    return result["verdict"], tests, [question["key"] for question in result["questions"]]


def test_a_bound_does_not_stand_in_for_a_higher_measurement():
    # (0.15 / (2.19 / 13.56))^2 = 0.863, and 2.5 W at 20 cm is 0.497.
    coil = NFC | {"distance": "20 cm", "measured_e_field": "1 V/m", "measured_h_field": "0.15 A/m"}
    assert outcome("us", coil, tx("2450 MHz", "2.5 W", "20 cm"))[0] == "fail"
    radar = tx("60 GHz", "10 mW", "5 cm", measured_power_density="0.9 mW/cm2")
    assert outcome("us", radar, tx("2450 MHz", "3.9 W", "20 cm"))[0] != "pass"


def test_the_unbroken_carrier_of_a_product_gets_no_factor_for_morse():
    # 4 W at 20 cm is 0.796 mW/cm2, against 0.61.
    assert outcome("us", tx("915 MHz", "4 W", "20 cm", emission="cw"))[0] == "fail"


def test_a_charger_without_a_power_is_asked_for_it():
    pad = {key: value for key, value in PAD.items() if key != "power"}
    assert outcome("us", pad | FIELDS) == ("inconclusive", [], ["power"])


def test_a_near_source_under_300_khz_is_not_judged_by_the_far_field_formula():
    assert outcome("eu", tx("128 kHz", "5 W", "20 cm")) == ("inconclusive", ["fields"], [])


def test_no_sar_is_asked_of_a_weak_radio_where_measured_sar_alone_is_over():
    measured = WORN | {"measured_sar": "1 W/kg"}
    assert outcome("us", measured, measured, BUD)[1] == ["sar-peak-separation"]


@pytest.mark.parametrize("market", ["cn", "in"])
def test_a_far_source_hides_no_failure_of_sar_and_is_not_held_to_a_stations_levels(market):
    far = tx("900 MHz", "3 W", "30 cm")
    assert outcome(market, WORN | {"measured_sar": "5 W/kg"}, far)[0] == "fail"
    assert outcome(market, WORN | {"measured_sar": "1 W/kg"}, far) == ("inconclusive", [], [])
    assert outcome(market, NEAR_PAD) == ("inconclusive", [], [])


def test_a_heater_for_workers_is_not_taken_as_a_charger():
    heater = tx("450 kHz", "1 kW", "50 cm", measured_e_field="9 V/m", measured_h_field="10 A/m")
    assert outcome("us", heater, tier="occupational")[0] == "fail"
