import ast
import html
import json
import re
import zipfile

import pypdf
import pytest
from PIL import Image

from rfcomply.engine import load_ruleset
from rfcomply.engine.explaining.separation import rounded_up
from rfcomply.engine.writing.exhibit import fonts
from rfcomply.engine.writing.exhibit.formats import markdown
from rfcomply.engine.writing.exhibit.typesetting import equation
from support import EXAMPLES, MPE, RULESETS, XKB, tx

FORMATS = ["pdf", "docx", "html", "md"]
MARKUP = '#panic("x") <b>b</b> a|b *c* $d$ {tier} \\ &amp; Ωж'


def text_of(path):
    """What a reader sees, on one line."""
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    elif path.suffix == ".docx":
        with zipfile.ZipFile(path) as archive:
            markup = (archive.read("word/document.xml") + archive.read("word/footer1.xml")).decode()
        text = html.unescape(re.sub("<[^>]*>", " ", markup))
    elif path.suffix == ".html":
        text = html.unescape(re.sub("<[^>]*>", " ", path.read_text(encoding="utf-8")))
    else:
        text = html.unescape(re.sub(r"\\(\W)", r"\1", path.read_text(encoding="utf-8")))
    return " ".join(text.split())


@pytest.fixture
def report(cli, tmp_path):
    def write(source, kind, *options, code=0):
        if isinstance(source, dict):
            (tmp_path / "d.json").write_text(json.dumps(source))
            source = "d.json"
        done = cli("report", source, "-o", f"out.{kind}", *options)
        assert done.code == code, done.err
        return tmp_path / f"out.{kind}"

    return write


@pytest.mark.parametrize("kind", FORMATS)
def test_the_xkb_exhibit_with_the_same_bytes_each_time(report, kind, tmp_path, monkeypatch):
    Image.new("RGB", (40, 20), "navy").save(tmp_path / "logo.jpg")
    options = ("--logo", "logo.jpg", "--report-number", "R-17")
    first = report(XKB, kind, *MPE, "--date", "2024-01-02", *options).read_bytes()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1704200000")
    path = report(XKB, kind, *MPE, *options)
    assert path.read_bytes() == first
    text = text_of(path)
    for expected in (
        "R-17",
        "2024-01-02",
        "47 CFR 1.1310(d)(2)",
        "► 1.34 to 30",
        "0.5660 + 0.0003252 = 0.5664",
        "this alone does not show compliance",
        "Signature",
        load_ruleset("fcc-mpe").sha256,
    ):
        assert expected in text
    assert [word for word in ("complies", "caution") if word in text] == []


def test_the_first_page_has_the_verdict_and_long_tables_repeat_their_header(report):
    pages = pypdf.PdfReader(report(XKB, "pdf", *MPE)).pages
    assert len(pages) == 2
    assert all(
        word in pages[0].extract_text()
        for word in ("under the limit", "Portable", "XKB-IMP4B2", "2.5 dB", "Page 1 of 2")
    )
    many = {"transmitters": [tx("2450 MHz", "1 mW", "20 cm")] * 60}
    pages = pypdf.PdfReader(report(many, "pdf", "--paper", "letter")).pages
    assert (pages[0].mediabox.width, pages[0].mediabox.height) == (612, 792)
    assert pages[1].extract_text().startswith("Transmitter")


@pytest.mark.parametrize("kind", FORMATS)
def test_users_text_stays_text(report, kind):
    source = tx("2450 MHz", "1 mW", "20 cm")
    device = {
        "name": MARKUP,
        "lab": "bell\x07",
        "transmitters": [source | {"name": MARKUP}, source],
    }
    path = report(device, kind)
    text = text_of(path)
    assert f"{MARKUP} complies" in text
    assert "bell\\x07" in text
    if kind == "md":
        assert not re.search(r"<b>|a\|b", path.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("source", "options", "code"),
    [
        (EXAMPLES / "vhf-mobile.yaml", (), 1),
        (XKB, ("--ruleset", "fcc-exemption"), 3),
        (XKB, (*MPE, "--strict"), 3),
        (EXAMPLES / "products/earbuds.yaml", ("--market", "ca"), 3),
        ({"transmitters": [{"frequency": "1 kHz", "power": "1 W"}]}, (), 3),
        ({"transmitters": [{"frequency": "1 GHz", "measured_sar": "2 W/kg"}]}, (), 1),
    ],
)
def test_only_a_pass_complies(report, source, options, code):
    assert "complies" not in text_of(report(source, "html", *options, code=code))


