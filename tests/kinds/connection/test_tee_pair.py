"""The tee pair of the examples. All these share one mesh, which a change of load, preload or method keeps."""

import functools
import json
import pickle

import meshio
import numpy as np
import pytest
from support import EXAMPLES, checked, command, example, warned

import boltcad
from boltcad._base.progress import listening
from boltcad._kinds.connection import checks
from boltcad.fea._models import workshop

STATIC = {"loads[1].force_min": None}
STRESS_AREA = 156.67  # of M16


@functools.cache
def tee():
    return checked("tee-pair")


def pulled(force, **changes):
    return boltcad.check(example("tee-pair", **changes).replace(STATIC | {"loads[1].force": force}))


def test_the_bolts_are_prised_as_calculix_finds():
    """CalculiX, on 20-node hexahedra with solid bolts, gives these at each quarter of the load."""
    curve = tee().fea["connection"]["curves"][0]
    assert curve["shares"][:5] == (0, 0.25, 0.5, 0.75, 1)
    assert curve["forces"][0][:5] == pytest.approx([68e3, 68.2e3, 70.7e3, 78.7e3, 91.8e3], rel=0.025)
    assert tee().values["bolt_moments"] == pytest.approx([34.6e3] * 2, rel=0.1)
    assert tee().values["bolt_positions"] == ((-55, 0, 0), (55, 0, 0))


def test_the_hand_value_is_that_of_the_same_joint_with_rigid_layers():
    layers = [{"thickness": "18 mm", "material": "steel"}] * 2
    bolt = {"thread": "M16", "grade": "8.8", "thread_length": "full", "count": 2}
    joint = boltcad.TensionJoint(bolt=bolt, layers=layers, preload={"force": "68 kN"}, load={"force": "100 kN"})
    rigid = boltcad.check(joint)
    assert rigid.ok and not tee().ok
    assert tee().values["hand_bolt_forces"] == pytest.approx([rigid.values["bolt_force"]] * 2, rel=1e-3)


def test_the_checks_take_the_solved_force_once_and_with_its_bending():
    values, checks = tee().values, tee().checks
    bending = values["bolt_moments"][0] / (np.pi * 14.124**3 / 32)
    assert checks["proof"].factor == pytest.approx(580 * STRESS_AREA / values["bolt_force"], rel=1e-3)
    assert checks["yield"].factor == pytest.approx(640 / (values["bolt_force"] / STRESS_AREA + bending), rel=5e-3)
    swing = (91.8e3 - 68e3) / STRESS_AREA + 34.6e3 / 276.6  # from CalculiX's figures
    assert values["alternating_stress"] == pytest.approx(swing / 2, rel=0.08)


def test_the_supports_carry_the_load_and_every_figure_has_its_error():
    found = tee().fea["connection"]
    assert found["supports"][0]["force"] == pytest.approx((0, 0, -100e3), abs=1)
    (face,) = found["interfaces"]
    assert face["force"] == pytest.approx(sum(tee().values["bolt_forces"]) - 100e3, rel=1e-3)
    assert face["closed_area"] < 0.2 * face["area"] and face["slip_reserve"] is None
    assert 0 < found["bolts"][0]["errors"]["force"] < 0.02 * 91.8e3
    assert 0 < found["errors"]["checks"]["yield"] < 0.03 and face["errors"]["closed_area"] > 0
    assert all(part["singular"] and part["stress"] < part["peak"] for part in found["parts"])


def test_a_force_just_under_proof_is_not_taken_on_trust():
    """CalculiX puts this bolt 1 % past its proof load."""
    result = pulled([0, 0, "100 kN"], require={"yield": 0.5, "separation": 0.5})
    assert not result.ok
    assert not result.checks["proof"].ok or "proof" in result.checks_not_made["accuracy"]


def test_a_multiple_of_the_load_is_where_the_limit_is_reached():
    light = pulled([0, 0, "40 kN"])
    there = pulled([0, 0, f"{40 * light.checks['overload'].factor} kN"])
    assert 0.97 < there.values["bolt_force"] / there.values["proof_load"] <= 1.002


