"""A blank never earns a silent benefit."""

import pickle
import random
from dataclasses import asdict

import pytest

from siteapp.rules import InputError, read_spec, review
from siteapp.rules.blanks import STANCES, Untried
from siteapp.rules.contradictions import INPUTS
from siteapp.rules.reading import all_inputs, inputs_of
from siteapp.shipped import catalogue
from tests.rules.support import BALCONY, HY_200, case, demo_rows

LAP = {
    "bar": "16",
    "depth_mm": 680,
    "cover_mm": 50,
    "concrete": "C25/30",
    "exposure": "XC1",
    "stress_mpa": "yield",
    "kind": "lap",
    "drilling_aid": "yes",
    "cast_in_bar_mm": 16,
    "cast_in_cover_mm": 50,
}


def lines(**changes):
    result = review(*case(**changes))
    assert result.ok, result.problems
    assert all(each.message in result.not_checked for each in result.assumptions)
    return {each.name: each.message for each in result.assumptions}


def test_every_input_that_may_be_blank_has_a_stance():
    assert [name for name, item in all_inputs().items() if not item.required and name not in STANCES] == []


def test_a_laps_blanks_are_named_with_their_figures():
    # l_0 = 0.7·1.5·(16/4)·434.8/2.7 = 676.3, so 3 mm are spare. In poor bond it is 676.3/0.7 = 966.2.
    found = lines(**LAP)
    assert found["end_cover_mm"] == "Passes only if the end cover is at most 3 mm; at 30 mm it needs 707 mm."
    assert found["lap_gap_mm"] == "Passes only if the lap gap is at most 67 mm."  # 4φ + 3
    assert found["cast_in_bond"].endswith("needs 967 mm, or 997 mm with the end cover at 30 mm.")
    assert lines(**LAP | {"end_cover_mm": 30, "depth_mm": 710})["cast_in_bond"] == (
        "Passes only if the cast-in bar has good bond; in poor bond it needs 997 mm."
    )


def test_the_heated_face_is_named():
    # Würth's Table 13 integrated from the face carries 0.7·177 MPa on Ø12 at 253 mm.
    found = lines(adhesive="wit-pe-1000", cover_mm=500, thickness_mm=300, fire_rating="R120")
    assert found["fire_face"].endswith("going into that face it needs 253 mm.")


def test_a_joint_that_may_carry_a_moment_is_named():
    wall = {"bars": 8, "depth_mm": 260, "spacing_mm": 125, "cover_mm": 500, "stress_mpa": 386}
    found = lines(**wall, method="ec2-extended", cracked="no")
    assert "as a moment joint it needs frame-node, tr069 or a lap" in found["application"]


def test_the_temperature_that_pull_out_values_hold_for_is_named():
    # Cool: (16/4)·434.8/4.7 = 370.04. With no extended bond: 0.7·(16/4)·434.8/2.3 = 529.3.
    warm = {"bar": "16", "spacing_mm": 300, "cover_mm": 200, "stress_mpa": "yield", "adhesive": HY_200}
    found = lines(**warm, method="ec2-extended", depth_mm=375)
    assert found["service_temperature"].endswith("40 °C briefly; at 50/80 °C it needs 530 mm.")
    assert "service_temperature" not in lines(**warm, method="ec2-extended", depth_mm=530, fyk_mpa=500)


def test_blanks_that_fail_only_together_are_named():
    # Table 4.4N, plus 10: XD3 needs 55 in S4 and 65 in S6.
    found = lines(cover_mm=60, application="simple-support", bond="good")
    assert list(found) == ["exposure"]
    assert "XD3 and with the structural class at S6 it needs 65 mm of cover" in found["exposure"]


def test_a_described_design_has_no_line_and_a_plain_one_few():
    assert list(lines()) == ["application", "bond"]
    assert lines(application="simple-support", bond="good") == {}
    stated = {"application": "lap", "action": "tension", "bond": "good", "fyk_mpa": 500, "exposure": "XC3"}
    assert lines(**BALCONY, **stated, drilling_aid="yes", cast_in_bar_mm=16) == {}


def test_a_design_that_fails_has_no_lines():
    assert review(*case(depth_mm=150)).assumptions == ()


def test_a_review_is_plain_data_and_works_out_assumptions_only_when_asked():
    result = review(*case())
    assert result.ok
    assert "assumptions" not in vars(result)
    assert result == review(*case())
    assert not any(map(callable, asdict(result).values()))
    assert pickle.loads(pickle.dumps(result)).assumptions == result.assumptions != ()


