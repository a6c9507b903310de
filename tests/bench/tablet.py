"""Timing a tap and a start in the page itself, on the released screen or today's."""

import time

from tests.field.driver import Field

# From the press of the main button to the frame after the next step's form, or the cure clock, is in place.
STOPWATCH = """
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
BARE_PAGE = """<!doctype html><meta name="viewport" content="width=device-width">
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
