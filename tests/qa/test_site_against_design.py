"""Site work against the design, both ways. Limits are worked by hand beside each case."""

import io
from datetime import timedelta

import pytest
from pypdf import PdfReader

from siteapp.backup.verify import verify
from siteapp.demo.crew import good_values
from siteapp.qa.records import MINUTE, local_time
from siteapp.rules.inputs import InputError
from siteapp.store import projects
from siteapp.store.cases import load_overview, open_findings_count

HOUR = 60 * MINUTE
# Hilti's guide's balcony, with no length check. With an aid it needs 30 + 0.02 × 700 = 44 mm of cover.
BALCONY = {"bar": 16, "depth_mm": 700, "cover_mm": 50, "drilling_aid": True, "stress_mpa": None}
WUERTH = {"adhesive": "wit-pe-1000"}  # 12 h at 20 °C, and twice that in a wet hole
CORED = {"drilling": "diamond", "depth_mm": 180}


def rules_of(world, spec, bars=None, **changes):
    code = world.issue(**spec)
    world.installer.install(code, bars, changes=changes)
    return world.open_rules(code)


def send(world, code, kind, bars, at=None, attempt=1, **changes):
    values = good_values(world.case(code).revision, kind, world.site.now()) | changes
    world.installer.send([world.installer.record(code, kind, bars, values, at, attempt=attempt)])


def dossier_text(world, code):
    pages = PdfReader(io.BytesIO(world.client("inspector").get(f"/c/{code}/report.pdf").data)).pages
    return " ".join(word for page in pages for word in page.extract_text().split())


def set_limits(world, **limits):
    page = world.client("engineer").post(
        f"/p/{world.project.id}/settings", data={"name": "Invented", "time_zone": "Europe/London"} | limits
    )
    assert page.status_code == 302


@pytest.mark.parametrize(
    ("spec", "drill", "rules"),
    [
        (BALCONY, {"cover_mm": 200}, ["cover_mm"]),  # effective depth 300 − 200 − 8 = 92, for 242
        (BALCONY, {"cover_mm": 65}, []),
        (BALCONY, {"cover_mm": 66}, ["cover_mm"]),
        (BALCONY, {"most_cover_mm": 65}, []),
        (BALCONY, {"most_cover_mm": 200}, ["most_cover_mm"]),  # only some are low
        (BALCONY, {"cover_mm": 200, "most_cover_mm": 210}, ["cover_mm"]),
        (BALCONY, {"most_cover_mm": None, "widest_mm": None}, ["most_cover_mm", "widest_mm"]),
        (BALCONY, {"cover_mm": 60, "most_cover_mm": 45}, ["swapped"]),
        ({}, {"spacing_mm": 220, "widest_mm": 180}, ["swapped"]),
        ({}, {"depth_mm": 180, "deepest_mm": 150}, ["swapped"]),
        ({"cover_mm": 160}, {"cover_mm": 400}, ["cover_mm"]),  # a second layer is still set out
        ({"cover_mm": 300}, {"cover_mm": 316}, ["cover_mm"]),
        (BALCONY, {"aid": False, "cover_mm": 72}, ["cover_mm"]),  # freehand needs 72: out of position
        (BALCONY | {"position_tolerance_mm": 25}, {"aid": False, "cover_mm": 72}, []),
        (BALCONY | {"position_tolerance_mm": 10}, {"cover_mm": 61}, ["cover_mm"]),
        ({}, {"cover_mm": 45}, []),
        ({}, {"cover_mm": 44}, ["cover_mm"]),  # drilling needs only 41
        (
            {},
            {"drilling": "compressed-air", "bit_mm": 17, "cover_mm": 64},
            [],
        ),  # 50 + 0.08 × 170, within 60 + 15
        ({}, {"spacing_mm": 400}, ["spacing_mm"]),
        ({}, {"spacing_mm": 150, "widest_mm": 250}, []),
        ({}, {"spacing_mm": 149}, ["spacing_mm"]),
        ({}, {"widest_mm": 251}, ["widest_mm"]),
        ({"cover_mm": 500}, {"cover_mm": 420, "most_cover_mm": 900}, []),  # far from any face
        ({"cover_mm": 500, "position_tolerance_mm": 20}, {"cover_mm": 521}, ["cover_mm"]),
        (
            {"cover_mm": None, "spacing_mm": None, "stress_mpa": None},
            {"cover_mm": 300, "spacing_mm": 900},
            [],
        ),
        ({"bars": 1}, {"spacing_mm": 900}, []),
    ],
)
def test_a_hole_is_where_the_design_puts_it(world, spec, drill, rules):
    assert rules_of(world, spec, drill=drill) == rules


