"""An edited formula counts as rewritten only if it surely has the same values."""

import shutil
from pathlib import Path

import pytest
from made_rules import save_rules

from support import edit, save_device, tx


def test_a_rewritten_formula_is_reported_as_having_the_same_values(cli, my_copy):
    edit(my_copy, "900 / f**2", "(30 / f)**2")
    done = cli("rules", "diff", "fcc-mpe@2020", "mine")
    assert done.code == 0
    assert "900/f**2 → (30/f)**2, rewritten, with the same values" in done.words


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("5 if body_part != 'extremity' else 8", "5 if body_part != 'extremity' else 80", 1),
        ("5 * duty_cycle**0.5", "5 * duty_cycle**0.25", 1),
        ("5", "50 if 2400 <= f <= 2400.001 else 5", 1),
        ("'max(5, f / 1e9)'", "'max(5, f / 2e9)'", 1),
        ("5 if f < 2000 else 4", "5 if f <= 2000 else 4", 1),
        ("5 if f < 2000 else 4", "10 / 2 if 2000 > f else 4", 0),
        ("'2 * max(f, 9) / 4'", "'max(f, 3 * 3) * 2 / 4'", 1),
        ("'2 * max(f, 9) / 4'", "'max(f, 9) / 2'", 0),
    ],
)
def test_only_what_is_surely_the_same_is_no_difference(cli, my_copy, old, new, code):
    for name, cell in (("old.yaml", old), ("new.yaml", new)):
        edit(shutil.copy(my_copy, Path(name)), "s_limit: 5,", f"s_limit: {cell},")
    assert cli("rules", "diff", "old.yaml", "new.yaml").code == code


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1", "1 - 0.99 * exp(-(f - 406)**2)"),
        ("1", "1 - 0.99 / (1 + 1e14 * (f - 406)**2)"),
        ("1 + sqrt(tilt**2) / 10", "1 + tilt / 10"),
        ("1 if R < 60 or R > 70 else 1", "1 if R < 60 or R > 70 else 0.01"),
    ],
)
def test_a_narrow_change_is_not_taken_for_a_rewritten_formula(cli, old, new):
    for name, formula in (("old", old), ("new", new)):
        save_rules(
            name,
            "MHz",
            "device_keys: {tilt: {min: -20, default: -9, meaning: m}},\n"
            f" definitions: {{limit: {{unit: mW/cm2, formula: '{formula}'}}}}",
        )
    assert cli("rules", "diff", "old.yaml", "new.yaml").code == 1
    assert (
        cli(
            "rules", "impact", "old.yaml", "new.yaml", save_device(tx("406 MHz", "1 W", "20 cm"))
        ).code
        == 1
    )
