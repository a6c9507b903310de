"""SLAB_BAR under the BS 8539 preset: 1.5 × 14 = 21 kN for 10 s. Its yield force is 113.1 × 0.5 = 56.5 kN."""

import hashlib
from datetime import UTC, timedelta

import pytest

from siteapp.actions import proof_tests
from siteapp.actions.sync import due_tests
from siteapp.demo.crew import GAUGE
from siteapp.qa.plans import terms_for
from siteapp.qa.records import local_date, read_bars
from siteapp.rules.inputs import InputError
from siteapp.store.log import records_of_kind


def installed(world, plan=None, hours=8, **spec):
    world.set_plan(**plan or {})
    code = world.issue(**spec)
    world.installer.install(code)
    world.wait(hours=hours)
    return code


def verdicts(world, code):
    return [test.verdict for test in sorted(world.case(code).assessment.tests, key=lambda t: t.record.seq)]


def log(world, code, bar=1, **values):
    world.inspector.send([world.inspector.proof(code, bar, **values)])


def population(world):
    (found,) = proof_tests.list_populations(world.site, world.project.id)
    return found


@pytest.mark.parametrize(
    ("plan", "values", "verdict"),
    [
        ({}, {"load_kn": 21, "end_load_kn": 21}, "pass"),
        ({"drop_percent": None}, {"load_kn": 23, "end_load_kn": 21}, "pass"),
        ({"drop_percent": None}, {"end_load_kn": 20.9}, "fail"),
        ({"drop_percent": 10}, {"end_load_kn": 18.9}, "pass"),
        ({"drop_percent": 10}, {"end_load_kn": 18.8}, "fail"),
        ({}, {"damage": True}, "fail"),
        ({"displacement_mm": 1}, {"displacement_mm": 1.1}, "fail"),
        ({"displacement_mm": 1}, {"readings": [[10, 0.5], [21, 1.2]]}, "fail"),
        ({"displacement_mm": 1}, {"displacement_mm": None}, "invalid"),
        ({}, {"load_kn": 20.9, "end_load_kn": 20.9}, "invalid"),
        ({}, {"load_kn": 15, "end_load_kn": 3}, "fail"),
        ({}, {"hold_s": 9}, "invalid"),
        ({}, {"hold_s": 9, "damage": True}, "fail"),
        ({}, {"calibrated": "2020-01-01"}, "invalid"),
        ({}, {"calibrated": "2099-01-01"}, "invalid"),
        ({}, {"damage": None}, "invalid"),
        ({}, {"end_load_kn": None}, "invalid"),
    ],
)
def test_verdict(world, plan, values, verdict):
    code = installed(world, plan)
    log(world, code, **values)
    assert verdicts(world, code) == [verdict]


def test_a_test_before_full_cure_or_with_no_plan_is_invalid(world):
    code = world.issue()
    world.installer.install(code)
    world.wait(hours=6.9)
    log(world, code, load_kn=21, end_load_kn=21)
    world.wait(hours=0.2)
    log(world, code, load_kn=21, end_load_kn=21)
    assert verdicts(world, code) == ["invalid", "invalid"]
    world.set_plan()
    assert verdicts(world, code) == ["invalid", "pass"]


def test_the_gauge_register_overrules_a_typed_date(world):
    code = installed(world)
    today = local_date(world.site.now(), UTC)
    old = {"name": GAUGE.upper(), "calibrated": str(today - timedelta(days=400))}
    proof_tests.register_gauge(world.site, world.project, world.inspector.person, old)
    log(world, code, calibrated=str(today - timedelta(days=3)))
    assert "no calibration on" in world.case(code).assessment.tests[0].reasons[0]


def test_neither_a_later_pass_nor_a_looser_plan_clears_a_fail(world):
    code = installed(world, {"displacement_mm": 1})
    log(world, code, displacement_mm=2)
    log(world, code)
    world.set_plan(displacement_mm=5)
    assert (verdicts(world, code), world.open_rules(code)) == (["fail", "pass"], ["proof"])


def test_a_stricter_plan_undoes_a_pass(world):
    code = world.ready()
    world.set_plan(load=2)
    assert (set(verdicts(world, code)), world.case(code).standing.stage) == ({"invalid"}, "to-test")


def test_the_load_is_held_below_yield(world):
    code = world.issue()
    with pytest.raises(InputError, match=r"above the bar's yield force, 56\.5 kN"):
        world.set_plan(basis="kn", load=57)
    world.set_plan(basis="kn", load=46)
    assert "above 80 %" in world.case(code).terms.warning
    world.set_plan(basis="yield", load=80)
    terms = terms_for(world.project.programme.plan, world.case(code).revision.spec)
    assert (terms.load_kn, "80 %" in terms.warning) == (45.3, False)


