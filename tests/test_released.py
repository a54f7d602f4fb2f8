"""What users stored with an earlier release still works. That release wrote samples/."""

import json
import math
from pathlib import Path

import pytest
import yaml

from rfcomply.engine import load_ruleset
from support import BUNDLED, ROOT, SAMPLES

FROZEN = SAMPLES / "format-1"
SECOND = SAMPLES / "release-2"
RECORDS = sorted((FROZEN / "records").glob("*.json"))
every_record = pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)


def figures(evaluation):
    entries = evaluation["transmitters"] + evaluation["groups"]
    return {
        (number, name): figure
        for number, entry in enumerate(entries)
        for name, figure in [
            *((key, entry[key]) for key in ("verdict", "route", "ratio")),
            *((name, quantity["value"]) for name, quantity in entry["values"].items()),
        ]
    }


def verdicts_from(cli, row, distance, options):
    """Those of one transmitter of the probe, at a distance and at some beyond it."""
    probe = yaml.safe_load((FROZEN / "probe.yaml").read_text())
    given = probe["transmitters"][row]
    calculated = {key: value for key, value in given.items() if not key.startswith("measured_")}
    (evaluation,) = cli("evaluate", FROZEN / "probe.yaml", *options).json["evaluations"]
    verdict = evaluation["transmitters"][row]["verdict"]
    if calculated != given and verdict != "pass":
        return {verdict}  # a measurement holds only at its own distance
    shared = {key: value for key, value in probe.items() if key != "simultaneous"}
    moved = []
    for factor in (1 + 1e-9, 1.01, 1.1, 1.5, 2, 5, 10, 100):
        text = f"{distance['value'] * factor!r} {distance['unit']}"
        moved.append(calculated | {"name": text, "distance": text})
    Path("moved.json").write_text(json.dumps(shared | {"transmitters": moved, "simultaneous": []}))
    (evaluation,) = cli("evaluate", "moved.json", *options).json["evaluations"]
    return {entry["verdict"] for entry in evaluation["transmitters"]}


def evaluate_as_recorded(cli, path, ref, *options):
    (then,) = json.loads(path.read_text())["result"]["evaluations"]
    ref = ref.format(**then["ruleset"])
    options = ("--ruleset", ref, "--tier", then["tier"], "--format", "json", *options)
    (now,) = cli("evaluate", FROZEN / "probe.yaml", *options).json["evaluations"]
    old, new = figures(then), figures(now)
    for key in [key for key in old if key[1] == "min_distance"]:
        if new.get(key) != pytest.approx(old[key]):
            assert new.pop(key, math.inf) > old[key]
            distance = then["transmitters"][key[0]]["values"]["min_distance"]
            assert verdicts_from(cli, key[0], distance, options) != {"pass"}, key
            del old[key]
    assert new == pytest.approx(old)
    return then, now


@pytest.mark.parametrize("path", [FROZEN / "record.json", *RECORDS], ids=lambda path: path.stem)
def test_a_record_replays(cli, path):
    assert cli("replay", path).code == 0


@pytest.mark.parametrize("path", sorted(SECOND.glob("records/*.json")), ids=lambda path: path.stem)
def test_a_record_of_the_second_release_replays(cli, path):
    done = cli("replay", path, "--format", "json")
    assert (done.code, done.json["reproduced"]) == (0, True)


def test_the_device_and_the_locked_rules_of_the_second_release_give_their_ratio(cli):
    """199.5 mW and 398.1 mW of EIRP at 20 cm, against 1 and 824/1500 mW/cm2."""
    assert cli("rules", "verify", SECOND / "rules").code == 0
    options = ("--ruleset", "my-limits", "--rules", SECOND / "rules", "--format", "json")
    result = cli("evaluate", SECOND / "device.yaml", *options).json
    assert result["evaluations"][0]["ratio"] == pytest.approx(0.0397 + 0.1442, abs=1e-4)
    assert [caution["id"] for caution in result["cautions"]] == ["unsettled"]


