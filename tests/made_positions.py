"""These helpers build devices and tables with several positions, and read their sums.

At 2450 MHz, 1000 mW EIRP is 1000 / (4π 20²) = 0.19894 of the limit at 20 cm, and a quarter of that
at 40 cm. So 3000 mW is 0.59683 and 0.14921: 0.74604 together, and 1.19366 if both are at 20 cm.
"""

from pytest import approx

from support import EXAMPLES

NEAR, FAR = 0.59683, 0.14921
APART, SUMMED = approx(NEAR + FAR, rel=1e-4), approx(2 * NEAR, rel=1e-4)
LAPTOP = EXAMPLES / "laptop.yaml"
HEAD = "Antenna,Frequency (MHz),EIRP (mW)"
CHARGER = ("--set", "source_type=charger", "--set", "power=10 W")


def radio(name, **keys):
    return {"name": name, "frequency": "2450 MHz", "eirp": "3000 mW", **keys}


MAIN = radio("Main", distance={"top": "20 cm", "left": "40 cm"})
AUX = radio("Aux", distance={"top": "40 cm", "left": "20 cm"})


def shown(done):
    assert done.out, done.err
    markets = done.json.get("markets")
    return done.json["evaluations"][markets[0]["evaluation"] if markets else 0]


def sums(done):
    return {group.get("position"): group["ratio"] for group in shown(done)["groups"]}


def rows(done):
    return [(item["name"], item.get("position")) for item in shown(done)["transmitters"]]


def warnings(done):
    return [caution["id"] for caution in done.json["cautions"]]


def edges(cell):
    return f"{HEAD},Top (cm),Left (cm)\nMain,2450,3000,20,40\nAux,2450,3000,{cell},20\n"


LONG_ROWS = [
    ("Main", "Top", 20),
    ("Main", "Left", 40),
    ("Aux", "top edge", 40),
    ("Aux", "left", 20),
]


def column_of_positions(header, label="Antenna", cells=LONG_ROWS):
    lines = [f"{name},2450,3000,{position},{distance}" for name, position, distance in cells]
    return "\n".join([f"{label},Frequency (MHz),EIRP (mW),{header},Distance (cm)", *lines])


SAR_ROWS = """Mode,Position,Frequency (MHz),Distance (mm),Reported SAR 1g (W/kg)
LTE B4,Back,1732,5,0.9
LTE B4,Top,1732,5,0.3
802.11b,Back,2437,5,0.5
802.11b,Top,2437,5,1.0
"""
SAR_CHANNELS = SAR_ROWS + "802.11b,Top,2412,5,0.8\nLTE B4,Rear,1750,5,0.7\n"


def as_report(table):
    lines = [f"| {line.replace(',', ' | ')} |" for line in table.splitlines()]
    lines.insert(1, "|---" * (lines[0].count("|") - 1) + "|")
    return "\n".join(["# RF exposure report", "", "## Results", "", *lines, ""])
