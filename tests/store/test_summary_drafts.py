"""Long work judges connections outside the write lock. Whatever happens meanwhile must count."""

import hashlib
import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

from siteapp.actions import issuing, planning
from siteapp.backup.verify import verify
from siteapp.rules.inputs import InputError
from siteapp.rules.reading import read_spec
from siteapp.store.cases import code_of_mark, load_overview
from siteapp.store.photos import keep_tablet_photo
from siteapp.store.summaries import rebuild, refresh_for_photo
from tests.support import SLAB_BAR

PATIENCE_S = 30


def after_the_first(world, happening):
    """A progress callback. `happening` runs in another thread, so it fails if the write lock is held."""

    def elsewhere():
        happening()
        world.site.close()

    def progress(done, _total):
        if done == 1:
            ThreadPoolExecutor(1).submit(elsewhere).result(PATIENCE_S)

    return progress


def import_schedule(world, progress):
    """Revises A1, then adds B1."""
    specs = [read_spec(SLAB_BAR | {"drawing": "Revised"}), read_spec(SLAB_BAR | {"mark": "B1"})]
    changes = planning.plan_changes(world.site, world.project, specs)
    issuing.issue(world.site, world.project, world.engineer.person, changes, progress=progress)


def rebuild_summaries(world, progress):
    rebuild(world.site, progress)


def assert_summaries_are_true(world):
    report = verify(world.site)
    assert (report.failure, [warning for warning in report.warnings if "summaries" in warning]) == (None, [])


@pytest.fixture(params=[import_schedule, rebuild_summaries])
def long_work(request, world):
    world.issue(mark="Z1")  # so that there is always a second connection to judge
    return lambda happening: request.param(world, after_the_first(world, happening))


def test_an_upload_gets_in_and_its_failure_shows(world, long_work):
    codes = [world.issue(), code_of_mark(world.site, world.project.id, "Z1")]
    short = {"drill": {"depth_mm": 100}}
    long_work(lambda: [world.installer.install(code, until="drill", changes=short) for code in codes])
    assert [load_overview(world.site, code).standing.stage for code in codes] == ["held", "held"]
    assert_summaries_are_true(world)


def test_a_photo_that_arrives_is_no_longer_missing(world, long_work):
    Image.new("RGB", (40, 30)).save(photo := io.BytesIO(), "JPEG")
    digest = hashlib.sha256(photo.getvalue()).hexdigest()
    codes = [world.issue(), code_of_mark(world.site, world.project.id, "Z1")]
    for code in codes:
        world.installer.install(code, until="scan", photos=[digest])

    def send_photo():
        keep_tablet_photo(world.site, digest, photo.getvalue())
        refresh_for_photo(world.site, digest)

    assert load_overview(world.site, codes[0]).summary.missing_photos == 1
    long_work(send_photo)
    assert [load_overview(world.site, code).summary.missing_photos for code in codes] == [0, 0]


@pytest.mark.parametrize("happening", ["set_plan", "draw"])
def test_a_new_plan_or_a_draw_counts(world, happening):
    if happening == "draw":
        world.set_plan()
    code = world.issue()
    world.installer.install(code)
    world.wait(hours=8)
    import_schedule(world, after_the_first(world, getattr(world, happening)))
    assert load_overview(world.site, code).due == (3 if happening == "draw" else 0)  # the plan's least
    assert_summaries_are_true(world)


def test_an_import_that_is_overtaken_stores_nothing(world):
    code = world.issue()
    with pytest.raises(InputError, match="A1 was revised by someone else meanwhile"):
        import_schedule(world, after_the_first(world, lambda: world.issue(depth_mm=200)))
    assert (world.case(code).revision.spec.depth_mm, world.case(code).revision.number) == (200, 2)
    assert code_of_mark(world.site, world.project.id, "B1") is None
    assert_summaries_are_true(world)
