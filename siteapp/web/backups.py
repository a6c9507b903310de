"""The page for backing up and verifying."""

from contextlib import closing

from flask import Blueprint, current_app, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.backup import copies, verify
from siteapp.store.log import head
from siteapp.store.site import Site
from siteapp.store.summaries import Progress
from siteapp.web.access import allow, site
from siteapp.web.forms import attempt, form_page
from siteapp.web.jobs import Done, run_job

blueprint = Blueprint("backups", __name__)


def _download() -> ResponseReturnValue:
    the_site = site()

    def write(progress: Progress) -> Done:
        path, warnings = copies.back_up_for_download(the_site, progress)
        return Done("Keep it on another device.", path, path.name, tuple(warnings))

    return run_job("Making a backup", url_for(".index"), write)


def _verify() -> ResponseReturnValue:
    typed = request.form.get("hash", "").strip()
    known = verify.read_hash(typed) if typed else None
    the_site, kept = site(), current_app.extensions

    def check(progress: Progress) -> Done:
        # A Site of its own, so that nothing that the server has cached is taken on trust.
        with closing(Site(the_site.folder, read_only=True)) as afresh:
            kept["verified"] = (the_site.now(), verify.verify(afresh, known, progress))
        return Done()

    return run_job("Verifying", url_for(".index", _anchor="verify"), check)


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
