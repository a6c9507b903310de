"""How quickly a tablet's screen answers."""

import shutil
import tempfile
import time
from dataclasses import dataclass
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from siteapp.demo.crew import good_values
from siteapp.store.revisions import revisions_of
from siteapp.store.site import Site
from tests.bench.tools import report, serving
from tests.bench.uploads import shifts
from tests.field.driver import Field
from tests.tls_support import launch_tablet

# From the press of the main button to the frame after the next step's form, or the cure clock, is in place.
_STOPWATCH = """
window.taps = [];
addEventListener("pointerup", (event) => {
  const form = event.target.closest("form.step .action button")?.closest("form");
  if (!form) return;
  const watcher = new MutationObserver(() => {
    if (form.isConnected) return;
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => taps.push(performance.now() - event.timeStamp)));
  });
  watcher.observe(document.body, {childList: true, subtree: true});
}, true);
const opening = new MutationObserver(() => {
  if (!document.querySelector(".chip")) return;
  opening.disconnect();
  requestAnimationFrame(() => setTimeout(() => { window.opened = performance.now(); }));
});
opening.observe(document, {childList: true, subtree: true});
"""
# The least that any page could do for a tap: one durable write, and one new heading. It shows how much of
# a figure is the browser and the machine.
_BARE_PAGE = """<!doctype html><meta name="viewport" content="width=device-width">
<div class="panel"></div><script>
const opened = indexedDB.open("bare"), panel = document.querySelector(".panel");
opened.onupgradeneeded = () => opened.result.createObjectStore("taps", {autoIncrement: true});
opened.onsuccess = function draw() {
  panel.innerHTML = `<form class="step"><h2>${Date.now()}</h2>
    <p class="action"><button type="button" style="width: 100%; height: 64px">Save</button></form>`;
  panel.querySelector("button").onclick = () => {
    const saving = opened.result.transaction("taps", "readwrite", {durability: "strict"});
    saving.objectStore("taps").put({});
    saving.oncomplete = draw;
    saving.commit();
  };
};
</script>"""


class TimedField(Field):
    """The main button gets a bare touch: Playwright's checks would run on the slowed thread."""

    def save(self):
        form, button = self.form.element_handle(), self.form.locator(".action button")
        button.scroll_into_view_if_needed()
        box, screen = button.bounding_box(), self.page.context.new_cdp_session(self.page)
        time.sleep(0.5)  # the hand moves from the last answer to the button
        finger = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        for kind, points, then_wait_s in (("touchStart", [finger], 0.08), ("touchEnd", [], 0.6)):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            time.sleep(then_wait_s)
        form.wait_for_element_state("hidden")
        return True


@dataclass
class Readings:
    """In ms. `starts` are by the state of the browser."""

    taps: list[float]
    bare_taps: list[float]
    starts: dict[str, list[float]]


def take_readings(bench, serve=serving):
    """Of the screen, released or today's, that the server from `with serve(folder)` gives a new tablet."""
    tablet = tempfile.mkdtemp(dir=bench.scratch)
    site = Site(bench.site())
    codes = list(dict.fromkeys(record["connection"] for record in shifts(site, 1)[0]["records"]))[:12]
    options = {"executable_path": shutil.which("chromium"), "args": ["--disable-gpu"]}
    with sync_playwright() as playwright:

        def start_browser(throttle):
            context = launch_tablet(playwright, options, None, tablet)
            context.set_default_timeout(120_000)
            context.add_init_script(_STOPWATCH)
            context.new_cdp_session(context.pages[0]).send(
                "Emulation.setCPUThrottlingRate", {"rate": throttle}
            )
            return context, context.pages[0]

        with serve(site.folder) as server:
            context, page = start_browser(1)
            Field(page, server.url).sign_in("installer", None).wait_until_stored()
            context.close()

        def cold_start(code, settle_s):
            context, page = start_browser(4)
            time.sleep(settle_s)
            page.goto(f"{server.url}/field/#/c/{code}", wait_until="commit")
            time.sleep(3)  # not polled, for the same reason as in TimedField
            opened = page.wait_for_function("window.opened").json_value()
            context.close()
            return opened

        starts = {
            "with the browser up for 3 s": [cold_start(code, 3) for code in codes[:7]],
            "while the browser itself is starting": [cold_start(code, 0) for code in codes[:7]],
        }

        def bare_taps(count):
            context, page = start_browser(4)
            page.route("**/bare", lambda route: route.fulfill(body=_BARE_PAGE, content_type="text/html"))
            page.goto("http://127.0.0.1/bare")
            for _ in range(count):
                TimedField(page, "").save()
            taps = page.evaluate("taps")
            context.close()
            return taps

        bare = bare_taps(36)
        context, page = start_browser(4)
        for code in codes:
            field, revision = TimedField(page, server.url).open(code), revisions_of(site, code)[-1]
            for kind in revision.sequence:
                cold = {"temperature_c": 5} if kind == "inject" else {}
                assert field.step(kind, **good_values(revision, kind, site.now()) | cold), kind
        taps = page.evaluate("taps")
        context.close()
        bare += bare_taps(36)
    return Readings(taps=taps, bare_taps=bare, starts=starts)


def slow_end(taps):
    """The 95th percentile."""
    return quantiles(taps, n=20)[-1]


def show_taps(taps):
    return f"{slow_end(taps):.0f} ms (median {median(taps):.0f}; {len(taps)} taps)"


def measure(bench):
    readings = take_readings(bench)
    ratio = slow_end(readings.taps) / slow_end(readings.bare_taps)
    report(
        "Tap to saved and next step, offline, CPU ÷ 4, 95th percentile",
        f"{show_taps(readings.taps)}, {ratio:.1f} × the bare page",
        "≤ 2.5 × the bare page",
        ratio <= 2.5,
    )
    report("… on a bare page that stores one value and changes one heading", show_taps(readings.bare_taps))
    for when, times in readings.starts.items():
        measured = f"{median(times):.0f} ms (slowest of {len(times)}: {max(times):.0f})"
        report(f"Cold start offline, CPU ÷ 4, {when}, median", measured, "≤ 1 s", median(times) <= 1000)
