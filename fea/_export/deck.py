"""A whole model as an input deck for CalculiX or Abaqus. Nodes and elements keep their order, counted from 1."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np
from scipy.linalg import qr

from boltcad._base.files import write_text
from boltcad.fea._solver import Floats, Model, Pressure
from boltcad.fea._solver.contact import Pairs, pair_up
from boltcad.fea._solver.forces import load_forces
from boltcad.fea._solver.supports import restraints

from .cards import NONLINEAR, labels, members, row
from .linkage import Linkage

_ELEMENT_TYPES = {"plane_stress": "CPS6", "axisymmetric": "CAX6", "solid": "C3D10"}


def write_inp(model: Model, path: Path) -> None:
    """Sets are named `E_`, `S_` or `N_` (elements, surface, nodes) and the mesh's name, in Latin capitals."""
    deck = _Deck(model)
    parts = (deck.mesh(), deck.sets(), deck.materials(), deck.contacts(), deck.supports(), deck.step())
    write_text(path, "\n".join(chain(*parts)) + "\n", "ascii")


class _Deck(Linkage):
    def __init__(self, model: Model) -> None:
        super().__init__(len(model.mesh.points), len(model.mesh.cells))
        self.model, self.labels = model, labels(chain(model.mesh.regions, model.mesh.boundaries, model.mesh.node_sets))
        self.motions: list[str] = []  # prescribed displacements, which belong in the step

    def mesh(self) -> Iterator[str]:
        mesh = self.model.mesh
        yield from ("*HEADING", f"boltcad {self.model.kind} model in mm, N and MPa", "*NODE, NSET=N_ALL")
        points = np.where(abs(mesh.points) < 1e-10, 0.0, mesh.points)  # no radius may be negative
        yield from (row(node, *point) for node, point in enumerate(points.tolist(), start=1))
        yield f"*ELEMENT, TYPE={_ELEMENT_TYPES[self.model.kind]}, ELSET=E_ALL"
        yield from (row(cell, *nodes) for cell, nodes in enumerate((mesh.cells + 1).tolist(), start=1))

    def sets(self) -> Iterator[str]:
        mesh = self.model.mesh
        for name, label in self.labels.items():
            yield from (f"*NSET, NSET=N_{label}", *members(mesh.nodes(name)))
            if name in mesh.regions:
                yield from (f"*ELSET, ELSET=E_{label}", *members(mesh.regions[name]))
            if name in mesh.boundaries:
                yield f"*SURFACE, NAME=S_{label}, TYPE=ELEMENT"
                yield from (f"{cell}, S{side}" for cell, side in self._sides(name))

    def materials(self) -> Iterator[str]:
        if self.model.kind == "plane_stress":  # Abaqus takes engineering constants only with an orientation
            yield from ("*ORIENTATION, NAME=GLOBAL", "1, 0, 0, 0, 1, 0")
        for region in self.model.mesh.regions:
            material, label = self.model.materials[region], self.labels[region]
            modulus, poisson, shear = material.modulus, material.poisson, self.model.lame(region)[1]
            yield f"*MATERIAL, NAME=M_{label}"
            if self.model.kind == "plane_stress":
                yield "** Isotropic in the plane. CalculiX solves a plate as a solid, which is in true plane stress"
                yield "** only without Poisson's effect across its thickness."
                yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
                yield from (row(modulus, modulus, modulus, poisson, 0, 0, shear, shear), row(shear, 0))
            else:
                yield from ("*ELASTIC", row(modulus, poisson))
            if self.model.initial_strains:
                yield "** The initial strain, as the expansion by one degree."
                yield from ("*EXPANSION, TYPE=ORTHO", row(*self.model.initial_strains.get(region, (0, 0, 0))))
            section = f"*SOLID SECTION, ELSET=E_{label}, MATERIAL=M_{label}"
            if self.model.kind == "plane_stress":
                yield from (f"{section}, ORIENTATION=GLOBAL", row(material.thickness))
            else:
                yield section
        if self.model.initial_strains:
            yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "N_ALL, 0")

    def contacts(self) -> Iterator[str]:
        if not self.model.contacts:
            return
        modulus = max(self.model.materials[region].modulus for region in self.model.mesh.regions)
        contacts = [pair_up(self.model.mesh, contact) for contact in self.model.contacts]
        for pairs in contacts:
            yield from self._gaps(pairs)
        sides = [nodes for pairs in contacts for nodes in (pairs.nodes, pairs.partners) if nodes is not None]
        yield from self.tethers(np.unique(np.concatenate(sides)), 1e-9 * modulus, self.model.mesh.dim)
        yield from NONLINEAR

    def supports(self) -> Iterator[str]:
        """Nodes held along axes get a boundary condition, and those held askew an equation for each direction."""
        free, displacement = restraints(self.model)
        held = np.eye(self.model.mesh.dim) - free
        skew = abs(held - held.round()).max(axis=(1, 2)) > 1e-12
        along_axes = (held.diagonal(axis1=1, axis2=2) > 0.5) & ~skew[:, None]
        singly = along_axes.copy()
        for name in dict.fromkeys(support.where for support in self.model.supports):
            nodes = self.model.mesh.nodes(name)
            for axis in np.flatnonzero(along_axes[nodes].all(axis=0) & (np.ptp(displacement[nodes], axis=0) == 0)):
                self.motions.append(f"N_{self.labels[name]}, {row(axis + 1, axis + 1, displacement[nodes[0], axis])}")
                singly[nodes, axis] = False
        self.motions += [row(n + 1, a + 1, a + 1, displacement[n, a]) for n, a in np.argwhere(singly)]
        if displacement[skew].any():
            yield "** Equations have no constant term, so they refer to a node that moves by 1."
            yield from self.new_nodes("UNIT", np.zeros((1, 3)))
            self.motions.append("UNIT, 1, 3, 1")
        for node in np.flatnonzero(skew).tolist():
            yield from self._equations(node, held[node], displacement[node])

    def step(self) -> Iterator[str]:
        yield "*STEP, INC=1000"
        if self.model.contacts:  # gaps take more iterations than the solvers allow by default
            yield from ("*CONTROLS, PARAMETERS=TIME INCREMENTATION", "50, 50, 50, 100, 50")
        yield "*STATIC"
        if self.motions:
            yield from ("*BOUNDARY", *self.motions)
        forces, pressures = np.zeros_like(self.model.mesh.points), dict[tuple[int, int], float]()
        for load in self.model.loads:
            if isinstance(load, Pressure) and isinstance(load.value, int | float):
                pressures |= {face: pressures.get(face, 0) + load.value for face in self._sides(load.where)}
            else:
                forces += load_forces(self.model, load)
        if pressures:
            yield from ("*DLOAD", *(f"{cell}, P{side}, {row(value)}" for (cell, side), value in pressures.items()))
        if forces.any():
            yield from ("*CLOAD", *(row(node + 1, axis + 1, forces[node, axis]) for node, axis in np.argwhere(forces)))
        if self.model.initial_strains:
            yield from ("*TEMPERATURE", "N_ALL, 1")
        yield from ("*NODE PRINT, NSET=N_ALL", "U", "*NODE FILE", "U, RF", "*EL FILE", "S", "*END STEP")

    def _sides(self, boundary: str) -> Iterable[tuple[int, int]]:
        cells, sides = self.model.mesh.owners(self.model.mesh.faces(boundary))
        return zip((cells + 1).tolist(), (sides + 1).tolist(), strict=True)

    def _gaps(self, pairs: Pairs) -> Iterator[str]:
        """A gap element for each pair of nodes. A rigid obstacle is a set of fixed nodes."""
        partners, obstacle = pairs.partners, f"RIGID_{self.labels[pairs.where]}"
        if partners is None:
            partners = self.nodes + np.arange(len(pairs.nodes))
            yield from self.new_nodes(obstacle, self.model.mesh.points[pairs.nodes])
            yield from ("*BOUNDARY", f"{obstacle}, 1, 3")
        for node, partner, normal, gap in zip(pairs.nodes, partners, pairs.normals, pairs.clearance, strict=True):
            yield from self.gap((node, partner), gap, normal)

    def _equations(self, node: int, held: Floats, displacement: Floats) -> Iterator[str]:
        """Each equation leads with an axis that the node's other equation lacks, as the solvers demand."""
        leading = qr(held, pivoting=True)[2][: round(held.trace())]
        for lead, factors in zip(leading, np.linalg.solve(held[np.ix_(leading, leading)], held[leading]), strict=True):
            others = [axis for axis in range(len(factors)) if axis not in leading and abs(factors[axis]) > 1e-12]
            terms = [row(node + 1, axis + 1, factors[axis]) for axis in (lead, *others)]
            terms += [row(self.nodes, 1, -factors @ displacement)] if displacement.any() else []
            yield from ("*EQUATION", str(len(terms)), ", ".join(terms))
