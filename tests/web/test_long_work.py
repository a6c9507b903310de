"""Long work in the server's own process gives way to tablets' uploads."""

import re
import threading

import pytest

from siteapp.actions import issuing
from siteapp.store import right_of_way
from siteapp.store.right_of_way import RightOfWay
from siteapp.web import api, jobs
from tests.support import SLAB_BAR

PATIENCE_S = 60


@pytest.fixture(autouse=True)
def endless_pauses(monkeypatch):
    monkeypatch.setattr(right_of_way, "_LONGEST_PAUSE_S", 10 * PATIENCE_S)


def started(work):
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def test_an_import_waits_for_an_upload_and_then_finishes(world, monkeypatch):
    code, office, tablet = world.issue(), world.client("engineer"), world.client("installer")
    form = {"pasted": ",".join(SLAB_BAR) + "\n" + ",".join(map(str, (SLAB_BAR | {"mark": "B1"}).values()))}
    form["confirm"] = re.search(r'name="confirm" value="(\w+)"', office.post("/p/1/import", data=form).text)[
        1
    ]
    batch = {"device": "tablet", "sent_at": world.site.now(), "records": world.installer.steps(code)}
    arrived, go_on, receive, answers = threading.Event(), threading.Event(), api.receive, []

    def slow_receive(*arguments):
        arrived.set()
        go_on.wait(PATIENCE_S)
        return receive(*arguments)

    monkeypatch.setattr(api, "receive", slow_receive)
    monkeypatch.setattr(jobs, "_QUICK_S", 0.5)
    issue, uploads = issuing.issue, []

    def issue_as_an_upload_arrives(*arguments, **options):
        uploads.append(started(lambda: answers.append(tablet.post("/api/records", json=batch).json)))
        arrived.wait(PATIENCE_S)
        return issue(*arguments, **options)

    monkeypatch.setattr(issuing, "issue", issue_as_an_upload_arrives)
    progress_page = office.post("/p/1/import", data=form).location
    assert arrived.wait(PATIENCE_S)
    (job,) = world.app.extensions["jobs"].values()
    assert not job.finished.is_set()

    go_on.set()
    assert job.finished.wait(PATIENCE_S)
    uploads[0].join(PATIENCE_S)
    assert len(answers[0]["accepted"]) == len(batch["records"])
    assert "Imported: 1 new" in office.get(progress_page, follow_redirects=True).text


def test_work_inside_a_write_does_not_wait_for_the_upload_that_waits_for_it(world):
    def work():
        with world.site.write():
            world.site.let_uploads_pass()
        world.site.close()

    with world.site.uploads.claim():
        thread = started(work)
        thread.join(PATIENCE_S)
        assert not thread.is_alive()


def test_a_pause_ends_though_the_uploads_do_not(monkeypatch):
    monkeypatch.setattr(right_of_way, "_LONGEST_PAUSE_S", 0.01)
    uploads = RightOfWay()
    with uploads.claim():
        thread = started(uploads.give)
        thread.join(PATIENCE_S)
        assert not thread.is_alive()


def test_a_failed_upload_gives_up_its_claim():
    uploads = RightOfWay()
    with pytest.raises(ValueError, match="refused"), uploads.claim():
        raise ValueError("refused")
    thread = started(uploads.give)
    thread.join(PATIENCE_S)
    assert not thread.is_alive()
