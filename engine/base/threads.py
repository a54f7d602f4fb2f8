"""Work on a second core. Polars and NumPy both let another thread run."""

import threading
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

Item = TypeVar("Item")
Found = TypeVar("Found")
_WORKER = "rfcomply-pair"


def in_pairs(work: Callable[[Item], Found], items: Iterable[Item]) -> Iterator[Found]:
    """Work on two items at a time, and yield the results in order."""
    remaining = iter(items)
    first_two = list(islice(remaining, 2))
    both_cores_are_busy = threading.current_thread().name.startswith(_WORKER)
    if len(first_two) < 2 or both_cores_are_busy:
        yield from map(work, chain(first_two, remaining))
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(2, _WORKER) as workers:
        pending = [workers.submit(work, item) for item in first_two]
        first_two.clear()  # The items may be large
        for item in remaining:
            pending.append(workers.submit(work, item))
            yield pending.pop(0).result()
        while pending:
            yield pending.pop(0).result()


def one_ahead(items: Iterator[Item]) -> Iterator[Item]:
    """Makes the next item while this one is used."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as worker:
        pending = worker.submit(next, items, None)
        while (item := pending.result()) is not None:
            pending = worker.submit(next, items, None)
            yield item
