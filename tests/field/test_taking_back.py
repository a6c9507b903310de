"""Taking work back with no signal, and the tablet's verdict beside the server's."""

from playwright.sync_api import expect

from siteapp.actions import issuing, planning
from siteapp.demo.crew import good_values
from siteapp.rules.reading import read_spec
from tests.field.mishaps import new_cartridge
from tests.field.taking_back import correct_bars, take_back, undo
from tests.support import SLAB_BAR


def offline(field, lost=True):
    if lost:
        field.page.route("**/api/**", lambda route: route.abort())
    else:
        field.page.unroute("**/api/**")
        field.sync()


def timer_began(field):
    return field.module("storage/state.js").evaluate("({kept}) => kept.timers.map((timer) => timer.began)")


def test_undo_and_a_correction_end_in_no_hold(world, field, photo):
    code = world.issue(bars=10)
    revision = world.case(code).revision
    field.sign_in("installer").open(code).install(revision, until="prepare")
    field.select("1-6")
    assert field.step("drill", photo(), **good_values(revision, "drill", 0) | {"depth_mm": 173})
    field.sync()
    offline(field)

    assert undo(field, "drill") == 1
    expect(field.form.locator("[name=depth_mm]")).to_have_value("173")
    expect(field.form.locator(".thumbnail")).to_have_count(1)
    expect(field.page.locator("#range")).to_have_value("1-6")
    assert field.save()
    assert correct_bars(field, code, "drill", "1-5") <= 7
    expect(field.page.locator("li.gone")).to_contain_text("Undone")
    field.tap("Undo")
    expect(field.form.locator("[name=bars]")).to_have_value("1-5")
    assert field.save()
    field.open(code).select("6-10")
    field.install(revision, until="drill")
    field.tap("All")
    field.install(revision, until="inject")

    began = timer_began(field)
    undo(field, "inject")
    assert timer_began(field) == []
    assert field.save()
    assert timer_began(field) == began
    new_cartridge(field, 8, "SECOND", "12/2099")
    undo(field, "inject")
    expect(field.form).to_contain_text("New cartridge")
    expect(field.form.locator("[name=lot]")).to_have_value("SECOND")
    assert field.save()
    field.install(revision)
    undo(field, "insert")
    assert field.save()
    expect(field.screen).not_to_contain_text("On hold")
    offline(field, lost=False)
    case = world.case(code)
    assert (world.open_rules(code), case.summary.installed, len(case.assessment.gone)) == ([], 10, 4)


def test_work_is_moved_offline_and_a_fault_waits_for_the_inspector(world, field):
    wrong, right = world.issue(), world.issue(mark="B1")
    revision = world.case(wrong).revision
    field.sign_in("installer").open(wrong).install(revision, until="prepare").sync()
    offline(field)
    field.install(revision, until="drill")
    assert take_back(field, ["scan", "prepare", "drill"], to="B1") == 7
    expect(field.page.locator("#title")).to_have_text("B1")
    field.page.reload()
    field.install(revision)
    expect(field.open(right, "history").screen).to_contain_text("Move from A1: Scan, Prepare, Drill")
    expect(field.open(wrong, "history").page.locator("li.gone")).to_have_count(3)

    field.open(wrong).install(revision, until="prepare")
    assert not field.step("drill", **good_values(revision, "drill", 0) | {"depth_mm": 150})
    field.record_anyway("Invented reason")
    field.tap("Undo")
    expect(field.page.locator("dialog")).to_contain_text("as it raised a finding")
    field.tap("Go back")
    take_back(field, ["drill"])
    expect(field.screen).to_contain_text("Depth 150 mm")
    expect(field.screen).to_contain_text("Waiting for an inspector or engineer")
    offline(field, lost=False)
    assert (world.open_rules(wrong), world.open_rules(right)) == (["depth_mm", "taking-back"], [])
    assert world.case(right).summary.installed == 4
    expect(field.open(right, "history").page.locator("li[data-kind=drill]")).to_have_count(1)

    field.sign_in("inspector").open(wrong)
    offline(field)
    field.tap("Confirm")
    expect(field.screen).not_to_contain_text("On hold")
    expect(field.form).to_have_attribute("data-step", "drill")
    offline(field, lost=False)
    assert world.open_rules(wrong) == []


def test_the_screen_says_so_until_the_whole_project_is_here(world, field):
    specs = [read_spec(SLAB_BAR | {"mark": f"M{number}"}) for number in range(1, 104)]
    changes = planning.plan_changes(world.site, world.project, specs)
    issuing.issue(world.site, world.project, world.engineer.person, changes)
    page = field.page
    page.route(
        "**/api/sync?*", lambda route: route.continue_() if "since=0" in route.request.url else route.abort()
    )
    field.sign_in("installer")
    offline(field)
    page.reload()
    expect(page.locator("#notices")).to_contain_text("not on this tablet yet. 3 connections still to come")
    expect(field.status).to_contain_text("Not all fetched")
    page.locator("input[type=search]").fill("M999")
    expect(field.screen).to_contain_text("Not on this tablet yet")
    page.unroute("**/api/sync?*")
    offline(field, lost=False)
    expect(field.status).to_contain_text("All sent")
    expect(page.locator("#notices")).to_be_empty()
    expect(field.screen).to_contain_text("Nothing matches")
