"""A double tap presses nothing that its first tap brought up, and a quick crew loses no tap."""

import time

import pytest
from playwright.sync_api import expect

from siteapp.demo.crew import good_values

SCANNED = {"scanner": "radar", "position": "clear", "tendons": False}
DOUBLE_S, QUICK_S = 0.15, 0.45  # from lifting the finger to the next touch
# Keeps a transaction open, so that every save waits, until `held` is cleared.
HOLD_THE_STORAGE = """() => new Promise((holding) => {
  window.held = true;
  indexedDB.open("siteapp-field").onsuccess = ({ target }) => {
    const outbox = target.result.transaction("outbox", "readwrite").objectStore("outbox");
    const busy = () => { if (held) outbox.count().onsuccess = busy; };
    holding(busy());
  };
})"""


class Finger:
    """Real touches, stamped by a clock of their own: how late the page gets them does not matter."""

    def __init__(self, page):
        self.screen, self.clock = page.context.new_cdp_session(page), time.time()

    def tap(self, point, after_s=2, moves=(), end="touchEnd"):
        self._send("touchStart", [point], after_s)
        for right in moves:
            self._send("touchMove", [point | {"x": point["x"] + right}], 0.01)
        self._send(end, [], 0.06)

    def _send(self, kind, points, after_s):
        self.clock += after_s
        event = {"type": kind, "touchPoints": points, "timestamp": self.clock}
        self.screen.send("Input.dispatchTouchEvent", event)


def spot(target, down=0.5):
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] * down}


def is_at(target, point):
    return target.evaluate("(target, { x, y }) => target.contains(document.elementFromPoint(x, y))", point)


@pytest.fixture
def code(world):
    return world.issue(bars=4)


@pytest.fixture
def finger(field, code):
    """On a small touch screen that shows the connection's first step."""
    field.page.set_viewport_size({"width": 360, "height": 640})
    field.sign_in("installer").open(code)
    field.page.evaluate("window.clicks = 0; addEventListener('click', () => clicks++, true)")
    return Finger(field.page)


def tap_again(field, finger, point):
    """The second half of a double tap. Returns once the browser has made a click of it."""
    clicks = field.page.evaluate("clicks")
    finger.tap(point, DOUBLE_S)
    field.page.wait_for_function("before => clicks > before", arg=clicks)


def test_a_double_tap_never_saves_the_next_step_and_a_quick_tap_does(world, code, field, finger, work):
    # The next step is filled in beforehand, so that one tap would save it.
    field.tap("Prepare")
    field.fill(**good_values(world.case(code).revision, "prepare", world.site.now()))
    field.tap("Scan")
    field.fill(**SCANNED)
    save = field.form.locator(".action button")
    point = spot(save)
    finger.tap(point)
    expect(field.form).to_have_attribute("data-step", "prepare")
    assert is_at(save, point)
    tap_again(field, finger, point | {"x": point["x"] + 20})
    tap_again(field, finger, point)
    expect(field.form.locator(".saving")).to_have_count(0)
    field.sync()
    assert [record.kind for record in work(code)] == ["scan"]

    finger.tap(point, QUICK_S)
    expect(field.form).to_have_attribute("data-step", "drill")
    field.sync()
    assert [record.kind for record in work(code)] == ["scan", "prepare"]


def test_a_double_tap_that_outruns_the_storage_saves_once(code, field, finger, work):
    field.fill(**SCANNED)
    point = spot(field.form.locator(".action button"))
    field.page.evaluate(HOLD_THE_STORAGE)
    finger.tap(point)
    expect(field.form.locator(".saving")).to_have_count(1)
    tap_again(field, finger, point)
    field.page.evaluate("window.held = false")
    expect(field.form).to_have_attribute("data-step", "prepare")
    field.sync()
    assert [record.kind for record in work(code)] == ["scan"]


