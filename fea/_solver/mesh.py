"""A mesh of quadratic triangles or tetrahedra, with named regions, boundaries and node sets."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from scipy.spatial import KDTree

from boltcad._base.errors import StageError, suggestion

from .elements import SIMPLEX, Flags, Floats, Indices, Simplex, adjugates, chunks

MAX_UNKNOWNS = {2: 600_000, 3: 1_500_000}  # by dimension; either takes a few GB
TOLERANCE = 1e-6  # mm within which two places are one

Where = Callable[[Floats], Flags]  # picks from points (point, axis)
Regions = str | Sequence[str] | None  # None is the whole mesh
_Entry = TypeVar("_Entry")


@dataclass(frozen=True, eq=False)
class Mesh:
    """Regions that share nodes are bonded; `split` parts them into bodies that can touch."""

    points: Floats  # (node, axis)
    cells: Indices  # (element, 6 or 10 nodes)
    regions: Mapping[str, Indices]  # elements; each lies in one region
    boundaries: Mapping[str, Indices] = field(default_factory=dict)  # faces, as element × faces per element + side
    node_sets: Mapping[str, Indices] = field(default_factory=dict)
    unbent: Floats | None = None  # (node, axis): how far nodes were moved off the geometry to mend folded elements

    @property
    def dim(self) -> int:
        return int(self.points.shape[1])

    @property
    def unknowns(self) -> int:
        return self.points.size

    @property
    def element(self) -> Simplex:
        return SIMPLEX[self.dim]

    @property
    def face_element(self) -> Simplex:
        return SIMPLEX[self.dim - 1]

    def split(self, *bodies: str | Sequence[str]) -> "Mesh":
        """Give each body, a region or several bonded ones, nodes of its own. Regions left out form one more body."""
        body = np.zeros(len(self.cells), dtype=np.intp)
        for number, regions in enumerate(bodies, start=1):
            body[self.elements(regions)] = number
        keys, cells = np.unique(self.cells + body[:, None] * len(self.points), return_inverse=True)
        origin = keys % len(self.points)
        node_sets = {name: np.flatnonzero(np.isin(origin, nodes)) for name, nodes in self.node_sets.items()}
        cells, unbent = cells.reshape(self.cells.shape), None if self.unbent is None else self.unbent[origin]
        return replace(self, points=self.points[origin], cells=cells, node_sets=node_sets, unbent=unbent)

    def with_boundary(
        self, name: str, where: Where | None = None, *, of: Regions = None, touching: Regions = None
    ) -> "Mesh":
        """Name the faces on the surface `of` some regions that lie wholly `where`, and `touching` other regions."""
        faces = self.surface(of)
        if where is not None:
            faces = faces[where(self._drawn())[self.face_nodes(faces)].all(axis=1)]
        if touching is not None:
            faces = faces[self.opposite(faces, touching) >= 0]
        if not len(faces):
            raise StageError(f'no face of the mesh lies on the boundary "{name}"')
        return replace(self, boundaries={**self.boundaries, name: faces})

    def with_nodes(self, name: str, where: Where | Sequence[float], *, of: Regions = None) -> "Mesh":
        """Name the nodes `of` some regions that lie `where`, or the one node that is nearest to a point."""
        nodes = np.unique(self.cells[self.elements(of)])
        if callable(where):
            nodes = nodes[where(self._drawn()[nodes])]
        else:
            nodes = nodes[[np.linalg.norm(self.points[nodes] - np.asarray(where), axis=1).argmin()]]
        if not len(nodes):
            raise StageError(f'no node of the mesh lies in the set "{name}"')
        return replace(self, node_sets={**self.node_sets, name: nodes})

    def elements(self, regions: Regions = None) -> Indices:
        return np.concatenate([self.regions[name] for name in self.region_names(regions)])

    def region_names(self, regions: Regions) -> list[str]:
        names = list(self.regions if regions is None else [regions] if isinstance(regions, str) else regions)
        for name in names:
            named(self.regions, name, "region")
        return names

    def faces(self, boundary: str) -> Indices:
        return named(self.boundaries, boundary, "boundary")

    def nodes(self, name: str) -> Indices:
        """The nodes of a boundary or node set, or else of a region."""
        if name in self.boundaries:
            return np.unique(self.face_nodes(self.boundaries[name]))
        if name in self.regions and name not in self.node_sets:
            return np.unique(self.cells[self.regions[name]])
        return named({**self.boundaries, **self.node_sets}, name, "boundary or node set")

    def owners(self, faces: Indices) -> tuple[Indices, Indices]:
        """The element of each face, and which of its sides the face is."""
        return np.divmod(faces, self.dim + 1)

    def face_nodes(self, faces: Indices) -> Indices:
        """(face, 3 or 6 nodes), corners first."""
        cells, sides = self.owners(faces)
        return np.asarray(self.cells[cells[:, None], self.element.faces[sides]])

    def surface(self, regions: Regions = None) -> Indices:
        """The faces that enclose these regions, also where they are bonded to others."""
        faces = (self.elements(regions)[:, None] * (self.dim + 1) + np.arange(self.dim + 1)).ravel()
        middles = self.face_nodes(faces)[:, self.dim :]  # two edges tell a face from all others
        keys = middles.min(axis=1) * len(self.points) + middles.max(axis=1)
        _, first, count = np.unique(keys, return_index=True, return_counts=True)
        return np.sort(faces[first[count == 1]])

    def opposite(self, faces: Indices, regions: Regions) -> Indices:
        """For each face the one of `regions` that lies against it, or −1."""
        others = self.surface(regions)
        centres, other_centres = (self._drawn()[self.face_nodes(each)].mean(axis=1) for each in (faces, others))
        distance, nearest = KDTree(other_centres).query(centres)
        return np.where(distance < TOLERANCE, others[nearest], -1)

    def jacobian_ratios(self) -> Floats:
        """Each element's least Jacobian over its greatest: 1 if it is straight, 0 or less if it is inverted."""
        local = np.vstack([self.element.nodes, self.element.points])
        found = np.empty(len(self.cells))
        for members, places in ((self.curved, local), (~self.curved, local[:1])):
            for cells in chunks(np.flatnonzero(members)):
                _, jacobians = adjugates(self.element.tangents(self.points[self.cells[cells]], places))
                found[cells] = jacobians.min(axis=1) / np.maximum(abs(jacobians).max(axis=1), 1e-300)
        return found

    @cached_property
    def curved(self) -> Flags:
        """The elements with a node off the middle of its edge."""
        points, cells, found = self.points, self.cells, np.zeros(len(self.cells), bool)
        for middle, ends in enumerate(self.element.edges, self.element.corners):
            first, second, centre = (points.take(cells[:, node], axis=0) for node in (*ends, middle))
            off, edge = first + second - 2 * centre, second - first
            found |= np.einsum("ij,ij->i", off, off) > 1e-22 * np.einsum("ij,ij->i", edge, edge)
        return found

    def _drawn(self) -> Floats:
        """Where the nodes lie on the geometry, which is what a test of their place means."""
        return self.points if self.unbent is None else self.points - self.unbent


