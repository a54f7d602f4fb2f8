"""A superseded revision keeps its results, and a lock keeps the user on it.

The later release here has made the far-field formula twice as strict.
"""

import json
import math
import shutil

import pytest

from support import ROOT, edit, tx

RATIO = 1000 / (4 * math.pi * 400)  # of 1 W at 20 cm and 2450 MHz
DOUBLING = ("else F * K**2 * EIRP /", "else 2 * F * K**2 * EIRP /")


@pytest.fixture
def result(cli, tmp_path):
    """The ratio, and the cautions by id."""
    (tmp_path / "d.json").write_text(json.dumps({"transmitters": [tx("2450 MHz", "1 W", "20 cm")]}))

    def judged(ref, *options):
        done = cli("evaluate", "d.json", "--ruleset", ref, "--format", "json", *options)
        assert done.code != 2, done.err
        (row,) = done.json["evaluations"][0]["transmitters"]
        return row["ratio"] / RATIO, {c["id"]: c["message"] for c in row["cautions"]}

    return judged


def revision_of(cli, ref):
    return cli("rules", "show", ref, "--format", "json").json["revision"]


def test_a_superseded_revision_keeps_what_it_was_released_with(cli, result, later_release):
    old = f"fcc-mpe@2020#{revision_of(cli, 'fcc-mpe@2020')}"
    later_release("oet65@97-01", "A factor of two was missing.", DOUBLING)
    assert result("fcc-mpe@2020") == (pytest.approx(2), {})
    ratio, cautions = result(old)
    assert (ratio, list(cautions)) == (pytest.approx(1), ["superseded"])
    assert cautions["superseded"].count("A factor of two was missing.") == 1
    assert f"{old} Pass general" in cli("evaluate", "d.json", "--ruleset", old).words
    assert f"Superseded: {old}" in cli("rules", "history", "fcc-mpe").out
    assert "higher by up to 100%" in cli("rules", "diff", old, "fcc-mpe@2020").words
    assert "has no revision 99" in cli("evaluate", "d.json", "--ruleset", "fcc-mpe#99").err
    assert cli("rules", "verify").code == 0


def test_one_record_holds_two_revisions(cli, result, later_release):
    old = f"fcc-mpe@2020#{revision_of(cli, 'fcc-mpe@2020')}"
    later_release("oet65@97-01", "Doubled.", DOUBLING)
    result(old, "--ruleset", "fcc-mpe", "--record", "r.json")
    done = cli("replay", "r.json", "--format", "json")
    ratios = [item["ratio"] / RATIO for item in done.json["result"]["evaluations"]]
    assert (done.code, ratios) == (0, pytest.approx([1, 2]))


def test_evaluation_follows_the_lock_until_the_user_moves_on(
    cli, result, copy_without_examples, later_release
):
    cli("rules", "lock", "my")
    later_release("oet65@97-01", "Doubled.", DOUBLING)
    assert cli("rules", "lock", "my").code == 0
    done = cli("rules", "verify", "my")
    assert (done.code, "Doubled." in done.out) == (0, True)
    ratio, cautions = result("mine")
    assert (ratio, list(cautions)) == (pytest.approx(1), ["superseded"])
    assert "[superseded]" in cli("rules", "check", "my").out
    assert cli("rules", "revise", "my", "mine@1", "--reason", "Take the correction.").code == 0
    assert list(result("mine")[1]) == ["lock-mismatch"]
    assert cli("rules", "lock", "my").code == 0
    assert result("mine") == (pytest.approx(2), {})
    assert result("mine@1#1")[0] == pytest.approx(1)
    copy_without_examples.unlink()
    assert "lock-mismatch" in result("mine")[1]


def test_a_file_that_uses_a_locked_one_gets_its_pins(
    cli, result, copy_without_examples, later_release, tmp_path
):
    cli("rules", "lock", "my")
    later_release("transmitter@1", "Doubled.", ("else power * gain", "else 2 * power * gain"))
    (folder := tmp_path / "other").mkdir()
    head = copy_without_examples.read_text().partition("uses:")[0].replace("id: mine", "id: outer")
    (folder / "outer.yaml").write_text(f"{head}uses: [mine@1]\n")
    ratio, cautions = result("outer", "--rules", folder)
    assert (ratio, list(cautions)) == (pytest.approx(1), ["superseded"])


def test_a_file_without_a_lock_takes_the_newest_that_it_loads_with(
    result, copy_without_examples, later_release
):
    edit(copy_without_examples, "definitions:\n", "definitions:\n  spill: {formula: '7'}\n")
    later_release("oet65@97-01", "Doubled.", DOUBLING)
    assert result("mine") == (pytest.approx(2), {})
    added = ("definitions:\n", "definitions:\n  spill: {formula: '2'}\n")
    later_release("oet65@97-01", "Spill.", added, ("else 2 * F", "else 2 * spill * F"))
    ratio, cautions = result("mine")
    assert (ratio, "already defines 'spill'" in cautions["superseded"]) == (pytest.approx(2), True)
    assert "Doubled" not in cautions["superseded"]


def test_a_lock_from_a_newer_release_is_not_guessed_at(cli, result, copy_without_examples):
    cli("rules", "lock", "my")
    edit(copy_without_examples.parent.parent / "rules.lock", "oet65@97-01#", "oet65@97-01#9")
    assert "upgrade rfcomply" in cli("evaluate", "d.json", "--ruleset", "mine").err


def test_a_locked_name_stays_the_users_but_changes_no_bundled_ruleset(cli, result, tmp_path):
    (folder := tmp_path / "my").mkdir()
    edit(
        shutil.copy(ROOT / "rules/fcc-mpe/2020.yaml", folder / "a.yaml"),
        "s_limit: 1.0,        averaging_time: 30",
        "s_limit: 4",
    )
    assert "already defined" in cli("evaluate", "d.json", "--rules", "my").err
    before = result("fcc-kdb447498")
    cli("rules", "lock", "my")
    ratio, cautions = result("fcc-mpe", "--rules", "my")
    assert (ratio, list(cautions)) == (pytest.approx(0.25), ["own-rules", "example-fails"])
    assert result("fcc-kdb447498", "--rules", "my") == before


def test_a_locked_version_wins_over_a_bundled_one_of_the_same_day(cli, result):
    cli("rules", "new", "fcc-mpe@lab", "--from", "fcc-mpe", "-o", "my", "--effective", "2020-06-01")
    assert "same day" in cli("rules", "show", "fcc-mpe", "--rules", "my").err
    cli("rules", "lock", "my")
    assert "fcc-mpe@lab" in cli("rules", "show", "fcc-mpe", "--rules", "my").out
