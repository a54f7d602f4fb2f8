"""Reads YAML and JSON into a tree in which every node knows its place in the file.

Scalars stay the text that was typed: YAML's own typing would turn 1.10 into 1.1, 010 into 8
and NO into false.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from .errors import InputError, Place, Problem
from .files import MEGABYTE, decode, read_bytes
from .json_events import LINE_BREAK, is_json, json_events

MAX_FILE_BYTES = 4 * MEGABYTE
MAX_DEPTH = 20
MAX_NODES = 300_000
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_CHARACTERS_PER_NODE = 50  # a long text counts as several nodes
_TOO_DEEP = f"nested over the limit of {MAX_DEPTH} levels"
_TOO_DEEP_REMEDY = "use fewer levels"
_NULLS = frozenset(("", "~", "null", "Null", "NULL"))
_MERGE_KEY = "<<"
_SYNTAX_SPACES = re.compile("(?:^|[:,-])[ \xa0]+", re.MULTILINE)


class Text(str):
    """A YAML scalar, as it was typed."""

    place: Place


class Map(dict[str, Any]):
    """A YAML mapping. Its keys are `Text`."""

    place: Place

    def key_place(self, key: str) -> Place:
        """Return the place of a key, or that of the mapping if the file does not have the key."""
        for stored_key in self:
            if stored_key == key and isinstance(stored_key, Text):
                return stored_key.place
        return self.place

    def place_of(self, key: str) -> Place:
        """Return the place of a key's value, or that of the key if it has no value."""
        value = self.get(key)
        if isinstance(value, Text | Map | Seq):
            return value.place
        return self.key_place(key)


class Seq(list[Any]):
    """A YAML sequence."""

    place: Place


_TreeNode = Text | Map | Seq | None


@dataclass(frozen=True)
class YamlDocument:
    """A YAML or JSON file, as text and as a tree."""

    name: str
    text: str
    root: Map
    problems: list[Problem]  # those that let reading go on, such as a repeated key
    notes: list[str]  # what was assumed in order to read it, such as its encoding


def read_document(path: Path, name: str | None = None, encoding: str | None = None) -> YamlDocument:
    name = name or str(path)
    text, notes = decode(read_bytes(path, MAX_FILE_BYTES), name, encoding)
    document = parse_document(text, name)
    document.notes.extend(notes)
    return document


def read_data(beside: str, name: str) -> Map:
    """Read one of the package's data files. `beside` is the path of a module in its folder."""
    return read_document(Path(beside).with_name(name), name).root


def yaml_source(text: str, name: str = "") -> str:
    """Return the text with plain spaces where YAML needs them. Its length does not change."""
    if "\xa0" in text:  # Text that was copied from a web page has no-break spaces
        text = _SYNTAX_SPACES.sub(lambda match: match[0].replace("\xa0", " "), text)
    if name.lower().endswith(".json"):
        return text.replace("\t", " ")
    return text


def parse_document(text: str, name: str) -> YamlDocument:
    source = yaml_source(text, name)
    if is_json(text):
        builder = _YamlTreeBuilder(text, name, json_events(text))
    else:
        builder = _YamlTreeBuilder(source, name, yaml.parse(source, Loader=LOADER))
    try:
        root = builder.build_root()
    except yaml.MarkedYAMLError as error:
        place = builder.place(error.problem_mark, error.problem_mark)
        raise InputError(_syntax_problem(error, source, place)) from None
    except (yaml.YAMLError, UnicodeError) as error:
        message = f"cannot parse: {str(error).splitlines()[0]}"
        raise InputError(Problem(message, "remove that character", Place(name), "yaml")) from None
    if isinstance(root, Map):
        return YamlDocument(name, text, root, builder.problems, notes=[])
    remedy = (
        "write 'key: value' lines; 'rfcomply init' or 'rfcomply rules new' writes a "
        "file to start from"
    )
    if root is None:
        raise InputError(Problem("the file is empty", remedy, Place(name, 1), "yaml"))
    raise InputError(Problem("the file is not a set of keys", remedy, root.place, "yaml"))


def _syntax_problem(error: yaml.MarkedYAMLError, source: str, place: Place) -> Problem:
    text_before = source[: getattr(error.problem_mark, "index", 0)]
    opening_brackets = text_before.count("[") + text_before.count("{")
    closing_brackets = text_before.count("]") + text_before.count("}")
    # The scanner reads ahead, so it may meet its limit on nesting before we meet ours.
    if opening_brackets - closing_brackets > MAX_DEPTH:
        return Problem(_TOO_DEEP, _TOO_DEEP_REMEDY, place, "yaml")
    remedy = "check the indentation (spaces, not tabs), brackets and quotes up to here"
    return Problem(f"cannot parse: {error.problem}", remedy, place, "yaml")


class _AnchoredNode(NamedTuple):
    """A node with an anchor, and what each alias of it counts towards the limits."""

    node: _TreeNode
    size: int
    height: int


