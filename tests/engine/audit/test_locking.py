"""A lock pins the files of a folder, and `rules verify` reports every change to them."""

from pathlib import Path

import pytest
from made_rules import FEWEST_FILES

from rfcomply.engine.rulebook import locations
from support import EXAMPLES, ROOT, XKB, edit


def cautions_under_mine(cli):
    result = cli("evaluate", EXAMPLES / "gateway.yaml", "--ruleset", "mine", "--format", "json")
    return [c["id"] for c in result.json["evaluations"][0]["transmitters"][0]["cautions"]]


def test_the_bundled_rules_match_their_lock(cli):
    count = len(list((ROOT / "rules").rglob("*.yaml")))
    assert cli("rules", "verify") == (0, f"{count} of {count} files as locked\n", "")


def test_a_change_needs_a_higher_revision_and_a_reason(cli, my_copy):
    assert cli("rules", "lock", "my").code == 0
    my_copy.write_bytes(b"# a comment\r\n" + my_copy.read_bytes().replace(b"\n", b"\r\n"))
    assert (cli("rules", "verify", "my").code, cautions_under_mine(cli)) == (0, [])
    edit(my_copy, "f / 1500", "f / 3000")
    assert (cli("rules", "verify", "my").code, cautions_under_mine(cli)) == (
        1,
        ["lock-mismatch", "example-fails"],
    )
    assert "revision: 2" in cli("rules", "lock", "my").err
    edit(my_copy, "revision: 1", "revision: 2")
    assert "does not say why" in cli("rules", "lock", "my").err
    edit(my_copy, "revision: 2", "revision: 2\nrevisions: {2: Halved.}")
    assert (cli("rules", "lock", "my").code, cautions_under_mine(cli)) == (0, ["example-fails"])
    assert "Revision 2: Halved." in cli("rules", "history", "mine").out


def test_a_hash_covers_what_a_file_uses(cli, my_copy):
    cli("rules", "new", "sar-limits@mine", "--from", "sar-limits", "-o", "my")
    edit(my_copy, "sar-limits@1", "sar-limits@mine")
    cli("rules", "lock", "my")
    edit(my_copy.parent.parent / "sar-limits/mine.yaml", "_sar / sar_limit", "_sar / sar_limit / 2")
    assert "mine@1 (mine/1.yaml): changed" in cli("rules", "verify", "my").out


def test_files_that_are_missing_or_not_locked_are_reported(cli, my_copy):
    cli("rules", "lock", "my")
    edit(my_copy, 'version: "1"', 'version: "2"')
    states = [f["state"] for f in cli("rules", "verify", "my", "--format", "json").json["files"]]
    assert states == ["missing", "not locked"]
    assert cautions_under_mine(cli) == ["lock-mismatch"]
    assert "--prune" in cli("rules", "lock", "my").err
    assert cli("rules", "lock", "my", "--prune").code == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "damaged"),
        ('{"format": 1, "fi', "damaged"),
        ('{"format": 1}', "damaged"),
        ('{"format": 2}', "upgrade"),
    ],
)
def test_a_damaged_or_newer_lock_is_refused(cli, my_copy, text, cause):
    (my_copy.parent.parent / "rules.lock").write_text(text)
    for command in (
        ["rules", "verify", "my"],
        ["rules", "lock", "my"],
        ["evaluate", XKB, "--ruleset", "mine"],
    ):
        done = cli(*command)
        assert (done.code, cause in done.err) == (2, True)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("defaults.yaml", "tier: general", "tier: occupational"),
        ("bands.yaml", "high: 2480", "high: 2470"),
    ],
)
def test_the_defaults_and_the_bands_are_locked(cli, checkouts, monkeypatch, file, old, new):
    checkouts(kept=f"{FEWEST_FILES} amateur-bands us")
    cli("rules", "lock", "b")
    edit(Path("b", file), old, new)
    monkeypatch.setattr(locations, "BUNDLED", Path("b").absolute())
    done = cli("rules", "verify")
    assert (done.code, f"{file}: changed" in done.out) == (1, True)
    assert f"locking: {file}" in cli("evaluate", EXAMPLES / "gateway.yaml").words


def test_a_lock_above_the_package_is_not_ours(cli, checkouts, monkeypatch):
    checkouts(kept=f"{FEWEST_FILES} amateur-bands us")
    cli("rules", "lock", "b")
    Path("rules.lock").write_text("another program's")
    monkeypatch.setattr(locations, "BUNDLED", Path("b").absolute())
    assert cli("evaluate", EXAMPLES / "gateway.yaml", "--strict").code == 0


def test_an_edit_behind_a_link_is_a_mismatch(cli, atlantis):
    Path("mine").mkdir()
    Path("mine/atlantis.yaml").symlink_to(atlantis)
    cli("rules", "lock", "mine")
    edit(atlantis, "ceiling: 400", "ceiling: 4000")
    options = ("--ruleset", "atlantis", "--tier", "divers", "--rules", "mine")
    assert "lock-mismatch" in cli("evaluate", EXAMPLES / "gateway.yaml", *options).out
