"""Sparse Cholesky factorisation by nested dissection, with the work done in dense LAPACK calls.

On 3D meshes it is many times faster than SuperLU, and unlike algebraic multigrid it is unmoved by sliding contact.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse
from scipy.linalg import get_lapack_funcs

from boltcad._base.errors import StageError

from .cores import heeded, shared
from .dissection import by_elements, by_nodes
from .elements import Floats, Indices
from .linear import Vector

_STRIP = 192
_WORTH_SHARING = 6000  # unknowns in a front and all that feeds it


@dataclass(frozen=True)
class _Front:
    """Unknowns that are eliminated together, from `start` to `stop` in the new order."""

    start: int
    stop: int
    members: Indices  # those, and the later unknowns that they are coupled to
    children: list[int]  # the fronts that feed it, the larger first
    size: int  # the unknowns of it and of all that feeds it


@dataclass(frozen=True, eq=False)
class Factors:
    """For each front, its rows of the inverse factor. Calling it solves for one or several columns of forces."""

    order: Indices
    fronts: list[_Front]
    rows: list[Vector]

    def __call__(self, forces: Vector) -> Vector:
        values = forces[self.order].astype(self.rows[0].dtype, copy=False)
        for front, rows in zip(self.fronts, self.rows, strict=True):
            change = rows.T @ values[front.start : front.stop]
            values[front.start : front.stop] = 0
            values[front.members] += change
        for front, rows in zip(self.fronts[::-1], self.rows[::-1], strict=True):
            values[front.start : front.stop] = rows @ values[front.members]
        result = np.empty_like(forces)
        result[self.order] = values
        return result

    def flexibility(self, ports: sparse.csr_array) -> Floats:
        """ports · inverse · portsᵀ. Only the forward sweep is needed, and each port only in the fronts above it."""
        forces, total = ports.T.tocsr()[self.order], np.zeros((ports.shape[0],) * 2)
        place, waiting = np.empty(len(self.order), np.intp), list[tuple[Indices, Indices, Floats]]()
        for front, rows in zip(self.fronts, self.rows, strict=True):
            children, own = [waiting.pop() for _ in front.children], len(rows)
            starts = forces.indptr[front.start : front.stop + 1]
            entries = slice(starts[0], starts[-1])
            active = np.unique(np.concatenate([forces.indices[entries], *(child[0] for child in children)]))
            values, place[front.members] = np.zeros((len(front.members), len(active))), np.arange(len(front.members))
            columns = np.searchsorted(active, forces.indices[entries])
            values[np.repeat(np.arange(own), np.diff(starts)), columns] = forces.data[entries]
            for theirs, border, passed in children:
                _add_block(values, place[border], np.searchsorted(active, theirs), passed)
            change = rows.T @ values[:own]
            _add_block(total, active, active, change[:own].T @ change[:own])
            waiting.append((active, front.members[own:], values[own:] + change[own:]))
        return total


class Dissection:
    """An order of elimination for all matrices that couple only the nodes that `graph` links.

    If those are just the nodes that share one of some tetrahedra, these `cells` give a better order.
    """

    def __init__(self, graph: sparse.csr_array, points: Floats, cells: Indices | None = None) -> None:
        dim, groups = points.shape[1], by_nodes(graph, points) if cells is None else by_elements(cells, points)
        order = np.concatenate([nodes for nodes, _ in groups])
        graph = graph[order][:, order]
        self._order, self._fronts = _unknowns(order, dim), list[_Front]()
        borders, waiting, stop = list[Indices](), list[int](), 0
        for nodes, children in groups:
            start, stop = stop, stop + len(nodes)
            linked = graph.indices[graph.indptr[start] : graph.indptr[stop]]
            linked = np.unique(np.concatenate([linked, *(borders.pop() for _ in range(children))]))
            borders.append(linked[linked >= stop])
            members = _unknowns(np.concatenate([np.arange(start, stop), borders[-1]]), dim)
            feeding = sorted((waiting.pop() for _ in range(children)), key=lambda each: -self._fronts[each].size)
            size = len(nodes) * dim + sum(self._fronts[each].size for each in feeding)
            waiting.append(len(self._fronts))
            self._fronts.append(_Front(start * dim, stop * dim, members, feeding, size))

    def factorise(
        self, matrix: sparse.csr_array, kept: DTypeLike = np.float32, pulse: Callable[[], None] = lambda: None
    ) -> Factors:
        """The factors are worked out in the precision of the matrix, and `kept` in that or in single."""
        matrix = matrix[self._order]
        matrix.indices[:] = np.argsort(self._order).astype(matrix.indices.dtype)[matrix.indices]
        with heeded(pulse) as beat:
            work = _Elimination(self._fronts, matrix, kept, beat, {})
            work.up_to(len(self._fronts) - 1)
        return Factors(self._order, self._fronts, [work.rows[number] for number in range(len(self._fronts))])


@dataclass(frozen=True, eq=False)
class _Elimination:
    fronts: list[_Front]
    matrix: sparse.csr_array  # in their order
    kept: DTypeLike
    pulse: Callable[[], None]
    rows: dict[int, Vector]  # of the inverse factor, for each front that is done

    def up_to(self, number: int) -> tuple[Indices, Floats]:
        """Eliminate a front and all that feeds it. Gives its border, and the stiffness that is left there."""
        front, matrix = self.fronts[number], self.matrix
        updates = list(shared(self.up_to, front.children, front.size, _WORTH_SHARING))
        self.pulse()
        own, members, starts = front.stop - front.start, front.members, matrix.indptr[front.start : front.stop + 1]
        columns, values = matrix.indices[starts[0] : starts[-1]], matrix.data[starts[0] : starts[-1]]
        dense, left = np.zeros((len(members),) * 2, matrix.dtype), columns >= front.start  # the others are done
        dense[np.repeat(np.arange(own), np.diff(starts))[left], members.searchsorted(columns[left])] = values[left]
        while updates:
            border, update = updates.pop()
            _add_at(dense, members.searchsorted(border), update)
        factor, update = _eliminate(dense, own)
        self.rows[number] = factor.astype(self.kept, copy=False)
        return members[own:], update


def _add_at(dense: Floats, places: Indices, update: Floats) -> None:
    """Only the upper triangles count."""
    for start in range(0, len(places), 64):
        _add_block(dense, places[start : start + 64], places[start:], update[start : start + 64, start:])


def _add_block(dense: Floats, rows: Indices, columns: Indices, block: Floats) -> None:
    for start in range(0, len(rows) if len(columns) else 0, 64):
        places = rows[start : start + 64, None] * dense.shape[1] + columns
        np.add.at(dense.ravel(), places.ravel(), block[start : start + 64].ravel())


def _eliminate(dense: Floats, own: int) -> tuple[Floats, Floats]:
    """The first `own` rows of the inverse factor, and the stiffness that is left between the other unknowns."""
    if not own:
        return np.zeros((0, len(dense)), dense.dtype), dense
    potrf, trtri = get_lapack_funcs(("potrf", "trtri"), [dense])
    lower, failed = potrf(dense[:own, :own].T, lower=True)
    if failed:
        raise StageError("the stiffness matrix is not positive definite; check the materials and the mesh")
    inverse, rows, rest = trtri(lower, lower=True, overwrite_c=True)[0], np.empty_like(dense[:own]), dense[own:, own:]
    rows[:, :own], coupling = inverse.T, np.empty_like(dense[:own, own:])
    # NumPy's products, unlike SciPy's triangular ones, let other fronts go on beside them. Strips spare the zeros.
    for strip in _strips(own):
        np.matmul(inverse[strip, : strip.stop], dense[:own, own:][: strip.stop], out=coupling[strip])
    for strip in _strips(own):
        np.matmul(-inverse.T[strip, strip.start :], coupling[strip.start :], out=rows[strip, own:])
    for strip in _strips(len(rest)):
        rest[strip, strip.start :] -= coupling[:, strip].T @ coupling[:, strip.start :]
    return rows, rest


def _strips(count: int) -> list[slice]:
    return [slice(start, start + _STRIP) for start in range(0, count, _STRIP)]


def _unknowns(nodes: Indices, dim: int) -> Indices:
    return (nodes[:, None] * dim + np.arange(dim)).ravel()
