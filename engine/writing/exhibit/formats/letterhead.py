"""A lab's own Word file, with its placeholders filled in. Nothing in it is run."""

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

EXHIBIT = "exhibit"
_PLACEHOLDER = re.compile(r"\{\{\s*([^{}]{0,100}?)\s*\}\}")
_WITH_TEXT = re.compile(r"/word/(document|header|footer|footnotes|endnotes)\d*\.xml")


class Template(NamedTuple):
    file: Any
    anchor: Any  # the paragraph before which the exhibit goes
    empty: list[str]  # the placeholders that had no value


def fill_template(path: Path, values: Mapping[str, str]) -> Template:
    file, anchors, problems = _open(path), [], []
    known = ", ".join(sorted([EXHIBIT, *values]))
    empty: dict[str, None] = {}
    for part, paragraph in _paragraphs(file):
        texts = [
            t for t in paragraph.iter(qn("w:t")) if next(t.iterancestors(qn("w:p"))) is paragraph
        ]
        line = "".join(text.text or "" for text in texts)
        for name in _PLACEHOLDER.findall(line):
            place = Place(str(path))
            if name == EXHIBIT and part is file.part and _PLACEHOLDER.fullmatch(line.strip()):
                anchors.append(paragraph)
            elif name == EXHIBIT:
                problems.append(
                    Problem(
                        "{{ exhibit }} is not a paragraph of its own",
                        "put it alone, in the body",
                        place,
                    )
                )
            elif name not in values:
                problems.append(
                    Problem(f"unknown placeholder {{{{ {name} }}}}", f"use one of: {known}", place)
                )
            elif not values[name]:
                empty[name] = None
        if re.search(r"\{\{|\}\}", _PLACEHOLDER.sub("", line)):
            problems.append(
                Problem(
                    f"a placeholder is not closed in '{line[:60]}'",
                    "write it as {{ name }}",
                    Place(str(path)),
                )
            )
        _substitute(texts, line, values)
    if not problems and len(anchors) != 1:
        message = f"{{{{ exhibit }}}} appears {len(anchors)} times in the body"
        raise file_error(path, message, "write it once, where the sections are to go")
    if problems:
        raise InputError(*problems)
    return Template(file, anchors[0], list(empty))


def _open(path: Path) -> Any:
    data = read_bytes(path, MAX_UNPACKED_BYTES)
    try:
        source = unpacked(path, data, "make its pictures smaller")
        # A .dotx differs from a document only by the type that it declares.
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
            for name in source.namelist():
                content = source.read(name)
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
    """With the part of each. Text boxes and tables hold paragraphs too."""
    for part in list(file.part.package.iter_parts()):
        if not _WITH_TEXT.fullmatch(part.partname):
            continue
        root = part.element if hasattr(part, "element") else parse_xml(part.blob)
        yield from ((part, paragraph) for paragraph in list(root.iter(qn("w:p"))))
        if not hasattr(part, "element"):  # python-docx keeps footnotes as bytes, with no setter
            part._blob = serialize_part_xml(root)


def _substitute(texts: list[Any], line: str, values: Mapping[str, str]) -> None:
    """Word may split a placeholder over several runs. Its value takes the look of the first."""
    starts = [0, *accumulate(len(text.text or "") for text in texts)]
    for found in reversed(list(_PLACEHOLDER.finditer(line))):
        value = printable(" ".join(values.get(found[1], "").split()))
        first, last = (bisect_right(starts, at) - 1 for at in (found.start(), found.end() - 1))
        for number in range(first, last + 1):
            text = texts[number].text or ""
            before = text[: max(found.start() - starts[number], 0)]
            after = text[found.end() - starts[number] :]
            texts[number].text = before + (value if number == first else "") + after
            texts[number].set(qn("xml:space"), "preserve")
