"""The surface of a solid mesh, and points on it over which to integrate."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .elements import SIMPLEX, Flags, Floats, Indices, unit
from .mesh import Mesh

TRIANGLE = SIMPLEX[2]


@dataclass(frozen=True, eq=False)
class Samples:
    """Points on a skin, each of which stands for a small area."""

    skin: "Skin"
    facets: Indices
    local: Floats  # (sample, 2), within the facet
    points: Floats
    normals: Floats  # outward
    areas: Floats

    def __len__(self) -> int:
        return len(self.facets)

    def __getitem__(self, which: Flags | Indices) -> "Samples":
        arrays = self.local, self.points, self.normals, self.areas
        return Samples(self.skin, self.facets[which], *(each[which] for each in arrays))

    def shapes(self) -> sparse.csr_array:
        """The matrix (sample, node) that interpolates from the mesh's nodes."""
        values, nodes = TRIANGLE.shapes(self.local), self.skin.nodes[self.facets]
        shape = len(self), len(self.skin.mesh.points)
        return sparse.csr_array((values.ravel(), nodes.ravel(), 6 * np.arange(len(self) + 1)), shape)


class Skin:
    """The facets of a mesh whose boundaries, in their order, are the faces of a solid."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.sides = mesh, np.concatenate(list(mesh.boundaries.values()))
        self.faces = np.repeat(np.arange(len(mesh.boundaries)), [len(each) for each in mesh.boundaries.values()])
        self.nodes = mesh.face_nodes(self.sides)
        self.coordinates, self.low, self.high = (
            mesh.points[self.nodes],
            mesh.points.min(axis=0),
            mesh.points.max(axis=0),
        )
        middles = self.at(np.arange(len(self.nodes)), np.full((len(self.nodes), 2), 1 / 3))
        self.centres, self.normals, self.areas = middles.points, middles.normals, middles.areas / 2
        offsets = self.coordinates - self.centres[:, None]
        self.radii = np.linalg.norm(offsets, axis=2).max(axis=1)
        self.bulges = abs(np.einsum("fni,fi->fn", offsets, self.normals)).max(axis=1)
        sags = self.coordinates[:, 3:] - self.coordinates[:, TRIANGLE.edges].mean(axis=2)
        self.curved = np.linalg.norm(sags, axis=2).max(axis=1) > 1e-6 * self.radii

    def rim(self, facets: Indices) -> Indices:
        """The edges, as facet × 3 + side, round a set of facets."""
        _, first, count = np.unique(self.nodes[facets, 3:], return_index=True, return_counts=True)
        return np.asarray(3 * facets[first[count == 1] // 3] + first[count == 1] % 3)

    def ends(self, edges: Indices) -> Indices:
        """Their nodes, as (edge, 2)."""
        return np.asarray(self.nodes[edges[:, None] // 3, TRIANGLE.edges[edges % 3]])

    def at(self, facets: Indices, local: Floats) -> Samples:
        """One point in each of these facets. Its area is that for a unit of reference area."""
        coordinates = self.coordinates[facets]
        tangents = TRIANGLE.slopes(local) @ coordinates
        normals = np.cross(tangents[:, 0], tangents[:, 1])
        points = np.einsum("pn,pni->pi", TRIANGLE.shapes(local), coordinates)
        return Samples(self, facets, local, points, unit(normals), np.linalg.norm(normals, axis=1))

    def samples(self, facets: Indices, divisions: int) -> Samples:
        """Three points in each of the divisions² small triangles of each facet, so that a region may end anywhere."""
        local, coordinates = _spread(divisions), self.coordinates[facets]
        normals = TRIANGLE.normals(coordinates, local).reshape(-1, 3)
        points = (TRIANGLE.shapes(local) @ coordinates).reshape(-1, 3)
        areas = np.linalg.norm(normals, axis=1) / (2 * len(local))
        every = np.repeat(facets, len(local)), np.tile(local, (len(facets), 1))
        return Samples(self, *every, points, unit(normals), areas)

    def nearest(self, facets: Indices, points: Floats, local: Floats) -> Samples:
        """The foot of each point on its facet, or on its continuation. `local` is that on the corners' plane."""
        curved, local = self.curved[facets], local.copy()
        coordinates, points, foot = self.coordinates[facets[curved]], points[curved], local[curved]
        for _ in range(3):
            miss = points - np.einsum("pn,pni->pi", TRIANGLE.shapes(foot), coordinates)
            foot = np.clip(foot + in_plane(TRIANGLE.slopes(foot) @ coordinates, miss), -0.5, 1.5)
        local[curved] = foot
        return self.at(facets, local)


def in_plane(tangents: Floats, vectors: Floats) -> Floats:
    """The multiples of two tangents (point, 2, axis) that come nearest to each vector."""
    first, second = tangents[:, 0], tangents[:, 1]
    a, b, c, p, q = (
        dot(*pair) for pair in ((first,) * 2, (first, second), (second,) * 2, (first, vectors), (second, vectors))
    )
    return np.asarray(np.column_stack([c * p - b * q, a * q - b * p]) / np.maximum(a * c - b * b, 1e-100)[:, None])


def dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i", first, second))


@cache
def _spread(divisions: int) -> Floats:
    rule = np.array([[1, 1], [4, 1], [1, 4]]) / 6
    corners = [(i, j) for i in range(divisions) for j in range(divisions - i)]
    upright = [corner + rule for corner in np.array(corners)]
    inverted = [corner + 1 - rule for corner in np.array(corners) if corner.sum() < divisions - 1]
    return np.asarray(np.vstack(upright + inverted) / divisions)


def islands(links: Indices, count: int) -> Indices:
    """A number for each of `count` nodes, the same for those that these (link, 2) connect."""
    graph = sparse.coo_array((np.ones(len(links), bool), tuple(links.T.astype(np.int32))), (count, count))
    return np.asarray(connected_components(graph, directed=False)[1], np.intp)
