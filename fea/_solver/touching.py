"""Where two meshes touch, whether or not they match: a mortar method with a patch for each corner node of one."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from .elements import Flags, Floats, Indices
from .patches import Patches, gather
from .skin import TRIANGLE, Samples, Skin, dot, in_plane

_DIVISIONS = 4
_OPPOSED = -0.95  # the cosine between the normals of faces that can touch
_MARGIN = 0.02  # of a facet, by which a point may miss it: two meshes follow one curved edge differently
_SLIVER = 0.05  # a facet with less of its area covered is left out


@dataclass(frozen=True, eq=False)
class Facing:
    """Samples of one skin, and the points of another that lie opposite."""

    own: Samples
    other: Samples
    gaps: Floats  # as drawn
    flush: Flags  # on faces that are meant to touch
    cover: Floats  # for each sample, the share of its facet that has something opposite

    def __getitem__(self, which: Flags) -> "Facing":
        return Facing(self.own[which], self.other[which], self.gaps[which], self.flush[which], self.cover[which])


def facing(first: Skin, second: Skin, tolerance: float, reach: float) -> Facing | None:
    """The parts of two skins within `reach` of each other, seen from the side that can carry the patches better."""
    views = []
    for own, other in ((first, second), (second, first)):
        samples = own.samples(near_facets(own, other, reach), _DIVISIONS)
        found, feet, gaps = opposite(samples, other, reach)
        facets = samples.facets[found]
        cover = np.bincount(facets)[facets] / (3 * _DIVISIONS**2)
        view = Facing(samples[found], feet, gaps, flush(own.faces[facets], feet, gaps, tolerance), cover)
        if (cover > _SLIVER).any():
            views.append(view[cover > _SLIVER])
    return min(views, key=_coarseness, default=None)


def _coarseness(view: Facing) -> float:
    """The mean size of the facets. Those that the other's edge cuts across count most, since they blur that edge."""
    sizes = view.own.skin.radii[view.own.facets] * np.where(view.cover < 1, 5, 1)
    return float(np.average(sizes, weights=view.own.areas))


def near_facets(own: Skin, other: Skin, reach: float) -> Indices:
    """The facets of one skin that may face the other within `reach`."""
    low, high = other.low - reach, other.high + reach
    radii = own.radii[:, None]
    boxed = np.flatnonzero(((own.centres + radii > low) & (own.centres - radii < high)).all(axis=1))
    if not len(boxed):
        return boxed
    theirs, mine = _within(own.centres[boxed], other.centres, other.radii + own.radii[boxed].max() + reach)
    mine = boxed[mine]
    apart, cosine = own.centres[mine] - other.centres[theirs], dot(own.normals[mine], other.normals[theirs])
    tilt = own.radii[mine] * np.sqrt(np.maximum(1 - cosine**2, 0))
    level = abs(dot(apart, other.normals[theirs])) < reach + tilt + own.bulges[mine] + other.bulges[theirs]
    close = np.linalg.norm(apart, axis=1) < own.radii[mine] + other.radii[theirs] + reach
    return np.unique(mine[level & close & (cosine < -0.5)])


def opposite(samples: Samples, other: Skin, reach: float, margin: float = _MARGIN) -> tuple[Indices, Samples, Floats]:
    """Which samples face the other skin within `reach`, their feet on it, and the gaps, negative in an overlap."""
    facets = near_facets(other, samples.skin, reach)
    facet, sample = _within(samples.points, other.centres[facets], 1.05 * np.hypot(other.radii[facets], reach))
    facet = facets[facet]
    corners = other.coordinates[facet, :3]
    local = in_plane(corners[:, 1:] - corners[:, :1], samples.points[sample] - corners[:, 0])
    likely = (_outside(local) < np.where(other.curved[facet], 0.4, margin)) & (
        dot(samples.normals[sample], other.normals[facet]) < -0.5
    )
    sample = sample[likely]
    feet = other.nearest(facet[likely], samples.points[sample], local[likely])
    apart, outside = samples.points[sample] - feet.points, _outside(feet.local)
    gaps, distances = dot(apart, feet.normals), np.linalg.norm(apart, axis=1)
    square = distances - abs(gaps) < 0.01 * other.radii[feet.facets]
    hits = np.flatnonzero(
        (outside < margin) & (distances < reach) & square & (dot(samples.normals[sample], feet.normals) < _OPPOSED)
    )
    hits = hits[np.lexsort((outside[hits], sample[hits]))]
    found, first = np.unique(sample[hits], return_index=True)
    return found, feet[hits[first]], gaps[hits[first]]


def flush(faces: Indices, feet: Samples, gaps: Floats, tolerance: float) -> Flags:
    """Two faces are meant to touch if they do so nearly everywhere, unlike a fillet that curves away."""
    _, pairs = np.unique(faces * (feet.skin.faces.max() + 1) + feet.skin.faces[feet.facets], return_inverse=True)
    return np.asarray((np.bincount(pairs, gaps <= tolerance * (1 + 1e-6)) >= 0.9 * np.bincount(pairs))[pairs])


def mortar(view: Facing, blunt: Flags) -> Patches:
    """A patch for each corner node and face, with a traction that is linear in each facet.

    A part that is prised up bears on its very edge. So the facets along the rim take the dual functions, whose force
    acts at the node itself and not a third of a facet further in; but not those of the samples marked `blunt`.
    """
    own, skin = view.own, view.own.skin
    edges = skin.rim(np.unique(own.facets))
    rim = skin.ends(edges[np.isin(edges // 3, own.facets[view.cover == 1])])
    corners = skin.nodes[own.facets, :3]
    sharp = np.isin(corners, rim).any(axis=1) & (view.cover == 1) & ~np.isin(own.facets, own.facets[blunt])
    sharp &= skin.bulges[own.facets] < 1e-3 * skin.radii[own.facets]
    linear = TRIANGLE.linear(own.local)
    keys = corners + skin.faces[own.facets, None] * len(skin.mesh.points)
    return gather(own, keys, np.where(sharp[:, None], 4 * linear - 1, linear))


def _outside(local: Floats) -> Floats:
    return np.maximum(np.maximum(-local[:, 0], -local[:, 1]), local[:, 0] + local[:, 1] - 1)


def _within(points: Floats, centres: Floats, radii: Floats) -> tuple[Indices, Indices]:
    """All pairs of a ball and a point inside it."""
    if not len(points) or not len(centres):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    near = KDTree(points).query_ball_point(centres, radii, return_sorted=False)
    return np.repeat(np.arange(len(centres)), list(map(len, near))), np.fromiter(chain.from_iterable(near), np.intp)
