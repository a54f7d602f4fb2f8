"""The page's server answers the page's requests and no others. These tests need no browser."""

import io
import json
import re
import socket
import tempfile

import pytest
import typst

from rfcomply.engine.reading.extract.pdf import pages
from rfcomply.web.app import make_app
from rfcomply.web.server import listen
from support import MPE, SAMPLES, XKB, refusal

TABLE = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\n{},2437,30,0,20\n"


@pytest.fixture(scope="module")
def client():
    return make_app((), 80).test_client()


def post(client, address="/evaluate", file=None, name="lab.csv", **state):
    sent = (
        {"file": (io.BytesIO(file if isinstance(file, bytes) else file.encode()), name)}
        if file
        else {}
    )
    return client.post(address, data={"state": json.dumps({"ruleset": "fcc-mpe"} | state), **sent})


def test_the_server_listens_on_loopback_and_says_when_the_port_is_taken():
    server, address = listen(0, ())
    assert server.socket.getsockname()[0] == "127.0.0.1"
    assert address == f"http://127.0.0.1:{server.socket.getsockname()[1]}/"
    server.task_dispatcher.shutdown()
    server.close()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "give another --port" in refusal(listen, taken.getsockname()[1], ())


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.test"},
        {"Host": "localhost.elsewhere.test"},
        {"Host": "localhost:81"},
        {"Origin": "http://elsewhere.test"},
        {"Origin": "http://localhost:81"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_are_refused(client, headers):
    for answer in (client.get("/", headers=headers), client.post("/evaluate", headers=headers)):
        assert answer.status_code == 403
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]


