"""A formula that is skipped for a missing input has the value that running it would give."""

import numpy as np
import pytest

from rfcomply.engine.base.fields import word_code
from rfcomply.engine.formulas.arrays import FALSE, NAN, TRUE
from rfcomply.engine.judging.absent_inputs import AbsentInputs
from rfcomply.engine.judging.scope import Scope
from rfcomply.engine.model.ruleset import Definition
from rfcomply.engine.rulebook.catalog import Catalog
from rfcomply.engine.rulebook.loading import load_all, load_ruleset

ROWS = 20


def random_column(key, random):
    if key.words:
        return random.choice([word_code(word) for word in key.words], ROWS).astype(float)
    return 10 ** random.uniform(-1, 4, ROWS)


@pytest.mark.parametrize("share_given", [0.1, 0.5, 0.9])
def test_a_skipped_formula_has_the_value_that_it_would_compute(share_given):
    random = np.random.default_rng(7)
    skipped = 0
    for ruleset in load_all(Catalog()):
        columns, given = {}, set()
        for name, key in ruleset.vocabulary.inputs.items():
            # A column of empty cells is not known to be absent, so its formulas are run.
            columns[name] = np.full(ROWS, np.nan)
            if random.random() < share_given:
                columns[name] = random_column(key, random)
                given.add(name)
        scope = Scope(ruleset, next(iter(ruleset.tiers), ""), columns)
        absent = AbsentInputs(ruleset, frozenset(given))
        expressions = list(ruleset.deciding_expressions())
        for node in ruleset.used_nodes.values():
            if isinstance(node, Definition):
                expressions.append(node.expression)
        for expression in expressions:
            constant = absent.of_expression(expression)
            if constant is not None:
                skipped += 1
                computed = scope.run(
                    expression, {"ratio": np.ones(ROWS), "passed": TRUE}, expression.tree
                )
                np.testing.assert_array_equal(computed, constant, err_msg=expression.text)
    assert skipped > 50


def test_the_formulas_of_a_dish_are_skipped_without_a_diameter():
    absent = AbsentInputs(load_ruleset("fcc-mpe"), frozenset({"frequency", "stated_power"}))
    assert absent.of_quantity("surface_density") is NAN
    assert absent.of_quantity("is_gain_assumed") is FALSE
    assert absent.of_quantity("near_field_edge") is None
