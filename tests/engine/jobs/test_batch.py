"""`batch` judges a table of many devices as `evaluate` judges each of them."""

import csv
import errno
import math
import random

import numpy as np
import openpyxl
import polars as pl
import pytest
from made_tables import BATCH_HEADER, filler

from rfcomply.engine import evaluate, evaluate_columns
from rfcomply.engine.base.formatting import value_heading
from rfcomply.engine.jobs.loading import read_devices
from rfcomply.engine.jobs.request import Request
from rfcomply.engine.model.cautions import joined_ids
from rfcomply.engine.reading import streams as batch
from rfcomply.engine.reading.options import ReadOptions
from support import TIERED, UNIT_RATIO, case

pytestmark = pytest.mark.usefixtures("small_parts")


def random_rows(size=36):
    pick = random.Random(7)
    for number in range(size):
        f = round(10 ** pick.uniform(-1.2, 5.1), 4)
        yield {
            "device": f"d{pick.randrange(12)}",
            "name": f"t{number}",
            "radio": pick.choice(["", "", "a", "b"]),
            "Frequency (MHz)": pick.choice([f, f, f"{f}-{f * 1.02:.4f}", "LTE B12", 2450]),
            "power": pick.choice(["{} dBm", "{} dBm", "{}±1 dBm"]).format(pick.randint(-20, 30)),
            "gain_dbi": pick.choice([0, 2.5, -3, 6, ""]),
            "duty_cycle": pick.choice(["", "", "25 %", "1/8"]),
            "distance_cm": pick.choice([0, 0.5, 3, 20, 30, 100, 500]),
            "body_part": pick.choice(["", "", "", "extremity", "implant"]),
            "measured_sar": pick.choice([""] * 6 + ["0.4 W/kg"]),
            "measured_e_field_v_m": pick.choice([""] * 6 + [9]),
        }


@pytest.fixture
def run(cli, tmp_path):
    def batch_of(text, *options, encoding="utf-8"):
        (tmp_path / "in.csv").write_bytes(text.encode(encoding))
        done = cli("batch", "in.csv", "-o", "out.csv", *options)
        with (tmp_path / "out.csv").open(encoding="utf-8") as file:
            return done, list(csv.DictReader(file))

    return batch_of


# One of each build is quick, in its newest version and its last tier.
BUILDS = ("fcc-mpe", "fcc-exemption", "fcc-kdb447498", "ised-exemption", "icnirp", "eu-low-power")
NEWEST = {ruleset.id: (ruleset, tier) for ruleset, tier in TIERED if ruleset.id in BUILDS}
EVERY_RULESET = [
    case(ruleset, tier, is_quick=(ruleset, tier) in NEWEST.values(), name=f"{ruleset.ref}-{tier}")
    for ruleset, tier in TIERED
]


@pytest.mark.parametrize(("ruleset", "tier"), EVERY_RULESET)
def test_batch_and_columns_equal_evaluate(cli, tmp_path, ruleset, tier):
    table = pl.DataFrame([{key: str(cell) for key, cell in row.items()} for row in random_rows()])
    table = table.with_columns(cellular_band=None)  # it brings the columns of the caps
    table.write_csv(tmp_path / "in.csv")
    cli("batch", "in.csv", "-o", "out.parquet", "--ruleset", ruleset.ref, "--tier", tier)
    written = pl.read_parquet(tmp_path / "out.parquet")
    assert written["name"].to_list() == table["name"].to_list()
    for device in read_devices(tmp_path / "in.csv", ReadOptions(), Request()):
        (expected,) = evaluate(device, ruleset, tier).evaluations
        for entry in expected.transmitters:
            row = written.row(by_predicate=pl.col("name") == entry.name, named=True)
            wanted = {
                value_heading(name, unit): value for name, (value, unit) in entry.values.items()
            }
            wanted |= {"verdict": entry.verdict, "route": entry.route, "ratio": entry.ratio}
            wanted |= {"device_verdict": expected.verdict, "device_ratio": expected.ratio}
            wanted["cautions"] = joined_ids(entry.cautions) or None
            assert {key: row[key] for key in wanted} == pytest.approx(wanted)
            assert (row["reason"] is None) == (entry.verdict != "inconclusive")
            for clause in (row["reason"] or "").split("; "):
                assert (
                    clause in (entry.reason or "")
                    or "this frequency" in clause
                    or "this distance" in clause
                )
            assert {*(row["device_cautions"] or "").split(";")} - {""} == {
                c.id for c in expected.cautions
            }
    columns = evaluate_columns(table, ruleset, tier)
    for name in ("verdict", "device_verdict", "route"):
        assert columns[name].tolist() == written[name].to_list()
    np.testing.assert_allclose(columns["device_ratio"], written["device_ratio"].to_numpy(), 1e-9)