def test_a_double_tap_never_answers_a_stop(world, code, field, finger):
    revision = world.case(code).revision
    field.install(revision, until="prepare")
    field.fill(**good_values(revision, "drill", world.site.now()) | {"depth_mm": 100})
    # Where the answer lies depends on the screen and the reasons: here it is put over the main button.
    field.page.evaluate("""() => document.styleSheets[0].insertRule(
      "dialog.stop .primary { position: fixed; inset: auto 0 0; height: 120px; }")""")
    point, answer = spot(field.form.locator(".action button")), field.stop.locator(".primary")
    finger.tap(point)
    expect(field.stop).to_be_visible()
    assert is_at(answer, point)
    tap_again(field, finger, point)
    assert field.stop.is_visible()
    finger.tap(point, QUICK_S)
    expect(field.stop).to_have_count(0)


def test_a_double_tap_never_ticks_the_check_that_scrolls_under_the_finger(world, code, field, finger):
    field.install(world.case(code).revision, until="inject")
    first, second = (field.form.locator(".option").nth(index) for index in (0, 1))
    first.evaluate("tick => tick.scrollIntoView({ block: 'end' })")
    point = spot(first)
    finger.tap(point)
    expect(first.locator("input")).to_be_checked()
    assert is_at(second, point)
    tap_again(field, finger, point)
    assert not second.locator("input").is_checked()
    finger.tap(point, QUICK_S)
    expect(second.locator("input")).to_be_checked()


def test_a_double_tap_goes_back_one_screen(code, field, finger):
    field.open(code, "history")
    point = spot(field.page.locator("#back"))
    finger.tap(point)
    expect(field.screen).to_have_attribute("data-address", f"#/c/{code}")
    tap_again(field, finger, point)
    assert field.page.evaluate("location.hash") == f"#/c/{code}"


def test_the_quickest_taps_on_controls_that_stay_put_all_count(world, code, field, finger, work):
    revision = world.case(code).revision
    field.install(revision, until="drill")
    field.fill(**good_values(revision, "clean", world.site.now()) | {"passes": 0})
    field.page.set_viewport_size({"width": 820, "height": 2000})
    passes = field.form.locator("[data-field=passes] .option").all()
    # In pairs on either side of an edge, less than a fingertip apart.
    for point in [spot(each, down=0.2 if index % 2 else 0.8) for index, each in enumerate(passes)]:
        finger.tap(point, DOUBLE_S)
    expect(field.form.locator("[name=passes]:checked")).to_have_count(len(passes))
    finger.tap(spot(field.form.locator(".action button")), DOUBLE_S)
    expect(field.form).to_have_attribute("data-step", "inject")
    field.sync()
    assert work(code)[-1].values["passes"] == len(passes) > 1


def test_a_double_click_of_a_mouse_leaves_the_next_step_alone(field, finger):
    field.fill(**SCANNED)
    save = field.form.locator(".action button")
    point = spot(save)
    field.page.mouse.click(**point)
    expect(field.form).to_have_attribute("data-step", "prepare")
    assert is_at(save, point)
    field.page.mouse.down(click_count=2)
    field.page.mouse.up(click_count=2)
    assert field.form.locator(".says[data-state=warning]").count() == field.stop.count() == 0


def test_a_tap_saves_once_and_a_swipe_saves_nothing(code, field, finger, work):
    field.fill(**SCANNED)
    point = spot(field.form.locator(".action button"))
    finger.tap(point, moves=(30, 60))
    finger.tap(point, moves=(60, 0))
    finger.tap(point, end="touchCancel")
    field.sync()
    assert work(code) == []
    finger.tap(point, moves=(3,))
    expect(field.form).to_have_attribute("data-step", "prepare")
    field.sync()
    assert [record.kind for record in work(code)] == ["scan"]


def test_a_tap_never_saves_for_other_bars_than_those_just_typed(code, field, finger, work):
    field.fill(**SCANNED)
    save = field.form.locator(".action button")
    field.page.locator("#range").fill("1-2")
    finger.tap(spot(save))
    expect(field.form.locator("h2")).to_contain_text("bars 1-2")
    # The browser may drop a tap on a redrawn button.
    if field.page.locator("[data-step=scan] .action button:not(.saving)").count():
        finger.tap(spot(save))
    expect(field.form).to_have_attribute("data-step", "prepare")
    field.sync()
    assert [list(record.bars) for record in work(code)] == [[1, 2]]
