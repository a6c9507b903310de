"""The engineer's answer reaches the crew, with no signal, and a new hold reaches the engineer."""

import pytest
from playwright.sync_api import expect

from siteapp.qa.duties import duties_of
from tests.actions.test_orders import GROUT, SHORT, hold, order
from tests.field.orders import condition_done, decide, instructions, leave_out
from tests.journeys.office import Office

NOTICES = """window.notices = [];
window.Notification = class {
  static permission = "default";
  static requestPermission = async () => (Notification.permission = "granted");
  constructor(title) { notices.push(title); }
}"""


@pytest.fixture
def office(world, serve, page):
    return Office(page, serve(world.site.folder).url)


def test_a_deepening_and_its_condition_stand_until_they_are_done(world, basement, photo):
    code = world.issue(bars=6)
    world.installer.install(code, [1, 2], until="drill", changes=SHORT)
    order(world, code, "deepen", "Drill no new ones", depth_mm=200, condition=GROUT)
    field = basement.go_down()
    expect(field.screen.locator(".list")).to_contain_text("Engineer answered")
    field.open(code)
    for words in ("Deepen bars 1-2 to 200 mm", "Drill no new ones", "Test engineer", GROUT):
        expect(instructions(field)).to_contain_text(words)
    expect(field.form).to_contain_text("Drill to200")
    assert not field.step("drill", depth_mm=180, cover_mm=60, most_cover_mm=60, spacing_mm=200)
    expect(field.stop).to_contain_text("Depth 180 mm, needs 200 mm")
    field.go_back()
    assert field.step("drill", depth_mm=200)
    assert condition_done(field, photo()) == 2
    expect(instructions(field)).to_have_count(0)
    expect(field.go().screen.locator(".list")).not_to_contain_text("Engineer answered")

    basement.come_up()
    case = world.case(code)
    (duty,) = duties_of(case.assessment)
    assert (duty.work, duty.done.author_name, len(duty.done.photos)) == ((), "Test installer", 1)
    assert (world.open_rules(code), case.missing_photos) == ([], frozenset())
    expect(field.open(code, "history").screen).to_contain_text("200 mm")


def test_a_replacement_is_put_where_the_engineer_said_with_no_stop(world, field):
    code = world.issue()
    world.installer.install(code, [1, 3, 4])
    hold(world, code, [2])
    order(world, code, "abandon", moved_mm=100, moved_way="along", test=True)
    field.sign_in("installer").open(code)
    expect(instructions(field)).to_contain_text("Replace bar 2 with bar 5, 100 mm along the row")
    changes = {"scan": {"position": "moved", "moved_way": "along", "moved_mm": 100}}
    field.install(world.case(code).revision, changes=changes | {"drill": {"spacing_mm": 100}}).sync()
    expect(instructions(field)).to_contain_text("To be tested: bar 5")
    assert (world.open_rules(code), world.case(code).due) == ([], (5,))


def test_the_engineer_hears_of_a_hold_and_answers_it(world, office, page):
    code = world.issue(bars=20)
    page.add_init_script(NOTICES)
    page.clock.install()
    office.sign_in("engineer")
    with page.expect_response("**/holds?*"):
        office.tab("Findings")
    office.press("Notify me of new holds")
    office.sees("Stop notifying me")
    world.installer.install(code, [1], until="drill", changes=SHORT)
    page.clock.run_for(10_000)
    expect(page).to_have_title("(1) Findings · Invented project")
    assert page.evaluate("notices") == ["A1 is on hold"]

    page.reload()
    expect(page.get_by_label("Deepen to")).to_be_hidden()
    decide(office, "deepen", "Drill no new ones", depth_mm=200, condition=GROUT, test=True)
    expect(page).to_have_title("Findings · Invented project")
    assert "With 18 of 20 bars" in leave_out(office, code, "10-11", "A duct is in the way")
    office.sees("Deepen bar 1 to 200 mm")
