"""The way by which a gasket would leak: from its bore to its rim or to a bolt's hole, where it is pressed least."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from boltcad.fea._solver.elements import Floats
from boltcad.fea._solver.skin import TRIANGLE, islands

from .joins import Touch
from .shank import Shank

_PORT = 1.5  # bolt diameters: beside the greatest opening, a smaller one is taken for a spare hole


class Leaks:
    """On one face of a gasket, by the corner nodes of its facets there."""

    def __init__(self, touch: Touch, shanks: Sequence[Shank]) -> None:
        samples = touch.samples if touch.part.body.seals else touch.view.other
        skin, facets = samples.skin, np.unique(samples.facets)
        nodes = np.unique(skin.nodes[facets, :3])
        self._count, self._edges = len(nodes), nodes.searchsorted(skin.ends(np.add.outer(3 * facets, range(3)).ravel()))
        rim, points = nodes.searchsorted(skin.ends(skin.rim(facets))), skin.mesh.points[nodes]
        loop, island = islands(rim, len(nodes)), islands(self._edges, len(nodes))
        loops = [np.flatnonzero(loop == each) for each in np.unique(loop[rim])]
        loops.sort(key=lambda each: -_across(points[each]))
        # The largest loop of an island is its outer edge.
        outer = np.unique([island[each[0]] for each in loops], return_index=True)[1]
        outside = [n in outer or any(_rounds(points[each], shank) for shank in shanks) for n, each in enumerate(loops)]
        inner = [each for each, out in zip(loops, outside, strict=True) if not out]
        least = _PORT * max((shank.bolt.diameter for shank in shanks), default=0.0)
        self._bores = inner[:1] + [each for each in inner[1:] if _across(points[each]) > least]
        self._exits = np.concatenate([each for each, out in zip(loops, outside, strict=True) if out])

        weights = (TRIANGLE.linear(samples.local).clip(0) * touch.samples.areas[:, None]).ravel()
        places = nodes.searchsorted(skin.nodes[samples.facets, :3]).ravel(), np.arange(len(samples)).repeat(3)
        lumps = sparse.csr_array((weights, places), (len(nodes), len(samples)))
        self._pressures = sparse.diags_array(1 / np.maximum(lumps.sum(axis=1), 1e-30)) @ lumps @ touch.spreading

    def barrier(self, forces: Floats) -> float:
        """The pressure that an unbroken line round each bore has at least; infinite if there is no bore."""
        if not self._bores:
            return np.inf
        pressures, bores = self._pressures @ forces, np.concatenate(self._bores)

        def leaks(pressure: float) -> bool:
            ways = islands(self._edges[(pressures[self._edges] <= pressure).all(axis=1)], self._count)
            return bool(np.isin(ways[bores], ways[self._exits]).any())

        levels = np.sort(pressures)
        return max(float(levels[bisect_left(levels, True, hi=len(levels) - 1, key=leaks)]), 0.0)


def _across(points: Floats) -> float:
    return 2 * float(np.linalg.norm(points - points.mean(axis=0), axis=1).max())


def _rounds(points: Floats, shank: Shank) -> bool:
    """Whether a loop is the hole of this bolt."""
    radii = shank.axis.polar(points)[1]
    return bool(radii.min() < shank.bolt.diameter and radii.max() < 3 * shank.bolt.diameter)
