"""Everything that `rules check` looks for."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ..base.documents import Map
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

WARNINGS = ("unused-name", "unreached-row", "unreached-route", "superseded")
_SAMPLE_ROWS = 2000


class CheckReport(NamedTuple):
    files: int
    findings: list[Problem]

    @property
    def errors(self) -> list[Problem]:
        return [finding for finding in self.findings if severity(finding) == "error"]


def severity(finding: Problem) -> str:
    return "warning" if finding.code in WARNINGS else "error"


def finding_json(finding: Problem) -> dict[str, str | int]:
    file, line, column = (finding.place or Place(""))[:3]
    where: dict[str, str | int] = {"file": file, "line": line, "column": column}
    about = {"message": finding.message, "remedy": finding.remedy}
    return {"code": finding.code, "severity": severity(finding), **where, **about}


def check_paths(paths: Sequence[Path], folders: Folders = ()) -> CheckReport:
    """With no paths: the bundled rules and the user's own."""
    findings: list[Problem] = []
    catalog = Catalog(folders, findings)
    wanted = [found for path in paths for found in (rule_paths(path) if path.is_dir() else [path])]
    files = [catalog.adopt(path, findings) for path in wanted] if paths else catalog.files()
    checked = list(dict.fromkeys(filter(None, files)))
    if not checked and not findings:
        raise file_error(paths[0], "no rule file here", "give a rule file or a folder of them")
    # A file checked alone may use those beside it.
    for folder in {path.parent for path in paths if path.is_file()}:
        catalog.adopt_readable(folder)
    for file in checked:
        try:
            ruleset, obstacle = link_pinned(catalog, file)
            if catalog.newest(file) is not file:
                continue  # it can no longer be edited, so it need only load
            findings += ruleset_problems(ruleset)
            each(lambda option: load_option(catalog, option.ruleset, date.max), ruleset.options)
            findings += _date_problems(file, catalog.versions(file.id))
            if caution := superseded(catalog, ruleset.files, obstacle):
                remedy = "to use the newer revision, see 'rfcomply rules revise --help'"
                findings.append(
                    Problem(caution.message, remedy, file.root.key_place("uses"), caution.id)
                )
        except InputError as error:
            findings += error.problems
    return CheckReport(len(checked), InputError(*findings).problems)


def ruleset_problems(ruleset: Ruleset) -> Iterator[Problem]:
    """In the ruleset's own file, cheapest first. What it uses is checked as a file of its own."""
    name = ruleset.file.document.name
    columns = (node for node in ruleset.nodes.values() if isinstance(node, LimitColumn))
    tables = {
        (t, tier): None for c in columns for tier, t in c.tables.items() if t.place.file == name
    }
    for table, tier in tables:
        yield from TableCheck(ruleset, table, tier).problems()
    for node in ruleset.nodes.values():
        if isinstance(node, LimitGrid) and node.place.file == name:
            yield from grid_problems(node)
    yield from _missing_citations(ruleset.file.root)
    if problem := missing_reason(ruleset.file):
        yield problem
    yield from _unused_names(ruleset)
    examples = Examples(ruleset)
    yield from examples.problems()
    yield from _contradictions(ruleset)
    yield from _unreached(ruleset, tables, examples.reached)


def _missing_citations(root: Map) -> Iterator[Problem]:
    lists = (root.get(section, []) for section in ("tables", "routes", "simultaneous", "cautions"))
    for entry in (
        *root.get("grids", {}).values(),
        *(entry for listed in lists for entry in listed),
    ):
        if isinstance(entry, Map) and not entry.get("cite", "").strip() and "extends" not in entry:
            message = f"{entry.get('id', 'this table')} has no citation"
            yield Problem(message, "add 'cite:' with its clause", entry.place, "missing-citation")


