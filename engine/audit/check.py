"""Finds the editing errors in rule files, for `rules check`."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ..base.documents import Map, Text
from ..base.errors import InputError, Place, Problem, each
from ..base.files import file_error
from ..jobs.examples import Examples, Reached
from ..judging.routes import try_routes
from ..judging.scope import Scope
from ..judging.verdicts import within
from ..model.limits import LimitGrid, LimitTable
from ..model.rulefile import RuleFile
from ..model.ruleset import LimitColumn, Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.dates import effective_of
from ..rulebook.loading import load_option, superseded
from ..rulebook.locations import Folders, rule_paths
from ..rulebook.pinning import link_pinned
from .samples import sample_columns
from .table_checks import TableCheck, grid_problems

_WARNING_CODES = ("unused-name", "unreached-row", "unreached-route", "superseded")
_SAMPLE_ROWS = 2000
_ROUNDING_TOLERANCE = 1e-9

_TableAndTier = tuple[LimitTable, str]


class CheckReport(NamedTuple):
    """How many files were checked, and the errors and warnings in them."""

    files: int
    findings: list[Problem]

    @property
    def errors(self) -> list[Problem]:
        return [finding for finding in self.findings if severity(finding) == "error"]


def severity(finding: Problem) -> str:
    return "warning" if finding.code in _WARNING_CODES else "error"


def finding_json(finding: Problem) -> dict[str, str | int]:
    place = finding.place or Place("")
    return {
        "code": finding.code,
        "severity": severity(finding),
        "file": place.file,
        "line": place.line,
        "column": place.column,
        "message": finding.message,
        "remedy": finding.remedy,
    }


def check_paths(paths: Sequence[Path], folders: Folders = ()) -> CheckReport:
    """Check some rule files and folders. With no paths, check the bundled rules and the user's."""
    findings: list[Problem] = []
    catalog = Catalog(folders, findings)
    files = _adopt_files(catalog, paths, findings) if paths else catalog.files()
    if not files and not findings:
        raise file_error(paths[0], "no rule file here", "give a rule file or a folder of them")
    # A file that is checked alone may use those beside it.
    for folder in {path.parent for path in paths if path.is_file()}:
        catalog.adopt_readable(folder)
    for file in files:
        try:
            for problem in _file_problems(catalog, file):
                findings.append(problem)
        except InputError as error:
            findings += error.problems
    # An InputError sorts its problems by place, and drops repeats.
    return CheckReport(len(files), InputError(*findings).problems)


def _adopt_files(
    catalog: Catalog, paths: Sequence[Path], findings: list[Problem]
) -> list[RuleFile]:
    """Add the rule files at these paths to the catalog, and return each readable one once."""
    file_paths = []
    for path in paths:
        file_paths += rule_paths(path) if path.is_dir() else [path]
    files = []
    for path in file_paths:
        file = catalog.adopt(path, findings)
        if file and file not in files:
            files.append(file)
    return files


def _file_problems(catalog: Catalog, file: RuleFile) -> Iterator[Problem]:
    """Yield the problems of one file. Raise if it, or a ruleset that it tries, does not load."""
    ruleset, obstacle = link_pinned(catalog, file)
    if catalog.newest(file) is not file:
        return  # it can no longer be edited, so it need only load
    yield from ruleset_problems(ruleset)
    each(lambda option: load_option(catalog, option.ruleset, date.max), ruleset.options)
    yield from _date_problems(file, catalog.versions(file.id))
    if caution := superseded(catalog, ruleset.files, obstacle):
        remedy = "to use the newer revision, see 'rfcomply rules revise --help'"
        yield Problem(caution.message, remedy, file.root.key_place("uses"), caution.id)


def ruleset_problems(ruleset: Ruleset) -> Iterator[Problem]:
    """Yield the problems in the ruleset's file, the quickest checks first.

    The files that it uses are checked separately.
    """
    tables = _tables_in_file(ruleset)
    for table, tier in tables:
        yield from TableCheck(ruleset, table, tier).problems()
    for node in ruleset.nodes.values():
        if isinstance(node, LimitGrid) and _is_in_file(node.place, ruleset):
            yield from grid_problems(node)
    yield from _missing_citations(ruleset.file.root)
    if problem := missing_revision_reason(ruleset.file):
        yield problem
    for name in _unused_names(ruleset):
        yield Problem(f"'{name}' is never used", "use it or remove it", name.place, "unused-name")
    examples = Examples(ruleset)
    yield from examples.problems()
    yield from _contradictions(ruleset)
    yield from _unreached_rows(ruleset, tables, examples.reached)
    yield from _unreached_routes(ruleset, examples.reached)


def _is_in_file(place: Place, ruleset: Ruleset) -> bool:
    """Tell whether a place is in the ruleset's file, and not in one that it uses."""
    return place.file == ruleset.file.document.name


def _tables_in_file(ruleset: Ruleset) -> list[_TableAndTier]:
    tables = []
    for node in ruleset.nodes.values():
        if not isinstance(node, LimitColumn):
            continue
        for tier, table in node.tables.items():
            if _is_in_file(table.place, ruleset) and (table, tier) not in tables:
                tables.append((table, tier))
    return tables


