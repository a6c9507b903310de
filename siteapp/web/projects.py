"""Choosing, creating and setting up projects."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.qa.site_limits import SITE_LIMIT_INPUTS
from siteapp.rules.inputs import Input
from siteapp.server.jobs import Done, Job
from siteapp.store import projects
from siteapp.store.summaries import catch_up
from siteapp.web.access import allow, project, site, user
from siteapp.web.forms import attempt, form_page, written
from siteapp.web.jobs import run_job

blueprint = Blueprint("projects", __name__)


@blueprint.get("/")
@allow()
def home() -> ResponseReturnValue:
    found = projects.list_projects(site())
    if len(found) == 1:
        return redirect(url_for("board.show", project_id=found[0].id))
    return redirect(url_for(".new" if not found and user().role == "engineer" else ".index"))


@blueprint.get("/projects")
@allow()
def index() -> ResponseReturnValue:
    return render_template("projects/index.html", projects=projects.list_projects(site()))


@blueprint.route("/projects/new", methods=["GET", "POST"])
@allow("engineer")
def new() -> ResponseReturnValue:
    def create() -> ResponseReturnValue:
        created = projects.create_project(site(), request.form)
        flash(f"{created.name} is created.")
        return redirect(url_for("board.show", project_id=created.id))

    return attempt(create) or _form("New project", projects.PROJECT_INPUTS, {})


@blueprint.route("/p/<int:project_id>/settings", methods=["GET", "POST"])
@allow("engineer")
def settings() -> ResponseReturnValue:
    the_site = site()

    def judge_again(job: Job) -> Done:
        catch_up(the_site, job.advance)
        return Done(message="The settings are saved.")

    def save() -> ResponseReturnValue:
        with the_site.write():
            projects.update_project(the_site, project().id, request.form)
            projects.set_site_limits(the_site, project().id, user(), request.form)
        return run_job("Saving the settings", url_for(".settings"), judge_again)

    initial = written(projects.PROJECT_INPUTS, project()) | written(
        SITE_LIMIT_INPUTS, project().programme.limits
    )
    return attempt(save) or _form("Project settings", (*projects.PROJECT_INPUTS, *SITE_LIMIT_INPUTS), initial)


def _form(title: str, inputs: tuple[Input, ...], initial: dict[str, str]) -> ResponseReturnValue:
    zones = projects.time_zones()
    return form_page("projects/form.html", initial, title=title, inputs=inputs, zones=zones)
