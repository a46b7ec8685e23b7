"""The calculation of a sized connection: tighten, solve, and check each set of bolts under its solved forces."""

import re
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from boltcad._base.arrays import Array
from boltcad._base.errors import InputError
from boltcad._base.journal import current_journal, fingerprint
from boltcad._base.progress import headed
from boltcad._base.units import Dimension
from boltcad._design.connection import ConnectionDesign
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._input.plausibility import material_warnings
from boltcad._methods import choice
from boltcad._methods.hardware import HARDWARE_CHECKS
from boltcad._methods.shigley import bolt_force
from boltcad._sheet.sheet import Loads, Sheet

from .faces import check_faces
from .load import Case, case_of, is_load
from .margins import Aims, aims_of, check_bolts
from .response import Response, respond, with_raised_cycles
from .rigid import rigid_shares
from .solved import Solved
from .tightening import BoltSet, bolt_sets

CHECKS = (*choice.CHECKS, *HARDWARE_CHECKS, "gasket_seating", "gasket_sealing", "gasket_crushing")
Mesh = Literal["fine", "coarse", "fine only"]  # whose answer is read; the last spares the error estimate's solve
_RISES, _RISES_IN_TABLE = 4, 2  # steps up to the load; a table draws no curves, and its worst cases are solved again
_NEGLIGIBLE = 2e-3  # of the least preload: a smaller force is the mesh's own noise
_HOT = 100.0  # K above assembly, past which strengths at room temperature no longer hold


@dataclass(frozen=True)
class Calculation:
    design: ConnectionDesign
    sets: list[BoltSet]
    response: Response
    share: float  # the greatest multiple of the load at which a verdict is read

    @property
    def negligible(self) -> float:
        return _NEGLIGIBLE * sum(float(each.greatest.value) * len(each.indices) for each in self.sets)

    def by_hand(self, path: Solved, shares: Array) -> Array:
        """Each bolt's force (share, bolt) if the parts were rigid, from the preload that the path starts with."""
        tension, _ = rigid_shares(self.design, path, 1.0)
        constants = _for_each_bolt(self.sets, [each.constant.value for each in self.sets])
        return np.asarray(bolt_force(path.bolts.force[0], constants, np.outer(shares, tension)))  # type: ignore[arg-type]


def evaluate(joint: ConnectionJoint, design: ConnectionDesign, loads: Loads, sheet: Sheet) -> None:
    if not any(np.ndim(column) for column in loads.values()):
        calculate(joint, design, loads, sheet, "fine")
        return
    table = np.column_stack(np.broadcast_arrays(*loads.values())).tolist()
    rows = [dict(zip(loads, row, strict=True)) for row in table]
    journal, subject = current_journal(), fingerprint(joint.to_dict(), design)

    def verdict(number: int) -> dict[str, Any]:
        own = Sheet(sheet.units, sheet.require, sheet.solvers)
        with headed(f"Load case {number + 1} of {len(rows)}"):
            calculate(joint, design, rows[number], own, "fine only")
        return {
            "factors": {name: float(term.value) for name, term in own.factors.items()},
            "titles": {name: term.title for name, term in own.factors.items()},
            "not_made": [(name, reason, name in own.needed) for name, reason in own.not_made.items()],
        }

    jobs = [partial(journal.answer, (subject, row), partial(verdict, number)) for number, row in enumerate(rows)]
    verdicts = sheet.solvers.workshop.each(joint, design, jobs)
    for name, reason, needed in (skipped for each in verdicts for skipped in each["not_made"]):
        sheet.skip(name, reason, needed=needed)
    for name, title in {name: title for each in verdicts for name, title in each["titles"].items()}.items():
        factors = np.array([each["factors"].get(name, np.inf) for each in verdicts])
        sheet.check(name, sheet.given("n", factors, Dimension.NUMBER, title, "finite elements"))


def calculate(joint: ConnectionJoint, design: ConnectionDesign, loads: Loads, sheet: Sheet, mesh: Mesh) -> Calculation:
    """Fill in the sheet for one load case."""
    case = case_of(joint, loads)
    _describe(sheet, joint, design, case)
    sets = bolt_sets(joint, design, case, sheet)
    aims = [aims_of(joint, each) for each in sets]
    solve = partial(sheet.solvers.workshop.solver(joint, design), coarse=mesh != "fine only")
    ends = [
        tuple(_for_each_bolt(sets, [getattr(each, end).value for each in sets]).tolist())
        for end in ("greatest", "least")
    ]
    limits = [_for_each_bolt(sets, forces) for forces in zip(*(each.forces for each in aims), strict=True)]
    response = respond(solve, case, ends, aims[0].shares, limits, _RISES_IN_TABLE if mesh == "fine only" else _RISES)
    response = with_raised_cycles(solve, response, aims[0].fatigue)
    share = max(1.0, *aims[0].shares, aims[0].fatigue * bool(case.least))
    calculation = Calculation(design, sets, response.coarse if mesh == "coarse" else response, share)
    _check(sheet, joint, case, calculation, aims)
    return calculation


def _for_each_bolt(sets: list[BoltSet], values: "list[float] | tuple[float, ...]") -> Array:
    spread = np.empty(sum(len(each.indices) for each in sets))
    for each, value in zip(sets, values, strict=True):
        spread[each.indices] = value
    return spread


