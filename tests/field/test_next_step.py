"""The next step's form follows from what was just saved, and from nothing older."""

from playwright.sync_api import expect

from siteapp.demo.crew import good_values


def test_the_next_step_is_judged_by_what_was_saved(world, field, work, photo):
    code = world.issue()
    revision = world.case(code).revision
    field.sign_in("installer").open(code).install(revision, until="drill")
    ids = field.page.evaluate("[...document.querySelectorAll('[id]')].map(({ id }) => id)")
    assert len(ids) == len(set(ids))

    wet = good_values(revision, "clean", world.site.now()) | {"moisture": "wet"}
    assert field.step("clean", photo=photo(), **wet)
    expect(field.form.locator(".thumbnail")).to_have_count(0)
    assert not field.step("inject", **good_values(revision, "inject", world.site.now()) | {"moisture": "dry"})
    expect(field.stop).to_contain_text("given as dry, but was wet when it was last cleaned")
    field.go_back()

    assert field.step("inject", moisture="wet")
    expect(field.page.get_by_role("timer")).to_contain_text("left to insert")
    field.install(revision).sync()
    assert [(record.kind, len(record.photos)) for record in work(code)[-3:]] == [
        ("clean", 1),
        ("inject", 0),
        ("insert", 0),
    ]


def test_the_next_step_is_saved_for_the_bars_that_it_names(world, field, work):
    code = world.issue(bars=4)
    revision = world.case(code).revision
    field.sign_in("installer").open(code).select("3-4")
    field.install(revision, until="scan")
    field.select("1-4")
    expect(field.form.locator("h2")).to_have_text("Scan bars 1-2")
    field.install(revision, until="scan")
    expect(field.form.locator("h2")).to_have_text("Prepare bars 1-4")
    field.install(revision, until="prepare").sync()
    assert [(record.kind, list(record.bars)) for record in work(code)] == [
        ("scan", [3, 4]),
        ("scan", [1, 2]),
        ("prepare", [1, 2, 3, 4]),
    ]


def test_the_next_step_follows_a_new_revision(world, field):
    code = world.issue(depth_mm=200)
    field.sign_in("installer").open(code).install(world.case(code).revision, until="scan")
    world.issue(depth_mm=260)
    field.sync()
    expect(field.page.locator(".key")).to_contain_text("260 mm")
    field.install(world.case(code).revision, until="prepare")
    expect(field.form).to_contain_text("Drill to260 mm")
