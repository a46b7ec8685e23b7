"""Linear bodies that meet at patches, as dense matrices.

Each patch has three ports: its normal, with compression positive, and two tangents.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from .elements import Flags, Floats, Indices

_TETHER = 1e-8  # of a patch's stiffness
_SMALL = 400  # equations


@dataclass(frozen=True, eq=False)
class Reduced:
    """A port is a pattern of force, and the motion through which that does work."""

    flexibility: Floats  # (port, port)
    modes: Floats  # (port, mode): motions that strain nothing; the forces must do no work on them
    yielding: Floats  # (port, load): the motion under each unit load
    driving: Floats  # (mode, load): the work of each unit load on each mode

    def only(self, ports: Flags) -> "Reduced":
        return Reduced(self.flexibility[np.ix_(ports, ports)], self.modes[ports], self.yielding[ports], self.driving)

    def add(self, body: "Reduced", ports: Indices, modes: Indices) -> None:
        """Join in a body, whose ports and modes have these places."""
        for port, row in zip(ports, body.flexibility, strict=True):
            self.flexibility[port, ports] += row
        self.modes[np.ix_(ports, modes)], self.driving[modes] = body.modes, body.driving
        self.yielding[ports] += body.yielding


@dataclass(frozen=True, eq=False)
class Demand:
    loads: Floats
    pushes: Floats  # on each mode
    locked: Flags  # modes that stay as they are


@dataclass(frozen=True, eq=False)
class State:
    demand: Demand
    forces: Floats  # (patch, direction)
    gaps: Floats  # (patch, direction): the opening, and how far it has slid
    motions: Floats  # of the modes
    closed: Flags
    sliding: Flags


@dataclass(frozen=True, eq=False)
class System:
    """All bodies together. Their ports are the `used` ones of all (patch × direction): smooth patches need one."""

    bodies: Reduced
    used: Indices
    clearance: Floats  # for each patch, as are the next two
    friction: Floats  # infinite for a bond, which also takes tension
    stiffness: Floats  # roughly that of the material under it; it steers the iteration, and does not change the answer

    @cached_property
    def scale(self) -> float:
        return float(np.median(self.stiffness)) if len(self.stiffness) else 1.0

    @property
    def tether(self) -> float:
        """A spring that ties each mode to its last place, so that the equations of a loose body can be solved."""
        return _TETHER * self.scale

    def at_rest(self) -> State:
        count, (modes, loads) = len(self.clearance), self.bodies.driving.shape
        demand = Demand(np.zeros(loads), np.zeros(modes), np.zeros(modes, bool))
        gaps = np.pad(self.clearance[:, None], ((0, 0), (0, 2)))
        return State(demand, np.zeros((count, 3)), gaps, np.zeros(modes), self.clearance <= 0, np.zeros(count, bool))

    def by_patch(self, ports: Floats) -> Floats:
        values = np.zeros((len(self.clearance), 3))
        values.ravel()[self.used] = ports
        return values

    def gaps(self, forces: Floats | None, motions: Floats, demand: Demand) -> Floats:
        moved = self.bodies.modes @ motions + self.bodies.yielding @ demand.loads
        gaps = self.by_patch(
            moved if forces is None else moved + product(forces.ravel()[self.used], self.bodies.flexibility)
        )
        gaps[:, 0] += self.clearance
        return gaps

    def unbalanced(self, forces: Floats, demand: Demand) -> Floats:
        """The force on each mode that is free to move."""
        drive = self.bodies.driving @ demand.loads + demand.pushes
        return np.asarray((self.bodies.modes.T @ forces.ravel()[self.used] + drive) * ~demand.locked)

    def solve(
        self, matrix: Floats, right: Floats, below: Floats, moved: Floats, pushed: Floats, springs: Floats | float = 0
    ) -> list[Floats]:
        """The forces and motions that [[flexibility, right], [belowᵀ, −tether − springs]] turns into `moved`, `pushed`.

        `matrix` holds the first block, and has room for the others.
        """
        count = len(right)
        matrix[:count, count:], matrix[count:, :count] = right / self.scale, below.T / self.scale
        matrix[count:, count:] = -(self.tether * np.eye(right.shape[1]) + springs) / self.scale**2
        answer = _solve(matrix, np.concatenate([moved, pushed / self.scale]))
        return [answer[:count], answer[count:] / self.scale]


def product(vector: Floats, matrix: Floats) -> Floats:
    """Of a large matrix it reads only the rows that count, since the time goes in reading."""
    if len(vector) < 2000:
        return np.asarray(vector @ matrix)
    return np.ravel(sparse.csr_array(vector[None]) @ matrix)


def _solve(matrix: Floats, wanted: Floats) -> Floats:
    """Factors in single precision take half the time, and mostly do if the answer is refined."""
    if len(matrix) > _SMALL:
        factors, pivots, _ = lapack.sgetrf(matrix.astype(np.float32).T, overwrite_a=True)
        answer, last = np.zeros_like(wanted), np.inf
        for _ in range(8):
            change = lapack.sgetrs(factors, pivots, wanted - matrix @ answer, trans=1)[0]
            if not (size := float(abs(change).max())) < 0.3 * last:
                break
            answer, last = answer + change, size
            if size < 1e-7 * abs(answer).max():
                return np.asarray(answer, float)
    if not len(matrix):
        return wanted
    factors, pivots, _ = lapack.dgetrf(matrix.T, overwrite_a=True)
    return np.asarray(lapack.dgetrs(factors, pivots, wanted, trans=1)[0])
