"""Whatever the table, `evaluate`, `batch` and `evaluate_columns` read it alike."""

import csv
import tempfile
from contextlib import nullcontext
from unittest.mock import patch

import pytest
from hypothesis import given
from made_tables import random_tables, written

from rfcomply.cli.main import run
from rfcomply.engine import evaluate, evaluate_columns, load_device
from rfcomply.engine.reading.streams import sources


def batch(path, is_streamed):
    output = path.with_name("out.csv")
    short = patch.multiple(sources, _HEAD_LINES=2, WHOLE_ROWS=2, PART_CHARACTERS=60)
    with short if is_streamed else nullcontext(), pytest.raises(SystemExit):
        run(["batch", str(path), "-o", str(output), "--ruleset", "fcc-mpe"])
    return list(csv.DictReader(output.read_text(encoding="utf-8").splitlines()))


@given(random_tables())
def test_evaluate_batch_and_columns_agree(table):
    with tempfile.TemporaryDirectory() as folder:
        path = written(folder, [list(table), *zip(*table.values(), strict=True)])
        result, outputs = (
            evaluate(load_device(path), "fcc-mpe"),
            [batch(path, False), batch(path, True)],
        )
    (expected,), columns = result.evaluations, evaluate_columns(table)
    outputs.append(
        [{name: columns[name][row] for name in columns} for row in range(len(outputs[0]))]
    )
    for rows in outputs:
        assert [row["verdict"] for row in rows] == [t.verdict for t in expected.transmitters]
        assert [float(row["ratio"]) for row in rows] == pytest.approx(
            [t.ratio for t in expected.transmitters]
        )
        assert (rows[0]["device_verdict"], float(rows[0]["device_ratio"])) == (
            expected.verdict,
            pytest.approx(expected.ratio),
        )
        for doubt in result.device.doubts:
            assert all(doubt.id in rows[row]["doubts"] for row in doubt.rows)
