"""The versions of a ruleset, each with what it changed."""

from typing import Any, NamedTuple

from ..model.result import ruleset_json
from ..model.ruleset import Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.linking import link
from .changes import Change
from .diff import diff


class Version(NamedTuple):
    ruleset: Ruleset
    changes: list[Change] | None  # None for the first

    def to_dict(self) -> dict[str, Any]:
        root = self.ruleset.file.root
        return ruleset_json(self.ruleset) | {
            **{key: root.get(key) for key in ("cite", "effective", "summary")},
            "revisions": root.get("revisions", {}),
            "changes": [change.to_dict() for change in self.changes or ()],
        }


def history(catalog: Catalog, ruleset_id: str) -> list[Version]:
    rulesets = [link(file, catalog.find) for file in catalog.versions(ruleset_id.partition("@")[0])]
    return [
        Version(ruleset, diff(rulesets[index - 1], ruleset) if index else None)
        for index, ruleset in enumerate(rulesets)
    ]
