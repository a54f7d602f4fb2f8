"""YAML and JSON as a tree whose every node knows its place.

Scalars stay the text that was typed: YAML's own typing would turn 1.10 into 1.1, 010 into 8
and NO into false.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from .errors import InputError, Place, Problem
from .files import MEGABYTE, decode, read_bytes
from .json_events import LINE_BREAK, is_json, json_events

MAX_FILE_BYTES = 4 * MEGABYTE
MAX_DEPTH = 20
MAX_NODES = 300_000
_CHARACTERS_PER_NODE = 50
_TOO_DEEP = f"nested over the limit of {MAX_DEPTH} levels", "use fewer levels"
_NULLS = frozenset(("", "~", "null", "Null", "NULL"))
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NO_BREAK = re.compile("(?:^|[:,-])[ \xa0]+", re.MULTILINE)


class Text(str):
    place: Place


class Map(dict[str, Any]):
    place: Place

    def key_place(self, key: str) -> Place:
        return next((k.place for k in self if k == key and isinstance(k, Text)), self.place)

    def place_of(self, key: str) -> Place:
        value = self.get(key)
        return value.place if isinstance(value, Text | Map | Seq) else self.key_place(key)


class Seq(list[Any]):
    place: Place


@dataclass(frozen=True)
class YamlDocument:
    name: str
    text: str
    root: Map
    problems: list[Problem]  # those that let reading go on, such as a repeated key
    notes: list[str]


def read_document(path: Path, name: str | None = None, encoding: str | None = None) -> YamlDocument:
    name = name or str(path)
    text, notes = decode(read_bytes(path, MAX_FILE_BYTES), name, encoding)
    document = parse_document(text, name)
    document.notes.extend(notes)
    return document


def read_data(beside: str, name: str) -> Map:
    """A data file of our own, from beside a module."""
    return read_document(Path(beside).with_name(name), name).root


def yaml_source(text: str, name: str = "") -> str:
    """Of the same length. Text from a web page has no-break spaces where YAML needs plain."""
    if "\xa0" in text:
        text = _NO_BREAK.sub(lambda found: found[0].replace("\xa0", " "), text)
    return text.replace("\t", " ") if name.lower().endswith(".json") else text


def parse_document(text: str, name: str) -> YamlDocument:
    source = yaml_source(text, name)
    builder = (
        _YamlTreeBuilder(text, name, json_events(text))
        if is_json(text)
        else _YamlTreeBuilder(source, name, yaml.parse(source, Loader=LOADER))
    )
    try:
        root = builder.document()
    except yaml.MarkedYAMLError as error:
        remedy = "check the indentation (spaces, not tabs), brackets and quotes up to here"
        place = builder.place(error.problem_mark, error.problem_mark)
        read = source[: getattr(error.problem_mark, "index", 0)]
        # The scanner reads ahead, and has a limit of its own.
        if sum(map(read.count, "[{")) - sum(map(read.count, "]}")) > MAX_DEPTH:
            raise InputError(Problem(*_TOO_DEEP, place, "yaml")) from None
        raise InputError(Problem(f"cannot parse: {error.problem}", remedy, place, "yaml")) from None
    except (yaml.YAMLError, UnicodeError) as error:
        message = f"cannot parse: {str(error).splitlines()[0]}"
        raise InputError(Problem(message, "remove that character", Place(name), "yaml")) from None
    if not isinstance(root, Map):
        message = "the file is empty" if root is None else "the file is not a set of keys"
        remedy = (
            "write 'key: value' lines; 'rfcomply init' or 'rfcomply rules new' writes a "
            "file to start from"
        )
        raise InputError(Problem(message, remedy, getattr(root, "place", Place(name, 1)), "yaml"))
    return YamlDocument(name, text, root, builder.problems, [])


class _YamlTreeBuilder:
    """Builds from parser events, so that the limits apply before the work is done."""

    def __init__(self, text: str, name: str, events: Iterator[Any]) -> None:
        self.name = name
        self.lines = LINE_BREAK.split(text)
        self.events = events
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.problems: list[Problem] = []
        self.size = 0
        self.deepest = 0

    def place(self, start: Any, end: Any) -> Place:
        line, column = start.line, start.column
        width = end.column - column if end.line == line else 1
        if line >= len(self.lines):
            line = len(self.lines) - 1
        return Place(self.name, line + 1, column + 1, width, self.lines[line])

    def refuse(self, event: Any, message: str, remedy: str) -> InputError:
        place = self.place(event.start_mark, event.end_mark)
        return InputError(Problem(message, remedy, place, "yaml"))

    def document(self) -> Any:
        root = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self.node(next(self.events), 0)
                if root is not None and node is not None:
                    raise self.refuse(
                        event,
                        "the file has a second YAML document",
                        "keep one document in each file",
                    )
                root = node if root is None else root
        return root

    def count(self, event: Any, size: int, depth: int) -> None:
        self.size += size
        if depth > self.deepest:
            self.deepest = depth
        if depth > MAX_DEPTH:
            raise self.refuse(event, *_TOO_DEEP)
        if self.size > MAX_NODES:
            message = f"over the limit of {MAX_NODES:,} values, with aliases expanded"
            raise self.refuse(event, message, "split the file, or use fewer aliases")

    def node(self, event: Any, depth: int) -> Any:
        if type(event) is yaml.ScalarEvent and not (event.anchor or event.tag):
            return self.scalar(event, depth)  # most nodes are, and need nothing of the rest
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refuse(event, f"unknown alias *{event.anchor}", "define it above")
            node, size, height = self.anchors[event.anchor]
            self.count(event, size, depth + height)
            return node
        if event.tag and event.tag != "tag:yaml.org,2002:str":
            raise self.refuse(event, f"the tag {event.tag} is not read", "remove it")
        size_before, deepest_before, self.deepest = self.size, self.deepest, depth
        is_scalar = isinstance(event, yaml.ScalarEvent)
        node = self.scalar(event, depth) if is_scalar else self.collection(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.size - size_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return node

    def scalar(self, event: Any, depth: int) -> Text | None:
        value = event.value
        self.count(event, 1 + len(value) // _CHARACTERS_PER_NODE, depth)
        if value in _NULLS and not event.style:
            return None
        text = Text(value)
        text.place = self.place(event.start_mark, event.end_mark)
        return text

    def collection(self, event: Any, depth: int) -> Map | Seq:
        self.count(event, 1, depth)
        node: Map | Seq
        if isinstance(event, yaml.SequenceStartEvent):
            node = Seq(self.node(item, depth + 1) for item in self.until(yaml.SequenceEndEvent))
        else:
            node = self.mapping(depth + 1)
        node.place = self.place(event.start_mark, event.end_mark)
        return node

    def until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self.events), end):
            yield event

    def mapping(self, depth: int) -> Map:
        own, inherited = Map(), Map()
        lines: dict[str, int] = {}
        for event in self.until(yaml.MappingEndEvent):
            key, value = self.node(event, depth), self.node(next(self.events), depth)
            if not isinstance(key, Text):
                raise self.refuse(event, "a key must be a word", "write 'key: value'")
            if key in lines:
                remedy = f"keep this one or the one on line {lines[key]}"
                self.problems.append(Problem(f"'{key}' is repeated", remedy, key.place, "yaml"))
            elif key != "<<":
                own[key] = value
            else:
                for base in reversed(value) if isinstance(value, Seq) else [value]:
                    if not isinstance(base, Map):
                        raise self.refuse(event, "<< merges only sets of keys", "write <<: *name")
                    inherited.update(base)
            lines.setdefault(key, key.place.line)
        for key, value in inherited.items():
            own.setdefault(key, value)
        return own
