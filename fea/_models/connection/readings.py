"""The forces in the bolts and on the interfaces, read from the states of a load path."""

from collections.abc import Sequence

import numpy as np
from numpy.linalg import norm

from boltcad._kinds.connection.setup import Vector
from boltcad._kinds.connection.solved import BoltForces, Interface
from boltcad.fea._solver.elements import Floats
from boltcad.fea._solver.patches import rigid_motions
from boltcad.fea._solver.reduced import State
from boltcad.fea._solver.slip import reserve_beyond, slip_reserve

from .joins import BONDED, Join, Touch
from .layout import Layout
from .shank import Shank


def vector(values: Floats) -> Vector:
    return float(values[0]), float(values[1]), float(values[2])


class Readings:
    """The states of one load path on one mesh, as arrays (step, patch, direction)."""

    def __init__(self, layout: Layout, states: Sequence[State], tightened: State) -> None:
        self.layout, self.tightened = layout, tightened
        self.forces = np.array([state.forces * state.closed[:, None] for state in states])
        self.gaps, self.sliding = np.array([each.gaps for each in states]), np.array([each.sliding for each in states])
        self._noise = 1e-5 * float(abs(self.forces).sum(axis=(1, 2)).max()) + 1e-2  # nothing beside the others
        self.closed = abs(self.forces[..., 0]) > self._noise / max(len(layout.friction), 1)

    def bolts(self) -> BoltForces:
        steps, shanks = len(self.forces), self.layout.shanks
        table, bending = np.zeros((7, steps, len(shanks))), np.zeros((steps, len(shanks), 2, 3))
        for number, shank in enumerate(shanks):
            sections, axis = self._ports(shank) @ shank.sections.swapaxes(1, 2), shank.axis.direction
            shear, moment = (each - (each @ axis)[..., None] * axis for each in np.split(sections, 2, axis=2))
            walls = [norm(self._wrench(hole)[:, :3], axis=1) for hole in shank.grips[2:]]
            table[:, :, number] = (
                np.maximum(sections[0, :, :3] @ axis, 0),
                norm(shear, axis=2).max(axis=0),
                norm(moment, axis=2).max(axis=0),
                np.max([np.zeros(steps), *walls], axis=0),
                *self._round_bolt(shank),
            )
            bending[:, number] = moment[[0, -1]].swapaxes(0, 1)
        areas = np.reshape([[grip.samples.areas.sum() for grip in shank.grips[:2]] for shank in shanks], (-1, 2))
        force, shear, moment, bearing, clamp, near, gap = table
        return BoltForces(force, shear, moment, bending, bearing, clamp, near, gap, areas)

    def interface(self, names: tuple[str, str]) -> Interface:
        """One that is too small for this mesh to find carries nothing."""
        touch = next((each for each in self.layout.touches if set(each.names) == set(names)), None)
        if touch is None:
            return _absent(names, len(self.forces))
        rows, patches, view = self.layout.patches[touch], touch.patches, touch.view
        forces, closed, bonded = self._of(touch), self.closed[:, rows], touch.friction == BONDED
        centre, friction = np.average(patches.points, axis=0, weights=patches.areas), 0.0 if bonded else touch.friction
        motions = patches.frames @ rigid_motions(patches.points - centre)
        whole, in_plane = self._by_bolts(touch, centre)
        carried = self._wrench(touch) + whole.sum(axis=0)
        bolts = np.array([self.layout.shanks.index(each) for each in self.layout.crossing[touch]], int)
        drags, grips = np.einsum("spd,pdm->spm", forces[..., 1:], motions[:, 1:]), friction * forces[..., 0]
        shear, leaks = drags.sum(axis=1) + in_plane.sum(axis=0), self.layout.leaks.get(touch)
        reserves = [slip_reserve(motions, *each, self._noise) for each in zip(grips, shear, strict=True)]
        under = touch.feet[[norm(patches.points - point, axis=1).argmin() for point, _ in self.layout.cuts[touch]]]

        def alone(foot: int) -> list[float]:
            own = touch.feet == foot
            locked = np.einsum("pd,pdm->m", self.tightened.forces[rows][own, 1:], motions[own, 1:, :3])
            pushes = (drags[:, own].sum(axis=1) + in_plane[under == foot].sum(axis=0))[:, :3]
            return [reserve_beyond(locked, *each, self._noise) for each in zip(pushes, grips @ own, strict=True)]

        feet = [] if bonded else np.unique(under).tolist()
        # A crumb of a patch, where the other part's edge cuts a corner off a facet, has no pressure of its own.
        areas = np.maximum(patches.areas, 0.2 * np.median(patches.areas))
        return Interface(
            bodies=names,
            bolts=tuple(bolts.tolist()),
            bonded=bonded,
            friction=friction,
            area=float(view.own.areas[view.flush].sum() or patches.areas.sum()),
            centre=vector(centre),
            misfit=round(float(max(np.percentile(view.gaps * view.flush, [2, 98]), key=abs)), 6),
            carried=carried if touch.part.body.name == names[1] else -carried,
            force=forces[..., 0].sum(axis=1),
            shear=norm(shear[:, :3], axis=1),
            peak_pressure=(forces[..., 0] / areas).max(axis=1).clip(0),
            closed_area=(closed | bonded) @ patches.areas,
            sliding_area=(closed & self.sliding[:, rows]) @ patches.areas,
            slip_reserve=np.full(len(forces), np.inf) if bonded else np.array(reserves),
            feet=tuple(tuple(bolts[under == foot].tolist()) for foot in feet),
            foot_reserves=np.reshape(list(map(alone, feet)), (len(feet), len(forces))).T,
            barrier=np.array([leaks.barrier(each[:, 0]) if leaks else np.inf for each in forces]),
            slip=norm((self.gaps - self.tightened.gaps)[:, rows, 1:], axis=2).max(axis=1),
            opening=(~closed * (self.gaps[:, rows, 0] - touch.clearance)).max(axis=1).clip(0),
        )

    def _of(self, join: Join) -> Floats:
        return self.forces[:, self.layout.patches[join]]

    def _wrench(self, join: Join) -> Floats:
        """The force and moment (step, 6) of a join on its part, about the origin."""
        return np.asarray(self._of(join).reshape(len(self.forces), -1) @ join.motions)

    def _ports(self, shank: Shank) -> Floats:
        return self.forces.reshape(len(self.forces), -1)[:, self.layout.numbers(*shank.grips)]

    def _by_bolts(self, touch: Touch, centre: Floats) -> tuple[Floats, Floats]:
        """What each bolt passes across an interface to the part that has its patches, as (bolt, step, 6).

        That is all of it, about the origin; and what lies in its plane, about its centre.
        """
        shanks, cuts = self.layout.crossing[touch], self.layout.cuts[touch]
        whole, in_plane = np.zeros((2, len(shanks), len(self.forces), 6))
        for number, (shank, (point, section)) in enumerate(zip(shanks, cuts, strict=True)):
            wrench, along = self._ports(shank) @ section.T, np.outer(shank.axis.direction, shank.axis.direction)
            flat = np.hstack([wrench[:, :3] @ (np.eye(3) - along), wrench[:, 3:] @ along])
            whole[number], in_plane[number] = wrench @ _carrying(point), flat @ _carrying(point - centre)
        return whole, in_plane

    def _round_bolt(self, shank: Shank) -> tuple[Floats, Floats, Floats]:
        """The clamp force, the part of it that is near the hole, and the gap at the hole's rim."""
        clamps, nears, gaps = [], [], [np.zeros(len(self.forces))]
        for touch, crossing in self.layout.crossing.items():
            if shank in crossing and touch.friction != BONDED:
                radii = self.layout.radii[touch]
                own, rows = radii[crossing.index(shank)], self.layout.patches[touch]
                # A patch midway between two bolts counts half for each.
                nearness = np.exp((radii.min(axis=0) - radii) / (0.25 * shank.bolt.diameter))
                shares = nearness[crossing.index(shank)] / nearness.sum(axis=0)
                shares *= abs(touch.patches.frames[:, 0] @ shank.axis.direction)  # not what a spigot bears
                clamps.append(self._of(touch)[..., 0] @ shares)
                nears.append(self._of(touch)[..., 0] @ _inner_half(own, shares, self.tightened.forces[rows, 0]))
                rim = own < own.min() + 0.2 * shank.bolt.diameter
                gaps.append((~self.closed[:, rows] * self.gaps[:, rows, 0])[:, rim].min(axis=1))
        seat = [self._of(shank.grips[0])[..., 0].sum(axis=1)]
        return np.min(clamps or seat, axis=0), np.min(nears or seat, axis=0), np.max(gaps, axis=0)


def _absent(names: tuple[str, str], steps: int) -> Interface:
    none, ample = np.zeros(steps), np.full(steps, np.inf)
    histories = np.zeros((steps, 6)), none, none, none, none, none, ample, none, none, ample
    return Interface(names, (), False, 0, 0, (0, 0, 0), 0, *histories, (), np.zeros((steps, 0)))


def _carrying(arm: Floats) -> Floats:
    """The matrix that takes a force and moment at the end of an arm to its root."""
    (x, y, z), matrix = arm, np.eye(6)
    matrix[:3, 3:] = [[0, z, -y], [-z, 0, x], [y, -x, 0]]
    return matrix


def _inner_half(radii: Floats, shares: Floats, forces: Floats) -> Floats:
    """The shares of the patches that carry the inner half of a bolt's clamp force."""
    order, carried = radii.argsort(), np.maximum(shares * forces, 1e-30)
    inside = np.empty_like(shares)
    inside[order] = carried[order].cumsum() - carried[order]
    return np.asarray(shares * ((carried.sum() / 2 - inside) / carried).clip(0, 1))
