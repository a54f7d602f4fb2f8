"""A lab's approval applies to the rules as they were approved, and never silently to others."""

import json
import shutil
import subprocess
from datetime import date
from pathlib import Path

import jsonschema
import pytest

from rfcomply.engine import evaluate_columns, load_ruleset
from rfcomply.engine.rulebook import locations
from support import SAMPLES, edit, tx

BY = "Quality manager"
APPROVAL = {"by": BY, "date": "2024-06-30"}
SAMPLE = SAMPLES / "approvals-1"
ATLANTIS = ("--ruleset", "atlantis", "--tier", "divers", "--rules", "atlantis")
CANADA = ("--market", "ca", "--rules", "lab")
FILE = Path("atlantis/rules.approved")
MARKET = """
format: 1
id: sea
version: "1"
revision: 1
kind: market
title: The sea
cite: Radio Code of Atlantis
evidence: primary
effective: {from: 2001-01-01}
tiers: {divers: Trained divers.}
tries: [{ruleset: atlantis}]
"""


def approve(cli, name="atlantis", folder="atlantis", *options):
    return cli("rules", "approve", name, "--by", BY, "--rules", folder, *options)


@pytest.fixture
def judged(cli):
    """The approval and the cautions of 1 mW at 2450 MHz, and 5 mm unless it is for Atlantis."""

    def judge(*options):
        distance = "10 ft" if "atlantis" in options else "5 mm"
        Path("d.json").write_text(json.dumps({"transmitters": [tx("2450 MHz", "1 mW", distance)]}))
        done = cli("evaluate", "d.json", "--format", "json", *options)
        assert done.code != 2, done.err
        evaluation = done.json["evaluations"][0]
        cautions = evaluation["transmitters"][0]["cautions"]
        return evaluation["ruleset"].get("approval"), {c["id"]: c["message"] for c in cautions}

    return judge


@pytest.fixture
def approved(cli, atlantis):
    edit(atlantis, "evidence: primary", "evidence: unconfirmed")
    assert approve(cli, "atlantis", "atlantis", "--date", APPROVAL["date"]).code == 0
    return atlantis


def test_a_bundled_market_is_approved_in_a_new_folder(cli, judged):
    """RSS-102 Issue 6, Table 11 exempts 3 mW at 2450 MHz and 5 mm."""
    assert "unconfirmed" in judged("--market", "ca")[1]
    assert approve(cli, "ca", "lab", "--date", APPROVAL["date"]).code == 0
    assert judged(*CANADA) == (APPROVAL, {})
    done = cli("evaluate", "d.json", *CANADA, "--strict", "--format", "json")
    assert (done.code, done.json["markets"][0]["approval"]) == (0, APPROVAL)
    assert done.json["evaluations"][0]["ratio"] == pytest.approx(1 / 3)
    assert cli("evaluate", "d.json", "--market", "ca", "--strict").code == 3
    for option in load_ruleset("ca").options:
        ruleset = load_ruleset(option.ruleset, rules="lab")
        assert ruleset.approval == (BY, date(2024, 6, 30))
        assert ruleset.unconfirmed("general") == {}
    assert load_ruleset("fcc-mpe", rules="lab").approval is None
    jsonschema.validate(done.json, cli("schema", "result").json)
    written = json.loads(Path("lab/rules.approved").read_text())
    jsonschema.validate(written, cli("schema", "approvals").json)


def test_another_version_of_what_a_market_tries_is_not_approved(cli, judged):
    approve(cli, "ca", "lab")
    assert judged(*CANADA, "--as-of", "2020-01-01")[0] is None
    market = load_ruleset("ca", as_of="2020-01-01", rules="lab")
    assert "ised-exemption@5" in market.approval_caution.message
    approve(cli, "ca", "lab", "--as-of", "2020-01-01")
    assert load_ruleset("ca", as_of="2020-01-01", rules="lab").approval
    assert load_ruleset("ca", rules="lab").approval


def test_an_approval_reaches_batch_and_columns_through_the_environment(cli, monkeypatch):
    Path("t.csv").write_text("frequency_mhz,power_mw,gain_dbi,distance_mm\n2450,1,0,5\n")
    batch = ("batch", "t.csv", "-o", "out.csv", "--market", "ca", "--strict")
    columns = {"frequency_mhz": [2450], "power_mw": [1], "gain_dbi": [0], "distance_mm": [5]}
    assert cli(*batch).code == 3
    assert list(evaluate_columns(columns, "ised-exemption")["cautions"]) == ["unconfirmed"]
    monkeypatch.setenv("RFCOMPLY_RULES", "lab")
    assert cli("rules", "approve", "ca", "--by", BY).code == 0
    assert cli(*batch).code == 0
    assert list(evaluate_columns(columns, "ised-exemption")["cautions"]) == [""]


