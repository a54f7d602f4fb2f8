"""Goes through all the parts of two rulesets, and of the files that they use, and compares each."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from ...formulas.syntax import Binding, Expression
from ...model.ruleset import (
    BaseRoute,
    CautionRule,
    Definition,
    GroupRoute,
    LimitColumn,
    Node,
    Route,
    Ruleset,
    provenance_of,
)
from .changes import ABSENT, Change, Section, compare_text, sorted_by_section
from .descriptions import COMPARED_LISTS, ComparedList, describe_flag, describe_key, key_kind
from .equivalence import is_equivalent, signature
from .formulas import FormulaComparer
from .limits import limit_changes
from .pairing import Pair, pair_by_name, pair_label, pair_tiers

_PROSE_KEYS = ("title", "cited_as", "summary", "covers", "leaves_out", "sources")
_NO_TIERS = Pair("", "")


def diff(old: Ruleset, new: Ruleset, tier: str | None = None) -> list[Change]:
    """Return what differs in meaning between two rulesets.

    Names, versions, revisions, examples, comments and layout are no change.
    """
    changes = _RulesetComparer(old, new, tier).changes()
    distinct_changes = dict.fromkeys(changes)
    return sorted_by_section(distinct_changes)


class _RulesetComparer:
    """Has a method for each kind of part, which yields the changes in parts of that kind."""

    def __init__(self, old: Ruleset, new: Ruleset, tier: str | None) -> None:
        self.old = old
        self.new = new
        self.tier_pairs = pair_tiers(Pair(old, new), tier)
        self.formulas = FormulaComparer(Pair(old, new), self.tier_pairs)

    def changes(self) -> Iterator[Change]:
        old, new = self.old, self.new
        yield from limit_changes(Pair(old, new), self.tier_pairs)
        yield from self._heading_changes()
        yield from self._tier_changes()
        yield from self._result_wording_changes()
        yield from self._key_changes()
        yield from self._quantity_changes()
        yield from self._route_list_changes("routes", "method", old.routes, new.routes)
        yield from self._route_list_changes(
            "sums", "simultaneous", old.group_routes, new.group_routes
        )
        yield from self._caution_changes()
        yield from _reported_value_changes("ruleset", old.values, new.values)
        for compared_list in COMPARED_LISTS:
            yield from self._list_changes(compared_list)

    def _heading_changes(self) -> Iterator[Change]:
        """Compare what the files say of themselves: dates, kind, citations and prose."""
        old, new = self.old, self.new
        old_root, new_root = old.file.root, new.file.root
        yield from compare_text(
            "dates", "ruleset", "in force", str(old.effective or ""), str(new.effective or "")
        )
        old_kind = old_root.get("kind", "ruleset")
        new_kind = new_root.get("kind", "ruleset")
        yield from compare_text("routes", "ruleset", "kind", old_kind, new_kind)
        old_dates = old_root.get("effective", {})
        new_dates = new_root.get("effective", {})
        for key in ("cite", "evidence"):
            yield from _attribute_changes("citations", "ruleset", old, new, [key])
            yield from compare_text(
                "citations", "dates", key, old_dates.get(key), new_dates.get(key)
            )
        for key in _PROSE_KEYS:
            yield from compare_text("wording", "ruleset", key, old_root.get(key), new_root.get(key))

    def _tier_changes(self) -> Iterator[Change]:
        old_tiers, new_tiers = self.old.tiers, self.new.tiers
        uncompared = old_tiers.keys() ^ new_tiers.keys()
        for tiers in self.tier_pairs:
            uncompared -= set(tiers)
        advice = ""
        if uncompared:
            names = ", ".join(sorted(uncompared))
            advice = f"limits of {names} not compared; pair tiers with --tier OLD=NEW"
        changes = compare_text("limits", "ruleset", "tiers", sorted(old_tiers), sorted(new_tiers))
        for change in changes:
            yield change._replace(effect=advice)
        for tier, (old, new) in pair_by_name(old_tiers, new_tiers).items():
            if old and new:
                yield from compare_text("wording", f"tier {tier}", "meaning", old, new)

    def _result_wording_changes(self) -> Iterator[Change]:
        """Compare the conclusions, and the names and units of the values that a result reports."""
        for key, (old, new) in pair_by_name(self.old.wording, self.new.wording).items():
            yield from compare_text("wording", "conclusion", key, old, new)
        old_values = _value_labels(self.old)
        new_values = _value_labels(self.new)
        yield from compare_text("wording", "ruleset", "reported values", old_values, new_values)

    def _key_changes(self) -> Iterator[Change]:
        keys = pair_by_name(self.old.vocabulary.keys, self.new.vocabulary.keys)
        for name, (old, new) in keys.items():
            where = f"key {name}"
            if old is None or new is None:
                yield from compare_text("keys", where, "declared as", key_kind(old), key_kind(new))
                continue
            for subject, values in pair_by_name(describe_key(old), describe_key(new)).items():
                yield from compare_text("keys", where, subject, values.old, values.new)
            yield from _attribute_changes(
                "wording", where, old, new, ["meaning", "help", "examples"]
            )

    def _quantity_changes(self) -> Iterator[Change]:
        """Compare definitions, and the sources of all quantities. `limits` has tables' values."""
        quantities = pair_by_name(self.old.offered_nodes, self.new.offered_nodes)
        for name, (old, new) in quantities.items():
            units = Pair(_unit_of(old), _unit_of(new))
            yield from self.formulas.compare(
                "formulas", name, "formula", _formula_of(old), _formula_of(new), units
            )
            if old is None or new is None:
                continue
            for tiers in self.tier_pairs or [_NO_TIERS]:
                yield from _source_changes(name, old, new, tiers)

    def _route_list_changes(
        self,
        section: Section,
        label: str,
        old_routes: Sequence[BaseRoute],
        new_routes: Sequence[BaseRoute],
    ) -> Iterator[Change]:
        """Compare the routes for one transmitter, or those for simultaneous transmission."""
        old_ids = [route.id for route in old_routes]
        new_ids = [route.id for route in new_routes]
        yield from compare_text(section, section, "in order", old_ids, new_ids)
        old_by_id = dict(zip(old_ids, old_routes, strict=True))
        new_by_id = dict(zip(new_ids, new_routes, strict=True))
        for route_id, (old, new) in pair_by_name(old_by_id, new_by_id).items():
            if old and new:
                yield from self._route_changes(section, f"{label} {route_id}", old, new)

    def _route_changes(
        self, section: Section, where: str, old: BaseRoute, new: BaseRoute
    ) -> Iterator[Change]:
        yield from compare_text(section, where, "kind", old.kind, new.kind)
        if signature(old.passes) != signature(new.passes):
            yield Change(section, where, "passes if", old.passes.text, new.passes.text)
        yield from _condition_changes(section, where, old, new)
        if isinstance(old, Route) and isinstance(new, Route):
            yield from self._single_route_changes(where, old, new)
        if isinstance(old, GroupRoute) and isinstance(new, GroupRoute):
            yield from self._group_route_changes(where, old, new)
        yield from _attribute_changes("citations", where, old, new, ["cite", "evidence"])
        yield from compare_text("wording", where, "title", old.title, new.title)

    def _single_route_changes(self, where: str, old: Route, new: Route) -> Iterator[Change]:
        yield from self.formulas.compare("routes", where, "ratio", old.ratio, new.ratio)
        yield from self.formulas.compare(
            "routes", where, "is not used if", old.gives_way, new.gives_way
        )
        yield from _attribute_changes("routes", where, old, new, ["shows", "compares"])
        # Values that only one side reports at all are listed with the ruleset's.
        shared_names = self.old.value_units.keys() & self.new.value_units.keys()
        yield from _reported_value_changes(
            where, _values_among(old, shared_names), _values_among(new, shared_names)
        )

    def _group_route_changes(
        self, where: str, old: GroupRoute, new: GroupRoute
    ) -> Iterator[Change]:
        yield from compare_text("sums", where, "combine", old.combine, new.combine)
        old_names = [total.name for total in old.sums]
        new_names = [total.name for total in new.sums]
        yield from compare_text("sums", where, "sums", old_names, new_names)
        yield from compare_text("sums", where, "if over", old.if_over, new.if_over)
        for label, terms in pair_by_name(_terms_of(old), _terms_of(new)).items():
            subject = f"ratio in the sum for {label}"
            yield from self.formulas.compare("sums", where, subject, terms.old, terms.new)

    def _caution_changes(self) -> Iterator[Change]:
        old_cautions = {caution.id: caution for caution in self.old.cautions}
        new_cautions = {caution.id: caution for caution in self.new.cautions}
        for caution_id, (old, new) in pair_by_name(old_cautions, new_cautions).items():
            where = f"caution {caution_id}"
            yield from compare_text("cautions", where, "message", _message(old), _message(new))
            if old is None or new is None:
                continue
            yield from self.formulas.compare("cautions", where, "given if", old.when, new.when)
            old_stops = describe_flag(old.stops)
            new_stops = describe_flag(new.stops)
            yield from compare_text("cautions", where, "prevents a pass", old_stops, new_stops)
            yield from compare_text(
                "cautions", where, "routes", sorted(old.routes), sorted(new.routes)
            )
            yield from compare_text("citations", where, "cite", old.cite, new.cite)

    def _list_changes(self, compared_list: ComparedList) -> Iterator[Change]:
        section, where, subject, entries_of = compared_list
        old_entries = list(entries_of(self.old))
        new_entries = list(entries_of(self.new))
        old_texts = [entry.text for entry in old_entries]
        new_texts = [entry.text for entry in new_entries]
        if changes := compare_text(section, where, subject, old_texts, new_texts):
            yield from changes
        elif old_texts != new_texts:
            yield from compare_text(
                section, where, f"order of {subject}", "; ".join(old_texts), "; ".join(new_texts)
            )
        # Formulas that read the same may differ in what their names stand for.
        old_formulas = {entry.text: entry.formulas for entry in old_entries}
        new_formulas = {entry.text: entry.formulas for entry in new_entries}
        for text in old_formulas:
            if text in new_formulas:
                for old, new in zip(old_formulas[text], new_formulas[text], strict=True):
                    yield from self.formulas.compare(section, where, subject, old, new)


