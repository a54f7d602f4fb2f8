"""`solve` prints its answers as text, JSON and CSV."""

import json

from rfcomply.engine import solve
from support import EXAMPLES


def test_the_command_prints_text_json_and_csv(cli):
    arguments = ("solve", EXAMPLES / "cellular-module.yaml", "--for", "gain")
    assert "LTE B4 13.01 6.00 6.00 6.00" in cli(*arguments).words
    found = cli(*arguments, "--format", "json").json
    assert found == json.loads(solve(arguments[1], "gain").to_json())
    assert (
        ",LTE B4,gain,power-cap,47 CFR 27.50(d)(4),6.0,6.0,"
        in cli(*arguments, "--format", "csv").out
    )
