"""A PDF exhibit is short and legible, and is not written without the fonts that it needs."""

import json
import re

import pypdf
import pypdfium2
import pytest
from made_positions import LAPTOP

from rfcomply.engine.writing.exhibit import fonts
from support import EXAMPLES, MPE, XKB, tx


def test_the_first_page_has_the_verdict_and_long_tables_repeat_their_header(exhibit):
    pages = pypdf.PdfReader(exhibit(XKB, "pdf", *MPE)).pages
    assert len(pages) == 2
    assert all(
        word in pages[0].extract_text()
        for word in ("under the limit", "Portable", "XKB-IMP4B2", "2.5 dB", "Page 1 of 2")
    )
    many = {"transmitters": [tx("2450 MHz", "1 mW", "20 cm")] * 60}
    pages = pypdf.PdfReader(exhibit(many, "pdf", "--paper", "letter")).pages
    assert (pages[0].mediabox.width, pages[0].mediabox.height) == (612, 792)
    assert pages[1].extract_text().startswith("Transmitter")


@pytest.mark.parametrize(("markets", "pages"), [("us", 3), ("us,ca,eu", 6)])
def test_ten_rows_fit_on_a_few_pages(exhibit, markets, pages):
    modes = [
        tx(f"{700 + 400 * n} MHz", "20 dBm", "25 cm", "2 dBi", tune_up="1 dB", radio=f"r{n % 3}")
        for n in range(10)
    ]
    path = exhibit({"transmitters": modes}, "pdf", "--market", markets)
    assert len(pypdf.PdfReader(path).pages) <= pages


def test_a_missing_font_is_named_and_the_old_report_stays(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "findSystemFonts", list)
    (tmp_path / "out.pdf").write_text("old")
    (tmp_path / "d.json").write_text(
        json.dumps({"name": "天线", "transmitters": [tx("1 GHz", "1 W", "1 m")]})
    )
    done = cli("report", "d.json", "-o", "out.pdf")
    assert (done.code, "Noto Sans CJK" in done.err) == (2, True)
    assert (tmp_path / "out.pdf").read_text() == "old"


def test_a_wide_table_turns_the_page_and_keeps_its_type_legible(exhibit):
    pages = pypdf.PdfReader(exhibit(EXAMPLES / "amateur-station.yaml", "pdf")).pages
    sizes = set()

    def note_size(text, placing, _, font, size):
        if re.search(r"[A-Za-z]{4}", text) and "Math" not in font["/BaseFont"]:
            sizes.add(round(size * abs(placing[0]), 1))

    text = "".join(page.extract_text(visitor_text=note_size) for page in pages)
    assert pages[0].mediabox.width > pages[0].mediabox.height
    assert min(sizes) == 8
    assert {character for character in text if not character.isprintable()} == {"\n"}


def test_the_exhibit_of_the_laptop_is_short(cli):
    cli("report", LAPTOP, "-o", "e.pdf")
    assert len(pypdfium2.PdfDocument("e.pdf")) <= 3
    claims = cli("review", "e.pdf", "--format", "json").json["claims"]
    assert len(claims) > 12
    assert all(claim["agrees"] for claim in claims)
