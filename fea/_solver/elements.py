"""Quadratic lines, triangles and tetrahedra, with their nodes and faces in the order of VTK and Abaqus."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import roots_jacobi

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

_EDGES = ((0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3))


class Simplex:
    """A reference element. Its corner nodes come first, then one node on each edge."""

    def __init__(self, dim: int, points_per_axis: int, faces: list[list[int]]) -> None:
        self.corners = dim + 1
        self.edges = np.array(_EDGES[: dim * (dim + 1) // 2])
        self.faces = np.array(faces)  # ordered so that the normal points outward
        corners = np.vstack([np.zeros(dim), np.eye(dim)])
        self.nodes = np.vstack([corners, corners[self.edges].mean(axis=1)])
        self.points, self.weights = _quadrature(dim, points_per_axis)
        linear, slope, (a, b) = (
            np.eye(self.corners)[:, None],
            np.column_stack([-np.ones(dim), np.eye(dim)]),
            self.edges.T,
        )
        middles = 4 * (linear[..., a] * slope[:, b] + linear[..., b] * slope[:, a])
        self._corner_slopes: Floats = np.concatenate([(4 * linear - 1) * slope, middles], axis=2)

    def linear(self, local: Floats) -> Floats:
        """Barycentric coordinates (point, corner), which are the linear shape functions."""
        return np.column_stack([1 - local.sum(axis=1), local])

    def shapes(self, local: Floats) -> Floats:
        """Shape functions (point, node)."""
        linear = self.linear(local)
        return np.hstack([linear * (2 * linear - 1), 4 * linear[:, self.edges[:, 0]] * linear[:, self.edges[:, 1]]])

    def slopes(self, local: Floats) -> Floats:
        """Derivatives of the shape functions (point, local axis, node). They are linear, so the corners' give all."""
        return (self.linear(local) @ self._corner_slopes.reshape(self.corners, -1)).reshape(
            -1, *self._corner_slopes.shape[1:]
        )

    def tangents(self, nodes: Floats, local: Floats) -> Floats:
        """Jacobian matrices (element, point, local axis, axis) of elements with these (element, node, axis)."""
        slopes = self.slopes(local)
        return (slopes.reshape(-1, slopes.shape[2]) @ nodes).reshape(len(nodes), *slopes.shape[:2], nodes.shape[2])

    def volumes(self, nodes: Floats) -> Floats:
        """Of elements with these (element, node, axis)."""
        return adjugates(self.tangents(nodes, self.points))[1] @ self.weights

    def normals(self, nodes: Floats, local: Floats) -> Floats:
        """Normals (face, point, axis) of faces, as long as the ratio of real to reference area."""
        tangents = self.tangents(nodes, local)
        if self.corners == 2:
            return np.asarray(tangents[:, :, 0, ::-1] * [1, -1])
        return np.asarray(np.cross(tangents[:, :, 0], tangents[:, :, 1]))

    def extrapolation(self) -> Floats:
        """The matrix (node, point) that carries the best linear fit of quadrature values to the nodes."""
        linear = self.linear(self.points)
        weighted = linear.T * self.weights
        return self.linear(self.nodes) @ np.linalg.solve(weighted @ linear, weighted)


def adjugates(matrices: Floats) -> tuple[Floats, Floats]:
    """Adjugates and determinants of many 2 × 2 or 3 × 3 matrices, several times faster than LAPACK finds them."""
    m, adjugate = np.moveaxis(matrices, (-2, -1), (0, 1)), np.empty_like(matrices)
    for i, j in product(range(len(m)), repeat=2):
        if len(m) == 2:
            adjugate[..., j, i] = (-1) ** (i + j) * m[1 - i, 1 - j]
        else:
            adjugate[..., j, i] = m[i - 2, j - 2] * m[i - 1, j - 1] - m[i - 2, j - 1] * m[i - 1, j - 2]
    return adjugate, np.einsum("...i,...i", matrices[..., 0, :], adjugate[..., 0])


def chunks(cells: Indices) -> Iterator[Indices]:
    """Few enough elements at a time that their work arrays stay in the processor's cache."""
    return (cells[start : start + 512] for start in range(0, len(cells), 512))


def add_rows(total: Floats, places: Indices, rows: NDArray[np.floating[Any]]) -> None:
    """As `np.add.at`, which is several times faster entry by entry than row by row."""
    np.add.at(total.ravel(), (places.reshape(-1, 1) * rows.shape[1] + np.arange(rows.shape[1])).ravel(), rows.ravel())


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def _quadrature(dim: int, count: int) -> tuple[Floats, Floats]:
    """Stroud's conical product of Gauss-Jacobi rules, exact to the degree 2 count − 1."""
    points, weights = np.zeros((1, 0)), np.ones(1)
    for power in range(dim):
        roots, shares = roots_jacobi(count, power, 0)
        points = np.vstack([np.insert(points * (1 - x), 0, x, axis=1) for x in (roots + 1) / 2])
        weights = np.outer(shares / 2 ** (power + 1), weights).ravel()
    return points, weights


# Four points of one weight, exact to degree 2, which is that of a straight tetrahedron's energy.
STRAIGHT_RULE = (5 - 5**0.5) / 20 + np.eye(4, 3, -1) / 5**0.5, np.full(1, 1 / 24)

# Degree 3 is the least with which curved tetrahedra pass the patch test.
SIMPLEX = {
    1: Simplex(1, 3, [[0], [1]]),
    2: Simplex(2, 3, [[0, 1, 3], [1, 2, 4], [2, 0, 5]]),
    3: Simplex(3, 2, [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]),
}
