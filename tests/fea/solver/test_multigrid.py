from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
from fea_shapes import lug_on_bolt, thick_cylinder
from scipy import sparse
from scipy.spatial import KDTree

from boltcad.fea._mesh.mesher import mesh_parts
from boltcad.fea._solver import (
    Force,
    Material,
    Model,
    Pressure,
    Support,
    at,
    cholesky,
    cores,
    equations,
    multigrid,
    solve,
)
from boltcad.fea._solver.cholesky import Dissection
from boltcad.fea._solver.linear import Direct
from boltcad.fea._solver.stiffness import Stiffness


def solve_directly(monkeypatch):
    monkeypatch.setattr(equations, "Multigrid", lambda _mesh, stiffness, *rest: Direct(stiffness.matrix(), *rest))


@pytest.mark.parametrize(("count", "reach"), [(1, 1), (40, 0.4), (900, 0.15), (900, 0.05), (120, 2)])
def test_nested_dissection_solves_any_graph(count, reach):
    """From one node to a dense graph, and one that falls into many pieces."""
    random = np.random.default_rng(count)
    points = random.random((count, 3))
    graph = sparse.csr_array(KDTree(points).sparse_distance_matrix(KDTree(points), reach).tocsr() > 0, dtype=float)
    block = random.random((3, 3))
    matrix = sparse.kron(sparse.diags_array(graph.sum(axis=1) + 1) - graph, block @ block.T + np.eye(3), "csr")
    wanted = random.standard_normal(3 * count)
    assert Dissection(graph, points).factorise(matrix)(matrix @ wanted) == pytest.approx(wanted, abs=1e-4)


@pytest.mark.parametrize("size", [3, 0.9])
def test_the_iterations_do_not_grow_with_the_mesh(size, monkeypatch):
    monkeypatch.setattr(multigrid, "MAX_ITERATIONS", 22)
    assert solve(thick_cylinder("solid", size)).steps == 1


def test_the_product_of_straight_and_curved_elements_is_that_of_their_matrix():
    model = thick_cylinder("solid", 3)
    assert 0 < model.mesh.curved.mean() < 1
    stiffness, moved = Stiffness.of(model), np.random.default_rng(0).standard_normal(model.mesh.unknowns)
    matrix = stiffness.matrix()
    assert abs(stiffness @ moved - matrix @ moved).max() < 1e-13 * abs(matrix @ moved).max()
    assert np.einsum("nii->ni", stiffness.own_blocks).ravel() == pytest.approx(matrix.diagonal())


def test_a_body_may_be_held_by_the_middles_of_edges_alone(monkeypatch):
    mesh = mesh_parts({"bar": cq.Solid.makeBox(40, 10, 10)}, 4).with_boundary("tip", at(x=40))
    middles = np.setdiff1d(np.flatnonzero(mesh.points[:, 0] < 1e-6), mesh.cells[:, :4])
    mesh = replace(mesh, node_sets={"root": middles})
    model = Model(mesh, "solid", {"bar": Material(200e3, 0.3)}, [Support("root", "xyz")], [Force("tip", (0, 100, 0))])
    monkeypatch.setattr(multigrid, "MAX_ITERATIONS", 40)
    assert solve(model).reaction("root") == pytest.approx([0, -100, 0], abs=1e-4)


def test_a_sheet_of_very_flat_elements_solves(monkeypatch):
    mesh = mesh_parts({"sheet": cq.Solid.makeBox(100, 100, 0.5)}, 10)
    mesh = mesh.with_boundary("wall", at(x=0)).with_boundary("top", at(z=0.5))
    model = Model(mesh, "solid", {"sheet": Material(2e5, 0)}, [Support("wall", "xyz")], [Pressure("top", 1e-3)])
    iterated = solve(model)
    solve_directly(monkeypatch)
    assert iterated.displacement == pytest.approx(solve(model).displacement, abs=1e-3)  # of about 6 mm


def test_multigrid_and_a_direct_solve_agree_in_contact(monkeypatch):
    model = lug_on_bolt(3, gap=0.05)
    iterated = solve(model)
    solve_directly(monkeypatch)
    direct = solve(model)
    assert iterated.displacement == pytest.approx(direct.displacement, abs=1e-7)
    assert iterated.contacts["hole"].forces == pytest.approx(direct.contacts["hole"].forces, abs=0.01)


def test_two_cores_give_the_answer_of_one_to_the_last_bit(monkeypatch):
    mesh = (
        mesh_parts({"bar": cq.Solid.makeBox(40, 10, 10)}, 4)
        .with_boundary("root", at(x=0))
        .with_boundary("tip", at(x=40))
    )
    model = Model(mesh, "solid", {"bar": Material(200e3, 0.3)}, [Support("root", "xyz")], [Force("tip", (0, 100, 0))])
    alone = solve(model).displacement
    monkeypatch.setattr(cores, "WORTH_SHARING", 0)
    monkeypatch.setattr(cholesky, "_WORTH_SHARING", 1)
    assert np.array_equal(solve(model).displacement, alone)


def test_the_flexibility_of_ports_is_that_of_the_dense_inverse():
    mesh = mesh_parts({"bar": cq.Solid.makeBox(30, 10, 10)}, 5)
    stiffness = Stiffness.of(Model(mesh, "solid", {"bar": Material(1, 0.3)})).matrix()
    graph = sparse.csr_array((np.ones(len(stiffness.indices), bool), stiffness.indices, stiffness.indptr))
    matrix = stiffness.tocsr() + 0.01 * sparse.eye_array(mesh.unknowns)
    ports = sparse.csr_array(sparse.random(12, mesh.unknowns, 0.004, random_state=1))
    factors = Dissection(graph, mesh.points, mesh.cells).factorise(matrix, np.float64)
    assert len(factors.fronts) > 5
    assert factors.flexibility(ports) == pytest.approx(ports @ np.linalg.solve(matrix.toarray(), ports.T.toarray()))
