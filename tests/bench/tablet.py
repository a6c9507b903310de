"""What a tablet fetches, and how quickly its screen answers."""

import json
import re
import shutil
import time
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from siteapp.demo.crew import good_values
from siteapp.store.revisions import revisions_of
from siteapp.store.site import Site
from tests.bench.tools import Client, report, serving
from tests.bench.uploads import shifts
from tests.field.driver import Field
from tests.tls_support import launch_tablet

# From the press of the main button to the frame after the next step's form, or the cure clock, is in place.
_STOPWATCH = """
window.taps = [];
addEventListener("click", (event) => {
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


class TimedField(Field):
    """Presses the main button with a bare touch: Playwright's checks would run on the slowed thread."""

    def save(self):
        form, button = self.form.element_handle(), self.form.locator(".action button")
        button.scroll_into_view_if_needed()
        box, screen = button.bounding_box(), self.page.context.new_cdp_session(self.page)
        finger = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        for kind, points, then_wait_s in (("touchStart", [finger], 0.08), ("touchEnd", [], 0.6)):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            time.sleep(then_wait_s)
        form.wait_for_element_state("hidden")
        return True


def first_sync(client):
    """Returns its bytes, its seconds, and the address of the next sync."""
    size, started, path, more = 0, time.perf_counter(), "/api/sync", True
    while more:
        answer = client.json("GET", path)
        size, more = size + client.size, answer["more"]
        path = f"/api/sync?epoch={answer['epoch']}&since={answer['cursor']}&shared_tag={answer['shared_tag']}"
    return size, time.perf_counter() - started, path


def measure_sync(bench):
    for bars in (bench.bars // 10, bench.bars):
        with serving(bench.site(bars)) as server:
            client = Client(server.port, "inspector")
            size, seconds, again = first_sync(client)
            target = ("≤ 500 kB", size <= 500_000) if bars < bench.bars else ()
            report(f"First sync, {bars:,} bars", f"{size / 1000:,.0f} kB in {seconds:.1f} s", *target)
            if bars < bench.bars:
                continue
            size = 0
            for path in ("/api/session", again):
                client.call("GET", path)
                size += client.size + len(client.response.headers.as_bytes())
            report("A sync with nothing new, with headers", f"{size / 1000:.1f} kB", "< 2 kB", size < 2000)

            worker = client.call("GET", "/sw.js").decode()
            size = client.size
            paths = json.loads(re.search(r'\[[^\[\]]*"/field/"[^\[\]]*\]', worker)[0])
            for path in (path for path in paths if "/vendor/" not in path):
                client.call("GET", path)
                size += client.size
            report(
                "Field shell, compressed, less the QR decoder",
                f"{size / 1000:.0f} kB",
                "≤ 100 kB",
                size <= 100_000,
            )


def measure_browser(bench):
    site = Site(bench.site())
    codes = list(dict.fromkeys(record["connection"] for record in shifts(site, 1)[0]["records"]))[:12]
    options = {"executable_path": shutil.which("chromium"), "args": ["--disable-gpu"]}
    with sync_playwright() as playwright:

        def start_browser(throttle):
            context = launch_tablet(playwright, options, None, bench.scratch / "tablet")
            context.set_default_timeout(120_000)
            context.add_init_script(_STOPWATCH)
            context.new_cdp_session(context.pages[0]).send(
                "Emulation.setCPUThrottlingRate", {"rate": throttle}
            )
            return context, context.pages[0]

        with serving(site.folder) as server:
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
        context, page = start_browser(4)
        for code in codes:
            field, revision = TimedField(page, server.url).open(code), revisions_of(site, code)[-1]
            for kind in revision.sequence:
                cold = {"temperature_c": 5} if kind == "inject" else {}
                assert field.step(kind, **good_values(revision, kind, site.now()) | cold), kind
        taps = page.evaluate("taps")
        context.close()
    slow = quantiles(taps, n=20)[-1]
    measured = f"{slow:.0f} ms (median {median(taps):.0f}; {len(taps)} taps)"
    report("Tap to saved and next step, offline, CPU ÷ 4, 95th percentile", measured, "≤ 100 ms", slow <= 100)
    for when, times in starts.items():
        measured = f"{median(times):.0f} ms (slowest of {len(times)}: {max(times):.0f})"
        report(f"Cold start offline, CPU ÷ 4, {when}, median", measured, "≤ 1 s", median(times) <= 1000)