def test_no_path_is_taken_and_no_upload_is_kept(client, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert "0.1989" in post(client, file=TABLE.format("a"), name="../../up.csv").json["results"]
    refused = post(client, file="a,b\n1,2\n").json["results"]
    assert "lab.csv" in refused
    assert str(tmp_path) not in refused
    assert list(tmp_path.iterdir()) == []
    assert post(client, example=str(XKB)).status_code == 400
    assert post(client, example="gateway", ruleset=str(XKB)).json["verdict"] == "No result"
    assert "Transmitter" not in client.get("/compare", query_string={"old": XKB, "new": XKB}).text


def test_text_stays_text(client):
    answer = post(client, file=TABLE.format('"<b>{{7*7}}</b>"'), name="<i>.csv").json
    assert "&lt;b&gt;{{7*7}}&lt;/b&gt;" in answer["details"]
    assert answer["sheet"]["rows"][0]["cells"][0]["text"] == "<b>{{7*7}}</b>"
    for part in ("table", "tools", "results", "details"):
        assert "<i>" not in answer[part]
        assert "<b>{{" not in answer[part]


@pytest.mark.parametrize("state", ["[", "[]", '{"grid": {}}', '{"edits": {"x": "1"}}', "[" * 10**5])
def test_a_request_that_the_page_does_not_make_is_refused(client, state):
    assert client.post("/evaluate", data={"state": state}).status_code == 400


def test_an_edit_is_in_the_result_and_in_the_device_file(client, cli, tmp_path):
    said = {"file": TABLE.format("a"), "edits": {"2,2": "40"}}
    answer = post(client, **said).json
    assert answer["verdict"].startswith("FAIL")
    assert "rfcomply evaluate device.yaml" in answer["details"]
    (tmp_path / "device.yaml").write_bytes(post(client, "/download/device", **said).data)
    done = cli("evaluate", "device.yaml", *MPE)
    assert (done.code, "1.989" in done.out) == (1, True)  # 10 W / (4 pi 400 cm2)


def test_the_grid_takes_the_keys_of_a_users_rules(tmp_path):
    plain = post(make_app((), 80).test_client(), ruleset="").json["tools"]
    extended = post(make_app([SAMPLES / "arboria"], 80).test_client(), ruleset="").json["tools"]
    assert ('value="canopy"' in plain, 'value="canopy"' in extended) == (False, True)


def test_a_device_files_doubt_outlasts_its_grid(client):
    file = "transmitters: [{frequency: 2 GHz, eirp: 20 W, distance: 20 cm, duty_cycle_percent: .5}]"
    opened = post(client, file=file, name="d.yaml").json
    assert opened["verdict"].startswith("INCONCLUSIVE")
    assert post(client, grid=opened["grid"]).json["verdict"].startswith("INCONCLUSIVE")


@pytest.mark.parametrize(
    ("other", "verdict"), [("01", "FAIL"), ("yes", "No result"), ("2", "PASS")]
)
def test_the_groups_of_a_grid_decide_its_sums(client, other, verdict):
    row = {"frequency": "2437 MHz", "eirp": "3 W", "distance": "20 cm"}  # 0.597 of the limit
    rows = [row | {"simultaneous": groups} for groups in ("1", other)]
    grid = {"facts": {}, "columns": list(rows[0]), "rows": rows}
    assert post(client, grid=grid).json["verdict"].startswith(verdict)


def test_a_row_in_no_group_stays_in_doubt_in_the_device_file(client):
    table = (
        "Mode,Frequency (MHz),EIRP (W),Distance (cm),Simultaneous\nA,2437,3,20,1\nB,5200,3,20,\n"
    )
    assert "in no group" in post(client, "/download/device", file=table).text


def test_setting_one_rows_groups_leaves_the_tables_radios(client):
    table = "Mode,Frequency (MHz),EIRP (W),Distance (cm),Radio\nA,2437,3,20,W\nB,5200,3,20,W\n"
    said = {"file": table, "grouping": {"2,simultaneous": ""}}
    assert post(client, **said).json["verdict"].startswith("PASS")
    assert post(client, **said, edits={"3,4": "X"}).json["verdict"].startswith("FAIL")


def test_a_market_that_the_ticks_overrule_is_named(client):
    answer = post(client, example="three-markets", ruleset="", markets=["us"]).json
    assert "Your choice above is used" in answer["results"]


def test_taking_one_row_out_leaves_the_others_summed(client):
    table = TABLE.format("A").replace("30", "35") + "B,2437,35,0,20\nC,2437,10,0,20\n"
    said = {"4,simultaneous": "alone"}
    assert post(client, file=table, grouping=said).json["verdict"].startswith("FAIL")
    said["3,simultaneous"] = "alone"
    assert post(client, file=table, grouping=said).json["verdict"].startswith("PASS")


def test_one_of_several_devices_and_a_retyped_cell_are_named(client):
    table = "Device," + TABLE.format("X,A") + "Y,B,2437,45,0,20\n"
    answer = post(client, file=table, edits={"2,3": "29"}).json
    assert "X alone of 2 devices" in answer["verdict"]
    assert "&#39;30&#39; retyped as &#39;29&#39;" in answer["details"]


def test_a_column_for_each_edge_gives_a_matrix(client):
    table = "Antenna,Frequency (MHz),EIRP (mW),Top (cm),Left (cm)\nMain,2450,1000,20,40\n"
    answer = post(client, file=table).json
    assert "Main at Top" in answer["details"]
    assert "Pass (0.04974)" in answer["results"]  # 1000 / (4π 40²)


def typed(units, *rows):
    return {"facts": {}, "columns": list(rows[0]), "rows": list(rows), "units": units}


@pytest.mark.parametrize(
    ("unit", "text", "ratio"),
    [
        ("dBm", "30", "0.1989"),
        ("W", "2", "0.3979"),
        ("dBm", "2 W", "0.3979"),
        ("mW", "1e3", "0.1989"),
    ],
)
def test_a_bare_number_takes_its_columns_unit(client, unit, text, ratio):
    row = {"frequency": "2437", "eirp": text, "distance": "20"}
    grid = typed({"frequency": "MHz", "eirp": unit, "distance": "cm"}, row)
    assert ratio in post(client, grid=grid).json["results"]


def test_a_fraction_under_percent_is_asked_about(client):
    row = {"frequency": "2 GHz", "eirp": "20 W", "distance": "20 cm", "duty_cycle": "0.5"}
    answer = post(client, grid=typed({"duty_cycle": "%"}, row)).json
    assert answer["verdict"].startswith("INCONCLUSIVE")


def test_a_device_file_is_shown_with_units_in_its_headers(client):
    file = "transmitters: [{frequency: LTE B4, eirp: 1 W, distance: 20 cm}]"
    sheet = post(client, file=file, name="d.yaml").json["sheet"]
    cells = zip(sheet["columns"], sheet["rows"][0]["cells"], strict=True)
    shown = {column["title"]: cell["text"] for column, cell in cells}
    assert (shown["Frequency (MHz)"], shown["EIRP (W)"]) == ("LTE B4", "1")


def test_a_file_is_named_and_its_exhibit_is_made_for_one_market(client):
    said = {"file": TABLE.format("a"), "ruleset": "", "markets": ["us", "ca"]}
    said["names"] = {"name": "Hub", "fcc_id": "ABC-1"}
    record = json.loads(post(client, "/download/record?only=ca", **said).data)
    assert (record["device"]["name"], record["device"]["details"]) == ("Hub", {"fcc_id": "ABC-1"})
    assert [market["id"] for market in record["result"]["markets"]] == ["ca"]
    assert post(client, "/download/pdf?only=eu", **said).status_code == 400


def test_solving_gives_its_table(client):
    """1 W reaches 1 mW/cm2 at 8.921 cm, and at 20 cm with 7.013 dBi."""
    for sought, value in (("distance", "9.0"), ("gain", "7.01")):
        answer = post(client, file=TABLE.format("a"), solve=sought).json
        assert f"<td>{value}</td>" in answer["results"]


def test_a_table_becomes_a_grid_with_the_same_result(client):
    table = TABLE.format("") + ",5200,33,0,20\n"
    grid = post(client, "/grid", file=table).json
    assert [row["name"] for row in grid["rows"]] == ["2437 MHz", "5200 MHz"]
    assert "0.5959" in post(client, grid=grid).json["results"]


def report_pdf(body):
    return typst.compile(f"#set page(width: 600pt, height: 400pt, margin: 50pt)\n{body}".encode())


def outlines(html):
    found = re.findall(r'<rect class="(\w+)".*? x="(.*?)" y="(.*?)".*?<title>(.*?)\.(?: |<)', html)
    return [(title, kind, float(x), float(y)) for kind, x, y, title in found]


@pytest.mark.parametrize("stroke", ["1pt", "none"])
def test_a_pdf_is_parsed_once_and_its_values_are_outlined(client, monkeypatch, stroke):
    header = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Power density (mW/cm2)"]
    cells = [*header, "11b", "2437", "30", "0", "0.1989", "11g", "2437", "30", "0", "0.0199"]
    cells_text = ", ".join(f"[{cell}]" for cell in cells)
    pdf = report_pdf(
        "= RF exposure evaluation\nThe separation distance is 20 cm.\n"
        f"#table(columns: 5, stroke: {stroke}, inset: (x: 9pt, y: 5pt), {cells_text})"
    )
    readings, read = [], pages.read
    monkeypatch.setattr(pages, "read", lambda *how: readings.append(1) or read(*how))
    assert "1 of 2" in post(client, file=pdf, name="r.pdf").json["results"]
    found = outlines(post(client, "/page/0", file=pdf, name="r.pdf").text)
    assert len(readings) == 1
    assert [title for title, kind, *_ in found if kind == "wrong"] == [
        "Reported power density: 0.0199"
    ]
    assert any(title.startswith("Distance: 20") for title, *_ in found)
    (_, _, x1, y1), (_, _, x2, y2) = (item for item in found if item[0] == "Power: 30")
    assert x1 == x2
    assert 10 < y2 - y1 < 25
    assert post(client, "/page/2", file=pdf, name="r.pdf").status_code == 404


def test_a_pdf_with_nothing_to_read_is_shown_beside_an_empty_grid(client):
    pdf = report_pdf("#rect(width: 100pt)")
    answer = post(client, file=pdf, name="scan.pdf").json
    assert (answer["pages"], answer["sheet"]["isTyped"]) == (1, True)
    assert "claimed.power_density" in answer["grid"]["columns"]
    assert "<image" in post(client, "/page/0", file=pdf, name="scan.pdf").text


def test_a_grid_takes_the_files_values_and_not_the_solved_ones(client):
    grid = post(client, "/grid", file=TABLE.format("a"), solve="gain").json
    assert grid["rows"][0]["gain"] == "0 dBi"


def test_a_note_and_a_warning_outlast_a_new_name(client):
    file = (
        "transmitters: [{name: A, frequency: 2 GHz, eirp: 1 W, distance: 1 m, notes: short cable},"
        " {name: B, frequency: 2 GHz, eirp: 1 W, distance: 1 m}]\n"
        "doubts: [{text: an amplifier may be fitted, transmitters: [A]}]"
    )
    grid = post(client, file=file, name="d.yaml").json["grid"]
    grid["rows"][0]["name"] = "Main"
    assert post(client, grid=grid).json["verdict"].startswith("INCONCLUSIVE")
    assert "short cable" in post(client, "/download/device", grid=grid).text


def test_a_question_about_any_name_can_be_answered(client):
    table = TABLE.format("A") + "P=high: 2,1900,30,3,\n"
    answer = post(client, file=table, settings={"P=high: 2:distance": "20 cm"}).json
    assert "0.5959" in answer["results"]
