"""Whatever moves a result, `diff`, `impact` and `verify` report."""

import json
import random
import shutil
from collections import Counter
from pathlib import Path

import mutations
import pytest

from rfcomply.engine.rulebook import locations
from support import EXAMPLES, case, edit, tx

FEWEST = "transmitter oet65 field-limits sar-limits fcc-mpe device-* amateur-bands *.yaml"
FEWEST += " power-caps fcc-power-caps"
KEPT = f"{FEWEST} fcc-exemption fcc-kdb* fcc-a* us"
EXEMPTION = "fcc-exemption/2021.yaml"
TENTH = (
    "fcc-mpe/2020.yaml",
    "s_limit: 1.0,        averaging_time: 30",
    "s_limit: 0.1, averaging_time: 30",
)


def save(*transmitters, **keys):
    named = [{"name": f"t{number}"} | item for number, item in enumerate(transmitters)]
    Path("d.json").write_text(json.dumps({"transmitters": named} | keys))
    return "d.json"


@pytest.fixture
def checkouts(cli):
    """Two copies of some bundled rules, the second with edits."""

    def make(*edits, kept=KEPT):
        for name in "ab":
            Path(name).mkdir()
            for path in {
                own for pattern in kept.split() for own in locations.BUNDLED.glob(pattern)
            }:
                (shutil.copytree if path.is_dir() else shutil.copy)(path, Path(name, path.name))
        for file, old, new in edits:
            edit(Path("b", file), old, new)

    return make


@pytest.mark.parametrize(
    ("files", "changes", "least_reported"),
    [
        case(6, 4, 2, is_quick=True, name="some files"),
        case(len(mutations.BUNDLED), 3, 20, is_quick=False, name="every file"),
    ],
)
def test_a_seeded_sample_of_changes(files, changes, least_reported):
    chance, tally = random.Random(14), Counter()
    for ruleset in chance.sample(mutations.BUNDLED, files):
        for path, text in chance.sample(list(mutations.leaves(ruleset.file.root)), changes):
            found = mutations.outcome(ruleset, path, text, chance)
            assert found != "MISSED", (ruleset.ref, path)
            tally[found] += 1
    assert tally["reported"] > least_reported


@pytest.mark.parametrize("file", [EXEMPTION, "us/1.yaml", ""])
def test_each_side_rests_on_its_own_tree(cli, checkouts, file):
    checkouts(TENTH)
    sides = Path("a", file), Path("b", file)
    done = cli("rules", "diff", *sides)
    assert (done.code, "stricter by 90%" in done.words) == (1, True)
    # 10 W at 40 cm is 0.497 mW/cm2.
    done = cli("rules", "impact", *sides, save(tx("2450 MHz", "10 W", "40 cm")))
    assert (done.code, "pass → fail" in done.words) == (1, True)


@pytest.mark.parametrize("part", ["fcc-exemption", "us"])
def test_a_part_of_a_tree_is_refused(cli, checkouts, part):
    checkouts(TENTH)
    done = cli("rules", "diff", Path("a", part), Path("b", part))
    assert (done.code, "files outside this folder" in done.err) == (2, True)


def test_impact_sees_a_figure_that_decides_nothing(cli, checkouts):
    checkouts(("oet65/97-01.yaml", "4 * F * P / A", "40 * F * P / A"), kept=FEWEST)
    sides = (Path(name, TENTH[0]) for name in "ab")
    done = cli("rules", "impact", *sides, EXAMPLES / "earth-station.yaml", "--tier", "all")
    assert (done.code, done.words.count("surface_density changes")) == (1, 2)


def test_two_like_folders(cli, checkouts):
    checkouts()
    assert cli("rules", "diff", "a", "b").code == 0
    assert cli("rules", "impact", "a", "b", EXAMPLES / "gateway.yaml").code == 0
    assert "only with a folder" in cli("rules", "diff", "a", "fcc-mpe").err
    shutil.rmtree("b/fcc-kdb680106")
    assert "fcc-kdb680106@v04" in cli("rules", "diff", "a", "b").out


