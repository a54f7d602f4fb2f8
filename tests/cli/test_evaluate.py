import csv
import io
import json
import os
import subprocess
import sys

import jsonschema
import pytest
import yaml

from support import BUNDLED, EXAMPLES, MPE, XKB, tx

HOSTILE = "=1+1 [red]x[/red] \x1b[2J 天线"


def write_device(path, *transmitters, **keys):
    path.write_text(json.dumps({"transmitters": transmitters, **keys}))
    return path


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


def test_explain_shows_formula_numbers_result_clause_and_line(cli):
    words = cli("evaluate", XKB, *MPE, "--explain").words
    assert (
        "K**2 * EIRP / (4 * pi * R**2) = 1 * 1**2 * 1.77828 / (4 * pi * 0.5**2) = 0.566044 mW/cm2"
        in words
    )
    assert "equation 3 (secondary); rules/oet65/97-01.yaml:" in words


def test_long_names_fold_and_no_figure_is_cut(cli, tmp_path):
    path = write_device(tmp_path / "d.json", tx("2402-2480 MHz", "1 nW", "1 m", name="n" * 200))
    lines = cli("evaluate", path).out.splitlines()
    assert max(map(len, lines)) <= 80
    assert any(line.count("7.958e-12") == 2 for line in lines)


def test_names_stay_text(cli, tmp_path):
    path = write_device(tmp_path / "d.json", tx("1 GHz", "1 W", "1 m", name=HOSTILE), name=HOSTILE)
    out = cli("evaluate", path).out
    assert "[red]x[/red] \\x1b[2J" in out
    assert "\x1b" not in out
    (row,) = csv.DictReader(io.StringIO(cli("evaluate", path, "--format", "csv").out))
    assert row["name"].startswith("'=1+1")
    assert float(row["limit (mW/cm2)"]) == pytest.approx(2 / 3)
    assert cli("evaluate", path, "--format", "json").json["device"] == HOSTILE


def test_a_windows_code_page_and_a_light_start(tmp_path):
    path = write_device(tmp_path / "d.json", tx("1 GHz", "1 W", "1 m", name=HOSTILE))
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-c",
        "from rfcomply.cli.main import start; start()",
    ]
    environment = os.environ | {"PYTHONIOENCODING": "cp437"}
    done = subprocess.run(
        [*command, "evaluate", path], capture_output=True, env=environment, check=True
    )
    assert b"\\u5929" in done.stdout
    for heavy in (b"matplotlib", b"typst", b"docx", b"openpyxl", b"polars"):
        assert heavy not in done.stderr


@pytest.mark.parametrize("name", ["device.yaml", "device.json"])
def test_init_writes_a_device_that_passes_and_overwrites_nothing(cli, name):
    assert cli("init", name).code == 0
    assert cli("evaluate", name).code == 0
    assert "already exists" in cli("init", name).err
    assert cli("init", name, "--force").code == 0


def test_editors_accept_our_own_files_with_the_schemas(cli):
    device, rules = (
        jsonschema.Draft202012Validator(cli("schema", k).json) for k in ("device", "ruleset")
    )
    for path in EXAMPLES.glob("*.yaml"):
        assert list(device.iter_errors(yaml.safe_load(path.read_text()))) == []
    for item in BUNDLED:
        typed = json.loads(json.dumps(yaml.safe_load(item.file.document.text), default=str))
        assert list(rules.iter_errors(typed)) == []


def test_list_show_and_version(cli, atlantis):
    assert "atlantis@1.10" in cli("rules", "list", "--rules", atlantis.parent).out
    assert "1.34 to 30 * 824/f 2.19/f 180/f**2 30" in cli("rules", "show", "fcc-mpe").words
    assert "limits (RSS-102 Issue 6, Table 11)" in cli("rules", "show", "ised-exemption").words
    at = cli("rules", "show", "fcc-mpe", "--at", "900 MHz", "--format", "json").json["at"]
    assert [at[tier]["limit"]["value"] for tier in ("general", "occupational")] == [0.6, 3]
    assert cli("--version").out.startswith("rfcomply 0.")


@pytest.mark.parametrize("item", BUNDLED, ids=str)
def test_every_ruleset_shows_within_80_columns(cli, item):
    done = cli("rules", "show", item.ref)
    assert (done.code, max(map(len, done.out.splitlines())) <= 80) == (0, True)


def test_three_radios_in_three_markets_fit_in_a_screen(cli):
    command = ("evaluate", EXAMPLES / "three-markets.yaml", "--market", "us,ca,eu")
    summary, details = cli(*command).out, cli(*command, "--details").out
    assert len(summary.splitlines()) <= 40
    assert summary.count("Not verified against the official text") == 1
    assert ("Min. distance" in summary, "Min. distance" in details) == (False, True)
    assert summary.splitlines()[-1] == details.splitlines()[-1]


def test_details_name_the_rulesets_that_did_not_decide(cli):
    command = ("evaluate", EXAMPLES / "products/earbuds.yaml", "--market", "us")
    assert "fcc-exemption@2021" not in cli(*command).out
    assert "fcc-exemption@2021 does not show compliance" in cli(*command, "--details").out


def test_a_long_summary_keeps_the_worst_rows(cli, tmp_path):
    rows = [f"m{n},r,2450,{n % 37},0,20" for n in range(60)]
    header = "Name,Radio,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
    (tmp_path / "d.csv").write_text("\n".join([header, *rows]))
    words = cli("evaluate", "d.csv").words
    assert ("m36 " in words, "m1 " in words, "40 more rows" in words) == (True, False, True)
