"""The device keys that an invented country declares work in every command."""

import csv
import json
import math
import pickle
import shutil

import jsonschema
import numpy as np
import pytest

from rfcomply.engine import evaluate, evaluate_columns, load_device, load_ruleset
from support import SAMPLES, caution_ids, edit, refusal

DENSITY = 1000 / (4 * math.pi * 400)  # 1 W at 20 cm; the limit is 0.1 mW/cm2 times the shelter
SOURCE = {"frequency": "1 GHz", "eirp": "1 W", "distance": "20 cm"}
TABLE = """\
Device,Frequency (MHz),EIRP (W),Distance (cm),Foliage depth (cm),Season
a,1000,1,20,400,Summer
b,1000,1,20,400,
c,1000,1,20,,summer
d,1000,1,20,400,none
"""
RATIOS = [DENSITY / 0.5, DENSITY / 0.3, math.nan, DENSITY / 0.05]


@pytest.fixture
def rules(cli, tmp_path):
    return shutil.copytree(SAMPLES / "arboria", tmp_path / "my") / "arboria.yaml"


@pytest.fixture
def run(cli, rules, tmp_path):
    def command(name, *options, top=None, **keys):
        content = {"ruleset": "arboria", "transmitters": [SOURCE | keys], **(top or {})}
        (tmp_path / "d.json").write_text(json.dumps(content))
        return cli(name, "d.json", "--rules", "my", *options)

    return command


@pytest.fixture
def row(run):
    def judged(*options, **keys):
        done = run("evaluate", "--format", "json", *options, **keys)
        assert done.code != 2, done.err
        return done.json["evaluations"][0]["transmitters"][0]

    return judged


@pytest.mark.parametrize(
    ("keys", "shelter"),
    [
        ({"canopy": "4 m"}, 3),
        ({"canopy_cm": 400, "season": "Summer"}, 5),
        ({"top": {"canopy": "2 m", "season": "summer"}}, 3),
        ({"top": {"canopy": "2 m", "season": "summer"}, "canopy": "6 m", "season": "winter"}, 4),
        ({"season": "none"}, 0.5),
    ],
)
def test_a_device_file_may_use_the_declared_keys(row, keys, shelter):
    found = row(**keys)
    assert (found["ratio"], found["cautions"]) == (pytest.approx(DENSITY / 0.1 / shelter), [])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"canopy": 4}, "write 4 m"),
        ({"canopy": "4 W"}, "not a unit of distance"),
        ({"canopy": "51 m"}, "zero or more and at most 50 m"),
        ({"canopy": "-1 m"}, "zero or more"),
        ({"season": "sumer"}, "did you mean 'summer'"),
        ({"canpy": "4 m"}, "did you mean 'canopy'"),
    ],
)
def test_a_bad_value_of_a_declared_key_is_refused(run, keys, message):
    done = run("evaluate", **keys)
    assert (done.code, message in done.err) == (2, True)


@pytest.mark.parametrize(
    "formula",
    [
        "shelter * open_limit",
        "'lowest(shelter * open_limit, 9)'",
        "shelter if given(shelter) else 9",
    ],
)
def test_a_missing_key_is_never_a_pass(row, rules, formula):
    edit(rules, "shelter * open_limit", formula)
    found = row(eirp="1 nW")
    assert (found["verdict"], found["reason"]) == ("inconclusive", "canopy is missing")


def test_a_rule_may_say_what_follows_from_a_missing_key(row, rules):
    edit(rules, "shelter * open_limit", "shelter * open_limit if given(D) else open_limit")
    assert row()["ratio"] == pytest.approx(DENSITY / 0.1)


def test_a_key_that_the_rules_do_not_read_is_named(row, cli):
    found = row("--ruleset", "fcc-mpe", "--record", "r.json", canopy="4 m", season="winter")
    (caution,) = found["cautions"]
    assert (caution["id"], "canopy" in caution["message"], "season" in caution["message"]) == (
        "key-unused",
        True,
        True,
    )
    assert "key-unused" in cli("replay", "r.json").out
    assert "antenna_spacing" in str(row(top={"antenna_spacing": "1 cm"}, canopy="4 m")["cautions"])
    assert "unknown key 'canopy'" in cli("evaluate", "d.json", "--ruleset", "fcc-mpe").err


