"""A solved model, and what can be read from it.

A stress has the components xx, yy, zz, xy, yz, zx. In an axisymmetric model xx is radial, yy axial and zz hoop.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from boltcad._base.errors import StageError

from .contact import ContactResult
from .elements import Floats, Indices, add_rows, chunks, unit
from .equations import Equations
from .locate import locate
from .mesh import Regions
from .model import Model
from .strain import hooke, initial_strain, shape_slopes, slope_maps, unit_strains

_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]
_TENSOR = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
_MARGIN = 0.02  # element heights: a point on a true curve may lie just outside the mesh


@dataclass(frozen=True, eq=False)
class Solution:
    model: Model
    displacement: Floats  # (node, axis)
    reactions: Floats  # (node, axis), from the supports on the body
    contacts: Mapping[str, ContactResult]  # by boundary
    steps: int  # linear solves
    equations: Equations | None = field(default=None, repr=False)
    _recovered: dict[str, Floats] = field(default_factory=dict, repr=False)

    def reaction(self, where: str) -> Floats:
        """The force of all supports on the nodes of a boundary or node set."""
        return np.asarray(self.reactions[self.model.mesh.nodes(where)].sum(axis=0))

    def contact_pressure(self) -> Floats:
        """At every node, on both sides of all contacts."""
        pressure = np.zeros(len(self.displacement))
        for contact in self.contacts.values():
            for nodes in (contact.nodes, contact.partners):
                if nodes is not None:
                    np.maximum.at(pressure, nodes, contact.pressure)
        return pressure

    def strain_energy(self, regions: Regions = None) -> float:
        energy = 0.0
        for region in self.model.mesh.region_names(regions):
            for cells in chunks(self.model.mesh.regions[region]):
                strain, volumes = self._elastic_strain(region, cells)
                energy += np.einsum("epij,epij,ep", strain, hooke(self.model, region, strain), volumes) / 2
        return float(energy)

    def stress(self, regions: Regions = None) -> Floats:
        """(node, component), NaN outside the regions. Stress can jump between regions; there it is their mean."""
        total, count = np.zeros((len(self.displacement), 6)), np.zeros((len(self.displacement), 1))
        for region in self.model.mesh.region_names(regions):
            stress = self._region_stress(region)
            total += np.nan_to_num(stress)
            count += ~np.isnan(stress[:, :1])
        return total / np.where(count, count, np.nan)

    def stress_at(self, points: ArrayLike, regions: Regions = None) -> Floats:
        """(point, component). Name the region where a point lies between two."""
        cells, local = self._locate(points, regions)
        return self._stress_in(cells, local)

    def section_force(self, start: Sequence[float], end: Sequence[float], regions: Regions = None) -> Floats:
        """The tension across, and the shear along, a straight cut through a 2D model. The cut may cross holes.

        The shear is that which the side on the right of the cut puts on the side on its left.
        """
        mesh, count = self.model.mesh, 2000
        span = np.subtract(end, start, dtype=float)
        points = np.asarray(start) + np.outer((np.arange(count) + 0.5) / count, span)
        cells, local, outside = locate(mesh, mesh.elements(regions), points)
        inside = outside < 1e-6
        if not inside.any():
            raise StageError(f"the section from {tuple(start)} to {tuple(end)} misses the mesh")
        cells, across = cells[inside], np.array([span[1], -span[0]])
        tractions = self._stress_in(cells, local[inside])[:, _TENSOR[:2, :2]] @ across / count
        force = self.model.depth(cells, points[inside, None])[:, 0] @ tractions
        return np.asarray(unit(np.array([across, span])) @ force)

    def _locate(self, points: ArrayLike, regions: Regions) -> tuple[Indices, Floats]:
        mesh = self.model.mesh
        points = np.asarray(points, dtype=float).reshape(-1, mesh.dim)
        cells, local, outside = locate(mesh, mesh.elements(regions), points)
        if outside.max() > _MARGIN:
            raise StageError(f"the point {points[outside.argmax()].round(4).tolist()} lies outside the mesh")
        return cells, local

    def _interpolate(self, values: Floats, cells: Indices, local: Floats) -> Floats:
        mesh = self.model.mesh
        return np.asarray(np.einsum("pn,pnc->pc", mesh.element.shapes(local), values[mesh.cells[cells]]))

    def _stress_in(self, cells: Indices, local: Floats) -> Floats:
        stress = np.empty((len(cells), 6))
        for region, members in self.model.mesh.regions.items():
            if (here := np.isin(cells, members)).any():
                stress[here] = self._interpolate(self._region_stress(region), cells[here], local[here])
        return stress

    def _region_stress(self, region: str) -> Floats:
        """Each element's stress, carried from its quadrature points to its nodes and averaged there."""
        if region not in self._recovered:
            mesh, total = self.model.mesh, np.zeros((len(self.displacement), 6))
            extrapolation, strains = mesh.element.extrapolation(), unit_strains(self.model)
            law = hooke(self.model, region, strains)[..., _ROWS, _COLUMNS].reshape(-1, 6)
            relieved = hooke(self.model, region, initial_strain(self.model, region))[_ROWS, _COLUMNS]
            for cells in chunks(mesh.regions[region]):
                slopes, maps, _ = slope_maps(self.model, cells)
                local = slopes.reshape(-1, slopes.shape[2]) @ self.displacement[mesh.cells[cells]]
                gradients = maps @ local.reshape(*maps.shape[:3], -1)
                stress = (gradients.reshape(-1, len(law)) @ law - relieved).reshape(len(cells), -1, 6)
                add_rows(total, mesh.cells[cells], (extrapolation @ stress).reshape(-1, 6))
            count = np.bincount(mesh.cells[mesh.regions[region]].ravel(), minlength=len(total))
            self._recovered[region] = total / np.where(count, count, np.nan)[:, None]
        return self._recovered[region]

    def _elastic_strain(self, region: str, cells: Indices) -> tuple[Floats, Floats]:
        """Tensors at (element, point), and those points' volumes."""
        slopes, volumes = shape_slopes(self.model, cells)
        gradients = slopes @ self.displacement[self.model.mesh.cells[cells]][:, None]
        return np.tensordot(gradients, unit_strains(self.model)) - initial_strain(self.model, region), volumes


def von_mises(stress: Floats) -> Floats:
    differences = stress[..., :3] - stress[..., [1, 2, 0]]
    return np.asarray(np.sqrt((differences**2).sum(axis=-1) / 2 + 3 * (stress[..., 3:] ** 2).sum(axis=-1)))


def greatest_principal(stress: Floats) -> Floats:
    return np.asarray(np.linalg.eigvalsh(stress[..., _TENSOR])[..., -1])


def stress_along(stress: Floats, directions: ArrayLike) -> Floats:
    """The normal stress in a direction, or in one for each point: along a hole's tangents it is the hoop stress."""
    along = unit(np.asarray(directions, dtype=float))
    dim = along.shape[-1]
    return np.asarray(np.einsum("...i,...ij,...j", along, stress[..., _TENSOR[:dim, :dim]], along))
