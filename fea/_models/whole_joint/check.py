"""The checks of a connection, made on a tension joint or a pattern, and added to its own."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from math import pi
from typing import Any

import numpy as np

from boltcad._design.bolted import TensionDesign
from boltcad._design.connection import ConnectionDesign
from boltcad._input.joints import PatternJoint, TensionJoint
from boltcad._input.joints.base import IN_MEMORY, changed
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._input.joints.table import given_keys
from boltcad._kinds import connection
from boltcad._kinds.analysis import kind_of, result_of
from boltcad._kinds.connection.findings import ALL_CASES, outermost, with_findings
from boltcad._kinds.sizing import Sized
from boltcad._methods.load import THERMAL
from boltcad._sheet.records import Cases, meets
from boltcad._sheet.result import Result
from boltcad._sheet.sheet import Loads
from boltcad._sheet.solvers import Solvers
from boltcad.fea._models.finding import NotModelled
from boltcad.fea._models.workshop import Workshop

from .layout import layout_of
from .sealing import sealing, stiffness_unknown

PREFIX, _HEADING = "connection_", "Whole joint: "
_FRICTION = {"nasa5020": 0.1, None: 0.2}  # where the joint gives none
_DOUBTS = ("part_strength", "accuracy", "gasket_contact")
_SOLVED = ("proof", "overload", "separation", "yield", "ultimate", "interaction", "fatigue", "slip", "shear", "sealing")


def with_whole_joint(result: Result) -> Result:
    """With the checks `connection_proof` and so on, which count towards the verdict."""
    layout, solvers = layout_of(result), Solvers(workshop=Workshop())
    joint, design = _as_connection(result, layout.design), layout.design

    def under(loaded: ConnectionJoint) -> Result:
        return _own_checks(result, result_of(loaded, Sized(design), connection.loads(loaded), solvers))

    cases = _cases(result)
    placed = [_on_faces(result, loads, len(design.loaded)) for _, loads in cases.values()]
    jobs = [partial(under, changed(joint, connection.load_changes(joint, loads))) for loads in placed]
    answers = solvers.workshop.each(joint, design, jobs)
    found, names = dict(zip(cases, answers, strict=True)), {row: name for row, (name, _) in cases.items()}
    row = min(found, key=lambda row: min(check.margin for check in found[row].checks.values()))
    others = [(names[n], connection.loads(each.joint)) for n, each in found.items() if n != row]
    case, worst = names[row], with_findings(found[row], solvers, others)
    checks = {}
    for key in dict.fromkeys(key for each in found.values() for key in each.checks):
        made = (replace(each.checks[key], case=names[n]) for n, each in found.items() if key in each.checks)
        checks[PREFIX + key] = min(made, key=lambda check: check.factor)
    not_made, missing = _left_open(result, worst, found.values())
    notes = (layout.words, *_defaults(result, joint), *_unsolved(result, len(found)), *worst.cross_checks[0].notes)
    return replace(
        result,
        checks={**result.checks, **checks},
        cases=_with_failures(result, found),
        checks_not_made=not_made,
        checks_missing=missing,
        steps=(
            *(step for step in result.steps if not step.section.startswith(_HEADING)),
            *(replace(step, section=_HEADING + step.section, key=None) for step in worst.steps),
        ),
        fea={**result.fea, "connection": {**worst.fea["connection"], "case": case, "placing": layout.words}},
        cross_checks=(
            *(each for each in result.cross_checks if each.title != worst.cross_checks[0].title),
            replace(worst.cross_checks[0], notes=notes),
        ),
        warnings=tuple(
            dict.fromkeys((*result.warnings, *(_HEADING + w for w in worst.warnings if w not in result.warnings)))
        ),
        _fields={**result._fields, **worst._fields},
    )


def _with_failures(result: Result, found: dict[int, Result]) -> Cases | None:
    """A case fails if it does so by hand or in the model."""
    if not (cases := result.cases) or not cases.names:
        return cases
    passing = [meets(factors, result.checks[name].required) for name, factors in cases.factors.items()]
    passing.append([n not in found or all(each.ok for each in found[n].checks.values()) for n in range(cases.count)])
    return replace(cases, failing=cases.count - int(np.all(passing, axis=0).sum()))


def _unsolved(result: Result, solved: int) -> list[str]:
    count = result.cases.count if result.cases else solved
    return [f"Of the {count} cases, {solved} are solved: the worst by hand, and the outermost loads."] * (
        solved < count
    )


def _left_open(result: Result, solved: Result, cases: Iterable[Result]) -> tuple[dict[str, str], tuple[str, ...]]:
    """The checks that are still not made, and those of them that withhold the verdict."""
    reasons = {key: why for key, why in result.checks_not_made.items() if key != "prying"}
    parts = [part for part in solved.fea["connection"]["parts"] if not part["gasket"]]
    if reasons.pop("flange", None) and not all(part["stress"] <= (part["yield"] or 0) for part in parts):
        reasons["flange"] = "the elastic model does not show that the flanges stay below yield; see the warnings"
    own, missing = dict[str, str](), list(result.checks_missing)
    for each in (*cases, solved):
        own |= {PREFIX + key: why for key, why in each.checks_not_made.items() if key in _DOUBTS}
        missing += [PREFIX + key for key in each.checks_missing]
    return reasons | own, tuple(key for key in dict.fromkeys(missing) if key in reasons | own)


def _own_checks(result: Result, solved: Result) -> Result:
    """A gasket is seated by hand. A pattern that counts on no preload may open, and its bolts yield where they bear."""
    joint = result.joint
    loose = isinstance(joint, PatternJoint) and not joint.method and joint.pattern.shear == "bearing"
    idle = ("gasket", "separation", "yield") if loose else ("gasket",)
    kept = {key: check for key, check in solved.checks.items() if not key.startswith(idle)}
    sealed, doubts = sealing(result, solved)
    reasons, missing = {**solved.checks_not_made, **doubts}, (*solved.checks_missing, *doubts)
    return replace(solved, checks=kept | sealed, checks_not_made=reasons, checks_missing=missing)


def _as_connection(result: Result, design: ConnectionDesign) -> ConnectionJoint:
    joint, given = result.joint, result.joint.to_dict()
    assert isinstance(joint, TensionJoint | PatternJoint)
    if joint.preload.thermal_change:
        raise NotModelled("it cannot take preload.thermal_change; give load.temperature_change")
    faces = joint.pattern if isinstance(joint, PatternJoint) else joint.interface
    friction = faces.friction or joint.interface.friction
    grips = faces.shear == "friction" and (friction or joint.method == "nasa5020")
    contact = {key: given["interface"][key] for key in given_keys(joint.interface, "clamp_load", "roughness")}
    contact |= {
        "friction": friction or _FRICTION.get(joint.method, _FRICTION[None]),
        "shear": "friction" if grips else "bearing",
    }
    keys: dict[str, Any] = {key: given[key] for key in ("preload", "fatigue", "nasa5020") if key in given}
    gasket = result.design.gasket if isinstance(result.design, TensionDesign) else None
    if joint.preload.use == "midpoint":
        keys["preload"] = {"force": f"{result.values['preload']!r} N"}
    elif gasket and gasket.preload:
        keys["preload"] = keys.get("preload", {}) | {"force": f"{gasket.preload!r} N"}
    keys["parts"] = {"gasket": {"gasket": {"m": 0, "y": "0 MPa"}}} if gasket else {}
    at = result.values["load_point"] if isinstance(joint, PatternJoint) else (0.0, 0.0, 0.0)
    return ConnectionJoint(
        step=IN_MEMORY,
        units=result.units,
        method=joint.method or "shigley",
        contact=contact,
        require=_required(result),
        supports=[{"part": each.part, "face": "#Z", "rigid": False} for each in design.supports],
        loads=[{"part": each.part, "face": "#Z", "at": [f"{along!r} mm" for along in at]} for each in design.loaded],
        **keys,
    )


def _required(result: Result) -> dict[str, float]:
    """As for the hand check of the same name. Stress with bending stands beside Shigley's proof load."""
    required = {name: check.required for name, check in result.checks.items() if name in _SOLVED}
    return ({"yield": required["proof"]} if "proof" in required else {}) | required


