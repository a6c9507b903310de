"""A withdrawn or renamed connection on the tablet."""

from playwright.sync_api import expect

from siteapp.actions import withdrawing


def test_work_stops_on_a_withdrawn_connection_and_what_was_unsent_is_kept(world, basement):
    code, engineer = world.issue(mark="S1"), world.engineer.person
    field = basement.go_down().open(code)
    field.install(world.case(code).revision, until="scan")
    withdrawing.rename(world.site, world.project, engineer, code, "ST-01", "Revised schedule")
    shown = {code: world.case(code).assessment.digest}
    withdrawing.withdraw(world.site, world.project, engineer, shown, "Beam omitted")
    basement.come_up()
    expect(field.screen).to_contain_text("Withdrawn: do no more work here Test engineer: Beam omitted")
    expect(field.form).to_have_count(0)
    expect(field.page.locator("#title")).to_have_text("ST-01")
    assert world.open_rules(code) == ["withdrawn-connection"]

    field.tap("Next connection")
    field.go().page.get_by_role("searchbox").fill("S1")
    expect(field.screen).to_contain_text("ST-01Withdrawn")
    withdrawing.reinstate(world.site, world.project, engineer, [code], "Beam is back")
    expect(field.sync().open(code).form).to_have_attribute("data-step", "prepare")
