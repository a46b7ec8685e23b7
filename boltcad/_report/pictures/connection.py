"""A solved connection from two sides: where it is held and loaded, how it deforms, its stress and its contact."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from boltcad._base.arrays import Array
from boltcad._base.numbers import rounded
from boltcad._base.units import Dimension, display_unit, to_display
from boltcad._sheet.result import Result

from .contours import Scale, colour_scale, draw_heading, draw_scale
from .raster import Raster, creases, doubled_areas, edges, face_normals, rasterise, unit, viewed_from
from .skin import (
    HELD,
    LOADED,
    Mark,
    bolt_triangles,
    deformed,
    extent,
    figures_of,
    frame_about,
    magnification,
    part_colour,
    setup_points,
    skin,
)
from .style import GREEN, GREY, LETTERING, LINE_HEIGHT, RED, WIDTH, axes_at, blank_figure, shortened
from .subject import NoPicture, shown

_EYES = ((0.5, -1, 0.6), (-0.5, 1, -0.6))  # from above, and from below and behind
_LIGHT = unit(np.array([-0.35, 0.6, 0.72]))
_ROOM = np.array([222.0, 200.0])  # of one view, in points
_PIXELS = 2.4  # to the point
_HEADING = 2 * LINE_HEIGHT + 10
_ARROW = 0.22  # of the assembly's size
_MOST_INTERFACES = 6
_OPEN = (0.93, 0.94, 0.95)


def draw_setup(result: Result) -> Figure:
    field, (points, found) = skin(result), setup_points(result)
    first = {key: field.point_data[key][field.cells[:, 0]] for key in ("part", "held", "loaded")}
    colours = np.array([to_rgb(part_colour(index)) for index in range(int(first["part"].max()) + 1)])
    colours = colours[first["part"].astype(int)]
    colours[first["held"] > 0], colours[first["loaded"] > 0] = to_rgb(HELD), to_rgb(LOADED)
    legend = LINE_HEIGHT * np.ceil(len(found) / 2) + 4
    figure = blank_figure(legend + _ROOM[1] + _HEADING)
    for column, eye in enumerate(_EYES):
        rotation = viewed_from(eye)
        raster, source, light = _view(result, points, rotation)
        image = np.vstack([colours, to_rgb(GREY)])[np.minimum(source, len(colours))]
        axes = _show(figure, raster, image * light, (20 + column * (_ROOM[0] + 26), legend))
        _draw_marks(axes, found, rotation, _ARROW * extent(field))
    for index, mark in enumerate(found):
        place = (0.02 + index % 2 / 2, (legend - LINE_HEIGHT * (index // 2 + 1)) / (figure.get_figheight() * 72))
        figure.text(*place, shortened(mark.text, WIDTH / 2.1), LETTERING | {"color": mark.colour})
    draw_heading(figure, "Supports and loads", "held faces in green and loaded ones in red; from above, and from below")
    return figure


def _draw_marks(axes: Axes, found: Sequence[Mark], rotation: Array, length: float) -> None:
    """On top of all, so that a hidden one shows too."""
    for mark in found:
        x, y, _ = mark.point @ rotation
        axes.plot(x, y, "^" if mark.colour == GREEN else "o", color=mark.colour, ms=6, mec="white", mew=0.6)
        number = mark.text.split()[1].rstrip(":")
        axes.annotate(number, (x, y), (5, -9), textcoords="offset points", weight="bold", **LETTERING)
        if mark.direction is not None:
            tip = (mark.point + length * mark.direction) @ rotation
            axes.plot(*tip[:2], alpha=0)  # makes room for it
            style = {"arrowstyle": "-|>", "color": RED, "lw": 1.6, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", (tip[0], tip[1]), (x, y), arrowprops=style, annotation_clip=False)


def draw_deformed(result: Result) -> Figure:
    field = skin(result)
    moved = np.linalg.norm(field.point_data["displacement"], axis=1)
    about = (
        f"displacement in {display_unit(Dimension.LENGTH, result.units)}, drawn {rounded(magnification(field))} times"
    )
    about += f" as large; the greatest is {shown(result, float(moved.max()))}"
    values = to_display(moved, Dimension.LENGTH, result.units)
    return _contoured(result, deformed(field), values, float(values.max()), "Deformed shape", about)


def draw_stress(result: Result) -> Figure:
    field, parts = skin(result), figures_of(result)["parts"]
    values = to_display(field.point_data["von_mises"], Dimension.STRESS, result.units)
    top = to_display(max(part["stress"] for part in parts), Dimension.STRESS, result.units)
    about = f"von Mises stress in {display_unit(Dimension.STRESS, result.units)}; singular peaks are off the scale"
    return _contoured(result, field.points, values, top, "Stress in the parts", about)


def _contoured(result: Result, points: Array, values: Array, top: float, title: str, about: str) -> Figure:
    cells, scale = skin(result).cells, colour_scale(top, float(values.max()))
    figure = blank_figure(8 + _ROOM[1] + _HEADING)
    for column, eye in enumerate(_EYES):
        raster, source, light = _view(result, points, viewed_from(eye))
        on_part = source < len(cells)
        at_corners = np.zeros((len(raster.corners), 3))
        at_corners[raster.triangle[on_part]] = values[cells[source[on_part]]]
        image = np.where(on_part[..., None], _banded(raster.interpolate(at_corners), scale), to_rgb(GREY))
        _show(figure, raster, image * (0.45 + 0.55 * light), (column * (_ROOM[0] + 6), 8))
    draw_scale(figure, (WIDTH - 48, 16, 10, _ROOM[1] - 16), scale)
    draw_heading(figure, title, about)
    return figure


def _view(result: Result, points: Array, rotation: Array) -> tuple[Raster, Any, Array]:
    """For each pixel, the triangle's place among the field's and then the bolts', and how bright it is."""
    bolt_points, bolt_cells = bolt_triangles(result, points)
    corners = np.concatenate([points[skin(result).cells], bolt_points[bolt_cells]]) @ rotation
    facing = np.flatnonzero(doubled_areas(corners) > 0)
    raster = rasterise(corners[facing], _ROOM * _PIXELS)
    light = 0.72 + 0.3 * face_normals(corners[facing]) @ _LIGHT
    return raster, np.append(facing, len(corners))[raster.triangle], light[raster.triangle][..., None]


