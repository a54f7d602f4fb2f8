"""Each position has its own sums.

At 2450 MHz, 1000 mW EIRP is 1000 / (4π 20²) = 0.19894 of the limit at 20 cm, and a quarter of that
at 40 cm. So 3000 mW is 0.59683 and 0.14921: 0.74604 together, and 1.19366 if both are at 20 cm.
"""

import csv
import io
import json
from contextlib import nullcontext
from pathlib import Path
from unittest.mock import patch

import openpyxl
import polars as pl
import pytest
from pytest import approx

from rfcomply.engine import evaluate_columns
from rfcomply.engine.base.documents import parse_document
from rfcomply.engine.jobs.request import Request
from rfcomply.engine.reading.device_files.grids import grid_of
from rfcomply.engine.reading.device_files.yaml_reader import device_from
from rfcomply.engine.reading.streams import sources

NEAR, FAR = 0.59683, 0.14921
APART, SUMMED = approx(NEAR + FAR, rel=1e-4), approx(2 * NEAR, rel=1e-4)
MPE = ("--ruleset", "fcc-mpe")
LAPTOP = Path(__file__).parents[3] / "examples" / "laptop.yaml"
HEAD = "Antenna,Frequency (MHz),EIRP (mW)"


def radio(name, **keys):
    return {"name": name, "frequency": "2450 MHz", "eirp": "3000 mW", **keys}


MAIN = radio("Main", distance={"top": "20 cm", "left": "40 cm"})
AUX = radio("Aux", distance={"top": "40 cm", "left": "20 cm"})


@pytest.fixture
def evaluate(cli):
    def run(content, *flags, name="d.csv", **keys):
        if isinstance(content, list):
            name, content = "d.json", json.dumps({"transmitters": content, **keys})
        Path(name).write_text(content, encoding="utf-8")
        return cli("evaluate", name, "--format", "json", *(flags or MPE))

    return run


def shown(done):
    assert done.out, done.err
    markets = done.json.get("markets")
    return done.json["evaluations"][markets[0]["evaluation"] if markets else 0]


def sums(done):
    return {group.get("position"): group["ratio"] for group in shown(done)["groups"]}


def rows(done):
    return [(item["name"], item.get("position")) for item in shown(done)["transmitters"]]


def warnings(done):
    return [caution["id"] for caution in done.json["cautions"]]


def test_each_position_has_its_own_sum(evaluate):
    done = evaluate([MAIN, AUX])
    assert rows(done) == [("Main", "top"), ("Main", "left"), ("Aux", "top"), ("Aux", "left")]
    assert (done.code, sums(done), warnings(done)) == (0, {"top": APART, "left": APART}, [])


def test_a_row_without_a_position_is_at_all(evaluate):
    done = evaluate([MAIN, radio("LTE", distance="20 cm")])
    assert (done.code, sums(done)) == (1, {"top": SUMMED, "left": APART})


def test_the_distances_of_the_device_hold_for_each_transmitter(evaluate):
    done = evaluate([radio("A"), radio("B", position="Left edge")], distance=MAIN["distance"])
    assert sums(done) == {"left": approx(2 * FAR, rel=1e-4)}


def test_a_group_names_a_transmitter_at_all_its_positions(evaluate):
    third = radio("LTE", distance="20 cm")
    done = evaluate([MAIN, AUX, third], simultaneous=[["Main", "Aux"], ["LTE"]])
    assert sums(done) == {"top": APART, "left": APART}


@pytest.mark.parametrize(
    ("one", "other"),
    [("top", "Top "), ("top", "Top Edge"), ("back", "Rear face"), ("Edge 1", "edge1"),
     ("bottom", "Botom"), ("Side A", "Position A"), ("Left cheek", "left touch")],
)  # fmt: skip
def test_two_spellings_are_one_position(evaluate, one, other):
    first = radio("A", distance={one: "20 cm", "right": "40 cm"})
    done = evaluate([first, radio("B", distance={other: "20 cm", "right": "40 cm"})])
    assert (done.code, sums(done)[one]) == (1, SUMMED)


@pytest.mark.parametrize("other", ["tpo", "Edge 1", "lid"])
def test_what_may_be_a_second_name_holds_back_a_pass(evaluate, other):
    done = evaluate([MAIN, radio("B", distance={other: "20 cm", "left": "40 cm"})])
    assert (done.code, warnings(done)) == (3, ["position-unclear"])
    assert done.json["questions"]


