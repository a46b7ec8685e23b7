"""`--fea connection`: a tension joint or a pattern, modelled from its own layers."""

import pytest
from support import checked

import boltcad


def whole(result):
    return boltcad.fea.verify(result, models=["connection"])


def test_a_thin_flange_that_passes_by_hand_is_prised_and_fails():
    ring = {"thickness": 6, "outer_diameter": 100, "inner_diameter": 30}
    ring["material"] = {"base": "steel", "yield": 1100, "ultimate": 1200}
    bolt = {"thread": "M6", "grade": "8.8", "count": 3, "circle": 76}
    by_hand = boltcad.check(boltcad.TensionJoint(units="mm", bolt=bolt, layers=[ring] * 2, load={"force": "21 kN"}))
    result = whole(by_hand)
    assert by_hand.ok and "prying" in by_hand.checks_not_made
    assert not result.ok and not result.checks["connection_proof"].ok and "prying" not in result.checks_not_made
    assert result.checks["proof"] == by_hand.checks["proof"] and result.values == by_hand.values
    found = result.fea["connection"]
    assert found["loads"][0]["force"] == pytest.approx((0, 0, 21e3)) and 'the bore of "layer 1"' in found["placing"]
    assert found["bolts"][0]["hand_force"] == pytest.approx(by_hand.values["bolt_force"], rel=5e-3)
    # At most, each flange is a lever from its bore over the bolt to its rim.
    assert 1.2 * 7e3 < found["bolts"][0]["force"] < 7e3 * (50 - 15) / (50 - 38)

    table = {"case": ["gust", "gust"], "force [kN]": [21, 2]}
    result = whole(boltcad.check(by_hand.joint, loads=table))
    assert not result.checks["connection_proof"].ok and result.cases.failing == 1


def test_a_stiff_pattern_slips_as_by_hand():
    layer = {"thickness": 12, "material": "S355", "outline": [[-35, -15], [35, -15], [35, 15], [-35, 15]]}
    joint = boltcad.PatternJoint(
        units="mm",
        bolt={"thread": "M8", "grade": "8.8", "positions": [[-20, 0], [20, 0]]},
        layers=[layer] * 2,
        pattern={"shear": "friction", "friction": 0.3},
        preload={"force": "15 kN"},
        load={"force": ["3 kN", 0, "4 kN"], "at": [0, 0, 10]},
    )
    result = whole(boltcad.check(joint))
    assert result.ok and result.checks["connection_slip"].factor == pytest.approx(0.3 * (30 - 4) / 3, rel=0.03)
    assert result.fea["connection"]["supports"][0]["force"] == pytest.approx((-3e3, 0, -4e3), abs=1)


@pytest.mark.parametrize(("name", "words"), [("single-bolt", "bolt.circle"), ("lug-fixed", "no such model")])
def test_a_joint_that_it_does_not_suit_keeps_its_verdict(name, words, monkeypatch):
    monkeypatch.setitem(boltcad.fea._verify._MODELS, "basic", {})
    result = whole(checked(name))
    assert words in result.fea["not_modelled"]["connection"] and result.checks == checked(name).checks


def test_a_gasket_also_loses_what_its_tipping_flanges_take_from_the_bolts():
    ring = {"thickness": 10, "outer_diameter": 70, "inner_diameter": 30, "material": "steel"}
    joint = boltcad.TensionJoint(
        units="mm",
        bolt={"thread": "M6", "grade": "8.8", "count": 3, "circle": 58},
        layers=[ring] * 2,
        gasket={"outer_diameter": 42, "inner_diameter": 32, "thickness": 2, "m": 2, "y": 10},
        preload={"force": 6000, "relaxation": 0},
        load={"pressure": 5},
    )
    result = whole(boltcad.check(joint))
    slackened = sum(6000 - bolt["force"] for bolt in result.fea["connection"]["bolts"])
    expected = 3 * 6000 / (result.values["operating_bolt_load"] + slackened)
    assert slackened > 300 and result.checks["connection_gasket_sealing"].factor == pytest.approx(expected, rel=0.01)
    assert "connection_gasket_contact" in result.checks_missing  # three bolts leave so stiff a gasket open
