"""The stiffness, the gaps and the linear solver of one body."""

import numpy as np
from numpy.linalg import norm
from scipy import sparse

from boltcad._base.errors import StageError

from .elements import Flags, Floats
from .linear import Direct, by_rows
from .model import Model
from .multigrid import Multigrid
from .stiffness import Stiffness

_PENALTY = 1e3  # a closed gap over the stiffness of its node: it yields like a layer under 1/1000 of an element thick


class Equations:
    """All that stays the same from one load step to the next."""

    def __init__(self, model: Model, free: Floats, closure: sparse.csr_array) -> None:
        mesh = model.mesh
        if inverted := np.count_nonzero(mesh.jacobian_ratios() <= 0):
            raise StageError(f"{inverted} elements of the mesh are inverted; use smaller ones on tight curves")
        self._body, self._free, self.closure = (mesh, model.kind, dict(model.materials)), free, closure
        self.stiffness, self.projection = Stiffness.of(model), by_rows(free)
        scale = np.einsum("nii->n", self.stiffness.own_blocks) / mesh.dim
        self.diagonal = np.repeat(scale, mesh.dim)
        self.penalty = _PENALTY / np.maximum(closure.power(2) @ (1 / self.diagonal), 1 / scale.max())
        springs = (sparse.diags_array(np.sqrt(self.penalty)) @ closure @ self.projection).tocsr()
        stiffness, operands = self.stiffness, (free, scale, springs)
        self.solver = Direct(stiffness.matrix(), *operands) if mesh.dim == 2 else Multigrid(mesh, stiffness, *operands)

    def rounding(self, displacement: Floats, closed: Flags) -> float:
        """The residual force that rounding errors can leave."""
        springs = self.penalty * closed * (abs(self.closure) @ abs(displacement))
        return 1e-14 * float(norm(self.diagonal * displacement) + norm(springs))

    def suit(self, model: Model, free: Floats, closure: sparse.csr_array) -> bool:
        return (
            (model.mesh, model.kind, model.materials) == self._body
            and np.array_equal(free, self._free)
            and closure.shape == self.closure.shape
            and not (closure != self.closure).nnz
        )
