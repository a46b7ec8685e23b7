"""The connection's model beside other solvers. The meshes are coarser than the default, to be quick."""

import subprocess
from dataclasses import replace

import meshio
import numpy as np
import pytest
from calculix import bolt_forces, needs_calculix
from connection_shapes import angle_bracket, area, bolt, pulled, ring, sleeves, steel, t_stub, tee_pair
from pytest import approx

import boltcad
from boltcad._kinds.connection.setup import Hold, Setup
from boltcad.fea import verify
from boltcad.fea._models.connection import ConnectionModel


@pytest.fixture(scope="module")
def tees():
    setup, loading = tee_pair()
    model = ConnectionModel(replace(setup, fineness=0.6))
    return model, model.solve(loading)


# The figures of the tees and the bracket are CalculiX's, on 20-node bricks with solid bolts stuck to their seats.
def test_two_tees_prise_on_their_bolts(tees):
    _, solved = tees
    assert approx(np.tile([68, 68.2, 70.7, 78.7, 91.8], (2, 1)) * 1e3, rel=0.025) == solved.bolts.force.T
    assert solved.bolts.moment[-1] == approx([35e3, 35e3], rel=0.1)
    assert solved.interfaces[0].force[-1] == approx(solved.bolts.force[-1].sum() - 100e3, rel=1e-4)
    assert solved.bolts.near[0] == approx([34e3, 34e3], rel=0.01) and solved.bolts.near[-1].max() < 10e3
    assert 0 < abs(solved.bolts.force - solved.coarse.bolts.force)[-1].max() < 0.02 * 91.8e3


def test_an_angle_loads_the_bolts_by_its_upright():
    setup, loading = angle_bracket()
    setup = replace(setup, bolts=[replace(each, friction=1.5) for each in setup.bolts])
    solved = ConnectionModel(replace(setup, fineness=0.5)).solve(loading, coarse=False)
    assert solved.bolts.force[:, 0] == approx(np.array([15, 15.5, 18.6, 23.2, 28.3]) * 1e3, rel=0.025)
    assert solved.bolts.moment[-1, 0] == approx(28e3, rel=0.12)
    assert solved.bolts.force[-1, 2:] == approx([14_948] * 2, rel=0.01)
    upright = solved.surfaces[0]
    face = (upright.points[:, 0] == 0) & (abs(upright.points[:, 2] - 70) < 15)
    beam = 6e3 * (120 - upright.points[face, 2]) / (100 * 12**2 / 6) + 14e3 / (100 * 12)
    assert np.mean(upright.stress[face] / beam) == approx(1, abs=0.05)
    wrench = [6e3, 0, 14e3, 0, 6e3 * 120 - 14e3 * 6, 0]
    assert solved.applied[0] == approx(wrench, abs=0.01) and -solved.reactions.sum(axis=0) == approx(wrench, abs=1)
    assert solved.interfaces[0].carried[-1] == approx(wrench, abs=10)
    assert solved.interfaces[0].carried[0] == approx(np.zeros(6), abs=10)


def test_the_t_stub_with_and_without_preload():
    setup, loading = t_stub()
    model = ConnectionModel(replace(setup, fineness=0.6))
    forces = model.solve(loading, fields=False, coarse=False).bolts.force.mean(axis=1)
    assert forces[1:] == approx(np.array([61.25, 64.85, 74.39, 87.80]) * 1e3, rel=0.02)
    slack = model.solve(replace(loading, preloads=(0,) * 4), steps=1, fields=False, coarse=False)
    assert slack.bolts.force[-1].mean() / 40e3 == approx(1.63, rel=0.03)


def test_the_tees_bear_on_their_tips_and_their_peaks_are_named(tees):
    _, solved = tees
    skin, stress = solved.surfaces[0], solved.stresses[0]
    assert stress.singular in ("a sharp inner corner", "where a bolt bears") and stress.regular < stress.peak
    tips = (abs(skin.points[:, 0]) > 80) & (skin.points[:, 2] == 0)
    assert skin.pressure[tips].max() > 20 and not skin.pressure[abs(skin.points[:, 0]) < 30].any()


def test_the_file_for_paraview_holds_the_answer(tees, tmp_path):
    model, solved = tees
    model.write_vtu(solved.loading, tmp_path / "tees.vtu")
    grid = meshio.read(tmp_path / "tees.vtu")
    assert [(block.type, len(block)) for block in grid.cells] == [("tetra10", model.elements), ("line", 2)]
    assert np.linalg.norm(grid.point_data["displacement"], axis=1).max() == approx(solved.displacement)
    assert grid.cell_data["bolt_force"][1] == approx(solved.bolts.force[-1])


def test_two_discs_on_one_bolt_agree_with_the_axisymmetric_assembly():
    layers = [{"material": "steel", "thickness": 20, "outer_diameter": 40}] * 2
    keys = {
        "bolt": {"thread": "M12", "grade": "8.8"},
        "load": {"force": 15e3},
        "fea": {"load_plane": 0.5, "load_radius": 20},
    }
    result = verify(boltcad.check(boltcad.TensionJoint(units="mm", layers=layers, **keys)), models=["assembly"])
    found = result.fea["assembly"]
    upper, lower = steel("upper", ring(13.5, 40, (0, 20))), steel("lower", ring(13.5, 40, (-20, 0)))
    rims = [replace(area(each, "%CYLINDER"), faces=area(each, "%CYLINDER").faces[:1]) for each in (upper, lower)]
    assert upper.solid.Faces()[rims[0].faces[0]].BoundingBox().xlen == approx(40)
    bolts = [bolt((0, 0), (upper, 20), (lower, -20), stiffness=found["bolt_stiffness"], friction=0)]
    setup = Setup([upper, lower], bolts, [Hold(rims[1], rigid=False)], rims[:1], 0, fineness=0.7)
    model = ConnectionModel(setup)
    for load, force in list(zip(found["load"], found["bolt_force"], strict=True))[::3]:
        solved = model.solve(pulled(setup, found["preload"], (0, 0, load)), steps=1, fields=False, coarse=False)
        assert solved.bolts.force[-1, 0] == approx(force, rel=0.015)


@needs_calculix
def test_calculix_finds_the_same_on_the_deck(tmp_path):
    setup = sleeves(outer=20, height=20, expansion=23e-6)
    setup = replace(setup, bolts=[replace(setup.bolts[0], expansion=12e-6)], fineness=0.4)
    loading, model = pulled(setup, 10e3, (100, 0, 12e3), temperature=30, at=(2, 0, 20)), ConnectionModel(setup)
    model.write_inp(loading, tmp_path / "job.inp")
    subprocess.run(["ccx", "job"], cwd=tmp_path, capture_output=True, timeout=900, check=True)
    theirs, ours = bolt_forces(tmp_path / "job.dat"), model.solve(loading, fields=False).bolts.force
    assert theirs[0] == approx([10e3], rel=1e-3) and ours[-1] > 1.1 * ours[0] > 1.2 * 10e3
    assert theirs[[1, -1]] == approx(ours[[0, -1]], rel=0.03)