def _attribute_changes(
    section: Section, where: str, old: object, new: object, attributes: list[str]
) -> Iterator[Change]:
    """Compare attributes of two objects as text, each under its name."""
    for name in attributes:
        yield from compare_text(section, where, name, getattr(old, name), getattr(new, name))


def _source_changes(name: str, old: Node, new: Node, tiers: Pair[str]) -> Iterator[Change]:
    """Compare where a quantity comes from in one tier, and how its table is to be read."""
    old_source = provenance_of(old, tiers.old)
    new_source = provenance_of(new, tiers.new)
    if old_source is None or new_source is None:
        return
    where = name
    evidence_subject = "evidence"
    if isinstance(old, LimitColumn) and isinstance(new, LimitColumn):
        old_table = old.tables[tiers.old]
        new_table = new.tables[tiers.new]
        where = f"table {old_table.id}"
        evidence_subject = f"evidence of {name}"
        old_bands = [row.band.text for row in old_table.rows[tiers.old] if row.plane_wave]
        new_bands = [row.band.text for row in new_table.rows[tiers.new] if row.plane_wave]
        where_in_tier = f"{where}, {pair_label(tiers, '=')}"
        yield from compare_text("limits", where_in_tier, "plane-wave rows", old_bands, new_bands)
        yield from compare_text("limits", where, "edges", old_table.edges, new_table.edges)
    yield from compare_text("wording", where, "title", old_source.title, new_source.title)
    yield from compare_text("citations", where, "cite", old_source.cite, new_source.cite)
    yield from compare_text(
        "citations", where, evidence_subject, old_source.evidence, new_source.evidence
    )


