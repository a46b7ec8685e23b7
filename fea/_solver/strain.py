"""From the displacement of the nodes to strain, and from strain to stress."""

import numpy as np

from .elements import STRAIGHT_RULE, Floats, Indices, adjugates
from .model import Model


def slope_maps(model: Model, cells: Indices, *, straight: bool = False) -> tuple[Floats, Floats, Floats]:
    """At each quadrature point: the local slopes, the matrix that makes real slopes of them, and the volume.

    They are (point, slope, node), (element, point, slope, slope) and (element, point). An axisymmetric model has a
    third slope, the shape function over the radius. `straight` tetrahedra have one matrix and volume for all points.
    """
    element, nodes = model.mesh.element, model.mesh.points[model.mesh.cells[cells]]
    local, weights = STRAIGHT_RULE if straight else (element.points, element.weights)
    slopes, shapes = element.slopes(local), element.shapes(local[: len(weights)])
    adjugate, determinant = adjugates(element.tangents(nodes, local[: len(weights)]))
    maps, points = adjugate / determinant[..., None, None], shapes @ nodes
    if model.kind == "axisymmetric":
        slopes, maps = np.hstack([slopes, shapes[:, None]]), np.pad(maps, [(0, 0), (0, 0), (0, 1), (0, 1)])
        maps[..., 2, 2] = 1 / points[..., 0]
    return slopes, maps, determinant * weights * model.depth(cells, points)


def shape_slopes(model: Model, cells: Indices) -> tuple[Floats, Floats]:
    """Shape gradients (element, point, slope, node), and each point's volume."""
    slopes, maps, volumes = slope_maps(model, cells)
    return maps @ slopes, volumes


def unit_strains(model: Model) -> Floats:
    """The strain tensor (slope, axis, 3, 3) from a unit slope of the displacement along an axis."""
    axes = np.eye(3)[: model.mesh.dim]
    gradients = np.einsum("km,in->kimn", axes, axes)
    if model.kind == "axisymmetric":
        gradients = np.concatenate([gradients, [[np.diag([0.0, 0.0, 1.0]), np.zeros((3, 3))]]])
    return np.asarray((gradients + gradients.swapaxes(2, 3)) / 2)


def hooke(model: Model, region: str, strain: Floats) -> Floats:
    """Stress from strain, both as tensors (..., 3, 3)."""
    lame, shear = model.lame(region)
    active = np.diag([1.0, 1.0, model.kind != "plane_stress"])
    strain = active @ strain
    return np.asarray(lame * np.einsum("...ii", strain)[..., None, None] * active + 2 * shear * strain)


def initial_strain(model: Model, region: str) -> Floats:
    return np.diag(np.asarray(model.initial_strains.get(region, (0, 0, 0)), dtype=float))
