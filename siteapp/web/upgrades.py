"""The connections whose verdict an upgrade changed."""

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from siteapp.store import upgrades
from siteapp.store.cases import load_overview
from siteapp.web.access import allow, site
from siteapp.web.forms import page_number

blueprint = Blueprint("upgrades", __name__)
_A_PAGE = 100


@blueprint.get("/upgrade")
@allow("engineer")
def index() -> ResponseReturnValue:
    changes, page = upgrades.upgraded(site()), page_number()
    shown = changes[(page - 1) * _A_PAGE : page * _A_PAGE]
    return render_template(
        "upgrade.html",
        rows=[(change, load_overview(site(), change.code)) for change in shown],
        unseen=upgrades.unseen_count(site()),
        paging=(page, len(changes), _A_PAGE),
    )


@blueprint.post("/upgrade")
@allow("engineer")
def seen() -> ResponseReturnValue:
    upgrades.mark_seen(site())
    return redirect(url_for("projects.home"))
