"""The connection form redraws itself as the engineer chooses."""

from playwright.sync_api import expect

from tests.support import PASSWORD


def sign_in(page, url):
    page.request.post(f"{url}/sign-in", form={"username": "engineer", "password": PASSWORD})


def test_the_form_hides_a_laps_fields_and_brings_back_what_was_typed(world, serve, page):
    code = world.issue()
    sign_in(page, url := serve(world.site.folder).url)
    page.goto(f"{url}/c/{code}/revise")
    kind, gap = page.get_by_label("Anchorage or lap"), page.get_by_label("Lap gap")
    expect(gap).to_have_count(0)
    page.get_by_label("Drawing", exact=True).fill("C3")
    kind.select_option("lap")
    gap.fill("20")
    kind.select_option("anchorage")
    expect(gap).to_have_count(0)
    expect(page.locator("#live")).to_contain_text("Left out, as it no longer applies: Lap gap.")
    kind.select_option("lap")
    expect(gap).to_have_value("20")
    expect(page.get_by_label("Drawing", exact=True)).to_have_value("C3")