def _missing_citations(root: Map) -> Iterator[Problem]:
    entries = list(root.get("grids", {}).values())
    for section in ("tables", "routes", "simultaneous", "cautions"):
        entries += root.get(section, [])
    for entry in entries:
        if isinstance(entry, Map) and not entry.get("cite", "").strip() and "extends" not in entry:
            message = f"{entry.get('id', 'this table')} has no citation"
            yield Problem(message, "add 'cite:' with its clause", entry.place, "missing-citation")


def missing_revision_reason(file: RuleFile) -> Problem | None:
    """Return a problem for the first revision after 1 that does not say why it was made."""
    revision = file.root["revision"]
    reasons = file.root.get("revisions", {})
    for number in range(2, int(revision) + 1):
        if not reasons.get(str(number), "").strip():
            message = f"revision {number} does not say why"
            remedy = f"add 'revisions: {{{number}: what was corrected}}'"
            return Problem(message, remedy, revision.place, "revision-reason")
    return None


def _unused_names(ruleset: Ruleset) -> list[Text]:
    """Return the inputs, quantities, device keys and tiers that the file declares in vain."""
    file = ruleset.file
    names = [name for name in file.root.get("inputs", {}) if name in ruleset.unused_inputs]
    if not file.is_library:
        names += [name for name, _ in file.declarations() if name not in ruleset.used_nodes]
        for name in file.root.get("device_keys", {}):
            key = ruleset.vocabulary.keys[name]
            if key.is_typed and key.input not in ruleset.used_nodes:
                names.append(name)
    tiers_with_rows: set[str] = set()
    for table in ruleset.tables:
        tiers_with_rows.update(table.rows)
    if tiers_with_rows:
        names += [tier for tier in file.root.get("tiers", {}) if tier not in tiers_with_rows]
    return names


def _contradictions(ruleset: Ruleset) -> Iterator[Problem]:
    """Find the routes that pass a value which is over the limit that they show beside it."""
    columns = sample_columns([ruleset], _SAMPLE_ROWS)
    for tier in ruleset.tiers:
        scope = Scope(ruleset, tier, columns)
        trials, _ = try_routes(scope)
        for trial in trials:
            route = trial.route
            if not route.compares:
                continue
            value_name, limit_name = route.compares
            value_binding = ruleset.binding_of(route, value_name)
            limit_binding = ruleset.binding_of(route, limit_name)
            value = scope.read(value_binding)
            limit = scope.read(limit_binding._replace(unit=value_binding.unit))
            # A route may openly pass a ratio above 1.
            allowed_excess = max(route.bound, 1) - 1 + _ROUNDING_TOLERANCE
            is_over = value > limit + abs(limit) * allowed_excess
            passes = trial.attempt.applies & within(route, trial.attempt.ratio)
            if (passes & is_over).any():
                message = f"{route.id} passes although {value_name} is over {limit_name}"
                remedy = "check its ratio, and 'compares'"
                yield Problem(message, remedy, route.place, "contradiction")


def _unreached_rows(
    ruleset: Ruleset, tables: list[_TableAndTier], reached: set[Reached]
) -> Iterator[Problem]:
    """Find the rows of the file's tables and grids from which no example takes a value."""
    places: dict[Reached, Place] = {}
    for table, tier in tables:
        for table_row in table.rows[tier]:
            places[table_row] = table_row.place
    for grid in ruleset.grids:
        if _is_in_file(grid.place, ruleset):
            for index, place in enumerate(grid.row_places):
                places[grid.name, index] = place
    for row, place in places.items():
        if row not in reached:
            remedy = "add an example that expects a value from this row"
            yield Problem("no example reaches this row", remedy, place, "unreached-row")


def _unreached_routes(ruleset: Ruleset, reached: set[Reached]) -> Iterator[Problem]:
    """Find the routes that have their formulas in this file, and decide no example."""
    if ruleset.file.is_library:
        return
    root = ruleset.file.root
    places_with_formulas = set()
    for entry in (*root.get("routes", []), *root.get("simultaneous", [])):
        if isinstance(entry, Map) and ("ratio" in entry or "sums" in entry):
            places_with_formulas.add(entry.place)
    for route in (*ruleset.routes, *ruleset.group_routes):
        if route.place in places_with_formulas and route not in reached:
            remedy = "add an example that this method decides, with the expected ratio"
            yield Problem(f"no example reaches {route.id}", remedy, route.place, "unreached-route")


def _date_problems(file: RuleFile, versions: list[RuleFile]) -> Iterator[Problem]:
    """Find dates that run backwards, or that overlap those of another version."""
    dates = effective_of(file)
    if dates is None:
        return
    place = file.root.key_place("effective")
    if min(dates.until or date.max, dates.accepted_until or date.max) < dates.start:
        yield Problem(f"{file.ref} ends before it starts", "correct the dates", place, "date-clash")
    for other in versions:
        other_dates = effective_of(other)
        if other is file or other_dates is None:
            continue
        earlier, later = sorted((dates, other_dates), key=lambda period: period.start)
        if earlier.start == later.start or (earlier.until and earlier.until >= later.start):
            message = f"{file.ref} and {other.ref} are both in force on {later.start}"
            remedy = "correct the dates; a transition is written with accepted_until"
            yield Problem(message, remedy, place, "date-clash")