def test_centres_count_once_there_is_a_neighbour(world):
    code = world.issue()
    world.installer.install(code, [1, 4], until="drill", changes={"drill": {"spacing_mm": 600}})
    assert world.open_rules(code) == []
    world.wait(minutes=5)
    world.installer.install(code, [2], until="drill", changes={"drill": {"spacing_mm": 300}})
    assert [(f.rule, f.bars) for f in world.case(code).assessment.open_findings] == [("spacing_mm", (2,))]


@pytest.mark.parametrize(
    ("way", "distance", "rules"),
    [("along", 50, []), ("along", 51, ["moved_mm"]), ("away", 15, []), ("away", 16, ["moved_mm"]),
     ("towards", 16, ["moved_mm"]), (None, 16, ["moved_mm"]), (None, None, ["moved_mm"]),
     ("along", None, ["moved_mm"])],
)  # fmt: skip
def test_a_move_is_judged_by_its_way(world, way, distance, rules):
    assert rules_of(world, {}, scan={"position": "moved", "moved_way": way, "moved_mm": distance}) == rules


def test_work_is_judged_by_the_limits_of_its_day(world):
    early, late = world.issue(), world.issue(mark="A2")
    world.installer.install(early, changes={"drill": {"cover_mm": 80}})
    world.wait(minutes=5)
    set_limits(world, position_tolerance_mm="25")
    assert world.open_rules(early) == ["cover_mm"]
    world.wait(minutes=5)
    world.installer.install(late, [1, 2], changes={"drill": {"cover_mm": 80}})
    world.wait(minutes=5)
    set_limits(world, position_tolerance_mm="10")
    world.wait(minutes=5)
    world.installer.install(late, [3, 4], changes={"drill": {"cover_mm": 71}})
    assert [finding.bars for finding in world.case(late).assessment.open_findings] == [(3, 4)]
    text = dossier_text(world, late)
    assert "tolerance 25 mm on the cover (the project's), 50 mm along the row (bars 1-2)" in text
    assert "tolerance 10 mm on the cover (the project's), 50 mm along the row (bars 3-4)" in text
    assert "A cleaning lasts 2 h" in text
    with pytest.raises(InputError, match="cleaning_age_h"):
        projects.set_site_limits(world.site, world.project.id, world.engineer.person, {"cleaning_age_h": "0"})


def test_work_sent_after_a_loosening_keeps_its_findings(world):
    code = world.issue(cast_on=str(local_time(world.site.now()).date() - timedelta(10)))
    unsent = world.installer.steps(code, until="clean", changes={"drill": {"cover_mm": 80}})
    world.wait(hours=3)
    unsent += world.installer.steps(code, changes={"inject": {"still_clean": False}})[-2:]
    world.wait(minutes=5)
    set_limits(world, position_tolerance_mm="25", cleaning_age_h="4", concrete_age_days="7")
    world.installer.send([record | {"plan": world.project.programme.limits.id} for record in unsent])
    assert world.open_rules(code) == ["concrete_age", "cover_mm", "still_clean"]


@pytest.mark.parametrize(("offline", "rules"), [(True, []), (False, ["cover_mm"])])
def test_a_tighter_limit_holds_no_crew_whose_tablet_did_not_have_it(world, offline, rules):
    code, before = world.issue(), world.project.programme.limits.id
    set_limits(world, position_tolerance_mm="5")
    world.wait(minutes=5)
    shown = before if offline else world.project.programme.limits.id
    world.installer.install(code, changes={"drill": {"cover_mm": 70}}, plan=shown)
    assert world.open_rules(code) == rules


