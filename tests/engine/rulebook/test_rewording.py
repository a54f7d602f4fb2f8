"""A revision that changes only wording raises no `superseded`. Any other does."""

import pytest

from rfcomply.engine import load_ruleset
from support import edit

TITLE = ("title: Atlantean radio code", "title: The radio code of Atlantis, part 2")


@pytest.fixture
def cautions_after(cli, atlantis):
    def revise(*edits):
        edit(atlantis, "Mind the tide.", "Mind the tide within 3 ft.")
        edit(atlantis, 'in Atlantis."', 'in Atlantis."\n  least_separation: 20 cm')
        cli("rules", "lock", "atlantis")
        assert cli("rules", "revise", "atlantis", "atlantis@1.10", "--reason", "Why.").code == 0
        for old, new in edits:
            edit(atlantis, old, new)
        assert cli("rules", "lock", "atlantis").code == 0
        return [c.id for c in load_ruleset("atlantis@1.10#1", rules="atlantis").file_cautions]

    return revise


@pytest.mark.parametrize(
    "change",
    [
        TITLE,
        ("meaning: flux over a hemisphere", "meaning: power density"),
        ("Mind the tide within 3 ft.", "Within 3 ft the tide matters."),
        ("may be used in Atlantis", "complies in Atlantis"),
        ("wording:", "exhibit: {tiers: {divers: trained divers}}\nwording:"),
        ("Trained divers.", "Divers who are trained."),
        ("id: hemisphere\n", "id: hemisphere\n    title: Hemisphere\n"),
    ],
)
def test_a_change_of_wording_raises_no_caution(cautions_after, change):
    assert cautions_after(change) == []


@pytest.mark.parametrize(
    "change",
    [
        ("ceiling: 400", "ceiling: 401"),
        ("2 * pi", "4 * pi"),
        ("when: r < 3", "when: r <= 3"),
        ("within 3 ft", "within 4 ft"),
        ("may be used in Atlantis", "may be used in Atlantis from 2 m"),
        ("least_separation: 20 cm", "least_separation: 20 mm"),
        ("schedule A\n", "schedule B\n"),
        ("evidence: primary", "evidence: secondary"),
        ("edges: lower-included", "edges: stricter"),
        ("{id: tide,", "{id: tide, stops: true,"),
    ],
)
def test_any_other_change_beside_wording_raises_the_caution(cautions_after, change):
    assert cautions_after(TITLE, change) == ["superseded"]


def test_a_revision_that_shows_no_change_keeps_the_caution(cautions_after):
    assert cautions_after() == ["superseded"]


def test_a_reworded_library_raises_no_caution_until_it_is_corrected(later_release):
    old = f"fcc-mpe@2020#{load_ruleset('fcc-mpe@2020').revision}"
    later_release("oet65@97-01", "Reworded.", ("\ntitle: ", "\ntitle: On "))
    assert load_ruleset(old).file_cautions == ()
    later_release("oet65@97-01", "Doubled.", ("else F * K**2", "else 2 * F * K**2"))
    assert [caution.id for caution in load_ruleset(old).file_cautions] == ["superseded"]
