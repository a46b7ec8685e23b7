"""A connection as the finite elements are given it: plain data in mm, N, MPa and K."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import cadquery as cq

Vector = tuple[float, float, float]
_ZERO = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Body:
    """One placed solid. A gasket is a body of a soft material."""

    name: str
    solid: "cq.Shape"
    modulus: float
    poisson: float
    expansion: float = 0.0  # 1/K
    seals: bool = False


@dataclass(frozen=True)
class BoltEnd:
    """Where a bolt holds a body: under a head or nut (`flat`), in a countersink (`cone`), or by its `thread`."""

    kind: Literal["flat", "cone", "thread"]
    body: str
    point: Vector  # on the axis: in the seat's plane, at the cone's wide end, or where the engaged thread starts
    diameter: float = 0.0  # outside of what bears on the body: the head, nut or washer
    depth: float = 0.0  # of the cone or the engaged thread


@dataclass(frozen=True)
class Bolt:
    name: str
    head: BoltEnd
    end: BoltEnd
    diameter: float  # of the shank, which bears on the holes after slip
    bending_diameter: float
    stiffness: float  # along the axis, with that of the head, nut and washers
    modulus: float
    friction: float = 0.15  # on the seats
    expansion: float = 0.0


@dataclass(frozen=True)
class Pair:
    """Two bodies whose contact differs from the rest."""

    bodies: tuple[str, str]
    bonded: bool = False
    friction: float | None = None
    stiffness: float | None = None  # MPa/mm, of a soft layer between them that is not drawn


@dataclass(frozen=True)
class Area:
    body: str
    faces: tuple[int, ...]  # places in `solid.Faces()`


@dataclass(frozen=True)
class Hold:
    area: Area
    rigid: bool = True  # else only its mean motion is held, and it may warp and expand


@dataclass(frozen=True, eq=False)
class Setup:
    """All that stays the same from one load case to the next."""

    bodies: Sequence[Body]
    bolts: Sequence[Bolt]
    holds: Sequence[Hold]
    loaded: Sequence[Area]
    friction: float
    pairs: Sequence[Pair] = ()
    tolerance: float = 0.1  # faces with a smaller gap or overlap touch
    fineness: float = 1.0  # 2 halves the elements


@dataclass(frozen=True)
class FaceLoad:
    """An even traction, a linear one for the moment, and a pressure where the area touches no other body."""

    force: Vector = _ZERO
    moment: Vector = _ZERO
    pressure: float = 0.0
    at: Vector | None = None  # where the force acts; by default the area's centroid


@dataclass(frozen=True)
class Loading:
    """The bolts are tightened, then the temperature changes, then the loads rise together."""

    preloads: tuple[float, ...]  # for each of `Setup.bolts`
    loads: tuple[FaceLoad, ...]  # for each of `Setup.loaded`
    temperature: float = 0.0  # the change since tightening