def test_a_face_and_an_edge_of_one_transmitter_are_two_positions(evaluate):
    main = radio("Main", distance={"bottom face": "20 cm", "bottom edge": "40 cm"})
    aux = radio("Aux", distance={"Bottom Face": "40 cm", "Bottom Edge": "20 cm"})
    assert sums(evaluate([main, aux])) == {"bottom face": APART, "bottom edge": APART}


def test_radios_that_share_no_position_are_named(evaluate):
    near = {"distance": "20 cm"}
    done = evaluate([radio("A", position="top", **near), radio("B", position="left", **near)])
    assert (done.code, sums(done), warnings(done)) == (0, {}, ["position-unclear"])


@pytest.mark.parametrize(
    ("transmitters", "message"),
    [
        ([MAIN, radio("Main", distance="20 cm")], "two transmitters"),
        ([MAIN, radio("Main", distance="20 cm", position="Top")], "two transmitters"),
        ([MAIN, radio("Main", distance="1 m", position="back", radio="R")], "another radio"),
        ([MAIN | {"position": "top"}], "keep one"),
        ([radio("A", distance={})], "no position is given"),
        ([radio("A", distance={"top": "5"})], "unit"),
        ([MAIN | {"measured_sar": "1 W/kg"}], "one position only"),
    ],
)
def test_refusals(evaluate, transmitters, message):
    done = evaluate(transmitters)
    assert done.code == 2
    assert message in " ".join(done.err.split())


def test_set_reaches_every_position_or_one(evaluate):
    done = evaluate([MAIN, AUX], *MPE, "--set", "Main:eirp=1500 mW")
    assert sums(done) == approx({"top": NEAR / 2 + FAR, "left": FAR / 2 + NEAR}, rel=1e-4)
    flags = ("--set", "Aux at top:distance=20 cm", "--set", "Aux:distance=40 cm")
    done = evaluate([MAIN, AUX], *MPE, *flags)
    assert sums(done) == {"top": SUMMED, "left": approx(2 * FAR, rel=1e-4)}
    done = evaluate([MAIN, AUX], *MPE, "--distance", "20 cm")
    assert sums(done) == {"top": SUMMED, "left": SUMMED}


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Top (cm),Left (cm)", ["Top", "Left"]),
        ("Distance to top edge (cm),Distance to left edge (cm)", ["top edge", "left edge"]),
        ("To Edge1 (cm),To Edge2 (cm)", ["Edge1", "Edge2"]),
        ("Antenna to Rear Face (cm),Antenna to Edge 4 (cm)", ["Rear Face", "Edge 4"]),
        ("Side A separation (cm),Side D separation (cm)", ["Side A", "Side D"]),
        ("Bottom of laptop (cm),Keyboard (cm)", ["Bottom of laptop", "Keyboard"]),
        ("Distance to edge (cm),\n,,,Top,Lap", ["Top", "Lap"]),
        ("distance_top_cm,distance_left_cm", ["top", "left"]),
        ("Separation distance (cm),\n,,,Bottom Face,Bottom Edge", ["Bottom Face", "Bottom Edge"]),
        ("Distance from antenna to user (cm),\n,,,Edge 1,Edge 2", ["Edge 1", "Edge 2"]),
        ("Front,Back\n,,,(cm),(cm)", ["Front", "Back"]),
    ],
)
def test_a_distance_column_for_each_edge(evaluate, header, names):
    done = evaluate(f"{HEAD},{header}\nMain,2450,3000,20,40\nAux,2450,3000,40,20\n")
    assert (sums(done), warnings(done)) == (dict.fromkeys(names, APART), [])


def test_the_cells_may_carry_the_unit(evaluate):
    done = evaluate(f"{HEAD},Top,Left\nMain,2450,3000,20 cm,40 cm\nAux,2450,3000,40 cm,20 cm\n")
    assert sums(done) == {"Top": APART, "Left": APART}


def test_edges_down_the_side_of_a_workbook(cli):
    book = openpyxl.Workbook()
    for row in (
        ["Antenna", "Main", "Aux"],
        ["Frequency (MHz)", 2450, 2450],
        ["EIRP (mW)", 3000, 3000],
        ["Edge 1 separation distance (cm)", 20, 40],
        ["Edge 2 separation distance (cm)", 40, 20],
    ):
        book.active.append(row)
    book.save("d.xlsx")
    done = cli("evaluate", "d.xlsx", "--format", "json", *MPE)
    assert sums(done) == {"Edge 1": APART, "Edge 2": APART}


def edges(cell):
    return f"{HEAD},Top (cm),Left (cm)\nMain,2450,3000,20,40\nAux,2450,3000,{cell},20\n"


