"""A report gives the tables that a reader sees, or is refused if it cannot be read."""

import docx
import pypdf
import pytest
from made_reports import (
    HEADER,
    HOT,
    LTE,
    NEW_PAGE,
    RESULTS,
    REVISIONS,
    WLAN,
    reviewed,
    watermark,
    write_docx,
    write_pdf,
    wrong,
)
from PIL import Image
from reportlab.platypus import Image as Picture
from reportlab.platypus import Table

from rfcomply.engine.reading.extract.pdf import pages as pdf


def test_a_table_with_only_horizontal_rules_is_read(cli, tmp_path):
    style = [
        ("LINEABOVE", (0, 0), (-1, 1), 0.5, "black"),
        ("LINEBELOW", (0, -1), (-1, -1), 1, "black"),
    ]
    write_pdf(path := tmp_path / "a.pdf", [Table([*RESULTS, HOT], style=style)])
    found = reviewed(cli, path)
    assert (len(found["claims"]), wrong(found), found["verdict"]) == (6, [], "fail")


def test_struck_text_is_not_read(cli, tmp_path):
    write_docx(path := tmp_path / "a.docx", [[HEADER, WLAN]])
    paragraph = (document := docx.Document(path)).tables[0].cell(1, 4).paragraphs[0]
    paragraph.runs[0].font.strike = True
    paragraph.add_run("5")
    document.save(path)
    assert reviewed(cli, path)["evaluations"][0]["ratio"] == pytest.approx(0.0397 * 16, abs=1e-3)


def test_a_file_without_results_and_a_damaged_one_are_refused(cli, ruled_report):
    path = ruled_report("This letter authorises our agent.", REVISIONS)
    done = cli("review", path)
    assert (done.code, "rfcomply init" in done.err) == (2, True)
    path.write_bytes(path.read_bytes()[:300])
    done = cli("review", path)
    assert (done.code, "damaged" in done.err) == (2, True)


def test_a_watermarked_table_over_several_pages_is_one_table(cli, tmp_path):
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


def test_a_markdown_table_needs_no_outer_bars(cli, tmp_path):
    path = tmp_path / "a.txt"
    lines = [" | ".join(" ".join(cell.split()) for cell in row) for row in (HEADER, WLAN)]
    path.write_text(f"Results\n{lines[0]}\n---|---|---|---|---|---|---\n{lines[1]}\n")
    assert (len(reviewed(cli, path)["claims"]), cli("review", path).code) == (2, 0)
