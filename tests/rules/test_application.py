"""The method must suit the joint and the temperature, and the inputs must agree."""

import pytest

from siteapp.rules import InputError, read_spec, review
from siteapp.shipped import catalogue
from tests.rules.support import HY_200, case, demo_rows, named

# The wall in 6.7 of Hilti's Post-installed Reinforcing Bar Guide: its bond length is 258 mm.
WALL = {"bars": 8, "depth_mm": 260, "spacing_mm": 125, "cover_mm": 500, "stress_mpa": 386, "cracked": "no"}
WARM = {"bar": "16", "spacing_mm": 300, "cover_mm": 200, "stress_mpa": "yield", "adhesive": HY_200}


def checked(**changes):
    return review(*case(**changes))


def demo(mark, **changes):
    spec = read_spec(next(row for row in demo_rows() if row["mark"] == mark) | changes)
    return review(spec, catalogue()[spec.adhesive])


@pytest.mark.parametrize("reference", [None, "C-12"])
def test_a_moment_joint_as_an_anchorage_fails_whatever_the_reference(reference):
    result = checked(**WALL, method="ec2-extended", application="moment", design_ref=reference)
    (problem,) = result.problems
    assert "ec2-extended does not suit a moment joint. Use frame-node, tr069 or a lap." in problem


@pytest.mark.parametrize(
    ("mark", "suited"),
    [
        ("MEZ-1", {"simple-support"}),
        ("BAL-2", {"lap", "moment", "hanger", "simple-support"}),
        ("RW-1", {"moment"}),
        ("COL-3", {"moment", "hanger", "simple-support"}),
        ("OV-1", {"overlay"}),
    ],
)
def test_each_design_passes_only_for_the_joints_that_its_method_suits(mark, suited):
    joints = ("simple-support", "lap", "compression", "moment", "hanger", "overlay")
    assert {joint for joint in joints if demo(mark, application=joint).ok} == suited


def test_the_application_fills_a_blank_kind_or_action():
    # l_b,rqd = (12/4)·177/2.3 = 230.9: all of it in compression, and 0.7·1.5 of it in a lap.
    assert checked(application="compression").required_depth_mm == 231
    assert checked(application="lap").required_depth_mm == 243


def test_an_unchecked_length_says_where_it_was_designed_or_that_nothing_does():
    cited = checked(stress_mpa=None, application="moment", design_ref="C-12 rev B")
    assert cited.ok
    assert cited.design.length.verdict == "not-checked"
    assert cited.design.length.message.startswith("Designed in “C-12 rev B”.")
    assert "No design reference" in checked(stress_mpa=None).design.length.message
    assert checked(depth_mm=150, design_ref="C-12").problems == checked(depth_mm=150).problems != []


@pytest.mark.parametrize(
    ("temperature", "depth", "verdict"),
    [
        # Cool: (16/4)·434.8/4.7 = 370.04. Warm, with no extended bond: 0.7·(16/4)·434.8/2.3 = 529.3.
        ("24/40", 371, "pass"),
        ("20", 371, "pass"),
        ("40", 371, "not-checked"),
        ("30/40", 530, "pass"),
        ("50/80", 530, "pass"),
        ("80", 530, "not-checked"),
        ("60/80", 530, "not-checked"),
        ("72/120", 530, "fail"),
    ],
)
def test_warm_concrete_takes_no_extended_bond(temperature, depth, verdict):
    result = checked(**WARM, method="ec2-extended", depth_mm=375, service_temperature=temperature)
    assert result.required_depth_mm == depth
    assert named(result, "Service temperature").verdict == verdict


def test_warm_tr069_is_not_checked_unless_it_fails_anyway():
    assert demo("COL-3", service_temperature="50/80").design.length.verdict == "not-checked"
    assert demo("COL-3", service_temperature="50/80", depth_mm=170).design.length.verdict == "fail"


@pytest.mark.parametrize("text", ["warm", "176 °F", "50/80/120", "900"])
def test_a_temperature_that_cannot_be_read_is_refused(text):
    with pytest.raises(InputError, match="service_temperature"):
        case(service_temperature=text)


@pytest.mark.parametrize(
    ("mark", "changes", "verdict", "words"),
    [
        ("MEZ-1", {"application": "lap", "kind": "anchorage"}, "fail", "the kind is anchorage"),
        ("MEZ-1", {"application": "compression", "action": "tension"}, "fail", "the action is tension"),
        ("MEZ-1", {"application": "hanger", "action": "compression"}, "fail", "the action is compression"),
        ("OV-1", {"application": "overlay", "kind": "lap"}, "fail", "the kind is lap"),
        ("COL-3", {"application": "hanger", "compression_percent": 100}, "fail", "compression is counted on"),
        ("MEZ-1", {"action_kn": 60}, "fail", "yields at 56.5 kN"),  # 113.1·500
        ("BAT-1", {"fire_stress_mpa": 600}, "fail", "yields at 500 MPa"),
        ("MEZ-1", {"action_kn": 30}, "not-checked", "above the 20 kN"),  # 113.1·177
        ("MEZ-1", {"lap_gap_mm": 40}, "not-checked", "a lap gap"),
        ("MEZ-1", {"cast_in_bar_mm": 12}, "not-checked", "a cast-in bar"),
        ("BAL-2", {"application": "simple-support"}, "not-checked", "checked as a lap"),
        ("BAL-2", {"cover_mm": 200}, "not-checked", "154 mm apart"),  # 200 − 30 − 16
        ("CRB-1", {"fatigue_stress_mpa": 200}, "not-checked", "above the design stress"),
        ("PIT-1", {"width_mm": 500}, "not-checked", "do not fit a joint 500 mm wide"),
        ("PIT-1", {"fire_rating": "R30", "new_cover_mm": 150}, "not-checked", "cover of 150 mm does not fit"),
        ("RW-1", {"old_arm_mm": 580}, "not-checked", "take 620 mm"),
        ("COL-3", {"far_edge_mm": 100}, "not-checked", "less than the cover"),
        ("OV-1", {"roughen": "no"}, "not-checked", "not to be roughened"),
    ],
)
def test_inputs_that_contradict_each_other_are_named(mark, changes, verdict, words):
    check = named(demo(mark, **changes), "Inputs")
    assert check.verdict == verdict
    assert words in check.message


def test_no_demo_row_contradicts_itself():
    assert [c.message for row in demo_rows() for c in demo(row["mark"]).checks if c.name == "Inputs"] == []
