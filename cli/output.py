"""Prints results to standard output and all else to standard error, and sets the exit status."""

import errno
import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, NoReturn

from ..engine.base.errors import printable
from ..engine.base.files import file_error
from .exit_status import EXIT_CODES, Finished

if TYPE_CHECKING:
    from ..engine.writing.text.terminal import Page

_SECONDS_BEFORE_PROGRESS = 1.5
_SECONDS_BETWEEN_PROGRESS_LINES = 15
_MIN_WIDTH = 60  # characters


def emit(text: str, encoding: str | None = None) -> None:
    """Write to standard output. Give `encoding` for data that must not depend on a code page."""
    try:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(encoding or sys.stdout.encoding, "backslashreplace"))
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python flushes again as it exits, which would replace the verdict's exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # The second is Windows' closed pipe
            message = f"cannot write: {error.strerror}"
            raise file_error("standard output", message, "free some disk space") from None


def emit_json(content: Any) -> None:
    emit(json.dumps(content, indent=2, allow_nan=False) + "\n")


@contextmanager
def terminal_page() -> Iterator["Page"]:
    """Yield a page that suits the terminal, and print it when the block ends."""
    from ..engine.writing.text.terminal import WIDTH, Page

    is_terminal = sys.stdout.isatty()
    width = WIDTH
    if is_terminal:
        width = min(max(shutil.get_terminal_size().columns, _MIN_WIDTH), WIDTH)
    is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    colour = is_terminal and not is_plain and not _is_legacy_windows()
    page = Page(width, colour, sys.stdout.encoding)
    yield page
    emit(str(page))


def _is_legacy_windows() -> bool:
    if os.name != "nt":
        return False
    from rich.console import detect_legacy_windows

    return detect_legacy_windows()


@contextmanager
def progress(title: str) -> Iterator[Callable[[float, float], None]]:
    """Yield a function that reports how much of the total work is done.

    Nothing is shown until the work has taken a while. A terminal gets a bar, and a file gets lines.
    """
    next_report_time = time.monotonic() + _SECONDS_BEFORE_PROGRESS
    bar = None

    def advance(done: float, total: float) -> None:
        nonlocal next_report_time, bar
        if time.monotonic() < next_report_time:
            return
        if not sys.stderr.isatty():
            print_note(f"{title}: {done / total:.0%}")
            next_report_time += _SECONDS_BETWEEN_PROGRESS_LINES
            return
        if bar is None:
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            bar.add_task(title)
        bar.update(bar.task_ids[0], completed=done, total=total)

    with ExitStack() as stack:
        yield advance


def print_note(note: str) -> None:
    """Print a line for the user that is no part of the result, to standard error."""
    print(printable(note), file=sys.stderr)


def print_notes(notes: Iterable[object]) -> None:
    for note in notes:
        print_note(str(note))


def exit_with_verdict(verdict: str) -> NoReturn:
    raise Finished(EXIT_CODES[verdict])


def exit_with_comparison(has_differences: bool) -> NoReturn:
    """Exit as `diff` does: with 1 if there are differences, and otherwise with 0."""
    raise Finished(1 if has_differences else 0)
