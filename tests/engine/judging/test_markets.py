"""A market tries its rulesets in order, and passes over those that do not apply."""

import json

from rfcomply.engine import evaluate
from support import EARBUD, device, tx


def test_a_ruleset_that_is_not_yet_in_force_is_passed_over():
    result = evaluate(device(EARBUD), as_of="2019-01-01")
    assert [item.ruleset.ref for item in result.evaluations] == [
        "fcc-mpe@2013",
        "fcc-kdb447498@v06",
    ]


def test_an_invented_market_tries_its_rulesets_and_requires_its_test(cli, tmp_path):
    (folder := tmp_path / "my").mkdir()
    (folder / "lilliput.yaml").write_text("""
format: 1
id: lilliput
version: "1"
revision: 1
kind: market
title: Lilliput
cite: Decree 6
evidence: primary
effective: {from: 2020-01-01}
tiers: {general: Everyone.}
inputs: {R: distance in cm}
tries:
  - {ruleset: ised-exemption}
  - {ruleset: cn-gb8702, when: [{test: R >= 50, otherwise: too close}]}
owed:
  - {test: tasting, message: Taste it., cite: Decree 7}
""")
    assert cli("rules", "check", "my", "--strict").code == cli("rules", "lock", "my").code == 0
    found = []
    for source in (EARBUD, tx("2 GHz", "4 W", "1 m"), tx("2 GHz", "4 W", "30 cm")):
        (tmp_path / "d.json").write_text(
            json.dumps({"market": "lilliput", "transmitters": [source]})
        )
        (market,) = cli("evaluate", "d.json", "--rules", "my", "--format", "json").json["markets"]
        found.append((market["verdict"], market["evaluation"], [o["test"] for o in market["owed"]]))
    assert found == [("pass", 0, []), ("pass", 1, []), ("inconclusive", 0, ["tasting"])]