class _YamlTreeBuilder:
    """Builds the tree from parser events, so that the limits apply before the work is done."""

    def __init__(self, text: str, name: str, events: Iterator[Any]) -> None:
        self.problems: list[Problem] = []
        self._name = name
        self._lines = LINE_BREAK.split(text)
        self._events = events
        self._anchors: dict[str, _AnchoredNode] = {}
        self._size = 0  # the nodes so far, with aliases expanded
        self._greatest_depth = 0  # within the node that is being built

    def build_root(self) -> _TreeNode:
        """Return the content of the only document that is not empty."""
        root = None
        for event in self._events:
            if not isinstance(event, yaml.DocumentStartEvent):
                continue
            node = self._build_node(next(self._events), depth=0)
            if root is None:
                root = node
            elif node is not None:
                message = "the file has a second YAML document"
                raise self._error(event, message, "keep one document in each file")
        return root

    def place(self, start: Any, end: Any) -> Place:
        """Return the place between two of the parser's marks, which count from 0."""
        line, column = start.line, start.column
        width = end.column - column if end.line == line else 1
        if line >= len(self._lines):
            line = len(self._lines) - 1
        return Place(self._name, line + 1, column + 1, width, self._lines[line])

    def _error(self, event: Any, message: str, remedy: str) -> InputError:
        place = self.place(event.start_mark, event.end_mark)
        return InputError(Problem(message, remedy, place, "yaml"))

    def _count_towards_limits(self, event: Any, size: int, depth: int) -> None:
        self._size += size
        if depth > self._greatest_depth:
            self._greatest_depth = depth
        if depth > MAX_DEPTH:
            raise self._error(event, _TOO_DEEP, _TOO_DEEP_REMEDY)
        if self._size > MAX_NODES:
            message = f"over the limit of {MAX_NODES:,} values, with aliases expanded"
            raise self._error(event, message, "split the file, or use fewer aliases")

    def _build_node(self, event: Any, depth: int) -> _TreeNode:
        # Most nodes are plain scalars, which need none of the steps below.
        if type(event) is yaml.ScalarEvent and not (event.anchor or event.tag):
            return self._build_scalar(event, depth)
        if isinstance(event, yaml.AliasEvent):
            return self._resolve_alias(event, depth)
        if event.tag and event.tag != "tag:yaml.org,2002:str":
            raise self._error(event, f"the tag {event.tag} is not read", "remove it")
        size_before = self._size
        greatest_depth_before = self._greatest_depth
        self._greatest_depth = depth
        node: _TreeNode
        if isinstance(event, yaml.ScalarEvent):
            node = self._build_scalar(event, depth)
        else:
            node = self._build_collection(event, depth)
        if event.anchor:
            self._anchors[event.anchor] = _AnchoredNode(
                node, size=self._size - size_before, height=self._greatest_depth - depth
            )
        self._greatest_depth = max(self._greatest_depth, greatest_depth_before)
        return node

    def _resolve_alias(self, event: yaml.AliasEvent, depth: int) -> _TreeNode:
        if event.anchor not in self._anchors:
            raise self._error(event, f"unknown alias *{event.anchor}", "define it above")
        target = self._anchors[event.anchor]
        self._count_towards_limits(event, target.size, depth + target.height)
        return target.node

    def _build_scalar(self, event: Any, depth: int) -> Text | None:
        value = event.value
        self._count_towards_limits(event, 1 + len(value) // _CHARACTERS_PER_NODE, depth)
        if value in _NULLS and not event.style:  # A style means quotes or a block
            return None
        text = Text(value)
        text.place = self.place(event.start_mark, event.end_mark)
        return text

    def _build_collection(self, event: Any, depth: int) -> Map | Seq:
        self._count_towards_limits(event, 1, depth)
        node: Map | Seq
        if isinstance(event, yaml.SequenceStartEvent):
            node = Seq()
            for entry_event in self._events_until(yaml.SequenceEndEvent):
                node.append(self._build_node(entry_event, depth + 1))
        else:
            node = self._build_mapping(depth + 1)
        node.place = self.place(event.start_mark, event.end_mark)
        return node

    def _events_until(self, end: type) -> Iterator[Any]:
        event = next(self._events)
        while not isinstance(event, end):
            yield event
            event = next(self._events)

    def _build_mapping(self, depth: int) -> Map:
        mapping = Map()
        inherited = Map()
        first_lines: dict[str, int] = {}  # by key
        for event in self._events_until(yaml.MappingEndEvent):
            key = self._build_node(event, depth)
            value = self._build_node(next(self._events), depth)
            if not isinstance(key, Text):
                raise self._error(event, "a key must be a word", "write 'key: value'")
            if key in first_lines:
                remedy = f"keep this one or the one on line {first_lines[key]}"
                self.problems.append(Problem(f"'{key}' is repeated", remedy, key.place, "yaml"))
                continue
            first_lines[key] = key.place.line
            if key == _MERGE_KEY:
                inherited = self._merge_bases(event, value)
            else:
                mapping[key] = value
        for inherited_key, inherited_value in inherited.items():
            mapping.setdefault(inherited_key, inherited_value)
        return mapping

    def _merge_bases(self, event: Any, value: _TreeNode) -> Map:
        """Return the keys that `<<` brings in. Of several bases, the first one wins."""
        bases = value if isinstance(value, Seq) else [value]
        merged = Map()
        for base in reversed(bases):
            if not isinstance(base, Map):
                raise self._error(event, "<< merges only sets of keys", "write <<: *name")
            merged.update(base)
        return merged
