"""A connection's response to one load case: a path of rising load for each preload and temperature."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from boltcad._base.arrays import Array
from boltcad._base.errors import StageError

from .load import Case, is_load
from .paths import extended, scaled, step_of
from .setup import Loading
from .solved import Solved, Solver

Figure = Callable[[Solved], Array]  # a history: for each step, a number for each bolt

_FURTHER_STEPS = 5  # past the needed load, to find where a limit is reached
_FURTHEST = 10  # times the needed load
_GROWTH = (1.25, 2.5)  # the least and the most from one further step to the next
_NARROWING_STEPS, _NARROW = 5, 0.03  # of the load at opening
_OPEN = 0.02  # of the force that pressed the faces round a bolt


@dataclass(frozen=True)
class Reading:
    """A figure where it is worst."""

    value: float
    path: Solved
    bolt: int
    reached: bool = True  # False for a share of the load that is only known to be at least this


@dataclass(frozen=True)
class Response:
    paths: tuple[Solved, ...]  # the greatest preload first
    cycles: tuple[Solved, ...]  # for each preload and temperature, the way from the load to the cycle's other end
    loaded: tuple[Solved, ...]  # each path up to the load, as the solver gave it
    raised: tuple[Solved, ...] = ()  # the cycles again, under the multiple of the load that they must last at

    @property
    def coarse(self) -> "Response":
        histories = self.paths, self.cycles, self.raised
        paths, cycles, raised = (tuple(path.coarse or path for path in some) for some in histories)
        return Response(paths, cycles, self.loaded, raised)

    def at(self, share: float, figure: Figure) -> Array:
        """For each path and bolt, under that share of the load."""
        return np.array([figure(path)[step_of(path, share)] for path in self.paths])

    def greatest(self, figure: Figure, bolts: Sequence[int], share: float = 1.0) -> Reading:
        """On the way up to that share of the load, since a load may as well relieve a bolt."""
        table = np.array([figure(path)[: step_of(path, share) + 1, bolts].max(axis=0) for path in self.paths])
        path, bolt = np.unravel_index(table.argmax(), table.shape)
        return Reading(float(table[path, bolt]), self.paths[path], bolts[int(bolt)])

    def reaching(self, force: float, bolts: Sequence[int]) -> Reading:
        """The least share of the load at which a bolt carries that force."""
        return self._first(bolts, lambda path, bolt: rises_to(path.shares, path.bolts.force[:, bolt], force))

    def opening(self, bolts: Sequence[int]) -> Reading:
        """The least share of the load at which the faces part round a bolt."""
        return self._first(bolts, _opens)

    def _first(self, bolts: Sequence[int], find: Callable[[Solved, int], float | None]) -> Reading:
        found = [
            _unreached(path, bolt) if share is None else Reading(share, path, bolt)
            for path in self.paths
            for bolt in bolts
            for share in [find(path, bolt)]
        ]
        return min(found, key=lambda reading: reading.value)


def _unreached(path: Solved, bolt: int) -> Reading:
    loaded = any(map(is_load, path.loading.loads))
    return Reading(float(path.shares[-1]) if loaded else np.inf, path, bolt, reached=not loaded)


def _opens(path: Solved, bolt: int) -> float | None:
    """Within the first step no slope is known, but once open, a bolt's force is in proportion to the load."""
    share, force = dies_away(path.shares, path.bolts.near[:, bolt]), path.bolts.force[:, bolt]
    return share * min(force[0] / force[1], 1.0) if share and share == path.shares[1] and force[1] else share


def rises_to(shares: Array, forces: Array, limit: float) -> float | None:
    """Along the chord between two steps, which errs on the safe side since a bolt's force curves upwards.

    >>> rises_to(np.array([0, 1, 2]), np.array([60, 70, 90]), 85)
    1.75
    """
    if not (past := np.flatnonzero(forces >= limit)).size:
        return None
    ends = slice(max(past[0] - 1, 0), past[0] + 1)
    return float(np.interp(limit, forces[ends], shares[ends]))


def dies_away(shares: Array, forces: Array) -> float | None:
    """Along the line through the last two closed steps, since a chord to an open one would say too much.

    >>> dies_away(np.array([0, 1, 2, 4]), np.array([50, 30, 10, 0]))
    2.45
    """
    if not (gone := np.flatnonzero(forces <= _OPEN * forces[0])).size:
        return None
    if (step := int(gone[0])) < 2:
        return float(shares[step])
    return min(_line_to(shares[:step], forces[:step], _OPEN * forces[0]), (1 - 1e-3) * float(shares[step]))