@pytest.mark.parametrize(
    ("bars", "sample", "escalated"), [(2, 2, 2), (120, 3, 6), (121, 4, 7), (400, 10, 20)]
)
def test_sample_size_and_escalation(world, bars, sample, escalated):
    code = installed(world, bars=bars)
    first = world.draw()[code]
    assert len(first) == sample
    assert world.draw()[code] == first
    log(world, code, first[0], damage=True)
    assert len(world.draw()[code]) == escalated - 1
    log(world, code, first[1], damage=True)
    assert len(due_tests(world.site, world.project.id).get(code, [])) == bars - 2


def test_the_draw_can_be_repeated_from_its_record(world):
    code = installed(world, bars=50)
    due = world.draw()[code]
    (record,) = records_of_kind(world.site, world.project.id, "draw")
    pool = read_bars(record.values["pool"][code], 50)
    ranked = sorted(
        pool, key=lambda n: hashlib.sha256(f"{record.values['seed']}:{code}:{n}".encode()).hexdigest()
    )
    assert (len(pool), sorted(ranked[:3])) == (50, due)


def test_populations_part_by_size_drilling_concrete_and_flooding(world):
    installed(world)
    world.installer.install(world.issue(mark="same"))
    world.installer.install(world.issue(mark="size", bar=10))
    world.installer.install(world.issue(mark="concrete", concrete="C30/37"))
    world.installer.install(world.issue(mark="flooded", moisture="flooded"))
    world.installer.install(world.issue(mark="as built"), changes={"drill": {"drilling": "hollow-bit"}})
    assert sorted(p.size for p in proof_tests.list_populations(world.site, world.project.id)) == [
        4,
        4,
        4,
        4,
        8,
    ]


def test_a_connection_can_have_its_own_sample_and_load(world):
    usual = installed(world, bars=20)
    own = world.issue(mark="B", bars=10, proof_percent=100, proof_load_kn=30)
    world.installer.install(own)
    assert {code: len(bars) for code, bars in world.draw().items()} == {usual: 3, own: 10}
    assert world.case(own).terms.load_kn == 30


def test_bars_of_the_inspectors_own_choice_do_not_replace_the_random_sample(world):
    code = installed(world, bars=20)
    for bar in (1, 2, 3):
        log(world, code, bar)
    assert (population(world).passed, population(world).undrawn) == (3, 3)


def test_adding_and_swapping(world):
    code = installed(world, bars=20)
    due = world.draw()[code]
    extra, swapped_in, *_ = sorted(set(range(1, 21)) - set(due))
    who = (world.site, world.project, world.inspector.person)
    proof_tests.add_to_sample(*who, (code, extra))
    with pytest.raises(InputError, match="Give a reason"):
        proof_tests.add_to_sample(*who, (code, swapped_in), (code, due[0]))
    proof_tests.add_to_sample(*who, (code, swapped_in), (code, due[0]), "No room for the jack")
    assert world.draw()[code] == sorted([*due[1:], extra, swapped_in])
    log(world, code, due[1], damage=True)
    with pytest.raises(InputError, match="still untested"):
        proof_tests.add_to_sample(*who, (code, due[0]), (code, due[1]), "It failed")


def test_a_redone_bar_is_tested_again_and_the_escalation_stays(world):
    code = installed(world, bars=20)
    failed = world.draw()[code][0]
    log(world, code, failed, damage=True)
    world.decide(code, "redo")
    world.pass_tests()
    world.installer.install(code, [failed], attempt=2)
    world.wait(hours=8)
    assert (world.draw(), population(world).required) == ({code: [failed]}, 6)
    world.pass_tests()
    assert world.case(code).standing.stage == "ready"


def test_a_fail_from_a_tablet_with_no_plan_outlasts_a_looser_plan(world):
    code = installed(world, {"displacement_mm": 1})
    world.inspector.send([world.inspector.proof(code, 1, displacement_mm=2) | {"plan": None}])
    world.wait(minutes=1)
    world.set_plan(displacement_mm=5)
    assert verdicts(world, code) == ["fail"]


def test_waiving_proof_loads_after_a_draw_leaves_nothing_due(world):
    code = installed(world)
    world.draw()
    world.set_plan(basis="none")
    assert world.case(code).standing.stage == "ready"


def test_a_mistyped_calibration_is_replaced(world):
    code, client = installed(world), world.client("inspector")
    today = local_date(world.site.now(), UTC)
    client.post("/p/1/tests/gauges", data={"name": GAUGE, "calibrated": today - timedelta(days=35)})
    log(world, code)
    assert verdicts(world, code) == ["pass"]
    true = {"name": GAUGE, "calibrated": today - timedelta(days=400)}
    client.post("/p/1/tests/gauges", data=true | {"replaces": proof_tests.list_gauges(world.site, 1)[0].id})
    assert verdicts(world, code) == ["invalid"]
