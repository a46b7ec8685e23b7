"""The linear equations of one contact state."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from boltcad._base.errors import StageError

from .elements import Flags, Floats, Indices

# Springs this much weaker than the elements tie each node to its last position. They keep the equations of a loose
# body solvable, and carry nothing once it is at rest.
TETHER = 1e-11

Vector = NDArray[np.floating[Any]]  # in single or double precision
Operator = Callable[[Vector], Vector]


def factorise(matrix: sparse.sparray) -> Operator:
    """SuperLU for a positive definite matrix, which needs no pivoting."""
    try:
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise StageError(f"the stiffness matrix cannot be factorised ({error})") from None
    return lambda forces: np.asarray(factors.solve(forces))


class Direct:
    """Sparse factorisation, which is the fastest way in 2D.

    `free` projects each node onto its free directions, and `scale` is its typical stiffness. A closed gap adds the
    outer product of its row of `springs` to the stiffness.
    """

    def __init__(self, stiffness: sparse.bsr_array, free: Floats, scale: Floats, springs: sparse.csr_array) -> None:
        projection, self._springs = block_diagonal(free), springs
        self._matrix = (projection @ stiffness @ projection + tethers(free, scale, TETHER)).tocsr()
        self._factors: tuple[Flags, Operator] | None = None

    def solve(self, closed: Flags, forces: Floats, allowed: float, rough: bool) -> Floats:
        """The displacement with the springs of the `closed` gaps added. It is exact, whatever is allowed."""
        if self._factors is None or not np.array_equal(self._factors[0], closed):
            self._factors, springs = None, self._springs[closed]  # frees the old factors first
            self._factors = closed, factorise(self._matrix + springs.T @ springs)
        return np.asarray(self._factors[1](forces), dtype=float)


def block_diagonal(blocks: Vector) -> sparse.bsr_array:
    index = np.arange(len(blocks) + 1, dtype=np.int32)
    return sparse.bsr_array((blocks, index[:-1], index))


def links(cells: Indices, nodes: int) -> sparse.csr_array:
    """The matrix (node, node) that marks those which share an element."""
    starts = np.arange(0, cells.size + 1, cells.shape[1], dtype=np.int32)
    marks = np.ones(cells.size, bool), cells.astype(np.int32, order="C").ravel(), starts
    incidence = sparse.csr_array(marks, (len(cells), nodes))
    return (incidence.T @ incidence).tocsr()


def by_rows(blocks: Vector) -> sparse.csr_array:
    """`block_diagonal` without its zeros, which multiplies sooner."""
    matrix = block_diagonal(blocks).tocsr()
    matrix.eliminate_zeros()
    return matrix


def tethers(free: Floats, scale: Floats, strength: float) -> sparse.bsr_array:
    """Weak springs in the free directions, and ordinary ones in the held directions, which have no other stiffness."""
    return block_diagonal(scale[:, None, None] * (np.eye(free.shape[1]) * (1 + strength) - free))
