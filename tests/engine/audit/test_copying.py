"""`rules new` copies a rule file under a new name, and changes nothing else."""

import difflib

import pytest

from support import ROOT, RULESETS, edit


def test_a_copy_differs_only_in_its_name(my_copy):
    texts = [path.read_text().splitlines() for path in (ROOT / "rules/fcc-mpe/2020.yaml", my_copy)]
    added = [line for line in difflib.ndiff(*texts) if line.startswith("+")]
    assert added == ["+ id: mine", '+ version: "1"', "+ revision: 1"]


@pytest.mark.parametrize(
    "source",
    [item for item in RULESETS if item.grids or item.id in ("fcc-mpe", "icnirp")],
    ids=str,
)
def test_a_copy_means_the_same(cli, source):
    assert cli("rules", "new", "copy@1", "--from", source.ref, "-o", "my").code == 0
    assert cli("rules", "diff", source.ref, "copy@1", "--rules", "my").code == 0


def test_a_new_version_gets_its_own_date_and_revision(cli, my_copy):
    edit(my_copy, "revision: 1", "revision: 2\nrevisions:\n  2: A correction.\n# kept")
    cli("rules", "new", "mine@2", "--from", "mine@1", "-o", "my", "--effective", "2030-01-01")
    text = my_copy.with_name("2.yaml").read_text()
    assert "revision: 1\n# kept\n" in text
    assert "effective: {from: 2030-01-01}\n" in text
    assert cli("rules", "new", "mine@3", "--from", "mine@2", "-o", "my").code == 0
    assert cli("rules", "check", "my").code == 0


def test_nothing_is_overwritten_or_shadowed(cli, my_copy):
    edit(my_copy, "f / 1500", "f / 3000")
    again = ("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my")
    assert "--force" in cli(*again).err
    assert "f / 3000" in my_copy.read_text()
    assert cli(*again, "--force").code == 0
    for ref in ("fcc-mpe@2020", "../up@1", "mine@../1"):
        assert cli("rules", "new", ref, "--from", "fcc-mpe", "-o", "my", "--force").code == 2


@pytest.mark.parametrize("gap", ["\t", "\xa0"])
def test_a_file_that_loads_can_be_copied(cli, atlantis, gap):
    edit(atlantis, "title: ", f"title:{gap}é ")
    assert (
        cli(
            "rules", "new", "b@2", "--from", "atlantis", "--rules", atlantis.parent, "-o", "my"
        ).code
        == 0
    )
    assert cli("rules", "check", "my").code == 0
