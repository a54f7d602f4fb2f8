"""A record replays from its own content, and any alteration of it is named."""

import json
import math
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from made_positions import LAPTOP

from rfcomply.engine.judging import ranges, rows, search
from support import EXAMPLES, MPE, XKB, case, edit, tx


@pytest.fixture
def record(cli, tmp_path):
    assert cli("evaluate", XKB, *MPE, "--record", "r.json").code == 0
    return tmp_path / "r.json"


@pytest.mark.parametrize(
    "path",
    [
        case(
            path,
            is_quick=path.stem in ("earth-station", "vhf-mobile", "xkb-imp4b2"),
            name=path.stem,
        )
        for path in sorted(EXAMPLES.glob("*.yaml"))
    ],
)
def test_a_record_replays_whatever_its_verdict(cli, path):
    rules = ("--ruleset", "fcc-exemption", "--ruleset", "icnirp", "--tier", "general")
    cli("evaluate", path, *rules, "--record", "r.json")
    done = cli("replay", "r.json", "--format", "json")
    assert (done.code, [item["answer"] for item in done.json["installed"]]) == (0, ["same", "same"])


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ('"3.00 dBm"', '"2.00 dBm"', "input"),
        ('"distance": 0.5', '"distance": 5', "input"),
        ('"strict": false', '"strict": true', "input"),
        ("f / 1500", "f / 150", "rule"),
        ('"verdict": "pass"', '"verdict": "fail"', "result"),
        ('"ratio": 0.5660', '"ratio": 0.5661', "result"),
        ('"revision": 3', '"revision": 7', "result"),
        ('"message": "The sep', '"message": "No sep', "result"),
    ],
)
def test_an_alteration_is_named(cli, record, old, new, part):
    edit(record, old, new)
    done = cli("replay", record, "--format", "json")
    assert (done.code, done.json["differences"][0]["part"]) == (1, part)


def test_last_digits_and_layout_may_differ(cli, record):
    content = json.loads(
        record.read_text(), parse_float=lambda t: math.nextafter(float(t), math.inf)
    )
    record.write_text(json.dumps(content, sort_keys=True, indent=4), encoding="utf-16")
    assert cli("replay", record).code == 0


def test_a_record_needs_no_other_file_and_tells_when_the_rules_have_changed(cli, atlantis):
    options = ("--ruleset", "atlantis", "--tier", "divers", "--rules", atlantis.parent)
    cli("evaluate", EXAMPLES / "gateway.yaml", *options, "--record", "r.json")
    edit(atlantis, "ceiling: 400", "ceiling: 200")
    done = cli("replay", "r.json", "--rules", atlantis.parent)
    assert (done.code, "gives a different answer" in done.out) == (0, True)
    shutil.rmtree(atlantis.parent)
    done = cli("replay", "r.json")
    assert (done.code, "No installed rules correspond to" in done.out) == (0, True)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "upgrade rfcomply"),
        ('"device": {', '"device": {{', "damaged record"),
        ('"rules": [', '"rulez": [', "damaged record"),
        ('"distance": 0.5', '"distance": NaN', "damaged record"),
        ('"distance": 0.5', '"distance": "near"', "damaged record"),
        ('"rows": [\n      0', '"rows": [\n      7', "damaged record"),
        ('"evaluations"', '"evaluationz"', "damaged record"),
    ],
)
def test_a_damaged_or_newer_record_is_refused(cli, record, old, new, cause):
    edit(record, old, new)
    done = cli("replay", record)
    assert (done.code, cause in done.err) == (2, True)


def test_a_record_never_takes_the_place_of_its_device(cli):
    shutil.copy(XKB, "d.yaml")
    assert "already uses that file" in cli("evaluate", "d.yaml", "--record", "d.yaml").err
    assert "taken for a rule file" in cli("evaluate", "d.yaml", "--record", "mine.yaml").err


