"""A solved connection as triangles to draw: its parts, and its bolts as plain prisms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from boltcad._base.arrays import Array
from boltcad._base.numbers import rounded
from boltcad._base.units import Dimension
from boltcad._sheet.records import Field
from boltcad._sheet.result import Result

from .raster import Integers, face_normals, unit
from .style import GREEN, RED, plate_colour
from .subject import NoPicture, shown

HELD, LOADED = "#4fb37a", "#e8766d"  # the colours of those faces
_SWAY = 0.04  # of the assembly's size: what the greatest displacement is drawn as
_APART = 0.3  # of the assembly's size: how far the parts are drawn apart, to show the faces between them
_SIDES = 6


@dataclass(frozen=True)
class Mark:
    """A support, or a load with the way that it acts."""

    point: Array
    text: str
    colour: str
    part: int
    direction: Array | None = None
    pushes: bool = False  # into its face, where an arrow from the point would be hidden


def part_colour(index: int) -> str:
    """Never green or red."""
    return plate_colour((0, 1, 3)[index % 3])


def figures_of(result: Result) -> Mapping[str, Any]:
    if "connection" not in result.fea:
        raise NoPicture('this needs kind = "connection", or the finite-element model "connection"')
    figures: Mapping[str, Any] = result.fea["connection"]
    return figures


def skin(result: Result) -> Field:
    figures_of(result)
    if "connection" not in result._fields:
        raise NoPicture("a stored result holds no finite-element field; check the joint again")
    return result._fields["connection"]


def extent(field: Field) -> float:
    return float(np.linalg.norm(np.ptp(field.points, axis=0)))


def magnification(field: Field) -> float:
    """A round number that makes the deformation plain."""
    greatest = float(np.linalg.norm(field.point_data["displacement"], axis=1).max())
    return max(float(f"{_SWAY * extent(field) / max(greatest, 1e-9):.1g}"), 1.0)


def deformed(field: Field) -> Array:
    points: Array = field.points + magnification(field) * field.point_data["displacement"]
    return points


def apart(result: Result) -> Array:
    """For each part, the shift that spreads them out along the first bolt."""
    field, axis = skin(result), _first_axis(result)
    part = field.point_data["part"].astype(int)
    heights = np.bincount(part, field.points @ axis) / np.bincount(part)
    ranks = np.unique(heights.round(1), return_inverse=True)[1]
    return np.outer(ranks - ranks.mean(), _APART * extent(field) * axis)


def setup_points(result: Result) -> tuple[Array, list[Mark]]:
    """The points and marks, drawn apart if a held or loaded face looks towards another part."""
    field, shifts, axis = skin(result), apart(result), _first_axis(result)
    data, heights = field.point_data, shifts @ axis
    marked = field.cells[(data["held"] + data["loaded"])[field.cells[:, 0]] > 0]
    facing, own = face_normals(field.points[marked]) @ axis, heights[data["part"][marked[:, 0]].astype(int)]
    shifts *= ((facing > 0.9) & (own < heights.max()) | (facing < -0.9) & (own > heights.min())).any()
    moved = [replace(mark, point=mark.point + shifts[mark.part]) for mark in marks(result)]
    return field.points + shifts[data["part"].astype(int)], moved


def _first_axis(result: Result) -> Array:
    bolt = figures_of(result)["bolts"][0]
    return unit(np.subtract(bolt["head"], bolt["end"]))


def bolt_triangles(result: Result, points: Array) -> tuple[Array, Integers]:
    """Each bolt between its seats, as they lie when the field's points are moved to `points`."""
    field, rods = skin(result), []
    for bolt in figures_of(result)["bolts"]:
        size, seats = bolt["diameter"], []
        for seat in (np.array(bolt["head"]), np.array(bolt["end"])):
            distances = np.linalg.norm(field.points - seat, axis=1)
            near = distances <= distances.min() + size / 4
            seats.append(seat + (points - field.points)[near].mean(axis=0))
        axis = unit(seats[0] - seats[1]) * size
        rods += [_prism(seats[1], seats[0], size / 2), _prism(seats[0], seats[0] + 0.65 * axis, 0.85 * size)]
        rods += [] if bolt["tapped"] else [_prism(seats[1] - 0.8 * axis, seats[1], 0.85 * size)]
    corners = np.concatenate(rods)
    return corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3)


def frame_about(axis: Array) -> Array:
    """The columns are two directions across the axis, and the axis; for z, those of x and y."""
    across = np.eye(3)[int(np.abs(axis[0]) > 0.9)]
    first = unit(across - (across @ axis) * axis)
    return np.column_stack([first, np.cross(axis, first), axis])


def _prism(low: Array, high: Array, radius: float) -> Array:
    angles = 2 * np.pi * np.arange(_SIDES + 1) / _SIDES
    ring = radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ frame_about(unit(high - low))[:, :2].T
    this, following = ring[:-1], ring[1:]
    triangles = [
        (low + this, low + following, high + following),
        (low + this, high + following, high + this),
        (high + 0 * this, high + this, high + following),
        (low + 0 * this, low + following, low + this),
    ]
    return np.concatenate([np.stack(corners, axis=1) for corners in triangles])


def marks(result: Result) -> list[Mark]:
    figures, field = figures_of(result), skin(result)
    size, names = extent(field), [part["name"] for part in figures["parts"]]
    loaded = field.cells[field.point_data["loaded"][field.cells[:, 0]] > 0]
    found = [
        Mark(np.array(support["centre"]), f"Support {number}: {support['part']}", GREEN, names.index(support["part"]))
        for number, support in enumerate(figures["supports"], 1)
    ]
    for number, load in enumerate(figures["loads"], 1):
        force, moment = np.array(load["force"]), np.array(load["moment"])
        pushes, turns = np.linalg.norm(force), np.linalg.norm(moment)
        sizes = [shown(result, load["pressure"], Dimension.STRESS)] * bool(load["pressure"])
        sizes += [shown(result, float(pushes), Dimension.FORCE)] * bool(pushes > 1e-6)
        if turns > 1e-3 * size * pushes:
            about = ", ".join(rounded(along + 0.0, 2) for along in unit(moment).round(3))
            sizes.append(f"{shown(result, float(turns), Dimension.MOMENT)} about [{about}]")
        text = f"Load {number}: {load['part']}, {', '.join(sizes) or 'none'}"
        mark = Mark(np.array(load["at"] or load["centre"]), text, RED, names.index(load["part"]))
        if pushes > 1e-6:
            corners = field.points[loaded[field.point_data["part"][loaded[:, 0]] == mark.part]]
            normal = face_normals(corners)[np.linalg.norm(corners.mean(axis=1) - load["centre"], axis=1).argmin()]
            mark = replace(mark, direction=unit(force), pushes=bool(normal @ unit(force) < -0.5))
        found.append(mark)
    return found
