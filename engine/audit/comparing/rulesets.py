"""Compares two rulesets by meaning, with all that they use."""

from collections.abc import Iterator, Mapping, Sequence
from typing import get_args

from ...base.formatting import exact
from ...formulas.syntax import Binding, Expression
from ...model.keys import Key
from ...model.ruleset import (
    BaseRoute,
    Definition,
    GroupRoute,
    LimitColumn,
    Route,
    Ruleset,
    provenance_of,
)
from .changes import ABSENT, Change, Section, paired, signature, text_change
from .equivalence import is_equivalent
from .formulas import FormulaComparer
from .limits import limit_changes
from .lists import LISTS, Entry
from .tiers import Tiers, paired_tiers, tiers_label

_PROSE = ("title", "cited_as", "summary", "covers", "leaves_out", "sources")


def diff(old: Ruleset, new: Ruleset, tier: str | None = None) -> list[Change]:
    """Names, versions, revisions, examples, comments and layout are no change."""
    tiers = paired_tiers((old, new), tier)
    comparer = _Comparer(old, new, tiers)
    changes = dict.fromkeys([*limit_changes((old, new), tiers), *comparer.changes()])
    return sorted(changes, key=lambda change: get_args(Section).index(change.section))


class _Comparer:
    def __init__(self, old: Ruleset, new: Ruleset, tiers: list[Tiers]) -> None:
        self.old, self.new = self.pair = old, new
        self.tiers, self.formulas = tiers, FormulaComparer(self.pair, tiers)

    def changes(self) -> Iterator[Change]:
        yield from self._heading()
        yield from self._keys()
        yield from self._quantities()
        yield from self._ways("routes", self.old.routes, self.new.routes)
        yield from self._ways("sums", self.old.group_routes, self.new.group_routes)
        yield from self._cautions()
        yield from self._values("routes", "ruleset", self.old.values, self.new.values)
        for section, where, subject, describe in LISTS:
            yield from self._list(section, where, subject, *(list(describe(r)) for r in self.pair))

    def _list(
        self, section: Section, where: str, subject: str, *sides: list[Entry]
    ) -> Iterator[Change]:
        """Formulas that read the same may differ in what their names stand for."""
        texts = [[text for text, _ in side] for side in sides]
        yield from (changes := list(text_change(section, where, subject, *texts)))
        if texts[0] != texts[1] and not changes:
            yield from text_change(section, where, f"order of {subject}", *map("; ".join, texts))
        old, new = (dict(side) for side in sides)
        for text in (text for text in old if text in new):
            for before, after in zip(old[text], new[text], strict=True):
                yield from self._expression(section, where, subject, before, after)

    def _values(
        self, section: Section, where: str, *sides: Mapping[str, Binding]
    ) -> Iterator[Change]:
        for name, *bound in paired(*sides):
            quantities = (binding and binding.quantity for binding in bound)
            yield from text_change(section, where, f"reports as {name}", *quantities)

    def _heading(self) -> Iterator[Change]:
        old, new = self.pair
        dates = [ruleset.file.root.get("effective", {}) for ruleset in self.pair]
        yield from text_change(
            "dates", "ruleset", "in force", *(str(r.effective or "") for r in self.pair)
        )
        kinds = (ruleset.file.root.get("kind", "ruleset") for ruleset in self.pair)
        yield from text_change("routes", "ruleset", "kind", *kinds)
        for key in ("cite", "evidence"):
            yield from text_change(
                "citations", "ruleset", key, getattr(old, key), getattr(new, key)
            )
            yield from text_change("citations", "dates", key, dates[0].get(key), dates[1].get(key))
        for key in _PROSE:
            yield from text_change(
                "wording", "ruleset", key, *(r.file.root.get(key) for r in self.pair)
            )
        left_out = sorted(
            (old.tiers.keys() ^ new.tiers.keys()) - {t for pair in self.tiers for t in pair}
        )
        advice = f"limits of {', '.join(left_out)} not compared; pair tiers with --tier OLD=NEW"
        for change in text_change(
            "limits", "ruleset", "tiers", sorted(old.tiers), sorted(new.tiers)
        ):
            yield change._replace(effect=advice if left_out else "")
        for tier, before, after in paired(old.tiers, new.tiers):
            if before and after:
                yield from text_change("wording", f"tier {tier}", "meaning", before, after)
        for key, before, after in paired(old.wording, new.wording):
            yield from text_change("wording", "conclusion", key, before, after)
        reported = ([f"{n} {u}".strip() for n, u in r.value_units.items()] for r in self.pair)
        yield from text_change("wording", "ruleset", "reported values", *reported)

    def _keys(self) -> Iterator[Change]:
        for name, old, new in paired(self.old.vocabulary.keys, self.new.vocabulary.keys):
            where = f"key {name}"
            if not (old and new):
                yield from text_change(
                    "keys", where, "declared as", *(k and _about(k)["kind"] for k in (old, new))
                )
                continue
            for subject, before, after in paired(_about(old), _about(new)):
                yield from text_change("keys", where, subject, before, after)
            for subject in ("meaning", "help", "examples"):
                yield from text_change(
                    "wording", where, subject, getattr(old, subject), getattr(new, subject)
                )

    def _expression(
        self,
        section: Section,
        where: str,
        subject: str,
        old: Expression | None,
        new: Expression | None,
        units: tuple[str, str] = ("", ""),
    ) -> Iterator[Change]:
        if not (old and new):
            yield from text_change(section, where, subject, old and old.text, new and new.text)
        elif (effect := self.formulas.effect(old, new, units)) is not None:
            texts = [old.text, new.text]
            if old.text == new.text or units[0] != units[1]:
                texts = [
                    _with_units(item, unit) for item, unit in zip((old, new), units, strict=True)
                ]
            yield Change(section, where, subject, texts[0], texts[1], effect)

    def _quantities(self) -> Iterator[Change]:
        nodes = [ruleset.offered_nodes for ruleset in self.pair]
        for name, old, new in paired(*nodes):
            before, after = (
                n.expression if isinstance(n, Definition) else None for n in (old, new)
            )
            units = (old.unit if old else "", new.unit if new else "")
            yield from self._expression("formulas", name, "formula", before, after, units)
            if not (old and new):
                continue
            for tiers in self.tiers or [("", "")]:
                one, other, where = provenance_of(old, tiers[0]), provenance_of(new, tiers[1]), name
                if not (one and other):
                    continue
                if isinstance(old, LimitColumn) and isinstance(new, LimitColumn):
                    tables = old.tables[tiers[0]], new.tables[tiers[1]]
                    where, rows = (
                        f"table {tables[0].id}",
                        (t.rows[n] for t, n in zip(tables, tiers, strict=True)),
                    )
                    marks = ([row.band.text for row in own if row.plane_wave] for own in rows)
                    yield from text_change(
                        "limits", f"{where}, {tiers_label(tiers)}", "plane-wave rows", *marks
                    )
                    yield from text_change("limits", where, "edges", *(t.edges for t in tables))
                yield from text_change("wording", where, "title", one.title, other.title)
                yield from text_change("citations", where, "cite", one.cite, other.cite)
                subject = "evidence" if where == name else f"evidence of {name}"
                yield from text_change("citations", where, subject, one.evidence, other.evidence)

    def _ways(
        self, section: Section, old: Sequence[BaseRoute], new: Sequence[BaseRoute]
    ) -> Iterator[Change]:
        yield from text_change(
            section, section, "in order", [w.id for w in old], [w.id for w in new]
        )
        for name, before, after in paired({w.id: w for w in old}, {w.id: w for w in new}):
            if before and after:
                yield from self._way(section, name, before, after)

    def _way(self, section: Section, name: str, old: BaseRoute, new: BaseRoute) -> Iterator[Change]:
        where = f"{'method' if section == 'routes' else 'simultaneous'} {name}"
        yield from text_change(section, where, "kind", old.kind, new.kind)
        if signature(old.passes) != signature(new.passes):
            yield Change(section, where, "passes if", old.passes.text, new.passes.text)
        only = [
            " and ".join(
                c.test.text for c in one if not any(is_equivalent(c.test, o.test) for o in other)
            )
            for one, other in ((old.conditions, new.conditions), (new.conditions, old.conditions))
        ]
        if any(only):
            yield Change(section, where, "applies if", only[0] or ABSENT, only[1] or ABSENT)
        else:
            excuses = (sorted(c.otherwise for c in way.conditions) for way in (old, new))
            yield from text_change("wording", where, "otherwise", *excuses)
        if isinstance(old, Route) and isinstance(new, Route):
            yield from self._expression(section, where, "ratio", old.ratio, new.ratio)
            tests = (way.gives_way.text if way.gives_way else ABSENT for way in (old, new))
            yield from text_change(section, where, "is not used if", *tests)
            yield from text_change(section, where, "shows", *(r.shows for r in (old, new)))
            yield from text_change(section, where, "compares", old.compares, new.compares)
            # Values that only one side reports at all are listed with the ruleset's.
            known = self.old.value_units.keys() & self.new.value_units.keys()
            offered = ({n: b for n, b in way.values.items() if n in known} for way in (old, new))
            yield from self._values(section, where, *offered)
        if isinstance(old, GroupRoute) and isinstance(new, GroupRoute):
            yield from text_change(section, where, "combine", old.combine, new.combine)
            names = ([total.name for total in way.sums] for way in (old, new))
            yield from text_change(section, where, "sums", *names)
            yield from text_change(section, where, "if over", old.if_over, new.if_over)
            terms = [
                {
                    f"{route} in '{total.name}'" if len(way.sums) > 1 else route: term
                    for total in way.sums
                    for route, term in total.terms.items()
                }
                for way in (old, new)
            ]
            for route, before, after in paired(*terms):
                yield from self._expression(
                    section, where, f"ratio in the sum for {route}", before, after
                )
        yield from text_change("citations", where, "cite", old.cite, new.cite)
        yield from text_change("citations", where, "evidence", old.evidence, new.evidence)
        yield from text_change("wording", where, "title", old.title, new.title)

    def _cautions(self) -> Iterator[Change]:
        for name, old, new in paired(*({c.id: c for c in r.cautions} for r in self.pair)):
            where = f"caution {name}"
            yield from text_change(
                "cautions", where, "message", old and old.message, new and new.message
            )
            if old and new:
                yield from self._expression("cautions", where, "given if", old.when, new.when)
                yield from text_change(
                    "cautions", where, "prevents a pass", *(c.stops and "yes" for c in (old, new))
                )
                routes = sorted(old.routes), sorted(new.routes)
                yield from text_change("cautions", where, "routes", *routes)
                yield from text_change("citations", where, "cite", old.cite, new.cite)


def _about(key: Key) -> dict[str, object]:
    """In the base unit, so that a declaration in another unit is no change."""

    def value(number: float | None) -> str | float | None:
        if number is None:
            return None
        return key.spelt(number) if key.words else f"{exact(number, 14)} {key.unit}"

    kind = f"one of {', '.join(sorted(key.words))}" if key.words else key.dimension
    return {
        "kind": key.role if key.role == "identifier" else kind,
        "default": value(key.default),
        "bounds": None if key.words else f"{value(key.low)} to {value(key.high)}",
        "kind of measurement": key.kind,
        "implied by": sorted(f"{band}: {word}" for band, word in key.implied_by),
        "optional": key.optional and "yes",
        **{name: sorted(getattr(key, name)) for name in ("units", "needs", "headers")},
        **{
            name: getattr(key, name)
            for name in ("input", "form", "role", "level", "worse", "depends_on", "also_from")
        },
    }


def _with_units(expression: Expression, unit: str) -> str:
    names = [
        f"{name}: {b.quantity} in {b.unit}" for name, b in expression.bindings.items() if b.unit
    ]
    if unit:
        names.append(f"result in {unit}")
    return f"{expression.text} ({', '.join(names)})"