def test_no_other_tree_stands_in_for_a_broken_file(cli, checkouts):
    checkouts(("fcc-mpe/2020.yaml", "tiers:", "tiers: ["))
    done = cli("rules", "diff", f"a/{EXEMPTION}", f"b/{EXEMPTION}")
    assert (done.code, "2020.yaml" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("transmitter/1.yaml", "eirp, erp]", "eirp, {erp: eirp}]", "reports as erp erp → eirp"),
        ("us/1.yaml", "distance in cm", "distance in mm", "distance in mm"),
        ("oet65/97-01.yaml", "stops: true", "stops: false", "prevents a pass"),
        ("oet65/97-01.yaml", "[ground_density, limit]", "[surface_density, limit]", "regions"),
        ("device-keys/1.yaml", "default: head-body", "default: extremity", "default"),
        ("defaults.yaml", "tier: general", "tier: occupational", "general → occupational"),
        ("bands.yaml", "high: 2480", "high: 2470", "2470"),
    ],
)
def test_what_a_folder_diff_sees(cli, checkouts, file, old, new, words):
    checkouts((file, old, new), kept=f"{FEWEST} {file.partition('/')[0]}")
    done = cli("rules", "diff", "a", "b")
    assert (done.code, words in done.words) == (1, True)


def test_a_table_that_only_a_later_file_will_read(cli):
    text = (
        "{format: 1, id: shelf, version: '1', revision: 1, kind: library, title: t, cite: c,\n"
        " evidence: primary, tiers: {general: all}, inputs: {f: frequency in MHz}, tables: [\n"
        " {id: t, cite: c, by: f, columns: {cap: mW}, rows: {general: [{f: 1 to 9, cap: 40}]}}]}"
    )
    Path("old.yaml").write_text(text)
    Path("new.yaml").write_text(text.replace("40", "10"))
    assert "stricter by 75%" in cli("rules", "diff", "old.yaml", "new.yaml").words


@pytest.mark.parametrize(
    ("change", "sources", "words"),
    [
        (
            ("fcc-mpe/2020.yaml", "R < 20 and f", "R < 30 and f"),
            [tx("2 GHz", "1 W", "25 cm")],
            "t0: new caution portable",
        ),
        (
            ("us/1.yaml", "and f < 100 and", "and f < 3000 and"),
            [tx("2 GHz", "1 W", "5 mm")],
            "new required test: inquiry",
        ),
        (
            TENTH,
            [tx("900 MHz", "100 W", "20 cm"), tx("2 GHz", "1 W", "20 cm")],
            "t1: pass at 0.1989, now fail at 1.989",
        ),
        (
            ("defaults.yaml", "tier: general", "tier: occupational"),
            [tx("2 GHz", "10 W", "20 cm")],
            "fail → pass",
        ),
        (
            ("bands.yaml", "high: 2480", "high: 2470"),
            [tx("BLE", "1 mW", "20 cm")],
            "band tables differ",
        ),
    ],
)
def test_what_impact_sees(cli, checkouts, change, sources, words):
    checkouts(change)
    done = cli("rules", "impact", "a", "b", save(*sources, simultaneous=[]))
    assert (done.code, words in done.words) == (1, True)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("defaults.yaml", "tier: general", "tier: occupational"),
        ("bands.yaml", "high: 2480", "high: 2470"),
    ],
)
def test_the_defaults_and_the_bands_are_locked(cli, checkouts, monkeypatch, file, old, new):
    checkouts(kept=f"{FEWEST} amateur-bands us")
    cli("rules", "lock", "b")
    edit(Path("b", file), old, new)
    monkeypatch.setattr(locations, "BUNDLED", Path("b").absolute())
    done = cli("rules", "verify")
    assert (done.code, f"{file}: changed" in done.out) == (1, True)
    assert f"locking: {file}" in cli("evaluate", EXAMPLES / "gateway.yaml").words


