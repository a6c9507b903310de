"""What a project's designs assume, and the engineer's answers."""

from flask import Blueprint, flash, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.actions import answers, issuing, planning
from siteapp.qa.records import count
from siteapp.rules.reading import all_inputs
from siteapp.server.jobs import Done, Job
from siteapp.store.revisions import current_revisions
from siteapp.web.access import allow, project, site, user
from siteapp.web.forms import attempt, form_page
from siteapp.web.jobs import run_job

blueprint = Blueprint("assumptions", __name__)


def _preview() -> ResponseReturnValue:
    the_site, the_project, person = site(), project(), user()
    name, text = request.form.get("name", ""), request.form.get("value", "")
    changes = answers.plan_answer(the_site, the_project, request.form.getlist("code"), name, text)
    item, shown = all_inputs()[name], planning.digest_of_plan(changes)
    answer = f"{item.label}: {item.describe(changes[0].spec.value(name))}"

    def store(job: Job) -> Done:
        issuing.issue(the_site, the_project, person, changes, f"Assumption answered. {answer}", job.advance)
        return Done(message=f"{answer}, for {count(len(changes), 'connection')}.")

    if request.form.get("confirm") == shown:
        return run_job("Storing the answer", url_for(".index"), store)
    if "confirm" in request.form:
        flash("Nothing is stored yet: the project changed meanwhile. Check this again.", "warning")
    return form_page("assumptions/preview.html", changes=changes, answer=answer, shown=shown)


@blueprint.route("/p/<int:project_id>/assumptions", methods=["GET", "POST"])
@allow("engineer")
def index() -> ResponseReturnValue:
    if previewed := attempt(_preview):
        return previewed
    start, first = max(request.args.get("from", 0, type=int), 0), request.args.get("first")
    revisions = sorted(current_revisions(site(), project().id), key=lambda revision: revision.code != first)
    questions, looked_at = answers.questions_of(revisions[start:])
    return form_page(
        "assumptions/index.html",
        questions=questions,
        start=start,
        end=start + looked_at,
        total=len(revisions),
        inputs=all_inputs(),
    )