def named(entries: Mapping[str, _Entry], name: str, what: str) -> _Entry:
    if name not in entries:
        raise StageError(f'the model has no {what} "{name}"' + (f"; {suggestion(name, entries)}" if entries else ""))
    return entries[name]


class TooLarge(StageError):
    """A model past the size limit, which no other way of meshing would mend."""


def check_size(unknowns: float, dim: int) -> None:
    if unknowns > MAX_UNKNOWNS[dim]:
        raise TooLarge(
            f"the mesh would have about {float(f'{unknowns:.3g}'):,.0f} unknowns, past the limit of "
            f"{MAX_UNKNOWNS[dim]:,} for a {dim}D model; use larger elements"
        )


def at(**planes: float | tuple[float, float]) -> Where:
    """Points with these coordinates, or within these ranges: `at(y=20, x=(6, 9))`."""

    def where(points: Floats) -> Flags:
        columns = points[:, ["xyz".index(axis) for axis in planes]]
        low, high = np.array([(np.min(span), np.max(span)) for span in planes.values()]).T
        return np.asarray(((columns > low - TOLERANCE) & (columns < high + TOLERANCE)).all(axis=1))

    return where


def on_cylinder(centre: Sequence[float], radius: float, axis: Sequence[float] = (0, 0, 1)) -> Where:
    """Points on a circle, or in 3D on a cylinder."""
    return lambda points: abs(np.linalg.norm(off_axis(points, centre, axis), axis=1) - radius) < TOLERANCE


def off_axis(points: Floats, centre: Sequence[float], axis: Sequence[float]) -> Floats:
    """The shortest vectors to the points from a line, or in 2D from its centre."""
    dim = points.shape[1]
    offsets, along = points - np.array([*centre, 0][:dim]), (np.asarray(axis) / np.linalg.norm(axis))[:dim]
    return np.asarray(offsets - np.outer(offsets @ along, along))
