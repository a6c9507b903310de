"""Signing in and out, one's own password, and a new site's first engineer."""

from flask import Blueprint, abort, flash, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from siteapp.qa.records import ROLES
from siteapp.rules.inputs import InputError
from siteapp.store import people
from siteapp.store.people import Person
from siteapp.web.access import allow, local_path, public, site, start_session, try_password, user
from siteapp.web.forms import attempt, form_page

blueprint = Blueprint("accounts", __name__)
WRONG_PASSWORD = "The user name or the password is wrong."


def demo_person(role: str) -> Person:
    person = people.find_by_username(site(), role) if site().is_demo and role in ROLES else None
    if person is None or person.disabled:
        abort(403, "Signing in without a password works only for the demo's own people.")
    return person


def _onward(person: Person) -> ResponseReturnValue:
    home = f"{request.script_root}/field/" if person.role == "installer" else url_for("projects.home")
    return redirect(local_path(request.args.get("next")) or home)


@blueprint.route("/sign-in", methods=["GET", "POST"])
@public
def sign_in() -> ResponseReturnValue:
    def check() -> ResponseReturnValue:
        if role := request.form.get("demo_role"):
            start_session(demo_person(role))
        elif not try_password(request.form.get("username", ""), request.form.get("password", "")):
            raise InputError({"password": WRONG_PASSWORD})
        return _onward(user())

    return attempt(check) or form_page(
        "accounts/sign_in.html", roles=ROLES, empty=not people.has_engineer(site())
    )


@blueprint.post("/sign-out")
@public
def sign_out() -> ResponseReturnValue:
    session.clear()
    return redirect(url_for(".sign_in"))


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
@public
def first_engineer(token: str) -> ResponseReturnValue:
    used = "This link was used or replaced. If nobody can sign in, run “siteapp user” on the server."
    if not people.setup_is_open(site(), token):
        abort(404, used)

    def create() -> ResponseReturnValue:
        with site().write():
            if not people.setup_is_open(site(), token):
                abort(404, used)
            given = request.form.to_dict() | {"role": "engineer"}
            start_session(people.add_person(site(), given, request.form.get("password", "")))
        return redirect(url_for("projects.home"))

    return attempt(create) or form_page("accounts/first_engineer.html", inputs=people.PERSON_INPUTS[:2])


@blueprint.route("/account", methods=["GET", "POST"])
@allow()
def account() -> ResponseReturnValue:
    def change() -> ResponseReturnValue:
        person = user()
        if not try_password(person.username, request.form.get("current", "")):
            raise InputError({"current": "This is not your present password."})
        people.change_person(site(), person.id, password=request.form.get("password", ""))
        start_session(people.find_person(site(), person.id) or person)
        flash("Your password is changed, and your other sessions are ended.")
        return redirect(url_for(".account"))

    return attempt(change) or form_page("accounts/account.html")