def test_a_cover_with_no_upper_limit_that_is_well_off_shows_at_signing_and_in_the_dossier(world):
    world.set_plan()
    near, off = world.issue(cover_mm=500), world.issue(mark="A2", cover_mm=500)
    world.installer.install(near, changes={"drill": {"cover_mm": 550}})
    world.installer.install(off, changes={"drill": {"cover_mm": 800}})
    world.wait(hours=8)
    world.pass_tests()
    assert world.case(near).assessment.unmeasured == []
    assert world.case(off).standing.stage == "ready"
    words = "Cover 800 mm, where the design has 500 mm"
    assert words in world.client("inspector").get(f"/p/{world.project.id}/sign-off/sign?code={off}").text
    assert words in dossier_text(world, off)


@pytest.mark.parametrize(
    ("minutes", "then", "rules"),
    [(119, "", []), (121, "", ["still_clean"]), (7 * 1440, "", ["still_clean"]), (1440, "plugged", []),
     (1440, "cleaned again", []), (1440, "cleaned afterwards", ["still_clean"]), (180, "setting", [])],
)  # fmt: skip
def test_a_cleaning_lasts_two_hours(world, minutes, then, rules):
    code, bars = world.issue(), [1, 2, 3, 4]
    world.installer.install(code, until="clean")
    world.wait(minutes=minutes)
    if then == "cleaned again":
        send(world, code, "clean", bars)
    if then == "setting":
        set_limits(world, cleaning_age_h="4")
    send(world, code, "inject", bars, still_clean=then == "plugged")
    world.wait(minutes=5)
    if then == "cleaned afterwards":
        send(world, code, "clean", bars)
    assert world.open_rules(code) == rules


@pytest.mark.parametrize(
    ("spec", "moisture", "typed", "hours", "rules"),
    [
        (WUERTH, "wet", {"cure_h": 48}, 96, []),
        (WUERTH, "dry", {"cure_h": 48}, 48, []),
        (WUERTH, "dry", {"cure_h": 12}, 12, ["cure_h"]),  # the figure for 20 °C
        (WUERTH, "wet", {"cure_h": 12}, 24, ["cure_h"]),
        # No wet factor is known for this product, so its dry figure says nothing.
        ({"adhesive": "hit-re-500-v4"}, "wet", {"cure_h": 24}, None, []),
        ({"adhesive": "hit-re-500-v4"}, "wet", {"wet_cure_h": 48}, 48, []),
        ({"adhesive": "hit-re-500-v4"}, "wet", {"wet_cure_h": 7}, 7, ["wet_cure_h"]),
    ],
)
def test_a_cure_typed_at_7_degrees(world, spec, moisture, typed, hours, rules):
    inject = {"temperature_c": 7, "moisture": moisture, "working_min": 30, "cure_h": None} | typed
    code = world.issue(**spec, stress_mpa=None)
    world.installer.install(code, changes={"inject": inject})
    cure = world.case(code).assessment.bars[0].cure
    assert (cure.cured_at and (cure.cured_at - cure.set_at) / HOUR, world.open_rules(code)) == (hours, rules)


@pytest.mark.parametrize(
    ("moisture", "dried", "rules"),
    [("dry", None, ["dried"]), ("dry", False, ["dried"]), ("dry", True, []), ("wet", None, [])],
)
def test_a_cored_hole_is_damp_unless_dried(world, moisture, dried, rules):
    clean = {"moisture": moisture, "dried": dried}
    assert rules_of(world, CORED, clean=clean, inject={"moisture": moisture}) == rules


@pytest.fixture
def nine_of_twelve(world):
    """At 20 °C the working time is 30 min."""
    code = world.issue(bars=12)
    world.installer.install(code, until="inject")
    world.wait(minutes=10)
    send(world, code, "insert", range(1, 10))
    return code


