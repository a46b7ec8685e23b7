"""The scenes of a solved connection."""

import numpy as np

from boltcad._base.arrays import Array
from boltcad._base.numbers import rounded
from boltcad._base.units import Dimension, display_unit, to_display
from boltcad._report.pictures.skin import (
    HELD,
    LOADED,
    Mark,
    apart,
    bolt_triangles,
    deformed,
    magnification,
    marks,
    part_colour,
    setup_points,
    skin,
)
from boltcad._report.pictures.style import GREY
from boltcad._sheet.result import Result

from .scene import Marker, Scene, Surface


def connection_scenes(result: Result) -> list[Scene]:
    if "connection" not in result._fields:
        return []
    field, figures = skin(result), result.fea["connection"]
    data, names = field.point_data, [part["name"] for part in figures["parts"]]
    owner = data["part"][field.cells[:, 0]].astype(int)
    spread, spread_marks = setup_points(result)
    # Where a face lies between the parts, the other scenes would hide an arrow that ends on it.
    markers = _markers(marks(result), pushing=np.array_equal(spread, field.points))

    def bolts(points: Array) -> Surface:
        return Surface("bolts", *bolt_triangles(result, points), GREY)

    def coloured(
        title: str, points: Array, values: Array, dimension: Dimension, what: str, bare: bool = False
    ) -> Scene:
        shown = to_display(values, dimension, result.units)
        parts = [
            Surface(name, points, field.cells[owner == n], values=shown, member=True) for n, name in enumerate(names)
        ]
        scale = f"{what} ({display_unit(dimension, result.units)})"
        return Scene(title, parts, scale=scale) if bare else Scene(title, [*parts, bolts(points)], markers, scale)

    held, loaded = (data[key][field.cells[:, 0]] > 0 for key in ("held", "loaded"))
    plain = [
        Surface(name, spread, field.cells[(owner == n) & ~held & ~loaded], part_colour(n), member=True)
        for n, name in enumerate(names)
    ]
    marked = [("held faces", held, HELD), ("loaded faces", loaded & ~held, LOADED)]
    plain += [Surface(name, spread, field.cells[faces], colour) for name, faces, colour in marked if faces.any()]
    regular = max(part["stress"] for part in figures["parts"])
    pressing = max((3 * face["mean_pressure"] for face in figures["interfaces"] if not face["bonded"]), default=0.0)
    moved, bent = np.linalg.norm(data["displacement"], axis=1), f"Deformed, × {rounded(magnification(field))}"
    stress, pressure = np.minimum(data["von_mises"], regular), np.minimum(data["contact_pressure"], pressing or np.inf)
    return [
        Scene("Supports and loads", [*plain, bolts(spread)], _markers(spread_marks)),
        coloured(bent, deformed(field), moved, Dimension.LENGTH, "Displacement"),
        coloured("Stress", field.points, stress, Dimension.STRESS, "Von Mises stress, without singular peaks"),
        coloured(
            "Contact pressure",
            field.points + apart(result)[data["part"].astype(int)],
            pressure,
            Dimension.STRESS,
            "Pressure, without peaks",
            bare=True,
        ),
    ]


def _markers(found: list[Mark], *, pushing: bool = True) -> list[Marker]:
    return [
        Marker(mark.point, mark.text, mark.colour, mark.direction, pushes=pushing and mark.pushes) for mark in found
    ]
