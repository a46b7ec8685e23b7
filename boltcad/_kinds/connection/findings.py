"""What the model shows beyond the checks, added to a result: its figures, its fields, and its doubts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from boltcad._base.progress import headed
from boltcad._design.connection import ConnectionDesign
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._sheet.records import Cases
from boltcad._sheet.result import Result
from boltcad._sheet.sheet import Loads, Sheet
from boltcad._sheet.solvers import Solvers

from .checks import Calculation, Mesh, calculate
from .figures import (
    OF_INTERFACE,
    Figures,
    Working,
    curves_of,
    displacement_error,
    errors_of,
    load_changes_of,
    of_bolts,
    of_faces,
    of_interfaces,
    of_parts,
    with_errors,
)
from .load import loads
from .paths import scaled
from .remarks import Stressed, cross_check, doubts, overstressed, too_close, unjudged
from .skin import skin_of
from .solved import Solved, Solver

ALL_CASES = 30  # of a longer table, only some have their stresses found


def with_findings(result: Result, solvers: Solvers, others: Sequence[tuple[str, Loads]] = ()) -> Result:
    """A connection's result, with the model's figures and fields under its governing load.

    The parts are also judged under the `others`, which are by default those of its load table.
    """
    joint, design = result.joint, result.design
    assert isinstance(joint, ConnectionJoint) and isinstance(design, ConnectionDesign)
    fine, coarse = (_worked(result, joint, design, loads(joint), solvers, mesh) for mesh in ("fine", "coarse"))
    solve = solvers.workshop.solver(joint, design)
    fields, others = _fields(solve, fine.calculation), others or _other_cases(result)
    parts, states = of_parts(joint, design, fields), _stressed(solve, fine.calculation, fields, None)

    def under(case: str, other: Loads) -> tuple[list[Figures], list[Stressed]]:
        with headed(f"Load case {case}"):
            calculation = _worked(result, joint, design, other, solvers, "fine only").calculation
            found = _fields(solve, calculation)
            rows = [own | {"case": case} for own in of_parts(joint, design, found)]
            return rows, _stressed(solve, calculation, found, case)

    for theirs, stressed in solvers.workshop.each(joint, design, [partial(under, *each) for each in others]):
        states += stressed
        parts = [
            own if own["stress"] > 1.001 * ours["stress"] else ours for ours, own in zip(parts, theirs, strict=True)
        ]
    figures = {
        "bolts": with_errors(of_bolts(design, fine), of_bolts(design, coarse), "force", "shear", "moment"),
        "interfaces": with_errors(
            of_interfaces(fine.calculation), of_interfaces(coarse.calculation), *OF_INTERFACE, "slip_reserve"
        ),
        "parts": parts,
        "curves": curves_of(fine.calculation),
        **of_faces(joint, design, fields[0]),
        "displacement": fields[0].displacement,
        "unknowns": fields[0].unknowns,
        "errors": errors_of(fine.sheet, coarse.sheet) | displacement_error(fields[0]),
    }
    unproven = overstressed(figures, design, states, result.units) | too_close(
        figures, result.checks, result.method, load_changes_of(fine.sheet, coarse.sheet)
    )
    unseen = result.cases and len(others) < result.cases.count
    note = f"The parts' stresses are those of {len(others)} cases: the worst for each check, and the outermost loads."
    return replace(
        result,
        fea={"models": ("basic",), "not_modelled": {}, "connection": figures},
        cross_checks=(cross_check(figures, result.units),),
        warnings=(*result.warnings, *doubts(figures, result.units)),
        assumptions=(*result.assumptions, *[note] * bool(unseen)),
        checks_not_made={**result.checks_not_made, **unjudged(figures, design), **unproven},
        checks_missing=(*result.checks_missing, *unproven),
        _fields={"connection": skin_of(joint, design, fields[0])},
    )


def _worked(
    result: Result, joint: ConnectionJoint, design: ConnectionDesign, case: Loads, solvers: Solvers, mesh: Mesh
) -> Working:
    sheet = Sheet(result.units, joint.require, solvers)
    with np.errstate(divide="ignore", over="ignore"):
        return Working(sheet, calculate(joint, design, case, sheet, mesh))


def _fields(solve: Solver, calculation: Calculation) -> list[Solved]:
    """For each preload, temperature and end of a cycle; that of the most loaded bolt first."""
    loaded = sorted(calculation.response.loaded, key=lambda each: -each.bolts.force[-1].max())
    return [solve(each.loading, steps=0, start=each, coarse=bool(each.coarse)) for each in loaded]


def _stressed(solve: Solver, calculation: Calculation, fields: list[Solved], case: str | None) -> list[Stressed]:
    """Also under the design load, since the checks that are read there rest on elastic parts."""
    share, found = calculation.share, [Stressed(each.stresses, case) for each in fields]
    for each in calculation.response.loaded if share > 1 else ():
        found.append(
            Stressed(solve(scaled(each.loading, share), steps=1, start=each, coarse=False).stresses, case, share)
        )
    return found


def _other_cases(result: Result) -> list[tuple[str, Loads]]:
    """Of a load table, since a part may fare worst where no bolt does."""
    if not (cases := result.cases) or not cases.names:
        return []
    return [
        (cases.names[row], {name: float(column[row]) for name, column in cases.loads.items()})
        for row in (range(cases.count) if cases.count <= ALL_CASES else outermost(cases))
    ]


def outermost(cases: Cases) -> list[int]:
    """The worst row for each check, and those in which a load, or two or all together, go furthest each way."""
    columns = [column / abs(column).max() for column in map(np.asarray, cases.loads.values()) if np.ptp(column)]
    mixes = [one + sign * other for one, other in combinations(columns, 2) for sign in (1, -1)]
    rows = {find(each) for each in (*columns, *mixes) for find in (np.argmin, np.argmax)}
    rows |= {np.argmax(sum(map(np.abs, columns))), *map(np.argmin, cases.factors.values())}
    return sorted(map(int, rows))
