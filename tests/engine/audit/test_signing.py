"""A lock is signed with OpenSSH, and a signature that does not verify is reported."""

import shutil
import subprocess
from pathlib import Path

import pytest

from support import EXAMPLES, edit

pytestmark = pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="needs OpenSSH")
SIGNER = "rules@lab.example"
VERIFY = ("rules", "verify", "atlantis", "--signers", "signers")
DEVICE = (
    EXAMPLES / "gateway.yaml",
    "--ruleset",
    "atlantis",
    "--tier",
    "divers",
    "--rules",
    "atlantis",
)


@pytest.fixture(autouse=True)
def _signed(cli, atlantis):
    for name in ("ours", "theirs"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", name], check=True)
    Path("signers").write_text(f"{SIGNER} {Path('ours.pub').read_text()}")
    cli("rules", "lock", "atlantis")
    assert cli("rules", "sign", "atlantis", "--key", "ours").code == 0


def test_openssh_alone_can_verify_a_signature(cli):
    assert f"signed by {SIGNER}" in cli(*VERIFY).words
    command = f"ssh-keygen -Y verify -f signers -I {SIGNER} -n rfcomply -s atlantis/rules.lock.sig"
    assert (
        subprocess.run(command.split(), input=Path("atlantis/rules.lock").read_bytes()).returncode
        == 0
    )


def test_a_file_of_signers_is_read_as_a_windows_shell_writes_it(cli):
    Path("signers").write_text(Path("signers").read_text(), "utf-16", newline="\r\n")
    assert cli(*VERIFY).code == 0


def test_a_key_on_two_lines_verifies_by_the_one_that_allows_it(cli):
    line = Path("signers").read_text().strip().splitlines()[0]
    key = line[line.index("ssh-") :]
    Path("signers").write_text(f'git@example.org namespaces="git" {key}\n{line}\n')
    done = cli(*VERIFY)
    assert (done.code, SIGNER in done.out) == (0, True)


def relock(cli):
    edit(Path("atlantis/atlantis.yaml"), "ceiling: 400", "ceiling: 401")
    Path("atlantis/rules.lock").unlink()
    cli("rules", "lock", "atlantis")


@pytest.mark.parametrize(
    ("spoil", "state"),
    [
        (lambda _: Path("atlantis/rules.lock.sig").unlink(), "missing"),
        (lambda cli: cli("rules", "sign", "atlantis", "--key", "theirs"), "foreign"),
        (relock, "stale"),
        (lambda _: edit(Path("atlantis/atlantis.yaml"), "ceiling: 400", "ceiling: 401"), "stale"),
        (lambda _: Path("atlantis/rules.lock.sig").write_text("torn"), "damaged"),
    ],
)
def test_a_missing_foreign_stale_or_damaged_signature_is_named(cli, monkeypatch, spoil, state):
    spoil(cli)
    done = cli(*VERIFY, "--format", "json")
    assert (done.code, done.json["signatures"][0]["state"]) == (1, state)
    assert "unsigned" not in cli("evaluate", *DEVICE).out
    monkeypatch.setenv("RFCOMPLY_SIGNERS", "signers")
    words = cli("evaluate", *DEVICE).words
    assert ("Caution unsigned" in words, f"is {state}" in words) == (True, True)


def test_records_and_exhibits_name_the_signer(cli, monkeypatch):
    monkeypatch.setenv("RFCOMPLY_SIGNERS", "signers")
    assert "unsigned" not in cli("report", *DEVICE, "-o", "r.html", "--record", "r.json").out
    assert SIGNER in Path("r.html").read_text(encoding="utf-8")
    monkeypatch.delenv("RFCOMPLY_SIGNERS")
    done = cli("replay", "r.json")
    assert (done.code, SIGNER in done.out) == (0, True)


def test_the_bundled_rules_need_no_signature(cli, monkeypatch):
    monkeypatch.setenv("RFCOMPLY_SIGNERS", "signers")
    assert cli("evaluate", EXAMPLES / "gateway.yaml", "--strict").code == 0


def test_only_what_is_as_locked_is_signed(cli):
    edit(Path("atlantis/atlantis.yaml"), "ceiling: 400", "ceiling: 401")
    assert "not as locked" in cli("rules", "sign", "atlantis", "--key", "ours").err


def test_a_missing_key_or_a_missing_openssh_is_named(cli, monkeypatch):
    assert "cannot sign" in cli("rules", "sign", "atlantis", "--key", "nothing").err
    assert cli(*VERIFY).code == 0
    monkeypatch.setenv("PATH", "")
    done = cli(*VERIFY)
    assert (done.code, "openssh-client" in done.err) == (2, True)