@pytest.mark.parametrize("cell", ["-", "N/A"])
def test_a_dash_leaves_the_position_out(evaluate, cell):
    done = evaluate(edges(cell))
    assert (done.code, sums(done)) == (0, {"Left": APART})
    assert "in no sum: Aux at Top" in json.dumps(done.json["reading"])


def test_a_bound_is_the_distance(evaluate):
    assert sums(evaluate(edges(">40"))) == {"Top": APART, "Left": APART}


def test_an_empty_distance_is_asked_for(evaluate):
    done = evaluate(edges(""))
    assert done.code == 3
    assert done.json["questions"][0]["answer"].startswith('--set "Aux at Top:distance=')
    done = evaluate(edges(""), *MPE, "--set", "Aux at Top:distance=20 cm")
    assert sums(done) == {"Top": SUMMED, "Left": APART}


LONG_ROWS = [
    ("Main", "Top", 20),
    ("Main", "Left", 40),
    ("Aux", "top edge", 40),
    ("Aux", "left", 20),
]


def column_of_positions(header, label="Antenna", cells=LONG_ROWS):
    lines = [f"{name},2450,3000,{position},{distance}" for name, position, distance in cells]
    return "\n".join([f"{label},Frequency (MHz),EIRP (mW),{header},Distance (cm)", *lines])


@pytest.mark.parametrize("header", ["Position", "Test Position", "Edge", "Location", "position"])
def test_a_column_of_positions(evaluate, header):
    done = evaluate(column_of_positions(header))
    assert rows(done) == [("Main", "Top"), ("Main", "Left"), ("Aux", "Top"), ("Aux", "Left")]
    assert (sums(done), warnings(done)) == ({"Top": APART, "Left": APART}, [])


@pytest.mark.parametrize("header", ["Position", "Location", "Antenna position", "Test position"])
def test_antennas_with_one_row_each_stay_in_one_sum(evaluate, header):
    cells = [("Main", "Left", 20), ("Aux", "Right", 20)]
    done = evaluate(column_of_positions(header, cells=cells))
    assert (done.code, sums(done)) == (1, {None: SUMMED})


@pytest.mark.parametrize("second", [20, 21])
def test_one_mode_from_two_places_stays_in_one_sum(evaluate, second):
    cells = [("Wi-Fi", "Front", 20), ("Wi-Fi", "Rear", second)]
    assert evaluate(column_of_positions("Position", "Mode", cells)).code == 1


def test_the_user_may_say_that_they_are_positions(evaluate):
    table = column_of_positions("Position", cells=[("Main", "Left", 20), ("Aux", "Right", 20)])
    assert sums(evaluate(table, *MPE, "--column", "Position=position")) == {}


# 0.9 + 0.5 = 1.4 W/kg and 0.3 + 1.0 = 1.3 W/kg of 1.6; the two highest would be 1.9.
SAR_SUMS = approx({"Back": 1.4 / 1.6, "Top": 1.3 / 1.6})
SAR_ROWS = """Mode,Position,Frequency (MHz),Distance (mm),Reported SAR 1g (W/kg)
LTE B4,Back,1732,5,0.9
LTE B4,Top,1732,5,0.3
802.11b,Back,2437,5,0.5
802.11b,Top,2437,5,1.0
"""
SAR_COLUMNS = """Mode,Frequency (MHz),Distance (mm),Reported SAR 1g (W/kg),
,,,Back,Top
LTE B4,1732,5,0.9,0.3
802.11b,2437,5,0.5,1.0
"""
SAR_CHANNELS = SAR_ROWS + "802.11b,Top,2412,5,0.8\nLTE B4,Rear,1750,5,0.7\n"


def as_report(table):
    lines = [f"| {line.replace(',', ' | ')} |" for line in table.splitlines()]
    lines.insert(1, "|---" * (lines[0].count("|") - 1) + "|")
    return "\n".join(["# RF exposure report", "", "## Results", "", *lines, ""])


@pytest.mark.parametrize("table", [SAR_ROWS, SAR_COLUMNS, SAR_CHANNELS])
def test_sar_at_each_position(evaluate, table):
    done = evaluate(table, "--market", "us")
    assert (done.code, sums(done), warnings(done)) == (0, SAR_SUMS, [])


@pytest.mark.parametrize("table", [SAR_ROWS, SAR_CHANNELS])
def test_sar_at_each_position_in_a_report(evaluate, table):
    done = evaluate(as_report(table), "--market", "us", name="r.md")
    assert (done.code, sums(done)) == (0, SAR_SUMS)


def test_edges_in_a_report(evaluate):
    assert sums(evaluate(as_report(edges(40)), name="r.md")) == {"Top": APART, "Left": APART}


