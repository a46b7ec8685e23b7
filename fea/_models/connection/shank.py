"""A bolt as a Timoshenko beam between a rigid head and a rigid nut, with a cut that tightening closes."""

from functools import cached_property

import numpy as np

from boltcad._kinds.connection.setup import Bolt
from boltcad.fea._solver.elements import Floats
from boltcad.fea._solver.patches import Patches, rigid_motions
from boltcad.fea._solver.reduced import Reduced

from .seats import Axis, Grip

MODES = 7  # six as a rigid body, and last the cut
_SQUARE = 0.7  # the least cosine between a bolt and the normal of a face that it clamps
# Diameters of shank that bend as much as a solid head or nut does, by a model of one. A real thread bends more, and so
# leaves less moment.
_END_LENGTH = 0.2
_SHEAR_MODULUS, _SHEAR_AREA = 1 / 2.6, 0.89  # of the modulus, and of a round section


class Shank:
    """Its ports are those of the patches of its grips, (patch × direction), with the forces that act on the parts."""

    def __init__(self, bolt: Bolt, grips: list[Grip]) -> None:
        self.bolt, self.grips, self.axis = bolt, grips, Axis(bolt)
        self._points = np.vstack([grip.patches.points for grip in grips]).repeat(3, axis=0)
        self._directions = -np.vstack([grip.patches.frames for grip in grips]).reshape(-1, 3)
        self._stations = np.concatenate([grip.stations for grip in grips]).repeat(3)

    @property
    def bodies(self) -> set[str]:
        return {grip.part.body.name for grip in self.grips}

    def cut_by(self, patches: Patches) -> tuple[float, float]:
        """The station of the patch that is nearest to the axis, and the cosine from the axis to its normal."""
        stations, radii, _ = self.axis.polar(patches.points)
        squareness = patches.frames[:, 0] @ self.axis.direction
        nearest = np.where(abs(squareness) > _SQUARE, radii, np.inf).argmin()
        return float(stations[nearest]), float(squareness[nearest])

    def across(self, patches: Patches) -> tuple[Floats, Floats]:
        """Where it meets an interface, and the matrix (6, port) of what it passes there to the side of the patches."""
        station, side = self.cut_by(patches)
        return self.axis.origin + station * self.axis.direction, -np.sign(side) * self.section(station)

    def crosses(self, patches: Patches) -> bool:
        """Whether an interface lies across the bolt, between its ends."""
        (station, squareness), slack = self.cut_by(patches), 0.15 * self.bolt.diameter
        return abs(squareness) > _SQUARE and 0 < station < self.axis.length + slack * (self.bolt.end.kind == "thread")

    def section(self, station: float) -> Floats:
        """The matrix (6, port) of the force and moment on all of the bolt that lies beyond a station."""
        arms = self._points - self.axis.origin - station * self.axis.direction
        return np.asarray(
            np.hstack([self._directions, np.cross(arms, self._directions)]).T * (self._stations > station)
        )

    @cached_property
    def sections(self) -> Floats:
        """At each of the corners."""
        return np.array([self.section(station) for station in self.corners()])

    def corners(self) -> Floats:
        """The stations between which the shear is constant."""
        return np.unique(np.concatenate([[0, self.axis.length], self._stations.clip(0, self.axis.length)]))

    def compliances(self) -> tuple[Floats, Floats]:
        """Of a unit length of shank and of each end, to the force and moment of a section, as (6, 6)."""
        bolt, along = self.bolt, np.outer(self.axis.direction, self.axis.direction)
        area, inertia = np.pi * bolt.bending_diameter**2 / 4, np.pi * bolt.bending_diameter**4 / 64
        shear, across, shank = _SHEAR_MODULUS * bolt.modulus, np.eye(3) - along, np.zeros((6, 6))
        shank[3:, 3:] = along / (2 * shear * inertia) + across / (bolt.modulus * inertia)
        end = shank * _END_LENGTH * bolt.bending_diameter
        shank[:3, :3] = along / (bolt.stiffness * self.axis.length) + across / (_SHEAR_AREA * shear * area)
        return shank, end

    def reduced(self, loads: int) -> Reduced:
        """By virtual work, with the head held. The last of the `loads` is a degree of warming."""
        (shank, end), corners = self.compliances(), self.corners()
        middles, lengths = (corners[1:] + corners[:-1]) / 2, np.diff(corners)
        gauss = [
            (middle + side * length / 12**0.5, shank * length / 2)
            for middle, length in zip(middles, lengths, strict=True)
            for side in (-1, 1)
        ]
        pieces = [(self.section(station), compliance) for station, compliance in (*gauss, (0, end), (corners[-1], end))]
        flexibility = np.vstack([each for each, _ in pieces]).T @ np.vstack(
            [compliance @ each for each, compliance in pieces]
        )
        offsets = self._points - self.axis.origin
        modes = np.einsum("pi,pim->pm", self._directions, rigid_motions(offsets / self.axis.length))
        cut = -self._directions @ self.axis.direction * (self._stations == np.inf)
        yielding = np.zeros((len(modes), loads))
        yielding[:, -1] = self.bolt.expansion * (self._directions * offsets).sum(axis=1)
        return Reduced(flexibility, np.column_stack([modes, cut]), yielding, np.zeros((MODES, loads)))
