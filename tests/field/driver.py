"""Works the field screen as a person would, and counts the taps.

field = Field(page, server.url).sign_in("installer").open(code)
field.install(world.case(code).revision, until="prepare")
field.step("drill", aid=False, bit_mm=16, depth_mm=170, cover_mm=30, spacing_mm=200)
assert "needs 41 mm" in field.stop.inner_text()
field.record_anyway("Invented reason")
field.sync()
"""

import time

from playwright.sync_api import expect

from siteapp.demo.crew import changed, good_values
from tests.support import PASSWORD

# Resolves once a press of the main button has saved, stopped, or asked for something.
_SETTLED = """form => new Promise(function look(done) {
  const asking = [...form.querySelectorAll(".says[data-state=warning], [role=alert] .verdict")]
    .some((message) => message.checkVisibility());
  if (!form.isConnected || asking || document.querySelector("dialog[open]")) done();
  else setTimeout(look, 5, done);
})"""
_CONTROL = """(form, name) => {
  const control = form.querySelector(`[data-field=${name}]:not([hidden])`);
  return control && {
    folded: Boolean(control.closest("details:not([open])")),
    picks: [...control.querySelectorAll("[data-value]")].map((pick) => pick.dataset.value),
    inputs: [...control.querySelectorAll("input, textarea")].map((input) => (
      {type: input.type, value: input.value, checked: input.checked, focused: input.matches(":focus")}
    )),
  };
}"""

# The first release joined its modules into one script, which lists them by file name.
_MODULE = """path => typeof modules === "object"
  ? modules[path.split("/").pop()]
  : import(new URL(path, document.querySelector("script[type=module]").src))"""


