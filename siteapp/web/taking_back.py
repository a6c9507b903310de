"""Withdrawing and moving records, and confirming or turning down an installer's request."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.actions import taking_back
from siteapp.web.access import allow, site, user
from siteapp.web.connections import open_case
from siteapp.web.forms import attempt, form_page

blueprint = Blueprint("taking_back", __name__)


@blueprint.route("/c/<code>/take-back", methods=["GET", "POST"])
@allow()
def choose(code: str) -> ResponseReturnValue:
    case = open_case(code)

    def save() -> ResponseReturnValue:
        form = request.form
        to_mark = form.get("to", "").strip() or None
        ids, reason = form.getlist("record"), form.get("reason", "")
        if taking_back.take_back(site(), user(), code, ids, reason, to_mark):
            flash("Your request is saved. The records stand until an inspector or engineer confirms it.")
        else:
            flash(f"{f'Moved to {to_mark}' if to_mark else 'Withdrawn'}. The records stay in the history.")
        return redirect(url_for("connections.show", code=code))

    return attempt(save) or form_page("connections/take_back.html", case=case)


@blueprint.route("/c/<code>/requests", methods=["GET", "POST"])
@allow("inspector", "engineer")
def answer(code: str) -> ResponseReturnValue:
    case = open_case(code)

    def save() -> ResponseReturnValue:
        confirmed = "confirm" in request.form
        request_id = request.form.get("confirm" if confirmed else "turn_down", "")
        taking_back.answer(site(), user(), code, request_id, confirmed)
        flash("Confirmed." if confirmed else "Turned down. The work stands as it was recorded.")
        return redirect(url_for("connections.show", code=code))

    return attempt(save) or form_page("connections/requests.html", case=case)
