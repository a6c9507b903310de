"""A signature made with no signal, against all that can overtake it."""

import base64
import json
import random

import pytest

from siteapp.actions import decisions, disabling, signoff, withdrawing
from siteapp.actions.outbox_file import FORMAT, receive_file
from siteapp.actions.sync import shared_part
from siteapp.actions.uploads import receive
from siteapp.demo.crew import DAY, Crew
from siteapp.qa.pack import connection_pack
from siteapp.qa.records import show_time
from siteapp.store import people
from siteapp.store.cases import load_overview
from tests.reports.pdfs import report, text_of
from tests.site_support import jpeg, run, sha256
from tests.support import SIGNATURE


def signature(world, code, unsent=(), crew=None, **more):
    """As a tablet makes it: from its pack as of now, and its own unsent records."""
    pack = connection_pack(world.case(code))
    samples = shared_part(world.site, world.project, with_tests=True)[1]["samples"]
    own = [record["id"] for record in unsent if record["connection"] == code]
    values = {
        "signature": json.loads(SIGNATURE),
        "seen": [*(record["id"] for record in pack["records"]), *pack["replaced"], *own],
        "elsewhere": [record["id"] for record in unsent if record["connection"] != code],
        "failures": [failure for sample in samples.values() for failure in sample["failures"]],
    }
    return (crew or world.inspector).record(code, "signature", [1], values, **more)


def refusal(world, code):
    return world.inspector.record(code, "refusal", [1], {}, reason="Bar 2 is loose")


def send_as_engineer(world, records, **batch):
    vouchers = {record["author"]: people.voucher(world.site, record["author"]) for record in records}
    return receive(world.site, world.engineer.person, {"records": records, "vouchers": vouchers, **batch})


def cured(world, *marks, **plan):
    world.set_plan(**plan)
    codes = [world.issue(mark=mark) for mark in marks]
    for code in codes:
        world.installer.install(code)
    world.wait(hours=8)
    return codes


def unsent_tests(world):
    return [world.inspector.proof(code, bar) for code, bars in world.draw().items() for bar in bars]


def stage(world, code):
    assert load_overview(world.site, code).standing == world.case(code).standing
    return world.case(code).standing.stage


def fault(world, code):
    assert stage(world, code) != "signed"
    return world.case(code).summary.signature_fault


def test_it_stands_with_the_tablets_own_tests_and_bears_the_time_of_signing(world):
    [code] = cured(world, "A")
    tests = unsent_tests(world)
    signed = signature(world, code, tests)
    world.wait(hours=2)
    for _ in range(2):
        world.inspector.send([*tests, signed])
    assert stage(world, code) == "signed"
    [record] = [record for record in world.case(code).assessment.records if record.kind == "signoff"]
    assert (record.at, record.author) == (signed["device_time"], world.inspector.person.id)
    assert "may be cast in" in world.client("engineer").get(f"/c/{code}").text
    assert run("verify", "--site", world.site.folder).exit_code == 0


def late_record(world, code, other):
    world.installer.send([world.installer.record(code, "cure", [1], {"temperature_c": 20})])


def technical_revision(world, code, other):
    world.issue(bars=3, stress_mpa=170)


def failure_elsewhere(world, code, other):
    world.inspector.send([world.inspector.proof(other, 1, damage=True)])


def failure_elsewhere_since_closed(world, code, other):
    failure_elsewhere(world, code, other)
    world.decide(other, "accept")
    world.pass_tests()


def lot_recalled(world, code, other):
    world.client("inspector").post("/p/1/recall?subject=lot&q=DEMO", data={"reason": "Bad batch"})


def refused_in_the_office(world, code, other):
    signoff.refuse(world.site, world.project, world.inspector.person, code, "Not yet")


def withdrawn(world, code, other):
    shown = {code: world.case(code).assessment.digest}
    withdrawing.withdraw(world.site, world.project, world.engineer.person, shown, "Not needed")


def disabled(world, code, other):
    world.site.db.table("people").update(world.inspector.person.id, {"disabled": 1})


def demoted(world, code, other):
    world.site.db.table("people").update(world.inspector.person.id, {"role": "installer"})