def test_a_lock_above_the_package_is_not_ours(cli, checkouts, monkeypatch):
    checkouts(kept=f"{FEWEST} amateur-bands us")
    cli("rules", "lock", "b")
    Path("rules.lock").write_text("another program's")
    monkeypatch.setattr(locations, "BUNDLED", Path("b").absolute())
    assert cli("evaluate", EXAMPLES / "gateway.yaml", "--strict").code == 0


def test_an_edit_behind_a_link_is_a_mismatch(cli, atlantis):
    Path("mine").mkdir()
    Path("mine/atlantis.yaml").symlink_to(atlantis)
    cli("rules", "lock", "mine")
    edit(atlantis, "ceiling: 400", "ceiling: 4000")
    options = ("--ruleset", "atlantis", "--tier", "divers", "--rules", "mine")
    assert "lock-mismatch" in cli("evaluate", EXAMPLES / "gateway.yaml", *options).out


def test_a_file_that_fails_its_examples_is_a_caution(cli):
    cli("rules", "new", "mine@1", "--from", "fcc-mpe", "-o", "my")
    options = (EXAMPLES / "gateway.yaml", "--ruleset", "mine", "--rules", "my", "--strict")
    assert cli("evaluate", *options).code == 0
    edit(Path("my/mine/1.yaml"), "s_limit: 0.2,", "s_limit: 2.0,")
    done = cli("evaluate", *options, "--format", "json", "--record", "r.json")
    assert (done.code, "example-fails" in done.out) == (3, True)
    assert (done.json["verdict"], done.json["strict_verdict"]) == ("pass", "inconclusive")
    assert "REPRODUCED: inconclusive under --strict" in cli("replay", "r.json").out


def test_a_broken_file_of_ones_own_stops_no_replay(cli, monkeypatch):
    cli("evaluate", EXAMPLES / "gateway.yaml", "--record", "r.json")
    Path("my").mkdir()
    Path("my/bad.yaml").write_text("id: [")
    monkeypatch.setenv("RFCOMPLY_RULES", "my")
    done = cli("replay", "r.json")
    assert (done.code, "bad.yaml" in done.err) == (0, True)


@pytest.mark.parametrize("gap", ["\t", "\xa0"])
def test_a_file_that_loads_can_be_copied(cli, atlantis, gap):
    edit(atlantis, "title: ", f"title:{gap}é ")
    assert (
        cli(
            "rules", "new", "b@2", "--from", "atlantis", "--rules", atlantis.parent, "-o", "my"
        ).code
        == 0
    )
    assert cli("rules", "check", "my").code == 0


@pytest.mark.parametrize("name", ["a\x7fb", "a\x85b\u2028c", "\ufffe", "x: \xa0y", "📡"])
@pytest.mark.parametrize("separators", [(",", ":"), ("\t,\r", "\n:\n")])
def test_any_valid_json_is_read(cli, name, separators):
    content = {"name": name, "transmitters": [tx("2 GHz", "1 mW", "1 m")]}
    Path("d.json").write_text(
        json.dumps(content, ensure_ascii=False, separators=separators), "utf-8"
    )
    done = cli("evaluate", "d.json", "--format", "json")
    assert (done.code, done.json["device"].split()) == (0, name.split())


class PanicException(BaseException):
    pass


