"""How far an interface is from sliding as a whole."""

import numpy as np

from .elements import Floats, unit

_AMPLE = 1e3  # a greater reserve means that there is no shear but rounding
_LIFT = 30  # how much harder than sliding it is made for a patch to move along its normal


def slip_reserve(motions: Floats, grips: Floats, carried: Floats, noise: float) -> float:
    """The factor on the force and moment `carried` at which all patches slide, each against its grip μ N.

    `motions` are theirs (patch, direction, 6) in the rigid motions. By the kinematic theorem of limit analysis it is
    the least ratio of friction's work to the load's, which reweighted least squares finds.
    """
    scale = np.repeat([1, 1 / max(abs(motions[..., 3:]).max(), 1e-9)], 3)
    motions, carried = motions[grips > 0] * scale * np.array([[_LIFT], [1], [1]]), carried * scale
    if np.linalg.norm(carried) < noise:
        return np.inf
    if not len(motions):
        return 0.0
    squares, grips = (motions.swapaxes(1, 2) @ motions).reshape(-1, 36), grips[grips > 0]
    speeds, reserve = np.ones(len(grips)), np.inf
    for _ in range(60):
        matrix = ((grips / speeds) @ squares).reshape(6, 6)
        motion = unit(np.linalg.solve(matrix + 1e-12 * matrix.trace() * np.eye(6), carried))
        speeds = np.sqrt(np.maximum(squares @ np.outer(motion, motion).ravel(), 1e-12))
        reserve, before = float(grips @ speeds / (carried @ motion)), reserve
        if reserve > before * (1 - 1e-5):
            break
    return reserve if reserve < _AMPLE else np.inf


def reserve_beyond(locked: Floats, carried: Floats, grip: float, noise: float) -> float:
    """The factor on what a force has gained since it was `locked` in, at which it reaches the `grip`.

    >>> reserve_beyond(np.array([3.0, 0]), np.array([3.0, 2]), 5, 0)
    2.0
    """
    added, size = carried - locked, float(np.linalg.norm(carried))
    if size < noise:
        return np.inf
    if size >= grip or np.linalg.norm(locked) >= grip:
        return max(grip, 0) / size
    if (square := added @ added) <= noise**2:
        return np.inf
    reserve = float((np.sqrt((locked @ added) ** 2 + square * (grip**2 - locked @ locked)) - locked @ added) / square)
    return reserve if reserve < _AMPLE else np.inf
