"""Long work in a thread, with a page that shows its progress."""

import ctypes
import gc
import secrets
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, abort, current_app, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.rules.inputs import InputError
from siteapp.store.site import SiteError, write_file
from siteapp.store.summaries import Progress
from siteapp.web.access import allow, site, user
from siteapp.web.responses import download

blueprint = Blueprint("jobs", __name__)
_KEPT = 8
_KEPT_IN_MEMORY = 2_000_000
_QUICK_S = 1.5


@dataclass(frozen=True)
class Done:
    """A file to hand over, or a message for the page that the work was started from."""

    message: str = ""
    content: bytes | Path | None = None
    name: str = ""
    warnings: tuple[str, ...] = ()


@dataclass
class _Job:
    title: str
    owner: str
    back: str
    project_id: int | None
    progress: tuple[int, int] = (0, 0)
    done: Done | None = None
    error: Exception | None = None
    finished: threading.Event = field(default_factory=threading.Event)
    _folder: TemporaryDirectory[str] | None = None  # removed when the job is dropped

    def keep(self, done: Done) -> None:
        """A large file waits on disk, as several finished jobs are kept."""
        if isinstance(done.content, bytes) and len(done.content) > _KEPT_IN_MEMORY:
            self._folder = TemporaryDirectory(prefix="siteapp-")
            write_file(path := Path(self._folder.name) / "result", done.content)
            done = replace(done, content=path)
        self.done = done


def _jobs() -> dict[str, _Job]:
    jobs: dict[str, _Job] = current_app.extensions.setdefault("jobs", {})
    return jobs


def _release_memory() -> None:
    """glibc keeps what each thread has freed, so one job's peak would come on top of the last one's."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def run_job(title: str, back: str, work: Callable[[Progress], Done]) -> ResponseReturnValue:
    """Answer at once if the work is quick, and raise what it raises; else lead to its progress page.

    `work` runs outside the request, so it must hold the site and the person itself.
    """
    job, the_site, logger = _Job(title, user().id, back, g.get("project_id")), site(), current_app.logger

    def advance(done: int, total: int) -> None:
        job.progress = (done, total)
        the_site.let_uploads_pass()

    def run() -> None:
        try:
            _release_memory()
            job.keep(work(advance))
        except Exception as error:
            if not isinstance(error, InputError | SiteError):
                logger.exception("%s failed", title)
            job.error = error
        finally:
            the_site.close()
            job.finished.set()

    threading.Thread(target=run, daemon=True).start()
    if job.finished.wait(_QUICK_S) and not (job.done and job.done.content and job.done.warnings):
        return _result(job)
    jobs, job_id = _jobs(), secrets.token_urlsafe(9)
    for old in [key for key, other in list(jobs.items()) if other.finished.is_set()][:-_KEPT]:
        jobs.pop(old, None)
    jobs[job_id] = job
    return redirect(url_for("jobs.progress", job_id=job_id))


def _result(job: _Job) -> ResponseReturnValue:
    if job.done is None:
        raise job.error or RuntimeError("The work ended without a result.")
    if job.done.content is not None:
        return download(job.done.content, job.done.name)
    if job.done.message:
        flash(job.done.message)
    for warning in job.done.warnings:
        flash(warning, "warning")
    return redirect(job.back)


def _own_job(job_id: str) -> _Job:
    job = _jobs().get(job_id)
    if job is None or job.owner != user().id:
        abort(404, "This work is no longer kept. Start it again.")
    if job.project_id is not None:
        g.project_id = job.project_id
    return job


@blueprint.get("/jobs/<job_id>")
@allow()
def progress(job_id: str) -> ResponseReturnValue:
    job = _own_job(job_id)
    if job.finished.is_set() and "HX-Request" in request.headers:
        return "", 204, {"HX-Refresh": "true"}
    if job.finished.is_set() and (job.done is None or job.done.content is None):
        return _result(job)
    return render_template("job.html", job=job, job_id=job_id)


@blueprint.get("/jobs/<job_id>/file")
@allow()
def file(job_id: str) -> ResponseReturnValue:
    job = _own_job(job_id)
    return _result(job) if job.finished.is_set() else redirect(url_for(".progress", job_id=job_id))
