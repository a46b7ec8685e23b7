"""The connection's model against closed forms, on awkward geometry, and when it must refuse."""

from dataclasses import replace
from math import pi

import cadquery as cq
import numpy as np
import pytest
from connection_shapes import STEEL, area, block, bolt, lap, pulled, ring, sleeves, steel
from pytest import approx
from scipy.spatial.transform import Rotation

from boltcad._base.errors import InputError, StageError
from boltcad._kinds.connection.setup import Body, BoltEnd, FaceLoad, Hold, Loading, Pair, Setup
from boltcad.fea._mesh import solid
from boltcad.fea._models.connection import ConnectionModel, layout, model
from boltcad.fea._solver import friction, interior, newton

SLEEVE = pi / 4 * (16.6**2 - 13**2)


def quick(built, loading, steps=1, **keys):
    return built.solve(loading, steps=steps, fields=False, coarse=False, **keys)


def stacked(upper, lower, **keys):
    upper, lower = steel("upper", upper, poisson=0), steel("lower", lower, poisson=0)
    return Setup([upper, lower], [], [Hold(area(lower, "<Z"))], [area(upper, ">Z")], 0.3, **({"fineness": 0.5} | keys))


@pytest.fixture(scope="module")
def loose_block():
    return ConnectionModel(stacked(block((-20, 20), (-15, 15), (0, 8)), block((-20, 20), (-15, 15), (-15, 0))))


@pytest.fixture(scope="module")
def lapped():
    return ConnectionModel(lap())


def test_an_even_pressure_passes_between_meshes_that_do_not_match(loose_block):
    solved = loose_block.solve(pulled(loose_block.setup, 0, pressure=10))
    assert solved.interfaces[0].closed_area[-1] == approx(1200) and solved.displacement == approx(
        10 * 23 / STEEL, rel=0.01
    )
    for skin in solved.surfaces:
        assert skin.stress == approx(10, rel=0.03) and skin.pressure[skin.points[:, 2] == 0] == approx(10, rel=0.03)


def test_a_block_slips_at_its_friction(loose_block):
    def pushed(share):
        return quick(loose_block, pulled(loose_block.setup, 0, (share * 2400, share * 1800, -10e3), at=(0, 0, 0)))

    assert [pushed(share).interfaces[0].slip_reserve[-1] for share in (0.5, 0.99)] == approx([2, 1 / 0.99], rel=0.002)
    with pytest.raises(StageError, match='nothing holds the part "upper"'):
        pushed(1.01)


def test_a_block_that_is_pulled_off_is_named(loose_block):
    with pytest.raises(StageError, match=r'nothing holds the part "upper".*lifts off'):
        quick(loose_block, pulled(loose_block.setup, 0, (0, 0, 100)))


def test_a_part_that_turns_on_its_one_bolt_is_not_said_to_lack_a_support():
    setup = sleeves(outer=30, height=10)
    with pytest.raises(StageError, match=r'friction no longer holds the part "upper"'):
        quick(ConnectionModel(replace(setup, fineness=0.3)), pulled(setup, 1e3, moment=(0, 0, 50e3)))


def test_a_ring_twists_at_the_torque_of_a_clutch():
    setup = stacked(ring(20, 50, (0, 6)), block((-40, 40), (-40, 40), (-15, 0)), fineness=0.8)
    torque = 2 / 3 * 0.3 * 10e3 * (25**3 - 10**3) / (25**2 - 10**2)
    solved = quick(ConnectionModel(setup), pulled(setup, 0, (0, 0, -10e3), moment=(0, 0, torque / 2)))
    assert solved.interfaces[0].slip_reserve[-1] == approx(2, rel=0.03)


def test_a_layer_of_rubber_is_squeezed_between_rough_flanges(monkeypatch):
    upper, lower = steel("upper", ring(13, 120, (2, 22))), steel("lower", ring(13, 120, (-20, 0)))
    rubber = Body("rubber", ring(80, 118, (0, 2)), 10, 0.49)
    setup = Setup([upper, rubber, lower], [], [Hold(area(lower, "<Z"))], [area(upper, ">Z")], 0.5, fineness=0.5)
    monkeypatch.setattr(interior, "_ITERATIONS", 0)
    solved = quick(ConnectionModel(setup), pulled(setup, 0, (0, 0, -30e3)))
    assert [face.force[-1] for face in solved.interfaces] == approx([30e3, 30e3], rel=1e-3)


