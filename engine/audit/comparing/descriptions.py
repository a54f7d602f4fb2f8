"""Describes a ruleset's device keys and lists as text, so that they can be compared."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...base.formatting import exact
from ...formulas.syntax import Expression
from ...model.keys import Key
from ...model.market import option_line, owed_line
from ...model.presentation import Presentation
from ...model.ruleset import Ruleset
from .changes import ABSENT, Section, as_text


def describe_key(key: Key) -> dict[str, object]:
    """Return all that a key's declaration means, by the subject under which a diff shows it."""
    bounds = None
    if not key.words:
        bounds = f"{_key_value(key, key.low)} to {_key_value(key, key.high)}"
    return {
        "kind": key_kind(key),
        "default": _key_value(key, key.default),
        "bounds": bounds,
        "kind of measurement": key.kind,
        "implied by": sorted(f"{band}: {word}" for band, word in key.implied_by),
        "optional": describe_flag(key.optional),
        "units": sorted(key.units),
        "needs": sorted(key.needs),
        "headers": sorted(key.headers),
        "input": key.input,
        "form": key.form,
        "role": key.role,
        "level": key.level,
        "worse": key.worse,
        "depends_on": key.depends_on,
        "also_from": key.also_from,
    }


def key_kind(key: Key | None) -> str:
    """Say what a key takes: an identifier, one of some words, or a quantity of some dimension."""
    if key is None:
        return ABSENT
    if key.role == "identifier":
        return key.role
    if key.words:
        return f"one of {', '.join(sorted(key.words))}"
    return key.dimension


def _key_value(key: Key, value: float | None) -> str | float | None:
    if value is None:
        return None
    if key.words:
        return key.spelt(value)
    # This is the base unit, so that a declaration in another unit is no change.
    return f"{exact(value, 14)} {key.unit}"


def describe_flag(is_set: bool) -> str:
    return "yes" if is_set else ABSENT


class ListEntry(NamedTuple):
    """One entry of a list in a rule file, as text, with the formulas that the text quotes."""

    text: str
    formulas: Sequence[Expression] = ()


def _market_options(ruleset: Ruleset) -> Iterator[ListEntry]:
    for option in ruleset.options:
        tests = [condition.test for condition in option.conditions]
        if option.some:
            tests.insert(0, option.some)
        yield ListEntry(option_line(option), tests)


def _power_caps(ruleset: Ruleset) -> Iterator[ListEntry]:
    for cap in ruleset.power_caps:
        yield ListEntry(f"{cap.name} on {cap.power.quantity}", [cap.is_exceeded])


def _unmet_condition_messages(ruleset: Ruleset) -> Iterator[ListEntry]:
    for option in ruleset.options:
        for condition in option.conditions:
            yield ListEntry(condition.otherwise)


def _required_tests(ruleset: Ruleset) -> Iterator[ListEntry]:
    for rule in ruleset.owed:
        formulas = [rule.when] if rule.when else []
        yield ListEntry(owed_line(rule), formulas)


def _next_steps(ruleset: Ruleset) -> Iterator[ListEntry]:
    for subject, condition, text in ruleset.next_steps:
        if condition:
            yield ListEntry(f"{text} (for {subject}, if {condition.text})", [condition])
        else:
            yield ListEntry(f"{text} (for {subject})")


def _slips(ruleset: Ruleset) -> Iterator[ListEntry]:
    for cause, formulas in ruleset.slips:
        texts = [f"{name}: {formula.text}" for name, formula in formulas.items()]
        yield ListEntry(f"{cause} ({as_text(texts)})", list(formulas.values()))


def _exhibit_entries(ruleset: Ruleset) -> Iterator[ListEntry]:
    exhibit = ruleset.exhibit
    for section in (exhibit.columns, exhibit.classes, exhibit.caveats, exhibit.table_notes):
        for name, fields in section.items():
            yield _entry_of_fields(name, fields)
    for name, text in _exhibit_texts(exhibit):
        yield ListEntry(f"{name}: {text}")


def _entry_of_fields(name: str, fields: Sequence[object]) -> ListEntry:
    texts = []
    formulas = []
    for field in fields:
        if isinstance(field, Expression):
            texts.append(field.text)
            formulas.append(field)
        elif field:
            texts.append(str(field))
    return ListEntry(f"{name} ({as_text(texts)})", formulas)


def _exhibit_texts(exhibit: Presentation) -> Iterator[tuple[str, str]]:
    """Yield a name and a text for each setting of an exhibit that has no formula."""
    yield from sorted(exhibit.symbols.items())
    yield from exhibit.conclusions.items()
    yield from sorted(exhibit.tier_titles.items())
    yield from sorted(exhibit.tier_notes.items())
    yield from sorted(exhibit.standards.items())
    yield from sorted(exhibit.cites.items())
    yield from sorted(exhibit.tests.items())
    for name, note in exhibit.notes.items():
        if note is not None:
            yield f"note of {name}", note
    for name in sorted(exhibit.inline):
        yield name, "inline"
    for name in sorted(exhibit.taken):
        yield name, "taken"


def _regions(ruleset: Ruleset) -> Iterator[ListEntry]:
    for region in ruleset.regions:
        fields = [field or ABSENT for field in region]
        yield ListEntry(as_text(fields))


def _value_names(ruleset: Ruleset) -> Iterator[ListEntry]:
    for name, declaration in sorted(ruleset.vocabulary.values.items()):
        dimension, effect, *optional_fields = declaration
        texts = [str(dimension), f"effect {effect}"]
        texts += [field for field in optional_fields if field]
        yield ListEntry(f"{name} ({as_text(texts)})")


class ComparedList(NamedTuple):
    """A list in a rule file: where a diff shows its changes, and how to get its entries."""

    section: Section
    where: str
    subject: str
    entries_of: Callable[[Ruleset], Iterator[ListEntry]]


COMPARED_LISTS = [
    ComparedList("routes", "market", "tries", _market_options),
    ComparedList("limits", "ruleset", "power caps", _power_caps),
    ComparedList("wording", "market", "otherwise", _unmet_condition_messages),
    ComparedList("wording", "market", "tests required", _required_tests),
    ComparedList("wording", "ruleset", "next steps", _next_steps),
    ComparedList("wording", "ruleset", "slips", _slips),
    ComparedList("wording", "ruleset", "exhibit", _exhibit_entries),
    ComparedList("wording", "ruleset", "regions", _regions),
    ComparedList("wording", "ruleset", "value names", _value_names),
]
