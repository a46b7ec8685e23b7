"""The joints of an assembly that are to hold bolts, and what is known of each bolt."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from math import inf
from typing import Any

from boltcad._base.errors import InputError, suggestion
from boltcad._design.connection import OwnPart
from boltcad._design.found import FoundJoint, Ply, Survey
from boltcad._input.joints.connection import ConnectionBoltTable, ConnectionJoint, GroupTable
from boltcad._input.joints.fittings import WasherTable
from boltcad._input.joints.table import plain_key

from .keys import group_table

_HEADS = {
    "pan": "button",
    "round": "button",
    "square": "hex",
    "set": "stud",
    "none": "stud",
}  # the nearest that we have


@dataclass(frozen=True)
class Site:
    """A joint of the assembly that is to hold a bolt."""

    found: FoundJoint
    plies: tuple[Ply, ...]  # of the parts that are kept, from the head down
    table: ConnectionBoltTable  # what the file and the assembly together say of its bolt
    as_modelled: bool

    @property
    def holes(self) -> list[float]:
        """Those that the bolt passes through."""
        return [ply.hole for ply in (self.plies if self.table.end == "nut" else self.plies[:-1])]


def read_sites(joint: ConnectionJoint, survey: Survey, parts: Sequence[OwnPart]) -> tuple[list[Site], list[str]]:
    """The joints that clamp two of the parts or more, ordered by x, y and z, and warnings about the others."""
    names = [name for found in survey.joints for name in (found.group, found.id)]
    for key in joint.groups.keys() - set(map(plain_key, names)):
        problem = f"is no group or joint that `boltcad inspect` lists; {suggestion(key, dict.fromkeys(names))}"
        raise InputError(problem, f"groups.{key}")
    kept, sites, pins = {part.name for part in parts}, [], []
    for found in sorted(survey.joints, key=lambda found: [round(along, 2) for along in found.position]):
        plies = _clamped([ply for ply in found.stack if ply.part in kept], found.diameter)
        group = group_table(joint, found.group, found.id)
        if group.leave_out or len({ply.part for ply in plies}) < 2:
            continue
        if found.end == "pin":
            pins.append(found.id)
        else:
            sites.append(_site(joint, group, found, plies))
    if not sites and any(group.leave_out for group in joint.groups.values()):
        raise InputError("every bolted joint is left out; keep at least one", "groups")
    if not sites:
        raise InputError("has no holes that line up in two of the parts; `boltcad inspect` shows what is found", "step")
    return sites, [f"The pins in {', '.join(pins)} are not modelled, and carry nothing."] * bool(pins)


def bushes(stack: Sequence[Ply]) -> list[tuple[Ply, Ply]]:
    """Each member that lies within another's hole, with that one."""
    members = [ply for ply in stack if ply.role == "member"]
    return [
        (bush, host)
        for bush, host in permutations(members, 2)
        if bush.hole < host.hole
        and min(bush.top, host.top) - max(bush.bottom, host.bottom) > (bush.top - bush.bottom) / 2
    ]


def _clamped(plies: Sequence[Ply], diameter: float) -> tuple[Ply, ...]:
    """Of a bush and its host, the one that a head would bear on."""
    passed = [
        host if bush.top > host.top - 0.1 or host.hole > 1.45 * diameter else bush for bush, host in bushes(plies)
    ]
    return tuple(sorted((ply for ply in plies if ply not in passed), key=lambda ply: -ply.top))


def _site(joint: ConnectionJoint, group: GroupTable, found: FoundJoint, plies: tuple[Ply, ...]) -> Site:
    """The assembly says what it can, [bolt] the rest, and a group overrules both."""
    shared, own = ({key: getattr(table, key) for key in table.model_fields_set} for table in (joint.bolt, group.bolt))
    as_modelled = bool(found.bolt) and not ({"thread", "length", "head"} & own.keys() or "length" in shared)
    keys = _suited(found, plies) | shared | (_modelled(found, as_modelled) if found.bolt else {}) | own
    if keys["end"] != "nut":  # one table serves every group, though only some have nuts
        keys["washers"] = {"both": "head", "nut": "none"}.get(keys.get("washers", "none"), keys.get("washers", "none"))
        plies = (*plies[:-1], _threaded_part(plies[-1], found))
    for key, lacks in (("grade", "is missing"), ("thread", "is missing, and the holes suit no standard size")):
        if not keys.get(key):
            raise InputError(f"{lacks}; give it in [bolt] or in [groups.{found.group}]", f"bolt.{key}")
    return Site(found, plies, ConnectionBoltTable.model_construct(**keys), as_modelled)


def _threaded_part(ply: Ply, found: FoundJoint) -> Ply:
    """Of a tapped hole: below any relief, and down to where its thread is drawn to end."""
    widest = 1.03 * found.diameter if found.end == "tapped" else inf  # an insert needs a wider hole
    top = ply.top - max((depth for size, depth in ply.reliefs if size > widest), default=0.0)
    if ply.thread_end is None or ply.thread_end > top - found.diameter / 2:  # that step is the relief's own
        return replace(ply, top=top)
    return replace(ply, top=top, bottom=ply.thread_end, blind=True)


def _suited(found: FoundJoint, plies: Sequence[Ply]) -> dict[str, Any]:
    keys: dict[str, Any] = {"end": "tapped" if plies[-1].threaded or found.end == "insert" else "nut"}
    if plies[0].countersink and plies[0].countersink[0] > 1.7 * found.diameter:
        keys["head"] = "countersunk"
    elif plies[0].counterbore and plies[0].counterbore[0] < 2.2 * found.diameter:
        keys["head"] = "socket"
    return keys | {"thread": found.thread and found.thread.designation, "grade": found.bolt and found.bolt.grade}


def _modelled(found: FoundJoint, whole: bool) -> dict[str, Any]:
    """The modelled bolt's thread and head, and if it is kept `whole`, its length and washers."""
    bolt = found.bolt
    assert bolt
    keys: dict[str, Any] = {"head": _HEADS.get(bolt.head, bolt.head)}
    keys |= {"thread": found.thread.designation} if found.thread else {}
    if not whole:
        return keys
    keys |= {"length": bolt.length, "washers": "none"}
    keys |= {"thread_length": bolt.thread_length} if bolt.thread_length else {}
    washers = [ply for ply in found.stack if ply.role == "washer" and ply.width]
    if sides := {"head" if ply.top > 0 else "nut" for ply in washers}:
        thickness = sum(ply.top - ply.bottom for ply in washers) / len(sides)
        inner, outer = max(ply.hole for ply in washers), min(ply.width or 0.0 for ply in washers)
        sizes = {"inner": max(inner, found.diameter), "outer": outer, "thickness": thickness}
        keys["washer"] = WasherTable.model_validate({name: f"{size:.4f} mm" for name, size in sizes.items()})
        keys["washers"] = "both" if len(sides) > 1 else sides.pop()
    return keys
