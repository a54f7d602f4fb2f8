"""The JSON of a result follows its released schema."""

import jsonschema
import pytest

from rfcomply.engine import evaluate
from rfcomply.engine.base.validation import schema
from support import EXAMPLES, case


@pytest.mark.parametrize(
    "path",
    [
        case(
            path, is_quick=path.stem in ("earth-station", "wearable", "xkb-imp4b2"), name=path.stem
        )
        for path in sorted(EXAMPLES.glob("*.yaml"))
    ],
)
def test_results_follow_their_schema(path):
    markets = ["fcc-mpe", "fcc-exemption", "fcc-kdb447498", "ised-exemption", "icnirp"]
    result = evaluate(path, markets, explain=True).to_dict()
    assert list(jsonschema.Draft202012Validator(schema("result")).iter_errors(result)) == []
