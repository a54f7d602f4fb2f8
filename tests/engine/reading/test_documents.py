"""Exhibits with ruled tables, in several labs' styles, as PDF and Word."""

import json

import docx
import pypdf
import pytest
from made_reports import (
    HEADER,
    HOT,
    LIMITS,
    LTE,
    NEW_PAGE,
    RESULTS,
    REVISIONS,
    TWIN,
    WLAN,
    evaluated,
    reviewed,
    watermark,
    write_docx,
    write_pdf,
    write_report,
    wrong,
)
from PIL import Image
from reportlab.platypus import Image as Picture
from reportlab.platypus import Table

from rfcomply.engine.reading.extract.pdf import pages as pdf
from support import EXAMPLES, MPE, XKB


@pytest.fixture(params=["pdf", "docx"])
def made(request, tmp_path):
    return lambda *parts: write_report(tmp_path, request.param, parts)


def test_the_results_are_found_among_other_tables(cli, made):
    slipped = [*LTE[:5], "0.0079", LTE[6]]
    path = made(REVISIONS, "Limits", LIMITS, NEW_PAGE, "Results", [HEADER, WLAN, slipped])
    found = reviewed(cli, path)
    assert (len(found["claims"]), wrong(found)) == (4, [("LTE Band 5", "power_density")])
    done = cli("review", path, "--format", "markdown")
    assert (done.code, "page 2" in done.out, "0.0079" in done.out) == (1, True, True)
    assert "read as power in dBm" in done.err


def test_captions_and_the_distance_in_the_lines_around(cli, made):
    def short(*rows):
        return [row[:4] + row[5:] for row in (HEADER, *rows)]

    path = made("The separation distance is 20 cm.", "WLAN", short(WLAN), "WWAN", short(LTE))
    found = reviewed(cli, path)
    assert (len(found["claims"]), wrong(found)) == (4, [])


@pytest.mark.parametrize(
    "rest",
    [
        [NEW_PAGE, "Table 3: MPE results (continued)", [HOT]],
        [[HEADER, ["A", *TWIN]], "Simultaneous transmission", [HEADER, ["A", *TWIN], ["A", *TWIN]]],
        ["Note: see the next page.", NEW_PAGE, [HOT]],
        ["LTE results. Measurement uncertainty is not taken into account.", [HEADER, HOT]],
        ["More", [["LTE", "2600", "40", "0", "20", "2", "1"]]],
        ["More", [["Module", "777", "40", "6", "20", "2", "1"]]],
        [[HEADER, ["A", *TWIN]], "Simultaneous transmission", [HEADER, ["B", *TWIN]]],
    ],
    ids=["caption", "twins", "note", "uncertainty", "whole", "named-as-a-header", "twin"],
)
def test_no_later_row_is_dropped(cli, made, rest):
    assert cli("evaluate", made(RESULTS, *rest)).code == 1


@pytest.mark.parametrize(
    "parts",
    [
        [RESULTS, " ".join(["BT+EDR", *HOT[1:]])],
        [[HEADER[:4], ["LTE B41", "2593", "38", "3"]], "Results", [HEADER, WLAN]],
        [RESULTS, "More", [HOT[:-1]]],
        [RESULTS, "More", [["HF", "7", "10", "12", "20", "30", "40"]]],
        [RESULTS, "Design validation unit", [HEADER[:5], HOT[:5]]],
        [
            RESULTS,
            "SAR after system check",
            [["Freq. (MHz)", "Target power (dBm)", "SAR 1g (W/kg)"], ["1880", "23", "2.1"]],
        ],
        [[HEADER[:4], ["A", "915", "40", "0"], ["B", "915", "10", "0"]], "Results", [HEADER, WLAN]],
        [
            RESULTS,
            "SAR after system check",
            [["Freq. (MHz)", "Measured SAR 1g (W/kg)"], ["1880", "2.1"]],
        ],
        [[HEADER[:4], WLAN[:4], HOT[:4]], "Results", [HEADER, WLAN]],
        ["The field was measured at 3 m.", [row[:4] + row[5:] for row in RESULTS]],
    ],
    ids=[
        "unruled",
        "stronger",
        "headless",
        "rising",
        "powers-of-a-check",
        "target-power",
        "first-of-two",
        "check",
        "power-alone",
        "test-site",
    ],
)
def test_what_is_not_read_stops_a_pass(cli, made, parts):
    assert cli("evaluate", made(*parts)).code == 3