def test_every_ruleset_gets_a_section(report):
    newest = {item.id: item for item in RULESETS if "general" in item.tiers}.values()
    options = [word for item in newest for word in ("--ruleset", item.ref)]
    text = text_of(report({"transmitters": [tx("2450 MHz", "1 mW", "30 cm")]}, "pdf", *options))
    assert [item.ref for item in newest if item.sha256 not in text] == []
    assert text.count("Transmitter") >= len(newest)


@pytest.mark.parametrize(("markets", "pages"), [("us", 3), ("us,ca,eu", 6)])
def test_ten_rows_are_short(report, markets, pages):
    modes = [
        tx(f"{700 + 400 * n} MHz", "20 dBm", "25 cm", "2 dBi", tune_up="1 dB", radio=f"r{n % 3}")
        for n in range(10)
    ]
    path = report({"transmitters": modes}, "pdf", "--market", markets)
    assert len(pypdf.PdfReader(path).pages) <= pages


def test_the_table_shows_the_way_to_the_maximum_and_no_neutral_column(report):
    source = tx("2450 MHz", "22 dBm", "20 cm", "2 dBi", tune_up="2 dB", duty_cycle="100 %")
    text = text_of(report({"transmitters": [source]}, "md"))
    # 24 dBm is 251.2 mW, and 26 dBm over 4 pi 400 cm2 is 0.07920 mW/cm2.
    assert "| 2450 | 22.00 | 2.00 | 24.00 | 251.2 | 2.00 | 398.1 | 20 | 0.07920 | 1.000 |" in text
    assert [word for word in ("Duty", "loss", "× 1 ", "far-field:") if word in text] == []


def test_a_formula_stands_once_and_the_working_is_an_appendix(report):
    source = {"transmitters": [tx("2450 MHz", "1 W", "30 cm", "2 dBi")]}
    text = report(source, "md", "--market", "us,eu").read_text(encoding="utf-8")
    assert text.count(r"\frac{P G}{4 \pi {R}^{2}}") == 1
    assert "Appendix" not in text
    assert "Appendix" in text_of(report(source, "md", "--working"))


def test_the_manuals_sentence_fits_the_product(report):
    assert "Keep at least 20 cm" in text_of(report(EXAMPLES / "gateway.yaml", "md"))
    worn = text_of(report({"transmitters": [tx("2450 MHz", "1.5 mW", "0 mm")]}, "md"))
    assert ("exempt" in worn, "Keep at least" in worn) == (True, False)


@pytest.mark.parametrize(
    ("source", "sentence"),
    [
        (tx("2450 MHz", "5 mW", "0 mm", body_part="extremity"), "not to the head or trunk"),
        (tx("7 MHz", "100 W", "10 m"), "Keep at least 10 m"),  # its near field ends at 6.8 m
        (tx("100 MHz", "10 kW", "20 m", relative_field="0.1"), "The main beam requires"),
    ],
)
def test_the_manual_claims_no_more_than_was_shown(report, source, sentence):
    assert sentence in text_of(report({"transmitters": [source]}, "md"))


def test_a_term_that_is_not_in_the_table_is_worked_out(report):
    """9.4 mW at 5 mm and 2.45 GHz gives 2.943, which over 7.5 is 0.3924 W/kg."""
    sources = [tx("2450 MHz", power, "5 mm") for power in ("9.4 mW", "1 mW")]
    text = text_of(report({"transmitters": sources}, "md", "--ruleset", "fcc-kdb447498"))
    assert re.search(r"In the sum, 2450 MHz 9\.4 mW.*0\.3923.*0\.2452", text)


