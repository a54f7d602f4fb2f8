"""`rules check` finds the errors that an editor makes in a rule file."""

import random
import shutil

import pytest
from typos import plant, typos

from rfcomply.engine.rulebook.catalog import Catalog
from support import RULESETS, case, edit


def codes(cli, *paths):
    done = cli("rules", "check", *paths, "--format", "json")
    findings = done.json["findings"]
    assert all(finding["line"] and finding["remedy"] for finding in findings)
    assert done.code == (2 if any(f["severity"] == "error" for f in findings) else 0)
    return {finding["code"] for finding in findings}


@pytest.fixture
def copy(cli, tmp_path):
    assert cli("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my").code == 0
    return tmp_path / "my" / "mine" / "1.yaml"


def test_the_bundled_rules_and_their_examples_are_sound(cli):
    done = cli("rules", "check", "--strict")
    assert (done.code, done.out) == (0, "53 files checked: 0 errors, 0 warnings\n")


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("f: 1.34 to 30", "f: 1.43 to 30", "band-gap"),
        ("f: 1.34 to 30", "f: 1.3 to 30", "band-overlap"),
        ("f / 1500", "f / 150", "band-jump"),
        ("e_limit: 27.5", "e_limit: 28.5", "columns-disagree"),
        ("f / 1500", "(f - 400) / 1500", "not-positive"),
        ("    cite: 47 CFR 1.1310(e)(1), Table 1\n", "", "missing-citation"),
        ("body_sar_limit: 1.6,", "body_sar_limit: 1.7,", "example"),
        ("{limit: 100.0 mW/cm2}", "{limt: 100.0 mW/cm2}", "example"),
        ("{limit: 100.0 mW/cm2}", "{limit: 100.0 V/m}", "example"),
        ("{limit: 100.0 mW/cm2}", "{limit: 100.0}", "example"),
        ("cautions: [portable]", "cautions: []", "example"),
        ("inputs:\n", "inputs:\n  P: power in W\n", "unused-name"),
        ("definitions:\n", "definitions:\n  spare: {formula: '1'}\n", "unused-name"),
        ("given: {frequency: 900 MHz}", "given: {frequency: 900 GHz}", "unreached-row"),
        ("revision: 1", "revision: 2", "revision-reason"),
        ("2020-06-01,", "2020-06-01, until: 2019-01-01,", "date-clash"),
        ("uses: [", "uses: [mine@1, ", "uses-cycle"),
        ("wording:\n", "wording:\n  pass: '{devise} is fine'\n", "wording"),
        ("wording:\n", "wording:\n  fail: '{device} is compliant'\n", "wording"),
        (
            "    passes: ratio <= 1\n    values",
            "    ratio: limit / power_density\n    values",
            "contradiction",
        ),
        ("route: sum, ratio: 0.3979", "route: sum", "unreached-route"),
        ("tiers:\n", "tiers:\n  visitors: Guests.\n", "unused-name"),
        ("f / 1500", "f ^ 2", "expression"),
    ],
)
def test_each_editing_error_is_found_with_its_code(cli, copy, old, new, code):
    edit(copy, old, new)
    assert code in codes(cli, copy)


def test_a_declared_jump_must_be_the_true_one(cli, atlantis):
    assert codes(cli, atlantis) == set()
    edit(atlantis, "0.1 to 1, ceiling: 50", "0.1 to 1, ceiling: 25")
    edit(atlantis, "[50.0 uW/cm2", "[25.0 uW/cm2")
    edit(atlantis, "50 * F}", "50 * F, jump: {ceiling: 2}}")
    assert codes(cli, atlantis) == set()
    edit(atlantis, "{ceiling: 2}", "{ceiling: 3}")
    assert codes(cli, atlantis) == {"band-jump"}


def test_versions_whose_dates_clash_are_found(cli, atlantis):
    edit(shutil.copy(atlantis, atlantis.with_name("two.yaml")), '"1.10"', '"2"')
    assert codes(cli, atlantis.parent) == {"date-clash"}


def test_a_folder_without_rules_is_no_success(cli):
    assert "no rule file here" in cli("rules", "check", ".").err


WITH_TABLES = [item for item in RULESETS if any(typos(item))]


@pytest.mark.parametrize(
    "ruleset",
    [case(item, is_quick=item in WITH_TABLES[::2], name=item.ref) for item in WITH_TABLES],
)
def test_planted_typos_of_five_percent_are_caught_in_every_table(ruleset):
    everything, catalog = list(typos(ruleset)), Catalog()
    for table in sorted({typo.table for typo in everything}):
        in_table = [typo for typo in everything if typo.table == table]
        outcomes = {
            typo: plant(ruleset, typo, catalog)
            for typo in random.Random(1).sample(in_table, min(3, len(in_table)))
        }
        assert (True, True) in outcomes.values()
        assert [typo for typo, outcome in outcomes.items() if outcome == (True, False)] == []
