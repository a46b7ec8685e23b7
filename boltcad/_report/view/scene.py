"""What a 3D view shows, as plain data. Lengths are in mm, and colours like "#1f5fa8"."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from boltcad._base.arrays import Array

IDENTITY = np.eye(3, 4)


@dataclass(frozen=True, eq=False)
class Surface:
    """A part's triangles. Surfaces that share their `points` are stored once."""

    name: str
    points: Array
    triangles: NDArray[np.int64]
    colour: str = "#c9ced6"
    placements: Sequence[Array] = (IDENTITY,)  # (3, 4) each: a rotation and a shift
    values: Array | None = None  # a field at the points, which colours it
    member: bool = False  # the reader may make it see-through
    joints: tuple[str, ...] = ()  # it stays in view when one of these is chosen


@dataclass(frozen=True, eq=False)
class Marker:
    """A dot, or an arrow that starts at the point. Those with one `text` share a line of the legend."""

    point: ArrayLike
    text: str
    colour: str
    direction: ArrayLike | None = None
    joint: str | None = None  # a click on it chooses this joint
    pushes: bool = False  # its arrow ends at the point


@dataclass(frozen=True, eq=False)
class Spot:
    """Where to look when a joint is chosen, as by a link with `data-joint` anywhere in the page."""

    joint: str
    caption: str
    centre: ArrayLike
    axis: ArrayLike
    size: float


@dataclass(frozen=True, eq=False)
class Scene:
    title: str
    surfaces: Sequence[Surface]
    markers: Sequence[Marker] = ()
    scale: str = ""  # what the surfaces' values are, with their unit
    spots: Sequence[Spot] = ()
