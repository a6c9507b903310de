"""What makes a tap quick, the next step laid out ahead and the tap taken as it lifts, changes no record."""

import time

import pytest
from playwright.sync_api import expect

from siteapp.demo.crew import good_values
from tests.field.driver import Field

SCANNED = {"scanner": "radar", "position": "clear", "tendons": False}


def laid_out(field, kind):
    form = field.page.locator(f".ahead form[data-step={kind}]")
    expect(form).to_have_count(1)
    return form.element_handle()


def test_a_step_laid_out_ahead_is_out_of_reach_and_then_judged_by_what_was_saved(world, field, work, photo):
    code = world.issue()
    revision = world.case(code).revision
    field.sign_in("installer").open(code).install(revision, until="drill")

    ahead = laid_out(field, "inject")
    assert not ahead.evaluate("form => form.checkVisibility()")
    assert not ahead.evaluate("form => (form.lot.focus(), form.contains(document.activeElement))")
    ahead.evaluate("form => form.querySelector('.action button').click()")
    assert ahead.query_selector(".says[data-state=warning]") is None
    ids = field.page.evaluate("[...document.querySelectorAll('[id]')].map(({ id }) => id)")
    assert len(ids) == len(set(ids))

    wet = good_values(revision, "clean", world.site.now()) | {"moisture": "wet"}
    assert field.step("clean", photo=photo(), **wet)
    assert ahead.is_visible()
    expect(field.form.locator(".thumbnail")).to_have_count(0)
    assert not field.step("inject", **good_values(revision, "inject", world.site.now()) | {"moisture": "dry"})
    expect(field.stop).to_contain_text("given as dry, but was wet when it was last cleaned")
    field.go_back()

    ahead = laid_out(field, "insert")
    assert field.step("inject", moisture="wet")
    assert ahead.is_visible()
    expect(field.page.get_by_role("timer")).to_contain_text("left to set")
    field.install(revision).sync()
    assert [(record.kind, len(record.photos)) for record in work(code)[-3:]] == [
        ("clean", 1),
        ("inject", 0),
        ("insert", 0),
    ]


def test_a_step_laid_out_ahead_is_saved_for_the_bars_that_it_names(world, field, work):
    code = world.issue(bars=4)
    revision = world.case(code).revision
    field.sign_in("installer").open(code).select("3-4")
    field.install(revision, until="scan")
    field.select("1-4")
    expect(field.form.locator("h2")).to_have_text("Scan bars 1-2")
    ahead = laid_out(field, "prepare")
    field.install(revision, until="scan")
    assert ahead.is_visible()
    expect(field.form.locator("h2")).to_have_text("Prepare bars 1-4")
    field.install(revision, until="prepare").sync()
    assert [(record.kind, list(record.bars)) for record in work(code)] == [
        ("scan", [3, 4]),
        ("scan", [1, 2]),
        ("prepare", [1, 2, 3, 4]),
    ]


def test_a_step_laid_out_ahead_gives_way_to_a_new_revision(world, field):
    code = world.issue(depth_mm=200)
    field.sign_in("installer").open(code).install(world.case(code).revision, until="scan")
    laid_out(field, "drill")
    world.issue(depth_mm=260)
    field.sync()
    expect(field.page.locator(".key")).to_contain_text("260 mm")
    field.install(world.case(code).revision, until="prepare")
    expect(field.form).to_contain_text("Drill to260 mm")


@pytest.fixture
def touched(world, serve, browser):
    """A scan that is ready to save, on a touch screen, and a finger to put on its main button."""
    code = world.issue(bars=4)
    page = browser.new_page(has_touch=True, viewport={"width": 360, "height": 640})
    field = Field(page, serve(world.site.folder).url).sign_in("installer").open(code)
    field.fill(**SCANNED)
    page.evaluate("window.clicks = 0; addEventListener('click', () => clicks++)")
    screen = page.context.new_cdp_session(page)

    def touch(*moves, end="touchEnd", seconds=0.08, scrolling=False):
        time.sleep(0.3)  # for the page to be at rest
        now = time.time()
        if scrolling:
            page.evaluate("onscroll = () => { window.scrolled = true; }; scrollBy(0, scrollY ? -9 : 9)")
            page.wait_for_function("() => window.scrolled")
        box = field.form.locator(".action button").bounding_box()
        for index, (kind, right) in enumerate([("touchStart", 0), *(("touchMove", move) for move in moves)]):
            finger = {"x": box["x"] + 50 + right, "y": box["y"] + 30}
            event = {"type": kind, "touchPoints": [finger], "timestamp": now + index / 100}
            screen.send("Input.dispatchTouchEvent", event)
        screen.send("Input.dispatchTouchEvent", {"type": end, "touchPoints": [], "timestamp": now + seconds})

    yield code, field, touch
    page.close()


def test_a_tap_saves_once_with_no_click_and_a_swipe_saves_nothing(touched, work):
    code, field, touch = touched
    touch(30, 60)
    touch(60, 0)
    touch(end="touchCancel")
    field.sync()
    assert work(code) == []
    touch(3)
    expect(field.form).to_have_attribute("data-step", "prepare")
    field.sync()
    assert ([record.kind for record in work(code)], field.page.evaluate("clicks")) == (["scan"], 0)


@pytest.mark.parametrize("doubt", [{"seconds": 0.45}, {"scrolling": True}])
def test_a_long_press_or_a_touch_while_scrolling_is_left_to_the_browser(touched, doubt):
    _, field, touch = touched
    field.page.evaluate("addEventListener('touchend', (event) => { window.taken = event.defaultPrevented; })")
    touch(**doubt)
    field.page.wait_for_function("() => 'taken' in window")
    assert field.page.evaluate("taken") is False


def test_a_tap_never_saves_for_other_bars_than_those_just_typed(touched, work):
    code, field, touch = touched
    field.page.locator("#range").fill("1-2")
    touch()
    expect(field.form.locator("h2")).to_contain_text("bars 1-2")
    if field.form.get_attribute("data-step") == "scan":  # the browser may drop a tap on a redrawn button
        touch()
    expect(field.form).to_have_attribute("data-step", "prepare")
    field.sync()
    assert [list(record.bars) for record in work(code)] == [[1, 2]]
