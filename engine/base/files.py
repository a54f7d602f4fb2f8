"""Reads text in whatever encoding people save it, and writes files atomically."""

import codecs
import io
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
_SAMPLE_WORDS = 200
_SAMPLE_BYTES = 20_000
_UTF16_SAMPLE_BYTES = 200
_WORD_BREAK = re.compile(rb"[\x00-\x2f:;]+")
_TWO_NON_ASCII = re.compile(r"[^\x00-\x7f]{2}")
_BYTE_ORDER_MARKS = (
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
    """Open a file for reading, and report any failure to read it as an `InputError`."""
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
    """Open the bytes of a file as a ZIP archive, unless it would unpack to over `limit` bytes."""
    from zipfile import ZipFile

    archive = ZipFile(io.BytesIO(data))
    if sum(entry.file_size for entry in archive.infolist()) > limit:
        raise file_error(path, f"unpacks to over the limit of {limit // MEGABYTE} MB", remedy)
    return archive


def decode(data: bytes, name: str, stated: str | None = None) -> tuple[str, list[str]]:
    """Return the text of the file called `name`, and a note if its encoding had to be assumed."""
    encoding, notes = find_encoding(io.BytesIO(data), stated)
    with suppress(UnicodeError):
        text = data.decode(encoding)
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a"), notes  # Ctrl-Z ends the files of old tools
    raise file_error(name, "not text in a known encoding", "save it as UTF-8, or give --encoding")


def find_encoding(file: BinaryIO, stated: str | None) -> tuple[str, list[str]]:
    """Return the encoding of a file, and a note if it had to be assumed.

    An encoding that the file itself shows takes precedence over the one that the user stated.
    """
    if stated:
        _check_encoding(stated)
    first_chunk = file.read(MEGABYTE)
    if encoding := _evident_encoding(first_chunk):
        return encoding, []
    if stated:
        return stated, []
    if _is_utf8(first_chunk, file):
        return "utf-8", []
    file.seek(0)
    encoding = _guess_code_page(file)
    return encoding, [f"not UTF-8: read as {encoding}; if names look wrong, give --encoding"]


def _check_encoding(encoding: str) -> None:
    try:
        b"\0\0\0\0".decode(encoding)
    except (LookupError, ValueError):
        remedy = "name a code page, such as cp1251, cp932 or gbk"
        raise InputError(Problem(f"unknown encoding '{encoding}'", remedy)) from None


def _evident_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or that the zero bytes of UTF-16 do."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_UTF16_SAMPLE_BYTES]
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(sample) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _is_utf8(first_chunk: bytes, file: BinaryIO) -> bool:
    """Tell whether a chunk and all that follows it in the file are valid UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        decoder.decode(first_chunk)
        while chunk := file.read(MEGABYTE):
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _guess_code_page(file: BinaryIO) -> str:
    import chardet

    sample = _sample_non_ascii_words(file)
    texts_by_encoding = {}
    for encoding in _CODE_PAGES:
        with suppress(UnicodeError):
            texts_by_encoding[encoding] = sample.decode(encoding)
    # Signs and lone accents tell a code page, even with too few letters to tell a language by.
    for encoding, text in texts_by_encoding.items():
        has_only_signs = _SIGNS.sub("", text).isascii()
        has_lone_accents = encoding == "cp1252" and not _TWO_NON_ASCII.search(text)
        if has_only_signs or has_lone_accents:
            return encoding
    guess = chardet.detect(sample, include_encodings=list(texts_by_encoding) or None)
    return codecs.lookup(guess["encoding"] or "cp1252").name


def _sample_non_ascii_words(file: BinaryIO) -> bytes:
    """Return the first distinct words that are not ASCII. A table's numbers would outweigh them."""
    words: dict[bytes, None] = {}
    while len(words) < _SAMPLE_WORDS:
        chunk = file.read(MEGABYTE) + file.readline(MEGABYTE)
        if not chunk:
            break
        if chunk.isascii():
            continue
        for word in _WORD_BREAK.split(chunk):
            if not word.isascii():
                words[word] = None
    return b" ".join(list(words)[:_SAMPLE_WORDS])[:_SAMPLE_BYTES]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block raises nothing."""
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
            _rename_over(scratch, target, path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        remedy = "check that the folder exists, may be written and has room"
        raise file_error(path, f"cannot write: {error.strerror or error}", remedy) from None


def _rename_over(scratch: Path, target: Path, path_as_given: Path) -> None:
    try:
        scratch.replace(target)
    except PermissionError:
        message = "cannot be replaced: it is open in another program, or protected"
        remedy = "close it in Word or Excel, or give another name"
        raise file_error(path_as_given, message, remedy) from None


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
    """Refuse an output that would overwrite the source, whether by its name or through a link."""
    # Unlike `Path.exists`, this raises no error for a path that cannot be examined.
    both_exist = os.path.exists(output) and os.path.exists(source)  # noqa: PTH110
    is_linked = both_exist and output.samefile(source)
    if is_linked or output.resolve() == source.resolve():
        raise file_error(output, "this command already uses that file", "write to another name")
