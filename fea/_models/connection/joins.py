"""Where forces pass from one thing to another, and the interfaces between the parts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy import sparse

from boltcad._base.errors import InputError
from boltcad._kinds.connection.setup import Bolt, Pair, Setup
from boltcad.fea._solver.elements import Flags, Floats, Indices
from boltcad.fea._solver.mesh import off_axis
from boltcad.fea._solver.patches import Patches, rigid_motions
from boltcad.fea._solver.skin import Samples, islands
from boltcad.fea._solver.touching import Facing, facing, mortar

from .parts import Part

BONDED = np.inf  # as a coefficient of friction
_REACH = 10  # tolerances within which faces may come to touch


@dataclass(frozen=True, eq=False, kw_only=True)
class Join:
    """Patches on a part. Their forces act on it, and the opposite ones on whatever it is joined to."""

    part: Part
    samples: Samples
    patches: Patches
    friction: float
    clearance: Floats
    layer: float = np.inf  # MPa/mm, of something soft in between

    @cached_property
    def motions(self) -> Floats:
        """Of its ports in the rigid motions about the origin, as (port, 6)."""
        return np.asarray(self.patches.frames @ rigid_motions(self.patches.points)).reshape(-1, 6)

    @cached_property
    def spreading(self) -> sparse.csr_array:
        """The matrix (sample, patch) of pressure from normal force: at each sample, the mean of its patches."""
        weights = self.patches.means.maximum(0).T
        return (sparse.diags_array(1 / np.maximum(weights @ self.patches.areas, 1e-30)) @ weights).tocsr()


@dataclass(frozen=True, eq=False, kw_only=True)
class Touch(Join):
    other: Part
    view: Facing

    @property
    def names(self) -> tuple[str, str]:
        return self.part.body.name, self.other.body.name

    @cached_property
    def feet(self) -> Indices:
        """A number for each patch, the same for those on one unbroken area of touch."""
        skin, means = self.samples.skin, self.patches.means
        corners = skin.nodes[self.samples.facets, :3]
        foot = islands(np.vstack([corners[:, :2], corners[:, 1:]]), len(skin.mesh.points))
        return np.asarray(foot[corners[means.indices[means.indptr[:-1]], 0]])


def touches(setup: Setup, parts: Sequence[Part]) -> Iterator[Touch]:
    rules = {frozenset(pair.bodies): pair for pair in setup.pairs}
    for first, second in combinations(parts, 2):
        names = first.body.name, second.body.name
        rule, (tolerance, reach) = rules.get(frozenset(names), Pair(names)), limits(setup, parts, first, second)
        view = facing(first.skin, second.skin, tolerance, reach)
        if rule.bonded and not (view and view.flush.any()):
            raise InputError(
                f'"{names[0]}" and "{names[1]}" are to be bonded, but no faces of theirs touch within '
                f"{tolerance:.2g} mm; move them together, or raise the tolerance"
            )
        if view is None:
            continue
        view = view[view.flush] if rule.bonded else view
        patches = mortar(view, _near_bolts(view.own.points, setup.bolts) | rule.bonded)
        part, other = (first, second) if view.own.skin is first.skin else (second, first)
        yield Touch(
            part=part,
            other=other,
            view=view,
            samples=view.own,
            patches=patches,
            friction=BONDED if rule.bonded else setup.friction if rule.friction is None else rule.friction,
            clearance=np.maximum(patches.means @ np.where(view.flush, 0, view.gaps), 0),
            layer=rule.stiffness or np.inf,
        )


def limits(setup: Setup, parts: Sequence[Part], *pair: Part) -> tuple[float, float]:
    """The tolerance and the reach. Neither may look through a shim or a sheet, which might lie between the two."""
    margin = _REACH * setup.tolerance
    reach = min(
        margin, *(0.9 * part.thickness for part in parts if all(_near(part, each, margin) for each in pair)), margin
    )
    return min(setup.tolerance, reach / 2), reach


def _near(first: Part, second: Part, margin: float) -> bool:
    a, b = first.skin, second.skin
    return bool((a.low < b.high + margin).all() and (b.low < a.high + margin).all())


def _near_bolts(points: Floats, bolts: Sequence[Bolt]) -> Flags:
    near = np.zeros(len(points), bool)
    for bolt in bolts:
        axis = np.subtract(bolt.end.point, bolt.head.point).tolist()
        near |= np.linalg.norm(off_axis(points, bolt.head.point, axis), axis=1) < bolt.diameter
    return near
