"""Each market chooses the rulesets and the tests of the regulations that its file cites."""

import csv
import math
import random

import pytest

from rfcomply.engine import evaluate
from support import EARBUD, EXAMPLES, WORN_RADIO, caution_ids, device, one, refusal, tx

PAD = {"frequency": "128 kHz", "source_type": "charger", "power": "15 W", "distance": "20 cm"}
FIELDS = {"measured_e_field": "2 V/m", "measured_h_field": "0.25 A/m"}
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
    ("us", [EARBUD], "pass", "fcc-exemption", []),
    ("us", [tx("2450 MHz", "5 mW", "5 mm")], "pass", "fcc-kdb447498", []),
    ("us", [WORN_RADIO | {"gain": "-15 dBi"}], "inconclusive", "fcc-exemption", ["sar"]),
    ("us", [WORN_RADIO | {"measured_sar_1g": "1 W/kg"}], "pass", "fcc-mpe", []),
    ("us", [WORN_RADIO | {"measured_sar_10g": "1 W/kg"}], "inconclusive", "fcc-exemption", ["sar"]),
    (
        "us",
        [WORN_RADIO | {"measured_sar": "1 W/kg"}] * 2,
        "inconclusive",
        "fcc-mpe",
        ["sar-peak-separation"],
    ),
    (
        "us",
        [EARBUD | {"measured_sar": "1 W/kg"}] * 2,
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
    ("eu", [WORN_RADIO], "inconclusive", "eu-low-power", ["sar"]),
    ("eu", [tx("8 GHz", "50 mW", "5 mm")], "inconclusive", "eu-low-power", ["sar"]),
    ("eu", [tx("28 GHz", "50 mW", "5 mm")], "inconclusive", "eu-low-power", ["power-density"]),
    ("eu", [EARBUD, tx("900 MHz", "10 mW", "1 m", "45 dBi")], "fail", "eu-low-power", []),
    ("eu", [EARBUD, tx("900 MHz", "1 W", "25 cm")], "pass", "eu-low-power", []),
    ("ca", [EARBUD, tx("2450 MHz", "4 W", "1 m")], "pass", "ised-total", []),
    ("ca", [EARBUD, tx("2450 MHz", "80 W", "1 m")], "fail", "ised-total", []),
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
    ("us", [WORN_RADIO | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD], "pass", "fcc-mpe", []),
    ("us", [WORN_RADIO | {"measured_sar": "1.7 W/kg"} | STRONG_FIELD], "fail", "fcc-mpe", []),
    (
        "ca",
        [WORN_RADIO | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD],
        "pass",
        "ised-exemption",
        [],
    ),
    ("eu", [WORN_RADIO | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD], "pass", "eu-1999-519", []),
    ("jp", [WORN_RADIO | {"measured_sar": "0.9 W/kg"} | STRONG_FIELD], "pass", "jp-art-14-2", []),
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
    ("eu", [NEAR_PAD, EARBUD], "pass", "eu-low-power", []),
    ("uk", [NEAR_PAD], "pass", "icnirp", []),
    ("us", [tx("28.4 MHz", "100 W", "3 m", emission="ssb")], "pass", "fcc-amateur", []),
    ("us", [tx("156.8 MHz", "25 W", "3 m", emission="fm")], "pass", "fcc-mpe", []),
    (
        "eu",
        [
            WORN_RADIO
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
    ("jp", [EARBUD, STIMULATING, STIMULATING], "inconclusive", "jp-art-14-2", ["fields"]),
    ("uk", [tx("900 MHz", "1 W", "20 cm")], "pass", "icnirp", []),
    ("au", [tx("28 GHz", "10 mW", "5 mm")], "inconclusive", "au-low-power", ["power-density"]),
    ("au", [EARBUD, tx("900 MHz", "1 W", "1 m")], "pass", "au-low-power", []),
    ("jp", [EARBUD, tx("900 MHz", "15 mW", "25 cm", "35 dBi")], "fail", "jp-art-14-2", []),
    ("jp", [tx("1 MHz", "10 mW", "5 mm")], "inconclusive", "jp-art-14-2", ["fields", "sar"]),
    ("kr", [WORN_RADIO | {"measured_sar": "1.7 W/kg"}], "fail", "kr-sar", []),
    ("cn", [tx("900 MHz", "10 W", "1 m")], "inconclusive", "cn-gb8702", []),
    ("cn", [EARBUD], "inconclusive", "cn-gb21288", ["sar"]),
    ("in", [tx("150 MHz", "1 W", "1 m")], "inconclusive", "in-dot", []),
]


def answer(result):
    (market,) = result.markets
    owed = sorted({item.test for item in market.owed})
    return market.verdict, result.evaluations[market.evaluation].ruleset.id, owed


@pytest.mark.parametrize(("market", "sources", "verdict", "ruleset", "owed"), CASES)
def test_each_market_chooses_the_lawful_ruleset_and_tests(market, sources, verdict, ruleset, owed):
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
        its_rows = [row for row in out if row["device"] == str(number)]
        tests = sorted({test for row in its_rows for test in row["owed"].split(";") if test})
        found = its_rows[0]["device_verdict"], its_rows[0]["ruleset"].partition("@")[0], tests
        assert (its_rows[0]["market"], *found) == (market, verdict, ruleset, owed)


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
def test_a_fixed_source_gets_the_ruleset_for_fixed_sources(market, source, expected):
    assert answer(evaluate(device(source, mounting="fixed"), market=market)) == expected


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


@pytest.mark.parametrize("path", sorted((EXAMPLES / "products").glob("*")), ids=lambda p: p.stem)
def test_each_product_ends_in_a_pass_or_a_named_test(cli, path):
    markets = cli("evaluate", path, "--format", "json").json["markets"]
    assert [market["id"] for market in markets] == ["us", "ca", "eu"]
    assert all((market["verdict"] == "pass") != bool(market["owed"]) for market in markets)


def test_an_ambiguous_sar_or_a_bad_choice_of_market_is_refused():
    assert "measured_sar_1g" in refusal(
        evaluate, device(WORN_RADIO | {"measured_sar": "1 W/kg"}), market="us,eu"
    )
    assert "keep one" in refusal(evaluate, device(EARBUD), "fcc-mpe", market="us")
    assert "keep one" in refusal(device, EARBUD, market="us", ruleset="fcc-mpe")
    assert "unknown market" in refusal(evaluate, device(EARBUD), market="fcc-mpe")


@pytest.mark.parametrize("ref", ["eu-1999-519", "icnirp", "au-rps-s1", "jp-radio-act"])
def test_a_sar_of_3_never_passes(ref):
    assert one(ref, **tx("2450 MHz", "1 W", "10 cm", measured_sar="3 W/kg")).verdict != "pass"


def test_a_workers_pulse_is_held_to_its_peak_and_a_limb_at_20_cm_to_the_mpe():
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
    measured = WORN_RADIO | {"measured_sar": "1 W/kg"}
    assert outcome("us", measured, measured, EARBUD)[1] == ["sar-peak-separation"]


@pytest.mark.parametrize("market", ["cn", "in"])
def test_a_far_source_hides_no_failure_of_sar_and_is_not_held_to_a_stations_levels(market):
    far = tx("900 MHz", "3 W", "30 cm")
    assert outcome(market, WORN_RADIO | {"measured_sar": "5 W/kg"}, far)[0] == "fail"
    assert outcome(market, WORN_RADIO | {"measured_sar": "1 W/kg"}, far) == ("inconclusive", [], [])
    assert outcome(market, NEAR_PAD) == ("inconclusive", [], [])


def test_a_heater_for_workers_is_not_taken_as_a_charger():
    heater = tx("450 kHz", "1 kW", "50 cm", measured_e_field="9 V/m", measured_h_field="10 A/m")
    assert outcome("us", heater, tier="occupational")[0] == "fail"
