"""Joint shear, fire, seismic design, fatigue and a 100-year life."""

import math

import pytest

from siteapp.rules import review
from siteapp.rules.design.fire import bond_integral
from siteapp.shipped import catalogue
from tests.rules import fire_tables
from tests.rules.support import HY_200, assert_not_checked, by_hand, case, design, figures, named, published
from tests.rules.test_moment_joints import COLUMN

JOINT = {"joint_shear_kn": 90.3, "width_mm": 1000, "height_mm": 300}
FIRE = {"adhesive": "wit-pe-1000", "fire_rating": "R90"}
SEISMIC = {"seismic": "yes", "steel_class": "C"}
FATIGUE = {"fatigue_stress_mpa": 170, "permanent_percent": 70}


def test_published_joint_shear():
    """Hilti's Post-installed Reinforcing Bar Guide, 6.4.1."""
    check = named(design(**JOINT), "Joint shear")
    found = figures(check)
    assert [found["v_Edi"], found["v_c"], found["v_Rdi,max"]] == published([0.301, 0.464, 3.68], 0)
    assert check.verdict == "pass"


@pytest.mark.parametrize(
    ("changes", "resistance"),
    [  # c·f_ctd = 0.4642; ρ = 565.5/300 000 = 0.001885
        ({"stress_mpa": None}, 0.4642),
        ({"normal_stress_mpa": 1}, 1.1642),
        ({"normal_stress_mpa": 20}, 3.68),
        ({"clamping_stress_mpa": 100}, 0.4642 + 0.7 * 0.1885),
        ({"clamping_stress_mpa": 400}, 0.4642 + 0.7 * 0.001885 * 177),  # no more than is anchored
        ({"normal_stress_mpa": -0.1, "clamping_stress_mpa": 100}, 0.7 * 0.0885),
        (FATIGUE, 0.2321),
    ],
)
def test_joint_shear_by_hand(changes, resistance):
    check = named(design(**JOINT | changes), "Joint shear")
    assert figures(check)["v_Rdi"] == by_hand(resistance)
    assert check.verdict == ("pass" if resistance >= 0.301 else "fail")


@pytest.mark.parametrize(
    ("column", "product", "minutes"), [(i, *c) for i, c in enumerate(fire_tables.COLUMNS)]
)
def test_published_fire_tables(column, product, minutes):
    for cover, row in fire_tables.BOND.items():
        for given in (cover, cover + 9):
            result = design(adhesive=product, fire_rating=f"R{minutes}", cover_mm=given)
            assert figures(named(result, "Fire length")).get("f_bd,fi") == row[column]
            assert (result.required_depth_mm is None) == (row[column] is None)
    table = catalogue()[product].fire.bond_mpa[minutes]
    for depth, row in fire_tables.LOAD.items():
        shortfall = row[column] - math.pi * 16 * bond_integral(table, depth) / 1000
        assert 0 <= shortfall <= (4 if minutes <= 180 else math.inf)


@pytest.mark.parametrize(("column", "minutes"), list(enumerate(fire_tables.MINUTES)))
def test_published_steel_temperatures(column, minutes):
    for cover, row in fire_tables.TEMPERATURE.items():
        steel = named(design(fire_rating=f"R{minutes}", cover_mm=cover), "Fire, steel")
        assert steel.verdict == ("pass" if row[column] <= 500 else "fail")


@pytest.mark.parametrize(
    ("changes", "required"),
    [  # σ_fi = 0.7·177 = 123.9, so φ/4·σ_fi = 371.7 N/mm
        ({}, 465),  # /0.80
        ({"bond": "poor"}, 664),
        ({"fire_stress_mpa": 100}, 375),
        ({"cover_mm": None}, 1690),  # /0.22, at the least cover
        ({"kind": "lap", "end_cover_mm": 30}, 727),  # 1.5·464.6 + 30
        ({"fire_face": "across"}, 231),  # 170 + (371.7 − 10·(0.11 + 14.49 + 1.725))/3.45 = 230.4
        ({"cover_mm": 200}, 166),  # the cold length: 0.7·3·177/2.25
    ],
)
def test_fire_length_by_hand(changes, required):
    assert design(**FIRE | changes).required_depth_mm == required


def test_fire_raises_the_required_cover_without_any_stress():
    result = review(*case(**FIRE | {"stress_mpa": None, "cover_mm": 55}))
    assert result.required_cover_mm == 60
    assert not result.ok


def test_a_fire_length_binds_but_never_passes_an_unchecked_length():
    given = FIRE | {"stress_mpa": None, "fire_stress_mpa": 100}
    short, deep = design(**given, depth_mm=374), design(**given, depth_mm=375)
    assert (short.required_depth_mm, short.length.verdict) == (375, "fail")
    assert (deep.required_depth_mm, deep.length.verdict) == (375, "not-checked")


def test_without_fire_data_the_steel_still_sets_a_cover():
    result = design(fire_rating="R240", adhesive="hit-re-500-v4")
    assert result.least_cover_mm == 60
    assert_not_checked(result, "does not say", "Fire product")


