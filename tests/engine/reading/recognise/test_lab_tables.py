"""Invented tables, typed as labs type theirs, are read without edits or are refused.

Each ratio is EIRP over 4 pi R squared, over the FCC limit.
"""

import math

import pytest
from made_tables import HEAD, near_limit, one_row

from support import refusal


def ratio(dbm, cm=20, limit=1.0):
    return 10 ** (dbm / 10) / (4 * math.pi * cm**2) / limit


def headed(*headers):
    return ",".join(headers) + "\n2450,20,3,20\n"


READ = {
    "footnotes in cells": (one_row("20*", "3 (Note 1)", "2450[1]", "20¹"), ratio(23)),
    "footnotes in headers": (
        headed("Freq.¹ (MHz)", "Power (dBm)#1", "Gain² (dBi)", "Distance* (cm)"),
        ratio(23),
    ),
    "list letters": (
        headed("(A) Frequency (MHz)", "B. Power (dBm)", "c) Gain (dBi)", "4. Distance (cm)"),
        ratio(23),
    ),
    "symbols": (
        headed(
            "Frequency f (MHz)",
            "Output power (P) (dBm)",
            "Antenna gain (G) (dBi)",
            "Distance R (cm)",
        ),
        ratio(23),
    ),
    "one letter misspelt": (
        headed("Frequncy (MHz)", "Ouput Pwoer (dBm)", "Antena Gian (dBi)", "Distanse (cm)"),
        ratio(23),
    ),
    "German": (
        headed("Frequenz (MHz)", "Sendeleistung (dBm)", "Antennengewinn (dBi)", "Abstand (cm)"),
        ratio(23),
    ),
    "two languages": (
        headed(
            "Fréquence / Frequency (MHz)", "Puissance / Power (dBm)", "増幅 Gain (dBi)", "距离 (cm)"
        ),
        ratio(23),
    ),
    "extra words": (
        headed(
            "Worst Case Frequency (MHz)",
            "Declared max. conducted power (dBm)",
            "Typical antenna gain (dBi)",
            "Minimum use distance (cm)",
        ),
        ratio(23),
    ),
    "labels in cells": (one_row("Max: 20 dBm", "3 dBi (PCB)", "2450 (CH 9)", "min. 20"), ratio(23)),
    "ranges": (one_row("-3~20", "2-3", "2412/2437/2462", "20-30"), ratio(23)),
    "a list of low channels": (one_row(frequency="903, 915, 927"), ratio(23, limit=903 / 1500)),
    "an uneven tolerance": (one_row("18 (+2/-3)"), ratio(23)),
    "a bound": (one_row("≤20", "<3"), ratio(23)),
    "stacked in a CSV": (
        "Frequency,Conducted power,,Antenna,Distance\n(MHz),Target (dBm),Tolerance (dB),Gain "
        "(dBi),(cm)\n2450,18,2,3,20\n",
        ratio(23),
    ),
    "chains side by side": (
        ",Ant 1,,Ant 2,,,\nFrequency (MHz),Power (mW),Gain (dBi),Power (mW),Gain (dBi),MIMO,R "
        "(cm)\n2450,40,3,60,3,uncorrelated,20\n",
        ratio(23),
    ),
    "power per chain": (
        "f (MHz),Power per chain (mW),Number of antennas,Gain (dBi),MIMO,R "
        "(cm)\n2450,25,4,3,uncorrelated,20\n",
        ratio(23),
    ),
    "peak beside average": (
        "f (MHz),Average power (dBm),Peak power (dBm),Gain (dBi),R (cm)\n2450,15,20,3,20\n",
        ratio(23),
    ),
    "low and high channel": (
        "Low frequency (MHz),High frequency (MHz),EIRP (dBm),R (cm)\n903,927,23,20\n",
        ratio(23, limit=903 / 1500),
    ),
    "the twin with more digits": (
        "f (MHz),Power (dBm),Power (W),Gain (dBi),R (cm)\n2450,1.90,0.002,0,20\n",
        ratio(1.9),
    ),
    "a setting beside a lower twin": (
        "f (MHz),Power (dBm),Power (mW),Gain (dBi),R (cm)\n2450,3,1.80,0,20\n",
        ratio(3),
    ),
    "a band under Type": (
        "Type,EIRP (dBm),r (cm)\nLTE Band 12 QPSK,23,20\n",
        ratio(23, limit=699 / 1500),
    ),
    "a round band": ("Band,EIRP (dBm),r (cm)\n900 MHz,23,20\n", ratio(23, limit=880 / 1500)),
    "reflection": (f"Ground Reflection: True\n{one_row()}", 2.56 * ratio(23)),
    "a worksheet": (
        "Station worksheet\nA,Frequency,146,MHz\nB,Transmitter PEP output,100,W\nC,Feed line "
        "loss,3,dB\n"
        "D,Mode duty factor,40,%\nE,Transmit duty cycle,50,%\nF,Antenna gain,6,dBi\nG,Distance "
        "to nearest person,5,m\n",
        0.2 * ratio(53, 500, 0.2),
    ),
    "a second header": (
        f"{one_row()}{HEAD.replace('dBm', 'W')}\nB,2450,1,0,20\n",
        ratio(23) + ratio(30),
    ),
    "dittos": (f'Radio,{HEAD}\nW,a,2450,20,3,20\n〃,b,2450,26,"""",ditto\n', ratio(29)),
    "sections": (
        f"{HEAD}\nWLAN,,,,\nb,2412,20,3,20\ng,2412,19,3,20\nBT,,,,\nGFSK,2402,10,0,20\n8DPSK,2402,9,0,20\n",
        ratio(23) + ratio(10),
    ),
    "two technologies in one section": (
        f"{HEAD}\n2.4 GHz,,,,\n802.11b,2412,20,3,20\n802.11g,2412,19,3,20\nBLE,2402,10,0,20\n",
        ratio(23) + ratio(10),
    ),
    "two antennas in one section": (
        f"{HEAD}\nWLAN,,,,\nAnt 1,2412,20,3,20\nAnt 2,2412,20,3,20\n",
        2 * ratio(23),
    ),
    "a title is no section": (f"WLAN\n{one_row()}B,5500,20,3,20\n", 2 * ratio(23)),
    "a distance for each block": (
        "Distance: 20 cm\nf (MHz),EIRP (dBm)\n2450,23\nDistance: 40 cm\n5500,23\n",
        ratio(23) + ratio(23, 40),
    ),
    "a line that names a weaker band": (
        f"{HEAD}\nLTE Band 2,1900,20,0,20\nLTE Band 4,1750,23,0,20\nBLE,2440,10,0,20\n"
        "Simultaneous transmission (worst case): LTE Band 2 + BLE\n",
        ratio(23) + ratio(10),
    ),
    "a line that names two bands of one technology": (
        f"{HEAD}\nWLAN 2.4G,2412,23,0,20\nWLAN 5G,5500,23,0,20\nSimultaneous transmission: WLAN "
        "2.4G + WLAN 5G\n",
        2 * ratio(23),
    ),
    "groups in a column": (
        f'{HEAD},Simultaneous\nA,2450,20,3,20,"1, 2"\nB,2450,10,0,20,1\n'
        "C,2450,20,0,20,2\nD,2450,24,0,20,alone\n",
        ratio(23) + ratio(20),
    ),
    "a table of limits above": (
        "Frequency range (MHz),Electric field strength (V/m),Power density (mW/cm2),Averaging "
        "time (min)\n"
        f"30-300,27.5,0.2,30\n1500-100000,-,1.0,30\n{one_row()}",
        ratio(23),
    ),
    "a note that repeats the table": (
        f"{one_row()}Note: the antenna gain is 3 dBi and the distance 20 cm.\n",
        ratio(23),
    ),
    "letters in brackets": (
        "(A),Operating frequency,2450,MHz\n(B),Power,20,dBm\n(C),Antenna gain,6,dBic\n(D),Mode "
        "duty factor,50,%\n(E),Distance,20,cm\n",
        ratio(26) / 2,
    ),
    "chains under one header": (
        "f (MHz),Conducted power (mW),,Directional gain (dBi),R "
        "(cm)\n,Main,Aux,,\n2450,40,60,3,20\n",
        ratio(23),
    ),
    "a section in prose": (
        f"{HEAD}\nWLAN,,,,\na,2412,20,3,20\nb,2412,9,3,20\nBackhaul radio in the second "
        "slot,,,,\nc,5500,20,3,20\n",
        2 * ratio(23),
    ),
    "the only distance": (
        "f (MHz),Max. e.i.r.p. (dBm),Safety distance (cm),S (mW/cm2)\n2450,23,20,0.04\n",
        ratio(23),
    ),
    "a round band in a label": ("Type,EIRP (dBm),r (cm)\n5.8G WIFI,23,20\n", ratio(23)),
    "a band in metres": ("Band,f (MHz),EIRP (dBm),r (cm)\n13 cm,2400,23,20\n", ratio(23)),
    "two modems of one technology": (
        f"{HEAD}\nLeft modem,,,,\nLTE,1900,23,0,20\nRight "
        "modem,,,,\nLTE,1900,23,0,20\nBT,,,,\nBLE,2440,10,0,20\nSimultaneous transmission: LTE + "
        "BLE\n",
        2 * ratio(23) + ratio(10),
    ),
    "LTE beside NR": (
        f"{HEAD}\nWWAN,,,,\nLTE B2,1900,23,0,20\nNR n77,3700,23,0,20\n",
        2 * ratio(23),
    ),
    "a name that starts as a total": (
        "R: 20 cm\nName,Band,EIRP (dBm)\nCombined modem,Bluetooth,23\n",
        ratio(23),
    ),
    "a name with a colon": (
        "R: 20 cm\nMode,f (MHz),EIRP (dBm)\nBT,2402,10\nWLAN:,2412,23\n",
        ratio(10) + ratio(23),
    ),
    "an averaging time is no table of limits": (
        f"{one_row()}f (MHz),EIRP (dBm),Averaging time (min),R (cm)\n2450,23,30,20\n",
        2 * ratio(23),
    ),
    "a row of dashes, and a long sum": (
        one_row() + "-,-,-,-,-\nNote: sum " + "0.01 + " * 30 + "0.01 < 1\n",
        ratio(23),
    ),
    "two shares of the time": (
        "f (MHz),EIRP (dBm),Mode duty factor (%),Time transmitting (%),R (cm)\n2450,23,40,50,20\n",
        0.2 * ratio(23),
    ),
    "a legend": (
        f"{one_row()}S = PG/4πR² where P = power in mW and R = distance in cm\nLimit: 1 mW/cm2\n",
        ratio(23),
    ),
}