def test_whole_numbers_with_a_verdict_are_a_row(cli, made):
    """46 dBm of EIRP at 20 cm is 7.92 mW/cm2."""
    header = ["Mode", "Gain (dBi)", "Distance (cm)", "Power (dBm)", "Frequency (MHz)", "Result"]
    first = [header, ["WLAN", "3", "20", "21", "2437", "Pass"]]
    path = made(first, "Continued", [["LTE", "6", "20", "40", "777", "Pass"]])
    assert cli("evaluate", path).code == 1


def test_a_row_of_channels_is_no_transmitter(cli, made):
    powers = [["Channel", *["1", "6", "11"] * 2], ["802.11b", *["19.5"] * 6]]
    assert cli("evaluate", made(RESULTS, "Conducted power (dBm)", powers)).code == 0


def test_a_reported_sar_is_held_against_the_measured_one(cli, made):
    """0.5 W/kg at 23 dBm is 0.629 at 24 dBm, and 1.3 W/kg at 22 dBm is 2.06."""
    header = ["Band", "Freq.\n(MHz)", "Measured power\n(dBm)", "Tune-up limit\n(dBm)"]
    header += ["Measured SAR 1g\n(W/kg)", "Reported SAR 1g\n(W/kg)"]
    rows = [["A", "836.5", "23", "24", "0.5", "0.629"], ["B", "1880", "22", "24", "1.3", "1.36"]]
    found = reviewed(cli, made("Test separation distance: 5 mm", [header, *rows]))
    assert (len(found["claims"]), wrong(found), found["verdict"]) == (2, [("B", "sar")], "fail")


def test_a_table_with_only_level_rules(cli, tmp_path):
    style = [
        ("LINEABOVE", (0, 0), (-1, 1), 0.5, "black"),
        ("LINEBELOW", (0, -1), (-1, -1), 1, "black"),
    ]
    write_pdf(path := tmp_path / "a.pdf", [Table([*RESULTS, HOT], style=style)])
    found = reviewed(cli, path)
    assert (len(found["claims"]), wrong(found), found["verdict"]) == (6, [], "fail")


def test_struck_text_is_gone(cli, tmp_path):
    write_docx(path := tmp_path / "a.docx", [[HEADER, WLAN]])
    paragraph = (document := docx.Document(path)).tables[0].cell(1, 4).paragraphs[0]
    paragraph.runs[0].font.strike = True
    paragraph.add_run("5")
    document.save(path)
    assert reviewed(cli, path)["evaluations"][0]["ratio"] == pytest.approx(0.0397 * 16, abs=1e-3)


def test_two_rows_with_each_others_frequency(cli, made):
    band_4 = ["LTE Band 4", "824", "23", "3", "20", "0.0792", "1.000"]
    path = made([HEADER, band_4, [LTE[0], "1710", *LTE[2:]]])
    assert wrong(reviewed(cli, path)) == [("LTE Band 4", "limit"), ("LTE Band 5", "limit")]
    text = cli("review", path).words
    assert all(words in text for words in ("swapped", "1710 to 1755 MHz"))


def test_the_cited_rules_decide_unless_the_user_names_others(cli, made):
    path = made("Evaluated to RSS-102 Issue 6.", RESULTS)
    assert [market["id"] for market in evaluated(cli, path)["markets"]] == ["ca"]
    assert evaluated(cli, path, *MPE)["evaluations"][0]["ruleset"]["id"] == "fcc-mpe"
    path = made("Evaluated to KDB 447498 and RSS-102 Issue 6.", RESULTS)
    assert [market["id"] for market in evaluated(cli, path)["markets"]] == ["us", "ca"]


def test_a_device_file_is_written_from_it(cli, made):
    assert cli("init", "d.yaml", "--from", made(RESULTS)).code == 0
    (found,) = cli("evaluate", "d.yaml", "--format", "json").json["evaluations"]
    assert found["ratio"] == pytest.approx(0.0397 + 0.0792 / (824 / 1500), abs=1e-4)
    assert wrong(reviewed(cli, "d.yaml")) == []


def test_a_file_without_results_and_a_damaged_one_are_refused(cli, made):
    path = made("This letter authorises our agent.", REVISIONS)
    done = cli("review", path)
    assert (done.code, "rfcomply init" in done.err) == (2, True)
    path.write_bytes(path.read_bytes()[:300])
    done = cli("review", path)
    assert (done.code, "damaged" in done.err) == (2, True)


def test_a_watermarked_table_over_several_pages_is_one(cli, tmp_path):
    rows = [[f"ch {n}", *WLAN[1:]] for n in range(70)]
    write_pdf(path := tmp_path / "a.pdf", [[HEADER, *rows, [*LTE[:2], "45", *LTE[3:]]]], watermark)
    assert len(pypdf.PdfReader(path).pages) > 1
    found = reviewed(cli, path)
    assert (len(found["claims"]), wrong(found)) == (142, [("LTE Band 5", "power_density")])
    assert cli("evaluate", path).code == 1


