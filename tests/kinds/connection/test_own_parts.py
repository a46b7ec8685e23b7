"""Connections made of CadQuery objects: what is read from them, and what is refused."""

import math

import cadquery as cq
import numpy as np
import pytest
from support import command, warned

import boltcad
from boltcad import ConnectionJoint, InputError
from boltcad._kinds.analysis import size
from boltcad._kinds.connection import load_changes, load_columns, loads
from boltcad._report.pictures.skin import setup_points
from boltcad._sheet.solvers import Solvers
from boltcad.fea._models.workshop import Workshop

HOLES = [(-15, 0), (15, 0)]


def plate(bottom, top, hole=9, points=HOLES, length=60, width=30):
    blank = cq.Workplane().workplane(offset=bottom).rect(length, width).extrude(top - bottom)
    return blank.cut(cq.Workplane().workplane(offset=bottom).pushPoints(points).circle(hole / 2).extrude(top - bottom))


def sleeve(bottom, top, outer=13):
    return cq.Workplane().workplane(offset=bottom).circle(outer / 2).circle(4.5).extrude(top - bottom)


def connection(parts=None, /, **keys):
    given = {
        "step": parts or {"lid": plate(0, 10), "box": plate(-12, 0)},
        "units": "mm",
        "material": "S355",
        "bolt": {"grade": "8.8"},
        "preload": {"force": "10 kN"},
        "contact": {"friction": 0.2},
        "supports": [{"part": "box", "face": "<Z", "rigid": False}],
        "loads": [{"part": "lid", "face": ">Z", "force": [0, 0, "4 kN"]}],
        "fea": {"fineness": 0.6},
    }
    return ConnectionJoint(**given | keys)


def designed(joint):
    """Read and sized, but not solved."""
    return size(joint, loads(joint), Solvers(workshop=Workshop())).design


def test_a_thick_part_has_the_yield_strength_of_thick_plate():
    """EN 10025-2 gives S355 355 MPa up to 16 mm, and 345 from there to 40 mm."""
    parts = designed(connection({"lid": plate(0, 10), "box": plate(-30, 0)})).parts
    assert {part.name: part.material.yield_strength for part in parts} == {"lid": 355, "box": 345}


def test_the_angle_bracket_agrees_with_calculix():
    holes = [(x, y) for x in (40, 95) for y in (-25, 25)]
    drill = cq.Workplane().workplane(offset=-25).pushPoints(holes).circle(6.75).extrude(37)
    angle = cq.Workplane("XZ").polyline([(0, 0), (120, 0), (120, 12), (12, 12), (12, 120), (0, 120)]).close()
    assembly = cq.Assembly().add(angle.extrude(50, both=True).cut(drill), name="bracket")
    assembly.add(cq.Workplane().box(160, 140, 25).translate((60, 0, -12.5)).cut(drill), name="base")
    joint = connection(
        assembly,
        material="steel",
        bolt={"thread": "M12", "grade": "8.8", "thread_length": "full"},
        preload={"force": "15 kN"},
        contact={"friction": 0.3},
        supports=[{"part": "base", "face": "<X"}, {"part": "base", "face": [141, 0, -10]}],
        loads=[{"part": "bracket", "face": ">Z", "force": ["6 kN", 0, "14 kN"]}],
    )
    result = boltcad.check(joint)
    assert result.values["bolt_forces"] == pytest.approx([28289, 28289, 14948, 14948], rel=0.03)
    assert not result.checks["separation"].ok and warned(result, "steel has no yield strength")


