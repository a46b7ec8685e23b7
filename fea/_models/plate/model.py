"""The loaded plate of a bolt pattern in plane stress, on rigid, frictionless pins."""

from dataclasses import dataclass, replace
from functools import cached_property

import cadquery as cq
import numpy as np

from boltcad._base.limits import SMALLEST_LENGTH
from boltcad._design.bolted import PatternDesign, Section
from boltcad._design.layers import Layer, Point
from boltcad._design.outline import cross
from boltcad._kinds.pattern.plan import hole_diameters, net_spans
from boltcad.fea._mesh.mesher import Refinement, mesh_parts
from boltcad.fea._models.finding import elastic, refined
from boltcad.fea._solver import Contact, Floats, Indices, Mesh, Model, Solution, Support, solve
from boltcad.fea._solver.forces import nodal_forces
from boltcad.geometry._solids.kernel import circle
from boltcad.geometry._solids.members import Hole, layer_face

from .load import Entry, traction, with_load_boundary


@dataclass(frozen=True)
class Plate:
    """One layer of a design, with its holes and sections."""

    design: PatternDesign
    index: int

    @property
    def layer(self) -> Layer:
        return self.design.layers[self.index]

    @property
    def sections(self) -> list[Section]:
        return [section for section in self.design.sections if section.layer == self.index]

    @cached_property
    def centres(self) -> Floats:
        return np.array(self.design.positions)

    @cached_property
    def radii(self) -> Floats:
        return hole_diameters(self.design, self.index) / 2

    def off_holes(self, points: Floats) -> Floats:
        """The distance (point, hole) to each hole's edge."""
        return np.asarray(abs(np.linalg.norm(points[:, None] - self.centres, axis=2) - self.radii))

    def hole_of(self, points: Floats) -> Indices:
        return np.asarray(self.off_holes(points).argmin(axis=1))

    def span_ends(self, section: Section) -> Floats:
        return _on_cut(section, np.ravel(net_spans(self.design, section)))

    def ends_in_a_notch(self, section: Section) -> bool:
        """Whether the cut meets a sharp inner corner, where the elastic stress has no finite peak."""
        if self.layer.outline is None:
            return False
        corners = np.array(self.layer.outline)
        arriving = corners - np.roll(corners, 1, axis=0)
        notches = corners[cross(arriving, np.roll(arriving, -1, axis=0)) < -(SMALLEST_LENGTH**2)]
        return bool((np.linalg.norm(notches[:, None] - self.span_ends(section), axis=2) < SMALLEST_LENGTH).any())


@dataclass(frozen=True)
class PinnedPlate:
    plate: Plate
    solution: Solution

    @cached_property
    def bolt_forces(self) -> Floats:
        """(bolt, axis): what the plate puts on each bolt."""
        contact, forces = self.solution.contacts["holes"], np.zeros_like(self.plate.centres)
        np.add.at(forces, self.plate.hole_of(contact.points), contact.forces[:, None] * contact.normals)
        return forces

    def section_beam(self, section: Section) -> tuple[float, float, float]:
        """N, |M| and the greatest |N/A + M c/I| on the net section, from the solved forces on one side of the cut."""
        model, contact, across = self.solution.model, self.solution.contacts["holes"], "xy".index(section.axis)
        forces = nodal_forces(model)
        np.add.at(forces, contact.nodes, -contact.forces[:, None] * contact.normals)
        spans, thickness = np.array(net_spans(self.plate.design, section)), self.plate.layer.thickness
        widths = spans[:, 1] - spans[:, 0]
        centre = widths @ spans.mean(axis=1) / widths.sum()
        x, y = (model.mesh.points[:, [across, 1 - across]] - (section.position, centre)).T
        pull, push = forces[:, [across, 1 - across]].T * (1 + np.sign(x.round(6))) / 2  # half of a force on the cut
        normal, moment, fibres = float(pull.sum()), float(pull @ y - push @ x), spans - centre
        stresses = normal / widths.sum() + moment * fibres / (np.diff(fibres**3).sum() / 3)
        return normal, abs(moment), float(abs(stresses).max()) / thickness

    def section_peak(self, section: Section) -> float | None:
        """The greatest stress across the cut, of either sign, with the concentration at holes."""
        if self.plate.ends_in_a_notch(section):
            return None
        along = np.concatenate([np.linspace(*span, 101) for span in net_spans(self.plate.design, section)])
        return float(abs(self.solution.stress_at(_on_cut(section, along))[:, "xy".index(section.axis)]).max())

    @cached_property
    def section_values(self) -> Floats:
        values = [(self.section_beam(each)[2], self.section_peak(each) or 0.0) for each in self.plate.sections]
        return np.array(values).ravel()


