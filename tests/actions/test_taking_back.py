"""Undo, withdrawal and move: each honest use beside the dishonest one."""

import random

import pytest

from siteapp.actions import decisions
from siteapp.actions.taking_back import answer, take_back
from siteapp.actions.uploads import receive
from siteapp.demo.crew import Crew, good_values
from siteapp.qa.notices import notices
from siteapp.rules.inputs import InputError
from tests.reports.pdfs import report, text_of
from tests.site_support import run
from tests.support import World

SHORT = {"drill": {"depth_mm": 150}}
ALL = [1, 2, 3, 4]


def step(world, code, kind, bars=ALL, minutes=3, changes=None, **more):
    """Record a step as specified, some minutes after the last."""
    world.wait(minutes=minutes)
    values = good_values(world.case(code).revision, kind, world.site.now()) | (changes or {})
    record = world.installer.record(code, kind, bars, values, **more)
    world.installer.send([record])
    return record


def ids(world, code, *kinds):
    return [r.id for r in world.case(code).assessment.live if r.kind in kinds or not kinds]


def undo(world, code, kind, minutes=0.1):
    world.wait(minutes=minutes)
    values = {"records": ids(world, code, kind)[-1:], "undo": True}
    world.installer.send([world.installer.record(code, "withdraw", ALL, values)])


def withdraw(world, code, *kinds, to=None, role="installer"):
    world.wait(minutes=2)
    return take_back(world.site, world.people[role], code, ids(world, code, *kinds), "Invented reason", to)


def review(world, code, confirmed):
    (request,) = world.case(code).assessment.waiting
    answer(world.site, world.inspector.person, code, request.record.id, confirmed)


@pytest.mark.parametrize("finished_first", [False, True])
def test_a_bar_dropped_by_a_correction_is_drilled_later_without_a_hold(world, finished_first):
    code, first, rest = world.issue(bars=10), [1, 2, 3, 4, 5], [6, 7, 8, 9, 10]
    world.installer.install(code, until="prepare")
    mistake = step(world, code, "drill", [*first, 6])
    for kind in ("clean", "inject", "insert") * finished_first:
        step(world, code, kind, first)
    step(world, code, "drill", first, replaces=mistake["id"], reason="Only five")
    step(world, code, "drill", rest, changes={"depth_mm": 172})
    for kind in ("clean", "inject", "insert"):
        step(world, code, kind, rest if finished_first else first + rest)
    assert (world.open_rules(code), world.case(code).summary.installed) == ([], 10)


def test_a_method_corrected_before_the_adhesive_needs_nobody(world):
    world.installer.install(code := world.issue(), until="prepare")
    mistake = step(world, code, "drill", changes={"drilling": "hollow-bit"})
    step(world, code, "drill", replaces=mistake["id"], reason="It was the hammer drill")
    for kind in ("clean", "inject", "insert"):
        step(world, code, kind)
    assert world.open_rules(code) == []


@pytest.mark.parametrize(("confirmed", "rules", "depth"), [(True, [], 170), (False, ["depth_mm"], 150)])
def test_a_correction_is_answered_in_one_step(world, confirmed, rules, depth):
    world.installer.install(code := world.issue(), until="drill", changes=SHORT)
    step(world, code, "drill", replaces=ids(world, code, "drill")[0], reason="Mistyped")
    assert "Depth: 150 mm → 170 mm" in world.client("inspector").get(f"/c/{code}/requests").text
    review(world, code, confirmed)
    assessment = world.case(code).assessment
    assert (world.open_rules(code), assessment.live[-1].values["depth_mm"]) == (rules, depth)
    assert not assessment.waiting


@pytest.mark.parametrize("kind", ["scan", "drill", "clean", "inject", "insert"])
def test_undo_at_once_costs_nothing_and_deletes_nothing(world, kind):
    world.installer.install(code := world.issue(), until=kind)
    (undone,) = ids(world, code, kind)
    undo(world, code, kind)
    assert ids(world, code, kind) == []
    sequence = world.case(code).revision.sequence
    for later in sequence[sequence.index(kind) :]:
        step(world, code, later, minutes=10)
    assert (world.open_rules(code), world.case(code).summary.installed) == ([], 4)
    assert undone in {record.id for record in world.case(code).assessment.records}


def test_undoing_an_injection_again_and_again_does_not_restart_its_clock(world):
    world.installer.install(code := world.issue(), until="inject")
    began = world.case(code).assessment.live[-1].at
    for _ in range(3):
        undo(world, code, "inject", minutes=0.8)
        step(world, code, "inject", minutes=1)
    assert (world.open_rules(code), world.case(code).assessment.live[-1].at) == ([], began)
    step(world, code, "insert", minutes=28)  # the working time at 20 °C is 30 minutes
    assert world.open_rules(code) == ["working_time"]


