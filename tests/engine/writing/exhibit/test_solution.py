"""An exhibit that was solved for gain or distance has the answers on its first page."""

import pypdfium2
import pytest

from rfcomply.engine import replay
from support import EXAMPLES


@pytest.mark.parametrize(
    ("name", "sought", "shown"),
    [("cellular-module", "gain", "27.50(d)(4)"), ("land-mobile-radio", "distance", "125.4")],
)
def test_the_exhibit_has_the_table_within_three_pages(cli, name, sought, shown):
    arguments = (EXAMPLES / f"{name}.yaml", "--solve", sought, "--record", "r.json")
    assert cli("report", *arguments, "-o", "e.pdf").code == 0
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument("e.pdf")]
    assert len(pages) <= 3
    assert shown in " ".join(pages[0].split())
    assert "Worked example" in " ".join(pages)
    assert replay("r.json").to_dict()["reproduced"]
