"""Engineers add, disable and reset people."""

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.actions.disabling import change_person
from siteapp.store import people
from siteapp.web.access import allow, site, user
from siteapp.web.forms import attempt, form_page

blueprint = Blueprint("people", __name__)


@blueprint.route("/people", methods=["GET", "POST"])
@allow("engineer")
def index() -> ResponseReturnValue:
    def add() -> ResponseReturnValue:
        person = people.add_person(site(), request.form, request.form.get("password", ""))
        flash(f"{person.name} can now sign in as {person.username}.")
        return redirect(url_for(".index"))

    everyone = people.list_people(site())
    return attempt(add) or form_page("people/index.html", everyone=everyone, inputs=people.PERSON_INPUTS)


@blueprint.route("/people/<person_id>", methods=["GET", "POST"])
@allow("engineer")
def edit(person_id: str) -> ResponseReturnValue:
    subject = people.find_person(site(), person_id) or abort(404, "There is no such person.")

    def save() -> ResponseReturnValue:
        form = request.form
        password, disabled = form.get("password") or None, "disabled" in form
        change_person(site(), user(), subject, password=password, role=form.get("role"), disabled=disabled)
        flash(f"{subject.name} is saved, and their sessions are ended.")
        return redirect(url_for(".index"))

    initial = {"role": subject.role} | ({"disabled": "yes"} if subject.disabled else {})
    return attempt(save) or form_page(
        "people/edit.html", initial, subject=subject, role=people.PERSON_INPUTS[2]
    )
