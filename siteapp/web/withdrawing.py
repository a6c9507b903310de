"""Withdrawing, reinstating and renaming one connection."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.actions import withdrawing
from siteapp.qa.case import Case
from siteapp.store.cases import LeftInPlace, left_in_place
from siteapp.web.access import allow, project, site, user
from siteapp.web.connections import open_case
from siteapp.web.forms import attempt, form_page

blueprint = Blueprint("withdrawing", __name__)


@blueprint.app_template_global()
def withdrawn_with_work(location: str | None = None) -> list[LeftInPlace]:
    return left_in_place(site(), project().id, location)


def _ask(case: Case, verb: str, act: Callable[[str], None], done: str, **context: Any) -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        act(request.form.get("reason", ""))
        flash(f"{case.revision.spec.mark} is {done}.")
        return redirect(url_for("connections.show", code=case.code))

    return attempt(save) or form_page("withdrawing/form.html", case=case, verb=verb, **context)


@blueprint.route("/c/<code>/withdraw", methods=["GET", "POST"])
@allow("engineer")
def withdraw(code: str) -> ResponseReturnValue:
    case = open_case(code)

    def act(reason: str) -> None:
        withdrawing.withdraw(site(), case.project, user(), {code: request.form.get("shown", "")}, reason)

    return _ask(case, "Withdraw", act, "withdrawn", effects=withdrawing.effects_of_withdrawing(case))


@blueprint.route("/c/<code>/reinstate", methods=["GET", "POST"])
@allow("engineer")
def reinstate(code: str) -> ResponseReturnValue:
    case = open_case(code)

    def act(reason: str) -> None:
        withdrawing.reinstate(site(), case.project, user(), [code], reason)

    return _ask(case, "Reinstate", act, "reinstated")


@blueprint.route("/c/<code>/rename", methods=["GET", "POST"])
@allow("engineer")
def rename(code: str) -> ResponseReturnValue:
    case = open_case(code)

    def act(reason: str) -> None:
        withdrawing.rename(site(), case.project, user(), code, request.form.get("mark", ""), reason)

    return _ask(case, "Rename", act, "renamed")