@pytest.mark.parametrize(
    ("old", "new"), [("when: r < 3", "when: r < 2"), ("Mind the tide", "Watch the tide")]
)
def test_any_change_to_a_ruleset_voids_its_approval(cli, judged, approved, old, new):
    edit(approved, old, new)
    approval, cautions = judged(*ATLANTIS)
    assert (approval, set(cautions)) == (None, {"approval-void", "unconfirmed"})
    assert f"{BY} on 2024-06-30 is void" in cautions["approval-void"]
    for command in (("list",), ("show", "atlantis")):
        assert (
            "Not as approved: atlantis@1.10." in cli("rules", *command, "--rules", "atlantis").words
        )
    approve(cli)
    assert judged(*ATLANTIS)[1] == {}


def test_a_comment_does_not_void_an_approval(cli, judged, approved):
    edit(approved, "tiers:", "# Checked.\ntiers:")
    assert judged(*ATLANTIS) == (APPROVAL, {})
    assert f"approved by {BY}" in cli("rules", "show", "atlantis", "--rules", "atlantis").words


@pytest.mark.parametrize(
    ("path", "old", "new", "name"),
    [
        ("bands.yaml", "low: 2402", "low: 2400", "bands.yaml"),
        ("device-keys/1.yaml", "\ntitle: ", "\ntitle: New ", "device-keys@1"),
        ("transmitter/1.yaml", "\ntitle: ", "\ntitle: New ", "transmitter@1"),
    ],
)
def test_a_change_to_a_file_that_a_ruleset_uses_voids_its_approval(
    approved, tmp_path, monkeypatch, path, old, new, name
):
    release = shutil.copytree(locations.BUNDLED, tmp_path / "release")
    edit(release / path, old, new)
    monkeypatch.setattr(locations, "BUNDLED", release)
    ruleset = load_ruleset("atlantis", rules="atlantis")
    assert ruleset.approval is None
    assert f"Not as approved: {name}." in ruleset.approval_caution.message


def test_a_change_to_a_ruleset_voids_the_market_that_tries_it(cli, atlantis):
    Path("atlantis/sea.yaml").write_text(MARKET)
    assert approve(cli, "sea").code == 0
    edit(atlantis, "when: r < 3", "when: r < 2")
    market = load_ruleset("sea", rules="atlantis")
    assert market.approval is None
    assert "Not as approved: atlantis@1.10." in market.approval_caution.message


def test_an_edit_to_a_bundled_ruleset_behind_the_lock_voids_the_approval_of_its_market(
    cli, tmp_path, monkeypatch
):
    approve(cli, "us", "lab")
    assert load_ruleset("us", rules="lab").approval
    release = shutil.copytree(locations.BUNDLED, tmp_path / "release")
    edit(release / "fcc-kdb447498/v06.yaml", "\ntitle: ", "\ntitle: New ")
    monkeypatch.setattr(locations, "BUNDLED", release)
    caution = load_ruleset("us", rules="lab").approval_caution
    assert "Not as approved: fcc-kdb447498@v06." in caution.message


def test_the_lock_covers_the_file_of_approvals(cli, judged, approved):
    assert cli("rules", "lock", "atlantis").code == 0
    FILE.write_bytes(FILE.read_bytes().replace(b"\n", b"\r\n"))
    assert judged(*ATLANTIS) == (APPROVAL, {})
    edit(FILE, BY, "Technical manager")
    approval, cautions = judged(*ATLANTIS)
    assert (approval, set(cautions)) == (None, {"lock-mismatch", "unconfirmed"})
    done = cli("rules", "verify", "atlantis")
    assert (done.code, "rules.approved: changed" in done.out) == (1, True)
    FILE.unlink()
    assert "rules.approved: missing" in cli("rules", "verify", "atlantis").out
    assert cli("rules", "lock", "atlantis").code == 2
    assert cli("rules", "lock", "atlantis", "--prune").code == 0


