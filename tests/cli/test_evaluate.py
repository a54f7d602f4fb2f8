"""`evaluate` ends with its verdict and its exit status, and refuses a bad call."""

import pytest

from support import EXAMPLES, MPE, XKB, tx, write_device


@pytest.mark.parametrize(
    ("arguments", "code", "last_line"),
    [
        ([XKB, *MPE], 0, "PASS with 2 cautions"),
        ([EXAMPLES / "gateway.yaml", "--strict"], 0, "PASS with no cautions"),
        ([EXAMPLES / "vhf-mobile.yaml"], 1, "FAIL with 1 caution"),
        ([EXAMPLES / "vhf-mobile.yaml", "--distance", "2 m"], 0, "PASS with 1 caution"),
        ([XKB, *MPE, "--strict"], 3, "INCONCLUSIVE under --strict"),
        (
            [XKB, "--ruleset", "fcc-mpe", "--ruleset", "fcc-exemption", "--explain"],
            3,
            "INCONCLUSIVE",
        ),
    ],
)
def test_the_verdict_comes_last_within_80_columns(cli, arguments, code, last_line):
    done = cli("evaluate", *arguments)
    assert (done.code, done.err) == (code, "")
    assert done.out.splitlines()[-1].startswith(last_line)
    assert max(map(len, done.out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.yaml"], "cannot read"),
        ([XKB, "--tier", "public"], "it has: general, occupational"),
        ([XKB, "--tier", "occupational,fcc-mep=general"], "unknown ruleset 'fcc-mep'"),
        ([XKB, "--tier", "general,occupational"], "two tiers"),
        ([XKB, "--ruleset", "oet65"], "is a library"),
        ([XKB, "--as-of", "yesterday"], "is not a date"),
        ([XKB, "--distance", "20"], "--distance: distance needs a unit"),
        ([XKB, "--rules", "nowhere"], "no such folder"),
        ([XKB, "--format", "xml"], "xml"),
    ],
)
def test_a_bad_call_exits_2(cli, arguments, message):
    done = cli("evaluate", *arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


def test_a_bad_ruleset_in_the_file_is_quoted(cli, tmp_path):
    path = write_device(tmp_path / "d.json", tx("1 GHz", "1 W", "1 m"), ruleset="fcc-mep")
    assert "d.json:1:" in cli("evaluate", path).err
