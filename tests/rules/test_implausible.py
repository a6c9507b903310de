"""Stated figures that are too favourable to be true, and methods that cannot apply."""

import pytest

from siteapp.rules import review
from siteapp.rules.uses import read_service_temperature
from siteapp.shipped import catalogue
from tests.rules.support import HY_200, case, named

OVERLAY = {
    "method": "overlay",
    "bars": 10,
    "depth_mm": 300,
    "spacing_mm": 300,
    "cover_mm": 150,
    "concrete": "C30/37",
    "stress_mpa": 250,
    "surface": "very-rough",
    "interface_area_m2": 1,
    "interface_shear_mpa": 0.3,
    "alpha_k1": 1,
    "alpha_k2": 1,
}
# The support in 6.4.1 of Hilti's Post-installed Reinforcing Bar Guide.
SUPPORT = {"joint_shear_kn": 90.3, "width_mm": 1000, "height_mm": 300}
HONG_KONG = {"method": "hk-2013", "shear_kn": 50, "width_mm": 1000, "height_mm": 300}
ACROSS = {"fire_rating": "R60", "fire_face": "across", "depth_mm": 210}


def checked(**changes):
    return review(*case(**changes))


@pytest.mark.parametrize(
    ("honest", "slip", "words"),
    [
        # 113.1·177 = 20.0 kN, which is 1.35·14.8 and 1.05·19.
        ({"action_kn": 14.8}, {"action_kn": 19}, "load factor of only 1.05"),
        # 5·113.1·50 = 28.3 kN, against half of 90.3.
        (SUPPORT, {"stress_mpa": 50}, "but the design stress anchors 28.3 kN"),
        (SUPPORT, {"width_mm": 10_000}, "under half of a joint 10000 mm wide"),
        (SUPPORT | {"normal_stress_mpa": 2}, {"normal_stress_mpa": 14}, "f_cd 13.3 MPa"),  # 20/1.5
        ({"pressure_mpa": 5}, {"pressure_mpa": 50}, "would crush"),
        (SUPPORT | {"application": "hanger"}, {"normal_stress_mpa": 1}, "pulls its joint open"),
        (OVERLAY, {"interface_area_m2": 0.1}, "do not fit an interface of 0.1 m²"),
        (OVERLAY | {"fatigue_shear_mpa": 0.2}, {"fatigue_shear_mpa": 0.32}, "above the design shear"),
        (ACROSS | {"fire_stress_mpa": 100}, {"fire_stress_mpa": 7}, "under a tenth"),
        (ACROSS | {"thickness_mm": 300}, {"thickness_mm": 250}, "for a member 300 mm thick"),
        ({"adhesive": "wit-pe-1000", "bit_mm": 16}, {"bit_mm": 61}, "49 mm wider than the bar"),
    ],
)
def test_a_figure_that_flatters_the_design_is_named(honest, slip, words):
    assert words in " ".join(checked(**honest | slip).not_checked)
    before = " ".join(checked(**honest).not_checked)
    assert words not in before
    assert "contradict" not in before


def test_no_catalogued_bit_is_wide_enough_to_be_queried():
    tables = (data.bits_mm for product in catalogue().values() for data in product.drilling.values())
    assert max(max(bits) - bar for table in tables for bar, bits in table.items()) <= 20


@pytest.mark.parametrize(
    ("changes", "depth"),
    [
        # l_b,rqd = (12/4)·400/2.3 = 521.7: 0.7·1.5 of it in a lap, and all of it in compression.
        ({"method": "tr069", "adhesive": HY_200, "kind": "lap"}, 548),
        ({"method": "tr069", "adhesive": HY_200, "action": "compression"}, 522),
        (HONG_KONG | {"kind": "lap"}, 548),
        # With the extended bond of the guide's 6.4.3: 0.344·521.7 = 179.4.
        ({"method": "csa-hy150"}, 180),
    ],
)
def test_a_method_that_cannot_apply_does_not_hide_a_short_bar(changes, depth):
    short = checked(**changes, stress_mpa=400, depth_mm=depth - 1)
    assert short.design.length.verdict == "fail"
    assert short.required_depth_mm == depth
    assert checked(**changes, stress_mpa=400, depth_mm=depth).design.length.verdict == "not-checked"


def test_a_lap_is_no_short_connector():
    assert checked(**OVERLAY | {"kind": "lap", "depth_mm": 100}).required_depth_mm == 200


@pytest.mark.parametrize(
    ("outside", "resistance"),
    [
        # ρ = 0.001131. 0.2·f_ck^(1/3) + 0.8·0.5·ρ·250 + 0.9·ρ·√(434.8·0.85·f_ck/1.5), for 30 and 20 MPa.
        ({"normal_stress_mpa": -0.1}, "0.822"),
        ({"overlay_fck_mpa": 12}, "0.727"),
    ],
)
def test_an_interface_outside_the_formula_fails_where_its_best_case_does(outside, resistance):
    assert named(checked(**OVERLAY | outside), "Interface shear").verdict == "not-checked"
    overloaded = named(checked(**OVERLAY | outside | {"interface_shear_mpa": 2}), "Interface shear")
    assert overloaded.verdict == "fail"
    assert f"against {resistance} MPa" in overloaded.message


@pytest.mark.parametrize(("text", "highest"), [("120-20", "120"), ("90 to 20", "90"), ("-40/+80", "80")])
def test_a_range_of_temperatures_gives_its_highest_and_no_long_term_one(text, highest):
    assert read_service_temperature(text) == highest