def test_an_approval_that_is_added_after_locking_waits_for_the_lock(cli, judged, atlantis):
    cli("rules", "lock", "atlantis")
    assert "rfcomply rules lock atlantis" in approve(cli).err
    assert list(judged(*ATLANTIS)[1]) == ["lock-mismatch"]
    assert "rules.approved: not locked" in cli("rules", "verify", "atlantis").out
    cli("rules", "lock", "atlantis")
    assert judged(*ATLANTIS)[0]["by"] == BY


@pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="needs OpenSSH")
def test_where_signatures_are_required_an_approval_must_be_signed(cli, judged, monkeypatch):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "key"], check=True)
    Path("signers").write_text(f"rules@lab.example {Path('key.pub').read_text()}")
    monkeypatch.setenv("RFCOMPLY_SIGNERS", "signers")
    approve(cli, "ca", "lab")
    assert set(judged(*CANADA)[1]) == {"unsigned", "unconfirmed"}
    assert cli("rules", "lock", "lab").code == 0
    assert set(judged(*CANADA)[1]) == {"unsigned", "unconfirmed"}
    assert cli("rules", "sign", "lab", "--key", "key").code == 0
    assert judged(*CANADA)[1] == {}
    edit(Path("lab/rules.approved"), BY, "Technical manager")
    assert cli("rules", "sign", "lab", "--key", "key").code == 2
    cli("rules", "lock", "lab")
    assert "stale" in load_ruleset("ca", rules="lab").approval_caution.message
    assert cli("rules", "verify", "lab").code == 1


def test_a_record_of_approved_rules_replays_without_their_folder(cli, judged):
    approve(cli, "ca", "lab")
    judged(*CANADA, "--strict", "--record", "r.json")
    shutil.rmtree("lab")
    done = cli("replay", "r.json")
    assert (done.code, f"ca@1 was recorded as approved by {BY}" in done.words) == (0, True)
    assert "unconfirmed" not in done.out
    edit(Path("r.json"), BY, "Technical manager")
    assert cli("replay", "r.json").code == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"2024-06-30"', '"2024-06-31"', "rules.approved:7:15: damaged approvals"),
        ('"by"', '"who"', "'by' is missing"),
        ('"files": {', '"files": [', "damaged approvals"),
        ('"bands.yaml"', '"other.yaml"', "not the hash of the files"),
        ('"format": 1', '"format": 2', "format 2 is not one"),
    ],
)
def test_a_damaged_file_of_approvals_is_an_error_and_is_not_overwritten(
    cli, approved, old, new, words
):
    edit(FILE, old, new)
    damaged = FILE.read_text()
    for done in (cli("rules", "show", "atlantis", "--rules", "atlantis"), approve(cli)):
        assert (done.code, words in done.err) == (2, True), done.err
        assert "restore the file" in done.err or "upgrade" in done.err
    assert FILE.read_text() == damaged


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("fcc-mpe", "--by", " "), "--by is empty"),
        (("fcc-mpe", "--by", "A\x1b[2J"), "control character"),
        (("fcc-mpe", "--by", BY, "--date", "2999-01-01"), "in the future"),
        (("fcc-mpe", "--by", BY, "--hash", "00000000"), "not the content of that proof"),
        (("fcc-mpe", "--by", BY, "--hash", ""), "too short"),
        (("transmitter", "--by", BY), "is a library"),
        (("fcc-mpx", "--by", BY), "did you mean"),
    ],
)
def test_a_refused_approval_leaves_nothing_behind(cli, arguments, words):
    done = cli("rules", "approve", *arguments, "--rules", "lab")
    assert (done.code, words in done.err, Path("lab").exists()) == (2, True, False)


def test_an_approval_needs_a_folder_and_examples_that_are_reproduced(cli, atlantis):
    assert "--rules DIR" in cli("rules", "approve", "fcc-mpe", "--by", BY).err
    edit(atlantis, "ceiling: 50 * F", "ceiling: 60 * F")
    assert "do not reproduce 1 example" in approve(cli).err
    assert not FILE.exists()


def test_the_approvals_of_an_earlier_release_are_still_read(cli):
    """It is void once the band table or the device keys change, and must still be read."""
    assert cli("rules", "verify", SAMPLE).code == 0
    shown = cli("rules", "show", "ised-exemption@6#1", "--rules", SAMPLE)
    assert (shown.code, f"by {BY} on 2026-12-20" in shown.words) == (0, True)
    done = cli("replay", SAMPLE / "record.json", "--format", "json")
    assert done.code == 0
    assert done.json["result"]["evaluations"][0]["ruleset"]["approval"]["by"] == BY
