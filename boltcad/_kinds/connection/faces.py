"""The checks of the faces between the parts: slip, the clamp load that must remain, and gaskets."""

from collections import Counter

import numpy as np

from boltcad._base.units import Dimension
from boltcad._design.connection import ConnectionDesign, OwnPart
from boltcad._input.joints.connection import ConnectionJoint, SealTable
from boltcad._sheet.formula import Number, formula, ratio
from boltcad._sheet.sheet import Sheet, Term

from .load import Case
from .parts import part_table
from .paths import step_of
from .response import Response
from .rigid import shares_across
from .solved import Interface, Solved
from .stress import SOLVED
from .welded import bolted_faces

_LIFTED = 1e-3  # of a gasket's pressure when tightened
_UNBOUNDED = 1e3  # a reserve against slip that is only the mesh's noise


@formula("n", Dimension.NUMBER, "what is there over what is needed")
def enough(present: Number, needed: Number) -> Number:
    return ratio(present, needed)


@formula("p_m", Dimension.STRESS, "ASME VIII-1, appendix 2", "Pressure that keeps the gasket tight")
def tight_pressure(m: float, pressure: Number) -> Number:
    return m * pressure


def check_faces(
    sheet: Sheet, joint: ConnectionJoint, design: ConnectionDesign, case: Case, response: Response, share: float
) -> None:
    """Slip is judged under that `share` of the load."""
    sheet.section = "The faces"
    if joint.contact.shear == "friction":
        _check_slip(sheet, design, response, share)
    if joint.contact.clamp_load:
        least = max(float(response.at(1.0, lambda path: path.bolts.clamp).min()), 0.0)
        left = sheet.given(
            "F_KR", least, Dimension.FORCE, "Least residual clamp load", SOLVED, key="residual_clamp_load"
        )
        needed = sheet.given("F_K", joint.contact.clamp_load, Dimension.FORCE, "Clamp load that must remain")
        sheet.check("sealing", sheet.calc(enough, left, needed, title="Clamp load to seal"))
    pressure = max((abs(load.pressure) for loads in case.extremes for load in loads), default=0.0)
    for part in design.parts:
        if seal := part_table(joint, part.name, part.product).gasket:
            _check_gasket(sheet, part, seal, pressure, response)


def _check_slip(sheet: Sheet, design: ConnectionDesign, response: Response, share: float) -> None:
    reserves = [
        (slip_reserve(design, faces, path, share), max(faces, key=lambda face: face.area).bodies)
        for path in response.paths
        for faces in bolted_faces(design, path)
    ]
    if not reserves:
        return
    reserve, (first, second) = min(reserves)
    if reserve < 1 + 1e-3:  # once it slides, friction just balances what is left to it
        reserve = min(reserve, 1 - 1e-3)
        sheet.warn(f'"{first}" slides on "{second}". If it may, set contact.shear = "bearing".')
    note = f'of "{first}" on "{second}": the factor on shear and twist at which the solved pressure lets it slide'
    value = reserve if reserve < _UNBOUNDED else np.inf
    sheet.check("slip", sheet.given("n_f", value, Dimension.NUMBER, "Friction against shear", SOLVED, note=note))


def slip_reserve(design: ConnectionDesign, faces: list[Interface], solved: Solved, share: float) -> float:
    """Of all the faces between two bodies: what friction can carry over what it is asked to.

    The feet of an arch slide apart under no shear at all, so each foot with bolts of its own must hold as well.
    """
    step, crossed = step_of(solved, share), Counter(bolt for face in faces for bolt in face.bolts)
    feet = [each for face in faces for each in zip(face.feet, face.foot_reserves[step].tolist(), strict=True)]
    alone = [reserve for bolts, reserve in feet if feet[1:] and all(crossed[bolt] == 1 for bolt in bolts)]
    return min([_together(design, faces, solved, share), *alone])


def _together(design: ConnectionDesign, faces: list[Interface], solved: Solved, share: float) -> float:
    """Several faces may push against each other. The bolts' rigid shares of the shear leave that out."""
    step = step_of(solved, share)
    if len(pressed := [face for face in faces if face.force[step] > 0]) < 2:
        return min(float(face.slip_reserve[step]) for face in pressed or faces)
    forces, reserves = np.array([(face.force[step], face.slip_reserve[step]) for face in pressed]).T
    crossing, _, shears = shares_across(design, faces, solved, share)
    with np.errstate(divide="ignore"):
        summed = forces.sum() / (forces / reserves).sum()
        shared = pressed[0].friction * forces.sum() / (len(crossing) * shears.max()) if crossing[1:] else 0.0
    return float(max(summed, shared))


def _check_gasket(sheet: Sheet, part: OwnPart, seal: SealTable, pressure: float, response: Response) -> None:
    """By the pressure on its two largest faces: once tightened, under the load, and at the most.

    The mean must do, and so must an unbroken line round the bore, since flanges bow between their bolts.
    """
    sheet.section = f'Gasket "{part.name}"'
    faces = response.paths[0].interfaces
    sides = sorted((n for n, face in enumerate(faces) if part.name in face.bodies), key=lambda n: -faces[n].area)[:2]
    places = [(path, path.interfaces[side]) for path in response.paths for side in sides]
    means = [face.force[: step_of(path, 1.0) + 1] / face.area for path, face in places]
    cold = [face for path, face in places if not path.loading.temperature]

    def weaker(mean: Term, barrier: float, when: str) -> Term:
        title, note = f"Least pressure round the bore {when}", "along the unbroken line that is pressed most"
        if barrier == np.inf:
            return mean
        ring = sheet.given(f"{mean.symbol}b", barrier, Dimension.STRESS, title, SOLVED, note=note)
        return ring if barrier < mean.value else mean

    tightened = min(face.force[0] / face.area for face in cold)
    seated = sheet.given("p_0", tightened, Dimension.STRESS, "Mean pressure when tightened", SOLVED)
    seated = weaker(seated, min(face.barrier[0] for face in cold), "when tightened")
    seating = sheet.given("y", seal.y, Dimension.STRESS, "Pressure that seats it")
    sheet.check_least("gasket_seating", sheet.calc(enough, seated, seating, title="Seating of the gasket"))
    left = sheet.given(
        "p_L", max(min(map(np.min, means)), 0.0), Dimension.STRESS, "Least mean pressure in service", SOLVED
    )
    left = weaker(left, min(face.barrier[: step_of(path, 1.0) + 1].min() for path, face in places), "in service")
    if pressure:
        inside = sheet.given("q", pressure, Dimension.STRESS, "Pressure to seal")
        tight = sheet.calc(tight_pressure, sheet.given("m", seal.m, Dimension.NUMBER, "Gasket factor"), inside)
        sheet.check_least("gasket_sealing", sheet.calc(enough, left, tight, title="Sealing of the gasket"))
    elif left.value > _LIFTED * tightened:
        sheet.skip("gasket_sealing", "no load gives the pressure that it must seal")
    else:
        sheet.check_least(
            "gasket_sealing", sheet.given("n", 0.0, Dimension.NUMBER, "Sealing of an open gasket", SOLVED)
        )
    if not seal.limit:
        sheet.skip("gasket_crushing", f'give parts."{part.name}".gasket.limit, the pressure that crushes it')
        return
    most = sheet.given("p_max", max(map(np.max, means)), Dimension.STRESS, "Greatest mean pressure", SOLVED)
    limit = sheet.given("p_G", seal.limit, Dimension.STRESS, "Pressure that crushes it")
    sheet.check_least("gasket_crushing", sheet.calc(enough, limit, most, title="Crushing of the gasket"))
