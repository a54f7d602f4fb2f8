"""Lists the versions of a ruleset, each with what it changed."""

from typing import Any, NamedTuple

from ...model.rulefile import id_in
from ...model.ruleset import Ruleset, ruleset_json
from ...rulebook.catalog import Catalog
from ...rulebook.loading import load_file
from .changes import Change
from .rulesets import diff


class Version(NamedTuple):
    """One version of a ruleset, with its changes from the version before it."""

    ruleset: Ruleset
    changes: list[Change] | None  # None for the first version
    superseded: list[str]  # its earlier revisions that can still be selected

    def to_dict(self) -> dict[str, Any]:
        root = self.ruleset.file.root
        return ruleset_json(self.ruleset) | {
            "cite": root.get("cite"),
            "effective": root.get("effective"),
            "summary": root.get("summary"),
            "revisions": root.get("revisions", {}),
            "superseded": self.superseded,
            "changes": [change.to_dict() for change in self.changes or ()],
        }


def history(catalog: Catalog, ruleset_id: str) -> list[Version]:
    """Return the versions of a ruleset, oldest first."""
    rulesets = [load_file(catalog, file) for file in catalog.versions(id_in(ruleset_id))]
    versions = []
    previous: Ruleset | None = None
    for ruleset in rulesets:
        changes = diff(previous, ruleset) if previous else None
        earlier_revisions = catalog.revisions(ruleset.file)[1:]
        versions.append(Version(ruleset, changes, [file.full_ref for file in earlier_revisions]))
        previous = ruleset
    return versions
