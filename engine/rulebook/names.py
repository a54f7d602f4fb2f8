"""What the names in one rule file stand for, and the expressions written with them."""

import ast
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..base.documents import Text
from ..base.errors import BadValueError, Place, Problem, suggest
from ..base.units import UNITS, check_unit
from ..formulas.arrays import CONSTANTS
from ..formulas.syntax import Binding, Expression, Kind, check_units, names_in, parse
from ..model.keys import Vocabulary
from ..model.rulefile import RuleFile
from ..model.ruleset import TIER

ROUTE_NAMES: dict[str, Kind] = {"ratio": "number", "passed": "condition"}
RESERVED = {TIER, *ROUTE_NAMES, *CONSTANTS}

# It keeps one bad line from being reported again at every use. No file can write its name.
STAND_IN = Binding("stand-in", "")


@dataclass
class LinkProblems:
    """What linking gathers across files: problems, and expressions whose kind is to be checked."""

    problems: list[Problem] = field(default_factory=list)
    unchecked: list[tuple[Expression, Kind]] = field(default_factory=list)

    def add(self, message: str, remedy: str, place: Place, code: str) -> None:
        self.problems.append(Problem(message, remedy, place, code))

    @contextmanager
    def at(self, place: Place, code: str) -> Iterator[None]:
        try:
            yield
        except BadValueError as error:
            self.problems.append(error.at(place, code))


class NameResolver:
    def __init__(
        self,
        file: RuleFile,
        units: Mapping[str, str],
        vocabulary: Vocabulary,
        findings: LinkProblems,
    ) -> None:
        """`units` has every quantity of the linked ruleset."""
        self.file, self.units, self.findings = file, units, findings
        self.vocabulary, self.keys = vocabulary, vocabulary.inputs
        self.aliases: dict[str, Binding] = {}
        self.unused = set(file.root.get("inputs", {}))
        for name, unit in file.root.get("expects", {}).items():
            self._alias(name, f"{name} in {unit}" if unit else name, unit.place)
        for name, text in file.root.get("inputs", {}).items():
            self._alias(name, text, text.place)

    def _alias(self, name: Text, text: str, place: Place) -> None:
        self.aliases[name] = STAND_IN
        with self.findings.at(place, "unit"):
            binding = self._quantity(text)
            is_taken = name in self.keys or any(name == own for own, _ in self.file.declarations())
            if name in RESERVED or (is_taken and name != binding.quantity):
                raise BadValueError(f"'{name}' already means something else", "use another name")
            self.aliases[name] = binding

    def _quantity(self, text: str) -> Binding:
        quantity, has_unit, unit = (part.strip() for part in text.partition(" in "))
        if quantity not in self.units:
            raise BadValueError(f"nothing defines '{quantity}'", suggest(quantity, self.units))
        key = self.keys.get(quantity)
        own_unit = key.stated_unit if key else self.units[quantity]
        if not has_unit and own_unit:
            raise BadValueError(f"{quantity} needs a unit", f"write '{quantity} in {own_unit}'")
        check_unit(unit, UNITS[own_unit].dimension)
        if unit and (quantity == TIER or (key and key.words)):
            raise BadValueError(f"{quantity} is a word, with no unit", f"write '{quantity}'")
        return Binding(quantity, unit)

    def bind(self, name: str) -> Binding:
        if name in self.aliases:
            self.unused.discard(name)
            return self.aliases[name]
        if name not in self.units:
            known = [*self.aliases, *self.units]
            raise BadValueError(f"unknown name '{name}'", suggest(name, known))
        if name in self.keys and (unit := self.keys[name].stated_unit):
            remedy = f"add '{name}: {name} in {unit}' under inputs"
            raise BadValueError(f"'{name}' is used without its unit", remedy)
        return Binding(str(name), self.units[name])

    def expression(
        self, text: Text, kind: Kind | None, unit: str = "", *, in_route: bool = False
    ) -> Expression:
        """Compile, or note the problem and give a stand-in. `in_route` allows ROUTE_NAMES."""
        with self.findings.at(text.place, "expression"):
            source = " ".join(text.split())
            tree = parse(source)
            names = (n for n in names_in(tree) if not (in_route and n in ROUTE_NAMES))
            expression = Expression(source, tree, text.place, {n: self.bind(n) for n in names})
            with self.findings.at(text.place, "unit"):
                check_units(expression, unit if unit in UNITS else "")
            if kind:
                self.findings.unchecked.append((expression, kind))
            return expression
        return Expression("", ast.Name("none"), text.place, {})
