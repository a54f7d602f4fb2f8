"""The layers, and what the wheel holds."""

import ast
import re
import tomllib

import pytest

from support import ROOT, RULESETS

SOURCES = [path for folder in ("engine", "cli") for path in (ROOT / folder).rglob("*.py")]
READERS = [
    "devices",
    "tables",
    "batch",
    "loading",
    "documents",
    "rulesets.catalog",
    "rulesets.linking",
]
RENDERERS = ["render", "report"]
FORBIDDEN = {
    "engine": ["cli", "typer"],
    "engine/evaluation": [f"engine.{name}" for name in (*READERS, *RENDERERS, "audit", "review")],
    "engine/expressions": ["engine.rulesets", "engine.evaluation", "engine.devices"],
    "engine/render": ["engine.evaluation.rows", "engine.evaluation.search", "engine.evaluating"],
    "engine/report/formats": ["engine.evaluation", "engine.rulesets"],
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


@pytest.mark.parametrize(("folder", "forbidden"), FORBIDDEN.items(), ids=FORBIDDEN)
def test_layers(folder, forbidden):
    found = [(path.name, name) for path in (ROOT / folder).rglob("*.py") for name in imports(path)]
    assert found
    assert [
        item for item in found if f"{item[1]}.".startswith(tuple(f"{f}." for f in forbidden))
    ] == []


def test_no_tier_and_no_ruleset_is_named_in_python():
    names = {name for item in RULESETS for name in (item.id, *item.tiers)}
    pattern = re.compile(rf"\b({'|'.join(names)})\b")
    texts = [
        (path.name, node.value)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    assert [item for item in texts if pattern.search(item[1])] == []


def test_every_package_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {".".join(("rfcomply", *path.relative_to(ROOT).parts[:-1])) for path in SOURCES}
    assert set(listed) == folders | {"rfcomply.rules", "rfcomply.schemas"}
