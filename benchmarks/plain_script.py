"""What a lab would write: the csv module, with the limits typed in. It sums nothing,
and of a band it looks at the lower end alone.
"""

import csv
import math
import sys


def limit(f: float) -> float:
    if f <= 1.34:
        return 100.0
    if f < 30:
        return 180 / f**2
    if f < 300:
        return 0.2
    return f / 1500 if f < 1500 else 1.0


def main(source: str, target: str) -> None:
    with open(source, newline="") as rows, open(target, "w", newline="") as out:  # noqa: PTH123
        reader, writer = csv.reader(rows), csv.writer(out)
        next(reader)
        writer.writerow(["device", "name", "eirp", "power_density", "limit", "ratio", "verdict"])
        for device, name, _, frequency, power, gain, distance in reader:
            eirp = 10 ** ((float(power) + float(gain)) / 10)
            density = eirp / (4 * math.pi * float(distance) ** 2)
            allowed = limit(float(frequency.partition("-")[0]))
            ratio = density / allowed
            verdict = "pass" if ratio <= 1 else "fail"
            writer.writerow([device, name, eirp, density, allowed, ratio, verdict])


if __name__ == "__main__":
    main(*sys.argv[1:])
