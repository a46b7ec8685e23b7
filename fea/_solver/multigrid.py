"""Conjugate gradients for 3D, preconditioned by smoothing on all nodes and a direct solve on the corner nodes.

The preconditioner works in single precision. It only steers the iteration, so the result is as exact as without it.
"""

from contextlib import suppress
from functools import cache, partial

import numpy as np
from scipy import sparse
from scipy.linalg import eigvalsh_tridiagonal

from boltcad._base.errors import StageError

from .cholesky import Dissection
from .cores import both
from .elements import Flags, Floats, adjugates
from .linear import Operator, Vector, by_rows, factorise, links, tethers
from .mesh import Mesh
from .stiffness import Stiffness

MAX_ITERATIONS = 500  # a good mesh takes under 20
# Elements far wider than thick defeat the corner nodes. After this many iterations a model of up to this many unknowns
# is factorised whole.
_PATIENCE, _WHOLE = 80, 400_000
_ROUGH = 0.01  # a rough solve ends when an iteration adds less than this share of the energy
_STALE = 0.03  # the share of closed gaps that may change before the coarse matrix is factorised again
_TETHER, _COARSE_TETHER = 1e-14, 1e-7  # each just above the rounding errors of its precision


class Multigrid:
    """Takes what `Direct` does, but never assembles the stiffness of all nodes unless the iteration stalls."""

    def __init__(
        self, mesh: Mesh, stiffness: Stiffness, free: Floats, scale: Floats, springs: sparse.csr_array
    ) -> None:
        self._stiffness, self._springs, self._free = stiffness, springs, by_rows(free)
        self._tethers = _TETHER * np.repeat(scale, mesh.dim)
        self._level = partial(_Coarse, mesh, stiffness, free, scale, springs)
        self._can_grow = mesh.unknowns <= _WHOLE
        self._coarse = self._level(whole=False)
        self._smoother = cache(partial(_Smoother, stiffness, free, scale))  # made while the first factors are

    def solve(self, closed: Flags, forces: Floats, allowed: float, rough: bool) -> Floats:
        """The displacement to within an `allowed` residual, or a `rough` one that shows which gaps close."""
        springs = self._springs[closed]
        coarse, smoother = both(partial(self._coarse.inverse, closed), self._smoother, len(forces))
        precondition = smoother.around(coarse, springs)
        displacement, direction, residual = np.zeros_like(forces), np.zeros_like(forces), forces.copy()
        product, energy = 1.0, 0.0
        for count in range(MAX_ITERATIONS):
            size = np.linalg.norm(residual)
            if size <= allowed:
                return displacement
            if count == _PATIENCE and self._can_grow:
                self._coarse, self._can_grow = self._level(whole=True), False
                return self.solve(closed, forces, allowed, rough)
            guess = self._free @ (size * precondition((residual / size).astype(np.float32)))
            product, previous = residual @ guess, product
            direction = guess + product / previous * direction
            pushes = self._free @ (self._stiffness @ direction) + springs.T @ (springs @ direction)
            pushes += self._tethers * direction
            length = product / (direction @ pushes)
            displacement += length * direction
            residual -= length * pushes
            # The first iteration mostly relieves the stiff springs, which says nothing of the rest.
            energy += length * product if count else 0
            if rough and length * product < _ROUGH * energy:
                return displacement
        raise StageError(f"the solver did not converge in {MAX_ITERATIONS} iterations; try another element size")


class _Coarse:
    """The same model on its corner nodes, which is about a seventh of the size, or else the `whole` of it."""

    def __init__(
        self, mesh: Mesh, stiffness: Stiffness, free: Floats, scale: Floats, springs: sparse.csr_array, *, whole: bool
    ) -> None:
        element, cells = mesh.element, mesh.cells if whole else mesh.cells[:, : mesh.dim + 1]
        kept = np.flatnonzero(np.bincount(cells.ravel()))
        projection = by_rows(free[kept])

        def matrix() -> sparse.csr_array:
            own = (stiffness if whole else stiffness.on(kept, element.linear(element.nodes))).matrix().tocsr()
            return projection @ own @ projection + tethers(free[kept], scale[kept], _COARSE_TETHER)

        def order() -> sparse.csr_array:
            """Also gives the stiffness of supports that take the middle of an edge without its ends."""
            linear = sparse.eye_array(len(kept), format="csr") if whole else _interpolation(mesh)[:, kept]
            plain = sparse.kron(linear, sparse.eye_array(mesh.dim), "csr") @ projection
            spread = by_rows(free) @ plain
            self._spread, self._springs, held = spread.astype(np.float32), springs @ spread, plain - spread
            sprung = abs(self._springs) @ sparse.kron(sparse.eye_array(len(kept)), np.ones((mesh.dim, 1)), "csr")
            graph = links(np.searchsorted(kept, cells), len(kept)) + (sprung.T @ sprung).astype(bool)
            self._dissection = Dissection(graph, mesh.points[kept])
            return held.T @ sparse.diags_array(np.repeat(scale, mesh.dim)) @ held

        supports, own = both(order, matrix, mesh.unknowns)
        self._matrix = own + supports if supports.nnz else own
        self._plain = not (whole or springs.shape[0])
        self._factors: tuple[Flags, Operator] | None = None

    def inverse(self, closed: Flags) -> Operator:
        """From forces on all nodes to their displacement."""
        if self._factors is None or np.count_nonzero(closed != self._factors[0]) > _STALE * closed.sum():
            self._factors, springs = None, self._springs[closed]  # frees the old factors first
            self._factors = closed, self._factorised(self._matrix + springs.T @ springs)
        solve = self._factors[1]
        return lambda forces: self._spread @ solve(self._spread.T @ forces)

    def _factorised(self, matrix: sparse.csr_array) -> Operator:
        """Single precision halves the one cost that grows faster than the model, but cannot hold stiff springs."""
        if self._plain:
            with suppress(StageError):
                return self._dissection.factorise(matrix.astype(np.float32))
        return self._dissection.factorise(matrix)


