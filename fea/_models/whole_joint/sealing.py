"""A gasket's sealing, with the load that the model shows it to lose."""

from math import inf

from boltcad._design.bolted import TensionDesign
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._methods.gasket import clamp_factor, contact_area, equivalent_pressure, operating_bolt_load
from boltcad._sheet.formula import ratio
from boltcad._sheet.records import Check
from boltcad._sheet.result import Result


def stiffness_unknown(design: object) -> bool:
    """A gasket without a material of its own is modelled in that of the flange."""
    if not (isinstance(design, TensionDesign) and design.gasket):
        return False
    return design.gasket.material.modulus == design.layers[-1].material.modulus


def sealing(by_hand: Result, solved: Result) -> tuple[dict[str, Check], dict[str, str]]:
    """By hand the gasket loses the end load. Flanges that tip on it slacken their bolts, and then it loses more.

    Gives the check, and what leaves it in doubt.
    """
    design, values = by_hand.design, by_hand.values
    if not (isinstance(design, TensionDesign) and (gasket := design.gasket) and "gasket_sealing" in by_hand.checks):
        return {}, {}
    assert isinstance(solved.joint, ConnectionJoint)
    pressures = {step.symbol: step.value for step in solved.steps if step.symbol in ("p_0", "p_L", "p_Lb")}
    lost = (pressures["p_0"] - pressures["p_L"]) * contact_area(gasket.outer_diameter, gasket.inner_diameter)
    load, diameter = solved.joint.loads[0], values["gasket_diameter"]
    end = max((abs(force[2]) for force in (load.force, load.force_min) if force), default=0.0)
    inside = equivalent_pressure(end, diameter)
    needed = operating_bolt_load(lost, values["gasket_width"], diameter, gasket.m, inside)
    factor = clamp_factor(design.count, values["service_preload_min"], needed)
    title, required = "Sealing, with the load that the gasket loses", by_hand.checks["gasket_sealing"].required
    barrier, doubts = float(ratio(pressures.get("p_Lb", inf), gasket.m * inside)), {}
    if barrier < factor and not stiffness_unknown(design):
        factor, title = barrier, "Sealing, where the gasket is pressed least"
    elif barrier < min(factor, required):
        doubts["gasket_contact"] = "a gasket as stiff as the flange would leak between the bolts; give gasket.material"
    return {"gasket_sealing": Check(float(factor), required, title)}, doubts
