"""`rules list` and `rules show` print the rulesets, their tables and their limits."""


def test_the_rules_are_listed_and_shown_and_the_version_is_printed(cli, atlantis):
    assert "atlantis@1.10" in cli("rules", "list", "--rules", atlantis.parent).out
    assert "1.34 to 30 * 824/f 2.19/f 180/f**2 30" in cli("rules", "show", "fcc-mpe").words
    assert "limits (RSS-102 Issue 6, Table 11)" in cli("rules", "show", "ised-exemption").words
    at = cli("rules", "show", "fcc-mpe", "--at", "900 MHz", "--format", "json").json["at"]
    assert [at[tier]["limit"]["value"] for tier in ("general", "occupational")] == [0.6, 3]
    assert cli("--version").out.startswith("rfcomply 0.")
