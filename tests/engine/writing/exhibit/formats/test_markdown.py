"""A Markdown exhibit has its formulas in TeX, and its plots in files beside it."""

import ast
import re

import pytest

from rfcomply.engine.writing.exhibit.formats import markdown
from rfcomply.engine.writing.exhibit.typesetting import equation
from support import EXAMPLES


def test_markdown_has_its_plots_beside_it(exhibit, tmp_path):
    text = exhibit(EXAMPLES / "vhf-mobile.yaml", "md", code=1).read_text(encoding="utf-8")
    (name,) = re.findall(r"!\[.*\]\((.*)\)", text)
    assert (tmp_path / name).stat().st_size > 1000


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        ("a - (b - c)", r"a - \left(b - c\right)"),
        ("(a + b) * c", r"\left(a + b\right) c"),
        ("(a / b)**-x", r"{\left(\frac{a}{b}\right)}^{- x}"),
        ("(-a)**2 / sqrt(pi)", r"\frac{{\left(- a\right)}^{2}}{\sqrt{\pi}}"),
    ],
)
def test_typesetting_keeps_a_formulas_meaning(formula, tex):
    assert markdown._tex(equation("y", ast.parse(formula, mode="eval").body)) == f"y = {tex}"
