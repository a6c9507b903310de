from html.parser import HTMLParser

import pytest

from siteapp.demo.stage import demo_schedule
from tests.support import SLAB_BAR


class Form(HTMLParser):
    """What a browser would send from a page's fields."""

    def __init__(self, page):
        super().__init__()
        self.values, self._open = {}, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and given.get("type") != "checkbox":
            self.values[given["name"]] = given.get("value", "")
        elif tag in ("select", "textarea"):
            self._open = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self._open] = given["value"]

    def handle_data(self, text):
        if self.lasttag == "textarea" and self._open:
            self.values[self._open] = text

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None


@pytest.mark.parametrize("spec", demo_schedule(), ids=lambda spec: spec.mark)
def test_the_form_keeps_every_input_of_every_method(world, spec):
    given = {name: value for name, value in spec.values().items() if name not in spec.defaulted}
    code, client = world.issue(**dict.fromkeys(SLAB_BAR) | given), world.client("engineer")
    form = Form(client.get(f"/c/{code}/revise").text).values
    assert "Nothing had changed" in client.post(f"/c/{code}/revise", data=form, follow_redirects=True).text
