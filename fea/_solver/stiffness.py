"""The stiffness of a mesh, element by element, and the matrix that it adds up to.

In 3D it is quicker to work out the stress afresh for each product than to assemble the matrix and read through it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from .cores import shared
from .elements import Floats, Indices, add_rows
from .linear import Vector, links
from .model import Model
from .strain import hooke, slope_maps, unit_strains

_BATCH = 32_768  # quadrature points: few enough for the cache, and enough that two threads seldom wait for each other


@dataclass(frozen=True, eq=False)
class _Batch:
    """Elements of one material and one quadrature. They lie along the last axis, where NumPy's loops are quickest."""

    nodes: Indices  # (node, element)
    slopes: Vector  # (point, local slope, node)
    maps: Vector  # (slope, local slope, point or 1, element), times the root of the point's volume
    elasticity: Vector  # (axis, slope, axis, slope)

    @classmethod
    def of(cls, model: Model, cells: Indices, elasticity: Floats, *, straight: bool) -> "_Batch":
        slopes, maps, volumes = slope_maps(model, cells, straight=straight)
        maps *= np.sqrt(volumes)[..., None, None]
        return cls(model.mesh.cells[cells].T.copy(), slopes, maps.transpose(2, 3, 1, 0).copy(), elasticity)

    def push(self, displacement: Vector, forces: Vector) -> None:
        """From the displacement (axis, node) of all nodes, fill in the forces (axis, node × element)."""
        (axes, kinds, _, _), (nodes, count) = self.elasticity.shape, self.nodes.shape
        slopes = self.slopes.reshape(-1, nodes)
        local = (slopes @ displacement.take(self.nodes, axis=1, mode="wrap")).reshape(axes, -1, kinds, count)
        real = np.einsum("ipke,jkpe->ijpe", local, self.maps, out=np.empty_like(local).reshape(axes, kinds, -1, count))
        stress = self.elasticity.reshape(axes * kinds, -1) @ real.reshape(axes * kinds, -1)
        np.einsum("ijpe,jkpe->ipke", stress.reshape(real.shape), self.maps, out=local)
        np.matmul(slopes.T, local.reshape(axes, -1, count), out=forces.reshape(axes, nodes, count))

    def blocks(self, cells: slice, rows: Indices | slice, columns: Indices | slice) -> Vector:
        """The stiffness (pair × element, axis × axis) between these pairs of the elements' nodes."""
        (axes, kinds, _, _), maps = self.elasticity.shape, self.maps[..., cells]
        slopes = self.slopes.swapaxes(1, 2) @ maps.swapaxes(1, 2)  # (slope, point, node, element)
        first, second = slopes[:, :, rows], slopes[:, :, columns]
        products = np.empty((kinds, kinds, *first.shape[2:]), slopes.dtype)
        np.einsum("kpae,lpae->klae", first, second, out=products)
        return products.reshape(kinds**2, -1).T @ self.elasticity.transpose(1, 3, 0, 2).reshape(-1, axes**2)


_Half = tuple[Sequence[_Batch], sparse.coo_array, Vector]


