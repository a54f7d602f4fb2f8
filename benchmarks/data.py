"""Seeded portfolios to time."""

from pathlib import Path

import numpy as np
import polars as pl

ROWS_PER_DEVICE = 8
BANDS = ["699-716", "824-849", "902-928", "1850-1910"]
BANDS += ["2402-2480", "2412-2462", "3300-3800", "5180-5825"]
DISTANCES_CM = [0.5, 1.5, 20.0, 30.0]


def transmitters(size: int, seed: int = 0) -> dict[str, np.ndarray]:
    """From 1 MHz to 60 GHz, so that every row of Table 1 is in use, in random order."""
    random = np.random.default_rng(seed)
    return {
        "frequency_mhz": np.round(10 ** random.uniform(0, 4.78, size), 2),
        "power_dbm": np.round(random.uniform(-10, 30, size), 2),
        "gain_dbi": np.round(random.uniform(-3, 9, size), 2),
        "distance_cm": np.round(random.uniform(5, 100, size), 1),
    }


def write_portfolio(path: Path, size: int) -> None:
    """Devices of eight rows in four radios, each device's rows scattered over the whole file."""
    row = pl.Series(np.random.default_rng(1).permutation(size))
    frame = pl.DataFrame({"row": row, **transmitters(size)}).select(
        pl.format("model-{}", pl.col("row") // ROWS_PER_DEVICE).alias("device"),
        pl.format("mode-{}", pl.col("row") % ROWS_PER_DEVICE).alias("name"),
        pl.format("radio-{}", pl.col("row") % 4).alias("radio"),
        pl.exclude("row"),
    )
    frame.write_csv(path)


def real_rows(size: int) -> pl.DataFrame:
    """Eight common bands. Devices of four radios, half of them portable."""
    random, row = np.random.default_rng(2), pl.Series(np.arange(size))
    distances = np.repeat(random.choice(DISTANCES_CM, size // 4), 4)
    return pl.select(
        device=pl.format("model-{}", row // 4),
        name=pl.format("mode-{}", row % 4),
        radio=pl.format("radio-{}", row % 4),
        frequency_mhz=pl.Series(BANDS).gather(random.integers(len(BANDS), size=size)),
        power_dbm=np.round(random.uniform(-10, 30, size), 2),
        gain_dbi=np.round(random.uniform(-3, 9, size), 2),
        distance_cm=distances,
    )
