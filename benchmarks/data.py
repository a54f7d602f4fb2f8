"""Seeded portfolios to time."""

from pathlib import Path

import numpy as np
import polars as pl

ROWS_PER_DEVICE = 8
BANDS = ["2402-2480", "2412-2462", "5180-5825", "699-716", "1850-1910", "3300-3800"]


def transmitters(size: int, seed: int = 0) -> dict[str, np.ndarray]:
    """From 1 MHz to 60 GHz, so that every row of Table 1 is in use, in random order."""
    random = np.random.default_rng(seed)
    return {
        "frequency_mhz": np.round(10 ** random.uniform(0, 4.78, size), 2),
        "power_dbm": np.round(random.uniform(-10, 30, size), 2),
        "gain_dbi": np.round(random.uniform(-3, 9, size), 2),
        "distance_cm": np.round(random.uniform(5, 100, size), 1),
    }


def write_portfolio(path: Path, size: int, ranges: bool = False) -> None:
    """Devices of eight rows in four radios, each device's rows scattered over the whole file."""
    row = pl.Series(np.random.default_rng(1).permutation(size))
    frame = pl.DataFrame({"row": row, **transmitters(size)}).select(
        pl.format("model-{}", pl.col("row") // ROWS_PER_DEVICE).alias("device"),
        pl.format("mode-{}", pl.col("row") % ROWS_PER_DEVICE).alias("name"),
        pl.format("radio-{}", pl.col("row") % 4).alias("radio"),
        pl.exclude("row"),
    )
    if ranges:
        frame = frame.with_columns(frequency_mhz=pl.Series(BANDS).gather(row % len(BANDS)))
    frame.write_csv(path)
