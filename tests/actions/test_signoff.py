"""Every way to sign what is not ready, sent straight to the route as a forged page would."""

import pytest

from siteapp.actions import decisions, signoff
from siteapp.store.cases import Filter, codes_of, load_overview
from tests.support import SIGNATURE


def post(world, code, role="inspector", digest=None, **form):
    digest = digest or world.case(code).assessment.digest
    data = {"connection": f"{code}:{digest}", "name": f"Test {role}", "signature": SIGNATURE} | form
    return world.client(role).post(f"/p/1/sign-off/sign?code={code}", data=data)


def unstarted(world):
    world.set_plan()
    return world.issue()


def a_bar_short(world):
    world.ready()
    return world.issue(bars=5)


def curing(world):
    world.set_plan(basis="none")
    world.installer.install(code := world.issue())
    return code


def unplanned(world):
    world.installer.install(code := world.issue())
    world.wait(days=1)
    return code


def undrawn(world):
    world.set_plan()
    return unplanned(world)


def untested(world):
    code = undrawn(world)
    world.draw()
    return code


def invalid_tests(world):
    code = undrawn(world)
    world.inspector.send([world.inspector.proof(code, bar, hold_s=1) for bar in world.draw()[code]])
    return code


def held_by_hand(world):
    code = world.ready()
    decisions.raise_findings(world.site, world.project, world.installer.person, {code: [1]}, "Bent")
    return code


def photo_missing(world):
    code = world.ready()
    world.installer.send(
        [world.installer.record(code, "cure", [1], {"temperature_c": 20}, photos=["a" * 64])]
    )
    return code


def like_bar_failed(world):
    code, other = world.ready(), world.ready(mark="B")
    world.inspector.send([world.inspector.proof(other, 1, damage=True)])
    world.pass_tests()
    return code


def revised(world):
    world.ready()
    return world.issue(depth_mm=180)


def design_hold(world):
    return world.ready(depth_mm=150)


def own_work(world):
    world.set_plan(basis="none")
    world.inspector.install(code := world.issue())
    world.wait(days=1)
    return code


def signed_already(world):
    world.sign(code := world.ready())
    return code


@pytest.mark.parametrize(
    ("arrange", "message"),
    [
        (unstarted, "Install 4 bars"),
        (a_bar_short, "Install 1 bar"),
        (curing, "4 bars curing until"),
        (unplanned, "test plan"),
        (undrawn, "Pick 3 bars"),
        (untested, "Test 3 bars here"),
        (invalid_tests, "Test 3 bars here"),
        (held_by_hand, "Decide 1 open finding"),
        (photo_missing, "1 missing photo"),
        (like_bar_failed, "failed proof load on like bars"),
        (revised, "Decide 1 open finding"),
        (design_hold, "Revise or accept the design"),
        (own_work, "another inspector must sign"),
        (signed_already, "already signed"),
    ],
)
def test_what_is_not_ready_cannot_be_signed(world, arrange, message):
    code = arrange(world)
    before = len(world.case(code).assessment.records)
    response = post(world, code)
    assert response.status_code == 422
    assert message in response.text
    assert len(world.case(code).assessment.records) == before


@pytest.mark.parametrize(
    ("form", "status"),
    [
        ({"role": "installer"}, 403),
        ({"role": "engineer"}, 403),
        ({"digest": "0" * 64}, 422),
        ({"name": "Someone else"}, 422),
        ({"connection": []}, 422),
        ({"connection": "NOSUCHCODE:1"}, 404),
        *(
            ({"signature": bad}, 422)
            for bad in ("", "[]", "[[[5,5]]]", "[[[0,0],[9999,0]]]", "[[[NaN,1]]]", "{")
        ),
    ],
)
def test_a_forged_form_signs_nothing(world, form, status):
    code = world.ready()
    assert post(world, code, **form).status_code == status
    assert world.case(code).standing.stage == "ready"


def test_a_record_that_came_after_the_page_was_shown_refuses_the_signature(world):
    code = world.ready()
    shown = world.case(code).assessment.digest
    world.installer.send([world.installer.record(code, "cure", [1], {"temperature_c": 20})])
    assert "changed since this page was shown" in post(world, code, digest=shown).text


def test_several_are_signed_all_or_none(world):
    good, bad = world.ready(), world.issue(mark="B")
    both = [f"{code}:{world.case(code).assessment.digest}" for code in (good, bad)]
    assert post(world, good, connection=both).status_code == 422
    assert world.case(good).standing.stage == "ready"
    assert post(world, good).status_code == 302
    assert world.case(good).standing.stage == "signed"


def late_record(world, code, other):
    world.installer.send([world.installer.record(code, "cure", [1], {"temperature_c": 20})])


def new_revision(world, code, other):
    world.issue(stress_mpa=170)


def failure_elsewhere(world, code, other):
    world.inspector.send([world.inspector.proof(other, 1, damage=True)])
    world.decide(other, "accept")
    world.pass_tests()


def withdrawal(world, code, other):
    signoff.refuse(world.site, world.project, world.inspector.person, code, "Signed in error")


@pytest.mark.parametrize("change", [late_record, new_revision, failure_elsewhere, withdrawal])
def test_a_later_change_supersedes_the_signoff_everywhere(world, change):
    code, other = world.ready(), world.ready(mark="B")
    world.sign(code)
    assert "May be cast in" in world.client().get(f"/t/{code}").text
    world.wait(minutes=5)
    change(world, code, other)
    assert world.case(code).standing.superseded
    assert load_overview(world.site, code).standing == world.case(code).standing
    assert codes_of(world.site, 1, Filter(stage="superseded")) == [code]
    tag = world.client().get(f"/t/{code}").text
    assert "Do not cast in" in tag and "signed off again" in tag
    world.sign(code)
    assert world.case(code).standing.stage == "signed"


def test_a_growing_population_leaves_a_signoff_standing_and_its_bars_undrawn(world):
    world.sign(code := world.ready())
    world.installer.install(other := world.issue(mark="B", bars=400))
    assert list(world.draw()) == [other]
    assert world.case(code).standing.stage == "signed"


def test_a_refusal_holds_until_an_inspector_signs(world):
    code = world.ready()
    withdrawal(world, code, None)
    late_record(world, code, None)
    assert world.case(code).standing.stage == "held"
    world.sign(code)
    assert world.case(code).standing.stage == "signed"


def recall_the_gauge(world):
    world.client("inspector").post("/p/1/recall?subject=gauge&q=G1", data={"reason": "It reads high"})


@pytest.mark.parametrize("doubt", [recall_the_gauge, lambda world: world.set_plan(load=2)])
def test_a_signoff_falls_with_the_tests_elsewhere_that_it_relied_on(world, doubt):
    world.ready()
    world.sign(code := world.ready(mark="B"))
    assert not world.case(code).assessment.tests
    world.wait(minutes=5)
    doubt(world)
    assert codes_of(world.site, 1, Filter(stage="superseded")) == [code]
    assert "Test 3 like bars elsewhere" in post(world, code).text


def test_an_installer_cannot_correct_a_failure_out_of_its_population(world):
    other, code = world.ready(), world.ready(mark="B")
    world.sign(code)
    world.inspector.send([world.inspector.proof(other, 1, damage=True)])
    drill = next(record for record in world.case(other).assessment.live if record.kind == "drill")
    changed = {**drill.values, "drilling": "hollow-bit"}
    decisions.correct(world.site, world.installer.person, drill, drill.bars, changed, [], "Mistyped")
    assert world.case(code).standing.superseded
    assert world.open_rules(other) == ["correction", "proof"]