def test_a_bonded_pair_takes_tension():
    setup = stacked(
        block((0, 20), (0, 20), (0.03, 20)), block((0, 20), (0, 20), (-10, 0)), pairs=[Pair(("lower", "upper"), True)]
    )
    solved = ConnectionModel(setup).solve(pulled(setup, 0, (0, 0, 4e3)))
    assert solved.interfaces[0].force[-1] == approx(-4e3) and solved.displacement == approx(10 * 30 / STEEL, rel=0.01)


def test_a_joint_that_slips_comes_to_bear_on_its_bolts(lapped):
    solved = quick(lapped, pulled(lapped.setup, 20e3, (24e3, 0, 0), at=(0, 0, 0)), steps=4)
    face, bolts = solved.interfaces[0], solved.bolts
    assert (
        face.slip_reserve[1] == approx(0.2 * 40e3 / 6e3, rel=0.02)
        and face.slip[1] < 0.02
        and not bolts.bearing[1].any()
    )
    assert (
        face.slip_reserve[-1] < 0.5 and face.slip[-1] == approx(13.5 - 12, rel=0.15) and bolts.bearing[-1].min() > 3e3
    )
    assert bolts.shear[-1].sum() == approx(24e3 - 0.2 * face.force[-1], rel=0.01)
    unloaded = quick(lapped, pulled(lapped.setup, 20e3), start=solved)
    assert unloaded.interfaces[0].slip[-1] > 1  # friction keeps it there


def test_both_methods_find_the_same_state(lapped, monkeypatch):
    loading = pulled(lapped.setup, 20e3, (4e3, 500, 3e3))
    guessed = quick(lapped, loading)
    monkeypatch.setattr(friction, "_GUESSES", 0)
    inside = quick(lapped, loading)
    assert (
        inside.states[-1].forces == approx(guessed.states[-1].forces, abs=20e3 * friction.TOLERANCE)
        and inside.states[-1] is not guessed.states[-1]
    )
    monkeypatch.setattr(interior, "_ITERATIONS", 2)
    with pytest.raises(StageError, match="load step 1 of 1: the contacts did not settle"):
        quick(lapped, loading)


@pytest.mark.parametrize(("force", "lagging"), [((3e3, 500, 3e3), False), ((3e3, 0, 0), True), ((24e3, 0, 0), False)])
def test_solving_for_motions_gives_what_solving_for_forces_does(lapped, force, lagging, monkeypatch):
    solved = quick(lapped, pulled(lapped.setup, 20e3, force, at=(0, 0, 0)), steps=4)
    system, (start, state) = lapped._fine.system, solved.states[-2:]
    monkeypatch.setattr(newton, "_WORTH_CLAMPING", range(10**6))
    forms = newton.Form.plain(system), newton.Form.clamping(system, solved.states[0].closed)
    assert forms[1].clamped.any() and state.sliding.any()
    drag = np.linalg.norm(state.forces[:, 1:], axis=1, keepdims=True) + 1e-30
    guess = newton.Guess(state.closed, state.sliding, state.forces[:, 1:] / drag, 1 / system.stiffness, lagging)
    unloaded = system.gaps(None, start.motions, state.demand) - start.gaps * [0, 1, 1]
    plain, clamped = (form.solve(system, guess, state.demand, unloaded)[0] for form in forms)
    assert clamped == approx(plain, abs=1e-4 * abs(plain).max())


@pytest.mark.parametrize("gap", [0.04, -0.05, 0.5])
def test_gaps_and_overlaps_leave_the_answer_alone(lapped, gap):
    loading = pulled(lapped.setup, 10e3, (0, 0, 4e3))
    solved, flush = quick(ConnectionModel(lap(gap)), loading), quick(lapped, loading)
    assert solved.bolts.force == approx(flush.bolts.force, rel=0.02)
    assert solved.interfaces[0].misfit == approx(gap if gap < 0.1 else 0)


