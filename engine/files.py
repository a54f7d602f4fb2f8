"""Reading text as people save it, and writing files atomically."""

import codecs
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError, Place, Problem

MEGABYTE = 1_000_000
FALLBACK_ENCODING = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def file_error(path: Path | str, message: str, remedy: str) -> InputError:
    return InputError(Problem(message, remedy, Place(str(path)), "file"))


def read_start(path: Path, size: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise file_error(path, f"cannot read: {error.strerror}", "check the path") from None


def read_bytes(path: Path, limit: int) -> bytes:
    data = read_start(path, limit + 1)
    if len(data) > limit:
        raise file_error(path, f"over the limit of {limit // MEGABYTE} MB", "split the file")
    return data


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zero bytes, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if max(even, odd) > len(data[:200]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def assumed_encoding_note(name: str) -> str:
    return f"{name} is not UTF-8: read as Windows-1252; if names look wrong, give --encoding"


def check_encoding(encoding: str | None) -> None:
    try:
        b"\0\0\0\0".decode(encoding or "utf-8")
    except (LookupError, ValueError):
        remedy = "name a code page, such as cp1251, cp932 or gbk"
        raise InputError(Problem(f"unknown encoding '{encoding}'", remedy)) from None


def decode(data: bytes, name: str, stated: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be assumed."""
    check_encoding(stated)
    known = marked_encoding(data) or stated
    for encoding in [known] if known else ["utf-8", FALLBACK_ENCODING]:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if "\0" in text:
            break
        is_assumed = not known and encoding == FALLBACK_ENCODING
        # Ctrl-Z is the end mark of old DOS tools.
        return text.lstrip("\ufeff").rstrip("\x1a"), [assumed_encoding_note(name)] * is_assumed
    raise file_error(name, "not text in a known encoding", "save it as UTF-8, or give --encoding")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block ends well."""
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise file_error(path, "cannot write: not a regular file", "give the name of a file")
    scratch = target.with_name(f".rfcomply-{os.urandom(6).hex()}.part")
    try:
        scratch.touch(exist_ok=False)
        try:
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        remedy = "check that the folder exists, may be written and has room"
        raise file_error(path, f"cannot write: {error.strerror or error}", remedy) from None


def write_atomically(path: Path, content: bytes | str) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def refuse_to_overwrite(path: Path) -> None:
    if os.path.lexists(path):
        raise file_error(path, "already exists", "choose another name, or add --force")


def refuse_same_file(output: Path, source: Path) -> None:
    is_linked = output.exists() and source.exists() and output.samefile(source)
    if is_linked or output.resolve() == source.resolve():
        raise file_error(output, "this command already uses that file", "write to another name")
