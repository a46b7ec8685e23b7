"""A linear body, reduced once to how its ports move under their own forces and under its loads."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import qr

from .cholesky import Dissection
from .elements import Floats, Indices
from .linear import links
from .model import Model
from .patches import rigid_motions
from .reduced import Reduced
from .stiffness import Stiffness

_FIXED = 1e8  # a support over the stiffness of its node


class Condensed:
    """A meshed body with `ports` (port, unknown) and unit `loads` (unknown, load), and sets of `fixed` nodes."""

    def __init__(
        self, model: Model, ports: sparse.csr_array, loads: Floats, fixed: list[Indices], pulse: Callable[[], None]
    ) -> None:
        points, stiffness = model.mesh.points, Stiffness.of(model).matrix()
        scale, springs = float(np.median(stiffness.diagonal())), np.zeros(points.shape)
        for nodes in fixed:
            springs[nodes] += _FIXED * scale
        offsets = points - points.mean(axis=0)
        self._modes = rigid_motions(offsets / abs(offsets).max()).reshape(-1, 6)[:, : 0 if fixed else 6]
        if not fixed:  # six springs far apart, which carry nothing once the body's forces balance
            springs.ravel()[qr(self._modes.T, mode="r", pivoting=True)[1][:6]] = scale
        graph = links(model.mesh.cells, len(points))
        matrix = stiffness.tocsr() + sparse.diags_array(springs.ravel())
        self._factors = Dissection(graph, points, model.mesh.cells).factorise(matrix, np.float64, pulse)
        # By reciprocity, moving a support shows how much of every force it takes.
        shifts = np.zeros((*points.shape, len(fixed), 6))
        for number, nodes in enumerate(fixed):
            shifts[nodes, :, number] = _FIXED * scale * rigid_motions(points[nodes])
        moved = np.asarray(self._factors(np.hstack([loads, shifts.reshape(points.size, -1)])), float)
        self._ports, (self._moved, shifted) = ports, np.hsplit(moved, [loads.shape[1]])
        self._reactions = -np.vstack([ports @ shifted, loads.T @ shifted])
        self._driving = self._modes.T @ loads

    def reduced(self) -> Reduced:
        ports = self._ports
        return Reduced(self._factors.flexibility(ports), ports @ self._modes, ports @ self._moved, self._driving)

    def displacement(self, forces: Floats, motions: Floats, loads: Floats) -> Floats:
        """(node, axis), from the forces of the ports and the sizes of the modes and loads."""
        elastic = self._factors(self._ports.T @ forces) + self._moved @ loads
        return np.asarray(elastic + self._modes @ motions).reshape(-1, 3)

    def reactions(self, forces: Floats, loads: Floats) -> Floats:
        """For each set of fixed nodes, its force on the body and its moment about the origin."""
        return np.asarray(np.concatenate([forces, loads]) @ self._reactions).reshape(-1, 6)
