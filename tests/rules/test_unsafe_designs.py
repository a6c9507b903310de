"""Designs that must not pass in silence, each with its published or hand-calculated figure."""

import math
from dataclasses import replace

import pytest

from siteapp.qa.limits import resolve_option, worse
from siteapp.qa.revision import product_digest
from siteapp.rules import check_design, review, site_conditions
from siteapp.rules.adhesive import BondRow
from siteapp.rules.design.fire import bond_integral
from siteapp.shipped import catalogue, corrected_product, read_data
from tests.rules.support import HY_200, RE_500, assert_not_checked, by_hand, case, design, figures, named
from tests.rules.test_moment_joints import COLUMN, WALL
from tests.rules.test_other_methods import CANADA, HONG_KONG, OVERLAY

V4 = "hit-re-500-v4"  # the catalogue has no bond for it
SHALLOW = {"bar": "25", "depth_mm": 50, "cover_mm": 70, "concrete": "C25/30"}
LAP = {"kind": "lap", "bar": "16", "depth_mm": 1250, "concrete": "C25/30", "stress_mpa": "yield"}
DECK = OVERLAY | {"bars": 10, "stress_mpa": 250, "interface_area_m2": 1, "alpha_k1": 1, "depth_mm": 200}
JOINT = {"joint_shear_kn": 135, "width_mm": 1000, "height_mm": 300}


@pytest.mark.parametrize(
    ("given", "least"),
    [
        (SHALLOW | {"stress_mpa": None}, 250),  # 10φ
        (SHALLOW | {"stress_mpa": None, "drilling": "diamond"}, 375),  # α_lb 1.5
        (SHALLOW | {"stress_mpa": None, "kind": "lap", "end_cover_mm": 30}, 405),  # 15φ + 30
        (SHALLOW | {"adhesive": V4, "stress_mpa": "yield"}, 735),  # 0.73·6.25·434.78/2.7
        ({"concrete": None, "stress_mpa": 400}, 196),  # C50/60: 0.7·3·400/4.3
        ({"concrete": "C55/67", "stress_mpa": 400}, 196),
        ({"cast_in_cover_mm": 30, "depth_mm": 150}, 162),
        ({"method": "ec2-extended", "moisture": "flooded", "stress_mpa": 400}, 191),  # 3·400/6.3
        (HONG_KONG | {"adhesive": V4, "depth_mm": 140}, 150),  # its own α_lb of 1.5
        (CANADA | {"stress_mpa": None, "action": "compression", "depth_mm": 140}, 145),  # the guide's Table 1
        (CANADA | {"bond": "poor"}, 240),
        (COLUMN | {"kind": "lap", "depth_mm": 200}, 280),  # as a Eurocode 2 lap: 0.7·1.5·4·200/3
        (OVERLAY | {"adhesive": V4, "depth_mm": 60}, 72),  # 6φ
    ],
)
def test_a_length_fails_on_what_is_known(given, least):
    short, deep = design(**given), design(**given | {"depth_mm": least})
    assert (short.length.verdict, short.required_depth_mm) == ("fail", least)
    assert f"needs at least {least} mm" in short.length.message
    assert named(short, "Full length").verdict == "not-checked"
    assert (deep.length.verdict, deep.required_depth_mm) == ("not-checked", None)


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ({"adhesive": V4, "stress_mpa": 436}, "Steel"),
        (WALL | {"concrete": None, "moment_knm": 500}, "Steel"),
        (CANADA | {"concrete": None, "stress_mpa": 341}, "Steel"),  # 0.85·400
        (LAP | {"adhesive": V4, "cast_in_bar_mm": 12}, "Cast-in steel"),
        (LAP | {"method": "ec2", "stress_mpa": None, "cast_in_stress_mpa": 436}, "Cast-in steel"),
        (LAP | {"cast_in_bar_mm": 12, "fatigue_stress_mpa": 50}, "Fatigue, cast-in steel"),  # 89 against 61
        (HONG_KONG | {"adhesive": V4, "shear_kn": 151}, "Web crushing, shear"),
        (COLUMN | {"adhesive": V4, "depth_mm": 160}, "Concrete cone"),
        (COLUMN | {"stress_mpa": None, "cover_mm": 31}, "Length"),  # c_d under 2φ
        (OVERLAY | {"stress_mpa": None, "interface_shear_mpa": 0.6}, "Interface shear"),  # 0.561 at f_yd
        (JOINT | {"concrete": None, "joint_shear_kn": 300}, "Joint shear"),  # 1 against 0.45·1.9
        (JOINT | {"roughen": "no", "joint_shear_kn": 150}, "Joint shear"),
        ({"adhesive": "wit-uh-300", "fire_rating": "R180", "cover_mm": 55}, "Fire length"),
        ({"adhesive": "wit-pe-1000", "fatigue_stress_mpa": 170, "permanent_percent": 70}, "Fatigue length"),
        ({"stress_mpa": None, "concrete": "10"}, "Concrete"),
        ({"adhesive": HY_200, "bar": "8", "seismic": "yes"}, "Seismic product"),  # Ø10 to Ø32
        (DECK | {"surface": "smooth", "fatigue_stress_mpa": 50}, "Fatigue, surface"),
        (DECK | {"fatigue_shear_mpa": 0.01}, "Fatigue, surface"),
        (DECK | {"surface": "very-smooth", "seismic": "yes"}, "Seismic surface"),
    ],
)
def test_fails_from_its_own_inputs(given, name):
    assert named(design(**given), name).verdict == "fail"


