"""Gathers what a lab checks before it approves a ruleset or a market."""

from datetime import date
from typing import NamedTuple

from ..base.arguments import as_date
from ..base.bands import BANDS
from ..base.documents import Map
from ..base.errors import InputError, Problem
from ..jobs.examples import Examples, WorkedCase
from ..model.rulefile import RuleFile
from ..model.ruleset import Ruleset
from ..rulebook import locations
from ..rulebook.approval_file import ApprovedHashes
from ..rulebook.approvals import content_of
from ..rulebook.catalog import Catalog
from ..rulebook.linking import among, base_keys, gather, link
from ..rulebook.loading import load_named, load_option


class ProofPart(NamedTuple):
    """A ruleset or a market. Each gets an approval of its own."""

    ruleset: Ruleset
    content: ApprovedHashes
    examples: dict[RuleFile, list[WorkedCase]]  # of the files that no earlier part has


class Proof(NamedTuple):
    name: str  # as it was asked for
    as_of: date
    parts: list[ProofPart]  # first the one that was named, then the rulesets that it tries
    not_in_force: list[str]  # rulesets that the market names, and does not try on that day
    keys: RuleFile
    bands: Map

    @property
    def subject(self) -> Ruleset:
        return self.parts[0].ruleset

    @property
    def sha256(self) -> str:
        """The content hash. A market's covers the rulesets that it tries."""
        return self.parts[0].content.sha256

    @property
    def cases(self) -> list[WorkedCase]:
        found = []
        for part in self.parts:
            for cases in part.examples.values():
                found += cases
        return found

    @property
    def failures(self) -> list[WorkedCase]:
        return [case for case in self.cases if not case.agrees]


def gather_proof(catalog: Catalog, name: str, as_of: date | str | None = None) -> Proof:
    day = date.today() if as_of is None else as_date(as_of)
    subject = load_named(catalog, name, day)
    if subject.file.is_library:
        remedy = "name a ruleset or a market that uses it, from 'rfcomply rules list'"
        raise InputError(
            Problem(f"{subject.ref} is a library, so it cannot evaluate a device", remedy)
        )
    rulesets, not_in_force = {subject.sha256: subject}, []
    for option in subject.options:
        if tried := load_option(catalog, option.ruleset, day):
            rulesets.setdefault(tried.sha256, tried)
        else:
            not_in_force.append(option.ruleset)
    parts = []
    done: set[str] = set()
    for ruleset in rulesets.values():
        parts.append(
            ProofPart(ruleset, content_of(catalog, ruleset, day), _examples(ruleset, done))
        )
    bands = locations.data_files(locations.BUNDLED)[BANDS]
    return Proof(name, day, parts, not_in_force, base_keys().file, bands)


def _examples(ruleset: Ruleset, done: set[str]) -> dict[RuleFile, list[WorkedCase]]:
    """Run each file's examples with what that file uses here, unless its hash is in `done`."""
    find = among({file.ref: file for file in ruleset.files})
    examples = {}
    for file in reversed(ruleset.files):
        if "examples" not in file.root:
            continue
        linked = link(gather(file, find))
        if linked.sha256 not in done:
            done.add(linked.sha256)
            examples[file] = list(Examples(linked).worked_cases())
    return examples
