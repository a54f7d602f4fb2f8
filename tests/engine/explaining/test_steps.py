"""Each step of a calculation has its formula, its numbers and its source."""

from rfcomply.engine import evaluate, load_device
from support import XKB


def test_the_working_names_the_line_of_the_rule():
    (tried,) = evaluate(load_device(XKB), explain=True).evaluations[0].transmitters[1].tried
    step = next(step for step in tried.steps if step.name == "s_limit")
    assert (step.formula, step.numbers) == ("180 / f**2", "180 / 13.56**2")
    assert "1.34 to 30" in step.place.source
    assert step.cite == "47 CFR 1.1310(e)(1), Table 1"
