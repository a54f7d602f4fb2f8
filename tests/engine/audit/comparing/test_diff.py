"""`rules diff` describes each change between two rulesets or two folders."""

import json
from pathlib import Path

import pytest
import yaml
from made_rules import FEWEST_FILES

from support import EXAMPLES, edit

HALVED = "general, 300-1500 MHz: s_limit f/1500 → f/3000, stricter by 50%"


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("f / 1500", "f / 3000", HALVED),
        (
            "s_limit: 5,",
            "s_limit: 6,",
            "occupational, 1500-100000 MHz: s_limit 5 → 6, looser by 20%",
        ),
        ("1500 to 100000", "1500 to 90000", "90000-100000 MHz: s_limit 5 → none, removed"),
        ("edges: stricter", "edges: lower-included", "at 1.34 MHz: s_limit"),
        ("R: distance in cm", "R: distance in mm", "R: distance in mm"),
        ("R < 20", "R <= 20", "and f <= 6000 and not is_fixed → R <= 20 and f <= 6000"),
        (
            "  - measured-sum\n",
            "",
            "measured-sum, sar-sum, measured-sar-sum → sum, loop-sum, sar-sum",
        ),
        ("measured-sar: ratio}", "measured-sar: ratio / 2}", "lower by 50%"),
        ("2020-06-01", "2020-07-01", "from 2020-06-01 → from 2020-07-01"),
        ("1.1310(e)(1), Table 1", "1.1310(f)", "→ 47 CFR 1.1310(f)"),
    ],
)
def test_each_kind_of_edit_is_described(cli, my_copy, old, new, told):
    edit(my_copy, old, new)
    done = cli("rules", "diff", "fcc-mpe@2020", "mine")
    assert done.code == 1
    assert told in done.words


def test_layout_and_key_order_are_no_change(cli, my_copy):
    edit(my_copy, "f / 1500", "f/1500.0")
    my_copy.write_text(yaml.safe_dump(yaml.safe_load(my_copy.read_text()), sort_keys=True))
    done = cli("rules", "diff", "fcc-mpe@2020", "mine", "--format", "json")
    assert (done.code, done.json["changes"]) == (0, [])


def test_tiers_with_other_names_are_compared_once_they_are_paired(cli, atlantis):
    sides = ("fcc-mpe", atlantis, "--tier", "general=swimmers")
    assert "not compared" in cli("rules", "diff", *sides[:2]).words
    told = "1500-6000 MHz: governing limit 1 mW/cm2 → 0.075 to 0.3 mW/cm2, stricter by 70% to"
    assert told in cli("rules", "diff", *sides).words
    assert cli("rules", "impact", *sides, EXAMPLES / "gateway.yaml").code == 1


def test_a_change_in_a_file_that_a_ruleset_uses_is_reported(cli, my_copy):
    cli("rules", "new", "oet65@mine", "--from", "oet65", "-o", "my")
    cli("rules", "new", "field-limits@mine", "--from", "field-limits", "-o", "my")
    edit(my_copy, "field-limits@1", "field-limits@mine")
    edit(my_copy.parent.parent / "field-limits/mine.yaml", "oet65@97-01", "oet65@mine")
    edit(my_copy.parent.parent / "oet65/mine.yaml", "2.56 if", "3.2 if")
    assert "higher by up to 25%" in cli("rules", "diff", "fcc-mpe@2020", "mine").words


def test_the_fcc_rules_of_2013_and_2020_differ_in_the_pass_test_but_in_no_limit(cli):
    words = cli("rules", "diff", "fcc-mpe@2013", "fcc-mpe@2020").words
    assert "ratio < 1 → ratio <= 1" in words
    assert words.endswith("No limit in a table changed.")


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("transmitter/1.yaml", "eirp, erp]", "eirp, {erp: eirp}]", "reports as erp erp → eirp"),
        ("us/1.yaml", "distance in cm", "distance in mm", "distance in mm"),
        ("oet65/97-01.yaml", "stops: true", "stops: false", "prevents a pass"),
        ("oet65/97-01.yaml", "[ground_density, limit]", "[surface_density, limit]", "regions"),
        ("device-keys/1.yaml", "default: head-body", "default: extremity", "default"),
        ("defaults.yaml", "tier: general", "tier: occupational", "general → occupational"),
        ("bands.yaml", "high: 2480", "high: 2470", "2470"),
    ],
)
def test_a_diff_of_folders_covers_libraries_markets_defaults_and_bands(
    cli, checkouts, file, old, new, words
):
    checkouts((file, old, new), kept=f"{FEWEST_FILES} {file.partition('/')[0]}")
    done = cli("rules", "diff", "a", "b")
    assert (done.code, words in done.words) == (1, True)


def test_a_unit_that_changes_where_a_measurement_gives_way_is_a_difference(cli):
    for name, unit in (("old", "cm"), ("new", "mm")):
        ruleset = {
            "format": 1,
            "id": "lab",
            "version": "1",
            "revision": 1,
            "title": "t",
            "cite": "c",
            "evidence": "primary",
            "effective": {"from": "2000-01-01"},
            "tiers": {"general": "all"},
            "inputs": {"D": f"distance in {unit}", "S": "measured_sar in W/kg"},
            "routes": [
                {
                    "id": "m",
                    "kind": "measurement",
                    "title": "t",
                    "cite": "c",
                    "ratio": "S / 1.6",
                    "passes": "ratio <= 1",
                    "gives_way": "D > 5",
                }
            ],
        }
        Path(f"{name}.yaml").write_text(json.dumps(ruleset))
    run = cli("rules", "diff", "old.yaml", "new.yaml")
    assert run.code == 1
    assert "is not used if D > 5 (D: distance in cm) → D > 5 (D: distance in mm)" in run.words
