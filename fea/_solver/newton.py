"""The dense equations of one guess at which patches are open, stuck and sliding.

Plainly, the unknowns are the forces of the closed patches. But most patches of a preloaded joint stay stuck. With their
flexibility inverted once, only those that open or slide have unknowns, their motions, and those are far fewer.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from .elements import Flags, Floats
from .reduced import Demand, System, product

_STRIP = 64  # rows at a time, which stay in the cache
_WORTH_CLAMPING = range(500, 9000)  # ports; beyond, a second matrix takes too much memory


@dataclass(frozen=True, eq=False)
class Guess:
    closed: Flags
    sliding: Flags
    directions: Floats  # (patch, 2), of the friction on those that slide
    give: Floats  # their flexibility across that direction
    lagging: Flags | bool = False  # if these slide they have that flexibility both ways, whatever their normal force


@dataclass(frozen=True, eq=False)
class Form:
    """The bodies' equations, in which the `clamped` patches are given a motion and answer with minus their force."""

    clamped: Flags
    ports: Floats  # (port, port), symmetric
    modes: Floats  # (port, mode)
    springs: Floats  # (mode, mode)

    @classmethod
    def plain(cls, system: System) -> "Form":
        bodies, none = system.bodies, np.zeros(len(system.friction), bool)
        return cls(none, bodies.flexibility, bodies.modes, np.zeros((bodies.modes.shape[1],) * 2))

    @classmethod
    def clamping(cls, system: System, clamped: Flags) -> "Form":
        """Or the plain one, where this would not pay."""
        flexibility, modes, inside = system.bodies.flexibility, system.bodies.modes, clamped[system.used // 3]
        if len(inside) not in _WORTH_CLAMPING or not inside.any():
            return cls.plain(system)
        held, loose = np.flatnonzero(inside), np.flatnonzero(~inside)
        factor, failed = lapack.dpotrf(flexibility[np.ix_(held, held)].T, lower=True, overwrite_a=True)
        if failed:
            return cls.plain(system)
        stiffness = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
        stiffness += np.tril(stiffness, -1).T
        coupling = np.hstack([flexibility[np.ix_(held, loose)], modes[held]])
        followed = stiffness @ coupling
        eased, count = coupling.T @ followed, len(loose)
        ports, turned = np.empty_like(flexibility), np.empty_like(modes)
        ports[np.ix_(held, held)] = np.negative(stiffness, out=stiffness).T
        ports[np.ix_(held, loose)], ports[np.ix_(loose, held)] = followed[:, :count], followed[:, :count].T
        ports[np.ix_(loose, loose)] = flexibility[np.ix_(loose, loose)] - eased[:count, :count]
        turned[held], turned[loose] = followed[:, count:], modes[loose] - eased[:count, count:]
        return cls(clamped, ports, turned, eased[count:, count:])

    def unknowns(self, system: System, guess: Guess) -> Flags:
        """(patch, 3): the normal, across the sliding, and along it. A patch that sticks has any two tangents."""
        rough, stuck = system.friction > 0, guess.closed & ~guess.sliding
        forces = np.column_stack([guess.closed, guess.closed & rough, (stuck | guess.closed & guess.lagging) & rough])
        motions = np.column_stack([~guess.closed, ~stuck & rough, ~stuck & rough])
        return np.where(self.clamped[:, None], motions, forces)

    def solve(self, system: System, guess: Guess, demand: Demand, unloaded: Floats) -> tuple[Floats, Floats]:
        """The forces, and the change in the modes, at which the guess holds and all is in balance.

        `unloaded` (patch, direction) is the gap and the step's sliding if there were no forces and no such change.
        """
        free, inside, unloaded = ~demand.locked, self.clamped[system.used // 3], unloaded.ravel()[system.used]
        measured, applied, give = self._directions(system, guess)
        modes, count, given = self.modes[:, free], len(give), -unloaded * inside
        matrix = np.empty((count + modes.shape[1],) * 2)
        for start in range(0, count, _STRIP):
            strip = slice(start, min(start + _STRIP, count))
            matrix[strip, :count] = (applied @ (measured[strip] @ self.ports).T).T
        matrix[np.diag_indices(count)] += give
        answered = self.ports @ given if inside.any() else given
        drive = system.unbalanced(np.zeros((len(self.clamped), 3)), demand)[free] + given @ modes
        wanted = -measured @ (answered + unloaded * ~inside), -drive
        change, springs = np.zeros(len(free)), self.springs[np.ix_(free, free)]
        sizes, change[free] = system.solve(matrix, measured @ modes, applied @ modes, *wanted, springs)
        forces = applied.T @ sizes
        if inside.any():
            forces = np.where(inside, -(answered + product(forces, self.ports) + self.modes @ change), forces)
        return system.by_patch(forces) * guess.closed[:, None], change

    def _directions(self, system: System, guess: Guess) -> tuple[sparse.csr_array, sparse.csr_array, Floats]:
        """For each unknown: the answer that its equation measures, the direction in which it acts, and its give.

        Where a patch slides, its friction goes with its normal force, and it yields across the sliding.
        """
        count, sliding = len(self.clamped), guess.sliding & (system.friction > 0)
        along, friction, clamped = guess.directions[sliding], system.friction[sliding], self.clamped[sliding]
        measured, give = np.tile(np.eye(3), (count, 1, 1)), np.zeros((count, 3))
        measured[sliding, 1, 1:], measured[sliding, 2, 1:] = along[:, ::-1] * [-1, 1], along
        applied, across = measured.copy(), guess.give[sliding]
        applied[sliding, 0, 1:], measured[sliding, 2, 0] = friction[:, None] * along, -friction
        give[sliding, 1] = np.where(clamped, -1 / (across * system.scale + 1e-9) / system.scale, across)
        lagging = sliding & guess.lagging
        measured[lagging], applied[lagging], give[lagging, 2] = np.eye(3), np.eye(3), give[lagging, 1]
        # Motions are counted as the forces of a typical patch, so that all equations are of one size.
        units, wanted = np.where(self.clamped, 1 / system.scale, 1)[:, None, None], self.unknowns(system, guess).ravel()
        ports = np.searchsorted(system.used, np.arange(3 * count)).reshape(-1, 3).repeat(3, axis=0)[wanted]

        def matrix(blocks: Floats) -> sparse.csr_array:
            values = (blocks * units).reshape(-1, 3)[wanted]
            starts = np.append(0, np.count_nonzero(values, axis=1).cumsum())
            return sparse.csr_array((values[values != 0], ports[values != 0], starts), (len(values), len(system.used)))

        return matrix(measured), matrix(applied), give.ravel()[wanted]