PROBE_ROWS = """Position,Frequency (kHz),Distance (cm),E-field (V/m),H-field (A/m)
Side A,127,20,2.0,0.30
Side B,127,20,1.5,0.60
Side E,127,20,1.0,0.50
"""
PROBE_COLUMNS = """Frequency (kHz),Distance (cm),E-field (V/m),,H-field (A/m),
,,Side A,Side B,Side A,Side B
127,20,2.0,1.5,0.30,0.60
"""
CHARGER = ("--set", "source_type=charger", "--set", "power=10 W")


@pytest.mark.parametrize(
    ("table", "name"),
    [
        (PROBE_ROWS, "d.csv"),
        (PROBE_COLUMNS, "d.csv"),
        ("Output power: 10 W\n" + PROBE_ROWS, "d.csv"),
        (as_report(PROBE_ROWS), "r.md"),
    ],
)
def test_fields_without_a_power_are_measurements(evaluate, table, name):
    done = evaluate(table, *CHARGER, name=name)
    assert (done.code, sums(done)) == (0, {})
    assert shown(done)["ratio"] == approx((0.60 / 1.63) ** 2, rel=1e-3)


def test_the_battery_levels_of_a_charger_are_not_summed(evaluate):
    lines = ["Mode,Test position,Frequency (kHz),Distance (cm),E (V/m),H (A/m)"]
    for level in (1, 50, 99):
        lines += [f"{level}% battery,{side},127,20,2,0.6" for side in "AB"]
    done = evaluate("\n".join(lines), *CHARGER)
    assert (done.code, sums(done)) == (0, {})


def test_measurements_at_two_positions_are_not_added_to_choose_a_test(evaluate):
    # 1.55 / 1.6 + 2 / 2.717 is over 1 at each position, and only the second term can be lowered.
    lte = {"name": "LTE", "frequency": "1732 MHz", "measured_sar_1g": "1.55 W/kg"}
    tag = {"name": "BLE", "frequency": "2480 MHz", "power": "2 mW", "gain": "0 dBi"}
    transmitters = [lte | {"position": "back"}, lte | {"position": "top"}, tag]
    done = evaluate(transmitters, "--market", "us", distance="5 mm")
    assert [(o["transmitter"], o["test"]) for o in done.json["markets"][0]["owed"]] == [
        ("BLE", "sar")
    ]


def test_fields_beside_a_power_are_results(evaluate):
    head = "Mode,Frequency (MHz),EIRP (mW),Distance (cm),E-field (V/m),H-field (A/m)"
    done = evaluate(f"{head}\nA,2450,3000,20,1,0.01\n")
    assert shown(done)["ratio"] == approx(NEAR, rel=1e-4)


def test_calculated_fields_are_no_measurements(evaluate):
    head = "Frequency (MHz),Distance (cm),Calculated E-field (V/m),Calculated H-field (A/m)"
    assert evaluate(f"{head}\n2450,20,1,0.01\n").code == 2


def test_the_laptop_requires_sar_at_one_edge(cli):
    # At 6 mm the threshold at 2462 MHz is 3060 (0.6 / 20)^1.9033 = 3.87 mW, and 13 dBm is 19.95 mW.
    owed = cli("evaluate", LAPTOP, "--format", "json").json["markets"][0]["owed"]
    found = [(item["transmitter"], item["position"], item["test"]) for item in owed]
    assert found == [("Wi-Fi 2.4 GHz", "top", "sar"), ("Wi-Fi 5 GHz", "top", "sar")]
    assert "required (5.160)" in cli("evaluate", LAPTOP).words
    table = csv.DictReader(io.StringIO(cli("evaluate", LAPTOP, "--format", "csv").out))
    assert [row["position"] for row in table if row["owed"]] == ["top", "top"]


def test_the_exhibit_of_the_laptop_is_short(cli):
    import pypdfium2

    cli("report", LAPTOP, "-o", "e.pdf")
    assert len(pypdfium2.PdfDocument("e.pdf")) <= 3
    claims = cli("review", "e.pdf", "--format", "json").json["claims"]
    assert len(claims) > 12
    assert all(claim["agrees"] for claim in claims)


@pytest.mark.parametrize("suffix", ["pdf", "docx", "md"])
def test_our_exhibit_reads_back(cli, evaluate, suffix):
    main = radio("Main", distance={"Edge 1": "20 cm", "Edge 2": "40 cm"})
    aux = radio("Aux", distance={"Edge 1": "40 cm", "Edge 2": "20 cm"})
    before = evaluate([main, aux, radio("Tag", eirp="100 mW", distance="20 cm")])
    cli("report", "d.json", *MPE, "-o", f"e.{suffix}")
    done = cli("review", f"e.{suffix}", "--format", "json")
    assert (done.code, rows(done), sums(done)) == (0, rows(before), approx(sums(before), rel=1e-3))