def test_a_connection_may_lie_anywhere(lapped):
    turn, shift = Rotation.from_rotvec(np.radians(50) * np.array([1, 2, 2]) / 3), np.array([900, -300, 2000])
    setup = lap()
    bodies = [
        replace(b, solid=b.solid.rotate((0, 0, 0), (1, 2, 2), 50).translate(cq.Vector(*shift))) for b in setup.bodies
    ]
    moved = lambda end: replace(end, point=tuple(turn.apply(end.point) + shift))  # noqa: E731
    bolts = [replace(each, head=moved(each.head), end=moved(each.end)) for each in setup.bolts]
    solved = quick(
        ConnectionModel(replace(setup, bodies=bodies, bolts=bolts)), pulled(setup, 10e3, turn.apply([1e3, 0, 4e3]))
    )
    assert solved.bolts.force == approx(quick(lapped, pulled(setup, 10e3, (1e3, 0, 4e3))).bolts.force, rel=0.02)


def test_warm_sleeves_on_a_soft_layer_follow_the_theory_of_springs():
    setup = sleeves(modulus=70e3, expansion=23e-6)
    steel_bolt = replace(setup.bolts[0], expansion=12e-6, friction=0)
    setup = replace(setup, bolts=[steel_bolt], pairs=[Pair(("upper", "lower"), stiffness=2000)])
    bolt_give, sleeve_give = 1 / steel_bolt.stiffness, 60 / (70e3 * SLEEVE) + 1 / (2000 * SLEEVE)
    forces = quick(ConnectionModel(setup), pulled(setup, 10e3, (0, 0, 5e3), temperature=80)).bolts.force[:, 0]
    assert forces[0] - 10e3 == approx(11e-6 * 80 * 60 / (bolt_give + sleeve_give), rel=0.01)
    assert forces[1] - forces[0] == approx(5e3 * sleeve_give / (bolt_give + sleeve_give), rel=0.01)


def test_a_drawn_gasket_is_a_spring_too():
    setup = sleeves(poisson=0)
    upper, lower = replace(setup.bodies[0], solid=ring(13, 16.6, (2, 30))), setup.bodies[1]
    setup = replace(setup, bodies=[upper, Body("gasket", ring(13, 16.6, (0, 2)), 500, 0), lower])
    solved = quick(ConnectionModel(setup), pulled(setup, 2e3, (0, 0, 1e3)))
    give = 58 / (STEEL * SLEEVE) + 2 / (500 * SLEEVE)
    assert solved.bolts.force[-1, 0] - 2e3 == approx(1e3 * give / (give + 1 / setup.bolts[0].stiffness), rel=0.005)
    assert [each.bolts for each in solved.interfaces] == [(0,), (0,)]


def test_a_countersunk_screw_in_a_tapped_hole_carries_the_load_once_the_joint_is_open():
    sunk = block((-20, 20), (-20, 20), (0, 12), [(0, 0)]).cut(cq.Solid.makeCone(6, 12, 6, (0, 0, 6))).Solids()[0]
    upper, lower = steel("upper", sunk), steel("lower", block((-20, 20), (-20, 20), (-25, 0), [(0, 0)], 10.2))
    ends = {
        "head": BoltEnd("cone", "upper", (0, 0, 12), 24, 5.25),
        "end": BoltEnd("thread", "lower", (0, 0, 0), depth=15),
    }
    screw = replace(bolt((0, 0), (upper, 12), (lower, 0)), **ends)
    setup = Setup([upper, lower], [screw], [Hold(area(lower, "<Z"))], [area(upper, "|X or |Y")], 0.2, fineness=0.6)
    solved = quick(ConnectionModel(setup), pulled(setup, 10e3, (0, 0, 30e3)), steps=4)
    assert solved.bolts.seat_areas[0] == approx([pi * (12**2 - 6.75**2) * 2**0.5, pi * 10.2 * 15], rel=0.02)
    assert (
        solved.bolts.force[[0, -1], 0] == approx([10e3, 30e3], rel=1e-4) and solved.interfaces[0].closed_area[-1] == 0
    )


def test_pressure_acts_only_where_a_face_is_bare():
    setup = stacked(
        block((-30, 30), (-30, 30), (0, 10)), ring(40, 90, (-10, 0)), pairs=[Pair(("upper", "lower"), True)]
    )
    setup = replace(setup, loaded=[area(setup.bodies[0], "<Z")], fineness=0.8)
    assert quick(ConnectionModel(setup), pulled(setup, 0, pressure=2)).applied[0, 2] == approx(
        2 * pi * 20**2, rel=0.005
    )


