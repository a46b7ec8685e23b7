"""The figures of every bolt, interface and part, as plain data for the result.

Each error estimate is the change from the coarser of two meshes, in the figure's own unit.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from boltcad._design.connection import ConnectionDesign
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._sheet.sheet import Sheet

from .checks import Calculation
from .faces import slip_reserve
from .modelling import ends_of
from .parts import part_table
from .paths import step_of
from .solved import Interface, Solved
from .welded import bolted_faces

Figures = dict[str, Any]
_UNTWISTED = 100  # a reserve against slip that, with no shear, shows no twist either


@dataclass(frozen=True)
class Working:
    sheet: Sheet
    calculation: Calculation


def _change(fine: float | None, coarse: float | None) -> float | None:
    """None where either is unbounded."""
    return (
        None if fine is None or coarse is None or not np.isfinite([fine, coarse]).all() else float(abs(fine - coarse))
    )


def with_errors(fine: list[Figures], coarse: list[Figures], *keys: str) -> list[Figures]:
    return [
        row | {"errors": {key: _change(row[key], other[key]) for key in keys}}
        for row, other in zip(fine, coarse, strict=True)
    ]


def errors_of(fine: Sheet, coarse: Sheet) -> Figures:
    theirs = {term.key: term.value for term in coarse.terms}
    solved = [term for term in fine.terms if term.key in theirs and term.key and not np.ndim(term.value)]
    return {
        "checks": {
            name: _change(term.value, coarse.factors[name].value if name in coarse.factors else None)
            for name, term in fine.factors.items()
        },
        "values": {term.key: change for term in solved if (change := _change(term.value, theirs[term.key]))},
    }


def load_changes_of(fine: Sheet, coarse: Sheet) -> dict[str, float]:
    """For each check, the change in the share of its limit that is used."""
    pairs = {
        name: (term.value, coarse.factors[name].value) for name, term in fine.factors.items() if name in coarse.factors
    }
    return {name: float(abs(1 / one - 1 / other)) for name, (one, other) in pairs.items() if one > 0 and other > 0}


def displacement_error(solved: Solved) -> Figures:
    return {"displacement": _change(solved.displacement, (solved.coarse or solved).displacement)}


def of_bolts(design: ConnectionDesign, working: Working) -> list[Figures]:
    values = {term.key: term.value for term in working.sheet.terms if term.key}
    sets = {index: each for each in working.calculation.sets for index in each.indices}
    return [
        {
            "name": bolt.name,
            "group": bolt.group,
            "position": bolt.position,
            "head": ends_of(bolt)[0].point,
            "end": ends_of(bolt)[1].point,
            "diameter": bolt.fastener.bolt.thread.diameter,
            "tapped": bolt.fastener.tapped,
            "preload": float(sets[index].greatest.value),
            "proof_load": float(sets[index].terms.proof_load.value),
            "force": float(values["bolt_forces"][index]),
            "hand_force": float(values["hand_bolt_forces"][index]),
            "shear": float(values["bolt_shear_forces"][index]),
            "moment": float(values["bolt_moments"][index]),
        }
        for index, bolt in enumerate(design.bolts)
    ]


# Each figure of an interface, and which end of its range over the preloads and temperatures is the worse.
OF_INTERFACE: Mapping[str, tuple[Callable[..., Any], Callable[[Interface], Any]]] = {
    "force": (min, lambda face: face.force),
    "closed_area": (min, lambda face: face.closed_area),
    "mean_pressure": (min, lambda face: face.force / np.maximum(face.closed_area, 1e-9)),
    "peak_pressure": (max, lambda face: face.peak_pressure),
    "shear": (max, lambda face: face.shear),
    "slip": (max, lambda face: face.slip),
    "opening": (max, lambda face: face.opening),
}


def of_interfaces(calculation: Calculation) -> list[Figures]:
    paths, rows = calculation.response.paths, []
    for index, face in enumerate(paths[0].interfaces):
        row: Figures = {"parts": face.bodies, "bonded": face.bonded, "bolts": face.bolts, "centre": face.centre}
        row |= {"area": face.area, "misfit": face.misfit}
        row["closed_area_tightened"] = float(min(path.interfaces[index].closed_area[0] for path in paths))
        for key, (worse, figure) in OF_INTERFACE.items():
            row[key] = float(worse(figure(path.interfaces[index])[step_of(path, 1.0)] for path in paths))
        row["slip_reserve"] = min(_reserve(calculation.design, path, index) for path in paths)
        if face.bonded or row["slip_reserve"] > (_UNTWISTED if row["shear"] < calculation.negligible else 1e12):
            row["slip_reserve"] = None
        rows.append(row)
    return rows


def _reserve(design: ConnectionDesign, path: Solved, index: int) -> float:
    face = path.interfaces[index]
    return slip_reserve(
        design, next((faces for faces in bolted_faces(design, path) if face in faces), [face]), path, 1.0
    )


def of_parts(joint: ConnectionJoint, design: ConnectionDesign, fields: list[Solved]) -> list[Figures]:
    rows = []
    for index, part in enumerate(design.parts):
        solved = max(fields, key=lambda each: each.stresses[index].regular)
        fine, coarse = solved.stresses[index], solved.coarse and solved.coarse.stresses[index]
        row: Figures = {"name": part.name, "material": part.material.name, "yield": part.material.yield_strength}
        row |= {"stress": fine.regular, "at": fine.regular_at, "peak": fine.peak, "peak_at": fine.peak_at}
        row["gasket"] = bool(part_table(joint, part.name, part.product).gasket)
        errors = {"stress": _change(fine.regular, coarse.regular if coarse else None)}
        errors["peak"] = _change(fine.peak, coarse.peak if coarse else None)
        rows.append(row | {"singular": fine.singular, "errors": errors})
    return rows


def curves_of(calculation: Calculation) -> list[Figures]:
    """Each bolt's force against the share of the load, solved and by hand."""
    return [
        {
            "preloads": path.loading.preloads,
            "temperature_change": path.loading.temperature,
            "shares": path.shares.tolist(),
            "forces": path.bolts.force.T.tolist(),
            "hand_forces": calculation.by_hand(path, path.shares).T.tolist(),
        }
        for path in calculation.response.paths
    ]


def of_faces(joint: ConnectionJoint, design: ConnectionDesign, solved: Solved) -> Figures:
    """Where it is held and loaded. The forces are those on the parts, and the moments are about the faces' centres."""

    def resultant(centre: tuple[float, float, float], load: Any) -> Figures:
        force, moment = load[:3].round(1) + 0.0, (load[3:] - np.cross(centre, load[:3])).round() + 0.0
        return {"force": force.tolist(), "moment": moment.tolist()}

    supports = [
        {"part": faces.part, "centre": faces.centre, "area": faces.area} | resultant(faces.centre, reaction)
        for faces, reaction in zip(design.supports, solved.reactions, strict=True)
    ]
    loaded = [
        {"part": faces.part, "centre": faces.centre, "area": faces.area, "at": table.at, "pressure": load.pressure}
        | resultant(table.at or faces.centre, applied)
        for faces, table, load, applied in zip(
            design.loaded, joint.loads, solved.loading.loads, solved.applied, strict=True
        )
    ]
    return {"supports": supports, "loads": loaded}