@pytest.mark.parametrize("fault", [PanicException, ImportError, EOFError, MemoryError])
def test_every_fault_of_our_own_exits_2(cli, monkeypatch, fault):
    def crash(*_):
        raise fault

    monkeypatch.delenv("RFCOMPLY_DEBUG")
    monkeypatch.setattr("rfcomply.cli.evaluate.evaluate_file", crash)
    assert cli("evaluate", "d.yaml").code == 2


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1", "1 - 0.99 * exp(-(f - 406)**2)"),
        ("1", "1 - 0.99 / (1 + 1e14 * (f - 406)**2)"),
        ("1 + sqrt(tilt**2) / 10", "1 + tilt / 10"),
        ("1 if R < 60 or R > 70 else 1", "1 if R < 60 or R > 70 else 0.01"),
    ],
)
def test_a_narrow_change_is_no_rewriting(cli, old, new):
    for name, formula in (("old", old), ("new", new)):
        save_rules(
            name,
            "MHz",
            "device_keys: {tilt: {min: -20, default: -9, meaning: m}},\n"
            f" definitions: {{limit: {{unit: mW/cm2, formula: '{formula}'}}}}",
        )
    assert cli("rules", "diff", "old.yaml", "new.yaml").code == 1
    assert (
        cli("rules", "impact", "old.yaml", "new.yaml", save(tx("406 MHz", "1 W", "20 cm"))).code
        == 1
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("4 if body_part == 'head-body' else 4", "4 if body_part == 'head-body' else 400"),
        ("4 + 0 * R", "4"),
    ],
)
def test_a_row_of_one_frequency_is_compared_by_its_formula(cli, old, new):
    rows = '{{f: 1 to under 2, limit: 4}}, {{f: 2, limit: "{}"}}'
    assert diff_of_rows(cli, rows.format(old), rows.format(new)).code == 1


def test_a_row_split_in_two_is_no_difference(cli):
    split = "{f: 1 to 2, limit: 4}, {f: 2 to 3, limit: 4}"
    assert diff_of_rows(cli, "{f: 1 to 3, limit: 4}", split).code == 0


def test_an_edge_that_moves_is_told_beside_a_rewritten_row(cli):
    old = "{f: 1 to 2, limit: 4}, {f: above 2 to 3, limit: 40}"
    new = '{f: 1 to under 2, limit: "min(4, 9*f)"}, {f: 2 to 3, limit: 40}'
    assert all(words in diff_of_rows(cli, old, new).words for words in ("at 2000 MHz", "900%"))


def diff_of_rows(cli, old, new):
    for name, rows in (("old", old), ("new", new)):
        table = f"id: t, cite: c, by: f, columns: {{limit: W/m2}}, rows: {{general: [{rows}]}}"
        save_rules(name, "GHz", f"tables: [{{{table}}}]")
    return cli("rules", "diff", "old.yaml", "new.yaml")


def save_rules(name, unit, sections):
    Path(f"{name}.yaml").write_text(
        "{format: 1, id: u, version: '1', revision: 1, title: t, cite: c, evidence: primary,\n"
        " effective: {from: 2000-01-01}, uses: [oet65@97-01], tiers: {general: all},\n"
        f" inputs: {{f: frequency in {unit}, R: distance in cm}},\n {sections}}}"
    )


def test_a_unit_that_changes_where_a_measurement_gives_way_is_a_difference(cli):
    for name, unit in (("old", "cm"), ("new", "mm")):
        ruleset = {
            "format": 1,
            "id": "lab",
            "version": "1",
            "revision": 1,
            "title": "t",
            "cite": "c",
            "evidence": "primary",
            "effective": {"from": "2000-01-01"},
            "tiers": {"general": "all"},
            "inputs": {"D": f"distance in {unit}", "S": "measured_sar in W/kg"},
            "routes": [
                {
                    "id": "m",
                    "kind": "measurement",
                    "title": "t",
                    "cite": "c",
                    "ratio": "S / 1.6",
                    "passes": "ratio <= 1",
                    "gives_way": "D > 5",
                }
            ],
        }
        Path(f"{name}.yaml").write_text(json.dumps(ruleset))
    run = cli("rules", "diff", "old.yaml", "new.yaml")
    assert run.code == 1
    assert "is not used if D > 5 (D: distance in cm) → D > 5 (D: distance in mm)" in run.words
