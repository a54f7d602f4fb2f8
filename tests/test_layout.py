"""The layers, and what the wheel holds."""

import ast
import re
import tomllib
from collections import Counter
from graphlib import TopologicalSorter

import pytest

from support import ROOT, RULESETS

SOURCES = [path for folder in ("engine", "cli", "web") for path in (ROOT / folder).rglob("*.py")]
LAYERS = [
    "base",
    "formulas",
    "model",
    "rulebook",
    "judging",
    "explaining",
    "reading",
    "jobs",
    "audit",
    "writing",
]
# Of the layers above it, those that a folder still has no business with.
UNNEEDED = {
    "judging": ["rulebook"],
    "explaining": ["rulebook"],
    "reading": ["judging", "explaining"],
    "writing": ["rulebook", "judging", "reading"],
}


def imports(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.removeprefix("rfcomply.") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = ".".join(filter(None, (*base, node.module)))
            names = (f"{module}.{alias.name}".lstrip(".") for alias in node.names)
            yield from (name.removeprefix("rfcomply.") for name in names)


def test_the_engine_is_its_layers_and_nothing_else():
    found = {path.relative_to(ROOT).parts[1] for path in (ROOT / "engine").rglob("*.py")}
    assert found == {*LAYERS, "__init__.py"}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    allowed = set(LAYERS[: LAYERS.index(layer) + 1]) - set(UNNEEDED.get(layer, ()))
    files = (ROOT / "engine" / layer).rglob("*.py")
    found = [(path.name, name.split(".")) for path in files for name in imports(path)]
    own = [
        (file, name)
        for file, name in found
        if name[0] in ("engine", "cli", "web", "typer", "flask")
    ]
    assert own
    assert [(f, name) for f, name in own if name[0] != "engine" or name[1] not in allowed] == []


def texts_naming(names, pattern):
    found = re.compile(pattern.format("|".join(names)))
    return [
        (path.name, node.value)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant)
        and isinstance(node.value, str)
        and found.search(node.value)
    ]


def test_no_tier_and_no_ruleset_is_named_in_python():
    names = {name for item in RULESETS for name in (item.id, *item.tiers)}
    assert texts_naming(names, r"\b({})\b") == []


def test_only_the_spelling_of_power_and_gain_names_a_declared_key():
    keys = [key for item in RULESETS for key in item.vocabulary.keys.values()]
    names = {name for key in keys for name in (key.name, key.input, *key.words)} - {"radio"}
    # The engine's own keys, and words that are also dimensions, values or plain English.
    names -= {
        "frequency",
        "distance",
        "power",
        "gain",
        "eirp",
        "erp",
        "mimo",
        "none",
        "report_number",
    }
    assert {file for file, _ in texts_naming(names, "^({})$")} == {"power_and_gain.py"}


def test_every_package_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {".".join(("rfcomply", *path.relative_to(ROOT).parts[:-1])) for path in SOURCES}
    assert set(listed) == folders | {"rfcomply.examples", "rfcomply.rules", "rfcomply.schemas"}


def test_no_two_classes_share_a_name():
    names = Counter()
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                names[node.name.lstrip("_")] += 1
    assert [name for name, count in names.items() if count > 1] == []


def test_no_module_imports_itself_through_others():
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in SOURCES}
    imported = {}
    for module, path in modules.items():
        imported[module] = set()
        for name in imports(path):
            parent = name.rpartition(".")[0]
            imported[module].update({name, parent} & modules.keys())
    assert len(list(TopologicalSorter(imported).static_order())) == len(modules)