def test_a_labs_footnote_keeps_its_mark(report, tmp_path):
    table = "Mode,Frequency (MHz),Power (dBm),Gain (dBi)#2,Distance (cm)\nA,2450,20,2,20\n"
    (tmp_path / "lab.csv").write_text(f"{table}#2: The gain is provided by the applicant.\n")
    text = text_of(report("lab.csv", "md"))
    assert "The gain is provided by the applicant." in text
    assert text.count("#2") >= 2


def test_markdown_has_its_plots_beside_it(report, tmp_path):
    text = report(EXAMPLES / "vhf-mobile.yaml", "md", code=1).read_text(encoding="utf-8")
    (name,) = re.findall(r"!\[.*\]\((.*)\)", text)
    assert (tmp_path / name).stat().st_size > 1000


def test_an_invented_jurisdiction(report, atlantis):
    options = ("--rules", atlantis.parent, "--ruleset", "atlantis", "--tier", "swimmers")
    text = text_of(
        report({"name": "Buoy", "transmitters": [tx("2 GHz", "1 W", "2 ft")]}, "md", *options)
    )
    for expected in ("Buoy may be used in Atlantis.", "► 1 to 10", "Mind the tide."):
        assert expected in text
    # The flux reaches 100 at the root of 1000 / (2 pi 100) feet, which is 1.2616 ft.
    assert "reached at 1.262 ft" in text
    assert "Keep at least 2 ft (60.96 cm)" in text


def test_a_missing_font_is_named_and_the_old_report_stays(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "findSystemFonts", list)
    (tmp_path / "out.pdf").write_text("old")
    (tmp_path / "d.json").write_text(
        json.dumps({"name": "天线", "transmitters": [tx("1 GHz", "1 W", "1 m")]})
    )
    done = cli("report", "d.json", "-o", "out.pdf")
    assert (done.code, "Noto Sans CJK" in done.err) == (2, True)
    assert (tmp_path / "out.pdf").read_text() == "old"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "x.rtf"], "end the name in .pdf"),
        (["-o", "no/x.md"], "cannot write"),
        (["-o", "x.md", "--logo", XKB], "not a readable picture"),
        (["-o", "x.md", "--date", "today"], "not a date"),
    ],
)
def test_bad_calls(cli, options, message):
    done = cli("report", XKB, *options)
    assert (done.code, message in done.err) == (2, True)


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        ("a - (b - c)", r"a - \left(b - c\right)"),
        ("(a + b) * c", r"\left(a + b\right) c"),
        ("(a / b)**-x", r"{\left(\frac{a}{b}\right)}^{- x}"),
        ("(-a)**2 / sqrt(pi)", r"\frac{{\left(- a\right)}^{2}}{\sqrt{\pi}}"),
    ],
)
def test_typesetting_keeps_a_formulas_meaning(formula, tex):
    assert markdown._tex(equation("y", ast.parse(formula, mode="eval").body)) == f"y = {tex}"


def test_the_manuals_distance_rounds_up():
    assert [rounded_up(cm) for cm in (0.301, 20.0, 20.001)] == [0.4, 20, 21]


@pytest.mark.parametrize("command", [["show", "ised-exemption"], ["diff", "fcc-mpe", "icnirp"]])
def test_plots_of_rules(cli, tmp_path, command):
    assert cli("rules", *command, "--plot", "p.png").code in (0, 1)
    with Image.open(tmp_path / "p.png") as picture:
        assert picture.convert("L").getextrema() == (0, 255)
    assert cli("rules", *command, "--plot", "p.gif").code == 2


@pytest.mark.parametrize(
    ("simultaneous", "expected"),
    [
        ([["WLAN", "BLE", "LTE"]], "All 3 radios may transmit simultaneously."),
        ([], "No two radios transmit simultaneously."),
        ([["WLAN", "BLE"], ["BLE", "LTE"]], "simultaneously: WLAN + BLE; BLE + LTE."),
        ([["11b", "LTE"]], "Only the following transmit simultaneously: 11b + LTE."),
    ],
)
def test_the_grouping_is_a_condition_of_the_conclusion(report, simultaneous, expected):
    transmitters = [
        tx("2412 MHz", "20 dBm", "20 cm", name="11b", radio="WLAN"),
        tx("2437 MHz", "20 dBm", "20 cm", name="11g", radio="WLAN"),
        tx("2402 MHz", "4 dBm", "20 cm", name="BLE"),
        tx("1900 MHz", "23 dBm", "20 cm", name="LTE"),
    ]
    device = {"name": "Hub", "transmitters": transmitters, "simultaneous": simultaneous}
    conclusion = text_of(report(device, "md")).partition("## Conditions and assumptions")[2]
    assert "WLAN transmits in one mode at a time (11b, 11g)." in conclusion
    assert expected in conclusion


