"""Assumptions on the pages, and their answers. In poor bond SLAB_BAR needs 162/0.7 = 231 mm."""

import re

import pytest

from siteapp.actions import answers, issuing
from siteapp.formats.tables import schedule_table, write_csv
from siteapp.rules import Review
from siteapp.store.log import head
from siteapp.store.revisions import current_revisions
from tests.reports.pdfs import text_of
from tests.support import SLAB_BAR
from tests.web.test_form_round_trip import Form

LINE = "Passes only if the new bar has good bond; in poor bond it needs 231 mm."
PAGE = "/p/1/assumptions"


def schedule(*marks):
    rows = [(SLAB_BAR | {"mark": mark}).values() for mark in marks]
    return write_csv(list(SLAB_BAR), map(list, rows)).decode("utf-8-sig")


def answer(client, codes, name, value):
    """The preview, and a function that confirms it."""
    data = {"code": codes, "name": name, "value": value}
    page = client.post(PAGE, data=data).text
    shown = re.search(r'name="confirm" value="(\w+)"', page)[1]
    return page, lambda: client.post(PAGE, data=data | {"confirm": shown})


def assumed(world, code):
    return {found.name for found in world.case(code).revision.review.assumptions}


def test_the_line_is_on_the_form_the_connection_the_sign_page_and_the_report(world):
    code, engineer, inspector = world.ready(), world.client("engineer"), world.client("inspector")
    assert LINE in engineer.post("/p/1/connections/new", data=SLAB_BAR, headers={"HX-Request": "true"}).text
    assert LINE in inspector.get(f"/c/{code}").text
    assert LINE in inspector.get(f"/p/1/sign-off/sign?code={code}").text
    world.sign(code)
    world.issue(drawing="C3")
    report = " ".join(text_of(inspector.get(f"/c/{code}/report.pdf").data).split())
    assert LINE in report and "Only paperwork has changed, up to revision 2" in report


def test_like_rows_give_one_line(world):
    page = world.client("engineer").post("/p/1/import", data={"pasted": schedule(*range(200))}).text
    assert (page.count(LINE), "200 rows" in page) == (1, True)


def test_lists_the_board_and_uploads_work_out_no_assumption(world, monkeypatch):
    monkeypatch.setattr(Review, "assumptions", property(lambda _: pytest.fail("worked out")))
    code, client = world.ready(), world.client("engineer")
    for path in ("/p/1/", "/p/1/connections", "/p/1/findings", "/p/1/sign-off", f"/t/{code}"):
        assert client.get(path).status_code == 200


def test_confirming_for_many_answers_the_line_and_costs_nothing(world):
    world.sign(signed := world.ready())
    codes, client = (
        [signed, world.issue(mark="B"), unticked := world.issue(mark="C")],
        world.client("engineer"),
    )
    assert client.get(PAGE).text.count(LINE) == 1
    before = head(world.site)
    page, confirm = answer(client, codes[:2], "bond", "good")
    assert "The sign-off stands for A1" in page and head(world.site) == before
    confirm()
    assert ["bond" in assumed(world, code) for code in codes] == [False, False, True]
    assert (world.case(signed).standing.stage, world.case(unticked).revision.number) == ("signed", 1)
    assert "Good (assumed) → Good" in client.get(f"/c/{signed}").text


def test_the_real_value_shows_what_it_does_first(world):
    code, client = world.ready(), world.client("engineer")
    page, stale = answer(client, [code], "bond", "poor")
    assert "will fail a check" in page and "231" in page
    world.sign(code)
    assert "1 sign-off will no longer stand" in stale().text and world.case(code).revision.number == 1
    answer(client, [code], "bond", "poor")[1]()
    assert world.open_rules(code) == ["design"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"value": "fair"}, "is not one of: good, poor"),
        ({"value": " "}, "give a value"),
        ({"code": []}, "Tick at least one"),
        ({"name": "depth_mm", "value": "200"}, "not one that a design assumes"),
    ],
)
def test_a_bad_answer_is_named(world, data, message):
    good = {"code": [world.issue()], "name": "bond", "value": "good"}
    page = world.client("engineer").post(PAGE, data=good | data)
    assert (page.status_code, message in page.text) == (422, True)


@pytest.mark.parametrize("value", ["good", "poor"])
def test_answers_outlast_the_schedule_and_the_form(world, value):
    code, client = world.issue(), world.client("engineer")
    answer(client, [code], "bond", value)[1]()
    assert "already holds all of this" in client.post("/p/1/import", data={"pasted": schedule("A1")}).text
    for drawing in ("C3", "C4"):
        world.issue(drawing=drawing)
    form = Form(client.get(f"/c/{code}/revise").text).values
    assert "Nothing had changed" in client.post(f"/c/{code}/revise", data=form, follow_redirects=True).text
    spec = world.case(code).revision.spec
    assert (spec.bond, "bond" in spec.defaulted) == (value, False)


def test_a_schedule_may_take_back_its_own_value(world):
    code = world.issue(bond="good")
    world.issue()
    assert "bond" in assumed(world, code)


def test_an_answer_that_followed_the_old_design_is_asked_again(world):
    lap = {"kind": "lap", "depth_mm": 600}
    code = world.issue(**lap)
    changes = answers.plan_answer(world.site, world.project, [code], "cast_in_stress_mpa", "177")
    assert [(change.status, change.technical) for change in changes] == [("changed", False)]
    issuing.issue(world.site, world.project, world.engineer.person, changes)
    world.issue(**lap, drawing="C3")
    assert world.case(code).revision.spec.value("cast_in_stress_mpa") == 177
    world.issue(**lap, stress_mpa=300)
    assert world.case(code).revision.spec.value("cast_in_stress_mpa") is None


def test_an_export_that_is_imported_again_answers_nothing(world):
    for mark, changes in enumerate(
        [{}, {"bond": "good"}, {"application": "compression"}, {"application": "lap"}]
    ):
        world.issue(mark=mark, **changes)
    exported = write_csv(*schedule_table(revision.spec for revision in current_revisions(world.site, 1)))
    page = world.client("engineer").post("/p/1/import", data={"pasted": exported.decode("utf-8-sig")})
    assert "already holds all of this" in page.text


def test_a_large_project_is_asked_a_part_at_a_time(world, monkeypatch):
    monkeypatch.setattr(answers, "DESIGNS_AT_ONCE", 1)
    world.issue()
    code, client = world.issue(mark="B", depth_mm=175), world.client("engineer")
    assert code not in client.get(PAGE).text
    assert code in client.get(f"{PAGE}?from=1").text and code in client.get(f"{PAGE}?first={code}").text
