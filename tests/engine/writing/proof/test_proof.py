"""The validation record shows all that a lab approves."""

import ast
import re
from datetime import date
from pathlib import Path

import docx
import pypdfium2
import pytest

from rfcomply.engine.audit.proof import gather_proof
from rfcomply.engine.rulebook.catalog import Catalog
from rfcomply.engine.writing.exhibit.document import DocumentTable, Equation, Math, Paragraph
from rfcomply.engine.writing.proof.building import build_proof
from rfcomply.engine.writing.proof.expressions import condition, running
from support import BUNDLED, case, edit

_SHAPES = {"fraction": "{{{}}}/{{{}}}", "power": "{}^{{{}}}", "index": "{}_{}", "brackets": "({})"}


def plain(part):
    if isinstance(part, str):
        return part
    if not isinstance(part, Math):
        return "".join(map(plain, part))
    if part.kind in _SHAPES:
        return _SHAPES[part.kind].format(*map(plain, part.parts))
    return part.text or plain(part.parts)


def lines_of(name, rules=()):
    proof = gather_proof(Catalog(rules), name)
    lines = []
    for block in build_proof(proof, date(2024, 6, 30), "a4").blocks:
        if isinstance(block, DocumentTable):
            lines += [" | ".join(row) for row in (block.headings, *block.rows)]
        elif isinstance(block, Equation):
            lines.append(plain(block.math))
        elif isinstance(block, Paragraph):
            lines.append(plain(block.parts))
    return proof, lines


def test_the_fcc_table_is_shown_as_the_regulation_prints_it():
    _, lines = lines_of("fcc-mpe@2020")
    assert "1.34 to 30 * | 824 / f | 2.19 / f | 180 / f² | 30 | ☐" in lines
    assert "300 to 1500 | - | - | f / 300 | 6 | ☐" in lines
    assert any("Clause: 47 CFR 1.1310(e)(1), Table 1. Evidence: primary." in line for line in lines)
    assert "frequency: 900 MHz | E limit: none" in "\n".join(lines)


def test_a_formula_a_condition_and_an_example_are_written_out(atlantis):
    """1000 / (2 pi) is 159.155 uW/cm2 at 1 ft, and that over 400 is 0.397887."""
    _, lines = lines_of("atlantis", atlantis.parent)
    assert "flux={1000W}/{2πr^{2}}" in lines
    assert "Given if r < 3 ft." in lines
    assert "frequency: 2 GHz; EIRP: 1 W; distance: 1 ft | ratio: 0.3979 | 0.397887 | yes" in lines


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("a or b and not c", "‘a’ or [‘b’ and not ‘c’]"),
        ("not (given(x) and y == 'wet')", "not [x has a value and y is “wet”]"),
        ("x / (y * z) < 1 / (2 / y)", "x / (yz)<1 / (2 / y)"),
    ],
)
def test_conditions_keep_their_grouping(source, text):
    assert plain(condition(ast.parse(source, mode="eval").body)) == text


def test_a_choice_inside_a_formula_keeps_its_brackets():
    tree = ast.parse("x - (y - (1 if a else highest(y, 2)))", mode="eval").body
    assert plain(running(tree)) == "x − (y − (1 if ‘a’, otherwise highest known(y, 2)))"


@pytest.mark.parametrize(
    "ref",
    [
        case(item.ref, is_quick=item.id in ("us", "ca", "eu"), name=item.ref)
        for item in BUNDLED
        if not item.file.is_library
    ],
)
def test_nothing_that_decides_is_left_out(ref):
    proof, lines = lines_of(ref)
    text = " ".join("\n".join(lines).split())
    numbers = set(map(float, re.findall(r"\d+(?:\.\d+)?(?:e[-+]?\d+)?", text)))
    assert proof.failures == []
    for ruleset, _, _ in proof.parts:
        assert ruleset.sha256 in text
        for rule in (*ruleset.cautions, *ruleset.owed):
            assert " ".join(rule.message.split()) in text
        expressions = list(ruleset.deciding_expressions())
        for node in ruleset.used_nodes.values():
            expressions += [node.expression] if hasattr(node, "expression") else []
        for grid in ruleset.grids:
            assert {value for row in grid.figures for value in row} <= numbers
        for expression in expressions:
            constants = (n.value for n in ast.walk(expression.tree) if isinstance(n, ast.Constant))
            assert {c for c in constants if not isinstance(c, str)} <= numbers, expression.text
    items = re.findall(r"☐ (\d+\.\d+) ", "\n".join(line for line in lines if line.startswith("☐")))
    assert len(items) == len(set(items))
    assert set(re.findall(r"[(; ]see (\d+\.\d+)[,)]", text)) <= set(items)


def text_of(path):
    if path.suffix == ".pdf":
        pages = pypdfium2.PdfDocument(path)
        return "".join(page.get_textpage().get_text_range() for page in pages)
    if path.suffix == ".docx":
        return "\n".join(paragraph.text for paragraph in docx.Document(path).paragraphs)
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", [".pdf", ".docx", ".html", ".md"])
def test_each_format_keeps_text_as_text_and_gives_the_hash_to_approve(cli, atlantis, suffix):
    edit(atlantis, "Mind the tide.", '"<b>Mind</b> #tide $x$"')
    path = Path(f"proof{suffix}")
    assert cli("rules", "proof", "atlantis", "--rules", "atlantis", "-o", path).code == 0
    text = text_of(path)
    assert ("<b>Mind</b> #tide $x$" in text) == (suffix in (".pdf", ".docx"))
    digits = re.search(r"Content hash: ([0-9a-f]{64})", text)[1]
    approve = ("rules", "approve", "atlantis", "--by", "Quality manager", "--rules", "atlantis")
    assert cli(*approve, "--hash", digits[:16]).code == 0
    edit(atlantis, "r < 3", "r < 2")
    assert cli(*approve, "--hash", digits).code == 2


def test_a_failing_example_is_shown_and_exits_1(cli, atlantis):
    edit(atlantis, "ceiling: 50 * F", "ceiling: 60 * F")
    assert cli("rules", "proof", "atlantis", "--rules", "atlantis", "-o", "p.md").code == 1
    assert "These rules cannot be approved" in text_of(Path("p.md"))
    assert (
        "frequency: 2 GHz | limit: 100 µW/cm² | 120 µW/cm² | NO"
        in lines_of("atlantis", "atlantis")[1]
    )
