"""Each side of a comparison is loaded from its own files, and from no others."""

import shutil
from pathlib import Path

import pytest
from made_rules import TENTH_OF_THE_LIMIT

from support import EXAMPLES, save_device, tx

EXEMPTION = "fcc-exemption/2021.yaml"


@pytest.mark.parametrize("file", [EXEMPTION, "us/1.yaml", ""])
def test_each_side_uses_the_files_of_its_own_folder(cli, checkouts, file):
    checkouts(TENTH_OF_THE_LIMIT)
    sides = Path("a", file), Path("b", file)
    done = cli("rules", "diff", *sides)
    assert (done.code, "stricter by 90%" in done.words) == (1, True)
    # 10 W at 40 cm is 0.497 mW/cm2.
    done = cli("rules", "impact", *sides, save_device(tx("2450 MHz", "10 W", "40 cm")))
    assert (done.code, "pass → fail" in done.words) == (1, True)


@pytest.mark.parametrize("part", ["fcc-exemption", "us"])
def test_a_folder_that_uses_files_outside_itself_is_refused(cli, checkouts, part):
    checkouts(TENTH_OF_THE_LIMIT)
    done = cli("rules", "diff", Path("a", part), Path("b", part))
    assert (done.code, "files outside this folder" in done.err) == (2, True)


def test_two_equal_folders_differ_only_once_a_file_is_removed(cli, checkouts):
    checkouts()
    assert cli("rules", "diff", "a", "b").code == 0
    assert cli("rules", "impact", "a", "b", EXAMPLES / "gateway.yaml").code == 0
    assert "only with a folder" in cli("rules", "diff", "a", "fcc-mpe").err
    shutil.rmtree("b/fcc-kdb680106")
    assert "fcc-kdb680106@v04" in cli("rules", "diff", "a", "b").out


def test_no_other_folder_stands_in_for_a_broken_file(cli, checkouts):
    checkouts(("fcc-mpe/2020.yaml", "tiers:", "tiers: ["))
    done = cli("rules", "diff", f"a/{EXEMPTION}", f"b/{EXEMPTION}")
    assert (done.code, "2020.yaml" in done.err) == (2, True)
