"""Resolves the names in one rule file, and compiles the expressions that use them."""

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
    """The problems of all the files being linked, and the expressions that are still to check."""

    found: list[Problem] = field(default_factory=list)
    unchecked: list[tuple[Expression, Kind]] = field(default_factory=list)

    def add(self, message: str, remedy: str, place: Place, code: str) -> None:
        self.found.append(Problem(message, remedy, place, code))

    @contextmanager
    def at(self, place: Place, code: str) -> Iterator[None]:
        """Record a bad value in the block as a problem at this place, and go on."""
        try:
            yield
        except BadValueError as error:
            self.found.append(error.at(place, code))


class NameResolver:
    """Knows what each name stands for in one file: an alias under `inputs`, or a quantity."""

    def __init__(
        self,
        file: RuleFile,
        units: Mapping[str, str],
        vocabulary: Vocabulary,
        problems: LinkProblems,
    ) -> None:
        """`units` has every quantity of the linked ruleset."""
        self.file = file
        self.units = units
        self.problems = problems
        self.vocabulary = vocabulary
        self.keys = vocabulary.inputs
        self._declared = {name for name, _ in file.declarations()}
        self.aliases: dict[str, Binding] = {}
        self.unused = set(file.root.get("inputs", {}))
        for name, unit in file.root.get("expects", {}).items():
            self._alias(name, f"{name} in {unit}" if unit else name, unit.place)
        for name, text in file.root.get("inputs", {}).items():
            self._alias(name, text, text.place)

    def _alias(self, name: Text, text: str, place: Place) -> None:
        self.aliases[name] = STAND_IN
        with self.problems.at(place, "unit"):
            binding = self._quantity(text)
            is_taken = name in self.keys or name in self._declared
            if name in RESERVED or (is_taken and name != binding.quantity):
                raise BadValueError(f"'{name}' already means something else", "use another name")
            self.aliases[name] = binding

    def _quantity(self, text: str) -> Binding:
        """Read an entry of `inputs`, such as "frequency in MHz"."""
        quantity, has_unit, unit = (part.strip() for part in text.partition(" in "))
        if quantity not in self.units:
            raise BadValueError(f"nothing defines '{quantity}'", suggest(quantity, self.units))
        key = self.keys.get(quantity)
        defined_unit = key.stated_unit if key else self.units[quantity]
        if not has_unit and defined_unit:
            raise BadValueError(f"{quantity} needs a unit", f"write '{quantity} in {defined_unit}'")
        check_unit(unit, UNITS[defined_unit].dimension)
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
        if name in self.keys and self.keys[name].stated_unit:
            remedy = f"add '{name}: {name} in {self.keys[name].stated_unit}' under inputs"
            raise BadValueError(f"'{name}' is used without its unit", remedy)
        return Binding(str(name), self.units[name])

    def expression(
        self, text: Text, kind: Kind | None, unit: str = "", *, in_route: bool = False
    ) -> Expression:
        """Compile a text, or record why not, and return a stand-in.

        `in_route` allows ROUTE_NAMES.
        """
        with self.problems.at(text.place, "expression"):
            source = " ".join(text.split())
            tree = parse(source)
            bindings = {}
            for name in names_in(tree):
                if not (in_route and name in ROUTE_NAMES):
                    bindings[name] = self.bind(name)
            expression = Expression(source, tree, text.place, bindings)
            with self.problems.at(text.place, "unit"):
                check_units(expression, unit if unit in UNITS else "")
            if kind:
                self.problems.unchecked.append((expression, kind))
            return expression
        return Expression("", ast.Name("none"), text.place, {})
