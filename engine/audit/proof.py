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
    """One ruleset or market in a proof. Each is approved separately."""

    ruleset: Ruleset
    content: ApprovedHashes
    examples: dict[RuleFile, list[WorkedCase]]  # of the files that no earlier part has


class Proof(NamedTuple):
    """The content of the document that a lab checks against the official text."""

    name: str  # as it was asked for
    as_of: date
    parts: list[ProofPart]  # first the one that was named, then the rulesets that it tries
    not_in_force: list[str]  # rulesets that the market names, and does not try on that day
    keys: RuleFile
    bands: Map

    @property
    def subject(self) -> Ruleset:
        """Return the ruleset or the market that was named."""
        return self.parts[0].ruleset

    @property
    def sha256(self) -> str:
        """Return the content hash. A market's covers the rulesets that it tries."""
        return self.parts[0].content.sha256

    @property
    def cases(self) -> list[WorkedCase]:
        """Return the worked examples of all the parts."""
        cases = []
        for part in self.parts:
            for file_cases in part.examples.values():
                cases += file_cases
        return cases

    @property
    def failures(self) -> list[WorkedCase]:
        """Return the examples whose expected results the rules do not give."""
        return [case for case in self.cases if not case.agrees]


def gather_proof(catalog: Catalog, name: str, as_of: date | str | None = None) -> Proof:
    """Load the named rules as of a day, with all that a market tries, and run their examples."""
    day = date.today() if as_of is None else as_date(as_of)
    subject = load_named(catalog, name, day)
    if subject.file.is_library:
        message = f"{subject.ref} is a library, so it cannot evaluate a device"
        remedy = "name a ruleset or a market that uses it, from 'rfcomply rules list'"
        raise InputError(Problem(message, remedy))
    rulesets = {subject.sha256: subject}
    not_in_force = []
    for option in subject.options:
        if ruleset := load_option(catalog, option.ruleset, day):
            rulesets.setdefault(ruleset.sha256, ruleset)
        else:
            not_in_force.append(option.ruleset)
    parts = []
    seen_hashes: set[str] = set()
    for ruleset in rulesets.values():
        content = content_of(catalog, ruleset, day)
        parts.append(ProofPart(ruleset, content, _run_examples(ruleset, seen_hashes)))
    bands = locations.data_files(locations.BUNDLED)[BANDS]
    return Proof(name, day, parts, not_in_force, base_keys().file, bands)


def _run_examples(ruleset: Ruleset, seen_hashes: set[str]) -> dict[RuleFile, list[WorkedCase]]:
    """Run the examples of each file in a ruleset, with the files that it uses there.

    A file whose hash is in `seen_hashes` is left out, and the other hashes are added to that set.
    """
    find_file = among({file.ref: file for file in ruleset.files})
    examples = {}
    for file in reversed(ruleset.files):
        if "examples" not in file.root:
            continue
        file_ruleset = link(gather(file, find_file))
        if file_ruleset.sha256 not in seen_hashes:
            seen_hashes.add(file_ruleset.sha256)
            examples[file] = list(Examples(file_ruleset).worked_cases())
    return examples