def _describe(sheet: Sheet, joint: ConnectionJoint, design: ConnectionDesign, case: Case) -> None:
    heated = any(case.temperatures)
    if not (heated or any(map(is_load, (*case.greatest, *(case.least or ()))))):
        sheet.warn("The load is zero, so only the preload is tested.")
    for part in design.parts:
        if not any(table.gasket for table in joint.parts.values()):
            plies = [layer.thickness for bolt in design.bolts for layer in bolt.layers if layer.name == part.name]
            sheet.warn(*material_warnings(part.material, max(plies, default=0.0)))
        if heated and part.material.expansion is None:
            raise InputError("is missing; a change of temperature needs it", f"parts.{part.name}.material.expansion")
    if heated and any(fastener.grade.material.expansion is None for fastener in design.fasteners):
        raise InputError("is missing; a change of temperature needs it", "bolt.grade.expansion")
    if max(case.temperatures) > _HOT:
        sheet.warn("The joint runs hot, but strengths and moduli are taken as given: give those at its temperature.")
    if design.faults:
        listed = "; ".join(design.faults[:3]) + f"; and {len(design.faults) - 3} more" * (len(design.faults) > 3)
        remedy = 'mend the assembly, or put catalogue parts in their place with bolt.length = "auto"'
        sheet.skip("fasteners", f"as modelled, {listed}; {remedy}", needed=True)
    sheet.assume(
        "The parts are elastic and move little. All bolts are tightened at once, and then the loads rise together.",
        "Each bolt is a beam that stretches over its grip and half of head and nut, which press on their real seats.",
        "Bolts and parts have one temperature, and are also loaded at that of their assembly."
        if heated
        else "The joint stays at the temperature of its assembly.",
    )


def _check(sheet: Sheet, joint: ConnectionJoint, case: Case, calculation: Calculation, aims: list[Aims]) -> None:
    design, sets, response = calculation.design, calculation.sets, calculation.response
    for each, own in zip(sets, aims, strict=True):
        check_bolts(joint, design, each, own, response, calculation.negligible / design.count)
    # The fatigue diagram is drawn from the named values, so they are those of the set that fares worst in it.
    reserves = {each.name: each.sheet.reserves() for each in sets}
    order = sorted(sets, key=lambda each: (reserves[each.name].get("fatigue", 0), min(reserves[each.name].values())))
    for each in order:
        _take_over(sheet, each.sheet, f"{each.name}: " * (len(sets) > 1), publish=each is order[0])
    _enter_bolts(sheet, calculation)
    check_faces(sheet, joint, design, case, response, aims[0].slip)
    if any(case.temperatures) and case.least:
        sheet.skip("thermal_fatigue", "the load cycles at each temperature, but the temperature itself does not")
    if not case.least and "fatigue" in joint.model_fields_set:
        sheet.skip("fatigue", "the load does not cycle; give its least value")


def _take_over(sheet: Sheet, own: Sheet, heading: str, *, publish: bool) -> None:
    """Only one set's values have names, since a name stands for one value."""
    sheet.terms += [
        replace(term, section=heading + term.section, key=term.key if publish else None) for term in own.terms
    ]
    for name, factor in own.factors.items():
        sheet.check_least(name, factor)
    for name, reason in own.not_made.items():
        sheet.skip(name, _in_our_keys(reason), needed=name in own.needed)
    sheet.warn(*(heading + _in_our_keys(warning) for warning in own.warnings))
    sheet.assume(*(line for line in own.assumptions if "temperature" not in line))  # which the model takes


def _in_our_keys(text: str) -> str:
    return re.sub(r"layers\[\d+\]\.material", "the part's material", text)


def _enter_bolts(sheet: Sheet, calculation: Calculation) -> None:
    sheet.section = "All bolts, under the load"
    design, response, source = calculation.design, calculation.response, "finite elements"
    positions = [tuple(round(along, 6) + 0.0 for along in bolt.position) for bolt in design.bolts]
    sheet.given("x_b", positions, Dimension.LENGTH, "Positions of the bolts", "the assembly", key="bolt_positions")
    forces = response.at(1.0, lambda path: path.bolts.force).max(axis=0)
    sheet.given("F_b", forces, Dimension.FORCE, "Bolt forces, with the preload", source, key="bolt_forces")
    hand = np.max([calculation.by_hand(path, np.ones(1))[0] for path in response.paths], axis=0)
    note = "the preload, and the load factor times the bolt's share by the elastic method"
    title = "Bolt forces by hand, with rigid parts"
    sheet.given("F_h", hand, Dimension.FORCE, title, "Shigley, eq. 8-24", key="hand_bolt_forces", note=note)
    shears = response.at(1.0, lambda path: path.bolts.shear).max(axis=0)
    sheet.given("V_b", shears, Dimension.FORCE, "Shear in the bolts", source, key="bolt_shear_forces")
    moments = response.at(1.0, lambda path: path.bolts.moment).max(axis=0)
    sheet.given("M_b", moments, Dimension.MOMENT, "Bending moments in the bolts", source, key="bolt_moments")
    sheet.given("F_bmax", forces.max(), Dimension.FORCE, "Greatest bolt force", source, key="bolt_force")
