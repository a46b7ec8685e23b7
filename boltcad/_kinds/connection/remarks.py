"""A connection's findings in words: the rows for the summary, and what puts the model in doubt."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isfinite
from typing import Any

from boltcad._base.numbers import rounded
from boltcad._base.units import Dimension, System, show
from boltcad._catalog.materials import weakest_like
from boltcad._design.connection import ConnectionDesign
from boltcad._sheet.records import Check, Comparison, CrossCheck, meets

from .setup import Vector
from .solved import PartStress

Figures = Mapping[str, Any]
_HINGE = 1.5  # times the yield stress: a plate in bending is then plastic right through
_UNSETTLED = 0.03  # of a bolt's force
# Should heads stick to their seats, a force is up to 2.5 % greater, and what the load adds to it up to 14 %.
_BEAM_FORCE, _BEAM_ADDED = 0.03, 0.15
BEAM_ERRORS = {"overload": _BEAM_FORCE, "ultimate": _BEAM_FORCE, "yield": _BEAM_FORCE, "fatigue": _BEAM_ADDED}
_MISFIT = 0.01  # mm
_MOST_ROWS = 6  # of interfaces, and of parts
_THROUGH = ", right through its wall"


@dataclass(frozen=True)
class Stressed:
    """The parts' stresses under a share of one case's load."""

    stresses: tuple[PartStress, ...]
    case: str | None
    share: float = 1.0


def cross_check(figures: Figures, units: System) -> CrossCheck:
    def row(title: str, of: Figures, key: str, dimension: Dimension, hand: float | None = None) -> Comparison:
        error = of["errors"][key]
        within = "" if error is None else f" (± {show(error, dimension, units, 2)})"
        return Comparison(title + within, dimension, hand, of[key])

    bolts = {key: max(figures["bolts"], key=lambda bolt: bolt[key]) for key in ("force", "shear", "moment")}
    top = bolts["force"]
    rows = [
        row(f"Greatest bolt force, in {top['name']}", top, "force", Dimension.FORCE, top["hand_force"]),
        row(f"Greatest shear, in {bolts['shear']['name']}", bolts["shear"], "shear", Dimension.FORCE),
        row(f"Greatest moment, in {bolts['moment']['name']}", bolts["moment"], "moment", Dimension.MOMENT),
    ]
    for face in [face for face in figures["interfaces"] if face["bolts"]][:_MOST_ROWS]:
        name = " on ".join(face["parts"])
        rows.append(row(f"{name}: area still closed", face, "closed_area", Dimension.AREA))
        rows.append(row(f"{name}: mean pressure there", face, "mean_pressure", Dimension.STRESS))
        if face["slip_reserve"] is not None:
            rows.append(row(f"{name}: reserve against slip", face, "slip_reserve", Dimension.NUMBER))
    parts = sorted(figures["parts"], key=lambda part: -part["stress"])[:_MOST_ROWS]
    rows += [row(f"{part['name']}: von Mises stress", part, "stress", Dimension.STRESS) for part in parts]
    notes = ["The formula takes the parts as rigid. Each ± is the change from a coarser mesh."]
    notes += [
        f'The peak of {show(part["peak"], Dimension.STRESS, units, 3)} in "{part["name"]}" is singular '
        f"({part['singular']}): it grows as the mesh is refined, and is left out above."
        for part in parts
        if part["singular"]
    ]
    return CrossCheck(
        title="The parts, preloaded and in contact",
        comparisons=tuple(rows),
        unknowns=figures["unknowns"],
        error_estimate=top["errors"]["force"] / top["force"] if top["force"] else None,
        notes=tuple(notes),
    )


def _reaches(name: str, stress: float, at: Vector, case: str | None, units: System) -> str:
    place = show(tuple(round(along, 1) + 0.0 for along in at), Dimension.LENGTH, units)
    return f'"{name}" reaches {show(stress, Dimension.STRESS, units, 3)} at {place}' + f" in case {case}" * bool(case)


def _stressed(part: Figures, units: System) -> str:
    return _reaches(part["name"], part["stress"], part["at"], part.get("case"), units)


def overstressed(figures: Figures, design: ConnectionDesign, states: list[Stressed], units: System) -> dict[str, str]:
    """A part that is stressed past all local yielding may break or fold, which an elastic model cannot rule out.

    A metal that names no alloy may be the weakest of its family.
    """
    found = []
    for index, (row, part) in enumerate(zip(figures["parts"], design.parts, strict=True)):
        metal = part.material if part.material.strength else weakest_like(part.material)
        if row["gasket"] or not (metal and metal.strength):
            continue
        hinge = _HINGE * metal.strength if metal.yield_strength else metal.strength
        for state in states:
            own = state.stresses[index]
            found.append((own.regular / hinge, part, metal, own.regular, own.regular_at, "", state))
            found.append((own.membrane / metal.strength, part, metal, own.membrane, own.membrane_at, _THROUGH, state))
    if not found or (worst := max(found, key=lambda each: each[0]))[0] <= 1:
        return {}
    _, part, metal, stress, at, how, state = worst
    how += f", under {rounded(state.share)} times the load" * (state.share > 1)
    problem = "so far past its strength that an elastic model proves nothing; make it thicker or stronger"
    if metal is not part.material:
        problem = f"which {metal.name} would not bear; {part.material.name} has no strength, so name its alloy"
    return {"part_strength": f"{_reaches(part.name, stress, at, state.case, units)}{how}, {problem}"}


def unjudged(figures: Figures, design: ConnectionDesign) -> dict[str, str]:
    for row, part in zip(figures["parts"], design.parts, strict=True):
        if not (row["gasket"] or part.material.strength):
            return {"part_strength": f'{part.material.name} has no strength; give "{part.name}" a material with one'}
    return {}


def too_close(
    figures: Figures, checks: Mapping[str, Check], method: str | None, changes: Mapping[str, float]
) -> dict[str, str]:
    """No check passes by less than its error estimate, or than the beam that stands for the bolt may be out.

    The `changes` are those of each check's inverse factor, from the coarser mesh.
    """
    added = max(1 - bolt["preload"] / max(bolt["force"], bolt["preload"]) for bolt in figures["bolts"])
    on_force = min(_BEAM_ADDED * added, _BEAM_FORCE)
    bent = _BEAM_ADDED * max(_bending_share(bolt) for bolt in figures["bolts"])
    on_stress = {"interaction": on_force + bent} if method == "nasa5020" else {"yield": on_force + bent}
    shares = BEAM_ERRORS | {"proof": on_force} | on_stress
    close = [
        f"{name} ({rounded(check.factor)} ± {rounded(doubt, 2)})"
        for name, check in checks.items()
        if check.ok and isfinite(check.factor)
        for doubt in [_doubt(check.factor, changes.get(name, 0.0), shares.get(name, 0.0))]
        if not meets(check.factor - doubt, check.required)
    ]
    remedy = "give the joint more reserve, or raise fea.fineness"
    return {"accuracy": f"the margin is within the model's error for {', '.join(close)}; {remedy}"} if close else {}


def _bending_share(bolt: Figures) -> float:
    """Of its stress, near enough: the stress area's diameter is about 0.88 of the nominal one."""
    bending = 8 * bolt["moment"] / (0.88 * bolt["diameter"])
    return float(bending / (bending + bolt["force"] or 1))