@pytest.mark.parametrize(
    ("overtake", "why"),
    [
        (late_record, "records that the inspector had not seen"),
        (late_record, "bar 1, by Test installer"),
        (technical_revision, "The design was changed, in revision 2"),
        (failure_elsewhere, "had not seen 1 failed proof load among like bars"),
        (failure_elsewhere_since_closed, "had not seen 1 failed proof load among like bars"),
        (lot_recalled, "records that the inspector had not seen"),
        (refused_in_the_office, "had not seen: Sign-off refused"),
        (withdrawn, "The connection was withdrawn"),
        (disabled, "account was disabled"),
        (demoted, "Only an inspector signs"),
    ],
)
def test_an_overtaken_signature_is_kept_and_tablet_and_office_say_why(world, overtake, why):
    code, other = world.ready(bars=3), world.ready(mark="B")
    signed = signature(world, code)
    world.wait(minutes=5)
    overtake(world, code, other)
    assert send_as_engineer(world, [signed]).accepted == [signed["id"]]
    assert why in fault(world, code)
    assert why in connection_pack(world.case(code))["signing"]["not_stood"]
    assert why in world.client("engineer").get(f"/c/{code}" if overtake is withdrawn else "/p/1/").text


def test_one_made_while_disabled_does_not_stand_once_the_inspector_is_enabled_again(world):
    code = world.ready()
    disabling.change_person(world.site, world.engineer.person, world.inspector.person, disabled=True)
    world.wait(minutes=5)
    signed = signature(world, code)
    world.wait(minutes=5)
    disabling.change_person(world.site, world.engineer.person, world.inspector.person, disabled=False)
    world.inspector.send([signed])
    assert "disabled at the time" in fault(world, code)


def test_one_that_names_a_lost_record_releases_nothing_and_hides_no_later_answer(world):
    code, other = world.ready(), world.ready(mark="B")
    lost = world.inspector.proof(code, 1)
    world.inspector.send([signature(world, code, [lost])])
    assert stage(world, code) == "ready" and world.case(code).summary.signature_waits
    world.wait(minutes=5)
    again = signature(world, code)
    failure_elsewhere(world, code, other)
    world.inspector.send([again])
    assert "signature did not stand" in world.client("engineer").get("/p/1/").text


def test_a_paperwork_revision_does_not_overtake_it(world):
    signed = signature(world, code := world.ready())
    world.issue(drawing="S-101 B")
    world.inspector.send([signed])
    assert stage(world, code) == "signed"
    assert run("verify", "--site", world.site.folder).exit_code == 0


def test_a_recalled_gauge_elsewhere_ends_it_for_good(world):
    other, code = world.ready(), world.ready(mark="B")
    signed = signature(world, code)
    world.wait(minutes=5)
    world.client("inspector").post("/p/1/recall?subject=gauge&q=G1", data={"reason": "It reads high"})
    world.inspector.send([signed])
    assert "not ready: Test 3 like bars elsewhere" in fault(world, code)
    world.decide(other, "accept")
    world.inspector.send([signed])
    assert stage(world, code) == "ready"
    world.inspector.send([signature(world, code)])
    assert stage(world, code) == "signed"
    assert world.case(code).summary.signature_fault is None


@pytest.mark.parametrize(("ahead", "why"), [(0, "It was signed before"), (DAY, "clock was changed")])
def test_a_signature_before_the_cure_does_not_stand_however_late_it_arrives(world, ahead, why):
    world.set_plan(basis="none")
    world.installer.install(code := world.issue())
    signed = signature(world, code, at=world.site.now() + ahead)
    world.wait(days=2)
    send_as_engineer(world, [signed], device=world.inspector.device, sent_at=world.site.now() + ahead)
    assert why in fault(world, code)


def test_a_clock_that_is_wrong_by_a_known_amount_does_no_harm(world):
    code = world.ready()
    signed = signature(world, code, at=world.site.now() - DAY, clock_offset=DAY)
    send_as_engineer(world, [signed], device=world.inspector.device, sent_at=world.site.now() - DAY)
    assert stage(world, code) == "signed"


def test_whoever_installed_cannot_sign_and_a_second_signature_disturbs_nothing(world):
    world.set_plan(basis="none")
    world.inspector.install(code := world.issue())
    world.wait(days=1)
    second = Crew(world.site, world.add_person("second", "inspector"))
    first, again = (signature(world, code, crew=second) for _ in range(2))
    world.inspector.send([signature(world, code)])
    assert "another inspector must sign" in fault(world, code)
    second.send([first, again])
    assert stage(world, code) == "signed"
    assert [record.kind for record in world.case(code).assessment.records].count("signoff") == 1


