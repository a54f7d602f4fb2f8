"""`rules show` and `rules diff` draw a picture with `--plot`."""

import pytest
from PIL import Image


@pytest.mark.parametrize("command", [["show", "ised-exemption"], ["diff", "fcc-mpe", "icnirp"]])
def test_show_and_diff_draw_a_plot_and_refuse_an_unknown_format(cli, tmp_path, command):
    assert cli("rules", *command, "--plot", "p.png").code in (0, 1)
    with Image.open(tmp_path / "p.png") as picture:
        assert picture.convert("L").getextrema() == (0, 255)
    assert cli("rules", *command, "--plot", "p.gif").code == 2