def _doubt(factor: float, change: float, share: float) -> float:
    """The mesh's error lies in the load, which a factor divides by, so a vast factor cannot fall to nothing.

    >>> round(_doubt(1000, 0.001, 0)), round(_doubt(1.1, 0.01, 0.03), 3)
    (500, 0.045)
    """
    return factor * (factor * change / (1 + factor * change) + share)


def doubts(figures: Figures, units: System) -> Iterator[str]:
    parts = [part for part in figures["parts"] if not part["gasket"]]
    for part in parts:
        if part["yield"] and part["stress"] > part["yield"]:
            yield (
                f"{_stressed(part, units)}, past its yield strength of {show(part['yield'], Dimension.STRESS, units)}. "
                "The model is elastic, so it is no longer true there, and the bolts may be prised more."
            )
    if unknown := [part for part in parts if not part["yield"]]:
        worst = max(unknown, key=lambda part: part["stress"])
        yield f"{_stressed(worst, units)}. Whether it yields is not known: {worst['material']} has no yield strength."
    for face in figures["interfaces"]:
        if abs(face["misfit"]) > _MISFIT:
            fault, size = (
                "gap" if face["misfit"] > 0 else "overlap",
                show(abs(face["misfit"]), Dimension.LENGTH, units, 2),
            )
            first, second = face["parts"]
            yield f'"{first}" and "{second}" are taken to touch, though drawn with {size} of {fault}.'
    if (share := max(bolt["errors"]["force"] / (bolt["force"] or 1) for bolt in figures["bolts"])) > _UNSETTLED:
        yield f"A bolt's force still changes by {share:.1%} from the coarser mesh; raise fea.fineness."
