"""Hong Kong, Canada and overlays."""

import pytest

from tests.rules.support import RE_500, assert_not_checked, by_hand, design, figures, named, published

# The example in the second paper of HKU's Recent Advances in Design Methodology for Post-Installed
# Reinforcements.
HONG_KONG = {
    "method": "hk-2013",
    "stress_mpa": None,
    "bar": "10",
    "cover_mm": 50,
    "concrete": "C28/35",
    "shear_kn": 32.2,
    "width_mm": 1000,
    "height_mm": 150,
    "alpha_lb": 1.5,
}
CANADA = {
    "method": "csa-hy150",
    "adhesive": "hit-hy-150",
    "bar": "10M",
    "stress_mpa": "yield",
    "fyk_mpa": 400,
}
OVERLAY = {
    "method": "overlay",
    "bars": 20,
    "concrete": "C30/37",
    "stress_mpa": 150,
    "surface": "rough",
    "interface_shear_mpa": 0.4,
    "interface_area_m2": 1.8,
    "alpha_k1": 0.8,
    "alpha_k2": 1,
}


@pytest.mark.parametrize(("rule", "strength", "length"), [("general", 3.0, 68), ("detailed", 4.1, 50)])
def test_published_hong_kong_slab(rule, strength, length):
    result = design(**HONG_KONG, bond_rule=rule)
    found = figures(*result.checks)
    assert round(found["f_bu"], 1) == strength
    # The paper divides by the rounded strength.
    assert found["l_bd"] * found["f_bu"] / strength == published(length)
    assert [found["σ_sd"], found["v_c,enh"], found["f_strut,max"]] == published([82, 1.25, 11.7], 0)
    assert found["v"] == published(0.27, 0.005)
    assert found["f_strut"] == by_hand(45.54 / 95.46)  # printed as 46/95 = 0.49
    assert result.required_depth_mm == 150
    assert not result.failures


def test_hong_kong_by_hand():
    assert design(**HONG_KONG | {"alpha_lb": None}).required_depth_mm == 100
    assert design(**HONG_KONG | {"alpha_lb": 1, "drilling": "diamond"}).required_depth_mm == 150
    assert design(**HONG_KONG | {"stress_mpa": 400}).required_depth_mm == 339  # 1000/(0.5·√35)
    assert (
        design(**HONG_KONG | {"stress_mpa": 400, "action": "compression"}).required_depth_mm == 269
    )  # β 0.63
    assert named(design(**HONG_KONG | {"shear_kn": 151}), "Web crushing, shear").verdict == "fail"  # 1.258


def test_hong_kong_bond_never_exceeds_the_adhesives():
    result = design(**HONG_KONG | {"bar": "40", "concrete": "C50/60", "drilling": "diamond"})
    assert figures(result.length)["f_bu"] == 2.8


DEPTHS = (115, 160, 200, 255, 300, 400, 500, 600, 700, 800, 900)


@pytest.mark.parametrize(
    ("concrete", "bar", "first", "resistances", "development", "minimums"),
    [  # HY 150 Rebar Design Guide, Tables 3, 4 and 1
        (20, "10M", 0, "16.3 22.7 28.3 34 34 34 34 34 34 34 34", 240, (115, 145, 200)),
        (20, "15M", 1, "27.1 33.8 43.2 50.8 68 68 68 68 68 68", 400, (160, 240, 240)),
        (20, "20M", 2, "37.8 48.2 56.8 75.7 94.6 102 102 102 102", 540, (195, 325, 320)),
        (20, "25M", 3, "51.1 60.1 80.1 100.1 120.1 140.2 160.2 170", 850, (255, 510, 510)),
        (30, "10M", 0, "18.2 25.3 31.6 34 34 34 34 34 34 34", 215, (115, 130, 200)),
        (30, "15M", 1, "30.1 37.6 47.9 56.4 68 68 68 68 68", 365, (160, 220, 240)),
        (30, "20M", 2, "41.5 52.9 62.3 83 102 102 102 102", 495, (195, 300, 300)),
        (30, "25M", 3, "60.2 70.8 94.4 118 141.6 165.2 170", 720, (255, 435, 435)),
    ],
)
def test_published_canadian_tables(concrete, bar, first, resistances, development, minimums):
    given = CANADA | {"bar": bar, "concrete": concrete}
    found = figures(design(**given).length)
    for depth, kn in zip(DEPTHS[first:], resistances.split(), strict=False):
        assert min(found["R_yd"], depth * min(found["r_bd"], found["r_cd"]) / 1000) == published(float(kn), 0)
    assert found["l_b"] == pytest.approx(development, abs=8)
    uses = ({}, {"action": "compression"}, {"kind": "lap"})
    least = [design(**given | use | {"stress_mpa": 1}).required_depth_mm for use in uses]
    assert least == pytest.approx(minimums, abs=8)