@pytest.mark.parametrize("overtaken", [False, True])
def test_it_waits_for_its_photos_and_nothing_else(world, overtaken):
    [code] = cured(world, "A")
    tests = unsent_tests(world)
    tests[0]["photos"] = [sha256(jpeg(1))]
    world.inspector.send([signature(world, code, tests), *tests])
    client = world.client("inspector")
    assert "Signed on a tablet, not yet released" in client.get("/p/1/").text
    if overtaken:
        decisions.raise_findings(world.site, world.project, world.engineer.person, {code: [1]}, "Bent")
        world.decide(code, "accept")
    assert client.put(f"/api/photos/{sha256(jpeg(1))}", data=jpeg(1)).status_code == 200
    assert stage(world, code) == ("ready" if overtaken else "signed")


def test_it_travels_in_the_file_of_unsent_work(world):
    [code] = cured(world, "A")
    tests = unsent_tests(world)
    tests[0]["photos"] = [sha256(jpeg(1))]
    author = world.inspector.person.id
    saved = {"format": FORMAT, "vouchers": {author: people.voucher(world.site, author)}}
    receive_file(
        world.site, world.engineer.person, saved | {"records": [*tests, signature(world, code, tests)]}
    )
    assert world.case(code).summary.signature_waits
    photos = {sha256(jpeg(1)): base64.b64encode(jpeg(1)).decode()}
    receive_file(world.site, world.engineer.person, saved | {"records": [], "photos": photos})
    assert stage(world, code) == "signed"


def test_an_offline_refusal_holds_even_against_a_later_signoff(world):
    refused = refusal(world, code := world.ready())
    world.wait(hours=1)
    world.sign(code)
    world.inspector.send([refused])
    assert stage(world, code) == "held"
    assert connection_pack(world.case(code))["signing"]["refused"]["reason"] == "Bar 2 is loose"


@pytest.mark.parametrize("seed", range(6))
def test_the_order_of_arrival_does_not_matter(world, seed):
    lifted, refused, overtaken = cured(world, "A", "B", "C")
    unsent = [*unsent_tests(world), refusal(world, lifted)]
    signatures = [signature(world, code, unsent) for code in (lifted, refused, overtaken)]
    late = world.inspector.record(overtaken, "cure", [1], {"temperature_c": 20})
    records = [*unsent, *signatures, refusal(world, refused), late]
    random.Random(seed).shuffle(records)
    for record in records:
        world.inspector.send([record])
    assert [stage(world, code) for code in (lifted, refused, overtaken)] == ["signed", "held", "ready"]


def test_what_is_malformed_or_forged_is_rejected(world):
    code = world.ready()
    good = signature(world, code)
    bad = [
        good | {"values": good["values"] | {"signature": [[[5, 5]]]}},
        good | {"values": good["values"] | {"digest": "0"}},
        good | {"kind": "signoff"},
        good | {"kind": "signature-not-stood"},
        good | {"id": good["id"] + ".answer"},
        refusal(world, code) | {"reason": " "},
        refusal(world, code) | {"author": world.installer.person.id},
    ]
    assert len(send_as_engineer(world, bad).rejected) == len(bad)
    assert receive(world.site, world.installer.person, {"records": [good]}).rejected
    assert stage(world, code) == "ready"


def test_the_sheet_comes_only_while_there_is_something_to_sign(world):
    world.set_plan(basis="none")
    code = world.issue()
    assert connection_pack(world.case(code))["signing"] == {}
    world.installer.install(code)
    decisions.raise_findings(world.site, world.project, world.inspector.person, {code: [1]}, "Bent")
    world.decide(code, "accept")
    sheet = connection_pack(world.case(code))["signing"]["sheet"]
    assert ("Lots", "DEMO-0417") in sheet["facts"]
    [said] = [" ".join(words for _, words in each["said"]) for each in sheet["faults"]]
    assert "Bent" in said and "Invented reason" in said
    world.wait(days=1)
    world.sign(code)
    assert "sheet" not in connection_pack(world.case(code))["signing"]


def test_the_dossier_says_when_and_where_and_keeps_what_did_not_stand(world):
    overtaken = signature(world, code := world.ready())
    late_record(world, code, None)
    world.inspector.send([overtaken])
    signed = signature(world, code)
    world.wait(hours=3)
    world.inspector.send([signed])
    text = text_of(report(world).content)
    assert (
        f"Test inspector, inspector, {show_time(signed['device_time'], world.project.programme.zone)}" in text
    )
    assert "Signed off" in text and "On the field screen of tablet inspecto; received" in text
    assert "Did not stand. It has records that the inspector had not seen" in text


def test_the_sheet_does_not_call_bars_cured_while_they_cure(world):
    code = world.issue()
    world.installer.install(code)
    facts = dict(connection_pack(world.case(code))["signing"]["sheet"]["facts"])
    assert facts["Installed"].startswith("4 of 4, full cure ")
