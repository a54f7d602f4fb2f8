"""Positions mean the same in a short table, a long one, Parquet and arrays.

The arithmetic is in made_positions.py.
"""

from contextlib import nullcontext
from unittest.mock import patch

import polars as pl
import pytest
from made_positions import APART, NEAR, SUMMED, shown
from pytest import approx

from rfcomply.engine import evaluate_columns
from rfcomply.engine.reading.streams import sources
from support import MPE

PORTFOLIOS = {
    "a column": """Device,Antenna,Frequency (MHz),EIRP (mW),Test position,Distance (cm)
apart,Main,2450,3000,Top,20
apart,Main,2450,3000,Left,40
apart,Aux,2450,3000,top edge,40
apart,Aux,2450,3000,left,20
mounted,Main,2450,3000,Top,20
mounted,Aux,2450,3000,Left,20
everywhere,Main,2450,3000,Top,20
everywhere,Main,2450,3000,Left,40
everywhere,Aux,2450,3000,,20
unclear,Main,2450,3000,Top,20
unclear,Main,2450,3000,Left,40
unclear,Aux,2450,3000,Lid,20
unclear,Aux,2450,3000,Left,40
""",
    "edges": """Device,Antenna,Frequency (MHz),EIRP (mW),Top (cm),Left (cm)
apart,Main,2450,3000,20,40
apart,Aux,2450,3000,>40,20
near,Main,2450,3000,20,40
near,Aux,2450,3000,20,40
dash,Main,2450,3000,20,40
dash,Aux,2450,3000,-,20
empty,Main,2450,3000,20,40
empty,Aux,2450,3000,,20
""",
}
EXPECTED = {
    "apart": ("pass", APART),
    "mounted": ("fail", SUMMED),
    "everywhere": ("fail", SUMMED),
    "unclear": ("inconclusive", approx(NEAR, rel=1e-4)),
    "near": ("fail", SUMMED),
    "dash": ("pass", APART),
    "empty": ("inconclusive", APART),
}


@pytest.mark.parametrize("form", ["evaluate", "short", "long", "parquet", "arrays"])
@pytest.mark.parametrize("layout", PORTFOLIOS)
def test_positions_are_summed_alike_in_tables_of_any_length(cli, evaluate_content, layout, form):
    text = PORTFOLIOS[layout]
    table = pl.read_csv(text.encode(), infer_schema=False)
    if form == "evaluate":
        found = {
            name: shown(evaluate_content(text, *MPE, "--device", name)) for name in table["Device"]
        }
        results = [(name, item["verdict"], item["ratio"]) for name, item in found.items()]
    elif form == "arrays":
        judged = evaluate_columns(table.to_dict(as_series=False), "fcc-mpe")
        results = zip(
            table["Device"], judged["device_verdict"], judged["device_ratio"], strict=True
        )
    else:
        path = "t.parquet" if form == "parquet" else "t.csv"
        (table.write_parquet if form == "parquet" else table.write_csv)(path)
        sizes = {"_HEAD_LINES": 4, "WHOLE_ROWS": 4, "PART_CHARACTERS": 120, "PART_ROWS": 4}
        with nullcontext() if form == "short" else patch.multiple(sources, **sizes):
            cli("batch", path, "-o", "out.csv", *MPE)
        output = pl.read_csv("out.csv")
        assert output["position"].head(4).to_list() == ["Top", "Left", "Top", "Left"]
        results = output.select("device", "device_verdict", "device_ratio").iter_rows()
    for name, verdict, ratio in results:
        assert (name, verdict, ratio) == (name, *EXPECTED[name])
