"""Cover, the hole, conditions on site, and the review of a specification."""

from dataclasses import replace

import pytest

from siteapp.rules import hole, review, site_conditions
from siteapp.rules.adhesive import Band
from siteapp.rules.conditions import site_cover
from siteapp.rules.cover import drilling_cover, drilling_line, nominal_cover
from siteapp.rules.times import look_up, times_table
from siteapp.shipped import catalogue
from tests.rules.support import BALCONY, HY_200, RE_500, case, named


@pytest.mark.parametrize(
    ("drilling", "bar", "depth", "aid", "exact", "rounded"),
    [
        ("hammer", 12, 255, False, 45.3, 46),  # Hilti's Post-installed Reinforcing Bar Guide
        ("diamond", 12, 255, True, 35.1, 36),
        ("hammer", 12, 162, False, 39.72, 40),
        ("compressed-air", 12, 255, False, 70.4, 71),  # misprinted there as about 75
        ("compressed-air", 10, 150, True, 53, 53),  # HKU's 2020 webinar
        ("hollow-bit", 24, 500, False, 60, 60),
        ("diamond-roughened", 25, 500, False, 70, 70),
        ("compressed-air", 25, 500, False, 100, 100),
        ("hammer", 40, 500, True, 80, 80),  # 2φ
    ],
)
def test_drilling_cover(drilling, bar, depth, aid, exact, rounded):
    assert drilling_cover(drilling, bar, depth, aid).value == pytest.approx(exact)
    assert drilling_line(drilling, bar, aid).at(depth) == rounded


