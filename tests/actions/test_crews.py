"""Named crews, keys for switching person, and the work of someone who was disabled."""

import random
from dataclasses import replace

import pytest

from siteapp.actions.recall import recall
from siteapp.actions.uploads import receive
from siteapp.demo.crew import DAY
from siteapp.qa.assess import assess
from siteapp.rules.inputs import InputError
from siteapp.store import people
from tests.reports.pdfs import report, text_of
from tests.site_support import run
from tests.support import PASSWORD

RULE = "disabled-person"


def set_disabled(world, disabled):
    form = {"role": "installer"} | ({"disabled": "yes"} if disabled else {})
    answer = world.client("engineer").post(f"/people/{world.installer.person.id}", data=form)
    assert answer.status_code == 302
    world.wait(minutes=10)


def send_for_installer(world, records, clock_error=0):
    author = world.installer.person.id
    batch = {
        "records": records,
        "vouchers": {author: people.voucher(world.site, author)},
        "device": world.installer.device,
        "sent_at": world.site.now() + clock_error,
    }
    receipt = receive(world.site, world.inspector.person, batch)
    assert not receipt.rejected


def test_an_inspector_in_the_crew_is_shown_recalled_and_cannot_sign(world):
    world.set_plan()
    code = world.issue()
    world.installer.install(code, crew=[world.inspector.person.id, world.installer.person.id])
    world.wait(hours=8)
    world.pass_tests()
    assert "Test installer with Test inspector," in world.client("engineer").get(f"/c/{code}").text
    assert "; with Test inspector" in text_of(report(world).content)
    assert recall(world.site, "installer", "test inspector")[code].bars == {1, 2, 3, 4}
    with pytest.raises(InputError, match="another inspector must sign"):
        world.sign(code)
    world.sign(code, world.add_person("second", "inspector"))
    assert world.case(code).standing.stage == "signed"


def test_a_crew_is_part_of_what_was_stated_and_an_unknown_member_refuses_nothing(world):
    code = world.issue()
    [scan] = world.installer.steps(code, until="scan", crew=["lost-in-a-restore"])
    send_for_installer(world, [scan, scan])
    assert world.case(code).assessment.live[0].crew_names == "someone unknown to this site"
    restated = receive(world.site, world.installer.person, {"records": [scan | {"crew": []}]})
    assert "Conflict" in restated.rejected[0]["reason"]


def test_only_work_done_while_disabled_is_held(world):
    signed = world.ready()
    world.sign(signed)
    before, during, after = (world.issue(mark=mark) for mark in ("B1", "B2", "B3"))
    records = world.installer.steps(before)
    set_disabled(world, True)
    records += world.installer.steps(during)
    set_disabled(world, False)
    records += world.installer.steps(after)
    send_for_installer(world, records)
    assert [world.open_rules(code) for code in (before, during, after)] == [[], [RULE], []]
    assert world.case(signed).standing.stage == "signed"
    assert world.case(during).summary.installed == 4
    assert "Recorded by someone who was disabled" in text_of(report(world).content)
    assert "Test installer was disabled on" in world.client("engineer").get(f"/c/{during}").text

    case, shuffler = world.case(during), random.Random(1)
    for _ in range(10):
        mixed = shuffler.sample(case.assessment.records, len(case.assessment.records))
        mixed = [replace(record, seq=seq) for seq, record in enumerate(mixed)]
        again = assess(case.assessment.revisions, mixed, case.project.programme)
        assert [f.key for f in again.findings] == [f.key for f in case.assessment.findings]

    world.decide(during, "accept")
    assert world.open_rules(during) == []
    assert run("verify", "--site", world.site.folder).exit_code == 0


def test_a_clock_that_was_put_back_does_not_hide_it(world):
    code = world.issue()
    world.wait(days=2)
    set_disabled(world, True)
    [scan] = world.installer.steps(code, until="scan")
    send_for_installer(world, [scan | {"device_time": scan["device_time"] - DAY}], clock_error=-DAY)
    assert RULE in world.open_rules(code)


def test_a_disabling_that_was_never_logged_holds_only_what_arrives_since(world):
    signed = world.ready()
    world.sign(signed)
    code = world.issue(mark="B1")
    people.change_person(world.site, world.installer.person.id, disabled=True)
    send_for_installer(world, world.installer.steps(code))
    assert world.open_rules(code) == [RULE]
    assert world.case(signed).standing.stage == "signed"


def test_a_key_starts_only_its_owners_session_and_only_until_they_are_changed(world):
    inspector, client = world.inspector.person, world.client()
    key = client.post("/api/session", json={"username": "inspector", "password": PASSWORD}).json["key"]
    assert client.get("/api/session").json["key"] is None
    client.set_cookie(f"siteapp-{world.site.setting('site')}-left", "1")
    assert client.get("/api/sync").status_code == 401

    def resume(person, given):
        return client.post("/api/session", json={"person": person.id, "key": given}).status_code

    assert resume(world.engineer.person, key) == 401
    assert resume(inspector, people.voucher(world.site, inspector.id)) == 401
    assert [resume(inspector, bad) for bad in ("é", "", 5)] == [401, 401, 400]
    assert resume(inspector, key) == 200
    assert client.get("/api/sync").json["user"]["id"] == inspector.id
    people.change_person(world.site, inspector.id, password="another-password")
    assert resume(inspector, key) == 401
