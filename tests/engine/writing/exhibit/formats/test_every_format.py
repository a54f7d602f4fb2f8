"""An exhibit has the same content in PDF, Word, HTML and Markdown."""

import re

import pytest
from made_reports import text_of
from PIL import Image

from rfcomply.engine import load_ruleset
from support import MPE, XKB, tx

FORMATS = ["pdf", "docx", "html", "md"]
MARKUP = '#panic("x") <b>b</b> a|b *c* $d$ {tier} \\ &amp; Ωж'


@pytest.mark.parametrize("kind", FORMATS)
def test_the_xkb_exhibit_has_its_content_and_the_same_bytes_each_time(
    exhibit, kind, tmp_path, monkeypatch
):
    Image.new("RGB", (40, 20), "navy").save(tmp_path / "logo.jpg")
    options = ("--logo", "logo.jpg", "--report-number", "R-17")
    first = exhibit(XKB, kind, *MPE, "--date", "2024-01-02", *options).read_bytes()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1704200000")
    path = exhibit(XKB, kind, *MPE, *options)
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


@pytest.mark.parametrize("kind", FORMATS)
def test_users_text_stays_text(exhibit, kind):
    source = tx("2450 MHz", "1 mW", "20 cm")
    device = {
        "name": MARKUP,
        "lab": "bell\x07",
        "transmitters": [source | {"name": MARKUP}, source],
    }
    path = exhibit(device, kind)
    text = text_of(path)
    assert f"{MARKUP} complies" in text
    assert "bell\\x07" in text
    if kind == "md":
        assert not re.search(r"<b>|a\|b", path.read_text(encoding="utf-8"))
