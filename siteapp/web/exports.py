"""All data out: tables as CSV and XLSX, and the log as JSON Lines."""

from flask import Blueprint, Response, abort, render_template, url_for
from flask.typing import ResponseReturnValue

from siteapp.formats.registers import TABLES, export_tables
from siteapp.store.cases import each_case
from siteapp.store.log import log_lines
from siteapp.store.revisions import current_revisions
from siteapp.store.summaries import Progress
from siteapp.web.access import allow, project, site
from siteapp.web.jobs import Done, run_job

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
    names, the_site, the_project = list(TABLES) if name == "all" else [name], site(), project()

    def work(progress: Progress) -> Done:
        with the_site.snapshot():
            specs = [revision.spec for revision in current_revisions(the_site, the_project.id)]
            cases = each_case(the_site, the_project.id, progress=progress)
            content = export_tables(names, ending == "xlsx", specs, cases)
        return Done(content=content, name=f"{the_project.name}-{name}.{ending}")

    return run_job("Exporting", url_for(".index"), work)


@blueprint.get("/log.jsonl")
@allow("inspector", "engineer")
def log() -> ResponseReturnValue:
    headers = {"Content-Disposition": "attachment; filename=log.jsonl"}
    return Response(log_lines(site()), mimetype="application/jsonl", headers=headers)
