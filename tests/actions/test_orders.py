"""Decisions that deepen, move, leave out, set a condition or ask for a test: honest use beside dishonest."""

import random

import pytest

from siteapp.actions import decisions, proof_tests
from siteapp.actions.following_up import record_done
from siteapp.actions.ordering import Terms, UnseenCheckError
from siteapp.qa.assess import assess
from siteapp.qa.duties import duties_of
from siteapp.qa.pack import connection_pack
from siteapp.rules.inputs import InputError
from tests.site_support import jpeg, send_photo, sha256

SHORT = {"drill": {"depth_mm": 150}}
GROUT = "Grout the old hole first"


def order(world, code, outcome, reason="Invented reason", bars=None, seen=None, **terms):
    """Decides every open finding, five minutes after the work and five before the next."""
    world.wait(minutes=5)
    chosen = [(code, f.key, bars or f.open_bars) for f in world.case(code).assessment.open_findings]
    engineer = world.engineer.person
    decisions.decide(world.site, world.project, engineer, chosen, outcome, reason, Terms(**terms), seen)
    world.wait(minutes=5)
    return world.case(code).assessment.orders[-1]


def leave_out(world, code, bars, seen=None):
    decisions.leave_out(world.site, world.project, world.engineer.person, code, bars, "No room", seen=seen)
    world.wait(minutes=5)


def hold(world, code, bars):
    decisions.raise_findings(
        world.site, world.project, world.inspector.person, {code: bars}, "Invented fault"
    )


def from_drill(world, code, bars=None, until="insert", **drill):
    world.installer.send(world.installer.steps(code, bars, until, {"drill": drill}, attempt=2)[2:])


def lacks(world, code):
    return [lack.text for lack in world.case(code).standing.lacks]


def instructions(world, code):
    return [each["headline"] for each in connection_pack(world.case(code))["orders"]]


@pytest.fixture
def short(world):
    code = world.issue(thickness_mm=300)
    world.installer.install(code, until="drill", changes=SHORT)
    return code


def test_deepening_starts_at_drill_and_stands_until_it_is_done(world, short):
    order(world, short, "deepen", depth_mm=200)
    bar = world.case(short).assessment.bars[0]
    assert (bar.attempt.number, set(bar.attempt.steps)) == (2, {"scan", "prepare"})
    assert instructions(world, short) == ["Deepen bars 1-4 to 200 mm"]
    from_drill(world, short, depth_mm=200)
    assert (world.open_rules(short), instructions(world, short)) == ([], [])
    assert world.case(short).summary.installed == 4


def test_a_deepening_that_is_short_is_held_though_it_meets_the_drawing(world, short):
    order(world, short, "deepen", depth_mm=200)
    from_drill(world, short, until="drill", depth_mm=180)
    (finding,) = world.case(short).assessment.open_findings
    assert finding.message == "Depth 180 mm, needs 200 mm."


def test_abandoning_the_hole_does_not_shed_the_ordered_depth(world, short):
    order(world, short, "deepen", depth_mm=200)
    from_drill(world, short, [1], "drill", abandoned=True, filled=True)
    world.wait(minutes=5)
    world.installer.install(short, [1], attempt=3)
    assert world.open_rules(short) == ["depth_mm"]


@pytest.mark.parametrize(("attempt", "rule"), [(2, "missing-drill"), (1, "not-deepened")])
def test_a_deepening_that_is_never_drilled_is_held(world, short, attempt, rule):
    order(world, short, "deepen", depth_mm=200)
    world.installer.send(world.installer.steps(short, attempt=attempt)[3:])
    assert world.open_rules(short) == [rule]


def test_deepening_does_not_hold_the_same_holes_for_their_position_again(world):
    code = world.issue()
    world.installer.install(code, until="drill", changes={"drill": {"depth_mm": 150, "most_cover_mm": 90}})
    order(world, code, "deepen", depth_mm=200)
    from_drill(world, code, depth_mm=200, most_cover_mm=90)
    assert world.open_rules(code) == []


@pytest.mark.parametrize(
    ("depth", "problem"),
    [(None, "Give the depth"), (150, "already 150 mm"), (160, "at least 170"), (290, "268 mm at most")],
)
def test_a_depth_that_cannot_be_right_is_refused(world, short, depth, problem):
    # 300 mm less twice the 16 mm bit is 268 mm.
    with pytest.raises(InputError, match=problem):
        order(world, short, "deepen", depth_mm=depth)


def test_only_an_empty_hole_is_deepened(world):
    code = world.issue()
    world.installer.install(code, [1], changes=SHORT)
    with pytest.raises(InputError, match="adhesive is already in bar 1"):
        order(world, code, "deepen", depth_mm=200)
    hold(world, other := world.issue(mark="B1"), [2])
    with pytest.raises(InputError, match="no hole to deepen for bar 2"):
        order(world, other, "deepen", depth_mm=200)


def moved(way, distance, **drill):
    return {"scan": {"position": "moved", "moved_way": way, "moved_mm": distance}, "drill": drill}


