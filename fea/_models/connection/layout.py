"""A connection on one mesh: what touches what, where the bolts hold, and the place of each patch among all."""

from itertools import accumulate

import numpy as np
from scipy import sparse

from boltcad._base.errors import InputError
from boltcad._kinds.connection.setup import Hold, Setup
from boltcad.fea._solver.elements import Floats, Indices
from boltcad.fea._solver.mesh import TooLarge

from .joins import BONDED, Join, Touch, touches
from .leaks import Leaks
from .loads import facets_of, spread
from .parts import SMALLER, Part
from .seats import grips
from .shank import Shank

MAX_PORTS = 12_000  # their flexibility takes 1.2 GB, and its factors as much


class Layout:
    """A hold that is not rigid has two bonded patches, after those of the joins: for its force and its moment."""

    def __init__(self, setup: Setup, parts: list[Part]) -> None:
        self.setup, self.parts, self.named = setup, parts, {part.body.name: part for part in parts}
        self.touches = list(touches(setup, parts))
        self.shanks = [Shank(bolt, grips(bolt, parts)) for bolt in setup.bolts]
        self._check_held()
        self.crossing = self._crossing()
        self.cuts = {touch: [each.across(touch.patches) for each in shanks] for touch, shanks in self.crossing.items()}
        self.radii = {  # of each interface's patches from each bolt that crosses it
            touch: np.array([shank.axis.polar(touch.patches.points)[1] for shank in shanks])
            for touch, shanks in self.crossing.items()
        }
        self.leaks = {t: Leaks(t, self.shanks) for t in self.touches if t.part.body.seals or t.other.body.seals}
        self.joins: list[Join] = [*self.touches, *(grip for shank in self.shanks for grip in shank.grips)]
        self.loaded = [spread(area, self.named[area.body], setup, parts) for area in setup.loaded]
        self.soft = {h: spread(h.area, self.named[h.area.body], setup, parts) for h in setup.holds if not h.rigid}
        starts = list(accumulate([*(len(join.patches) for join in self.joins), *[2] * len(self.soft)], initial=0))
        owners: list[Join | Hold] = [*self.joins, *self.soft]
        self.patches = {owner: slice(*starts[number : number + 2]) for number, owner in enumerate(owners)}
        self.clearance, self.friction, self.stiffness, self.layer = self._laws()
        self.used = np.flatnonzero((self.friction[:, None] > 0) | [True, False, False])
        if len(self.used) > MAX_PORTS:
            worst = max(parts, key=lambda part: len(self.ports(part)[0])).body.name
            raise TooLarge(
                f'the contacts would have {len(self.used):,} unknowns, most of them on the part "{worst}", past the '
                f"limit of {MAX_PORTS:,}; {SMALLER}"
            )

    def fixed(self, part: Part) -> list[Indices]:
        """The nodes of each of its rigid holds."""
        holds = [hold for hold in self.setup.holds if hold.rigid and hold.area.body == part.body.name]
        return [np.unique(part.skin.nodes[facets_of(hold.area, part)]) for hold in holds]

    def bolted_down(self, part: Part) -> bool:
        """Whether bolts and bonds alone lead from it to a support."""
        links = [shank.bodies for shank in self.shanks] + [set(t.names) for t in self.touches if t.friction == BONDED]
        return part.body.name in _reached({hold.area.body for hold in self.setup.holds}, links)

    def numbers(self, *owners: Join | Hold) -> Indices:
        """Of the ports of their patches."""
        spans = (self.patches[owner] for owner in owners)
        return np.concatenate([np.zeros(0, np.intp), *(np.arange(3 * each.start, 3 * each.stop) for each in spans)])

    def ports(self, part: Part) -> tuple[Indices, sparse.csr_array]:
        """The numbers of the used ports that act on a part, and their matrix (port, unknown)."""
        found: dict[Join | Hold, sparse.csr_array] = {
            join: join.patches.ports(join.samples) for join in self.joins if join.part is part
        }
        found |= {touch: -touch.patches.ports(touch.view.other) for touch in self.touches if touch.other is part}
        for hold, area in self.soft.items():
            if area.part is part:
                found[hold] = sparse.csr_array((area.forces[:, :6] * area.levers).T)
        numbers = self.numbers(*found)
        matrix = sparse.vstack([sparse.csr_array((0, part.skin.mesh.unknowns)), *found.values()], "csr")
        return numbers[np.isin(numbers, self.used)], matrix[np.isin(numbers, self.used)]

    def _laws(self) -> tuple[Floats, ...]:
        """For each patch its clearance, friction and stiffness, and the flexibility of its soft layer."""
        laws = []
        for join in self.joins:
            areas, other = join.patches.areas, join.other if isinstance(join, Touch) else join.part
            own = (1 / join.part.body.modulus + 1 / other.body.modulus) / np.sqrt(areas)
            layer = 1 / (join.layer * areas)
            laws.append([join.clearance, np.full(len(areas), join.friction), 1 / (own + layer), layer])
        for area in self.soft.values():
            laws.append([np.full(2, each) for each in (0, BONDED, area.part.body.modulus * area.part.thickness, 0)])
        return tuple(np.hstack([np.zeros((4, 0)), *laws]))

    def _check_held(self) -> None:
        touching = [set(touch.names) for touch in self.touches]
        for bolt in self.setup.bolts:
            if bolt.end.body not in _reached({bolt.head.body}, touching):
                raise InputError(
                    f'the bolt {bolt.name} clamps nothing: "{bolt.head.body}" and "{bolt.end.body}" do not touch; '
                    "close the gap, put back the part between them, or raise the tolerance"
                )
        held = _reached({hold.area.body for hold in self.setup.holds}, [*touching, *(s.bodies for s in self.shanks)])
        if loose := [name for name in self.named if name not in held]:
            others = f" (nor {len(loose) - 1} more)" if len(loose) > 1 else ""
            raise InputError(
                f'nothing holds the part "{loose[0]}"{others}: no bolts or touching faces lead from it to a support; '
                "give it a support, bolt or bond it to a part that is held, or leave it out"
            )

    def _crossing(self) -> dict[Touch, list[Shank]]:
        """The bolts that clamp each interface: that pass both its parts, or else reach round one, such as a gasket."""
        crossing: dict[Touch, list[Shank]] = {touch: [] for touch in self.touches}
        for shank in self.shanks:
            across = [touch for touch in self.touches if touch.view.flush.any() and shank.crosses(touch.patches)]
            own = [touch for touch in across if set(touch.names) <= shank.bodies]
            if shank.bolt.end.body not in _reached({shank.bolt.head.body}, [set(touch.names) for touch in own]):
                own = [t for t in self.touches if shank.crosses(t.patches) and set(t.names) & shank.bodies]
            for touch in own:
                crossing[touch].append(shank)
        return crossing


def _reached(names: set[str], links: list[set[str]]) -> set[str]:
    while (more := names.union(*(link for link in links if link & names))) != names:
        names = more
    return names