def test_a_late_undo_of_an_injection_waits_and_the_clock_runs_on(world):
    world.installer.install(code := world.issue(), until="inject")
    undo(world, code, "inject", minutes=25)
    step(world, code, "inject", minutes=3)
    step(world, code, "insert", minutes=10)
    assert world.open_rules(code) == ["taking-back", "working_time"]
    review(world, code, confirmed=False)
    assert world.open_rules(code) == ["working_time"]


def test_a_short_hole_cannot_be_withdrawn_and_recorded_again(world):
    world.installer.install(code := world.issue(), until="drill", changes=SHORT)
    undo(world, code, "drill")
    step(world, code, "drill")
    assert {"depth_mm", "taking-back"} <= set(world.open_rules(code))
    review(world, code, confirmed=True)
    assert world.open_rules(code) == []


def test_nor_corrected_and_then_withdrawn(world):
    world.installer.install(code := world.issue(), until="drill", changes=SHORT)
    step(world, code, "drill", replaces=ids(world, code, "drill")[0], reason="Mistyped")
    assert withdraw(world, code, "drill")
    assert world.open_rules(code) == ["depth_mm", "taking-back"]


def test_a_colder_reading_stays_even_if_undone_at_once(world):
    world.installer.install(code := world.issue())
    step(world, code, "cure", changes={"temperature_c": 6})
    cured_at = world.case(code).summary.cured_at
    undo(world, code, "cure")
    assert (world.open_rules(code), world.case(code).summary.cured_at) == (["taking-back"], cured_at)


def test_a_finding_raised_by_hand_stays(world):
    code = world.issue()
    decisions.raise_findings(world.site, world.project, world.installer.person, {code: [1]}, "Cracked")
    undo(world, code, "flag")
    assert world.open_rules(code) == ["taking-back", "text"]


def test_another_persons_record_stays(world):
    Crew(world.site, world.add_person("mate", "installer")).install(code := world.issue(), until="scan")
    assert withdraw(world, code)
    assert len(ids(world, code)) == 1
    assert not withdraw(world, code, role="engineer")
    assert (ids(world, code), world.open_rules(code)) == ([], [])


def test_neither_a_failed_proof_load_nor_the_sample_can_be_escaped(world):
    world.set_plan()
    world.installer.install(code := world.issue())
    world.wait(hours=8)
    world.inspector.send([world.inspector.proof(code, world.draw()[code][0], damage=True)])
    before = world.case(code)
    assert withdraw(world, code, "proof")
    assert withdraw(world, code, "inject", "insert")
    after = world.case(code)
    assert (after.populations, after.due) == (before.populations, before.due)
    assert "proof" in world.open_rules(code)


def test_a_proof_load_that_an_inspector_withdraws_stays_in_the_test_report(world):
    world.set_plan()
    world.installer.install(code := world.issue())
    world.wait(hours=8)
    world.inspector.send([world.inspector.proof(code, 1, damage=True)])
    assert not withdraw(world, code, "proof", role="inspector")
    text = text_of(report(world, proof_loads=True).content)
    assert "Withdrawal: Proof load (bar 1)" in text
    assert "Visible movement or damage: yes" in " ".join(text.split())


@pytest.mark.parametrize(("minutes", "held"), [(0.5, False), (10, True)])
def test_a_bar_is_corrected_out_of_an_injection_only_at_once(world, minutes, held):
    world.installer.install(code := world.issue(), until="inject")
    step(world, code, "inject", [1, 2, 3], minutes, replaces=ids(world, code, "inject")[0], reason="Three")
    step(world, code, "insert", [1, 2, 3])
    step(world, code, "inject", [4], minutes=30)
    step(world, code, "insert", [4])
    assert [bar.held for bar in world.case(code).assessment.bars] == [False, False, False, held]


def test_signed_work_is_held_until_the_request_is_answered(world):
    world.sign(code := world.ready())
    assert withdraw(world, code, "clean")
    assert (world.case(code).standing.stage, world.case(code).summary.installed) == ("held", 4)
    world.decide(code, "accept")
    assert (world.case(code).standing.stage, len(ids(world, code, "clean"))) == ("ready", 1)
    assert "Withdrawal: Clean" in world.client("inspector").get(f"/p/1/sign-off/sign?code={code}").text


def test_an_installer_neither_answers_a_request_nor_withdraws_one(world):
    world.installer.install(code := world.issue(), until="drill", changes=SHORT)
    withdraw(world, code, "drill")
    request, crew = world.case(code).assessment.waiting[0].record, world.installer
    forged = [
        crew.record(code, "review", ALL, {"request": request.id, "confirmed": True}),
        crew.record(code, "withdraw", ALL, {"records": [request.id]}, reason="x"),
        crew.record(code, "withdraw", ALL, {"records": ids(world, code)}),
        crew.record(code, "withdraw", ALL, {"records": "all"}, reason="x"),
        crew.record(code, "moved-in", ALL, {}),
        crew.record(code, "scan", ALL, {}, id=f"{request.id}.a-forged-copy"),
    ]
    assert len(receive(world.site, crew.person, {"records": forged}).rejected) == len(forged)


