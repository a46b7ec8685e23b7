"""What the finite elements find in a connection, as plain arrays in mm, N and MPa.

The first axis of a history is the load step, as in `Solved.shares`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from .setup import Loading, Vector

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Floats = NDArray[np.float64]

Progress = Callable[[str], None]  # told what is being done; it may raise to stop the work


@dataclass(frozen=True, eq=False)
class BoltForces:
    """Histories (step, bolt), in the order of `Setup.bolts`."""

    force: "Floats"  # with the preload
    shear: "Floats"  # the greatest along the shank
    moment: "Floats"  # the greatest along the shank
    bending: "Floats"  # (step, bolt, head or end, xyz): the moment at each seat, whose change is the swing in fatigue
    bearing: "Floats"  # the greatest force on the wall of one hole; 0 until the joint has slipped that far
    clamp: "Floats"  # the contact force that lies nearer to this bolt than to others, on its least pressed interface
    near: "Floats"  # the part of that within the radius which held half of it when tightened; 0 once open there
    gap: "Floats"  # the least opening round its hole, on its most open interface; 0 while any of the rim is closed
    seat_areas: "Floats"  # (bolt, head or end), as found on the body; for a thread, the wall of its hole


@dataclass(frozen=True, eq=False)
class Interface:
    """All the faces on which two bodies touch."""

    bodies: tuple[str, str]
    bolts: tuple[int, ...]  # those that clamp it
    bonded: bool
    friction: float
    area: float
    centre: Vector
    misfit: float  # the greatest gap (+) or overlap (−) as drawn that was taken as touching
    carried: "Floats"  # (step, 6): force, and moment about the origin, of the first on the second, with those bolts
    force: "Floats"  # normal force
    shear: "Floats"  # the resultant in its plane, of friction and of the bolts that cross it
    peak_pressure: "Floats"  # singular where an edge digs in
    closed_area: "Floats"
    sliding_area: "Floats"
    slip_reserve: "Floats"  # the factor on its shear and twist at which all of it slides; inf without any
    slip: "Floats"  # the greatest sliding since tightening
    opening: "Floats"  # the greatest gap
    barrier: "Floats"  # on a gasket, the least pressure along the best pressed line round its bore; else inf
    feet: tuple[tuple[int, ...], ...]  # the bolts of each unbroken area of touch that has any
    foot_reserves: "Floats"  # (step, foot): the factor on the load's shear at which each slides on its own


@dataclass(frozen=True)
class PartStress:
    """Von Mises stress under the whole load."""

    body: str
    peak: float
    peak_at: Vector
    singular: str | None  # why the peak grows with refinement, such as "a sharp inner corner"; None if it does not
    regular: float  # the greatest away from all such places
    regular_at: Vector
    membrane: float  # the greatest principal stress, averaged through the wall, which has a bound everywhere
    membrane_at: Vector


@dataclass(frozen=True, eq=False)
class Surface:
    """The skin of a body under the whole load, to draw."""

    body: str
    points: "Floats"  # (node, xyz)
    triangles: "NDArray[np.intp]"  # (triangle, 3), anticlockwise from outside
    faces: "NDArray[np.intp]"  # (triangle,): its place in `solid.Faces()`
    displacement: "Floats"  # (node, xyz)
    stress: "Floats"  # (node,), von Mises
    pressure: "Floats"  # (node,), from other bodies and the bolts' seats


@dataclass(frozen=True, eq=False)
class Solved:
    loading: Loading
    shares: "Floats"  # of the loads at each step: from 0, tightened and at temperature, to 1
    bolts: BoltForces
    interfaces: tuple[Interface, ...]
    applied: "Floats"  # (loaded area, 6): its whole force, and its moment about the origin
    reactions: "Floats"  # (hold, 6): likewise, on the body
    unknowns: int
    stresses: tuple[PartStress, ...] = ()  # these three only with `fields`
    surfaces: tuple[Surface, ...] = ()
    displacement: float | None = None  # the greatest
    coarse: "Solved | None" = None  # the same on a coarser mesh: the change in any figure is its error estimate
    states: tuple[object, ...] = field(default=(), repr=False)  # the solver's own at each step, from which it can go on


class Solver(Protocol):
    def __call__(
        self,
        loading: Loading,
        *,
        steps: int = 4,
        fields: bool = True,
        start: Solved | None = None,
        at: int = -1,
        coarse: bool = True,
    ) -> Solved:
        """With `start`, the loads and temperature go on from that answer `at` a step, which is then the step at 0."""
