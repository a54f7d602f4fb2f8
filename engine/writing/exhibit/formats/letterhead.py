"""Fills in the placeholders of a lab's Word template. Nothing in the template is run."""

import io
import re
import zipfile
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

import docx
from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from ....base.errors import InputError, Place, Problem, printable
from ....base.files import MAX_UNPACKED_BYTES, file_error, read_bytes, unpacked

_EXHIBIT = "exhibit"  # the placeholder for the exhibit itself
_PLACEHOLDER = re.compile(r"\{\{\s*([^{}]{0,100}?)\s*\}\}")
_PART_WITH_TEXT = re.compile(r"/word/(document|header|footer|footnotes|endnotes)\d*\.xml")
_LONGEST_QUOTATION = 60


class FilledTemplate(NamedTuple):
    """A lab's Word file in which only the exhibit is still missing."""

    file: Any  # python-docx's document
    anchor: Any  # the paragraph before which the exhibit goes
    empty_placeholders: list[str]  # those that had no value


def fill_template(path: Path, values: Mapping[str, str]) -> FilledTemplate:
    """Open a template and put in the values, or raise an error that lists all its problems."""
    file = _open_template(path)
    anchors, empty_placeholders = [], []
    problems: list[Problem] = []
    for part, paragraph in _paragraphs(file):
        elements = _text_elements(paragraph)
        line = "".join(element.text or "" for element in elements)
        is_alone_in_body = part is file.part and bool(_PLACEHOLDER.fullmatch(line.strip()))
        problems += _placeholder_problems(line, is_alone_in_body, values, Place(str(path)))
        for name in _PLACEHOLDER.findall(line):
            if name == _EXHIBIT:
                anchors.append(paragraph)
            elif not values.get(name):
                empty_placeholders.append(name)
        _substitute(elements, line, values)
    if problems:
        raise InputError(*problems)
    if len(anchors) != 1:
        message = f"{{{{ exhibit }}}} appears {len(anchors)} times in the body"
        raise file_error(path, message, "write it once, where the sections are to go")
    return FilledTemplate(file, anchors[0], list(dict.fromkeys(empty_placeholders)))


def _placeholder_problems(
    line: str, is_alone_in_body: bool, values: Mapping[str, str], place: Place
) -> Iterator[Problem]:
    """Yield what is wrong with the placeholders in the text of one paragraph."""
    for name in _PLACEHOLDER.findall(line):
        if name == _EXHIBIT and not is_alone_in_body:
            message = "{{ exhibit }} is not a paragraph of its own"
            yield Problem(message, "put it alone, in the body", place)
        elif name != _EXHIBIT and name not in values:
            choices = ", ".join(sorted([_EXHIBIT, *values]))
            yield Problem(f"unknown placeholder {{{{ {name} }}}}", f"use one of: {choices}", place)
    other_text = _PLACEHOLDER.sub("", line)
    if "{{" in other_text or "}}" in other_text:
        message = f"a placeholder is not closed in '{line[:_LONGEST_QUOTATION]}'"
        yield Problem(message, "write it as {{ name }}", place)


def _open_template(path: Path) -> Any:
    data = read_bytes(path, MAX_UNPACKED_BYTES)
    try:
        source = unpacked(path, data, "make its pictures smaller")
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as target:
            for name in source.namelist():
                content = source.read(name)
                # A .dotx differs from a document only by the type that it declares.
                if name == "[Content_Types].xml":
                    content = content.replace(b"template.main+xml", b"document.main+xml")
                target.writestr(name, content)
        return docx.Document(copy)
    except InputError:
        raise
    except Exception:  # python-docx has no one exception for a damaged file
        remedy = "save it from Word as .docx, without macros or a password"
        raise file_error(path, "not a readable Word file", remedy) from None


def _paragraphs(file: Any) -> Iterator[tuple[Any, Any]]:
    """Yield every paragraph with the part that it is in, also those of text boxes and tables.

    What the caller changes in a paragraph is kept.
    """
    for part in list(file.part.package.iter_parts()):
        if not _PART_WITH_TEXT.fullmatch(part.partname):
            continue
        is_parsed = hasattr(part, "element")
        root = part.element if is_parsed else parse_xml(part.blob)
        for paragraph in list(root.iter(qn("w:p"))):
            yield part, paragraph
        if not is_parsed:  # python-docx keeps footnotes as bytes, with no setter
            part._blob = serialize_part_xml(root)


def _text_elements(paragraph: Any) -> list[Any]:
    """Return the elements with a paragraph's text, but not those of a text box within it."""
    elements = []
    for element in paragraph.iter(qn("w:t")):
        innermost_paragraph = next(element.iterancestors(qn("w:p")))
        if innermost_paragraph is paragraph:
            elements.append(element)
    return elements


def _substitute(elements: list[Any], line: str, values: Mapping[str, str]) -> None:
    """Replace the placeholders in the text elements of a paragraph, whose joined text is `line`.

    Word may split a placeholder over several elements. Its value takes the format of the first.
    """
    starts = [0, *accumulate(len(element.text or "") for element in elements)]
    # Going backwards keeps the positions of the earlier placeholders valid.
    for match in reversed(list(_PLACEHOLDER.finditer(line))):
        value = printable(" ".join(values.get(match[1], "").split()))
        first = bisect_right(starts, match.start()) - 1
        last = bisect_right(starts, match.end() - 1) - 1
        for index in range(first, last + 1):
            element, start = elements[index], starts[index]
            text = element.text or ""
            before = text[: max(match.start() - start, 0)]
            after = text[match.end() - start :]
            replacement = value if index == first else ""
            element.text = before + replacement + after
            element.set(qn("xml:space"), "preserve")