PRODUCTS = EXAMPLES / "products"


@pytest.mark.parametrize(
    ("product", "market", "cited", "not_cited"),
    [
        ("router", "us", ["47 CFR 1.1310", "47 CFR 2.1091"], ["2.1093", "RSS", "EN 6"]),
        ("watch", "us", ["47 CFR 2.1093"], ["2.1091", "RSS"]),
        ("router", "ca", ["RSS-102 Issue 6"], ["Issue 5", "CFR", "OET"]),
        ("watch", "ca", ["RSS-102 Issue 6"], ["Issue 5", "CFR", "KDB"]),
        ("router", "eu", ["EN 62311", "E field (V/m)"], ["CFR", "OET", "EN 62479"]),
        ("earbuds", "eu", ["EN 62479"], ["CFR", "EN 62311"]),
    ],
)
def test_it_cites_what_its_reviewer_looks_for(report, product, market, cited, not_cited):
    text = text_of(report(PRODUCTS / f"{product}.yaml", "md", "--market", market))
    assert [words for words in cited if words not in text] == []
    assert [words for words in (*not_cited, "aution", "nconfirmed") if words in text] == []


def test_it_opens_with_the_conclusion_and_ends_with_what_is_unverified(report):
    text = text_of(report(PRODUCTS / "router.yaml", "pdf", "--market", "ca"))
    assert text.startswith("RF exposure evaluation: 4x4 router 4x4 router complies with")
    assert text.count("Not verified") == 1
    assert "Not verified against the official text" in text.partition("Traceability")[2]
    assert "Keep at least 30 cm" in text  # as evaluated, though 22.81 cm would pass
    assert "10·log[" in text


def test_a_worn_device_is_not_to_be_kept_away(report):
    text = text_of(report(PRODUCTS / "watch.yaml", "md", "--market", "us"))
    assert ("separation distance of 5 mm" in text, "Keep at least" in text) == (True, False)


def test_a_station_is_not_classed_as_mobile(report):
    assert "Mobile" not in text_of(report(EXAMPLES / "amateur-station.yaml", "md"))
    fixed = {"mounting": "fixed", "transmitters": [tx("900 MHz", "1 W", "3 m")]}
    assert "Mobile" not in text_of(report(fixed, "md", "--market", "us,ca,eu"))


def test_split_writes_an_exhibit_for_each_market(cli, tmp_path):
    done = cli("report", PRODUCTS / "earbuds.yaml", "--split", "-o", "out.md")
    texts = {path.name: text_of(path) for path in tmp_path.glob("*.md")}
    assert (done.code, sorted(texts)) == (3, ["out-ca.md", "out-eu.md", "out-us.md"])
    assert [name for name, text in texts.items() if "Tests required" in text] == ["out-ca.md"]
    assert [name for name, text in texts.items() if "RSS-102" in text] == ["out-ca.md"]


def test_no_name_is_made_up(report, tmp_path):
    (tmp_path / "export_final2.csv").write_text(
        "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\n"
        "11b,2412,20,2,20\n11b,2437,21,2,20\n,915,10,0,20\n"
    )
    text = text_of(report("export_final2.csv", "md"))
    assert not re.search(r"row \d|export_final2", text)
    assert all(f"| {name} |" in text for name in ("11b 2412 MHz", "11b 2437 MHz", "915 MHz"))
    named = text_of(report("export_final2.csv", "md", "--set", "name=Hub 2"))
    assert "RF exposure evaluation: Hub 2" in named


