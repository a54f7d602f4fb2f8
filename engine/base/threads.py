"""Puts a second core to work. Polars and NumPy both let another thread run while they compute."""

import threading
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

Input = TypeVar("Input")
Output = TypeVar("Output")
_WORKER_PREFIX = "rfcomply-pair"


def in_pairs(work: Callable[[Input], Output], items: Iterable[Input]) -> Iterator[Output]:
    """Work on two items at a time, and yield the results in order."""
    remaining = iter(items)
    first_two = list(islice(remaining, 2))
    both_cores_are_busy = threading.current_thread().name.startswith(_WORKER_PREFIX)
    if len(first_two) < 2 or both_cores_are_busy:
        yield from map(work, chain(first_two, remaining))
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(max_workers=2, thread_name_prefix=_WORKER_PREFIX) as workers:
        pending = [workers.submit(work, task) for task in first_two]
        first_two.clear()  # The items may be large
        for task in remaining:
            pending.append(workers.submit(work, task))
            yield pending.pop(0).result()
        while pending:
            yield pending.pop(0).result()


def one_ahead(items: Iterator[Output]) -> Iterator[Output]:
    """Yield the items, while another thread already produces the next. No item may be None."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(max_workers=1) as worker:
        pending = worker.submit(next, items, None)
        while (current := pending.result()) is not None:
            pending = worker.submit(next, items, None)
            yield current