def test_an_inconclusive_row_has_its_reason(run):
    _, out = run(
        f"{BATCH_HEADER}\nphone,a,,2450,100,0,0.5\n{filler(20)}low,a,,0.01,1,0,20\nlower,a,,0.02,1,0,20\n"
    )
    assert out[0]["reason"] == "not exempt; SAR evaluation is required"
    assert out[1]["reason"] == ""
    assert out[-1]["reason"] == out[-2]["reason"]
    assert "this frequency is outside Table 1" in out[-1]["reason"]


def test_scattered_rows_are_summed_by_radio(run):
    done, out = run(
        f"{BATCH_HEADER}\nx,a,r,2450,3000,0,20\n{filler()}x,b,r,2450,1000,0,20\nx,c,,2450,2500,0,20\n"
    )
    rows_of_x = [row for row in out if row["device"] == "x"]
    assert [(row["verdict"], row["device_verdict"]) for row in rows_of_x] == [("pass", "fail")] * 3
    assert float(rows_of_x[0]["device_ratio"]) == pytest.approx(5500 * UNIT_RATIO)
    assert (done.code, done.out.splitlines()[-1]) == (1, "FAIL with no cautions")


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ("x,b,,2450,-1,0,20", "above zero"),
        ("x,b,,2450,NaN,0,20", "not a number"),
        ("x,b,,2450,inf,0,20", "not a usable number"),
        ("x,A Long Name Here,,,,,", "is missing"),
        ("x,b,,,1,0,20", "frequency is missing"),
        ("x,b,,2450,1,5,0,20", "has no header"),
        ("x,a,,2450,1,0,20", "two transmitters"),
        ("x,r,,2450,1,0,20", "names a radio"),
    ],
)
def test_a_bad_row_makes_its_device_an_error_and_spares_the_others(run, bad, message):
    start = f'{BATCH_HEADER}\nx,a,r,2450,1,0,20\n\n"two\nlines",a,,2450,1,0,20\n'
    done, out = run(f"{start}{filler()}{bad}\n")
    assert done.code == 2
    assert "in.csv:66" in done.err
    assert message in out[-1]["error"]
    assert (out[-1]["line"], out[-1]["verdict"], out[-1]["ratio"]) == ("66", "error", "")
    assert [row["device_verdict"] for row in out] == ["error", *["pass"] * 61, "error"]


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_a_table_is_read_as_a_lab_saves_it(run, encoding):
    body = "".join(f"é{n};b;2450;1,500;0;20\r\n" for n in range(80)) + "z;b;2450;0,5;0;20\r\n"
    header = "Device;Mode;f (MHz);P (mW);G (dBi);R (cm)"
    text = f"Powers\r\n{header}\r\n{body}z;b;2450;1;0;20\r\nNote: the end\r\n"
    done, out = run(text, encoding=encoding)
    assert (done.code, len(out), out[0]["device"]) == (0, 82, "é0")
    assert float(out[0]["ratio"]) == pytest.approx(1.5 * UNIT_RATIO)
    assert [row["name"] for row in out[-3:]] == ["b", "b row 83", "b row 84"]
    assert "row 85: Note: the end" in done.err


