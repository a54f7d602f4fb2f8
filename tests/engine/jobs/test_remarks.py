"""A review remarks on swapped values, and on tables that it did not check."""

from made_reports import HEADER, LTE, reviewed, wrong

from support import XKB


def test_two_rows_with_swapped_frequencies_are_named(cli, ruled_report):
    band_4 = ["LTE Band 4", "824", "23", "3", "20", "0.0792", "1.000"]
    path = ruled_report([HEADER, band_4, [LTE[0], "1710", *LTE[2:]]])
    assert wrong(reviewed(cli, path)) == [("LTE Band 4", "limit"), ("LTE Band 5", "limit")]
    text = cli("review", path).words
    assert all(words in text for words in ("swapped", "1710 to 1755 MHz"))


def test_a_review_names_the_tables_that_it_does_not_check(cli):
    cli("report", XKB, "--market", "us,ca", "-o", "e.docx")
    assert [remark["id"] for remark in reviewed(cli, "e.docx")["remarks"]] == ["table-unchecked"]