def _defaults(result: Result, joint: ConnectionJoint) -> list[str]:
    notes, design = [f"The friction between the layers is {joint.contact.friction:g}."], result.design
    if not (joint.preload.is_set or joint.method == "vdi2230"):
        notes.append("The preload is 75 % of the proof load.")
    if stiffness_unknown(design):
        notes.append("The gasket is as stiff as the flange, which tips on its rim; give gasket.material.")
    return notes


def _cases(result: Result) -> dict[int, tuple[Any, Loads]]:
    """By row, since names may repeat."""
    if not (cases := result.cases) or not cases.names:
        return {0: (cases and cases.governing, kind_of(result.joint).loads(result.joint))}
    rows = range(cases.count) if cases.count <= ALL_CASES else outermost(cases)
    return {n: (cases.names[n], {name: float(column[n]) for name, column in cases.loads.items()}) for n in rows}


def _on_faces(result: Result, loads: Loads, count: int) -> Loads:
    """The joint's load in a connection's columns, shared evenly among `count` loaded layers."""
    joint = result.joint
    if any(name.startswith("bolt_") for name in loads):
        raise NotModelled("it needs the load on the whole joint, not that on one bolt")
    heat = {key: change for key in THERMAL if (change := loads.get(key, getattr(joint.load, key))) is not None}  # type: ignore[union-attr]
    if isinstance(joint, PatternJoint):
        whole = {name: size for name, size in loads.items() if name not in THERMAL}
    else:
        assert isinstance(joint, TensionJoint)
        area = pi / 4 * (result.values.get("gasket_diameter") or joint.load.diameter or 0.0) ** 2
        scales = {"force": ("Fz", 1.0), "pressure": ("Fz", area), "shear": ("Fx", 1.0), "torque": ("Mz", 1.0)}
        whole = {
            column + end: scale * loads[name + end]
            for name, (column, scale) in scales.items()
            for end in ("", "_min")
            if name + end in loads
        }
    marks = [f"_{number}" * (number > 1) for number in range(1, count + 1)]
    return heat | {name[:2] + mark + name[2:]: size / count for name, size in whole.items() for mark in marks}