@pytest.mark.parametrize("folder", ["rules", "copies", "own-names"])
def test_a_locked_folder_verifies(cli, folder):
    assert cli("rules", "verify", FROZEN / folder).code == 0


@every_record
def test_a_locked_folder_gives_the_figures_that_it_gave(cli, path):
    is_copy = path.stem != "own-names"
    ref, folder = ("my-{id}@{version}", "copies") if is_copy else ("{id}@{version}", "own-names")
    _, now = evaluate_as_recorded(cli, path, ref, "--rules", FROZEN / folder)
    assert "lock-mismatch" not in json.dumps(now)


def test_the_rule_file_of_the_first_release_passes_its_check(cli):
    assert cli("rules", "check", FROZEN / "rules").code == 0


def test_the_device_of_the_first_release_gives_its_values(cli):
    (found,) = cli("evaluate", FROZEN / "device.yaml", "--format", "json").json["evaluations"]
    eirps = [item["values"]["eirp"]["value"] for item in found["transmitters"][:-1]]
    assert eirps == pytest.approx([3000, 30, 22, 10, 1000, 1640.59, 300], rel=1e-5)
    assert found["groups"][0]["ratio"] == pytest.approx((3000 + 4000) / (4 * math.pi * 100**2))


@pytest.mark.parametrize(
    "path", sorted(SAMPLES.glob("*/bundled.lock")), ids=lambda p: p.parent.name
)
def test_every_released_revision_still_ships_with_its_hash(path):
    released = {
        f"{name.partition('#')[0]}#{pin['revision']}": pin["sha256"]
        for name, pin in json.loads(path.read_text())["files"].items()
    }
    assert len(released) >= 21
    assert {name: load_ruleset(name).sha256 for name in released} == released


def test_no_current_bundled_file_rests_on_a_superseded_one():
    assert [item.ref for item in BUNDLED if load_ruleset(item.ref).file_cautions] == []


@every_record
def test_a_released_revision_gives_the_figures_that_it_gave(cli, path):
    folders = ("--rules", FROZEN / "own-names") if path.stem == "own-names" else ()
    then, now = evaluate_as_recorded(cli, path, "{id}@{version}#{revision}", *folders)
    assert now["ruleset"] == then["ruleset"]


def test_stored_files_outlast_a_correction_that_takes_the_users_names(cli, later_release):
    added = "definitions:\n  floor: {formula: '2'}\n"
    later_release(
        "transmitter@1",
        "Doubled.",
        ("definitions:\n", added),
        ("else power * gain", "else 2 * power * gain"),
        leaves_out=(),
    )
    test_every_released_revision_still_ships_with_its_hash(FROZEN / "bundled.lock")
    for folder in ("rules", "copies", "own-names"):
        test_a_locked_folder_verifies(cli, folder)
    for name in ("icnirp-2020", "own-names"):
        test_a_locked_folder_gives_the_figures_that_it_gave(
            cli, FROZEN / "records" / f"{name}.json"
        )
        done = cli("replay", FROZEN / "records" / f"{name}.json")
        assert (done.code, "transmitter@1#1" in done.out, "Doubled." in done.out) == (0, True, True)


SUPERSEDED = sorted((ROOT / "rules" / "superseded").glob("*/*.yaml"))


@pytest.mark.parametrize(
    "path",
    [path for path in SUPERSEDED if path.parent.name != "transmitter"],  # all rest on that one
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_a_users_copy_of_a_released_rule_file_loads_on_todays_libraries(cli, tmp_path, path):
    (folder := tmp_path / "mine").mkdir()
    text = path.read_text(encoding="utf-8").replace(f"id: {path.parent.name}\n", "id: mine\n", 1)
    (folder / "mine.yaml").write_text(text, encoding="utf-8")
    done = cli("rules", "show", "mine", "--rules", folder)
    assert (done.code, done.err) == (0, "")
