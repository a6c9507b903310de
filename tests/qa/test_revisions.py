"""Paperwork and technical revisions. SLAB_BAR is 170 mm deep and needs 0.7 × 3 × 177/2.3 = 162 mm."""

import pytest

from siteapp.actions import decisions
from tests.site_support import run
from tests.support import SLAB_BAR

PAPERWORK = [
    {"drawing": "C3"},
    {"location": "Renamed", "notes": "Reworded"},
    {"design_ref": "Calculation 12"},
    {"bond": "good"},
    {"application": "simple-support"},
]


def findings(world, code):
    return world.case(code).assessment.open_findings


def test_paperwork_leaves_a_signoff_standing_and_a_technical_change_does_not(world):
    world.sign(code := world.ready())
    given = {}
    for number, change in enumerate(PAPERWORK, start=2):
        world.issue(**(given := given | change))
        case = world.case(code)
        assert (case.revision.number, case.standing.stage) == (number, "signed")
    assert "Revision 1 was signed" in world.client("inspector").get(f"/c/{code}").text
    assert run("verify", "--site", world.site.folder).exit_code == 0
    world.issue(**given, stress_mpa=180)
    assert (world.case(code).standing.stage, world.case(code).standing.superseded) == ("ready", True)
    world.issue(**given)
    assert world.case(code).standing.stage == "ready"


def test_stating_a_default_that_was_not_the_value_taken_is_technical(world):
    canadian = {"bar": "15M", "depth_mm": 400, "cover_mm": 80}  # grade 400 unless given
    world.sign(code := world.ready(**canadian))
    world.issue(**canadian, fyk_mpa=400)
    assert world.case(code).standing.stage == "signed"
    world.issue(**canadian, fyk_mpa=500)
    assert world.open_rules(code) == ["superseded"]


@pytest.mark.parametrize("change", [*PAPERWORK, {"action_kn": 12}, {"stress_mpa": 185}, {"depth_mm": 165}])
def test_offline_work_that_meets_the_next_revision_raises_nothing(world, change):
    code = world.issue()
    world.wait(minutes=30)
    offline = world.installer.steps(code)
    world.wait(minutes=-20)
    world.issue(**change)
    world.wait(minutes=20)
    world.installer.send(offline)
    assert world.case(code).assessment.findings == ()


@pytest.mark.parametrize(
    ("before", "after", "fault"),
    [
        ({}, {"depth_mm": 200}, "Depth 170 mm, needs 200 mm."),
        ({}, {"cover_mm": 100}, "Cover 60 mm; the design has 100 mm"),
        ({}, {"spacing_mm": 120}, "Spacing 200 mm; the design has 120 mm"),
        ({}, {"bar": 10}, "Bar size: built as 12, and no record shows 10."),
        ({}, {"adhesive": "hit-hy-200-r-v3"}, "is not the specified"),
        ({}, {"orientation": "overhead"}, "Not confirmed: secured against falling."),
        ({"depth_mm": 400}, {"depth_mm": 400, "kind": "lap"}, "lapped bar” was left blank."),
        ({"roughen": False, "remove_carbonation": False}, {}, "“Prepare” is now required"),
    ],
)
def test_work_that_cannot_be_shown_to_meet_it_is_one_finding(world, before, after, fault):
    code = world.issue(**before)
    for pair in ([1, 2], [3, 4]):
        world.installer.install(code, pair)
    world.issue(**after)
    (finding,) = findings(world, code)
    assert (finding.rule, finding.bars, finding.message.count(fault)) == ("superseded", (1, 2, 3, 4), 1)


def test_only_the_bars_that_fall_short_are_held_and_each_is_decided_apart(world):
    code = world.issue()
    world.installer.install(code, [1], changes={"drill": {"depth_mm": 205}})
    world.installer.install(code, [2, 3])
    late = world.installer.steps(code, [4])
    world.issue(depth_mm=200)
    (finding,) = findings(world, code)
    assert finding.bars == (2, 3)
    chosen = [(code, finding.key, [2])]
    decisions.decide(world.site, world.project, world.engineer.person, chosen, "accept", "Invented")
    assert [finding.open_bars for finding in findings(world, code)] == [(3,)]
    world.decide(code, "redo")
    world.installer.send(late)
    assert [finding.open_bars for finding in findings(world, code)] == [(4,)]
    assert len(world.case(code).assessment.findings) == 3


def test_a_short_hole_that_was_accepted_is_asked_again_under_more_load(world):
    world.installer.install(code := world.issue(), changes={"drill": {"depth_mm": 165}})
    world.decide(code, "accept")
    world.issue(stress_mpa=170)
    assert findings(world, code) == ()
    world.issue(stress_mpa=185)  # 0.7 × 3 × 185/2.3 = 169
    (finding,) = findings(world, code)
    assert "165 mm built, 169 mm needed" in finding.message


def test_an_accepted_design_stays_accepted_through_paperwork_alone(world):
    world.decide(code := world.issue(depth_mm=150), "accept")
    world.issue(depth_mm=150, drawing="C3", action_kn=12)
    assert world.open_rules(code) == []
    world.issue(depth_mm=150, spacing_mm=210)
    assert world.open_rules(code) == ["design"]


@pytest.mark.parametrize(
    ("change", "said", "unsaid"),
    [
        ({"drawing": "C3"}, ["sign-off stands"], "no longer"),
        ({"depth_mm": 165}, ["will no longer stand"], "will be held"),
        (
            {"depth_mm": 200},
            ["will no longer stand", "will be held", "Depth 170 mm, needs 200 mm."],
            "stands",
        ),
    ],
)
def test_what_a_revision_affects_is_said_before_it_is_stored(world, tmp_path, change, said, unsaid):
    world.sign(code := world.ready())
    row, client = SLAB_BAR | change, world.client("engineer")
    (schedule := tmp_path / "schedule.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}")
    for text in (
        run("import", schedule, "--dry-run", "--site", world.site.folder).output,
        client.post("/p/1/import", data={"pasted": schedule.read_text()}).text,
        client.post(f"/c/{code}/revise", data=row, headers={"HX-Request": "true"}).text,
    ):
        assert [words for words in said if words not in text] == [] and unsaid not in text
    assert world.case(code).revision.number == 1


@pytest.mark.parametrize(
    ("decided", "change", "held"),
    [(True, {"drawing": "C3"}, False), (True, {"spacing_mm": 210}, True), (False, {"drawing": "C3"}, True)],
)
def test_a_preview_says_on_hold_only_if_no_acceptance_will_stand(world, tmp_path, decided, change, held):
    code = world.issue(depth_mm=150)
    if decided:
        world.decide(code, "accept")
    row, client = SLAB_BAR | {"depth_mm": 150} | change, world.client("engineer")
    (schedule := tmp_path / "schedule.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}")
    for text in (
        run("import", schedule, "--dry-run", "--site", world.site.folder).output,
        client.post("/p/1/import", data={"pasted": schedule.read_text()}).text,
        client.post(f"/c/{code}/revise", data=row, headers={"HX-Request": "true"}).text,
    ):
        assert ("on hold" in text.lower(), "accepted" in text) == (held, not held)
