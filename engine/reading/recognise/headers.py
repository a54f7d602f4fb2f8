"""What a column's header means, by the lexicon and by `--column`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...base.errors import BadValueError, InputError, Problem, suggest
from ...base.typed_numbers import normalise
from ...base.units import UNITS, find_unit
from ...model.keys import DISTANCE, Vocabulary
from ..assemble.simultaneous import SIMULTANEOUS
from ..columns.power_and_gain import TARGET, TUNE_UP
from .positions import POSITION, split_header
from .vocabulary import lexicon, plain_words, without_footnotes
from .wording import chain_part, in_english, known_words, match, respelt

CLAIMED = "claimed."
_HARMLESS = (None, "frequency", "time", "angle")  # dimensions
_MAX_HEADER = 200
_AT = re.compile(r"(?:\bat\b|@) ?(?:[rd] ?= ?)?(\d[\d.,]* ?([a-z]+))\b", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[](?:in )?([^()\[\]]*)[)\]]")
_TRAILING = re.compile(r"(?:[ _]in)?[ _,/]+([A-Za-z]+(?:[/_][A-Za-z]+2?)?)$|(%)$")

_LIST_LETTER = re.compile(
    r"^(?:\((?:[A-Za-z]|\d{1,2})\)|(?:[A-Za-z]|\d{1,2})[.)])\s+(?=[^\W\d]{2})"
)
_SYMBOL = re.compile(
    r" ?\((?:[A-Z][a-z]{0,3}|[a-z]|\d)\)(?=.*[(\[])| ?\((?:[A-Z]|\d)\)$|,? [A-Z](?= ?\()"
)


class Meaning(NamedTuple):
    key: str | None  # None for an unknown header
    unit: str | None = None  # as spelt
    at: str | None = None  # the distance in "Pd at 20 cm"
    part: str = ""
    strange: str = ""  # words of it that are not known


def header_readings(text: str) -> Iterator[tuple[str, str | None]]:
    """Each way to split a header into words and a unit."""
    text = text.replace(".)", ")")  # as in "(min.)"
    units = [found for found in _BRACKETED.finditer(text) if find_unit(found[1])]
    if len({find_unit(found[1]) for found in units}) == 1:
        yield text.replace(units[0][0], " "), units[0][1].strip()
    elif not units:
        for start in range(len(text)):
            if (found := _TRAILING.match(text, start)) and find_unit(found[1] or found[2]):
                yield text[:start], found[1] or found[2]
        yield text.removeprefix("%"), "%" if text.startswith("%") else None


def _dimension(spelling: str | None) -> str | None:
    return UNITS[unit].dimension if spelling and (unit := find_unit(spelling)) else None


class Headers:
    """The meanings of headers under some rules, and as `--column` sets them."""

    def __init__(
        self, vocabulary: Vocabulary, columns: Mapping[str, str] | Sequence[str] = ()
    ) -> None:
        self.vocabulary, self.inputs = vocabulary, vocabulary.typed
        self.quantities = {name: key for name, key in self.inputs.items() if not key.words}
        self.details = [key.name for key in vocabulary.with_role("identifier")]
        self.of_device = ("ruleset", "tier", *self.details)
        self._others = (
            "name",
            "label",
            "radio",
            POSITION,
            "device",
            "band",
            "ignore",
            SIMULTANEOUS,
            *self.of_device,
        )
        self._claims = [CLAIMED + name for name in (*vocabulary.values, "ratio")]
        self._keys = dict(self._spellings())
        self._words = known_words().union(*map(str.split, self._keys), lexicon()["spellings"])
        self._interpreted: dict[str, Meaning] = {}
        self.overrides = dict(self._overrides(columns))

    def _spellings(self) -> Iterator[tuple[str, str]]:
        """Later ones win: the chosen rules beat the lexicon, which beats all other rules."""
        keys = [key for key in self.vocabulary.keys.values() if key.role != "derived"]
        declared = [(text, key.name) for key in keys for text in (key.name, *key.headers)]
        foreign = [pair for pair in declared if pair[1] in self.vocabulary.foreign]
        own = [(name, name) for name in (*self._others, *self._claims)]
        listed = [(text, key) for key, texts in lexicon()["synonyms"].items() for text in texts]
        chosen = [pair for pair in declared if pair not in foreign]
        values = self.vocabulary.values.items()
        own += [(value.heading, CLAIMED + name) for name, value in values if value.heading]
        return ((plain_words(text), str(key)) for text, key in (*foreign, *own, *listed, *chosen))

    def _overrides(
        self, options: Mapping[str, str] | Sequence[str]
    ) -> Iterator[tuple[str, Meaning]]:
        """From `Header=key`, where the key may carry a unit: `Pout=power_dbm`."""
        if isinstance(options, Mapping):
            options = [f"{header}={key}" for header, key in options.items()]
        for option in options:
            header, found, key = option.rpartition("=")
            if not found:
                remedy = 'write --column "Pout=power_dbm", or --column "Pout=ignore"'
                raise InputError(Problem(f"--column '{option}' has no '='", remedy))
            if (meaning := self.interpret(key.strip() or "ignore")).key is None:
                remedy = suggest(key, (*self.inputs, *self._others, *self._claims))
                raise InputError(Problem(f"--column: '{key}' is not a known key", remedy))
            yield header_identity(header), meaning

    def meaning(self, header: str) -> Meaning:
        own, chosen = self.interpret(header), self.overrides.get(header_identity(header))
        if not chosen:
            return own
        if chosen.unit and own.unit and find_unit(chosen.unit) != find_unit(own.unit):
            message = f"--column reads '{header}' in {chosen.unit}, but the header says {own.unit}"
            raise InputError(
                Problem(message, f'give --column "{header}={chosen.key}", or correct the header')
            )
        # A power per chain stays one, whatever the user calls it.
        words = next(header_readings(header), (header, None))[0]
        part = chain_part(plain_words(in_english(words)))[1]
        return Meaning(chosen.key, chosen.unit or own.unit, own.at, part)

    def is_chosen(self, header: str) -> bool:
        return header_identity(header) in self.overrides

    def interpret(self, header: str) -> Meaning:
        """By its own words alone."""
        if header not in self._interpreted:
            text = re.sub(
                r"(?i)/ ?limit\b", " ratio", normalise(without_footnotes(header[:_MAX_HEADER]))
            )
            text = _LIST_LETTER.sub("", text).rstrip(":=?* ")
            self._interpreted[header] = self._at_a_position(text) or self._interpret(text)
        return self._interpreted[header]

    def _at_a_position(self, text: str) -> Meaning | None:
        """Read a header such as "Top edge (mm)" or "SAR at edge 1 (W/kg)"."""
        position, rest = split_header(text)
        if not position or not rest:
            return None
        words, unit = next(header_readings(f" {rest}"), (rest, None))
        if plain_words(words) in ("", "antenna") and _dimension(unit) == "distance":
            meaning = Meaning(DISTANCE.name, unit)
        else:
            meaning = self._interpret(rest)
        key = self.inputs.get(meaning.key or "")
        if key is None or not (key.name == DISTANCE.name or key.role == "measurement"):
            return None
        return meaning._replace(part=f"{meaning.part} {plain_words(position)}".strip())

    def _interpret(self, text: str) -> Meaning:
        with suppress(BadValueError):
            named = self.vocabulary.find(text.lower())
            if named and self._keys.get(plain_words(name := named[0].name)) == name:
                return Meaning(name, text[len(name) + 1 :] or None)  # its spelling tells mW from MW
        found = _AT.search(text)
        at = found[1] if found and _dimension(found[2]) == "distance" else None
        readings = list(
            header_readings((_AT.sub(" ", text) if at else text).replace("( )", "").strip())
        )
        for words, unit in readings:
            key = self._keys.get(plain_words(words))
            dimension = self.quantities[key].dimension if key in self.quantities else None
            # "Power density (S)" names a symbol, and "Gain (G)" no gigahertz.
            if key and not (unit in ("S", "s", "G", "g") and dimension != _dimension(unit)):
                is_factor = dimension == "gain" and unit is None and "numeric" in words.lower()
                if settled := self._by_unit(key, _dimension(unit)):
                    return Meaning(settled, "numeric" if is_factor else unit, at)
        if (bare := re.sub(r" ?\([SsGg]\)", "", text)) != text:
            return self.interpret(bare)
        bare = _SYMBOL.sub(
            lambda symbol: symbol[0] if find_unit(symbol[0].strip(" ,()")) else "", text
        )
        if bare != text and self.interpret(bare).key:
            return self.interpret(bare)
        return self._by_words(*readings[0], at) if readings else Meaning(None, None, at)

    def words_of(self, text: str) -> str:
        """Return a header's words in English, with broken and misspelt ones put right."""
        return respelt(in_english(text), self._words)

    def _by_words(self, text: str, unit: str | None, at: str | None) -> Meaning:
        words = self.words_of(text)
        if key := self._keys.get(words):
            key = self._by_unit(key, _dimension(unit))
        if key is None and (found := match(words, find_unit(unit) if unit else None, text)):
            is_factor = found.key == "gain" and unit is None and "numeric" in words
            return Meaning(found.key, "numeric" if is_factor else unit, at, *found[1:])
        return Meaning(key, unit, at)

    def _by_unit(self, key: str, dimension: str | None) -> str | None:
        """A unit can show that a header means something else: "Antenna (dBi)" is no label."""
        if (key, dimension) == (TUNE_UP, "power"):
            return TARGET
        if key == f"{CLAIMED}power_density" and dimension == "number":
            return f"{CLAIMED}ratio"
        if dimension and key in self.inputs and self.inputs[key].words:
            return None
        return None if key in self._others and dimension not in _HARMLESS else key


def header_identity(header: str) -> str:
    return normalise(header).lower().replace(" ", "")
