"""A connection, meshed and condensed once, to be solved for any number of loads and preloads."""

from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np

from boltcad._base.files import write_text
from boltcad._kinds.connection.setup import Loading, Setup
from boltcad._kinds.connection.solved import PartStress, Progress, Solved, Surface
from boltcad.fea._mesh.solid import SolidMesher
from boltcad.fea._solver.cores import shared
from boltcad.fea._solver.equilibrium import one_thread
from boltcad.fea._solver.mesh import TooLarge
from boltcad.fea._solver.reduced import State

from .deck import connection_deck
from .grid import write_fields
from .layout import Layout
from .level import Level
from .loads import SIZES
from .parts import SMALLER, Part, meshed
from .readings import Readings
from .stresses import part_field, part_stress

MAX_UNKNOWNS = 600_000  # of all parts together, whose factors then take about 3 GB
_STEPS = 4
_COARSER = 1.5  # enough to more than double the error of a figure, so that its change covers that error


class ConnectionModel:
    """Every answer comes from two meshes. `progress` is told what is being done, and may raise to stop it."""

    def __init__(self, setup: Setup, progress: Progress | None = None) -> None:
        self.setup, self._progress = setup, progress or (lambda _: None)
        with one_thread():
            with closing(SolidMesher()) as mesher:
                layouts = [self._layout(setup.fineness / coarser, mesher) for coarser in (_COARSER, 1)]
            self._coarse, self._fine = (Level(layout, self._progress) for layout in layouts)
        self.ports = len(layouts[-1].used)
        self.elements = sum(len(part.skin.mesh.cells) for part in layouts[-1].parts)

    def solve(
        self,
        loading: Loading,
        *,
        steps: int = _STEPS,
        fields: bool = True,
        start: Solved | None = None,
        at: int = -1,
        coarse: bool = True,
    ) -> Solved:
        """With `start`, the loads and temperature go on from that answer `at` a step, which is then the step at 0."""
        if start and (start.loading.preloads != loading.preloads or (coarse and not start.coarse)):
            raise ValueError("a load path must keep its preloads, and cannot take up the coarse mesh halfway")

        def on(level: Level, earlier: Solved | None) -> Solved:
            states = level.path(loading, steps, cast(State, earlier.states[at]) if earlier else None)
            return self._solved(level, loading, states, fields)

        with one_thread():
            rough = on(self._coarse, start and start.coarse) if coarse else None
            return replace(on(self._fine, start), coarse=rough)

    def write_vtu(self, loading: Loading, path: Path) -> None:
        """The parts under the whole load, numbered from 1 as regions, and each bolt as a line with its force."""
        with one_thread():
            write_fields(self._fine, self._fine.path(loading, _STEPS)[-1], path)

    def write_inp(self, loading: Loading, path: Path) -> None:
        write_text(path, connection_deck(self._fine.layout, loading, self._fine.sizes(loading)), "ascii")

    def _layout(self, fineness: float, mesher: SolidMesher) -> Layout:
        parts: list[Part] = []
        for body in self.setup.bodies:
            pulse = partial(self._progress, f'meshing "{body.name}"')
            parts.append(meshed(body, self.setup.bolts, fineness, mesher, pulse))
            if sum(part.skin.mesh.unknowns for part in parts) > MAX_UNKNOWNS:
                largest = max(parts, key=lambda part: part.skin.mesh.unknowns)
                raise TooLarge(
                    f"the mesh is past the limit of {MAX_UNKNOWNS:,} unknowns, with {largest.skin.mesh.unknowns:,} in "
                    f'the part "{largest.body.name}"; {SMALLER}'
                )
        self._progress("finding the faces that touch")
        return Layout(self.setup, parts)

    def _solved(self, level: Level, loading: Loading, states: list[State], fields: bool) -> Solved:
        layout = level.layout
        readings, last = Readings(layout, states, level.tightened(loading.preloads)), states[-1]
        order, sizes = list(layout.named).index, last.demand.loads[:-1].reshape(-1, SIZES)
        pairs = [(min(each.names, key=order), max(each.names, key=order)) for each in self._fine.layout.touches]
        solved = Solved(
            loading=loading,
            shares=np.linspace(0, 1, len(states)),
            bolts=readings.bolts(),
            interfaces=tuple(map(readings.interface, pairs)),
            applied=np.reshape([s @ area.resultants for s, area in zip(sizes, layout.loaded, strict=True)], (-1, 6)),
            reactions=level.reactions(last),
            unknowns=sum(part.skin.mesh.unknowns for part in layout.parts),
            states=tuple(states),
        )
        if not fields:
            return solved
        self._progress("finding the stresses")

        def of(part: Part) -> tuple[PartStress, Surface, float]:
            field = part_field(level, part, last)
            return part_stress(layout, field, last), field.surface(), np.linalg.norm(field.displacement, axis=1).max()

        stresses, surfaces, moved = zip(*shared(of, layout.parts, solved.unknowns), strict=True)
        return replace(solved, stresses=stresses, surfaces=surfaces, displacement=float(max(moved)))
