"""An exhibit is put into the lab's Word template, which keeps its cover and styles."""

import json

import docx
import pytest
from docx.enum.text import WD_BREAK

from support import tx

NAME = "{{ fcc_id }} <w:b/> \\1 & Co"


@pytest.fixture
def fill(cli, tmp_path):
    device = {"name": NAME, "fcc_id": "2ABCD-G1", "transmitters": [tx("2450 MHz", "1 W", "20 cm")]}
    (tmp_path / "d.json").write_text(json.dumps(device))

    def report(*paragraphs):
        """Each paragraph as its runs."""
        template = docx.Document()
        template.styles["Normal"].font.name = "Garamond"
        template.sections[0].header.paragraphs[0].text = "Northern Test House, {{fcc_id}}"
        for runs in paragraphs:
            paragraph = template.add_paragraph()
            for run in runs:
                paragraph.add_run(run)
        template.save(tmp_path / "lab.docx")
        return cli("report", "d.json", "-o", "out.docx", "--template", "lab.docx")

    return report


def test_a_template_keeps_its_cover_header_and_styles(fill, cli, tmp_path):
    assert fill(["Report on {", "{ na", "me }", "}."], ["{{ exh", "ibit }}"], ["The end"]).code == 0
    first = (tmp_path / "out.docx").read_bytes()
    made = docx.Document(tmp_path / "out.docx")
    texts = [paragraph.text for paragraph in made.paragraphs]
    assert (texts[0], texts[-1]) == (f"Report on {NAME}.", "The end")
    assert "Results" in texts
    assert made.sections[0].header.paragraphs[0].text == "Northern Test House, 2ABCD-G1"
    assert made.styles["Normal"].font.name == "Garamond"
    cli("report", "d.json", "-o", "out.docx", "--template", "lab.docx")
    assert (tmp_path / "out.docx").read_bytes() == first


@pytest.mark.parametrize(
    ("paragraphs", "message"),
    [
        ([["{{ exhibit }}"], ["{{ 7 * 7 }}"]], "fcc_id, "),
        ([["{{ exhibit }}"], ["{{ name.__class__ }}"]], "unknown placeholder"),
        ([["{{ exhibit }}"], ["{{ name"]], "not closed"),
        ([["No place for it"]], "appears 0 times"),
        ([["See {{ exhibit }}"]], "paragraph of its own"),
    ],
)
def test_a_bad_template_writes_nothing(fill, tmp_path, paragraphs, message):
    done = fill(*paragraphs)
    assert (done.code, message in done.err) == (2, True)
    assert not (tmp_path / "out.docx").exists()


def test_the_break_after_a_cover_stays(fill, cli, tmp_path):
    fill(["Cover"], ["", "{{ exhibit }}"])
    template = docx.Document(tmp_path / "lab.docx")
    template.paragraphs[1].runs[0].add_break(WD_BREAK.PAGE)
    template.save(tmp_path / "lab.docx")
    cli("report", "d.json", "-o", "out.docx", "--template", "lab.docx")
    assert docx.Document(tmp_path / "out.docx").element.body[1].xpath(".//w:br[@w:type='page']")
