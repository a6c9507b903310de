"""The engineer's answer, given in the office and carried out on the tablet."""

from playwright.sync_api import expect


def decide(office, outcome, reason, depth_mm=None, move=None, condition=None, test=False):
    """Every finding on the queue's page. `move` is (mm, "along", "towards" or "away")."""
    page = office.page
    page.get_by_label("Tick all").check()
    page.locator(f"[name=outcome][value={outcome}]").check()
    if depth_mm:
        page.get_by_label("Deepen to").fill(str(depth_mm))
    page.get_by_label("Reason").fill(reason)
    if move:
        page.locator("summary", has_text="Move the hole").click()
        page.get_by_label("Move the hole by").fill(str(move[0]))
        page.get_by_label("Which way").select_option(move[1])
    if condition:
        page.get_by_label("Condition").fill(condition)
    if test:
        page.get_by_label("Test each bar").check()
    with page.expect_navigation():
        office.press("Record the decision")
    if page.locator("#check-first").count():
        page.locator("#check-first button").click()
    office.sees("Decided ")


def leave_out(office, code, bars, reason):
    """For bars that have no finding. Returns the check that the engineer was shown."""
    page = office.page
    page.goto(f"{office.url}/c/{code}")
    office.press("Leave bars out")
    page.get_by_label("Bars").fill(bars)
    page.get_by_label("Reason").fill(reason)
    office.press("Check the design")
    shown = page.locator("#check-first").inner_text()
    office.press("Leave them out")
    office.sees("Left out bar")
    return shown


def instructions(field):
    return field.screen.locator("[data-order]")


def condition_done(field, photo=None):
    """Returns the taps that it took, a photo aside."""
    before = field.taps
    field.tap("Record it done")
    assert field.step("done", photo=photo)
    expect(field.screen.get_by_role("link", name="Record it done")).to_have_count(0)
    return field.taps - before