def test_sleeves_gain_preload_with_heat_and_a_gasket_carries_what_is_left():
    """Slender sleeves are plain springs, so the gain is the free growth over the sum of the resiliences."""
    parts = {"lid": sleeve(2, 32), "seal": sleeve(0, 2), "box": sleeve(-30, 0)}
    alloy = {"base": "6061-T6", "modulus": "70 GPa", "expansion": 23e-6}
    soft = {"material": {"modulus": "7 GPa", "poisson": 0, "expansion": 23e-6}, "gasket": {"m": 2, "y": "20 MPa"}}
    grade = {"base": "8.8", "modulus": "200 GPa", "expansion": 12e-6}
    joint = connection(
        parts,
        material=alloy,
        parts={"seal": soft},
        bolt={"thread": "M8", "grade": grade, "thread_length": "full"},
        loads=[],
        temperature_change="80 K",
    )
    result, area = boltcad.check(joint), math.pi / 4 * (13**2 - 9**2)
    resilience = (62 + 6) / (200e3 * 36.6) + 60 / (70e3 * area) + 2 / (7e3 * area)
    assert result.values["bolt_force"] - 10e3 == pytest.approx(11e-6 * 80 * 62 / resilience, rel=0.06)
    assert result.checks["gasket_seating"].factor == pytest.approx(10e3 / area / 20, rel=0.02)
    assert "gasket_crushing" in result.checks_not_made


def test_groups_differ_and_a_bonded_part_carries_the_load():
    parts = {
        "lid": plate(0, 10).translate((0, 16, 0)),
        "strap": plate(0, 6, hole=6.6).translate((0, -16, 0)),
        "box": plate(-14, 0).translate((0, 16, 0)).union(plate(-14, 0, hole=5, width=34).translate((0, -16, 0))),
        "lug": cq.Workplane().box(8, 20, 10).translate((0, 16, 15)),
        "label": cq.Workplane().box(5, 5, 1).translate((0, 80, 0)),
    }
    tables = {"Lug": {"bonded": "lid"}, "label": {"leave_out": True}, "strap": {"material": "6061-T6"}}
    joint = connection(parts, parts=tables, loads=[{"part": "lug", "face": ">Z", "force": [0, 0, "4 kN"]}])
    group = next(bolt.group for bolt in designed(joint).bolts if bolt.fastener.tapped)
    result = boltcad.check(
        joint.replace({f"groups.{group}": {"preload": {"force": "5 kN"}, "bolt": {"grade": "10.9"}}})
    )
    kinds = [(each.bolt.thread.designation, each.grade.name, each.tapped) for each in result.design.fasteners]
    assert kinds == [("M6x1", "10.9", True), ("M8x1.25", "8.8", False)] * 2
    assert result.values["bolt_forces"] == pytest.approx([5e3, 10e3] * 2, rel=0.04)
    under_lid = next(face for face in result.fea["connection"]["interfaces"] if set(face["parts"]) == {"lid", "box"})
    assert under_lid["force"] == pytest.approx(sum(result.values["bolt_forces"][1::2]) - 4e3, rel=1e-3)
    assert "stripping" in result.checks


def test_feet_that_are_welded_to_one_part_slip_together():
    feet = {f"foot {x}": plate(0, 8, points=[(0, 0)], length=22).translate((x, 0, 0)) for x in (-15, 15)}
    parts = feet | {"bar": cq.Workplane().box(52, 5, 6).translate((0, 12.5, 11)), "box": plate(-12, 0)}
    load = {"part": "bar", "face": ">Z", "force": ["2 kN", 0, 0], "at": [0, 0, 0]}
    joint = connection(parts, parts={"bar": {"bonded": list(feet)}}, loads=[load])
    assert 0.8 < boltcad.check(joint).checks["slip"].factor / (0.2 * 20 / 2) <= 1  # one foot goes a little sooner
    result = boltcad.check(joint.replace({"loads[1].force": [0, 0, "1 kN"]}))
    assert result.values["hand_bolt_forces"][0] == pytest.approx(10e3 + result.values["joint_constant"] * 500, rel=1e-3)


