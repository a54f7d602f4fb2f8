"""A warning about the input stays with the device, in every output and in its record."""

from made_tables import written


def test_a_doubt_reaches_the_record_the_exhibit_and_the_csv(cli, tmp_path):
    written(tmp_path, [["f (MHz)", "EIRP (dBm)", "R (cm)"], [2450, 36, 20], ["Tolerance: 2.5 dB"]])
    assert cli("report", "t.csv", "-o", "e.md", "--record", "r.json").code == 3
    texts = [(tmp_path / name).read_text(encoding="utf-8") for name in ("e.md", "r.json")]
    assert all(
        "2.5 dB" in text for text in (*texts, cli("evaluate", "t.csv", "--format", "csv").out)
    )
    assert "REPRODUCED: inconclusive" in cli("replay", "r.json").out
