"""The nodal forces of loads and of initial strains."""

import numpy as np

from .elements import Floats, chunks
from .model import Force, Model, Pressure, Traction, evaluate
from .strain import hooke, initial_strain, shape_slopes, unit_strains


def load_forces(model: Model, load: Pressure | Traction | Force) -> Floats:
    """The consistent forces (node, axis) of one load."""
    mesh, forces = model.mesh, np.zeros_like(model.mesh.points)
    if isinstance(load, Force):
        if load.where in mesh.boundaries:
            shares = model.nodal_areas(load.where)
        else:
            shares = np.isin(np.arange(len(forces)), mesh.nodes(load.where)).astype(float)
        return shares[:, None] / float(shares.sum()) * evaluate(load.value, mesh.points, vector=True)
    nodes, points, areas = model.face_quadrature(load.where)
    if isinstance(load, Pressure):
        pushes = -evaluate(load.value, points)[..., None] * areas
    else:
        pushes = evaluate(load.value, points, vector=True) * np.linalg.norm(areas, axis=2, keepdims=True)
    np.add.at(forces, nodes, mesh.face_element.shapes(mesh.face_element.points).T @ pushes)
    return forces


def nodal_forces(model: Model) -> Floats:
    """The forces (node, axis) of all loads and initial strains."""
    mesh, forces = model.mesh, np.zeros_like(model.mesh.points)
    for load in model.loads:
        forces += load_forces(model, load)
    for region in model.initial_strains:
        pushes = np.einsum("kimn,mn->ki", unit_strains(model), hooke(model, region, initial_strain(model, region)))
        for cells in chunks(mesh.regions[region]):
            slopes, volumes = shape_slopes(model, cells)
            np.add.at(forces, mesh.cells[cells], np.einsum("epkn,ep->enk", slopes, volumes) @ pushes)
    return forces
