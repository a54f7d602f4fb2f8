import csv
import errno
import math
import random

import numpy as np
import openpyxl
import polars as pl
import pytest

from rfcomply.engine import evaluate, evaluate_columns
from rfcomply.engine.base import spool
from rfcomply.engine.base.formatting import value_heading
from rfcomply.engine.jobs.loading import read_devices
from rfcomply.engine.jobs.request import Request
from rfcomply.engine.judging import rows
from rfcomply.engine.model.cautions import joined_ids
from rfcomply.engine.reading import streams as batch
from rfcomply.engine.reading.options import ReadOptions
from rfcomply.engine.reading.streams import partitions, sources
from support import TIERED, case, edit, refusal

HEADER = "device,name,radio,frequency_mhz,power_mw,gain_dbi,distance_cm"
UNIT_RATIO = 1 / (4 * math.pi * 400)  # of 1 mW at 20 cm and 2450 MHz


@pytest.fixture(autouse=True)
def _small_parts(monkeypatch):
    """So that a short table goes through several parts, partitions and scratch files."""
    monkeypatch.setattr(sources, "_HEAD_LINES", 4)
    monkeypatch.setattr(sources, "WHOLE_ROWS", 4)
    monkeypatch.setattr(sources, "PART_CHARACTERS", 900)
    monkeypatch.setattr(sources, "PART_ROWS", 15)
    monkeypatch.setattr(partitions, "PARTITION_ROWS", 20)
    monkeypatch.setattr(spool, "MEMORY_BYTES", 4000)
    monkeypatch.setattr(rows, "BLOCK", 5000)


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


def filler(size=60):
    return "".join(f"other{n},a,,2450,1,0,20\n" for n in range(size))


def test_an_inconclusive_row_has_its_reason(run):
    _, out = run(
        f"{HEADER}\nphone,a,,2450,100,0,0.5\n{filler(20)}low,a,,0.01,1,0,20\nlower,a,,0.02,1,0,20\n"
    )
    assert out[0]["reason"] == "not exempt; SAR evaluation is required"
    assert out[1]["reason"] == ""
    assert out[-1]["reason"] == out[-2]["reason"]
    assert "this frequency is outside Table 1" in out[-1]["reason"]


def test_scattered_rows_are_summed_by_radio(run):
    done, out = run(
        f"{HEADER}\nx,a,r,2450,3000,0,20\n{filler()}x,b,r,2450,1000,0,20\nx,c,,2450,2500,0,20\n"
    )
    own = [row for row in out if row["device"] == "x"]
    assert [(row["verdict"], row["device_verdict"]) for row in own] == [("pass", "fail")] * 3
    assert float(own[0]["device_ratio"]) == pytest.approx(5500 * UNIT_RATIO)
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
    start = f'{HEADER}\nx,a,r,2450,1,0,20\n\n"two\nlines",a,,2450,1,0,20\n'
    done, out = run(f"{start}{filler()}{bad}\n")
    assert done.code == 2
    assert "in.csv:66" in done.err
    assert message in out[-1]["error"]
    assert (out[-1]["line"], out[-1]["verdict"], out[-1]["ratio"]) == ("66", "error", "")
    assert [row["device_verdict"] for row in out] == ["error", *["pass"] * 61, "error"]


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_a_table_as_a_lab_saves_it(run, encoding):
    body = "".join(f"é{n};b;2450;1,500;0;20\r\n" for n in range(80)) + "z;b;2450;0,5;0;20\r\n"
    header = "Device;Mode;f (MHz);P (mW);G (dBi);R (cm)"
    text = f"Powers\r\n{header}\r\n{body}z;b;2450;1;0;20\r\nNote: the end\r\n"
    done, out = run(text, encoding=encoding)
    assert (done.code, len(out), out[0]["device"]) == (0, 82, "é0")
    assert float(out[0]["ratio"]) == pytest.approx(1.5 * UNIT_RATIO)
    assert [row["name"] for row in out[-3:]] == ["b", "b row 83", "b row 84"]
    assert "row 85: Note: the end" in done.err


def test_options(run):
    text = f"{HEADER}\n{filler(8)}"
    done, out = run(
        text, "--distance", "10 cm", "--strict", "--ruleset", "fcc-mpe", "--ruleset", "icnirp"
    )
    assert (done.code, len(out), out[0]["cautions"]) == (3, 16, "portable")
    assert (out[0]["limit (mW/cm2)"], out[8]["limit (W/m2)"]) == ("1.0", "10.0")
    with_tier = f"{HEADER},tier\n" + filler(8).replace("\n", ",occupational\n")
    assert run(with_tier)[1][0]["limit (mW/cm2)"] == "5.0"
    assert "one tier" in run(with_tier + "z,a,,2450,1,0,20,general\n")[0].err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEADER}\n{filler()}{HEADER.replace('mw', 'w')}\n", "(cell A62): another header"),
        (f"{HEADER}\n{filler()}Tune-up: 3 dB\nz,a,,2450,1,0,20\n", "may affect the result"),
        (f"{HEADER.replace('device', 'model')}\n{filler()}", "more than one model"),
    ],
    ids=["header", "statement", "models"],
)
def test_what_would_change_the_other_rows_stops_the_batch(cli, tmp_path, text, message):
    (tmp_path / "in.csv").write_text(text)
    assert message in cli("batch", "in.csv", "-o", "out.csv").err
    assert not (tmp_path / "out.csv").exists()


