"""Each step's checks. Expected values are worked by hand from EAD 330087 and the products' data."""

import pytest

from siteapp.qa.records import MINUTE

HOUR = 60 * MINUTE
HYBRID = {"adhesive": "hit-hy-200-r-v3"}
UNCHECKED = {"stress_mpa": None}
WUERTH = {"adhesive": "wit-pe-1000"}
LAP = {"kind": "lap", "depth_mm": 245}  # 1.5 × 0.7 × 231 = 243


@pytest.mark.parametrize(
    ("spec", "step", "values", "rules"),
    [
        ({}, "drill", {}, []),
        ({}, "scan", {"position": "moved", "moved_way": "along", "moved_mm": 20}, []),
        ({}, "scan", {"tendons": True, "tendon_mm": 50}, []),
        ({}, "scan", {"tendons": True, "tendon_mm": 49}, ["tendon_mm"]),
        ({}, "scan", {"tendons": True}, ["tendon_mm"]),
        (LAP, "scan", {"gap_mm": 50}, []),  # 4φ = 48, and 2 mm of length to spare
        (LAP, "scan", {"gap_mm": 51}, ["as_built", "gap_mm"]),
        ({}, "prepare", {"roughened": False}, ["roughened"]),
        ({}, "drill", {"cover_mm": 41}, []),  # 30 + 0.06 × 170 = 40.2
        ({}, "drill", {"cover_mm": 40.9}, ["cover_mm"]),
        ({}, "drill", {"cover_mm": 41, "depth_mm": 200}, ["cover_mm"]),  # deeper needs 42
        ({}, "drill", {"cover_mm": 41, "deepest_mm": 200}, ["cover_mm"]),
        ({}, "drill", {"cover_mm": 36, "aid": True}, []),  # 33.4 for drift; α2 is 0.7 from 3φ = 36
        # α2 = 1 − 0.15 × (c − 12)/12 is 0.725 at 34, so the bar needs 231 × 0.725 = 168 mm.
        ({"depth_mm": 165}, "drill", {"cover_mm": 34, "aid": True}, ["cover_mm"]),
        ({}, "drill", {"depth_mm": 169}, ["depth_mm"]),
        (
            {},
            "drill",
            {"depth_mm": 0, "cover_mm": 0, "spacing_mm": 0},
            ["cover_mm", "depth_mm", "spacing_mm"],
        ),
        ({}, "drill", {"bit_mm": 14}, []),
        ({}, "drill", {"bit_mm": 18}, ["bit_mm"]),
        (HYBRID, "drill", {"bit_mm": 14, "depth_mm": 250}, []),
        (HYBRID, "drill", {"bit_mm": 14, "depth_mm": 251}, ["bit_mm"]),
        (UNCHECKED, "drill", {"spacing_mm": 60}, []),  # 4φ clear
        (UNCHECKED, "drill", {"spacing_mm": 59}, ["spacing_mm"]),
        ({}, "drill", {"spacing_mm": 60}, ["spacing_mm"]),  # c_d 24 needs 0.85 × 231 = 197 mm
        ({"thickness_mm": 210}, "drill", {"depth_mm": 178}, []),  # 210 − 2 × 16
        ({"thickness_mm": 210}, "drill", {"depth_mm": 179}, ["depth_limit"]),
        ({}, "drill", {"depth_mm": 1201, "cover_mm": 200}, ["depth_limit"]),
        ({}, "drill", {"struck_steel": True}, ["struck_steel"]),
        ({}, "drill", {"cover_mm": None}, ["cover_mm"]),
        ({}, "drill", {"drilling": "hollow-bit"}, []),
        ({}, "drill", {"drilling": "diamond", "aid": True}, ["depth_mm"]),  # 1.5 × 120 = 180
        ({}, "drill", {"drilling": "diamond", "aid": True, "depth_mm": 180}, []),
        (UNCHECKED, "drill", {"drilling": "diamond", "aid": True, "depth_mm": 180}, ["drilling"]),
        (HYBRID, "drill", {"drilling": "diamond", "aid": True}, ["drilling"]),
        ({}, "clean", {"passes": 2}, ["passes"]),
        ({}, "clean", {"oil_free": False}, ["oil_free"]),
        ({}, "clean", {"tool": "pump", "oil_free": None}, ["tool"]),  # deeper than 10φ
        (UNCHECKED | {"depth_mm": 120}, "clean", {"tool": "pump", "oil_free": None}, []),
        (UNCHECKED | HYBRID | {"depth_mm": 120}, "clean", {"tool": "pump"}, ["tool"]),  # cracked
        ({}, "clean", {"moisture": "flooded"}, ["drier", "moisture"]),
        ({}, "clean", {"moisture": "wet"}, ["drier"]),  # and then injected as dry
        ({}, "inject", {"moisture": "wet"}, []),
        ({}, "inject", {"expiry": "2020-01"}, ["expiry"]),
        ({}, "inject", {"temperature_c": -5}, []),
        ({}, "inject", {"temperature_c": -5.5}, ["cure_h", "temperature_c", "working_min"]),
        ({}, "inject", {"product": "Other", "working_min": 9, "cure_h": 9}, ["product"]),
        ({}, "inject", {"piston_plug": None}, []),
        ({"depth_mm": 251}, "inject", {"piston_plug": None}, ["piston_plug"]),
        ({"orientation": "overhead"}, "inject", {"piston_plug": None}, ["piston_plug"]),
        (HYBRID | {"depth_mm": 701, "cover_mm": 80}, "inject", {"temperature_c": 0}, ["temperature_c"]),
        (WUERTH, "inject", {"temperature_c": 10, "working_min": 60, "cure_h": 28}, []),
        (WUERTH, "inject", {"temperature_c": 10, "working_min": 60, "cure_h": 11}, ["cure_h"]),
        (WUERTH, "inject", {"temperature_c": 30, "working_min": 31, "cure_h": 9}, ["working_min"]),
        ({}, "insert", {"no_spring_back": False}, ["no_spring_back"]),
        ({"orientation": "overhead"}, "insert", {"secured": None}, ["secured"]),
    ],
)
def test_a_step_is_judged(world, spec, step, values, rules):
    code = world.issue(**spec, position_tolerance_mm=200)  # position has tests of its own
    world.installer.install(code, until=step if step == "drill" else "insert", changes={step: values})
    assert world.open_rules(code) == rules