class _Smoother:
    """Removes the error that changes from node to node, which the corner nodes cannot see."""

    def __init__(self, stiffness: Stiffness, free: Floats, scale: Floats) -> None:
        self._matrix = stiffness.single()
        adjugate, determinant = adjugates(free @ stiffness.own_blocks @ free + tethers(free, scale, 0).data)
        self._jacobi = by_rows((free @ (adjugate / determinant[:, None, None]) @ free).astype(np.float32))
        self._largest = _largest_eigenvalue(self._matrix, self._jacobi, np.repeat(scale, free.shape[1]))

    def around(self, coarse: Operator, springs: sparse.csr_array) -> Operator:
        """One cycle: smooth, correct on the corner nodes, smooth."""
        springs, sprung = springs.astype(np.float32), springs.shape[0] > 0
        yielding = self._jacobi @ springs.T
        gaps = factorise(sparse.eye_array(springs.shape[0], dtype=np.float32) + springs @ yielding)

        def multiply(displacement: Vector) -> Vector:
            forces = self._matrix @ displacement
            return forces + springs.T @ (springs @ displacement) if sprung else forces

        def relax(forces: Vector) -> Vector:
            """Block Jacobi, with the stiff springs of the closed gaps solved exactly by Woodbury's identity."""
            displacement = np.asarray(self._jacobi @ forces)
            return displacement - yielding @ gaps(yielding.T @ forces) if sprung else displacement

        def smooth(forces: Vector) -> Vector:
            """Two sweeps, weighted as in Chebyshev's polynomial for the upper seven eighths of the spectrum."""
            first = relax(forces)
            return 5.1 / self._largest * first - 4.53 / self._largest**2 * relax(multiply(first))

        def cycle(forces: Vector) -> Vector:
            displacement = smooth(forces)
            displacement += coarse(forces - multiply(displacement))
            return np.asarray(displacement + smooth(forces - multiply(displacement)))

        return cycle


def _interpolation(mesh: Mesh) -> sparse.csr_array:
    """The matrix (node, node) that gives each node in the middle of an edge the mean of its ends."""
    count, element = len(mesh.points), mesh.element
    ends = np.arange(count, dtype=np.int32).repeat(2).reshape(-1, 2)
    ends[mesh.cells[:, element.corners :]] = mesh.cells[:, element.edges]
    starts = np.arange(0, ends.size + 1, 2, dtype=np.int32)
    return sparse.csr_array((np.full(ends.size, 0.5), ends.ravel(), starts), (count, count))


def _largest_eigenvalue(matrix: Stiffness, inverse: sparse.csr_array, scale: Floats) -> float:
    """Of `inverse @ matrix`, by a few steps of Lanczos's method and with a margin."""
    forces = np.random.default_rng(0).standard_normal(len(scale), np.float32) * np.sqrt(scale, dtype=np.float32)
    previous, diagonal, beside = np.zeros_like(forces), [], []
    for _ in range(10):
        direction = inverse @ forces
        size = float(np.sqrt(max(forces @ direction, 0)))
        if size < 1e-4:  # a tiny model has no more directions
            break
        forces, direction = forces / size, direction / size
        pushes = matrix @ direction
        diagonal.append(float(pushes @ direction))
        beside.append(size)
        forces, previous = pushes - diagonal[-1] * forces - size * previous, forces
    return 1.1 * float(eigvalsh_tridiagonal(diagonal, beside[1:])[-1]) if diagonal else 1.0