@dataclass(frozen=True, eq=False)
class Stiffness:
    """Multiplies a displacement, as its `matrix` would."""

    batches: Sequence[_Batch]
    nodes: int
    dim: int

    @classmethod
    def of(cls, model: Model) -> "Stiffness":
        mesh, strains, batches = model.mesh, unit_strains(model), list[_Batch]()
        straight = ~mesh.curved & (mesh.dim == 3)
        for region, members in mesh.regions.items():
            elasticity = np.einsum("kimn,ljmn->ikjl", strains, hooke(model, region, strains))
            for flag, points in ((True, 4), (False, len(mesh.element.points))):
                cells = members[straight[members] == flag]
                pieces = np.array_split(cells, 2 * (1 + len(cells) * points // (2 * _BATCH)))  # alike for both cores
                batches += [_Batch.of(model, each, elasticity, straight=flag) for each in pieces if len(each)]
        return cls(batches, len(mesh.points), mesh.dim)

    def single(self) -> "Stiffness":
        """In single precision."""
        lighter = [
            _Batch(each.nodes, *(part.astype(np.float32) for part in (each.slopes, each.maps, each.elasticity)))
            for each in self.batches
        ]
        return replace(self, batches=lighter)

    def on(self, kept: Indices, weights: Floats) -> "Stiffness":
        """On the `kept` nodes, which come first in each element, and which the others follow by these `weights`."""
        fewer = [
            replace(each, nodes=np.searchsorted(kept, each.nodes[: weights.shape[1]]), slopes=each.slopes @ weights)
            for each in self.batches
        ]
        return Stiffness(fewer, len(kept), self.dim)

    def __matmul__(self, displacement: Vector) -> Vector:
        moved = displacement.reshape(-1, self.dim).T.copy()

        def forces(half: _Half) -> list[Vector]:
            batches, summing, pushes = half
            for batch, (start, stop) in zip(batches, _spans(batches), strict=True):
                batch.push(moved, pushes[:, start:stop])
            return [summing @ each for each in pushes]

        total = np.empty_like(displacement).reshape(-1, self.dim)
        for axis, (first, second) in enumerate(zip(*shared(forces, self._halves, moved.size), strict=True)):
            np.add(first, second, out=total[:, axis])
        return total.ravel()

    @cached_property
    def own_blocks(self) -> Floats:
        """The diagonal of the matrix, as (node, axis, axis)."""
        total, every = np.zeros((self.nodes, self.dim, self.dim)), slice(None)
        for batch in self.batches:
            for cells in _slices(batch):
                add_rows(total, batch.nodes[:, cells], batch.blocks(cells, every, every))
        return total

    def matrix(self) -> sparse.bsr_array:
        """In blocks of one node by one node."""
        cells = np.hstack([batch.nodes for batch in self.batches]).T
        pattern = links(cells, self.nodes)
        pattern.sort_indices()
        slots = sparse.csr_array((np.arange(pattern.nnz), pattern.indices, pattern.indptr))
        blocks, (rows, columns) = np.zeros((pattern.nnz, self.dim, self.dim)), np.triu_indices(cells.shape[1])

        def entries(piece: tuple[_Batch, slice]) -> tuple[Indices, Vector]:
            nodes = piece[0].nodes[:, piece[1]]
            return slots[nodes[rows].ravel(), nodes[columns].ravel()], piece[0].blocks(piece[1], rows, columns)

        pieces = [(batch, each) for batch in self.batches for each in _slices(batch)]
        for places, values in shared(entries, pieces, self.nodes * self.dim):
            add_rows(blocks, places, values)
        # Each element gave each pair of its nodes once, so the mirror image is still to come.
        blocks[slots.diagonal()] /= 2
        blocks += blocks[slots.T.tocsr().data].swapaxes(1, 2)
        return sparse.bsr_array((blocks, pattern.indices, pattern.indptr), shape=(self.nodes * self.dim,) * 2)

    @cached_property
    def _halves(self) -> list[_Half]:
        """For each core: its batches, the matrix that adds their forces up at the nodes, and room for those."""
        dtype = self.batches[0].maps.dtype

        def equipped(batches: Sequence[_Batch]) -> _Half:
            nodes = np.concatenate([np.zeros(0, int), *(each.nodes.ravel() for each in batches)], dtype=np.int32)
            places = nodes, np.arange(len(nodes), dtype=np.int32)
            summing = sparse.coo_array((np.ones(len(nodes), dtype), places), (self.nodes, len(nodes)))
            return batches, summing, np.empty((self.dim, len(nodes)), dtype)

        return [equipped(self.batches[::2]), equipped(self.batches[1::2])]


def _spans(batches: Sequence[_Batch]) -> list[tuple[int, int]]:
    return list(pairwise(np.cumsum([0, *(batch.nodes.size for batch in batches)]).tolist()))


def _slices(batch: _Batch) -> list[slice]:
    size = 2**16 // len(batch.nodes) ** 2
    return [slice(start, start + size) for start in range(0, batch.nodes.shape[1], size)]
