"""A part that would give way withholds the verdict, though every bolt holds."""

from types import SimpleNamespace

import cadquery as cq
import numpy as np
import pytest

import boltcad
from boltcad._kinds.connection.findings import outermost

NECK = 10 * 6  # mm², of 6061-T6, which yields at 240 MPa and breaks at 262


def strap(force, **keys):
    def plate(bottom):
        blank = cq.Workplane().workplane(offset=bottom).rect(64, 36).extrude(6)
        return blank.faces(">Z").workplane().pushPoints([(-15, 0), (15, 0)]).hole(11)

    side = [(32, 18), (62, 5), (92, 5)]
    neck = cq.Workplane().polyline([*side, *((x, -y) for x, y in reversed(side))]).close().extrude(6)
    given = {
        "step": {"cover": plate(6), "strap": plate(0).union(neck), "base": plate(-6)},
        "units": "mm",
        "material": {"name": "hard steel", "modulus": "207 GPa", "poisson": 0.3, "yield": "900 MPa"},
        "parts": {"strap": {"material": "6061-T6"}},
        "bolt": {"grade": "10.9"},
        "preload": {"force": "25 kN"},
        "contact": {"friction": 0.3},
        "supports": [{"part": part, "face": "<X"} for part in ("cover", "base")],
        "loads": [{"part": "strap", "face": ">X", "force": [force, 0, 0]}],
        "fea": {"fineness": 0.5},
    }
    return boltcad.ConnectionJoint(**given | keys)


def test_a_neck_that_breaks_in_plain_tension_is_not_passed():
    assert boltcad.check(strap(200 * NECK)).ok
    result = boltcad.check(strap(280 * NECK))
    assert all(check.ok for check in result.checks.values()) and not result.ok
    reason = result.checks_not_made["part_strength"]
    assert "right through" in reason and float(reason.split()[2]) == pytest.approx(280, rel=0.02)


def test_a_metal_without_an_alloy_may_be_the_weakest_of_its_family():
    light, heavy = (
        boltcad.check(strap(stress * NECK, parts={"strap": {"material": "aluminium"}})) for stress in (50, 200)
    )
    assert light.ok and "aluminium has no strength" in light.checks_not_made["part_strength"]
    assert all(check.ok for check in heavy.checks.values()) and not heavy.ok
    assert "name its alloy" in heavy.checks_not_made["part_strength"]


def test_the_parts_must_stay_elastic_under_a_required_multiple_of_the_load():
    result = boltcad.check(strap(200 * NECK, require={"overload": 1.4}))
    assert result.checks["overload"].ok and not result.ok
    assert "under 1.4 times the load" in result.checks_not_made["part_strength"]


def test_a_long_table_is_searched_both_ways_and_across():
    loads = {"Fx": np.array([0, 10, -9, 0, 8, 1.0]), "Fy": np.array([0, 0, 0, 5, 4, 1.0]), "Fz": np.ones(6)}
    rows = outermost(SimpleNamespace(loads=loads, factors={}))
    assert {1, 2, 3, 4} <= set(rows) and 5 not in rows