@pytest.mark.parametrize(
    ("given", "name", "reason"),
    [
        (LAP | {"bar": "40"}, "Large bars", "EN 1992-1-1, 8.8"),
        (LAP | {"bar": "20"}, "Links at the lap", "8.7.4"),
        (LAP | {"cast_in_bar_mm": 12, "cast_in_stress_mpa": 300}, "Cast-in force", "773 MPa"),
        ({"moisture": "flooded"}, "Flooded hole", "flooded"),
        ({"fyk_mpa": 250}, "Steel grade", "400 to 600"),
        ({"stress_mpa": None, "concrete": "C55/67"}, "Concrete", "C50/60"),
        ({"adhesive": "wit-vm-250"}, "Bond strength", "k_b"),
        (JOINT, "Lever arm at the joint", "at least 291 mm"),  # 135/0.4642
        (DECK | {"seismic": "yes"}, "Seismic interface shear", "static check does not stand"),
        (
            COLUMN | {"kind": "lap", "concrete": "C16/20", "depth_mm": 420},
            "Length",
            "laps; the TR 069 check starts",
        ),
    ],
)
def test_a_limit_is_named(given, name, reason):
    assert_not_checked(design(**given), reason, name)


def test_conditions_warn_below_the_minimum():
    def warnings(depth):
        notes = site_conditions(*case(**SHALLOW | {"stress_mpa": None, "depth_mm": depth}), 20).notes
        return [note for note in notes if "too short" in note]

    assert warnings(249) == [
        "Depth 249 mm is too short at any stress: the minimum anchorage length is 250 mm."
    ]
    assert warnings(250) == []


def test_the_site_limits_follow_the_best_case():
    spec, product = case(adhesive=V4, depth_mm=197)  # 0.85·230.9, and α2 is 0.85 at a spacing of 60
    issued = check_design(spec, product)
    assert worse(check_design(replace(spec, spacing_mm=55), product), issued, 197, 197)
    assert resolve_option(replace(spec, depth_mm=180), product, "hammer").design_spacing_mm == 72  # α2 0.775
    assert resolve_option(*case(stress_mpa=None, depth_mm=130), "diamond").least_depth_mm == 180
    assert resolve_option(*case(adhesive=V4, kind="lap", depth_mm=600), "hammer").greatest_gap_mm == 48


def test_a_hole_deeper_than_a_short_design_is_no_worse():
    issued, built = (design(stress_mpa=None, depth_mm=depth) for depth in (100, 130))
    assert not worse(built, issued, 130, 100)


def test_a_smaller_cast_in_bar_is_overstressed():
    steel = named(design(**LAP, cast_in_bar_mm=12), "Cast-in steel")
    assert (steel.verdict, figures(steel)["σ_sd,ci"]) == ("fail", by_hand(773))  # 434.78·(16/12)²
    assert not design(**LAP, cast_in_bar_mm=12, cast_in_stress_mpa=390).failures


