"""All data out: tables as CSV and XLSX, and the log as JSON Lines."""

from functools import partial

from flask import Blueprint, Response, abort, render_template, url_for
from flask.typing import ResponseReturnValue

from siteapp.actions.exporting import export_for_download
from siteapp.formats.registers import TABLES
from siteapp.server.jobs import Done, Job
from siteapp.store.log import log_lines
from siteapp.web.access import allow, project, site
from siteapp.web.jobs import run_job

blueprint = Blueprint("exports", __name__)


@blueprint.get("/p/<int:project_id>/export")
@allow("inspector", "engineer")
def index() -> ResponseReturnValue:
    return render_template("exports.html", tables=TABLES)


@blueprint.get("/p/<int:project_id>/export/<name>.<any(csv, xlsx):ending>")
@allow("inspector", "engineer")
def table(name: str, ending: str) -> ResponseReturnValue:
    if name not in TABLES and (name, ending) != ("all", "xlsx"):
        abort(404, "There is no such table.")
    names, file_name = list(TABLES) if name == "all" else [name], f"{project().name}-{name}.{ending}"
    task = partial(export_for_download, project_id=project().id, names=names, xlsx=ending == "xlsx")

    def work(job: Job) -> Done:
        return Done(content=job.in_child(task), name=file_name)

    return run_job("Exporting", url_for(".index"), work, cancellable=True)


@blueprint.get("/log.jsonl")
@allow("inspector", "engineer")
def log() -> ResponseReturnValue:
    headers = {"Content-Disposition": "attachment; filename=log.jsonl"}
    return Response(log_lines(site()), mimetype="application/jsonl", headers=headers)
