"""The page for backing up and verifying."""

from functools import partial

from flask import Blueprint, current_app, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.backup import copies, verify
from siteapp.server.jobs import Done, Job
from siteapp.store.log import head
from siteapp.web.access import allow, site
from siteapp.web.forms import attempt, form_page
from siteapp.web.jobs import run_job

blueprint = Blueprint("backups", __name__)


def _download() -> ResponseReturnValue:
    def write(job: Job) -> Done:
        path, warnings = job.in_child(copies.back_up_for_download)
        return Done(message="Keep it on another device.", content=path, name=path.name, warnings=warnings)

    return run_job("Making a backup", url_for(".index"), write, cancellable=True)


def _verify() -> ResponseReturnValue:
    typed, kept = request.form.get("hash", "").strip(), current_app.extensions
    task = partial(verify.verify, known_hash=verify.read_hash(typed) if typed else None)

    def check(job: Job) -> Done:
        kept["verified"] = (job.site.now(), job.in_child(task))
        return Done()

    return run_job("Verifying", url_for(".index", _anchor="verify"), check, cancellable=True)


@blueprint.route("/backup", methods=["GET", "POST"])
@allow("engineer")
def index() -> ResponseReturnValue:
    verified_at, report = current_app.extensions.get("verified", (None, None))
    return attempt(_verify if request.form.get("do") == "verify" else _download) or form_page(
        "backups/index.html",
        verified_at=verified_at,
        report=report,
        how_to_repair=verify.HOW_TO_REPAIR,
        head=head(site()),
        copies=copies.list_copies(site()),
        days=copies.DAILY_COPIES,
        troubles=dict(current_app.extensions.get("troubles", {})),
    )
