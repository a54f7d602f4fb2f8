"""An edit to a bundled rule file that changes a result is always reported."""

import random
from collections import Counter

import mutations
import pytest

from support import case


@pytest.mark.parametrize(
    ("files", "changes", "least_reported"),
    [
        case(6, 4, 2, is_quick=True, name="some files"),
        case(len(mutations.BUNDLED), 3, 20, is_quick=False, name="every file"),
    ],
)
def test_no_random_edit_that_changes_a_result_is_missed(files, changes, least_reported):
    chance, tally = random.Random(14), Counter()
    for ruleset in chance.sample(mutations.BUNDLED, files):
        for path, text in chance.sample(list(mutations.leaves(ruleset.file.root)), changes):
            found = mutations.outcome(ruleset, path, text, chance)
            assert found != "MISSED", (ruleset.ref, path)
            tally[found] += 1
    assert tally["reported"] > least_reported