def test_a_short_hole_shows_the_length_as_built(world):
    code = world.issue()
    world.installer.install(code, [2], changes={"drill": {"depth_mm": 150}})
    (finding,) = world.case(code).assessment.findings
    assert (finding.required, finding.recorded, finding.bars) == ("≥ 170 mm", "150 mm", (2,))
    assert finding.as_built == "150 mm built, 162 mm needed: 108 % used."


def test_the_published_balcony_is_held_until_it_has_an_aid(world):
    balcony = {"bar": 16, "depth_mm": 790, "cover_mm": 50, "stress_mpa": None}
    code = world.issue(**balcony)
    (finding,) = world.case(code).assessment.open_findings
    assert "Cover 50 mm, needs 78 mm. With a drilling aid, 46 mm is enough." in finding.message
    world.issue(**balcony, drilling_aid="yes")
    assert world.case(code).standing.stage == "to-do"


def test_an_accepted_design_lets_the_specified_depth_pass_but_no_less(world):
    code = world.issue(depth_mm=150)
    world.decide(code, "accept")
    world.installer.install(code, [1])
    assert world.open_rules(code) == []
    world.installer.install(code, [2], changes={"drill": {"depth_mm": 149}})
    assert world.open_rules(code) == ["depth_mm"]


@pytest.mark.parametrize(("late_ms", "rules"), [(0, []), (1, ["working_time"])])
def test_working_time_runs_from_the_injection(world, late_ms, rules):
    code = world.issue()
    records = world.installer.steps(code)
    records[-1]["device_time"] = records[-2]["device_time"] + 30 * MINUTE + late_ms
    world.wait(hours=1)
    world.installer.send(records)
    assert world.open_rules(code) == rules


