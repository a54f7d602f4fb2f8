"""`rules impact` lists the devices whose results change under other rules."""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest
from made_rules import FEWEST_FILES, TENTH_OF_THE_LIMIT
from made_tables import BATCH_HEADER, filler

from support import EXAMPLES, XKB, edit, save_device, tx


def test_changed_verdicts_come_first_and_unchanged_devices_are_left_out(cli, my_copy, tmp_path):
    edit(my_copy, "f / 1500", "f / 3000")
    (folder := tmp_path / "devices").mkdir()
    shutil.copy(XKB, folder)
    shutil.copy(EXAMPLES / "gateway.yaml", folder)
    shutil.copy(my_copy, folder)
    # 2 W at 20 cm is 0.398 mW/cm2, against 0.6 and then 0.3.
    (folder / "z.json").write_text(json.dumps({"transmitters": [tx("900 MHz", "2 W", "20 cm")]}))
    done = cli("rules", "impact", "fcc-mpe", "mine", folder, "--format", "json")
    assert (done.code, done.json["devices"]) == (1, 3)
    flip, move = done.json["moves"]
    assert (flip["device"], flip["new"]["verdict"], move["device"]) == ("z", "fail", "Gateway")
    assert flip["old"]["margin"] - flip["new"]["margin"] == pytest.approx(3.0103, abs=1e-4)
    assert (
        "z pass → fail 0.6631 1.326 -3.01"
        in cli("rules", "impact", "fcc-mpe", "mine", folder).words
    )
    assert cli("rules", "impact", "fcc-mpe", "mine", XKB).code == 0


def test_a_bad_device_is_an_error_and_not_passed_over(cli, tmp_path):
    (tmp_path / "bad.yaml").write_text("transmiters: []")
    assert cli("rules", "impact", "fcc-mpe@2013", "fcc-mpe", ".", XKB).code == 2


def test_impact_reports_a_value_that_decides_no_verdict(cli, checkouts):
    checkouts(("oet65/97-01.yaml", "4 * F * P / A", "40 * F * P / A"), kept=FEWEST_FILES)
    sides = (Path(name, TENTH_OF_THE_LIMIT[0]) for name in "ab")
    done = cli("rules", "impact", *sides, EXAMPLES / "earth-station.yaml", "--tier", "all")
    assert (done.code, done.words.count("surface_density changes")) == (1, 2)


@pytest.mark.parametrize(
    ("change", "sources", "words"),
    [
        (
            ("fcc-mpe/2020.yaml", "R < 20 and f", "R < 30 and f"),
            [tx("2 GHz", "1 W", "25 cm")],
            "t0: new caution portable",
        ),
        (
            ("us/1.yaml", "and f < 100 and", "and f < 3000 and"),
            [tx("2 GHz", "1 W", "5 mm")],
            "new required test: inquiry",
        ),
        (
            TENTH_OF_THE_LIMIT,
            [tx("900 MHz", "100 W", "20 cm"), tx("2 GHz", "1 W", "20 cm")],
            "t1: pass at 0.1989, now fail at 1.989",
        ),
        (
            ("defaults.yaml", "tier: general", "tier: occupational"),
            [tx("2 GHz", "10 W", "20 cm")],
            "fail → pass",
        ),
        (
            ("bands.yaml", "high: 2480", "high: 2470"),
            [tx("BLE", "1 mW", "20 cm")],
            "band tables differ",
        ),
    ],
)
def test_impact_reports_changed_cautions_tests_verdicts_and_bands(
    cli, checkouts, change, sources, words
):
    checkouts(change)
    done = cli("rules", "impact", "a", "b", save_device(*sources, simultaneous=[]))
    assert (done.code, words in done.words) == (1, True)


def test_impact_takes_a_table_of_many_devices(cli, tmp_path, small_parts):
    cli("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my")
    edit(tmp_path / "my/mine/1.yaml", "f / 1500", "f / 3000")
    (tmp_path / "in.csv").write_text(f"{BATCH_HEADER}\n{filler()}x,a,,900,2000,0,20\n")
    pl.read_csv(tmp_path / "in.csv").write_parquet(tmp_path / "in.parquet")
    for name in ("in.csv", "in.parquet"):
        found = cli(
            "rules", "impact", "fcc-mpe", "mine", name, "--rules", "my", "--format", "json"
        ).json
        assert (found["devices"], [(m["device"], m["flips"]) for m in found["moves"]]) == (
            61,
            [("x", True)],
        )


def test_impact_within_a_market_lists_only_devices_that_the_ruleset_decides(cli, tmp_path):
    cli("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my")
    edit(tmp_path / "my/mine/1.yaml", "s_limit: f / 1500", "s_limit: f / 15000")
    for name, distance in (("far", "20 cm"), ("near", "5 cm")):
        (tmp_path / f"{name}.json").write_text(
            json.dumps({"transmitters": [tx("900 MHz", "100 mW", distance)]})
        )
    options = ("--rules", "my", "--market", "us", "--format", "json")
    found = cli("rules", "impact", "fcc-mpe", "mine", "far.json", "near.json", *options).json
    assert [move["device"] for move in found["moves"]] == ["far (us)"]
