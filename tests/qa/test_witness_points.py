"""The witness point, and a proof load's witness and manner of failure."""

import csv
import io
import json
import random

import pytest

from siteapp.actions import decisions
from siteapp.actions.uploads import receive
from siteapp.demo.crew import Crew
from siteapp.qa.pack import checklist_pack, connection_pack
from siteapp.qa.records import MINUTE
from siteapp.store import people, projects
from siteapp.store.cases import load_overview
from siteapp.store.summaries import catch_up
from tests.reports.pdfs import report, text_of
from tests.support import SIGNATURE

ALL = (1, 2, 3, 4)


def ask(world, point):
    projects.set_site_limits(world.site, world.project.id, world.engineer.person, {"witness_point": point})
    catch_up(world.site)
    world.wait(minutes=5)


class Day:
    """Cleaned by minute 4, injected at 20 and set at 21, on a tablet that was told today's limits."""

    def __init__(self, world, code, crew=None):
        self.world, self.code, self.start = world, code, world.site.now()
        steps = (crew or world.installer).steps(code, plan=world.project.programme.limits.id)
        minutes = {"scan": 1, "prepare": 2, "drill": 3, "clean": 4, "inject": 20, "insert": 21}
        self.steps = {r["kind"]: r | {"device_time": self.start + minutes[r["kind"]] * MINUTE} for r in steps}
        self.work = list(self.steps.values())

    def says(self, says, minute, bars=ALL, by=None, knowing=(), **more):
        values = {"says": says, "known": [self.steps[kind]["id"] for kind in knowing]}
        at = self.start + round(minute * MINUTE)
        return (by or self.world.inspector).record(self.code, "witness", bars, values, at, **more)

    def send(self, *records):
        world = self.world
        world.wait(hours=1)
        vouchers = {r["author"]: people.voucher(world.site, r["author"]) for r in records}
        receipt = receive(
            world.site, world.installer.person, {"records": list(records), "vouchers": vouchers}
        )
        assert not receipt.rejected
        return {finding.rule: finding.open_bars for finding in world.case(self.code).assessment.open_findings}


def lacks(world, code):
    return [lack.text for lack in load_overview(world.site, code).standing.lacks if lack.topic == "witness"]


@pytest.mark.parametrize(
    ("project", "own", "held"),
    [(None, None, False), ("holes", None, True), ("holes", "none", False), ("none", "throughout", True)],
)
def test_a_connection_overrides_its_project_either_way(world, project, own, held):
    if project:
        ask(world, project)
    day = Day(world, world.issue(witness_point=own))
    assert day.send(*day.work) == ({"witness": ALL} if held else {})


@pytest.mark.parametrize(
    ("minute", "more", "counts"),
    [
        (10, {}, True),  # the inspector's tablet has none of the crew's records
        (1.5, {}, True),  # the two clocks differ a little
        (21.5, {}, True),
        (0.5, {}, False),  # before there was a hole
        (23, {}, False),
        (-30, {"knowing": ["drill"]}, True),  # a slow clock
        (10, {"knowing": ["drill", "inject"]}, False),  # a clock that was put back
        (20.5, {"device": "installer-tablet", "knowing": ["drill"]}, False),  # one clock needs no leeway
        (2.5, {"device": "installer-tablet"}, False),
    ],
)
def test_a_release_comes_between_drilling_and_injection(world, minute, more, counts):
    day = Day(world, world.issue(witness_point="holes"))
    assert day.send(*day.work) == {"witness": ALL}
    assert day.send(day.says("released", minute, **more)) == ({} if counts else {"witness": ALL})


@pytest.mark.parametrize("role", ["author", "crew"])
def test_only_an_inspector_who_did_not_do_the_work_releases(world, role):
    day = Day(world, world.issue(witness_point="holes"))
    day.steps["clean"][role] = world.inspector.person.id if role == "author" else [world.inspector.person.id]
    said = [day.says("released", 10, by=by) for by in (world.installer, world.engineer, world.inspector)]
    assert day.send(*day.work, *said) == {"witness": ALL}
    (finding,) = world.case(day.code).assessment.findings
    assert "Test inspector, but they did part of the work" in finding.recorded
    other = Crew(world.site, world.add_person("other", "inspector"))
    assert day.send(day.says("released", 10, [1, 2], by=other)) == {"witness": (3, 4)}


def test_a_deepened_hole_needs_a_new_release(world):
    day = Day(world, world.issue(witness_point="holes"))
    again = {"bars": [2], "attempt": 2}
    deepened = [
        record | again | {"id": f"again-{record['id']}", "device_time": record["device_time"] + 12 * MINUTE}
        for record in day.work[2:]
    ]
    rest = [record | {"bars": [1, 3, 4]} for record in day.work[4:]]
    first = day.says("released", 10, knowing=["drill"])
    assert day.send(*day.work[:4], *deepened, *rest, first) == {"witness": (2,)}
    assert day.send(day.says("released", 18, [2], knowing=["drill"])) == {}


