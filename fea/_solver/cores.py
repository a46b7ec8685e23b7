"""Work for two cores. NumPy's products and SciPy's sparse ones let another thread run beside them.

The shares and their order are fixed, so an answer is the same to the last bit however they are scheduled.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from itertools import islice
from operator import call
from threading import Event, get_ident
from typing import Any, TypeVar

WORTH_SHARING = 20_000  # unknowns

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")


def shared(
    work: Callable[[_Item], _Answer], items: Iterable[_Item], unknowns: int, worth: int | None = None
) -> Iterator[_Answer]:
    """Like `map`, for a model of this size. This thread and one other take the items in pairs."""
    if unknowns < (worth or WORTH_SHARING):
        yield from map(work, items)
        return
    waiting = iter(items)
    while pair := list(islice(waiting, 2)):
        others = [(item, _helper(os.getpid()).submit(work, item)) for item in pair[1:]]
        yield work(pair[0])
        # Not waiting for a helper that is busy elsewhere lets shared work share its own in turn.
        yield from (work(item) if other.cancel() else other.result() for item, other in others)


def both(first: Callable[[], _Item], second: Callable[[], _Answer], unknowns: int) -> tuple[_Item, _Answer]:
    """The answers of two jobs that need nothing from each other."""
    jobs: list[Callable[[], Any]] = [first, second]
    one, other = shared(call, jobs, unknowns)
    return one, other


@contextmanager
def heeded(pulse: Callable[[], None]) -> Iterator[Callable[[], None]]:
    """A pulse for shared work. Only this thread reports, and when it leaves off the other one does too."""
    own, left = get_ident(), Event()

    def beat() -> None:
        if get_ident() == own:
            pulse()
        elif left.is_set():
            raise CancelledError

    try:
        yield beat
    finally:
        left.set()


@cache
def _helper(process: int) -> ThreadPoolExecutor:
    """A forked process does not inherit the thread."""
    return ThreadPoolExecutor(1, "boltcad-solver")
