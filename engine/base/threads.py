"""Work on a second core. Polars and NumPy both let another thread run."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Found = TypeVar("Found")


def in_pairs(work: Callable[[Item], Found], items: Sequence[Item]) -> Iterator[Found]:
    """In order, and with no more than two results in hand."""
    if len(items) < 2:
        yield from map(work, items)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(2) as workers:
        pending = [workers.submit(work, items[0])]
        for item in items[1:]:
            pending.append(workers.submit(work, item))
            yield pending.pop(0).result()
        yield pending.pop().result()


def one_ahead(items: Iterator[Item]) -> Iterator[Item]:
    """Makes the next item while this one is used."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as worker:
        pending = worker.submit(next, items, None)
        while (item := pending.result()) is not None:
            pending = worker.submit(next, items, None)
            yield item
