"""Remembers the last few documents in memory, so that an edit does not parse one again."""

import hashlib
import threading
from collections.abc import Callable
from typing import Any

_MOST_KEPT = 12  # documents and pictures of pages
_kept: dict[tuple[bytes, int], Any] = {}
_lock = threading.Lock()


def parsed_once(data: bytes, parse: Callable[[], Any], page: int = 0) -> Any:
    """Return what `parse` makes of a file, or of one of its pages."""
    key = hashlib.sha256(data).digest(), page
    # A second request for a long document waits for the first, and does not parse it too.
    with _lock:
        parsed = _kept.pop(key) if key in _kept else parse()
        _kept[key] = parsed
        if len(_kept) > _MOST_KEPT:
            del _kept[next(iter(_kept))]
    return parsed