def test_a_wide_table_turns_the_page_and_keeps_its_type_legible(report):
    pages = pypdf.PdfReader(report(EXAMPLES / "amateur-station.yaml", "pdf")).pages
    sizes = set()

    def note_size(text, placing, _, font, size):
        if re.search(r"[A-Za-z]{4}", text) and "Math" not in font["/BaseFont"]:
            sizes.add(round(size * abs(placing[0]), 1))

    text = "".join(page.extract_text(visitor_text=note_size) for page in pages)
    assert pages[0].mediabox.width > pages[0].mediabox.height
    assert min(sizes) == 8
    assert {character for character in text if not character.isprintable()} == {"\n"}


@pytest.mark.parametrize(
    ("sources", "distances"),
    [
        (
            [
                tx("2450 MHz", "17 dBm", "40 mm", name="Wi-Fi"),
                tx("2480 MHz", "-3 dBm", "5 mm", name="BLE"),
            ],
            "5 mm for BLE; 40 mm for Wi-Fi",
        ),
        (
            [
                tx("1.9 GHz", "24 dBm", at, name="LTE", position=where, measured_sar="1 W/kg")
                for at, where in (("0 mm", "head"), ("15 mm", "body"))
            ],
            "0 mm for LTE at head; 15 mm for LTE at body",
        ),
    ],
)
def test_the_manual_gives_each_distance_of_a_portable(report, sources, distances):
    text = text_of(report({"transmitters": sources}, "md"))
    assert f"must not be used closer: {distances}." in text
    assert ("Keep at least" in text, "No separation" in text) == (False, False)


def test_distance_is_offered_only_where_it_is_the_remedy(report):
    """10 W reaches 1 mW/cm2 at 28.21 cm. Within 20 cm, 24 dBm needs SAR whatever the formula."""
    over = {"transmitters": [tx("2450 MHz", "10 W", "20 cm")]}
    assert "met from a distance of 28.21 cm" in text_of(report(over, "md", code=1))
    unplaced = {"transmitters": [{"frequency": "2450 MHz", "power": "24 dBm", "gain": "0 dBi"}]}
    assert "met from" not in text_of(report(unplaced, "md", code=3))
    text = text_of(report(unplaced, "md", "--distance", "20 cm"))
    assert "reached at 4.471 cm. This method applies only from 20 cm." in text


def test_the_occupational_tier_is_a_stated_condition(report):
    source = {"transmitters": [tx("150 MHz", "50 W", "70 cm")]}
    text = text_of(report(source, "md", "--tier", "occupational"))
    assert text.count("only to people who are aware of the exposure") == 2
    source = {"transmitters": [tx("2437 MHz", "2 W", "30 cm")]}
    mixed = text_of(report(source, "md", "--market", "eu,us", "--tier", "us=occupational"))
    assert "aware of the exposure" in mixed.partition("for the user manual")[2]
    both = text_of(report(source, "md", "--tier", "all"))
    assert "aware of the exposure" not in both.partition("for the user manual")[2]


@pytest.mark.parametrize("kind", ["md", "pdf"])
def test_what_all_rows_share_is_read_back(report, cli, kind):
    """2.56 x 99.76 W over 4 pi 9 m2 is 0.2258 mW/cm2, against 450/1500."""
    source = {"reflection": "ground", "transmitters": [tx("450 MHz", "50 W", "3 m", "3 dBi")]}
    assert "0.7527" in cli("evaluate", report(source, kind)).out


def test_a_solved_exhibit_reads_back_as_passing(report, cli):
    path = report(EXAMPLES / "cellular-module.yaml", "pdf", "--solve", "gain")
    assert "6.00 dBi for LTE B4" in text_of(path)
    assert cli("evaluate", path).code == 0


def test_a_sum_within_the_limit_is_not_called_a_failure(report):
    text = text_of(report(EXAMPLES / "amateur-station.yaml", "md", "--market", "eu", code=1))
    assert ("≤ 1. Fail" in text, "> 1. Fail" in text) == (False, True)


def test_a_transmitters_note_and_the_users_name_stay_whole(report):
    source = {"frequency": "2 GHz", "eirp": "1 W", "distance": "1 m", "notes": "Has a sensor."}
    text = text_of(report({"name": "Kit of transmitter 1", "transmitters": [source]}, "md"))
    assert "**Kit of transmitter 1 " in text
    assert "Has a sensor." in text