@pytest.mark.parametrize(("outcome", "bar", "attempt"), [("abandon", 5, 1), ("redo", 2, 2)])
def test_a_crew_that_obeys_a_move_is_not_held_nor_are_the_neighbours(world, outcome, bar, attempt):
    code = world.issue()
    hold(world, code, [2])
    order(world, code, outcome, moved_mm=100, moved_way="along")
    world.installer.install(code, [bar], attempt=attempt, changes=moved("along", 100, spacing_mm=100))
    world.installer.install(code, [1, 3, 4], changes={"drill": {"spacing_mm": 100, "widest_mm": 300}})
    assert world.open_rules(code) == []


@pytest.mark.parametrize("changes", [moved("along", 160), moved("away", 100)])
def test_a_move_allows_only_what_was_ordered(world, changes):
    code = world.issue()
    hold(world, code, [2])
    order(world, code, "abandon", moved_mm=100, moved_way="along")
    world.installer.install(code, [5], changes=changes)
    world.installer.install(code, [4], until="scan", changes=moved("along", 100))
    assert [f.bars for f in world.case(code).assessment.open_findings if f.rule == "moved_mm"] in (
        [(5,), (4,)],
        [(4,), (5,)],
    )


def test_accepting_a_moved_hole_lets_it_be_drilled_there(world):
    code = world.issue()
    world.installer.install(code, [2], until="prepare", changes=moved("away", 40))
    order(world, code, "accept")
    changes = {"drill": {"cover_mm": 100, "most_cover_mm": 100}}
    world.installer.send(world.installer.steps(code, [2], changes=changes)[2:])
    assert [(f.rule, f.is_open) for f in world.case(code).assessment.findings] == [("moved_mm", False)]


def test_a_move_that_is_only_in_words_is_asked_for(world):
    hold(world, code := world.issue(), [2])
    with pytest.raises(InputError, match="Give how far"):
        order(world, code, "abandon", "Replace 100 mm to the right")
    assert order(world, code, "abandon", "Not 100 mm to the right", moved_mm=0).headline.endswith("bar 5")


def test_a_move_that_fails_the_design_is_shown_first(world):
    hold(world, code := world.issue(), [2])
    with pytest.raises(UnseenCheckError) as unseen:
        order(world, code, "redo", seen="", moved_mm=30, moved_way="towards")
    assert unseen.value.checks["A1"][0].text.startswith("Cover 30 mm, needs 41 mm.")  # 30 + 0.06 × 170


@pytest.fixture
def conditional(world):
    hold(world, code := world.ready(), [2])
    return code, order(world, code, "accept", condition=GROUT)


def test_a_condition_blocks_the_sign_off_until_it_is_done_and_its_photo_is_in(world, conditional):
    code, given = conditional
    with pytest.raises(InputError, match="Meet 1 condition"):
        world.sign(code)
    tick = world.installer.record(code, "done", [2], {"order": given.id}, photos=[sha256(jpeg(1))])
    world.installer.send([tick])
    assert lacks(world, code) == ["Send 1 missing photo from the tablet"]
    send_photo(world.site, jpeg(1))
    world.sign(code)
    assert instructions(world, code) == []


def test_a_tick_from_before_the_condition_or_for_another_counts_for_nothing(world, conditional):
    code, first = conditional
    hold(world, code, [3])
    second = order(world, code, "accept", condition="Cut the bar back")
    hold(world, other := world.issue(mark="B1"), [1])
    elsewhere = order(world, other, "accept", condition=GROUT)
    world.installer.send(
        [
            world.installer.record(code, "done", [2], {"order": first.id}, first.decision.at - 600_000),
            world.installer.record(code, "done", [2], {"order": elsewhere.id}),
            world.installer.record(code, "done", [2], {}),
        ]
    )
    record_done(world.site, world.inspector.person, code, second.id)
    assert [duty.condition_open for duty in duties_of(world.case(code).assessment)] == [True, False]
    assert world.case(other).summary.open_conditions == 1
    with pytest.raises(InputError, match="no such condition"):
        record_done(world.site, world.inspector.person, code, elsewhere.id)


def test_a_test_is_of_that_bar_after_the_decision_and_holds_no_like_bars(world):
    code = world.ready()
    tested = world.case(code).assessment.tests[0].bar
    world.installer.install(like := world.issue(mark="B1"))
    world.wait(hours=8)
    hold(world, code, [tested])
    order(world, code, "accept", test=True)
    world.inspector.send([world.inspector.proof(code, tested % 4 + 1)])
    assert (world.case(code).due, lacks(world, code)) == ((tested,), ["Test 1 bar here"])
    assert lacks(world, like) == []
    world.wait(minutes=5)
    world.inspector.send([world.inspector.proof(code, tested)])
    world.sign(code)