def passing_designs(rng, count):
    """Demo rows with inputs rubbed out and figures changed, most of them only just deep enough."""
    inputs, rows = all_inputs(), demo_rows()
    while count:
        row = rng.choice([*rows, *[row for row in rows if row["kind"] == "lap"] * 3])
        given = {
            name: value
            for name, value in row.items()
            if value and (inputs[name].required or rng.random() < 0.8)
        }
        if given.get("stress_mpa", "yield") != "yield":
            given["stress_mpa"] = round(float(given["stress_mpa"]) * rng.uniform(0.6, 1.2))
        if "cover_mm" in given:
            given["cover_mm"] = round(float(given["cover_mm"]) * rng.uniform(0.7, 1.5))
        if rng.random() < 0.2:
            given |= {"fire_rating": rng.choice(["R30", "R90"]), "adhesive": "wit-pe-1000"}
        try:
            needed = reviewed(given).required_depth_mm or float(given["depth_mm"])
            given["depth_mm"] = round(needed * rng.choice([1, 1.02, 1.2, 1.5, 2.2]))
            if reviewed(given).ok:
                count -= 1
                yield given
        except InputError:
            continue


def reviewed(given):
    spec = read_spec(given)
    return review(spec, catalogue()[spec.adhesive])


def permitted_values(rng, item):
    """Any that the input takes, but for steel outside Eurocode 2 and heat that no adhesive stands."""
    if item.kind == "choice":
        return list(item.choices)
    if item.kind == "flag":
        return [True, False]
    if item.name == "service_temperature":
        return ["20", "24/40", "43/70", "80"]
    low, high = (400, 600) if item.name == "fyk_mpa" else (item.low, item.high)
    return [low, high, *(low + (high - low) * rng.random() ** 2 for _ in range(3))]


def beyond_reason(spec, result, name, value):
    """Values that the other inputs rule out, or that fail whatever the design."""
    if any(check.name == INPUTS for check in result.checks):
        return True
    return (
        (name == "application" and value == "overlay")
        or (name in ("application", "kind", "action") and spec.method in ("frame-node", "tr069", "overlay"))
        or (name == "eccentricity_mm" and value > (spec.bars - 1) * (spec.spacing_mm or 0) / 2)
        or (name == "cast_in_stress_mpa" and value > spec.fyk_mpa / 1.15)
    )


def test_filling_any_blank_of_a_passing_design_still_passes_or_was_named():
    rng, lost = random.Random(13), set()
    exempt = (Untried.NO_BEARING, Untried.INSTRUCTION, Untried.NOT_ASKED, Untried.OWN_CHECK)
    for given in passing_designs(rng, 80):
        spec, before = read_spec(given), reviewed(given)
        named = {each.name for each in before.assumptions}
        unchecked = {check.name for check in before.checks if check.verdict == "not-checked"}
        for name, item in inputs_of(spec).items():
            if name in given or item.required or STANCES[name] in exempt:
                continue
            if getattr(STANCES[name], "said_by", "") in unchecked:
                continue
            for value in permitted_values(rng, item):
                try:
                    after = reviewed(given | {name: value})
                except InputError:
                    continue
                if after.ok or beyond_reason(spec, after, name, value):
                    continue
                lost.add(name)
                joint = {"application", "kind", "action"}
                stated_joint = name == "kind" and "application" in given
                answers = joint if name in joint else {name}
                assert stated_joint or answers & named, (given, name, value, after.problems)
    assert lost >= {"application", "bond", "cast_in_bond", "end_cover_mm", "exposure", "fire_face", "fyk_mpa"}


def test_stating_the_value_taken_answers_a_line():
    for given in passing_designs(random.Random(5), 40):
        for each in reviewed(given).assumptions:
            if each.assumed is not None:
                after = reviewed(given | {each.name: each.assumed})
                assert after.ok, (given, each)
                assert each.name not in {other.name for other in after.assumptions}


@pytest.mark.parametrize(
    ("name", "words", "changes"),
    [
        ("spacing_mm", "Spacing not checked", {}),
        ("cover_mm", "Cover not checked", {"depth_mm": 240}),
        ("thickness_mm", "Member thickness not checked", {}),
        ("concrete", "no concrete class", {}),
        ("stress_mpa", "no design stress", {}),
        ("steel_class", "no ductility class", {"seismic": "yes"}),
        ("new_cover_mm", "cover in fire is not given", {"fire_rating": "R30", "fire_face": "across"}),
    ],
)
def test_a_blank_left_to_its_own_check_is_named_by_it(name, words, changes):
    assert STANCES[name] is Untried.OWN_CHECK
    assert words in " ".join(review(*case(**changes, **{name: None})).not_checked)