def missing_reason(file: RuleFile) -> Problem | None:
    revision, reasons = file.root["revision"], file.root.get("revisions", {})
    for number in range(2, int(revision) + 1):
        if not reasons.get(str(number), "").strip():
            remedy = f"add 'revisions: {{{number}: what was corrected}}'"
            return Problem(
                f"revision {number} does not say why", remedy, revision.place, "revision-reason"
            )
    return None


def _contradictions(ruleset: Ruleset) -> Iterator[Problem]:
    """A route must not pass a value over the limit that it shows beside it."""
    columns = sample_columns([ruleset], _SAMPLE_ROWS)
    for tier in ruleset.tiers:
        scope = Scope(ruleset, tier, columns)
        for trial in (trial for trial in try_routes(scope)[0] if trial.route.compares):
            route, attempt = trial.route, trial.attempt
            bindings = [ruleset.binding_of(route, name) for name in route.compares]
            value, limit = (
                scope.read(binding._replace(unit=bindings[0].unit)) for binding in bindings
            )
            is_over = value > limit + abs(limit) * (max(route.bound, 1) - 1 + 1e-9)
            if (attempt.applies & within(route, attempt.ratio) & is_over).any():
                message = f"{route.id} passes although {' is over '.join(route.compares)}"
                yield Problem(
                    message, "check its ratio, and 'compares'", route.place, "contradiction"
                )


def _unreached(
    ruleset: Ruleset, tables: Iterable[tuple[LimitTable, str]], reached: set[Reached]
) -> Iterator[Problem]:
    root, name = ruleset.file.root, ruleset.file.document.name
    rows: dict[Reached, Place] = {
        row: row.place for table, tier in tables for row in table.rows[tier]
    }
    for grid in (grid for grid in ruleset.grids if grid.place.file == name):
        rows |= {(grid.name, index): place for index, place in enumerate(grid.row_places)}
    for place in (place for row, place in rows.items() if row not in reached):
        remedy = "add an example that expects a value from this row"
        yield Problem("no example reaches this row", remedy, place, "unreached-row")
    entries = [entry for key in ("routes", "simultaneous") for entry in root.get(key, [])]
    written = {e.place for e in entries if isinstance(e, Map) and e.keys() & {"ratio", "sums"}}
    for way in () if ruleset.file.is_library else (*ruleset.routes, *ruleset.group_routes):
        if way.place in written and way not in reached:
            remedy = "add an example that this method decides, with the expected ratio"
            yield Problem(f"no example reaches {way.id}", remedy, way.place, "unreached-route")


def _unused_names(ruleset: Ruleset) -> Iterator[Problem]:
    file = ruleset.file
    unused = [name for name in file.root.get("inputs", {}) if name in ruleset.unused_inputs]
    if not file.is_library:
        unused += [name for name, _ in file.declarations() if name not in ruleset.used_nodes]
        keys = {name: ruleset.vocabulary.keys[name] for name in file.root.get("device_keys", {})}
        unused += [
            n for n, key in keys.items() if key.is_typed and key.input not in ruleset.used_nodes
        ]
    with_rows = {tier for table in ruleset.tables for tier in table.rows}
    unused += [tier for tier in file.root.get("tiers", {}) if with_rows and tier not in with_rows]
    for name in unused:
        yield Problem(f"'{name}' is never used", "use it or remove it", name.place, "unused-name")


def _date_problems(file: RuleFile, versions: list[RuleFile]) -> Iterator[Problem]:
    if not (own := effective_of(file)):
        return
    place = file.root.key_place("effective")
    if min(own.until or date.max, own.accepted_until or date.max) < own.start:
        yield Problem(f"{file.ref} ends before it starts", "correct the dates", place, "date-clash")
    for other in versions:
        if other is file or not (dates := effective_of(other)):
            continue
        first, second = sorted((own, dates), key=lambda item: item.start)
        if first.start == second.start or (first.until and first.until >= second.start):
            message = f"{file.ref} and {other.ref} are both in force on {second.start}"
            remedy = "correct the dates; a transition is written with accepted_until"
            yield Problem(message, remedy, place, "date-clash")
