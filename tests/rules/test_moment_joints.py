import random

import pytest

from siteapp.rules.design.cone import Cone
from tests.rules.support import HY_200, RE_500, assert_not_checked, by_hand, design, figures, named, published

# One metre of the wall in 6.7 of Hilti's Post-installed Reinforcing Bar Guide.
WALL = {
    "method": "frame-node",
    "stress_mpa": None,
    "bars": 8,
    "spacing_mm": 125,
    "depth_mm": 568,
    "cracked": "no",
    "moment_knm": 107,
    "shear_kn": 92,
    "width_mm": 1000,
    "new_arm_mm": 360,
    "old_arm_mm": 520,
    "tie_depth_mm": 40,
    "tie_area_mm2": 1005,
}
COLUMN = {
    "method": "tr069",
    "adhesive": HY_200,
    "bars": 4,
    "bar": "16",
    "spacing_mm": 150,
    "cover_mm": 492,
    "far_edge_mm": 900,
    "end_edge_mm": 600,
    "depth_mm": 300,
    "concrete": "C30/37",
    "stress_mpa": 200,
}


def test_published_frame_node():
    result = design(**WALL)
    found = figures(*result.checks)
    expected = {
        "σ_sd": 386,
        "l_bd": 258,
        "θ": 53,
        "z0": 399,
        "H_s2": 53,
        "A_s,rqd": 808,
        "D0": 441,
        "D0,R": 1639,
    }
    assert {symbol: found[symbol] for symbol in expected} == published(expected)
    assert found["σ_sp"] == published(0.17, 0.005)
    assert {check.verdict for check in result.checks} == {"pass"}


@pytest.mark.parametrize(
    ("changes", "required", "governs"),
    [
        ({}, 491, "the old member's reinforcement"),  # 40 + (107e6 + 92e3·360)/(1005·434.78) + 259/2
        ({"tie_area_mm2": 3000}, 347, "the strut angle of 30°"),  # 40 + 306·tan 30° + 259/2
    ],
)
def test_least_depth_of_a_frame_node(changes, required, governs):
    result = design(**WALL | changes)
    assert (result.required_depth_mm, result.governs) == (required, governs)
    assert not design(**WALL | changes | {"depth_mm": required}).failures
    assert len(design(**WALL | changes | {"depth_mm": required - 1}).failures) == 2


def test_depth_beyond_60_degrees_earns_nothing():
    # The guide's l_inst,60: 40 + 306·tan 60° + 258/2 = 699, misprinted as 672.
    angles = [
        figures(*design(**WALL | {"old_arm_mm": 800, "depth_mm": d}).checks)["θ"] for d in (695, 700, 990)
    ]
    assert angles[0] < 60
    assert angles[1:] == pytest.approx([60, 60])


def test_a_node_that_no_depth_can_save_fails():
    result = design(**WALL | {"tie_area_mm2": 600})  # F_s2 alone needs 298e3/434.78 = 685
    assert (result.length.verdict, result.required_depth_mm) == ("fail", None)


@pytest.mark.parametrize(("depth", "kn"), [(70, 24.3), (80, 29.7), (100, 41.5)])
def test_published_single_cone(depth, kn):
    """Ramset's resource book: uncracked, f_ck 32, γ 1.5, before any ψ."""
    assert Cone(
        fck=32,
        cracked=False,
        bars=1,
        spacing=0,
        near_edge=999,
        far_edge=999,
        end_edge=999,
        eccentricity=0,
        lever_arm=None,
    ).n0(depth) / 1.5 == published(kn, 0)