def test_no_bond_in_fire_below_the_first_cover():
    result = design(kind="lap", depth_mm=700, cover_mm=50, stress_mpa=300, fire_rating="R120")
    assert (result.length.verdict, result.required_depth_mm, result.least_cover_mm) == ("fail", None, 100)


@pytest.mark.parametrize(("stress", "required"), [(240, 945), (250, None)])  # 1.5·3·0.7·σ/0.8, against 960
def test_a_lap_in_fire_counts_for_80_diameters(stress, required):
    result = design(kind="lap", depth_mm=1200, stress_mpa=stress, fire_rating="R120")
    assert result.required_depth_mm == required
    assert result.length.verdict == ("pass" if required else "fail")


@pytest.mark.parametrize(
    ("minutes", "at_140", "kn_at_260"),  # Hilti's guide, 7.4: bond at 140 mm of cover, and Ø8 across the face
    [(60, 3.5, 14.5), (90, 2.3, 12.4), (120, 1.6, 10.7), (180, 1.0, 7.6), (240, None, 5.2)],
)
def test_published_fire_figures(minutes, at_140, kn_at_260):
    table = catalogue()[RE_500].fire.bond_mpa[minutes]
    assert table.get(140) == at_140
    assert 0.85 * kn_at_260 <= math.pi * 8 * bond_integral(table, 260) / 1000 <= kn_at_260


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "fail"),
        ({"fatigue_shear_mpa": 0.32}, "pass"),
        ({"permanent_percent": 50}, "fail"),
        ({"permanent_percent": 70}, "not-checked"),
    ],
)
def test_a_cyclic_overlay_has_four_tenths_of_its_resistance(changes, verdict):
    result = design(
        **DECK | {"surface": "very-rough", "interface_shear_mpa": 0.8} | changes, fatigue_stress_mpa=50
    )
    static = named(result, "Interface shear")
    assert (static.verdict, figures(static)["τ_Rd"]) == ("pass", by_hand(0.822))  # 0.6214 + 0.1131 + 0.0875
    assert named(result, "Fatigue, interface").verdict == verdict


def test_a_flooded_bond_is_used_where_the_product_has_one():
    spec, product = case(moisture="flooded")
    row = BondRow(source="Invented", drilling=("hammer",), bar_range_mm=(8, 32), mpa=(1.5,))
    result = check_design(spec, replace(product, flooded_bond=(row,)))
    assert result.required_depth_mm == 248  # 0.7·3·177/1.5
    assert "Flooded hole" not in [check.name for check in result.checks]


def test_a_100_year_life_adds_two_structural_classes():
    given = {"exposure": "XD3", "cover_mm": 55, "adhesive": "wit-pe-1000", "life_100_years": "yes"}
    result = review(*case(**given))
    assert (result.required_cover_mm, result.ok) == (65, False)  # 55 + 10
    assert resolve_option(*case(**given), "hammer").cover(True, 170) == 65
    stated = review(*case(**given, structural_class="S4"))
    assert (stated.required_cover_mm, stated.ok) == (55, True)
    assert_not_checked(stated, "65 mm", "100-year cover")


def test_canadian_bars_are_grade_400_unless_given():
    given = CANADA | {"bar": "15M", "stress_mpa": 420, "fyk_mpa": None}
    spec, _ = case(**given)
    assert (spec.yield_kn, spec.taken("fyk_mpa"), spec.values()["fyk_mpa"]) == (80, 400, 500)
    assert named(design(**given), "Steel").verdict == "fail"  # 84 kN against 68
    assert named(design(**given | {"fyk_mpa": 500}), "Steel").verdict == "pass"


def test_joint_shear_takes_the_lever_arm():
    check = named(design(**JOINT, joint_arm_mm=234), "Joint shear")
    assert (check.verdict, figures(check)["v_Edi"]) == ("fail", by_hand(0.577))


def test_pull_out_that_the_source_lacks_is_unknown():
    assert_not_checked(design(method="ec2-extended", bar="10", drilling="hollow-bit"), "pull-out")
    assert_not_checked(design(method="ec2-extended", bar="22", depth_mm=400), "pull-out")


def test_only_earlier_editions_are_corrected():
    for digest, product_id in read_data("corrected-adhesives.toml").items():
        assert corrected_product(digest).id == product_id
    assert [p.id for p in catalogue().values() if corrected_product(product_digest(p))] == []
