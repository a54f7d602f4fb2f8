"""Turns JSON into the events of a YAML parser, because that parser refuses some valid JSON."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator

import yaml

LINE_BREAK = re.compile("\r\n|[\n\r\x85\u2028\u2029]")
_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"|[{}\[\]]|[^\s,:{}\[\]"]+')
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def is_json(text: str) -> bool:
    """Tell whether the text is one valid JSON object."""
    try:
        return isinstance(json.loads(text, parse_int=str, parse_float=str), dict)
    except (ValueError, RecursionError):
        return False


def json_events(text: str) -> Iterator[yaml.Event]:
    """Yield the events of a text that is known to be valid JSON."""
    line_starts = [0] + [line_break.end() for line_break in LINE_BREAK.finditer(text)]

    def mark(index: int) -> yaml.Mark:
        line = bisect_right(line_starts, index) - 1
        column = index - line_starts[line]
        return yaml.Mark(name="", index=index, line=line, column=column, buffer=None, pointer=0)

    yield yaml.DocumentStartEvent()
    for token in _TOKEN.finditer(text):
        yield _event(token[0], mark(token.start()), mark(token.end()))


def _event(token: str, start: yaml.Mark, end: yaml.Mark) -> yaml.Event:
    anchor = tag = None  # JSON has neither
    if token == "{":
        return yaml.MappingStartEvent(anchor, tag, implicit=True, start_mark=start, end_mark=end)
    if token == "[":
        return yaml.SequenceStartEvent(anchor, tag, implicit=True, start_mark=start, end_mark=end)
    if token == "}":
        return yaml.MappingEndEvent()
    if token == "]":
        return yaml.SequenceEndEvent()
    implicit = (True, True)
    if token.startswith('"'):
        value = _LONE_SURROGATE.sub("\ufffd", json.loads(token))
        return yaml.ScalarEvent(anchor, tag, implicit, value, start, end, style='"')
    return yaml.ScalarEvent(anchor, tag, implicit, token, start, end)
