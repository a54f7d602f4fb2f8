"""The templates of `init` describe the same device in every format."""

import pytest
from made_tables import mpe_ratios


@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.xlsx"])
def test_every_template_is_the_same_device(cli, name):
    for path in (name, "t.yaml"):
        cli("init", path)
    assert mpe_ratios(name) == pytest.approx(mpe_ratios("t.yaml"))