class TestSearches:
    """The KDB's threshold at 100 mm is lowest at 370 MHz, which a coarse scan steps over."""

    @pytest.fixture
    def coarse(self, cli, tmp_path, monkeypatch):
        def record(power, others=1):
            sources = [
                tx("150-900 MHz", power, "100 mm"),
                *[tx("2 GHz", "1 mW", "100 mm")] * others,
            ]
            (tmp_path / "d.json").write_text(json.dumps({"transmitters": sources}))
            with monkeypatch.context() as patch:
                patch.setattr(rows, "in_results", lambda *_, **__: False)
                patch.setattr(ranges, "points_around", lambda _: np.array([272.0, 495.0]))
                patch.setattr(search, "_scale", lambda at: 2 ** (14 - np.floor(np.log2(abs(at)))))
                patch.setattr(search, "_HAIR", 1e-7)
                cli("evaluate", "d.json", "--ruleset", "fcc-kdb447498", "--record", "r.json")
            return tmp_path / "r.json"

        return record

    def test_a_finer_search_alters_nothing(self, cli, coarse):
        done = cli("replay", coarse("100 mW"), "--format", "json")
        assert (done.code, done.json["reproduced"]) == (0, True)
        assert all(
            any(name in line for line in done.json["refined"])
            for name in ("frequency", "min_distance")
        )

    def test_a_range_moved_to_its_best_frequency_is_altered(self, cli, tmp_path):
        def record(frequency):
            (tmp_path / "d.json").write_text(
                json.dumps({"transmitters": [tx(frequency, "1 W", "20 cm")]})
            )
            cli("evaluate", "d.json", "--record", "r.json")
            return json.loads((tmp_path / "r.json").read_text())

        best, whole = record("1400 MHz")["result"]["evaluations"][0], record("400-1400 MHz")
        moved, (point,) = whole["result"]["evaluations"][0], best["transmitters"]
        moved["ratio"] = best["ratio"]
        moved["transmitters"][0] |= {key: point[key] for key in ("ratio", "values")}
        (tmp_path / "r.json").write_text(json.dumps(whole))
        assert cli("replay", "r.json").code == 1

    def test_a_finer_search_that_gives_another_verdict_says_so(self, cli, coarse):
        path = coarse("371 mW", others=0)
        done = cli("replay", path)
        assert (done.code, "gives another verdict: inconclusive" in done.out) == (0, True)
        assert not cli("replay", path, "--format", "json").json["reproduced"]

    def test_a_changed_figure_is_still_an_alteration(self, cli, coarse):
        text = (path := coarse("100 mW")).read_text()
        start = text.index('"result": {')
        figures = list(re.compile(r'"(?:ratio|value|low|high)": ([\d.e-]+)').finditer(text, start))
        assert len(figures) > 20
        for found in figures[:2] + figures[-8::2]:
            changed = repr(float(found[1]) * 0.99)
            path.write_text(text[: found.start(1)] + changed + text[found.end(1) :])
            assert cli("replay", path).code == 1, found[0]


def test_each_ruleset_keeps_its_own_tier(cli):
    options = ("--ruleset", "fcc-mpe", "--ruleset", "eu-2013-35", "--record", "r.json")
    cli("evaluate", EXAMPLES / "gateway.yaml", *options, "--tier", "eu-2013-35=occupational")
    done = cli("replay", "r.json", "--format", "json")
    tiers = [item["tier"] for item in done.json["result"]["evaluations"]]
    assert (done.code, tiers) == (0, ["general", "occupational"])


@pytest.mark.long
@pytest.mark.parametrize("path", sorted((EXAMPLES / "products").glob("*")), ids=lambda p: p.stem)
def test_each_product_replays(cli, path):
    markets = cli("evaluate", path, "--format", "json", "--record", "r.json").json["markets"]
    done = cli("replay", "r.json", "--format", "json")
    assert (done.code, done.json["result"]["markets"]) == (0, markets)


def test_a_markets_answer_replays_unless_it_is_altered(cli, tmp_path):
    path = EXAMPLES / "products/earbuds.yaml"
    markets = cli("evaluate", path, "--format", "json", "--record", "r.json").json["markets"]
    done = cli("replay", "r.json", "--format", "json")
    assert (done.code, done.json["result"]["markets"]) == (0, markets)
    edit(tmp_path / "r.json", '"evaluation": 2', '"evaluation": 1')
    assert cli("replay", "r.json").code == 1


def test_a_broken_file_of_ones_own_stops_no_replay(cli, monkeypatch):
    cli("evaluate", EXAMPLES / "gateway.yaml", "--record", "r.json")
    Path("my").mkdir()
    Path("my/bad.yaml").write_text("id: [")
    monkeypatch.setenv("RFCOMPLY_RULES", "my")
    done = cli("replay", "r.json")
    assert (done.code, "bad.yaml" in done.err) == (0, True)


def test_a_record_with_positions_replays_unless_one_is_altered(cli):
    cli("evaluate", LAPTOP, "--record", "r.json")
    assert cli("replay", "r.json").code == 0
    record = json.loads(Path("r.json").read_text())
    record["device"]["transmitters"][0]["position"] = "front"
    Path("r.json").write_text(json.dumps(record))
    assert cli("replay", "r.json").code != 0