def solve_plate(
    plate: Plate, entry: Entry, force: Floats, moment: float, clearance: float
) -> tuple[PinnedPlate, float]:
    """The plate under a force at the entry's point and a moment, and the error estimate. Pins start centred."""
    face = layer_face(plate.layer, [Hole(*each) for each in zip(plate.design.positions, 2 * plate.radii, strict=True)])
    parts: dict[str, cq.Shape] = {"plate": face}
    if entry.way == "ring":
        disc = cq.Face.makeFromWires(circle(2 * entry.radius, entry.point))
        parts = {"plate": face.cut(disc), "load ring": face.intersect(disc)}
    materials = dict.fromkeys(parts, elastic(plate.layer.material, plate.layer.thickness))
    pins = Contact("holes", gap=clearance / 2, normal=lambda points: plate.centres[plate.hole_of(points)] - points)

    def answer(level: int, coarse: PinnedPlate | None) -> PinnedPlate:
        mesh = with_load_boundary(_mesh(plate, parts, entry, level), entry, plate.layer, plate.sections)
        model = Model(mesh, "plane_stress", materials, contacts=[pins])
        model = replace(model, loads=[traction(model, entry.point, force, moment)])
        if len(plate.centres) == 1:
            model = _kept_from_turning(model, plate.design.positions[0])
        return PinnedPlate(plate, solve(model, start=coarse.solution if coarse else None))

    return refined(answer, _change)


def _change(coarse: PinnedPlate, fine: PinnedPlate) -> float:
    """Bolt forces count against the greatest. A stress counts against itself, unless it is trifling."""
    forces = np.linalg.norm(fine.bolt_forces, axis=1)
    of_forces = np.linalg.norm(fine.bolt_forces - coarse.bolt_forces, axis=1).max() / forces.max()
    bearing = (forces / (2 * fine.plate.radii * fine.plate.layer.thickness)).max()
    of_stresses = abs(fine.section_values - coarse.section_values) / np.maximum(fine.section_values, bearing / 10)
    return float(of_stresses.max(initial=of_forces))


def _mesh(plate: Plate, parts: dict[str, cq.Shape], entry: Entry, level: int) -> Mesh:
    scale, growth, radius = 0.6**level, 0.6 * 0.75**level, float(plate.radii.min())
    rims = [circle(2 * each, centre) for each, centre in zip(plate.radii, plate.design.positions, strict=True)]
    refine = [Refinement(cq.Compound.makeCompound(rims), radius / 3 * scale, growth)]
    for section in plate.sections:
        ends = cq.Compound.makeCompound([cq.Vertex.makeVertex(x, y, 0) for x, y in plate.span_ends(section)])
        refine.append(Refinement(ends, radius / 30 * 0.4**level, growth))
    if entry.way == "ring":
        refine.append(Refinement(entry.point, entry.radius / 2, growth, within=entry.radius))
    size = parts["plate"].Area() ** 0.5 / 8 * scale
    mesh = mesh_parts(parts, size, refine=refine, per_turn=round(20 / scale))
    return mesh.with_boundary("holes", lambda points: plate.off_holes(points).min(axis=1) < 1e-6)


def _kept_from_turning(model: Model, pin: Point) -> Model:
    """A support that takes no force, since a load on one bolt passes through its centre."""
    arms = model.mesh.points - pin
    x, y = arms[np.linalg.norm(arms, axis=1).argmax()]
    mesh = model.mesh.with_nodes("anchor", (pin[0] + x, pin[1] + y))
    return replace(model, mesh=mesh, supports=[Support("anchor", (-y, x))])


def _on_cut(section: Section, along: Floats) -> Floats:
    points = np.column_stack([np.full_like(along, section.position), along])
    return points if section.axis == "x" else points[:, ::-1]