@pytest.mark.parametrize(("password", "code"), [("", 0), ("secret", 2)])
def test_encryption_matters_only_with_a_password(cli, tmp_path, password, code):
    write_pdf(path := tmp_path / "a.pdf", [RESULTS])
    writer = pypdf.PdfWriter(clone_from=path)
    writer.encrypt(password, "owner")
    writer.write(path)
    done = cli("review", path)
    assert (done.code, "password" in done.err) == (code, bool(password))


def test_a_scan_and_too_many_pages_are_refused(cli, tmp_path, monkeypatch):
    Image.new("L", (400, 600), 240).save(tmp_path / "scan.png")
    write_pdf(path := tmp_path / "a.pdf", [Picture(tmp_path / "scan.png")])
    done = cli("review", path)
    assert (done.code, "scan" in done.err) == (2, True)
    write_pdf(path, [RESULTS, NEW_PAGE, "More"])
    monkeypatch.setattr(pdf, "MAX_PAGES", 1)
    assert "2 pages are over the limit of 1" in cli("review", path).err


@pytest.mark.parametrize("kind", ["pdf", "docx"])
@pytest.mark.parametrize(
    ("source", "options"),
    [
        (XKB, MPE),
        (EXAMPLES / "gateway.yaml", ()),
        (EXAMPLES / "vhf-mobile.yaml", ()),
        (EXAMPLES / "products/qi-pad.yaml", ("--market", "us")),
    ],
    ids=["xkb", "gateway", "vhf", "charger"],
)
def test_our_own_exhibit_reads_back(cli, kind, source, options):
    first = cli("report", source, "-o", f"own.{kind}", "--format", "json", *options)
    again = reviewed(cli, f"own.{kind}")
    assert (bool(again["claims"]), wrong(again)) == (True, [])
    results = first.json, json.loads(cli("evaluate", f"own.{kind}", "--format", "json").out)
    assert results[0]["verdict"] == results[1]["verdict"]
    ratios = [max(own["ratio"] or 0 for own in result["evaluations"]) for result in results]
    assert ratios[1] == pytest.approx(ratios[0], rel=2e-3)


def test_a_table_of_thresholds_is_no_transmitter(cli, made):
    axis = [
        ["MHz", "5", "10", "15", "20", "25", "30"],
        ["150", "39", "77", "116", "155", "194", "232"],
    ]
    assert cli("evaluate", made(RESULTS, "Thresholds", axis)).code == 0


def test_a_sar_table_may_name_its_liquid(cli, made):
    header = ["Position", "Freq. (MHz)", "Liquid temp (C)", "Reported SAR 1g (W/kg)"]
    assert cli("evaluate", made([header, ["Body", "1880", "22", "1.92"]])).code == 1


def test_our_own_doubt_is_not_lost_on_the_way_back(cli, made):
    assert cli("report", made(RESULTS, " ".join(HOT)), "-o", "own.docx").code == 3
    assert cli("evaluate", "own.docx").code == 3


def test_the_frequency_may_stand_in_the_caption_alone(cli, made):
    wlan, lte = ([row[:1] + row[2:] for row in (HEADER, own)] for own in (WLAN, LTE))
    found = reviewed(cli, made("WLAN 2437 MHz", wlan, "LTE 824 MHz", lte))
    assert (len(found["claims"]), wrong(found)) == (4, [])


def test_a_lower_header_may_start_with_a_figure(cli, tmp_path):
    rows = [
        ["Position", "Freq. (MHz)", "SAR (W/kg)", ""],
        ["", "", "1 g SAR", "10 g SAR"],
        ["Body", "1880", "1.92", "1.1"],
    ]
    spans = [("SPAN", (0, 0), (0, 1)), ("SPAN", (1, 0), (1, 1)), ("SPAN", (2, 0), (3, 0))]
    write_pdf(
        path := tmp_path / "a.pdf",
        [Table(rows, style=[("GRID", (0, 0), (-1, -1), 1, "black"), *spans])],
    )
    done = cli("evaluate", path, *MPE, "--format", "json")
    assert done.json["evaluations"][0]["ratio"] == pytest.approx(1.92 / 1.6)