def test_distance_strict_rulesets_and_tier_apply_to_a_batch(run):
    text = f"{BATCH_HEADER}\n{filler(8)}"
    done, out = run(
        text, "--distance", "10 cm", "--strict", "--ruleset", "fcc-mpe", "--ruleset", "icnirp"
    )
    assert (done.code, len(out), out[0]["cautions"]) == (3, 16, "portable")
    assert (out[0]["limit (mW/cm2)"], out[8]["limit (W/m2)"]) == ("1.0", "10.0")
    with_tier = f"{BATCH_HEADER},tier\n" + filler(8).replace("\n", ",occupational\n")
    assert run(with_tier)[1][0]["limit (mW/cm2)"] == "5.0"
    assert "one tier" in run(with_tier + "z,a,,2450,1,0,20,general\n")[0].err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            f"{BATCH_HEADER}\n{filler()}{BATCH_HEADER.replace('mw', 'w')}\n",
            "(cell A62): another header",
        ),
        (f"{BATCH_HEADER}\n{filler()}Tune-up: 3 dB\nz,a,,2450,1,0,20\n", "may affect the result"),
        (f"{BATCH_HEADER.replace('device', 'model')}\n{filler()}", "more than one model"),
    ],
    ids=["header", "statement", "models"],
)
def test_what_would_change_the_other_rows_stops_the_batch(cli, tmp_path, text, message):
    (tmp_path / "in.csv").write_text(text)
    assert message in cli("batch", "in.csv", "-o", "out.csv").err
    assert not (tmp_path / "out.csv").exists()


def test_a_workbooks_numbers_do_not_decide_the_commas_of_its_texts(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (["f (MHz)", "EIRP (W)", "R (m)"], [150, 164.1, "1,500"]):
        book.active.append(row)
    book.save(tmp_path / "in.xlsx")
    assert "1,500 could be" in cli("batch", "in.xlsx", "-o", "out.csv").err


def test_a_device_without_a_tier_does_not_take_its_neighbours(run):
    done, out = run(
        f"{BATCH_HEADER},tier\nx,a,,2450,10000,0,20,occupational\ny,a,,2450,10000,0,20,\n"
    )
    assert (done.code, [row["device_verdict"] for row in out]) == (2, ["pass", "error"])


def test_users_text_stays_text(run):
    _, (row,) = run(f"{BATCH_HEADER}\n=1+1,@x\x1b,,2450,1,0,20\n")
    assert (row["device"], row["name"]) == ("'=1+1", "'@x\\x1b")


def test_a_batch_reads_parquet_and_workbooks(cli, tmp_path):
    table = {"device": range(40), "frequency_mhz": [2450] * 40, "eirp_mw": [1.0] * 39 + [math.nan]}
    pl.DataFrame(table).with_columns(distance_m=pl.lit(0.2, pl.Float32)).write_parquet(
        tmp_path / "in.parquet"
    )
    assert cli("batch", "in.parquet", "-o", "out.csv").code == 2
    out = pl.read_csv(tmp_path / "out.csv")
    assert out["verdict"].to_list() == ["pass"] * 39 + ["error"]
    assert (out["ratio"][0], out["cautions"][0]) == (pytest.approx(UNIT_RATIO), None)
    cli("init", "t.xlsx")
    assert cli("batch", "t.xlsx", "-o", "out.csv").code == 0


@pytest.mark.parametrize(
    ("error", "code"), [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "No space left"), 2)]
)
def test_an_interrupt_or_a_full_disk_leaves_the_old_result(run, tmp_path, monkeypatch, error, code):
    before = run(f"{BATCH_HEADER}\n{filler(2)}")[1]

    def write_half(frame, file, **_):
        file.write(b"half")
        raise error

    monkeypatch.setattr(pl.DataFrame, "write_csv", write_half)
    done, after = run(f"{BATCH_HEADER}\n{filler()}")
    assert (done.code, after) == (code, before)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.csv", "out.csv"]


def test_without_polars_a_batch_says_what_to_install(cli, monkeypatch):
    monkeypatch.setattr(batch, "find_spec", lambda _: None)
    assert "rfcomply[batch]" in cli("batch", "in.csv", "-o", "out.csv").err


def test_a_row_that_waits_for_its_gain_requires_no_test(cli, tmp_path):
    lines = [
        BATCH_HEADER,
        "router,x,,2412,1000,,20",  # 0.2 mW/cm2 at 0 dBi
        "phone,x,,2412,1000,,0.5",  # 1 W is over the 2.8 mW threshold whatever the gain
        "tablet,x,,2412,1000,3,0.5",
    ]
    (tmp_path / "in.csv").write_text("\n".join(lines))
    cli("batch", "in.csv", "--market", "us", "-o", "out.csv")
    found = pl.read_csv(tmp_path / "out.csv")
    assert found["owed"].to_list() == [None, "sar", "sar"]
    assert found["reason"][0] == "gain is missing"
