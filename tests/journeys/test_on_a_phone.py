"""What matters on a long office page is in view at 360 px, and no page is a dead end."""

import pytest
from playwright.sync_api import expect

from siteapp.store import projects
from tests.field.driver import Field
from tests.journeys.office import Office


@pytest.fixture
def url(world, serve, page):
    page.set_viewport_size({"width": 360, "height": 740})
    return serve(world.site.folder).url


def test_the_verdict_and_the_button_stay_in_view_while_typing(world, url, page):
    Office(page, url).sign_in("engineer")
    page.goto(f"{url}/c/{world.issue()}/revise")
    page.locator("#cover_mm").fill("30")
    expect(page.locator("#brief")).to_contain_text("Cover 30 mm, needs 41 mm")
    for part in ("#cover_mm", "#brief", "button.primary"):
        expect(page.locator(part)).to_be_in_viewport()


def test_an_installers_correction_is_confirmed_from_its_finding(world, url, page):
    code = world.issue()
    field = Field(page, url).sign_in("installer").open(code)
    field.install(world.case(code).revision, until="prepare")
    assert not field.step("drill", aid=False, bit_mm=16, depth_mm=170, cover_mm=6, spacing_mm=200)
    field.record_anyway("Invented reason")
    field.open(code, "history").screen.get_by_text("Correct", exact=True).first.click()
    page.get_by_label("Reason for the correction").fill("Dropped a zero")
    field.fill(cover_mm=60)
    assert field.save()
    expect(field.sync().screen).to_contain_text("until an inspector or engineer confirms it")

    page.context.clear_cookies()
    office = Office(page, url).sign_in("inspector")
    office.tab("Findings")
    office.press("Confirm or turn down")
    office.sees("6 mm → 60 mm")
    office.press("Confirm")
    office.sees("Confirmed.")
    assert world.open_rules(code) == []


def test_pages_of_the_whole_site_lead_back(world):
    client = world.client("engineer")
    assert 'href="/p/1/connections"' in client.get("/calculator").text
    projects.create_project(world.site, {"name": "Another", "time_zone": "UTC"})
    page = client.get("/calculator").text
    assert "‹ Projects" in page and 'href="/p/1/connections"' not in page
