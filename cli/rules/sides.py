"""Loads the two sets of rules that `rules diff` and `rules impact` compare."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..output import print_note

if TYPE_CHECKING:
    from ...engine.audit.comparing.sides import Sides


def open_sides(old_ref: str, new_ref: str, as_of: str | None, rules: list[Path] | None) -> "Sides":
    """Load the old and the new rules, and tell the user if two names mean the same ruleset."""
    from ...engine.audit.comparing.sides import load_sides

    old, new = load_sides(old_ref, new_ref, as_of, rules or ())
    is_same_file = not old.folder and old.ruleset.file is new.ruleset.file
    if is_same_file and old.ruleset.sha256 == new.ruleset.sha256 and old_ref != new_ref:
        print_note(
            f"Both sides are {old.ruleset.ref}. To compare with another version, name it with @."
        )
    return old, new