def test_a_test_follows_the_replacement_and_not_an_earlier_hole(world):
    hold(world, code := world.ready(), [2])
    order(world, code, "abandon", test=True)
    world.installer.install(code, [5])
    world.wait(hours=8)
    hold(world, code, [5])
    order(world, code, "redo")
    world.installer.install(code, [5], attempt=2)
    world.wait(hours=8)
    for stale in (world.inspector.proof(code, 2), world.inspector.proof(code, 5) | {"attempt": 1}):
        world.wait(minutes=5)
        world.inspector.send([stale | {"device_time": world.site.now()}])
    assert 5 in world.case(code).due
    world.wait(minutes=5)
    world.pass_tests()
    world.sign(code)


def test_leaving_out_shows_the_design_with_the_bars_that_remain_first(world):
    code = world.issue(bars=20)
    with pytest.raises(UnseenCheckError) as unseen:
        leave_out(world, code, [10, 11], seen="")
    assert world.case(code).assessment.findings == ()
    # 177 × 20/18 = 196.7 MPa. The length goes with the stress: 12/4 × 196.7/3.286 = 179.6 mm, where the
    # published 162 mm at 177 MPa gives the 3.286. Bars 9 and 12 are 3 × 200 mm apart.
    remarks = unseen.value.checks["A1"]
    assert remarks[0].text == "With 18 of 20 bars, each carries 11 % more: 197 MPa, not 177."
    assert remarks[1] == ("fail", "170 mm specified, 180 mm needed: 106 % used.")
    assert "between bars 9 and 12 is 600 mm, not 200" in remarks[2].text
    assert "bar 9 carries 2 times its share" in remarks[3].text
    with pytest.raises(UnseenCheckError):
        leave_out(world, code, [10, 11, 12], seen=unseen.value.token)
    leave_out(world, code, [10, 11], seen=unseen.value.token)
    assert world.case(code).assessment.orders[0].checked[1][0] == "fail"


def test_the_rest_are_sampled_and_signed_with_no_hold_for_the_gap(world):
    world.set_plan()
    code = world.issue(bars=6, depth_mm=250)
    world.installer.install(code, [1, 2, 5, 6], changes={"drill": {"widest_mm": 600}})
    leave_out(world, code, [3, 4])
    world.wait(hours=8)
    world.pass_tests()
    world.sign(code)
    case = world.case(code)
    assert (case.summary.bars, case.summary.highest, case.populations[0].size) == (4, 6, 4)
    assert case.assessment.bars[2].state(case.now) == "left-out"


def test_later_holes_and_revisions_are_checked_with_the_larger_load(world):
    code = world.issue(depth_mm=220)  # 162 × 4/3 = 216 mm
    leave_out(world, code, [4])
    world.installer.install(code, [1], until="drill", changes={"drill": {"depth_mm": 200}})
    (finding,) = world.case(code).assessment.open_findings
    assert (finding.as_built_verdict, "216 mm needed" in finding.as_built) == ("fail", True)
    order(world, code, "redo")
    world.issue(depth_mm=220, stress_mpa=200)
    assert world.open_rules(code) == ["fewer-bars"]


def test_work_on_a_bar_that_is_left_out_is_held_and_never_counts(world):
    code = world.issue(depth_mm=220)
    leave_out(world, code, [4])
    world.installer.install(code)
    assert world.open_rules(code) == ["left-out"]
    order(world, code, "accept")
    assert world.case(code).summary.installed == 3


def test_leaving_out_a_failed_bar_does_not_escape_the_larger_sample(world):
    world.set_plan()
    world.installer.install(code := world.issue(bars=20))
    world.wait(hours=8)
    failed = world.draw()[code][0]
    world.inspector.send([world.inspector.proof(code, failed, damage=True)])
    before = world.case(code).populations[0]
    order(world, code, "leave-out")
    after = world.case(code).populations[0]
    assert (after.failures, after.required, after.undrawn) == (before.failures, 6, 3)
    with pytest.raises(InputError, match="not installed"):
        proof_tests.add_to_sample(world.site, world.project, world.inspector.person, (code, failed))


def test_not_every_bar_can_be_left_out(world):
    leave_out(world, code := world.issue(), [1, 2])
    with pytest.raises(InputError, match="with no bar"):
        leave_out(world, code, [3, 4])
    world.issue(bars=2)
    assert "Revise the connection: every bar of it is left out" in lacks(world, code)


def test_the_order_of_arrival_does_not_matter(world, short):
    given = order(world, short, "deepen", bars=[1, 2], depth_mm=200, condition=GROUT, test=True)
    order(world, short, "abandon", bars=[3], moved_mm=100, moved_way="along")
    order(world, short, "leave-out")
    from_drill(world, short, [1], depth_mm=190)
    world.installer.install(short, [5], changes=moved("along", 100))
    world.installer.send([world.installer.record(short, "done", [1, 2], {"order": given.id})])
    stored = world.case(short).assessment

    def state(records):
        found = assess(stored.revisions, records, world.project.programme)
        duties = [(duty.work, duty.condition_open, duty.to_test) for duty in duties_of(found)]
        return [(f.key, f.open_bars) for f in found.findings], [bar.state(0) for bar in found.bars], duties

    expected, shuffler = state(stored.records), random.Random(14)
    for _ in range(10):
        assert state(shuffler.sample(stored.records, len(stored.records))) == expected
