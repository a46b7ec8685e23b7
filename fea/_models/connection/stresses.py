"""The fields of a part: its displacement, stress and contact pressure, and which of its peaks mean nothing."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from boltcad._kinds.connection.setup import Vector
from boltcad._kinds.connection.solved import PartStress, Surface
from boltcad.fea._solver import Solution, von_mises
from boltcad.fea._solver.elements import Flags, Floats, Indices, chunks
from boltcad.fea._solver.reduced import State
from boltcad.fea._solver.skin import TRIANGLE, Samples, Skin, dot
from boltcad.fea._solver.solution import greatest_principal

from .joins import BONDED, Join, Touch
from .layout import Layout
from .level import Level
from .parts import Part
from .readings import vector

_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]  # of a facet
_SHARP = np.cos(np.radians(25))
_CLEAR = 0.4  # thicknesses from a singular place at which the stress is read, as is a hot-spot stress at a weld


@dataclass(frozen=True, eq=False)
class PartField:
    part: Part
    displacement: Floats  # at each node, as are the others
    stress: Floats
    pressure: Floats

    def surface(self) -> Surface:
        skin = self.part.skin
        nodes, triangles = np.unique(skin.nodes[:, _QUARTERS], return_inverse=True)
        drawn = self.displacement[nodes], von_mises(self.stress[nodes]), self.pressure[nodes]
        return Surface(
            self.part.body.name, skin.mesh.points[nodes], triangles.reshape(-1, 3), skin.faces.repeat(4), *drawn
        )


def part_field(level: Level, part: Part, state: State) -> PartField:
    layout, moved, pressure = level.layout, level.displacement(part, state), np.zeros(len(part.skin.mesh.points))
    stress = Solution(part.model(state.demand.loads[-1]), moved, np.zeros_like(moved), {}, 0).stress()
    for join, samples in _sides(layout, part):
        corners, shares = part.skin.nodes[samples.facets, :3].ravel(), TRIANGLE.linear(samples.local).clip(0)
        weights, values = shares * join.samples.areas[:, None], _pressures(layout, join, state)[:, None]
        total, area = (np.bincount(corners, each.ravel(), len(pressure)) for each in (weights * values, weights))
        if isinstance(join, Touch):  # a large facet that is hardly covered must not show as pressed all over
            facets = np.unique(samples.facets)
            whole = np.bincount(part.skin.nodes[facets, :3].ravel(), part.skin.areas[facets].repeat(3) / 3, len(area))
            area = np.where(area < 0.8 * whole, whole, area)
        pressure = np.maximum(pressure, total / np.maximum(area, 1e-30))
    pressure[part.skin.nodes[:, 3:]] = pressure[part.skin.nodes[:, TRIANGLE.edges]].mean(axis=2)
    return PartField(part, moved, stress, pressure)


def part_stress(layout: Layout, field: PartField, state: State) -> PartStress:
    points, stress = field.part.skin.mesh.points, von_mises(field.stress)
    peak, reach = stress.argmax(), _CLEAR * field.part.thickness
    places = [(cause, each) for cause, each in _singular(layout, field.part, state) if len(each)]
    causes = np.repeat(np.array([*(cause for cause, _ in places), None]), [*(len(each) for _, each in places), 1])
    tree = KDTree(np.vstack([np.zeros((0, 3)), *(each for _, each in places)]), balanced_tree=False)
    cause, regular = causes[tree.query(points[peak], distance_upper_bound=reach)[1]], peak
    for nodes in chunks(np.argsort(-stress, kind="stable")):  # most need never be looked at
        if (clear := np.isinf(tree.query(points[nodes], distance_upper_bound=reach)[0])).any():
            regular = nodes[clear.argmax()]
            break
    return PartStress(
        field.part.body.name,
        float(stress[peak]),
        vector(points[peak]),
        cause,
        float(stress[regular]),
        vector(points[regular]),
        *_membrane(field),
    )


def _membrane(field: PartField) -> tuple[float, Vector]:
    """Over a ball as large as the wall is thick, in which bending and notches average out."""
    mesh, reach = field.part.skin.mesh, field.part.thickness
    corners = mesh.points[mesh.cells[:, :4]]
    centres, volumes = corners.mean(axis=1), abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))
    amounts = volumes[:, None] * np.c_[np.ones(len(volumes)), centres, field.stress[mesh.cells[:, 4:]].mean(axis=1)]
    boxes = ((centres - centres.min(axis=0)) // (reach / 2)).astype(np.intp).T  # in which small elements are lumped
    _, box = np.unique(np.ravel_multi_index(tuple(boxes), boxes.max(axis=1) + 1), return_inverse=True)
    lumps = np.column_stack([np.bincount(box, each) for each in amounts.T])
    tree = KDTree(lumps[:, 1:4] / lumps[:, :1])
    balls = lumps + _paired(tree.query_pairs(reach, output_type="ndarray"), len(lumps)) @ lumps
    means = greatest_principal(balls[:, 4:] / balls[:, :1])
    return max(float(means.max()), 0.0), vector(tree.data[means.argmax()])


def _paired(pairs: Indices, count: int) -> sparse.coo_array:
    return sparse.coo_array((np.ones(pairs.size), (pairs.ravel(), pairs[:, ::-1].ravel())), (count, count))


def _sides(layout: Layout, part: Part) -> Iterator[tuple[Join, Samples]]:
    yield from ((join, join.samples) for join in layout.joins if join.part is part)
    yield from ((touch, touch.view.other) for touch in layout.touches if touch.other is part)


def _pressures(layout: Layout, join: Join, state: State) -> Floats:
    return np.asarray(join.spreading @ state.forces[layout.patches[join], 0])


def _singular(layout: Layout, part: Part, state: State) -> Iterator[tuple[str, Floats]]:
    """Points at which the elastic stress has no bound, or is that of an idealised bolt."""
    skin = part.skin
    yield "a sharp inner corner", _along(skin, _inner_edges(skin))
    for nodes in layout.fixed(part):
        yield (
            "the edge of a fixed face",
            _along(skin, skin.rim(np.flatnonzero(np.isin(skin.nodes, nodes).all(axis=1)))),
        )
    for join, samples in _sides(layout, part):
        pressed = (_pressures(layout, join, state) > 0) | (join.friction == BONDED)
        if not isinstance(join, Touch):
            yield "where a bolt bears", samples.points[pressed][::8]
            continue
        own = join.part.skin
        cut = np.isin(join.samples.facets, own.rim(np.unique(join.samples.facets)) // 3) | (join.view.cover < 1)
        yield (
            "the edge of a bond" if join.friction == BONDED else "the edge of a contact",
            samples.points[_outermost(join, cut & pressed)],
        )


def _outermost(touch: Touch, among: Flags) -> Flags:
    """Of the samples in facets on the rim, those in the outer part of the facet."""
    own, facets = touch.part.skin, touch.samples.facets
    on_rim = np.isin(3 * facets[:, None] + np.arange(3), own.rim(np.unique(facets)))
    beside = TRIANGLE.linear(touch.samples.local)[:, [2, 0, 1]] < 0.1
    return np.asarray(among & ((on_rim & beside).any(axis=1) | (touch.view.cover < 1)))


def _inner_edges(skin: Skin) -> Indices:
    order = skin.nodes[:, 3:].ravel().argsort(kind="stable")
    paired = np.flatnonzero(np.diff(skin.nodes[:, 3:].ravel()[order]) == 0)
    edges = order[np.array([paired, paired + 1])]
    first, second = edges[:, skin.faces[edges[0] // 3] != skin.faces[edges[1] // 3]]
    one, other = (skin.at(each // 3, TRIANGLE.nodes[3 + each % 3]) for each in (first, second))
    ends = skin.coordinates[first[:, None] // 3, TRIANGLE.edges[first % 3]]
    inner = dot(np.cross(one.normals, other.normals), ends[:, 1] - ends[:, 0]) < 0
    return np.asarray(first[inner & (dot(one.normals, other.normals) < _SHARP)])


def _along(skin: Skin, edges: Indices) -> Floats:
    shares, ends = np.linspace(0, 1, 9)[:, None], TRIANGLE.nodes[TRIANGLE.edges[edges % 3]]
    local = ends[:, :1] * (1 - shares) + ends[:, 1:] * shares
    return skin.at((edges // 3).repeat(len(shares)), local.reshape(-1, 2)).points
