"""Withdrawing, reinstating and renaming connections, honestly and otherwise."""

import random

import pytest

from siteapp.actions import taking_back, withdrawing
from siteapp.actions.sync import due_tests
from siteapp.backup.verify import verify
from siteapp.qa.assess import assess
from siteapp.rules.inputs import InputError
from siteapp.store.cases import open_findings_count
from tests.reports.pdfs import report, text_of


def withdraw(world, code, crew=None):
    shown = {code: world.case(code).assessment.digest}
    withdrawing.withdraw(world.site, world.project, (crew or world.engineer).person, shown, "Beam omitted")


def page(world, address, role="engineer"):
    return " ".join(world.client(role).get(address).text.split())


def test_a_withdrawn_connection_blocks_nothing_until_it_is_reinstated(world):
    world.sign(world.ready())
    code, client = world.issue(mark="S2", depth_mm=100), world.client("engineer")
    assert "Do not pour" in page(world, "/p/1/") and open_findings_count(world.site, 1) == 1
    form = {"shown": world.case(code).assessment.digest, "reason": " "}
    assert "Give a reason" in client.post(f"/c/{code}/withdraw", data=form).text
    shown = client.post(f"/c/{code}/withdraw", data=form | {"reason": "Beam omitted"}, follow_redirects=True)
    assert "Withdrawn by Test engineer" in shown.text and "Left undecided" in shown.text

    assert "May be poured" in page(world, "/p/1/") and open_findings_count(world.site, 1) == 0
    assert "Do no work on it" in page(world, f"/t/{code}", None)
    dossier = report(world)
    assert not dossier.draft and "Connection withdrawn Beam omitted" in text_of(dossier.content)
    assert verify(world.site).failure is None

    client.post(f"/c/{code}/reinstate", data={"reason": "Beam is back"})
    assert "Do not pour" in page(world, "/p/1/") and world.open_rules(code) == ["design"]


def test_bars_left_in_place_are_remarked_wherever_the_location_is_released(world):
    world.installer.install(code := world.issue(mark="S2"))
    kept = world.ready()
    withdraw(world, code)
    world.pass_tests()
    remark = "is withdrawn, with 4 bars in place and no sign-off"
    assert remark in page(world, f"/p/1/sign-off/sign?code={kept}", "inspector")
    world.sign(kept)
    assert remark in page(world, "/p/1/") and remark in page(world, "/p/1/sign-off")
    assert "Bars in place in withdrawn connections 4" in text_of(report(world).content)
    with pytest.raises(InputError, match="withdrawn"):
        world.sign(code)


def test_a_signed_connection_is_no_longer_released_and_like_bars_stay_signed(world):
    world.sign(tested := world.ready())
    world.sign(other := world.ready(mark="B1"))
    withdraw(world, tested)
    tag = page(world, f"/t/{tested}", None)
    assert "May be" not in tag and "Do not load" in tag
    assert world.case(other).standing.stage == "signed"
    withdrawing.reinstate(world.site, world.project, world.engineer.person, [tested], "A slip")
    assert world.case(tested).standing.stage == "ready"


def test_untested_bars_leave_the_sample_and_others_are_picked(world):
    world.set_plan()
    world.installer.install(code := world.issue(mark="S2"))
    assert list(world.draw()) == [code]
    world.installer.install(other := world.issue())
    withdraw(world, code)
    assert due_tests(world.site, 1) == {} and world.case(code).standing.stage == "withdrawn"
    assert [len(bars) for bars in world.draw().values()] == [3] == [len(world.case(other).due)]


def test_withdrawing_hides_no_failed_proof_load(world):
    world.set_plan()
    for code in (other := world.issue(), world.issue(mark="S2")):
        world.installer.install(code)
    world.wait(hours=8)
    world.inspector.send([world.inspector.proof(code, 1, damage=True)])
    withdraw(world, code)
    (like_bars,) = world.case(other).populations
    assert (len(like_bars.failures), like_bars.open_failures, world.open_rules(code)) == (1, 1, ["proof"])
    world.decide(code, "abandon")
    assert world.case(other).populations[0].required == 4  # BS 8539: at least 6 after a failure, so all


def test_work_that_arrives_afterwards_is_kept_and_put_to_the_engineer(world):
    code = world.issue()
    offline = world.installer.steps(code)
    world.installer.send(offline[:2])
    withdraw(world, code)
    assert world.open_rules(code) == []
    world.installer.send(offline[2:])
    assert "Work on a withdrawn connection" in page(world, "/p/1/findings")
    assert "4 bars in place" in page(world, "/p/1/") and "May be poured" not in page(world, "/p/1/")

    assessment, shuffle = world.case(code).assessment, random.Random(1).sample
    for _ in range(5):
        records = shuffle(assessment.records, len(assessment.records))
        again = assess(assessment.revisions, records, world.project.programme)
        assert [f.key for f in again.open_findings] == [f.key for f in assessment.open_findings]
    world.decide(code, "accept")
    assert (world.open_rules(code), world.case(code).standing.stage) == ([], "withdrawn")


def test_an_installer_cannot_make_the_bars_left_in_place_disappear(world):
    world.installer.install(code := world.issue())
    withdraw(world, code)
    ids = [record.id for record in world.case(code).assessment.live]
    taking_back.take_back(world.site, world.installer.person, code, ids, "Never done")
    assert "4 bars in place" in page(world, "/p/1/") and world.open_rules(code) == ["taking-back"]


def test_only_an_engineer_withdraws_and_only_what_was_shown(world):
    code = world.issue()
    with pytest.raises(InputError, match="Only an engineer"):
        withdraw(world, code, world.installer)
    form = {"shown": world.case(code).assessment.digest, "reason": "Beam omitted"}
    world.installer.install(code)
    answer = world.client("engineer").post(f"/c/{code}/withdraw", data=form).text
    assert "changed meanwhile" in answer and "4 bars in place" in answer
    assert world.case(code).assessment.withdrawal is None


def test_a_rename_keeps_the_tag_the_work_and_the_sign_off(world):
    world.sign(code := world.ready(mark="S1"))
    world.issue(mark="B1")
    client = world.client("engineer")
    assert "already has" in client.post(f"/c/{code}/rename", data={"mark": "b1", "reason": "Rev C"}).text
    client.post(f"/c/{code}/rename", data={"mark": "ST-01", "reason": "Rev C"})
    case = world.case(code)
    assert (case.revision.spec.mark, case.standing.stage, case.last("issue").reason) == (
        "ST-01",
        "signed",
        "Rev C",
    )
    assert "ST-01" in page(world, "/p/1/connections?q=S1") and "formerly S1" in page(
        world, f"/t/{code}", None
    )
    assert "Formerly S1" in text_of(report(world, marks=["s1"]).content)
