"""A ruleset is found by its name and date, and a bad rule file is refused with its place."""

import shutil

import pytest

from rfcomply.engine import load_ruleset
from support import ROOT, edit, refusal

FORMULA = "1000 * W / (2 * pi * r**2)"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (FORMULA, "W / r^2", "write ** instead"),
        (FORMULA, "W if 1 < 2 else Wx", "unknown name 'Wx'"),
        (FORMULA, "rand()", "unknown function 'rand'"),
        (FORMULA, "sqrt(W, r)", "sqrt() is given 2 arguments"),
        (FORMULA, "W.real", "not allowed"),
        (FORMULA, "W[0]", "not allowed"),
        (FORMULA, "W // 2", "not allowed"),
        (FORMULA, "W / 1,500", "write 1500"),
        (FORMULA, "1; 2", "cannot read the expression"),
        (FORMULA, "2 W", "cannot read the expression"),
        (FORMULA, "W < 2", "is a condition, not a number"),
        (FORMULA, "W if r else 1", "is a number, not a condition"),
        (FORMULA, "1e999", "too large"),
        (FORMULA, "W + " * 200 + "1", "over the limit of 500 characters"),
        (FORMULA, "-" * 100 + "1", "nested over the limit"),
        (FORMULA, "flux + 1", "in a loop"),
        (FORMULA, "distance", "used without its unit"),
        (FORMULA, "W if body_part == 'extremety' else 1", "did you mean 'extremity'"),
        (FORMULA, "W if tier == 'general' else 1", "'general' is not a valid tier"),
        ("eirp in W", "eirp in dBW", "takes decibels as a factor"),
        (
            "      - terms: {hemi",
            "      - terms: {hemisphere: ratio}\n      - terms: {hemi",
            "one name",
        ),
        ("frequency in GHz", "frequency in mW", "'mW' is not a unit of frequency"),
        ("frequency in GHz", "frequency", "frequency needs a unit"),
        ("frequency in GHz", "frequncy in GHz", "did you mean 'frequency'"),
        ("{ceiling: uW/cm2}", "{ceiling: W/m2}", "'flux' is in uW/cm2 but 'ceiling' is in W/m2"),
        ("{ceiling: uW/cm2}", "{ceiling: V/m}", "'V/m' is not a unit of power density"),
        ("{ceiling: uW/cm2}", "{ceiling: furlongs}", "unknown unit"),
        ("ceiling: 400", "ceilng: 400", "did you mean 'ceiling'"),
        ("ceiling: 400", "ceiling: min(1, 2)", "put quotes around"),
        ("0.1 to 10", "10 to 0.1", "runs backwards"),
        ("0.1 to 10", "0.1-10", "cannot read the band"),
        ("      divers:", "      drivers:", "unknown tier 'drivers'"),
        ("passes: ratio < 1", "passes: ratio >= 1", "not a pass test"),
        ("    passes: ratio < 1\n", "", "'passes' is missing"),
        ("{hemisphere: sqrt", "{sphere: sqrt", "has no method 'sphere'"),
        ("compares: [power_density", "compares: [density", "has no value 'density'"),
        ("2001-01-01", "2001-02-30", "is not a date"),
        ("format: 1", "format: 2", "upgrade rfcomply"),
        ("evidence: primary", "evidence: hearsay", "is not a valid evidence"),
        ("title:", "titel:", "did you mean 'title'"),
        ("tiers:", "uses: [nothing@1]\ntiers:", "'nothing@1' is not found"),
        ("tiers:", "uses: [atlantis@1.10]\ntiers:", "forms a loop"),
        ("  flux:", "  eirp: {formula: '1', unit: mW}\n  flux:", "add 'replaces: transmitter'"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_rule_file_is_refused_with_its_place(atlantis, old, new, message):
    edit(atlantis, old, new)
    text = refusal(load_ruleset, "atlantis", rules=atlantis.parent)
    assert message in text
    assert f"{atlantis}:" in text


@pytest.mark.parametrize(
    ("ref", "day", "version"),
    [
        ("fcc-mpe", "1996-08-06", "1996"),
        ("fcc-mpe", "2013-08-04", "1996"),
        ("fcc-mpe", "2020-05-31", "2013"),
        ("fcc-mpe", "2020-06-01", "2020"),
        ("fcc-mpe@1996", "2024-01-01", "1996"),
        ("ised-mpe", "2023-12-14", "5"),
        ("ised-mpe", "2023-12-15", "6"),
    ],
)
def test_the_version_in_force_on_a_date_is_chosen(ref, day, version):
    assert load_ruleset(ref, as_of=day).version == version


def test_a_transition_is_noted_while_it_lasts():
    assert "ised-mpe@5 was accepted too" in load_ruleset("ised-mpe", as_of="2024-12-14").notes[0]
    assert load_ruleset("ised-mpe", as_of="2024-12-15").notes == ()
    assert "not the version in force" in load_ruleset("ised-mpe@5", as_of="2024-12-15").notes[0]


def test_unknown_names_and_dates_are_refused():
    assert "did you mean 'fcc-mpe'" in refusal(load_ruleset, "fcc-mep")
    assert "it has: 1996, 2013, 2020" in refusal(load_ruleset, "fcc-mpe@2019")
    assert "was in force on 1990-01-01" in refusal(load_ruleset, "fcc-mpe", as_of="1990-01-01")
    assert "is not a date" in refusal(load_ruleset, "fcc-mpe", as_of="01/02/2024")


def test_a_bundled_name_cannot_be_reused(tmp_path):
    shutil.copy(ROOT / "rules/fcc-mpe/2020.yaml", tmp_path / "mine.yaml")
    assert "fcc-mpe@2020 is already defined" in refusal(load_ruleset, "fcc-mpe", rules=tmp_path)


def test_two_versions_that_start_on_one_day_are_not_guessed_between(atlantis):
    edit(shutil.copy(atlantis, atlantis.with_name("two.yaml")), '"1.10"', '"2"')
    assert "start on the same day" in refusal(load_ruleset, "atlantis", rules=atlantis.parent)


def test_the_environment_names_folders_too(atlantis, monkeypatch):
    monkeypatch.setenv("RFCOMPLY_RULES", str(atlantis.parent))
    assert load_ruleset("atlantis").version == "1.10"


def test_the_hash_follows_content_and_not_layout(atlantis):
    def digest():
        return load_ruleset("atlantis", rules=atlantis.parent).sha256

    original = digest()
    edit(atlantis, "{F: 0.1 to 10, ceiling: 400}", "{ceiling: '400.0',   F: 0.1 to 10}  # note")
    atlantis.write_bytes(atlantis.read_bytes().replace(b"\n", b"\r\n"))
    assert digest() == original
    edit(atlantis, "400.0", "401")
    assert digest() != original