def test_a_month_only_expiry_lasts_to_the_months_end_in_the_projects_zone(world):
    world.site.now = lambda: 1_782_000_000_000  # 21 June 2026
    code = world.issue()
    midnight = 1_782_860_400_000  # 1 July 2026, 00:00 in London, which is 23:00 UTC
    for bar, moment in ((1, midnight - 1000), (2, midnight)):
        world.site.now = lambda moment=moment: moment
        world.installer.install(code, [bar], until="inject", changes={"inject": {"expiry": "2026-06"}})
    assert [(f.rule, f.bars) for f in world.case(code).assessment.findings] == [("expiry", (2,))]


@pytest.mark.parametrize(
    ("injection", "readings", "hours"),
    [
        ({}, [], (4, 7)),
        ({"temperature_c": 4.5, "moisture": "wet"}, [], (48, 96)),
        ({}, [(1, 7)], (16, 24)),  # colder: the whole cure stretches
        ({"temperature_c": 7}, [(1, 30)], (16, 24)),  # warmer: never shorter
        ({}, [(1, 7), (20, 2)], (24, 48)),  # the second counts because of the first
        ({}, [(8, 2)], (4, 7)),  # after the cure
    ],
)
def test_cure(world, injection, readings, hours):
    code = world.issue()
    world.installer.install(code, changes={"inject": injection})
    start = world.case(code).assessment.bars[0].cure.set_at
    world.wait(days=2)
    crew = world.installer
    crew.send([crew.record(code, "cure", [1], {"temperature_c": c}, start + h * HOUR) for h, c in readings])
    cure = world.case(code).assessment.bars[0].cure
    assert ((cure.undisturbed_until - start) / HOUR, (cure.cured_at - start) / HOUR) == hours


def test_a_cold_reading_counts_whichever_attempt_it_names(world):
    code = world.issue()
    world.installer.install(code, changes={"drill": {"struck_steel": True}})
    world.decide(code, "redo")
    world.wait(minutes=5)
    world.installer.install(code, attempt=2)
    world.wait(hours=1)
    world.engineer.send([world.engineer.record(code, "cure", [1], {"temperature_c": 2}, attempt=1)])
    cure = world.case(code).assessment.bars[0].cure
    assert cure.cured_at - cure.set_at == 48 * HOUR


def test_frost_during_the_cure_is_a_finding_and_leaves_the_cure_unknown(world):
    code = world.issue()
    world.installer.install(code)
    world.installer.send([world.installer.record(code, "cure", [1], {"temperature_c": -8})])
    world.decide(code, "accept")
    world.wait(days=9)
    assert "Supply the cure time of 1 bar" in [lack.text for lack in world.case(code).standing.lacks]


def test_a_step_left_out_is_a_finding_until_it_arrives(world):
    code = world.issue()
    records = world.installer.steps(code)
    clean = records.pop(3)
    world.installer.send(records)
    assert world.open_rules(code) == ["missing-clean"]
    world.installer.send([clean])
    assert world.open_rules(code) == []


def test_cleaning_before_drilling_is_a_finding(world):
    code = world.issue()
    records = world.installer.steps(code)
    records[3]["device_time"] = records[2]["device_time"] - 1
    world.installer.send(records)
    assert world.open_rules(code) == ["order"]


@pytest.mark.parametrize(("depth", "rules"), [(170, []), (175, ["contradiction"])])
def test_two_tablets_on_the_same_bars(world, depth, rules):
    code = world.issue()
    world.installer.install(code, [1, 2], until="drill")
    world.engineer.install(code, [2, 3], until="drill", changes={"drill": {"depth_mm": depth}})
    assessment = world.case(code).assessment
    assert [(f.rule, f.bars) for f in assessment.findings] == [(rule, (2,)) for rule in rules]
    assert sum(record.kind == "drill" for record in assessment.live) == 2