def test_the_feet_of_an_arch_slide_apart_under_no_shear_at_all():
    """Legs at 45° thrust with about half of the load each, which is twice what friction holds."""
    half = [(60, 0), (60, 5), (38, 5), (4, 39), (0, 39), (0, 35), (35, 0)]
    leg = cq.Workplane("XZ").polyline(half).close().extrude(12, both=True)
    holes = [(-50, 0), (50, 0)]
    arch = leg.union(leg.mirror("YZ")).cut(cq.Workplane().pushPoints(holes).circle(4.5).extrude(5))
    parts = {"lid": arch, "box": plate(-12, 0, points=holes, length=130)}
    load = {"part": "lid", "face": ">Z", "force": [0, 0, "-6 kN"]}
    result = boltcad.check(connection(parts, preload={"force": "4 kN"}, loads=[load], fea={"fineness": 0.4}))
    assert result.checks["slip"].factor < 1


def test_a_gasket_leaks_where_its_lid_bows_between_the_bolts():
    def sealed(thickness):
        holes = [(-45, 0), (45, 0)]
        lid, seal, box = (plate(*z, points=holes, length=110, width=30) for z in ((2, 2 + thickness), (0, 2), (-25, 0)))
        bore = cq.Workplane().box(70, 14, 6)
        gasket = {"material": {"modulus": "1 GPa", "poisson": 0.3}, "gasket": {"m": 2, "y": "1 MPa"}}
        joint = connection(
            {"lid": lid, "seal": seal.cut(bore), "box": box.cut(bore.translate((0, 0, -3)))},
            parts={"seal": gasket},
            loads=[{"part": "lid", "face": "<Z", "pressure": "1 MPa"}],
            fea={"fineness": 0.4},
        )
        result = boltcad.check(joint)
        assert np.ptp(setup_points(result)[0][:, 2]) > 27 + thickness + 20  # drawn apart, to show the loaded face
        return result.checks["gasket_sealing"].factor

    mean = (2 * 10e3 - 70 * 14) / (110 * 30 - 70 * 14 - math.pi * 9**2 / 2)
    assert sealed(4) < 1 < sealed(40) <= mean / 2


def test_an_open_thread_is_the_smallest_that_the_holes_and_the_load_allow():
    joint = connection({"lid": plate(0, 10, 10.5), "box": plate(-12, 0, 10.5)}, preload={"fraction": 0.75})
    joint = joint.replace({"bolt.thread": "auto", "bolt.washers": "both", "bolt.washer": "wide"})
    # M6 has no seat. The preload of M8 and M10 is 15.9 and 25.2 kN, which an outer load must not take off.
    light, heavy = (boltcad.check(joint.replace({"loads[1].force": [0, 0, force]})) for force in ("2 kN", "38 kN"))
    assert (light.design.thread, heavy.design.thread) == ("M8x1.25", "M10x1.5") and light.ok and heavy.ok
    assert boltcad.sized_joint(heavy).bolt.thread == "M10x1.5"


def test_modelled_fasteners_keep_their_size_and_their_faults():
    layers = [{"name": name, "thickness": 10, "material": "S355", "outer_diameter": 70} for name in ("lid", "box")]
    bolt = {"thread": "M6", "grade": "8.8", "count": 2, "circle": 40, "length": 35, "washers": "both"}
    flange = boltcad.check(boltcad.TensionJoint(units="mm", bolt=bolt, layers=layers, load={"force": 100}))
    assembly = boltcad.geometry.build(flange)
    design = designed(connection(assembly, bolt={"thread": "M4", "grade": "8.8"}))
    assert (design.thread, design.length, design.faults) == ("M6x1", 35, ())
    assert design.fasteners[0].head_washer.thickness == flange.design.fastener.head_washer.thickness

    for child in assembly.children:
        if child.name.startswith("nut"):
            child.loc = cq.Location(z=-10) * child.loc
    assert "J1 breaks the rule" in designed(connection(assembly)).faults[0]
    assert not designed(connection(assembly, bolt={"grade": "8.8", "length": "auto"})).faults


