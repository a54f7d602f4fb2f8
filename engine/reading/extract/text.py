"""Plain text and Markdown, as lines and tables."""

import re
from collections.abc import Iterator, Sequence
from html import unescape

from ...base.files import file_error
from ...base.typed_numbers import is_number
from .aligned import Word, find_aligned_tables, line_text
from .cell_grid import raised
from .content import Block, Cell, Content, Line, Picture, Row, Table, numbered, sign_in_font

MAX_LINES, MAX_LINE_LENGTH = 50_000, 10_000
_SHORTEN = "copy the part with the results to a new file"
_SHORTEST_WRAPPED_LINE = 50  # characters
_HIDDEN = re.compile(r"<!--.*?-->|~~[^~\n]+~~|<(del|s|strike)>.*?</\1>", re.DOTALL)
_MARKUP = re.compile(r"\*\*|__|`|\$|</?(?:b|i|u|em|strong|sub|span|p|div)\b[^<>]{0,200}>")
_IMAGE = re.compile(r"!\[[^\]]{0,200}\]\([^)]*\)|<img\b[^<>]*>")
_RULE = re.compile(r"[-=_+|: ]{4,}")
_LATEX_SIGNS = {"pi": "π", "times": "*", "cdot": "*", "sqrt": "√", "leq": "≤", "le": "≤", "pm": "±"}


def read_text(text: str, name: str) -> Content:
    """Return what a reader of the text sees. A form feed starts a new page."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    if len(lines) > MAX_LINES or max(map(len, lines)) > MAX_LINE_LENGTH:
        message = f"over the limit of {MAX_LINES:,} lines, or {MAX_LINE_LENGTH:,} characters in one"
        raise file_error(name, message, _SHORTEN)
    shown = _without_hidden(text)
    blocks: list[Block] = []
    first_line = 1
    pages = shown.rstrip("\f\n").split("\f")
    for page, page_text in enumerate(pages, 1):
        page_lines = [_plain(line) for line in page_text.split("\n")]
        blocks += _joined_paragraphs(list(_blocks(page_lines, page, first_line)))
        first_line += len(page_lines) - 1
    return Content(numbered(blocks), shown, len(pages))


def _without_hidden(text: str) -> str:
    """Drop struck text, and keep the lines' numbers. A comment stays, since it may correct."""

    def replacement(found: re.Match[str]) -> str:
        if found[0].startswith("<!--"):
            return found[0]
        return "\n" * found[0].count("\n")

    return _HIDDEN.sub(replacement, text)


def _plain(line: str) -> str:
    # Text that is copied from a PDF keeps the signs of the Symbol font in a private range.
    line = re.sub("[\uf020-\uf0ff]", lambda found: sign_in_font(ord(found[0]), "Symbol"), line)
    line = re.sub(r"<sup>([^<]*)</sup>", lambda found: raised(found[1]), line)
    if "$" in line:
        line = re.sub(r"\\(?:text|mathrm|mathbf)\s*\{([^{}]*)\}", r"\1", line)
        line = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", line)
        line = re.sub(r"\\([a-z]+)", lambda found: _LATEX_SIGNS.get(found[1], " "), line)
        line = re.sub(r"_?\{([^{}]*)\}", r"\1", line)
    line = re.sub(r"<br ?/?>", " ", _MARKUP.sub("", line))
    return unescape(re.sub(r"\\([*_#<>\[\]])", r"\1", line)).replace("\xa0", " ")


def _marked_cells(line: str) -> list[str]:
    """Return the cells of a row that bars or tabs divide, and none for another line."""
    text = line.strip()
    has_outer_bar = text.startswith("|") and text.count("|") >= 2
    if has_outer_bar or " | " in text or is_markdown_table_rule(text):
        return [cell.strip() for cell in text.removeprefix("|").removesuffix("|").split("|")]
    if "\t" in line.strip():
        return [cell.strip() for cell in line.split("\t")]
    return []


def _blocks(lines: list[str], page: int, first_line: int) -> Iterator[Block]:
    tables: dict[int, tuple[int, Table]] = {}  # by first line, with the last
    words = []
    for line in lines:
        is_plain = not (_marked_cells(line) or _RULE.fullmatch(line))
        found = re.finditer(r"\S+", line.expandtabs()) if is_plain else ()
        words.append([Word(word[0], word.start(), word.end()) for word in found])
    for first, last, table, row_lines in find_aligned_tables(words, page):
        if not any(map(_marked_cells, lines[first : last + 1])):
            rows = [row._replace(number=n) for row, n in zip(table.rows, row_lines, strict=True)]
            tables[first] = last, Table(rows)
    number = 0
    while number < len(lines):
        line = lines[number]
        if _marked_cells(line):
            tables[number] = _marked_table(lines, number, page)
        if number in tables:
            last, table = tables[number]
            if rows := [row._replace(number=first_line + row.number) for row in table.rows]:
                yield Table(rows, is_in_text=True)
            number = last + 1
            continue
        if _IMAGE.search(line):
            yield Picture(page, "figure")
        text = _IMAGE.sub("", line_text(words[number])).strip()
        is_heading = bool(re.match(r"#{1,6} |\d+(\.\d+)*\.? +[A-Z][\w/ -]{3,40}$", text))
        is_comment = text.startswith("<!--")
        text = re.sub(r"^#{1,6} +|<!--|-->", "", text)
        yield Line(text, page, is_heading, is_comment, first_line + number)
        number += 1


def is_markdown_table_rule(line: str) -> bool:
    """Whether the line is the one under a Markdown table's header."""
    return "|" in line and "--" in line and bool(_RULE.fullmatch(line.strip()))


def _marked_table(lines: Sequence[str], first: int, page: int) -> tuple[int, Table]:
    rows: list[Row] = []
    number = first
    while number < len(lines) and (cells := _marked_cells(lines[number])):
        if not _RULE.fullmatch(lines[number].strip()) and any(cells):
            is_caption = not any(cells[1:]) and not is_number(cells[0])
            cells = cells[:1] if is_caption else cells
            rows.append(Row([Cell(text) for text in cells], page, number))
        number += 1
    return number - 1, Table(rows)


def _joined_paragraphs(blocks: list[Block]) -> list[Block]:
    """Join the lines of a wrapped sentence, and drop the empty ones."""
    joined: list[Block] = []
    last_text = ""
    for block in blocks:
        if not isinstance(block, Line):
            joined.append(block)
            last_text = ""
            continue
        previous = joined[-1] if joined else None
        if isinstance(previous, Line) and _is_wrapped(last_text, block.text):
            joined[-1] = previous._replace(text=f"{previous.text} {block.text}")
        elif block.text:
            joined.append(block)
        last_text = "" if block.is_heading else block.text
    return joined


def _is_wrapped(upper: str, lower: str) -> bool:
    if len(upper) < _SHORTEST_WRAPPED_LINE or not lower or "  " in upper or "  " in lower:
        return False
    if upper[-1] in ".:;!?" or re.match(r"[^:=]{1,60}[:=]", lower):
        return False
    ends_in_small_word = bool(re.search(r"(\b[a-z]{2,}|,)$", upper))
    return ends_in_small_word or lower[0].islower()