def test_the_faces_part_at_one_load_from_wherever_it_is_sought():
    opening = [force * pulled([0, 0, f"{force} kN"]).checks["separation"].factor for force in (40, 88, 170)]
    assert max(opening) < 1.03 * min(opening)


def test_two_cores_give_a_table_the_factors_of_one(monkeypatch):
    def factors(worth):
        monkeypatch.setattr(workshop, "_WORTH_SHARING", worth)
        cases = boltcad.check(example("tee-pair").replace(STATIC), loads={"Fz [kN]": [20, 70, 45]}).cases
        return {name: column.tolist() for name, column in cases.factors.items()}

    assert factors(1) == factors(10**9)


def test_nasa_solves_its_design_loads_at_both_ends_of_the_preload():
    result = pulled([0, 0, "30 kN"], method="nasa5020", preload__force="50 kN")
    values, curves = result.values, result.fea["connection"]["curves"]
    assert [curve["preloads"][0] for curve in curves] == [values["service_preload_max"], values["service_preload_min"]]
    assert all(np.isclose(curve["shares"], 1.4 * 1.15).any() for curve in curves)
    # The factor times the design load is the load that breaks the bolt, so neither factor is in it twice.
    breaking = result.checks["ultimate"].factor * 1.4 * 1.15 * 30
    there = pulled([0, 0, f"{breaking} kN"], preload__force=f"{values['service_preload_max']} N")
    assert 0.96 < there.values["bolt_force"] / (800 * STRESS_AREA) <= 1.005


def test_vdi_opens_at_the_least_preload_and_yields_at_the_greatest():
    result = pulled([0, 0, "40 kN"], method="vdi2230")
    ends = (result.values[f"service_preload_{end}"] for end in ("min", "max"))
    loose, tight = (pulled([0, 0, "40 kN"], preload__force=f"{preload} N") for preload in ends)
    assert result.checks["separation"].factor == pytest.approx(loose.checks["separation"].factor, rel=0.1)
    assert result.checks["separation"].factor < 0.6 * tight.checks["separation"].factor
    assert result.values["bolt_force"] == pytest.approx(tight.values["bolt_force"])
    assert result.checks["yield"].factor < tight.checks["yield"].factor  # by the torsion


def test_it_slips_at_friction_times_the_clamp_load():
    across = {"loads[1].at": ["0 mm"] * 3, "loads[1].force": ["10 kN", 0, 0]}
    sheared = example("tee-pair").replace(across | STATIC)
    assert boltcad.check(sheared).checks["slip"].factor == pytest.approx(0.2 * 2 * 68 / 10, rel=0.02)


def test_a_part_that_yields_is_named_and_one_far_past_that_is_not_proven():
    """A force across the web bends it as a cantilever of 80 by 12 mm, up to 156 mm long."""
    result = pulled(["6.5 kN", 0, 0])
    assert warned(result, '"lower tee" reaches', "past its yield strength") and result.ok
    assert result.fea["connection"]["parts"][1]["stress"] == pytest.approx(6500 * 146 / (80 * 12**2 / 6), rel=0.08)
    result = pulled(["12 kN", 0, 0])
    assert all(check.ok for check in result.checks.values()) and not result.ok
    assert "lower tee" in result.checks_not_made["part_strength"]


def test_a_required_factor_in_fatigue_is_a_multiple_of_the_load():
    """Half the load has a wide margin on its own swing, but the bolts do not last at twice that."""
    half = example("tee-pair").replace({"loads[1].force": [0, 0, "50 kN"], "require": {"fatigue": 2}})
    result = boltcad.check(half)
    assert result.values["fatigue_goodman"] > 2 and not tee().checks["fatigue"].ok
    assert 1 < result.checks["fatigue"].factor < 2


def test_the_other_end_of_a_cycle_is_checked_as_a_load_too():
    cycle = {"loads[1].force": [0, 0, "-10 kN"], "loads[1].force_min": [0, 0, "100 kN"]}
    result = boltcad.check(example("tee-pair").replace(cycle))
    assert result.values["bolt_force"] == pytest.approx(tee().values["bolt_force"], rel=1e-3)


