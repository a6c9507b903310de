"""The form that creates and revises a connection, and its live check."""

from collections.abc import Mapping
from typing import Any

from flask import Blueprint, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from siteapp.actions import issuing, planning
from siteapp.qa.changes import stated
from siteapp.qa.plans import terms_for
from siteapp.qa.revision import Revision, product_digest
from siteapp.rules import spec as columns
from siteapp.rules.design import METHODS, REQUIREMENTS
from siteapp.rules.design.interface import Requirement
from siteapp.rules.inputs import Input, InputError, clean_text
from siteapp.rules.reading import all_inputs, read_spec
from siteapp.store.catalogue import site_catalogue
from siteapp.web.access import allow, project, site, user
from siteapp.web.connections import open_case
from siteapp.web.forms import attempt, form_page

blueprint = Blueprint("editing", __name__)
_COMMON = (
    *columns.IDENTITY_INPUTS,
    *columns.GEOMETRY_INPUTS,
    *columns.INSTALLATION_INPUTS,
    *columns.PROOF_INPUTS,
)


def _design_fields(typed: Mapping[str, str]) -> tuple[list[Input], list[tuple[Requirement, list[Input]]]]:
    """The chosen method's inputs, then each requirement's, with none shown twice."""
    method = METHODS.get(typed.get("method", ""), METHODS["ec2"])
    # A shared input that holds a value stays in sight, as the site rules may still read it.
    kept = [item for item in columns.DESIGN_INPUTS if typed.get(item.name)]
    shown = {"method", *(item.name for item in _COMMON)}

    def fresh(items: tuple[Input, ...]) -> list[Input]:
        found = {item.name: item for item in items if item.name not in shown}
        shown.update(found)
        return list(found.values())

    return fresh((*columns.USE_INPUTS, *method.inputs, *kept)), [
        (r, fresh(r.inputs)) for r in REQUIREMENTS.values()
    ]


def _planned(typed: Mapping[str, str], current: Revision | None) -> planning.Change:
    own, requirements = _design_fields(typed)
    shown = (*_COMMON, *own, *(item for _, items in requirements for item in items))
    given = {name: typed.get(name) for name in ("method", *(item.name for item in shown))}
    spec = read_spec(given, project().cover_allowance_mm)
    return planning.plan_revision(site(), spec, current.code if current else None, reissue="reissue" in typed)


def _live_context(typed: Mapping[str, str], current: Revision | None) -> dict[str, Any]:
    own, requirements = _design_fields(typed)
    context = {"inputs": all_inputs(), "own": own, "requirements": requirements, "current": current}
    try:
        change = _planned(typed, current)
    except InputError as error:
        return context | {"unread": error.problems}
    return context | {
        "change": change,
        "terms": terms_for(project().programme.plan, change.spec, change.review.design.stress_mpa),
    }


def _edit(current: Revision | None, initial: dict[str, str]) -> ResponseReturnValue:
    typed = request.form if request.method == "POST" else initial
    if "HX-Request" in request.headers:
        g.typed = typed
        partial = "_design_fields.html" if "fields" in request.args else "_live.html"
        return render_template(f"editing/{partial}", **_live_context(typed, current))

    def save() -> ResponseReturnValue:
        if current and typed.get("revision") != current.id:
            raise InputError(f"Someone issued revision {current.number} meanwhile. Saving again replaces it.")
        change = _planned(typed, current)
        reason = clean_text(typed.get("reason", ""))
        if len(reason) > 1000:
            raise InputError({"reason": "Shorten this to 1,000 characters."})
        code = issuing.issue(site(), project(), user(), [change], reason)[0]
        flash("Nothing had changed." if change.status == "unchanged" else f"{change.spec.mark} is issued.")
        return redirect(url_for("connections.show", code=code))

    products = site_catalogue(site())
    present = products.get(current.spec.adhesive) if current else None
    return attempt(save) or form_page(
        "editing/form.html",
        initial,
        columns=columns,
        products={product.id: product.name for product in products.values()},
        newer_data=current and present and product_digest(present) != current.product_hash,
        **_live_context(typed, current),
    )


def _typed_from(revision: Revision) -> dict[str, str]:
    inputs = all_inputs()
    return {name: inputs[name].write(value) for name, value in stated(revision.spec).items()}


@blueprint.route("/p/<int:project_id>/connections/new", methods=["GET", "POST"])
@allow("engineer")
def new() -> ResponseReturnValue:
    the_project = project()
    like = (
        _typed_from(open_case(request.args["like"]).revision) | {"mark": ""} if "like" in request.args else {}
    )
    g.project = the_project
    return _edit(None, like)


@blueprint.route("/c/<code>/revise", methods=["GET", "POST"])
@allow("engineer")
def revise(code: str) -> ResponseReturnValue:
    current = open_case(code).revision
    return _edit(current, _typed_from(current))