def test_work_to_a_revision_that_was_replaced_meanwhile(world):
    code = world.issue()
    offline = world.installer.steps(code)
    world.issue(depth_mm=200, stress_mpa=210)
    world.installer.send(offline)
    (finding,) = world.case(code).assessment.open_findings
    assert "Hole depth 170 mm → 200 mm" in finding.message
    assert finding.as_built.startswith("170 mm built, 192 mm needed")  # 0.7 × 3 × 210/2.3


def test_a_later_change_of_wording_leaves_earlier_work_alone(world):
    code = world.issue()
    world.installer.install(code)
    world.wait(minutes=5)
    world.issue(location="Renamed", bars=5)
    assert world.open_rules(code) == []


def test_bars_that_a_revision_drops_stay_in_view_once_drilled(world):
    code = world.issue()
    world.installer.install(code, [4], until="drill")
    world.installer.install(code, [3], until="drill", changes={"drill": {"abandoned": True, "filled": True}})
    world.wait(minutes=5)
    world.issue(bars=2)
    assert [bar.number for bar in world.case(code).assessment.bars] == [1, 2, 4]


def test_drilling_deeper_is_a_new_attempt_that_keeps_the_scan(world):
    code = world.issue()
    world.installer.install(code, until="drill", changes={"drill": {"depth_mm": 150}})
    world.wait(minutes=5)
    world.installer.send(world.installer.steps(code, attempt=2)[2:])
    assert world.open_rules(code) == ["depth_mm"]
    assert world.case(code).summary.installed == 4


def test_an_abandoned_hole_starts_again_from_the_scan(world):
    code = world.issue()
    world.installer.install(code, until="drill", changes={"drill": {"abandoned": True, "filled": True}})
    world.wait(minutes=5)
    world.installer.send(world.installer.steps(code, attempt=2)[1:])
    assert world.open_rules(code) == ["missing-scan"]


def test_starting_an_injected_bar_again_needs_a_decision(world):
    code = world.issue()
    world.installer.install(code)
    world.wait(minutes=5)
    world.installer.install(code, [1], attempt=2)
    assert world.open_rules(code) == ["redrilled"]


@pytest.mark.parametrize(("patch_mm", "rules"), [(145, []), (146, ["roughness"])])
def test_an_overlay_measures_roughness(world, patch_mm, rules):
    overlay = {"method": "overlay", "surface": "rough", "interface_shear_mpa": 0.4, "interface_area_m2": 0.36}
    code = world.issue(**overlay, alpha_k1=0.8, alpha_k2=1, stress_mpa=150, concrete="C30/37")
    # 25 ml over a circle of 145.7 mm is 1.5 mm deep.
    world.installer.install(code, changes={"prepare": {"sand_ml": 25, "patch_mm": patch_mm}})
    assert world.open_rules(code) == rules


def test_a_fire_rating_raises_the_cover_on_site(world):
    # Würth's Table 13 gives no bond at 60 minutes under less than 50 mm of cover. Cold, 41 mm would do.
    fire = {"fire_rating": "R60", "fire_face": "along", "cover_mm": 130, "bit_mm": 16}
    code = world.issue(**WUERTH, **fire)
    assert world.open_rules(code) == []
    world.installer.install(code, changes={"drill": {"cover_mm": 45}})
    assert world.open_rules(code) == ["cover_mm"]


def test_a_seismic_design_rules_out_a_method_that_was_not_assessed(world):
    cored = {"drill": {"drilling": "diamond-roughened", "aid": True}}
    bar = HYBRID | {"bar": 16, "depth_mm": 600, "cover_mm": 80}
    for mark, seismic, rules in (("A", {}, []), ("B", {"seismic": "yes", "steel_class": "C"}, ["drilling"])):
        world.installer.install(
            code := world.issue(mark=mark, **bar, **seismic), until="drill", changes=cored
        )
        assert world.open_rules(code) == rules
