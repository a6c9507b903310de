import pytest

from siteapp.actions import decisions
from siteapp.rules.inputs import InputError

SHORT = {"drill": {"depth_mm": 150}}


def live(world, code, kind):
    return next(record for record in world.case(code).assessment.live if record.kind == kind)


def correct(world, code, kind, role, bars=None, **values):
    record = live(world, code, kind)
    changed = {**record.values, **values}
    decisions.correct(world.site, world.people[role], record, bars or record.bars, changed, [], "Mistyped")


def test_a_decision_covers_only_the_finding_and_bars_that_it_names(world):
    code = world.issue()
    world.installer.install(code, changes={"drill": {"depth_mm": 150, "struck_steel": True}})
    short = next(f for f in world.case(code).assessment.findings if f.rule == "depth_mm")
    decisions.decide(
        world.site, world.project, world.engineer.person, [(code, short.key, [1, 2])], "accept", "Ok"
    )
    still = {f.rule: f.open_bars for f in world.case(code).assessment.open_findings}
    assert still == {"depth_mm": (3, 4), "struck_steel": (1, 2, 3, 4)}


def test_a_decision_does_not_cover_corrected_values(world):
    code = world.issue()
    world.installer.install(code, changes=SHORT)
    world.decide(code, "accept")
    correct(world, code, "drill", "inspector", depth_mm=140)
    assert world.open_rules(code) == ["depth_mm"]


def test_redo_starts_a_new_attempt(world):
    code = world.issue()
    world.installer.install(code, [1], changes=SHORT)
    world.decide(code, "redo")
    case = world.case(code)
    assert (case.assessment.bars[0].attempt.number, case.assessment.bars[0].state(case.now)) == (2, "to-do")
    world.wait(minutes=5)
    world.installer.install(code, [1], attempt=2)
    assert (world.open_rules(code), world.case(code).summary.installed) == ([], 1)


def test_redo_of_an_old_finding_still_ends_the_work_that_stands(world):
    code = world.issue()
    world.installer.install(code, until="drill", changes=SHORT)
    world.wait(minutes=5)
    world.installer.send(world.installer.steps(code, attempt=2)[2:])
    world.decide(code, "redo")
    assert {bar.attempt.number for bar in world.case(code).assessment.bars} == {3}


def test_abandon_and_replace_adds_bars(world):
    code = world.issue()
    world.installer.install(code, [2], changes=SHORT)
    with pytest.raises(ValueError, match="run from 1 to 4"):
        world.installer.install(code, [5])
    world.decide(code, "abandon")
    world.installer.install(code, [1, 3, 4, 5])
    case = world.case(code)
    assert [bar.state(case.now) for bar in case.assessment.bars] == ["curing", "abandoned", *["curing"] * 3]
    world.issue(bars=6)
    assert (world.case(code).summary.bars, world.case(code).summary.highest) == (6, 7)


def test_a_design_hold_cannot_be_redone(world):
    code = world.issue(depth_mm=150)
    with pytest.raises(InputError, match="accepted, or the connection is revised"):
        world.decide(code, "redo")


def test_an_installers_correction_clears_no_finding_until_confirmed(world):
    code = world.issue()
    world.installer.install(code, changes=SHORT)
    correct(world, code, "drill", "installer", depth_mm=170)
    (finding,) = world.case(code).assessment.open_findings
    assert finding.awaits_confirmation
    correct(world, code, "drill", "inspector")
    assert world.open_rules(code) == []
    depths = [r.values["depth_mm"] for r in world.case(code).assessment.records if r.kind == "drill"]
    assert depths == [150, 170, 170]


def test_an_installer_cannot_correct_away_a_missing_step_or_a_long_cure(world):
    code = world.issue()
    records = world.installer.steps(code, changes={"inject": {"temperature_c": 2}})
    records[3]["bars"] = [1, 2, 3]
    world.installer.send(records)
    correct(world, code, "clean", "installer", bars=[1, 2, 3, 4])
    correct(world, code, "inject", "installer", temperature_c=22)
    assert world.open_rules(code) == ["correction", "missing-clean"]


def test_a_harmless_correction_needs_nobody_and_keeps_the_time(world):
    code = world.issue()
    world.installer.install(code)
    injected_at = live(world, code, "inject").at
    world.wait(days=1)
    correct(world, code, "inject", "installer", lot="L2")
    assert (live(world, code, "inject").values["lot"], live(world, code, "inject").at) == ("L2", injected_at)
    assert world.open_rules(code) == []


def test_records_that_replace_each_other_hide_nothing(world):
    code = world.issue()
    one, other = (world.inspector.steps(code, until="drill", changes=SHORT)[-1] for _ in range(2))
    one |= {"replaces": other["id"], "reason": "x"}
    other |= {"replaces": one["id"], "reason": "x"}
    world.inspector.send([one, other])
    assert world.open_rules(code).count("depth_mm") == 2


def test_work_from_before_a_redo_does_not_pass_for_the_redo(world):
    code, crew = world.issue(), world.installer
    offline = crew.steps(code, [1], "drill", {"drill": {"abandoned": True, "filled": True}})
    world.wait(minutes=10)
    offline += crew.steps(code, [1], attempt=2)
    world.wait(hours=1)
    decisions.raise_findings(
        world.site, world.project, world.inspector.person, {code: [1]}, "It turns by hand"
    )
    world.decide(code, "redo")
    crew.send(offline)
    assert world.open_rules(code) == ["before-redo"]


def test_an_installer_cannot_narrow_a_hold_behind_an_older_one(world):
    code, inspector = world.issue(), world.inspector.person
    decisions.raise_findings(world.site, world.project, inspector, {code: [1, 2, 3]}, "Bent")
    world.decide(code, "accept")
    world.wait(minutes=5)
    decisions.raise_findings(world.site, world.project, inspector, {code: [1, 2, 3, 4]}, "Bent")
    hold = world.case(code).assessment.live[-1]
    decisions.correct(world.site, world.installer.person, hold, [4], hold.values, [], "Only one")
    assert all(bar.held for bar in world.case(code).assessment.bars)


def test_the_engineer_sees_the_value_that_an_installer_improved(world):
    world.installer.install(code := world.issue(), changes={"drill": {"depth_mm": 105}})
    correct(world, code, "drill", "installer", depth_mm=165)
    assert {f.recorded for f in world.case(code).assessment.open_findings} == {"105 mm", "165 mm"}


def test_an_installer_cannot_correct_a_bar_into_being_installed(world):
    world.installer.install(code := world.issue(), [1, 2, 3])
    for kind in world.case(code).revision.sequence:
        correct(world, code, kind, "installer", bars=[1, 2, 3, 4])
    assert [(f.rule, f.bars) for f in world.case(code).assessment.open_findings] == [("correction", (4,))]


def test_a_test_corrected_to_another_bar_takes_that_bars_attempt(world):
    world.installer.install(code := world.issue(), [2])
    world.installer.install(code, [1], changes=SHORT)
    world.decide(code, "redo")
    world.inspector.send([world.inspector.proof(code, 1)])
    correct(world, code, "proof", "inspector", bars=[2])
    assert (live(world, code, "proof").attempt, world.open_rules(code)) == (1, [])


def test_rewording_does_not_reopen_an_accepted_revision(world):
    world.installer.install(code := world.issue())
    world.issue(depth_mm=175)
    world.decide(code, "accept")
    world.issue(depth_mm=175, notes="Reworded")
    assert world.open_rules(code) == []
    world.issue(depth_mm=180)
    assert world.open_rules(code) == ["superseded"]
