"""An exhibit keeps the user's names, and shows none that a reader made up."""

import re

from made_reports import text_of


def test_no_name_is_made_up(exhibit, tmp_path):
    (tmp_path / "export_final2.csv").write_text(
        "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\n"
        "11b,2412,20,2,20\n11b,2437,21,2,20\n,915,10,0,20\n"
    )
    text = text_of(exhibit("export_final2.csv", "md"))
    assert not re.search(r"row \d|export_final2", text)
    assert all(f"| {name} |" in text for name in ("11b 2412 MHz", "11b 2437 MHz", "915 MHz"))
    named = text_of(exhibit("export_final2.csv", "md", "--set", "name=Hub 2"))
    assert "RF exposure evaluation: Hub 2" in named


def test_a_transmitters_note_and_the_users_name_stay_whole(exhibit):
    source = {"frequency": "2 GHz", "eirp": "1 W", "distance": "1 m", "notes": "Has a sensor."}
    text = text_of(exhibit({"name": "Kit of transmitter 1", "transmitters": [source]}, "md"))
    assert "**Kit of transmitter 1 " in text
    assert "Has a sensor." in text
