"""Finds what a column's header means, by the lexicon and by `--column`."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...base.errors import BadValueError, InputError, Problem, suggest
from ...base.typed_numbers import normalise
from ...base.units import UNITS, find_unit
from ...model.keys import DISTANCE, Vocabulary
from ..assemble.simultaneous import SIMULTANEOUS
from ..columns.power_and_gain import TARGET, TUNE_UP
from .positions import POSITION, split_header
from .spelling import correct_spelling, in_english
from .vocabulary import lexicon, plain_words, without_footnotes
from .wording import header_words, match_rule, split_chain

CLAIMED = "claimed."  # starts the key of a reported result, as in claimed.limit
MAX_HEADER_LENGTH = 200
_HARMLESS_DIMENSIONS = (None, "frequency", "time", "angle")
_SYMBOLS_LIKE_UNITS = ("S", "s", "G", "g")

# The end of "Pd at 20 cm" or "S @ R = 20cm".
_AT_DISTANCE = re.compile(
    r"(?:\bat\b|@) ?(?:[rd] ?= ?)?(?P<distance>\d[\d.,]* ?(?P<unit>[a-z]+))\b", re.IGNORECASE
)
# "(dBm)" or "[in mW]".
_BRACKETED_UNIT = re.compile(r"[(\[](?:in )?(?P<unit>[^()\[\]]*)[)\]]")
# The end of "Power in dBm", "density_mw_cm2" or "Duty%".
_TRAILING_UNIT = re.compile(
    r"(?:[ _]in)?[ _,/]+(?P<unit>[A-Za-z]+(?:[/_][A-Za-z]+2?)?)$|(?P<percent>%)$"
)
# The start of "(a) Power" or "3. Gain".
_LIST_MARKER = re.compile(
    r"^(?:\((?:[A-Za-z]|\d{1,2})\)|(?:[A-Za-z]|\d{1,2})[.)])\s+(?=[^\W\d]{2})"
)
# The symbol in "Power (Pt) (dBm)", "Distance (R)" or "Distance, R (cm)".
_SYMBOL = re.compile(
    r" ?\((?:[A-Z][a-z]{0,3}|[a-z]|\d)\)(?=.*[(\[])| ?\((?:[A-Z]|\d)\)$|,? [A-Z](?= ?\()"
)
_DENSITY_OR_GAIN_SYMBOL = re.compile(r" ?\([SsGg]\)")  # the end of "Gain (G)"
_OVER_LIMIT = re.compile(r"(?i)/ ?limit\b")  # the end of "MPE/Limit"


class Meaning(NamedTuple):
    """What a header says about the cells under it."""

    key: str | None  # None for an unknown header
    unit: str | None = None  # as spelt
    at: str | None = None  # the distance in "Pd at 20 cm"
    part: str = ""  # what tells the column from another of the same key
    strange: str = ""  # the words of the header that are not known


class WordsAndUnit(NamedTuple):
    words: str
    unit: str | None  # as spelt


def header_identity(header: str) -> str:
    """Return a header without its case and spacing, to compare it with others."""
    return normalise(header).lower().replace(" ", "")


def limit_key(dimension: str | None) -> str | None:
    """Return the key of a reported limit that has this dimension, if there is such a limit."""
    name = lexicon()["limits"].get(dimension)
    return f"{CLAIMED}{name}" if name else None


def unit_splits(header: str) -> list[WordsAndUnit]:
    """Return each way to split a header into words and a unit, the likeliest first.

    There is none if the header has two different units in brackets.
    """
    header = header.replace(".)", ")")  # as in "(min.)"
    bracketed = [match for match in _BRACKETED_UNIT.finditer(header) if find_unit(match["unit"])]
    if len({find_unit(match["unit"]) for match in bracketed}) > 1:
        return []
    if bracketed:
        first = bracketed[0]
        return [WordsAndUnit(header.replace(first[0], " "), first["unit"].strip())]
    splits = []
    for start in range(len(header)):
        if match := _TRAILING_UNIT.match(header, start):
            unit = match["unit"] or match["percent"]
            if find_unit(unit):
                splits.append(WordsAndUnit(header[:start], unit))
    if header.startswith("%"):
        splits.append(WordsAndUnit(header.removeprefix("%"), "%"))
    else:
        splits.append(WordsAndUnit(header, None))
    return splits


def _dimension_of(spelling: str | None) -> str | None:
    """Return the dimension of a unit as it was typed, or None if it is no unit."""
    unit = find_unit(spelling) if spelling else None
    return UNITS[unit].dimension if unit else None


class Headers:
    """Gives the meanings of headers under the keys of some rules, and as `--column` sets them."""

    def __init__(
        self, vocabulary: Vocabulary, columns: Mapping[str, str] | Sequence[str] = ()
    ) -> None:
        self.vocabulary = vocabulary
        self.inputs = vocabulary.typed
        self.quantities = {name: key for name, key in self.inputs.items() if not key.words}
        self.details = [key.name for key in vocabulary.with_role("identifier")]
        self.of_device = ("ruleset", "tier", *self.details)
        # These are neither inputs nor results.
        self._descriptive_keys = (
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
        self._result_keys = [CLAIMED + name for name in (*vocabulary.values, "ratio")]
        self._key_by_words = self._index_whole_headers()
        self._dictionary = header_words().union(
            " ".join(self._key_by_words).split(), lexicon()["spellings"]
        )
        self._meanings: dict[str, Meaning] = {}
        self.overrides = self._read_overrides(columns)

    def _index_whole_headers(self) -> dict[str, str]:
        """Return the key for the plain words of each header that is listed whole."""
        of_chosen_rules = []
        of_other_rules = []
        for key in self.vocabulary.keys.values():
            if key.role == "derived":
                continue
            headers = [(header, key.name) for header in (key.name, *key.headers)]
            if key.name in self.vocabulary.foreign:
                of_other_rules += headers
            else:
                of_chosen_rules += headers
        built_in = [(name, name) for name in (*self._descriptive_keys, *self._result_keys)]
        for name, value in self.vocabulary.values.items():
            if value.heading:
                built_in.append((value.heading, CLAIMED + name))
        of_lexicon = []
        for name, synonyms in lexicon()["synonyms"].items():
            of_lexicon += [(synonym, str(name)) for synonym in synonyms]
        # Later ones win: the chosen rules beat the lexicon, which beats all other rules.
        by_priority = (*of_other_rules, *built_in, *of_lexicon, *of_chosen_rules)
        return {plain_words(header): str(name) for header, name in by_priority}

    def _read_overrides(self, options: Mapping[str, str] | Sequence[str]) -> dict[str, Meaning]:
        """Read each `Header=key` of `--column`. The key may carry a unit: `Pout=power_dbm`."""
        if isinstance(options, Mapping):
            options = [f"{header}={key}" for header, key in options.items()]
        overrides = {}
        for option in options:
            header, equals_sign, key = option.rpartition("=")
            if not equals_sign:
                remedy = 'write --column "Pout=power_dbm", or --column "Pout=ignore"'
                raise InputError(Problem(f"--column '{option}' has no '='", remedy))
            meaning = self.interpret(key.strip() or "ignore")
            if meaning.key is None:
                remedy = suggest(key, (*self.inputs, *self._descriptive_keys, *self._result_keys))
                raise InputError(Problem(f"--column: '{key}' is not a known key", remedy))
            overrides[header_identity(header)] = meaning
        return overrides

    def meaning(self, header: str) -> Meaning:
        """Return what a header means: what `--column` says, or else what its words say."""
        written = self.interpret(header)
        chosen = self.overrides.get(header_identity(header))
        if chosen is None:
            return written
        if chosen.unit and written.unit and find_unit(chosen.unit) != find_unit(written.unit):
            message = (
                f"--column reads '{header}' in {chosen.unit}, but the header says {written.unit}"
            )
            remedy = f'give --column "{header}={chosen.key}", or correct the header'
            raise InputError(Problem(message, remedy))
        # A power per chain stays one, whatever the user calls it.
        splits = unit_splits(header)
        words = splits[0].words if splits else header
        _, chain = split_chain(plain_words(in_english(words)))
        return Meaning(chosen.key, chosen.unit or written.unit, written.at, chain)

    def is_chosen(self, header: str) -> bool:
        """Tell whether the user has said with `--column` what the header means."""
        return header_identity(header) in self.overrides

    def interpret(self, header: str) -> Meaning:
        """Return what a header means by its words alone, whatever `--column` says."""
        if header not in self._meanings:
            text = normalise(without_footnotes(header[:MAX_HEADER_LENGTH]))
            text = _OVER_LIMIT.sub(" ratio", text)
            text = _LIST_MARKER.sub("", text).rstrip(":=?* ")
            self._meanings[header] = self._read_with_position(text) or self._read_text(text)
        return self._meanings[header]

    def words_of(self, text: str) -> str:
        """Return a header's words in English, with broken and misspelt ones put right."""
        return correct_spelling(in_english(text), self._dictionary)

    def _read_with_position(self, text: str) -> Meaning | None:
        """Read a header that names a position, as "Top edge (mm)" or "SAR at edge 1 (W/kg)" do."""
        position, remainder = split_header(text)
        if not position or not remainder:
            return None
        splits = unit_splits(f" {remainder}")
        words, unit = splits[0] if splits else (remainder, None)
        if plain_words(words) in ("", "antenna") and _dimension_of(unit) == "distance":
            meaning = Meaning(DISTANCE.name, unit)
        else:
            meaning = self._read_text(remainder)
        key = self.inputs.get(meaning.key or "")
        if key is None or not (key.name == DISTANCE.name or key.role == "measurement"):
            return None
        return meaning._replace(part=f"{meaning.part} {plain_words(position)}".strip())

    def _read_text(self, text: str) -> Meaning:
        """Try each way to read a header, from the most exact to the loosest."""
        if meaning := self._read_as_key(text):
            return meaning
        text_without_distance, distance = _split_distance(text)
        splits = unit_splits(text_without_distance.replace("( )", "").strip())
        for words, unit in splits:
            if meaning := self._read_as_listed(words, unit):
                return meaning._replace(at=distance)
        if meaning := self._read_without_symbols(text):
            return meaning
        if not splits:
            return Meaning(None, None, distance)
        words, unit = splits[0]
        return self._read_by_words(words, unit)._replace(at=distance)

    def _read_as_key(self, text: str) -> Meaning | None:
        """Read a header that is spelt as a key of a device file, such as `power_mW`."""
        with suppress(BadValueError):
            if key_and_unit := self.vocabulary.find(text.lower()):
                key, _ = key_and_unit
                if self._key_by_words.get(plain_words(key.name)) == key.name:
                    unit = text[len(key.name) + 1 :]  # as typed, which tells mW from MW
                    return Meaning(key.name, unit or None)
        return None

    def _read_as_listed(self, words: str, unit: str | None) -> Meaning | None:
        """Read a header that the lexicon or the rules list whole."""
        key = self._key_by_words.get(plain_words(words))
        if not key:
            return None
        key_dimension = self.quantities[key].dimension if key in self.quantities else None
        if unit in _SYMBOLS_LIKE_UNITS and key_dimension != _dimension_of(unit):
            return None  # "Power density (S)" names a symbol, and "Gain (G)" no gigahertz
        key = self._key_given_unit(key, unit)
        if not key:
            return None
        if key_dimension == "gain" and unit is None and "numeric" in words.lower():
            return Meaning(key, "numeric")
        return Meaning(key, unit)

    def _read_without_symbols(self, text: str) -> Meaning | None:
        """Read a header that also gives the symbol of its quantity, such as "Distance (R)"."""
        shorter = _DENSITY_OR_GAIN_SYMBOL.sub("", text)
        if shorter != text:
            return self.interpret(shorter)
        shorter = _SYMBOL.sub(_drop_unless_unit, text)
        if shorter != text and self.interpret(shorter).key:
            return self.interpret(shorter)
        return None

    def _read_by_words(self, text: str, unit: str | None) -> Meaning:
        """Read a header after it is translated and corrected: as listed whole, or by the rules."""
        words = self.words_of(text)
        key = self._key_by_words.get(words)
        if key:
            key = self._key_given_unit(key, unit)
        if key is not None:
            return Meaning(key, unit)
        match = match_rule(words, find_unit(unit) if unit else None, text)
        if match is None:
            return Meaning(None, unit)
        if match.key == "gain" and unit is None and "numeric" in words:
            unit = "numeric"
        return Meaning(match.key, unit, part=match.part, strange=match.unknown_words)

    def _key_given_unit(self, key: str, unit: str | None) -> str | None:
        """Return the key that fits the unit, if any does: "Antenna (dBi)" is no label."""
        dimension = _dimension_of(unit)
        if key == TUNE_UP and dimension == "power":
            return TARGET
        if key == f"{CLAIMED}power_density" and dimension == "number":
            return f"{CLAIMED}ratio"
        if dimension and key in self.inputs and self.inputs[key].words:
            return None
        if key in self._descriptive_keys and dimension not in _HARMLESS_DIMENSIONS:
            return None
        return key


def _split_distance(text: str) -> tuple[str, str | None]:
    """Return a header such as "Pd at 20 cm" without its distance, and that distance."""
    match = _AT_DISTANCE.search(text)
    if match and _dimension_of(match["unit"]) == "distance":
        return _AT_DISTANCE.sub(" ", text), match["distance"]
    return text, None


def _drop_unless_unit(symbol: re.Match[str]) -> str:
    return symbol[0] if find_unit(symbol[0].strip(" ,()")) else ""