def test_a_point_takes_both_halves_of_a_hole_and_a_selector_every_match_if_asked():
    halved = plate(0, 10).val().split(cq.Edge.makeLine((10.5, 0, 0), (10.5, 0, 10))).Solids()[0]
    given = [{"part": "lid", "face": [15, 4, 5]}, {"part": "lid", "face": "|X", "all": True}]
    design = designed(connection({"lid": halved, "box": plate(-12, 0)}, loads=given))
    assert [len(each.faces) for each in design.loaded] == [2, 2]
    assert [each.area for each in design.loaded] == pytest.approx([math.pi * 9 * 10, 2 * 30 * 10])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads[1].face": "|Z"}, ["loads[1].face", '2 faces of "lid"', "all = true"]),
        ({"loads[1].face": "%SPHERE"}, ['no face of "lid"', "point"]),
        ({"loads[1].face": "upper"}, ["not a CadQuery selector"]),
        ({"supports[1].face": [30, 15, -6]}, ["supports[1].face", 'equally near to 2 faces of "box"']),
        ({"loads[1].face": [0, 0, 500]}, ['490 mm from "lid"']),
        ({"loads[1].part": "lidd"}, ["loads[1].part", 'did you mean "lid"']),
        ({"parts.cover.leave_out": True}, ["parts.cover", "lid, box"]),
        ({"parts.lid.bonded": ["boxx"]}, ["bonded", 'did you mean "box"']),
        ({"groups.G7.leave_out": True}, ["groups.g7", "G1"]),
        ({"groups.G1.leave_out": True}, ["every bolted joint is left out"]),
        ({"material": None}, ['[parts."lid"]']),
        ({"bolt.grade": None}, ["bolt.grade", "missing"]),
        ({"bolt.thread": "M10"}, ["9 mm hole", "auto"]),
        ({"bolt.hole": 9}, ["bolt.hole", "taken from the holes"]),
        ({"contact": None, "supports": None}, ["contact.friction", "[[supports]]"]),
        ({"loads[1].moment_min": [0, 0, 0]}, ["needs moment as well"]),
        ({"step": "missing.step"}, ["missing.step"]),
    ],
)
def test_bad_input_names_its_cause(changes, words):
    with pytest.raises(InputError) as refusal:
        designed(connection().replace(changes))
    assert [word for word in words if word not in str(refusal.value)] == []


def test_the_columns_of_a_load_table_write_back_into_the_loads():
    given = [{"part": "lid", "face": ">Z", "force": [1, 2, 3]}, {"part": "lid", "face": "<X", "pressure": 4}]
    joint = connection(loads=given)
    assert {"Fx", "Mz_min", "pressure_2", "Fy_2_min", "temperature_change"} < load_columns(joint).keys()
    changed = joint.replace(load_changes(joint, {"Fx": 5.0, "Fz": 7.0, "Fz_min": -1.0, "My_2": 9.0}))
    assert (changed.loads[0].force, changed.loads[0].force_min) == ((5, 0, 7), (5, 0, -1))
    assert (changed.loads[1].moment, changed.loads[1].pressure) == ((0, 9, 0), None)
    with pytest.raises(InputError, match="export them"):
        joint.to_toml()


def test_the_starter_comes_with_an_assembly(tmp_path):
    assert command("new", "connection", tmp_path / "mine.toml").status == 0
    assert designed(boltcad.load(tmp_path / "mine.toml")).count == 2


def test_a_load_on_a_held_face_is_refused():
    with pytest.raises(InputError, match=r"loads\[1\].face.*held by supports\[1\]"):
        designed(connection(supports=[{"part": "lid", "face": ">Z"}]))


def test_the_relief_of_a_tapped_hole_holds_no_thread():
    box = plate(-12, 0, hole=6.8).cut(cq.Workplane().pushPoints(HOLES).circle(4.5).extrude(-8))
    bolt = designed(connection({"lid": plate(0, 10), "box": box})).bolts[0]
    assert bolt.fastener.engagement(bolt.layers) == pytest.approx(4)
