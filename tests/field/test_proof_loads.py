import time

from playwright.sync_api import expect

from siteapp.actions import decisions, proof_tests


def sampled(world, **plan):
    world.set_plan(**plan)
    code = world.issue()
    world.installer.install(code)
    world.wait(hours=8)
    return code, world.draw()[code]


def test_the_inspectors_list_works_offline_and_verdicts_match_the_servers(world, field):
    code, due = sampled(world)
    field.sign_in("inspector").page.context.set_offline(True)
    field.tap("Bars to test")
    expect(field.screen).to_contain_text("21 kN for 10 s")  # 1.5 × 14 kN
    expect(field.screen.locator("li strong")).to_have_text([f"Bar {bar}" for bar in due])

    verdicts = [
        field.proof(code, due[0], readings=[[0, 0], [21, "0,2"]]),
        field.proof(code, due[1], hold_s=9),
        field.proof(code, due[2], end_load_kn=12),
    ]
    assert verdicts == ["pass", "invalid", "fail"]
    expect(field.chip(due[2])).to_have_attribute("data-state", "held")
    expect(field.go("#/tests").screen.locator("li strong")).to_have_text([f"Bar {due[1]}"])
    expect(field.open(code, "history").screen.locator(".plot circle")).to_have_count(2)

    field.page.context.set_offline(False)
    field.sync()
    tests = sorted(world.case(code).assessment.tests, key=lambda test: test.record.at)
    assert [test.verdict for test in tests] == verdicts
    assert tests[0].record.values["readings"] == [[0, 0], [21, 0.2]]


def test_a_registered_gauge_and_the_hold_timer_fill_their_fields(world, field):
    code, due = sampled(world, hold_s=1)
    day = time.strftime("%Y-%m-%d", time.gmtime(time.time() - 40 * 86400))
    proof_tests.register_gauge(
        world.site, world.project, world.inspector.person, {"name": "G7", "calibrated": day}
    )
    field.sign_in("inspector").open(code, f"proof/{due[0]}")
    field.tap("G7")
    expect(field.form.locator("[name=calibrated]")).to_have_value(day)
    field.tap("Start")
    expect(field.form).to_contain_text("Long enough")
    field.tap("Stop")
    assert int(field.form.locator("[name=hold_s]").input_value()) >= 1


def test_the_sample_leaves_the_tablet_with_the_inspector(world, field):
    code, due = sampled(world)
    stored = "db => db.get('meta', 'progress')"
    field.sign_in("inspector")
    assert field.module("storage/db.js").evaluate(stored)["1"]["shared"]["tests"] == {code: due}
    field.sign_in("installer")
    assert field.module("storage/db.js").evaluate(stored)["1"]["shared"]["tests"] is None
    expect(field.open(code, f"proof/{due[0]}").screen).to_contain_text("Only an inspector or an engineer")


def test_a_pass_that_a_hold_suspends_is_listed_until_it_is_repeated(world, field):
    code, due = sampled(world)
    world.pass_tests()
    world.wait(hours=1)
    decisions.raise_findings(world.site, world.project, world.inspector.person, {code: due[:1]}, "Bad gauge")
    field.sign_in("inspector").page.context.set_offline(True)
    expect(field.go("#/tests").screen.locator("li strong")).to_have_text([f"Bar {due[0]}"])
    assert field.proof(code, due[0]) == "pass"
    expect(field.go("#/tests").screen).to_contain_text("No bars await a test")