def test_a_table_a_batch_and_columns_read_the_declared_keys_alike(cli, rules, tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    options = ("--rules", "my", "--ruleset", "arboria")
    alone = [cli("evaluate", "t.csv", "--device", d, *options, "--format", "json") for d in "abcd"]
    cli("batch", "t.csv", "-o", "out.csv", *options)
    written = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    table = {name: cells for name, *cells in zip(*csv.reader(TABLE.splitlines()), strict=True)}
    for ratios in (
        [done.json["evaluations"][0]["ratio"] or math.nan for done in alone],
        [float(row["ratio"] or "nan") for row in written],
        evaluate_columns(table, "arboria", rules="my")["ratio"],
    ):
        np.testing.assert_allclose(ratios, RATIOS)
    assert (
        "Caution key-unused: 4 devices" in cli("batch", "t.csv", "-o", "out.csv", *options[:2]).out
    )
    assert set(evaluate_columns(table, rules="my")["cautions"]) == {"key-unused"}


def test_a_device_loaded_before_its_rules_were_known_is_read_again(rules, tmp_path):
    (path := tmp_path / "t.csv").write_text("f (MHz),EIRP (W),R (cm),Season\n1000,1,20,none\n")
    device = pickle.loads(pickle.dumps(load_device(path)))
    found = evaluate(device, load_ruleset("arboria", rules="my")).evaluations[0]
    assert found.ratio == pytest.approx(DENSITY / 0.05)


def test_the_working_the_exhibit_and_the_record_have_the_declared_keys(run, cli, tmp_path):
    keys = {"canopy": "400 cm", "season": "summer", "top": {"permit": "F-7"}}
    assert "shelter = 1 + D = 1 + 4 = 5" in run("evaluate", "--explain", **keys).words
    assert run("report", "-o", "r.md", "--record", "r.json", **keys).code == 0
    exhibit = (tmp_path / "r.md").read_text()
    for text in ("Canopy: 4 m; Season: summer", "depth of foliage (m)", "Forest permit"):
        assert text in exhibit
    assert run("review", claimed={"limit": "0.500 mW/cm2"}, **keys).code == 0
    shutil.rmtree("my")
    assert cli("replay", "r.json").code == 0
    record = tmp_path / "r.json"
    record.write_text(record.read_text().replace('"season": "summer"', '"season": "spring"'))
    assert "season cannot be spring" in cli("replay", "r.json").err


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("default: winter", "default: summer", "key season: default winter → summer"),
        ("max: 50", "max: 60", "key canopy: bounds 0 cm to 5000 cm → 0 cm to 6000 cm"),
        ("winter, none]", "winter]", "one of none, summer, winter → one of summer, winter"),
        ("max: 50", "max: 50, optional: true", "optional none → yes"),
        ("1 + D if", "2 + 2 * D if", "higher by up to 100%"),
    ],
)
def test_a_diff_reports_a_changed_key(cli, rules, old, new, told):
    edit(shutil.copy(rules, rules.parent.parent / "new.yaml"), old, new)
    done = cli("rules", "diff", rules, "new.yaml")
    assert (done.code, told in done.words) == (1, True)


def test_impact_reports_a_changed_default(cli, rules, tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    edit(shutil.copy(rules, tmp_path / "new.yaml"), "default: winter", "default: none")
    (move,) = cli("rules", "impact", rules, "new.yaml", "t.csv", "--format", "json").json["moves"]
    assert (move["device"], move["flips"]) == ("b", True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.1}", "0.1 * D}", "expects limit"),
        ("0.1}", "0.1 if season != 'none' else -1}", "not positive where season is none"),
        ("  permit:", "  spare: {unit: m}\n  permit:", "'spare' is never used"),
        ("  permit:", "  distance: {unit: m}\n  permit:", "already means something else"),
        ("  permit:", "  power_dbm: {unit: dBm}\n  permit:", "already means something else"),
        ("  permit:", "  duty_cycle: {words: [a]}\n  permit:", "give a default"),
        ("  permit:", "  cable_loss: {role: measurement}\n  permit:", "cannot have a default"),
        ("  permit:", "  spare: {input: distance}\n  permit:", "declare a plain key"),
        ("  permit:", "  shelter: {unit: m}\n  permit:", "a device key"),
        ("unit: m,", "unit: furlong,", "unknown unit"),
        ("max: 50", "max: 50, default: 60", "at most 50 m"),
        ("max: 50", "max: 50, min: 60", "no value lies within"),
        ("max: 50", "needs: [bark]", "no key 'bark'"),
        ("default: winter", "default: autumn", "'autumn' is not a valid season"),
        ("default: winter", "unit: m", "a key of words has no unit"),
        ("1 + D if", "1 + canopy if", "used without its unit"),
        ("== 'summer'", "== 'spring'", "'spring' is not a valid season"),
    ],
)
def test_a_check_finds_a_badly_declared_key(cli, rules, old, new, message):
    assert cli("rules", "check", "my", "--strict").code == 0
    edit(rules, old, new)
    done = cli("rules", "check", "my", "--strict")
    assert (done.code, message in done.out) == (2, True), done.out


def test_the_schema_show_and_init_have_the_declared_keys(cli, rules, tmp_path):
    device = {"season": "summer", "permit": "F", "transmitters": [SOURCE | {"canopy_m": 4}]}
    jsonschema.validate(device, cli("schema", "device", "--rules", "my").json)
    assert not jsonschema.Draft202012Validator(cli("schema", "device").json).is_valid(device)
    line = "season (summer, winter, none): the season; by default winter"
    assert line in cli("rules", "show", "arboria", "--rules", "my").out
    cli("init", "--rules", "my")
    assert line in (tmp_path / "device.yaml").read_text()