def test_a_workbooks_numbers_do_not_settle_its_texts(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (["f (MHz)", "EIRP (W)", "R (m)"], [150, 164.1, "1,500"]):
        book.active.append(row)
    book.save(tmp_path / "in.xlsx")
    assert "1,500 could be" in cli("batch", "in.xlsx", "-o", "out.csv").err


def test_a_device_without_a_tier_does_not_take_its_neighbours(run):
    done, out = run(f"{HEADER},tier\nx,a,,2450,10000,0,20,occupational\ny,a,,2450,10000,0,20,\n")
    assert (done.code, [row["device_verdict"] for row in out]) == (2, ["pass", "error"])


def test_users_text_stays_text(run):
    _, (row,) = run(f"{HEADER}\n=1+1,@x\x1b,,2450,1,0,20\n")
    assert (row["device"], row["name"]) == ("'=1+1", "'@x\\x1b")


def test_parquet_and_workbooks_in(cli, tmp_path):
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
    before = run(f"{HEADER}\n{filler(2)}")[1]

    def write_half(frame, file, **_):
        file.write(b"half")
        raise error

    monkeypatch.setattr(pl.DataFrame, "write_csv", write_half)
    done, after = run(f"{HEADER}\n{filler()}")
    assert (done.code, after) == (code, before)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.csv", "out.csv"]


def test_without_polars_it_says_what_to_install(cli, monkeypatch):
    monkeypatch.setattr(batch, "find_spec", lambda _: None)
    assert "rfcomply[batch]" in cli("batch", "in.csv", "-o", "out.csv").err


def test_impact_takes_a_portfolio(cli, tmp_path):
    cli("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my")
    edit(tmp_path / "my/mine/1.yaml", "f / 1500", "f / 3000")
    (tmp_path / "in.csv").write_text(f"{HEADER}\n{filler()}x,a,,900,2000,0,20\n")
    pl.read_csv(tmp_path / "in.csv").write_parquet(tmp_path / "in.parquet")
    for name in ("in.csv", "in.parquet"):
        found = cli(
            "rules", "impact", "fcc-mpe", "mine", name, "--rules", "my", "--format", "json"
        ).json
        assert (found["devices"], [(m["device"], m["flips"]) for m in found["moves"]]) == (
            61,
            [("x", True)],
        )


class TestColumns:
    def test_arrays_and_single_values(self):
        table = {
            "frequency_mhz": np.array([900, 2450, 0.1]),
            "EIRP (dBm)": [0, 50, 0],
            "distance": "20 cm",
        }
        found = evaluate_columns(table, "fcc-mpe", values=["limit"])
        assert found["verdict"].tolist() == ["pass", "fail", "inconclusive"]
        np.testing.assert_allclose(found["ratio"], [UNIT_RATIO / 0.6, UNIT_RATIO * 1e5, np.nan])
        assert (list(found), found.units) == (
            ["verdict", "route", "ratio", "limit"],
            {"limit": "mW/cm2"},
        )

    def test_other_shapes_of_table(self):
        fields = [(name, float) for name in ("frequency_mhz", "eirp_mw", "distance_cm")]
        records = np.array([(2450, 1, 20)], fields)
        assert evaluate_columns(records, values="limit")["limit"].tolist() == [1]
        assert "not a table of columns" in refusal(evaluate_columns, [{"frequency_mhz": 1}])

    @pytest.mark.parametrize(
        ("columns", "message"),
        [
            ({"eirp_mw": [1, np.nan]}, "row 1: power is missing"),
            ({"eirp_mw": [1, -1]}, "row 1, 'eirp_mw': eirp must be above zero"),
            ({"eirp": [1, 1]}, "no unit"),
            ({"eirp_mw": 1, "device": "d", "name": "a"}, "row 1: 'a' is the name of two"),
            (
                {"eirp_mw": 1, "device": "d", "name": ["a", "b"], "radio": [None, "a"]},
                "row 0: 'a' names a radio",
            ),
            ({"eirp_mw": [1, 1, 1]}, "differ in shape"),
        ],
    )
    def test_refusals(self, columns, message):
        assert message in refusal(evaluate_columns, {"frequency_mhz": [1, 2]} | columns)


def test_among_many_unknown_distances_the_lowest_is_weighed():
    clearance = np.append(np.linspace(20, 30, 2000), 2)
    table = {"frequency_mhz": 2450, "eirp_mw": 1000, "distance_cm": 20, "Wall (cm)": clearance}
    assert evaluate_columns(table)["verdict"][-2:].tolist() == ["pass", "inconclusive"]


def test_a_row_that_waits_for_its_gain_requires_no_test(cli, tmp_path):
    lines = [
        HEADER,
        "router,x,,2412,1000,,20",  # 0.2 mW/cm2 at 0 dBi
        "phone,x,,2412,1000,,0.5",  # 1 W is over the 2.8 mW threshold whatever the gain
        "tablet,x,,2412,1000,3,0.5",
    ]
    (tmp_path / "in.csv").write_text("\n".join(lines))
    cli("batch", "in.csv", "--market", "us", "-o", "out.csv")
    found = pl.read_csv(tmp_path / "out.csv")
    assert found["owed"].to_list() == [None, "sar", "sar"]
    assert found["reason"][0] == "gain is missing"
