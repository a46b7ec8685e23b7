"""One load step of reduced bodies in contact, with Coulomb friction and small sliding.

Each patch is open, sticks or slides, as in Alart and Curnier's formulation. Newton's method guesses which, and solves
the dense equations of the closed ones. Where its guesses do not settle, the interior-point method takes over.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.linalg import norm

from boltcad._base.errors import StageError

from .elements import Floats
from .interior import approach
from .newton import Form, Guess
from .reduced import Demand, State, System

TOLERANCE = 1e-3  # of the forces, by which the laws of contact may be missed; resultants are some 30 times as exact
_TETHERED = 1e-3  # of the forces, which the tethers may carry
_GUESSES, _BOLD_GUESSES = 24, 6
_SOFT = 1e-3  # of the stiffest patch
_HALVINGS = 4  # of a load step that does not settle
_FAR = 1e3  # mm: a body that has moved this far has come loose


class Adrift(StageError):
    """The load drives a mode that nothing resists."""

    def __init__(self, travel: Floats) -> None:
        super().__init__("a part of the model moves freely under its load")
        self.travel = travel  # of each mode


class Unsettled(StageError):
    """No state was found that obeys the laws of contact."""


def advance(
    system: System,
    start: State,
    demand: Demand,
    pulse: Callable[[], None],
    clamped: Form | None = None,
    halvings: int = 0,
) -> State:
    """The state after one load step, which is halved as often as it has to be; or else a StageError.

    A `clamped` form of the system's equations changes nothing but the time that it takes.
    """
    step, forms = _Step(system, start, demand), [Form.plain(system), *filter(None, [clamped])]
    if state := step.by_guessing(pulse, forms) or step.from_inside(pulse):
        return state
    if halvings == _HALVINGS:
        raise Unsettled("the contacts did not settle, even in small load steps; try another fineness of the mesh")
    before = start.demand
    half = replace(demand, loads=(before.loads + demand.loads) / 2, pushes=(before.pushes + demand.pushes) / 2)
    return advance(
        system, advance(system, start, half, pulse, clamped, halvings + 1), demand, pulse, clamped, halvings + 1
    )


class _Step:
    def __init__(self, system: System, start: State, demand: Demand) -> None:
        self.system, self.start, self.demand = system, start, demand
        self._slid, self._drive = start.gaps * [0, 1, 1], system.unbalanced(0 * start.forces, demand)
        closed = start.closed | (start.gaps[:, 0] < 1e-9)
        self._stuck = Guess(closed, closed & (system.friction == 0), np.zeros((len(closed), 2)), np.zeros(len(closed)))

    def by_guessing(self, pulse: Callable[[], None], forms: list[Form]) -> State | None:
        """Under a load that goes on rising, what slid is first taken to go on sliding."""
        system, start, guesses = self.system, self.start, [self._stuck]
        if (self.demand.loads - start.demand.loads) @ start.demand.loads > 0:
            drag = norm(start.forces[:, 1:], axis=1, keepdims=True)
            sliding = self._stuck.sliding | (start.sliding & (drag[:, 0] > 0))
            guesses.insert(
                0, Guess(self._stuck.closed, sliding, start.forces[:, 1:] / (drag + 1e-200), 1 / system.stiffness)
            )
        # Friction builds up the pressure in a layer of rubber so steeply that it must lag an iteration behind.
        if (soft := system.stiffness < _SOFT * system.stiffness.max(initial=0)).any():
            guesses.insert(0, replace(self._stuck, lagging=soft))
        return next(filter(None, (self._newton(guess, pulse, forms) for guess in guesses)), None)

    def _newton(self, guess: Guess, pulse: Callable[[], None], forms: list[Form]) -> State | None:
        system, forces, motions, missed = self.system, self.start.forces, self.start.motions, np.inf
        for count in range(_GUESSES):
            pulse()
            form = forms[np.argmin([each.unknowns(system, guess).sum() for each in forms])]
            found, change = form.solve(system, guess, self.demand, system.gaps(None, motions, self.demand) - self._slid)
            if not norm(system.unbalanced(found, self.demand)) < _TETHERED * self._size(found):
                break  # only the tethers hold a body
            following, misses, state = self._judge(guess, found, motions + change, TOLERANCE)
            if not state and count >= _BOLD_GUESSES and misses >= missed:  # a few patches swing to and fro
                found, change = (forces + found) / 2, change / 2
                following, misses, state = self._judge(guess, found, motions + change, TOLERANCE)
            if state:
                return state
            guess, forces, motions, missed = following, found, motions + change, misses
        return None

    def from_inside(self, pulse: Callable[[], None]) -> State | None:
        travel = np.zeros(1)
        for forces, motions in approach(self.system, self.start, self.demand):
            pulse()
            travel = abs(motions - self.start.motions)
            if state := self._judge(self._stuck, forces, motions, TOLERANCE / 100)[2]:
                return state
        if travel.max(initial=0) > _FAR:
            raise Adrift(travel)
        return None

    def _size(self, forces: Floats) -> float:
        """With the force of ten nanometres, for a model that has no load."""
        return float(norm(forces) + norm(self._drive)) + 1e-5 * self.system.scale

    def _judge(
        self, last: Guess, forces: Floats, motions: Floats, tolerance: float
    ) -> tuple[Guess, float, State | None]:
        """What each patch does next, by how much the forces miss the laws, and the state if that is little enough."""
        system, gaps = self.system, self.system.gaps(forces, motions, self.demand)
        bonded, trial = np.isinf(system.friction), forces - system.stiffness[:, None] * (gaps - self._slid)
        closed, drag = (trial[:, 0] > 0) | bonded, np.maximum(norm(trial[:, 1:], axis=1), 1e-200)
        grip = np.where(bonded, 0, system.friction) * np.maximum(trial[:, 0], 0)
        share = np.where(bonded, 1, np.minimum(grip, drag) / drag)
        lawful, directions = (
            np.column_stack([trial[:, 0] * closed, trial[:, 1:] * share[:, None]]),
            trial[:, 1:] / drag[:, None],
        )
        # A patch that would slide back sticks first, or it could swing to and fro for ever.
        reverses = last.sliding & ((directions * last.directions).sum(axis=1) < 0)
        sliding = closed & (((share < 1) & ~reverses) | (system.friction == 0))
        guess = Guess(closed, sliding, directions, (1 / np.maximum(share, 1e-9) - 1) / system.stiffness, last.lagging)
        size, unbalanced = self._size(forces), norm(system.unbalanced(forces, self.demand))
        misses = float(norm(forces - lawful)) / size
        settled = misses <= tolerance and unbalanced <= _TETHERED * size
        return guess, misses, State(self.demand, forces, gaps, motions, closed, sliding) if settled else None
