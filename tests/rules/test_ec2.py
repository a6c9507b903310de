"""Published values are from Hilti's Post-installed Reinforcing Bar Guide, 6.4."""

import pytest

from tests.rules.support import (
    BALCONY,
    HY_200,
    assert_not_checked,
    by_hand,
    design,
    figures,
    named,
    published,
)

TOP_BARS = {"bar": "10", "stress_mpa": 335}
EXTENDED = {"method": "ec2-extended", "cracked": "no"}


@pytest.mark.parametrize(
    ("changes", "basic", "length", "least", "required"),
    [
        ({}, 231, 162, 120, 162),
        ({"drilling": "diamond"}, 231, 162, 180, 180),
        (TOP_BARS, 364, 255, 110, 255),
        (TOP_BARS | {"drilling": "diamond"}, 364, 255, 164, 255),  # the guide misprints 164 as 180
    ],
)
def test_published_anchorages(changes, basic, length, least, required):
    result = design(**changes)
    found = figures(result.length)
    assert [found["l_b,rqd"], found["l_bd"], found["l_b,min"]] == published([basic, length, least])
    assert result.required_depth_mm == required


def test_length_gives_specified_against_required_and_what_governs():
    assert design(depth_mm=162).length.verdict == "pass"
    short = design(depth_mm=161.9).length
    assert short.verdict == "fail"
    assert short.message == "Depth 161.9 mm, needs 162 mm: the design anchorage length governs."
    assert design(drilling="diamond").governs == "the minimum anchorage length"


def test_published_lap():
    result = design(**BALCONY)
    found = figures(result.length)
    assert [found["l_0,pi"], found["l_0,ci"], found["l_0,min,ci"]] == published([542, 643, 317])
    assert (result.required_depth_mm, result.governs) == (790, "the cast-in bar's lap")
    assert design(**BALCONY | {"end_cover_mm": 0}).required_depth_mm == 665
    assert design(**BALCONY | {"end_cover_mm": 0, "lap_gap_mm": 64}).required_depth_mm == 643


@pytest.mark.parametrize(
    ("changes", "required"),
    [  # l_b,rqd = 3·177/2.3 = 230.87 unless shown
        ({"cover_mm": None}, 231),
        ({"spacing_mm": None}, 231),
        ({"spacing_mm": None, "bars": 1}, 162),
        ({"cover_mm": 24}, 197),  # α2 0.85
        ({"spacing_mm": 60}, 197),  # c_d 24
        ({"bond": "poor"}, 231),  # 0.7·230.87/0.7
        ({"action": "compression", "pressure_mpa": 5}, 231),
        ({"action": "compression", "drilling": "diamond", "stress_mpa": 50}, 180),
        ({"stress_mpa": "yield"}, 397),  # 0.7·3·434.78/2.3
        ({"cover_mm": 12, "links_k": 0.1, "links_lambda": 1}, 208),  # α3 0.9
        ({"cover_mm": 12, "pressure_mpa": 5}, 185),  # α5 0.8
        ({"cover_mm": 24, "pressure_mpa": 5}, 162),  # 0.85·0.8 is raised to 0.7
        ({"concrete": "24"}, 162),  # the class below
        ({"kind": "lap"}, 243),  # 0.7·1.5·230.87
        ({"kind": "lap", "lapped_percent": 50}, 227),  # α6 1.4
        ({"kind": "lap", "lapped_percent": 41.5}, 207),  # α6 1.275
        ({"kind": "lap", "lapped_percent": 20}, 200),
        ({"kind": "lap", "drilling": "diamond"}, 300),  # 1.5·200
        ({"kind": "lap", "action": "compression"}, 347),
        ({"kind": "lap", "cast_in_bond": "good"}, 354),  # no cover: 1.5·3·177/2.25
        ({"kind": "lap", "cast_in_bar_mm": 10, "lap_gap_mm": 50}, 435),  # 1.5·2.5·254.88/2.25 + 10
        ({"kind": "lap", "cast_in_hooked": "yes", "spacing_mm": 80}, 354),  # no room for the hook
    ],
)
def test_hand_calculations(changes, required):
    assert design(**changes).required_depth_mm == required


def test_minimum_in_compression_is_six_tenths_of_the_basic_length():
    assert figures(design(action="compression").length)["l_b,min"] == by_hand(0.6 * 230.87)


def test_a_lap_says_when_its_cast_in_side_is_unknown():
    assert_not_checked(design(kind="lap"), "often governs", "Cast-in bar")


def test_no_depth_makes_up_for_a_stress_above_yield():
    assert named(design(stress_mpa=435), "Steel").verdict == "pass"
    assert [check.name for check in design(stress_mpa=436, depth_mm=900).failures] == ["Steel"]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"stress_mpa": None}, "no design stress"),
        ({"stress_mpa": None, "method": "ec2"}, "no design stress"),
        ({"concrete": None}, "no concrete class"),
        ({"concrete": "C55/67"}, "no bond strength"),
        ({"concrete": "10"}, "no bond strength"),
        ({"adhesive": "hit-re-500-v4"}, "no bond strength"),
        ({"adhesive": HY_200, "drilling": "diamond"}, "not permitted"),
        ({"cast_in_cover_mm": 30}, "not a lap"),
        (EXTENDED | {"adhesive": "wit-pe-1000"}, "extended bond method"),
        (EXTENDED | {"bar": "22"}, "no uncracked pull-out"),
        (EXTENDED | {"concrete": "C16/20"}, "pull-out"),
        (EXTENDED | {"moisture": "flooded"}, "flooded"),
        ({"method": "ec2-extended", "drilling": "diamond"}, "no cracked pull-out"),
    ],
)
def test_not_checked(changes, reason):
    assert_not_checked(design(**changes, depth_mm=900), reason)


@pytest.mark.parametrize(
    ("changes", "distance", "factor", "strength", "length", "required"),
    [({}, 94, 0.344, 6.7, 80, 120), (TOP_BARS, 95, 0.293, 7.9, 107, 110)],  # the guide misprints 107 as 97
)
def test_published_extended_anchorages(changes, distance, factor, strength, length, required):
    result = design(**EXTENDED | changes)
    found = figures(result.length)
    assert (found["c_d"], found["l_bd"]) == (distance, published(length))
    assert [found["α2′"], found["f_bd,ext"]] == published([factor, strength], 0)
    assert (result.required_depth_mm, result.governs) == (required, "the minimum anchorage length")


@pytest.mark.parametrize(
    ("changes", "strength"),
    [
        ({"cracked": None}, 6.3),  # cracked unless told, and pull-out caps 6.7
        ({"drilling": "diamond"}, 5.0),
        ({"cover_mm": 24}, 2.3 / 0.85),
        ({"cover_mm": None}, 2.3),
        ({"cover_mm": 400, "spacing_mm": 900}, 2.3 / 0.25),
        ({"cracked": "yes", "bond": "poor"}, 0.7 * 6.3),
    ],
)
def test_extended_bond_by_hand(changes, strength):
    assert figures(design(**EXTENDED | changes).length)["f_bd,ext"] == by_hand(strength)


def test_extended_bond_gives_nothing_to_laps_or_compression():
    assert design(**BALCONY | EXTENDED).required_depth_mm == 790
    assert design(**EXTENDED, action="compression").required_depth_mm == 231
