"""An exhibit has its sections in order, with the wording and clauses of its rules."""

import pytest
from made_reports import text_of

from support import PRODUCTS, RULESETS, tx


def test_every_ruleset_gets_a_section(exhibit):
    newest = {item.id: item for item in RULESETS if "general" in item.tiers}.values()
    options = [word for item in newest for word in ("--ruleset", item.ref)]
    text = text_of(exhibit({"transmitters": [tx("2450 MHz", "1 mW", "30 cm")]}, "pdf", *options))
    assert [item.ref for item in newest if item.sha256 not in text] == []
    assert text.count("Transmitter") >= len(newest)


def test_a_formula_stands_once_and_the_working_is_an_appendix(exhibit):
    source = {"transmitters": [tx("2450 MHz", "1 W", "30 cm", "2 dBi")]}
    text = exhibit(source, "md", "--market", "us,eu").read_text(encoding="utf-8")
    assert text.count(r"\frac{P G}{4 \pi {R}^{2}}") == 1
    assert "Appendix" not in text
    assert "Appendix" in text_of(exhibit(source, "md", "--working"))


def test_an_invented_jurisdiction_gets_its_wording_and_units(exhibit, atlantis):
    options = ("--rules", atlantis.parent, "--ruleset", "atlantis", "--tier", "swimmers")
    text = text_of(
        exhibit({"name": "Buoy", "transmitters": [tx("2 GHz", "1 W", "2 ft")]}, "md", *options)
    )
    for expected in ("Buoy may be used in Atlantis.", "► 1 to 10", "Mind the tide."):
        assert expected in text
    # The flux reaches 100 at the root of 1000 / (2 pi 100) feet, which is 1.2616 ft.
    assert "reached at 1.262 ft" in text
    assert "Keep at least 2 ft (60.96 cm)" in text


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
def test_an_exhibit_cites_the_rules_of_its_market_and_no_others(
    exhibit, product, market, cited, not_cited
):
    text = text_of(exhibit(PRODUCTS / f"{product}.yaml", "md", "--market", market))
    assert [words for words in cited if words not in text] == []
    assert [words for words in (*not_cited, "aution", "nconfirmed") if words in text] == []


def test_an_exhibit_opens_with_the_conclusion_and_ends_with_what_is_unverified(exhibit):
    text = text_of(exhibit(PRODUCTS / "router.yaml", "pdf", "--market", "ca"))
    assert text.startswith("RF exposure evaluation: 4x4 router 4x4 router complies with")
    assert text.count("Not verified") == 1
    assert "Not verified against the official text" in text.partition("Traceability")[2]
    assert "Keep at least 30 cm" in text  # as evaluated, though 22.81 cm would pass
    assert "10·log[" in text