def test_a_load_table_gives_each_case_as_on_its_own():
    result = boltcad.check(example("tee-pair").replace(STATIC), loads={"Fz [kN]": [20, 100, 40]})
    assert result.checks["proof"].case == "2"
    assert result.cases.factors["proof"][1] == pytest.approx(tee().checks["proof"].factor, rel=1e-3)
    assert result.cases.factors["yield"][2] == pytest.approx(pulled([0, 0, "40 kN"]).checks["yield"].factor, rel=1e-3)


def test_a_sweep_varies_the_preload():
    rows = boltcad.sweep(example("tee-pair", fea__fineness=0.5), {"preload.force": ["40 kN", "68 kN"]}, workers=1)
    assert [row["status"] for row in rows] == ["fails", "fails"]
    assert rows[1]["values.bolt_force"] == pytest.approx(91.8e3, rel=0.04)
    assert rows[0]["checks.fatigue.factor"] < rows[1]["checks.fatigue.factor"]


def test_run_writes_the_assembly_the_fields_and_the_report(tmp_path):
    outcome = command("run", EXAMPLES / "tee-pair.toml", "--out", tmp_path, "--export", "inp", "--export", "msh")
    assert outcome.status == 1 and "Greatest bolt force" in outcome.out
    assert "ISO 4017 M16x55" in (tmp_path / "bom.csv").read_text("utf-8")
    assert "*STEP" in (tmp_path / "connection.inp").read_text()
    assert len(meshio.read(tmp_path / "connection.msh", "gmsh").points) == len(
        meshio.read(tmp_path / "connection.vtu").points
    )
    report = (tmp_path / "report.html").read_text("utf-8")
    for words in ("Supports and loads", "Deformed shape", "Contact pressure", "By hand, with rigid parts", "singular"):
        assert words in report

    found = boltcad.inspect(tmp_path / "assembly.step").to_dict()
    assert found["ok"] and [(joint["grip"], joint["bolt"]["length"]) for joint in found["joints"]] == [(36, 55)] * 2

    stored = boltcad.load_result(tmp_path / "result.json")
    assert stored.to_dict() == json.loads((tmp_path / "result.json").read_text("utf-8"))
    assert boltcad.figures.connection(stored).axes


def test_a_copy_of_a_result_is_solved_again_for_export(tmp_path):
    copy = boltcad.fea.verify(pickle.loads(pickle.dumps(tee())))
    assert copy.checks == tee().checks and boltcad.fea.export(copy, tmp_path) == [tmp_path / "connection.vtu"]


def test_an_interrupted_run_leaves_the_folder_and_the_model_as_they_were(tmp_path):
    (tmp_path / "result.json").write_text("earlier")

    def interrupt(doing):
        if "step 3" in doing:
            raise KeyboardInterrupt

    with listening(interrupt), pytest.raises(KeyboardInterrupt):
        boltcad.run(example("tee-pair"), tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("result.json", "earlier")]
    assert checked("tee-pair").values["bolt_force"] == pytest.approx(tee().values["bolt_force"], rel=1e-4)


def test_an_interrupted_table_goes_on_where_it_stopped(tmp_path, monkeypatch):
    (table := tmp_path / "loads.csv").write_text("Fz [kN]\n20\n30\n40\n")
    solved, stop_at, calculate = [], [40e3], checks.calculate

    def counting(joint, design, loads, sheet, mesh):
        if mesh == "fine only":
            if loads["Fz"] == stop_at[-1]:
                raise KeyboardInterrupt
            solved.append(loads["Fz"])
        return calculate(joint, design, loads, sheet, mesh)

    monkeypatch.setattr(checks, "calculate", counting)
    monkeypatch.setattr(workshop, "_WORTH_SHARING", 10**9)
    arguments = "check", EXAMPLES / "tee-pair.toml", "--loads", table, "--json"
    assert "run the same command to resume" in command(*arguments).err and solved == [20e3, 30e3]
    stop_at.append(None)
    assert command(*arguments).json["cases"]["count"] == 3 and solved == [20e3, 30e3, 40e3]
    assert list(tmp_path.iterdir()) == [table]
