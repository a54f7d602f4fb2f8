"""Results go to standard output, and all else to standard error."""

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

_PATIENCE = 1.5  # seconds


def emit(text: str, encoding: str | None = None) -> None:
    """`encoding` is for data that must not depend on the terminal's code page."""
    try:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(encoding or sys.stdout.encoding, "backslashreplace"))
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python flushes again as it exits, which would replace the verdict's exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows' closed pipe
            raise file_error(
                "standard output", f"cannot write: {error.strerror}", "free some disk space"
            ) from None


def emit_json(content: Any) -> None:
    emit(json.dumps(content, indent=2, allow_nan=False) + "\n")


@contextmanager
def page() -> Iterator["Page"]:
    from ..engine.writing.text.terminal import WIDTH, Page

    is_terminal = sys.stdout.isatty()
    width = min(max(shutil.get_terminal_size().columns, 60), WIDTH) if is_terminal else WIDTH
    is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    colour = is_terminal and not is_plain and not _is_legacy_windows()
    yield (written := Page(width, colour, sys.stdout.encoding))
    emit(str(written))


def _is_legacy_windows() -> bool:
    if os.name != "nt":
        return False
    from rich.console import detect_legacy_windows

    return detect_legacy_windows()


@contextmanager
def progress(title: str) -> Iterator[Callable[[float, float], None]]:
    """Shown only once the work has taken a while: a bar in a terminal, and elsewhere a line."""
    due, bar = time.monotonic() + _PATIENCE, None

    def advance(done: float, total: float) -> None:
        nonlocal due, bar
        if time.monotonic() < due:
            return
        if not sys.stderr.isatty():
            tell(f"{title}: {done / total:.0%}")
            due += 10 * _PATIENCE
            return
        if bar is None:
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            bar.add_task(title)
        bar.update(bar.task_ids[0], completed=done, total=total)

    with ExitStack() as stack:
        yield advance


def tell(*notes: str) -> None:
    for note in notes:
        print(printable(note), file=sys.stderr)


def finish(verdict: str) -> NoReturn:
    raise Finished(EXIT_CODES[verdict])


def finish_comparison(differences: Iterable[object]) -> NoReturn:
    raise Finished(1 if any(True for _ in differences) else 0)