def test_throughout_from_the_board_to_the_dossier(world):
    world.set_plan()
    day = Day(world, world.issue(witness_point="throughout"))
    client = world.client("inspector")
    day.send(*day.work[:4])
    assert lacks(world, day.code) == ["See and release 4 holes"]
    assert "wanted at the witness point" in client.get("/p/1/").text
    assert "Fetch the inspector" in connection_pack(world.case(day.code))["holds"][0]["message"]
    day.send(day.says("released", 10))
    assert not lacks(world, day.code) and "wanted at the witness point" not in client.get("/p/1/").text

    absent = Crew(world.site, world.add_person("absent", "inspector"))
    assert day.send(*day.work[4:], day.says("watched", 11), day.says("watched", 30, by=absent)) == {}
    world.wait(hours=8)
    world.pass_tests()
    assert lacks(world, day.code) == ["Confirm watching 4 bars go in"]
    with pytest.raises(ValueError, match="Confirm watching"):
        world.sign(day.code)
    day.send(day.says("watched", 25))
    page = client.get(f"/p/1/sign-off/sign?code={day.code}").text
    world.sign(day.code)
    for text in (page, client.get(f"/c/{day.code}").text, text_of(report(world).content)):
        assert "Bars 1-4: holes seen and released by Test inspector" in text
        assert "Bars 1-4: injection and setting watched by Test inspector" in text
    assert "It does not count for bars 1-4: they had not released" in client.get(f"/c/{day.code}").text


def test_an_inspector_who_left_says_so_and_the_engineer_decides(world):
    day = Day(world, world.issue(witness_point="throughout"))
    said = [day.says("released", 10), day.says("missed", 30, [3, 4]), day.says("watched", 31)]
    assert day.send(*day.work, *said) == {"unwatched": (3, 4)}
    world.decide(day.code, "accept")
    assert not world.open_rules(day.code) and not lacks(world, day.code)


@pytest.mark.parametrize("where", ["project", "connection"])
def test_switching_it_holds_no_earlier_work_and_erases_no_finding(world, where):
    def switch(point, mark):
        return ask(world, point) if where == "project" else world.issue(mark=mark, witness_point=point)

    signed = world.ready(mark="SIGNED")
    world.sign(signed)
    unaware = Day(world, world.issue(mark="A"))
    switch("holes", "A")
    switch("holes", "SIGNED")
    assert world.case(signed).standing.stage == "signed"
    assert unaware.send(*unaware.work) == {}
    assert "the crew had not been asked" in world.client("engineer").get(f"/c/{unaware.code}").text

    code = world.issue(mark="B")
    switch("holes", "B")
    told = Day(world, code)
    world.wait(hours=1)
    switch("none", "B")
    assert told.send(*told.work) == {"witness": ALL}

    code = world.issue(mark="C")
    switch("holes", "C")
    excused = Day(world, code)
    switch("none", "C")
    assert excused.send(*excused.work) == {}


def test_an_injection_cannot_be_talked_out_of_it(world):
    ask(world, "holes")
    day = Day(world, world.issue())
    day.steps["inject"]["plan"] = "default"  # though the revision that it names came later
    assert day.send(*day.work[:5]) == {"witness": ALL, "empty": ALL}
    values = {"records": [day.steps["inject"]["id"]], "undo": True}
    undo = world.installer.record(day.code, "withdraw", ALL, values, day.start + 20 * MINUTE + 9000)
    assert "witness" in day.send(undo)
    malformed = [day.says("perhaps", 10), day.says("released", 10, replaces="other", reason="Invented")]
    assert len(receive(world.site, world.inspector.person, {"records": malformed}).rejected) == 2


def test_any_order_and_any_repeats_give_the_same_state(world):
    chance = random.Random(15)
    for run in range(8):
        day = Day(world, world.issue(mark=f"M{run}", witness_point="throughout"))
        records = [
            *day.work,
            day.says("released", 10, [1, 2, 3]),
            day.says("released", 30, [4], knowing=["inject"]),
            day.says("released", 10, [4], by=world.engineer),
            day.says("watched", 25, [1, 2], knowing=["insert"]),
            day.says("missed", 26, [2]),
        ]
        queue = records + chance.sample(records, 3)
        chance.shuffle(queue)
        found = [day.send(*queue[start : start + 2]) for start in range(0, len(queue), 2)]
        assert found[-1] == {"witness": (4,), "unwatched": (2,)}
        assert lacks(world, day.code) == ["Confirm watching 1 bar go in"]


def test_a_proof_loads_witness_and_failure_reach_every_record_of_it(world):
    code = world.ready()
    more = {"failure_mode": "cone", "witness": "Invented witness", "witness_signature": json.loads(SIGNATURE)}
    world.inspector.send([world.inspector.proof(code, 1, damage=True, afterwards=True, **more)])
    (finding,) = world.case(code).assessment.open_findings
    assert finding.message.endswith("How it failed: concrete cone.")

    values = {name: value for name, value in finding.record.values.items() if name != "witness_signature"}
    decisions.correct(
        world.site, world.inspector.person, finding.record, [1], values | {"failure_mode": "bond"}, [], "Typo"
    )
    client = world.client("engineer")
    page = client.get(f"/c/{code}").text
    assert page.count("20,150 120,40") == 3  # the test, and both of its records
    for text in (page, text_of(report(world).content)):
        assert "How it failed: bond or pull-out." in text
        assert "Signed as witness: Invented witness. The record was corrected" in text
    rows = csv.DictReader(io.StringIO(client.get("/p/1/export/tests.csv").data.decode("utf-8-sig")))
    assert {(row["verdict"], row["failure_mode"], row["witness_signed"]) for row in rows} == {
        ("pass", "", "no"),
        ("fail", "bond", "yes"),
    }
    for bad in ({"witness_signature": [[[1, 1]]]}, {"witness_signature": "x"}, {"failure_mode": "other"}):
        with pytest.raises(ValueError, match="must be"):
            world.inspector.send([world.inspector.proof(code, 2, **bad)])


def test_the_released_screen_is_not_shown_the_later_fields(world):
    steps = checklist_pack(world.case(world.issue()).revision.checklist)
    proof = next(step for step in steps if step["id"] == "proof")
    later = {field["name"] for field in proof["later_fields"]}
    assert later == {"failure_mode", "witness_signature"}
    assert later.isdisjoint(field["name"] for field in proof["fields"])
