"""Adding steps to a solved load path: past the load that it was solved for, or between those that it has."""

from dataclasses import fields, replace
from typing import NamedTuple, TypeVar

import numpy as np

from boltcad._base.progress import headed

from .setup import FaceLoad, Loading, Vector
from .solved import BoltForces, Interface, Solved, Solver

Histories = TypeVar("Histories", BoltForces, Interface)
_TIMELESS = ("seat_areas",)


def step_of(path: Solved, share: float) -> int:
    return int(np.abs(path.shares - share).argmin())


def extended(solve: Solver, path: Solved, share: float) -> Solved:
    """The path with one more step: to that share of its load, from the step before it."""
    place = int(np.searchsorted(path.shares, share))
    start, step = _sources(path)[place - 1]
    with headed(f"At {share:.3g} times the load"):
        return _joined(
            path, solve(scaled(path.loading, share), steps=1, fields=False, start=start, at=step), share, place
        )


class _Source(NamedTuple):
    """In place of the solver's state in a joined path: the answer and step by which it knows where to go on."""

    answer: Solved
    step: int


def _sources(path: Solved) -> list[_Source]:
    return [each if isinstance(each, _Source) else _Source(path, step) for step, each in enumerate(path.states)]


def _joined(path: Solved, step: Solved, share: float, place: int) -> Solved:
    def spliced(history: Histories, new: Histories) -> Histories:
        names = [item.name for item in fields(history) if isinstance(getattr(history, item.name), np.ndarray)]
        longer = {n: np.insert(getattr(history, n), place, getattr(new, n)[-1], 0) for n in names if n not in _TIMELESS}
        return replace(history, **longer)

    sources = _sources(path)
    return replace(
        path,
        shares=np.insert(path.shares, place, share),
        bolts=spliced(path.bolts, step.bolts),
        interfaces=tuple(map(spliced, path.interfaces, step.interfaces)),
        coarse=path.coarse and step.coarse and _joined(path.coarse, step.coarse, share, place),
        states=(*sources[:place], _Source(step, 1), *sources[place:]),
    )


def scaled(loading: Loading, share: float) -> Loading:
    def times(vector: Vector) -> Vector:
        return share * vector[0], share * vector[1], share * vector[2]

    loads = (FaceLoad(times(load.force), times(load.moment), share * load.pressure, load.at) for load in loading.loads)
    return replace(loading, loads=tuple(loads))