def test_only_the_sharp_inner_corner_of_a_step_is_singular():
    def peak(shape):
        step = steel("step", shape.Solids()[0])
        setup = Setup([step], [], [Hold(area(step, "<X"), rigid=False)], [area(step, ">X")], 0, fineness=1.8)
        return ConnectionModel(setup).solve(pulled(setup, 0, (0, 0, 100)), steps=1).stresses[0]

    sharp = block((0, 30), (0, 10), (-15, 15)).fuse(block((30, 80), (0, 10), (-4, 4))).clean()
    corners = cq.Workplane(obj=sharp).edges("|Y").edges(cq.selectors.BoxSelector((29, -1, -5), (31, 11, 5)))
    assert peak(sharp).singular == "a sharp inner corner"
    rounded, beam = peak(corners.fillet(8).val()), 100 * 42 / (10 * 8**2 / 6)
    assert rounded.singular is None and beam < rounded.regular == rounded.peak < 1.3 * beam


def test_a_part_on_which_gmsh_never_ends_is_named(monkeypatch):
    monkeypatch.setattr(solid, "_SECONDS", 0)
    monkeypatch.setattr(solid, "_ATTEMPTS", solid._ATTEMPTS[:1])
    with pytest.raises(StageError, match=r'the part "upper" will not mesh \(gmsh had not finished'):
        ConnectionModel(replace(sleeves(), fineness=20))


def test_an_interrupted_solve_loses_nothing():
    told, stop = [], []

    def progress(doing):
        told.append(doing)
        if doing in stop:
            raise KeyboardInterrupt

    built, loading = ConnectionModel(sleeves(), progress), Loading((10e3,), (FaceLoad((0, 0, 30e3)),))
    stop.append("load step 2 of 4")
    with pytest.raises(KeyboardInterrupt):
        built.solve(loading)
    stop.clear()
    assert built.solve(loading).bolts.force[-1] == approx([30e3], rel=1e-4)
    assert {'meshing "upper"', 'condensing "lower"', "tightening", "load step 4 of 4"} <= set(told)


def changed_bolt(setup, **keys):
    return replace(setup, bolts=[replace(setup.bolts[0], head=replace(setup.bolts[0].head, **keys))])


STRAY = steel("stray", block((50, 60), (0, 10), (0, 10)))
OPEN_BOX = steel("stray", cq.Solid.makeSolid(cq.Shell.makeShell(STRAY.solid.Faces()[:5])))


@pytest.mark.parametrize(
    ("change", "error", "says"),
    [
        (
            lambda s: replace(s, bodies=[*s.bodies, STRAY]),
            InputError,
            'nothing holds the part "stray".*give it a support',
        ),
        (lambda s: replace(s, holds=[]), InputError, r'nothing holds the part "upper" \(nor 1 more\)'),
        (lambda s: replace(s, bodies=[*s.bodies, OPEN_BOX]), StageError, 'the part "stray" will not mesh.*repair it'),
        (lambda s: changed_bolt(s, point=(0, 0, 36)), InputError, 'finds no flat seat in the part "upper"'),
        (lambda s: changed_bolt(s, kind="cone", depth=5), InputError, "finds no countersink"),
        (lambda s: lap(gap=3), InputError, 'clamps nothing: "upper" and "lower" do not touch'),
        (
            lambda s: replace(s, bodies=[*s.bodies, STRAY], pairs=[Pair(("stray", "upper"), True)]),
            InputError,
            "are to be bonded",
        ),
        (lambda s: replace(s, fineness=200), StageError, 'the part "upper" is too intricate.*lower the fineness'),
    ],
)
def test_what_cannot_be_modelled_is_named(change, error, says):
    with pytest.raises(error, match=says):
        ConnectionModel(change(sleeves()))


@pytest.mark.parametrize(("module", "limit"), [(model, "MAX_UNKNOWNS"), (layout, "MAX_PORTS")])
def test_a_model_past_a_limit_names_its_largest_part(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 50)
    with pytest.raises(StageError, match=r'(?=.*limit of 50).*the part "(upper|lower)".*lower the fineness'):
        ConnectionModel(sleeves())
