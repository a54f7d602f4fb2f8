"""Compares two rulesets by meaning, with all that they use."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar, get_args

from ..base.figures import exact
from ..formulas.syntax import Expression
from ..model.keys import Key
from ..model.market import option_line, owed_line
from ..model.ruleset import Column, Definition, GroupRoute, Route, Ruleset, Way, source_of
from .changes import ABSENT, Change, Section, signature
from .equivalence import is_equivalent
from .formula_diff import FormulaComparer
from .limit_diff import limit_changes
from .tiers import Tiers, paired_tiers, tiers_label

Item = TypeVar("Item")
_PROSE = ("title", "summary", "covers", "leaves_out", "sources")


def diff(old: Ruleset, new: Ruleset, tier: str | None = None) -> list[Change]:
    """Names, versions, revisions, examples, comments and layout are no change."""
    tiers = paired_tiers((old, new), tier)
    comparer = _Comparer(old, new, tiers)
    changes = dict.fromkeys([*limit_changes((old, new), tiers), *comparer.changes()])
    return sorted(changes, key=lambda change: get_args(Section).index(change.section))


def _paired(
    old: Mapping[str, Item], new: Mapping[str, Item]
) -> Iterator[tuple[str, Item | None, Item | None]]:
    return ((key, old.get(key), new.get(key)) for key in dict.fromkeys([*old, *new]))


def _text(section: Section, where: str, subject: str, old: object, new: object) -> Iterator[Change]:
    if section == "wording" and isinstance(old, list) and isinstance(new, list):
        old, new = ([item for item in a if item not in b] for a, b in ((old, new), (new, old)))
    before, after = (_spelt(item) for item in (old, new))
    if before != after:
        quote = '"{}"'.format if section == "wording" or subject == "message" else str
        yield Change(
            section, where, subject, *(t if t == ABSENT else quote(t) for t in (before, after))
        )


def _spelt(item: object) -> str:
    text = ", ".join(item) if isinstance(item, list | tuple) else str(item or "")
    return " ".join(text.split()) or ABSENT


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
        yield from _text(
            "routes", "market", "tries", *(list(map(option_line, r.options)) for r in self.pair)
        )
        yield from _text(
            "wording", "market", "tests owed", *(list(map(owed_line, r.owed)) for r in self.pair)
        )

    def _heading(self) -> Iterator[Change]:
        old, new = self.pair
        dates = [ruleset.file.root.get("effective", {}) for ruleset in self.pair]
        yield from _text(
            "dates", "ruleset", "in force", *(str(r.effective or "") for r in self.pair)
        )
        for key in ("cite", "evidence"):
            yield from _text("citations", "ruleset", key, getattr(old, key), getattr(new, key))
            yield from _text("citations", "dates", key, dates[0].get(key), dates[1].get(key))
        for key in _PROSE:
            yield from _text("wording", "ruleset", key, *(r.file.root.get(key) for r in self.pair))
        left_out = sorted(
            (old.tiers.keys() ^ new.tiers.keys()) - {t for pair in self.tiers for t in pair}
        )
        advice = f"limits of {', '.join(left_out)} not compared; pair tiers with --tier OLD=NEW"
        for change in _text("limits", "ruleset", "tiers", sorted(old.tiers), sorted(new.tiers)):
            yield change._replace(effect=advice if left_out else "")
        for tier, before, after in _paired(old.tiers, new.tiers):
            if before and after:
                yield from _text("wording", f"tier {tier}", "meaning", before, after)
        for key, before, after in _paired(old.wording, new.wording):
            yield from _text("wording", "conclusion", key, before, after)
        steps = (
            [f"{s.text} (if {s.when.text})" if s.when else s.text for s in r.next_steps]
            for r in self.pair
        )
        yield from _text("wording", "ruleset", "next steps", *steps)
        slips = (
            [f"{s.cause} ({_spelt([e.text for e in s.instead.values()])})" for s in r.slips]
            for r in self.pair
        )
        yield from _text("wording", "ruleset", "slips", *slips)
        names = (
            [f"{n} ({d}, effect {e})" for n, (d, e, _) in r.vocabulary.values.items()]
            for r in self.pair
        )
        yield from _text("wording", "ruleset", "value names", *names)
        reported = ([f"{n} {u}".strip() for n, u in r.value_units.items()] for r in self.pair)
        yield from _text("wording", "ruleset", "reported values", *reported)

    def _keys(self) -> Iterator[Change]:
        for name, old, new in _paired(self.old.vocabulary.keys, self.new.vocabulary.keys):
            where = f"key {name}"
            if not (old and new):
                yield from _text(
                    "keys", where, "declared as", *(k and _about(k)["kind"] for k in (old, new))
                )
                continue
            for subject, before, after in _paired(_about(old), _about(new)):
                yield from _text("keys", where, subject, before, after)
            for subject in ("meaning", "help", "examples"):
                yield from _text(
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
            yield from _text(section, where, subject, old and old.text, new and new.text)
        elif (effect := self.formulas.effect(old, new, units)) is not None:
            texts = [old.text, new.text]
            if old.text == new.text or units[0] != units[1]:
                texts = [
                    _with_units(item, unit) for item, unit in zip((old, new), units, strict=True)
                ]
            yield Change(section, where, subject, texts[0], texts[1], effect)

    def _quantities(self) -> Iterator[Change]:
        nodes = [r.nodes if r.file.is_library else r.used_nodes for r in self.pair]
        for name, old, new in _paired(*nodes):
            before, after = (
                n.expression if isinstance(n, Definition) else None for n in (old, new)
            )
            units = (old.unit if old else "", new.unit if new else "")
            yield from self._expression("formulas", name, "formula", before, after, units)
            if not (old and new):
                continue
            for tiers in self.tiers or [("", "")]:
                one, other, where = source_of(old, tiers[0]), source_of(new, tiers[1]), name
                if not (one and other):
                    continue
                if isinstance(old, Column) and isinstance(new, Column):
                    tables = old.tables[tiers[0]], new.tables[tiers[1]]
                    where, rows = (
                        f"table {tables[0].id}",
                        (t.rows[n] for t, n in zip(tables, tiers, strict=True)),
                    )
                    marks = ([row.band.text for row in own if row.plane_wave] for own in rows)
                    yield from _text(
                        "limits", f"{where}, {tiers_label(tiers)}", "plane-wave rows", *marks
                    )
                    yield from _text("limits", where, "edges", *(t.edges for t in tables))
                yield from _text("wording", where, "title", one.title, other.title)
                yield from _text("citations", where, "cite", one.cite, other.cite)
                subject = "evidence" if where == name else f"evidence of {name}"
                yield from _text("citations", where, subject, one.evidence, other.evidence)

    def _ways(self, section: Section, old: Sequence[Way], new: Sequence[Way]) -> Iterator[Change]:
        yield from _text(section, section, "in order", [w.id for w in old], [w.id for w in new])
        for name, before, after in _paired({w.id: w for w in old}, {w.id: w for w in new}):
            if before and after:
                yield from self._way(section, name, before, after)

    def _way(self, section: Section, name: str, old: Way, new: Way) -> Iterator[Change]:
        where = f"{'route' if section == 'routes' else 'simultaneous'} {name}"
        yield from _text(section, where, "kind", old.kind, new.kind)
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
            yield from _text("wording", where, "otherwise", *excuses)
        if isinstance(old, Route) and isinstance(new, Route):
            yield from self._expression(section, where, "ratio", old.ratio, new.ratio)
            yield from _text(section, where, "shows", *(r.compares + r.shows for r in (old, new)))
            for value, one, other in _paired(old.values, new.values):
                if one and other:
                    yield from _text(
                        section, where, f"reports as {value}", one.quantity, other.quantity
                    )
        if isinstance(old, GroupRoute) and isinstance(new, GroupRoute):
            yield from _text(section, where, "combine", old.combine, new.combine)
            yield from _text(section, where, "if over", old.if_over, new.if_over)
            terms = [
                {
                    f"{route} in '{total.name}'" if len(way.sums) > 1 else route: term
                    for total in way.sums
                    for route, term in total.terms.items()
                }
                for way in (old, new)
            ]
            for route, before, after in _paired(*terms):
                yield from self._expression(section, where, f"term of {route}", before, after)
        yield from _text("citations", where, "cite", old.cite, new.cite)
        yield from _text("citations", where, "evidence", old.evidence, new.evidence)
        yield from _text("wording", where, "title", old.title, new.title)

    def _cautions(self) -> Iterator[Change]:
        for name, old, new in _paired(*({c.id: c for c in r.cautions} for r in self.pair)):
            where = f"caution {name}"
            yield from _text("cautions", where, "message", old and old.message, new and new.message)
            if old and new:
                yield from self._expression("cautions", where, "given if", old.when, new.when)
                routes = sorted(old.routes), sorted(new.routes)
                yield from _text("cautions", where, "routes", *routes)
                yield from _text("citations", where, "cite", old.cite, new.cite)


def _about(key: Key) -> dict[str, object]:
    """In the base unit, so that a declaration in another unit is no change."""

    def value(number: float | None) -> str | float | None:
        return (
            None
            if number is None
            else key.spelt(number)
            if key.words
            else f"{exact(number, 14)} {key.unit}"
        )

    kind = f"one of {', '.join(sorted(key.words))}" if key.words else key.dimension
    return {
        "kind": key.role if key.role == "identifier" else kind,
        "default": value(key.default),
        "bounds": None if key.words else f"{value(key.low)} to {value(key.high)}",
        "kind of measurement": key.kind,
        "optional": key.optional and "yes",
        **{name: sorted(getattr(key, name)) for name in ("units", "needs", "headers")},
        **{
            name: getattr(key, name)
            for name in ("form", "role", "level", "worse", "depends_on", "also_from")
        },
    }


def _with_units(expression: Expression, unit: str) -> str:
    names = [
        f"{name}: {b.quantity} in {b.unit}" for name, b in expression.bindings.items() if b.unit
    ]
    return f"{expression.text} ({', '.join([*names, *[f'result in {unit}'] * bool(unit)])})"
