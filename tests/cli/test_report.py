"""`report` refuses bad options, and can write one exhibit for each market."""

import pytest
from made_reports import text_of

from support import PRODUCTS, XKB


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "x.rtf"], "end the name in .pdf"),
        (["-o", "no/x.md"], "cannot write"),
        (["-o", "x.md", "--logo", XKB], "not a readable picture"),
        (["-o", "x.md", "--date", "today"], "not a date"),
    ],
)
def test_a_bad_output_logo_or_date_exits_2(cli, options, message):
    done = cli("report", XKB, *options)
    assert (done.code, message in done.err) == (2, True)


def test_split_writes_an_exhibit_for_each_market(cli, tmp_path):
    done = cli("report", PRODUCTS / "earbuds.yaml", "--split", "-o", "out.md")
    texts = {path.name: text_of(path) for path in tmp_path.glob("*.md")}
    assert (done.code, sorted(texts)) == (3, ["out-ca.md", "out-eu.md", "out-us.md"])
    assert [name for name, text in texts.items() if "Tests required" in text] == ["out-ca.md"]
    assert [name for name, text in texts.items() if "RSS-102" in text] == ["out-ca.md"]
