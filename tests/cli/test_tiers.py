"""Each ruleset may be given a different tier.

100 W at 50 cm is 3.183 mW/cm2: the limits are 1 and 5.
"""

import pytest

BOTH = ("--ruleset", "fcc-mpe", "--ruleset", "icnirp", "--format", "json")
SOURCE = "transmitters: [{frequency: 3.5 GHz, eirp: 100 W, distance: 50 cm}]"


@pytest.mark.parametrize(
    ("stated", "flags", "tiers"),
    [
        ("", ["fcc-mpe=general", "occupational"], ["general", "occupational"]),
        ("tier: occupational", ["icnirp=general"], ["occupational", "general"]),
        ("tier: icnirp=occupational", ["general"], ["general", "general"]),
    ],
)
def test_each_tier_flag_applies_to_the_ruleset_that_it_names(cli, tmp_path, stated, flags, tiers):
    (tmp_path / "d.yaml").write_text(f"{stated}\n{SOURCE}")
    done = cli("evaluate", "d.yaml", *BOTH, *(f"--tier={flag}" for flag in flags))
    assert [item["tier"] for item in done.json["evaluations"]] == tiers


def test_two_plain_tiers_for_two_rulesets_are_refused(cli, tmp_path):
    (tmp_path / "d.yaml").write_text(f"ruleset: [fcc-mpe, icnirp]\n{SOURCE}")
    done = cli("evaluate", "d.yaml", "--tier=general", "--tier=occupational")
    assert (done.code, "two tiers" in done.err) == (2, True)


def test_a_batch_keeps_its_own_tier_for_the_other_rulesets(cli, tmp_path):
    (tmp_path / "t.csv").write_text("f (GHz),EIRP (W),R (cm),Tier\n3.5,100,50,occupational\n")
    done = cli("batch", "t.csv", "-o", "out.csv", *BOTH, "--tier", "icnirp=general")
    assert [item["tier"] for item in done.json["evaluations"]] == ["occupational", "general"]