@pytest.mark.parametrize(
    ("changes", "kn"),
    [  # N0 = 7.7·√30·300^1.5 = 219.15 kN; A/A0 = (900 + 3·150)/900 = 1.5
        ({}, 219.15),
        ({"cracked": "no"}, 313.07),
        ({"cover_mm": 142}, 116.88),  # ·(150 + 450)/900·0.8
        ({"eccentricity_mm": 50}, 197.23),  # ·0.9
        ({"lever_arm_mm": 225, "compression_percent": 80}, 328.72),  # ·1.5
        ({"lever_arm_mm": 225, "compression_percent": 79}, 219.15),
        ({"lever_arm_mm": 225, "compression_percent": 100, "cover_mm": 142}, 116.88),
        ({"depth_mm": 80, "bars": 1}, 18.107),  # 7.7·√30·80^1.5·0.9/1.5
    ],
)
def test_cone_by_hand(changes, kn):
    assert figures(named(design(**COLUMN | changes), "Concrete cone"))["N_Rd,c"] == by_hand(kn)


@pytest.mark.parametrize(
    ("changes", "tau"),
    [  # τ_7φ = 4.1·1.2^0.31·(25/16)^0.32·(67/16)^0.67 = 13.063; (112/300)^0.45 = 0.6419
        ({}, 4.706),  # 12·0.53·0.74
        ({"sustained_percent": 50}, 6.36),
        ({"depth_mm": 640}, 3.445),  # 4.706·0.5^0.45
        ({"cracked": "no"}, 8.385),
        ({"cracked": "no", "bond": "poor"}, 5.869),
        ({"cracked": "no", "cover_mm": 32, "spacing_mm": 400}, 6.990),  # 5.004·2^0.67·3.5^0.25·0.6419
        (
            {"cracked": "no", "sustained_percent": 0, "links_km": 12, "links_ktr": 0.05},
            10.312,
        ),  # + 5.004·0.6·0.6419
    ],
)
def test_bond_splitting_by_hand(changes, tau):
    assert figures(named(design(**COLUMN | changes), "Bond-splitting"))["τ_Rk,sp"] == by_hand(tau)


@pytest.mark.parametrize(
    ("changes", "required", "governs"),
    [
        ({}, 255, "bond-splitting"),  # 40 212·1.5/(4.706·π·16) = 254.97
        ({"sustained_percent": 50}, 229, "the concrete cone"),  # 42.17·l^1.5·(1 + 150/l) = 241 274 at 228.5
        ({"stress_mpa": 50}, 160, "the minimum anchorage length"),
    ],
)
def test_least_depth_to_tr069(changes, required, governs):
    result = design(**COLUMN | changes)
    assert (result.required_depth_mm, result.governs) == (required, governs)


@pytest.mark.parametrize(
    "changes", [{"cover_mm": 31}, {"cover_mm": 60, "far_edge_mm": None, "end_edge_mm": None}]
)
def test_tr069_fails_where_edges_are_too_near(changes):
    result = design(**COLUMN | changes)
    assert (result.length.verdict, result.required_depth_mm) == ("fail", None)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (WALL | {"kind": "lap"}, "laps"),
        (WALL | {"action": "compression"}, "tension"),
        (WALL | {"adhesive": "wit-uh-300"}, "no data"),
        (COLUMN | {"kind": "lap"}, "laps"),
        (COLUMN | {"action": "compression"}, "tension"),
        (COLUMN | {"adhesive": RE_500}, "no TR 069 data"),
        (COLUMN | {"cover_mm": None}, "needs the cover"),
        (COLUMN | {"concrete": "C16/20"}, "C20/25"),
        (COLUMN | {"drilling": "diamond"}, "not permitted"),
    ],
)
def test_not_checked(given, reason):
    assert_not_checked(design(**given), reason)


def test_the_search_for_a_cone_skips_no_depth():
    rng = random.Random(3)
    for _ in range(100):
        spacing, near, far, end = (rng.uniform(60, 1500) for _ in range(4))
        cone = Cone(
            fck=30,
            cracked=True,
            bars=rng.randint(1, 9),
            spacing=spacing,
            near_edge=near,
            far_edge=far,
            end_edge=end,
            eccentricity=rng.uniform(0, 900),
            lever_arm=rng.choice([None, 150]),
        )
        force = cone.n_rk(rng.randint(50, 900)) * rng.uniform(0.9, 1.1)
        one_by_one = next((depth for depth in range(50, 1001) if cone.n_rk(depth) >= force), None)
        assert cone.least_depth(force, 50, 1000) == one_by_one
