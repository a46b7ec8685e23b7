"""Reading the assembly, and settling the bolts within the holes that it has."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from boltcad._base.errors import InputError
from boltcad._catalog import Catalog
from boltcad._design.connection import ConnectionDesign, OwnPart, PlacedBolt
from boltcad._design.found import Survey
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._input.joints.table import plain_key
from boltcad._kinds.bolted.choose_fastener import is_auto
from boltcad._kinds.inspection import audit
from boltcad._kinds.sizing import Sized, shortfall
from boltcad._sheet.records import meets
from boltcad._sheet.sheet import Loads, Sheet

from .bolts import has_seat, layers_of, placed_bolt, threads_for
from .keys import group_table
from .parts import choose_faces, read_parts, refuse_held_loads, refuse_incomplete
from .remarks import BEAM_ERRORS
from .sites import Site, read_sites
from .workshop import Workshop

Trial = Callable[[ConnectionDesign], Sheet]
Option = tuple[PlacedBolt, str]  # a bolt, and any fault of the modelled one


def size(
    joint: ConnectionJoint, catalog: Catalog, trial: Trial, loads: Loads, workshop: Workshop
) -> Sized[ConnectionDesign]:
    refuse_incomplete(joint)
    survey = workshop.survey(joint)
    parts = read_parts(joint, survey, catalog, workshop.solid)
    supports = choose_faces(joint.supports, "supports", parts, workshop.faces)
    loaded = choose_faces(joint.loads, "loads", parts, workshop.faces)
    refuse_held_loads(joint, supports, loaded)
    sites, warnings = read_sites(joint, survey, parts)
    parts = tuple(_as_thick_as_bolted(part, parts, sites) for part in parts)
    options = [_options(site, sites, joint, parts, catalog) for site in sites]
    errors, doubts = _audited(survey, sites)
    bare = ConnectionDesign(parts=parts, bolts=(), supports=supports, loaded=loaded)

    def design_for(levels: Mapping[str, int]) -> ConnectionDesign:
        chosen = [some[min(levels.get(some[0][0].group, 0), len(some) - 1)] for some in options]
        faults = (*errors, *(fault for _, fault in chosen if fault))
        return replace(bare, bolts=tuple(bolt for bolt, _ in chosen), faults=faults)

    choices: dict[str, int] = {}
    for site, some in zip(sites, options, strict=True):
        if is_auto(site.table.thread):
            choices[site.found.group] = max(len(some), choices.get(site.found.group, 0))
    sized = _smallest(choices, design_for, trial) if choices else Sized(design_for({}))
    return Sized(
        sized.design,
        (*sized.assumptions, *_origins(joint, sites, sized.design)),
        (*survey.warnings, *warnings, *doubts, *sized.warnings),
    )


def _as_thick_as_bolted(part: OwnPart, parts: Sequence[OwnPart], sites: Sequence[Site]) -> OwnPart:
    """With the yield strength of the thickest place at which a bolt passes it, or one of its copies."""
    copies = {each.name for each in parts if each.product == part.product}
    plies = [round(ply.top - ply.bottom, 4) for site in sites for ply in site.plies if ply.part in copies]
    return replace(part, material=part.material.at_thickness(max(plies, default=0.0)))


def _options(site: Site, sites: Sequence[Site], joint: ConnectionJoint, parts: Any, catalog: Catalog) -> list[Option]:
    """Smallest first."""
    layers, (*smaller, largest) = layers_of(site, sites, parts), threads_for(site, joint, catalog)
    found = []
    for thread in smaller:
        with suppress(InputError):
            found.append(placed_bolt(site, thread, joint, layers, catalog))
    found = [option for option in found if has_seat(option[0], catalog)]
    try:
        return [*found, placed_bolt(site, largest, joint, layers, catalog)]
    except InputError:
        if not found:
            raise
        return found


def _smallest(choices: Mapping[str, int], design_for: Any, trial: Trial) -> Sized[ConnectionDesign]:
    """All open groups grow together until they pass, and then each in turn shrinks as far as it may."""
    failed: list[tuple[ConnectionDesign, Sheet]] = []
    for level in range(max(choices.values())):
        levels = {group: min(level, count - 1) for group, count in choices.items()}
        if _clears(sheet := trial(design_for(levels))):
            break
        failed.append((design_for(levels), sheet))
    else:
        design, sheet = max(reversed(failed), key=lambda each: min(each[1].reserves().values()))
        if sheet.passes():
            return Sized(design, (f"{design.thread}: the thread with the most reserve of those that suit the holes.",))
        return Sized(design, warnings=(f"No thread that the holes take will do: {shortfall(sheet, design.thread)}.",))
    for group in choices if len(choices) > 1 else ():
        while levels[group] and _clears(trial(design_for(smaller := levels | {group: levels[group] - 1}))):
            levels = smaller
    design = design_for(levels)
    return Sized(
        design, (f"{design.thread}: the smallest coarse thread that suits the holes and meets every requirement.",)
    )


def _clears(sheet: Sheet) -> bool:
    """By more than the beam that stands for a bolt may be out, or the chosen size would not be proven."""
    return all(meets(reserve * (1 - BEAM_ERRORS.get(name, 0.0)), 1.0) for name, reserve in sheet.reserves().items())


def _audited(survey: Survey, sites: Sequence[Site]) -> tuple[list[str], list[str]]:
    """What the inspection holds against the fasteners that are kept as modelled: errors, then warnings."""
    kept = {site.found.id for site in sites if site.as_modelled}
    findings = [finding for finding in audit(survey).findings if finding.joint in kept] if kept else []
    errors = [f"{finding.joint} breaks the rule {finding.rule}" for finding in findings if finding.severity == "error"]
    return errors, [f"{each.joint}: {each.message}" for each in findings if each.severity != "note"]


def _origins(joint: ConnectionJoint, sites: Sequence[Site], design: ConnectionDesign) -> list[str]:
    """Where each group's bolts are from."""
    lines = []
    for site, bolt in zip(sites, design.bolts, strict=True):
        how = "stands for the modelled bolt" if site.found.bolt else "is added"
        ends = f'its head on "{bolt.layers[0].name}" and its {"nut on" if bolt.fastener.nut else "thread in"}'
        lines.append(f'In {bolt.group}, {bolt.fastener.bolt.designation} {how}, with {ends} "{bolt.layers[-1].name}".')
    return list(dict.fromkeys(lines))


def settled(joint: ConnectionJoint, design: ConnectionDesign) -> Mapping[str, Any]:
    """Only an open thread is written in: the assembly settles the rest again."""
    if not joint.groups and "," not in design.thread:
        return {"bolt.thread": design.thread} if is_auto(joint.bolt.thread) else {}
    changes: dict[str, Any] = {}
    for bolt in design.bolts:
        if is_auto(group_table(joint, bolt.group, bolt.name).bolt.thread or joint.bolt.thread):
            threads = {other.fastener.bolt.thread for other in design.bolts if other.group == bolt.group}
            place = bolt.group if len(threads) == 1 and plain_key(bolt.name) not in joint.groups else bolt.name
            changes[f"groups.{place}.bolt.thread"] = bolt.fastener.bolt.thread.designation
    return changes | ({"bolt.thread": None} if is_auto(joint.bolt.thread) else {})
