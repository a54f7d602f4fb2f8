"""The lists of a ruleset that are compared entry by entry."""

from collections.abc import Callable, Iterator

from ...formulas.syntax import Expression
from ...model.market import option_line, owed_line
from ...model.ruleset import Ruleset
from .changes import ABSENT, Section, listed

Entry = tuple[str, list[Expression]]  # one of a list, in words and with its formulas


def _tries(ruleset: Ruleset) -> Iterator[Entry]:
    for option in ruleset.options:
        tests = [option.some, *(condition.test for condition in option.conditions)]
        yield option_line(option), list(filter(None, tests))


def _excuses(ruleset: Ruleset) -> Iterator[Entry]:
    return ((c.otherwise, []) for option in ruleset.options for c in option.conditions)


def _owed(ruleset: Ruleset) -> Iterator[Entry]:
    return ((owed_line(rule), [rule.when] if rule.when else []) for rule in ruleset.owed)


def _next_steps(ruleset: Ruleset) -> Iterator[Entry]:
    for subject, when, text in ruleset.next_steps:
        yield f"{text} (for {subject}{f', if {when.text}' if when else ''})", [when] if when else []


def _slips(ruleset: Ruleset) -> Iterator[Entry]:
    for cause, instead in ruleset.slips:
        formulas = listed([f"{name}: {formula.text}" for name, formula in instead.items()])
        yield f"{cause} ({formulas})", list(instead.values())


def _regions(ruleset: Ruleset) -> Iterator[Entry]:
    return ((listed([part or ABSENT for part in region]), []) for region in ruleset.regions)


def _power_caps(ruleset: Ruleset) -> Iterator[Entry]:
    for cap in ruleset.power_caps:
        yield f"{cap.name} on {cap.power.quantity}", [cap.is_exceeded]


def _exhibit(ruleset: Ruleset) -> Iterator[Entry]:
    own = ruleset.exhibit
    sections = (own.columns, own.classes, own.caveats, own.table_notes)
    for name, entry in (pair for section in sections for pair in section.items()):
        formulas = [part for part in entry if isinstance(part, Expression)]
        parts = (part.text if isinstance(part, Expression) else str(part) for part in entry if part)
        yield f"{name} ({listed(list(parts))})", formulas
    words = [*sorted(own.symbols.items()), *own.conclusions.items()]
    for texts in (own.tier_titles, own.tier_notes, own.standards, own.cites, own.tests):
        words += sorted(texts.items())
    words += [(f"note of {name}", note) for name, note in own.notes.items() if note is not None]
    words += [(name, kind) for kind in ("inline", "taken") for name in sorted(getattr(own, kind))]
    yield from ((f"{name}: {text}", []) for name, text in words)


def _value_names(ruleset: Ruleset) -> Iterator[Entry]:
    for name, (dimension, effect, *others) in sorted(ruleset.vocabulary.values.items()):
        yield f"{name} ({listed([f'{dimension}', f'effect {effect}', *filter(None, others)])})", []


LISTS: list[tuple[Section, str, str, Callable[[Ruleset], Iterator[Entry]]]] = [
    ("routes", "market", "tries", _tries),
    ("limits", "ruleset", "power caps", _power_caps),
    ("wording", "market", "otherwise", _excuses),
    ("wording", "market", "tests required", _owed),
    ("wording", "ruleset", "next steps", _next_steps),
    ("wording", "ruleset", "slips", _slips),
    ("wording", "ruleset", "exhibit", _exhibit),
    ("wording", "ruleset", "regions", _regions),
    ("wording", "ruleset", "value names", _value_names),
]
