"""The upload: idempotent, independent of order, and honest about clocks."""

import json
import sqlite3
import uuid

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from siteapp.actions.uploads import receive
from siteapp.qa.records import MINUTE
from siteapp.store import people, summaries
from siteapp.store.cases import load_overview
from siteapp.store.log import records_of

HOUR = 60 * MINUTE
SEEDED = {"derandomize": True, "deadline": None, "suppress_health_check": list(HealthCheck), "database": None}


def upload(world, records, sender="installer", **batch):
    return receive(world.site, world.people[sender], {"records": records, **batch})


@pytest.mark.parametrize("table", ["records", "revisions", "documents"])
def test_history_is_append_only(world, table):
    world.issue()
    for statement in (f"DELETE FROM {table}", f"UPDATE {table} SET rowid = rowid"):
        with pytest.raises(sqlite3.IntegrityError, match="append-only"):
            world.site.db.execute(statement)


def test_commits_are_durable(world):
    assert (world.site.value("PRAGMA journal_mode"), world.site.value("PRAGMA synchronous")) == ("wal", 2)


def test_the_same_record_again_succeeds_and_other_content_conflicts(world):
    code = world.issue()
    record = world.installer.steps(code)[0]
    assert upload(world, [record, record]).accepted == [record["id"]] * 2
    assert upload(world, [record], "engineer").accepted == [record["id"]]
    assert "Conflict" in upload(world, [record | {"bars": [1]}]).rejected[0]["reason"]
    assert [stored.kind for stored in records_of(world.site, code)] == ["issue", "scan"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"connection": "NOPE"}, "no such connection"),
        ({"revision": "abc"}, "no such revision"),
        ({"kind": "signoff"}, "not a step"),
        ({"kind": "proof", "bars": [1], "values": {}}, "Only an inspector"),
        ({"bars": [5]}, "1 to 4"),
        ({"bars": []}, "bars"),
        ({"values": {"depth_mm": float("nan")}}, "Depth must be a number"),
        ({"values": {"depth_mm": 1e300}}, "Depth must be from 0 to 10000 mm"),
        ({"values": {"depth_mm": True}}, "Depth must be a number"),
        ({"values": {"colour": 1}}, "no field"),
        ({"author": "nobody"}, "author"),
        ({"replaces": "x"}, "needs a reason"),
        ({"surprise": 1}, "surprise"),
    ],
)
def test_a_bad_record_is_rejected_with_its_reason_and_holds_up_no_other(world, change, reason):
    scan, prepare, drill = world.installer.steps(world.issue(), until="drill")
    receipt = upload(world, [scan, drill | change, prepare])
    assert receipt.accepted == [scan["id"], prepare["id"]]
    assert (receipt.rejected[0]["id"], reason in receipt.rejected[0]["reason"]) == (drill["id"], True)


def test_another_persons_record_needs_their_voucher_and_keeps_both_names(world):
    code = world.issue()
    proof, inspector = world.inspector.proof(code, 1), world.inspector.person
    assert upload(world, [proof], vouchers={inspector.id: "guessed"}).rejected
    people.change_person(world.site, inspector.id, disabled=True)
    assert upload(world, [proof], vouchers={inspector.id: people.voucher(world.site, inspector.id)}).accepted
    stored = records_of(world.site, code)[-1]
    assert (stored.author_name, stored.sender_name) == ("Test inspector", "Test installer")


def with_clock(records, error, known):
    return [
        r | {"device_time": r["device_time"] + error, "clock_offset": -error if known else 0} for r in records
    ]


@pytest.mark.parametrize("error", [-9 * HOUR, 9 * HOUR])
@pytest.mark.parametrize("known", [True, False])
def test_a_wrong_clock_never_cures_a_bar_early(world, error, known):
    code = world.issue()
    world.wait(days=1)
    records = world.installer.steps(code)
    truly_set = records[-1]["device_time"]
    world.wait(minutes=30)
    upload(
        world, with_clock(records, error, known), device="installer-tablet", sent_at=world.site.now() + error
    )
    case = world.case(code)
    assert case.assessment.bars[0].cure.cured_at >= truly_set + 7 * HOUR - 1000
    assert world.open_rules(code) == ([] if known else ["clock", "clock"])
    assert all(any(line.rule == "clock" for line in entry.lines) for entry in case.assessment.entries)


def test_a_clock_set_forward_does_not_validate_an_early_test(world):
    world.set_plan()
    world.installer.install(code := world.issue())
    world.wait(hours=1)
    (proof,) = with_clock([world.inspector.proof(code, 1)], 7 * HOUR, known=False)
    world.wait(hours=10)
    upload(world, [proof], "inspector", device="inspector-tablet", sent_at=world.site.now() + 7 * HOUR)
    assert world.case(code).assessment.tests[0].verdict == "invalid"


def test_work_dated_before_its_revision_cures_from_its_receipt(world):
    code = world.issue()
    upload(world, with_clock(world.installer.steps(code), -48 * HOUR, known=False))
    assert world.case(code).summary.curing(world.site.now()) == 4