def _banded(values: Any, scale: Scale) -> Array:
    band = np.clip(np.nan_to_num(values) / scale.levels[1], 0, len(scale.colours) - 1)
    colours: Array = scale.colours[band.astype(int)]
    return colours


def _show(figure: Figure, raster: Raster, image: Array, corner: tuple[float, float], height: float = _ROOM[1]) -> Axes:
    outside = raster.triangle < 0
    image[outside] = 1.0
    image[edges(outside.view(np.uint8)) | creases(raster)] = 0.12
    axes = axes_at(figure, *corner, _ROOM[0], height)
    axes.imshow(
        (np.clip(image, 0, 1) * 255).astype(np.uint8), origin="lower", interpolation="hanning", extent=raster.extent
    )
    axes.set_axis_off()
    return axes


def draw_contact(result: Result) -> Figure:
    """Each bolted interface, seen along its bolts."""
    field, figures = skin(result), figures_of(result)
    plans = [(face, *plan) for face in figures["interfaces"] if (plan := _plan(result, face))][:_MOST_INTERFACES]
    if not plans:
        raise NoPicture("no bolt crosses a face on which two parts touch")
    values = to_display(field.point_data["contact_pressure"], Dimension.STRESS, result.units)
    pressed = np.concatenate([values[cells].ravel() for _, _, cells in plans])
    scale = colour_scale(float(np.percentile(pressed[pressed > 0], 98)) if pressed.any() else 1.0, float(pressed.max()))
    rows, pitch = (len(plans) + 1) // 2, _ROOM[1] + 2 * LINE_HEIGHT
    figure = blank_figure(rows * pitch + _HEADING)
    for index, (face, corners, cells) in enumerate(plans):
        raster = rasterise(corners, _ROOM * _PIXELS)
        pressure = raster.interpolate(values[cells])
        image = np.where((pressure > 1e-3 * scale.levels[-1])[..., None], _banded(pressure, scale), _OPEN)
        left = (index % 2 if plans[1:] else 0.5) * (_ROOM[0] + 6)
        axes = _show(figure, raster, image, (left, (rows - 1 - index // 2) * pitch + 1.5 * LINE_HEIGHT))
        closed = f": {face['closed_area'] / face['area']:.0%} closed" + " at worst" * (
            len(result.fea["connection"]["curves"]) > 1
        )
        axes.set_title(shortened(" on ".join(face["parts"]), _ROOM[0] - 60) + closed, y=0, pad=-11, **LETTERING)
    draw_scale(figure, (WIDTH - 48, (rows - 1) * pitch + 24, 10, _ROOM[1] - 16), scale)
    draw_heading(
        figure, "Contact pressure", f"in {display_unit(Dimension.STRESS, result.units)}; grey where nothing presses"
    )
    return figure


def _plan(result: Result, face: Mapping[str, Any]) -> tuple[Array, Any] | None:
    """The corners and the cells of the smaller of the two faces that meet at the interface."""
    field, figures = skin(result), figures_of(result)
    if face["bonded"] or not face["bolts"]:
        return None
    bolt = figures["bolts"][face["bolts"][0]]
    corners = (field.points[field.cells] - face["centre"]) @ frame_about(unit(np.subtract(bolt["head"], bolt["end"])))
    level = np.abs(corners[..., 2]).max(axis=1) < 0.02 * bolt["diameter"] + abs(face["misfit"])
    names, owner = [part["name"] for part in figures["parts"]], field.point_data["part"][field.cells[:, 0]]
    sides = [side for name in face["parts"] if (side := level & (owner == names.index(name))).any()]
    if not sides:
        return None
    side = min(sides, key=lambda each: np.abs(doubled_areas(corners[each])).sum())
    turned = doubled_areas(corners[side]).sum() < 0
    order = [0, 2, 1] if turned else [0, 1, 2]
    return corners[side][:, order], field.cells[side][:, order]


DRAWINGS = {"supports": draw_setup, "deformation": draw_deformed, "contact": draw_contact, "stress": draw_stress}