@pytest.mark.parametrize(
    ("changes", "ruled_out"),
    [
        ({}, False),
        ({"drilling": "diamond"}, False),
        ({"drilling": "diamond", "bar": "10"}, True),
        ({"adhesive": HY_200, "bar": "16"}, False),
        ({"adhesive": HY_200, "bar": "16", "drilling": "diamond-roughened"}, True),
        ({"adhesive": HY_200, "bar": "16", "drilling": "diamond-roughened", "stress_mpa": None}, True),
    ],
)
def test_seismic_design_rules_out_drilling_that_was_not_assessed(changes, ruled_out):
    result = design(**SEISMIC | changes)
    assert bool(result.ruled_out) == ruled_out
    assert named(result, "Seismic drilling").verdict == ("fail" if ruled_out else "pass")


def test_seismic_bond_lengthens_the_anchorage():
    given = {"adhesive": HY_200, "bar": "16", "concrete": "C50/60", "stress_mpa": 400}
    assert design(**given).required_depth_mm == 261  # 0.7·1600/4.3
    assert design(**given | SEISMIC).required_depth_mm == 374  # 0.7·1600/3.0
    assert design(**SEISMIC, method="ec2-extended").required_depth_mm == 162


@pytest.mark.parametrize(
    ("given", "name"),
    [
        (SEISMIC | {"concrete": "C16/20"}, "Seismic materials"),
        (SEISMIC | {"fyk_mpa": 550}, "Seismic materials"),
        (SEISMIC | {"steel_class": "B"}, "Seismic materials"),
        (SEISMIC | {"bar": "8"}, "Seismic product"),
        (SEISMIC | {"adhesive": "wit-pe-510"}, "Seismic product"),
        ({"life_100_years": "yes", "adhesive": "wit-vm-250", "stress_mpa": None}, "100-year life"),
        ({"fatigue_stress_mpa": 61, "stress_mpa": None}, "Fatigue, steel"),  # 70/1.15 = 60.9
        (FIRE | {"fire_face": "across", "new_cover_mm": 29}, "Fire, steel"),
    ],
)
def test_fails(given, name):
    assert named(design(**given), name).verdict == "fail"


def test_a_100_year_life_passes_with_an_assessed_product():
    assert named(design(life_100_years="yes", adhesive="hit-re-500-v4"), "100-year life").verdict == "pass"


@pytest.mark.parametrize(
    ("permanent", "drilling", "factors"),
    [
        (0, "hammer", (0.14, 0.5, 0.63)),
        (50, "hammer", (0.28, 0.725, 0.815)),
        (50, "diamond", (0.28, 0.725, 0.765)),
        (95, "hammer", (1, 0.9, 0.9)),
        (100, "hammer", (1, 1, 1)),
    ],
)
def test_fatigue_factors(permanent, drilling, factors):
    found = figures(*design(fatigue_stress_mpa=50, permanent_percent=permanent, drilling=drilling).checks)
    assert (found["f_red,s"], found["f_red,c"], found["f_red,b"]) == by_hand(factors)


def test_fatigue_lengthens_the_anchorage():
    assert design(**FATIGUE).required_depth_mm == 210  # 0.7·3·(170/(0.889·1.5/1.8))/2.3 = 209.5


@pytest.mark.parametrize(
    ("given", "name", "reason"),
    [
        (JOINT | {"concrete": None}, "Joint shear", "no concrete class"),
        (JOINT | {"roughen": "no"}, "Joint shear", "not to be roughened"),
        (FIRE | {"drilling": "diamond"}, "Fire length", "does not cover"),
        (FIRE | {"bar": "40"}, "Fire length", "does not cover"),
        (FIRE | {"concrete": "C16/20"}, "Fire length", "C20/25"),
        (FIRE | {"stress_mpa": None}, "Fire length", "no design stress"),
        (FIRE | {"adhesive": "wit-uh-300", "fire_rating": "R180"}, "Fire length", "no R180"),
        (FIRE | {"fire_face": "across"}, "Fire, steel", "not given"),
        (FIRE | {"fire_stress_mpa": 310}, "Fire, steel", "0.7 of f_yd"),
        (SEISMIC | {"steel_class": None}, "Seismic materials", "ductility"),
        (SEISMIC | {"adhesive": "hit-hy-200-a"}, "Seismic product", "does not say"),
        (SEISMIC | {"adhesive": "wit-pe-1000"}, "Seismic drilling", "does not say"),
        (SEISMIC | {"adhesive": "wit-pe-1000"}, "Seismic length", "no seismic bond"),
        (SEISMIC | COLUMN, "Seismic length", "static load only"),
        (FATIGUE | COLUMN, "Fatigue length", "static load only"),
        (FATIGUE | {"adhesive": "wit-pe-1000"}, "Fatigue length", "no fatigue data"),
        ({"life_100_years": "yes"}, "100-year life", "does not say"),
    ],
)
def test_not_checked(given, name, reason):
    assert_not_checked(design(**given | {"depth_mm": 900}), reason, name)
