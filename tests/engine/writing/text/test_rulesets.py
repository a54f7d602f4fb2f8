"""The description of every bundled ruleset fits the terminal."""

import pytest

from support import BUNDLED


@pytest.mark.parametrize("item", BUNDLED, ids=str)
def test_every_ruleset_shows_within_80_columns(cli, item):
    done = cli("rules", "show", item.ref)
    assert (done.code, max(map(len, done.out.splitlines())) <= 80) == (0, True)