def test_floating_point_never_adds_a_millimetre():
    for depth in range(30, 3201):
        assert drilling_line("hammer", 12, False).at(depth) == 30 - (-6 * depth // 100)
        assert drilling_line("compressed-air", 12, False).at(depth) == 50 - (-8 * depth // 100)


@pytest.mark.parametrize(
    ("structural", "row"),
    [  # Table 8 of Würth's design manual
        ("S1", (10, 10, 10, 15, 20, 25, 30)),
        ("S2", (10, 10, 15, 20, 25, 30, 35)),
        ("S3", (10, 10, 20, 25, 30, 35, 40)),
        ("S4", (10, 15, 25, 30, 35, 40, 45)),
        ("S5", (15, 20, 30, 35, 40, 45, 50)),
        ("S6", (20, 25, 35, 40, 45, 50, 55)),
    ],
)
def test_cover_for_durability(structural, row):
    columns = ("X0", "XC1", "XC2 XC3", "XC4", "XD1 XS1", "XD2 XS2", "XD3 XS3")
    for exposures, cover in zip(columns, row, strict=True):
        assert {nominal_cover(8, name, structural).value for name in exposures.split()} == {cover + 10}


def test_required_cover_is_the_larger_of_drilling_and_nominal():
    assert site_cover(case()[0]) == 41
    assert site_cover(case(exposure="XS3")[0]) == 55
    assert site_cover(case(exposure="XS3", cover_allowance_mm=5)[0]) == 50
    assert nominal_cover(32, "XC1").value == 42


def test_adhesive_volume():
    assert round(hole.mortar_ml(8, 12, 322)) == 24
    # 24 holes of 1.2·π/4·(16² − 12²)·170 = 17.94 ml are 431 ml.
    assert review(*case(bars=24)).cartridges == {330: 2, 500: 1, 1400: 1}


@pytest.mark.parametrize(
    ("bar", "reach"), [(16, 1000), (18, 700), (20, 600), (22, 500), (24, 300), (28, 300), (30, 0)]
)
def test_manual_dispenser(bar, reach):
    assert hole.dispenser_advice(catalogue()[RE_500], bar, reach) is None
    assert "powered" in hole.dispenser_advice(catalogue()[RE_500], bar, reach + 1)


def test_overlapping_bands_give_the_safer_times():
    product = catalogue()[RE_500]
    product = replace(
        product,
        times=replace(
            product.times,
            bands=(
                Band(from_c=0, to_c=10, working_min=60, cure_min=600),
                Band(from_c=10, to_c=20, working_min=30, cure_min=300),
            ),
        ),
    )
    row = look_up(times_table(product, "dry"), 10)
    assert (row.working_min, row.cure_min) == (30, 600)


def test_conditions_in_cold_wet_concrete():
    found = site_conditions(*case(bar="16", depth_mm=400, moisture="wet"), 7)
    assert (found.permitted, found.reasons) == (True, ())
    assert (found.required_cover_mm, found.bit_mm, found.mortar_ml) == (54, 20, 54)
    assert (found.working_min, found.initial_cure_min, found.cure_min) == (120, 1920, 2880)


@pytest.mark.parametrize(
    ("changes", "celsius", "permitted", "reason"),
    [
        ({}, -5.1, False, "Do not install"),
        ({}, 40.1, False, "Do not install"),
        ({"adhesive": HY_200, "moisture": "flooded"}, 20, False, "does not permit flooded"),
        ({"adhesive": HY_200, "drilling": "diamond"}, 20, False, "not permitted"),
        ({"adhesive": HY_200, "bar": "40"}, 20, False, "Ø8 to Ø32"),
        ({"adhesive": HY_200, "depth_mm": 701}, 0, False, "700 mm"),
        ({"adhesive": HY_200, "depth_mm": 701}, 0.5, True, ""),
        ({"adhesive": HY_200, "depth_mm": 700}, 0, True, ""),
        ({"adhesive": "hit-hy-150", "bar": "15M"}, 20, None, "unknown"),
    ],
)
def test_permitted(changes, celsius, permitted, reason):
    found = site_conditions(*case(**changes), celsius)
    assert found.permitted is permitted
    assert reason in " ".join(found.reasons)


@pytest.mark.parametrize(
    ("changes", "celsius"), [({"moisture": "flooded"}, 20), ({"adhesive": "wit-pe-1000"}, 21)]
)
def test_a_time_that_the_catalogue_lacks_is_unknown(changes, celsius):
    found = site_conditions(*case(**changes), celsius)
    assert (found.permitted, found.cure_min) == (True, None)
    assert any("from the cartridge" in note for note in found.notes)


def test_the_published_balcony_cannot_be_drilled_without_an_aid():
    (problem,) = review(*case(**BALCONY)).problems
    assert problem.startswith("Cover 50 mm, needs 78 mm. With a drilling aid, 46 mm is enough.")
    assert review(*case(**BALCONY, drilling_aid="yes")).ok


@pytest.mark.parametrize(
    ("name", "given", "column", "passes", "fails"),
    [
        ("Cover", {}, "cover_mm", 41, 40.9),
        ("Spacing", {}, "spacing_mm", 60, 59),  # 4φ clear
        ("Spacing", {"bar": "8"}, "spacing_mm", 48, 47),  # 40 clear
        ("Spacing", {"adhesive": "wit-uh-300"}, "spacing_mm", 72, 71),  # 5φ clear
        ("Member thickness", {}, "thickness_mm", 202, 201),  # 2·16
        ("Member thickness", {"bar": "8"}, "thickness_mm", 200, 199),
        ("Depth limit", {}, "depth_mm", 1200, 1201),
        ("Bit", {}, "bit_mm", 14, 15),
        ("Bit", {"adhesive": HY_200, "bit_mm": 14}, "depth_mm", 250, 251),
    ],
)
def test_limits(name, given, column, passes, fails):
    assert named(review(*case(**given | {column: passes})), name).verdict == "pass"
    assert named(review(*case(**given | {column: fails})), name).verdict == "fail"


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("Cover", {"cover_mm": None}),
        ("Spacing", {"spacing_mm": None}),
        ("Member thickness", {}),
        ("Member thickness", {"adhesive": "wit-uh-300", "thickness_mm": 900}),
        ("Bit", {"adhesive": "wit-uh-300", "bit_mm": 16}),
        ("Depth limit", {"adhesive": "hit-re-500-v4"}),
        ("Depth limit", {"adhesive": "wit-uh-300", "bar": "18"}),
    ],
)
def test_unknown_is_never_a_pass(name, changes):
    assert named(review(*case(**changes)), name).verdict == "not-checked"
