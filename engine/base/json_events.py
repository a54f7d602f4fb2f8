"""JSON as the events of a YAML parser, which itself refuses some valid JSON."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

import yaml

LINE_BREAK = re.compile("\r\n|[\n\r\x85\u2028\u2029]")
_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"|[{}\[\]]|[^\s,:{}\[\]"]+')
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text, parse_int=str, parse_float=str), dict)
    except (ValueError, RecursionError):
        return False


def json_events(text: str) -> Iterator[Any]:
    """Of valid JSON."""
    starts = [0, *(found.end() for found in LINE_BREAK.finditer(text))]

    def mark(index: int) -> yaml.Mark:
        line = bisect_right(starts, index) - 1
        return yaml.Mark("", index, line, index - starts[line], None, 0)

    yield yaml.DocumentStartEvent()
    for token in _TOKEN.finditer(text):
        word, start, end = token[0], mark(token.start()), mark(token.end())
        if word in "{[":
            opening = yaml.MappingStartEvent if word == "{" else yaml.SequenceStartEvent
            yield opening(None, None, True, start, end)
        elif word in "}]":
            yield yaml.MappingEndEvent() if word == "}" else yaml.SequenceEndEvent()
        else:
            style = '"' if word[0] == '"' else None
            value = _LONE_SURROGATE.sub("\ufffd", json.loads(word)) if style else word
            yield yaml.ScalarEvent(None, None, (True, True), value, start, end, style)
