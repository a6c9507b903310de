"""The import preview and the connection form redraw themselves as the engineer chooses."""

from playwright.sync_api import expect

from tests.actions.test_importing import marks, table
from tests.support import PASSWORD


def sign_in(page, url):
    page.request.post(f"{url}/sign-in", form={"username": "engineer", "password": PASSWORD})


def test_a_revised_schedule_drops_one_connection_and_renames_another(world, serve, page):
    world.sign(world.ready(mark="S1"))
    world.installer.install(world.issue(mark="S2"))
    sign_in(page, url := serve(world.site.folder).url)
    page.goto(f"{url}/p/1/import")
    page.get_by_label("Or rows pasted").fill(table("ST-01"))
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("S1 Invented wall").select_option(label="Rename it to ST-01")
    expect(page.locator("#outcome")).to_contain_text("The sign-off stands for ST-01")
    page.get_by_label("S2 Invented wall").select_option(label="Withdraw it")
    expect(page.locator("#absent")).to_contain_text("4 bars in place")
    page.get_by_label("Reason").fill("Cut off flush")
    page.get_by_role("button", name="Import 2 connections").click()
    expect(page.locator("main")).to_contain_text("1 withdrawn")
    page.goto(f"{url}/p/1/")
    expect(page.locator("main")).to_contain_text("May be poured")
    assert marks(world) == ["ST-01"]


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