class Field:
    def __init__(self, page, url):
        self.page, self.url, self.taps = page, url, 0
        # The first release holds the next step's form too, out of sight.
        self.form = page.locator(".panel:not(.ahead) form.step")
        self.stop = page.locator("dialog.stop")
        self.status = page.locator("#status")
        self.screen = page.locator("#screen")

    def tap(self, target):
        """A locator, or the exact name of a button or link."""
        if isinstance(target, str):
            named = {"name": target, "exact": True}
            target = self.page.get_by_role("button", **named).or_(self.page.get_by_role("link", **named))
        self.press(target)
        self.taps += 1

    def press(self, target):
        target.click()

    def go(self, address="#/"):
        if self.page.url.partition("#")[0] == f"{self.url}/field/":
            self.page.evaluate("address => { location.hash = address }", address)
        else:
            self.page.goto(f"{self.url}/field/{address}")
        expect(self.screen).to_have_attribute("data-address", address)
        return self

    def sign_in(self, username, password=PASSWORD):
        """With no password, by the demo's button for that role. Returns after the first sync."""
        self.go("#/sign-in")
        with self.page.expect_response(lambda response: "/api/sync" in response.url):
            if password is None:
                self.tap(username.capitalize())
            else:
                self.page.get_by_label("User name").fill(username)
                self.page.get_by_label("Password").fill(password)
                self.tap("Sign in")
        expect(self.screen).not_to_have_attribute("data-address", "#/sign-in")
        return self.sync().go()

    def sync(self):
        """One whole round, as the button starts it."""
        self.module("storage/sync.js").evaluate("module => module.sync()")
        return self

    def module(self, path):
        """A handle on one of the modules that the page runs, by its path under static/field/."""
        return self.page.evaluate_handle(_MODULE, path)

    def wait_until_stored(self):
        """Until the service worker has the shell."""
        self.page.evaluate("navigator.serviceWorker.ready.then(() => null)")
        return self

    def open(self, code, page=""):
        """`page` is "spec", "history", "flag", "reading" or "proof/BAR"."""
        return self.go(f"#/c/{code}/{page}".rstrip("/"))

    def select(self, bars):
        """Such as "1-4, 7"."""
        self.tap(self.page.locator("#range"))
        self.page.locator("#range").fill(bars)
        self.page.keyboard.press("Enter")

    def chip(self, bar):
        return self.page.locator(f".chip[data-bar='{bar}']")

    def fill(self, **values):
        """By the checklist's field names, in the form's order. Fields that are not shown are passed over."""
        names = self.form.locator("[data-field]").evaluate_all("all => all.map((each) => each.dataset.field)")
        assert set(values) <= set(names), f"This step has only {names}."
        # A row is even unless a test says otherwise.
        for least, most in (("cover_mm", "most_cover_mm"), ("spacing_mm", "widest_mm")):
            values = {most: values[least]} | values if least in values else values
        for name in (name for name in names if name in values):
            if found := self.form.evaluate(_CONTROL, name):
                if found["folded"]:
                    self.tap(self.form.locator("summary"))
                self._answer(self.form.locator(f"[data-field={name}]"), found, values[name])

    def _answer(self, control, found, value):
        inputs = found["inputs"]
        text = f"{value:g}" if type(value) is float else str(value)
        if isinstance(value, list):
            for row, pair in enumerate(value):
                self.tap("Add a reading")
                for column, figure in enumerate(pair):
                    control.locator("input").nth(2 * row + column).fill(str(figure))
        elif inputs[0]["type"] == "radio":
            if not any(each["checked"] and each["value"] == text.lower() for each in inputs):
                self.tap(control.locator(f"input[value='{text.lower()}']"))
        elif inputs[0]["type"] == "checkbox":
            for index, each in enumerate(inputs):
                if each["checked"] != (index < value):
                    self.tap(control.locator("input").nth(index))
        elif inputs[0]["value"] != text:
            if text in found["picks"]:
                self.tap(control.locator("[data-value]").nth(found["picks"].index(text)))
                return
            typed = control.locator("input, textarea")
            if not inputs[0]["focused"]:
                self.tap(typed)
            typed.fill(text)
            if inputs[0]["type"] == "text":
                typed.press("Enter")

    def add_photo(self, content, name="photo.jpg"):
        before = self.form.locator(".thumbnail").count()
        self.form.locator("[type=file]").set_input_files(
            {"name": name, "mimeType": "image/jpeg", "buffer": content}
        )
        expect(self.form.locator(".thumbnail")).to_have_count(before + 1)

    def save(self):
        """Press the main button. Returns whether the record was saved."""
        form = self.form.element_handle()
        self.tap(self.form.locator(".action button"))
        form.evaluate(_SETTLED)
        return not form.evaluate("form => form.isConnected")

    def step(self, kind, photo=None, **values):
        """Fill in and save the step that is showing, which must be this one."""
        expect(self.form).to_have_attribute("data-step", kind)
        self.fill(**values)
        if photo:
            self.add_photo(photo)
        return self.save()

    def go_back(self):
        self.tap("Go back and put it right")

    def record_anyway(self, reason):
        form = self.form.element_handle()
        self.tap(self.stop.locator("summary"))
        self.stop.get_by_label("Reason").fill(reason)
        self.tap("Record with this reason")
        form.wait_for_element_state("hidden")

    def install(self, revision, until="insert", changes=None):
        """From the step that is showing, as specified. `changes` are values, or a photo, by step."""
        steps = revision.sequence
        for kind in steps[steps.index(self.form.get_attribute("data-step")) : steps.index(until) + 1]:
            values = changed(
                good_values(revision, kind, round(time.time() * 1000)), (changes or {}).get(kind, {})
            )
            assert self.step(kind, **values), f"{kind} was not saved: {self.page.inner_text('body')}"
        return self

    def proof(self, code, bar, **changes):
        """Log a test that holds 21 kN for 10 s, unless changed. Returns "pass", "fail" or "invalid"."""
        calibrated = time.strftime("%Y-%m-%d", time.gmtime(time.time() - 30 * 86400))
        values = {"confined": True, "gauge": "Invented gauge", "calibrated": calibrated, "damage": False}
        values |= {"load_kn": 21, "hold_s": 10, "end_load_kn": changes.get("load_kn", 21)} | changes
        self.open(code, f"proof/{bar}")
        if photo := values.pop("photo", None):
            self.add_photo(photo)
        self.fill(**values)
        verdict = self.form.locator("[data-part=outcome] .verdict").get_attribute("data-state")
        assert self.save()
        return verdict