@pytest.mark.parametrize(("text", "expected"), READ.values(), ids=READ)
def test_a_labs_table_is_read_without_edits(judge_csv, text, expected):
    result = judge_csv(text)
    assert result.evaluations[0].ratio == pytest.approx(expected, rel=1e-3)
    assert result.cautions == []


@pytest.mark.parametrize(("cell", "sar"), [("<0.1", 0.1), ("0.00", 0.01), ("0", None)])
def test_a_measurement_near_zero_is_taken_at_its_bound_and_a_bare_zero_does_not_pass(
    judge_csv, cell, sar
):
    result = judge_csv(f"f (MHz),R (mm),Measured SAR (W/kg)\n2450,5,{cell}\n", "fcc-exemption")
    assert result.evaluations[0].ratio == (sar and pytest.approx(sar / 1.6))
    assert result.verdict == ("pass" if sar else "inconclusive")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (one_row("10³"), {}, "not a number"),
        (one_row("20*4"), {}, "not a number"),
        (one_row("33 (before amplifier)"), {}, "not a number"),
        (one_row() + "Mode,f (MHz),Sendepegel,R (cm)\nB,700,50,20\n", {}, "power is missing"),
        (one_row("ERP: 30 dBm"), {}, "not a number"),
        (one_row(distance="<20"), {}, "not a number"),
        (one_row(frequency="Wi-Fi 6"), {}, "not a frequency"),
        ("Type,Carrier (MHz) x,EIRP (dBm),r (cm)\nA,915,23,20\n", {}, "no frequency column"),
        (f'{HEAD}\nA,"""",20,3,20\n', {}, "nothing above"),
        (near_limit("Tier", "occupational") + "B,2450,1,1,20,\n", {}, "has no tier"),
        (headed("f (MHz)", "Reflected power (W)", "G (dBi)", "R (cm)"), {}, "keeps its unit of W"),
        (
            headed("f (MHz)", "Out (W)", "G (dBi)", "R (cm)"),
            {"columns": {"Out (W)": "power_dbm"}},
            "the header says W",
        ),
        (
            "f (MHz),L (W),M (W),G (dBi)\n2450,1,1,0\n",
            {"columns": {"L (W)": "power", "M (W)": "power"}},
            "only one would count",
        ),
        (f'{HEAD},Notes\nA,2412,20,6,20,"\nB,5500,32,6,20,"\n', {}, "runs over whole rows"),
    ],
)
def test_unclear_cells_and_headers_are_refused(judge_csv, text, options, message):
    assert message in refusal(judge_csv, text, **options)