def _line_to(shares: Array, figures: Array, limit: float) -> float:
    """Where the line through the last two steps meets the limit; infinite if it leads away."""
    change, left = figures[-1] - figures[-2], limit - figures[-1]
    return float(shares[-1] + left / change * (shares[-1] - shares[-2])) if change * left > 0 else np.inf


def respond(
    solve: Solver,
    case: Case,
    preloads: Iterable[tuple[float, ...]],
    needed: Iterable[float],
    limits: Sequence[Array],
    rises: int,
) -> Response:
    """Solve for each set of preloads at each temperature, in so many `rises` up to the load.

    Past the load it stops at each `needed` share, so that no verdict rests on an interpolation. It goes on until the
    joint opens, and until a bolt has reached each of the `limits`, which hold a force for each bolt.
    """
    stops = sorted({round(share, 9) for share in needed if share > 1 + 1e-9})
    conditions = list(product(dict.fromkeys(preloads), case.temperatures))
    loadings = [Loading(each, loads, change) for loads in case.extremes for each, change in conditions]
    loaded = [solve(loading, steps=rises, fields=False) for loading in loadings]
    paths = [_narrowed(solve, _carried_on(solve, _stopped(solve, answer, stops), limits)) for answer in loaded]
    steps = 2 * len(case.extremes)  # a load that turns round passes through none, where a bolt may carry least
    cycles = [
        solve(replace(top.loading, loads=case.least), steps=steps, fields=False, start=top)
        for top in loaded[: len(conditions)]
        if case.least
    ]
    return Response(tuple(paths), tuple(cycles), tuple(loaded))


def with_raised_cycles(solve: Solver, response: Response, share: float) -> Response:
    """Both ends of each cycle at that share of the load."""
    raised = [
        solve(scaled(cycle.loading, share), steps=len(cycle.shares) - 1, fields=False, start=peak)
        for top, cycle in zip(response.loaded, response.cycles if share > 1 else (), strict=False)
        for peak in [solve(scaled(top.loading, share), steps=1, fields=False, start=top)]
    ]
    return replace(response, raised=tuple(raised))


def _stopped(solve: Solver, path: Solved, stops: Sequence[float]) -> Solved:
    for share in stops:
        path = extended(solve, path, share)
    return path


def _carried_on(solve: Solver, path: Solved, limits: Sequence[Array]) -> Solved:
    furthest = _FURTHEST * path.shares[-1]
    for _ in range(_FURTHER_STEPS if any(map(is_load, path.loading.loads)) else 0):
        if not (ahead := _ahead(path, limits)) or (last := path.shares[-1]) >= furthest:
            break
        try:
            path = extended(solve, path, min(float(np.clip(1.02 * min(ahead), *np.multiply(_GROWTH, last))), furthest))
        except StageError:  # nobody asked for this load; the factors are then known to reach the last one
            break
    return path


def _narrowed(solve: Solver, path: Solved) -> Solved:
    """With further steps, until one that is still closed lies just short of where the joint is read to open."""
    for _ in range(_NARROWING_STEPS):
        opens = min((share for bolt in range(path.bolts.force.shape[1]) if (share := _opens(path, bolt))), default=0)
        closed = float(path.shares[path.shares < opens].max(initial=0))
        if opens - closed <= _NARROW * opens:
            break
        # Where the line through the closed steps runs past an open one, it says nothing of the place between them.
        blind = opens > 0.99 * path.shares[path.shares > closed].min()
        aim = max((closed + opens) / 2, 0 if blind else (1 - 0.8 * _NARROW) * opens)
        try:
            path = extended(solve, path, aim)
        except StageError:  # nobody asked for this load either
            break
    return path


def _ahead(path: Solved, limits: Sequence[Array]) -> list[float]:
    """For each limit that no bolt has reached yet, the share of the load at which it is expected."""
    force, near = path.bolts.force, path.bolts.near
    pending = [(force, limit) for limit in limits if not (force >= limit).any()]
    if not (near <= _OPEN * near[0]).any():
        pending.append((near, np.zeros_like(near[0])))
    return [
        min(_line_to(path.shares, history, end) for history, end in zip(figures.T, limit, strict=True))
        for figures, limit in pending
    ]