@pytest.mark.parametrize(
    "description",
    [
        ["2.2 Link", "Frequency: 915 MHz", "Maximum output power: 30 dBm"],
        ["The LoRa transmitter at 915 MHz has an output of 30 dBm."],
        [[["Frequency range", "LoRa: 902-928 MHz"], ["Max power", "LoRa: 30 dBm"]]],
        [[["Antenna type", "Dish"], ["Antenna gain", "20 dBi"]]],
        [[["Product", "Headset"], ["Separation distance", "5 mm"]]],
        ["Antenna gain: 24,5 dBi"],
        ["Output power: 5,000 mW"],
        ["Acme Limited's LoRa link at 915 MHz has an EIRP of 30 dBm/1 W."],
    ],
    ids=["lines", "sentence", "radios", "gain", "distance", "comma", "thousands", "radiated"],
)
def test_a_description_with_more_exposure_stops_a_pass(cli, made, description):
    report = made(*description, NEW_PAGE, REVISIONS, [HEADER, WLAN])
    done = cli("evaluate", report, "--format", "json")
    assert (done.code, "text-differs" in done.out) == (3, True)


def test_a_radio_that_only_the_description_has_is_evaluated_too(cli, made):
    """14 dBm into 0 dBi at 20 cm is 0.004997 mW/cm2, against 915 / 1500."""
    path = made("LoRa: 915 MHz, 14 dBm", NEW_PAGE, REVISIONS, [HEADER, WLAN])
    asked = evaluated(cli, path)["questions"]
    assert {name for question in asked for name in question["transmitters"]} == {"LoRa"}
    found = evaluated(cli, path, "--set", "LoRa:gain=0 dBi", "--distance", "20 cm")
    assert found["evaluations"][0]["ratio"] == pytest.approx(0.0397 + 0.004997 / 0.61, abs=1e-4)


def test_a_description_that_fits_raises_no_doubt(cli, made):
    rows = [["Rated power", "60 W"], ["Output power", "WLAN: 19,45 dBm"], ["Antenna gain", "3 dBi"]]
    rule = "LTE at 1.5 GHz is excluded below 1500 mW."
    path = made(rows, rule, NEW_PAGE, REVISIONS, [HEADER, WLAN])
    assert cli("evaluate", path, "--strict").code == 0


def test_one_frequency_stands_for_radios_of_one_band_alone(cli, made):
    def code(name):
        rows = [[row[0], *row[2:]] for row in (HEADER, WLAN, [name, *WLAN[1:]])]
        return cli("evaluate", made("Frequency: 2412-2462 MHz. See below.", rows)).code

    assert (code("BLE"), code("LoRa")) == (0, 3)


@pytest.mark.parametrize("header", ["Result", "Calculated value", "Calc. Thresholds"])
def test_a_bare_result_in_mm_is_an_exclusion_value(cli, made, header):
    """2.51 mW at the floor of 5 mm and 2.48 GHz: 0.502 x 1.575 = 0.791."""
    headers = ["Mode", "Frequency (MHz)", "Power (mW)", "Distance (mm)", header, "Limit"]
    rows = [["A", "2480", "2.51", "<5", "0.791", "3.0"], ["B", "2480", "2.51", "5", "0.391", "3.0"]]
    found = reviewed(cli, made([headers, *rows]))
    assert (len(found["claims"]), wrong(found)) == (4, [("B", "exclusion_value")])


def test_two_forms_that_disagree_are_a_finding(cli, made):
    path = made([[*HEADER, "Power (mW)"], [*WLAN, "10.0"]])
    found = reviewed(cli, path)
    assert (wrong(found), found["verdict"]) == ([("802.11b", "input")], "inconclusive")
    (question,) = evaluated(cli, path)["questions"]
    assert question["answer"] == '--set "power=… dBm"'
    assert cli("evaluate", path, "--set", "power=20 dBm").code == 0


def test_a_measurement_in_our_exhibit_is_not_scaled_again(cli, tmp_path):
    (tmp_path / "d.yaml").write_text(
        "transmitters: [{frequency: 2437 MHz, power: 20 dBm, tune_up: 1 dB, gain: 0 dBi,"
        " distance: 10 mm, measured_sar: 1.4 W/kg}]"
    )
    cli("report", "d.yaml", "-o", "e.docx")
    found = reviewed(cli, "e.docx")
    assert (found["verdict"], found["evaluations"][0]["ratio"]) == (
        "pass",
        pytest.approx(1.4 / 1.6),
    )


def test_a_review_names_the_tables_that_it_does_not_check(cli):
    cli("report", XKB, "--market", "us,ca", "-o", "e.docx")
    assert [remark["id"] for remark in reviewed(cli, "e.docx")["remarks"]] == ["table-unchecked"]
