"""A model that is wrong, or a solve that does not converge, is an error and never a result."""

from dataclasses import replace

import numpy as np
import pytest
from fea_shapes import STEEL, lug_on_bolt, lug_on_pin, rectangle, thick_cylinder

from boltcad._base.errors import StageError
from boltcad.fea._mesh.mesher import mesh_parts
from boltcad.fea._solver import (
    MAX_UNKNOWNS,
    Contact,
    Force,
    Material,
    Model,
    Pressure,
    Support,
    at,
    equations,
    equilibrium,
    multigrid,
    radial,
    solve,
)


@pytest.fixture(scope="module")
def lug():
    return lug_on_pin(2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"contacts": []}, "moves freely"),
        ({"loads": [Force("end", (0, 1000))]}, "moves freely"),  # it turns on its pin
        ({"loads": [Pressure("end", float("nan"))]}, "not finite"),
        ({"loads": [Pressure("ends", 1)]}, 'no boundary "ends"; did you mean "end"'),
        ({"supports": [Support("end", "z")]}, 'cannot act along "z" in 2D'),
        ({"supports": [Support("end", "x"), Support("end", "x", (1, 0))]}, "contradicts another"),
        ({"materials": {}}, 'no material for the region "eye"'),
        ({"materials": {"eye": Material(1e5, 0.5)}}, 'the region "eye" cannot be'),
        ({"kind": "solid"}, "cannot have a 2D mesh"),
        ({"kind": "axisymmetric"}, "must lie at x ≥ 0"),
        ({"contacts": [Contact("hole", normal=radial((0, 0)))]}, "does not point out"),
        ({"contacts": [Contact("hole"), Contact("hole")]}, "a boundary of its own"),
    ],
)
def test_a_wrong_model_is_named(lug, changes, message):
    with pytest.raises(StageError, match=message):
        solve(replace(lug, **changes))


def test_a_loose_solid_is_named():
    with pytest.raises(StageError, match="moves freely"):
        solve(replace(lug_on_bolt(4), contacts=[]))


@pytest.mark.parametrize(("boundary", "message"), [("joint", "is bonded to 'b'"), ("far", "does not lie against 'b'")])
def test_a_contact_needs_a_separate_body_against_it(boundary, message):
    mesh = mesh_parts({"a": rectangle(0, 2, 0, 2), "b": rectangle(2, 4, 0, 2)}, 1)
    mesh = mesh.with_boundary("joint", of="a", touching="b").with_boundary("far", at(x=0))
    with pytest.raises(StageError, match=message):
        solve(Model(mesh, "plane_stress", {"a": STEEL, "b": STEEL}, contacts=[Contact(boundary, "b")]))


def test_places_outside_the_mesh_are_refused(lug):
    solution = solve(lug)
    with pytest.raises(StageError, match=r"\[1.0, 1.0\] lies outside"):
        solution.stress_at([(-20, 0), (1, 1)])
    with pytest.raises(StageError, match="misses the mesh"):
        solution.section_force((100, 0), (100, 1))
    with pytest.raises(StageError, match='no face of the mesh lies on the boundary "top"'):
        lug.mesh.with_boundary("top", at(y=99))


def test_an_inverted_element_is_refused(lug):
    points, cell = lug.mesh.points.copy(), lug.mesh.cells[0]
    points[cell[3]] = points[cell[2]]
    with pytest.raises(StageError, match="inverted"):
        solve(replace(lug, mesh=replace(lug.mesh, points=points)))


def test_a_mesh_past_the_limit_is_refused_before_assembly(lug, monkeypatch):
    monkeypatch.setitem(MAX_UNKNOWNS, 2, lug.mesh.unknowns - 1)
    monkeypatch.delattr(equations, "Stiffness")
    with pytest.raises(StageError, match="past the limit"):
        solve(lug)


def test_contacts_that_do_not_settle_are_an_error(lug, monkeypatch):
    monkeypatch.setattr(equilibrium, "MAX_STEPS", 2)
    with pytest.raises(StageError, match="did not settle in 2 steps"):
        solve(lug)


def test_an_iteration_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(multigrid, "MAX_ITERATIONS", 3)
    with pytest.raises(StageError, match="did not converge in 3 iterations"):
        solve(thick_cylinder("solid", 3))


def test_the_cautious_steps_that_break_a_cycle_reach_the_same_rest(lug, monkeypatch):
    quick = solve(lug).contacts["hole"].forces
    monkeypatch.setattr(equilibrium, "_FULL_STEPS", 0)
    assert np.allclose(solve(lug).contacts["hole"].forces, quick, atol=1e-5 * quick.max())
