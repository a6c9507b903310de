"""Short ways to build a specification and read a result."""

import csv

import pytest

from siteapp.rules import check_design, read_spec
from siteapp.shipped import DATA, catalogue

RE_500, HY_200 = "hit-re-500-v3", "hit-hy-200-r-v3"
# The slab's bottom bars in 6.4.1 of Hilti's Post-installed Reinforcing Bar Guide.
SLAB = {
    "mark": "A",
    "bars": 5,
    "bar": "12",
    "depth_mm": 170,
    "spacing_mm": 200,
    "cover_mm": 100,
    "concrete": "C20/25",
    "adhesive": RE_500,
    "stress_mpa": 177,
}
# The balcony in 6.4.2 of the same guide.
BALCONY = {
    "bar": "16",
    "depth_mm": 790,
    "cover_mm": 50,
    "concrete": "C25/30",
    "stress_mpa": 349,
    "kind": "lap",
    "lap_gap_mm": 86,
    "end_cover_mm": 125,
    "cast_in_stress_mpa": 333,
    "cast_in_cover_mm": 30,
    "cast_in_bond": "poor",
    "cast_in_hooked": "yes",
}


def case(**changes):
    spec = read_spec(SLAB | changes)
    return spec, catalogue()[spec.adhesive]


def design(**changes):
    return check_design(*case(**changes))


def named(result, name):
    (check,) = (check for check in result.checks if check.name == name)
    return check


def figures(*checks):
    return {line.symbol: line.value for check in checks for line in check.steps}


def published(value, within=1):
    """Published values round along the way: 1 %, or one unit of the last place printed."""
    return pytest.approx(value, rel=0.01, abs=within)


def by_hand(value):
    return pytest.approx(value, rel=0.002)


def assert_not_checked(result, reason, name="Length"):
    check = named(result, name)
    assert check.verdict == "not-checked"
    assert reason in check.message
    assert name != "Length" or result.required_depth_mm is None


def demo_rows():
    with (DATA / "demo" / "methods.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
