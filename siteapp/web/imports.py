"""Loading files: a schedule, after a preview, and a tablet's unsent work."""

import base64
import binascii
from collections import Counter
from typing import Any

from flask import Blueprint, flash, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.actions import answers, issuing, planning
from siteapp.actions.outbox_file import receive_file
from siteapp.formats.schedule.reader import MAX_FILE_BYTES, read_schedule
from siteapp.formats.tables import template_table, write_csv, write_xlsx
from siteapp.qa.records import count
from siteapp.rules.inputs import InputError
from siteapp.rules.reading import all_inputs
from siteapp.server.jobs import Done, Job
from siteapp.store.catalogue import site_catalogue
from siteapp.web.access import allow, project, site, user
from siteapp.web.api import parse_json
from siteapp.web.forms import attempt, form_page
from siteapp.web.jobs import run_job
from siteapp.web.responses import download

blueprint = Blueprint("imports", __name__)
_ROWS_SHOWN = 300
_MAX_OUTBOX_BYTES = 190_000_000


def _schedule_bytes() -> bytes:
    if (upload := request.files.get("file")) and upload.filename:
        content: bytes = upload.read(MAX_FILE_BYTES + 1)
    elif request.form.get("pasted", "").strip():
        content = request.form["pasted"].encode()
    else:
        try:
            content = base64.urlsafe_b64decode(request.form.get("content", ""))
        except (binascii.Error, ValueError):
            content = b""
    if not content:
        raise InputError({"file": "Choose a file that is not empty, or paste rows."})
    if len(content) > MAX_FILE_BYTES:
        raise InputError({"file": f"A schedule may be at most {MAX_FILE_BYTES // 2**20} MB."})
    return content


def _mapping() -> dict[int, str] | None:
    """The user's own choice of columns. It belongs to one sheet."""
    form, names = request.form, {"", *all_inputs()}
    if form.get("sheet", "") != form.get("mapped_sheet", ""):
        return None
    chosen = {key.removeprefix("column-"): name for key, name in form.items() if key.startswith("column-")}
    return {
        int(i): name for i, name in chosen.items() if i.isdecimal() and len(i) < 6 and name in names
    } or None


def _preview() -> ResponseReturnValue:
    content, the_site, the_project, person = _schedule_bytes(), site(), project(), user()
    schedule = read_schedule(
        content,
        site_catalogue(the_site),
        mapping=_mapping(),
        sheet=request.form.get("sheet") or None,
        cover_allowance_mm=the_project.cover_allowance_mm,
    )
    specs = [] if schedule.problems else [row.spec for row in schedule.rows]
    changes = planning.plan_changes(the_site, the_project, specs, lambda *_: the_site.let_uploads_pass())
    shown = planning.digest_of_plan(changes)
    statuses = Counter(change.status for change in changes)

    def store(job: Job) -> Done:
        issuing.issue(the_site, the_project, person, changes, "Imported from a schedule", job.advance)
        return Done(message=f"Imported: {planning.describe(changes)}.")

    if "confirm" in request.form and changes:
        if request.form["confirm"] == shown:
            return run_job("Importing the schedule", url_for("connections.index"), store)
        flash(
            "Nothing is imported yet: the columns or the project changed. Check this preview again.",
            "warning",
        )
    questions, looked_at = answers.questions_of(changes)
    return form_page(
        "imports/preview.html",
        questions=questions,
        looked_at=looked_at,
        schedule=schedule,
        content=base64.urlsafe_b64encode(content).decode(),
        changes=sorted(
            changes, key=lambda c: (not c.problems, ("changed", "new", "unchanged").index(c.status))
        ),
        statuses=statuses,
        defaults=Counter((name, c.spec.taken(name)) for c in changes for name in sorted(c.spec.defaulted)),
        shown=shown,
        inputs=all_inputs(),
        limit=_ROWS_SHOWN,
    )


@blueprint.route("/p/<int:project_id>/import", methods=["GET", "POST"])
@allow("engineer")
def schedule() -> ResponseReturnValue:
    return attempt(_preview) or form_page("imports/choose.html")


@blueprint.get("/schedule-template.<any(csv, xlsx):ending>")
@allow()
def template(ending: str) -> ResponseReturnValue:
    table = template_table()
    content = write_csv(*table) if ending == "csv" else write_xlsx({"Schedule": table})
    return download(content, f"schedule-template.{ending}")


@blueprint.route("/tablet-file", methods=["GET", "POST"])
@allow()
def tablet_file() -> ResponseReturnValue:
    request.max_content_length = _MAX_OUTBOX_BYTES

    def load() -> ResponseReturnValue:
        if not (upload := request.files.get("file")):
            raise InputError({"file": "Choose the file that the tablet saved."})
        try:
            data: Any = parse_json(upload.read())
        except InputError:
            raise InputError(
                {"file": "This is not a whole file of unsent work. Save it on the tablet again."}
            ) from None
        receipt, photo_faults = receive_file(site(), user(), data)
        summary = f"{count(receipt.new, 'new record')}, {len(receipt.accepted) - receipt.new} already here."
        return form_page(
            "imports/tablet_file.html", summary=summary, receipt=receipt, photo_faults=photo_faults
        )

    return attempt(load) or form_page("imports/tablet_file.html")