@pytest.mark.parametrize("table", [edges(40), edges("-"), SAR_CHANNELS])
def test_init_keeps_the_positions(cli, evaluate, table):
    before = evaluate(table, "--market", "us")
    assert cli("init", "new.yaml", "--from", "d.csv").code == 0
    after = cli("evaluate", "new.yaml", "--format", "json")
    assert (rows(after), sums(after)) == (rows(before), approx(sums(before)))


def test_a_record_replays(cli):
    cli("evaluate", LAPTOP, "--record", "r.json")
    assert cli("replay", "r.json").code == 0
    record = json.loads(Path("r.json").read_text())
    record["device"]["transmitters"][0]["position"] = "front"
    Path("r.json").write_text(json.dumps(record))
    assert cli("replay", "r.json").code != 0


def test_the_grid_keeps_positions_and_groups():
    content = {"transmitters": [MAIN, AUX, radio("LTE", distance="20 cm")]}
    document = parse_document(
        json.dumps(content | {"simultaneous": [["Main", "Aux"], ["LTE"]]}), "d"
    )
    device = device_from(document, Request().every_key())
    again = device_from(grid_of(device, document.root).document(), device.vocabulary)
    assert [item.label for item in again.transmitters] == [t.label for t in device.transmitters]
    assert again.groups == ({"Main": [0], "Aux": [2]}, {"Main": [1], "Aux": [3]})


PORTFOLIOS = {
    "a column": """Device,Antenna,Frequency (MHz),EIRP (mW),Test position,Distance (cm)
apart,Main,2450,3000,Top,20
apart,Main,2450,3000,Left,40
apart,Aux,2450,3000,top edge,40
apart,Aux,2450,3000,left,20
mounted,Main,2450,3000,Top,20
mounted,Aux,2450,3000,Left,20
everywhere,Main,2450,3000,Top,20
everywhere,Main,2450,3000,Left,40
everywhere,Aux,2450,3000,,20
unclear,Main,2450,3000,Top,20
unclear,Main,2450,3000,Left,40
unclear,Aux,2450,3000,Lid,20
unclear,Aux,2450,3000,Left,40
""",
    "edges": """Device,Antenna,Frequency (MHz),EIRP (mW),Top (cm),Left (cm)
apart,Main,2450,3000,20,40
apart,Aux,2450,3000,>40,20
near,Main,2450,3000,20,40
near,Aux,2450,3000,20,40
dash,Main,2450,3000,20,40
dash,Aux,2450,3000,-,20
empty,Main,2450,3000,20,40
empty,Aux,2450,3000,,20
""",
}
EXPECTED = {
    "apart": ("pass", APART),
    "mounted": ("fail", SUMMED),
    "everywhere": ("fail", SUMMED),
    "unclear": ("inconclusive", approx(NEAR, rel=1e-4)),
    "near": ("fail", SUMMED),
    "dash": ("pass", APART),
    "empty": ("inconclusive", APART),
}


@pytest.mark.parametrize("form", ["evaluate", "short", "long", "parquet", "arrays"])
@pytest.mark.parametrize("layout", PORTFOLIOS)
def test_tables_of_any_length_agree(cli, evaluate, layout, form):
    text = PORTFOLIOS[layout]
    table = pl.read_csv(text.encode(), infer_schema=False)
    if form == "evaluate":
        found = {name: shown(evaluate(text, *MPE, "--device", name)) for name in table["Device"]}
        results = [(name, item["verdict"], item["ratio"]) for name, item in found.items()]
    elif form == "arrays":
        judged = evaluate_columns(table.to_dict(as_series=False), "fcc-mpe")
        results = zip(
            table["Device"], judged["device_verdict"], judged["device_ratio"], strict=True
        )
    else:
        path = "t.parquet" if form == "parquet" else "t.csv"
        (table.write_parquet if form == "parquet" else table.write_csv)(path)
        sizes = {"_HEAD_LINES": 4, "WHOLE_ROWS": 4, "PART_CHARACTERS": 120, "PART_ROWS": 4}
        with nullcontext() if form == "short" else patch.multiple(sources, **sizes):
            cli("batch", path, "-o", "out.csv", *MPE)
        output = pl.read_csv("out.csv")
        assert output["position"].head(4).to_list() == ["Top", "Left", "Top", "Left"]
        results = output.select("device", "device_verdict", "device_ratio").iter_rows()
    for name, verdict, ratio in results:
        assert (name, verdict, ratio) == (name, *EXPECTED[name])