@pytest.mark.parametrize(
    ("bar", "increases"),
    [
        ("10M", (30, 55, 105, 155)),
        ("15M", (15, 35, 85, 135)),
        ("20M", (0, 25, 75, 125)),
        ("25M", (0, 0, 50, 100)),
    ],
)
def test_published_canadian_overlap_increase(bar, increases):
    """Table 2, where the gap is half the existing bars' spacing."""
    laps = [design(**CANADA | {"bar": bar, "kind": "lap", "lap_gap_mm": s / 2}) for s in (150, 200, 300, 400)]
    added = [found["l_v"] - found["l_0"] for found in (figures(lap.length) for lap in laps)]
    assert added == pytest.approx(increases, abs=8)


@pytest.mark.parametrize(
    ("changes", "depth"),
    [
        ({}, 240),
        ({"kind": "lap", "lap_gap_mm": 125}, 320),
        ({"stress_mpa": 1}, 115),
        ({"kind": "lap", "lap_gap_mm": 100}, 295),
    ],
)
def test_published_canadian_examples(changes, depth):
    assert design(**CANADA | changes).required_depth_mm == depth


def test_canada_by_hand():
    assert design(**CANADA, epoxy_coated="yes").required_depth_mm == 307  # 34 000/(25π·√11.3·0.6·0.7)
    assert design(**CANADA, bit_mm=20).required_depth_mm == 240
    assert named(design(**CANADA | {"stress_mpa": 341}), "Steel").verdict == "fail"


@pytest.mark.parametrize(
    ("changes", "resistance", "roughness"),
    [  # ρ = 20·113.1/1.8e6 = 0.0012566; ρ·α_k1·σ_s = 0.1508; ρ·√(434.78·17) = 0.10804; 30^(1/3) = 3.1072
        ({}, 0.31072 + 0.7 * 0.5 * 0.1508 + 0.9 * 0.10804, 1.5),
        ({"surface": "very-rough"}, 0.62145 + 0.8 * 0.5 * 0.1508 + 0.9 * 0.10804, 3),
        ({"surface": "very-rough", "concrete": "C35/45"}, 0.65421 + 0.5 * 0.1508 + 0.9 * 0.11669, 3),
        ({"surface": "smooth"}, 0.6 * 0.5 * 0.1508 + 1.1 * 0.10804, 0),
        ({"surface": "very-smooth", "normal_stress_mpa": 1}, 0.5 + 1.5 * 0.10804, 0),
        ({"overlay_fck_mpa": 20}, 0.27144 + 0.7 * 0.5 * 0.1508 + 0.9 * 0.08821, 1.5),
        ({"normal_stress_mpa": 10}, 0.5 * 0.55 * 17, 1.5),
    ],
)
def test_overlay_by_hand(changes, resistance, roughness):
    result = design(**OVERLAY | changes)
    interface = named(result, "Interface shear")
    assert figures(interface)["τ_Rd"] == by_hand(resistance)
    assert interface.verdict == ("pass" if resistance >= 0.4 else "fail")
    assert result.roughness_mm == roughness


def test_an_overlay_keeps_its_roughness_and_steel_check_without_a_concrete_class():
    result = design(**OVERLAY | {"concrete": None})
    assert result.roughness_mm == 1.5
    assert [check.name for check in result.checks if check.verdict != "not-checked"] == ["Steel"]


def test_an_overlay_in_tension_is_not_checked():
    assert_not_checked(design(**OVERLAY, normal_stress_mpa=-0.1), "tension", "Interface shear")


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (HONG_KONG | {"kind": "lap"}, "laps"),
        (HONG_KONG | {"adhesive": "hit-hy-200-a"}, "no bond strength"),
        (CANADA | {"adhesive": RE_500}, "HY 150 only"),
        (CANADA | {"bar": "16"}, "10M"),
        (CANADA | {"concrete": "C16/20"}, "20 MPa"),
        (CANADA | {"bond": "poor"}, "good bond"),
        (CANADA | {"drilling": "diamond"}, "drilling method"),
        (OVERLAY | {"kind": "lap"}, "laps"),
    ],
)
def test_not_checked(given, reason):
    assert_not_checked(design(**given, depth_mm=900), reason)
