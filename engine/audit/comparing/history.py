"""The versions of a ruleset, each with what it changed."""

from typing import Any, NamedTuple

from ...model.rulefile import id_in
from ...model.ruleset import Ruleset, ruleset_json
from ...rulebook.catalog import Catalog
from ...rulebook.loading import load_file
from .changes import Change
from .rulesets import diff


class Version(NamedTuple):
    ruleset: Ruleset
    changes: list[Change] | None  # None for the first
    superseded: list[str]  # its earlier revisions that can still be selected

    def to_dict(self) -> dict[str, Any]:
        root = self.ruleset.file.root
        return ruleset_json(self.ruleset) | {
            **{key: root.get(key) for key in ("cite", "effective", "summary")},
            "revisions": root.get("revisions", {}),
            "superseded": self.superseded,
            "changes": [change.to_dict() for change in self.changes or ()],
        }


def history(catalog: Catalog, ruleset_id: str) -> list[Version]:
    rulesets = [load_file(catalog, file) for file in catalog.versions(id_in(ruleset_id))]
    return [
        Version(
            ruleset,
            diff(rulesets[index - 1], ruleset) if index else None,
            [file.full_ref for file in catalog.revisions(ruleset.file)[1:]],
        )
        for index, ruleset in enumerate(rulesets)
    ]