def test_empty_holes_reach_the_board_by_time_alone_and_go_with_a_timely_insert(world, nine_of_twelve):
    code, client, in_time = nine_of_twelve, world.client("engineer"), world.site.now()
    board = f"/p/{world.project.id}/"
    world.wait(minutes=19)
    client.get(board, follow_redirects=True)
    assert load_overview(world.site, code).standing.stage == "in-progress"
    world.wait(minutes=2)
    assert verify(world.site).failure is None
    assert "Decide 1 open finding" in client.get(board, follow_redirects=True).text
    assert open_findings_count(world.site, world.project.id) == 1
    assert [(f.rule, f.bars) for f in world.case(code).assessment.open_findings] == [("empty", (10, 11, 12))]
    send(world, code, "insert", [10, 11, 12], at=in_time)
    assert load_overview(world.site, code).standing.stage == "curing"


def test_adhesive_that_went_off_starts_its_bars_again_with_no_hold(world, nine_of_twelve):
    code, bars = nine_of_twelve, [10, 11, 12]
    world.wait(days=2)
    send(world, code, "went-off", bars)
    assert world.open_rules(code) == []
    assert [bar.attempt.number for bar in world.case(code).assessment.bars[8:]] == [1, 2, 2, 2]
    for kind in ("drill", "clean", "inject", "insert"):
        world.wait(minutes=2)
        send(world, code, kind, bars, attempt=2)
    assert (world.open_rules(code), world.case(code).summary.installed) == ([], 12)


def test_going_off_takes_back_no_bar_that_is_in(world, nine_of_twelve):
    send(world, nine_of_twelve, "went-off", range(9, 13))
    findings = world.case(nine_of_twelve).assessment.open_findings
    assert [(finding.rule, finding.bars) for finding in findings] == [("went-off", (9,))]


def test_the_engineer_can_order_empty_holes_redone(world, nine_of_twelve):
    world.wait(hours=1)
    world.decide(nine_of_twelve, "redo")
    assessment = world.case(nine_of_twelve).assessment
    assert [(finding.rule, finding.is_open) for finding in assessment.findings] == [("empty", False)]


def test_work_recorded_afterwards_is_no_hold_but_shows_at_signing_and_in_the_dossier(world):
    world.set_plan()
    timed, afterwards = world.issue(), world.issue(mark="A2", bars=20)
    world.installer.install(timed)
    world.installer.step_ms = 2000
    world.installer.install(afterwards)
    world.wait(hours=8)
    world.pass_tests()
    assert world.case(timed).assessment.unmeasured == []
    assert world.case(afterwards).standing.stage == "ready"
    client, words = world.client("inspector"), "Recorded afterwards: working time not measured"
    assert (
        f"{words} (bars 1-20)." in client.get(f"/p/{world.project.id}/sign-off/sign?code={afterwards}").text
    )
    assert words in dossier_text(world, afterwards)


# π/4 × (16² − 12²) × 170 = 14.95 ml a hole, so 1,496 ml for 100: five of 330 ml, or two of 1,400.
@pytest.mark.parametrize(
    ("used", "size", "rules"),
    [
        (0, 20000, ["cartridges"]),
        (1, None, ["cartridges"]),
        (2, None, []),
        (4, 330, ["cartridges"]),
        (5, 330, []),
        (None, None, []),
    ],
)
def test_the_cartridges_used_must_hold_what_the_holes_take(world, used, size, rules):
    assert rules_of(world, {"bars": 100}, inject={"cartridges": used, "cartridge_ml": size}) == rules


def test_a_cartridge_may_be_shared_between_records(world):
    code = world.issue(bars=45)
    for bars, opened in ((range(1, 11), 1), (range(11, 16), 0), (range(16, 46), 1)):  # 150, 75 and 449 ml
        world.installer.install(code, bars, changes={"inject": {"cartridges": opened, "cartridge_ml": 330}})
        world.wait(minutes=5)
    assert world.open_rules(code) == []


@pytest.mark.parametrize(
    ("age", "least", "rules"),
    [(7, "", ["concrete_age"]), (20, "", ["concrete_age"]), (21, "", []), (7, "7", [])],
)
def test_young_concrete_is_not_injected(world, age, least, rules):
    set_limits(world, concrete_age_days=least)
    world.wait(minutes=5)
    world.wait(hours=(12 - local_time(world.site.now()).hour) % 24)  # well clear of midnight
    cast_on = local_time(world.site.now()).date() - timedelta(age)
    assert rules_of(world, {"cast_on": str(cast_on)}) == rules
