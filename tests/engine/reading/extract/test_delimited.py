"""A CSV file is read in whatever encoding it was saved."""

import pytest
from made_tables import CLEAN, CLEAN_RATIOS, mpe_ratios, one_row

from rfcomply.engine import load_device
from support import refusal


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_table_is_read_in_each_common_encoding(csv_file, encoding):
    path = csv_file("f (MHz),EIRP (µW),R (cm)\r\n2450,1e5,20\r\n900,1e5,20\r\n", encoding)
    assert mpe_ratios(path) == pytest.approx(CLEAN_RATIOS)


def test_another_code_page_is_named_or_noted(csv_file):
    path = csv_file(CLEAN.replace("A,", "Радио,"), "cp1251")
    assert "read as cp1251" in load_device(path).reading[0].text
    assert load_device(path, encoding="cp1251").transmitters[0].name == "Радио"
    assert "unknown encoding" in refusal(load_device, path, encoding="klingon")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("gbk", "无线局域网"),
        ("cp932", "無線ルーター"),
        ("cp949", "무선 공유기"),
        ("big5", "無線區域網路"),
        ("cp1252", "Émetteur"),
    ],
)
def test_a_code_page_is_guessed_and_named(judge_csv, encoding, name):
    result = judge_csv(one_row().replace("\nA,", f"\n{name},"), encoding=encoding)
    assert result.evaluations[0].transmitters[0].name == name
    assert "not UTF-8: read as" in result.to_dict()["reading"][0]["text"]
