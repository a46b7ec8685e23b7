"""Newton's method on the elastic energy, in which each closed gap is a very stiff spring."""

from contextlib import AbstractContextManager
from typing import cast

import numpy as np
from numpy.linalg import norm
from scipy import sparse
from threadpoolctl import ThreadpoolController

from boltcad._base.errors import StageError

from .contact import Pairs, pair_up
from .elements import Flags, Floats
from .equations import Equations
from .forces import nodal_forces
from .linear import TETHER
from .mesh import check_size
from .model import Model
from .solution import Solution
from .supports import restraints

RESIDUAL = 1e-8  # of the forces
MAX_STEPS = 400
_FULL_STEPS = 80  # full steps are quickest but can wander; after these, or a cycle, the energy must fall at each step
_THREADS = ThreadpoolController()


def one_thread() -> AbstractContextManager[object]:
    """BLAS threads gain little on our small matrices, and on a busy machine wait for each other five times as long."""
    return cast(AbstractContextManager[object], _THREADS.limit(limits=1, user_api="blas"))


def solve(model: Model, *, start: Solution | None = None) -> Solution:
    """The model at rest, or a StageError.

    `start` is an earlier solution: that of another load step lends its matrices, displacement and contact state, and
    that of another mesh with the same names lends its contact state.
    """
    check_size(model.mesh.unknowns, model.mesh.dim)
    with one_thread():
        return _solve(model, start)


def _solve(model: Model, start: Solution | None) -> Solution:
    mesh = model.mesh
    (free, held), forces = restraints(model), nodal_forces(model).ravel()
    pairs = [pair_up(mesh, contact) for contact in model.contacts]
    closure = sparse.vstack([sparse.csr_array((0, mesh.unknowns)), *(p.closure(mesh.unknowns) for p in pairs)], "csr")
    if start and start.equations and start.equations.suit(model, free, closure):
        equations, guess = start.equations, held.ravel() + start.equations.projection @ start.displacement.ravel()
    else:
        equations, guess = Equations(model, free, closure), held.ravel()
    clearance = np.concatenate([np.zeros(0), *(each.clearance for each in pairs)])
    displacement, steps = _settle(equations, forces, clearance, guess, _first_guess(model, pairs, start))

    gap = clearance - closure @ displacement
    pushes = equations.penalty * np.maximum(-gap, 0)
    reactions = equations.stiffness @ displacement + closure.T @ pushes - forces
    reactions -= equations.projection @ reactions
    ends = np.cumsum([len(each.nodes) for each in pairs], dtype=int)
    states = zip(pairs, np.split(pushes, ends), np.split(gap, ends), strict=False)
    contacts = {each.where: each.result(model, push, opening) for each, push, opening in states}
    return Solution(model, displacement.reshape(held.shape), reactions.reshape(held.shape), contacts, steps, equations)


def _first_guess(model: Model, pairs: list[Pairs], start: Solution | None) -> Flags:
    # A start in which nothing touches says nothing of where the load will bear.
    earlier = start.contacts if start and any(each.forces.any() for each in start.contacts.values()) else {}
    return np.concatenate([np.zeros(0, bool), *(p.first_guess(model.mesh, earlier.get(p.where)) for p in pairs)])


def _settle(
    equations: Equations, forces: Floats, clearance: Floats, displacement: Floats, closed: Flags
) -> tuple[Floats, int]:
    """The displacement at rest, and the number of linear solves that it took."""
    closure, penalty = equations.closure, equations.penalty
    # A model that is unloaded has no force to measure its residual by.
    least = equations.rounding(displacement, closed) + 1e-14 * float(norm(penalty * clearance * closed))
    seen, cautious = set[bytes](), False
    for steps in range(MAX_STEPS):
        elastic = equations.stiffness @ displacement if displacement.any() else displacement
        overlap = closure @ displacement - clearance
        closed, before = overlap > 0 if steps else closed, closed
        residual = equations.projection @ (forces - elastic - closure.T @ (penalty * overlap * closed))
        allowed = RESIDUAL * float(norm(forces) + norm(elastic)) + equations.rounding(displacement, closed) + least
        if norm(residual) <= allowed and np.array_equal(closed, overlap > 0):
            return displacement, steps
        settled = np.array_equal(closed, before) if steps else not len(closed)
        cautious = cautious or steps >= _FULL_STEPS or (not settled and closed.tobytes() in seen)
        seen.add(closed.tobytes())
        step = equations.projection @ equations.solver.solve(closed, residual, allowed / 2, rough=not settled)
        adrift = TETHER * step @ (equations.diagonal * step) > 0.5 * step @ residual  # only tethers resist
        if adrift and not (closure @ step > 1e-6 * abs(step).max())[~closed].any():
            raise StageError("a part of the model moves freely under its load; it needs a support or a contact")
        if adrift or cautious:
            step *= _best_length(equations, step, forces - elastic, overlap)
        displacement = displacement + step
    raise StageError(f"the contacts did not settle in {MAX_STEPS} steps; try another element size")


def _best_length(equations: Equations, step: Floats, unbalanced: Floats, overlap: Floats) -> float:
    """The multiple of a step at which the energy is least."""
    closing, curvature, drive = equations.closure @ step, step @ (equations.stiffness @ step), step @ unbalanced

    def slope(length: float) -> float:
        return float(length * curvature - drive + closing @ (equations.penalty * (overlap + length * closing).clip(0)))

    short, long = 0.0, 1e6
    for _ in range(100):
        middle = (short + long) / 2
        short, long = (middle, long) if slope(middle) < 0 else (short, middle)
    return long