def _condition_changes(
    section: Section, where: str, old: BaseRoute, new: BaseRoute
) -> list[Change]:
    """Compare the conditions of a route, in any order. If they agree, compare their messages."""
    removed = _conditions_only_in(old, new)
    added = _conditions_only_in(new, old)
    if removed or added:
        return [Change(section, where, "applies if", removed or ABSENT, added or ABSENT)]
    old_messages = sorted(condition.otherwise for condition in old.conditions)
    new_messages = sorted(condition.otherwise for condition in new.conditions)
    return compare_text("wording", where, "otherwise", old_messages, new_messages)


def _conditions_only_in(route: BaseRoute, other_route: BaseRoute) -> str:
    """Return, as one text, the conditions of a route that have no equivalent in the other."""
    texts = []
    for condition in route.conditions:
        if not any(is_equivalent(condition.test, other.test) for other in other_route.conditions):
            texts.append(condition.test.text)
    return " and ".join(texts)


def _reported_value_changes(
    where: str, old_values: Mapping[str, Binding], new_values: Mapping[str, Binding]
) -> Iterator[Change]:
    """Compare which quantity is reported under each name."""
    old_quantities = {name: binding.quantity for name, binding in old_values.items()}
    new_quantities = {name: binding.quantity for name, binding in new_values.items()}
    for name, (old, new) in pair_by_name(old_quantities, new_quantities).items():
        yield from compare_text("routes", where, f"reports as {name}", old, new)


def _values_among(route: Route, names: Collection[str]) -> dict[str, Binding]:
    return {name: binding for name, binding in route.values.items() if name in names}


def _value_labels(ruleset: Ruleset) -> list[str]:
    return [f"{name} {unit}".strip() for name, unit in ruleset.value_units.items()]


def _terms_of(group_route: GroupRoute) -> dict[str, Expression]:
    """Return the terms of all the sums, by route, and by sum too if there are several."""
    terms = {}
    for total in group_route.sums:
        suffix = f" in '{total.name}'" if len(group_route.sums) > 1 else ""
        for route_id, term in total.terms.items():
            terms[route_id + suffix] = term
    return terms


def _formula_of(node: Node | None) -> Expression | None:
    return node.expression if isinstance(node, Definition) else None


def _unit_of(node: Node | None) -> str:
    return node.unit if node else ""


def _message(caution: CautionRule | None) -> str | None:
    return caution.message if caution else None
