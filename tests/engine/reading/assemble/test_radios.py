"""The rows of a table are put into radios. Each row here has a ratio of 0.1989 above 1500 MHz."""

from pathlib import Path

import pytest
from made_reports import evaluated
from made_tables import with_column

from rfcomply.engine import load_device

ROW = 0.19894  # 1 W of EIRP at 20 cm, in mW/cm2


def summed(cli, rows, above="", below=""):
    lines = [above, "Mode,Frequency (MHz),EIRP (W),Distance (cm)"]
    lines += [f"{label},{frequency},1,20" for label, frequency in rows]
    below = f'"{below}"' if "," in below else below
    Path("a.csv").write_text("\n".join([*lines, below]).strip() + "\n", encoding="utf-8")
    return evaluated(cli, "a.csv")["evaluations"][0]["ratio"] / ROW


@pytest.mark.parametrize(
    ("rows", "radios"),
    [
        ([("GFSK", 2402), ("GFSK", 2441), ("8DPSK", 2480)], 1),
        ([("802.11b", 2412), ("802.11g", 2437), ("802.11n HT40", 2452)], 1),
        ([("U-NII-1", 5180), ("U-NII-2C", 5500), ("U-NII-3", 5825)], 1),
        ([("U-NII-5", 5955), ("U-NII-8", 7115)], 1),
        ([("LTE Band 2", 1850), ("LTE Band 7", 2500), ("WCDMA Band 4", 1710)], 1),
        ([("WLAN", 2437), ("WLAN", 5500), ("WLAN", 6115)], 3),
        ([("802.11b", 2412), ("BLE", 2402), ("Zigbee", 2405)], 3),
        ([("WLAN Ant 1", 2437), ("WLAN Ant 2", 2437)], 2),
        ([("LTE Module A", 1850), ("LTE Module B", 1850)], 2),
        ([("Radio 1 802.11a", 5180), ("Radio 2 802.11a", 5745)], 2),
        ([("Link", 2437), ("Link", 2437)], 2),
        ([("Wi-Fi 5G-1", 5180), ("Wi-Fi 5G-2", 5775)], 2),
        ([("WLAN0", 2437), ("WLAN1", 2437)], 2),
        ([("LTE 1", 1880), ("LTE 2", 1880)], 2),
        ([("LTE 2", 1880), ("LTE 4", 1732)], 1),
        ([("ESP32 Wi-Fi", 2437), ("RTL8821 Wi-Fi", 2437)], 2),
        ([("HT20 802.11n", 2437), ("HT40 802.11n", 2437)], 1),
        ([("GSM 1900", 1880), ("EDGE 1900", 1880)], 1),
    ],
)
def test_radios_are_inferred_where_a_table_does_not_say(cli, rows, radios):
    assert summed(cli, rows) == pytest.approx(radios, rel=1e-3)


def test_one_caption_does_not_make_three_bands_one_radio(cli):
    rows = [("802.11ax", 2437), ("802.11ax", 5500), ("802.11ax", 6115)]
    assert summed(cli, rows, above="WLAN") == pytest.approx(3, rel=1e-3)


@pytest.mark.parametrize(
    ("sentence", "radios"),
    [
        ("Note: U-NII-1 + U-NII-3 + BLE can transmit simultaneously.", 3),
        ("Note: WLAN and BLE cannot transmit simultaneously.", 1),
        ("The device does not support simultaneous transmission.", 1),
        ("WLAN and BLE cannot transmit simultaneously, because they share an antenna.", 1),
        ("WLAN and BLE cannot transmit simultaneously on the same antenna.", 2),
        ("The radios do not transmit simultaneously in the EU version.", 2),
        ("The SIM cards cannot transmit simultaneously.", 2),
        ("No simultaneous transmission test was performed.", 2),
        ("", 2),
    ],
)
def test_a_statement_on_simultaneous_transmission_overrules_inferred_radios(cli, sentence, radios):
    rows = [("WLAN U-NII-1", 5180), ("WLAN U-NII-3", 5825), ("BLE", 2402)]
    assert summed(cli, rows, below=sentence) == pytest.approx(radios, rel=1e-3)


def test_no_radio_is_inferred_in_a_device_file(cli):
    row = "frequency: 2412 MHz, eirp: 1 W, distance: 20 cm"
    Path("d.yaml").write_text(f"transmitters: [{{name: 802.11b, {row}}}, {{name: 802.11g, {row}}}]")
    assert evaluated(cli, "d.yaml")["evaluations"][0]["ratio"] == pytest.approx(2 * ROW, rel=1e-3)


def test_a_band_at_the_start_of_a_note_is_no_item_number(cli):
    note = "2.4GHz WLAN and 5GHz WLAN cannot transmit simultaneously."
    assert summed(cli, [("WLAN", 2437), ("WLAN", 5500)], below=note) == pytest.approx(1, rel=1e-3)


def test_a_list_of_groups_may_run_on_to_the_next_line(cli):
    rows = [("LTE B2", 1880), ("WLAN", 2437), ("BLE", 2440)]
    lines = "Simultaneous transmission: LTE + BLE\nLTE + WLAN + BLE"
    assert summed(cli, rows, below=lines) == pytest.approx(3, rel=1e-3)


# 3 W of EIRP at 20 cm is 0.597 of the limit, so two such radios are over it.
@pytest.mark.parametrize(
    ("table", "verdict"),
    [
        ("Module,Mode,{}\nESP32,802.11b,2437,3,20\nWL1837,802.11b,2437,3,20", "fail"),
        ("Module,Mode,{}\nESP32,802.11b,2437,3,20\nESP32,802.11g,2437,3,20", "pass"),
        ("Tri-band router\nMode,{}\nWLAN low,5180,3,20\nWLAN high,5775,3,20", "inconclusive"),
        ("Dual-band router\nMode,{}\nWLAN,2437,1,20\nWLAN,5180,3,20\nWLAN,5775,3,20", "pass"),
        (
            "Simultaneous,Mode,{}\n1,LTE B2,1880,1,20\n,LTE B4,1732,3,20\n1,WLAN,2437,3,20",
            "inconclusive",
        ),
    ],
)
def test_rows_that_may_be_two_radios_do_not_pass_as_one(cli, table, verdict):
    Path("a.csv").write_text(table.format("Frequency (MHz),EIRP (W),Distance (cm)") + "\n")
    assert evaluated(cli, "a.csv")["verdict"] == verdict


def test_radios_without_a_name_are_not_one_radio(csv_file):
    assert load_device(csv_file(with_column("Radio", "#REF!", "#REF!"))).groups
