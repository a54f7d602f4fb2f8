"""These helpers build the CSV tables that several tests read."""

import csv
import math
from pathlib import Path

from hypothesis import strategies as st

from rfcomply.engine import evaluate, load_device
from support import ruleset

BATCH_HEADER = "device,name,radio,frequency_mhz,power_mw,gain_dbi,distance_cm"
HEAD = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"


def filler(size=60):
    return "".join(f"other{n},a,,2450,1,0,20\n" for n in range(size))


NEEDED = {
    "Worst case Freq. (MHz)": ["2450", "903/915/927", "LTE B12", "5500*"],
    "Power (dBm)": ["20", "27", "24~26", "25±1", "<10", "22/22"],
    "Distance¹ (cm)": ["20", "≥25", "30"],
    "Ant 1 Gain (dBi)": ["3", "6.5", "2 (PCB)"],
}
OPTIONAL = {
    "Ant 2 Gain (dBi)": ["", "3", "5"],
    "Radio": ["", "LTE", "lte", "W"],
    "Simultaneous": ["1", "1, 2", "2", "", "alone", "BT"],
    "Duty cycle (%)": ["100", "0.5", "", "50"],
    "Type": ["FM", "ERP", "2x2"],
    "Boost (dB)": ["", "1", "4"],
    "Ratio": ["0.1", "1.4", ""],
    "Result": ["Pass", "Pass", "FAIL"],
}


@st.composite
def random_tables(draw):
    headers = [*NEEDED, *draw(st.lists(st.sampled_from(list(OPTIONAL)), unique=True))]
    cells = {header: st.sampled_from((NEEDED | OPTIONAL)[header]) for header in headers}
    rows = draw(st.lists(st.fixed_dictionaries(cells), min_size=3, max_size=5))
    rows[-1]["Power (dBm)"] = draw(st.sampled_from(["〃", "21"]))
    # With these names no radio is inferred, which is not done for a long table or for arrays.
    names = {"Device": ["d"] * len(rows), "Name": ["one", "two", "six", "ten", "end"][: len(rows)]}
    return names | {h: [row[h] for row in rows] for h in headers}


def written(folder, rows):
    """Write the rows to t.csv in the folder, and return its path."""
    with (path := Path(folder) / "t.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def one_row(power="20", gain="3", frequency="2450", distance="20"):
    return f'{HEAD}\nA,"{frequency}","{power}","{gain}","{distance}"\n'


def near_limit(*extra, power=30):
    """At 30 dBm the ratio is 0.79, so that 1.1 dB turns it."""
    header, cell = extra or ("Remark", "")
    return f'{HEAD},{header}\nA,2450,{power},6,20,"{cell}"\n'


def first_ratio(result):
    return result["evaluations"][0]["ratio"]


# Both rows radiate 100 mW at 20 cm; the limits are 1 and 0.6 mW/cm2.
CLEAN_DENSITY = 100 / (4 * math.pi * 400)
CLEAN_RATIOS = [CLEAN_DENSITY, CLEAN_DENSITY / 0.6]
CLEAN_HEADER = "Name,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
CLEAN = f"{CLEAN_HEADER}\nA,2450,20.5,-0.5,20\nB,900,18,2,20\n"


def mpe_ratios(path, **options):
    found = evaluate(load_device(path, **options), ruleset("fcc-mpe")).evaluations[0]
    return [item.ratio for item in found.transmitters]


def with_column(header, *cells):
    return "".join(
        f"{row},{cell}\n" for row, cell in zip(CLEAN.splitlines(), (header, *cells), strict=True)
    )
