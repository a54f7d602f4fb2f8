"""Reading text as people save it, and writing files atomically."""

import codecs
import io
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from .errors import InputError, Place, Problem

if TYPE_CHECKING:
    from zipfile import ZipFile

MEGABYTE = 1_000_000
MAX_UNPACKED_BYTES = 50 * MEGABYTE
_CODE_PAGES = (
    "cp1252",
    "gb18030",
    "cp932",
    "cp949",
    "big5hkscs",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp874",
)
_SIGNS = re.compile("[±µμ²³×°≤≥–—～〜（）：＋－]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def file_error(path: Path | str, message: str, remedy: str) -> InputError:
    return InputError(Problem(message, remedy, Place(str(path)), "file"))


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise file_error(path, f"cannot read: {error.strerror}", "check the path") from None


def read_bytes(path: Path, limit: int) -> bytes:
    with opened(path) as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise file_error(path, f"over the limit of {limit // MEGABYTE} MB", "split the file")
    return data


def unpacked(
    path: Path,
    data: bytes,
    remedy: str = "copy the table to a new workbook, or save it as CSV",
    limit: int = MAX_UNPACKED_BYTES,
) -> "ZipFile":
    from zipfile import ZipFile

    archive = ZipFile(io.BytesIO(data))
    if sum(entry.file_size for entry in archive.infolist()) > limit:
        raise file_error(path, f"unpacks to over the limit of {limit // MEGABYTE} MB", remedy)
    return archive


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zero bytes, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if max(even, odd) > len(data[:200]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def find_encoding(file: BinaryIO, stated: str | None) -> tuple[str, list[str]]:
    """The encoding, and a note if it had to be assumed. A file's own mark beats what is stated."""
    try:
        b"\0\0\0\0".decode(stated or "utf-8")
    except (LookupError, ValueError):
        remedy = "name a code page, such as cp1251, cp932 or gbk"
        raise InputError(Problem(f"unknown encoding '{stated}'", remedy)) from None
    if known := _marked_encoding(start := file.read(MEGABYTE)) or stated:
        return known, []
    try:
        for _ in codecs.iterdecode(
            chain([start], iter(partial(file.read, MEGABYTE), b"")), "utf-8"
        ):
            pass
    except UnicodeDecodeError:
        file.seek(0)
        encoding = _code_page(file)
        return encoding, [f"not UTF-8: read as {encoding}; if names look wrong, give --encoding"]
    return "utf-8", []


def _code_page(file: BinaryIO) -> str:
    """By the words that are not ASCII: a table's figures would drown them."""
    import chardet

    words: dict[bytes, None] = {}
    while len(words) < 200 and (chunk := file.read(MEGABYTE) + file.readline(MEGABYTE)):
        if not chunk.isascii():
            words |= dict.fromkeys(
                w for w in re.split(rb"[\x00-\x2f:;]+", chunk) if not w.isascii()
            )
    sample = b" ".join(list(words)[:200])[:20_000]
    readings = {}
    for encoding in _CODE_PAGES:
        with suppress(UnicodeError):
            readings[encoding] = sample.decode(encoding)
    # Too few letters to tell a language by, but signs and lone accents tell a code page.
    for encoding, text in readings.items():
        others = _SIGNS.sub("", text)
        if others.isascii() or (encoding == "cp1252" and not re.search(r"[^\x00-\x7f]{2}", text)):
            return encoding
    found = chardet.detect(sample, include_encodings=list(readings) or None)["encoding"]
    return codecs.lookup(found or "cp1252").name


def decode(data: bytes, name: str, stated: str | None = None) -> tuple[str, list[str]]:
    encoding, notes = find_encoding(io.BytesIO(data), stated)
    with suppress(UnicodeError):
        if "\0" not in (text := data.decode(encoding)):
            return text.lstrip("\ufeff").rstrip("\x1a"), notes  # Ctrl-Z ends the files of old tools
    raise file_error(name, "not text in a known encoding", "save it as UTF-8, or give --encoding")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block ends well."""
    target = path.resolve()
    try:
        if target.exists() and not target.is_file():
            raise file_error(path, "cannot write: not a regular file", "give the name of a file")
        scratch = target.with_name(f".rfcomply-{os.urandom(6).hex()}.part")
        scratch.touch(exist_ok=False)
        try:
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            _take_the_name(scratch, target, path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        remedy = "check that the folder exists, may be written and has room"
        raise file_error(path, f"cannot write: {error.strerror or error}", remedy) from None


def _take_the_name(scratch: Path, target: Path, path: Path) -> None:
    try:
        scratch.replace(target)
    except PermissionError:
        message = "cannot be replaced: it is open in another program, or protected"
        raise file_error(path, message, "close it in Word or Excel, or give another name") from None


def write_atomically(path: Path, content: bytes | str) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise file_error(path, f"cannot write: {error.strerror}", "choose another folder") from None


def refuse_to_overwrite(path: Path) -> None:
    if os.path.lexists(path):
        raise file_error(path, "already exists", "choose another name, or add --force")


def refuse_same_file(output: Path, source: Path) -> None:
    is_linked = os.path.exists(output) and os.path.exists(source) and output.samefile(source)  # noqa: PTH110
    if is_linked or output.resolve() == source.resolve():
        raise file_error(output, "this command already uses that file", "write to another name")
