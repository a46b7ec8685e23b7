"""A connection on one mesh, condensed into one system, and the steps that load it."""

from collections.abc import Iterator
from functools import partial
from threading import Lock

import numpy as np

from boltcad._base.errors import StageError
from boltcad._kinds.connection.setup import Hold, Loading
from boltcad._kinds.connection.solved import Progress
from boltcad.fea._solver.condensed import Condensed
from boltcad.fea._solver.elements import Floats, Indices
from boltcad.fea._solver.forces import nodal_forces
from boltcad.fea._solver.friction import Adrift, Unsettled, advance
from boltcad.fea._solver.newton import Form
from boltcad.fea._solver.reduced import Demand, Reduced, State, System

from .layout import Layout
from .loads import SIZES
from .parts import Part
from .shank import MODES, Shank

_GIVE = 1e-4  # of a patch's own flexibility, added to it so that patches which say the same are no contradiction
_LAYER = [1, 2.6, 2.6]  # the flexibility of a soft layer along its normal and in shear


class Level:
    """Its loads are the sizes of those on each area, and last the change of temperature."""

    def __init__(self, layout: Layout, progress: Progress) -> None:
        self.layout, self._progress = layout, progress
        self._owners: list[Part | Shank] = [part for part in layout.parts if not layout.fixed(part) for _ in range(6)]
        self._owners += [shank for shank in layout.shanks for _ in range(MODES)]
        self._cuts = [self._modes(shank)[-1] for shank in layout.shanks]
        self._condensed: dict[Part, tuple[Condensed, Indices]] = {}
        self._tightened: dict[tuple[float, ...], State] = {}
        self._lock = Lock()  # two load cases may be solved at once
        self._clamped: dict[tuple[float, ...], Form] = {}
        ports, modes, loads = len(layout.used), len(self._owners), SIZES * len(layout.loaded) + 1
        total = Reduced(*map(np.zeros, ((ports, ports), (ports, modes), (ports, loads), (modes, loads))))
        for owner, numbers, reduced in self._reduced(loads):
            total.add(reduced, np.searchsorted(layout.used, numbers), self._modes(owner))
        give = _GIVE / layout.stiffness[:, None] + layout.layer[:, None] * _LAYER
        total.flexibility[np.diag_indices(ports)] += give.ravel()[layout.used]
        self.system = System(total, layout.used, layout.clearance, layout.friction, layout.stiffness)

    def sizes(self, loading: Loading) -> Floats:
        each = [area.sizes(load) for area, load in zip(self.layout.loaded, loading.loads, strict=True)]
        return np.concatenate([*each, [loading.temperature]])

    def tightened(self, preloads: tuple[float, ...]) -> State:
        if preloads not in self._tightened:
            rest = self.system.at_rest()
            pushes = np.zeros_like(rest.motions)
            pushes[self._cuts] = preloads
            demand = Demand(rest.demand.loads, pushes, rest.demand.locked)
            self._tightened[preloads] = self._advance(rest, demand, "tightening")
        return self._tightened[preloads]

    def path(self, loading: Loading, steps: int, start: State | None = None) -> list[State]:
        """From `start`, or else from the tightened state at the new temperature, to the whole load in equal steps."""
        sizes = self.sizes(loading)
        warmed = np.append(0 * sizes[:-1], sizes[-1])
        states = [start or self._under(self.tightened(loading.preloads), warmed, "changing the temperature")]
        for step, loads in enumerate(np.linspace(states[0].demand.loads, sizes, steps + 1)[1:], start=1):
            states.append(self._under(states[-1], loads, f"load step {step} of {steps}"))
        return states

    def _under(self, start: State, sizes: Floats, doing: str) -> State:
        if np.array_equal(sizes, start.demand.loads):
            return start
        locked = np.isin(np.arange(len(start.motions)), self._cuts)
        return self._advance(start, Demand(sizes, start.demand.pushes, locked), doing, self._form(start.demand.pushes))

    def _form(self, pushes: Floats) -> Form:
        """With the patches clamped that tightening closes. Two are kept, for both ends of the preload's range."""
        preloads = tuple(pushes[self._cuts].tolist())
        with self._lock:
            if preloads not in self._clamped:
                self._clamped = dict(list(self._clamped.items())[-1:])
                self._clamped[preloads] = Form.clamping(self.system, self.tightened(preloads).closed)
            return self._clamped[preloads]

    def displacement(self, part: Part, state: State) -> Floats:
        condensed, ports = self._condensed[part]
        return condensed.displacement(state.forces.ravel()[ports], state.motions[self._modes(part)], state.demand.loads)

    def reactions(self, state: State) -> Floats:
        rigid = {
            part.body.name: iter(condensed.reactions(state.forces.ravel()[ports], state.demand.loads))
            for part, (condensed, ports) in self._condensed.items()
        }

        def soft(hold: Hold) -> Floats:
            area = self.layout.soft[hold]
            return np.asarray((state.forces[self.layout.patches[hold]].ravel() * area.levers) @ area.resultants[:6])

        return np.reshape([next(rigid[h.area.body]) if h.rigid else soft(h) for h in self.layout.setup.holds], (-1, 6))

    def _modes(self, owner: Part | Shank) -> Indices:
        return np.flatnonzero([each is owner for each in self._owners])

    def _advance(self, start: State, demand: Demand, doing: str, clamped: Form | None = None) -> State:
        try:
            return advance(self.system, start, demand, partial(self._progress, doing), clamped)
        except Adrift as error:
            # The bolts go where the parts take them.
            travel = error.travel * [1 if isinstance(each, Part) else 1e-3 for each in self._owners]
            owner = self._owners[travel.argmax()]
            what = f'the part "{owner.body.name}"' if isinstance(owner, Part) else f"the bolt {owner.bolt.name}"
            if isinstance(owner, Part) and self.layout.bolted_down(owner):
                raise StageError(
                    f"the joint fails: friction no longer holds {what} ({doing}), which turns or slides on its bolts "
                    "without end; add a bolt that stops it, or raise the preload or the friction"
                ) from None
            raise StageError(
                f"nothing holds {what} ({doing}): it lifts off, slides or turns without end; "
                "bolt or bond it, or give it a support"
            ) from None
        except Unsettled as error:
            raise StageError(f"{doing}: {error}") from None

    def _reduced(self, loads: int) -> Iterator[tuple[Part | Shank, Indices, Reduced]]:
        layout = self.layout
        for part in layout.parts:
            model, (numbers, ports) = part.model(), layout.ports(part)
            forces = np.zeros((model.mesh.unknowns, loads))
            forces[:, -1] = nodal_forces(model).ravel()
            for number, area in enumerate(layout.loaded):
                forces[:, SIZES * number : SIZES * (number + 1)] = area.forces if area.part is part else 0
            pulse = partial(self._progress, f'condensing "{part.body.name}"')
            condensed = Condensed(model, ports, forces, layout.fixed(part), pulse)
            self._condensed[part] = condensed, numbers
            yield part, numbers, condensed.reduced()
        for shank in layout.shanks:
            numbers = layout.numbers(*shank.grips)
            used = np.isin(numbers, layout.used)
            yield shank, numbers[used], shank.reduced(loads).only(used)