class TestTwoCountries:
    @pytest.fixture
    def other(self, rules):
        edit(path := shutil.copy(rules, rules.with_name("a.yaml")), "id: arboria", "id: other")
        return path

    def test_each_has_its_own_default_and_order_of_words(self, run, other):
        edit(
            other,
            "[summer, winter, none], default: winter",
            "[none, winter, summer], default: summer",
        )
        options = ("--ruleset", "arboria", "--ruleset", "other", "--format", "json")
        for keys, limits in (({}, (0.3, 0.5)), ({"season": "none"}, (0.05, 0.05))):
            found = run("evaluate", *options, canopy="4 m", **keys).json["evaluations"]
            assert [DENSITY / item["ratio"] for item in found] == pytest.approx(limits)

    def test_a_word_must_be_known_to_both(self, run, other):
        edit(other, "winter, none]", "winter]")
        assert run("evaluate", season="none").code == 1
        assert (
            "is not a valid season"
            in run("evaluate", "--ruleset", "arboria", "--ruleset", "other", season="none").err
        )

    def test_one_key_cannot_mean_two_things(self, run, other):
        edit(other, "unit: m,", "unit: deg,")
        edit(other, "canopy in m", "canopy in rad")
        assert run("evaluate", canopy="4 m").code == 0
        assert (
            "different things" in run("evaluate", "--ruleset", "arboria", "--ruleset", "other").err
        )


@pytest.mark.parametrize(
    ("unit", "read_in", "typed", "expected"),
    [
        ("deg", "rad", "30°", math.pi / 6),
        ("m2", "m2", "2500 cm²", 0.25),
        ("us", "ms", "1500 µs", 1.5),
        ("Hz", "Hz", "120 rpm", 2),
        ("dB", "dB", "3 dB", 3),
        ("'%'", "%", "40 %", 40),
    ],
)
def test_a_key_is_converted_to_the_unit_in_which_the_rules_read_it(
    row, rules, unit, read_in, typed, expected
):
    edit(rules, "unit: m, max: 50", f"unit: {unit}")
    edit(rules, "canopy in m", f"canopy in {read_in}")
    edit(
        rules, "1 + D if season == 'summer' else 1 + D / 2 if season == 'winter' else 0.5", "10**D"
    )
    assert math.log10(DENSITY / 0.1 / row(canopy=typed)["ratio"]) == pytest.approx(expected)


def test_a_cosine_of_degrees_is_refused(rules):
    for old, new in (("unit: m,", "unit: deg,"), ("in m", "in deg"), ("1 + D if", "cos(D) if")):
        edit(rules, old, new)
    assert "takes radians" in refusal(load_ruleset, "arboria", rules="my")


def test_a_key_may_be_declared_as_a_measurement(run, rules):
    edit(rules, "  permit:", "  sap: {unit: V/m, role: measurement, optional: true}\n  permit:")
    assert "another distance" in run("evaluate", "--distance", "1 m", canopy="4 m", sap="1 V/m").err
    (found,) = evaluate(load_device("d.json", rules="my"), rules="my").evaluations
    assert caution_ids(found.transmitters[0]) == {"measurement-unused"}


def test_a_device_key_is_not_left_to_its_default_in_some_rows(cli, rules, tmp_path):
    edit(rules, "default: winter,", "default: winter, level: device,")
    (tmp_path / "t.csv").write_text(TABLE.replace("\nb,", "\na,"))
    done = cli("evaluate", "t.csv", "--rules", "my", "--ruleset", "arboria", "--device", "a")
    assert (done.code, "applies to the whole device" in done.err) == (2, True)


def test_a_measurement_that_awaits_a_key_lets_no_calculation_pass(row, rules):
    edit(rules, "  D: canopy in m\n", "  D: canopy in m\n  M: measured_power_density in mW/cm2\n")
    route = "{id: m, kind: measurement, cite: c, ratio: M * D / open_limit, passes: ratio <= 1}"
    edit(rules, "examples:", f"routes: [{route}, far-field]\nexamples:")
    keys = {"eirp": "1 mW", "season": "none"}
    assert row(**keys)["verdict"] == "pass"
    found = row(**keys, measured_power_density="9 mW/cm2")
    assert (found["verdict"], "canopy" in found["reason"]) == ("inconclusive", True)


def test_of_two_forms_in_one_cell_the_worse_is_kept(row):
    found = row(distance="1 m (60 cm)", season="none")
    assert found["values"]["distance"]["value"] == pytest.approx(60)


def test_two_forms_of_a_frequency_are_a_range(row):
    found = row(frequency="5 GHz (5320 MHz)", season="none")["frequency_range"]
    assert (found["low"], found["high"]) == (5000, 5320)


def test_a_users_key_takes_no_default_from_a_later_release(row, later_release):
    added = "device_keys:\n  canopy: {unit: m, default: 0}\n\ninputs:"
    later_release("oet65@97-01", "A key.", ("\ninputs:", "\n" + added))
    assert row()["verdict"] == "inconclusive"