def muddled_day(world, code):
    """Two tablets, a contradiction, a gap, a second attempt, corrections, a cold night and tests."""
    crew, other = world.installer, world.engineer
    records = crew.steps(code, [1, 2, 3], changes={"drill": {"depth_mm": 160}})
    records += other.steps(code, [3, 4], changes={"inject": {"temperature_c": 12}})[1:]
    records += [
        r | {"device_time": r["device_time"] + 5 * MINUTE} for r in crew.steps(code, [2], attempt=2)[2:]
    ]
    fixed = crew.record(code, "drill", [1, 2, 3], records[2]["values"] | {"depth_mm": 170}, reason="Typo")
    again = other.record(code, "drill", [1, 2], fixed["values"], reason="Checked", replaces=fixed["id"])
    records += [fixed | {"replaces": records[2]["id"]}, again]
    records.append(crew.record(code, "cure", [1, 4], {"temperature_c": 3}, world.site.now() + HOUR))
    for bar, damage in ((1, False), (3, True)):
        records.append(
            world.inspector.proof(code, bar, damage=damage) | {"device_time": world.site.now() + 20 * HOUR}
        )
    return records


def test_any_order_and_any_repeats_give_the_same_state(world):
    world.set_plan()
    day, states = world.site.now() + HOUR, []
    vouchers = {person.id: people.voucher(world.site, person.id) for person in world.people.values()}

    @settings(max_examples=40, **SEEDED)
    @given(st.randoms(use_true_random=False))
    def arrive(chance):
        world.site.now = lambda: day - HOUR
        # Its own concrete keeps each run in a population of its own.
        code = world.issue(mark=f"M{len(states)}", concrete=20.01 + len(states) / 100)
        world.site.now = lambda: day
        text = json.dumps(records := muddled_day(world, code))
        for number, record in enumerate(records):
            text = text.replace(record["id"], f"{number:04}-{code}")
        records = json.loads(text)
        queue = records + chance.sample(records, 5)
        chance.shuffle(queue)
        world.site.now = lambda: day + 100 * HOUR
        while queue:
            size = chance.randint(1, 6)
            assert not upload(world, queue[:size], vouchers=vouchers).rejected
            queue = queue[size:]
        case = world.case(code)
        assert load_overview(world.site, code).standing == case.standing
        bars = [(bar.attempt.number, bar.state(case.now), bar.cure) for bar in case.assessment.bars]
        findings = sorted((f.rule, f.bars, f.attempt, f.recorded) for f in case.assessment.findings)
        states.append((bars, findings, case.summary, case.standing, len(case.assessment.records)))

    arrive()
    assert all(state == states[0] for state in states)
    assert {"contradiction", "missing-scan", "proof", "redrilled"} <= {rule for rule, *_ in states[0][1]}


def test_summaries_can_be_rebuilt_from_the_log(world):
    world.sign(world.ready())
    world.installer.install(world.issue(mark="B", bars=200), changes={"drill": {"struck_steel": True}})
    world.draw()

    def derived():
        tables = (
            "picks",
            "members",
            "populations",
            "(SELECT code, stage, due, superseded, body FROM summaries)",
        )
        return [sorted(map(tuple, world.site.rows(f"SELECT * FROM {table}"))) for table in tables]

    before = derived()
    world.site.db.execute("UPDATE summaries SET stage = 'signed', body = '{}'")
    summaries.rebuild(world.site)
    assert derived() == before


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(st.characters(), max_size=8)
    | st.just("\ud800"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=5,
)


def test_no_upload_is_a_server_error_or_spoils_the_pages(world):
    world.set_plan()
    code, client = world.issue(kind="lap", depth_mm=250), world.client("inspector")
    good = [*world.inspector.steps(code), world.inspector.proof(code, 1, readings=[[1, 2]])]
    good += [world.inspector.record(code, "cure", [1], {"temperature_c": 3, "cure_h": 5})]
    edges = st.sampled_from(
        [0, 1, 2, -60, 0.001, 90, 2000, 10_000, 4_102_444_800_000, -4_000_000_000_000, "", []]
    )

    @settings(max_examples=300, **SEEDED)
    @given(st.sampled_from(good), st.data())
    def send(record, data):
        record = record | {"id": str(uuid.uuid4()), "values": dict(record["values"])}
        batch = {"records": [record], "device": record["device"], "sent_at": world.site.now(), "vouchers": {}}
        target = data.draw(st.sampled_from([record["values"], record["values"], record, batch]))
        target[data.draw(st.sampled_from(sorted(target)))] = data.draw(edges | JSON)
        response = client.post("/api/records", data=json.dumps(batch))
        assert response.status_code in (200, 400), response.text

    send()
    for path in (f"/c/{code}", f"/t/{code}", "/p/1/", "/p/1/findings", "/api/sync", "/p/1/export/all.xlsx"):
        assert client.get(path, follow_redirects=True).status_code == 200, path


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (b"\xff", 400, "not JSON"),
        (b"[" * 100_000, 400, "not JSON"),
        (b"[]", 400, "JSON object"),
        (json.dumps({"records": [{}] * 501}), 400, "at most 500"),
        (b" " * 10_000_001, 413, "10 MB"),
    ],
    ids=["bytes", "nested", "list", "batch size", "upload size"],
)
def test_a_bad_batch_is_refused_with_its_cause(world, body, status, message):
    response = world.client("installer").post("/api/records", data=body)
    assert (response.status_code, message in response.json["error"]) == (status, True)