def test_moved_work_keeps_its_times_author_and_photos_and_meets_the_new_design(world):
    wrong, right = world.issue(), world.issue(mark="B1", depth_mm=200)
    world.installer.install(wrong, until="drill", photos=["a" * 64])
    made = world.case(wrong).assessment.live
    assert not withdraw(world, wrong, to="b1")
    facts = [[(r.at, r.author, r.photos) for r in work] for work in (made, world.case(right).assessment.live)]
    assert facts[0] == facts[1]
    assert (ids(world, wrong), world.open_rules(wrong), world.open_rules(right)) == ([], [], ["depth_mm"])
    client = world.client("inspector")
    for code, words in ((wrong, "Move to B1: Scan"), (right, "Move from A1: Scan")):
        assert words in client.get(f"/c/{code}").text
        assert words in text_of(client.get(f"/c/{code}/report.pdf").data)
        assert words in client.get("/p/1/export/taken-back.csv").text
    assert run("verify", "--site", world.site.folder).exit_code == 0


def test_faulty_work_reaches_a_laxer_design_only_once_confirmed(world):
    wrong, right = world.issue(depth_mm=200), world.issue(mark="B1")
    world.installer.install(wrong, changes={"drill": {"depth_mm": 170}})
    assert withdraw(world, wrong, to="B1")
    assert (world.open_rules(wrong), ids(world, right)) == (["depth_mm", "taking-back"], [])
    review(world, wrong, confirmed=True)
    assert [world.case(code).summary.installed for code in (wrong, right)] == [0, 4]
    assert world.open_rules(wrong) == world.open_rules(right) == []

    move = notices(world.case(wrong).assessment)[0].record
    answer(world.site, world.engineer.person, wrong, move.id, confirmed=False)
    assert (world.open_rules(wrong), ids(world, right)) == (["depth_mm"], [])


def test_work_moved_by_mistake_is_corrected_and_moved_back(world):
    one, other = world.issue(), world.issue(mark="B1")
    world.installer.install(one, until="drill")
    withdraw(world, one, to="B1")
    step(world, other, "drill", changes={"depth_mm": 172}, replaces=ids(world, other)[-1], reason="Measured")
    assert not withdraw(world, other, to="A1")
    live = world.case(one).assessment.live
    assert ([r.kind for r in live], live[-1].values["depth_mm"]) == (["scan", "prepare", "drill"], 172)
    assert (ids(world, other), world.open_rules(one)) == ([], [])


@pytest.mark.parametrize(("to", "problem"), [("Z9", "Type the mark"), ("A1", "another"), ("B1", "no bar 4")])
def test_a_move_that_cannot_be_made_says_why(world, to, problem):
    world.issue(mark="B1", bars=2)
    world.installer.install(code := world.issue(), until="scan")
    with pytest.raises(InputError, match=problem):
        withdraw(world, code, to=to)


def test_the_office_pages_withdraw_and_confirm(world):
    world.installer.install(code := world.issue(), until="drill", changes=SHORT)
    world.wait(minutes=1)
    installer, form = world.client("installer"), {"record": ids(world, code, "drill")}
    assert installer.post(f"/c/{code}/take-back", data=form).status_code == 422
    page = installer.post(f"/c/{code}/take-back", data=form | {"reason": "<b>"}, follow_redirects=True).text
    assert "as it raised a finding" in page
    assert 'name="confirm"' not in page
    form = {"confirm": world.case(code).assessment.waiting[0].record.id}
    page = world.client("inspector").post(f"/c/{code}/requests", data=form, follow_redirects=True).text
    assert "Confirmed by Test inspector" in page
    assert world.open_rules(code) == []


@pytest.mark.parametrize("seed", range(6))
def test_any_order_of_arrival_gives_one_state_and_never_counts_work_twice(tmp_path, seed):
    world = World(tmp_path / "site")
    codes = wrong, right, third = [world.issue(mark=mark) for mark in ("A1", "B1", "C1")]
    crew, inspector = world.installer, world.inspector
    work = crew.steps(wrong)
    named = {"records": [record["id"] for record in work]}
    world.wait(minutes=5)
    move = crew.record(wrong, "move", ALL, named | {"to": right, "mark": "B1"}, reason="Wrong tag")
    world.wait(minutes=5)
    rival = inspector.record(wrong, "move", ALL, named | {"to": third, "mark": "C1"}, reason="Wrong tag")
    confirmation = inspector.record(wrong, "review", ALL, {"request": move["id"], "confirmed": True})
    records = [*work, move, rival, confirmation]
    random.Random(seed).shuffle(records)
    for count, record in enumerate(records, start=1):
        (crew if record["author"] == crew.person.id else inspector).send([record])
        arrived = sum(each in work for each in records[:count])
        assert sum(len(ids(world, code)) for code in codes) == arrived
    assert [(world.case(c).summary.installed, world.open_rules(c)) for c in codes] == [
        (0, []),
        (4, []),
        (0, []),
    ]
    world.site.close()
